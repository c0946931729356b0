"""Soil values for where none was measured, and the user's own names and defaults."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array
from ..files.lookup_tables import BUILT_IN_FOLDER, read_lookup_table
from ..text import tr
from .log_values import MAX_N
from .soil_names import ASSESSED_KINDS, Made, Soil, SoilKind, classify, normal_name

ASSESSED_FC_CAP = 35.0
CLEAN_FINE_SAND_FC = 12.0
"""The median of 52 samples of 細砂 in Fukui. The published 30 makes clean sand stronger than シルト混じり細砂."""
_CLEAN_FINE_SANDS = ("細砂", "微細砂")
DEFAULTS_COLUMNS = ("soil", "gamma_below_kN_m3", "gamma_above_kN_m3", "D50_mm", "FC_pct")
LIGHTEST_KN_M3, D50_RANGE_MM = 10.0, (0.0001, 300.0)


class SoilValues(NamedTuple):
    gamma_below: float
    gamma_above: float
    d50: float
    fc: float


class DefaultsForNRange(NamedTuple):
    least: float
    most: float
    soil: str
    values: SoilValues


# This project's figures for the soils that the published table lacks. Fill of unknown material is taken as sand.
_SUPPLEMENT = {
    "粘土": SoilValues(16.5, 15.5, np.nan, np.nan),
    "腐植土": SoilValues(12.0, 11.0, np.nan, np.nan),
    "盛土": SoilValues(19.0, 17.0, np.nan, 10.0),
    "岩": SoilValues(21.0, 21.0, np.nan, np.nan),
}


@dataclass(frozen=True)
class SoilTable:
    defaults: dict[str, SoilValues]
    synonyms: dict[str, str]
    by_n: tuple[DefaultsForNRange, ...] = ()
    """Rows that hold only for a range of N, in order of it."""

    @classmethod
    def read(cls, defaults: str | Path | None = None, names: str | Path | None = None) -> SoilTable:
        """The user's rows replace the built-in rows of the same name."""
        own, by_n = _read_defaults(defaults) if defaults else ({}, ())
        return cls({**_built_in(), **own}, _read_names(names) if names else {}, by_n)

    def for_each_n(self, n: Array) -> tuple[list[SoilTable], Array]:
        """The tables that hold for these N values, and which one for each. N counts by its whole part."""
        if not self.by_n:
            return [self], np.zeros(len(n), dtype=np.intp)
        index, whole = pd.factorize(np.floor(np.nan_to_num(n, nan=-1)))
        rows = ({row.soil: row.values for row in self.by_n if row.least <= value <= row.most} for value in whole)
        return [SoilTable({**self.defaults, **own}, self.synonyms) for own in rows], index

    def soil(self, name: str | None) -> Soil:
        return classify(self.synonyms.get(normal_name(name), name or "") if self.synonyms else name or "")

    def describe(self, name: str | None, cautious: bool = False) -> tuple[SoilKind, str | None, SoilValues]:
        """A logged name's kind, its kind of fill, and its default values."""
        soil = self.soil(name)
        exact = next((row for row in (normal_name(name), *soil.rows[:-1]) if row in self.defaults), None)
        row = exact or soil.rows[-1]
        values = self.defaults[row]
        if cautious and row in _CLEAN_FINE_SANDS and values.fc == _built_in()[row].fc:
            values = values._replace(fc=CLEAN_FINE_SAND_FC)
        if exact is None and soil.qualifier_fc is not None:
            # Never fewer fines than the clean sand, though that is above the tables' 10.
            values = values._replace(fc=max(soil.qualifier_fc, values.fc if cautious else 0))
        if soil.kind in ASSESSED_KINDS:
            values = values._replace(fc=min(values.fc, ASSESSED_FC_CAP))
        return soil.kind, soil.made and ("盛土" if soil.made in (Made.LEVEE, Made.EMBANKED) else "埋土"), values


@cache
def _built_in() -> dict[str, SoilValues]:
    return {**_SUPPLEMENT, **_read_defaults(BUILT_IN_FOLDER / "soil_defaults.csv")[0]}


def _read_defaults(path: str | Path) -> tuple[dict[str, SoilValues], tuple[DefaultsForNRange, ...]]:
    table = read_lookup_table(path, DEFAULTS_COLUMNS)
    names = [normal_name(name) for name in table.texts("soil")]
    least, most = (
        table.numbers(name, 0, MAX_N, blanks=True) if name.lower() in table.columns else np.full(len(names), np.nan)
        for name in ("N_from", "N_to")
    )
    ranged, least, most = ~np.isnan(least) | ~np.isnan(most), np.nan_to_num(least), np.nan_to_num(most, nan=MAX_N)
    table.require(least <= most, tr("N_from must not be over N_to."))
    repeated = pd.DataFrame({"soil": names, "ranged": ranged, "least": least}).duplicated().to_numpy()
    table.require(~repeated, tr("This soil is listed twice. Keep one row."))
    values = zip(
        table.numbers("gamma_below_kN_m3", LIGHTEST_KN_M3, 30),
        table.numbers("gamma_above_kN_m3", 5, 30),
        table.numbers("D50_mm", *D50_RANGE_MM, blanks=True),
        table.numbers("FC_pct", 0, 100),
    )
    rows = list(map(DefaultsForNRange, least.tolist(), most.tolist(), names, map(SoilValues._make, values)))
    by_n = sorted(compress(rows, ranged), key=lambda row: row.least)
    return {row.soil: row.values for row in compress(rows, ~ranged)}, tuple(by_n)


def _read_names(path: str | Path) -> dict[str, str]:
    table = read_lookup_table(path, ("name", "soil"))
    names, soils = [normal_name(name) for name in table.texts("name")], table.texts("soil")
    table.require(~pd.Index(names).duplicated(), tr("This soil is listed twice. Keep one row."))
    table.require(
        np.array([classify(soil).kind is not SoilKind.UNKNOWN for soil in soils]),
        tr("The column soil must hold a name that LiqMap knows, such as 砂, シルト, 粘土, 砂礫 or 岩."),
    )
    return dict(zip(names, soils))
