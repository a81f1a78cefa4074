"""Drives dist/playground.html from disk in headless Chromium, and holds it to the command. Run web/build first."""

import gzip
import lzma
import re
import subprocess
from pathlib import Path
from urllib.parse import urlencode

import pytest
from accessibility import serious_faults
from conftest import BINARY, ROOT
from playwright.sync_api import expect

PLAYGROUND = ROOT / "dist/playground.html"
HELP = subprocess.check_output([BINARY, "reduce", "--help"], text=True)
RIGHT = re.findall(r"- ([a-z-]+): +Correct", HELP)
SMALLEST = {"two-slack": 2, "four-slack": 8, "no-suppression": 8, "low-target": 8, "swapped-literals": 1}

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


def test_the_file_is_small_and_carries_its_notices(page):
    assert PLAYGROUND.stat().st_size <= 6_000_000
    page.get_by_role("button", name="About").click()
    for name in ["varisat", "batsat", "codemirror", "acorn"]:
        expect(page.get_by_label("Licences")).to_contain_text(name)


@pytest.mark.parametrize("variant", [*RIGHT, *SMALLEST])
def test_instances_and_verdicts_equal_the_commands(page, sat2mcap, variant):
    def steady(report):
        """The two builds have different engines, so only their times, reasons and witnesses may differ."""
        steps = [line.split(" (")[0] for line in report.splitlines()[1:7]]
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
    expect(page).to_have_url(re.compile("formula=%28a"))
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
    expect(lesson(page).locator("h1")).to_contain_text("all-eight")
    page.get_by_role("button", name="Random").click()
    expect(lesson(page).locator(".clause")).to_have_count(6)
    page.get_by_label("Exercise").check()
    expect(lesson(page).locator("body.exercise")).to_be_visible()
    page.keyboard.press("ArrowRight")
    lesson(page).get_by_role("button", name="New formula").click()
    expect(lesson(page).locator(".clause")).to_have_count(3)
    expect(page.locator("#formula")).to_have_value(re.compile(r"^[^&]+&[^&]+&[^&]+$"))


def test_a_link_keeps_the_tab_the_step_and_the_valuation_and_back_goes_back(page):
    heading = lesson(page).locator("#story section:visible h2")
    follow(page, formula="(a | b) & !c", step=5, valuation="011")
    expect(lesson(page).locator("#variables button")).to_have_text(["a = 0", "b = 1", "c = 1"])
    lesson(page).get_by_role("button", name="c = 1").click()
    page.keyboard.press("PageDown")
    page.get_by_role("tab", name="Hunt").click()
    expect(page).to_have_url(re.compile("tab=hunt&step=6&valuation=010$"))
    page.reload()
    expect(page.locator(".cm-content")).to_be_visible()
    page.go_back()
    expect(heading).to_contain_text("6. ")
    page.go_back()
    expect(heading).to_contain_text("5. ")
    page.select_option("#examples", "all-eight")
    expect(lesson(page).locator("h1")).to_contain_text("all-eight")
    assert "valuation" not in page.url.split("&", 1)[1]
    page.go_back()
    expect(lesson(page).locator("#variables button")).to_have_text(["a = 0", "b = 1", "c = 0"])


def test_the_arrows_turn_the_page_after_a_menu(page):
    page.focus("#examples")
    page.select_option("#examples", "all-eight")
    expect(lesson(page).locator("h1")).to_contain_text("all-eight")
    page.keyboard.press("ArrowRight")
    expect(lesson(page).locator("#story section:visible h2")).to_contain_text("1. ")
    expect(page.locator("#examples")).to_have_value("all-eight")


def test_figure_1_and_its_findings_are_in_view_at_150_percent(page):
    page.set_viewport_size({"width": 911, "height": 512})
    lesson(page).get_by_role("button", name="Step 6").click()
    lesson(page).get_by_role("button", name="u1, x2, preference").click()
    for part in ["#matrix", "#findings", "#totals", "#reset", "#commentary"]:
        expect(lesson(page).locator(part)).to_be_in_viewport(ratio=0.99)


def test_a_refused_link_is_no_error(page):
    page.evaluate("""() => {
      window.refusals = 0;
      history.replaceState = history.pushState = () => { refusals++; throw new DOMException("no", "SecurityError"); };
    }""")
    page.fill("#formula", "a & b")
    expect(lesson(page).locator("#target")).to_have_text("1144")
    page.keyboard.press("PageDown")
    expect(lesson(page).locator("#story section:visible h2")).to_contain_text("1. ")
    assert page.evaluate("refusals") > 0
    expect(page.locator("#remarks")).to_be_empty()


