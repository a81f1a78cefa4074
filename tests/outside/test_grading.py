"""The docs' recipes for GNU parallel work as they stand."""

import json
import os
import re
import subprocess
import sys

import pytest
from conftest import BINARY, ROOT

STARTER = (ROOT / "examples/reduction.py").read_text()
SOLVES_IT = """
import itertools, json, sys
header, *rows = ([int(word) for word in line.split() if word not in ("p", "cnf")] for line in sys.stdin)
values = itertools.product([-1, 1], repeat=header[0])
yes = any(all(any(x * v[abs(x) - 1] > 0 for x in row[:3]) for row in rows) for v in values)
print(json.dumps({"campaigns": [], "customers": [], "target": 0 if yes else 1}))
"""


def recipe(page):
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    [block] = [block for block in blocks if "parallel " in block]
    return block


@pytest.fixture
def shell(tmp_path):
    """Runs a script in a scratch folder, with the binary and a quick Python on the path."""
    tools = tmp_path / "bin"
    tools.mkdir()
    (tools / "sat2mcap").symlink_to(os.path.abspath(BINARY))
    (tools / "python3").symlink_to(os.path.realpath(sys.executable))
    environment = os.environ | {"PATH": f"{tools}:{os.environ['PATH']}", "PARALLEL_HOME": str(tmp_path)}

    def run(script):
        command = ["sh", "-c", script]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def test_a_class_is_graded_into_one_table_and_the_grading_resumes(shell, tmp_path):
    def hand_in(student, code, name="reduction.py"):
        (tmp_path / "submissions" / student).mkdir(parents=True, exist_ok=True)
        (tmp_path / "submissions" / student / name).write_text(code)

    def verdicts():
        table = shell(recipe("grading.md"))
        assert table == (tmp_path / "verdicts.tsv").read_text()
        return dict(line.split("\t")[:2] for line in table.splitlines()[1:])

    def written():
        return {path.name: path.stat().st_mtime_ns for path in (tmp_path / "results").glob("*.json")}

    two_slack = STARTER.replace("range(3)", "range(2)")
    hand_in("right", STARTER)
    hand_in("it's two; slack", two_slack)
    hand_in("solves-it", SOLVES_IT)
    hand_in("wrong-name", two_slack, name="main.py")
    first = {"right": "pass", "it's two; slack": "fail", "solves-it": "suspect", "wrong-name": "not graded"}
    assert verdicts() == first
    assert "Campaigns that stay short" in (tmp_path / "results/it's two; slack.html").read_text()
    assert "could not be started" in (tmp_path / "results/wrong-name.log").read_text()

    before = written()
    hand_in("a-late-one", "print('hello')")
    hand_in("wrong-name", two_slack)
    assert verdicts() == first | {"a-late-one": "fail", "wrong-name": "fail"}
    assert before.items() <= written().items()


@pytest.mark.parametrize("formulas", ["--exhaustive 3 --random 500", "--seed 3"])
def test_the_shards_of_a_hunt_add_up_to_the_whole(shell, sat2mcap, formulas):
    script = recipe("hunting.md")
    assert "--exhaustive 4 --up-to-symmetry" in script
    lines = shell(script.replace("--exhaustive 4 --up-to-symmetry", formulas)).splitlines()
    shards = [json.loads(line) for line in lines]
    whole = json.loads(sat2mcap("hunt", *formulas.split(), "--json"))
    assert len(shards) == 16 and whole["formulas"] >= 756
    for field in ["planned", "formulas", "satisfiable", "unsatisfiable", "undecided", "witnesses"]:
        assert sum(shard[field] for shard in shards) == whole[field], field
