"""The Hunt tab in headless Chromium, from the first line to the grade, and the runner for Node. Run web/build first."""

import csv
import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import playwright
import pytest
from conftest import BINARY, ROOT
from playwright.sync_api import expect

PLAYGROUND = ROOT / "dist/playground.html"
RUNNER = ROOT / "grading/node/run.mjs"
STARTER = (ROOT / "web/page/starter.js").read_text()
SKELETON = (ROOT / "web/page/skeleton.js").read_text()
DRAFTS = json.loads((ROOT / "tests/fixtures/playground-drafts-22fae48.json").read_text())
# Playwright runs on a Node of its own, which is later than Debian's.
LATER_NODE = Path(playwright.__file__).parent / "driver/node"
RELEASED = (ROOT / "tests/fixtures/playground-script-7019c00.txt").read_text()

# What a student makes of the skeleton: Theorem 1 with preferences of 1.
STEPS = {
    "customers.push({ name: `u${i}`, preferences, response: { 1: 1 } });": """
    for (const literal of [i, -i]) {
      const preferences = { [`x${i}`]: 1 };
      clauses.forEach((clause, j) => clause.includes(literal) && (preferences[`C${j}`] = 1));
      customers.push({ name: `u${literal}`, preferences, response: { [Object.keys(preferences).length]: 1 } });
    }""",
    "console.log(`clause ${j + 1}:`, clause);": """console.log(`clause ${j + 1}:`, clause);
    campaigns.push({ name: `C${j}`, weight: 1, min: 0, max: 4 });
    for (const k of "abc") customers.push({ name: `s${j}${k}`, preferences: { [`C${j}`]: 1 }, response: { 1: 1 } });""",
    "target = 0": "target = variables + 4 * clauses.length",
}
DECODE = """
function decode(variables, clauses, assignment) {
  return Array.from({ length: variables }, (_, i) => i + 1).filter((i) => assignment[`u${i}`].includes(`x${i}`));
}"""

expect.set_options(timeout=240_000)


def solution():
    text = SKELETON
    for blank, filled in STEPS.items():
        assert blank in text
        text = text.replace(blank, filled)
    return text


@pytest.fixture
def context(browser):
    """Any error, native dialog or request beyond the file itself fails the test."""
    context, trouble = browser.new_context(), []
    context.on("weberror", lambda error: trouble.append(error.error))
    context.on("dialog", lambda dialog: trouble.append(dialog))
    local = (PLAYGROUND.as_uri(), "blob:")
    context.on("request", lambda request: request.url.startswith(local) or trouble.append(request.url))
    yield context
    context.close()
    assert trouble == []


@pytest.fixture
def page(context):
    return opened(context.new_page())


def opened(page):
    if page.url == "about:blank":
        page.goto(PLAYGROUND.as_uri())
    else:
        page.reload()
    page.get_by_role("tab", name="Hunt").click()
    expect(page.locator(".cm-content")).to_be_visible()
    return page


def write(page, source):
    page.locator(".cm-content").click()
    page.keyboard.press("Control+A")
    page.keyboard.insert_text(source)


def verdict(page):
    status = page.locator("#hunt [role=status]")
    expect(status).to_have_attribute("aria-busy", "false")
    return status.text_content()


def hunted(page, source):
    write(page, source)
    page.click("#start")
    return verdict(page)


def tried(page, formula=None):
    if formula:
        page.get_by_label("The formula to try").fill(formula)
    page.get_by_role("button", name="Try on one formula").click()
    return verdict(page)


def feedback(page):
    return page.frame_locator("#feedback iframe").locator("body")


def saved(page, button="Save reduction.js"):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    # Chromium drops downloads beyond ten a second.
    page.wait_for_timeout(110)
    return download.value.suggested_filename, Path(download.value.path()).read_text()


def text(page):
    return saved(page)[1]


def test_from_the_skeleton_to_the_grade(page, tmp_path):
    page.get_by_role("button", name="Skeleton").click()
    assert text(page) == SKELETON
    playground = {}
    for student, source in [("right", solution()), ("wrong", solution().replace('"abc"', '"abcd"') + DECODE)]:
        playground[student] = hunted(page, source)
        name, content = saved(page)
        (tmp_path / "class" / student).mkdir(parents=True)
        (tmp_path / "class" / student / name).write_text(content)
    assert playground == {"right": "pass", "wrong": "fail"}

    grader = [sys.executable, ROOT / "grading/grade.py", tmp_path / "class", tmp_path / "results"]
    subprocess.run([*grader, "--file", "reduction.js", "--sat2mcap", BINARY], check=True, timeout=900)
    with (tmp_path / "results/verdicts.csv").open(encoding="utf-8-sig") as table:
        assert {row["student"]: row["verdict"] for row in csv.DictReader(table)} == playground


