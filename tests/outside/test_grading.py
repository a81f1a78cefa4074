"""grading/grade.py grades a class as it arrives, and the docs' recipe for GNU parallel works as it stands."""

import csv
import io
import json
import os
import re
import select
import shlex
import shutil
import signal
import struct
import subprocess
import sys
import time
import zipfile
import zlib

import pytest
from conftest import BINARY, ROOT

STARTER = (ROOT / "examples/reduction.py").read_text()
TWO_SLACK = STARTER.replace("range(3)", "range(2)")
# It fails at once, so a hunt costs little.
ALWAYS_NO = 'import sys; print("hello", file=sys.stderr); print(\'{"campaigns": [], "customers": [], "target": 1}\')'
GRADE = f"python3 {shlex.quote(str(ROOT / 'grading/grade.py'))}"
# Set it to try another version.
PYTHON = os.environ.get("GRADE_PYTHON", sys.executable)
SOLVES_IT = """
import itertools, json, sys
header, *rows = ([int(word) for word in line.split() if word not in ("p", "cnf")] for line in sys.stdin)
values = itertools.product([-1, 1], repeat=header[0])
yes = any(all(any(x * v[abs(x) - 1] > 0 for x in row[:3]) for row in rows) for v in values)
print(json.dumps({"campaigns": [], "customers": [], "target": 0 if yes else 1}))
"""


def recipe(page, word):
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    [block] = [block for block in blocks if word in block]
    return block


@pytest.fixture
def shell(tmp_path):
    """Runs a script in a scratch folder, with the binary and a quick Python on the path."""
    tools = tmp_path / "bin"
    tools.mkdir()
    (tools / "sat2mcap").symlink_to(os.path.abspath(BINARY))
    (tools / "python3").symlink_to(os.path.realpath(PYTHON))
    environment = os.environ | {"PATH": f"{tools}:{os.environ['PATH']}", "PARALLEL_HOME": str(tmp_path)}

    def run(script):
        command = ["sh", "-c", script]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False, timeout=900
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def zipped(files, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())


def rows(tmp_path):
    """The table by student. Everyone in it has a page of their own, which is read in place of its name."""
    with (tmp_path / "results/verdicts.csv").open(encoding="utf-8-sig", newline="") as file:
        table = list(csv.DictReader(file))
    assert len({row["page"].lower() for row in table}) == len(table) and all(row["reason"] for row in table)
    return {row["student"]: row | {"page": (tmp_path / "results" / row["page"]).read_text()} for row in table}


def verdicts(tmp_path):
    return {student: row["verdict"] for student, row in rows(tmp_path).items()}


def test_the_manuals_command_gives_each_verdict(shell, tmp_path):
    work = {"right/reduction.py": STARTER, "two/reduction.py": TWO_SLACK, "solves/reduction.py": SOLVES_IT, "none/": ""}
    write(tmp_path, {"class.zip": zipped(work), "gradebook.csv": "Name,ID\nright,101\ntwo,102\nsolves,103\nnone,104\n"})
    shell(recipe("grading.md", "--seed").replace("python3 grading/grade.py", GRADE))
    assert verdicts(tmp_path) == {"right": "pass", "two": "fail", "solves": "suspect", "none": "not graded"}
    assert rows(tmp_path)["none"]["id"] == "104"
    right, two = rows(tmp_path)["right"], rows(tmp_path)["two"]
    assert re.fullmatch(r"\d+ variables, \d+ clauses", right["unsatisfiable"]) and right["encoded"] == "none"
    assert "ounterexample" in two["page"] and not two["satisfiable"]


def test_everyone_gets_a_row_whatever_the_name_and_the_packing(shell, tmp_path):
    work = {
        os.fsdecode(b"M\xfcller/reduction.py"): ALWAYS_NO,
        "=1+1/src/deep/reduction.py": ALWAYS_NO,
        "a;@b/__MACOSX/reduction.py": "",
        "a;@b/Reduction.PY": ALWAYS_NO,
        "Ann/work.ZIP": zipped({"inner.zip": zipped({"hw\\reduction.py": ALWAYS_NO, "hw/old/reduction.py": ""})}),
        "ann/main.py": ALWAYS_NO,
        "bob.zip": zipped({"reduction.py": ALWAYS_NO}),
        "leecy_LATE_12_345_reduction-1.py": ALWAYS_NO,
        "leecy_LATE_12_346_notes.txt": "",
        "HW 3_dee_attempt_2024-05-01-10-00-00.txt": "",
        "HW 3_dee_attempt_2024-05-01-10-00-00_reduction.py": ALWAYS_NO,
        "twice/a/reduction.py": ALWAYS_NO,
        "twice/b/reduction.py": ALWAYS_NO,
        "essay/<b>.pdf": "",
        ".DS_Store": "",
    }
    write(tmp_path / "class/export", work)
    (tmp_path / "class/export/copier").mkdir()
    (tmp_path / "class/export/copier/reduction.py").symlink_to("../ann/main.py")
    shell(f"{GRADE} class results")
    ran = ["Müller", "'=1+1", "a;'@b", "Ann", "ann", "bob.zip", "leecy_12", "dee"]
    not_run = ["twice", "essay", "copier"]
    assert verdicts(tmp_path) == dict.fromkeys(ran, "fail") | dict.fromkeys(not_run, "not graded")
    table = rows(tmp_path)
    assert all("hello" in table[student]["page"] for student in ran)
    assert table["Ann"]["file"] == "work.ZIP/inner.zip/hw/reduction.py"
    assert "more than one reduction.py" in table["twice"]["page"]


