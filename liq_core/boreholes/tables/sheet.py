"""Read one worksheet or CSV into tables of values in the engine's units."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Array, blank_where, object_array
from ...errors import InputError
from ...feedback import Feedback
from ...files.sheets import Sheet
from ...files.values import normalise_text, to_label, to_labels
from ...text import short_list, tr
from ..problems import Action, Problems
from .cells import Row
from .column_corrections import NOT_READ, ColumnCorrections, column_keys
from .column_selection import OUTSIDE_TABLE, Column, ColumnsByField, elevation_key, field_of_key, select_columns
from .column_values import parse_columns
from .headers import DEPTH_FIELDS, POSITION_FIELDS, Header, HeaderMeaning, parse_header
from .layout import HEADER_SEARCH_ROWS, RawTable, find_layout, transposed_if_sideways
from .remarks import apply_remarks
from .table_attributes import set_unread_headers
from .wide import join_split_cells, one_row_per_test

_DITTO_MARKS = ("〃", "同上", "々", '"', "↑", "ditto")
_NOT_PART_OF_AN_ID = re.compile(r"(?:ボーリング)?(?:柱状図|N値|標準貫入試験|土質試験|試験|地層|土層)|(?<=\d)孔$")
_ID_IN_REMARK = re.compile(r"(?i)(?<![a-z\d-])(?:b[hvr]?-?|no\.? ?)\d+")
_DEFAULT_WORKSHEET_TITLE = re.compile(r"(?i)(sheet ?\d+)?")
_MAX_COLUMNS_LOGGED = 30
_MIN_HEADER_FILL_SHARE = 0.7
"""A row may be a header if it has this share of the cells of the fullest row."""
_MIN_DISTINCT_DEPTH_SHARE = 0.75
"""A table in which depths repeat more than this allows holds several boreholes."""


class TableReading(NamedTuple):
    """How the columns of one table were understood, for the preview of an import."""

    sheet: Sheet
    columns: list[Column]
    used_meanings: dict[str, HeaderMeaning]
    """The meaning of each column that is read, by its header. It is empty if the table was refused."""


def read_sheet(
    sheet: Sheet, corrections: ColumnCorrections, problems: Problems, feedback: Feedback, readings: list[TableReading]
) -> list[pd.DataFrame]:
    """The tables of a worksheet, or an empty list if it is not about boreholes.

    Each table is added to `readings`, even one that is refused.
    """
    layout = find_layout(sheet, corrections, feedback)
    fields = {parse_header(header).field for table in layout.tables if table.rows for header in table.headers}
    if not layout.tables:
        readings.append(TableReading(sheet, _columns_under_guessed_header(sheet), {}))
    if fields.isdisjoint(("n", "blows", "wsw", "soil")):
        transposed = transposed_if_sideways(sheet)
        if transposed is not None:
            if not layout.tables:
                # The header that was guessed above no longer applies.
                readings.pop()
            sheet = transposed
            layout = find_layout(sheet, corrections, feedback)
    for row_number in layout.skipped_row_numbers:
        problems.add(sheet.source, tr("The row is a total or a remark."), Action.ROW_SKIPPED, row=row_number)
    return [
        _read_table(sheet, table, layout.remarks, corrections, problems, feedback, readings) for table in layout.tables
    ]


def _read_table(
    sheet: Sheet,
    table: RawTable,
    remarks: list[str],
    corrections: ColumnCorrections,
    problems: Problems,
    feedback: Feedback,
    readings: list[TableReading],
) -> pd.DataFrame:
    columns = _make_columns(sheet, table, corrections, feedback)
    reading = TableReading(sheet, columns, {})
    readings.append(reading)

    columns = apply_remarks(columns, [*remarks, sheet.title], sheet.source, problems)
    columns = join_split_cells(columns, sheet.source, problems)
    columns, row_numbers = _drop_empty_rows(columns, np.array(table.row_numbers, float))
    columns, row_numbers = one_row_per_test(columns, row_numbers, sheet.source, problems)
    selected = select_columns(columns, sheet.source, problems)
    _ensure_id_column(selected, sheet, remarks, len(row_numbers))

    for field_columns in selected.values():
        for column in field_columns:
            for header in column.header.split("\n"):
                reading.used_meanings[header] = column.meaning
    is_like_previous_table = len(readings) > 1 and readings[-2].used_meanings == reading.used_meanings
    if not is_like_previous_table:
        log_column_mapping(sheet.source, selected, columns, feedback)

    _fill_blanks_from_above(selected, feedback)
    parsed = parse_columns(selected, sheet.source, row_numbers, problems, feedback)
    set_unread_headers(parsed, [column.header for column in columns if column.meaning.field is None])
    return parsed


def log_column_mapping(source: str, selected: ColumnsByField, columns: Sequence[Column], feedback: Feedback) -> None:
    """Log the field that each selected column is read as, and which of `columns` are not read."""
    mappings = []
    used_headers = set()
    for key, field_columns in selected.items():
        for column in field_columns:
            first_header = column.header.partition("\n")[0]
            parts = (first_header, "→", key, column.meaning.unit, column.meaning.datum.upper())
            mappings.append(" ".join(filter(None, parts)))
            used_headers.add(column.header)
    feedback.info(tr("Columns of {source}: {pairs}", source=source, pairs=short_list(mappings, _MAX_COLUMNS_LOGGED)))
    unused_headers = [column.header for column in columns if column.header not in used_headers]
    if unused_headers:
        feedback.info(tr("Columns not read: {columns}", columns=short_list(unused_headers, _MAX_COLUMNS_LOGGED)))


def _make_columns(sheet: Sheet, table: RawTable, corrections: ColumnCorrections, feedback: Feedback) -> list[Column]:
    """The table's columns, followed by a constant column for each of its labelled values."""
    body_width = max(map(len, table.rows), default=0)
    is_csv = not sheet.title
    if is_csv and body_width > len(table.headers):
        _refuse_cells_beyond_header(table)
    headers = table.headers + [()] * (body_width - len(table.headers))
    column_count = len(headers)
    headers += [labelled.label for labelled in table.labelled_values]
    columns = []
    for index, (header, key) in enumerate(feedback.each(list(zip(headers, column_keys(headers))), 1)):
        if index < column_count:
            position = index
            cells = _column_cells(table.rows, index)
        else:
            position = OUTSIDE_TABLE
            cells = _constant_cells(table.labelled_values[index - column_count].value, len(table.rows))
        replacement = corrections.replacement_header(sheet, key)
        if header or replacement or not pd.isna(cells).all():
            columns.append(Column(key, _corrected_meaning(header, replacement), cells, position))
    return columns


