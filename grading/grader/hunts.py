"""Builds and hunts one student's work, unless an earlier run's result still holds."""

from __future__ import annotations

import argparse
import hashlib
import html
import json
import math
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import IO, Any

from . import processes
from .entries import NotGraded, Parts
from .students import Student
from .table import summary
from .work import Work, work_of

BUILD_SECONDS = 300
# Runs a reduction.js as the playground does.
NODE_RUNNER = Path(__file__).resolve().parent.parent / "node" / "run.mjs"
COMMANDS = ["program", "decoder", "encoder"]
HUNT_OPTIONS = [*COMMANDS, "seed", "timeout"]
# The last of so many shards is empty, so the hunt only reads its options and files.
NO_FORMULAS = ["--random=1", "--shard=0/1000000000"]
BAD_USAGE = 2
# Any other verdict may depend on the machine's load.
LASTING_VERDICTS = ("pass", "fail")
# A hunt ends at a program's first failure. These show whether it runs on anything else.
PROBES = [
    "p cnf 3 1\n1 2 3 0\n",
    "p cnf 5 4\n1 -2 3 0\n-1 2 4 0\n-3 -4 5 0\n1 4 -5 0\n",
    "p cnf 3 8\n" + "".join(f"{a} {b} {c} 0\n" for a in (1, -1) for b in (2, -2) for c in (3, -3)),
]


class NeverRan(Exception):
    """The work gave no instance for any formula. The hunt's page shows how it failed."""


def fingerprint(files: dict[Parts, bytes], settings: object) -> str:
    digests = sorted((path, hashlib.sha256(content).hexdigest()) for path, content in files.items())
    return hashlib.sha256(ascii((digests, settings)).encode()).hexdigest()


def shell_word(word: str | Path) -> str:
    return f'"{word}"' if os.name == "nt" else shlex.quote(str(word))


def start_of_log(log: IO[bytes]) -> str:
    log.seek(0)
    return log.read(1000).decode(errors="replace").strip()


