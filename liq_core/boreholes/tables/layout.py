"""Find the tables in a worksheet: the header and the body of each, and the labelled values around it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import takewhile, zip_longest
from typing import Any, NamedTuple

from ...errors import InputError
from ...feedback import Feedback
from ...files.sheets import Sheet
from ...files.values import comparable_text, to_label
from ...text import tr
from .cells import CellKind, LabelledValue, Row, classify_cell, field_of, find_labelled_values, row_texts
from .column_corrections import ColumnCorrections
from .header_rows import has_increasing_numbers, read_header_rows
from .headers import DEPTH_FIELDS, ID_FIELDS, Header, parse_header

HEADER_SEARCH_ROWS = 50
"""The first header must start within this many rows."""
_MAX_TRANSPOSED_ROWS = 200
_MAX_ROW_HEADER_CELLS = 3
_ROWS_PER_PROGRESS_STEP = 10_000
_MEASURED_FIELDS = ("n", "blows", "fc", "clay", "d50", "ip", "gamma")
# The first cell of most rows is an id. There are too many of them to split each into words.
_OBVIOUS_ID = re.compile(r"[^:：=＝(（]{0,5}\d[^(（]*|[\w.-]+_[0-9a-f]{6}")
_TOTAL_LABELS = ("合計", "計", "平均", "最大", "最小", "最大値", "最小値", "平均値", "total", "sum", "average")


@dataclass
class RawTable:
    """One table of a worksheet, with its cells as they were typed."""

    headers: list[Header]
    labelled_values: list[LabelledValue] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    row_numbers: list[int] = field(default_factory=list)
    """The number of each row in the worksheet, from 1."""


class Layout(NamedTuple):
    tables: list[RawTable]
    remarks: list[str]
    """Titles and footnotes."""
    skipped_row_numbers: list[int]
    """The rows that are totals or remarks."""


def find_layout(sheet: Sheet, corrections: ColumnCorrections, feedback: Feedback) -> Layout:
    return _LayoutScanner(sheet, corrections).scan(feedback)


@lru_cache(maxsize=65_536)
def _starts_with_number(cell: Any) -> bool:
    return isinstance(cell, (int, float)) or (isinstance(cell, str) and cell.lstrip("-+ ")[:1].isdigit())


@lru_cache(maxsize=65_536)
def _may_start_special_row(first_cell: Any) -> bool:
    """Whether a row that starts with this cell may be a header, a labelled value, a total or a remark."""
    if not isinstance(first_cell, str):
        return False
    if _is_remark(first_cell):
        return True
    if _OBVIOUS_ID.fullmatch(first_cell):
        return False
    return (
        classify_cell(first_cell) is CellKind.LABEL or bool(find_labelled_values([first_cell])) or _is_total(first_cell)
    )


def _is_remark(cell: Any) -> bool:
    return comparable_text(cell).startswith(("#", "※", "注", "*"))


def _is_total(cell: Any) -> bool:
    return comparable_text(cell) in _TOTAL_LABELS


class _LayoutScanner:
    """Reads a worksheet from the top, and sorts its rows into headers, data, labelled values and remarks."""

    def __init__(self, sheet: Sheet, corrections: ColumnCorrections) -> None:
        self._sheet = sheet
        self._corrections = corrections
        self._tables: list[RawTable] = []
        self._remarks: list[str] = []
        self._skipped_row_numbers: list[int] = []
        self._pending_values: list[LabelledValue] = []
        """Labelled values that have been read but do not yet belong to a table."""
        self._fields_stated_above: set[str | None] = {*ID_FIELDS}
        """The fields whose labelled values stand above their table. All others stand below it."""

    def scan(self, feedback: Feedback) -> Layout:
        rows = self._sheet.rows
        index = 0
        while index < len(rows) and (self._tables or index < HEADER_SEARCH_ROWS):
            if index % _ROWS_PER_PROGRESS_STEP == 0:
                feedback.step(0)
            row = rows[index]
            first_cell = next(filter(to_label, row), None)
            if first_cell is None:
                index += 1
            elif self._tables and not _may_start_special_row(first_cell) and any(map(_starts_with_number, row)):
                self._add_data_row(index)
                index += 1
            else:
                index = self._read_special_row(index, first_cell)
        if self._tables:
            self._tables[-1].labelled_values += self._pending_values
        self._pass_values_down()
        return Layout(self._tables, self._remarks, self._skipped_row_numbers)

    def _read_special_row(self, index: int, first_cell: Any) -> int:
        """Read a row that is not obviously data. Returns the index of the next row to read."""
        row = self._sheet.rows[index]
        labelled_values = find_labelled_values(row)
        if not labelled_values:
            header_end = self._read_header(index)
            if header_end is not None:
                return header_end
        texts = [text for text in row_texts(row) if text]
        if labelled_values and not self._is_data_despite_labels(texts):
            self._pending_values += labelled_values
            self._remarks += [text for text in texts if classify_cell(text) is CellKind.TEXT]
        elif not self._tables:
            self._remarks.append(" ".join(texts))
        elif _is_total(first_cell) or (_is_remark(first_cell) and len(texts) == 1):
            self._remarks.append(texts[0])
            self._skipped_row_numbers.append(index + 1)
        else:
            self._add_data_row(index)
        return index + 1

    def _is_data_despite_labels(self, texts: list[str]) -> bool:
        """Inside a table, a long row is data unless it starts with a labelled value."""
        return bool(self._tables) and len(texts) > 2 and not find_labelled_values(texts[:2])

    def _read_header(self, index: int) -> int | None:
        """If a header starts in this row, start its table and return the index of the row after the header."""
        texts = row_texts(self._sheet.rows[index])
        kinds = [classify_cell(text) for text in texts]
        row_fields = self._fields_of([(text,) for text in texts])
        looks_like_title = not any(texts[1:]) or any(re.search("[:：]", text) for text in texts if not field_of(text))
        if looks_like_title and len(row_fields) < 2:
            return None
        has_column_per_depth = has_increasing_numbers(texts) and bool(row_fields) and kinds[0] is not CellKind.NUMERIC
        if kinds.count(CellKind.NUMERIC) > len(row_fields) and not has_column_per_depth:
            return None
        has_keyword = any(parse_header((text,)).keywords for text in texts)
        if not (row_fields or CellKind.UNIT_OR_DATUM in kinds or has_keyword):
            return None
        headers, end = read_header_rows(self._sheet, index)
        min_field_count = 1 if has_column_per_depth else 2
        if len(self._fields_of(headers)) < min_field_count:
            return None
        # Only another whole header ends a table.
        if self._tables and not row_fields and headers != self._tables[-1].headers:
            return None
        self._start_table(headers)
        return end

    def _fields_of(self, headers: list[Header]) -> set[str]:
        """The fields that the headers name, after the user's corrections."""
        fields = (field_of(*header) for header in self._corrections.corrected_headers(self._sheet, headers))
        return set(filter(None, fields))

    def _add_data_row(self, index: int) -> None:
        if self._pending_values:
            self._assign_pending_values()
        table = self._tables[-1]
        table.rows.append(self._sheet.rows[index])
        table.row_numbers.append(index + 1)

    def _assign_pending_values(self) -> None:
        """A new borehole id between data rows starts a table with the same header. Other values join the table."""
        table = self._tables[-1]
        if table.rows and any(labelled.field in ID_FIELDS for labelled in self._pending_values):
            self._start_table(table.headers)
        else:
            table.labelled_values += self._pending_values
            self._pending_values = []

    def _start_table(self, headers: list[Header]) -> None:
        if not self._tables:
            self._fields_stated_above |= {labelled.field for labelled in self._pending_values}
        values_of_new_table = []
        for labelled in self._pending_values:
            if labelled.field in self._fields_stated_above:
                values_of_new_table.append(labelled)
            else:
                self._tables[-1].labelled_values.append(labelled)
        self._pending_values = []
        # A header that is only repeated, as at a page break, does not start a table.
        if values_of_new_table or not self._tables or self._tables[-1].headers != headers:
            self._tables.append(RawTable(headers, values_of_new_table))

    def _pass_values_down(self) -> None:
        """Give each table what the table above it states about the same borehole.

        A table of one row that only describes a borehole becomes labelled values of the table below it.
        """
        for upper, lower in list(zip(self._tables, self._tables[1:])):
            upper_fields = self._fields_of(upper.headers)
            lower_fields = self._fields_of(lower.headers)
            stated_for_lower = {labelled.field for labelled in lower.labelled_values}
            describes_one_hole = len(upper.rows) == 1 and upper_fields.isdisjoint((*DEPTH_FIELDS, "n"))
            can_join_by_id = not upper_fields.isdisjoint(ID_FIELDS) and "bh_id" in lower_fields
            if describes_one_hole and not can_join_by_id:
                lower.labelled_values += self._row_as_labelled_values(upper)
                lower.labelled_values += _values_except(upper, {*upper_fields})
                self._tables = [table for table in self._tables if table is not upper]
            elif upper.headers != lower.headers and stated_for_lower.isdisjoint(ID_FIELDS):
                lower.labelled_values += _values_except(upper, stated_for_lower)

    def _row_as_labelled_values(self, table: RawTable) -> list[LabelledValue]:
        headers = self._corrections.corrected_headers(self._sheet, table.headers)
        return [
            LabelledValue(header, cell)
            for header, cell in zip(headers, table.rows[0])
            if to_label(cell) and field_of(*header)
        ]


