"""Find values that no real ground has, whatever their headers say. Most would make the ground look safer than it is.

These functions change `table` in place. `hole_index` gives the number of each row's borehole, from 0, and the functions
that take it need the rows sorted by borehole and depth.
"""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from ..arrays import Array, any_by, blank_where, float_column, max_by, object_array, run_ends, run_starts, sum_by
from ..fields import FIELDS
from ..text import tr
from .log_values import MAX_DEPTH_M, MAX_N
from .problems import Action, Problems, first_row_per_hole
from .soil_names import FINE_KINDS, RICH_FINES_FC, SOLID_KINDS, SoilKind, classify

_POSSIBLE_RANGES = {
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
_OUTLIER_GAP_M = 30.0
_MAX_OUTLIERS_PER_HOLE = 2
_MIN_HOLE_LENGTH_M = 0.5
_LONG_HOLE_M = 100
_MIN_TEST_SPACING_M = 0.04
_MAX_TEST_SPACING_M = 20.0
_MAX_WATER_BELOW_HOLE_M = 2.0
_MIN_FC_OF_FINE_SOIL = 5.0
_MAX_SOIL_WEIGHT_KN_M3 = 24.4
"""This is 2.5 g/cm³. The grains themselves weigh 2.5 to 2.8 g/cm³."""
_HARD_KINDS = (*SOLID_KINDS, SoilKind.GRAVEL)
_GARBLED_TEXT = re.compile("[\ufffd\x80-\xd6\xd8-\xff]|[縺繧繝]|^\\?{2,}$")
# Each pair is the encoding that a name was read in, and the one that it was written in.
_ENCODING_MISTAKES = (
    ("latin-1", "cp932"),
    ("cp1252", "cp932"),
    ("latin-1", "utf-8"),
    ("cp932", "utf-8"),
    ("cp932", "euc_jp"),
)


def find_outlying_depths(depth_m: Array, hole_index: Array) -> Array:
    """Return a mask of the tests that lie far below the rest of their borehole or above the ground: 7015 for 7.15.

    A borehole's outliers are marked only if they are few, and no more than half of its tests.
    """
    is_first = run_starts(hole_index)
    follows_gap = ~is_first & (depth_m - np.roll(depth_m, 1) > _OUTLIER_GAP_M)
    gaps_so_far = np.cumsum(follows_gap)
    gaps_before_hole = gaps_so_far[is_first][np.cumsum(is_first) - 1]
    is_outlier = (gaps_so_far > gaps_before_hole) | (depth_m < 0) | (depth_m > MAX_DEPTH_M)
    outlier_count = sum_by(hole_index, is_outlier, 0)
    has_few_outliers = (2 * outlier_count <= np.bincount(hole_index)) & (outlier_count <= _MAX_OUTLIERS_PER_HOLE)
    return is_outlier & has_few_outliers[hole_index]


def outlying_depth_cause() -> str:
    return tr("The depth {value} m is far outside the rest of the log. Check it for a typing mistake.", value="{value}")


def clear_impossible_values(table: pd.DataFrame, problems: Problems) -> None:
    """Clear the values that are out of range or are placeholders, such as 999, and cap N."""
    for name, (low, high) in _POSSIBLE_RANGES.items():
        values = float_column(table, name)
        cause = tr(
            "{field} is {value}, outside {low:g} to {high:g}.",
            field=tr(FIELDS[name].label),
            value="{value}",
            low=low,
            high=high,
        )
        _clear_values(table, name, (values < low) | (values > high), cause, problems)
    for name, placeholders in _PLACEHOLDERS.items():
        cause = tr(
            "{field} is {value}, which stands for no value. Leave it blank.",
            field=tr(FIELDS[name].label),
            value="{value}",
        )
        _clear_values(table, name, np.isin(float_column(table, name), placeholders), cause, problems)
    table["n"] = np.minimum(float_column(table, "n"), MAX_N)


def _clear_values(table: pd.DataFrame, column: str, mask: Array, cause: str, problems: Problems) -> None:
    if mask.any():
        values = float_column(table, column)
        problems.add_rows(table, mask, cause, Action.VALUE_UNUSED, values)
        table[column] = blank_where(values, mask)


def repair_soil_names(table: pd.DataFrame, problems: Problems) -> Array:
    """Repair names that were read in the wrong encoding. Return a mask of the rows whose names cannot be repaired."""
    # A row with no name has the index -1, which picks the None at the end of each list.
    name_index, names = pd.factorize(object_array(table["soil"]))
    repaired_names = object_array([*map(_repair_encoding, names), None])
    name_changed = ~pd.isna(repaired_names) & (repaired_names != object_array([*names, None]))
    is_repaired = name_changed[name_index]
    is_garbled = pd.isna(repaired_names)[name_index] & (name_index >= 0)
    if is_repaired.any():
        logged_names = object_array(table["soil"])
        cause = tr('The soil name "{value}" was read in the wrong encoding.', value="{value}")
        problems.add_rows(table, first_row_per_hole(table, is_repaired), cause, Action.REPAIRED, logged_names)
        table["soil"] = pd.Series(np.where(is_repaired, repaired_names[name_index], logged_names), dtype=object)
    cause = tr(
        'The soil name "{value}" is garbled. Set the layer\'s encoding, most likely Shift_JIS, under Layer Properties '
        "> Source, or save the file again as UTF-8.",
        value="{value}",
    )
    first_garbled = first_row_per_hole(table, is_garbled)
    problems.add_rows(table, first_garbled, cause, Action.HOLE_LEFT_OUT, object_array(table["soil"]))
    return is_garbled


def _repair_encoding(name: str) -> str | None:
    """Return the name as it was written, or None if it is garbled and cannot be repaired."""
    if (name.isascii() and "??" not in name) or classify(name).kind is not SoilKind.UNKNOWN:
        return name
    for read_as, written_as in _ENCODING_MISTAKES:
        try:
            candidate = name.encode(read_as).decode(written_as)
        except UnicodeError:
            continue
        if classify(candidate).kind is not SoilKind.UNKNOWN:
            return candidate
    return None if _GARBLED_TEXT.search(name) else name


def clear_unlikely_values(table: pd.DataFrame, hole_index: Array, problems: Problems) -> None:
    """Clear the values that contradict the soil's name or the rest of the borehole."""
    name_index, names = pd.factorize(object_array(table["soil"]))
    soils = [classify(name or "") for name in (*names, None)]
    is_fine = np.array([soil.kind in FINE_KINDS for soil in soils])[name_index]
    is_rich_in_fines = np.array([soil.qualifier_fc == RICH_FINES_FC for soil in soils])[name_index]
    is_solid = np.array([soil.kind in SOLID_KINDS for soil in soils])[name_index]
    is_hard = np.array([soil.kind in _HARD_KINDS or soil.is_bedrock for soil in soils])[name_index]
    _clear_unmeasured_fines(table, is_fine, is_rich_in_fines, problems)
    _clear_grain_weights(table, is_solid, problems)
    _clear_refusals_in_soil(table, hole_index, is_hard, problems)
    _clear_water_below_hole(table, hole_index, problems)


def _clear_unmeasured_fines(table: pd.DataFrame, is_fine: Array, is_rich_in_fines: Array, problems: Problems) -> None:
    """Where FC is too low for the soil, it was not measured, and neither was an Ip or clay content of 0."""
    fc = float_column(table, "fc")
    is_unmeasured = (is_fine & (fc < _MIN_FC_OF_FINE_SOIL)) | (is_rich_in_fines & (fc == 0))
    cause = tr("FC is {value}%, which this soil cannot have. If it was not measured, leave it blank.", value="{value}")
    _clear_values(table, "fc", is_unmeasured, cause, problems)
    for column in ("ip", "clay"):
        values = float_column(table, column)
        table[column] = blank_where(values, is_unmeasured & (values == 0))


def _clear_grain_weights(table: pd.DataFrame, is_solid: Array, problems: Problems) -> None:
    is_too_heavy = ~is_solid & (float_column(table, "gamma") > _MAX_SOIL_WEIGHT_KN_M3)
    cause = tr("The unit weight of {value} kN/m³ is that of the grains. Give the wet unit weight.", value="{value}")
    _clear_values(table, "gamma", is_too_heavy, cause, problems)


def _clear_refusals_in_soil(table: pd.DataFrame, hole_index: Array, is_hard: Array, problems: Problems) -> None:
    """Clear N in a borehole where every test is a refusal, but none is in hard ground."""
    n = float_column(table, "n")
    is_tested = ~np.isnan(n)
    test_count = sum_by(hole_index, is_tested, 0)
    refusal_count = sum_by(hole_index, n >= MAX_N, 0)
    has_test_in_hard_ground = any_by(hole_index, is_hard & is_tested, len(test_count))
    is_unlikely = ((test_count > 1) & (refusal_count == test_count) & ~has_test_in_hard_ground)[hole_index]
    cause = tr("Every N of the borehole is {value}, in soil. Check the unit of the penetration.", value="{value}")
    problems.add_rows(table, first_row_per_hole(table, is_unlikely & is_tested), cause, Action.VALUE_UNUSED, n)
    table["n"] = blank_where(n, is_unlikely)


def _clear_water_below_hole(table: pd.DataFrame, hole_index: Array, problems: Problems) -> None:
    """Water far below the end of a borehole cannot have been seen in it. Estimates and soundings are exempt."""
    is_first = run_starts(hole_index)
    water_m = float_column(table, "gwl_m")
    hole_end_m = max_by(hole_index, float_column(table, "bottom_m"), int(is_first.sum()))[hole_index]
    is_exempt = (float_column(table, "gwl_est") == 1) | (float_column(table, "sounding") == 1)
    is_too_deep = (water_m > hole_end_m + _MAX_WATER_BELOW_HOLE_M) & ~is_exempt
    cause = tr("The water is {value} m down, far below the end of the borehole. Is it an elevation?", value="{value}")
    problems.add_rows(table, is_too_deep & is_first, cause, Action.VALUE_UNUSED, water_m)
    table["gwl_m"] = blank_where(water_m, is_too_deep)


def reject_wrong_depth_units(table: pd.DataFrame, hole_index: Array, problems: Problems) -> Array:
    """List each borehole whose depths cannot be in metres, and return a mask of its last row."""
    bottom_m = float_column(table, "bottom_m")
    depth_m = float_column(table, "depth_m")
    spacing_m = blank_where(depth_m - np.roll(depth_m, 1), run_starts(hole_index))

    def count_in_hole(mask: Array) -> Array:
        return sum_by(hole_index, mask, 0)[hole_index]

    spacing_count = count_in_hole(spacing_m > 0)
    all_too_close = count_in_hole((spacing_m > 0) & (spacing_m < _MIN_TEST_SPACING_M)) == spacing_count
    all_too_far = count_in_hole(spacing_m > _MAX_TEST_SPACING_M) == spacing_count
    has_wrong_spacing = (spacing_count > 0) & (all_too_close | (all_too_far & (bottom_m > _LONG_HOLE_M)))
    is_too_short = (bottom_m > 0) & (bottom_m < _MIN_HOLE_LENGTH_M)
    is_rejected = run_ends(hole_index) & (is_too_short | has_wrong_spacing)
    cause = tr("The borehole is {value} m long. Check the unit of its depths.", value="{value}")
    problems.add_rows(table, is_rejected, cause, Action.HOLE_LEFT_OUT, bottom_m)
    return is_rejected
