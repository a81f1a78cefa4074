"""MiniSat and clasp stand in for varisat, clasp reads our OPB, and GLPK reads our LP."""

import json
import re
import subprocess

import pytest
from conftest import BINARY, ROOT
from test_exports import awkward_instance, highs_solves


def output_of(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=300, check=False).stdout


def clasp_decides(path):
    return {"SATISFIABLE": "yes", "UNSATISFIABLE": "no"}[re.search(r"(?m)^s (\w+)", output_of("clasp", path)).group(1)]


def glpk_solves(path):
    """The optimum, or None if there is no solution."""
    solution = path.with_suffix(".sol")
    subprocess.run(["glpsol", "--lp", path, "-w", solution], capture_output=True, timeout=300, check=True)
    status, value = re.search(r"(?m)^s mip \d+ \d+ (\w) (\S+)", solution.read_text()).groups()
    return {"o": float(value), "n": None}[status]


@pytest.mark.parametrize("solver", ["minisat", "minisat -verb=0", "timeout 100 minisat", "clasp"])
def test_sat_solvers_agree(sat2mcap, solver):
    lines = sat2mcap("verify", "cnf", "--json", "--sat-solver", solver).splitlines()
    assert {(line["verdict"], line["sat"]) for line in map(json.loads, lines)} == {("agree", "sat"), ("agree", "unsat")}


@pytest.mark.parametrize("command", [["clasp", "{}"], ["minisat", "{}", "/dev/stdout"]])
def test_encode_reads_all_that_a_solver_prints(sat2mcap, command):
    formula = ROOT / "cnf/one-solution.cnf"
    assignment = sat2mcap("encode", formula, stdin=output_of(*(word.format(formula) for word in command)))
    assert sat2mcap("decode", formula, stdin=assignment) == "v 1 2 3 0\n"


@pytest.mark.parametrize("name, variant, answer", [("figure-1", "paper", "yes"), ("not-all-equal", "two-slack", "no")])
def test_clasp_reads_the_short_header(sat2mcap, tmp_path, name, variant, answer):
    sat2mcap("reduce", f"cnf/{name}.cnf", "--variant", variant, "--short-header", "-o", tmp_path / "it.opb")
    assert clasp_decides(tmp_path / "it.opb") == answer


@pytest.mark.parametrize("seed", range(20))
def test_glpk_finds_our_optimum(sat2mcap, tmp_path, seed):
    instance = json.dumps(awkward_instance(seed))
    sat2mcap("solve", "--export", tmp_path / "best.lp", stdin=instance)
    optimum = float(json.loads(sat2mcap("solve", "--json", stdin=instance))["fitness"])
    assert glpk_solves(tmp_path / "best.lp") == pytest.approx(optimum)


def test_an_empty_instance_is_read(sat2mcap, tmp_path):
    sat2mcap("solve", "--export", tmp_path / "empty.lp", stdin='{"campaigns": [], "customers": []}')
    assert (glpk_solves(tmp_path / "empty.lp"), highs_solves(tmp_path / "empty.lp")) == (0, ("Optimal", 0))


def test_glpk_reads_long_numbers(sat2mcap, tmp_path):
    (tmp_path / "long.cnf").write_text(sat2mcap("generate", "random", "--variables", 30, "--clauses", 250))
    sat2mcap("reduce", tmp_path / "long.cnf", "-o", tmp_path / "long.lp")
    subprocess.run(["glpsol", "--check", "--lp", tmp_path / "long.lp"], capture_output=True, check=True)


@pytest.mark.parametrize("variant", ["paper", "two-slack", "unary"])
@pytest.mark.parametrize("name", ["one-clause", "not-all-equal", "figure-1", "all-eight"])
def test_glpk_is_wrong_only_after_a_warning(sat2mcap, tmp_path, name, variant):
    command = [BINARY, "reduce", ROOT / f"cnf/{name}.cnf", "--variant", variant, "-o", tmp_path / "it.lp"]
    warned = "warning" in subprocess.run(command, capture_output=True, text=True, check=True).stderr
    answer = json.loads(sat2mcap("solve", "--json", stdin=sat2mcap(*command[1:5])))["answer"]
    assert warned or (glpk_solves(tmp_path / "it.lp") is not None) == (answer == "yes")
