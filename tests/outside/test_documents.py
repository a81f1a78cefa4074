"""pdflatex compiles our LaTeX, Graphviz renders our DOT, our SVG parses, and the Python starter passes a hunt."""

import json
import shlex
import subprocess
import sys
from xml.etree import ElementTree

import pytest

INPUTS = [["--example"], ["--example", "--exercise"], ["cnf/all-eight.cnf"], ["cnf/twenty-clauses.cnf"], ["cnf/pigeons.cnf"], ["--formula", "a | !a"]]

FALLING = [[*arguments, "--variant", "falling"] for arguments in INPUTS[:3]]


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def render_dot(dot):
    done = subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True, text=True, check=True)
    assert done.stderr == ""
    return done.stdout


def compile_latex(latex, folder):
    (folder / "handout.tex").write_text(latex)
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "handout.tex"], cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stdout[-2000:]
    return subprocess.run(["pdftotext", "handout.pdf", "-"], cwd=folder, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("arguments", INPUTS + FALLING, ids=" ".join)
def test_every_document_renders(sat2mcap, tmp_path, arguments):
    explain = lambda format: sat2mcap("explain", *arguments, "--format", format)
    assert "3-SAT to MCAP" in compile_latex(explain("latex"), tmp_path)
    for svg in [explain("svg"), render_dot(explain("dot"))]:
        assert any(text.startswith("3-SAT to MCAP") for text in texts(svg))


def test_markup_stays_text(sat2mcap, tmp_path, markup_formula):
    names, formula = markup_formula
    explain = lambda format: sat2mcap("explain", "--formula", formula, "--format", format)
    for svg in [explain("svg"), render_dot(explain("dot"))]:
        assert set(names) <= set(texts(svg))
    assert "input{missing}" in compile_latex(explain("latex"), tmp_path)


def test_an_instances_picture_parses(sat2mcap, markup_formula):
    names, formula = markup_formula
    instance = sat2mcap("reduce", "--formula", formula)
    assert set(names) <= set(texts(sat2mcap("explain", "--instance", "-", "--format", "svg", stdin=instance)))


def test_the_python_starter_survives_a_hunt(sat2mcap):
    starter = f"{shlex.quote(sys.executable)} examples/reduction.py"
    report = json.loads(sat2mcap("hunt", "--exhaustive", 3, "--up-to-symmetry", "--random", 20, "--program", starter, "--decoder", f"{starter} decode", "--encoder", f"{starter} encode", "--json"))
    assert (report["formulas"], report["undecided"], report["counterexample"]) == (42, 0, None)
