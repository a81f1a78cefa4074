#!/usr/bin/env python3
"""The same as grading/grade.py, for commands that name this path."""

import runpy
import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).resolve().parent.parent / "grading")
    runpy.run_module("grade", run_name="__main__")
