"""An exercise in the playground: a tick means that the work is right, and no answer is lost. Run web/build first."""

import itertools
import json
import random
import re
import shutil
import subprocess

import pytest
from playwright.sync_api import expect
from test_playground import RIGHT, SMALLEST, follow, lesson, page  # noqa: F401

FORMULAS = {
    "(a|b|!c)&(!a|!b|c)": [[1, 2, -3], [-1, -2, 3]],
    "(a|b)&(a|!b)&!a": [[1, 2], [1, -2], [-1]],
}
# Fills in the sheet through its own controls, presses Check, and gives the mark.
ANSWER = """(body, { typed, cells, unsatisfiable }) => {
  for (const [label, value] of Object.entries(typed)) {
    const input = [...body.querySelectorAll("input")].find((one) => one.getAttribute("aria-label") === label);
    input.value = value;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }
  for (const button of cells ? body.querySelectorAll("#sheet button") : []) {
    const isWanted = cells.some((cell) => button.getAttribute("aria-label").startsWith(`assign ${cell},`));
    if (isWanted !== (button.getAttribute("aria-pressed") === "true")) button.click();
  }
  const box = body.querySelector("[type=checkbox]");
  if (box.checked !== unsatisfiable) box.click();
  body.querySelector("#check").click();
  return body.querySelector("#marks").textContent;
}"""


@pytest.fixture
def playground(request):
    return request.getfixturevalue("page")


def turn_to(frame, step):
    frame.locator(f"nav [data-step='{step}']").click()


def is_ticked(frame, typed, cells=None, unsatisfiable=False):
    given = {"typed": typed, "cells": cells and [", ".join(cell) for cell in cells], "unsatisfiable": unsatisfiable}
    return frame.locator("body").evaluate(ANSWER, given).startswith("✓")


def numbers_of(instance, variant):
    typed = {"t": str(instance["target"])}
    for customer in instance["customers"]:
        name, liked = customer["name"], customer["preferences"]
        typed |= {f"preference of {name}, {campaign}": str(value) for campaign, value in liked.items()}
        if variant != "falling":
            typed[f"h of {name}"] = "any" if variant == "no-suppression" else str(len(liked))
    for campaign in instance["campaigns"]:
        typed |= {f"{bound} of {campaign['name']}": str(campaign[bound]) for bound in ["min", "max"]}
    return typed | ({"r(1)": "1", "r(2) and beyond": "0.5"} if variant == "falling" else {})


@pytest.mark.parametrize("formula", FORMULAS)
@pytest.mark.parametrize("variant", [*RIGHT, *SMALLEST])
def test_right_answers_reach_the_end_and_wrong_ones_earn_no_tick(playground, sat2mcap, tmp_path, variant, formula):
    options, rng = ["--formula", formula, "--variant", variant], random.Random(variant)
    sat2mcap("reduce", *options, "-o", tmp_path / "instance.json")
    instance = json.loads((tmp_path / "instance.json").read_text())
    names = sorted(set(re.findall("[a-z]", formula)))
    valuations = ["".join(digits) for digits in itertools.product("01", repeat=len(names))]
    models = [one for one in valuations if all(any((one[abs(x) - 1] == "1") == (x > 0) for x in c) for c in FORMULAS[formula])]
    is_unsatisfiable = not models

    def work_for(valuation):
        rows = json.loads(sat2mcap("encode", *options, "--valuation", valuation, codes=(0, 1)))["assignment"]
        return {(customer, campaign) for customer, row in rows.items() for campaign in row}

    def earns_a_tick(cells, unsatisfiable=is_unsatisfiable, error=0):
        """F is added up rightly, so that only the cells are in question."""
        rows = {customer: [campaign for who, campaign in cells if who == customer] for customer, _ in cells}
        found = sat2mcap("check", tmp_path / "instance.json", "--json", stdin=json.dumps({"assignment": rows}), codes=(0, 1))
        return is_ticked(frame, {"F": str(int(json.loads(found)["fitness"]) + error)}, list(cells), unsatisfiable)

    follow(playground, formula=formula, variant=variant, exercise=1, step=4)
    frame, typed = lesson(playground), numbers_of(instance, variant)
    for label in rng.sample(sorted(typed), 4):
        assert not is_ticked(frame, typed | {label: "77"}), label
    assert is_ticked(frame, typed)

    turn_to(frame, 5)
    valuation = rng.choice(models or valuations)
    right = work_for(valuation)
    every_cell = [(one["name"], other["name"]) for one in instance["customers"] for other in instance["campaigns"]]
    wrong = [set(), *({cell} for cell in rng.sample(every_cell, 8)), *(work_for(one) for one in valuations if models and one not in models)]
    # Under `falling`, a true literal with no clause earns as much without one of its cells, or with a wasted one.
    flips = [cell for cell in every_cell if variant != "falling" or cell[1].startswith("C")]
    wrong += [right ^ {cell} for cell in rng.sample(flips, 8)]
    for cells in wrong:
        assert not earns_a_tick(cells), cells
    assert not earns_a_tick(right, unsatisfiable=not is_unsatisfiable)
    assert not earns_a_tick(right, error=1)
    assert earns_a_tick(right)

    turn_to(frame, 6)
    values = {f"value of {name}": digit for name, digit in zip(names, valuation, strict=True)}
    assert not is_ticked(frame, values, [], is_unsatisfiable)
    assert not is_ticked(frame, values | {"value of a": str(1 - int(valuation[0]))}, list(right), is_unsatisfiable)
    assert is_ticked(frame, values, list(right), is_unsatisfiable)

    turn_to(frame, 7)
    for summary in frame.get_by_text("Model answer").all():
        summary.click()
    expect(frame.locator("details[open]")).to_have_count(4)
    assert ("This line fails" in frame.locator("#story").inner_text()) == (variant in SMALLEST)


