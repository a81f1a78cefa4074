"""A download in which each file is one student's, or is listed as skipped."""

from __future__ import annotations

import re

from .entries import Entry, Parts, is_clutter
from .students import Student


class Download:
    def __init__(self) -> None:
        self.students: list[Student] = []
        # Each with the reason.
        self.skipped: list[tuple[Entry, str]] = []
        self.clutter: list[Entry] = []
        # The folders that lie around students.
        self.wrappers: list[Parts] = []

    def without_clutter(self, entries: list[Entry]) -> list[Entry]:
        """Keeps the folder around clutter, so that a student who handed in nothing else still has a row."""
        kept = []
        for entry in entries:
            folder = entry.path
            while is_clutter(folder):
                folder = folder[:-1]
            if folder != entry.path and not entry.is_folder:
                self.clutter.append(entry)
            kept.append(entry if folder == entry.path else Entry(folder, None, is_folder=True))
        return [entry for entry in kept if entry.path]


def path_after(match: re.Match[str]) -> Parts:
    """What follows the match is the file's path in the work, unless the match took the file's name too."""
    rest = match.string[match.end() :].lstrip("/ _-")
    if "/" in rest or "." in rest[1:]:
        return tuple(rest.split("/"))
    return (match.string.rpartition("/")[2],)


def student_in(match: re.Match[str]) -> str:
    """The group of `--student` that is called `student`, or else the first, or else the whole match."""
    return match[match.re.groupindex.get("student", min(match.re.groups, 1))] or ""
