"""pdflatex and Graphviz take what `explain --instance` writes, whatever its size and its names."""

import pytest
from test_documents import compile_latex, render_dot, texts


@pytest.fixture
def draw(sat2mcap, tmp_path):
    """Draws a formula's instance with the assignment of all variables false."""

    def run(formula, format_name):
        sat2mcap("reduce", *formula, "-o", tmp_path / "instance.json")
        sat2mcap("encode", *formula, "-o", tmp_path / "plan.json", stdin="v 0", codes=(0, 1))
        files = ["--instance", tmp_path / "instance.json", "--assignment", tmp_path / "plan.json"]
        return sat2mcap("explain", *files, "--format", format_name)

    return run


@pytest.mark.parametrize(("formula", "last"), [("cnf/figure-1.cnf", "s4''"), ("cnf/pigeons.cnf", "s45''")])
def test_every_customer_and_the_findings_are_drawn(draw, tmp_path, formula, last):
    printed = compile_latex(draw([formula], "latex"), tmp_path)
    assert last in printed and "has 3 and needs 4" in printed
    drawn = texts(render_dot(draw([formula], "dot")))
    assert last in drawn and "has 3 and needs 4" in " ".join(drawn)


def test_markup_stays_text(draw, tmp_path, markup_formula):
    names, formula = markup_formula
    assert set(names) <= set(texts(render_dot(draw(["--formula", formula], "dot"))))
    assert "input{missing}" in compile_latex(draw(["--formula", formula], "latex"), tmp_path)
