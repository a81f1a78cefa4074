"""Drives the lesson's opening, ending, exercises and curves in headless Chromium. test_page.py has its table."""

import json
import re

import pytest
from accessibility import serious_faults
from playwright.sync_api import expect
from test_page import cell

FORWARD, BACKWARD = "Satisfiable ⇒ YES", "YES ⇒ satisfiable"
CURVE = ["--example", "--response", "gaussian 2"]


def turn_to(page, step):
    page.click(f"nav [data-step='{step}']")


def heading(page):
    return page.locator("#story section:visible h2")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def offer(page, campaign, customer):
    page.get_by_role("button", name=f"{campaign} for the {customer}").click()


def test_the_first_screen_defines_the_problem_and_a_second_offer_lowers_f(explain):
    page = explain("--example")
    expect(heading(page)).to_have_text("0. What is MCAP?")
    for words in ["F = Σ w · r(h) · p", "F ≥ t", "NP-complete", "polynomial", "if and only if"]:
        expect(page.locator("#story section:visible")).to_contain_text(words)
    expect(page.locator("#shop-sum")).to_contain_text("2 × 0.4 × 4 parent, coupon")
    expect(page.locator("#shop-fitness")).to_have_text("= 15.6")
    offer(page, "letter", "parent")
    expect(page.locator("#shop-fitness")).to_have_text("= 18")
    offer(page, "letter", "student")
    expect(page.locator("#shop-fitness")).to_have_text("= 10.8")
    offer(page, "coupon", "retiree")
    expect(page.locator("#shop-targets .card").first).to_contain_text("breaks a bound")
    press(page, "show it")
    expect(page.locator("#shop-targets .card")).to_have_text([re.compile("YES.*is valid.$"), re.compile("NO.*4 short")])


def test_the_solver_agrees_with_the_shops_yes_and_no(explain, sat2mcap):
    page = explain("--example")
    shop = page.evaluate("SHOP")
    names = [campaign["name"] for campaign in shop["campaigns"]]
    customers = [
        {
            "name": customer["name"],
            "preferences": dict(zip(names, customer["preferences"], strict=True)),
            "response": [tenths / 10 for tenths in customer["rates"][1:]],
        }
        for customer in shop["customers"]
    ]
    for target, answer in zip(shop["targets"], ["yes", "no"], strict=True):
        instance = json.dumps({"campaigns": shop["campaigns"], "customers": customers, "target": target})
        assert json.loads(sat2mcap("solve", "--json", stdin=instance, codes=(0, 1, 10, 20)))["answer"] == answer
        expect(page.locator("#shop-targets")).to_contain_text(f"t = {target}, it is a {answer.upper()}")


@pytest.mark.parametrize(
    ("variant", "failing"),
    [("paper", []), ("two-slack", [FORWARD, "Theorem"]), ("four-slack", [BACKWARD, "Theorem"])],
)
def test_the_last_step_closes_the_proof_or_says_which_line_fails(explain, variant, failing):
    page = explain("--example", "--variant", variant)
    turn_to(page, 7)
    lines = [FORWARD, BACKWARD, "Polynomial size", "In NP", "Theorem"]
    expect(page.locator(".claims dt:visible")).to_have_text(lines)
    expect(page.locator(".fails dt:visible")).to_have_text(failing)


def test_a_step_shows_only_what_has_been_built(explain):
    page = explain("--example")
    turn_to(page, 1)
    expect(page.locator("#plan")).to_be_visible()
    expect(page.locator("#matrix")).to_be_hidden()
    turn_to(page, 2)
    expect(page.locator("#matrix thead th:visible")).to_have_text(["customer", "x1", "x2", "x3"])
    expect(page.locator("#matrix tbody tr:visible")).to_have_count(6)
    turn_to(page, 3)
    expect(page.locator("#places strong")).to_have_text(["✗ 1 short", "✓ full", "✓ full", "✓ full"])
    expect(page.locator("#totals")).to_be_hidden()
    turn_to(page, 4)
    expect(page.locator("#target-sum")).to_contain_text("4·10 C2 + 4·1 C1 = 1114444")


