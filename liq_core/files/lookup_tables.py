"""The small tables that users can replace: charts, soil defaults and nomograms. An error in one stops the run."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array, object_array
from ..errors import InputError
from ..text import short_list, tr
from .sheets import read_sheets
from .sources import file_source
from .values import comparable_text, parse_column, to_label

_UNIT = re.compile(r"([(\[].*[)\]]|-|%|[cm]?m|kpa|kn/m3)?")
BUILT_IN_FOLDER = Path(__file__).parent.parent / "data"


@dataclass(frozen=True)
class LookupTable:
    """The cells of a table, with methods that check them and name the row of an error."""

    name: str
    """The file's name."""
    columns: dict[str, Array]
    """The cells of each column, by the `comparable_text` of its header."""
    rows: Array
    """The number of each row in the file, from 1."""

    def require(self, is_valid: Array, rule: str) -> None:
        """Raise an error that states `rule`, at the first row that is not valid."""
        if not np.all(is_valid):
            row = self.rows[np.argmin(is_valid)]
            raise InputError(tr("{file}, row {row}: {rule}", file=self.name, row=row, rule=rule))

    def texts(self, column: str) -> list[str]:
        """Return a column as text. No cell may be empty."""
        texts = [to_label(cell) or "" for cell in self.columns[comparable_text(column)]]
        self.require(np.array([bool(text) for text in texts]), tr("Fill in {column}.", column=column))
        return texts

    def numbers(self, column: str, low: float, high: float, blanks: bool = False) -> Array:
        """Return a column as numbers from `low` to `high`. With `blanks`, an empty cell is allowed and gives NaN."""
        numbers, is_unreadable = parse_column(self.columns[comparable_text(column)])
        is_valid = (numbers >= low) & (numbers <= high)
        if blanks:
            is_valid |= np.isnan(numbers) & ~is_unreadable
        self.require(
            is_valid, tr("{column} must be a number from {low:g} to {high:g}.", column=column, low=low, high=high)
        )
        return numbers


class _Row(NamedTuple):
    number: int
    cells: list[Any]


def read_lookup_table(path: str | Path, required: Sequence[str]) -> LookupTable:
    """Read the first table in a CSV or Excel file whose header has each `required` column exactly once."""
    source = file_source(Path(path))
    try:
        sheets = read_sheets(source)
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from error
    for sheet in sheets:
        rows = [_Row(number, cells) for number, cells in enumerate(sheet.rows, 1) if _has_text(cells)]
        for index, row in enumerate(rows[:-1]):
            header = [comparable_text(cell) for cell in row.cells]
            if all(header.count(comparable_text(name)) == 1 for name in required):
                return _build_table(source.name, header, _data_rows(row, rows[index + 1 :]))
    raise InputError(
        tr(
            "{file} needs a header with the columns {columns}, and rows below it.",
            file=source.name,
            columns=short_list(required),
        )
    )


def _has_text(cells: Sequence[Any]) -> bool:
    return any(comparable_text(cell) for cell in cells)


def _data_rows(header_row: _Row, rows_below: list[_Row]) -> list[_Row]:
    """Leave out repeats of the header, and a first row that only gives units."""
    rows = [row for row in rows_below if row.cells != header_row.cells]
    if len(rows) > 1 and all(_UNIT.fullmatch(comparable_text(cell)) for cell in rows[0].cells):
        return rows[1:]
    return rows


def _build_table(file_name: str, header: list[str], rows: list[_Row]) -> LookupTable:
    columns = {}
    for position, name in enumerate(header):
        if name:
            columns[name] = object_array([row.cells[position] if position < len(row.cells) else None for row in rows])
    table = LookupTable(file_name, columns, np.array([row.number for row in rows]))
    table.require(
        np.array([not _has_text(row.cells[len(header) :]) for row in rows]),
        tr("The row has more cells than the header. Remove the stray separator."),
    )
    return table
