"""Holds the binary to the Coq definitions that the theorems are about.

On seeded formulas, both compute the instance, the assignments of some valuations, and the valuation, fitness and
validity of some assignments. Every number must be equal. Run `make -C proof` first.
"""

import argparse
import json
import os
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, fields
from fractions import Fraction
from pathlib import Path
from typing import Any

PROOF = Path(__file__).resolve().parent
# How many formulas each proved variant gets. The last three run the same code as the first.
FORMULAS = {"paper": 200, "falling": 200, "unary": 50, "no-lower-bounds": 50, "three-slots": 50}
# The hard curves, each with its rates in thousandths; the last holds from there on. Between them c runs from 1 to 3
# and d from 2 to 6, and r(1) is below 1 in one.
CURVES = {
    "gaussian 2": [1000, 882, 607, 325, 135, 44, 11, 2, 0],
    "1, else 0.5": [1000, 500],
    "1, 1, 1, 0.8, 0.1": [1000, 1000, 1000, 800, 100, 0],
    "0.9, 0.9, 0.5, 0.45, else 0.35": [900, 900, 500, 450, 350],
}
FORMULAS |= dict.fromkeys(CURVES, 15)
# Each of these formulas is untidy, is not normalised, and gets its own places, slack and base.
DRAWN = "numbers"
FORMULAS[DRAWN] = 150
MOST_CLAUSES = 12
# A curve's instance is several times as large, and Coq counts in unary.
MOST_CLAUSES_FOR_A_CURVE = 4
SHOWN_DIFFERENCES = 5

Table = list[list[int | Fraction]]
Matrix = list[int]
"""A number for each customer, whose j-th bit is the j-th campaign."""


@dataclass
class Case:
    """The inputs for one formula. Literals are DIMACS numbers."""

    numbers: tuple[int, int, int] | None
    variables: int
    clauses: list[list[int]]
    valuations: list[list[int]]
    assignments: list[Matrix]


@dataclass
class Results:
    """One side's numbers for a case. `run` in Compute.v gives them in this order."""

    target: Table
    campaigns: Table
    preferences: Table
    responses: Table
    encode: Table
    decode: Table
    fitness: Table
    validity: Table


def random_clauses(rng: random.Random, most: int) -> tuple[int, list[list[int]]]:
    """A formula in normal form, with short, empty and repeated clauses now and then."""
    pool = range(1, rng.randint(1, 7) + 1)
    clauses: list[list[int]] = []
    for _ in range(rng.randint(0, most)):
        width = min(rng.choices([0, 1, 2, 3], weights=[1, 5, 15, 60])[0], len(pool))
        fresh = [rng.choice([variable, -variable]) for variable in rng.sample(pool, width)]
        clauses.append(rng.choice(clauses) if clauses and rng.random() < 0.1 else fresh)
    used = sorted({abs(literal) for clause in clauses for literal in clause})
    dense = {sign * variable: sign * number for number, variable in enumerate(used, 1) for sign in (1, -1)}
    return len(used), [[dense[literal] for literal in clause] for clause in clauses]


def untidy_clauses(rng: random.Random) -> tuple[int, list[list[int]]]:
    """A formula with wide clauses, tautologies, repeated literals and unused variables."""
    variables = rng.randint(1, 6)
    literals = [sign * variable for variable in range(1, variables + 1) for sign in (1, -1)]
    return variables, [rng.choices(literals, k=rng.randint(0, 7)) for _ in range(rng.randint(0, 4))]


def random_valuations(rng: random.Random, variables: int, clauses: list[list[int]]) -> list[list[int]]:
    """One that most likely satisfies the formula if any does, and one by chance."""
    tries = [[rng.choice([number, -number]) for number in range(1, variables + 1)] for _ in range(50)]
    best = max(tries, key=lambda valuation: sum(not set(clause).isdisjoint(valuation) for clause in clauses))
    return [best, tries[-1]]


def random_assignments(rng: random.Random, witness: Matrix, likes: Matrix, campaigns: int) -> list[Matrix]:
    """The witness; it with a place handed to someone who likes it, and with a cell flipped; and noise."""
    cells = [(i, 1 << j) for i in range(len(witness)) for j in range(campaigns)]
    handed, flipped = list(witness), list(witness)
    if openings := [(i, bit) for i, bit in cells if likes[i] & ~witness[i] & bit]:
        taker, bit = rng.choice(openings)
        if holders := [i for i, row in enumerate(witness) if row & bit]:
            handed[rng.choice(holders)] ^= bit
        handed[taker] ^= bit
    if cells:
        customer, bit = rng.choice(cells)
        flipped[customer] ^= bit
    noise = [rng.choice([0, row, row & rng.getrandbits(campaigns), rng.getrandbits(campaigns)]) for row in likes]
    return [witness, handed, flipped, noise]


