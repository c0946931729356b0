"""What each interval's name and age say, as arrays."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..arrays import Array, object_array, text_column
from .soil_names import Made, SoilKind
from .soil_table import SoilTable

_KINDS, _MADE = list(SoilKind), [*Made, None]


class Strata:
    """`code` is each row's place among the distinct `names`."""

    def __init__(self, intervals: pd.DataFrame, table: SoilTable) -> None:
        self.name_index, names = pd.factorize(text_column(intervals, "soil"))
        self.names = [*names, None]
        soils = [table.soil(name) for name in self.names]
        self._kind = np.array([_KINDS.index(soil.kind) for soil in soils], dtype=np.int8)
        self._made = np.array([_MADE.index(soil.made) for soil in soils], dtype=np.int8)
        self._bedrock = np.array([soil.is_bedrock for soil in soils])
        self._sandy_silt = np.array([soil.kind is SoilKind.SILT and soil.rows[-1] == "砂質シルト" for soil in soils])
        logged = text_column(intervals, "age")
        # A logged age outranks what the name suggests.
        self.age = np.where(pd.isna(logged), object_array([soil.age for soil in soils])[self.name_index], logged)

    def select_rows(self, rows: Array) -> None:
        self.name_index, self.age = self.name_index[rows], self.age[rows]

    def is_kind(self, *kinds: SoilKind) -> Array:
        return np.isin(self._kind, [_KINDS.index(kind) for kind in kinds])[self.name_index]

    def is_made(self, *ways: Made) -> Array:
        return np.isin(self._made, [_MADE.index(way) for way in ways])[self.name_index]

    @property
    def is_fill(self) -> Array:
        return self.is_made(*Made) | (self.age == "fill")

    @property
    def is_bedrock(self) -> Array:
        return self._bedrock[self.name_index] & ~self.is_fill

    @property
    def is_sandy_silt(self) -> Array:
        return self._sandy_silt[self.name_index]
