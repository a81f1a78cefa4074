"""Holds $SAT2MCAP to the right result of each case in a folder of input as people bring it."""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

Run = subprocess.CompletedProcess[str]
# A case's name, whether it passed, and the run to show if it did not.
Result = tuple[str, bool, Run]

ANSWERS = {"SAT": ["agree", "sat", "yes"], "UNSAT": ["agree", "unsat", "no"]}
TABLES = ["campaigns", "ratings", "history", "customers"]


def sat2mcap(*arguments: str | Path) -> Run:
    return subprocess.run([os.environ["SAT2MCAP"], *arguments], capture_output=True, text=True, check=False)


def answer(run: Run) -> list[str]:
    return [json.loads(run.stdout)[field] for field in ("verdict", "sat", "mcap")] if run.returncode == 0 else []


def formula_files(folder: Path) -> Iterator[Result]:
    for name in ["skippable-frame.cnf.zst", "legacy.cnf.lzma", "zero-padded.cnf.gz"]:
        run = sat2mcap("verify", "--json", folder / name)
        yield name, answer(run) == ANSWERS["UNSAT"], run
    run = sat2mcap("verify", folder / "log-above-header.cnf")
    yield "log-above-header.cnf", run.returncode == 2 and "line 3, column 1: the header" in run.stderr, run
    run = sat2mcap("verify", folder / "folder")
    yield "folder", "2 formulas: 2 agree" in run.stdout and "1 file skipped" in run.stdout, run


def typed_formulas(folder: Path) -> Iterator[Result]:
    for line in (folder / "typed.tsv").read_text(encoding="utf-8").splitlines()[1:]:
        formula, expected, _ = line.split("\t")
        run = sat2mcap("verify", "--json", "--formula", formula)
        if expected == "WARNING":
            # With every name a variable of its own, the answer is that of the same names in quotes.
            literal = sat2mcap("verify", "--json", "--formula", re.sub(r"\w+", r'"\g<0>"', formula))
            named = {name for name in re.findall(r"\w+", formula) if f"`{name}`" in run.stderr}
            yield formula, run.returncode == 0 and answer(run) == answer(literal) and len(named) >= 2, run
        else:
            yield formula, answer(run) == ANSWERS[expected] and not run.stderr, run


def learn(folder: Path, substitute: str = "") -> Run:
    """Learns from the clean files, but for the one whose name the substitute's starts with."""
    files = {table: substitute if substitute.startswith(table) else f"{table}.csv" for table in TABLES}
    return sat2mcap("learn", *(f"--{table}={folder / name}" for table, name in files.items()))


def tables(folder: Path) -> Iterator[Result]:
    clean = learn(folder)
    functions = json.loads(clean.stdout)["responses"].values() if clean.returncode == 0 else []
    yield "random responses", {rate for function in functions for rate in function} == {1}, clean
    for name in ["ratings-other-names.csv", "ratings-matrix.csv", "history-float-ids.csv", "customers-dollars.csv"]:
        run = learn(folder, name)
        yield name, run.returncode == 0 and run.stdout == clean.stdout, run
    name = "customers-one-unknown.csv"
    run, blank = learn(folder, name), learn(folder, "customers-one-blank.csv")
    line = next(number for number, row in enumerate((folder / name).read_text().splitlines(), 1) if "?" in row)
    yield name, run.returncode == 0 and run.stdout == blank.stdout and f"line {line}, column 2: `?`" in run.stderr, run
    skipped = {"customers-sqlcmd.csv": ["`--------,", "`(600 rows affected)`"], "history-psql.csv": ["`(1122 rows)`"]}
    for name, rows in skipped.items():
        run = learn(folder, name)
        yield name, run.returncode == 0 and run.stdout == clean.stdout and all(row in run.stderr for row in rows), run


def answers(folder: Path, scratch: Path) -> Iterator[Result]:
    formula, instance, model = folder / "formula.cnf", scratch / "instance.json", scratch / "model.txt"
    model.write_text("v -1 -2 3 -4 0\n")
    clean = sat2mcap("encode", formula, model)
    for name in ["coloured.out", "list.out"]:
        run = sat2mcap("encode", formula, folder / name)
        yield name, run.returncode == 0 and run.stdout == clean.stdout and not run.stderr, run
    sat2mcap("reduce", formula, "-o", instance)
    run = sat2mcap("check", "--json", instance, folder / "opb.out")
    yield "check opb.out", run.returncode == 0 and json.loads(run.stdout)["valid"], run
    run = sat2mcap("decode", "--json", formula, folder / "opb.out")
    true = set(json.loads(run.stdout)["valuation"]) if run.returncode == 0 else set()
    clauses = [map(int, line.split()) for line in formula.read_text().splitlines()[1:]]
    yield "decode opb.out", all(true.intersection(clause) for clause in clauses), run
    name = "unsat-feasible-in-doubles.cnf"
    run = sat2mcap("reduce", folder / name, "--format", "opb")
    yield name, run.returncode == 0 and "a reader that uses doubles" in run.stderr, run


def main(folder: Path) -> int:
    results = [*formula_files(folder), *typed_formulas(folder), *tables(folder / "learn")]
    with tempfile.TemporaryDirectory() as scratch:
        results += answers(folder / "answers", Path(scratch))
    failures = [(name, run) for name, passed, run in results if not passed]
    for name, run in failures:
        print(f"{name}: wrong result, with exit code {run.returncode}\n{run.stdout[:400]}\n{run.stderr[:400]}")
    print(f"{len(results) - len(failures)} passed, {len(failures)} failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