def rate_changes(response: list[Any] | dict[str, Any], campaigns: int) -> list[int | Fraction]:
    """As `rate_changes` in Compute.v, for a response function of an instance file."""
    listed: dict[str, Any] = (
        response if isinstance(response, dict) else {str(h): rate for h, rate in enumerate(response, 1)}
    )
    otherwise: int | str = listed.get("else", 0)
    rates = [Fraction(0)] + [Fraction(listed.get(str(h), otherwise)) for h in range(1, campaigns + 1)]
    changes = [h for h in range(1, campaigns + 1) if rates[h] != rates[h - 1]]
    return [number for h in changes for number in (h, *rates[h].as_integer_ratio())]


class Binary:
    """The commands of the binary, on one formula under one variant or curve."""

    def __init__(self, path: str, variant: str, dimacs: str, folder: Path) -> None:
        self.path = path
        self.formula = [str(folder / "formula.cnf"), "--response" if variant in CURVES else "--variant", variant]
        if "=" in variant:
            self.formula.append("--no-normalise")
        self.instance_file = folder / "instance.json"
        (folder / "formula.cnf").write_text(dimacs)
        self.instance = self.run(["reduce", *self.formula], "")
        self.instance_file.write_text(json.dumps(self.instance))
        self.campaigns: list[str] = [campaign["name"] for campaign in self.instance["campaigns"]]
        self.customers: list[str] = [customer["name"] for customer in self.instance["customers"]]

    def run(self, arguments: list[str], stdin: str) -> Any:
        command = [self.path, *arguments, "--json"]
        done = subprocess.run(command, input=stdin, capture_output=True, text=True, check=False)
        # A witness that fails its check exits with 1, and is still written.
        if done.returncode not in (0, 1):
            raise RuntimeError(f"{arguments[0]} exited with {done.returncode}: {done.stderr}")
        return json.loads(done.stdout, parse_float=str)

    def row(self, names: list[str]) -> int:
        return sum(1 << self.campaigns.index(name) for name in names)

    def assignment_file(self, matrix: Matrix) -> str:
        rows = [[name for j, name in enumerate(self.campaigns) if row >> j & 1] for row in matrix]
        return json.dumps({"assignment": dict(zip(self.customers, rows, strict=True))})

    def encode(self, valuation: list[int]) -> Matrix:
        model = " ".join(map(str, ["s SATISFIABLE\nv", *valuation, 0]))
        rows = self.run(["encode", *self.formula], model)["assignment"]
        return [self.row(rows.get(name, [])) for name in self.customers]

    def decode(self, matrix: Matrix) -> list[int | Fraction]:
        literals = self.run(["decode", *self.formula], self.assignment_file(matrix))["valuation"]
        return [int(literal > 0) for literal in literals]

    def check(self, matrix: Matrix) -> Any:
        return self.run(["check", str(self.instance_file)], self.assignment_file(matrix))

    def preferences(self, customer: Any) -> list[int | Fraction]:
        cells = sorted((self.campaigns.index(name), Fraction(value)) for name, value in customer["preferences"].items())
        return [number for cell in cells for number in cell]

    def response(self, customer: Any) -> list[int | Fraction]:
        response = customer["response"]
        shared = isinstance(response, str)
        return rate_changes(self.instance["responses"][response] if shared else response, len(self.campaigns))


