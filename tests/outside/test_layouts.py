"""Whose each file of a download is, and which file is the work. Nothing is run."""

import io
import random
import re
import sys
from functools import partial

import pytest
from conftest import ROOT
from test_grading import zipped

sys.path.insert(0, str(ROOT / "grading"))
from grader.entries import Entry, NotGraded
from grader.kinds import MainFile
from grader.layouts import GuessedDownload
from grader.work import Work

MAIN = MainFile("reduction.py")
MONDAY, TUESDAY = "_attempt_2025-03-10-08-00-00", "_attempt_2025-03-11-07-00-00"
METADATA = """---
submission_1:
  :submitters:
  - :name: Ash One
    :sid: '1'
  - :sid: '2'
    :name: 'Box O''Two'
  :results:
    tests:
    - :name: no student
submission_2:
  :submitters:
  - :name: "\\xC9rable"
submission_3:
  :submitters:
  - :name: Larch
"""


def download_of(files, pattern=None):
    """A file is a name, or a name and its content. Unless it is given, the content differs from all others."""
    entries = []
    for number, file in enumerate(files):
        name, content = (file, f"# {number}") if isinstance(file, str) else file
        content = content.encode() if isinstance(content, str) else content
        entries.append(Entry(tuple(name.split("/")), partial(io.BytesIO, content)))
    return GuessedDownload(entries, MAIN, pattern and re.compile(pattern))


def choice(student):
    try:
        return "/".join(Work(student, MAIN).main_file)
    except NotGraded as error:
        return f"not graded: {error}"


def check(files, expected, pattern=None):
    """Each student's main file is as expected. After `!` stand words of the reason why there is none."""
    found = {student.name: choice(student) for student in download_of(files, pattern).students}
    assert found.keys() == expected.keys()
    for name, wanted in expected.items():
        if wanted.startswith("!"):
            assert found[name].startswith("not graded") and wanted[1:] in found[name], name
        else:
            assert found[name] == wanted, name


