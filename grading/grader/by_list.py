"""Gives each file of a download to the one student of the class list whom its path names."""

from __future__ import annotations

import os
import re
import sys
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from . import kinds
from .class_list import Listed
from .download import Download, path_after, student_in
from .entries import Entry, Parts
from .kinds import MainFile
from .mentions import Finder, Mention, students_meant
from .platforms import GRADESCOPE_METADATA, MAX_METADATA_BYTES, Label, gradescope_names, label_of
from .students import BY_LIST, File, Student, imports_of, keep_latest_attempt, name_apart, start_of

# Their numbers are nobody's ID.
DATE = re.compile(r"(?<!\d)20\d\d([-_.]\d\d){2,5}(?!\d)|\b20\d\d,? \d{3,4}( [AP]M)?\b")
BETWEEN_WORDS = " _-.,()[]"


@dataclass(frozen=True)
class Claim:
    """A student's file, before its path within the work is known."""

    entry: Entry
    # The path up to and with the part that names the student, and the rest.
    holder: Parts
    rest: Parts
    # If the file's own name has the student's: what stands before that, and after it.
    around: tuple[str, str] | None = None
    label: Label | None = None


class ListedDownload(Download):
    """Everyone on the list is a student, in its order, and nobody else is."""

    def __init__(
        self, entries: list[Entry], main: MainFile, listed: list[Listed], pattern: re.Pattern[str] | None = None
    ) -> None:
        super().__init__()
        self.main, self.finder = main, Finder(listed)
        self.students = [new_student(student) for student in listed]
        name_apart(self.students)
        self.claims: dict[int, list[Claim]] = defaultdict(list)
        # The programs and zips that fit this student and another.
        self.contested: dict[int, list[Entry]] = defaultdict(list)

        files = [entry for entry in self.without_clutter(entries) if not entry.is_folder]
        if pattern:
            self.sort_by_pattern(files, pattern)
        else:
            self.sort_by_path(files)
        for position, student in enumerate(self.students):
            self.hand_over(student, self.claims[position], self.contested[position])

    def sort_by_pattern(self, files: list[Entry], pattern: re.Pattern[str]) -> None:
        for entry in files:
            match = pattern.search(str(entry))
            if not match:
                self.skipped.append((entry, "--student does not match it"))
            elif (student := self.only_student(entry, self.finder.mentions(student_in(match)))) is not None:
                self.claims[student].append(Claim(entry, (), path_after(match)))

    def sort_by_path(self, files: list[Entry]) -> None:
        submitters = gradescope_submitters(files)
        paths = [searched_path(entry, submitters) for entry in files]
        mentions = [self.finder.mentions(path) for path in paths]
        work = [at for at, entry in enumerate(files) if self.main.could_be(entry.path)]
        title = os.path.commonprefix([paths[at] for at in work])
        beyond_title = [
            [mention for mention in found if mention.end > len(title) or not path.startswith(title)]
            for path, found in zip(paths, mentions)
        ]
        # `Kim and Yoon/elm/` and `Kim and Yoon/fir/` are not the work of a student called Kim.
        owners = [students_meant(beyond_title[at]) for at in work]
        if all(owners) and len(set(map(tuple, owners))) > 1:
            mentions = beyond_title
        for entry, path, found in zip(files, paths, mentions):
            student = self.only_student(entry, found)
            if student is not None:
                own = [mention for mention in found if mention.student == student]
                self.claims[student].append(claim_of(entry, path, own))

    def only_student(self, entry: Entry, mentions: list[Mention]) -> int | None:
        """Lists the file as skipped if there is none."""
        students = students_meant(mentions)
        if len(students) == 1:
            return students[0]
        names = " and ".join(self.students[student].name for student in students)
        self.skipped.append((entry, f"it fits {names or 'nobody on the class list'}"))
        for student in students if self.main.could_be(entry.path) else []:
            self.contested[student].append(entry)
        return None

    def hand_over(self, student: Student, claims: list[Claim], contested: list[Entry]) -> None:
        student.files = files_of(claims, self.main)
        keep_latest_attempt(student, self.main)
        # A student who is not on the list may have a name that holds this one.
        owners = sorted({claim.label.owner for claim in claims if claim.label and claim.label.date})
        if len(owners) > 1:
            student.doubt = f"The platform has these files from several students or tasks: {', '.join(owners)}."
        if contested:
            left_out = f"Left out, since another student fits too: {', '.join(map(str, contested))}."
            student.note = f"{student.note} {left_out}".lstrip()
        if not student.files:
            student.doubt = "No file was found under this name or ID."


