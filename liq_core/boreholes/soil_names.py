"""What a logged soil name says, by its grammar: its material, its fines, where it came from and how old it is."""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from ..files.values import normalise_text
from .soil_words import Word, entries, pattern, words_in


class SoilKind(Enum):
    GRAVEL = "gravel"
    SAND = "sand"
    SILT = "silt"
    CLAY = "clay"
    PEAT = "peat"
    TOPSOIL = "topsoil"
    ROCK = "rock"
    PAVEMENT = "pavement"
    FILL = "fill"
    UNKNOWN = "unknown"
    VOID = "void"


class Made(Enum):
    """How ground that people laid came there. Of several in one name, the first here counts."""

    LEVEE = "levee"
    RECLAIMED = "reclaimed"
    EMBANKED = "embanked"
    OTHER = "made"


ASSESSED_KINDS = frozenset((SoilKind.GRAVEL, SoilKind.SAND, SoilKind.FILL, SoilKind.UNKNOWN))
FINE_KINDS = (SoilKind.SILT, SoilKind.CLAY, SoilKind.PEAT)
SOME_FINES_FC, RICH_FINES_FC = 10.0, 30.0


@dataclass(frozen=True)
class Soil:
    kind: SoilKind
    rows: tuple[str, ...] = ()
    """Rows of the soil-default table to look for, the most exact first."""
    qualifier_fc: float | None = None
    made: Made | None = None
    age: str | None = None
    is_bedrock: bool = False
    """Rock, or rock that has weathered to soil where it lies."""


class _Head(NamedTuple):
    """A material that the stratum consists of."""

    kind: SoilKind
    row: str
    word: str
    qualifiers: str


_SOILS = ("gravel", "sand", "silt", "clay", "peat")
_MATERIALS = (*_SOILS, "rock", "pavement", "void")
_BY_CAUTION = ((SoilKind.SAND,), (SoilKind.GRAVEL,), FINE_KINDS, (SoilKind.VOID,), (SoilKind.ROCK, SoilKind.PAVEMENT))
_SEPARATORS = re.compile(r"([・、,。:;/~\s()\[\]【】〔〕「」<>]+)")
_LIST_MARKS = ("・", "、", ",")
_NUMBERED_SYMBOL = re.compile(r"\d?([^\d層]+?)(?:[-_]?\d.*|[-_][ul])?層?")
_FINES = "(?:シルト|粘土|粘性土|細粒分|泥|silt|clay|fines)(?!岩|炭)"
_RICH_IN_FINES = re.compile(f"{_FINES}質")
_SOME_FINES = re.compile(f"{_FINES}(?:分|[^挟夾]*混)")
_WEATHERED_ROCK_ASIDE = re.compile(r"\([^)]*風化[^)]*岩\)")
_LONGEST_NAME = 200


def normal_name(name: object) -> str:
    """One spelling for the many: 混り, 混じり and まじり; either width of kana and brackets."""
    text = normalise_text(name).casefold()
    for entry in entries("spelling"):
        text = entry.pattern.sub(entry.meaning, text)
    return text


@lru_cache(maxsize=20_000)
def classify(name: str) -> Soil:
    text = normal_name(name[:_LONGEST_NAME])
    spoken = _with_symbols_spelled_out(text)
    heads, origins, asides = _parse(spoken)
    # A name has a head, and beds that alternate have two: 砂、礫混じり is no list of inclusions.
    named = len(heads) + sum(word.entry.role != "age" for word in origins)
    if named < (2 if pattern("alternates").search(spoken) else 1):
        heads, origins, asides = _parse(spoken, with_lists=False)
    roles = {word.entry.role for word in origins}
    made = next((made for made in Made if made.value in roles), None)
    source = next((word.entry for word in origins if word.entry.role in ("debris", "deposit", "residual")), None)
    ages = {word.entry.age for word in origins} - {""}
    is_rock = bool(heads and heads[0].kind is SoilKind.ROCK) or bool(_WEATHERED_ROCK_ASIDE.search(text))
    is_bedrock = (is_rock or "residual" in roles) and not (made or "debris" in roles or "holocene" in ages)
    age = "fill" if made else "holocene" if "holocene" in ages else "pleistocene" if ages or is_bedrock else None
    head = min(reversed(heads), key=_liquefies_less, default=None)
    # Rock that was carried there, by people or down a slope, is debris.
    is_debris = head is not None and head.kind in (SoilKind.ROCK, SoilKind.PAVEMENT) and (made or "debris" in roles)
    if head is None or is_debris:
        if made:
            return Soil(SoilKind.FILL, (text, "盛土"), made=made, age=age)
        if source is None:
            kind, row = (SoilKind.TOPSOIL, "表土") if "topsoil" in roles else (SoilKind.UNKNOWN, "中砂")
            return Soil(kind, (text, row), age=age)
        head = _parse("砂礫" if is_debris else source.meaning)[0][0]
    return _described(head, text, asides, made, age, is_bedrock)


