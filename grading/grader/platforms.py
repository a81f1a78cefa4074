"""How learning platforms name what students hand in."""

from __future__ import annotations

import codecs
import re
from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class Platform:
    """A pattern for the name of a file or folder.

    `student` and `id` name the student. With `task`, they are all that the platform says about whose it is, so two
    files are put together only if all three agree. `file` is what the student called it, and `date` the attempt.
    """

    name: str
    pattern: str
    has_folders: bool = False


# Blackboard writes this word in the site's language. Any word at all could be the end of a student's name.
ATTEMPT = (
    "attempt|poging|versuch|tentative|intento|intent|tentativo|tentativa|försök|forsøk|forsøg|yritys|próba|pokus"
    "|deneme|cubaan|ymgais|попытка|محاولة|시도|試行|答案|尝试|嘗試"
)
# Canvas comes last, since two numbers in a name prove least.
PLATFORMS = [
    # mod/assign/classes/downloader.php in github.com/moodle/moodle
    Platform("Moodle", r"(?P<student>.+?)_assignsubmission_[a-z]*_?(?P<file>.*)", has_folders=True),
    # The README of github.com/kwurst/bb-file-cleanup. Nothing marks the end of the task's title, so any of it that
    # follows its first number or word stays in the student's name.
    Platform(
        "Blackboard",
        rf"(?P<task>\D+_\d\d?_|[^_]*_|)(?P<student>.+?)_(?i:{ATTEMPT})"
        r"_(?P<date>\d{4}(-\d\d){5})(_(?P<file>.+)|\.\w+|)",
        has_folders=True,
    ),
    # No specification is public. Grading scripts agree on `1-2 - Name - Oct 1, 2026 905 AM`, and then ` - file`.
    # Some sites have no space after the name, and some put a further ID beside it, which then is a part of it.
    Platform(
        "Brightspace",
        r"(?P<task>\d+-\d+ - )(?P<student>.+?) ?- (?P<date>((?!- ).)*\b20\d\d\b((?! - ).)*?)"
        r"( - (?P<file>.+)|\.zip|)",
        has_folders=True,
    ),
    # lib/content_zipper.rb in github.com/instructure/canvas-lms
    Platform("Canvas", r"(LATE_)?(?P<student>anon_[a-zA-Z\d]+)_(\d+_|(?=(text|link)\.html$))(?P<file>.+)"),
    Platform(
        "Canvas",
        r"(?P<student>\S*?(_\d\d?(?=_\d{3,}_\d{3,}_))?)(_LATE)?(?P<id>_[1-9]\d*)"
        r"_([1-9]\d*_|(?=(text|link)\.html$))(?P<file>.+)",
    ),
]
# Gradescope has a folder for each submission, and says in this file whose it is.
GRADESCOPE_METADATA = "submission_metadata.yml"
MAX_METADATA_BYTES = 100 << 20
# A date in numbers alone is read only with the year first, since countries differ on the rest.
DAYS = ["%Y %m %d", "%b %d %Y", "%B %d %Y", "%d %b %Y", "%d %B %Y"]
TIMES = ["%H %M %S", "%I %M %p", "%H %M"]


@dataclass(frozen=True)
class Label:
    """What a platform wrote into a name."""

    platform: str
    owner: str
    student: str
    file: str
    date: str


def label_of(name: str, is_folder: bool) -> Label | None:
    for platform in PLATFORMS:
        match = re.fullmatch(platform.pattern, name, re.DOTALL)
        if match and (platform.has_folders or not is_folder):
            fields = match.groupdict("")
            student = fields["student"] + fields.get("id", "")
            file = fields["file"] or ("" if is_folder else name)
            return Label(platform.name, fields.get("task", "") + student, student, file, fields.get("date", ""))
    return None


def time_of(date: str) -> datetime | None:
    words = re.sub(r"[\s,.:_-]+", " ", date).strip()
    # `105 PM` is five past one, which strptime would read as five past ten.
    words = re.sub(r" (\d\d?)(\d\d)( [AP]M|)$", r" \1 \2\3", words, flags=re.IGNORECASE)
    for form in (f"{day} {time}" for day in DAYS for time in TIMES):
        try:
            return datetime.strptime(words, form)
        except ValueError:
            continue
    return None


def gradescope_names(metadata: str, fields: str = "name") -> dict[str, str]:
    """The submitters of each submission. Python has no YAML reader, but the file's indentation is fixed."""
    names = {}
    for submission, record in re.findall(
        r"^(\S.*):\n((?:(?: .*)?\n)*)", metadata.replace("\r", "") + "\n", re.MULTILINE
    ):
        submitters = re.search(r"^  :submitters:\n((?:  [- ] .*\n)*)", record, re.MULTILINE)
        found = re.findall(rf"^[- ]+:(?:{fields}): (.+)", submitters[1], re.MULTILINE) if submitters else []
        names[yaml_text(submission)] = " & ".join(map(yaml_text, found))
    return names


def yaml_text(scalar: str) -> str:
    if scalar.startswith("'"):
        return scalar[1:-1].replace("''", "'")
    if scalar.startswith('"'):
        return codecs.decode(scalar[1:-1].encode("latin-1", "backslashreplace"), "unicode_escape", "replace")
    return scalar
