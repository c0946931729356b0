"""Default soil values for where none was measured, with any names and defaults that the user supplies."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array
from ..files.lookup_tables import BUILT_IN_FOLDER, LookupTable, read_lookup_table
from ..text import tr
from .log_values import MAX_N
from .soil_names import ASSESSED_KINDS, FillType, Soil, SoilKind, classify, normalise_soil_name

ASSESSED_FC_CAP = 35.0
"""The highest default FC, in percent, for a kind of soil that is assessed."""
CLEAN_FINE_SAND_FC = 12.0
"""The median of 52 samples of 細砂 in Fukui. The published 30 makes clean sand stronger than シルト混じり細砂."""
_CLEAN_FINE_SANDS = ("細砂", "微細砂")
DEFAULTS_COLUMNS = ("soil", "gamma_below_kN_m3", "gamma_above_kN_m3", "D50_mm", "FC_pct")
MIN_GAMMA_BELOW_KN_M3 = 10.0
D50_RANGE_MM = (0.0001, 300.0)


class SoilValues(NamedTuple):
    """The unit weights below and above the water table in kN/m³, D50 in mm, and FC in percent."""

    gamma_below: float
    gamma_above: float
    d50: float
    fc: float


class DefaultsForNRange(NamedTuple):
    """A row of soil defaults that applies only where N is from `least` to `most`, inclusive."""

    least: float
    most: float
    soil: str
    values: SoilValues


# These are this project's figures for soils that the published table lacks. Fill of unknown material counts as sand.
_EXTRA_DEFAULTS = {
    "粘土": SoilValues(16.5, 15.5, np.nan, np.nan),
    "腐植土": SoilValues(12.0, 11.0, np.nan, np.nan),
    "盛土": SoilValues(19.0, 17.0, np.nan, 10.0),
    "岩": SoilValues(21.0, 21.0, np.nan, np.nan),
}


@dataclass(frozen=True)
class SoilTable:
    """Soil names and their default values. Make one with `SoilTable.read`."""

    defaults: dict[str, SoilValues]
    """The values for each soil name."""
    synonyms: dict[str, str]
    """Maps a logged name to a name that LiqMap knows."""
    by_n: tuple[DefaultsForNRange, ...] = ()
    """Rows that apply only to a range of N, sorted by the start of the range."""

    @classmethod
    def read(cls, defaults: str | Path | None = None, names: str | Path | None = None) -> SoilTable:
        """Read the built-in table and any files of the user's, whose rows replace built-in rows of the same name."""
        user_defaults, by_n = _read_defaults(defaults) if defaults else ({}, ())
        all_defaults = {**_built_in_defaults(), **user_defaults}
        synonyms = _read_synonyms(names) if names else {}
        return cls(all_defaults, synonyms, by_n)

    def for_each_n(self, n: Array) -> tuple[list[SoilTable], Array]:
        """Return the tables that apply to these N values, and the index of each value's table. N is rounded down."""
        if not self.by_n:
            return [self], np.zeros(len(n), dtype=np.intp)
        # A missing N becomes -1, which is in no range.
        table_index, whole_n_values = pd.factorize(np.floor(np.nan_to_num(n, nan=-1)))
        tables = []
        for whole_n in whole_n_values:
            defaults_in_range = {row.soil: row.values for row in self.by_n if row.least <= whole_n <= row.most}
            tables.append(SoilTable({**self.defaults, **defaults_in_range}, self.synonyms))
        return tables, table_index

    def soil(self, name: str | None) -> Soil:
        """Classify a logged name, or its synonym if it has one."""
        known_name = name or ""
        if self.synonyms:
            known_name = self.synonyms.get(normalise_soil_name(name), known_name)
        return classify(known_name)

    def describe(self, name: str | None, cautious: bool = False) -> tuple[SoilKind, str | None, SoilValues]:
        """Return a logged name's kind, its kind of fill (盛土, 埋土 or None), and its default values.

        With `cautious`, clean fine sand has FC 12 in place of the published value.
        """
        soil = self.soil(name)
        *exact_rows, general_row = soil.default_rows
        listed_rows = [row for row in (normalise_soil_name(name), *exact_rows) if row in self.defaults]
        exact_row = listed_rows[0] if listed_rows else None
        row = exact_row or general_row
        values = self.defaults[row]
        fc = values.fc
        if cautious and row in _CLEAN_FINE_SANDS and fc == _built_in_defaults()[row].fc:
            fc = CLEAN_FINE_SAND_FC
        if exact_row is None and soil.qualifier_fc is not None:
            # A cautious run never gives a qualified sand fewer fines than the clean sand, even above the tables' 10.
            fc = max(soil.qualifier_fc, fc) if cautious else soil.qualifier_fc
        if soil.kind in ASSESSED_KINDS:
            fc = min(fc, ASSESSED_FC_CAP)
        return soil.kind, _fill_name(soil.fill_type), values._replace(fc=fc)


