"""Drives dist/playground.html from disk in headless Chromium, and holds it to the command. Run web/build first."""

import gzip
import lzma
import re
from pathlib import Path
from urllib.parse import urlencode

import pytest
from conftest import ROOT
from playwright.sync_api import expect

PLAYGROUND = ROOT / "dist/playground.html"
RIGHT = ["paper", "unary", "no-lower-bounds", "three-slots", "falling"]
SMALLEST = {"two-slack": 2, "four-slack": 8, "no-suppression": 8, "low-target": 8, "swapped-literals": 1}
STARTER = (ROOT / "web/page/starter.js").read_text()

expect.set_options(timeout=240_000)


@pytest.fixture
def page(browser):
    """Any console message, dialog or request beyond the file itself fails the test."""
    context, trouble = browser.new_context(), []
    page = context.new_page()
    for event in ["pageerror", "dialog", "console"]:
        page.on(event, lambda what: trouble.append(what))
    local = (PLAYGROUND.as_uri(), "blob:")
    context.on("request", lambda request: request.url.startswith(local) or trouble.append(request.url))
    page.goto(PLAYGROUND.as_uri())
    expect(lesson(page).locator("#target")).to_have_text("1114444")
    yield page
    context.close()
    assert trouble == []


def shown(page, stage):
    return page.frame_locator(f"{stage} iframe:not(.loading)")


def lesson(page):
    return shown(page, "#lesson")


def follow(page, **fields):
    """Opens a link, and waits for its lesson."""
    page.locator("#lesson iframe").evaluate("frame => frame.classList.add('earlier')")
    page.goto(f"{PLAYGROUND.as_uri()}#{urlencode(fields)}")
    expect(page.locator("iframe.earlier")).to_have_count(0)


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    # Chromium drops downloads beyond ten a second.
    page.wait_for_timeout(110)
    return Path(download.value.path()).read_text()


def verdict(page, part):
    status = page.locator(f"#{part} [role=status]")
    expect(status).to_have_attribute("aria-busy", "false")
    return status.text_content()


def check(page, name, content, variant="paper"):
    page.get_by_role("tab", name="Check").click()
    page.select_option("#check-variant", variant)
    page.set_input_files("#file", {"name": name, "mimeType": "text/plain", "buffer": content})


def start_hunt(page, source):
    page.get_by_role("tab", name="Hunt").click()
    page.locator(".cm-content").click()
    page.keyboard.press("Control+A")
    page.keyboard.insert_text(source)
    page.click("#start")


def test_the_file_is_small_and_carries_its_notices(page):
    assert PLAYGROUND.stat().st_size <= 6_000_000
    page.get_by_role("button", name="About").click()
    for name in ["varisat", "batsat", "codemirror", "acorn"]:
        expect(page.get_by_label("Licences")).to_contain_text(name)


@pytest.mark.parametrize("variant", [*RIGHT, *SMALLEST])
def test_instances_and_verdicts_equal_the_commands(page, sat2mcap, variant):
    def steady(report):
        """The two builds have different engines, so only their times, reasons and witnesses may differ."""
        steps = [line.split(" in ")[0] for line in report.splitlines()[1:6]]
        return steps, report.splitlines()[-1].split(":")[0]

    assert page.locator("#variant option").all_text_contents()[: len(RIGHT) + len(SMALLEST)] == [*RIGHT, *SMALLEST]
    for path in sorted((ROOT / "cnf").iterdir()):
        follow(page, formula=path.read_text(), variant=variant)
        assert downloaded(page, "Instance") == sat2mcap("reduce", path, "--variant", variant), path
        check(page, path.name, path.read_bytes(), variant)
        expected = steady(sat2mcap("verify", path, "--variant", variant, codes=(0, 1)))
        assert verdict(page, "check") == expected[1], path
        report = re.sub(r"(?m)^warning.*\n", "", page.locator("#report").text_content())
        assert steady(report) == expected, path


def test_the_lesson_follows_typing_and_survives_a_mistake(page):
    lesson(page).get_by_role("button", name="Step 4").click()
    page.get_by_label("Formula", exact=True).fill("(a | b) & !c")
    expect(lesson(page).locator("#target")).to_have_text("11144")
    expect(lesson(page).locator("#story section:visible h2")).to_have_text("4. Bounds and target")
    page.keyboard.press("PageDown")
    expect(lesson(page).locator("#story section:visible h2")).to_contain_text("5.")
    page.get_by_label("Formula", exact=True).fill("(a | b) & (c -> d)")
    expect(page.locator("#remarks")).to_contain_text(re.compile(r"column 14.*\^.*help:", re.DOTALL))
    expect(lesson(page).locator("#target")).to_have_text("11144")
    page.reload()
    expect(page.get_by_label("Formula", exact=True)).to_have_value("(a | b) & !c")


def test_a_link_written_by_hand_opens(page):
    page.goto(f"{PLAYGROUND.as_uri()}#formula=(a+b)&(!a|c)&variant=falling")
    expect(lesson(page).locator("#target")).to_have_text("14")


def test_examples_random_formulas_exercises_and_downloads(page, sat2mcap):
    assert downloaded(page, "SVG") == sat2mcap("explain", "--example", "--format", "svg")
    assert downloaded(page, "Handout") == sat2mcap("explain", "--example", "--format", "latex")
    page.select_option("#examples", "all-eight")
    expect(lesson(page).locator("#target")).to_have_text("11144444444")
    page.get_by_role("button", name="Random").click()
    expect(lesson(page).locator(".clause")).to_have_count(6)
    page.get_by_label("Exercise").check()
    expect(lesson(page).get_by_role("button", name="Show the numbers")).to_be_visible()


