"""docs/fuzzing.md works as it is written. It needs cargo-fuzz, and the command in $SAT2MCAP."""

import os
import re
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLOCKS = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/fuzzing.md").read_text(), re.DOTALL)
ENVIRONMENT = os.environ | {"source": str(ROOT), "PATH": f"{Path(os.environ['SAT2MCAP']).parent}:{os.environ['PATH']}"}
# With these and the options below, the new crate can use the dependencies that .ci/run has built for fuzz/.
CARGO_CONFIG = f"""
{(ROOT / ".cargo/config.toml").read_text()}
[build]
target-dir = '{ROOT / "fuzz/target"}'
[profile.release]
debug = false
package."*".opt-level = 1
package.sat2mcap.opt-level = 0
"""


def block(word):
    [found] = [text for text in BLOCKS if word in text]
    return found


def shell(script, folder, options=""):
    """The exit code, and all that was printed."""
    script = script.replace("--sanitizer none", f"--sanitizer none --codegen-units 16 {options}")
    done = subprocess.run(["sh", "-ec", script], cwd=folder, env=ENVIRONMENT, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace", timeout=1800, check=False)
    return done.returncode, done.stdout


def test_a_broken_variant_is_caught_shown_shrunk_and_replayed(tmp_path):
    run = block("cargo install").splitlines()[-1]
    # The inputs of earlier runs stay out of it, and so do this one's.
    code, printed = shell(f"{run} '{tmp_path}' -- -max_total_time=60 -artifact_prefix='{tmp_path}/'", ROOT, "--features proofs")
    assert code != 0 and "# FAILED: " in printed, printed

    code, printed = shell(block("tmin").replace("fuzz/artifacts/reduction", str(tmp_path)), ROOT, "--features proofs")
    assert code == 0 and "CRASH_MIN" in printed, printed
    code, report = shell(re.search(r"^# FAILED.*?^sat2mcap .*?$", printed, re.DOTALL | re.MULTILINE)[0], tmp_path)
    assert code == 1 and "Counterexample" in report, report


def test_a_reduction_of_ones_own_is_fuzzed_from_an_empty_folder(tmp_path):
    (tmp_path / ".cargo").mkdir()
    (tmp_path / ".cargo/config.toml").write_text(CARGO_CONFIG)
    *set_up, run = block("cargo new").splitlines()
    # The name of the target is that of one of ours, whose program must not be replaced.
    set_up, run = (re.sub(r"(target |targets/|none )reduction", r"\1own", text) for text in ["\n".join(set_up), run])
    code, printed = shell(set_up, tmp_path)
    assert code == 0, printed
    crate = tmp_path / "mine"
    shutil.copy(ROOT / "fuzz/Cargo.lock", crate / "fuzz")
    code, printed = shell(f"{run} -- -max_total_time=300", crate)
    assert code != 0 and '# FAILED: "YES implies satisfiable" fails' in printed and "warning" not in printed, printed

    library = crate / "src/lib.rs"
    library.write_text(library.read_text().replace("let mut builder", "std::thread::park(); let mut builder"))
    code, printed = shell("cargo fuzz fmt --sanitizer none own fuzz/artifacts/own/crash-*", crate)
    assert code == 0 and "p cnf" in printed, printed


def test_the_advice_for_python_works():
    [command] = re.findall(r"`(sat2mcap hunt --program .*?)`", (ROOT / "docs/fuzzing.md").read_text())
    code, printed = shell(f"{command} --shard 0/100", ROOT / "examples")
    assert code == 0 and "No counterexample" in printed, printed
