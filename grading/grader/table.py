"""verdicts.csv, with a row for everyone."""

from __future__ import annotations

import csv
import re
from pathlib import Path
from typing import Any

STRENGTHS = ["satisfiable", "unsatisfiable", "encoded"]
COLUMNS = ["student", "verdict", "reason", *STRENGTHS, "file", "page", "formulas", "budget needed", "id"]


def summary(report: Any) -> dict[str, str]:
    row = {"verdict": report["verdict"], "reason": report["reason"]}
    if report["verdict"] in ("pass", "unfinished"):
        row["formulas"] = f"{report['formulas'] + report['too_large']} of {report['planned']}"
        row["budget needed"] = str(report.get("suggested_budget") or "")
        for kind in STRENGTHS:
            size = report["strength"][kind]
            row[kind] = f"{size['variables']} variables, {size['clauses']} clauses" if size else "none"
    return row


def as_text(cell: str) -> str:
    """Puts an apostrophe before what a spreadsheet would run as a formula, even one that splits at `;` or tabs."""
    return re.sub(r"""(^|[;\t\r\n])(?=[\s"]*[=+@-])""", r"\1'", cell)


def write_table(rows: list[dict[str, str]], path: Path) -> None:
    draft = path.with_suffix(".draft")
    # Without a byte-order mark, Excel reads the file in a legacy code page.
    with draft.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        table = csv.writer(file)
        table.writerow(COLUMNS)
        table.writerows([as_text(row.get(column, "")) for column in COLUMNS] for row in rows)
    draft.replace(path)
