"""Text as whole words, whatever its case, its accents and the signs between them."""

from __future__ import annotations

import itertools
import re
import unicodedata
from typing import NamedTuple

LATIN_ACCENT = re.compile("[\u0300-\u036f]")


class Word(NamedTuple):
    text: str
    # Where it stands in the text as it was written.
    start: int
    end: int


def folded(text: str) -> str:
    return unicodedata.normalize("NFC", LATIN_ACCENT.sub("", unicodedata.normalize("NFKD", text.casefold())))


def is_in_word(character: str) -> bool:
    """Marks count, since many scripts write their vowels so."""
    return unicodedata.category(character)[0] in "LMN"


def placed_words(text: str) -> list[Word]:
    words, start = [], 0
    for is_word, characters in itertools.groupby(text, is_in_word):
        written = "".join(characters)
        if is_word:
            # Spreadsheets drop the zeros at the start of an ID.
            word = (written.lstrip("0") or "0") if written.isdecimal() else folded(written)
            words.append(Word(word, start, start + len(written)))
        start += len(written)
    return words


def words_of(text: str) -> tuple[str, ...]:
    return tuple(word.text for word in placed_words(text))