def test_a_zip_stays_within_its_limits_and_its_folder(shell, tmp_path):
    nested = zipped({"reduction.py": ALWAYS_NO})
    for _ in range(4):
        nested = zipped({"again.zip": nested})
    work = {
        "climbs/../../../../../escaped.py": ALWAYS_NO,
        "climbs inside/it.zip": zipped({"..\\..\\..\\..\\..\\escaped.py": ALWAYS_NO}),
        "large/it.zip": zipped({"reduction.py": bytes(101 << 20)}),
        "many/it.zip": zipped({f"{number}.py": "" for number in range(5001)}),
        "nested/it.zip": nested,
        "damaged/it.zip": "no zip",
        "bzip2/it.zip": zipped({"reduction.py": ALWAYS_NO}, zipfile.ZIP_BZIP2),
        "absolute/it.zip": zipped({f"{tmp_path}/escaped.py": ALWAYS_NO, "C:/aux.txt": ""}),
    }
    write(tmp_path, {"class.zip": zipped(work)})
    shell(f"{GRADE} class.zip results")
    table = rows(tmp_path)
    assert table.pop("absolute")["verdict"] == "fail"
    reasons = {"climbs": "leads out", "climbs inside": "leads out", "large": "100 MiB", "many": "5000 files"}
    reasons |= {"nested": "nested", "damaged": "damaged", "bzip2": "compression"}
    assert table.keys() == reasons.keys() and all(words in table[name]["reason"] for name, words in reasons.items())
    [escaped] = tmp_path.rglob("escaped.py")
    assert escaped.relative_to(tmp_path / "results/work").parts[0].startswith("absolute-")
    assert list(tmp_path.rglob("C_/_aux.txt"))


def test_only_what_changed_is_graded_again(shell, tmp_path):
    def graded(options=""):
        (tmp_path / "built").write_text("")
        shell(f"{GRADE} class results --build 'cat name >> {tmp_path}/built' {options}")
        return "".join(sorted((tmp_path / "built").read_text()))

    for name in "ab":
        write(tmp_path / "class" / name, {"reduction.py": ALWAYS_NO, "name": name})
    assert (graded(), graded()) == ("ab", "")
    write(tmp_path / "class", {"b/reduction.py": ALWAYS_NO.replace("hello", "changed"), "c/reduction.py": ALWAYS_NO, "c/name": "c"})
    assert graded() == "bc" and "changed" in rows(tmp_path)["b"]["page"]
    for literal in ["3", "-3"]:
        write(tmp_path, {"more/own.cnf": f"p cnf 3 1\n1 2 {literal} 0\n"})
        assert graded("--also more") == "abc" and verdicts(tmp_path)["a"] == "fail"
    assert graded("--seed 5") == "abc"
    (tmp_path / "class/a/reduction.py").unlink()
    assert graded("--seed 5") == "" and verdicts(tmp_path) == {"a": "not graded", "b": "fail", "c": "fail"}


@pytest.mark.parametrize(
    ("option", "words"),
    [("--also short.cnf", "short.cnf"), ("--seed -1", "--seed"), ("--timeout -1", "--timeout"), ("--budget nan", "--budget")],
)
def test_a_mistake_in_the_options_costs_no_verdict(shell, tmp_path, option, words):
    write(tmp_path, {"class/a/reduction.py": ALWAYS_NO, "short.cnf": "p cnf 3 2\n1 2 3 0\n"})
    shell(f"{GRADE} class results")
    before = rows(tmp_path)
    told = shell(f"! {GRADE} class results {option} 2>&1")
    assert words in told.partition("Cannot grade")[2] and "--ignore-header" not in told
    assert rows(tmp_path) == before and list(tmp_path.glob("results/work/*/fingerprint"))


