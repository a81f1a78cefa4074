#!/usr/bin/env python3
"""Grades a class's reductions with `sat2mcap hunt`: a page for each student, and a row for everyone in verdicts.csv.

Run it again at any time. It grades only the work that is new or has changed.
"""

from __future__ import annotations

import argparse
import csv
import hashlib
import html
import json
import math
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import IO, Any

from grader import processes
from grader.entries import ZIP_ERRORS, NotGraded, Parts, download_entries, readable
from grader.kinds import MainFile
from grader.roster import Roster
from grader.students import Student
from grader.work import Work

BUILD_SECONDS = 300
# Runs a reduction.js as the playground does.
NODE_RUNNER = Path(__file__).resolve().parent / "node" / "run.mjs"
STRENGTHS = ["satisfiable", "unsatisfiable", "encoded"]
COLUMNS = ["student", "verdict", "reason", *STRENGTHS, "file", "page", "formulas", "budget needed"]
COMMANDS = ["program", "decoder", "encoder"]
HUNT_OPTIONS = [*COMMANDS, "seed", "timeout"]
# The last of so many shards is empty, so the hunt only reads its options and files.
NO_FORMULAS = ["--random=1", "--shard=0/1000000000"]
BAD_USAGE = 2


def fingerprint(files: dict[Parts, bytes], settings: object) -> str:
    digests = sorted((path, hashlib.sha256(content).hexdigest()) for path, content in files.items())
    return hashlib.sha256(ascii((digests, settings)).encode()).hexdigest()


def shell_word(word: str | Path) -> str:
    return f'"{word}"' if os.name == "nt" else shlex.quote(str(word))


def start_of_log(log: IO[bytes]) -> str:
    log.seek(0)
    return log.read(1000).decode(errors="replace").strip()


def work_of(student: Student, options: argparse.Namespace) -> Work:
    commands = filter(None, [options.build, options.program, options.decoder, options.encoder])
    return Work(student, MainFile(options.file), " ".join(commands))


class Grader:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.results: Path = options.results.resolve()
        self.budget: float = options.budget or math.inf
        binary = shutil.which(options.sat2mcap)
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
        row = {"student": student.name, "page": f"pages/{page.name}"}
        try:
            work = work_of(student, self.options)
            row["file"] = "/".join(work.main_file)
            row |= summary(self.report(work, folder, page))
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
                if self.budget == float(budget) or (self.budget > float(budget) and report["ended"] != "budget"):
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
        hunt = [*self.hunt, *self.limit, f"--output={result}", f"--page={page}"]
        if self.uses_runner:
            hunt += self.runner_options(start, log)
        log.seek(0)
        log.truncate()
        code = processes.run(hunt, start, log, log, None)
        if code not in (0, 1, 3):
            raise NotGraded(start_of_log(log) or f"The hunt ended with exit code {code}.")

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


def prepare(command: str | list[str], cwd: Path, log: IO[bytes], step: str, stdout: IO[bytes] | None = None) -> None:
    """Runs a step that must succeed before the hunt."""
    code = processes.run(command, cwd, stdout or log, log, BUILD_SECONDS)
    if code is None:
        raise NotGraded(f"{step} took more than {BUILD_SECONDS} seconds.")
    if code != 0:
        raise NotGraded(f"{step} failed: {start_of_log(log)}")


def summary(report: Any) -> dict[str, str]:
    row = {"verdict": report["verdict"], "reason": report["reason"]}
    if report["verdict"] in ("pass", "unfinished"):
        row["formulas"] = f"{report['formulas'] + report['too_large']} of {report['planned']}"
        row["budget needed"] = str(report.get("suggested_budget") or "")
        for kind in STRENGTHS:
            size = report["strength"][kind]
            row[kind] = f"{size['variables']} variables, {size['clauses']} clauses" if size else "none"
    return row


def as_text(cell: str) -> str:
    """Puts an apostrophe before what a spreadsheet would run as a formula, even one that splits at `;` or tabs."""
    return re.sub(r"""(^|[;\t\r\n])(?=[\s"]*[=+@-])""", r"\1'", cell)


def write_table(rows: list[dict[str, str]], path: Path) -> None:
    draft = path.with_suffix(".draft")
    # Without a byte-order mark, Excel reads the file in a legacy code page.
    with draft.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        table = csv.writer(file)
        table.writerow(COLUMNS)
        table.writerows([as_text(row.get(column, "")) for column in COLUMNS] for row in rows)
    draft.replace(path)


