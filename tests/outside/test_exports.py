"""Z3 reads our OPB and HiGHS reads our LP, and both reach our answers."""

import json
import random
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import highspy
import pytest

Z3 = Path(sys.executable).with_name("z3")


def awkward_instance(seed):
    """Non-monotone responses, zero cells, and lower bounds that force bad cells."""
    rng = random.Random(seed)
    customers, campaigns = rng.randint(1, 5), rng.randint(1, 4)
    bounds = [sorted(rng.randint(0, customers) for _ in range(2)) for _ in range(campaigns)]
    return {
        "campaigns": [{"name": f"m{j}", "weight": rng.choice([1, 2.5]), "min": low, "max": high} for j, (low, high) in enumerate(bounds)],
        "customers": [
            {
                "name": f"c{i}",
                "preferences": {f"m{j}": rng.choice([0, 0, 1, 4, 9]) for j in range(campaigns)},
                "response": [rng.choice([0, 0.3, 1, 1]) for _ in range(campaigns)],
            }
            for i in range(customers)
        ],
    }


def z3_decides(path):
    verdict = subprocess.run([Z3, path], capture_output=True, text=True, timeout=300).stdout
    return {"sat": "yes", "unsat": "no"}[re.search(r"^(un)?sat$", verdict, re.M).group()]


def highs_solves(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    return highs.modelStatusToString(highs.getModelStatus()), highs.getObjectiveValue()


@pytest.mark.parametrize("seed", range(40))
def test_optimum_and_decisions(sat2mcap, tmp_path, seed):
    instance = awkward_instance(seed)
    optimum = Fraction(json.loads(sat2mcap("solve", "--json", stdin=json.dumps(instance)))["fitness"])
    sat2mcap("solve", "--export", tmp_path / "best.lp", stdin=json.dumps(instance))
    assert highs_solves(tmp_path / "best.lp") == ("Optimal", pytest.approx(float(optimum)))

    for target, answer, status in [(optimum, "yes", "Optimal"), (optimum + Fraction(1, 100), "no", "Infeasible")]:
        instance["target"] = f"{int(target * 100)}e-2"
        for name in ["it.opb", "it.lp"]:
            sat2mcap("solve", "--export", tmp_path / name, stdin=json.dumps(instance))
        assert (z3_decides(tmp_path / "it.opb"), highs_solves(tmp_path / "it.lp")[0]) == (answer, status)


@pytest.mark.parametrize("seed", range(10))
def test_opb_objective(sat2mcap, tmp_path, seed):
    instance = json.dumps(awkward_instance(seed))
    sat2mcap("solve", "--export", tmp_path / "best.opb", stdin=instance)
    text = (tmp_path / "best.opb").read_text()
    unit = Fraction(10) ** int(re.search(r"units of 1e(-?\d+)", text).group(1))
    best = Fraction(json.loads(sat2mcap("solve", "--json", stdin=instance))["fitness"]) / unit
    objective = re.search(r"^min: (.*);$", text, re.M)
    for least, answer in [(best, "yes"), (best + 1, "no")]:
        row = f"{objective.group(1).replace('-', '+')}>= {least} ;"
        (tmp_path / "bounded.opb").write_text(text.replace(objective.group(), row))
        assert z3_decides(tmp_path / "bounded.opb") == answer


@pytest.mark.parametrize(
    "name, variant, answer",
    [("figure-1", "paper", "yes"), ("short-clauses", "paper", "no"), ("not-all-equal", "two-slack", "no"), ("one-clause", "unary", "yes")],
)
def test_reduced_formulas(sat2mcap, tmp_path, name, variant, answer):
    sat2mcap("reduce", f"cnf/{name}.cnf", "--variant", variant, "-o", tmp_path / "it.opb")
    assert z3_decides(tmp_path / "it.opb") == answer
