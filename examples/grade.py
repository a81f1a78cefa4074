#!/usr/bin/env python3
"""Grades a class's reductions with `sat2mcap hunt`: a page for each student, and a row for everyone in verdicts.csv.

Run it again at any time. It grades only the work that is new or has changed.
"""

from __future__ import annotations

import argparse
import csv
import hashlib
import html
import io
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from subprocess import DEVNULL
from typing import IO, Any

# For each student, after unpacking.
MAX_MIB = 100
MAX_FILES = 5000
MAX_NESTED_ZIPS = 4
BUILD_SECONDS = 300

CLUTTER = re.compile(r"__MACOSX|\._.*|\.DS_Store|Thumbs\.db|\.git|__pycache__|\.?venv")
# Canvas and Blackboard give no folders, but put the student's name before that of each file.
PREFIXED_NAMES = [
    re.compile(r"(?P<student>[^_]+)(_LATE)?(?P<id>_\d+)_\d+_(?P<file>.+)"),
    re.compile(r".+_(?P<student>[^_]+)(?P<id>)_attempt_[\d-]+_?(?P<file>.+)"),
]
NOT_ON_WINDOWS = re.compile(r'[<>:"|?*\\\x00-\x1f]|^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$))', re.IGNORECASE)
STRENGTHS = ["satisfiable", "unsatisfiable", "encoded"]
COLUMNS = ["student", "verdict", "reason", *STRENGTHS, "file", "page"]
HUNT_OPTIONS = ["program", "decoder", "encoder", "seed", "timeout", "budget"]


class NotGraded(Exception):
    """Why a student's work could not be run."""


@dataclass
class Entry:
    """Something in a folder or a zip. Only a regular file can be opened."""

    path: tuple[str, ...]
    open: Callable[[], IO[bytes]] | None


def readable(name: str, encoding: str = "utf-8") -> str:
    """Recovers a name that was read in the wrong encoding. A name that is not UTF-8 still gets letters."""
    raw = name.encode(encoding, "surrogateescape")
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode("latin-1" if encoding == "utf-8" else encoding)


def open_file(path: Path) -> IO[bytes]:
    return path.open("rb")


def folder_entries(folder: Path, above: tuple[str, ...] = ()) -> Iterator[Entry]:
    """Follows no link, which could lead to another student's work."""
    for child in sorted(folder.iterdir()):
        path, is_link = (*above, child.name), child.is_symlink()
        yield Entry(path, partial(open_file, child) if child.is_file() and not is_link else None)
        if child.is_dir() and not is_link and os.access(child, os.R_OK | os.X_OK):
            yield from folder_entries(child, path)


def zip_entries(archive: zipfile.ZipFile, above: tuple[str, ...] = ()) -> Iterator[Entry]:
    def open_member(member: zipfile.ZipInfo) -> IO[bytes]:
        # Python unpacks the other methods without a limit.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise NotGraded("The zip uses an unusual compression.")
        return archive.open(member)

    for member in sorted(archive.infolist(), key=lambda member: member.filename):
        says_utf8 = member.flag_bits & 0x800
        name = (member.filename if says_utf8 else readable(member.filename, "cp437")).replace("\\", "/")
        if path := tuple(part for part in name.split("/") if part not in ("", ".")):
            yield Entry(above + path, None if name.endswith("/") else partial(open_member, member))


def without_clutter(entries: Iterator[Entry]) -> list[Entry]:
    return [entry for entry in entries if not any(CLUTTER.fullmatch(part) for part in entry.path)]


def students(hand_in: Path, main_file: str) -> dict[str, list[Entry]]:
    """Each thing at the top of the hand-in belongs to one student."""
    entries = without_clutter(folder_entries(hand_in) if hand_in.is_dir() else zip_entries(zipfile.ZipFile(hand_in)))
    # One folder may be wrapped around the whole class.
    inside = [Entry(entry.path[1:], entry.open) for entry in entries if entry.path[1:]]
    if len({entry.path[0] for entry in entries}) == 1 and inside and all(it.path != (main_file,) for it in inside):
        entries = inside
    found: dict[str, list[Entry]] = {}
    for entry in entries:
        student, *path = entry.path
        if entry.open and not path:
            prefixed = next(filter(None, (pattern.fullmatch(student) for pattern in PREFIXED_NAMES)), None)
            student, path = (
                (prefixed["student"] + prefixed["id"], [prefixed["file"]]) if prefixed else (student, [student])
            )
        found.setdefault(student, []).append(Entry(tuple(path), entry.open))
    return found


