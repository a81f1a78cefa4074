"""Holds the binary to the two sides of the theorem on curves, as Coq defines them.

On seeded curves, `classify` must find Coq's side, c and d. On seeded instances whose curves are easy, `solve` must
find the best linear fitness of any matching. Run `make -C proof` first.
"""

import argparse
import json
import random
import subprocess
import sys
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from compare import SHOWN_DIFFERENCES, coq_list, evaluate

CURVES = 400
CUSTOMERS, CAMPAIGNS = 3, 4

Rates = list[int]
"""r(1), r(2), ... in thousandths. The last one holds from there on."""


@dataclass(frozen=True)
class Classification:
    side: str
    c: int | None
    d: int | None


@dataclass
class Market:
    """An instance with no lower bounds. `best_matching` in Compute.v takes the parts in this order."""

    weights: list[int]
    maxima: list[int]
    preferences: list[list[int]]
    curves: list[Rates]


def random_rates(rng: random.Random) -> Rates:
    """Round rates make plateaus, and ties between h·r(h) and c·r(1). One curve in five may rise."""
    rates = [rng.choice([1000, 500, 250, rng.randrange(0, 1001, 50)]) for _ in range(rng.randint(1, 5))]
    if rng.random() < 0.8:
        rates.sort(reverse=True)
    return [*rates, 0] if rng.random() < 0.7 else rates


def random_market(rng: random.Random, easy: list[Rates]) -> Market:
    return Market(
        weights=[rng.randint(1, 3) for _ in range(CAMPAIGNS)],
        maxima=[rng.randint(1, CUSTOMERS) for _ in range(CAMPAIGNS)],
        preferences=[[rng.randint(0, 9) for _ in range(CAMPAIGNS)] for _ in range(CUSTOMERS)],
        curves=rng.choices(easy, k=CUSTOMERS),
    )


def instance_file(market: Market) -> str:
    def response(rates: Rates) -> dict[str, str]:
        return {str(h): f"{rate}e-3" for h, rate in enumerate(rates, 1)} | {"else": f"{rates[-1]}e-3"}

    campaigns = [
        {"name": f"k{j}", "weight": weight, "min": 0, "max": most}
        for j, (weight, most) in enumerate(zip(market.weights, market.maxima, strict=True))
    ]
    customers = [
        {"name": f"n{i}", "preferences": {f"k{j}": value for j, value in enumerate(row)}, "response": response(rates)}
        for i, (row, rates) in enumerate(zip(market.preferences, market.curves, strict=True))
    ]
    return json.dumps({"campaigns": campaigns, "customers": customers})


def run(binary: str, arguments: list[str], stdin: str = "") -> Any:
    done = subprocess.run([binary, *arguments, "--json"], input=stdin, stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(done.stdout)


def classified_by_binary(binary: str, rates: Rates) -> Classification:
    *listed, floor = (f"{rate}e-3" for rate in rates)
    found = run(binary, ["classify", "--response", ", ".join([*listed, f"else {floor}"])])
    return Classification(found["side"], found["c"], found["d"])


def classified_by_coq(first_rise: int, c: int, d: int) -> Classification:
    if first_rise:
        return Classification("rises", None, None)
    return Classification("hard" if d else "easy", c or None, d or None)


def differences(part: str, cases: list[Any], coq: list[Any], binary: list[Any]) -> list[str]:
    return [
        f"{part} differs on {case}: Coq has {proved}, and the binary {shipped}"
        for case, proved, shipped in zip(cases, coq, binary, strict=True)
        if proved != shipped
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="the sat2mcap to test")
    parser.add_argument("--instances", type=int, default=30, help="how many easy instances")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    rng = random.Random(options.seed)

    curves = [random_rates(rng) for _ in range(CURVES)]
    proved = [classified_by_coq(*found) for found in evaluate([f"classify {coq_list(rates)}" for rates in curves])]
    found = differences("side", curves, proved, [classified_by_binary(options.binary, rates) for rates in curves])

    easy = [rates for rates, one in zip(curves, proved, strict=True) if one.side == "easy" and one.c]
    markets = [random_market(rng, easy) for _ in range(options.instances)]
    terms = ["best_matching " + " ".join(map(coq_list, vars(market).values())) for market in markets]
    optima = [Fraction(run(options.binary, ["solve"], instance_file(market))["fitness"]) for market in markets]
    found += differences("optimum", markets, [Fraction(*best) for best in evaluate(terms)], optima)

    counts = {side: sum(one.side == side for one in proved) for side in ("easy", "hard", "rises")}
    sides = ", ".join(f"{count} {side}" for side, count in counts.items())
    report = f"sides: {sides}, {len(markets)} easy instances, {len(found)} differences"
    print("\n".join([*found[:SHOWN_DIFFERENCES], report]))
    return 0 if not found and all(counts.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