def _refuse_cells_beyond_header(table: RawTable) -> None:
    """In a CSV, a stray separator shifts every value after it into the wrong column."""
    for row_number, row in zip(table.row_numbers, table.rows):
        if any(map(to_label, row[len(table.headers) :])):
            raise InputError(
                tr("Row {row} has more cells than the header. Remove the stray separator.", row=row_number)
            )


def _corrected_meaning(header: Header, replacement: str | None) -> HeaderMeaning:
    if replacement is None:
        return parse_header(header)
    if replacement == NOT_READ:
        return HeaderMeaning(corrected=True)
    return parse_header((replacement,))._replace(corrected=True)


def _column_cells(rows: list[Row], position: int) -> Array:
    """One column's cells. A blank is None, and a ditto mark is replaced with the cell above it."""
    cells = object_array([row[position] if position < len(row) else None for row in rows])
    cells = blank_where(cells, pd.isna(to_labels(cells)))
    for index in np.flatnonzero(pd.Series(cells, dtype=object).isin(_DITTO_MARKS)):
        cells[index] = cells[index - 1] if index > 0 else None
    return cells


def _constant_cells(value: object, row_count: int) -> Array:
    return object_array([value] * row_count)


def _drop_empty_rows(columns: list[Column], row_numbers: Array) -> tuple[list[Column], Array]:
    """Keep the rows that have a value in some recognised column of the table."""
    recognised = [column for column in columns if column.meaning.field and column.is_in_table]
    has_value = np.any([~pd.isna(column.cells) for column in recognised], axis=0)
    return [column._replace(cells=column.cells[has_value]) for column in columns], row_numbers[has_value]