def test_the_advice_on_two_versions_works(shell, tmp_path):
    write(tmp_path / "class", {"a/reduction.py": ALWAYS_NO, "a/reduction_v2.py": "", "b/reduction.py": ALWAYS_NO})
    shell(f"{GRADE} class results")
    assert "a folder called old" in rows(tmp_path)["a"]["reason"]
    shell(f"cd class/a && mkdir old && mv reduction_v2.py old && cd ../.. && {GRADE} class results")
    assert verdicts(tmp_path) == {"a": "fail", "b": "fail"}


def test_an_interrupted_hunt_is_no_verdict(shell, tmp_path):
    waits = f"import os, time\nif os.path.exists('{tmp_path}/wait'): open('{tmp_path}/waiting', 'w'); time.sleep(60)"
    waits += f"\n{ALWAYS_NO}"
    write(tmp_path, {"class/a/reduction.py": ALWAYS_NO, "class/b/reduction.py": waits, "wait": ""})
    command = [
        *shlex.split(GRADE),
        "class",
        "results",
        "--jobs=1",
        "--timeout=100",
        "--sat2mcap",
        os.path.abspath(BINARY),
    ]
    # A background job ignores Ctrl-C, and so would its children.
    heed_ctrl_c = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), "start_new_session": True}
    with subprocess.Popen(command, cwd=tmp_path, **heed_ctrl_c) as grading:
        deadline = time.monotonic() + 120
        while not (tmp_path / "waiting").exists():
            assert grading.poll() is None and time.monotonic() < deadline
            time.sleep(0.05)
        os.killpg(grading.pid, signal.SIGINT)
    assert grading.returncode == 1 and not (tmp_path / "results/verdicts.csv").exists()
    assert [path.parent.name[0] for path in tmp_path.glob("results/work/*/fingerprint")] == ["a"]
    (tmp_path / "wait").unlink()
    subprocess.run(command, cwd=tmp_path, check=True)
    assert verdicts(tmp_path) == {"a": "fail", "b": "fail"}


def test_work_is_built_first(shell, tmp_path):
    source = '#include <iostream>\nint main() { std::cerr << "hello"; '
    source += 'std::cout << R"({"campaigns": [], "customers": [], "target": 1})"; }'
    write(tmp_path, {"class.zip": zipped({"a/hw/reduction.cpp": source, "b/reduction.cpp": "#error <b>unfinished"})})
    shell(recipe("grading.md", "--build").replace("python3 grading/grade.py", GRADE))
    assert verdicts(tmp_path) == {"a": "fail", "b": "not graded"}
    assert "hello" in rows(tmp_path)["a"]["page"] and "&lt;b&gt;unfinished" in rows(tmp_path)["b"]["page"]


def test_a_zip_from_windows_has_its_names(shell, tmp_path):
    """Each name is stored in a code page, in which the second has a backslash. Only the first has a Unicode form."""
    stored = {
        "AAAA/reduction.py": "버들/reduction.py".encode("cp949"),
        "BBBB/reduction.py": "表木/reduction.py".encode("cp932"),
    }
    first = zipfile.ZipInfo("AAAA/reduction.py")
    field = struct.pack("<BL", 1, zlib.crc32(stored[first.filename])) + "버들/reduction.py".encode()
    first.extra = struct.pack("<HH", 0x7075, len(field)) + field
    packed = zipped({first: ALWAYS_NO, "BBBB/reduction.py": ALWAYS_NO, "érable/reduction.py": ALWAYS_NO})
    for placeholder, name in stored.items():
        packed = packed.replace(placeholder.encode(), name)
    write(tmp_path, {"class.zip": packed})
    shell(f"{GRADE} class.zip results")
    assert verdicts(tmp_path) == dict.fromkeys(["버들", "表木".encode("cp932").decode("cp437"), "érable"], "fail")


def test_a_resubmission_runs_with_its_parts_and_the_row_names_the_attempt(shell, tmp_path):
    work = {
        "ash_41_700_reduction-2.py": "import parts",
        "ash_41_701_parts-1.py": ALWAYS_NO,
        "Task_box_attempt_2025-03-09-23-00-00_reduction.py": "print('early')",
        "Task_box_attempt_2025-03-10-08-00-00_reduction.py": ALWAYS_NO,
    }
    write(tmp_path, {"class.zip": zipped(work)})
    assert shell(f"{GRADE} class.zip results 2>&1").startswith("Layout: Blackboard (1), Canvas (1). 2 students.\n")
    table = rows(tmp_path)
    assert "hello" in table["ash_41"]["page"] and "hello" in table["box"]["page"]
    assert table["box"]["reason"].startswith("The latest of 2 attempts counts, that of 2025-03-10-08-00-00.")