PLATFORMS = {
    "Blackboard names that end alike": (
        [f"T1_sea_ash{MONDAY}_reduction.py", f"T1_red_ash{MONDAY}_a.py", f"T1_red_ash{MONDAY}.txt"],
        {"sea_ash": "reduction.py", "red_ash": "a.py"},
    ),
    "Blackboard with numbers": (
        [f"Problem_set_1_77001{MONDAY}_a.py", f"Problem_set_1_77002{MONDAY}_b.py"],
        {"77001": "a.py", "77002": "b.py"},
    ),
    "Blackboard with two tasks": (
        [f"T1_ash{MONDAY}_a.py", f"T2_ash{TUESDAY}_b.py"],
        {"T1_ash": "a.py", "T2_ash": "b.py"},
    ),
    "Blackboard attempts": (
        [f"T_ash{MONDAY}_reduction.py", f"T_ash{TUESDAY}_b.py", f"T_box{MONDAY}_reduction.py", f"T_box{TUESDAY}.txt"],
        {"ash": "b.py", "box": "!There is no"},
    ),
    "a file at a time": (
        [(f"T_ash{MONDAY}_reduction.py", "import parts"), f"T_ash{TUESDAY}_parts.py"]
        + [f"T_box{MONDAY}_parts.py", (f"T_box{TUESDAY}_reduction.py", "from parts import *")],
        {"ash": "!several attempts", "box": "!several attempts"},
    ),
    "Canvas": (
        ["ash_LATE_41_700_reduction-1.py", "ash_LATE_41_701_check.py", "ash_420_702_2025_a.py", "box_43_text.html"],
        {"ash_41": "reduction-1.py", "ash_420": "2025_a.py", "box_43": "!There is no"},
    ),
    "Canvas groups and anonymous": (
        ["team_2_410_700_reduction.py", "team_2_410_701_b.py", "LATE_anon_Qx1_702_a.py", "anon_qx1_703_b.py"],
        {"team_2_410": "reduction.py", "anon_Qx1": "a.py", "anon_qx1": "b.py"},
    ),
    "Canvas with two versions": (
        ["ash_41_700_reduction.py", "ash_41_701_reduction-1.py", "box_42_702_reduction.py", "box_42_703_reduction.py"]
        + [("fig_43_704_reduction.py", "import b"), "fig_43_705_b-1.py", "fig_43_706_b-2.py"],
        {"ash_41": "!more than one", "box_42": "!more than one", "fig_43": "!more than one b.py"},
    ),
    "Moodle": (
        ["A b_7_assignsubmission_file/reduction.py", "A b_7_assignsubmission_onlinetext/onlinetext.html"]
        + ["A b_8_assignsubmission_file_reduction.py", "A b_8_assignsubmission_file_b.py"],
        {"A b_7": "reduction.py", "A b_8": "reduction.py"},
    ),
    "Brightspace": (
        ["5-9 - Ash - Mar 9, 2025 1030 PM - a.py", "5-9 - Ash - Mar 9, 2025 105 PM - b.py", "index.html"]
        + ["6-9 - Box - Dec 31, 2024 1159 PM/a.py", "6-9 - Box - Jan 1, 2025 1205 AM/b.py"]
        + ["7-9 - Box - 9 March, 2025 0905 - a.py", "7-9 - Box - 10 March, 2025 0800 - b - c.py"]
        + ["8-9 - Fig - 03.04.2025 0900 - a.py", "8-9 - Fig - 04.03.2025 0900 - b.py"],
        {"Ash": "a.py", "6-9 - Box": "b.py", "7-9 - Box": "b - c.py", "Fig": "!which attempt"},
    ),
    "Brightspace as other sites set it up": (
        ["5-9 - Ash- Mar 9, 2025 105 PM - a.py", "5-9 - Ash- Mar 9, 2025 1030 PM - b.py"]
        + ["6-9 - Box-Fig - 2025001 - Mar 9, 2025 105 PM - a.py", "6-9 - Box-Fig - 2025001 - Mar 9, 2025 106 PM/b.py"]
        + ["7-9 - 2025 - Yew - Mar 9, 2025 105 PM - c.py"],
        {"Ash": "b.py", "Box-Fig - 2025001": "b.py", "2025 - Yew": "c.py"},
    ),
    "Blackboard in German": (
        ["T_ash_Versuch_2025-03-10-08-00-00_a.py", "T_ash_Versuch_2025-03-11-08-00-00_b.py"],
        {"ash": "b.py"},
    ),
    "Canvas after many resubmissions": (
        ["ash_41_700_reduction-0a1b2c3d-0a1b-4c2d-8e3f-0a1b2c3d4e5f.py", "ash_41_701_a.py", "box_42_702_b.py"],
        {"ash_41": "reduction-0a1b2c3d-0a1b-4c2d-8e3f-0a1b2c3d4e5f.py", "box_42": "b.py"},
    ),
    "Gradescope": (
        [("export/submission_metadata.yml", METADATA), "export/submission_1/a.py", "export/submission_2/b.py"],
        {"Ash One & Box O'Two": "a.py", "Érable": "b.py", "Larch": "!nothing"},
    ),
    "a platform in sections": (
        ["one/ash_41_700_a.py", "one/box_42_701_essay.pdf", "two/ash_41_702_b.py", "two/fig_43_703_c.py"],
        {"one/ash_41": "a.py", "one/box_42": "!There is no", "two/ash_41": "b.py", "two/fig_43": "c.py"},
    ),
    "names that only resemble Canvas's": (
        ["cs_101_77001_reduction.py", "cs_101_77002_mine.py"],
        {"cs_101": "!--student"},
    ),
}
FOLDERS = {
    "wrappers": (["marks.csv", "a/b/ash/reduction.py", "a/b/box/src/b.py"], {"ash": "reduction.py", "box": "src/b.py"}),
    "a wrapper with the starter": (
        ["hw/reduction.py", "hw/ash/reduction.py", "hw/box/reduction.py"],
        {"reduction.py": "!whose", "ash": "reduction.py", "box": "reduction.py"},
    ),
    "a wrapper beside the starter": (
        ["starter/reduction.py", "all/ash/reduction.py", "all/box/reduction.py"],
        dict.fromkeys(["starter", "all/ash", "all/box"], "reduction.py"),
    ),
    "a wrapper that may be a student": (["hw/reduction.py", "hw/ash/a.py", "hw/box/b.py"], {"hw": "!unclear"}),
    "a wrapper that is a zip": ([("all.zip", zipped({"ash/reduction.py": "", "box/b.pdf": ""}))], {"all.zip": "!box"}),
    "one student": (
        [("ash/src/reduction.py", "import parts"), "ash/src/parts.py", "ash/tests/a.py", "ash/README.md"],
        {"ash": "src/reduction.py"},
    ),
    "sections": (
        ["1/ash/reduction.py", "1/box/reduction.py", "2/fig/a.py", "2/larch/essay.pdf"],
        {"1/ash": "reduction.py", "1/box": "reduction.py", "2/fig": "a.py", "2/larch": "!There is no"},
    ),
    "sections beside a student": (
        [("1/ash/reduction.py", ""), ("1/box/src/reduction.py", ""), "2/fig/reduction.py", "2/larch/b.py", "bay/a.py"],
        {"1": "!more than one", "2": "!several students", "bay": "a.py"},
    ),
    "attempts in folders": (
        ["ash/1/reduction.py", "ash/2/reduction.py", "box/1/reduction.py", "box/2/reduction.py"],
        {"ash": "!more than one", "box": "!more than one"},
    ),
    "a student's own files with numbers": (
        ["ash/reduction.py", "ash/case_1_2_a.cnf", "ash/case_2_3_b.cnf", "box/.DS_Store"],
        {"ash": "reduction.py", "box": "!nothing"},
    ),
    "a file each": (
        ["old_ash.py", "old_ash.pdf", "box.ipynb", "fig.pdf", "marks.csv"],
        {"old_ash.py": "old_ash.py", "box.ipynb": "!There is no", "fig.pdf": "!There is no"},
    ),
    "prose that resembles an import": (
        [("ash.py", '"""Goes\nfrom box to fig, and would\nimport yew\n"""\nimport sys  # as box does'), "box.py", "yew.py"],
        {"ash.py": "ash.py", "box.py": "box.py", "yew.py": "yew.py"},
    ),
    "files that belong together": (
        ["ash-reduction.py", "ash-check.py", ("box 1.py", "import parts"), "box parts.py", "fig-reduction.py"],
        dict.fromkeys(["ash-reduction.py", "ash-check.py", "box 1.py", "box parts.py"], "!one piece")
        | {"fig-reduction.py": "fig-reduction.py"},
    ),
}


