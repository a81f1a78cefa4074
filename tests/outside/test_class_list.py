"""Reading a class list, and whose each file is by it. Nothing is run."""

import io
import random
import re
from functools import partial

import pytest
from test_layouts import MAIN, METADATA, MONDAY, TUESDAY, WORKS, choice

# isort: split
from grader.by_list import ListedDownload
from grader.class_list import BadClassList, Listed, read_class_list
from grader.entries import Entry
from grader.work import Work


@pytest.fixture
def read(tmp_path):
    def read_text(content):
        (tmp_path / "list.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_class_list(tmp_path / "list.csv")

    return read_text


@pytest.mark.parametrize(
    ("content", "students"),
    [
        ("ash\r\n\r\n box \r\n", [("ash",), ("box",)]),
        ("Ash, Red\nBox, Sea\n", [("Ash, Red",), ("Box, Sea",)]),
        ("Name\nAsh, Red\nBox\n", [("Ash, Red",), ("Box",)]),
        ("\ufeffUsername\nash\n", [("ash",)]),
        ("ash@mail.example.edu\nbox@mail.example.edu\n", [("ash@mail.example.edu",), ("box@mail.example.edu",)]),
        ("Red Ash,77001,9.5\nBox,77002,8\n", [("Red Ash", "77001"), ("Box", "77002")]),
        (
            'Student,ID,SIS Login ID,Section,HW (512)\n,,,,Manual\n    Points Possible,,,,10\n"Ash, Red",41,ra,A,7\n',
            [("Ash, Red", "41", "ra")],
        ),
        ('"Last Name"\t"First Name"\t"Username"\r\n"Érable"\t"Red"\t"re"\r\n'.encode("utf-16"), [("Érable, Red", "re")]),
        ("sep=;\nVorname;Name;Matrikelnummer;Note\nRed;Ash;77001;1,3\n;;;\n", [("Red Ash", "77001")]),
        ("OrgDefinedId,Course ID,End-of-Line Indicator\n#77001,5000,#\n", [("#77001",)]),
        ("Name,ID\nRed Ash,77001.0\nBox,\n", [("Red Ash", "77001"), ("Box",)]),
        ("Ash, Red\nStudent, Test\n", [("Ash, Red",), ("Student, Test",)]),
        ("이름,학번\n버들,77001\n", [("버들", "77001")]),
    ],
)
def test_a_list_is_read_as_it_was_saved(read, content, students):
    found = read(content)
    assert [(student.name, *student.ids) for student in found.students] == students and not found.warnings


def test_what_is_doubtful_in_a_list_is_said(read):
    found = read("Érable\nash\nash\n".encode("cp1252"))
    assert [student.name for student in found.students] == ["Érable", "ash"]
    assert "Windows-1252" in found.warnings[0] and "Line 3 repeats ash" in found.warnings[1]
    found = read("Theory of Computation\n\nName,ID\nAsh,77001\n")
    assert [student.name for student in found.students] == ["Ash"] and "on line 3" in found.warnings[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "no student"),
        ("Name,ID\n", "no student"),
        (b"PK\3\4\0\0", "as CSV"),
        ("Who,Mark\nash,7\n", "line 1 does not say"),
        ("Name,ID\nAsh, Red,77001\n", "line 2 has more cells"),
        ('Name\nash\n"box\nfig\n', "line 3 is not CSV"),
    ],
)
def test_a_file_that_is_no_list_is_refused(read, content, words):
    with pytest.raises(BadClassList, match=words):
        read(content)


def download_of(files, listed, pattern=None):
    entries = []
    for number, file in enumerate(files):
        name, content = (file, f"# {number}") if isinstance(file, str) else file
        entries.append(Entry(tuple(name.split("/")), partial(io.BytesIO, content.encode())))
    students = [Listed(one) if isinstance(one, str) else Listed(one[0], one[1:]) for one in listed]
    return ListedDownload(entries, MAIN, students, pattern and re.compile(pattern))


