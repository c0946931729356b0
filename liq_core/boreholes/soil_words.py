"""The vocabulary of soil names, from data/soil_words.csv. docs/soils.md explains its roles."""

from __future__ import annotations

import csv
import re
from functools import cache
from typing import NamedTuple

from ..files.lookup_tables import BUILT_IN_FOLDER

_NOT_WORDS = ("spelling", "symbol", "qualifies", "included", "includes", "alternates")


class Entry(NamedTuple):
    role: str
    pattern: re.Pattern[str]
    meaning: str
    age: str


class Word(NamedTuple):
    entry: Entry
    start: int
    end: int


@cache
def entries(*roles: str) -> list[Entry]:
    """With these roles; with none, all that are words."""
    with (BUILT_IN_FOLDER / "soil_words.csv").open(encoding="utf-8", newline="") as file:
        rows = [
            row for row in csv.DictReader(file) if (row["role"] in roles if roles else row["role"] not in _NOT_WORDS)
        ]
    return [Entry(row["role"], re.compile(row["pattern"]), row["meaning"], row["age"]) for row in rows]


def pattern(role: str) -> re.Pattern[str]:
    return entries(role)[0].pattern


def words_in(text: str) -> list[Word]:
    """From the left, always the longest word: 砂岩 is not 砂, and 自然堤防 is no levee."""
    found, position = [], 0
    while position < len(text):
        matches = [Word(entry, *match.span()) for entry in entries() if (match := entry.pattern.match(text, position))]
        found += sorted(matches, key=lambda word: -word.end)[:1]
        position = found[-1].end if matches else position + 1
    return found