def test_the_list_shows_every_file_and_runs_nothing(shell, tmp_path):
    names = ["late/ash.py", "late/b\x1box.py", "late/.DS_Store", "marks.csv"]
    write(tmp_path, {"class.zip": zipped(dict.fromkeys(names, ALWAYS_NO))})
    assert shell(f"{GRADE} class.zip --list results --build 'touch {tmp_path}/ran'").splitlines() == [
        "Layout: a file for each student, in late/. 2 students.",
        "Skipped marks.csv: it lies beside the students' work.",
        "Skipped late/.DS_Store: a system or a tool made it.",
        *["", "ash.py: grades ash.py.", "  late/ash.py"],
        *["", "b\\x1box.py: grades b_ox.py.", "  late/b\\x1box.py"],
    ]
    assert not (tmp_path / "ran").exists() and not (tmp_path / "results").exists()


def test_the_manuals_pattern_serves_another_layout(shell, tmp_path):
    write(
        tmp_path,
        {"class.zip": zipped({"ash-reduction.py": "import parts", "ash-parts.py": "", "box-reduction.py": ""})},
    )
    listed = shell(recipe("grading.md", "--student").replace("python3 grading/grade.py", GRADE))
    assert "2 students" in listed and "ash: grades reduction.py.\n  ash-parts.py\n  ash-reduction.py\n" in listed


def test_a_script_from_the_playground_runs_with_its_maps(shell, tmp_path):
    starter = (ROOT / "web/page/starter.js").read_text()
    work = {
        "decodes/reduction (1).js": starter + "\ndecode = () => { throw new Error('from the decoder'); };",
        "encodes/reduction.js": starter + "\nencode = () => { throw new Error('from the encoder'); };",
        "broken/reduction.js": "\nfunction reduce( {",
    }
    write(tmp_path, {"class.zip": zipped(work)})
    shell(f"{GRADE} class.zip results --file reduction.js")
    assert verdicts(tmp_path) == {"decodes": "fail", "encodes": "fail", "broken": "not graded"}
    table = rows(tmp_path)
    assert "from the decoder" in table["decodes"]["page"] and "from the encoder" in table["encodes"]["page"]
    assert "Loading reduction.js failed" in table["broken"]["reason"]


def test_a_larger_budget_goes_to_the_unfinished_alone(shell, tmp_path):
    def graded(budget):
        (tmp_path / "built").write_text("")
        shell(f"{GRADE} class results --build 'cat name >> {tmp_path}/built' --timeout 100 --budget {budget}")
        return "".join(sorted((tmp_path / "built").read_text()))

    write(tmp_path / "class/a", {"reduction.py": ALWAYS_NO, "name": "a"})
    write(tmp_path / "class/b", {"reduction.py": ALWAYS_NO.replace("hello", "too"), "name": "b"})
    assert graded(500) == "ab"
    write(tmp_path, {"class/b/reduction.py": "import time; time.sleep(90)"})
    assert graded(0.2) == "ab"
    slow = rows(tmp_path)["b"]
    assert slow["verdict"] == "unfinished" and re.fullmatch(r"0 of \d+", slow["formulas"])
    assert "b" in graded(0.2) and "b" in graded(0.3)
    (tmp_path / "class/b/reduction.py").unlink()
    graded(500)
    assert graded(600) == "" and verdicts(tmp_path)["a"] == "fail"


def test_a_build_that_runs_out_of_time_dies_with_its_children(tmp_path):
    # Each child holds the pipe open for as long as it lives.
    os.mkfifo(tmp_path / "pipe")
    pipe = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    build = f"exec 3>{tmp_path}/pipe; (sleep 200 &); setsid sleep 200 & echo started >&3; timeout 200 sleep 200"
    write(tmp_path, {"class/ash/reduction.py": ALWAYS_NO})
    hasty = f"import sys; sys.path[0] = {str(ROOT / 'grading')!r}; import grade, grader.hunts; "
    hasty += "grader.hunts.BUILD_SECONDS = 3; grade.main()"
    options = ["--build", build, "--sat2mcap", os.path.abspath(BINARY)]
    subprocess.run([PYTHON, "-c", hasty, "class", "results", *options], cwd=tmp_path, check=True)
    assert rows(tmp_path)["ash"]["reason"] == "The build took more than 3 seconds."
    assert os.read(pipe, 100) == b"started\n"
    assert select.select([pipe], [], [], 60)[0] and os.read(pipe, 100) == b""
    os.close(pipe)


