"""The speed of a hunt at 4 variables and 16 clauses, on two threads."""

from harness import fastest, finish, sat2mcap, target

FORMULAS = 100_000

run = fastest(lambda: sat2mcap("hunt", "--random", FORMULAS, "--variables", 4, "--clauses", 16, "--jobs", 2, "--json"))
rate = FORMULAS / run.seconds
target(f"{rate:,.0f} formulas a second (at least 10,000)", rate >= 10_000)
finish()
