"""Classify a logged soil name by its grammar: its material, its fines, its origin and its age.

A name is split into phrases at punctuation. In the phrase 礫混じりシルト質砂, 砂 is the main material, シルト質 is a
qualifier, and 礫混じり is an inclusion. docs/soils.md gives the rules.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from ..files.values import normalise_text
from .soil_words import Word, entries_with_role, find_words, grammar_pattern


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


class FillType(Enum):
    """The type of man-made ground. Each value is a role in the vocabulary. If a name has several, the first counts."""

    LEVEE = "levee"
    RECLAIMED = "reclaimed"
    EMBANKED = "embanked"
    OTHER = "made"


ASSESSED_KINDS = frozenset((SoilKind.GRAVEL, SoilKind.SAND, SoilKind.FILL, SoilKind.UNKNOWN))
FINE_KINDS = (SoilKind.SILT, SoilKind.CLAY, SoilKind.PEAT)
SOLID_KINDS = (SoilKind.ROCK, SoilKind.PAVEMENT)
SOME_FINES_FC = 10.0
"""The FC, in percent, that a qualifier such as シルト混じり stands for."""
RICH_FINES_FC = 30.0
"""The FC, in percent, that a qualifier such as シルト質 stands for."""


@dataclass(frozen=True)
class Soil:
    """What a soil name means."""

    kind: SoilKind
    default_rows: tuple[str, ...] = ()
    """The rows to look for in the table of soil defaults, the most exact first. The last one always exists."""
    qualifier_fc: float | None = None
    """The FC, in percent, that the name's qualifier stands for."""
    fill_type: FillType | None = None
    age: str | None = None
    is_bedrock: bool = False
    """Whether it is rock, or rock that has weathered to soil in place."""


class _Material(NamedTuple):
    """A main material of the stratum."""

    kind: SoilKind
    default_row: str
    noun: str
    qualifiers: str
    """The text before the noun, in the same phrase."""


class _ParsedName(NamedTuple):
    materials: list[_Material]
    origin_words: list[Word]
    """The words of origin and age."""
    qualifying_phrases: str
    """The phrases with no main material, such as (シルト混じり), joined together."""


_SOIL_ROLES = ("gravel", "sand", "silt", "clay", "peat")
_MATERIAL_ROLES = (*_SOIL_ROLES, "rock", "pavement", "void")
_DEPOSIT_ROLES = ("debris", "deposit", "residual")
# Rank 0 is the most likely to liquefy.
_LIQUEFACTION_RANK = {
    SoilKind.SAND: 0,
    SoilKind.GRAVEL: 1,
    **dict.fromkeys(FINE_KINDS, 2),
    SoilKind.VOID: 3,
    **dict.fromkeys(SOLID_KINDS, 4),
}
_SEPARATORS = re.compile(r"([・、,。:;/~\s()\[\]【】〔〕「」<>]+)")
_LIST_SEPARATORS = ("・", "、", ",")
_NUMBERED_SYMBOL = re.compile(r"\d?([^\d層]+?)(?:[-_]?\d.*|[-_][ul])?層?")
_ORIGIN_PREFIX = re.compile("沖積|洪積|盛土|埋土")
_FINES = "(?:シルト|粘土|粘性土|細粒分|泥|silt|clay|fines)(?!岩|炭)"
_RICH_IN_FINES = re.compile(f"{_FINES}質")
_SOME_FINES = re.compile(f"{_FINES}(?:分|[^挟夾]*混)")
_WEATHERED_ROCK_IN_BRACKETS = re.compile(r"\([^)]*風化[^)]*岩\)")
_MAX_NAME_LENGTH = 200


def normalise_soil_name(name: object) -> str:
    """Return one spelling for all variants, such as 混り, 混じり and まじり, or either width of kana and brackets."""
    text = normalise_text(name).casefold()
    for entry in entries_with_role("spelling"):
        text = entry.pattern.sub(entry.meaning, text)
    return text


