"""Reads a class list: a name or an ID on each line, or a gradebook as spreadsheets save it."""

from __future__ import annotations

import codecs
import csv
import io
import re
from dataclasses import dataclass, field
from pathlib import Path

from .words import folded, words_of


def headings(pattern: str) -> re.Pattern[str]:
    """For the words of a heading, with a space between them."""
    return re.compile(folded(pattern))


FIRST_NAME = headings("first ?name|given ?name|forename|vorname|prénom|voornaam|nombre|nome|förnamn")
LAST_NAME = headings(
    "last ?name|surname|family ?name|nachname|nom|nom de famille|achternaam|apellido( s|s)?|cognome|sobrenome|efternamn"
)
WHOLE_NAME = headings("(student ?|full ?|sortable |display )?names?|students?|naam|nom complet|이름|성명|姓名|氏名")
IDENTIFIER = headings(
    "(.* )?(id|uid|uin|sid|netid|login|user ?name|user|e ?mail|mail|courriel|correo|identifier|orgdefinedid)( .*)?"
    "|(student|matriculation|registration|candidate) ?(id|number|no|nr)|userid|idnumber|matrikel(nummer|nr)"
    "|studentnummer|benutzername|anmeldename|gebruikersnaam|학번|学号|学籍番号"
)
NOT_THE_STUDENTS = headings("(.* )?(course|section|group|team|assignment|grader|teacher|instructor|tutor)( .*)?")
MAX_TITLE_ROWS = 10
# Canvas writes this under its headings.
NO_STUDENT = "Points Possible"
# A cell that cannot be a heading, a name or a mark.
PLAINLY_AN_ID = re.compile(r"\S+@\S+|\S*\d{4}\S*")
ADVICE = "Give the columns headings such as Name, First name, Last name, ID or Email."


class BadClassList(Exception):
    """Why the file is no class list."""


@dataclass(frozen=True)
class Listed:
    """A student, in the list's own spelling. A list of one column has only names."""

    name: str
    ids: tuple[str, ...] = ()


@dataclass
class ClassList:
    students: list[Listed] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Columns:
    names: list[int]
    ids: list[int]
    # Between the parts of a name.
    joint: str = " "


def read_class_list(path: Path) -> ClassList:
    found = ClassList()
    rows = without_title(rows_of(text_of(path.read_bytes(), found.warnings)), found.warnings)
    seen = set()
    for line, student in listed_in(rows):
        if student in seen:
            found.warnings.append(f"Line {line} repeats {student.name}, who gets one row. Two students need IDs.")
        else:
            seen.add(student)
            found.students.append(student)
    if not found.students:
        raise BadClassList("it names no student.")
    return found


def text_of(content: bytes, warnings: list[str]) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    if b"\0" in content:
        raise BadClassList("it is not text. Save a spreadsheet as CSV.")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        warnings.append("It is not UTF-8, and was read as Windows-1252. If names look wrong, save it as CSV UTF-8.")
        return content.decode("cp1252", "replace")


def rows_of(text: str) -> dict[int, list[str]]:
    """The rows that are not empty, by their line."""
    # Excel's own way to name the separator.
    if named := re.match(r"sep=(.)(?=[\r\n])", text):
        text, separator = text[named.end() :], named[1]
    else:
        first_line = re.sub(r'"[^"]*"', "", text.lstrip()).replace("\r", "\n").partition("\n")[0]
        separator = next((sign for sign in "\t;" if sign in first_line), ",")
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
    rows, line = {}, 1
    try:
        for row in reader:
            if any(words_of(cell) for cell in row):
                # pandas writes 2026001.0 in a column that has a blank.
                rows[line] = [re.sub(r"^(\d+)\.0$", r"\1", " ".join(cell.split())) for cell in row]
            line = reader.line_num + 1
    except csv.Error as error:
        raise BadClassList(f"line {line} is not CSV: {error}.") from error
    return rows


def listed_in(rows: dict[int, list[str]]) -> list[tuple[int, Listed]]:
    if not rows:
        return []
    (first_line, first), *body = rows.items()
    columns = columns_named(first)
    if not columns:
        has_ids = any(PLAINLY_AN_ID.fullmatch(cell) for cell in first)
        if not has_ids and any(is_more_than_a_name(row) for row in rows.values()):
            raise BadClassList(f"line {first_line} does not say which column names the students. {ADVICE}")
        return [(line, without_headings(row)) for line, row in rows.items()]

    students = []
    for line, row in body:
        # `Elm, Ash` without quotes, under the only heading.
        cells = [", ".join(filter(None, row))] if len(first) == 1 else row + [""] * (len(first) - len(row))
        if any(cells[len(first) :]):
            raise BadClassList(f"line {line} has more cells than there are headings. Put quotes round a comma.")
        name = columns.joint.join(cells[column] for column in columns.names if cells[column])
        ids = tuple(cells[column] for column in columns.ids if words_of(cells[column]))
        if (name or ids) and name != NO_STUDENT:
            students.append((line, Listed(name, ids) if words_of(name) else Listed(ids[0] if ids else name, ids[1:])))
    return students


def without_title(rows: dict[int, list[str]], warnings: list[str]) -> dict[int, list[str]]:
    """What stands above a row of several headings is a title. One heading may be a name, as in `Student, Test`."""
    for position, (line, row) in enumerate(list(rows.items())[:MAX_TITLE_ROWS]):
        columns = columns_named(row)
        if columns and position == 0:
            break
        if columns and len(columns.names + columns.ids) > 1:
            warnings.append(f"The headings are on line {line}, and what stands above them was skipped.")
            return dict(list(rows.items())[position:])
    return rows


def columns_named(row: list[str]) -> Columns | None:
    titles = ["" if PLAINLY_AN_ID.fullmatch(cell) else " ".join(words_of(cell)) for cell in row]

    def find(heading: re.Pattern[str]) -> list[int]:
        return [at for at, title in enumerate(titles) if heading.fullmatch(title)]

    ids = [column for column in find(IDENTIFIER) if column not in find(NOT_THE_STUDENTS)]
    first, last, whole = find(FIRST_NAME)[:1], find(LAST_NAME)[:1], find(WHOLE_NAME)[:1]
    # Beside `Vorname`, `Name` is the last name.
    if first and (last := last or whole):
        return Columns(sorted(first + last), ids, " " if first < last else ", ")
    names = whole or last or first
    return Columns(names, ids) if names or ids else None


def is_more_than_a_name(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    return len(cells) > 2 or (len(cells) == 2 and any(re.search(r"[\d@]", cell) for cell in cells))


def without_headings(row: list[str]) -> Listed:
    """Any other cell with a digit is a mark or a section."""
    cells = [cell for cell in row if cell]
    ids = [cell for cell in cells if PLAINLY_AN_ID.fullmatch(cell)]
    name = ", ".join(cell for cell in cells if cell not in ids and not re.search(r"\d", cell))
    if len(cells) == 1 or not name:
        name = (ids or cells)[0]
    return Listed(name, tuple(cell for cell in ids if cell != name))
