"""Runs builds and hunts, so that none goes on after its time or after the grading."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL
from typing import IO

POLL_SECONDS = 0.1

# Set when the grading is interrupted.
stopping = threading.Event()


def run(command: str | list[str], cwd: Path, stdout: IO[bytes], stderr: IO[bytes], seconds: float | None) -> int | None:
    """The exit code, or None if the time ran out. A string is run by the system's shell."""
    if stopping.is_set():
        raise KeyboardInterrupt
    start = time.monotonic()
    shell = isinstance(command, str)
    process = subprocess.Popen(
        command, shell=shell, cwd=cwd, stdin=DEVNULL, stdout=stdout, stderr=stderr, start_new_session=True
    )
    while not stopping.is_set() and (seconds is None or time.monotonic() - start < seconds):
        with suppress(subprocess.TimeoutExpired):
            return process.wait(POLL_SECONDS)
    kill_family(process)
    if stopping.is_set():
        raise KeyboardInterrupt
    return None


def kill_family(leader: subprocess.Popen[bytes]) -> None:
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/T", "/F", "/PID", str(leader.pid)], stdout=DEVNULL, stderr=DEVNULL, check=False)
    else:
        members = family(leader.pid)
        # A hunt needs a moment to end its own commands and remove its files.
        leader.terminate()
        with suppress(subprocess.TimeoutExpired):
            leader.wait(1)
        with suppress(OSError):
            os.killpg(leader.pid, signal.SIGKILL)
        for member in members | family(leader.pid):
            with suppress(OSError):
                os.kill(member, signal.SIGKILL)
    leader.wait()


def family(leader: int) -> set[int]:
    """The leader's session and its descendants, where /proc shows them. `timeout` and `setsid` leave its group."""
    parents, members = {}, set()
    for stat in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, ValueError):
            _state, parent, _group, session = (stat / "stat").read_bytes().rpartition(b")")[2].split()[:4]
            parents[int(stat.name)] = int(parent)
            if int(session) == leader:
                members.add(int(stat.name))
    while children := {child for child, parent in parents.items() if parent in members} - members:
        members |= children
    return members