def test_dragging_a_point_flips_the_side_and_the_reduction_follows(page, sat2mcap):
    page.select_option("#variant", "any curve…")
    expect(page.locator("#side")).to_contain_text("Hard")
    expect(lesson(page).locator("body")).to_contain_text("ring")
    second, third = (page.get_by_role("slider", name=name).bounding_box() for name in ["r(2)", "r(3)"])
    page.mouse.move(second["x"] + second["width"] / 2, second["y"] + second["height"] / 2)
    page.mouse.down()
    page.mouse.move(second["x"], third["y"], steps=5)
    page.mouse.up()
    expect(page.locator("#side")).to_contain_text("Easy")
    expect(page.locator("#lesson")).to_contain_text("no reduction")
    page.get_by_role("slider", name="r(4)").focus()
    for _ in range(5):
        page.keyboard.press("PageUp")
    expect(page.locator("#side")).to_contain_text("rises")
    page.fill("#response", "gaussian 2")
    expect(lesson(page).locator("body")).to_contain_text("gaussian 2")
    assert downloaded(page, "Instance") == sat2mcap("reduce", "--example", "--response", "gaussian 2")


def test_users_text_stays_text(page, markup_formula):
    names, formula = markup_formula
    follow(page, formula=formula)
    expect(lesson(page).locator("#formula")).to_contain_text(names[0])
    check(page, "<img src=x onerror=alert(1)>.cnf", b"p cnf 1 1\n<b>1 0\n")
    assert verdict(page, "check") == "error"
    expect(page.locator("#report")).to_contain_text("<img src=x onerror=alert(1)>.cnf: line 2")


def test_compressed_files_are_read_and_huge_ones_refused(page):
    check(page, "a.cnf.xz", lzma.compress((ROOT / "cnf/pigeons.cnf").read_bytes()))
    assert verdict(page, "check") == "agree"
    check(page, "huge.cnf.gz", gzip.compress(b"p cnf 3 600000\n" + b"1 2 3 0\n" * 600_000))
    assert verdict(page, "check") == "error"
    expect(page.locator("#report")).to_contain_text("sat2mcap verify")


@pytest.mark.parametrize("variant", ["paper", "falling"])
def test_more_cells_than_32_bits_can_count(page, sat2mcap, variant):
    check(page, "wide.cnf", sat2mcap("generate", "planted", "--variables", 40_000, "--clauses", 60_000).encode(), variant)
    assert verdict(page, "check") == "agree", page.locator("#report").text_content()


def test_stop_ends_a_hard_formula(page, sat2mcap):
    check(page, "hard.cnf", sat2mcap("generate", "pigeonhole", "--holes", 20).encode())
    expect(page.locator("#check [role=status]")).to_contain_text("solving the instance")
    page.locator("#check .stop").click()
    assert verdict(page, "check") == "stopped"
    check(page, "easy.cnf", b"1 0\n")
    assert verdict(page, "check") == "agree"


@pytest.mark.parametrize(("variant", "clauses"), SMALLEST.items())
def test_a_broken_variant_is_caught(page, variant, clauses):
    page.get_by_role("tab", name="Hunt").click()
    page.select_option("#quarry", variant)
    page.click("#start")
    assert verdict(page, "hunt") == "fail"
    expect(shown(page, "#feedback").locator("body")).to_contain_text(f"has 3 variables, {clauses} clause")


def test_the_starter_passes(page):
    page.get_by_role("tab", name="Hunt").click()
    page.click("#start")
    assert verdict(page, "hunt") == "pass"
    for words in ["Decoded", "whose encoded witness was checked: 320 variables"]:
        expect(shown(page, "#feedback").locator("body")).to_contain_text(words)


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("SLACK = 3", "SLACK = 4", "the instance is a YES"),
        ("let target = 0n;", "console.log('<b>', {a: 1n}); let target = nothing;", "on line {line}: console.log"),
        ("? i : -i", "? -i : i", "decodes to a valuation"),
    ],
)
def test_a_wrong_edit_fails(page, right, wrong, words):
    start_hunt(page, STARTER.replace(right, wrong))
    assert verdict(page, "hunt") == "fail"
    line = STARTER[: STARTER.index(right)].count("\n") + 1
    expect(shown(page, "#feedback").locator("body")).to_contain_text(words.format(line=line))


def test_a_syntax_error_shows_its_line(page):
    start_hunt(page, "function reduce() {\n  return 1 +;\n}")
    assert verdict(page, "hunt") == "error"
    expect(page.locator("#feedback")).to_contain_text("on line 2")


def test_stop_ends_an_endless_loop_and_a_reload_keeps_the_text_but_does_not_run_it(page):
    endless = "function reduce() { for (;;); }"
    start_hunt(page, endless)
    expect(page.locator("#hunt [role=status]")).to_contain_text("formula 1 of")
    page.locator("#hunt .stop").click()
    assert verdict(page, "hunt") == "stopped"
    page.reload()
    page.get_by_role("tab", name="Hunt").click()
    expect(page.locator(".cm-content")).to_have_text(endless)
    expect(page.locator("#hunt [role=status]")).to_be_empty()


def test_a_phone_needs_no_sideways_scrolling(page):
    page.set_viewport_size({"width": 390, "height": 844})
    for part in ["Teach", "Check", "Hunt"]:
        page.get_by_role("tab", name=part).click()
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, part
