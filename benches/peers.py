"""The SAT solvers that `solve` is measured against. They need `kissat` and `cadical` on the PATH."""

import re
from pathlib import Path

from harness import SCRATCH, Run, run

PEERS = {
    "kissat": ["kissat", "-q", "--relaxed"],
    "kissat --sat": ["kissat", "-q", "--relaxed", "--sat"],
    "cadical": ["cadical", "-q", "-f"],
    "cadical --sat": ["cadical", "-q", "-f", "--sat"],
}
ANSWERS = {10: "yes", 20: "no"}


def without_trailer(path: Path) -> Path:
    """A copy of the formula without the `%` trailer of the SATLIB files, which both solvers refuse."""
    copy: Path = SCRATCH / "formula.cnf"
    copy.write_bytes(re.split(rb"^%", path.read_bytes(), flags=re.MULTILINE)[0])
    return copy


def run_peer(name: str, formula: Path) -> Run:
    finished: Run = run(*PEERS[name], formula, codes=tuple(ANSWERS))
    return finished
