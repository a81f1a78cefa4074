"""Shows the teacher whose each file is."""

from __future__ import annotations

import argparse
import sys
from collections import Counter
from typing import IO

from .download import Download
from .entries import NotGraded, readable
from .work import work_of


def say(line: str, file: IO[str]) -> None:
    """Prints names as text, whatever they hold and whatever the terminal can show."""
    line = "".join(character if character.isprintable() else ascii(character)[1:-1] for character in line)
    encoding = getattr(file, "encoding", "utf-8")
    print(line.encode(encoding, "backslashreplace").decode(encoding), file=file)


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def show_layout(download: Download, file: IO[str]) -> None:
    layouts = Counter(student.layout for student in download.students)
    names = [layout if len(layouts) == 1 else f"{layout} ({students})" for layout, students in layouts.items()]
    innermost = [path for path in download.wrappers if not any(other[:-1] == path for other in download.wrappers)]
    inside = f", in {', '.join(readable('/'.join(path)) + '/' for path in innermost)}" if innermost else ""
    say(f"Layout: {', '.join(names) or 'none'}{inside}. {count(len(download.students), 'student')}.", file)
    for entry, reason in download.skipped:
        say(f"Skipped {entry}: {reason}.", file)


def show_files(download: Download, options: argparse.Namespace) -> None:
    show_layout(download, sys.stdout)
    for entry in download.clutter:
        say(f"Skipped {entry}: a system or a tool made it.", sys.stdout)
    for student in download.students:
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
