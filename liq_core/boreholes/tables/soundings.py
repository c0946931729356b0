"""Screw-weight soundings (スクリューウエイト貫入試験), as logs of N by Inada's equations."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...arrays import Array, float_column, object_array, text_column
from ...errors import InputError
from ...text import tr
from ..problems import Action, Problems, first_row_per_hole
from ..soil_names import FINE_KINDS
from ..soil_table import SoilTable

STEP_M = 0.25
RELIABLE_TO_M = 10.0
_FULL_LOAD_KN = 1.0
_KN = {"kn": 1.0, "kg": 0.0098, "n": 0.001}


def inada_n(load_kn: Array, turns_per_m: Array, is_fine: Array) -> Array:
    return np.where(is_fine, 3 * load_kn + 0.050 * turns_per_m, 2 * load_kn + 0.067 * turns_per_m)


def soundings_as_logs(table: pd.DataFrame, soils: SoilTable, problems: Problems) -> pd.DataFrame:
    """A row's depth is where its step ends. Rows without a load are penetration tests, and stay so."""
    if "wsw" not in table or not {"turns", "nsw"} & {*table}:
        raise InputError(tr("A sounding needs the load and the half-turns. Head two columns Wsw and 半回転数."))
    end = next((float_column(table, name) for name in ("bottom_m", "end", "depth", "depth_m") if name in table), None)
    if end is None:
        return table
    table = table.assign(bottom_m=end).drop(columns=["end", "depth", "depth_m"], errors="ignore")
    table = table.iloc[np.lexsort((end, pd.factorize(object_array(table["bh_id"]))[0]))].reset_index(drop=True)
    end = float_column(table, "bottom_m")
    above = table["bottom_m"].groupby(object_array(table["bh_id"])).shift().to_numpy()
    # Half-turns are counted each 25 cm, so a longer step is a jump, unless the rod sank through it.
    step = np.where(
        np.isnan(float_column(table, "top_m")), end - np.nan_to_num(above), end - float_column(table, "top_m")
    )
    step = np.where(float_column(table, "step_m") > 0, float_column(table, "step_m"), step)
    load, turns, per_metre = _load_kn(table, problems), float_column(table, "turns"), float_column(table, "nsw")
    step = np.where(np.isnan(above) & (np.fmax(turns, per_metre) > 0), np.minimum(step, STEP_M), step)
    per_metre = np.where(np.isnan(per_metre), turns / np.where(step > 0, step, np.nan), per_metre)
    # The rod is turned only under the full load, which many sheets then leave out; and a blank is no turns.
    load = np.where(np.isnan(load) & (per_metre > 0), _FULL_LOAD_KN, load)
    codes, names = pd.factorize(text_column(table, "soil"))
    is_fine = np.array([soils.soil(name).kind in FINE_KINDS for name in (*names, None)])[codes]
    cause = tr("Below {depth:g} m the rod's friction inflates a sounding's N.", depth=RELIABLE_TO_M)
    problems.add_rows(table, first_row_per_hole(table, end > RELIABLE_TO_M + STEP_M), cause, Action.KEPT)
    n = np.round(inada_n(load, np.nan_to_num(per_metre), is_fine), 4)
    return table.assign(top_m=np.round(end - step, 4), n=n, sounding=1.0)


def _load_kn(table: pd.DataFrame, problems: Problems) -> Array:
    """The full load is 1 kN, 100 kg or 1,000 N, so without a unit the largest value tells it."""
    load, meaning = float_column(table, "wsw"), table.attrs["columns"]["wsw"].meaning
    largest = np.nanpercentile(load, 90) if (load > 0).any() else 0.0
    unit = meaning.unit or ("n" if "n" in meaning.names or largest > 110 else "kg" if largest > 2 else "kn")
    load = load * _KN[unit]
    impossible = (load < 0) | (load > 1.05 * _FULL_LOAD_KN)
    cause = tr("The load {value} is not between 0 and 1 kN. Check its unit.", value="{value}")
    problems.add_rows(table, impossible, cause, Action.VALUE_UNUSED, float_column(table, "wsw"))
    for name in filter(table.__contains__, ("turns", "nsw")):
        table[name] = table[name].mask(impossible)
    return np.where(impossible, np.nan, load)