class Grader:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.results: Path = options.results.resolve()
        self.budget: float = options.budget or math.inf
        # The wheel puts the command beside the grader's script, which need not be on the PATH.
        binary = shutil.which(options.sat2mcap) or shutil.which(options.sat2mcap, path=sysconfig.get_path("scripts"))
        if not binary:
            sys.exit(f"There is no {options.sat2mcap} on the PATH; name it with --sat2mcap.")
        self.uses_runner = not options.program
        if self.uses_runner and not shutil.which("node"):
            sys.exit(f"There is no node on the PATH; install Node.js to run {options.file}.")
        also = [path.resolve(strict=True) for path in options.also]
        self.hunt = [os.path.abspath(binary), "hunt", "--jobs=1", "--json", *(f"--also={path}" for path in also)]
        self.limit = [f"--budget={self.budget}"] if self.budget != math.inf else []
        self.hunt += [f"--{name}={getattr(options, name)}" for name in HUNT_OPTIONS if getattr(options, name)]
        # A verdict depends on these as much as on the work.
        tops = [Path(binary), *also, *([NODE_RUNNER.parent] if self.uses_runner else [])]
        tools = {path.parts: path.read_bytes() for top in tops for path in [top, *top.rglob("*")] if path.is_file()}
        self.settings = fingerprint(tools, [self.hunt, options.build, options.file])

    def check_options(self) -> None:
        """Ends the run on a mistake of the teacher's, which would otherwise replace every student's verdict."""
        commands = tuple(f"--{name}=" for name in COMMANDS)
        hunt = [word for word in self.hunt if not word.startswith(commands)]
        done = subprocess.run([*hunt, *self.limit, *NO_FORMULAS], capture_output=True, check=False)
        if done.returncode == BAD_USAGE:
            sys.exit(f"Cannot grade with these options:\n{done.stderr.decode(errors='replace').strip()}")

    def grade(self, student: Student) -> dict[str, str]:
        """The student's row. The student's page exists afterwards."""
        # The digest keeps names apart that differ only in case or punctuation.
        stem = re.sub(r"\W+", "_", student.name)[:40] + "-" + fingerprint({}, student.name)[:8]
        page = self.results / "pages" / f"{stem}.html"
        folder = self.results / "work" / stem
        row = {"student": student.name, "id": student.identifier, "page": f"pages/{page.name}"}
        try:
            work = work_of(student, self.options)
            row["file"] = "/".join(work.main_file)
            row |= summary(self.report(work, folder, page))
        except NeverRan as error:
            row |= {"verdict": "not graded", "reason": str(error)}
        except (NotGraded, OSError) as error:
            row |= {"verdict": "not graded", "reason": str(error)}
            # The page below replaces the one that an earlier verdict came with.
            (folder / "fingerprint").unlink(missing_ok=True)
            text = f"<title>Not graded</title><h1>Not graded</h1><pre>{html.escape(str(error))}</pre>"
            page.write_text(f'<!DOCTYPE html><meta charset="utf-8">{text}\n', encoding="utf-8", errors="replace")
        if student.note:
            row["reason"] = f"{student.note} {row['reason'][:1].upper()}{row['reason'][1:]}"
        print(f"{row['verdict']:<11} {stem}", file=sys.stderr)
        return row

    def report(self, work: Work, folder: Path, page: Path) -> Any:
        """The hunt's JSON: that of an earlier run if nothing has changed since."""
        result, stamp = folder / "report.json", folder / "fingerprint"
        expected = fingerprint(work.files, self.settings)
        if stamp.exists() and result.exists() and page.exists():
            earlier, _, budget = stamp.read_text().partition(" ")
            if earlier == expected:
                report = json.loads(result.read_bytes())
                has_had_its_time = self.budget == float(budget) or report["ended"] != "budget"
                if report["verdict"] in LASTING_VERDICTS and self.budget >= float(budget) and has_had_its_time:
                    return report
        if folder.exists():
            shutil.rmtree(folder)
        page.unlink(missing_ok=True)
        work.save(folder / "files")
        with (folder / "log.txt").open("w+b") as log:
            self.build_and_hunt(folder.joinpath("files", *work.main_file[:-1]), log, result, page)
        report = json.loads(result.read_bytes())
        if report["ended"] != "interrupted":
            stamp.write_text(f"{expected} {self.budget}")
        return report

    def build_and_hunt(self, start: Path, log: IO[bytes], result: Path, page: Path) -> None:
        if self.options.build:
            prepare(self.options.build, start, log, "The build")
        hunt = [*self.hunt, *self.limit]
        if self.uses_runner:
            hunt += self.runner_options(start, log)
        report = run_hunt([*hunt, f"--page={page}"], start, log, result)
        if report["verdict"] == "fail" and not report["extremes"] and not runs_at_all(hunt, start, log):
            causes = "A missing package or the wrong file may be the cause."
            raise NeverRan(f"It gave no instance for any formula. {causes} {report['reason']}")

    def runner_options(self, start: Path, log: IO[bytes]) -> list[str]:
        """The hunt's commands for a script from the playground: one for each function that it has."""
        script = self.options.file
        with tempfile.TemporaryFile() as answer:
            prepare(["node", str(NODE_RUNNER), script, "functions"], start, log, f"Loading {script}", answer)
            functions = start_of_log(answer)
        runner = f"node {shell_word(NODE_RUNNER)} {shell_word(script)}"
        options = [f"--program={runner}"]
        for option, function in [("encoder", "encode"), ("decoder", "decode")]:
            if f'"{function}"' in functions and not getattr(self.options, option):
                options.append(f"--{option}={runner} {function}")
        return options


def run_hunt(hunt: list[str], start: Path, log: IO[bytes], result: Path) -> Any:
    log.seek(0)
    log.truncate()
    code = processes.run([*hunt, f"--output={result}"], start, log, log, None)
    if code not in (0, 1, 3):
        raise NotGraded(start_of_log(log) or f"The hunt ended with exit code {code}.")
    return json.loads(result.read_bytes())


def runs_at_all(hunt: list[str], start: Path, log: IO[bytes]) -> bool:
    """A hunt reports `extremes` once it has seen an instance."""
    only_the_program = [word for word in hunt if not word.startswith(("--also=", "--seed=", "--encoder=", "--decoder="))]
    with tempfile.TemporaryDirectory() as scratch:
        formula, result = Path(scratch, "probe.cnf"), Path(scratch, "report.json")
        for probe in PROBES:
            formula.write_text(probe)
            if run_hunt([*only_the_program, f"--replay={formula}"], start, log, result)["extremes"]:
                return True
    return False


def prepare(command: str | list[str], cwd: Path, log: IO[bytes], step: str, stdout: IO[bytes] | None = None) -> None:
    """Runs a step that must succeed before the hunt."""
    code = processes.run(command, cwd, stdout or log, log, BUILD_SECONDS)
    if code is None:
        raise NotGraded(f"{step} took more than {BUILD_SECONDS} seconds.")
    if code != 0:
        raise NotGraded(f"{step} failed: {start_of_log(log)}")
