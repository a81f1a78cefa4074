"""The grader. A download goes through these modules in turn:

| Module | Does |
|---|---|
| `command` | Reads the options, and grades the students side by side |
| `entries` | Lists what a folder or a zip holds |
| `class_list`, `words`, `mentions`, `by_list` | Say whose each file is, by the class list |
| `layouts`, `platforms` | Say so by the layout, where there is no list |
| `download`, `students`, `listing` | Hold that result, and show it |
| `work`, `kinds` | Unpack a student's files, and find the one to run |
| `hunts`, `processes` | Build and hunt it |
| `table` | Writes the verdicts |
"""
