"""Whether `solve --timeout 1` keeps to its time under a cap of 3 GB on memory. Usage: limits.py INSTANCE..."""

import resource
import sys
from pathlib import Path

from harness import binary, finish, sat2mcap, target

MEMORY_BYTES = 3_000_000_000

if __name__ == "__main__":
    binary()  # The compiler may need more than the cap.
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    for instance in sys.argv[1:]:
        ours = sat2mcap("solve", instance, "--timeout", 1, "--json", codes=(0, 3))
        figures = f"exit code {ours.code} after {ours.seconds:.1f} s and {ours.megabytes:.0f} MB"
        target(f"{Path(instance).name}: {figures} (at most 3 s)", ours.seconds <= 3)
    finish()