def test_a_click_moves_neither_the_step_nor_a_button(explain):
    page = explain("--example")
    boxes = "all => all.map(one => JSON.stringify(one.getBoundingClientRect()))"
    for step in range(1, 7):
        turn_to(page, step)
        before = page.locator("button:visible").evaluate_all(boxes)
        page.locator(".literal").nth(2).click()
        if step > 1:
            cell(page, "u1", "x2").click()
        expect(heading(page)).to_contain_text(f"{step}. ")
        assert page.locator("button:visible").evaluate_all(boxes) == before, step


def test_the_prose_follows_the_valuation(explain):
    page = explain("--example")
    page.goto(f"{page.url}#step=5&valuation=001")
    expect(page.locator("#commentary")).to_contain_text("satisfies the formula, and its assignment is valid")
    press(page, "x3 = 1")
    expect(page.locator("#commentary")).to_contain_text("leaves C1 false, and its assignment is not valid")
    assert "satisfies the formula" not in page.locator("main").inner_text()
    cell(page, "u3", "C2").click()
    expect(page.locator("#commentary")).to_contain_text("not built from a valuation")
    expect(page.locator("#result #findings strong")).to_have_text([re.compile("Property")] * 2 + [re.compile("bound")] * 2)


def test_the_address_keeps_the_place_and_back_goes_back(explain):
    page = explain("--example")
    address = page.url
    page.goto(f"{address}#5")
    expect(heading(page)).to_contain_text("5. ")
    page.locator("#variables button").first.click()
    values = page.locator("#variables button").all_text_contents()
    turn_to(page, 6)
    assert re.search("#step=6&valuation=[01]{3}$", page.url)
    page.reload()
    expect(page.locator("#variables button")).to_have_text(values)
    page.go_back()
    expect(heading(page)).to_contain_text("5. ")
    page.goto(f"{address}#step=9&valuation=01")
    expect(page.locator("#notice")).to_contain_text(re.compile("step is not.*valuation is left out"))


def test_the_arrows_turn_the_page_after_a_click_in_the_table(explain):
    page = explain("--example")
    turn_to(page, 5)
    cell(page, "u1", "C1").click()
    page.keyboard.press("ArrowRight")
    expect(heading(page)).to_contain_text("6. ")


@pytest.mark.parametrize("options", [[], ["--exercise"]], ids=["lesson", "exercise"])
def test_every_column_is_in_view_on_a_phone(explain, options):
    page = explain("--example", *options)
    page.set_viewport_size({"width": 390, "height": 844})
    for step in range(2, 7):
        turn_to(page, step)
        assert page.locator("#board .scroll").evaluate("frame => frame.scrollWidth <= frame.clientWidth"), step


def field(page, label):
    return page.get_by_role("textbox", name=label, exact=True)


def marks(page):
    press(page, "Check")
    return page.locator("#marks")


@pytest.mark.parametrize("variant", ["paper", "falling"])
def test_an_exercise_takes_the_commands_answers(explain, sat2mcap, variant):
    options = ["--formula", "(a | !b) & b", "--variant", variant]
    instance = json.loads(sat2mcap("reduce", *options))
    encoded = json.loads(sat2mcap("encode", *options, stdin="v 1 2 0"))
    page = explain(*options, "--exercise")
    turn_to(page, 4)
    for customer in instance["customers"]:
        for campaign, preference in customer["preferences"].items():
            field(page, f"preference of {customer['name']}, {campaign}").fill(str(preference))
        if variant == "paper":
            field(page, f"h of {customer['name']}").fill(str(len(customer["preferences"])))
    if variant == "falling":
        field(page, "r(1)").fill("1.0")
        field(page, "r(2) and beyond").fill("1/2")
    for campaign in instance["campaigns"]:
        for bound in ["min", "max"]:
            field(page, f"{bound} of {campaign['name']}").fill(str(campaign[bound]))
    expect(marks(page)).to_contain_text("1 empty field.")
    field(page, "t").fill(f"{int(instance['target']):,}")
    expect(marks(page)).to_contain_text("✓")

    turn_to(page, 5)
    for customer, campaigns in encoded["assignment"].items():
        for campaign in campaigns:
            cell(page, customer, campaign).click()
    field(page, "F").fill(encoded["fitness"])
    cell(page, "u[a]'", "C2").click()
    expect(marks(page)).to_contain_text("1 campaign with the wrong count and 1 customer with the wrong campaigns")
    cell(page, "u[a]'", "C2").click()
    expect(marks(page)).to_contain_text("✓")

    turn_to(page, 6)
    field(page, "value of a").fill("1")
    field(page, "value of b").fill("0")
    expect(marks(page)).to_contain_text("1 value")
    field(page, "value of b").fill("1")
    expect(marks(page)).to_contain_text("✓")