@pytest.mark.parametrize("name", PLATFORMS | FOLDERS)
def test_a_layout_gives_its_students(name):
    check(*(PLATFORMS | FOLDERS)[name])


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (["reduction.py", "other.py", "old/reduction.py", "reduction_old.py", "reduction.pdf"], "reduction.py"),
        (["mine/reduction.py", "starter/reduction.py", "setup.py"], "mine/reduction.py"),
        (["a.py", "test_a.py", ".ipynb_checkpoints/a-checkpoint.py"], "a.py"),
        (["a.py", "starter/reduction.py"], "!unclear"),
        (["reduction.py", "reduction_final.py"], "!unclear"),
        (["reduction.py", "final/reduction.py"], "!more than one"),
        (["reduction.py", "reduction (1).py"], "!more than one"),
        (["reduction.py", "a?.txt", "a*.txt"], "!more than one a_.txt"),
        (["reduction.ipynb", "a.py"], "!There is no"),
        (["reduction.py.txt", "a.py"], "!There is no"),
        (["work.7z", "a.py"], "!There is no"),
    ],
)
def test_the_work_is_plain_or_not_graded(files, expected):
    check([f"ash/{file}" for file in files] + ["box/b.py"], {"ash": expected, "box": "b.py"})


@pytest.mark.parametrize(
    ("pattern", "files", "main_file"),
    [
        (r"^\d/(\w+)/", ["1/ash/src/reduction.py", "2/ash/essay.pdf", "marks.csv"], "src/reduction.py"),
        (r"_([a-z]+)\.", ["hw_ash.py", "hw_ash.pdf"], "hw_ash.py"),
        (r"(hw|task)_(?P<student>[a-z]+)", ["hw_ash.py"], "hw_ash.py"),
        (r"^[a-z]+", ["ash - reduction.py", "ash - parts.py"], "reduction.py"),
    ],
)
def test_a_pattern_names_the_student(pattern, files, main_file):
    check(files, {"ash": main_file}, pattern)


