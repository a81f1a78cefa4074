"""Has `veripb` check proofs at optimised prices: of marketing optima, and of the NO of formulas under `falling`.

Usage: priced_certificates.py [FORMULA...]
"""

import shlex
import sys
from pathlib import Path

from harness import SCRATCH, finish, marketing, run, sat2mcap, target


def certify(name: str, instance: Path, conclusion: str) -> None:
    ours = sat2mcap("solve", instance, "--certificate", SCRATCH / "proofs", "--json")
    command = shlex.split(ours.json()["certificate"].removeprefix("check it with: "))
    checked = run(*command)
    model, proof = (Path(file).stat().st_size / 1e6 for file in command[1:])
    sizes = f"OPB {model:.1f} MB, proof {proof:.1f} MB, written in {ours.seconds:.2f} s"
    accepted = f"s VERIFIED {conclusion}" in checked.stdout and "unchecked" not in checked.stdout
    target(f"{name}: {sizes}, checked in {checked.seconds:.1f} s and {checked.megabytes:.0f} MB", accepted)


if __name__ == "__main__":
    for formula in sys.argv[1:]:
        sat2mcap("reduce", formula, "--variant", "falling", "-o", SCRATCH / "falling.json")
        certify(Path(formula).name, SCRATCH / "falling.json", "UNSATISFIABLE")
    for seed in range(1, 6):
        certify(f"marketing, seed {seed}", marketing(1000, 10, seed), "BOUNDS")
    finish()
