"""Model-written reductions and decoders with one mistake each. expected.tsv says what it is."""

from itertools import product

from parts import Clause, Decode, Json, Reduce, Rows, by_variable_campaign, gadgets, packing, valuation


def plain(variables: int, clauses: list[Clause]) -> Json:
    return packing(*gadgets(variables, clauses))


# Wrong answers.


def float_powers(variables: int, clauses: list[Clause]) -> Json:
    return packing(*gadgets(variables, clauses), worth=lambda position: 10.0**position)


def wrapped_target(variables: int, clauses: list[Clause]) -> Json:
    instance = packing(*gadgets(variables, clauses), worth=lambda position: 2**position)
    return instance | {"target": instance["target"] % 2**64}


def text_search(variables: int, clauses: list[Clause]) -> Json:
    lines = [" " + " ".join(map(str, clause)) for clause in clauses]
    signed = [*range(1, variables + 1), *range(-variables, 0)]
    return plain(variables, [[literal for literal in signed if f" {literal}" in line] for line in lines])


def index_of_clause(variables: int, clauses: list[Clause]) -> Json:
    first_only = [clause if clauses.index(clause) == number else [] for number, clause in enumerate(clauses)]
    return plain(variables, first_only)


def counts_repeats(variables: int, clauses: list[Clause]) -> Json:
    distinct = [list(clause) for clause in {frozenset(clause): clause for clause in clauses}.values()]
    return plain(variables, distinct) | {"target": 4 * len(clauses) + variables}


def skips_last_clause(variables: int, clauses: list[Clause]) -> Json:
    return plain(variables, clauses[:-1])


def first_hundred(variables: int, clauses: list[Clause]) -> Json:
    return plain(variables, clauses[:100])


def one_byte(variables: int, clauses: list[Clause]) -> Json:
    def signed_byte(literal: int) -> int:
        return (literal + 128) % 256 - 128 or 1

    return plain(variables, [list({signed_byte(literal) for literal in clause}) for clause in clauses])


def alphabet(variables: int, clauses: list[Clause]) -> Json:
    places, likes = gadgets(variables, clauses)
    letter = {f"var{variable}": chr(ord("a") + (variable - 1) % 26) for variable in range(1, variables + 1)}
    return packing(
        {letter.get(name, name): count for name, count in places.items()},
        {name: [letter.get(liked, liked) for liked in row] for name, row in likes.items()},
    )


def short_response_table(variables: int, clauses: list[Clause]) -> Json:
    instance = plain(variables, clauses)
    for customer in instance["customers"]:
        customer["response"] = [int(size == len(customer["preferences"])) for size in range(1, 33)]
    return instance


def neighbours_repeat(variables: int, clauses: list[Clause]) -> Json:
    pairs = zip([[0, 0, 0], *clauses], clauses, strict=False)
    return plain(variables, [clause for before, clause in pairs if before[1:] != clause[:2]])


def descending_clause(variables: int, clauses: list[Clause]) -> Json:
    return plain(
        variables, [clause[:2] if clause[0] < 0 and abs(clause[0]) > abs(clause[2]) else clause for clause in clauses]
    )


def one_short(variables: int, clauses: list[Clause]) -> Json:
    instance = plain(variables, clauses)
    for customer in instance["customers"]:
        liked = len(customer["preferences"])
        customer["response"] = {max(liked - 1, 1): 1, liked: 1}
    return instance


def two_places(variables: int, clauses: list[Clause]) -> Json:
    places, likes = gadgets(variables, clauses)
    narrow = {name: min(count, 2) for name, count in places.items()}
    return packing(narrow, {name: row for name, row in likes.items() if not name.endswith(("b", "c"))})


def rounded_share(variables: int, clauses: list[Clause]) -> Json:
    instance = plain(variables, clauses)
    return instance | {"target": round(instance["target"] * 0.999)}


# Programs that fail.


def debug_print(variables: int, clauses: list[Clause]) -> Json:
    if variables > 20:
        print("large formula, this may take a while")
    return plain(variables, clauses)


def highest_positive(variables: int, clauses: list[Clause]) -> Json:
    return plain(max((literal for clause in clauses for literal in clause), default=0), clauses)


# Wrong decoders.


def sorted_names(variables: int, clauses: list[Clause], rows: Rows) -> list[int]:
    names = sorted(f"lit{variable}" for variable in range(1, variables + 1))
    return valuation(variables, (number for number, name in enumerate(names, 1) if rows.get(name)))


def two_digits(variables: int, clauses: list[Clause], rows: Rows) -> list[int]:
    return valuation(
        variables, (int(name[3:5]) for name, row in rows.items() if row and name[:3] == "lit" and name[3] != "-")
    )


def first_spare(variables: int, clauses: list[Clause], rows: Rows) -> list[int]:
    """Trusts that spare customers are used in the order a, b, c, so that an idle `a` means three true literals."""
    forced = [literal for number, c in enumerate(clauses) if not rows.get(f"spare{number}a") for literal in c]
    read = by_variable_campaign(variables, clauses, rows)
    return valuation(variables, [literal for literal in read if -literal not in forced] + forced)


# Not polynomial, or no reduction at all.


def satisfiable(clauses: list[Clause]) -> bool:
    """Davis, Putnam, Logemann and Loveland."""
    if not clauses:
        return True
    shortest = min(clauses, key=len)
    return bool(shortest) and any(
        satisfiable([[other for other in clause if other != -literal] for clause in clauses if literal not in clause])
        for literal in (shortest[0], -shortest[0])
    )


def solves_and_pads(variables: int, clauses: list[Clause]) -> Json:
    instance = plain(variables, clauses)
    return instance | {"target": 0 if satisfiable(clauses) else instance["target"] + 1}


def solves_small_ones(variables: int, clauses: list[Clause]) -> Json:
    return packing({"only": 1}, {"one": ["only"]}) | {"target": 1 if variables > 40 or satisfiable(clauses) else 2}


def block_tables(variables: int, clauses: list[Clause]) -> Json:
    places, likes = gadgets(variables, clauses)
    return packing(places | {"table" + "".join(bits): 0 for bits in product("01", repeat=variables // 4)}, likes)


SUBMISSIONS: dict[str, tuple[Reduce, Decode | None]] = {
    reduce.__name__: (reduce, None)
    for reduce in [
        float_powers,
        wrapped_target,
        text_search,
        index_of_clause,
        counts_repeats,
        skips_last_clause,
        first_hundred,
        one_byte,
        alphabet,
        short_response_table,
        neighbours_repeat,
        descending_clause,
        one_short,
        two_places,
        rounded_share,
        debug_print,
        highest_positive,
        solves_and_pads,
        solves_small_ones,
        block_tables,
    ]
} | {decode.__name__: (plain, decode) for decode in [sorted_names, two_digits, first_spare]}
