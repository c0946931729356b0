"""One sheet of a consultant's file, to tables of values in the engine's units."""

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
from .column_corrections import NOT_READ, ColumnCorrections, keys_of
from .column_selection import Bound, Column, constant, select_columns
from .column_values import parse_columns
from .headers import DEPTH_FIELDS, POSITION_FIELDS, HeaderMeaning, parse_header
from .layout import Layout, Table, find_layout, upright
from .remarks import with_remarks
from .wide import join_split_cells, one_row_per_test

_DITTO = ("〃", "同上", "々", '"', "↑", "ditto")
_NOT_PART_OF_AN_ID = re.compile(r"(?:ボーリング)?(?:柱状図|N値|標準貫入試験|土質試験|試験|地層|土層)|(?<=\d)孔$")
_LIKE_AN_ID = re.compile(r"(?i)(?<![a-z\d-])(?:b[hvr]?-?|no\.? ?)\d+")


class TableReading(NamedTuple):
    """How one table's columns are understood. A column's header is what a correction calls it."""

    sheet: Sheet
    columns: list[Column]
    used_meanings: dict[str, HeaderMeaning]
    """By header."""


def read_sheet(
    sheet: Sheet, corrections: ColumnCorrections, problems: Problems, feedback: Feedback, readings: list[TableReading]
) -> list[pd.DataFrame]:
    """The sheet's tables; none if it is not about boreholes. Each is added to `readings`, even if it is refused."""
    layout = find_layout(sheet, corrections, feedback)
    fields = {parse_header(parts).field for table in layout.tables if table.body for parts in table.headers}
    if not layout.tables:
        readings.append(TableReading(sheet, _first_row_as_header(sheet), {}))
    if not fields & {"n", "blows", "wsw", "soil"} and (turned := upright(sheet)) is not sheet:
        del readings[len(readings) - (not layout.tables) :]
        sheet, layout = turned, find_layout(turned, corrections, feedback)
    for number in layout.left_out:
        problems.add(sheet.source, tr("The row is a total or a remark."), Action.ROW_SKIPPED, row=number)
    return [_read_table(sheet, table, layout, corrections, problems, feedback, readings) for table in layout.tables]


def _read_table(
    sheet: Sheet,
    table: Table,
    layout: Layout,
    corrections: ColumnCorrections,
    problems: Problems,
    feedback: Feedback,
    readings: list[TableReading],
) -> pd.DataFrame:
    columns = _columns(sheet, table, corrections, feedback)
    readings.append(reading := TableReading(sheet, columns, {}))
    columns = with_remarks(columns, [*layout.remarks, sheet.title], sheet.source, problems)
    columns, rows = join_split_cells(columns, sheet.source, problems), np.array([row for row, _ in table.body], float)
    wanted = np.any([~pd.isna(own.cells) for own in columns if own.meaning.field and own.position >= 0], axis=0)
    columns, rows = [column._replace(cells=column.cells[wanted]) for column in columns], rows[wanted]
    columns, rows = one_row_per_test(columns, rows, sheet.source, problems)
    bound = select_columns(columns, sheet.source, problems)
    _identify(bound, sheet, layout.remarks, len(rows))
    for column in (column for chosen in bound.values() for column in chosen):
        reading.used_meanings.update(dict.fromkeys(column.header.split("\n"), column.meaning))
    if len(readings) < 2 or readings[-2].used_meanings != reading.used_meanings:
        log_column_mapping(sheet.source, bound, columns, feedback)
    _fill_as_above(bound, feedback)
    parsed = parse_columns(bound, sheet.source, rows, problems, feedback)
    parsed.attrs["unread"] = [column.header for column in columns if column.meaning.field is None]
    return parsed


def log_column_mapping(source: str, bound: Bound, columns: Sequence[Column], feedback: Feedback) -> None:
    used = [(key, column) for key, chosen in bound.items() for column in chosen]
    pairs = (
        " ".join(filter(None, (*own.header.split("\n")[:1], "→", key, own.meaning.unit, own.meaning.datum.upper())))
        for key, own in used
    )
    feedback.info(tr("Columns of {source}: {pairs}", source=source, pairs=short_list(pairs, most=30)))
    headers = {column.header for _, column in used}
    if unused := [column.header for column in columns if column.header not in headers]:
        feedback.info(tr("Columns not read: {columns}", columns=short_list(unused, most=30)))


