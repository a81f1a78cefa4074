"""Proved optima of small, awkward instances, beside HiGHS on our LP export. Needs `highspy`.

Usage: small_instances.py [COUNT]
"""

import json
import random
import sys
import time
from collections.abc import Callable
from pathlib import Path

import highspy
from harness import SCRATCH, finish, sat2mcap, target

HIGHS_SECONDS = 2.0

Response = dict[int, float]
Instance = dict[str, object]


def build(
    rng: random.Random,
    bounds: list[tuple[int, int]],
    weights: list[int],
    preferences: list[int],
    responses: list[Response],
    customers: int,
) -> Instance:
    names = [f"m{j}" for j in range(len(bounds))]
    return {
        "campaigns": [
            {"name": name, "weight": rng.choice(weights), "min": least, "max": most}
            for name, (least, most) in zip(names, bounds, strict=True)
        ],
        "customers": [
            {
                "name": f"c{i}",
                "preferences": {name: rng.choice(preferences) for name in names},
                "response": rng.choice(responses),
            }
            for i in range(customers)
        ],
    }


def maxima(rng: random.Random, customers: int, campaigns: int) -> list[int]:
    return [rng.randint(0, rng.choice([4, customers // 4, customers * 2 // 3])) for _ in range(campaigns)]


def falling_curve(rng: random.Random, campaigns: int) -> Response:
    tenths = [10, *sorted((rng.randint(1, 10) for _ in range(campaigns - 1)), reverse=True)]
    return {size: rate / 10 for size, rate in enumerate(tenths, 1)}


def parity(rng: random.Random, customers: int, campaigns: int) -> Instance:
    """Everyone responds at one size only, which need not divide the places."""
    exact = rng.random() < 0.4
    bounds = [(most * exact, most) for most in maxima(rng, customers, campaigns)]
    return build(rng, bounds, [1], [1, 2], [{rng.randint(2, min(5, campaigns)): 1}], customers)


def sparse(rng: random.Random, customers: int, campaigns: int) -> Instance:
    """Half the cells are zero, and may pad a row up to a size with a better rate."""
    jagged: list[Response] = [
        {size: rng.randint(0, 4) / 4 for size in range(1, campaigns + 1)} for _ in range(rng.randint(1, 3))
    ]
    responses: list[Response] = jagged if rng.random() < 0.5 else [{rng.randint(2, min(5, campaigns)): 1}]
    bounds = [(0, most) for most in maxima(rng, customers, campaigns)]
    return build(rng, bounds, [1, 2, 3], [0, 1], responses, customers)


def zero_weights(rng: random.Random, customers: int, campaigns: int) -> Instance:
    """Some campaigns earn nothing, and some have a tight lower bound."""
    bounds = [(rng.choice([0, max(most - 1, 0)]), most) for most in maxima(rng, customers, campaigns)]
    responses = [falling_curve(rng, campaigns) for _ in range(customers // 2)]
    return build(rng, bounds, [0, 1, 2], [0, 1, 2, 3, 4], responses, customers)


def zero_one(rng: random.Random, customers: int, campaigns: int) -> Instance:
    """Preferences of 0 or 1, so that nearly every row ties with another."""
    bounds = [(0, rng.randint(customers // 8, customers // 3)) for _ in range(campaigns)]
    linear: Response = {size: (11 - size) / 10 for size in range(1, 11)}
    return build(rng, bounds, [1, 2, 3], [0, 0, 1], [rng.choice([linear, falling_curve(rng, campaigns)])], customers)


KINDS: list[Callable[[random.Random, int, int], Instance]] = [parity, sparse, zero_weights, zero_one]


def write_instance(seed: int, path: Path) -> None:
    rng = random.Random(seed)
    path.write_text(json.dumps(KINDS[seed % len(KINDS)](rng, rng.randint(8, 60), rng.randint(3, 14))))


def highs(instance: Path) -> tuple[float, float | None]:
    """The time that HiGHS takes, without reading, and the optimum if it proves one."""
    model = SCRATCH / "model.lp"
    sat2mcap("solve", instance, "--export", model)
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("time_limit", HIGHS_SECONDS)
    solver.readModel(str(model))
    start = time.perf_counter()
    solver.run()
    proved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return time.perf_counter() - start, solver.getObjectiveValue() if proved else None


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 300
    instance = SCRATCH / "small.json"
    proved = shared = 0
    our_seconds = peer_seconds = 0.0
    missed = []
    for seed in range(count):
        write_instance(seed, instance)
        seconds, optimum = highs(instance)
        ours = sat2mcap("solve", instance, "--json", "--timeout", HIGHS_SECONDS, codes=(0, 3))
        proved += ours.code == 0
        if optimum is None:
            continue
        shared += 1
        our_seconds += ours.seconds
        peer_seconds += seconds
        if ours.code != 0 or abs(float(ours.json()["fitness"]) - optimum) > 1e-4:
            missed.append(seed)
    print(f"Of {count} instances, solve proves {proved} within {HIGHS_SECONDS} s, and HiGHS {shared}.")
    target(f"the same optimum wherever HiGHS proves one; seeds that differ: {missed}", not missed)
    times = f"{our_seconds:.1f} s against {peer_seconds:.1f} s on those"
    target(f"{times}: {our_seconds / peer_seconds:.3f} of HiGHS (under 0.2)", 5 * our_seconds < peer_seconds)
    finish()


if __name__ == "__main__":
    main()
