"""How many of the model-written submissions in grading/ the default hunt judges rightly, and how long it takes.

Further arguments, such as `--seeds 0 1 2`, go to .ci/submissions.py. `--script routes.py --table routes.tsv` takes
those that go by way of textbook problems.
"""

import os
import subprocess
import sys
from collections.abc import Callable

import harness

binary: Callable[[], str] = harness.binary
grader = [sys.executable, ".ci/submissions.py", "benches/grading", "--script", "hand_in.py", *sys.argv[1:]]
sys.exit(subprocess.run(grader, cwd=harness.ROOT, env=os.environ | {"SAT2MCAP": binary()}, check=False).returncode)