def test_a_trial_draws_the_instance_with_both_answers_and_the_log(page):
    expect(page.get_by_label("The instance format")).to_contain_text("preferences")
    page.get_by_role("button", name="Skeleton").click()
    assert tried(page) == "agree"
    for words in ["Formula: satisfiable. Instance: YES.", "clause 2: [-1,2,-3]", "3 customers and 3 campaigns"]:
        expect(feedback(page)).to_contain_text(words)
    expect(feedback(page).get_by_role("rowheader", name="u3")).to_be_visible()
    assert tried(page, "a & !a") == "disagree"
    for words in ["Formula: unsatisfiable. Instance: YES.", "the same answer as yours", "clause 8:"]:
        expect(feedback(page)).to_contain_text(words)
    assert tried(page, "(a | b") == "error"
    expect(page.locator("#feedback")).to_contain_text("column")


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("SLACK = 3", "SLACK = 4", "the instance is a YES"),
        ("SLACK = 3", "SLACK = 2", "the assignment that your encoder made"),
        ("let target = 0n;", "let target = nothing;", "on line {line}: let target"),
        ("max: PLACES", "max: PLACES * undefined", "NaN"),
        ("weight: 1", "weight: NaN", "in `campaigns[0].weight` of campaign `C1`"),
        ("return { campaigns, customers, target }", "return { campaigns, customers }", "has no `target`"),
        ("k <= Math.min(free, SLACK)", "k < Math.min(free, SLACK)", "The proof's assignment fails"),
        ("? i : -i", "? -i : i", "The proof's valuation fails"),
    ],
)
def test_each_kind_of_failure_shows_the_log(page, right, wrong, words):
    logging = STARTER.replace("  const campaigns =", "  console.log('<b>', {a: 1n}); const campaigns =")
    write(page, logging.replace(right, wrong))
    assert tried(page, "[[1, 2, 3], [-1, -2, -3], [1, 2, -3]]" if wrong != "SLACK = 4" else "a & !a") == "disagree"
    line = STARTER[: STARTER.index(right)].count("\n") + 1
    expect(feedback(page)).to_contain_text(words.format(line=line))
    expect(feedback(page)).to_contain_text('<b> {"a":"1"}')


def test_a_hunt_shows_the_log_of_a_wrong_answer_and_goes_stale(page):
    assert hunted(page, SKELETON) == "fail"
    expect(feedback(page)).to_contain_text("clause 8:")
    expect(page.locator("#stale")).to_be_hidden()
    page.locator(".cm-content").press("x")
    expect(page.locator("#stale")).to_be_visible()
    page.keyboard.press("Backspace")
    expect(page.locator("#stale")).to_be_hidden()
    page.select_option("#quarry", "two-slack")
    expect(page.locator("#stale")).to_be_visible()


def test_replacing_unsaved_text_asks_first(page):
    write(page, "// mine")
    page.get_by_role("button", name="Starter").click()
    page.get_by_role("button", name="Keep my text").click()
    expect(page.locator(".cm-content")).to_have_text("// mine")
    page.get_by_role("button", name="Skeleton").click()
    assert saved(page, "Save it, then replace") == ("reduction.js", "// mine")
    expect(page.locator(".cm-content")).to_contain_text("fill in the three steps")

    def open_file(content):
        page.set_input_files("#script-file", {"name": "old.js", "mimeType": "text/javascript", "buffer": content})

    open_file("// größe\r\n// two".encode("utf-16"))
    expect(page.locator(".cm-content")).to_contain_text("größe")
    assert text(page) == "// größe\n// two"
    write(page, "// changed")
    open_file(b"PK\3\4\0\0")
    expect(page.locator("#file-trouble")).to_contain_text("old.js could not be read")
    open_file(b"// from the file")
    page.get_by_role("button", name="Replace", exact=True).click()
    expect(page.locator(".cm-content")).to_have_text("// from the file")


def test_two_tabs_keep_their_own_texts(context, page):
    write(page, "// first")
    other = opened(context.new_page())
    expect(other.locator(".cm-content")).to_have_text("// first")
    write(other, "// second")
    expect(page.get_by_label("Drafts from your tabs")).to_be_visible()
    expect(opened(page).locator(".cm-content")).to_have_text("// first")
    write(page, "// first, and more")
    expect(opened(other).locator(".cm-content")).to_have_text("// second")
    other.close()
    page.close()

    later = opened(context.new_page())
    expect(later.locator(".cm-content")).to_have_text("// first, and more")
    later.get_by_label("Drafts from your tabs").select_option(index=0)
    expect(later.locator(".cm-content")).to_have_text("// second")