@pytest.mark.parametrize("formulas", ["--exhaustive 3 --random 500", "--seed 3"])
def test_the_shards_of_a_hunt_add_up_to_the_whole(shell, sat2mcap, formulas):
    script = recipe("hunting.md", "parallel ")
    assert "--exhaustive 4 --up-to-symmetry" in script
    lines = shell(script.replace("--exhaustive 4 --up-to-symmetry", formulas)).splitlines()
    shards = [json.loads(line) for line in lines]
    whole = json.loads(sat2mcap("hunt", *formulas.split(), "--json"))
    assert len(shards) == 16 and whole["formulas"] >= 756
    for field in ["planned", "formulas", "satisfiable", "unsatisfiable", "undecided", "witnesses"]:
        assert sum(shard[field] for shard in shards) == whole[field], field


def test_the_paths_of_earlier_releases_still_work(shell, tmp_path):
    write(tmp_path, {"class/ash/reduction.js": "function reduce() {}"})
    assert "ash: grades" in shell(f"python3 '{ROOT}/examples/grade.py' class --list --file reduction.js")
    assert shell(f"node '{ROOT}/examples/node/run.mjs' class/ash/reduction.js functions") == '["reduce"]\n'


def test_work_that_never_gives_an_instance_is_not_graded_and_is_tried_again(shell, tmp_path):
    lacks = f"import sys; sys.path.append({str(tmp_path / 'packages')!r}); import a_package\n{ALWAYS_NO}"
    on_no_clause = f"import sys; 1 / (len(sys.stdin.read().split()) - 4)\n{ALWAYS_NO}"
    no_target = """print('{"campaigns": [], "customers": []}')"""
    work = {"lacks": lacks, "syntax": "def (", "chatty": "print(1)", "empty": on_no_clause, "aimless": no_target}
    write(tmp_path / "class", {f"{name}/reduction.py": text for name, text in work.items()})
    shell(f"{GRADE} class results")
    never_ran = dict.fromkeys(["lacks", "syntax", "chatty"], "not graded")
    assert verdicts(tmp_path) == never_ran | {"empty": "fail", "aimless": "fail"}
    row = rows(tmp_path)["lacks"]
    assert "No module named 'a_package'" in row["reason"] and "Traceback" in row["page"]
    write(tmp_path, {"packages/a_package.py": ""})
    shell(f"{GRADE} class results")
    assert verdicts(tmp_path)["lacks"] == "fail"


def test_a_suspect_hunt_is_repeated(shell, tmp_path):
    write(tmp_path / "class", {"a/reduction.py": ALWAYS_NO})
    grade = f"{GRADE} class results --build 'echo >> {tmp_path}/built'"
    shell(grade)
    [report] = tmp_path.glob("results/work/*/report.json")
    for verdict, builds in [("fail", 1), ("suspect", 2), ("unfinished", 3)]:
        report.write_text(json.dumps(json.loads(report.read_text()) | {"verdict": verdict}))
        shell(grade)
        assert len((tmp_path / "built").read_text()) == builds and verdicts(tmp_path) == {"a": "fail"}


def test_a_results_folder_of_an_earlier_release_opens(shell, tmp_path):
    shutil.copytree(ROOT / "tests/fixtures/results-22fae48", tmp_path / "results")
    before = rows(tmp_path)
    [work] = tmp_path.glob("results/work/*")
    shutil.copytree(work / "files", tmp_path / "class/ash")
    # With the earlier command's fingerprint, the stored report stands. With today's, the work is graded again.
    stored = (work / "fingerprint").read_text().split()[0]
    same_command = f"import sys; sys.path[0] = {str(ROOT / 'grading')!r}; import grade, grader.hunts as hunts; "
    same_command += f"own = hunts.fingerprint; hunts.fingerprint = lambda a, b: {stored!r} if a else own(a, b); grade.main()"
    shell(f"python3 -c {shlex.quote(same_command)} class results")
    assert rows(tmp_path) == {"ash": before["ash"] | {"id": ""}}
    shell(f"{GRADE} class results")
    assert verdicts(tmp_path) == {"ash": "fail"} and len(list(tmp_path.glob("results/pages/*"))) == 1


def test_a_class_list_that_cannot_be_read_ends_the_run(shell, tmp_path):
    write(tmp_path, {"class/ash/reduction.py": "", "list.csv": "a,b,c\n1,2,3\n"})
    assert "line 1 does not say which column" in shell(f"! {GRADE} class --list --roster list.csv 2>&1")
    assert "gone.csv" in shell(f"! {GRADE} class --list --roster gone.csv 2>&1")
