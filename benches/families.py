"""`verify` and `solve` on textbook families, beside Kissat and CaDiCaL on the formulas. It needs the package `cnfgen`."""

import subprocess
import sys
from pathlib import Path

from harness import SCRATCH, fastest, finish, sat2mcap, target
from peers import ANSWERS, run_peer

# The arguments of CNFgen, at sizes that take Kissat 0.05 to 5 s.
FAMILIES = [
    "op 30",
    "op 40",
    "op 32 --total",
    "op 16 -T or 2",
    "php 10 9",
    "tseitin 30 4",
    "count 13 2",
    "bphp 11 8",
    "cliquecoloring 9 6 5",
    "cpls 8 8 8",
    "domset 5 gnp 40 0.12",
    "iso gnd 36 4 -e gnd 36 4",
    "kclique 8 gnp 70 0.4",
    "kcliquebin 7 gnp 40 0.45",
    "kcolor 3 gnp 350 0.0135",
    "matching gnd 41 4",
    "peb pyramid 30 -T xor 3",
    "pitfall 12 3 20 5 4",
    "ram 4 4 17",
    "randkcnf 3 200 900",
    "rphp 7 10 6",
    "stone 8 pyramid 6",
]
ALLOWANCE = 0.5
# CNFgen draws a random graph while it parses its arguments, before its own `-S` takes effect.
SEEDED_CNFGEN = "import random; from cnfgen.clitools.cnfgen import main; random.seed(1); main()"


def draw(family: str) -> Path:
    formula: Path = SCRATCH / "family.cnf"
    cnfgen = [sys.executable, "-c", SEEDED_CNFGEN]
    subprocess.run([*cnfgen, "-q", "-S", "1", "-o", str(formula), *family.split()], check=True)
    return formula


def measure(family: str) -> None:
    formula, instance = draw(family), SCRATCH / "instance.json"
    repeats = 3 if run_peer("cadical", formula).seconds < 0.5 else 1
    kissat = fastest(lambda: run_peer("kissat", formula), repeats)
    cadical = fastest(lambda: run_peer("cadical", formula), repeats)
    verify = fastest(lambda: sat2mcap("verify", formula, "--json"), repeats)
    sat2mcap("reduce", formula, "-o", instance)
    solve = fastest(lambda: sat2mcap("solve", instance, "--json"), repeats)
    assert verify.json()["verdict"] == "agree" and solve.json()["answer"] == ANSWERS[kissat.code], family

    is_met = (
        verify.seconds <= 1.5 * max(kissat.seconds, cadical.seconds) + ALLOWANCE
        and solve.seconds <= 2 * cadical.seconds + ALLOWANCE
    )
    peers = f"kissat {kissat.seconds:5.2f} s  cadical {cadical.seconds:5.2f} s"
    ours = f"verify {verify.seconds:5.2f} s ({verify.json()['sat_solver']:7})  solve {solve.seconds:5.2f} s"
    target(f"{family:26} {peers}  {ours}", is_met)


print(f"verify may take 1.5 times the slower peer, and solve twice CaDiCaL's time, each plus {ALLOWANCE} s")
for arguments in sys.argv[1:] or FAMILIES:
    measure(arguments)
finish()