def field(frame, label):
    return frame.get_by_role("textbox", name=label, exact=True)


def test_powers_and_any_are_taken_as_the_lesson_writes_them(playground):
    follow(playground, variant="no-suppression", exercise=1, step=3)
    frame = lesson(playground)
    expect(frame.get_by_text("write “any”")).to_be_visible()
    for label, text in [("preference of u1, x1", "10⁴"), ("preference of u2, x2", "10**5"), ("h of u1", "Any h")]:
        field(frame, label).fill(text)
        field(frame, label).press("Enter")
        expect(field(frame, label)).to_have_attribute("aria-invalid", "false")


def test_answers_outlast_a_reload_the_lesson_another_formula_and_a_space(playground):
    follow(playground, formula="a | b", exercise=1, step=4)
    frame = lesson(playground)
    field(frame, "t").fill("114")
    turn_to(frame, 5)
    frame.get_by_role("button", name="assign u[a], a,").click()

    def assert_kept():
        expect(field(frame, "t")).to_have_value("114")
        expect(frame.locator("#sheet [aria-pressed=true]")).to_have_count(1)

    playground.reload()
    assert_kept()
    playground.get_by_label("Exercise").uncheck()
    expect(frame.locator("body.proof")).to_be_visible()
    playground.get_by_label("Exercise").check()
    assert_kept()
    playground.get_by_role("button", name="Random").click()
    expect(frame.locator(".clause")).to_have_count(6)
    expect(field(frame, "t")).to_have_value("")
    playground.go_back()
    assert_kept()
    playground.locator("#lesson iframe").evaluate("frame => frame.classList.add('earlier')")
    playground.fill("#formula", "a | b ")
    expect(playground.locator("iframe.earlier")).to_have_count(0)
    assert_kept()


def test_a_page_of_its_own_keeps_each_formulas_answers(explain):
    own = explain("--example", "--exercise")
    turn_to(own, 4)
    field(own, "t").fill("1")
    own.get_by_role("button", name="New formula").click()
    field(own, "t").fill("2")
    own.reload()
    expect(field(own, "t")).to_have_value("2")
    own.get_by_role("button", name="Previous formula").click()
    expect(field(own, "t")).to_have_value("1")


def test_a_long_number_shows_in_full_on_a_phone(explain):
    own = explain("--example", "--exercise")
    own.set_viewport_size({"width": 390, "height": 844})
    turn_to(own, 4)
    field(own, "preference of u3, x3").fill("1000000")
    assert field(own, "preference of u3, x3").evaluate("input => input.scrollWidth <= input.clientWidth")


def test_the_arrows_stay_in_the_table_and_t_is_one_key_away(explain):
    own = explain("--example", "--exercise")
    turn_to(own, 4)
    field(own, "preference of u1, C1").press("ArrowDown")
    own.keyboard.press("ArrowRight")
    expect(field(own, "preference of u1', C2")).to_be_focused()
    own.keyboard.press("Escape")
    expect(field(own, "t")).to_be_focused()
    field(own, "max of x3").press("Tab")
    expect(field(own, "t")).to_be_focused()
    turn_to(own, 5)
    own.get_by_role("button", name="assign u1, C1,").click()
    own.keyboard.press("ArrowRight")
    expect(own.get_by_role("button", name="assign u1, C2,")).to_be_focused()
    own.keyboard.press("Tab")
    expect(field(own, "t")).to_be_focused()


FIREFOX_PASS = """
const seen = { headings: [] };
for (let step = 0; step <= 7; step++) {
  seen.headings.push(document.querySelector("#story section:not([hidden]) h2").textContent);
  if (step === 5) {
    seen.fill = getComputedStyle(document.querySelector("#matrix [aria-pressed=true]")).backgroundColor;
    seen.before = document.getElementById("verdict").textContent;
    document.querySelector("#variables button:last-child").click();
    seen.after = document.getElementById("verdict").textContent;
  }
  document.getElementById("next").click();
}
dump(`PASS ${JSON.stringify(seen)}\\n`);
"""


def test_a_short_pass_of_the_lesson_runs_in_firefox(sat2mcap, tmp_path):
    """Playwright drives only its own build of Firefox, so a script in the page does the clicking, and prints."""
    firefox = shutil.which("firefox-esr") or shutil.which("firefox")
    assert firefox, "Firefox is not on the PATH"
    lesson_page = sat2mcap("explain", "--example", "--valuation", "001", "--format", "html")
    (tmp_path / "page.html").write_text(lesson_page.replace("</body>", f"<script>{FIREFOX_PASS}</script></body>"))
    (tmp_path / "profile").mkdir()
    (tmp_path / "profile/user.js").write_text('user_pref("browser.dom.window.dump.enabled", true);\n')
    command = [firefox, "--headless", "--offline", "--profile", tmp_path / "profile", "--screenshot", tmp_path / "shot.png"]
    done = subprocess.run([*command, (tmp_path / "page.html").as_uri()], capture_output=True, text=True, timeout=240, check=True)
    seen = json.loads(re.search("^PASS (.*)", done.stdout, re.MULTILINE)[1])
    assert [heading[0] for heading in seen["headings"]] == list("01234567")
    assert seen["before"].startswith("✓ Valid") and seen["after"].startswith("✗ Not valid")
    assert seen["fill"] == "rgb(217, 232, 251)"
