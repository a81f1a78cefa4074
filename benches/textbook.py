"""`solve` on shuffled reductions through graphs, and on those for curved responses, beside Kissat on the formulas.

Usage: textbook.py FORMULA...
"""

import json
import random
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from harness import ROOT, SCRATCH, finish, sat2mcap, target
from peers import ANSWERS, run_peer, without_trailer

CURVES = ["1,0.882,0.607,0.325,0.135", "1,1,1,0.8,0.1", "0.9,0.9,0.5,0.5"]


def by_route(name: str, formula: Path) -> str:
    command = [sys.executable, str(ROOT / "benches/grading/routes.py"), name]
    lines = [line for line in formula.read_text().splitlines() if line.strip() and not line.startswith("c")]
    return subprocess.run(command, input="\n".join(lines), capture_output=True, text=True, check=True).stdout


def by_set_packing(formula: Path) -> str:
    """Independent set without idle customers: a vertex earns 1 more with all its edges than at home alone."""
    graph = json.loads(by_route("independent_set", formula))
    (chosen,) = (campaign for campaign in graph["campaigns"] if campaign["name"] == "chosen")
    vertices = [customer for customer in graph["customers"] if "chosen" in customer["preferences"]]
    total = chosen["max"]
    for vertex in vertices:
        size = len(vertex["preferences"])
        vertex["preferences"] = dict.fromkeys(vertex["preferences"], 2) | {"chosen": 2 * size - 4}
        vertex["response"] = {1: 1, size: 0.5}
        total += 2 * size - 4
    chosen["max"] = len(vertices)
    return json.dumps({"campaigns": graph["campaigns"], "customers": vertices, "target": total})


def by_curve(rates: str, formula: Path) -> str:
    instance: str = sat2mcap("reduce", formula, "--response", rates).stdout
    return instance


REDUCTIONS: dict[str, Callable[[Path], str]] = {
    "independent set": partial(by_route, "independent_set"),
    "set cover": partial(by_route, "set_cover"),
    "set packing": by_set_packing,
    **{rates: partial(by_curve, rates) for rates in CURVES},
}


def shuffled(text: str) -> Path:
    instance, rng = json.loads(text), random.Random(0)
    rng.shuffle(instance["campaigns"])
    rng.shuffle(instance["customers"])
    path: Path = SCRATCH / "shuffled.json"
    path.write_text(json.dumps(instance))
    return path


def main(formulas: list[Path]) -> None:
    seconds, peer_seconds = dict.fromkeys(REDUCTIONS, 0.0), 0.0
    for formula in map(without_trailer, formulas):
        peer = run_peer("kissat", formula)
        peer_seconds += peer.seconds
        for name, reduce in REDUCTIONS.items():
            ours = sat2mcap("solve", shuffled(reduce(formula)), "--json")
            assert ours.json()["answer"] == ANSWERS[peer.code], name
            seconds[name] += ours.seconds
    for name, total in seconds.items():
        times = f"{name}: {total:.1f} s, Kissat {peer_seconds:.1f} s"
        target(f"{times} (at most twice, and 3 s a file)", total <= 2 * peer_seconds + 3 * len(formulas))
    finish()


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])