NAMES = ["ash", "Ash", "red_ash", "sea_ash", "ash_2", "ash-2", "77001", "77002", "버들", "box fig", "a.b", "late"]
WORKS = [
    ["reduction.py"],
    ["reduction.py", "parts.py", "notes.txt"],
    ["mine.py"],
    ["reduction-1.py", ".DS_Store"],
    ["src/reduction.py", "tests/a.py"],
    ["hw/reduction.py", "hw/old/reduction.py"],
    ["reduction.ipynb"],
]
# How a file is stored, and whether the layout tells students apart for certain.
LAYOUTS = [
    ("{word}_{id}_{upload}_{flat}", True),
    ("{word}_LATE_{id}_{upload}_{flat}", True),
    ("anon_a{id}_{upload}_{flat}", True),
    ("Task_4_{name}_attempt_2025-03-1{day}-08-00-00_{flat}", True),
    ("{name}_{id}_assignsubmission_file_/{path}", True),
    ("{name}_{id}_assignsubmission_file_{flat}", True),
    ("{id}-9 - {name} - Mar 1{day}, 2025 905 AM/{path}", True),
    ("{id}-9 - {name} - Mar 1{day}, 2025 905 AM - {flat}", True),
    ("{name}/{path}", True),
    ("{name}/day {day}/{path}", False),
    ("{section}/{name}/{path}", False),
    ("{section}/{word}_{id}_{upload}_{flat}", False),
    ("{section}/{name}.py", False),
    ("{name}-{flat}", False),
]
# Beside real names from Canvas, nothing could tell these from one more student there.
LIKE_CANVAS = ("cs_101_{id}_{flat}", False)


def random_download(rng):
    """The owner of each path, and whether the layout is certain."""
    layouts = rng.sample(LAYOUTS, 2) if rng.random() < 0.25 else [rng.choice([*LAYOUTS, LIKE_CANVAS])]
    wrapper = rng.choice(["", "hw/", "term/hw/all/"])
    owners = {}
    for number, name in enumerate(rng.sample(NAMES, rng.randint(2, 8))):
        layout, _ = rng.choice(layouts)
        fields = {"name": name, "word": re.sub(r"\W", "", name.lower()), "id": 500 + number}
        fields["section"] = rng.choice(["north", "south"])
        for day in range(rng.randint(1, 2) if "{day}" in layout else 1):
            for path in rng.choice(WORKS):
                flat = path.rpartition("/")[2]
                stored = layout.format(**fields, day=day, upload=9000 + len(owners), path=path, flat=flat)
                owners[wrapper + stored] = name
    for extra in rng.sample(["marks.csv", wrapper + "index.html", "__MACOSX/._hw"], rng.randint(0, 3)):
        owners[extra] = None
    return owners, all(is_certain for _, is_certain in layouts)


def test_no_file_is_lost_or_shared_and_no_two_students_are_graded_as_one():
    graded = 0
    for seed in range(1000):
        rng = random.Random(seed)
        owners, is_certain = random_download(rng)
        # Students who start from the same file often hand in the same text.
        download = download_of([(path, rng.choice(["# one", "# two"])) for path in owners])

        files = {student.name: student.files + student.earlier_files for student in download.students}
        placed = [file.entry for own in files.values() for file in own]
        placed += [entry for entry, _ in download.skipped] + download.clutter
        assert sorted(map(str, placed)) == sorted(owners), seed
        assert len(files) == len(download.students), seed
        assert not any(MAIN.could_be(entry.path) for entry, _ in download.skipped), seed

        for student in download.students:
            is_graded = not choice(student).startswith("not graded")
            graded += is_graded
            if is_graded or is_certain:
                assert len({owners[str(file.entry)] for file in files[student.name]} - {None}) == 1, seed
        if is_certain:
            assert len(download.students) == len(set(owners.values()) - {None}), seed
    assert graded > 2000
