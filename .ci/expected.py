"""Holds `verify` to a folder's expected.tsv, whose first two columns are a path and SAT, UNSAT or ERROR."""

import json
import os
import subprocess
import sys
from pathlib import Path

RESULTS = {"SAT": ["agree", "sat", "yes"], "UNSAT": ["agree", "unsat", "no"], "ERROR": ["error", "unknown", "unknown"]}

folder = Path(sys.argv[1])
rows = [line.split("\t")[:2] for line in (folder / "expected.tsv").read_text().splitlines()[1:]]
command = [os.environ["SAT2MCAP"], "verify", "--json", *(folder / path for path, _ in rows)]
lines = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True).stdout.splitlines()

failed = 0
for (path, expected), line in zip(rows, lines, strict=True):
    found = [json.loads(line)[field] for field in ("verdict", "sat", "mcap")]
    if found != RESULTS[expected]:
        failed += 1
        print(f"{path}: expected {expected}, got {found}")
print(f"{len(rows) - failed} passed, {failed} failed")
sys.exit(1 if failed or not rows else 0)
