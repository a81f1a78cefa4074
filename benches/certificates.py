"""Certifies unsatisfiable formulas and has `veripb` check each proof. Usage: certificates.py FORMULA..."""

import shlex
import sys
from pathlib import Path

from harness import SCRATCH, finish, run, sat2mcap, target

for formula in sys.argv[1:]:
    ours = sat2mcap("verify", formula, "--certificate", SCRATCH, "--json")
    command = shlex.split(ours.json()["certificate"]["command"])
    checked = run(*command)
    model, proof = (Path(file).stat().st_size / 1e6 for file in command[1:])
    accepted = "s VERIFIED UNSATISFIABLE" in checked.stdout and "unchecked" not in checked.stdout
    sizes = f"OPB {model:.1f} MB, proof {proof:.2f} MB, written in {ours.seconds:.2f} s"
    target(f"{Path(formula).name}: {sizes}, checked in {checked.seconds:.1f} s and {checked.megabytes:.0f} MB", accepted)
    for file in command[1:]:
        Path(file).unlink()
finish()
