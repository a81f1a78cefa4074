"""What a folder or a zip holds, under names that people can read."""

from __future__ import annotations

import os
import re
import stat
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

# What systems and tools leave in a folder.
CLUTTER = re.compile(
    r"__MACOSX|\._.*|\.DS_Store|Thumbs\.db|desktop\.ini|\.git|\.idea|\.vscode|\.ipynb_checkpoints|__pycache__"
    r"|\.?venv|node_modules"
)
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError)
# From PKWARE's APPNOTE.TXT.
UTF8_FLAG = 0x800
UNICODE_PATH_FIELD = 0x7075

Parts = tuple[str, ...]


class NotGraded(Exception):
    """Why a student's work could not be run."""


@dataclass(frozen=True)
class Entry:
    """Something in a folder or a zip. Only a regular file can be opened."""

    path: Parts
    open: Callable[[], IO[bytes]] | None
    is_folder: bool = False

    def __str__(self) -> str:
        return readable("/".join(self.path))

    def read(self, limit: int) -> bytes:
        """At most `limit` bytes."""
        if not self.open:
            raise NotGraded(f"{self} is a link, or no regular file.")
        try:
            with self.open() as file:
                return file.read(limit)
        except ZIP_ERRORS as error:
            raise damaged(error) from error


def damaged(error: Exception) -> NotGraded:
    return NotGraded(f"A zip is damaged or has a password: {error}")


def is_clutter(path: Parts) -> bool:
    return any(CLUTTER.fullmatch(part) for part in path)


def readable(name: str) -> str:
    """A name on disk that is not UTF-8 still gets letters."""
    return "/".join(utf8(part.encode("utf-8", "surrogateescape")) or as_latin1(part) for part in name.split("/"))


def as_latin1(name: str) -> str:
    return name.encode("utf-8", "surrogateescape").decode("latin-1")


def utf8(raw: bytes) -> str | None:
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return None


def open_file(path: Path) -> IO[bytes]:
    return path.open("rb")


def folder_entries(folder: Path, above: Parts = ()) -> Iterator[Entry]:
    """Follows no link, which could lead to another student's work."""
    for child in sorted(folder.iterdir()):
        path = (*above, child.name)
        mode = child.lstat().st_mode
        yield Entry(path, partial(open_file, child) if stat.S_ISREG(mode) else None, stat.S_ISDIR(mode))
        if stat.S_ISDIR(mode) and os.access(child, os.R_OK | os.X_OK):
            yield from folder_entries(child, path)


def zip_entries(archive: zipfile.ZipFile, above: Parts = ()) -> Iterator[Entry]:
    def open_member(member: zipfile.ZipInfo) -> IO[bytes]:
        # Python unpacks the other methods without a limit.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise NotGraded("The zip uses an unusual compression.")
        return archive.open(member)

    for member in sorted(archive.infolist(), key=member_name):
        name = member_name(member)
        path = tuple(part for part in name.split("/") if part not in ("", "."))
        is_folder = name.endswith("/")
        is_link = stat.S_ISLNK(member.external_attr >> 16)
        if path:
            yield Entry(above + path, None if is_folder or is_link else partial(open_member, member), is_folder)


def member_name(member: zipfile.ZipInfo) -> str:
    """Starts from the name as it is stored, since what Python makes of it depends on the version."""
    stored = member.orig_filename
    if member.flag_bits & UTF8_FLAG:
        return stored.replace("\\", "/")
    raw = stored.encode("cp437")
    name = unicode_path(member.extra, raw) or utf8(raw)
    if name is None and "/" in stored:
        # In East Asian code pages, a backslash may be half of a letter.
        return stored
    return (name or stored).replace("\\", "/")


def unicode_path(extra: bytes, raw_name: bytes) -> str | None:
    """The name in the extra field that Windows' archivers add. Its checksum tells if the file was renamed since."""
    heading = struct.pack("<BL", 1, zlib.crc32(raw_name))
    while len(extra) >= 4:
        kind, length = struct.unpack_from("<HH", extra)
        field, extra = extra[4 : 4 + length], extra[4 + length :]
        if kind == UNICODE_PATH_FIELD and field.startswith(heading):
            return utf8(field.removeprefix(heading))
    return None


def download_entries(download: Path) -> list[Entry]:
    if download.is_dir():
        return list(folder_entries(download))
    return list(zip_entries(zipfile.ZipFile(download)))
