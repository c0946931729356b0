"""Decide what a table's depths refer to: tests, strata, both side by side, or the steps of a sounding."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...arrays import Array, float_column
from ...errors import InputError
from ...text import tr
from ..lab_samples import LAB_FIELDS
from ..log_values import TEST_OFFSET_M
from ..problems import Action, Problems, first_row_per_hole
from ..soil_table import SoilTable
from .join import hole_numbers, join_strata, stack_tables
from .soundings import SOUNDING_STEP_M, soundings_as_logs
from .table_attributes import source_columns, source_name

_ROUNDING_TOLERANCE_M = 0.021
_SAME_TEST_TOLERANCE_M = 0.5
"""Two depths this close may be different points of one drive."""
_CLEAR_MAJORITY = 0.7
_MIN_STEPS_FOR_A_PATTERN = 3


def resolve_depth_columns(table: pd.DataFrame, soils: SoilTable, problems: Problems) -> pd.DataFrame:
    """The table with its depths in `top_m`, `bottom_m` and `depth_m` only."""
    table = table.copy(deep=False)
    _set_test_depths_from_drive_ends(table)
    if "wsw" in table or "nsw" in table:
        return soundings_as_logs(table, soils, problems)
    if "depth" in table:
        _resolve_plain_depths(table, problems)
    elif "thickness" in table and "bottom_m" not in table:
        _set_limits_from_thicknesses(table)
    _report_decreasing_depths(table, problems)
    if "n" in table and "bottom_m" not in table and "sounding" not in table:
        table["sounding"] = np.where(_has_spacing_of_sounding(table), 1.0, np.nan)
    if "bottom_m" in table and "depth_m" in table and "n" in table:
        return _rejoin_side_by_side_lists(table)
    return table


def _group_by_hole(table: pd.DataFrame, values: Array) -> pd.core.groupby.SeriesGroupBy:
    return pd.Series(values).groupby(hole_numbers(table))


def _count_in_hole(table: pd.DataFrame, mask: Array) -> Array:
    """For each row, how many rows of its borehole are true in `mask`."""
    return _group_by_hole(table, mask).transform("sum").to_numpy()


def _has_spacing_of_sounding(table: pd.DataFrame) -> Array:
    """A sampler is driven 30 cm, so a borehole whose tests are mostly 25 cm apart must be a sounding."""
    spacing_m = _group_by_hole(table, float_column(table, "depth_m")).diff().to_numpy()
    step_count = _count_in_hole(table, spacing_m > 0)
    sounding_step_count = _count_in_hole(table, np.isclose(spacing_m, SOUNDING_STEP_M))
    return (sounding_step_count >= _MIN_STEPS_FOR_A_PATTERN) & (sounding_step_count > _CLEAR_MAJORITY * step_count)


def _set_test_depths_from_drive_ends(table: pd.DataFrame) -> None:
    """Fill a blank `depth_m` with the middle of the drive. A sounding keeps the `end` of its steps."""
    if "start" in table:
        _fill_test_depths(table, table.pop("start").to_numpy() + TEST_OFFSET_M)
    if "end" in table and "wsw" not in table:
        _fill_test_depths(table, table.pop("end").to_numpy() - TEST_OFFSET_M)


def _fill_test_depths(table: pd.DataFrame, middle_m: Array) -> None:
    depth_m = float_column(table, "depth_m")
    table["depth_m"] = np.where(np.isnan(depth_m), np.round(middle_m, 6), depth_m)


def _resolve_plain_depths(table: pd.DataFrame, problems: Problems) -> None:
    """深度 is the depth of a test, unless the thicknesses or other test depths show that it is that of a stratum."""
    depth_m = table.pop("depth").to_numpy()
    if np.isnan(depth_m).all():
        return
    thickness_m = float_column(table, "thickness")
    field = "depth_m"
    if "bottom_m" not in table and not np.isnan(depth_m + thickness_m).all():
        field = _resolve_with_thicknesses(table, depth_m, thickness_m, problems)
    if field == "depth_m" and "depth_m" in table:
        test_depth_m = float_column(table, "depth_m")
        has_both = ~np.isnan(depth_m + test_depth_m)
        are_same_tests = has_both.any() and (np.abs(depth_m - test_depth_m)[has_both] <= _SAME_TEST_TOLERANCE_M).all()
        if are_same_tests or "bottom_m" in table:
            depth_m = np.where(np.isnan(depth_m), test_depth_m, depth_m)
        else:
            field = "bottom_m"
    table[field] = depth_m


def _resolve_with_thicknesses(table: pd.DataFrame, depth_m: Array, thickness_m: Array, problems: Problems) -> str:
    """Return the field that the plain depths are, and set the other depth fields that follow from the thicknesses."""
    # The arrays below cover only the rows that have both a depth and a thickness.
    rows = np.flatnonzero(~np.isnan(depth_m + thickness_m))
    row_depth_m = depth_m[rows]
    row_thickness_m = thickness_m[rows]
    by_hole = _group_by_hole(table.iloc[rows], row_depth_m)
    depth_above_m = by_hole.shift(1).to_numpy()
    depth_below_m = by_hole.shift(-1).to_numpy()
    is_first = np.isnan(depth_above_m)
    is_last = np.isnan(depth_below_m)
    fits_as_bottom = np.abs(row_depth_m - np.nan_to_num(depth_above_m) - row_thickness_m) <= _ROUNDING_TOLERANCE_M
    fits_as_top = np.abs(depth_below_m - row_depth_m - row_thickness_m) <= _ROUNDING_TOLERANCE_M

    # Evenly spaced tests fit as tops and as bottoms. Only the first row of a borehole shows the difference.
    first_rows_are_bottoms = fits_as_bottom[is_first].mean() > _CLEAR_MAJORITY
    if not first_rows_are_bottoms:
        if (row_depth_m[is_first] == 0).all() and fits_as_top[~is_last].all():
            table["bottom_m"] = np.round(depth_m + thickness_m, 4)
            return "top_m"
        if _set_limits_from_thicknesses(table, test_depth_m=depth_m):
            return "depth_m"

    most_fit_as_bottoms = fits_as_bottom[row_depth_m != depth_above_m].mean() > _CLEAR_MAJORITY
    if most_fit_as_bottoms and (first_rows_are_bottoms or fits_as_top.sum() < fits_as_bottom[~is_first].sum()):
        first_rows = rows[is_first]
        first_top_m = np.maximum(row_depth_m - row_thickness_m, 0)[is_first].round(4)
        top_m = float_column(table, "top_m")
        top_m[first_rows] = np.fmin(top_m[first_rows], first_top_m)
        table["top_m"] = top_m
        return "bottom_m"

    if not _set_limits_from_thicknesses(table, test_depth_m=depth_m):
        cause = tr("The thicknesses do not add up to the depths, which are taken as those of the tests.")
        problems.add(source_name(table), cause, Action.COLUMN_UNUSED)
    return "depth_m"


def _set_limits_from_thicknesses(table: pd.DataFrame, test_depth_m: Array | None = None) -> bool:
    """Set `top_m` and `bottom_m` by adding up the thicknesses, and return True.

    If any of `test_depth_m` would then lie outside the limits of its row, change nothing and return False.
    """
    thickness_m = float_column(table, "thickness")
    if "top_m" in table:
        top_m = float_column(table, "top_m")
    else:
        # No depth is known below a missing thickness. But a row with only a test is not a stratum, and needs none.
        has_test = ~np.isnan(float_column(table, "depth_m") if test_depth_m is None else test_depth_m)
        lacks_thickness = np.isnan(thickness_m) & ~has_test
        is_below_gap = _group_by_hole(table, lacks_thickness).cumsum().to_numpy() > 0
        total_m = _group_by_hole(table, np.nan_to_num(thickness_m)).cumsum().to_numpy()
        top_m = np.where(is_below_gap, np.nan, total_m - thickness_m)
    bottom_m = top_m + thickness_m
    if test_depth_m is not None:
        is_inside = (test_depth_m >= top_m - _ROUNDING_TOLERANCE_M) & (test_depth_m <= bottom_m + _ROUNDING_TOLERANCE_M)
        if not is_inside.all():
            return False
    table["top_m"] = np.round(top_m, 4)
    table["bottom_m"] = np.round(bottom_m, 4)
    return True


def _report_decreasing_depths(table: pd.DataFrame, problems: Problems) -> None:
    """Logs are written from the top down, so depths that only decrease may be elevations."""
    depth_m = float_column(table, "bottom_m" if "bottom_m" in table else "depth_m")
    step_m = _group_by_hole(table, depth_m).diff().to_numpy()
    decrease_count = _count_in_hole(table, step_m < 0)
    increase_count = _count_in_hole(table, step_m > 0)
    suspect_rows = first_row_per_hole(table, (decrease_count >= _MIN_STEPS_FOR_A_PATTERN) & (increase_count == 0))
    cause = tr("The depths fall from row to row. If they are elevations, say so under Column corrections.")
    if suspect_rows.any() and (depth_m < 0).any():
        raise InputError(cause)
    problems.add_rows(table, suspect_rows, cause, Action.KEPT)


def _rejoin_side_by_side_lists(table: pd.DataFrame) -> pd.DataFrame:
    """Where a list of strata stands beside a list of tests, a row's test need not lie in that row's stratum.

    Each such borehole is split into its tests and its strata, which are then joined by depth.
    """
    holes = hole_numbers(table)
    bottom_m = float_column(table, "bottom_m")
    depth_m = float_column(table, "depth_m")
    top_m = _fill_tops_from_stratum_above(float_column(table, "top_m"), bottom_m, holes)
    has_test = ~np.isnan(depth_m)
    has_stratum = ~np.isnan(bottom_m)
    hole_has_strata = _group_by_hole(table, has_stratum).transform("any").to_numpy()
    is_outside_stratum = (depth_m > bottom_m + _ROUNDING_TOLERANCE_M) | (depth_m < top_m - _ROUNDING_TOLERANCE_M)
    is_mismatched = is_outside_stratum | (has_test & ~has_stratum & hole_has_strata)
    if not is_mismatched.any():
        return table

    is_side_by_side = np.isin(holes, holes[is_mismatched])
    stratum_fields = ["top_m", "bottom_m", "soil", "age", *_lab_fields_of_strata(table)]
    test_fields = [field for field in ("n", "depth_m", *LAB_FIELDS) if field not in stratum_fields]
    tests = table[is_side_by_side & has_test].drop(columns=stratum_fields, errors="ignore")
    strata = table[is_side_by_side & has_stratum].drop_duplicates(["bh_id", "bottom_m"])
    strata = strata.drop(columns=test_fields, errors="ignore")
    return stack_tables([table[~is_side_by_side], join_strata(tests, strata)])


def _fill_tops_from_stratum_above(top_m: Array, bottom_m: Array, holes: Array) -> Array:
    if not np.isnan(top_m).any():
        return top_m
    rows = pd.DataFrame({"hole": holes, "bottom": bottom_m})
    strata = rows.drop_duplicates().sort_values(["hole", "bottom"])
    strata["top"] = strata.groupby("hole")["bottom"].shift()
    bottom_above_m = rows.merge(strata, how="left")["top"].to_numpy()
    return np.where(np.isnan(top_m), bottom_above_m, top_m)


def _lab_fields_of_strata(table: pd.DataFrame) -> list[str]:
    """The laboratory fields whose columns follow the soil name, with no column of tests in between."""
    positions = {field: column.position for field, column in source_columns(table).items()}
    if "soil" not in positions:
        return []
    soil_position = positions["soil"]
    test_positions = [positions[field] for field in ("n", "blows") if field in positions]
    lab_fields = []
    for field in LAB_FIELDS:
        if field in positions and positions[field] > soil_position:
            has_tests_between = any(soil_position < position < positions[field] for position in test_positions)
            if not has_tests_between:
                lab_fields.append(field)
    return lab_fields