@lru_cache(maxsize=20_000)
def classify(name: str) -> Soil:
    text = normalise_soil_name(name[:_MAX_NAME_LENGTH])
    parsed = _parse_name(_expand_symbols(text))
    origin_roles = {word.role for word in parsed.origin_words}
    stated_ages = {word.entry.age for word in parsed.origin_words} - {""}
    fill_type = _fill_type(origin_roles)

    # Rock that was carried there, by people or down a slope, is debris and not bedrock.
    was_carried = fill_type is not None or "debris" in origin_roles
    starts_with_rock = bool(parsed.materials) and parsed.materials[0].kind is SoilKind.ROCK
    comes_from_rock = starts_with_rock or bool(_WEATHERED_ROCK_IN_BRACKETS.search(text)) or "residual" in origin_roles
    is_bedrock = comes_from_rock and not was_carried and "holocene" not in stated_ages
    age = _age(fill_type, stated_ages, is_bedrock)

    # Of several materials, the most likely to liquefy represents the stratum. In a tie, it is the last.
    material = min(reversed(parsed.materials), key=_liquefaction_order, default=None)
    is_debris = material is not None and material.kind in SOLID_KINDS and was_carried
    if material is None or is_debris:
        if fill_type is not None:
            return Soil(SoilKind.FILL, (text, "盛土"), fill_type=fill_type, age=age)
        deposits = [word.entry for word in parsed.origin_words if word.role in _DEPOSIT_ROLES]
        if not deposits:
            if "topsoil" in origin_roles:
                return Soil(SoilKind.TOPSOIL, (text, "表土"), age=age)
            return Soil(SoilKind.UNKNOWN, (text, "中砂"), age=age)
        usual_soil = "砂礫" if is_debris else deposits[0].meaning
        material = _parse_phrases(usual_soil, join_lists=True).materials[0]

    qualifiers = material.qualifiers + parsed.qualifying_phrases
    qualifier_fc = _fc_of_qualifiers(qualifiers)
    return Soil(
        kind=material.kind,
        default_rows=(text, *_default_rows(material, qualifiers, qualifier_fc)),
        qualifier_fc=qualifier_fc if material.kind in ASSESSED_KINDS else None,
        fill_type=fill_type,
        age=age,
        is_bedrock=is_bedrock,
    )


def _fill_type(origin_roles: set[str]) -> FillType | None:
    for fill_type in FillType:
        if fill_type.value in origin_roles:
            return fill_type
    return None


def _age(fill_type: FillType | None, stated_ages: set[str], is_bedrock: bool) -> str | None:
    if fill_type is not None:
        return "fill"
    if "holocene" in stated_ages:
        return "holocene"
    if stated_ages or is_bedrock:
        return "pleistocene"
    return None


def _liquefaction_order(material: _Material) -> tuple[int, bool]:
    """Sort the most likely to liquefy first. Sandy silt comes before the other fine soils."""
    is_sandy_silt = material.kind is SoilKind.SILT and "砂質" in material.qualifiers
    return _LIQUEFACTION_RANK[material.kind], not is_sandy_silt


def _fc_of_qualifiers(qualifiers: str) -> float | None:
    if _RICH_IN_FINES.search(qualifiers):
        return RICH_FINES_FC
    if _SOME_FINES.search(qualifiers):
        return SOME_FINES_FC
    return None


def _default_rows(material: _Material, qualifiers: str, qualifier_fc: float | None) -> list[str]:
    """Return the rows of the soil defaults that can stand for a material, the most exact first."""
    is_sandy_silt = material.kind is SoilKind.SILT and "砂質" in qualifiers and not re.search("固結|有機質", qualifiers)
    general_row = "砂質シルト" if is_sandy_silt else material.default_row
    rows = [qualifiers + material.noun]
    if qualifier_fc == RICH_FINES_FC:
        rows.append("シルト質" + general_row)
    return [*rows, general_row]


def _expand_symbols(text: str) -> str:
    """Replace symbols such as As2 and SP-SM by words.

    A symbol gives the material only where no word does. After a rock's name, for example, CL is the rock's grade.
    """
    whole_meaning = _symbol_meaning(text)
    if whole_meaning:
        return whole_meaning
    parts = _SEPARATORS.split(text)
    if not any(word.role in _MATERIAL_ROLES for word in find_words(text)):
        return "".join(_symbol_meaning(part) or part for part in parts)
    # Beside 砂礫, the symbol Dg still gives the age, and B still means fill.
    for part in parts:
        origin = _ORIGIN_PREFIX.match(_symbol_meaning(part) or "")
        if origin:
            text += " " + origin[0]
    return text


