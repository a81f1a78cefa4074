"""Proved optima where preferences are stars, so that thousands of rows tie, and the cost of closed campaigns."""

import json
import random

from harness import SCRATCH, Run, fastest, finish, sat2mcap, target

RESPONSES = [[1, 0.5], [1, 0.8, 0.6], [0.4, 1, 0.5, 0.25]]
SIZES = [(600, 20, 3), (4_000, 20, 3), (20_000, 10, 5)]
CLOSED = 1_500


def solve(customers: int, campaigns: int, stars: int, closed: int = 0) -> Run:
    rng = random.Random(customers)
    places = {f"m{j}": rng.randint(customers // 8, customers // 4) for j in range(campaigns)}
    columns = [
        {"name": name, "weight": rng.randint(1, 4), "min": most // 2, "max": most} for name, most in places.items()
    ]
    columns += [{"name": f"closed{j}", "weight": 1, "min": 0, "max": 0} for j in range(closed)]
    rows = [
        {
            "name": f"c{i}",
            "preferences": {name: rng.randint(1, stars) for name in places},
            "response": rng.choice(RESPONSES),
        }
        for i in range(customers)
    ]
    instance = SCRATCH / "ratings.json"
    instance.write_text(json.dumps({"campaigns": columns, "customers": rows}))
    result: Run = fastest(lambda: sat2mcap("solve", instance, "--json", "--timeout", 30, codes=(0, 3)))
    return result


if __name__ == "__main__":
    for customers, campaigns, stars in SIZES:
        run = solve(customers, campaigns, stars)
        target(f"{customers:,} x {campaigns}, {stars} stars: {run.seconds:.2f} s (at most 30)", run.code == 0)
    ratio = solve(*SIZES[0], closed=CLOSED).seconds / solve(*SIZES[0]).seconds
    target(f"{CLOSED:,} closed campaigns: {ratio:.2f} times as long (at most 1.5)", ratio <= 1.5)
    finish()