def _columns_under_guessed_header(sheet: Sheet) -> list[Column]:
    """The columns of a table in which no header was recognised, so that the preview can offer them."""
    rows = sheet.rows[:HEADER_SEARCH_ROWS]
    filled_counts = [sum(1 for cell in row if to_label(cell)) for row in rows]
    min_count = max(2, _MIN_HEADER_FILL_SHARE * max(filled_counts, default=0))
    full_rows = [index for index, count in enumerate(filled_counts) if count >= min_count]
    if not full_rows:
        return []
    header_row, *body = rows[full_rows[0] :]
    keys = column_keys([(text,) if text else () for text in map(to_label, header_row)])
    return [Column(key, HeaderMeaning(), _column_cells(body, position), position) for position, key in enumerate(keys)]


def _cells_of(selected: ColumnsByField, *keys: str) -> list[Array]:
    """The cells of every selected column of these fields. They are not copies."""
    return [column.cells for key in keys for column in selected.get(key, ())]


def _ensure_id_column(selected: ColumnsByField, sheet: Sheet, remarks: Sequence[str], row_count: int) -> None:
    """Give `selected` a `bh_id`. A table with no column of ids must hold a single borehole."""
    possible_ids = selected.pop("any_id", None)
    positions = _cells_of(selected, *POSITION_FIELDS)
    has_one_position = all(len(set(filter(None, to_labels(cells)))) < 2 for cells in positions)
    depths = _cells_of(selected, *(key for key in selected if field_of_key(key) in DEPTH_FIELDS))
    if possible_ids:
        # A column headed No. may only number the rows of one borehole.
        may_be_one_log = bool(depths) and has_one_position and row_count > 1
        is_row_counter = may_be_one_log and len(set(to_labels(possible_ids[0].cells))) == row_count
        if not is_row_counter:
            selected["bh_id"] = possible_ids
    if "bh_id" in selected:
        return
    if depths:
        distinct_depths = set(zip(*map(to_labels, depths)))
        has_several_holes = len(distinct_depths) < _MIN_DISTINCT_DEPTH_SHARE * row_count
    else:
        has_several_holes = row_count > 1
    if has_several_holes or not has_one_position:
        raise InputError(tr("No column holds the borehole id. Head one bh_id or 孔番."))
    file_stem = PurePosixPath(sheet.source.removesuffix(f" [{sheet.title}]")).stem
    name = _table_name(sheet, remarks, file_stem)
    hole_id = _NOT_PART_OF_AN_ID.sub("", normalise_text(name)).strip("()[] _-") or file_stem
    selected["bh_id"] = [Column(name, HeaderMeaning("bh_id"), _constant_cells(hole_id, row_count))]


def _table_name(sheet: Sheet, remarks: Sequence[str], file_stem: str) -> str:
    """The worksheet's title if the user gave it one, or else an id in a remark, or else the name of the file."""
    if not _DEFAULT_WORKSHEET_TITLE.fullmatch(sheet.title):
        return sheet.title
    for remark in remarks:
        match = _ID_IN_REMARK.search(normalise_text(remark))
        if match:
            return match[0]
    return file_stem


def _fill_blanks_from_above(selected: ColumnsByField, feedback: Feedback) -> None:
    """A blank id repeats the one above. Within a borehole, so do the position and the stratum, but never a test."""
    (ids,) = _cells_of(selected, "bh_id")
    positions = _cells_of(selected, *POSITION_FIELDS)
    soils = selected["soil"][0].cells if "soil" in selected else None
    hole_columns = positions + _cells_of(selected, "datum")
    hole_and_stratum_columns = hole_columns + _cells_of(selected, "soil", "age")
    if any(field_of_key(key) in ("depth", "depth_m", "start") for key in selected):
        # The tests have separate depths, so the top and the bottom are those of the stratum.
        limits = ("top_m", "bottom_m")
        hole_and_stratum_columns += _cells_of(selected, *limits, *map(elevation_key, limits))
    for index in feedback.each(range(1, len(ids))):
        # A blank id beside a new position is a borehole without a name, and not more of the one above.
        if ids[index] is None and all(cells[index] in (None, cells[index - 1]) for cells in positions):
            ids[index] = ids[index - 1]
        if ids[index] == ids[index - 1]:
            continues_stratum = soils is not None and soils[index] is None
            for cells in hole_and_stratum_columns if continues_stratum else hole_columns:
                if cells[index] is None:
                    cells[index] = cells[index - 1]
