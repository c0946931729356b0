"""Values that no ground has, whatever their headers say. Most would make the ground look safer than it is."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from ..arrays import Array, any_by, blank_where, float_column, max_by, object_array, run_ends, run_starts, sum_by
from ..fields import FIELDS
from ..text import tr
from .log_values import MAX_DEPTH_M, MAX_N
from .problems import Action, Problems, first_row_per_hole
from .soil_names import FINE_KINDS, RICH_FINES_FC, SoilKind, classify

_RANGES = {
    "n": (0, 1500),
    "fc": (0, 100),
    "clay": (0, 100),
    "d50": (1e-6, 500),
    "d10": (1e-7, 500),
    "ip": (0, 1000),
    "gamma": (9.9, 30),
    "gwl_m": (-30, 98.9),
    "elev_m": (-500, 3800),
}
_PLACEHOLDERS = {
    "n": (99.9, 99.99, 888, 999, 999.9, 999.99),
    "ip": (999, 999.9),
    "elev_m": (-99, -99.9, -99.99, 99.99, 999, 999.9, 999.99),
}
_STRAY_GAP_M = 30.0
_SHORTEST_HOLE_M = 0.5
_CLOSEST_TESTS_M, _FARTHEST_TESTS_M = 0.04, 20.0
_WATER_BELOW_HOLE_M = 2.0
_LEAST_FINES_OF_CLAY = 5.0
_HEAVIEST_SOIL_KN_M3 = 24.4
"""2.5 g/cm³. The grains themselves weigh 2.5 to 2.8."""
_HARD = (SoilKind.ROCK, SoilKind.PAVEMENT, SoilKind.GRAVEL)
_GARBLED = re.compile("[\ufffd\x80-\xd6\xd8-\xff]|[縺繧繝]|^\\?{2,}$")
_MISREADINGS = (
    ("latin-1", "cp932"),
    ("cp1252", "cp932"),
    ("latin-1", "utf-8"),
    ("cp932", "utf-8"),
    ("cp932", "euc_jp"),
)


def are_strays(depth: Array, hole: Array) -> Array:
    """Of tests in order, a few that lie far below the rest of their hole, or above the ground: 7015 for 7.15."""
    jumps = ~run_starts(hole) & (depth - np.roll(depth, 1) > _STRAY_GAP_M)
    count = np.cumsum(jumps)
    stray = (count > count[run_starts(hole)][np.cumsum(run_starts(hole)) - 1]) | (depth < 0) | (depth > MAX_DEPTH_M)
    return stray & (2 * sum_by(hole, stray, 0) <= np.bincount(hole))[hole] & (sum_by(hole, stray, 0) <= 2)[hole]


def stray_cause() -> str:
    return tr("The depth {value} m is far outside the rest of the log. Check it for a slip.", value="{value}")


def clear_impossible_values(table: pd.DataFrame, problems: Problems) -> None:
    for name, (low, high) in _RANGES.items():
        values = float_column(table, name)
        cause = tr(
            "{field} is {value}, outside {low:g} to {high:g}.",
            field=tr(FIELDS[name].label),
            value="{value}",
            low=low,
            high=high,
        )
        _clear(table, name, (values < low) | (values > high), cause, problems)
    for name, placeholders in _PLACEHOLDERS.items():
        cause = tr(
            "{field} is {value}, which stands for no value. Leave it blank.",
            field=tr(FIELDS[name].label),
            value="{value}",
        )
        _clear(table, name, np.isin(float_column(table, name), placeholders), cause, problems)
    table["n"] = np.minimum(float_column(table, "n"), MAX_N)


def _clear(table: pd.DataFrame, name: str, chosen: Array, cause: str, problems: Problems) -> None:
    if chosen.any():
        problems.add_rows(table, chosen, cause, Action.VALUE_UNUSED, float_column(table, name))
        table[name] = blank_where(float_column(table, name), chosen)


def mend_soil_names(table: pd.DataFrame, problems: Problems) -> Array:
    """Names that were read in the wrong encoding. Returns the rows whose names are beyond repair."""
    codes, names = pd.factorize(object_array(table["soil"]))
    meant = object_array([*map(_mended, names), None])
    mended = meant[codes]
    repaired = (~pd.isna(meant) & (meant != object_array([*names, None])))[codes]
    lost = pd.isna(mended) & (codes >= 0)
    if repaired.any():
        cause = tr('The soil name "{value}" was read in the wrong encoding.', value="{value}")
        problems.add_rows(
            table, first_row_per_hole(table, repaired), cause, Action.REPAIRED, object_array(table["soil"])
        )
        table["soil"] = pd.Series(np.where(repaired, mended, object_array(table["soil"])), dtype=object)
    cause = tr(
        'The soil name "{value}" is garbled. Set the layer\'s encoding, most likely Shift_JIS, under Layer Properties '
        "> Source, or save the file again as UTF-8.",
        value="{value}",
    )
    problems.add_rows(table, first_row_per_hole(table, lost), cause, Action.HOLE_LEFT_OUT, object_array(table["soil"]))
    return lost


def _mended(name: str) -> str | None:
    if (name.isascii() and "??" not in name) or classify(name).kind is not SoilKind.UNKNOWN:
        return name
    for read_as, written_as in _MISREADINGS:
        try:
            meant = name.encode(read_as).decode(written_as)
        except UnicodeError:
            continue
        if classify(meant).kind is not SoilKind.UNKNOWN:
            return meant
    return None if _GARBLED.search(name) else name


def clear_unlikely_values(table: pd.DataFrame, hole: Array, problems: Problems) -> None:
    """Values at odds with the soil's name, or with the rest of the hole. The rows are in order."""
    codes, names = pd.factorize(object_array(table["soil"]))
    soils = [classify(name or "") for name in (*names, None)]
    is_fine, is_silty, is_hard, is_stone = np.array(
        [
            (
                own.kind in FINE_KINDS,
                own.qualifier_fc == RICH_FINES_FC,
                own.kind in _HARD or own.is_bedrock,
                own.kind in _HARD[:2],
            )
            for own in soils
        ]
    )[codes].T
    fc, n = float_column(table, "fc"), float_column(table, "n")
    blank = (is_fine & (fc < _LEAST_FINES_OF_CLAY)) | (is_silty & (fc == 0))
    cause = tr("FC is {value}%, which this soil cannot have. If it was not measured, leave it blank.", value="{value}")
    _clear(table, "fc", blank, cause, problems)
    for name in ("ip", "clay"):
        table[name] = blank_where(float_column(table, name), blank & (float_column(table, name) == 0))
    cause = tr("The unit weight of {value} kN/m³ is that of the grains. Give the wet unit weight.", value="{value}")
    _clear(table, "gamma", ~is_stone & (float_column(table, "gamma") > _HEAVIEST_SOIL_KN_M3), cause, problems)
    tests, refusals = (sum_by(hole, chosen, 0) for chosen in (~np.isnan(n), n >= MAX_N))
    all_refusals = (tests > 1) & (refusals == tests) & ~any_by(hole, is_hard & ~np.isnan(n), len(tests))
    cause = tr("Every N of the hole is {value}, in soil. Check the unit of the penetration.", value="{value}")
    problems.add_rows(
        table, first_row_per_hole(table, all_refusals[hole] & ~np.isnan(n)), cause, Action.VALUE_UNUSED, n
    )
    table["n"] = blank_where(n, all_refusals[hole])
    water, end = float_column(table, "gwl_m"), max_by(hole, float_column(table, "bottom_m"), len(tests))[hole]
    unseen = (
        (water > end + _WATER_BELOW_HOLE_M)
        & (float_column(table, "gwl_est") != 1)
        & (float_column(table, "sounding") != 1)
    )
    cause = tr("The water is {value} m down, far below the end of the hole. Is it an elevation?", value="{value}")
    problems.add_rows(table, unseen & run_starts(hole), cause, Action.VALUE_UNUSED, water)
    table["gwl_m"] = blank_where(water, unseen)


def out_of_scale(table: pd.DataFrame, hole: Array, problems: Problems) -> Array:
    """The last row of each hole whose depths cannot be metres."""
    bottom, depth = float_column(table, "bottom_m"), float_column(table, "depth_m")
    spacing = blank_where(depth - np.roll(depth, 1), run_starts(hole))
    steps, close, far = (
        sum_by(hole, chosen, 0)[hole]
        for chosen in (spacing > 0, (spacing > 0) & (spacing < _CLOSEST_TESTS_M), spacing > _FARTHEST_TESTS_M)
    )
    is_tiny = (bottom > 0) & (bottom < _SHORTEST_HOLE_M)
    wrong = run_ends(hole) & (is_tiny | ((steps > 0) & ((close == steps) | (far == steps) & (bottom > 100))))
    cause = tr("The hole is {value} m long. Check the unit of its depths.", value="{value}")
    problems.add_rows(table, wrong, cause, Action.HOLE_LEFT_OUT, bottom)
    return wrong
