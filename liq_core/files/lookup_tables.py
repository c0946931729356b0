"""The small replaceable tables: charts, soil defaults, nomograms. A fault in one stops the run."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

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
    name: str
    columns: dict[str, Array]
    rows: Array

    def require(self, sound: Array, rule: str) -> None:
        """Stop at the first row that is not `sound`."""
        if not np.all(sound):
            row = self.rows[np.argmin(sound)]
            raise InputError(tr("{file}, row {row}: {rule}", file=self.name, row=row, rule=rule))

    def texts(self, column: str) -> list[str]:
        values = [to_label(value) or "" for value in self.columns[comparable_text(column)]]
        self.require(np.array([bool(value) for value in values]), tr("Fill in {column}.", column=column))
        return values

    def numbers(self, column: str, low: float, high: float, blanks: bool = False) -> Array:
        values, unreadable = parse_column(self.columns[comparable_text(column)])
        self.require(
            ((values >= low) & (values <= high)) | (blanks & np.isnan(values) & ~unreadable),
            tr("{column} must be a number from {low:g} to {high:g}.", column=column, low=low, high=high),
        )
        return values


def read_lookup_table(path: str | Path, required: Sequence[str]) -> LookupTable:
    source = file_source(Path(path))
    try:
        sheets = read_sheets(source)
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from error
    for sheet in sheets:
        filled = [(number, row) for number, row in enumerate(sheet.rows, 1) if any(map(comparable_text, row))]
        for index, (_, row) in enumerate(filled[:-1]):
            header = [comparable_text(cell) for cell in row]
            if all(header.count(comparable_text(name)) == 1 for name in required):
                body = [(number, cells) for number, cells in filled[index + 1 :] if cells != row]
                if len(body) > 1 and all(_UNIT.fullmatch(comparable_text(cell)) for cell in body[0][1]):
                    del body[0]
                table = LookupTable(
                    source.name,
                    {
                        name: object_array([cells[at] if at < len(cells) else None for _, cells in body])
                        for at, name in enumerate(header)
                        if name
                    },
                    np.array([number for number, _ in body]),
                )
                table.require(
                    np.array([not any(map(comparable_text, cells[len(header) :])) for _, cells in body]),
                    tr("The row has more cells than the header. Remove the stray separator."),
                )
                return table
    raise InputError(
        tr(
            "{file} needs a header with the columns {columns}, and rows below it.",
            file=source.name,
            columns=short_list(required),
        )
    )
