"""What a file's name, and what a program's imports, say about its part in the work."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import PurePosixPath

from .entries import Parts

PROGRAMS = re.compile(r"\.(py|ipynb|[mc]?js|ts|java|kt|scala|c|cc|cpp|cs|rs|go|hs|ml|jl|rb|r|m|sage)")
# They may hide the work, since only a zip is unpacked.
OTHER_ARCHIVES = re.compile(r"\.(rar|7z|tar|t?gz|bz2|xz|zst)")
# Folders and files that say themselves that they are not what is handed in.
ASIDE_FOLDER = re.compile(r"tests?|old|backups?|starter|template|examples?|build")
ASIDE_FILE = re.compile(r"(.*[ _.-])?(tests?|old|backup|bak)([ _.-].*)?|setup|conftest|__init__")
# The folders of a project, which are no students.
PROJECT_FOLDER = re.compile(r"\..*|src|source|code|lib|include|docs?|cnf|data")
# What Canvas and browsers add to a name that was taken. From its seventh copy on, Canvas adds a UUID.
COPY_NUMBER = re.compile(r"(-[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}|-\d+| ?\(\d+\))+(?=\.\w+$)")
# Their prose may start a line with `from` or `import`.
DOCSTRING_OR_COMMENT = re.compile(
    r"""('{3}|"{3}).*?\1|^[ \t]*/\*.*?\*/|^[ \t]*(#(?!include)|//)[^\n]*""", re.DOTALL | re.MULTILINE
)
IMPORT_LINE = re.compile(
    r"^[ \t]*(?:import|from[ \t]+[\w.]+[ \t]+import|#include|mod)\b(?:[^\n(]*\([^)]*|[^\n#]*)"
    r"|\b(?:require|run_module|run_path|import_module)\(.*",
    re.MULTILINE,
)


def stem(path: Parts) -> str:
    return PurePosixPath(path[-1]).stem.lower()


def suffix(path: Parts) -> str:
    return PurePosixPath(path[-1]).suffix.lower()


def is_zip(path: Parts) -> bool:
    return suffix(path) == ".zip"


def is_aside(path: Parts) -> bool:
    return bool(ASIDE_FILE.fullmatch(stem(path))) or any(ASIDE_FOLDER.fullmatch(part.lower()) for part in path[:-1])


def is_project_folder(name: str) -> bool:
    return bool(PROJECT_FOLDER.fullmatch(name.lower()) or ASIDE_FOLDER.fullmatch(name.lower()))


def without_copy_number(name: str) -> str:
    return COPY_NUMBER.sub("", name)


def imported_names(source: bytes) -> set[str]:
    """Every word of the lines that import something, in small letters."""
    lines = IMPORT_LINE.findall(DOCSTRING_OR_COMMENT.sub("", source.decode("utf-8-sig", "replace")))
    return set(re.findall(r"\w+", " ".join(lines).lower()))


def has_word(name: str, word: str) -> bool:
    """Whether `word` stands in `name` between signs, as `oak` does in `red_oak.py`."""
    return bool(word and re.search(rf"(?<![^\W_]){re.escape(word)}(?![^\W_])", name))


@dataclass(frozen=True)
class MainFile:
    """The file that the class was asked for."""

    name: str

    @property
    def stem(self) -> str:
        return stem((self.name,))

    def is_named(self, path: Parts) -> bool:
        return self.name.lower() in (path[-1].lower(), without_copy_number(path[-1]).lower())

    def is_of_type(self, path: Parts) -> bool:
        return suffix(path) == suffix((self.name,))

    def could_be(self, path: Parts) -> bool:
        """Whether the file could be the work, or hold it, even in a form that cannot be run."""
        is_program = self.is_of_type(path) or PROGRAMS.fullmatch(suffix(path))
        is_archive = is_zip(path) or OTHER_ARCHIVES.fullmatch(suffix(path))
        return bool(is_program or is_archive or path[-1].lower().startswith(self.name.lower()))
