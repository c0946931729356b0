"""Convert screw-weight soundings (スクリューウエイト貫入試験) to logs of N by Inada's equations."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...arrays import Array, float_column, object_array, text_column
from ...errors import InputError
from ...text import tr
from ..problems import Action, Problems, first_row_per_hole
from ..soil_names import FINE_KINDS
from ..soil_table import SoilTable
from .join import hole_numbers
from .table_attributes import source_columns

SOUNDING_STEP_M = 0.25
_MAX_RELIABLE_DEPTH_M = 10.0
_FULL_LOAD_KN = 1.0
_MAX_LOAD_KN = 1.05 * _FULL_LOAD_KN
_KN_PER_UNIT = {"kn": 1.0, "kg": 0.0098, "n": 0.001}
# The full load is 1 kN, 100 kg or 1,000 N. A load above these limits cannot be in that unit.
_MAX_PLAUSIBLE_KN = 2
_MAX_PLAUSIBLE_KG = 110
_STEP_END_FIELDS = ("bottom_m", "end", "depth", "depth_m")
"""The fields that may give the end of a step, in order of preference."""


def inada_n(load_kn: Array, half_turns_per_m: Array, is_fine_soil: Array) -> Array:
    """N from the load Wsw and the half-turns per metre Nsw."""
    return np.where(is_fine_soil, 3 * load_kn + 0.050 * half_turns_per_m, 2 * load_kn + 0.067 * half_turns_per_m)


def soundings_as_logs(table: pd.DataFrame, soils: SoilTable, problems: Problems) -> pd.DataFrame:
    """An interval with an N value for each step of the soundings. A row's depth is where its step ends."""
    if "wsw" not in table or ("turns" not in table and "nsw" not in table):
        raise InputError(tr("A sounding needs the load and the half-turns. Head two columns Wsw and 半回転数."))
    end_fields = [field for field in _STEP_END_FIELDS if field in table]
    if not end_fields:
        return table
    table = table.assign(bottom_m=float_column(table, end_fields[0]))
    table = table.drop(columns=["end", "depth", "depth_m"], errors="ignore")
    order = np.lexsort((float_column(table, "bottom_m"), hole_numbers(table)))
    table = table.iloc[order].reset_index(drop=True)

    load_kn = _read_load_kn(table, problems)
    step_m = _step_lengths_m(table)
    counted_per_m = float_column(table, "turns") / np.where(step_m > 0, step_m, np.nan)
    stated_per_m = float_column(table, "nsw")
    half_turns_per_m = np.where(np.isnan(stated_per_m), counted_per_m, stated_per_m)
    # The rod is turned only under the full load, so many tables leave that load blank.
    load_kn = np.where(np.isnan(load_kn) & (half_turns_per_m > 0), _FULL_LOAD_KN, load_kn)
    # A blank count means that the rod was not turned.
    n = inada_n(load_kn, np.nan_to_num(half_turns_per_m), _is_fine_soil(table, soils))

    bottom_m = float_column(table, "bottom_m")
    is_too_deep = bottom_m > _MAX_RELIABLE_DEPTH_M + SOUNDING_STEP_M
    cause = tr("Below {depth:g} m the rod's friction inflates a sounding's N.", depth=_MAX_RELIABLE_DEPTH_M)
    problems.add_rows(table, first_row_per_hole(table, is_too_deep), cause, Action.KEPT)
    return table.assign(top_m=np.round(bottom_m - step_m, 4), n=np.round(n, 4), sounding=1.0)


def _step_lengths_m(table: pd.DataFrame) -> Array:
    """Each step's stated length, or else the distance from its top, or else the distance from the step above."""
    top_m = float_column(table, "top_m")
    bottom_m = float_column(table, "bottom_m")
    bottom_above_m = table["bottom_m"].groupby(object_array(table["bh_id"])).shift().to_numpy()
    step_m = np.where(np.isnan(top_m), bottom_m - np.nan_to_num(bottom_above_m), bottom_m - top_m)
    stated_m = float_column(table, "step_m")
    step_m = np.where(stated_m > 0, stated_m, step_m)
    # Half-turns are counted every 25 cm. So a longer first step started below the surface, unless the rod sank.
    was_turned = np.fmax(float_column(table, "turns"), float_column(table, "nsw")) > 0
    return np.where(np.isnan(bottom_above_m) & was_turned, np.minimum(step_m, SOUNDING_STEP_M), step_m)


def _is_fine_soil(table: pd.DataFrame, soils: SoilTable) -> Array:
    # A blank name has the code -1, which selects the None at the end.
    codes, names = pd.factorize(text_column(table, "soil"))
    return np.array([soils.soil(name).kind in FINE_KINDS for name in (*names, None)])[codes]


def _read_load_kn(table: pd.DataFrame, problems: Problems) -> Array:
    """The loads in kN. An impossible load is NaN, and the half-turns of its row are blanked in `table`."""
    stated_load = float_column(table, "wsw")
    load_kn = stated_load * _KN_PER_UNIT[_load_unit(table, stated_load)]
    is_impossible = (load_kn < 0) | (load_kn > _MAX_LOAD_KN)
    cause = tr("The load {value} is not between 0 and 1 kN. Check its unit.", value="{value}")
    problems.add_rows(table, is_impossible, cause, Action.VALUE_UNUSED, stated_load)
    for field in ("turns", "nsw"):
        if field in table:
            table[field] = table[field].mask(is_impossible)
    return np.where(is_impossible, np.nan, load_kn)


def _load_unit(table: pd.DataFrame, load: Array) -> str:
    """The unit in the header, or else the unit in which the large values are the full load."""
    meaning = source_columns(table)["wsw"].meaning
    if meaning.unit:
        return meaning.unit
    large_load = np.nanpercentile(load, 90) if (load > 0).any() else 0.0
    # The unit N in a header is read as the keyword of the N value.
    if "n" in meaning.keywords or large_load > _MAX_PLAUSIBLE_KG:
        return "n"
    return "kg" if large_load > _MAX_PLAUSIBLE_KN else "kn"
