"""`solve` on the `falling` instances of formulas, beside Kissat on the formulas, and then on two large random ones.

Usage: falling.py FORMULA...
"""

import sys
from pathlib import Path
from statistics import median

from harness import SCRATCH, finish, sat2mcap, target
from peers import ANSWERS, run_peer, without_trailer

SIZES = [(2_000, 6_000), (20_000, 60_000)]


def reduced(formula: Path) -> Path:
    instance: Path = SCRATCH / f"{formula.stem}.json"
    sat2mcap("reduce", formula, "--variant", "falling", "-o", instance)
    return instance


def compare_with_kissat(formulas: list[Path]) -> None:
    our_seconds = peer_seconds = 0.0
    for formula in formulas:
        peer = run_peer("kissat", without_trailer(formula))
        ours = sat2mcap("solve", reduced(formula), "--json")
        assert ours.json()["answer"] == ANSWERS[peer.code], formula
        our_seconds += ours.seconds
        peer_seconds += peer.seconds
    times = f"{len(formulas)} formulas: solve {our_seconds:.1f} s, Kissat {peer_seconds:.1f} s"
    target(f"{times} (at most twice, and 2 s a file)", our_seconds <= 2 * (peer_seconds + len(formulas)))


def measure_scaling() -> None:
    instances = []
    for variables, clauses in SIZES:
        formula = SCRATCH / f"random-{variables}.cnf"
        sat2mcap("generate", "random", "--variables", variables, "--clauses", clauses, "-o", formula)
        instances.append(reduced(formula))
    # The sizes take turns, so that a drift in the machine's speed hits both.
    rounds = [[sat2mcap("solve", instance, "--json").seconds for instance in instances] for _ in range(5)]
    small, large = (median(times) for times in zip(*rounds, strict=True))
    target(f"2,000 variables: {small:.2f} s (at most 10)", small <= 10)
    target(f"20,000 variables: {large:.2f} s, {large / small:.1f} times as long (at most 20)", large <= 20 * small)


if __name__ == "__main__":
    compare_with_kissat([Path(name) for name in sys.argv[1:]])
    measure_scaling()
    finish()
