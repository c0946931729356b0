"""What a title or a footnote says of the whole table: its datums, its unit of depth, its plane zone."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...errors import InputError
from ...files.values import to_labels
from ...geometry.datum import datum_name
from ...text import short_list, tr
from ..problems import Action, Problems
from .column_selection import Column
from .headers import (
    DEPTH_FIELDS,
    FROM_GROUND,
    GEODETIC_DATUMS,
    METRES,
    POSITION_FIELDS,
    HeaderMeaning,
    parse_header,
    unit_and_datum_words,
)
from .vocabulary import Word, WordKind, normal, words_of

_UNIT_STATED = re.compile(
    r"(?:単位|units?|深度|深さ|depths?)[はを:=]?(?:in|単位[はを:]?)?\(?([cm]?m|ft|feet)(?![a-z/])"
)
_CONVERTED = re.compile("ではな|から.*変換|より.*変換")


def with_remarks(columns: list[Column], remarks: Sequence[str], source: str, problems: Problems) -> list[Column]:
    """A column that states nothing itself takes what the remarks state."""
    columns = list(columns)
    for index, column in enumerate(columns):
        # A column such as 標高基準 holds no heights, but their datum.
        named = set(filter(None, to_labels(column.cells))) if column.meaning.field == "height" else set()
        if named and all(unit_and_datum_words(text) for text in named):
            remarks, columns[index] = [*remarks, *named], column._replace(meaning=HeaderMeaning())
    clauses = [normal(clause) for remark in remarks for clause in re.split("[、。,，]", remark)]
    words = [word for clause in clauses for word in _whole_words(clause)]
    datums = {word.meaning for word in words if word.kind is WordKind.DATUM} - {*FROM_GROUND, "el"}
    geodetic, vertical = datums & {*GEODETIC_DATUMS}, datums - {*GEODETIC_DATUMS}
    if any(_CONVERTED.search(clause) and "測地系" in clause for clause in clauses):
        cause = tr("A remark speaks of a change of datum. Check that the positions are on {datum}.", datum=datum_name())
        problems.add(source, cause, Action.KEPT)
        geodetic = set()
    zones = {int(word.meaning) for word in words if word.kind is WordKind.ZONE}
    units = {unit.replace("feet", "ft") for clause in clauses for unit in _UNIT_STATED.findall(clause)}
    is_sounding = any(word.meaning == "sounding" for word in words)
    has_datum_column = any(column.meaning.field == "datum" for column in columns)
    stated = []
    for column in columns:
        meaning = column.meaning
        if meaning.field in POSITION_FIELDS and not meaning.datum and not has_datum_column:
            meaning = meaning._replace(datum=_only(geodetic, column))
        if meaning.field in POSITION_FIELDS and len(zones) == 1:
            meaning = meaning._replace(zone=meaning.zone or min(zones))
        if meaning.datum == "el":
            meaning = meaning._replace(datum=_only(vertical, column) or "el")
        if meaning.field in (*DEPTH_FIELDS, "thickness", "gwl_m") and not meaning.unit and units <= {*METRES}:
            meaning = meaning._replace(unit=_only(units, column))
        if meaning.field == "gwl_m" and not meaning.datum and (datum := _datum_of_water(clauses)):
            meaning = meaning._replace(datum=datum)
        if (
            meaning.field in ("n", "n_converted")
            and is_sounding
            and not any("test" in _names(own) for own in clauses if "標準" in own)
        ):
            meaning = meaning._replace(names=meaning.names | {"sounding"})
        stated.append(column._replace(meaning=meaning))
    return stated


def _whole_words(clause: str) -> list[Word]:
    """Not the ap of "map"."""
    found, start = [], 0
    for word in words_of(clause):
        end = start + len(word.text)
        around = clause[max(start - 1, 0) : start] + re.sub("^m(?![a-z])", "", clause[end:])[:1]
        if not (word.text.isascii() and len(word.text) < 4 and re.search("[a-z]", around)):
            found.append(word)
        start = end
    return found


def _names(clause: str) -> set[str]:
    return {word.meaning for word in _whole_words(clause) if word.kind is WordKind.NAME}


def _datum_of_water(clauses: Sequence[str]) -> str:
    """As in 地下水位は標高 or 水位はT.P.表示."""
    for clause in (clause for clause in clauses if "water" in _names(clause)):
        stated = [word.text for word in _whole_words(clause) if word.kind is WordKind.DATUM or word.meaning == "height"]
        if stated:
            return parse_header(("水位", *stated)).datum
    return ""


def _only(stated: set[str], column: Column) -> str:
    if len(stated) > 1:
        raise InputError(
            tr(
                'The remarks name {things}, and the header "{header}" does not say which is its own. Give it under '
                "Column corrections.",
                things=short_list(sorted(map(str.upper, stated))),
                header=column.header,
            )
        )
    return next(iter(stated), "")