def _liquefies_less(head: _Head) -> tuple[int, bool]:
    """Of several materials in one stratum, the one likeliest to liquefy stands for it."""
    rank = next(rank for rank, kinds in enumerate(_BY_CAUTION) if head.kind in kinds)
    return rank, not (head.kind is SoilKind.SILT and "砂質" in head.qualifiers)


def _described(head: _Head, text: str, asides: str, made: Made | None, age: str | None, is_bedrock: bool) -> Soil:
    qualifiers = head.qualifiers + asides
    is_sandy_silt = head.kind is SoilKind.SILT and "砂質" in qualifiers and not re.search("固結|有機質", qualifiers)
    row = "砂質シルト" if is_sandy_silt else head.row
    fines = (
        RICH_FINES_FC
        if _RICH_IN_FINES.search(qualifiers)
        else SOME_FINES_FC
        if _SOME_FINES.search(qualifiers)
        else None
    )
    exact = (text, qualifiers + head.word, *(["シルト質" + row] if fines == RICH_FINES_FC else []))
    return Soil(head.kind, (*exact, row), fines if head.kind in ASSESSED_KINDS else None, made, age, is_bedrock)


def _with_symbols_spelled_out(text: str) -> str:
    """A symbol gives the material only where no word does: after a rock's name, CL is its grade."""

    def meaning(phrase: str) -> str | None:
        symbol = _NUMBERED_SYMBOL.fullmatch(phrase)
        return next(
            (entry.meaning for entry in entries("symbol") if symbol and entry.pattern.fullmatch(symbol[1])), None
        )

    if whole := meaning(text):
        return whole
    phrases = _SEPARATORS.split(text)
    if any(word.entry.role in _MATERIALS for word in words_in(text)):
        # Dg beside 砂礫 still tells the age, and B that it is fill.
        origins = (re.findall("^(?:沖積|洪積|盛土|埋土)", meaning(phrase) or "") for phrase in phrases)
        return text + "".join(f" {origin}" for found in origins for origin in found)
    return "".join(meaning(phrase) or phrase for phrase in phrases)


def _parse(text: str, with_lists: bool = True) -> tuple[list[_Head], list[Word], str]:
    """The materials, the words of origin and age, and the phrases that only qualify, such as (シルト混じり)."""
    parts, alternates = _SEPARATORS.split(text), bool(pattern("alternates").search(text))
    phrases, heads, origins, asides = parts[::2], list[_Head](), list[Word](), ""
    for phrase in _with_lists_joined(phrases, parts[1::2]) if with_lists else phrases:
        words = [word for word in words_in(phrase) if not _is_included(word, phrase)]
        origins += [word for word in words if word.entry.role not in _MATERIALS and phrase[word.end :][:1] != "質"]
        materials = [word for word in words if word.entry.role in _MATERIALS and not _qualifies(word, phrase)]
        # The last noun of a compound is its head, but 砂シルト互層 names two soils.
        several = alternates and all(word.entry.role in _SOILS for word in materials)
        start = 0
        for word in materials if several else materials[-1:]:
            heads.append(
                _Head(
                    SoilKind(word.entry.role),
                    word.entry.meaning,
                    phrase[word.start : word.end],
                    phrase[start : word.start],
                )
            )
            start = word.end
        asides += "" if materials else phrase
    return heads, origins, asides


def _with_lists_joined(phrases: list[str], separators: list[str]) -> list[str]:
    """In 礫・砂混じりシルト the bare noun is one of a list of inclusions."""
    joined = phrases[-1:]
    for phrase, separator in zip(phrases[-2::-1], separators[::-1]):
        own, following = words_in(phrase), words_in(joined[0])
        is_bare = len(own) == 1 and (own[0].start, own[0].end) == (0, len(phrase)) and own[0].entry.role in _SOILS
        opens_with_inclusion = joined[0].startswith("貝") or (following and _is_included(following[0], joined[0]))
        if is_bare and separator in _LIST_MARKS and opens_with_inclusion:
            joined[0] = f"{phrase}混{joined[0]}"
        else:
            joined.insert(0, phrase)
    return joined


def _is_included(word: Word, phrase: str) -> bool:
    """Marked as a lesser part, alone or in a run of nouns: シルト礫混じり, 細砂を挟む, 含礫."""
    end = word.end
    for other in words_in(phrase):
        end = other.end if other.start == end and other.entry.role in _SOILS and word.entry.role in _SOILS else end
    before = re.search(f"(?:{pattern('includes').pattern})$", phrase[: word.start])
    return bool(before or pattern("included").match(phrase, end))


def _qualifies(word: Word, phrase: str) -> bool:
    return bool(pattern("qualifies").match(phrase, word.end))