NOTHING = "!No file was found"
CASES = {
    "whole words": (["ash/a.py", "ashley/b.py", "ash2/c.py"], {"ash": "a.py", "ashley": "b.py", "as": NOTHING}),
    "a name within a name": (["red_oak/a.py", "oak/b.py"], {"oak": "b.py", "red oak": "a.py", "red": NOTHING}),
    "another order, case and accent": (
        ["erable_red/a.py", "boxsea_41_700_b.py", "Fig O'Yew/c.py"],
        {"Red Érable": "a.py", "Box, Sea": "b.py", "O'Yew, Fig": "c.py"},
    ),
    "an address": (["hw - ash.py", "box@example.edu/b.py"], {"ash@example.edu": "hw.py", "box": "b.py"}),
    "a title with a student's name": (
        ["Kim and Yoon/ash/a.py", "Kim and Yoon/kim/b.py"],
        {"ash": "a.py", "Kim": "b.py", "Yoon": NOTHING},
    ),
    "a date and a copy number": (
        [f"T_11{MONDAY}_a.py", "10/reduction-3.py"],
        {"11": "a.py", "10": "reduction-3.py", "3": NOTHING, "2025": NOTHING},
    ),
    "attempts": ([f"T_ash{MONDAY}_a.py", f"T_ash{TUESDAY}_b.py"], {"ash": "b.py"}),
    "an attempt of someone else": ([f"T_ash{MONDAY}_a.py", f"T_red_ash{TUESDAY}_b.py"], {"ash": "!several students"}),
    "two hand-ins": (
        ["ash_q_1_reduction.py", "ash_q_2_reduction.py", "1/box/reduction.py", "2/box/reduction.py"]
        + ["reduction_fig.py", "reduction_fig_v2.py"],
        {"ash": "!more than one", "box": "!more than one", "fig": "!unclear"},
    ),
    "Gradescope": (
        [("submission_metadata.yml", METADATA), "submission_1/a.py", "submission_2/b.py"],
        {"Érable": "b.py", "Ash One": NOTHING, "Box O'Two": NOTHING},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_file_belongs_to_the_student_whom_its_path_names(name):
    files, expected = CASES[name]
    students = download_of(files, expected).students
    assert [student.name for student in students] == list(expected)
    for student, wanted in zip(students, expected.values()):
        assert wanted[1:] in choice(student) if wanted.startswith("!") else choice(student) == wanted, student.name


@pytest.mark.parametrize("stored", ["ash_1_q_1_1_900_{}.py", "{} - Ash.py", "[1] - ash - {}.py", "ash_41_700_{}-2.py"])
def test_the_parts_of_a_work_get_their_names_back(stored):
    files = [(stored.format("reduction"), "import json, my_parts"), stored.format("my_parts"), stored.format("to_json")]
    [student] = download_of(files, ["ash"]).students
    names = {path[-1] for path in Work(student, MAIN).files}
    assert {"reduction.py", "my_parts.py"} <= names and "json.py" not in names


def test_a_file_of_nobody_or_of_several_is_listed():
    download = download_of(["ash/a.py", "ash and box/b.py", "fig/c.py"], ["ash", "box"])
    assert [reason for _, reason in download.skipped] == ["it fits ash and box", "it fits nobody on the class list"]
    assert all("ash and box/b.py" in student.note for student in download.students)
    by_pattern = download_of(["ash and box/b.py"], ["ash", "box"], r"^(\w+) and \w+/")
    assert [len(student.files) for student in by_pattern.students] == [1, 0]


def test_namesakes_are_told_apart_by_their_ids():
    download = download_of(["ashred_410_700_a.py", "0420/b.py", "Red Ash/c.py"], [("Ash, Red", "410"), ("Ash, Red", "420")])
    found = {student.name: choice(student) for student in download.students}
    assert found == {"Ash, Red (410)": "a.py", "Ash, Red (420)": "b.py"} and len(download.skipped) == 1


NAMES = ["ash", "ashley", "red_ash", "sea ash", "ash-2", "77001", "770012", "버들", "버들잎", "Érable", "a.b", "O'Yew", "red"]
LAYOUTS = [
    "{name}/{path}",
    "week 3/{name}/day 1/{path}",
    "{name}_{id}_{upload}_{flat}",
    "Task_4_{name}_attempt_2025-03-10-08-00-00_{flat}",
    "{name}_{id}_assignsubmission_file_/{path}",
    "{id}-9 - {name}- Mar 10, 2025 905 AM - {flat}",
    "{name}@example.edu_1_q_1_1_{upload}_{flat}",
    "[1] - {name} - {flat}",
    "{upload} ({name}) {flat}",
]


def test_no_student_is_missing_doubled_or_given_anothers_file():
    graded = 0
    for seed in range(1000):
        rng = random.Random(seed)
        listed = rng.sample(NAMES, rng.randint(1, len(NAMES)))
        layout, wrapper = rng.choice(LAYOUTS), rng.choice(["", "hw/", "term/all/"])
        owners = {"marks.csv": None}
        handed_in = [*rng.sample(listed, rng.randint(0, len(listed))), "stranger"]
        pair = " and ".join(rng.sample(listed, 2)) if len(listed) > 1 else "nobody"
        for number, name in enumerate([*handed_in, pair]):
            for path in rng.choice(WORKS):
                fields = {"id": 500 + number, "upload": 9000 + len(owners), "flat": path.rpartition("/")[2]}
                owners[wrapper + layout.format(name=name, path=path, **fields)] = name if name in listed else None

        download = download_of(owners, listed)
        assert [student.name for student in download.students] == listed, seed
        clutter = set(map(str, download.clutter))
        placed = [str(entry) for entry, _ in download.skipped] + list(clutter)
        for student in download.students:
            own = [str(file.entry) for file in student.files + student.earlier_files]
            expected = {path for path, owner in owners.items() if owner == student.name} - clutter
            assert set(own) == expected, seed
            placed += own
            graded += not choice(student).startswith("not graded")
        assert sorted(placed) == sorted(owners), seed
    assert graded > 2000
