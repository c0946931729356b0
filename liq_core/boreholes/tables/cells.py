"""Classify a cell before it is known to be in a header or a body, and find the labelled values in a row."""

from __future__ import annotations

import re
from enum import Enum
from functools import lru_cache
from itertools import takewhile
from typing import Any, NamedTuple

from ...files.values import normalise_text, to_label
from .headers import HOLE_FIELDS, ID_FIELDS, LEVEL_FIELDS, Header, parse_header, unit_and_datum_words
from .vocabulary import WordKind

Row = list[Any]

_LABEL_AND_VALUE = re.compile(
    # The two are separated by a sign, as in 孔番: B-1.
    r"(?P<label>.+?)\s*[:=]\s*(?P<value>.+)"
    # Or the value is a level, or a last word with a digit in it, as in 孔内水位 GL-1.5m.
    r"|(?P<bare_label>.+?)\s*(?P<bare_value>(?:[a-z]\.?[lp]\.?\s*)?(?<![\d(])[-+]?\d+\.\d+\s*c?m?|(?<=\s)\S*\d\S*)",
    re.IGNORECASE | re.DOTALL,
)
_NUMBER_AND_SUFFIX = re.compile(r"(\D*[\d.]+)\s*(\D.*)")
_UNIT_AND_BRACKETED_REMARK = re.compile(r"(c?m?)\s*[(（].*\d.*[)）]")
_UNCLOSED_BRACKET = re.compile(r"[(\[][^)\]]*$")
_SPACE_BEFORE_LABEL = re.compile(r"\s+(?=[^\s:]+\s*:)")
_FEW_LABELS = 3


class CellKind(Enum):
    BLANK = "blank"
    LABEL = "label"
    """The name of a field."""
    UNIT_OR_DATUM = "unit or datum"
    NUMERIC = "numeric"
    """A number, or any other text with a digit in it, such as B-1."""
    TEXT = "text"


class LabelledValue(NamedTuple):
    """A value that is stated once for a whole table, such as 地下水位 GL-1.5m."""

    label: Header
    value: Any

    @property
    def field(self) -> str | None:
        return parse_header(self.label).field


def row_texts(row: Row) -> list[str]:
    """The text of each cell. A blank cell gives an empty string."""
    return [to_label(cell) or "" for cell in row]


def field_of(*parts: str) -> str | None:
    """The field that a header of these cells names."""
    return parse_header(parts).field


@lru_cache(maxsize=8192)
def classify_cell(text: str) -> CellKind:
    if not text:
        return CellKind.BLANK
    if re.fullmatch(r"[-+]?[\d.]+", text):
        return CellKind.NUMERIC
    if unit_and_datum_words(text) is not None:
        return CellKind.UNIT_OR_DATUM
    if field_of(text):
        return CellKind.LABEL
    return CellKind.NUMERIC if _has_digit(text) else CellKind.TEXT


def find_labelled_values(row: Row) -> list[LabelledValue]:
    """The labels of borehole fields in a row, each with its value from the same cell or the next cells.

    A row in which too few labels have a value is a header, and gives an empty list.
    """
    cells = [part for cell in row if to_label(cell) for part in _split_at_labels(cell)]
    texts = row_texts(cells)
    labelled_values = []
    label_count = 0
    for index, text in enumerate(texts):
        labelled = _label_and_value_in_one_cell(text)
        is_label = classify_cell(text) is CellKind.LABEL
        if labelled is not None or is_label:
            label_count += 1
        if labelled is None and is_label and field_of(text) in HOLE_FIELDS:
            following = texts[index + 1 :]
            cell_count = _count_value_cells(field_of(text), following)
            if cell_count == 1:
                labelled = LabelledValue((text,), cells[index + 1])
            elif cell_count > 1:
                labelled = LabelledValue((text,), " ".join(following[:cell_count]))
        if labelled is not None:
            labelled_values.append(_move_datum_to_label(labelled))
    if label_count > _FEW_LABELS:
        has_enough_values = 2 * len(labelled_values) > label_count
    else:
        has_enough_values = 2 * len(labelled_values) >= label_count
    return labelled_values if has_enough_values else []


def _has_digit(text: str) -> bool:
    return re.search(r"\d", text) is not None


def _split_at_labels(cell: Any) -> list[Any]:
    """Split a cell such as 孔番: B-1 緯度: 35.68 into a cell for each label."""
    text = normalise_text(cell)
    return _SPACE_BEFORE_LABEL.split(text) if text.count(":") > 1 else [cell]


def _move_datum_to_label(labelled: LabelledValue) -> LabelledValue:
    """A datum after the value moves to the label with its unit. A remark in brackets, such as a date, is dropped."""
    if not isinstance(labelled.value, str) or labelled.field not in (*LEVEL_FIELDS, "lon", "lat"):
        return labelled
    match = _NUMBER_AND_SUFFIX.fullmatch(labelled.value)
    if match is None:
        return labelled
    number, suffix = match.groups()
    if any(word.kind is WordKind.DATUM for word in unit_and_datum_words(suffix) or ()):
        return LabelledValue((*labelled.label, suffix), number)
    with_remark = _UNIT_AND_BRACKETED_REMARK.fullmatch(suffix)
    if with_remark is None:
        return labelled
    unit = with_remark[1]
    return LabelledValue(labelled.label, number + unit)


def _label_and_value_in_one_cell(text: str) -> LabelledValue | None:
    match = _LABEL_AND_VALUE.fullmatch(normalise_text(text))
    if match is None:
        return None
    label = match["label"] or match["bare_label"]
    value = match["value"] or match["bare_value"]
    if _UNCLOSED_BRACKET.search(label):
        return None
    field = field_of(label)
    if field not in HOLE_FIELDS or classify_cell(label) is not CellKind.LABEL:
        return None
    if field not in (*ID_FIELDS, "datum") and not _has_digit(value):
        return None
    if match["bare_label"]:
        # 孔 1 and No. 1 are themselves ids.
        is_whole_id = field in ID_FIELDS and len(parse_header((label,)).keywords) < 2
        if is_whole_id or value.endswith((")", "]")):
            return None
    return LabelledValue((label,), value)


def _count_value_cells(field: str | None, following: list[str]) -> int:
    """How many of the cells that follow a label make up its value."""
    kinds = [CellKind.LABEL if _label_and_value_in_one_cell(text) else classify_cell(text) for text in following]
    first, second, third = [*kinds, CellKind.BLANK, CellKind.BLANK, CellKind.BLANK][:3]
    is_last_text = first is CellKind.TEXT and len(following) == 1
    if field in ID_FIELDS:
        is_single_number = first is CellKind.NUMERIC and second is not CellKind.NUMERIC
        is_text_before_next_pair = (first, second, third) == (CellKind.TEXT, CellKind.LABEL, CellKind.NUMERIC)
        return 1 if is_single_number or is_last_text or is_text_before_next_pair else 0
    value_kinds = (CellKind.NUMERIC, CellKind.UNIT_OR_DATUM)
    if field == "datum":
        return 1 if first in value_kinds or is_last_text else 0
    # A number may be spread over several cells, as in 35 | 度 | 40 | 分.
    leading_kinds = list(takewhile(lambda kind: kind in value_kinds, kinds))
    return len(leading_kinds) if CellKind.NUMERIC in leading_kinds else 0
