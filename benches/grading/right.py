"""Model-written reductions that are right and polynomial."""

from itertools import combinations

from parts import Clause, Decode, Json, Reduce, Rows, by_variable_campaign, gadgets, packing, renumbered, valuation


def powers_of_ten(variables: int, clauses: list[Clause]) -> Json:
    """Theorem 1."""
    return packing(*gadgets(variables, clauses), worth=lambda position: 10**position)


def dense_matrix(variables: int, clauses: list[Clause]) -> Json:
    """Writes out every zero, so its output is quadratic."""
    places, likes = gadgets(variables, clauses)
    instance = packing(places, likes)
    for customer in instance["customers"]:
        customer["preferences"] = dict.fromkeys(places, 0) | customer["preferences"]
    return instance


def independent_set(variables: int, clauses: list[Clause]) -> Json:
    """One occurrence is picked from each clause, and two that contradict each other share a campaign."""
    likes = {f"pick {number} {literal}": [f"clause{number}"] for number, c in enumerate(clauses) for literal in c}
    picks: dict[int, list[str]] = {}
    for name in likes:
        picks.setdefault(int(name.split()[2]), []).append(name)
    for variable in range(1, variables + 1):
        for one in picks.get(variable, []):
            for other in picks.get(-variable, []):
                edge = f"{one} or {other}"
                likes[one].append(edge)
                likes[other].append(edge)
                likes[f"neither {edge}"] = [edge]
    return packing({name: 1 for row in likes.values() for name in row}, likes)


def from_picks(variables: int, clauses: list[Clause], rows: Rows) -> list[int]:
    return valuation(variables, (int(name.split()[2]) for name, row in rows.items() if row and name.startswith("pick")))


def rings(variables: int, clauses: list[Clause]) -> Json:
    """As for 3-dimensional matching: a variable's ring covers either its true tips or its false ones."""
    likes: Rows = {}
    for variable in range(1, variables + 1):
        uses = [number for number, clause in enumerate(clauses) if variable in map(abs, clause)]
        for step, number in enumerate(uses):
            here, after = f"{variable}/{step}", f"{variable}/{(step + 1) % len(uses)}"
            likes[f"true {here}"] = [f"a{here}", f"b{here}", f"tip {-variable} {number}"]
            likes[f"false {here}"] = [f"b{here}", f"a{after}", f"tip {variable} {number}"]
            for literal in (variable, -variable):
                likes[f"sweep {literal} {number}"] = [f"tip {literal} {number}"]
    for number, clause in enumerate(clauses):
        likes.update({f"use {literal} {number}": [f"clause{number}", f"tip {literal} {number}"] for literal in clause})
    return packing({name: 1 for row in likes.values() for name in row}, likes)


def from_rings(variables: int, clauses: list[Clause], rows: Rows) -> list[int]:
    return valuation(variables, (v for v in range(1, variables + 1) if rows.get(f"true {v}/0")))


def every_triple(variables: int, clauses: list[Clause]) -> Json:
    """Has a campaign for each three variables, mostly with no place, so its output is cubic."""
    places, likes = gadgets(variables, clauses)
    return packing(places | {f"{a},{b},{c}": 0 for a, b, c in combinations(range(1, variables + 1), 3)}, likes)


def tidies_first(variables: int, clauses: list[Clause]) -> Json:
    """Drops repeated clauses and those with a pure literal, in cubic time at worst."""
    kept = [list(clause) for clause in dict.fromkeys(tuple(sorted(clause)) for clause in clauses)]
    while True:
        present = {literal for clause in kept for literal in clause}
        pure = next((literal for literal in sorted(present) if -literal not in present), None)
        if pure is None:
            used, dense = renumbered(kept)
            return packing(*gadgets(len(used), dense))
        kept = [clause for clause in kept if pure not in clause]


def absent_literal(variables: int, clauses: list[Clause]) -> Json:
    """Has no customer for a literal that never occurs. That does no harm: the other sign is as good."""
    places, likes = gadgets(variables, clauses)
    return packing(places, {name: row for name, row in likes.items() if len(row) > 1 or name.startswith("spare")})


SUBMISSIONS: dict[str, tuple[Reduce, Decode | None]] = {
    "powers_of_ten": (powers_of_ten, by_variable_campaign),
    "dense_matrix": (dense_matrix, by_variable_campaign),
    "independent_set": (independent_set, from_picks),
    "rings": (rings, from_rings),
    "every_triple": (every_triple, None),
    "tidies_first": (tidies_first, None),
    "absent_literal": (absent_literal, None),
}
