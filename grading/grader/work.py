"""One student's files, and which of them is the work."""

from __future__ import annotations

import argparse
import io
import re
import zipfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

from . import kinds
from .entries import ZIP_ERRORS, Entry, NotGraded, Parts, damaged, is_clutter, readable, zip_entries
from .kinds import MainFile
from .platforms import label_of
from .students import ADVICE, FILES, FOLDERS, Student

# For each student, after unpacking.
MAX_MIB = 100
MAX_FILES = 5000
MAX_NESTED_ZIPS = 4

SET_ASIDE = "Move the versions that do not count into a folder called old."

NOT_ON_WINDOWS = re.compile(r'[<>:"|?*\\\x00-\x1f]|^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$))', re.IGNORECASE)


def listing(paths: list[Parts]) -> str:
    more = [f"and {len(paths) - 10} more"] if len(paths) > 10 else []
    return ", ".join(["/".join(path) for path in paths[:10]] + more) or "nothing"


class Work:
    """A student's files, unpacked in memory and within the limits.

    `commands` are those that will run, since they may name files.
    """

    def __init__(self, student: Student, main: MainFile, commands: str = "") -> None:
        if student.doubt:
            raise NotGraded(student.doubt)
        self.main = main
        self.files: dict[Parts, bytes] = {}
        self.bytes_left, self.files_left = MAX_MIB << 20, MAX_FILES
        self.unpack([replace(file.entry, path=file.path) for file in student.files], MAX_NESTED_ZIPS)

        # A folder or a zip may hold other students too, which a platform's label rules out.
        self.may_be_shared = student.layout in (FOLDERS, FILES) or student.may_be_the_class
        self.may_be_the_class = student.may_be_the_class
        self.advice = f"{SET_ASIDE} Are they several students'? {ADVICE}" if self.may_be_shared else SET_ASIDE
        self.used_names = set(re.findall(r"[\w-]+", commands.lower()))
        for path in filter(main.is_of_type, self.files):
            self.used_names |= kinds.imported_names(self.files[path])
        # A loose file is named after its student, so its name says nothing about its part.
        is_loose = student.layout == FILES and len(self.files) == 1 and main.is_of_type(student.files[0].path)
        self.main_file = next(iter(self.files)) if is_loose else self.find_main_file()
        self.refuse_rivals()
        self.restore_names()

    def unpack(self, entries: list[Entry], zips_left: int) -> None:
        for entry in entries:
            is_idle_link = not entry.open and not self.main.could_be(entry.path)
            if entry.is_folder or is_idle_link or is_clutter(entry.path):
                continue
            if any(not part.strip(". ") for part in entry.path):
                raise NotGraded(f"The path {entry} leads out of its folder.")
            content = entry.read(self.bytes_left + 1)
            self.bytes_left -= len(content)
            self.files_left -= 1
            if self.bytes_left < 0 or self.files_left < 0:
                raise NotGraded(f"The work has more than {MAX_MIB} MiB or {MAX_FILES} files.")
            if not kinds.is_zip(entry.path):
                self.add(tuple(NOT_ON_WINDOWS.sub("_", readable(part)) for part in entry.path), content)
            elif zips_left:
                self.unpack(entries_of_zip(content, entry.path), zips_left - 1)
            else:
                raise NotGraded(f"Zips are nested more than {MAX_NESTED_ZIPS} deep.")

    def add(self, path: Parts, content: bytes) -> None:
        if path in self.files:
            raise NotGraded(f"There is more than one {'/'.join(path)}. {ADVICE}")
        self.files[path] = content

    def find_main_file(self) -> Parts:
        """The one file with the right name, or else the only program."""
        named = [path for path in self.files if self.main.is_named(path)]
        found = [path for path in named if not kinds.is_aside(path)] or named
        if len(found) > 1 and (self.may_be_shared or len({self.files[path] for path in found}) > 1):
            raise NotGraded(f"There is more than one {self.main.name}: {listing(found)}. {self.advice}")
        if found:
            return min(found, key=len)
        programs = [path for path in self.files if self.main.could_be(path) and not kinds.is_aside(path)]
        if len(programs) != 1 or not self.main.is_of_type(programs[0]):
            raise NotGraded(f"There is no {self.main.name}. The work has: {listing(programs or list(self.files))}.")
        return programs[0]

    def is_rival(self, path: Parts) -> bool:
        """Whether another program may be the work, since it is not plainly a part of this one."""
        name = kinds.stem((kinds.without_copy_number(path[-1]),))
        is_copy = self.main.is_named(path) and self.files[path] == self.files[self.main_file]
        is_used = name in self.used_names and name != self.main.stem
        if not self.main.could_be(path) or is_copy or is_used or kinds.is_aside(path):
            return False
        is_version = self.main.is_of_type(path) and name.startswith(self.main.stem)
        return is_version or self.lies_outside(path) or self.may_be_the_class

    def may_be_anothers(self, path: Parts) -> bool:
        """Whether the file may be that of another student in the same folder or zip."""
        owner, own_owner = labelled_owner(path), labelled_owner(self.main_file)
        if self.may_be_shared and owner and owner != own_owner and (own_owner or self.main.could_be(path)):
            return True
        other_folders = [part for part in path[:-1] if part not in self.main_file and not kinds.is_project_folder(part)]
        return self.may_be_the_class and self.lies_outside(path) and bool(other_folders)

    def lies_outside(self, path: Parts) -> bool:
        folder = self.main_file[:-1]
        return path[: len(folder)] != folder

    def refuse_rivals(self) -> None:
        others = [path for path in self.files if path != self.main_file]
        if rivals := [path for path in others if self.is_rival(path) or self.may_be_anothers(path)]:
            raise NotGraded(f"It is unclear which file is the work: {listing([self.main_file, *rivals])}. {self.advice}")

    def restore_names(self) -> None:
        """Copies the main file to the name that the commands use, and `gadgets-1.py` to the one that imports use."""
        originals = {path: (*path[:-1], kinds.without_copy_number(path[-1])) for path in self.files}
        copies = Counter(originals.values())
        for path, original in originals.items():
            if copies[original] == 1:
                self.files[original] = self.files[path]
            elif kinds.stem(original) in self.used_names and self.main.is_of_type(path):
                version = self.files.setdefault(original, self.files[path])
                if version != self.files[path]:
                    raise NotGraded(f"There is more than one {'/'.join(original)}, such as {'/'.join(path)}.")
        self.files.setdefault((*self.main_file[:-1], self.main.name), self.files[self.main_file])

    def save(self, folder: Path) -> None:
        for path, content in self.files.items():
            file = folder.joinpath(*path)
            # Some systems take names for the same that differ in case or in how an accent is stored.
            if file.exists() and (file.is_dir() or file.read_bytes() != content):
                raise NotGraded(f"There is more than one {'/'.join(path)}, as this system reads names.")
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content)
            file.chmod(0o755)


def entries_of_zip(content: bytes, path: Parts) -> list[Entry]:
    try:
        return list(zip_entries(zipfile.ZipFile(io.BytesIO(content)), path))
    except ZIP_ERRORS as error:
        raise damaged(error) from error


def labelled_owner(path: Parts) -> str | None:
    labels = (label_of(part, is_folder=depth < len(path)) for depth, part in enumerate(path, 1))
    return next((label.owner for label in labels if label), None)


def work_of(student: Student, options: argparse.Namespace) -> Work:
    commands = filter(None, [options.build, options.program, options.decoder, options.encoder])
    return Work(student, MainFile(options.file), " ".join(commands))
