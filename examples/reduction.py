#!/usr/bin/env python3
"""A reduction from 3-SAT to MCAP to start from. Change it, and see whether a hunt still passes it:

    sat2mcap hunt --program 'python3 reduction.py' --decoder 'python3 reduction.py decode' \\
        --encoder 'python3 reduction.py encode'
"""

import json
import sys


def read_dimacs(lines):
    """A hunt writes the header and then one clause a line."""
    header, *rows = (line.split() for line in lines)
    return int(header[2]), [[int(word) for word in row[:-1]] for row in rows]


def reduce(variables, clauses):
    places = {f"C{j}": 4 for j in range(1, len(clauses) + 1)}
    places.update({f"x{i}": 1 for i in range(1, variables + 1)})
    worth = {campaign: 10**position for position, campaign in enumerate(places)}

    def customer(name, campaigns):
        """Responds only when it gets exactly as many campaigns as it likes."""
        return {"name": name, "preferences": {c: worth[c] for c in campaigns}, "response": {len(campaigns): 1}}

    customers = []
    for i in range(1, variables + 1):
        for name, literal in ((f"u{i}", i), (f"u{i}'", -i)):
            satisfied = [f"C{j}" for j, clause in enumerate(clauses, 1) if literal in clause]
            customers.append(customer(name, satisfied + [f"x{i}"]))
    for j in range(1, len(clauses) + 1):
        customers += [customer(f"s{j}" + "'" * primes, [f"C{j}"]) for primes in range(3)]

    return {
        "format": "mcap-instance",
        "version": 1,
        "campaigns": [{"name": c, "weight": 1, "min": count, "max": count} for c, count in places.items()],
        "customers": customers,
        "target": sum(worth[c] * count for c, count in places.items()),
    }


def encode(clauses: list, model: set) -> dict:
    """Each true literal's customer gets all that it likes, and slack customers fill up each clause."""
    assignment = {}
    for literal in model:
        satisfied = [f"C{j}" for j, clause in enumerate(clauses, 1) if literal in clause]
        assignment[f"u{literal}" if literal > 0 else f"u{-literal}'"] = satisfied + [f"x{abs(literal)}"]
    for j, clause in enumerate(clauses, 1):
        for primes in range(4 - len(model.intersection(clause))):
            assignment[f"s{j}" + "'" * primes] = [f"C{j}"]
    return assignment


def decode(variables, assignment):
    return [i if f"x{i}" in assignment.get(f"u{i}", []) else -i for i in range(1, variables + 1)]


if sys.argv[1:2] == ["decode"]:
    with open(sys.argv[2]) as formula, open(sys.argv[3]) as solution:
        print("v", *decode(read_dimacs(formula)[0], json.load(solution)["assignment"]), 0)
elif sys.argv[1:2] == ["encode"]:
    with open(sys.argv[2]) as formula, open(sys.argv[3]) as v_lines:
        model = {int(word) for word in v_lines.read().split() if word not in ("v", "0")}
        json.dump({"assignment": encode(read_dimacs(formula)[1], model)}, sys.stdout)
else:
    json.dump(reduce(*read_dimacs(sys.stdin)), sys.stdout)
