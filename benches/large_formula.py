"""`verify` on 400,000 variables and 1,000,000 clauses, beside Kissat and CaDiCaL, and on a tenth of that."""

from statistics import median

from harness import SCRATCH, finish, sat2mcap, target
from peers import run_peer

SIZES = [(40_000, 100_000), (400_000, 1_000_000)]


def measure(clauses):
    formula = SCRATCH / f"{clauses}.cnf"
    kissat, cadical, ours = run_peer("kissat", formula), run_peer("cadical", formula), sat2mcap("verify", formula, "--json")
    assert ours.json()["verdict"] == "agree"
    return kissat.seconds, cadical.seconds, ours.seconds, ours.megabytes


for variables, clauses in SIZES:
    sat2mcap("generate", "random", "--variables", variables, "--clauses", clauses, "-o", SCRATCH / f"{clauses}.cnf")
# The sizes take turns, so that a drift in the machine's speed hits both.
rounds = [[measure(clauses) for _, clauses in SIZES] for _ in range(5)]
medians = [[median(figures) for figures in zip(*runs)] for runs in zip(*rounds)]
for (_, clauses), (kissat, cadical, ours, megabytes) in zip(SIZES, medians):
    print(f"{clauses:9,} clauses: kissat {kissat:.2f} s, cadical {cadical:.2f} s, verify {ours:.2f} s and {megabytes:.0f} MB")
(_, _, tenth, _), (kissat, cadical, ours, megabytes) = medians
peer = min(kissat, cadical)
target(f"{ours / peer:.1f} times the better peer (at most 5)", ours <= 5 * peer)
target(f"{megabytes:.0f} MB (at most 2,000)", megabytes <= 2000)
target(f"{ours / tenth:.1f} times the time of a tenth (at most 20)", ours <= 20 * tenth)
finish()
