"""What a cell looks like before it is known to be in a header or a body, and the facts that a row states."""

from __future__ import annotations

import re
from enum import Enum
from functools import lru_cache
from itertools import takewhile
from typing import Any, NamedTuple

from ...files.values import normalise_text, to_label
from .headers import IDS, LEVELS, OF_THE_HOLE, parse_header, unit_and_datum_words
from .vocabulary import WordKind

Row = list[Any]

_LABEL_AND_VALUE = re.compile(
    r"(.+?)\s*[:=]\s*(.+)|(.+?)\s*((?:[a-z]\.?[lp]\.?\s*)?(?<![\d(])[-+]?\d+\.\d+\s*c?m?|(?<=\s)\S*\d\S*)",
    re.IGNORECASE | re.DOTALL,
)
_VALUE_AND_REST = re.compile(r"(\D*[\d.]+)\s*(\D.*)")


class Look(Enum):
    BLANK = "blank"
    LABEL = "label"
    QUALIFIER = "qualifier"
    """Only a unit or a datum."""
    FIGURE = "figure"
    TEXT = "text"


class Fact(NamedTuple):
    """Something said once for a whole table, such as 地下水位 GL-1.5m."""

    label: tuple[str, ...]
    value: Any

    @property
    def field(self) -> str | None:
        return parse_header(self.label).field


def texts_of(row: Row) -> list[str]:
    return [to_label(cell) or "" for cell in row]


def field_of(*parts: str) -> str | None:
    return parse_header(parts).field


@lru_cache(maxsize=8192)
def look_of(text: str) -> Look:
    if not text:
        return Look.BLANK
    if re.fullmatch(r"[-+]?[\d.]+", text):
        return Look.FIGURE
    if unit_and_datum_words(text) is not None:
        return Look.QUALIFIER
    return Look.LABEL if field_of(text) else Look.FIGURE if re.search(r"\d", text) else Look.TEXT


def facts_in(row: Row) -> list[Fact]:
    """Labels of the hole, each with its value in the same cell or the next ones. A header has few such, or none."""
    cells = [part for cell in row if to_label(cell) for part in _apart(cell)]
    texts, facts, labels = texts_of(cells), list[Fact](), 0
    for index, text in enumerate(texts):
        fact = _in_one_cell(text)
        labels += bool(fact) or look_of(text) is Look.LABEL
        if fact is None and look_of(text) is Look.LABEL and field_of(text) in OF_THE_HOLE:
            count = _value_cells(field_of(text), texts[index + 1 :])
            value = cells[index + 1] if count == 1 else " ".join(texts[index + 1 : index + 1 + count])
            fact = Fact((text,), value) if count else None
        facts += [_qualified(fact)] if fact else []
    return facts if 2 * len(facts) >= labels + (labels > 3) else []


def _apart(cell: Any) -> list[Any]:
    """孔番: B-1 緯度: 35.68 as two cells."""
    return re.split(r"\s+(?=[^\s:]+\s*:)", normalise_text(cell)) if normalise_text(cell).count(":") > 1 else [cell]


def _qualified(fact: Fact) -> Fact:
    """A unit or datum after the value belongs to the label. A remark in brackets, such as a date, is dropped."""
    split = (
        _VALUE_AND_REST.fullmatch(fact.value)
        if isinstance(fact.value, str) and fact.field in (*LEVELS, "lon", "lat")
        else None
    )
    if split is None:
        return fact
    if any(word.kind is WordKind.DATUM for word in unit_and_datum_words(split[2]) or ()):
        return Fact((*fact.label, split[2]), split[1])
    remark = re.fullmatch(r"(c?m?)\s*[(（].*\d.*[)）]", split[2])
    return Fact(fact.label, split[1] + remark[1]) if remark else fact


def _in_one_cell(text: str) -> Fact | None:
    pair = _LABEL_AND_VALUE.fullmatch(normalise_text(text))
    if pair is None or re.search(r"[(\[][^)\]]*$", name := pair[1] or pair[3]) or field_of(name) not in OF_THE_HOLE:
        return None
    if field_of(name) not in (*IDS, "datum") and not re.search(r"\d", pair[2] or pair[4]):
        return None
    # 孔 1 and No. 1 are ids themselves.
    if pair[3] and (look_of(name) is not Look.LABEL or len(parse_header((name,)).names) < 2) and field_of(name) in IDS:
        return None
    return (
        Fact((name,), pair[2] or pair[4])
        if look_of(name) is Look.LABEL and not re.search(r"[)\]]$", pair[4] or "")
        else None
    )


def _value_cells(field: str | None, following: list[str]) -> int:
    """How many of the next cells make up the label's value."""
    looks = [Look.LABEL if _in_one_cell(text) else look_of(text) for text in following] + [Look.BLANK] * 3
    if field in IDS:
        is_a_name = looks[0] is Look.TEXT and (len(following) == 1 or looks[1:3] == [Look.LABEL, Look.FIGURE])
        return int((looks[0] is Look.FIGURE and looks[1] is not Look.FIGURE) or is_a_name)
    if field == "datum":
        return int(looks[0] in (Look.QUALIFIER, Look.FIGURE) or (looks[0] is Look.TEXT and len(following) == 1))
    run = list(takewhile(lambda look: look in (Look.FIGURE, Look.QUALIFIER), looks))
    return len(run) * (Look.FIGURE in run)
