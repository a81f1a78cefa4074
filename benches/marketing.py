"""Proved optima of generated marketing instances, with HiGHS beside the smallest. Needs `highspy`."""

import time
from fractions import Fraction

import highspy

from harness import SCRATCH, fastest, finish, marketing, sat2mcap, target

SEEDS = range(1, 6)
HIGHS_SECONDS = 100.0


def highs(instance):
    """The time to a proof, the status and the best value, on our exported model."""
    model = SCRATCH / "model.lp"
    sat2mcap("solve", instance, "--export", model)
    solver = highspy.Highs()
    for option, value in [("output_flag", False), ("mip_rel_gap", 0.0), ("time_limit", HIGHS_SECONDS)]:
        solver.setOptionValue(option, value)
    solver.readModel(str(model))
    start = time.perf_counter()
    solver.run()
    return time.perf_counter() - start, solver.modelStatusToString(solver.getModelStatus()), solver.getObjectiveValue()


def solve(instance, *options):
    return sat2mcap("solve", instance, "--json", *options, codes=(0, 3))


speedups = []
for seed in SEEDS:
    instance = marketing(1000, 10, seed)
    ours = fastest(lambda: solve(instance))
    seconds, status, value = highs(instance)
    optimum = float(ours.json()["fitness"])
    assert ours.json()["answer"] == "optimal" and not optimum + 1e-4 < value < float("inf")
    speedups.append(seconds / ours.seconds)
    print(f"1,000 x 10, seed {seed}: {optimum} in {ours.seconds:.3f} s; HiGHS {value:.3f} in {seconds:.1f} s ({status})", flush=True)
target(f"1,000 x 10: at least {min(speedups):.0f} times faster than HiGHS (at least 100)", min(speedups) >= 100)

for customers, limit in [(10_000, 10), (100_000, 60)]:
    runs = [solve(marketing(customers, 10, seed), "--timeout", limit) for seed in SEEDS]
    proved = all(run.json()["answer"] == "optimal" for run in runs)
    times = sorted(run.seconds for run in runs)
    target(f"{customers:,} x 10: proved optima in {times[0]:.2f} to {times[-1]:.2f} s (at most {limit})", proved and times[-1] <= limit)

for seed in SEEDS:
    run = solve(marketing(1_000_000, 30, seed), "--timeout", 100)
    result = run.json()
    gap = float(1 - Fraction(result["fitness"]) / Fraction(result["bound"]))
    figures = f"gap {100 * gap:.2g}% in {run.seconds:.0f} s and {run.megabytes:.0f} MB"
    target(f"1,000,000 x 30, seed {seed}: {figures} (under 0.01%, 120 s, 4,000 MB)", gap < 1e-4 and run.seconds <= 120 and run.megabytes <= 4000)
finish()
