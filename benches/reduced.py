"""`solve` on reduced formulas, beside Kissat and CaDiCaL on the formulas themselves. Usage: reduced.py FOLDER"""

import sys
from pathlib import Path
from statistics import geometric_mean

from harness import SCRATCH, fastest, finish, sat2mcap, target
from peers import ANSWERS, PEERS, run_peer, without_trailer

ratios = {name: [] for name in [*PEERS, "the best peer for each file"]}
for path in sorted(Path(sys.argv[1]).rglob("*.cnf")):
    formula = without_trailer(path)
    peer = run_peer("kissat", formula)
    if peer.seconds <= 0.1:
        continue
    repeats = 3 if peer.seconds < 0.5 else 1
    peers = [fastest(lambda: run_peer(name, formula), repeats).seconds for name in PEERS]
    instance = SCRATCH / "instance.json"
    sat2mcap("reduce", path, "-o", instance)
    ours = fastest(lambda: sat2mcap("solve", instance, "--json"), repeats)
    assert ours.json()["answer"] == ANSWERS[peer.code], path
    for name, seconds in zip(ratios, [*peers, min(peers)]):
        ratios[name].append(ours.seconds / seconds)
    print(f"{path.name:32} solve {ours.seconds:6.2f} s", *(f"{name} {s:6.2f} s" for name, s in zip(PEERS, peers)), sep="  ", flush=True)

for name, values in ratios.items():
    print(f"against {name}: geometric mean {geometric_mean(values):.2f}, from {min(values):.2f} to {max(values):.2f}")
mean = geometric_mean(ratios["kissat"])
target(f"geometric mean over {len(ratios['kissat'])} files: {mean:.2f} times Kissat (at most 1.5)", mean <= 1.5)
finish()
