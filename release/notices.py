"""Writes the licences of other people's code in one of our programs: `notices.py TARGET FILE`.

cargo-bundle-licenses finds those of the crates, and is installed under target/ if it is not there.
"""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
TOOLS = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "tools"
BUNDLER = "cargo-bundle-licenses@5.0.0"
# The bundler warns of each missing text, even in crates that are not linked.
QUIET = os.environ | {"RUST_LOG": "error"}
MINGW_COPYRIGHT = Path("/usr/share/doc/mingw-w64-common/copyright")

# Its name and its text.
Licence = tuple[str, str]
APACHE = ("Apache-2.0", (ROOT / "LICENSE-APACHE").read_text(encoding="utf-8"))
MOZILLA = "MPL-2.0"
# What the bundler misses. A crate's own licence does not cover the code that it bundles.
OTHER_FILES = {
    ("pindakaas-cadical", "MIT"): "vendor/cadical/LICENSE",
    ("pindakaas-kissat", "MIT"): "vendor/kissat/LICENSE",
    ("libmimalloc-sys", "MIT"): "c_src/mimalloc/v3/LICENSE",
    ("minijinja", "Apache-2.0"): "src/vendor/self_cell/LICENSE",
    ("encoding_rs", "BSD-3-Clause"): "LICENSE-WHATWG",
    ("batsat", "MIT"): "src/lib.rs",
}
# Licences in subfolders that cover nothing in our programs.
NOT_LINKED = {("libmimalloc-sys", "c_src/mimalloc/v2/LICENSE"), ("petgraph", "assets/images/LICENSE.md")}
LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)(-[\w.-]+|\.md|\.txt)?", re.IGNORECASE)

INTRODUCTION = """\
sat2mcap is under the MIT licence or the Apache License 2.0, at your option.
This program also holds the work of others, under the licences below.
The source of each crate is on crates.io, under the name and version given here. None was changed.
"""


def output_of(*command: str | Path, folder: Path = ROOT) -> str:
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, encoding="utf-8", env=QUIET).stdout


def linked_crates(target: str, folder: Path) -> set[str]:
    """Each as `NAME vVERSION`. The bundler itself knows no targets."""
    options = ["--locked", "--edges=normal,no-proc-macro", "--prefix=none", f"--target={target}"]
    lines = output_of("cargo", "tree", *options, folder=folder).splitlines()
    return {" ".join(line.split()[:2]) for line in lines if not line.startswith("sat2mcap")}


def licences_of(expression: str, found: dict[str, str], package: dict[str, Any]) -> list[Licence]:
    """One licence for each part of an SPDX expression. `found` has the texts that the bundler found."""
    texts = {"Apache-2.0": APACHE[1], "0BSD": "This licence asks for no notice."} | found
    licences = []
    for part in expression.split(" AND "):
        choices = re.split(r" OR |/", part.strip("()"))
        known = [name for name in ["MIT", "Apache-2.0", *choices] if name in choices and name in texts]
        if known:
            licences.append((known[0], texts[known[0]]))
        elif (package["name"], part) not in OTHER_FILES:
            sys.exit(f"error: {package['name']} has no text for {part}; name its file in OTHER_FILES")
    for (owner, name), file in OTHER_FILES.items():
        if owner == package["name"]:
            text = (Path(package["manifest_path"]).parent / file).read_text(encoding="utf-8")
            licences.append((name, text.partition("*/")[0].strip("/*\n") if file.endswith(".rs") else text))
    return licences


def refuse_unknown_licences(package: dict[str, Any]) -> None:
    """A licence in a subfolder belongs to bundled code, which the bundler does not see."""
    name, folder = package["name"], Path(package["manifest_path"]).parent
    known = NOT_LINKED | {(owner, file) for (owner, _), file in OTHER_FILES.items()}
    for path in folder.glob("*/**/*"):
        file = path.relative_to(folder).as_posix()
        if LICENCE_FILE.fullmatch(path.name) and (name, file) not in known:
            sys.exit(f"error: {name} bundles {file}; name it in OTHER_FILES or NOT_LINKED")


def works_by_licence(target: str) -> dict[Licence, list[str]]:
    folder = ROOT / "web" if target.startswith("wasm") else ROOT
    output_of("cargo", "install", BUNDLER, "--locked", "--debug", "--quiet", "--root", TOOLS)
    bundle = json.loads(output_of(TOOLS / "bin/cargo-bundle-licenses", "--format=json", folder=folder))
    crates = {f"{crate['package_name']} v{crate['package_version']}": crate for crate in bundle["third_party_libraries"]}
    metadata = json.loads(output_of("cargo", "metadata", "--locked", "--format-version=1"))
    packages = {f"{package['name']} v{package['version']}": package for package in metadata["packages"]}

    def texts_of(name: str) -> dict[str, str]:
        return {it["license"]: it["text"] for it in crates[name]["licenses"] if it["text"] != "NOT FOUND"}

    # This text names no author, so a crate that lacks it can share another's.
    shared = {kind: text for name in crates for kind, text in texts_of(name).items() if kind == MOZILLA}
    works = defaultdict(list, {APACHE: ["Rust's standard library"]})
    for name in sorted(linked_crates(target, folder)):
        refuse_unknown_licences(packages[name])
        for licence in licences_of(crates[name]["license"], shared | texts_of(name), packages[name]):
            works[licence].append(name)
    if target.endswith("windows-gnu"):
        works["Various", MINGW_COPYRIGHT.read_text(encoding="utf-8")].append("The MinGW-w64 runtime")
    return works


def write(target: str, path: Path) -> None:
    sections = [
        f"{'=' * 100}\n{name}: {', '.join(works)}\n\n{text.strip()}\n"
        for (name, text), works in works_by_licence(target).items()
    ]
    notices = "\n".join([INTRODUCTION, *sections]).encode()
    # A newer file would have cargo build the Windows program again.
    if path.exists() and path.read_bytes() == notices:
        return
    draft = path.with_suffix(".tmp")
    draft.write_bytes(notices)
    draft.replace(path)


if __name__ == "__main__":
    write(sys.argv[1], Path(sys.argv[2]))