class Work:
    """A student's files, unpacked in memory and within the limits."""

    def __init__(self, entries: list[Entry]) -> None:
        self.files: dict[Path, bytes] = {}
        self.bytes_left, self.files_left = MAX_MIB << 20, MAX_FILES
        try:
            self.unpack(entries, MAX_NESTED_ZIPS)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
            raise NotGraded(f"A zip is damaged or has a password: {error}") from error

    def unpack(self, entries: list[Entry], zips_left: int) -> None:
        for entry in entries:
            if not entry.open:
                continue
            if any(not part.strip(". ") for part in entry.path):
                raise NotGraded(f"The path {readable('/'.join(entry.path))} leads out of its folder.")
            with entry.open() as file:
                content = file.read(self.bytes_left + 1)
            self.bytes_left -= len(content)
            self.files_left -= 1
            if self.bytes_left < 0 or self.files_left < 0:
                raise NotGraded(f"The work has more than {MAX_MIB} MiB or {MAX_FILES} files.")
            if not entry.path[-1].lower().endswith(".zip"):
                self.files[Path(*(NOT_ON_WINDOWS.sub("_", readable(part)) for part in entry.path))] = content
            elif zips_left:
                archive = zipfile.ZipFile(io.BytesIO(content))
                self.unpack(without_clutter(zip_entries(archive, entry.path)), zips_left - 1)
            else:
                raise NotGraded(f"Zips are nested more than {MAX_NESTED_ZIPS} deep.")

    def find(self, name: str) -> Path:
        """The uppermost file with this name, or else the only one of its type."""
        named = [path for path in self.files if path.name.lower() == name.lower()]
        uppermost = [path for path in named if len(path.parts) == min(len(path.parts) for path in named)]
        found = uppermost or [path for path in self.files if path.suffix == Path(name).suffix]
        if len(found) != 1:
            listing = ", ".join(path.as_posix() for path in (found or list(self.files))[:10]) or "nothing"
            raise NotGraded(f"There is {'more than one' if uppermost else 'no'} {name}. The work has: {listing}.")
        return found[0]

    def save(self, folder: Path) -> None:
        for path, content in self.files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(content)
            (folder / path).chmod(0o755)


def fingerprint(files: dict[Path, bytes], settings: object) -> str:
    digests = sorted((str(path), hashlib.sha256(content).hexdigest()) for path, content in files.items())
    return hashlib.sha256(ascii((digests, settings)).encode()).hexdigest()


class Grader:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.results: Path = options.results.resolve()
        binary = shutil.which(options.sat2mcap)
        if not binary:
            sys.exit(f"There is no {options.sat2mcap} on the PATH; name it with --sat2mcap.")
        also = [path.resolve(strict=True) for path in options.also]
        self.hunt = [os.path.abspath(binary), "hunt", "--jobs=1", "--json", *(f"--also={path}" for path in also)]
        self.hunt += [f"--{name}={getattr(options, name)}" for name in HUNT_OPTIONS if getattr(options, name)]
        # A verdict depends on these as much as on the work.
        tools = [path for top in [Path(binary), *also] for path in [top, *top.rglob("*")] if path.is_file()]
        self.settings = fingerprint(
            {path: path.read_bytes() for path in tools}, [self.hunt, options.build, options.file]
        )

    def grade(self, student: str, entries: list[Entry]) -> dict[str, str]:
        """The student's row. The student's page exists afterwards."""
        name = readable(student)
        # The digest keeps names apart that differ only in case, punctuation or encoding.
        stem = re.sub(r"\W+", "_", name)[:40] + "-" + fingerprint({}, student)[:8]
        page = self.results / "pages" / f"{stem}.html"
        row = {"student": name, "page": f"pages/{page.name}"}
        try:
            work = Work(entries)
            main_file = work.find(self.options.file)
            row["file"] = main_file.as_posix()
            work.files[main_file.with_name(self.options.file)] = work.files[main_file]
            row |= summary(self.report(work, main_file.parent, self.results / "work" / stem, page))
        except (NotGraded, OSError) as error:
            row |= {"verdict": "not graded", "reason": str(error)}
            text = f"<title>Not graded</title><h1>Not graded</h1><pre>{html.escape(str(error))}</pre>"
            page.write_text(f'<!DOCTYPE html><meta charset="utf-8">{text}\n', encoding="utf-8", errors="replace")
        print(f"{row['verdict']:<11} {stem}", file=sys.stderr)
        return row

    def report(self, work: Work, start: Path, folder: Path, page: Path) -> Any:
        """The hunt's JSON: that of an earlier run if nothing has changed since."""
        result, stamp, expected = folder / "report.json", folder / "fingerprint", fingerprint(work.files, self.settings)
        if not (stamp.exists() and stamp.read_text() == expected and result.exists() and page.exists()):
            if folder.exists():
                shutil.rmtree(folder)
            page.unlink(missing_ok=True)
            work.save(folder / "files")
            run = partial(run_logged, cwd=folder / "files" / start, log=folder / "log.txt")
            if self.options.build:
                code, output = run(self.options.build, timeout=BUILD_SECONDS)
                if code != 0:
                    raise NotGraded(f"The build failed: {output}")
            code, output = run([*self.hunt, f"--output={result}", f"--page={page}"])
            if code not in (0, 1, 3):
                raise NotGraded(output or f"The hunt ended with exit code {code}.")
        report = json.loads(result.read_bytes())
        if report["ended"] != "interrupted":
            stamp.write_text(expected)
        return report


