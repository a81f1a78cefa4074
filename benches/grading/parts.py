"""What the submissions share: the shapes of the files, and Theorem 1's gadgets."""

from collections.abc import Callable, Iterable
from typing import Any

Clause = list[int]
Json = dict[str, Any]
Rows = dict[str, list[str]]
Reduce = Callable[[int, list[Clause]], Json]
Decode = Callable[[int, list[Clause], Rows], list[int]]


def both_signs(variables: int) -> list[int]:
    return [sign * variable for variable in range(1, variables + 1) for sign in (1, -1)]


def packing(places: dict[str, int], likes: Rows, worth: Callable[[int], float] = lambda position: 1) -> Json:
    """Every place has to pay, and a customer pays only if it gets as many campaigns as it likes."""
    value = {name: worth(position) for position, name in enumerate(places)}
    return {
        "campaigns": [{"name": name, "weight": 1, "min": 0, "max": count} for name, count in places.items()],
        "customers": [
            {"name": name, "preferences": {liked: value[liked] for liked in row}, "response": {len(row): 1}}
            for name, row in likes.items()
        ],
        "target": sum(value[name] * count for name, count in places.items()),
    }


def gadgets(variables: int, clauses: list[Clause]) -> tuple[dict[str, int], Rows]:
    """The places and the likes of Theorem 1."""
    places = {f"clause{number}": 4 for number in range(len(clauses))}
    places.update({f"var{variable}": 1 for variable in range(1, variables + 1)})
    likes = {f"lit{literal}": [f"var{abs(literal)}"] for literal in both_signs(variables)}
    for number, clause in enumerate(clauses):
        for literal in clause:
            likes[f"lit{literal}"].append(f"clause{number}")
        likes.update({f"spare{number}{letter}": [f"clause{number}"] for letter in "abc"})
    return places, likes


def renumbered(clauses: list[Clause]) -> tuple[list[int], list[Clause]]:
    """The variables in use, and the clauses over 1, 2, ... in their place."""
    used = sorted({abs(literal) for clause in clauses for literal in clause})
    new = {sign * old: sign * number for number, old in enumerate(used, 1) for sign in (1, -1)}
    return used, [[new[literal] for literal in clause] for clause in clauses]


def valuation(variables: int, true_literals: Iterable[int]) -> list[int]:
    chosen = set(true_literals)
    return [variable if variable in chosen else -variable for variable in range(1, variables + 1)]


def by_variable_campaign(variables: int, clauses: list[Clause], rows: Rows) -> list[int]:
    """Theorem 1's way back."""
    return valuation(variables, (v for v in range(1, variables + 1) if f"var{v}" in rows.get(f"lit{v}", [])))