def _values_except(table: RawTable, fields: set[str | None]) -> list[LabelledValue]:
    return [labelled for labelled in table.labelled_values if labelled.field not in fields]


def transposed_if_sideways(sheet: Sheet) -> Sheet | None:
    """The transposed worksheet if it has a row for each field and a column for each test, and None otherwise.

    Laboratory results often come in that form.
    """
    rows = [[text for text in row_texts(row) if text] for row in sheet.rows[:HEADER_SEARCH_ROWS]]
    row_fields = {_field_of_row(texts) for texts in rows}
    if row_fields.isdisjoint(DEPTH_FIELDS) or row_fields.isdisjoint(_MEASURED_FIELDS):
        # A row such as 深度 | B-1 | B-2 | B-3 is the header of a column for each borehole.
        if any(len(texts) > 3 and field_of(texts[0]) in DEPTH_FIELDS and _field_of_row(texts) for texts in rows):
            raise holes_side_by_side_error()
        return None
    first_row = min(index for index, texts in enumerate(rows) if len(texts) > 1)
    columns = zip_longest(*sheet.rows[first_row:_MAX_TRANSPOSED_ROWS])
    return replace(sheet, rows=[list(column) for column in columns], merged_spans=())


def _field_of_row(texts: list[str]) -> str | None:
    """The field that the cells before a row's first number name."""
    header = list(takewhile(lambda text: classify_cell(text) is not CellKind.NUMERIC, texts))
    has_values = len(header) < len(texts)
    return field_of(*header) if has_values and 0 < len(header) <= _MAX_ROW_HEADER_CELLS else None


def holes_side_by_side_error() -> InputError:
    return InputError(
        tr(
            "Tables with boreholes side by side are not supported. Put each borehole on a separate worksheet, or all "
            "of them one below the other with a column 孔番."
        )
    )
