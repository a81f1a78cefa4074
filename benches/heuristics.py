"""Each heuristic's share of the proved optimum, on 10,000 customers and 10 campaigns."""

import json
from collections import defaultdict

from harness import finish, marketing, sat2mcap, target

SHARES = {"greedy": 97, "improve": 98.5, "lagrange": 99.99, "genetic": 99, "swarm": 99}

runs = defaultdict(list)
for seed in range(1, 6):
    for line in sat2mcap("solve", marketing(10_000, 10, seed), "--compare", "--json").stdout.splitlines():
        result = json.loads(line)
        runs[result["method"]].append(result)
assert all(result["answer"] == "optimal" for result in runs["exact"])
for method, share in SHARES.items():
    worst = 100 * (1 - max(result["gap"] for result in runs[method]))
    slowest = max(result["seconds"] for result in runs[method])
    target(f"{method}: at worst {worst:.4f}% and {slowest:.2f} s (at least {share}%, at most 30 s)", worst >= share and slowest <= 30)
finish()