def _fill_name(fill_type: FillType | None) -> str | None:
    if fill_type is None:
        return None
    return "盛土" if fill_type in (FillType.LEVEE, FillType.EMBANKED) else "埋土"


@cache
def _built_in_defaults() -> dict[str, SoilValues]:
    published_defaults, _ = _read_defaults(BUILT_IN_FOLDER / "soil_defaults.csv")
    return {**_EXTRA_DEFAULTS, **published_defaults}


def _read_defaults(path: str | Path) -> tuple[dict[str, SoilValues], tuple[DefaultsForNRange, ...]]:
    """Return the rows that apply to any N, by soil name, and the rows that have a range of N."""
    table = read_lookup_table(path, DEFAULTS_COLUMNS)
    names = [normalise_soil_name(name) for name in table.texts("soil")]
    n_from = _optional_n_column(table, "N_from")
    n_to = _optional_n_column(table, "N_to")
    has_range = ~np.isnan(n_from) | ~np.isnan(n_to)
    n_from = np.nan_to_num(n_from, nan=0)
    n_to = np.nan_to_num(n_to, nan=MAX_N)
    table.require(n_from <= n_to, tr("N_from must not be over N_to."))
    is_repeat = pd.DataFrame({"soil": names, "has_range": has_range, "n_from": n_from}).duplicated().to_numpy()
    table.require(~is_repeat, tr("This soil is listed twice. Keep one row."))
    gamma_below = table.numbers("gamma_below_kN_m3", MIN_GAMMA_BELOW_KN_M3, 30)
    gamma_above = table.numbers("gamma_above_kN_m3", 5, 30)
    d50 = table.numbers("D50_mm", *D50_RANGE_MM, blanks=True)
    fc = table.numbers("FC_pct", 0, 100)

    defaults = {}
    by_n = []
    for row, name in enumerate(names):
        values = SoilValues(gamma_below[row], gamma_above[row], d50[row], fc[row])
        if has_range[row]:
            by_n.append(DefaultsForNRange(float(n_from[row]), float(n_to[row]), name, values))
        else:
            defaults[name] = values
    return defaults, tuple(sorted(by_n, key=lambda ranged_row: ranged_row.least))


def _optional_n_column(table: LookupTable, column: str) -> Array:
    if column.lower() in table.columns:
        return table.numbers(column, 0, MAX_N, blanks=True)
    return np.full(len(table.rows), np.nan)


def _read_synonyms(path: str | Path) -> dict[str, str]:
    table = read_lookup_table(path, ("name", "soil"))
    logged_names = [normalise_soil_name(name) for name in table.texts("name")]
    known_names = table.texts("soil")
    table.require(~pd.Index(logged_names).duplicated(), tr("This soil is listed twice. Keep one row."))
    table.require(
        np.array([classify(name).kind is not SoilKind.UNKNOWN for name in known_names]),
        tr("The column soil must hold a name that LiqMap knows, such as 砂, シルト, 粘土, 砂礫 or 岩."),
    )
    return dict(zip(logged_names, known_names))
