"""Apply what a title or a footnote states about a whole table: its datums, its unit of depth and its plane zone."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...errors import InputError
from ...files.values import to_labels
from ...geometry.datum import datum_name
from ...text import short_list, tr
from ..problems import Action, Problems
from .column_selection import Column
from .headers import (
    DEPTH_FIELDS,
    GEODETIC_DATUMS,
    GROUND_DATUMS,
    METRES_PER_UNIT,
    POSITION_FIELDS,
    HeaderMeaning,
    parse_header,
    unit_and_datum_words,
)
from .vocabulary import Word, WordKind, normalise_header, split_into_words

_DEPTH_UNIT = re.compile(r"(?:単位|units?|深度|深さ|depths?)[はを:=]?(?:in|単位[はを:]?)?\(?([cm]?m|ft|feet)(?![a-z/])")
# With these words, the datum that a remark names may be the one that was not used.
_NEGATION_OR_CONVERSION = re.compile("ではな|から.*変換|より.*変換")
_MAX_SHORT_WORD_LENGTH = 3


class _TableDefaults(NamedTuple):
    """What the remarks state. A set with several members means that the remarks name several."""

    geodetic_datums: set[str]
    vertical_datums: set[str]
    zones: set[int]
    depth_units: set[str]
    water_datum: str
    is_sounding: bool


def apply_remarks(columns: list[Column], remarks: Sequence[str], source: str, problems: Problems) -> list[Column]:
    """Give each column the unit, datum and zone that the remarks state, where its header states none."""
    columns, datum_texts = _extract_vertical_datum_columns(columns)
    defaults = _parse_remarks([*remarks, *datum_texts], source, problems)
    if any(column.meaning.field == "datum" for column in columns):
        defaults = defaults._replace(geodetic_datums=set())
    return [column.with_meaning(_meaning_with_defaults(column, defaults)) for column in columns]


def _extract_vertical_datum_columns(columns: list[Column]) -> tuple[list[Column], list[str]]:
    """A column such as 標高基準 holds the datum of the heights. It is marked as unread, and its texts are returned."""
    updated = []
    datum_texts: list[str] = []
    for column in columns:
        if column.meaning.field == "height":
            texts = set(filter(None, to_labels(column.cells)))
            if texts and all(unit_and_datum_words(text) for text in texts):
                datum_texts += texts
                column = column.with_meaning(HeaderMeaning())
        updated.append(column)
    return updated, datum_texts


def _parse_remarks(remarks: Sequence[str], source: str, problems: Problems) -> _TableDefaults:
    clauses = [normalise_header(clause) for remark in remarks for clause in re.split("[、。,，]", remark)]
    words = [word for clause in clauses for word in _whole_words(clause)]
    datums = {word.meaning for word in words if word.kind is WordKind.DATUM} - {*GROUND_DATUMS, "el"}
    geodetic_datums = datums & {*GEODETIC_DATUMS}
    if any(_NEGATION_OR_CONVERSION.search(clause) and "測地系" in clause for clause in clauses):
        cause = tr("A remark mentions a change of datum. Check that the positions are on {datum}.", datum=datum_name())
        problems.add(source, cause, Action.KEPT)
        geodetic_datums = set()
    mentions_sounding = any(word.meaning == "sounding" for word in words)
    mentions_spt = any("標準" in clause and "test" in _keywords(clause) for clause in clauses)
    return _TableDefaults(
        geodetic_datums=geodetic_datums,
        vertical_datums=datums - {*GEODETIC_DATUMS},
        zones={int(word.meaning) for word in words if word.kind is WordKind.ZONE},
        depth_units={unit.replace("feet", "ft") for clause in clauses for unit in _DEPTH_UNIT.findall(clause)},
        water_datum=_water_datum(clauses),
        is_sounding=mentions_sounding and not mentions_spt,
    )


def _meaning_with_defaults(column: Column, defaults: _TableDefaults) -> HeaderMeaning:
    meaning = column.meaning
    if meaning.field in POSITION_FIELDS:
        if not meaning.datum:
            meaning = meaning._replace(datum=_single_default(defaults.geodetic_datums, column))
        if not meaning.zone and len(defaults.zones) == 1:
            (zone,) = defaults.zones
            meaning = meaning._replace(zone=zone)
    if meaning.datum == "el":
        meaning = meaning._replace(datum=_single_default(defaults.vertical_datums, column) or "el")
    is_length = meaning.field in (*DEPTH_FIELDS, "thickness", "gwl_m")
    if is_length and not meaning.unit and defaults.depth_units <= {*METRES_PER_UNIT}:
        meaning = meaning._replace(unit=_single_default(defaults.depth_units, column))
    if meaning.field == "gwl_m" and not meaning.datum:
        meaning = meaning._replace(datum=defaults.water_datum)
    if meaning.field in ("n", "n_converted") and defaults.is_sounding:
        meaning = meaning._replace(keywords=meaning.keywords | {"sounding"})
    return meaning


def _whole_words(clause: str) -> list[Word]:
    """The words of a clause, without short ones that are only part of a longer word, as "ap" is of "map"."""
    words = []
    start = 0
    for word in split_into_words(clause):
        end = start + len(word.text)
        previous_character = clause[max(start - 1, 0) : start]
        # The unit m may follow a word directly, as in T.P.m.
        next_character = re.sub("^m(?![a-z])", "", clause[end:])[:1]
        is_short = word.text.isascii() and len(word.text) <= _MAX_SHORT_WORD_LENGTH
        if not (is_short and re.search("[a-z]", previous_character + next_character)):
            words.append(word)
        start = end
    return words


def _keywords(clause: str) -> set[str]:
    return {word.meaning for word in _whole_words(clause) if word.kind is WordKind.KEYWORD}


def _water_datum(clauses: Sequence[str]) -> str:
    """The datum that a clause such as 地下水位は標高 or 水位はT.P.表示 states, or an empty string."""
    for clause in clauses:
        if "water" not in _keywords(clause):
            continue
        words = _whole_words(clause)
        datum_texts = [word.text for word in words if word.kind is WordKind.DATUM or word.meaning == "height"]
        if datum_texts:
            return parse_header(("水位", *datum_texts)).datum
    return ""


def _single_default(codes: set[str], column: Column) -> str:
    """The one unit or datum that the remarks name, or an empty string. Several are an error."""
    if len(codes) > 1:
        raise InputError(
            tr(
                'The remarks name {things}, and the header "{header}" does not say which applies. Give it under '
                "Column corrections.",
                things=short_list(sorted(map(str.upper, codes))),
                header=column.header,
            )
        )
    return min(codes, default="")
