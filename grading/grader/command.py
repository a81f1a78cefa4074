"""Grades a class's reductions with `sat2mcap hunt`: a page for each student, and a row for everyone in verdicts.csv.

Run it again at any time. It grades the work that is new or has changed, and whatever got neither `pass` nor `fail`.
"""

from __future__ import annotations

import argparse
import os
import re
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from . import processes
from .by_list import ListedDownload
from .class_list import BadClassList, read_class_list
from .download import Download
from .entries import ZIP_ERRORS, download_entries
from .hunts import Grader
from .kinds import MainFile
from .layouts import GuessedDownload
from .listing import count, say, show_files, show_layout
from .table import write_table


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
    add("--roster", metavar="FILE", type=Path, help="the class list: a name or ID on each line, or a gradebook's CSV")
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


def grade_class(download: Download, options: argparse.Namespace) -> None:
    show_layout(download, sys.stderr)
    if download.clutter:
        say(f"Skipped {count(len(download.clutter), 'file')} that systems and tools made; see --list.", sys.stderr)
    if not download.students:
        sys.exit(f"There is no work in {options.hand_in}.")
    grader = Grader(options)
    grader.check_options()
    table = grader.results / "verdicts.csv"
    (grader.results / "pages").mkdir(parents=True, exist_ok=True)
    # An earlier table must not pass for that of a run that was interrupted.
    table.unlink(missing_ok=True)
    with ThreadPoolExecutor(options.jobs) as pool:
        try:
            rows = list(pool.map(grader.grade, download.students))
        finally:
            processes.stopping.set()
    write_table(rows, table)
    if any(row["verdict"] == "unfinished" for row in rows):
        say("`unfinished` is no verdict on the work. Its reason in the table says what to do.", sys.stderr)
    print(table)


def sorted_download(options: argparse.Namespace) -> Download:
    try:
        entries = download_entries(options.hand_in)
    except ZIP_ERRORS as error:
        sys.exit(f"Cannot grade: {options.hand_in} is no folder, and no zip that can be read: {error}")
    if not options.roster:
        return GuessedDownload(entries, MainFile(options.file), options.student)
    try:
        class_list = read_class_list(options.roster)
    except BadClassList as error:
        sys.exit(f"Cannot read the class list {options.roster}: {error}")
    for warning in class_list.warnings:
        say(f"Warning on {options.roster}: {warning}", sys.stderr)
    return ListedDownload(entries, MainFile(options.file), class_list.students, options.student)


def run() -> None:
    options = parse_options()
    # Builds and hunts have sessions of their own, so these signals reach them only through us.
    for number in filter(None, [signal.SIGTERM, getattr(signal, "SIGHUP", None)]):
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)
    download = sorted_download(options)
    if options.list:
        show_files(download, options)
    else:
        grade_class(download, options)


def main() -> None:
    try:
        run()
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command again to go on.")
    except OSError as error:
        sys.exit(f"Cannot grade: {error}")