def test_check_marks_without_revealing_and_a_hint_gives_the_rule(explain):
    page = explain("--example", "--exercise")
    turn_to(page, 2)
    field(page, "preference of u1, x1").click()
    field(page, "preference of u1, x1").fill("10^4")
    field(page, "preference of u2, x2").fill("7")
    expect(marks(page)).to_contain_text("1 wrong number and 4 customers with a preference missing")
    expect(page.locator("[aria-invalid=true]")).to_have_attribute("aria-label", "preference of u2, x2")
    press(page, "Hint")
    expect(page.locator("#hints p:visible")).to_contain_text("10^(j − 1)")
    assert "100000" not in page.locator("main").inner_text()
    press(page, "Show the numbers")
    assert "100000" in page.locator("main").inner_text()
    press(page, "Show the numbers")
    expect(field(page, "preference of u2, x2")).to_have_value("7")


def test_a_chosen_cell_has_its_fill_in_a_browser_without_light_dark(explain, tmp_path):
    page = explain("--example")
    path = tmp_path / "page.html"
    path.write_text(path.read_text().replace("light-dark(", "unknown-function("))
    page.reload()
    turn_to(page, 5)
    expect(page.locator("#matrix [aria-pressed=true]").first).to_have_css("background-color", "rgb(217, 232, 251)")


def test_no_step_speaks_of_what_has_not_been_introduced(explain):
    steps = explain("--example").locator("#story section").all_text_contents()
    assert "rise" in steps[0] and not any("unary" in step for step in steps)


def test_no_label_of_the_picture_runs_into_its_neighbour(browser, sat2mcap):
    with browser.new_page() as page:
        page.set_content(sat2mcap("explain", "cnf/all-eight.cnf", "--format", "svg"))
        heading, first = (page.get_by_text(text, exact=True).bounding_box() for text in ["responds at", "C1"])
        assert heading["x"] + heading["width"] + 5 < first["x"]


def test_an_exercise_has_new_formulas_of_its_own(explain):
    page = explain("--example", "--exercise")
    turn_to(page, 3)
    seen = set()
    for _ in range(4):
        seen.add(page.locator("#formula").inner_text())
        press(page, "New formula")
    assert len(seen) == 4
    expect(heading(page)).to_contain_text("3. ")
    expect(page.locator("#sheet tbody tr:visible")).to_have_count(6 + 9)


def test_a_pair_earns_its_share_only_if_one_speaks(explain):
    page = explain(*CURVE)
    turn_to(page, 4)
    for choice, words in [
        ("False speaks", "✓ They earn 441 + 3750 = 4191"),
        ("Both speak", "✗ They earn 441 + 441 = 882"),
        ("One takes everything", "✗ They earn 2579.75 + 441 = 3020.75"),
    ]:
        press(page, choice)
        expect(page.locator("#pair-sum")).to_contain_text(words)


def test_who_speaks_runs_round_the_ring_and_reaches_the_clauses(explain):
    page = explain(*CURVE)
    page.clock.install(time=0)
    page.clock.pause_at(3600)
    page.goto(f"{page.url}#step=5&valuation=100")
    speakers = page.locator("#ring .customer.chosen")
    expect(speakers).to_have_text(["true"] * 4)
    press(page, "false in C2 speaks")
    expect(speakers).to_have_text(["false"])
    page.clock.run_for(1500)
    expect(page.locator("#ring-news")).to_contain_text("in C1, true has lost its link")
    page.clock.run_for(5000)
    expect(speakers).to_have_text(["false"] * 4)
    turn_to(page, 6)
    expect(page.locator("#verdict")).to_contain_text("leaves C1 false")
    press(page, "x3 = 0")
    expect(page.locator("#verdict")).to_contain_text("✓")


@pytest.mark.parametrize("arguments", [["--example"], ["--example", "--exercise"], CURVE], ids=" ".join)
def test_axe_finds_nothing_serious_at_any_step(explain, arguments):
    page = explain(*arguments)
    for step in range(8):
        turn_to(page, step)
        assert serious_faults(page, page) == [], step