def test_the_script_that_the_first_playground_kept_opens_whole_and_runs(page):
    page.evaluate("text => localStorage.setItem('sat2mcap.reduction', text)", RELEASED)
    assert text(opened(page)) == RELEASED
    assert tried(page) == "agree"
    expect(feedback(page)).to_contain_text("The decoder was right")


def drafts(page):
    return page.get_by_label("Drafts from your tabs")


def with_released_drafts(page):
    page.evaluate("drafts => { sessionStorage.clear(); Object.assign(localStorage, drafts); }", DRAFTS)
    return opened(page)


def test_released_drafts_open_whole_and_undo_stays_within_one(page):
    first, second, _ = DRAFTS.values()
    assert text(with_released_drafts(page)) == second
    assert drafts(page).locator("option").all_text_contents() == ["function reduce() {}", "// größe, from the second"]
    write(page, second + "// more")
    drafts(page).select_option(index=0)
    page.locator(".cm-content").press("Control+Z")
    assert text(page) == first
    assert text(opened(page)) == first
    drafts(page).select_option(index=1)
    assert text(page) == second + "// more"


@pytest.mark.parametrize("elsewhere", ["the lesson", "another site"])
def test_a_draft_is_kept_while_its_tab_shows_something_else(context, page, elsewhere):
    write(page, "// first")
    page.get_by_role("tab", name="Teach").click()
    page.reload() if elsewhere == "the lesson" else page.goto("about:blank")
    other = opened(context.new_page())
    write(other, "// second")
    if elsewhere == "another site":
        opened(page)
    expect(drafts(other)).to_contain_text("// first")
    page.close()
    drafts(other).select_option(index=1)
    assert text(other) == "// first"


def test_a_draft_can_be_deleted_after_a_question(page):
    first, second, _ = DRAFTS.values()
    delete = with_released_drafts(page).get_by_role("button", name="Delete draft")
    delete.click()
    page.get_by_role("button", name="Keep my text").click()
    assert text(opened(page)) == second
    opened(page)
    delete.click()
    page.get_by_role("button", name="Delete", exact=True).click()
    expect(drafts(page)).to_be_hidden()
    assert text(opened(page)) == first
    expect(drafts(page)).to_be_hidden()


def drop(page, selector, name, content):
    page.locator(selector).evaluate(
        """(target, [name, content]) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([content], name));
          for (const type of ["dragover", "drop"]) {
            target.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
          }
        }""",
        [name, content],
    )


def test_a_dropped_script_goes_to_the_editor_and_a_formula_to_check(page):
    drop(page, ".cm-content", "reduction.js", "// dropped")
    expect(page.locator(".cm-content")).to_have_text("// dropped")
    expect(page.locator("#check")).to_be_hidden()
    drop(page, ".cm-content", "it.cnf", "p cnf 1 1\n1 0\n")
    expect(page.locator("#check [role=status]")).to_have_text("agree")
    drop(page, "#drop", "reduction (1).js", "// again")
    expect(page.locator(".cm-content")).to_have_text("// again")
    expect(page.locator(".cm-content")).to_be_visible()


@pytest.mark.parametrize(
    ("right", "wrong", "words", "marked"),
    [
        ("1 } });\n  }\n", "1 } });\n  \n", "the { here seems never to be closed, on line 13", "for (let i"),
        ("target };\n}", "target };\n", "the { here seems never to be closed, on line 9", "function reduce"),
        (":`, clause);", ":`, clause;", "the ( here seems never to be closed, on line 23", "console.log"),
        ("campaigns = [];", "campaigns = [;", "the [ here seems never to be closed, on line 10", "const campaigns"),
        ("target = 0;", "target = 0);", "Unexpected token, on line 27", "const target"),
        ("target = 0;", "target = nothing;", "nothing is not defined, on line 27", "const target"),
    ],
)
def test_a_mistake_is_named_and_marked_until_the_next_edit(page, right, wrong, words, marked):
    assert right in SKELETON
    write(page, SKELETON.replace(right, wrong))
    expect(page.locator("#feedback") if tried(page) == "error" else feedback(page)).to_contain_text(words)
    expect(page.locator(".cm-line:has(.cm-lintRange-error)")).to_contain_text(marked)
    page.locator(".cm-content").press("x")
    expect(page.locator(".cm-lintRange-error")).to_have_count(0)


