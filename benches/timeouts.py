"""What each method leaves at a timeout, beside what `greedy` finds in half the time, and how a large flow scales."""

import json
import random
from pathlib import Path

from harness import SCRATCH, finish, sat2mcap, target

TIMEOUT = 2.0


def sparse_market(customers: int) -> Path:
    """Each customer likes 5 campaigns and responds to 2, and there is a campaign for every 20 customers."""
    rng = random.Random(1)
    names = [f"m{index}" for index in range(customers // 20)]
    instance = {
        "campaigns": [{"name": name, "weight": rng.randint(1, 9), "min": 0, "max": rng.randint(10, 40)} for name in names],
        "responses": {"easy": [1, 1]},
        "customers": [
            {"name": f"c{index}", "preferences": {name: rng.randint(1, 1000) for name in rng.sample(names, 5)}, "response": "easy"}
            for index in range(customers)
        ],
    }
    path: Path = SCRATCH / f"{customers}.json"
    path.write_text(json.dumps(instance))
    return path


def fitness(instance: Path, method: str, timeout: float) -> int:
    return int(sat2mcap("solve", instance, "--method", method, "--timeout", timeout, "--json", codes=(0, 3)).json()["fitness"])


small, large = sparse_market(10_000), sparse_market(100_000)
greedy = fitness(large, "greedy", TIMEOUT / 2)
for name in ["exact", "improve", "lagrange", "genetic", "swarm"]:
    share = fitness(large, name, TIMEOUT) / greedy
    target(f"{name} leaves {share:.2%} of what greedy finds in half the time (at least all)", share >= 1)

tenth, whole = (sat2mcap("solve", instance, "--json").seconds for instance in (small, large))
print(f"the flow takes {tenth:.2f} s for 10,000 customers and {whole:.2f} s for 100,000, {whole / tenth:.0f} times as long")
finish()
