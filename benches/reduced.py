"""`solve` on reduced formulas, beside CaDiCaL on the formulas themselves. Usage: reduced.py FOLDER"""

import re
import sys
from pathlib import Path
from statistics import geometric_mean

from harness import SCRATCH, fastest, finish, run, sat2mcap, target

ratios = []
for path in sorted(Path(sys.argv[1]).rglob("*.cnf")):
    # CaDiCaL refuses the `%` trailer of the SATLIB files.
    formula = SCRATCH / "formula.cnf"
    formula.write_bytes(re.split(rb"^%", path.read_bytes(), flags=re.M)[0])
    cadical = lambda: run("cadical", "-q", "-f", formula, codes=(10, 20))
    peer = cadical()
    if peer.seconds <= 0.1:
        continue
    repeats = 3 if peer.seconds < 1 else 1
    peer = fastest(cadical, repeats) if repeats > 1 else peer
    instance = SCRATCH / "instance.json"
    sat2mcap("reduce", path, "-o", instance)
    ours = fastest(lambda: sat2mcap("solve", instance, "--json"), repeats)
    assert ours.json()["answer"] == {10: "yes", 20: "no"}[peer.code], path
    ratios.append(ours.seconds / peer.seconds)
    print(f"{path.name:32} cadical {peer.seconds:6.2f} s  solve {ours.seconds:6.2f} s  ratio {ratios[-1]:.2f}", flush=True)

mean = geometric_mean(ratios)
target(f"geometric mean over {len(ratios)} files: {mean:.2f} times CaDiCaL (at most 1.5)", mean <= 1.5)
finish()
