"""The vocabulary of soil names, from data/soil_words.csv. docs/soils.md explains how it is used.

Each entry has a role. The roles of words are materials (sand, rock), origins (levee, deposit) and `age`. The other
roles are rules of spelling and grammar.
"""

from __future__ import annotations

import csv
import re
from functools import cache
from typing import NamedTuple

from ..files.lookup_tables import BUILT_IN_FOLDER

_RULE_ROLES = ("spelling", "symbol", "qualifies", "included", "includes", "alternates")


class VocabularyEntry(NamedTuple):
    role: str
    pattern: re.Pattern[str]
    meaning: str
    """For a material, its row of the soil defaults. For a deposit, its usual soil. For a rule, the replacement."""
    age: str


class Word(NamedTuple):
    """A word that was found at `text[start:end]`."""

    entry: VocabularyEntry
    start: int
    end: int

    @property
    def role(self) -> str:
        return self.entry.role


@cache
def _all_entries() -> list[VocabularyEntry]:
    with (BUILT_IN_FOLDER / "soil_words.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return [VocabularyEntry(row["role"], re.compile(row["pattern"]), row["meaning"], row["age"]) for row in rows]


@cache
def _word_entries() -> list[VocabularyEntry]:
    return [entry for entry in _all_entries() if entry.role not in _RULE_ROLES]


@cache
def entries_with_role(role: str) -> list[VocabularyEntry]:
    return [entry for entry in _all_entries() if entry.role == role]


def grammar_pattern(role: str) -> re.Pattern[str]:
    """Return the pattern of a role that has only one entry."""
    return entries_with_role(role)[0].pattern


def find_words(text: str) -> list[Word]:
    """Find the words from left to right, always taking the longest: 砂岩 is not 砂, and 自然堤防 is not 堤防."""
    words = []
    position = 0
    while position < len(text):
        word = _longest_word_at(text, position)
        if word is None:
            position += 1
        else:
            words.append(word)
            position = word.end
    return words


def _longest_word_at(text: str, position: int) -> Word | None:
    longest = None
    for entry in _word_entries():
        match = entry.pattern.match(text, position)
        if match and (longest is None or match.end() > longest.end):
            longest = Word(entry, match.start(), match.end())
    return longest
