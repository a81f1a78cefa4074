"""Runs one of the model-written submissions: `hand_in.py NAME`, or `hand_in.py NAME decode FORMULA ASSIGNMENT`."""

import json
import sys
from pathlib import Path

import right
import wrong
from parts import Clause


def parse(dimacs: str) -> tuple[int, list[Clause]]:
    lines = dimacs.splitlines()
    return int(lines[0].split()[2]), [list(map(int, line.split()))[:-1] for line in lines[1:]]


def main(name: str, arguments: list[str]) -> None:
    reduce, decode = (right.SUBMISSIONS | wrong.SUBMISSIONS)[name]
    if decode and arguments:
        formula, assignment = (Path(path).read_text() for path in arguments[1:])
        print("v", *decode(*parse(formula), json.loads(assignment)["assignment"]), 0)
    else:
        print(json.dumps(reduce(*parse(sys.stdin.read()))))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
