"""The build backend for `pip wheel .`: maturin's, once the notices and the grader are where it looks for them."""

import shutil
import subprocess

import notices
from maturin import build_sdist, build_wheel

__all__ = ["build_sdist", "build_wheel"]

DATA = notices.ROOT / "target" / "wheel-data"
START_GRADER = "from sat2mcap_grading.grader.command import main\n\nmain()\n"


def stage_grader() -> None:
    """Beside a binary, maturin makes no entry points. pip completes the script's `#!python` line."""
    shutil.rmtree(DATA, ignore_errors=True)
    package = DATA / "purelib" / "sat2mcap_grading"
    shutil.copytree(notices.ROOT / "grading", package, ignore=shutil.ignore_patterns("__pycache__", "grade.py"))
    (package / "__init__.py").touch()
    (package / "__main__.py").write_text(START_GRADER)
    script = DATA / "scripts" / "sat2mcap-grade"
    script.parent.mkdir()
    script.write_text(f"#!python\n{START_GRADER}")
    script.chmod(0o755)


def prune_lock_file() -> None:
    """A source distribution lacks the playground's crates, which its lock file still names. No version changes."""
    if (notices.ROOT / "PKG-INFO").exists():
        subprocess.run(["cargo", "update", "--workspace", "--quiet"], cwd=notices.ROOT, check=True)


prune_lock_file()
host = notices.output_of("rustc", "--print", "host-tuple").strip()
notices.write(host, notices.ROOT / "LICENSE-THIRD-PARTY")
stage_grader()
