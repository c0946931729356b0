"""One sheet of a borehole table: find its header, and read the rows below it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array, blanked, objects
from ..errors import InputError
from ..feedback import Feedback
from ..files.sheets import Sheet
from ..files.values import compact, label, labels
from ..text import listed, tr
from .columns import Column, parse_columns
from .headers import Header, match_headers, recognise
from .problems import Problems

_HEADER_SEARCH_ROWS = 50
_UNIT = re.compile(
    r"[(\[]?((g\.?l\.?|t\.?p\.?)?[-+]?\(?[cm]?m?\)?|%|回|度|°|deg|blows|kn/m3|tf?/m3|g/cm3|kg/m3|単位)[)\]]?"
)
_DITTO = ("〃", "同上", "々", '"', "↑", "ditto")
_TOTALS = ("合計", "計", "平均", "total", "sum", "average")


def read_sheet(sheet: Sheet, problems: Problems, feedback: Feedback) -> pd.DataFrame | None:
    """The sheet's rows as typed values, or None if it is not a borehole table."""
    scores = [len({known[0] for known in map(recognise, row) if known}) for row in sheet.rows[:_HEADER_SEARCH_ROWS]]
    if max(scores, default=0) < 2:
        return None
    start = scores.index(max(scores))
    header_row = sheet.rows[start]
    headers = match_headers(header_row)
    if "bh_id" not in headers:
        raise InputError(tr("No column holds the borehole id. Head one bh_id or 孔番."))
    body = [
        (number, row)
        for number, row in enumerate(feedback.each(sheet.rows[start + 1 :]), start + 2)
        if any(map(label, row)) and row != header_row
    ]
    if body and all(_UNIT.fullmatch(compact(cell)) or cell in header_row for cell in body[0][1] if label(cell)):
        units = body.pop(0)[1]
        headers = {
            field: header._replace(unit=header.unit + compact(_cell(units, header.position)))
            for field, header in headers.items()
        }
    describe_columns(sheet.source, headers, header_row, feedback)
    body = _data_rows(feedback.each(body), headers, len(header_row), sheet, problems)
    cells = {field: _column(body, headers[field].position) for field in feedback.each(list(headers), 1)}
    _fill_as_above(cells, feedback)
    columns = {field: Column(header.text, header.unit, cells[field]) for field, header in headers.items()}
    return parse_columns(
        columns, sheet.source, np.array([number for number, _ in body], dtype=float), problems, feedback
    )


def describe_columns(source: str, headers: dict[str, Header], all_headers: list[Any], feedback: Feedback) -> None:
    pairs = listed((f"{header.text} → {field}" for field, header in headers.items()), most=30)
    feedback.info(tr("Columns of {source}: {pairs}", source=source, pairs=pairs))
    used = {header.position for header in headers.values()}
    unused = [text for position, text in enumerate(all_headers) if position not in used and label(text)]
    if unused:
        feedback.info(tr("Columns not read: {columns}", columns=listed(unused, most=30)))


def _cell(row: list[Any], position: int) -> Any:
    return row[position] if position < len(row) and label(row[position]) is not None else None


def _column(body: list[tuple[int, list[Any]]], position: int) -> Array:
    cells = objects([row[position] if position < len(row) else None for _, row in body])
    return blanked(cells, pd.isna(labels(cells)))


def _data_rows(
    body: Iterable[tuple[int, list[Any]]], headers: dict[str, Header], width: int, sheet: Sheet, problems: Problems
) -> list[tuple[int, list[Any]]]:
    delimited = not sheet.source.endswith("]")
    kept = []
    for number, row in body:
        first = compact(next(filter(label, row)))
        if delimited and any(map(label, row[width:])):
            # A stray separator shifts every value after it into the wrong column.
            raise InputError(tr("Row {row} has more cells than the header. Remove the stray separator.", row=number))
        if first in _TOTALS or (first.startswith(("#", "※", "注")) and sum(map(bool, map(label, row))) == 1):
            problems.add(sheet.source, tr("The row is a total or a remark."), tr("Row left out"), row=number)
        elif any(_cell(row, header.position) is not None for header in headers.values()):
            kept.append((number, row))
    return kept


def _fill_as_above(cells: dict[str, Array], feedback: Feedback) -> None:
    """A ditto mark repeats any cell.

    A blank repeats the id, and within a hole its position and soil, but never a test.
    """
    for values in cells.values():
        for index in np.flatnonzero(pd.Series(values, dtype=object).isin(_DITTO)):
            values[index] = values[index - 1] if index else None
    ids = cells["bh_id"]
    places = [cells[field] for field in ("lon", "lat", "x", "y", "northing", "easting") if field in cells]
    carried = [*places, *(cells[field] for field in ("datum",) if field in cells)]
    for index in feedback.each(range(1, len(ids))):
        # A blank id beside a new position is a hole without a name, not more of the one above.
        if ids[index] is None and all(values[index] in (None, values[index - 1]) for values in places):
            ids[index] = ids[index - 1]
        if ids[index] != ids[index - 1]:
            continue
        for values in carried:
            if values[index] is None:
                values[index] = values[index - 1]
        if "soil" in cells and cells["soil"][index] is None:
            for field in ("soil", "age", *(("top_m", "bottom_m") if "depth_m" in cells or "start" in cells else ())):
                if field in cells and cells[field][index] is None:
                    cells[field][index] = cells[field][index - 1]
