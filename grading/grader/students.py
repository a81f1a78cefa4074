"""A student's files, and what can be wrong with them as a whole: several attempts, stray parts, a shared name."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from . import kinds
from .entries import Entry, NotGraded, Parts
from .kinds import MainFile
from .platforms import time_of

# The layouts that are no platform's.
FOLDERS = "a folder for each student"
FILES = "a file for each student"
BY_PATTERN = "--student"
BY_LIST = "by the class list"
ADVICE = "See --list, and say whose each file is with --roster or --student."
MAX_SOURCE_BYTES = 1 << 20


@dataclass(frozen=True)
class File:
    entry: Entry
    # Its path within the student's work.
    path: Parts
    date: str = ""


@dataclass
class Student:
    name: str
    # All that the download says about whose the files are. It is the name where two students share the shorter one.
    full_name: str
    layout: str
    files: list[File] = field(default_factory=list)
    earlier_files: list[File] = field(default_factory=list)
    # Why the work is not graded.
    doubt: str = ""
    note: str = ""
    # Whether nothing but a guess says that the files are one student's, and not the whole class's.
    may_be_the_class: bool = False
    # From the class list.
    identifier: str = ""


def start_of(entry: Entry, limit: int = MAX_SOURCE_BYTES) -> bytes:
    """What cannot be read is reported when it is graded."""
    try:
        return entry.read(limit)
    except (NotGraded, OSError):
        return b""


def imports_of(files: list[File], main: MainFile) -> set[str]:
    return {name for file in files if main.is_of_type(file.path) for name in kinds.imported_names(start_of(file.entry))}


def keep_latest_attempt(student: Student, main: MainFile) -> None:
    times = {file.date: time_of(file.date) for file in student.files}
    if len(times) < 2:
        return
    dates = {time: date for date, time in times.items() if time}
    if len(dates) < len(times):
        student.doubt = f"It is unclear which attempt is the latest: {'; '.join(times)}."
        return
    latest = dates[max(dates)]
    student.earlier_files = [file for file in student.files if file.date != latest]
    student.files = [file for file in student.files if file.date == latest]
    student.note = f"The latest of {len(dates)} attempts counts, that of {latest}."

    # Some students send one piece of work a file at a time.
    old, new = (
        {kinds.stem(file.path) for file in files if main.is_of_type(file.path)}
        for files in (student.earlier_files, student.files)
    )
    lacks_a_part = (old - new) & imports_of(student.files, main)
    is_only_a_part = new and new <= imports_of(student.earlier_files, main) - {main.stem}
    has_zip = any(kinds.is_zip(file.path) for file in student.files)
    if (lacks_a_part or is_only_a_part) and not has_zip:
        student.doubt = "The work is spread over several attempts: a file of one imports a file of another."


def doubt_related_files(students: list[Student], main: MainFile) -> None:
    """Loose files are a student each, unless they have no name or seem to belong together."""
    stems = [(student, kinds.stem(student.files[0].path)) for student in students]
    parts = [
        (student, stem) for student, stem in stems if main.stem not in stem and main.is_of_type(student.files[0].path)
    ]
    for student, own_stem in stems:
        if own_stem == main.stem and main.is_of_type(student.files[0].path):
            student.doubt = f"Nothing says whose this file is. {ADVICE}"
        words = {name for name in imports_of(student.files, main) if not kinds.has_word(own_stem, name)}
        if main.stem in own_stem:
            # What `ash-reduction.py` has more than `reduction.py`, and so shares with `ash-tests.py`.
            words.add(own_stem.replace(main.stem, "").strip(" _-."))
        for other, stem in parts:
            if any(word in stem and kinds.has_word(stem, word) for word in words):
                student.doubt = other.doubt = f"{student.name} and {other.name} may be one piece of work. {ADVICE}"


def name_apart(students: list[Student]) -> None:
    uses = Counter(student.name for student in students)
    taken = set()
    for student in students:
        name = student.name if uses[student.name] == 1 else student.full_name
        student.name, number = name, 1
        while student.name in taken:
            number += 1
            student.name = f"{name} ({number})"
        taken.add(student.name)
