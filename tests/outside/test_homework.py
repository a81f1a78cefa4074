"""The Hunt tab in headless Chromium, from the first line to the grade, and the runner for Node. Run web/build first."""

import csv
import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import BINARY, ROOT
from playwright.sync_api import expect

PLAYGROUND = ROOT / "dist/playground.html"
RUNNER = ROOT / "grading/node/run.mjs"
STARTER = (ROOT / "web/page/starter.js").read_text()
SKELETON = (ROOT / "web/page/skeleton.js").read_text()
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
    subprocess.run([*grader, "--file", "reduction.js", "--sat2mcap", BINARY], check=True)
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
        ("return { campaigns, customers, target }", "return { campaigns, customers }", "has no `target`"),
        ("k <= Math.min(free, SLACK)", "k < Math.min(free, SLACK)", "the proof's assignment fails"),
        ("? i : -i", "? -i : i", "the proof's valuation fails"),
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


def stop_in_a_long_call(page, words):
    """Waits until the status has stood at `words` for a while."""
    status = page.locator("#hunt [role=status]")
    expect(status).to_contain_text(words)
    before = None
    while before != (before := status.text_content()):
        page.wait_for_timeout(1500)
    page.locator("#hunt .stop").click()


def test_stop_names_the_formula_of_an_endless_loop_and_a_reload_does_not_run_it(page):
    endless = STARTER.replace("  const campaigns =", "  while (clauses.length === 1) console.log('again'); const campaigns =")
    write(page, endless)
    page.click("#start")
    stop_in_a_long_call(page, "formula 2 of")
    assert verdict(page) == "stopped"
    for words in ["Your function reduce", "3 variables and these clauses:\n[[", "again"]:
        expect(page.locator("#notice")).to_contain_text(words)
    assert text(opened(page)) == endless
    expect(page.locator("#hunt [role=status]")).to_be_empty()


def test_stop_keeps_a_counterexample_that_is_being_shrunk(page):
    write(page, SKELETON.replace("const target = 0;", "const target = 0; while (clauses.length === 4);"))
    page.click("#start")
    stop_in_a_long_call(page, "shrinking")
    assert verdict(page) == "fail"
    for words in ["3 variables, 8 clauses", "Shrinking was cut short"]:
        expect(feedback(page)).to_contain_text(words)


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
        (solution() + "\nfunction decode() { return [1, -1]; }", "it has both 1 and -1"),
        (solution() + "\nfunction encode() {}", "`encode` returned nothing"),
        ("async function reduce() {}", "must not be `async`"),
        ("function reduce() {\n  return missing;\n}", "missing is not defined, on line 2: return missing;"),
    ],
    ids=["released", "stateful", "both signs", "nothing", "async", "throws"],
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
