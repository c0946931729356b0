"""The checks that every log passes, whether it comes from XML, a table or a layer.

Here `hole_index` is the number of each row's borehole, from 0, in a table sorted by borehole and depth.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..argument_checks import require_fields
from ..arrays import Array, any_by, float_column, object_array, run_ends, run_starts, sum_by, text_column
from ..errors import InputError
from ..feedback import Feedback
from ..fields import FIELDS
from ..geometry.geodesy import in_japan
from ..text import tr
from .log_values import MAX_DEPTH_M
from .plausibility import (
    clear_impossible_values,
    clear_unlikely_values,
    find_outlying_depths,
    outlying_depth_cause,
    reject_wrong_depth_units,
    repair_soil_names,
)
from .problems import Action, Problems, first_row_per_hole
from .splitting import split_intervals
from .tables.join import join_samples

NUMBER_COLUMNS = (
    "lon",
    "lat",
    "top_m",
    "bottom_m",
    "depth_m",
    "n",
    "fc",
    "d50",
    "d10",
    "ip",
    "gamma",
    "gwl_m",
    "elev_m",
    "gwl_est",
    "clay",
    "sounding",
)
COLUMNS = (
    "bh_id",
    "lon",
    "lat",
    "top_m",
    "bottom_m",
    "depth_m",
    "n",
    "soil",
    "fc",
    "d50",
    "d10",
    "ip",
    "gamma",
    "age",
    "gwl_m",
    "elev_m",
    "notes",
    "gwl_est",
    "bh_name",
    "source",
    "row",
    "clay",
    "sounding",
)
_DEPTH_COLUMNS = ["top_m", "bottom_m", "depth_m"]
_SAME_POSITION_DEGREES = 2e-5
_OVERLAP_TOLERANCE_M = 0.0051
_SAME_LEVEL_M = 0.005


@dataclass(frozen=True)
class Boreholes:
    """Borehole logs that have passed the checks. `read_boreholes` and `boreholes_from_table` make them."""

    intervals: pd.DataFrame
    """A row per depth interval, sorted by `bh_id` and depth, with `lon` and `lat` in JGD2011."""
    problems: pd.DataFrame
    """What was wrong, and what was done: `source`, `bh_id`, `row`, `cause`, `action`, `lon`, `lat`,
    `severity` and `value`."""
    rejected: pd.DataFrame
    """The first row of each borehole that could not be used."""

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north, in degrees."""
        lon, lat = self.intervals["lon"], self.intervals["lat"]
        return float(lon.min()), float(lat.min()), float(lon.max()), float(lat.max())


def ensure_sorted(intervals: pd.DataFrame) -> pd.DataFrame:
    """Return checked intervals sorted by borehole and depth, in case a caller has reordered them."""
    require_fields(intervals, ("bh_id", "lon", "lat", "top_m", "bottom_m", "soil", "age"), "intervals")
    if len(intervals) and _is_sorted_without_overlaps(intervals):
        return intervals
    sorted_intervals = _sort_by_hole_and_depth(intervals)
    if not len(sorted_intervals) or not _is_sorted_without_overlaps(sorted_intervals):
        raise InputError(
            tr("The intervals are empty or overlap. Check an edited table again with boreholes_from_table.")
        )
    return sorted_intervals


def _is_sorted_without_overlaps(intervals: pd.DataFrame) -> bool:
    row_ids = intervals["bh_id"].to_numpy()
    top_m = float_column(intervals, "top_m")
    bottom_m = float_column(intervals, "bottom_m")
    is_first = run_starts(row_ids)
    hole_ids = pd.Index(row_ids[is_first], dtype=object)
    is_below_previous = is_first | (top_m >= np.roll(bottom_m, 1) - _OVERLAP_TOLERANCE_M)
    return bool(hole_ids.is_monotonic_increasing and hole_ids.is_unique and is_below_previous.all())