def new_student(listed: Listed) -> Student:
    identifier = listed.ids[0] if listed.ids else ""
    full_name = f"{listed.name} ({identifier})" if identifier else listed.name
    return Student(listed.name, full_name, BY_LIST, identifier=identifier)


def gradescope_submitters(files: list[Entry]) -> dict[Parts, str]:
    """By a submission's path, all that Gradescope says of its submitters."""
    submitters = {}
    for entry in files:
        if entry.path[-1] == GRADESCOPE_METADATA:
            metadata = start_of(entry, MAX_METADATA_BYTES).decode("utf-8", "replace")
            for submission, text in gradescope_names(metadata, "name|sid|email").items():
                submitters[(*entry.path[:-1], submission)] = text.replace("/", " ")
    return submitters


def searched_path(entry: Entry, submitters: dict[Parts, str]) -> str:
    """The path with spaces where no student can stand: in dates, and in a file's extension and copy number."""
    parts = str(entry).split("/")
    parts[-1] = PurePosixPath(kinds.without_copy_number(parts[-1])).stem
    path = "/".join(submitters.get(entry.path[: depth + 1], part) for depth, part in enumerate(parts))
    return DATE.sub(lambda date: " " * len(date[0]), path)


def claim_of(entry: Entry, path: str, mentions: list[Mention]) -> Claim:
    """The first part of the path that names the student holds the work."""
    start = min(mention.start for mention in mentions)
    depth = path.count("/", 0, start)
    parts = tuple(str(entry).split("/"))
    name, rest = parts[depth], parts[depth + 1 :]
    label = label_of(name, is_folder=bool(rest))
    part_start = path.rfind("/", 0, start) + 1
    end = max(mention.end for mention in mentions if path.count("/", 0, mention.start) == depth) - part_start
    if label and label.file != name and end <= len(name) - len(label.file):
        own_name = (label.file,) if label.file else ()
        # Other platforms' names pass for Canvas's, with numbers left over.
        if not (label.platform == "Canvas" and re.match(r"\d+_", label.file)):
            return Claim(entry, (), own_name + rest, label=label)
    if rest:
        return Claim(entry, parts[: depth + 1], rest, label=label)
    stem = PurePosixPath(name).stem
    return Claim(entry, parts[:depth], (name,), (stem[: start - part_start], stem[end:]), label)


def files_of(claims: list[Claim], main: MainFile) -> list[File]:
    files = [File(claim.entry, claim.rest, claim.label.date if claim.label else "") for claim in claims]
    # A file called json.py would hide Python's own.
    imports = imports_of(files, main) - set(getattr(sys, "stdlib_module_names", ()))
    holders = {claim.holder for claim, file in zip(claims, files) if main.could_be(file.path)}
    placed = []
    for claim, file in zip(claims, files):
        name = (restored_name(claim.rest[0], claim.around, main, imports),) if claim.around else claim.rest
        placed.append(replace(file, path=(claim.holder if len(holders) > 1 else ()) + name))
    # Two hand-ins of one name are kept apart, so that the reason can name both.
    uses = Counter((file.path, file.date) for file in placed)
    return [
        file if uses[file.path, file.date] == 1 else replace(file, path=(*file.entry.path, file.path[-1]))
        for file in placed
    ]


def restored_name(name: str, around: tuple[str, str], main: MainFile, imports: set[str]) -> str:
    """What the student called the file, as far as the main file's name and the imports show it."""
    before, after = (text.strip(BETWEEN_WORDS) for text in around)
    own, suffix = after or before, PurePosixPath(name).suffix
    if not main.is_of_type((name,)):
        return own + suffix if own else name
    if kinds.stem((name,)) in imports:
        return name
    if not own:
        return main.name
    if kinds.is_aside((after + suffix,)) and after:
        return after + suffix
    plain = PurePosixPath(kinds.without_copy_number(own + suffix)).stem
    for wanted in sorted({main.stem, *imports}, key=len, reverse=True):
        if ending := re.search(rf"(?<![^\W_]){re.escape(wanted)}$", plain, re.IGNORECASE):
            return own[ending.start() :] + suffix
    # It is another version, such as `reduction_elm_v2.py`.
    version = re.fullmatch(rf".*(?<![^\W_])({re.escape(main.stem)}.*)", f"{before}_{after}", re.IGNORECASE)
    return (version[1] if version else own) + suffix