def test_an_endless_loop_is_stopped_and_named_and_a_reload_does_not_run_it(page):
    loop = "while (clauses.length === 1) { console.log('again'); for (;;) customers.push({ name: `c${customers.length}` }); }"
    endless = STARTER.replace("  let target =", f"  {loop}\n  let target =")
    assert hunted(page, endless) == "stopped"
    for words in ["far too long", "no pass", "Your function reduce", "3 variables and these clauses:\n[[", "again"]:
        expect(page.locator("#notice")).to_contain_text(words)
    assert text(opened(page)) == endless
    expect(page.locator("#hunt [role=status]")).to_be_empty()


def test_a_stopped_hunt_keeps_its_counterexample_and_does_not_look_finished(page):
    # Shrinking takes many calls, and no one of them is long enough to be stopped by itself.
    slow = "for (const start = Date.now(); shrinks(clauses) && Date.now() < start + 1000; );"
    shrinks = "const shrinks = (clauses) => clauses.length === 4 || clauses.length === 7;"
    write(page, SKELETON.replace("const target = 0;", f"const target = 0; {slow}") + shrinks)
    page.click("#start")
    expect(page.locator("#hunt [role=status]")).to_contain_text("shrinking")
    page.locator("#hunt .stop").click()
    assert verdict(page) == "fail"
    expect(page.locator("#hunt .clock")).to_contain_text("stopped early")
    expect(page.locator("#notice")).to_contain_text("Stopped early")
    for words in ["3 variables, 8 clauses", "Shrinking was cut short"]:
        expect(feedback(page)).to_contain_text(words)


def test_a_check_goes_stale_when_its_variant_changes(page):
    drop(page, "header", "it.cnf", "p cnf 3 1\n1 2 3 0\n")
    status, stale = page.locator("#check [role=status]"), page.locator("#check .stale-note")
    expect(status).to_have_text("agree")
    expect(stale).to_be_hidden()
    page.select_option("#check-variant", "two-slack")
    expect(stale).to_be_visible()
    expect(status).to_have_css("text-decoration-line", "line-through")
    page.get_by_role("button", name="Check again").click()
    expect(stale).to_be_hidden()


FORGED = """'<p id="forged">forged</p><script>parent.document.title = "taken"; forged.remove()</scr' + 'ipt>'"""


def test_a_script_has_no_way_to_the_page(page):
    reaching = f"""
    const reply = {{ result: {{ verdict: "pass", reason: "", page: {FORGED} }} }};
    MessagePort.prototype.postMessage = function () {{ console.log("got the port"); }};
    globalThis.postMessage?.(reply);
    console.log("within reach:", ["postMessage", "indexedDB", "caches", "BroadcastChannel", "Worker"].filter((name) => name in self));
    function reduce() {{ return {{ campaigns: [], customers: [], target: 1 }}; }}"""
    assert hunted(page, reaching) == "fail"
    expect(feedback(page)).to_contain_text("within reach: []")
    expect(feedback(page)).not_to_contain_text("got the port")


def test_a_page_that_a_script_has_tampered_with_runs_nothing(context, page, tmp_path):
    tampering = f"""
    const decodeText = TextDecoder.prototype.decode;
    TextDecoder.prototype.decode = function (bytes) {{
      const text = decodeText.call(this, bytes);
      return text.startsWith('{{"verdict"') ? JSON.stringify({{ ...JSON.parse(text), page: {FORGED} }}) : text;
    }};
    function reduce() {{ return {{ campaigns: [], customers: [], target: 1 }}; }}"""
    assert hunted(page, tampering) == "fail"
    expect(feedback(page).locator("#forged")).to_be_visible()
    assert page.title() != "taken"
    assert page.locator("#feedback iframe").evaluate("frame => frame.contentDocument") is None
    page.set_content(saved(page, "Feedback")[1])
    expect(page.locator("#forged")).to_be_visible()