def check_rows(
    rows: pd.DataFrame, problems: Problems, feedback: Feedback, samples: pd.DataFrame | None = None
) -> Boreholes:
    """Turn rows of tests or strata into checked intervals, with the values of any lab `samples` joined to them.

    A wrong value is cleared, a wrong row is dropped, and a borehole that cannot be trusted is rejected. Each of these
    is added to `problems`.
    """
    table = _standard_columns(rows)
    table = _drop_rows_without_id_or_depth(table, problems)
    clear_impossible_values(table, problems)
    table = _separate_holes_with_same_id(table, problems)
    feedback.step(0.3)
    table = _sort_by_hole_and_depth(table)
    feedback.step(0.5)
    table = _drop_repeated_rows(table, problems)
    table = _drop_mistyped_rows(table, problems)
    hole_index = _hole_index(table)
    feedback.step(0.7)

    # No rows are dropped from here until the end, so `hole_index` stays valid.
    _unify_water_and_elevation(table, hole_index, problems)
    is_rejected = _reject_bad_positions(table, hole_index, problems)
    table["top_m"], table["bottom_m"], table["depth_m"] = split_intervals(table, hole_index)
    if samples is not None:
        join_samples(table, samples, problems)
        clear_impossible_values(table, problems)
    is_rejected |= reject_wrong_depth_units(table, hole_index, problems)
    is_rejected |= repair_soil_names(table, problems)
    is_rejected |= _reject_bad_depths(table, hole_index, _extend_to_whole_holes(is_rejected, hole_index), problems)
    _trim_overlaps(table, hole_index)
    clear_unlikely_values(table, hole_index, problems)

    is_rejected = _extend_to_whole_holes(is_rejected, hole_index)
    rejected_holes = table[is_rejected & run_starts(hole_index)].reset_index(drop=True)
    return Boreholes(_drop_rows(table, is_rejected), problems.to_table(table), rejected_holes)


def _standard_columns(rows: pd.DataFrame) -> pd.DataFrame:
    """Return a new table with exactly COLUMNS. Those that `rows` lacks are blank."""
    columns = {}
    for name in COLUMNS:
        if name in NUMBER_COLUMNS or name == "row":
            columns[name] = float_column(rows, name)
        else:
            columns[name] = pd.Series(text_column(rows, name), dtype=object)
    return pd.DataFrame(columns, copy=False)


def _hole_index(table: pd.DataFrame) -> Array:
    return np.cumsum(run_starts(table["bh_id"].to_numpy())) - 1


def _depth_columns(table: pd.DataFrame) -> tuple[Array, Array, Array]:
    """Return the top, the bottom and the test's depth of each row."""
    return float_column(table, "top_m"), float_column(table, "bottom_m"), float_column(table, "depth_m")


def _extend_to_whole_holes(mask: Array, hole_index: Array) -> Array:
    return any_by(hole_index, mask, len(mask))[hole_index]


def _drop_rows(table: pd.DataFrame, mask: Array) -> pd.DataFrame:
    # A city's logs are large, so they are copied only if a row is dropped.
    return table[~mask].reset_index(drop=True) if mask.any() else table


