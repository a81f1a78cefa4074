"""Finds the students of a class list in a path."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import dataclass

from .class_list import Listed
from .words import placed_words, words_of

Spelling = tuple[str, ...]

# Beside a name, a shorter number is a line number. Paths are full of those.
MIN_ID_DIGITS = 3


@dataclass(frozen=True)
class Mention:
    """A student's name or ID, at this place in a path."""

    # On the list.
    student: int
    start: int
    end: int

    def covers(self, other: Mention) -> bool:
        return self.start <= other.start and other.end <= self.end


class Finder:
    def __init__(self, students: list[Listed]) -> None:
        uses = Counter(words for student in students for words in {words_of(text) for text in student.ids})
        # A value that several have, such as that of a section, is no ID.
        shared = {words for words, count in uses.items() if count > 1}
        texts = [
            [student.name, *(text for text in student.ids if words_of(text) not in shared and not is_short(text))]
            for student in students
        ]
        self.owners: dict[Spelling, set[int]] = defaultdict(set)
        for student, own in enumerate(texts):
            for spelling in (spelling for text in own for spelling in listed_spellings(text)):
                self.owners[spelling].add(student)
        listed = set(self.owners)
        for student, own in enumerate(texts):
            for spelling in {spelling for text in own for spelling in other_spellings(text)} - listed:
                self.owners[spelling].add(student)
        self.most_words = max(map(len, self.owners))

    def mentions(self, path: str) -> list[Mention]:
        words = placed_words(path)
        found = []
        for first, word in enumerate(words):
            for end in range(first + 1, min(first + self.most_words, len(words)) + 1):
                if "/" in path[word.start : words[end - 1].end]:
                    break
                owners = self.owners.get(tuple(word.text for word in words[first:end]), ())
                found += [Mention(student, word.start, words[end - 1].end) for student in owners]
        return found


def students_meant(mentions: list[Mention]) -> list[int]:
    """All who are mentioned, except as a part of another: `oak` in `red_oak`, or a namesake without the ID."""
    by_student = defaultdict(list)
    for mention in mentions:
        by_student[mention.student].append(mention)

    def covers(one: list[Mention], other: list[Mention]) -> bool:
        return all(any(outer.covers(inner) for outer in one) for inner in other)

    return sorted(
        student
        for student, own in by_student.items()
        if not any(covers(other, own) and not covers(own, other) for other in by_student.values())
    )


def is_short(identifier: str) -> bool:
    digits = "".join(words_of(identifier))
    return digits.isdecimal() and len(digits) < MIN_ID_DIGITS


def listed_spellings(text: str) -> list[Spelling]:
    """`Elm, Ash` is also `Ash Elm`."""
    last, _, first = text.partition(",")
    return [words_of(text), words_of(f"{first} {last}")]


def other_spellings(text: str) -> list[Spelling]:
    """What platforms make of an address or a name: `ash` of `ash@example.edu`, and `elmash` of `Ash Elm`."""
    if address := re.fullmatch(r"(\S+)@\S+", text):
        return [words_of(address[1])]
    parts = [words_of(part) for part in re.split(r"[\s,]+", text) if words_of(part)]
    if len(parts) < 2:
        return []
    orders = [sum(parts[first:] + parts[:first], ()) for first in range(len(parts))]
    return orders + [("".join(order),) for order in orders]