def test_it_runs_inside_srcdoc(browser, tmp_path):
    (tmp_path / "course.html").write_text("<iframe width=1200 height=700></iframe>")
    with browser.new_page() as page:
        page.goto((tmp_path / "course.html").as_uri())
        page.locator("iframe").evaluate("(frame, text) => { frame.srcdoc = text; }", PLAYGROUND.read_text())
        playground = page.frame_locator("iframe")
        lesson(playground).get_by_role("button", name="Step 4").click()
        playground.locator("#formula").fill("a & b")
        expect(lesson(playground).locator("#target-sum")).to_contain_text("1144")
        expect(playground.locator("#remarks")).to_be_empty()


def test_where_scripts_are_blocked_a_sentence_says_to_download_the_file(browser, sat2mcap, tmp_path):
    policy = """<head><meta http-equiv="Content-Security-Policy" content="script-src 'none'">"""
    with browser.new_page() as page:
        for text in [PLAYGROUND.read_text(), sat2mcap("explain", "--example", "--format", "html")]:
            (tmp_path / "hosted.html").write_text(text.replace("<head>", policy, 1))
            page.goto((tmp_path / "hosted.html").as_uri())
            expect(page.get_by_text("Download this file")).to_be_in_viewport()
            expect(page.locator("button:visible")).to_have_count(0)


def test_axe_finds_nothing_serious_in_any_tab(page):
    page.select_option("#variant", "any curve…")
    expect(page.locator("#side")).to_contain_text("Hard")
    assert serious_faults(page, page) == []
    check(page, "a.cnf", b"1 0\n")
    assert verdict(page, "check") == "agree"
    assert serious_faults(page, page) == []
    page.get_by_role("tab", name="Hunt").click()
    expect(page.locator(".cm-content")).to_be_visible()
    assert serious_faults(page, page) == []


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
    page.fill("#response", "1, else 1")
    expect(page.locator("#reason")).to_contain_text("whatever the bounds")
    expect(page.locator("#lesson")).to_contain_text("Try a curve that falls")
    expect(page.locator("#lesson")).not_to_contain_text("bound")
    page.fill("#response", "gaussian 2")
    expect(lesson(page).locator("body")).to_contain_text("gaussian 2")
    assert downloaded(page, "Instance") == sat2mcap("reduce", "--example", "--response", "gaussian 2")


def test_the_map_says_what_a_pair_asks_and_a_wrong_pair_brings_its_formula(page, sat2mcap):
    expect(page.locator("#map")).to_be_hidden()
    page.select_option("#variant", "places and slack…")
    expect(page.locator("#map .holds")).to_have_text(["1–3"] * 4)
    assert serious_faults(page, page) == []
    for places, slack, demand in [(2, 1, "1–2"), (1, 0, "1"), (5, 3, "2–3"), (4, 4, "0–3"), (2, 5, "0–2"), (6, 0, "4+")]:
        page.get_by_role("button", name=f"places {places}, slack {slack}: {demand} true literals, wrong").click()
        expect(page).to_have_url(re.compile(f"variant=places%3D{places}%2Cslack%3D{slack}"))
        expect(lesson(page).locator("#story")).to_contain_text(f"places={places},slack={slack}")
        expect(lesson(page).locator("#verdict")).to_contain_text("The proof fails here")
    page.fill("#numbers-text", "places=0")
    expect(page.locator("#numbers-reason")).to_contain_text("from 1 to 100")
    expect(page.locator("#lesson iframe")).to_have_count(0)


def test_a_link_with_numbers_reaches_every_tab(page, sat2mcap):
    page.goto(f"{PLAYGROUND.as_uri()}#variant=places=5,slack=3,base=2")
    expect(lesson(page).locator("#target")).to_have_text("187")
    assert downloaded(page, "Instance") == sat2mcap("reduce", "--example", "--variant", "places=5,base=2")
    check(page, "a.cnf", b"1 2 3 0\n-1 -2 -3 0\n", "places=5,slack=3,base=2")
    assert verdict(page, "check") == "disagree"
    page.get_by_role("tab", name="Hunt").click()
    page.select_option("#quarry", "places=5,slack=3,base=2")
    page.click("#start")
    assert verdict(page, "hunt") == "fail"


def test_a_curve_without_a_lesson_offers_no_download_and_leaves_no_old_lesson(page):
    page.select_option("#variant", "any curve…")
    for curve in ["1, 0.4", "1, oops", "1, else 0.0001"]:
        page.fill("#response", "gaussian 2")
        expect(lesson(page).locator("body")).to_contain_text("gaussian 2")
        expect(page.get_by_role("button", name="SVG")).to_be_enabled()
        page.fill("#response", curve)
        expect(page.locator("#lesson iframe")).to_have_count(0)
        expect(page.locator("[data-download]:enabled")).to_have_count(0)


def test_a_hard_curve_shows_the_bar_that_passes_the_line(page):
    page.select_option("#variant", "any curve…")
    page.fill("#response", "1, else 0.05")
    expect(page.locator("#plot")).to_contain_text("h = 21")
    expect(page.locator("#plot .above")).to_have_count(1)


