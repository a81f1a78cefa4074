"""`verify` on 400,000 variables and 1,000,000 clauses, beside CaDiCaL, and on a tenth of that."""

from harness import SCRATCH, fastest, finish, run, sat2mcap, target


def measure(variables, clauses):
    formula = SCRATCH / "formula.cnf"
    sat2mcap("generate", "random", "--variables", variables, "--clauses", clauses, "-o", formula)
    peer = fastest(lambda: run("cadical", "-q", formula, codes=(10, 20)))
    ours = fastest(lambda: sat2mcap("verify", formula, "--json"))
    assert ours.json()["verdict"] == "agree"
    print(f"{clauses:9,} clauses: cadical {peer.seconds:.2f} s, verify {ours.seconds:.2f} s and {ours.megabytes:.0f} MB")
    return peer, ours


_, tenth = measure(40_000, 100_000)
peer, ours = measure(400_000, 1_000_000)
target(f"{ours.seconds / peer.seconds:.1f} times CaDiCaL (at most 5)", ours.seconds <= 5 * peer.seconds)
target(f"{ours.megabytes:.0f} MB (at most 2,000)", ours.megabytes <= 2000)
target(f"{ours.seconds / tenth.seconds:.1f} times the time of a tenth (at most 20)", ours.seconds <= 20 * tenth.seconds)
finish()