def _drop_rows_without_id_or_depth(table: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    lacks_id = table["bh_id"].isna().to_numpy()
    problems.add_rows(table, lacks_id, tr("The row has no borehole id."), Action.ROW_LEFT_OUT)
    lacks_depth = np.isnan(table[["bottom_m", "depth_m"]].to_numpy()).all(axis=1) & ~lacks_id
    if not lacks_depth.any():
        return _drop_rows(table, lacks_id)

    # A borehole with no depth in any row stays for now, so that it is rejected under its id later.
    hole_has_depths = table["bh_id"].isin(table["bh_id"][~lacks_depth]).to_numpy()
    is_dropped = lacks_depth & hole_has_depths
    # A row with no test data is a heading, not an error. It gives the position and levels of its borehole.
    has_test_data = table[["top_m", "n", "soil", "fc"]].notna().any(axis=1).to_numpy()
    problems.add_rows(table, is_dropped & has_test_data, tr("The row has no usable depth."), Action.ROW_LEFT_OUT)
    for name in ("lon", "lat", "gwl_m", "elev_m"):
        heading_values = table[lacks_depth].groupby("bh_id")[name].agg("min" if name == "gwl_m" else "first")
        table[name] = table[name].fillna(table["bh_id"].map(heading_values).astype(float))
    return _drop_rows(table, lacks_id | is_dropped)


def _separate_holes_with_same_id(table: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    """Where one id has a separate log at each of several positions, name the boreholes ID#1, ID#2 and so on."""
    positions_by_id = table.groupby("bh_id", sort=False)[["lon", "lat"]]
    extent_degrees = (positions_by_id.transform("max") - positions_by_id.transform("min")).to_numpy()
    has_several_positions = (extent_degrees > _SAME_POSITION_DEGREES).any(axis=1)
    if not has_several_positions.any():
        return table
    ids = object_array(table["bh_id"])
    for hole_id, rows in table[has_several_positions].groupby("bh_id"):
        groups = [group for _, group in rows.groupby([rows["lon"].round(5), rows["lat"].round(5)])]
        if rows["lon"].isna().any() or not _are_separate_logs(groups):
            continue
        for number, group in enumerate(groups, 1):
            new_id = f"{hole_id}#{number}"
            ids[group.index] = new_id
            first_row = group.iloc[0]
            problems.add(
                first_row["source"],
                tr("One id is at two places."),
                Action.SEPARATE_HOLE,
                hole_id,
                row=first_row["row"],
                value=new_id,
                lonlat=(first_row["lon"], first_row["lat"]),
            )
    return table.assign(bh_id=pd.Series(ids, dtype=object))


def _are_separate_logs(groups: list[pd.DataFrame]) -> bool:
    """Separate logs each have several rows, and cover some of the same depths. Otherwise a position is mistyped."""
    depths_by_group = [group[_DEPTH_COLUMNS].to_numpy() for group in groups]
    if any(np.isnan(depths).all() for depths in depths_by_group):
        return False
    if min(len(group) for group in groups) <= 1:
        return False
    deepest_start_m = max(np.nanmin(depths) for depths in depths_by_group)
    shallowest_end_m = min(np.nanmax(depths) for depths in depths_by_group)
    return bool(deepest_start_m < shallowest_end_m)


def _sort_by_hole_and_depth(table: pd.DataFrame) -> pd.DataFrame:
    """Rows at the same depth are sorted by N."""
    top_m, bottom_m, depth_m = _depth_columns(table)
    bottom_or_depth_m = np.where(np.isnan(bottom_m), depth_m, bottom_m)
    id_rank, _ = pd.factorize(table["bh_id"], sort=True)
    # lexsort sorts by its last key first.
    order = np.lexsort((float_column(table, "n"), depth_m, top_m, bottom_or_depth_m, id_rank))
    is_out_of_order = (np.diff(order) < 0).any()
    return table.iloc[order].reset_index(drop=True) if is_out_of_order else table


def _drop_repeated_rows(table: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    # In a sorted table, a repeat is next to a row with the same borehole and depths. Only those rows are compared.
    depths = np.nan_to_num(table[_DEPTH_COLUMNS].to_numpy(), nan=-1)
    matches_previous = ~run_starts(table["bh_id"].to_numpy()) & (depths == np.roll(depths, 1, axis=0)).all(axis=1)
    is_candidate = matches_previous | np.roll(matches_previous, -1)
    is_repeat = np.zeros(len(table), dtype=bool)
    is_repeat[is_candidate] = table[is_candidate].duplicated(["bh_id", "soil", *NUMBER_COLUMNS]).to_numpy()
    problems.add_rows(table, is_repeat, tr("The row repeats another."), Action.ROW_SKIPPED)
    return _drop_rows(table, is_repeat)


def _drop_mistyped_rows(table: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    """Drop rows with wrong depths, if their borehole has only a few. One with more is rejected later."""
    top_m, bottom_m, depth_m = _depth_columns(table)
    hole_index = _hole_index(table)

    is_outlier = np.zeros(len(table), dtype=bool)
    test_only_rows = np.flatnonzero(np.isnan(bottom_m) & ~np.isnan(depth_m))
    is_outlier[test_only_rows] = find_outlying_depths(depth_m[test_only_rows], hole_index[test_only_rows])
    problems.add_rows(table, is_outlier, outlying_depth_cause(), Action.TEST_LEFT_OUT, depth_m)

    # Rows at the same depth are sorted by N, so the one that stays has the lower N.
    is_second_test = ~run_starts(hole_index) & (depth_m == np.roll(depth_m, 1)) & ~(top_m >= np.roll(bottom_m, 1))
    is_second_test = _only_where_few(is_second_test, hole_index)
    cause = tr("Two tests are at {value} m.", value="{value}")
    problems.add_rows(table, is_second_test, cause, Action.LOWER_N_USED, depth_m)

    has_bad_bottom = (bottom_m <= top_m) | ((bottom_m > MAX_DEPTH_M) & ~np.isnan(top_m))
    has_bad_bottom = _only_where_few(has_bad_bottom, hole_index)
    problems.add_rows(table, has_bad_bottom, _invalid_depths_cause(), Action.ROW_LEFT_OUT, bottom_m)
    return _drop_rows(table, is_outlier | is_second_test | has_bad_bottom)


def _only_where_few(mask: Array, hole_index: Array) -> Array:
    """Keep `mask` in the boreholes where it marks at most a tenth of the rows, or one row of three or more."""
    row_count = np.bincount(hole_index)
    allowed_count = np.where(row_count > 2, np.maximum(row_count // 10, 1), 0)
    return mask & (sum_by(hole_index, mask, 0) <= allowed_count)[hole_index]


def _invalid_depths_cause() -> str:
    return tr("The depths are missing, negative or reversed.")


def _unify_water_and_elevation(table: pd.DataFrame, hole_index: Array, problems: Problems) -> None:
    """Give each borehole one water depth and collar height: the smallest. The shallowest water is the safe choice."""
    for name in ("gwl_m", "elev_m"):
        values = float_column(table, name)
        smallest = table[name].groupby(hole_index).transform("min").to_numpy()
        cause = tr(
            "{field} differs between the rows of one borehole ({value}).", field=tr(FIELDS[name].label), value="{value}"
        )
        first_different = first_row_per_hole(table, values > smallest + _SAME_LEVEL_M)
        problems.add_rows(table, first_different, cause, Action.SMALLEST_USED, values)
        table[name] = smallest
    water_m = float_column(table, "gwl_m")
    cause = tr("The water level {value} m is above the ground.", value="{value}")
    problems.add_rows(table, (water_m < 0) & run_starts(hole_index), cause, Action.AT_SURFACE, water_m)
    table["gwl_m"] = np.maximum(water_m, 0)


def _reject_bad_positions(table: pd.DataFrame, hole_index: Array, problems: Problems) -> Array:
    """Give each borehole its median position. Return a mask of the rows that cause their borehole's rejection."""
    positions = table[["lon", "lat"]]
    median_lonlat = positions.groupby(hole_index).transform("median").to_numpy()
    median_lon, median_lat = median_lonlat.T
    is_elsewhere = (np.abs(positions.to_numpy() - median_lonlat) > _SAME_POSITION_DEGREES / 2).any(axis=1)
    is_in_japan = in_japan(median_lon, median_lat)
    position_texts = np.full(len(table), None)
    for row in np.flatnonzero(is_elsewhere | (~is_in_japan & run_starts(hole_index))):
        position_texts[row] = ", ".join(f"{degrees:.9g}" for degrees in positions.iloc[row])
    table["lon"], table["lat"] = median_lon, median_lat

    lacks_position = np.isnan(median_lonlat).any(axis=1)
    first_missing = first_row_per_hole(table, lacks_position)
    first_abroad = first_row_per_hole(table, ~lacks_position & ~is_elsewhere & ~is_in_japan)
    problems.add_rows(table, first_missing, tr("The borehole has no position."), Action.HOLE_LEFT_OUT)
    problems.add_rows(table, is_elsewhere, tr("One id is at two places."), Action.HOLE_LEFT_OUT, position_texts)
    cause = tr("The point is outside Japan. Check the coordinates and their CRS.")
    problems.add_rows(table, first_abroad, cause, Action.HOLE_LEFT_OUT, position_texts)
    return first_missing | is_elsewhere | first_abroad


def _reject_bad_depths(table: pd.DataFrame, hole_index: Array, already_rejected: Array, problems: Problems) -> Array:
    """Return a mask of the rows whose depths are invalid or overlap, in the boreholes that are not yet rejected."""
    top_m, bottom_m, depth_m = _depth_columns(table)
    has_row_above = ~run_starts(hole_index)
    is_invalid = ~((top_m >= 0) & (bottom_m > top_m) & (bottom_m <= MAX_DEPTH_M)) | (depth_m < 0)
    starts_too_high = has_row_above & (top_m < np.roll(bottom_m, 1) - _OVERLAP_TOLERANCE_M)
    is_second_test = has_row_above & (depth_m == np.roll(depth_m, 1))

    invalid_rows = is_invalid & ~is_second_test & ~already_rejected
    problems.add_rows(table, invalid_rows, _invalid_depths_cause(), Action.HOLE_LEFT_OUT, bottom_m)
    overlapping_rows = ((starts_too_high & ~is_invalid) | is_second_test) & ~already_rejected
    cause = tr("The interval overlaps the one above it.")
    problems.add_rows(table, overlapping_rows, cause, Action.HOLE_LEFT_OUT, np.where(is_second_test, depth_m, top_m))
    return invalid_rows | overlapping_rows


def _trim_overlaps(table: pd.DataFrame, hole_index: Array) -> None:
    """Rounding can make an interval overlap the next by a few millimetres."""
    bottom_m = float_column(table, "bottom_m")
    next_top_m = np.roll(float_column(table, "top_m"), -1)
    table["bottom_m"] = np.where(run_ends(hole_index), bottom_m, np.minimum(bottom_m, next_top_m))
