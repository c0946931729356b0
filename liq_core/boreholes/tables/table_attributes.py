"""What a parsed table remembers about the columns that it was read from. It is kept in `DataFrame.attrs`."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...text import short_list, tr
from .column_selection import Column, ColumnsByField


def set_source_columns(table: pd.DataFrame, selected: ColumnsByField) -> None:
    # The cells are left out, because pandas copies `attrs` in many operations.
    table.attrs["columns"] = {key: columns[0]._replace(cells=np.empty(0)) for key, columns in selected.items()}


def source_columns(table: pd.DataFrame) -> dict[str, Column]:
    """The first column that each field was read from, without its cells."""
    return table.attrs["columns"]


def set_unread_headers(table: pd.DataFrame, headers: list[str]) -> None:
    table.attrs["unread"] = headers


def with_unread_headers(message: str, table: pd.DataFrame) -> str:
    """The message, followed by the headers that were not understood if the table had any."""
    headers = table.attrs.get("unread")
    if not headers:
        return message
    return message + " " + tr("Columns not read: {columns}", columns=short_list(headers))


def source_name(table: pd.DataFrame) -> str:
    """The file or worksheet that a table came from. The table must have a row."""
    return table["source"].iloc[0]
