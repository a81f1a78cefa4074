"""Each check of this folder fails when it should. Run `make -C proof` first, and set SAT2MCAP."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PROOF = Path(__file__).resolve().parent
BINARY = os.environ["SAT2MCAP"]


def compare(binary, *options):
    command = [sys.executable, PROOF / "compare.py", binary, "--formulas", "6", *options]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def edited_binary(folder, command, edit):
    wrong = folder / "sat2mcap"
    wrong.write_text(f'#!/bin/sh\n"$SAT2MCAP" "$@" | if [ "$1" = {command} ]; then sed \'{edit}\'; else cat; fi\n')
    wrong.chmod(0o755)
    return wrong


def assert_differs(done, part):
    assert done.returncode == 1 and f"{part} differs" in done.stdout, done.stdout + done.stderr


@pytest.mark.parametrize(
    "variant, part",
    [
        ("two-slack", "preferences"),
        ("four-slack", "preferences"),
        ("no-suppression", "responses"),
        ("low-target", "target"),
        ("swapped-literals", "preferences"),
        ("no-lower-bounds", "campaigns"),
    ],
)
def test_another_variant_fails_the_comparison(variant, part):
    assert_differs(compare(BINARY, "--variant", "paper", "--against", variant), part)


@pytest.mark.parametrize(
    "command, edit, part",
    [
        ("encode", 's/, "news"//', "encode"),
        ("decode", "s/-//g", "decode"),
        ("check", 's/"valid":false/"valid":true/', "validity"),
        ("check", 's/"fitness":"/&1/', "fitness"),
    ],
)
@pytest.mark.parametrize("variant", ["falling", "gaussian 2"])
def test_a_wrong_command_fails_the_comparison(tmp_path, variant, command, edit, part):
    assert_differs(compare(edited_binary(tmp_path, command, edit), "--variant", variant), part)


def test_other_numbers_fail_the_comparison():
    # Only the first differences are shown, so the first formula must have a clause. With this seed it has.
    done = compare(BINARY, "--variant", "numbers", "--against", "places=7,slack=7", "--seed", "3")
    assert_differs(done, "campaigns")


def test_another_curve_fails_the_comparison():
    assert_differs(compare(BINARY, "--variant", "gaussian 2", "--against", "1, else 0.5"), "preferences")


@pytest.mark.parametrize(
    "command, edit, part",
    [
        ("classify", 's/"side":"easy"/"side":"hard"/', "side"),
        ("classify", 's/"d":3/"d":2/', "side"),
        ("solve", 's/"fitness": *"/&1/', "optimum"),
    ],
)
def test_a_wrong_side_or_optimum_fails_the_comparison(tmp_path, command, edit, part):
    wrong = edited_binary(tmp_path, command, edit)
    arguments = [sys.executable, PROOF / "compare_sides.py", wrong, "--instances", "2"]
    assert_differs(subprocess.run(arguments, capture_output=True, text=True, check=False), part)


@pytest.mark.parametrize(
    "file, addition",
    [
        ("Theorems.v", "Theorem cheat : False. Admitted."),
        ("Theorems.v", "Axiom anything : False.\nTheorem cheat : 0 = 1. Proof. destruct anything. Qed."),
        ("Theorems.v", "Require Import Classical.\nTheorem cheat : forall P, P \\/ ~ P. Proof. exact classic. Qed."),
        ("Compute.v", "Lemma cheat : False. Admitted."),
        ("Compute.v", "Axiom cheat : False."),
        ("Compute.v", "Unset Guard Checking. Fixpoint cheat (x : nat) : False := cheat x."),
    ],
)
def test_an_assumption_fails_the_proofs(tmp_path, file, addition):
    copy = shutil.copytree(PROOF, tmp_path / "proof")
    with (copy / file).open("a") as source:
        source.write(f"\n{addition}\n")
    done = subprocess.run(["make", "-C", copy], capture_output=True, text=True, check=False)
    assert done.returncode != 0 and "cheat" in done.stdout, done.stdout + done.stderr
    assert "has assumptions" in done.stderr or "assumed, not proved" in done.stderr, done.stderr