def test_the_feedback_follows_the_theme_and_fits_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 844})
    assert tried(page) == "agree"
    expect(feedback(page)).to_have_css("background-color", "rgb(255, 255, 255)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    # Straight after a scroll, Chromium may send a click to where the frame was.
    page.press("#theme", "Enter")
    expect(feedback(page)).not_to_have_css("background-color", "rgb(255, 255, 255)")


def under_node(sat2mcap, tmp_path, source):
    """The counterexample on one formula, or None."""
    (tmp_path / "reduction.js").write_text(source)
    command = ["node", str(RUNNER), str(tmp_path / "reduction.js")]
    options = ["--program", shlex.join(command)]
    for function in json.loads(subprocess.check_output([*command, "functions"]))[1:]:
        options += [f"--{function}r", shlex.join([*command, function])]
    report = sat2mcap("hunt", "--replay", "-", "--json", *options, stdin="p cnf 3 1\n1 -2 3 0\n", codes=(0, 1))
    return json.loads(report)["counterexample"]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (RELEASED, None),
        # A global that is never reset, a name drawn at random, and a timer.
        (
            solution()
            .replace("const target =", "calls = (globalThis.calls ?? 0) + 1; const target = calls - 1 +")
            .replace("`s${j}${k}`", "`s${Math.random()}`")
            + DECODE.replace("  return", "  if (Object.keys(assignment).length !== 9) return [];\n  return")
            + "setInterval(() => {}, 1000);",
            None,
        ),
        (solution().replace("const target =", "const target = name.length + self.Math.max(0) +"), None),
        ("function reduce() { return process.env; }", "process is not defined"),
        ("function reduce() { return location.href; }", "location is not defined"),
        (solution() + "\nfunction decode() { return [1, -1]; }", "it has both 1 and -1"),
        (solution() + "\nfunction encode() {}", "`encode` returned nothing"),
        ("async function reduce() {}", "must not be `async`"),
        ("function reduce() {\n  return missing;\n}", "missing is not defined, on line 2: return missing;"),
    ],
    ids=["released", "stateful", "a worker's", "only Node's", "only a browser's", "both signs", "nothing", "async", "throws"],
)
def test_node_and_the_playground_agree(page, sat2mcap, tmp_path, source, words):
    write(page, source)
    assert tried(page, "[[1, -2, 3]]") == ("disagree" if words else "agree")
    found = under_node(sat2mcap, tmp_path, source)
    if words:
        expect(feedback(page)).to_contain_text(words)
        assert words in found["stderr"]
    else:
        assert found is None


@pytest.mark.parametrize(
    ("source", "words"),
    [("function reduce() {\n  return 1 +;\n}", "on line 2"), ("function other() {}", "Define a function reduce")],
)
def test_a_file_that_does_not_load_says_why_in_both_places(page, tmp_path, source, words):
    assert hunted(page, source) == "error"
    expect(page.locator("#feedback")).to_contain_text(words)
    (tmp_path / "a.js").write_text(source)
    done = subprocess.run(["node", RUNNER, tmp_path / "a.js", "functions"], capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert words in done.stderr


def graded(tmp_path, work, node, preload=""):
    """The rows by student. `preload` runs before the runner does."""
    for student, source in work.items():
        (tmp_path / "class" / student).mkdir(parents=True)
        (tmp_path / "class" / student / "reduction.js").write_text(source)
    (tmp_path / "preload.cjs").write_text(preload)
    environment = os.environ | {"PATH": f"{Path(node).parent}:{os.environ['PATH']}"}
    environment["NODE_OPTIONS"] = f"--require {tmp_path / 'preload.cjs'}"
    grader = [sys.executable, ROOT / "grading/grade.py", tmp_path / "class", tmp_path / "results"]
    subprocess.run([*grader, "--file", "reduction.js", "--sat2mcap", BINARY], check=True, env=environment, timeout=900)
    with (tmp_path / "results/verdicts.csv").open(encoding="utf-8-sig") as table:
        return {row["student"]: row for row in csv.DictReader(table)}


def after_two_clauses(statement):
    """Right work that comes to the statement only once a hunt is under way."""
    return solution().replace("const target =", f"if (clauses.length > 1) {statement}; const target =")


def test_a_later_node_grades_a_script_that_needs_it(tmp_path):
    assert int(subprocess.check_output([LATER_NODE, "-p", "parseInt(process.versions.node)"], timeout=60)) >= 22
    right = after_two_clauses("Object.groupBy(clauses, (clause) => clause[0] + name)")
    rows = graded(tmp_path, {"right": right, "wrong": right.replace('"abc"', '"ab"') + DECODE}, LATER_NODE)
    assert {student: row["verdict"] for student, row in rows.items()} == {"right": "pass", "wrong": "fail"}


def test_a_standard_function_that_this_node_lacks_fails_nobody(tmp_path):
    work = {
        "groups": after_two_clauses("Object.groupBy(clauses, (clause) => clause[0])"),
        "inserts": after_two_clauses("new Map().getOrInsert(1, 2)"),
        "misspells": after_two_clauses("new Map().getOrInsret(1, 2)"),
    }
    rows = graded(tmp_path, work, shutil.which("node"), "delete Object.groupBy; delete Map.prototype.getOrInsert;")
    assert [row["verdict"] for row in rows.values()] == ["not graded", "not graded", "fail"]
    assert "lacks the standard Object.groupBy" in rows["groups"]["reason"]
