"""The soil kind, fill type and age of every interval, as arrays."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..arrays import Array, object_array, text_column
from .soil_names import FillType, SoilKind
from .soil_table import SoilTable

_KINDS = list(SoilKind)
_FILL_TYPES = [*FillType, None]


class Strata:
    """What the soil name and logged age of each interval mean. Each distinct name is classified only once.

    `names` holds the distinct names, then None. `name_index` is each interval's index in it, which is -1 for no name.
    `age` and every mask have one entry per interval.
    """

    def __init__(self, intervals: pd.DataFrame, table: SoilTable) -> None:
        self.name_index, names = pd.factorize(text_column(intervals, "soil"))
        self.names = [*names, None]
        soils = [table.soil(name) for name in self.names]
        # These four arrays have one entry per name.
        self._kind_codes = np.array([_KINDS.index(soil.kind) for soil in soils], dtype=np.int8)
        self._fill_type_codes = np.array([_FILL_TYPES.index(soil.fill_type) for soil in soils], dtype=np.int8)
        self._name_is_bedrock = np.array([soil.is_bedrock for soil in soils])
        self._name_is_sandy_silt = np.array(
            [soil.kind is SoilKind.SILT and soil.default_rows[-1] == "砂質シルト" for soil in soils]
        )
        logged_age = text_column(intervals, "age")
        age_from_name = object_array([soil.age for soil in soils])[self.name_index]
        self.age = np.where(pd.isna(logged_age), age_from_name, logged_age)

    def select_rows(self, rows: Array) -> None:
        """Keep only these intervals, in this order. An index may be repeated."""
        self.name_index = self.name_index[rows]
        self.age = self.age[rows]

    def is_kind(self, *kinds: SoilKind) -> Array:
        return np.isin(self._kind_codes, [_KINDS.index(kind) for kind in kinds])[self.name_index]

    def is_fill_type(self, *fill_types: FillType) -> Array:
        codes = [_FILL_TYPES.index(fill_type) for fill_type in fill_types]
        return np.isin(self._fill_type_codes, codes)[self.name_index]

    @property
    def is_fill(self) -> Array:
        return self.is_fill_type(*FillType) | (self.age == "fill")

    @property
    def is_bedrock(self) -> Array:
        return self._name_is_bedrock[self.name_index] & ~self.is_fill

    @property
    def is_sandy_silt(self) -> Array:
        return self._name_is_sandy_silt[self.name_index]
