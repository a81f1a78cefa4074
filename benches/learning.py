"""How closely `learn` recovers planted response curves, and how its time grows with the rows."""

import csv
import json
import random

from harness import SCRATCH, fastest, finish, sat2mcap, target

CAMPAIGNS = 10
CURVES = {"calm": [1, 0.95, 0.85, 0.7, 0.55], "keen": [0.75, 1, 0.8, 0.5, 0.3], "tired": [1, 0.6, 0.4, 0.3, 0.25]}


def write(name, header, rows):
    with open(SCRATCH / f"{name}.csv", "w", newline="") as file:
        csv.writer(file).writerows([header.split(), *rows])
    return [f"--{name}", SCRATCH / f"{name}.csv"]


def planted(customers, seed):
    """Customers of five tastes rate 70% of the campaigns. They respond if p times r(h), with 10% noise, beats a threshold."""
    rng = random.Random(seed)
    tastes = [[rng.uniform(20, 80) for _ in range(CAMPAIGNS)] for _ in range(5)]
    ratings, history, categories = [], [], []
    for customer in range(customers):
        category, size = rng.choice(list(CURVES)), rng.randint(1, 5)
        preferences = [max(1, round(liking + rng.gauss(0, 8))) for liking in rng.choice(tastes)]
        categories.append([customer, category])
        ratings += [[customer, j, p] for j, p in enumerate(preferences) if rng.random() < 0.7]
        for j in rng.sample(range(CAMPAIGNS), size):
            history.append([customer, j, preferences[j] * CURVES[category][size - 1] * rng.gauss(1, 0.1) > rng.uniform(15, 40)])
    return [
        *write("ratings", "customer campaign rating", ratings),
        *write("history", "customer campaign responded", history),
        *write("customers", "customer category", categories),
        *write("campaigns", "campaign weight min max", [[j, 1, 0, customers // 5] for j in range(CAMPAIGNS)]),
    ]


def learn(files):
    return sat2mcap("learn", *files, "-o", SCRATCH / "learned.json", "--json")


errors = []
for seed in range(1, 6):
    report = json.loads(learn(planted(8000, seed)).stdout)
    errors += [abs(a - b) for fit in report["categories"] for a, b in zip(fit["response"], CURVES[fit["name"]], strict=True)]
print("held out:", report["held_out"])
target(f"8,000 customers: every rate within {max(errors):.3f} (at most 0.08)", max(errors) <= 0.08)

times = []
for customers in [800, 8000, 80_000]:
    files = planted(customers, 1)
    times.append(fastest(lambda: learn(files)).seconds)
for small, large in zip(times, times[1:]):
    target(f"ten times the rows: {small:.2f} s to {large:.2f} s, {large / small:.1f} times (at most 20)", large <= 20 * small)
finish()
