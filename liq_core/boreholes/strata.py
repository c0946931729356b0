"""What each interval's name and age say, as arrays."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..arrays import Array, objects, texts
from .soil_names import Kind, Made
from .soil_table import SoilTable

_KINDS, _MADE = list(Kind), [*Made, None]


class Strata:
    """`code` is each row's place among the distinct `names`."""

    def __init__(self, intervals: pd.DataFrame, table: SoilTable) -> None:
        self.code, names = pd.factorize(texts(intervals, "soil"))
        self.names = [*names, None]
        soils = [table.soil(name) for name in self.names]
        self._kind = np.array([_KINDS.index(soil.kind) for soil in soils], dtype=np.int8)
        self._made = np.array([_MADE.index(soil.made) for soil in soils], dtype=np.int8)
        self._bedrock = np.array([soil.is_bedrock for soil in soils])
        self._sandy_silt = np.array([soil.kind is Kind.SILT and soil.rows[-1] == "砂質シルト" for soil in soils])
        logged = texts(intervals, "age")
        # A logged age outranks what the name suggests.
        self.age = np.where(pd.isna(logged), objects([soil.age for soil in soils])[self.code], logged)

    def take(self, rows: Array) -> None:
        self.code, self.age = self.code[rows], self.age[rows]

    def is_kind(self, *kinds: Kind) -> Array:
        return np.isin(self._kind, [_KINDS.index(kind) for kind in kinds])[self.code]

    def is_made(self, *ways: Made) -> Array:
        return np.isin(self._made, [_MADE.index(way) for way in ways])[self.code]

    @property
    def is_fill(self) -> Array:
        return self.is_made(*Made) | (self.age == "fill")

    @property
    def is_bedrock(self) -> Array:
        return self._bedrock[self.code] & ~self.is_fill

    @property
    def is_sandy_silt(self) -> Array:
        return self._sandy_silt[self.code]
