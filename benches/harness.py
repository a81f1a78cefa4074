"""What every benchmark needs: the release binary, timed runs, and a verdict on each target."""

import functools
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
_SCRATCH = tempfile.TemporaryDirectory(prefix="sat2mcap-bench-")
SCRATCH = Path(_SCRATCH.name)
_missed = []


@functools.cache
def binary():
    """The binary named by SAT2MCAP, or else a fresh release build."""
    if "SAT2MCAP" in os.environ:
        return os.environ["SAT2MCAP"]
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return str(Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release" / "sat2mcap")


@dataclass
class Run:
    seconds: float
    megabytes: float
    code: int
    stdout: str

    def json(self):
        return json.loads(self.stdout)


def run(*command, codes=(0,)):
    """Wall time and peak memory of a whole process."""
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        start = time.perf_counter()
        child = subprocess.Popen([str(word) for word in command], stdout=out, stderr=err)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if child.returncode not in codes:
            sys.exit(f"{command} ended with {child.returncode}: {err.read().decode(errors='replace')}")
        return Run(seconds, usage.ru_maxrss / 1024, child.returncode, out.read().decode())


def sat2mcap(*arguments, codes=(0,)):
    return run(binary(), *arguments, codes=codes)


def fastest(measure, times=3):
    return min((measure() for _ in range(times)), key=lambda result: result.seconds)


def marketing(customers, campaigns, seed):
    path = SCRATCH / "marketing.json"
    sat2mcap("generate", "marketing", "--customers", customers, "--campaigns", campaigns, "--seed", seed, "-o", path)
    return path


def target(description, met):
    print(f"{'met   ' if met else 'MISSED'} {description}", flush=True)
    if not met:
        _missed.append(description)


def finish():
    sys.exit(1 if _missed else 0)