def _columns(sheet: Sheet, table: Table, corrections: ColumnCorrections, feedback: Feedback) -> list[Column]:
    width = max((len(row) for _, row in table.body), default=0)
    headers = table.headers + [()] * (width - len(table.headers))
    if not sheet.title:
        for number, row in table.body if width > len(table.headers) else ():
            if any(map(to_label, row[len(table.headers) :])):
                # A stray separator shifts every value after it into the wrong column.
                raise InputError(
                    tr("Row {row} has more cells than the header. Remove the stray separator.", row=number)
                )
    stated = [*headers, *(fact.label for fact in table.facts)]
    columns = []
    for position, (parts, key) in enumerate(feedback.each(list(zip(stated, keys_of(stated))), 1)):
        if position < len(headers):
            cells = _cells([row[position] if position < len(row) else None for _, row in table.body])
        else:
            cells = constant(table.facts[position - len(headers)].value, len(table.body))
        corrected = corrections.find(sheet, key)
        meaning = (
            HeaderMeaning() if corrected == NOT_READ else parse_header(parts if corrected is None else (corrected,))
        )
        if parts or corrected or not pd.isna(cells).all():
            columns.append(
                Column(
                    key,
                    meaning._replace(corrected=corrected is not None),
                    cells,
                    position if position < len(headers) else -1,
                )
            )
    return columns


def _cells(values: list[object]) -> Array:
    """None for a blank, and the cell above for a ditto mark."""
    cells = object_array(values)
    cells = blank_where(cells, pd.isna(to_labels(cells)))
    for index in np.flatnonzero(pd.Series(cells, dtype=object).isin(_DITTO)):
        cells[index] = cells[index - 1] if index else None
    return cells


def _first_row_as_header(sheet: Sheet) -> list[Column]:
    """So that the preview can offer the columns of a table in which no header was recognised."""
    rows = sheet.rows[:50]
    filled = [sum(bool(to_label(cell)) for cell in row) for row in rows]
    start = next((index for index, count in enumerate(filled) if count >= max(2, 0.7 * max(filled))), None)
    if start is None:
        return []
    keys = keys_of([tuple(filter(None, [to_label(cell)])) for cell in rows[start]])
    return [
        Column(key, HeaderMeaning(), _cells([row[at] if at < len(row) else None for row in rows[start + 1 :]]), at)
        for at, key in enumerate(keys)
    ]


def _identify(bound: Bound, sheet: Sheet, remarks: Sequence[str], count: int) -> None:
    """Without a column of ids, the table is one hole, named by its sheet, its title or its file."""
    weak = bound.pop("any_id", None)
    places = [own.cells for key in POSITION_FIELDS for own in bound.get(key, ())]
    is_one_place = all(len(set(filter(None, to_labels(cells)))) < 2 for cells in places)
    depths = [own.cells for key in bound if key.removesuffix("_el") in DEPTH_FIELDS for own in bound[key]]
    # No. may only count the rows.
    if weak and not (depths and is_one_place and count > 1 and len(set(to_labels(weak[0].cells))) == count):
        bound["bh_id"] = weak
    if "bh_id" in bound:
        return
    distinct = set(zip(*map(to_labels, depths)))
    if not is_one_place or (depths and len(distinct) < 0.75 * count) or (not depths and count > 1):
        raise InputError(tr("No column holds the borehole id. Head one bh_id or 孔番."))
    file = PurePosixPath(sheet.source.removesuffix(f" [{sheet.title}]")).stem
    titled = (found[0] for remark in remarks if (found := _LIKE_AN_ID.search(normalise_text(remark))))
    name = next(titled, file) if re.fullmatch(r"(?i)(sheet ?\d+)?", sheet.title) else sheet.title
    hole = _NOT_PART_OF_AN_ID.sub("", normalise_text(name)).strip("()[] _-") or file
    bound["bh_id"] = [Column(name, HeaderMeaning("bh_id"), constant(hole, count))]


def _fill_as_above(bound: Bound, feedback: Feedback) -> None:
    """A blank repeats the id, and within a hole its position and soil, but never a test."""

    def cells(*keys: str) -> list[Array]:
        return [column.cells for key in keys for column in bound.get(key, ())]

    (ids,), places, soil = cells("bh_id"), cells(*POSITION_FIELDS), cells("soil")
    has_tests = any(key.removesuffix("_el") in ("depth", "depth_m", "start") for key in bound)
    carried = [*places, *cells("datum")]
    of_stratum = cells("soil", "age", *(("top_m", "bottom_m", "top_m_el", "bottom_m_el") if has_tests else ()))
    for index in feedback.each(range(1, len(ids))):
        # A blank id beside a new position is a hole without a name, not more of the one above.
        if ids[index] is None and all(values[index] in (None, values[index - 1]) for values in places):
            ids[index] = ids[index - 1]
        if ids[index] == ids[index - 1]:
            for values in carried + of_stratum if soil and soil[0][index] is None else carried:
                if values[index] is None:
                    values[index] = values[index - 1]