def test_the_last_step_leads_to_an_unsatisfiable_formula(page):
    lesson(page).get_by_role("button", name="Step 7").click()
    lesson(page).get_by_role("button", name="Try it").click()
    expect(lesson(page).locator("#story section:visible")).to_contain_text("This formula is unsatisfiable")


def test_a_late_answer_does_not_put_a_point_back(page):
    page.select_option("#variant", "any curve…")
    expect(lesson(page).locator("body")).to_contain_text("ring")
    page.get_by_role("slider", name="r(4)").evaluate("""async (point) => {
      const raise = () => point.dispatchEvent(new KeyboardEvent("keydown", { key: "PageUp" }));
      const post = Worker.prototype.postMessage;
      // The second press comes while the worker has the first.
      Worker.prototype.postMessage = function (...message) {
        Worker.prototype.postMessage = post;
        post.apply(this, message);
        raise();
      };
      const drawn = new Promise((resolve) => new MutationObserver(resolve).observe(marks, { childList: true }));
      raise();
      await drawn;
      raise();
    }""")
    assert page.input_value("#response") == "1, 0.7, 0.3, 0.3"


def test_a_late_curve_does_not_replace_a_newer_variant(page, sat2mcap):
    page.evaluate("""async () => {
      const drawn = new Promise((resolve) => new MutationObserver(resolve).observe(marks, { childList: true }));
      for (const name of ["any curve…", "falling"]) {
        variant.value = name;
        variant.dispatchEvent(new Event("change"));
      }
      await drawn;
    }""")
    expect(page).to_have_url(re.compile("variant=falling"))
    assert downloaded(page, "Instance") == sat2mcap("reduce", "--example", "--variant", "falling")


def test_a_late_random_formula_does_not_replace_typing(page):
    page.evaluate("""async () => {
      const terminate = Worker.prototype.terminate;
      const answered = new Promise((resolve) => {
        Worker.prototype.terminate = function () {
          terminate.apply(this);
          setTimeout(resolve);
        };
      });
      random.click();
      formula.value = "a | b";
      await answered;
    }""")
    assert page.input_value("#formula") == "a | b"


def test_a_link_that_changes_while_the_page_starts_is_followed(page):
    page.add_init_script("addEventListener('DOMContentLoaded', () => top === self && (location.hash = 'formula=late'))")
    page.reload()
    expect(page.locator("#formula")).to_have_value("late")


def test_stop_works_while_the_file_is_read(page):
    page.evaluate("() => { File.prototype.arrayBuffer = () => new Promise((resolve) => (window.finishReading = resolve)); }")
    check(page, "slow.cnf", b"1 2 3 0")
    page.locator("#check .stop").click()
    page.evaluate("finishReading(new TextEncoder().encode('1 2 3 0').buffer)")
    assert verdict(page, "check") == "stopped"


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


def test_check_recommends_no_option(page, sat2mcap):
    wide = sat2mcap("generate", "planted", "--variables", 30).encode()
    for number, content in enumerate([b"(a | b)", b"p cnf 1 5\n1 0\n", b"1 \xff\xfe 0\n", b"{}", wide]):
        check(page, f"{number}.cnf", content)
        expect(page.locator("#report")).to_contain_text(f"{number}.cnf")
        expect(page.locator("#report")).not_to_contain_text(re.compile("--|`solve`"))


def test_check_again_asks_for_a_file_that_was_edited(page, tmp_path):
    path = tmp_path / "edited.cnf"
    path.write_text("1 0\n")
    page.get_by_role("tab", name="Check").click()
    page.set_input_files("#file", path)
    assert verdict(page, "check") == "agree"
    path.write_text("1 0\n-1 0\n")
    with page.expect_file_chooser() as chooser:
        page.click("#check-again")
    expect(page.locator("#report")).to_contain_text("edited.cnf has been changed")
    chooser.value.set_files(path)
    expect(page.locator("#report")).to_contain_text("UNSAT and NO match")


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
    expect(page.locator("#quarry-change")).to_have_text(re.compile(r"\w+ \w+.*\.$"))
    page.click("#start")
    assert verdict(page, "hunt") == "fail"
    expect(shown(page, "#feedback").locator("body")).to_contain_text(f"has 3 variables, {clauses} clause")


def test_the_starter_passes(page):
    page.get_by_role("tab", name="Hunt").click()
    page.click("#start")
    assert verdict(page, "hunt") == "pass"
    for words in ["Decoded", "whose satisfying valuation was encoded: 320 variables"]:
        expect(shown(page, "#feedback").locator("body")).to_contain_text(words)


def test_a_phone_needs_no_sideways_scrolling(page):
    page.set_viewport_size({"width": 390, "height": 844})
    for part in ["Teach", "Check", "Hunt"]:
        page.get_by_role("tab", name=part).click()
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, part