def _symbol_meaning(text: str) -> str | None:
    match = _NUMBERED_SYMBOL.fullmatch(text)
    if match:
        letters = match[1]
        for entry in entries_with_role("symbol"):
            if entry.pattern.fullmatch(letters):
                return entry.meaning
    return None


def _parse_name(text: str) -> _ParsedName:
    parsed = _parse_phrases(text, join_lists=True)
    # A name needs one main noun, and alternating beds need two. If too few are left, as in 砂、礫混じり, then the
    # phrases were not a list of inclusions.
    noun_count = len(parsed.materials) + sum(word.role != "age" for word in parsed.origin_words)
    needed_count = 2 if _has_alternating_beds(text) else 1
    if noun_count < needed_count:
        return _parse_phrases(text, join_lists=False)
    return parsed


def _has_alternating_beds(text: str) -> bool:
    return bool(grammar_pattern("alternates").search(text))


def _parse_phrases(text: str, join_lists: bool) -> _ParsedName:
    parts = _SEPARATORS.split(text)
    phrases, separators = parts[::2], parts[1::2]
    if join_lists:
        phrases = _join_inclusion_lists(phrases, separators)
    has_alternating_beds = _has_alternating_beds(text)
    materials: list[_Material] = []
    origin_words: list[Word] = []
    qualifying_phrases = ""
    for phrase in phrases:
        nouns = []
        for word in find_words(phrase):
            if _is_inclusion(word, phrase):
                continue
            if word.role in _MATERIAL_ROLES:
                if not _is_qualifier(word, phrase):
                    nouns.append(word)
            elif not phrase.startswith("質", word.end):
                origin_words.append(word)
        if not nouns:
            qualifying_phrases += phrase
        # The last noun of a compound is its main material, but 砂シルト互層 names two soils.
        names_several_soils = has_alternating_beds and all(word.role in _SOIL_ROLES for word in nouns)
        materials += _materials_of(phrase, nouns if names_several_soils else nouns[-1:])
    return _ParsedName(materials, origin_words, qualifying_phrases)


def _materials_of(phrase: str, nouns: list[Word]) -> list[_Material]:
    materials = []
    previous_end = 0
    for word in nouns:
        noun = phrase[word.start : word.end]
        qualifiers = phrase[previous_end : word.start]
        materials.append(_Material(SoilKind(word.role), word.entry.meaning, noun, qualifiers))
        previous_end = word.end
    return materials


def _join_inclusion_lists(phrases: list[str], separators: list[str]) -> list[str]:
    """Join a lone soil noun to the inclusion after it: 礫・砂混シルト becomes 礫混砂混シルト."""
    joined = [phrases[-1]]
    for phrase, separator in zip(reversed(phrases[:-1]), reversed(separators)):
        following = joined[0]
        if separator in _LIST_SEPARATORS and _is_lone_soil_noun(phrase) and _starts_with_inclusion(following):
            joined[0] = f"{phrase}混{following}"
        else:
            joined.insert(0, phrase)
    return joined


def _is_lone_soil_noun(phrase: str) -> bool:
    words = find_words(phrase)
    return len(words) == 1 and words[0].start == 0 and words[0].end == len(phrase) and words[0].role in _SOIL_ROLES


def _starts_with_inclusion(phrase: str) -> bool:
    if phrase.startswith("貝"):  # Shells are always an inclusion.
        return True
    words = find_words(phrase)
    return bool(words) and _is_inclusion(words[0], phrase)


def _is_inclusion(word: Word, phrase: str) -> bool:
    """Return whether a word is marked as a minor part, alone or in a run of nouns: シルト礫混じり, 細砂を挟む, 含礫."""
    run_end = word.end
    if word.role in _SOIL_ROLES:
        for other in find_words(phrase):
            if other.start == run_end and other.role in _SOIL_ROLES:
                run_end = other.end
    is_marked_before = re.search(f"(?:{grammar_pattern('includes').pattern})$", phrase[: word.start])
    is_marked_after = grammar_pattern("included").match(phrase, run_end)
    return bool(is_marked_before or is_marked_after)


def _is_qualifier(word: Word, phrase: str) -> bool:
    """Return whether a word is followed by an ending such as 質 or 状."""
    return bool(grammar_pattern("qualifies").match(phrase, word.end))
