"""Finds the students of a download where there is no class list.

Files are put together only if a platform's label, a folder or `--student` says so. A folder that may hold several
students is either taken apart, or not graded: `work` refuses whatever has a second candidate for the main file.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

from . import kinds
from .download import Download, path_after, student_in
from .entries import Entry, Parts, readable
from .kinds import MainFile
from .platforms import GRADESCOPE_METADATA, MAX_METADATA_BYTES, Label, gradescope_names, label_of
from .students import (
    ADVICE,
    BY_PATTERN,
    FILES,
    FOLDERS,
    File,
    Student,
    doubt_related_files,
    keep_latest_attempt,
    name_apart,
    start_of,
)

# What platforms and teachers put beside the students' files.
PAPERWORK = re.compile(r"\.(csv|tsv|xlsx?|ods|html?|txt|md|json|ya?ml|xml|log|cnf|)")


@dataclass
class Child:
    """A file or folder, with all that lies in it."""

    path: Parts
    is_folder: bool
    entries: list[Entry]

    @property
    def name(self) -> str:
        return self.path[-1]

    @property
    def label(self) -> Label | None:
        return label_of(self.name, self.is_folder)

    def files(self) -> list[Entry]:
        return [entry for entry in self.entries if not entry.is_folder]

    def children(self) -> list[Child]:
        found: dict[tuple[Parts, bool], list[Entry]] = {}
        depth = len(self.path) + 1
        for entry in self.entries:
            if len(entry.path) >= depth:
                is_folder = entry.is_folder or len(entry.path) > depth
                found.setdefault((entry.path[:depth], is_folder), []).append(entry)
        return [Child(path, is_folder, entries) for (path, is_folder), entries in found.items()]


class GuessedDownload(Download):
    """The students of a download, as far as its layout shows them."""

    def __init__(self, entries: list[Entry], main: MainFile, pattern: re.Pattern[str] | None = None) -> None:
        super().__init__()
        self.main = main
        self.by_owner: dict[tuple[str, str], Student] = {}

        entries = self.without_clutter(entries)
        if pattern:
            self.sort_by_pattern(entries, pattern)
        else:
            self.sort_folder(Child((), True, entries), "")
        self.students = list(self.by_owner.values())
        for student in self.students:
            keep_latest_attempt(student, main)
        doubt_related_files([student for student in self.students if student.layout == FILES], main)
        # Names such as `cs_101_ID_file` make a whole class look like one student of Canvas.
        on_canvas = [student for student in self.students if student.layout == "Canvas"]
        if len(on_canvas) == 1:
            on_canvas[0].may_be_the_class = True
        if len(self.students) == 1:
            self.review_only_student(self.students[0])
        name_apart(self.students)

    def student(self, layout: str, owner: Parts, name: str) -> Student:
        full_name = "/".join(owner)
        return self.by_owner.setdefault((layout, full_name), Student(readable(name), readable(full_name), layout))

    def sort_by_pattern(self, entries: list[Entry], pattern: re.Pattern[str]) -> None:
        full_folders = {entry.path[:depth] for entry in entries for depth in range(len(entry.path))}
        for entry in entries:
            if entry.is_folder and entry.path in full_folders:
                continue
            match = pattern.search(f"{entry}/" if entry.is_folder else str(entry))
            name = match and student_in(match)
            if match and name:
                student = self.student(BY_PATTERN, (name,), name)
                student.files += [] if entry.is_folder else [File(entry, path_after(match))]
            elif not entry.is_folder:
                self.skipped.append((entry, "--student does not match it"))

    def sort_folder(self, folder: Child, prefix: str) -> None:
        """Sorts a folder of students. Their names start with `prefix`."""
        children = self.sort_gradescope(folder, prefix)
        for child in children:
            if label := child.label:
                self.add_labelled(child, label, prefix)
        folders = [child for child in children if child.is_folder and not child.label]
        loose = [child for child in children if not child.is_folder and not child.label]
        others = [child for child in children if child.label or (not child.is_folder and self.is_somebodys(child))]

        if len(folders) == 1 and not others and self.is_wrapper(folders[0]):
            self.wrappers.append(folders[0].path)
            self.sort_folder(folders[0], prefix)
        else:
            self.sort_siblings(folders, prefix, stand_alone=not others)
        self.sort_loose_files(loose, prefix, beside_students=bool(folders) or len(loose) < len(children))

    def sort_siblings(self, folders: list[Child], prefix: str, stand_alone: bool) -> None:
        with_work = [folder for folder in folders if self.has_work(folder) and not kinds.is_project_folder(folder.name)]
        sections = with_work if stand_alone and self.are_sections(with_work) else []
        any_class = any(len(self.hand_ins(folder)) > 1 for folder in folders)
        for folder in folders:
            if folder in sections or self.is_platforms_download(folder):
                self.wrappers.append(folder.path)
                self.sort_folder(folder, f"{prefix}{folder.name}/")
                continue
            student = self.student(FOLDERS, folder.path, prefix + folder.name)
            student.files += [File(entry, entry.path[len(folder.path) :]) for entry in folder.files()]
            may_be_section = any_class and len(possible_students(folder)) > 1 and len(self.hand_ins(folder)) == 1
            if may_be_section and not self.holds_main_file(folder):
                student.doubt = f"This folder may hold several students. {ADVICE}"

    def sort_gradescope(self, folder: Child, prefix: str) -> list[Child]:
        """Returns the children that Gradescope's metadata does not name."""
        children = {(child.name, child.is_folder): child for child in folder.children()}
        metadata = children.get((GRADESCOPE_METADATA, False))
        text = start_of(metadata.entries[0], MAX_METADATA_BYTES).decode("utf-8", "replace") if metadata else ""
        for submission, names in gradescope_names(text).items():
            student = self.student(
                "Gradescope", (*folder.path, f"{names} ({submission})"), prefix + (names or submission)
            )
            if child := children.pop((submission, True), None):
                student.files += [File(entry, entry.path[len(child.path) :]) for entry in child.files()]
            if child := children.pop((submission, False), None):
                student.files += [File(entry, entry.path[-1:]) for entry in child.files()]
        return list(children.values())

    def add_labelled(self, child: Child, label: Label, prefix: str) -> None:
        student = self.student(label.platform, (*child.path[:-1], label.owner), prefix + label.student)
        start = (label.file,) if label.file else ()
        student.files += [File(entry, start + entry.path[len(child.path) :], label.date) for entry in child.files()]

    def sort_loose_files(self, loose: list[Child], prefix: str, beside_students: bool) -> None:
        stems_with_work = {kinds.stem(child.path) for child in loose if self.is_somebodys(child)}
        for child in loose:
            # Where students hand in single files, an essay is a student who has no program.
            is_essay = (
                not PAPERWORK.fullmatch(kinds.suffix(child.path)) and kinds.stem(child.path) not in stems_with_work
            )
            is_link = not child.entries[0].open
            if self.has_work(child) or is_link or (is_essay and (stems_with_work or not beside_students)):
                student = self.student(FILES, child.path, prefix + child.name)
                student.files += [File(entry, (child.name,)) for entry in child.entries]
            else:
                self.skipped += [(entry, "it lies beside the students' work") for entry in child.entries]

    def review_only_student(self, student: Student) -> None:
        if student.layout not in (FOLDERS, FILES):
            return
        student.may_be_the_class = True
        # A single file needs no name.
        student.doubt = ""
        # `hw/elm/project/` is as likely to be elm's as anyone's.
        if len(self.wrappers) > 1:
            student.name = student.full_name.partition("/")[2]

    def has_work(self, child: Child) -> bool:
        return any(self.main.could_be(entry.path) for entry in child.files())

    def is_somebodys(self, file: Child) -> bool:
        """Whether a loose file is work, with more in its name than everyone was told to write."""
        return self.has_work(file) and file.name.lower() != self.main.name.lower()

    def holds_main_file(self, folder: Child) -> bool:
        return any(self.main.is_named(entry.path) for entry in folder.files() if entry.path[:-1] == folder.path)

    def hand_ins(self, folder: Child) -> list[Child]:
        """The children that look like a whole piece of work."""

        def is_hand_in(child: Child) -> bool:
            has_main_file = any(self.main.is_named(entry.path) or kinds.is_zip(entry.path) for entry in child.files())
            return has_main_file or (child.label is not None and self.has_work(child))

        return list(filter(is_hand_in, possible_students(folder)))

    def is_wrapper(self, folder: Child) -> bool:
        """Whether the only folder of a download lies around the students, and is not the only student."""
        if self.holds_main_file(folder):
            return len(self.hand_ins(folder)) > 1
        children = folder.children()
        has_project_folder = any(child.is_folder and kinds.is_project_folder(child.name) for child in children)
        programs = [child for child in children if not child.is_folder and self.has_work(child)]
        return bool(possible_students(folder)) or (len(programs) > 1 and not has_project_folder)

    def are_sections(self, folders: list[Child]) -> bool:
        """Whether every folder holds several students. Attempts would repeat their names."""
        names = [child.name for folder in folders for child in possible_students(folder)]
        return (
            all(len(possible_students(folder)) > 1 and not self.holds_main_file(folder) for folder in folders)
            and any(len(self.hand_ins(folder)) > 1 for folder in folders)
            and len(set(names)) == len(names)
        )

    def is_platforms_download(self, folder: Child) -> bool:
        """Whether a platform has labelled all the work in the folder, for several students."""
        children = folder.children()
        owners = {label.owner for child in children if (label := child.label)}
        unlabelled = [child for child in children if not child.label and self.has_work(child)]
        is_labelled = len(owners) > 1 and self.has_work(folder) and not unlabelled
        return is_labelled or any(child.name == GRADESCOPE_METADATA for child in children)


def possible_students(folder: Child) -> list[Child]:
    """The children that could each be a student: folders, zips and labelled files."""
    return [
        child
        for child in folder.children()
        if (not kinds.is_project_folder(child.name) if child.is_folder else child.label or kinds.is_zip(child.path))
    ]