def say(line: str, file: IO[str]) -> None:
    """Prints names as text, whatever they hold and whatever the terminal can show."""
    line = "".join(character if character.isprintable() else ascii(character)[1:-1] for character in line)
    encoding = getattr(file, "encoding", "utf-8")
    print(line.encode(encoding, "backslashreplace").decode(encoding), file=file)


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def show_layout(roster: Roster, file: IO[str]) -> None:
    layouts = Counter(student.layout for student in roster.students)
    names = [layout if len(layouts) == 1 else f"{layout} ({students})" for layout, students in layouts.items()]
    innermost = [path for path in roster.wrappers if not any(other[:-1] == path for other in roster.wrappers)]
    inside = f", in {', '.join(readable('/'.join(path)) + '/' for path in innermost)}" if innermost else ""
    say(f"Layout: {', '.join(names) or 'none'}{inside}. {count(len(roster.students), 'student')}.", file)
    for entry, reason in roster.skipped:
        say(f"Skipped {entry}: {reason}.", file)


def show_files(roster: Roster, options: argparse.Namespace) -> None:
    show_layout(roster, sys.stdout)
    for entry in roster.clutter:
        say(f"Skipped {entry}: a system or a tool made it.", sys.stdout)
    for student in roster.students:
        try:
            plan = f"grades {'/'.join(work_of(student, options).main_file)}."
        except (NotGraded, OSError) as error:
            plan = f"not graded. {error}"
        print()
        say(f"{student.name}: {plan} {student.note}".rstrip(), sys.stdout)
        for file in student.files:
            say(f"  {file.entry}", sys.stdout)
        for file in student.earlier_files:
            say(f"  {file.entry} (skipped: an earlier attempt)", sys.stdout)


def regular_expression(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(str(error)) from error


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("hand_in", type=Path, help="a learning platform's zip, or a folder with a folder or file for each student")
    add("results", type=Path, nargs="?", help="the folder to write to")
    add("--list", action="store_true", help="show each student's files, and run nothing")
    add(
        "--student", metavar="REGEX", type=regular_expression, help="its first group finds the student in a file's path"
    )
    add("--file", default="reduction.py", help="the main file, in whose folder the commands run (%(default)s)")
    add("--build", metavar="CMD", help="a command to run first, such as 'javac Reduction.java'")
    add("--program", metavar="CMD", help="the reduction (Python or Node on the main file)")
    add("--decoder", metavar="CMD", help="as for a hunt")
    add("--encoder", metavar="CMD", help="as for a hunt")
    add("--also", metavar="PATH", type=Path, action="append", default=[], help="as for a hunt")
    add("--seed", metavar="N", type=int, help="as for a hunt; keep it to yourself")
    add("--timeout", metavar="SECONDS", type=float, help="as for a hunt")
    add("--budget", metavar="SECONDS", type=float, default=600, help="for each student (%(default)s)")
    add("--jobs", metavar="N", type=int, default=os.cpu_count() or 1, help="students at a time (%(default)s)")
    add("--sat2mcap", metavar="PATH", default="sat2mcap", help="the command, if it is not on the PATH")
    options = parser.parse_intermixed_args()
    if options.list:
        return options
    if not options.results:
        parser.error("name the folder for the results, or ask for --list")
    if options.results.resolve().is_relative_to(options.hand_in.resolve()):
        parser.error("the results must lie outside the hand-in")
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    if not options.program and not options.file.endswith((".py", ".js")):
        parser.error(f"say with --program how to run {options.file}")
    if not options.program and options.file.endswith(".py"):
        options.program = f'{"python" if os.name == "nt" else "python3"} "{options.file}"'
    return options


def grade_class(roster: Roster, options: argparse.Namespace) -> None:
    show_layout(roster, sys.stderr)
    if roster.clutter:
        say(f"Skipped {count(len(roster.clutter), 'file')} that systems and tools made; see --list.", sys.stderr)
    if not roster.students:
        sys.exit(f"There is no work in {options.hand_in}.")
    grader = Grader(options)
    grader.check_options()
    table = grader.results / "verdicts.csv"
    (grader.results / "pages").mkdir(parents=True, exist_ok=True)
    # An earlier table must not pass for that of a run that was interrupted.
    table.unlink(missing_ok=True)
    with ThreadPoolExecutor(options.jobs) as pool:
        try:
            rows = list(pool.map(grader.grade, roster.students))
        finally:
            processes.stopping.set()
    write_table(rows, table)
    if any(row["verdict"] == "unfinished" for row in rows):
        say("`unfinished` is no verdict on the work. Its reason in the table says what to do.", sys.stderr)
    print(table)


def main() -> None:
    options = parse_options()
    # Builds and hunts have sessions of their own, so these signals reach them only through us.
    for number in filter(None, [signal.SIGTERM, getattr(signal, "SIGHUP", None)]):
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)
    try:
        entries = download_entries(options.hand_in)
    except ZIP_ERRORS as error:
        sys.exit(f"Cannot grade: {options.hand_in} is no folder, and no zip that can be read: {error}")
    roster = Roster(entries, MainFile(options.file), options.student)
    if options.list:
        show_files(roster, options)
    else:
        grade_class(roster, options)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command again to go on.")
    except OSError as error:
        sys.exit(f"Cannot grade: {error}")
