"""Tests that need other programs. A missing program fails its tests; nothing is skipped."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("SAT2MCAP", str(ROOT / "target/release/sat2mcap"))


@pytest.fixture
def sat2mcap():
    """Runs the binary from the project's root, and returns its standard output."""

    def run(*arguments, stdin="", codes=(0,)):
        done = subprocess.run([BINARY, *map(str, arguments)], input=stdin, cwd=ROOT, capture_output=True, text=True)
        assert done.returncode in codes, done.stdout + done.stderr
        return done.stdout

    return run


@pytest.fixture
def markup_formula():
    """A typed formula whose names are markup in one format or another."""
    names = ["</script><img src=x onerror=alert(1)>", r"\input{missing} % $ # ^ ~ _ & }", "[a]*b*|`c`\\", "größe α 雨", "<!--", "it's"]
    a, b, c, d, e, f = (f'"{name}"' for name in names)
    return names, f"({a} | !{b} | {c}) & ({d} | {e} | !{f})"