def run_logged(command: str | list[str], cwd: Path, log: Path, timeout: float | None = None) -> tuple[int, str]:
    """The exit code, and the start of the output. A string is run by the system's shell."""
    shell = isinstance(command, str)
    with log.open("w+b") as output:
        try:
            done = subprocess.run(
                command, shell=shell, cwd=cwd, stdin=DEVNULL, stdout=output, stderr=output, timeout=timeout, check=False
            )
        except subprocess.TimeoutExpired as error:
            raise NotGraded(f"The build took more than {timeout} seconds.") from error
        output.seek(0)
        return done.returncode, output.read(1000).decode(errors="replace").strip()


def summary(report: Any) -> dict[str, str]:
    row = {"verdict": report["verdict"], "reason": report["reason"]}
    if report["verdict"] == "pass":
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


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("hand_in", type=Path, help="a zip or a folder, with a folder, a zip or a file for each student")
    add("results", type=Path, help="the folder to write to")
    add("--file", default="reduction.py", help="the main file, in whose folder the commands run (%(default)s)")
    add("--build", metavar="CMD", help="a command to run first, such as 'javac Reduction.java'")
    add("--program", metavar="CMD", help="the reduction (Python on the main file)")
    add("--decoder", metavar="CMD", help="as for a hunt")
    add("--encoder", metavar="CMD", help="as for a hunt")
    add("--also", metavar="PATH", type=Path, action="append", default=[], help="as for a hunt")
    add("--seed", metavar="N", type=int, help="as for a hunt; keep it to yourself")
    add("--timeout", metavar="SECONDS", type=float, help="as for a hunt")
    add("--budget", metavar="SECONDS", type=float, default=600, help="for each student (%(default)s)")
    add("--jobs", metavar="N", type=int, default=os.cpu_count() or 1, help="students at a time (%(default)s)")
    add("--sat2mcap", metavar="PATH", default="sat2mcap", help="the command, if it is not on the PATH")
    options = parser.parse_args()
    if options.results.resolve().is_relative_to(options.hand_in.resolve()):
        parser.error("the results must lie outside the hand-in")
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    if not options.program and not options.file.endswith(".py"):
        parser.error(f"say with --program how to run {options.file}")
    options.program = options.program or f'{"python" if os.name == "nt" else "python3"} "{options.file}"'
    return options


def main() -> None:
    options = parse_options()
    grader, everyone = Grader(options), students(options.hand_in, options.file)
    if not everyone:
        sys.exit(f"There is no work in {options.hand_in}.")
    table = grader.results / "verdicts.csv"
    (grader.results / "pages").mkdir(parents=True, exist_ok=True)
    # An earlier table must not pass for that of a run that was interrupted.
    table.unlink(missing_ok=True)
    with ThreadPoolExecutor(options.jobs) as pool:
        write_table(list(pool.map(grader.grade, everyone, everyone.values())), table)
    print(table)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command again to go on.")
    except (OSError, zipfile.BadZipFile) as error:
        sys.exit(f"Cannot grade: {error}")
