"""Collecting the results of many batches into whole columns."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..arrays import Array


class ColumnBuilder:
    """Columns with an entry per place, which are filled in one batch at a time."""

    def __init__(self, place_count: int) -> None:
        self._place_count = place_count
        self.columns: dict[str, Array] = {}

    def put(self, rows: Array, batch_columns: Mapping[str, Array]) -> None:
        for name, values in batch_columns.items():
            if name not in self.columns:
                self.columns[name] = self._blank_column(values.dtype)
            self.columns[name][rows] = values

    def _blank_column(self, dtype: np.dtype) -> Array:
        if dtype.kind == "f":
            return np.full(self._place_count, np.nan, dtype=dtype)
        if dtype.kind == "O":
            return np.full(self._place_count, None)
        return np.full(self._place_count, 0, dtype=dtype)