def ask_binary(path: str, proved: str, variant: str, seed: str) -> tuple[Case, Results]:
    """Draws a case, whose assignments start from the binary's own, and gives the binary's results for it."""
    rng = random.Random(seed)
    numbers = None
    if proved == DRAWN:
        numbers = (rng.randint(1, 6), rng.randint(0, 6), rng.choice([1, 2, 3, 7, 10, 16, 1000]))
        variables, clauses = untidy_clauses(rng)
        if variant == DRAWN:
            variant = "places={},slack={},base={}".format(*numbers)
    else:
        variables, clauses = random_clauses(rng, MOST_CLAUSES_FOR_A_CURVE if variant in CURVES else MOST_CLAUSES)
    valuations = random_valuations(rng, variables, clauses)
    dimacs = f"p cnf {variables} {len(clauses)}\n" + "".join(" ".join(map(str, [*c, "0\n"])) for c in clauses)
    with tempfile.TemporaryDirectory() as folder:
        binary = Binary(path, variant, dimacs, Path(folder))
        instance = binary.instance
        encoded = [binary.encode(valuation) for valuation in valuations]
        likes = [binary.row(list(customer["preferences"])) for customer in instance["customers"]]
        assignments = random_assignments(rng, encoded[0], likes, len(binary.campaigns))
        checks = [binary.check(matrix) for matrix in assignments]
        results = Results(
            target=[[Fraction(instance["target"])]],
            campaigns=[[Fraction(one[key]) for key in ("weight", "min", "max")] for one in instance["campaigns"]],
            preferences=[binary.preferences(customer) for customer in instance["customers"]],
            responses=[binary.response(customer) for customer in instance["customers"]],
            encode=[list(matrix) for matrix in encoded],
            decode=[binary.decode(matrix) for matrix in assignments],
            fitness=[list(Fraction(found["fitness"]).as_integer_ratio()) for found in checks],
            validity=[[int(found["valid"])] for found in checks],
        )
    return Case(numbers, variables, clauses, valuations, assignments), results


def coq_list(numbers: list[int] | list[list[int]]) -> str:
    return json.dumps(numbers).replace(",", ";")


def evaluate(terms: list[str]) -> list[Any]:
    """The value of each term over Compute.v, which must be a nested list of integers."""
    lines = [
        "From Coq Require Import List ZArith. From Mcap Require Import Compute.",
        "Import ListNotations. Open Scope Z_scope. Set Printing Depth 1000000.",
        *(f"Eval vm_compute in {term}." for term in terms),
    ]
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "Cases.v").write_text("\n".join(lines))
        command = ["coqc", "-q", "-noglob", "-Q", str(PROOF), "Mcap", "Cases.v"]
        printed = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=True).stdout
    return [json.loads(value.replace(";", ",")) for value in re.findall(r"= ([^:]*):", printed)]


def ask_coq(variant: str, cases: list[Case]) -> list[Results]:
    name = f"(curve {coq_list(CURVES[variant])})" if variant in CURVES else variant.replace("-", "_")
    terms = []
    for case in cases:
        if case.numbers:
            name = "(with_numbers {} {} {})".format(*case.numbers)
        lists = " ".join(coq_list(part) for part in (case.clauses, case.valuations, case.assignments))
        terms.append(f"run {name} {case.variables} {lists}")
    return [Results(*value) for value in evaluate(terms)]


def differences(case: Case, coq: Results, binary: Results) -> Iterator[str]:
    for part in fields(Results):
        proved, shipped = getattr(coq, part.name), getattr(binary, part.name)
        if proved != shipped:
            numbers = json.dumps(shipped, default=str).replace('"', "")
            yield f"{part.name} differs on {case}\n  Coq:    {proved}\n  binary: {numbers}"


def compare(path: str, proved: str, shipped: str, formulas: int, seed: int) -> tuple[bool, str]:
    """Whether the binary's variant `shipped` equals Coq's variant `proved`, and a report."""
    asked = [ask_binary(path, proved, shipped, f"{seed} {proved} {index}") for index in range(formulas)]
    computed = ask_coq(proved, [case for case, _ in asked])
    found = [
        difference
        for (case, binary), coq in zip(asked, computed, strict=True)
        for difference in differences(case, coq, binary)
    ]
    verdicts = [row == [1] for results in computed for row in results.validity]
    valid, invalid = verdicts.count(True), verdicts.count(False)
    report = f"{shipped}: {formulas} formulas, {valid} valid and {invalid} invalid matrices, {len(found)} differences"
    return not found and valid > 0 and invalid > 0, "\n".join([*found[:SHOWN_DIFFERENCES], report])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="the sat2mcap to test")
    parser.add_argument("--variant", choices=FORMULAS, action="append", help="compare only this variant or curve")
    parser.add_argument("--against", metavar="VARIANT", help="run the binary with this variant instead")
    parser.add_argument("--formulas", type=int, help="how many for each variant")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    def compare_variant(variant: str) -> bool:
        formulas = options.formulas or FORMULAS[variant]
        equal, report = compare(options.binary, variant, options.against or variant, formulas, options.seed)
        print(report, flush=True)
        return equal

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        outcomes = list(pool.map(compare_variant, options.variant or FORMULAS))
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
