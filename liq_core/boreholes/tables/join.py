"""Join the tests to their strata, the logs to the table of boreholes, and laboratory samples to the intervals."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...arrays import Array, float_column, object_array, run_starts, take_or_blank, text_column
from ...errors import InputError
from ...files.values import comparable_text
from ...text import tr
from ..borehole_log import MAX_TEST_BELOW_STRATA_M
from ..lab_samples import LAB_FIELDS
from ..log_values import MAX_DEPTH_M, TEST_OFFSET_M
from ..problems import Action, Problems
from .table_attributes import with_unread_headers

_FIELDS_FROM_HOLE_TABLE = ("bh_id", "lon", "lat", "gwl_m", "elev_m")
_FIELDS_FROM_STRATUM = ("soil", "age", *LAB_FIELDS)
_POSITION_DECIMALS = 5
"""Positions in degrees that agree to this many decimals, about a metre, are the same."""


def has_depths(table: pd.DataFrame) -> bool:
    return "depth_m" in table or "bottom_m" in table


def require_log_columns(table: pd.DataFrame) -> None:
    """Raise an InputError unless the table has depths and N values."""
    if not has_depths(table):
        message = tr("No column holds the depth. Head one depth_m or 深度, or two top_m and bottom_m.")
        raise InputError(with_unread_headers(message, table))
    if "n" not in table:
        raise InputError(with_unread_headers(tr("No column holds the N value. Head one n or N値."), table))


def hole_numbers(table: pd.DataFrame) -> Array:
    """A number for each row's borehole, from 0 in order of appearance. A row with no id has -1."""
    numbers, _ = pd.factorize(object_array(table["bh_id"]))
    return numbers


def join_keys(left: pd.DataFrame, right: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """The ids on which to join two tables.

    Character width, case and leading zeros are ignored, unless that would merge two boreholes.
    """
    left_keys = _simplified_ids(left["bh_id"])
    right_keys = _simplified_ids(right["bh_id"])
    if left_keys.nunique() == left["bh_id"].nunique() and right_keys.nunique() == right["bh_id"].nunique():
        return left_keys, right_keys
    return left["bh_id"], right["bh_id"]


def _simplified_ids(ids: pd.Series) -> pd.Series:
    simplified = {hole_id: comparable_text(hole_id).lstrip("0") for hole_id in ids.dropna().unique()}
    return ids.map(simplified).astype(object)


def join_holes(logs: pd.DataFrame, holes: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    """Give each log row its borehole's position and elevation, and the shallowest water level in either table."""
    holes = holes[holes["bh_id"].notna()]
    log_keys, hole_keys = join_keys(logs, holes)
    positions = holes.reindex(columns=["lon", "lat"]).round(_POSITION_DECIMALS)
    keys_of_positions = positions.assign(key=hole_keys).dropna().drop_duplicates()["key"]
    has_two_positions = hole_keys.isin(keys_of_positions[keys_of_positions.duplicated()]).to_numpy()
    problems.add_rows(holes, has_two_positions, tr("One id is at two places."), Action.HOLE_LEFT_OUT)
    has_no_log = ~hole_keys.isin(log_keys).to_numpy()
    problems.add_rows(holes, has_no_log, tr("No test row has this borehole id."), Action.HOLE_LEFT_OUT)

    joined = logs.copy()
    for field in _FIELDS_FROM_HOLE_TABLE:
        if field not in holes:
            continue
        by_hole = holes[field][~has_two_positions].groupby(hole_keys[~has_two_positions])
        if field == "gwl_m":
            joined[field] = np.fmin(log_keys.map(by_hole.min()).to_numpy(float), float_column(logs, field))
        else:
            values = log_keys.map(by_hole.first())
            joined[field] = values.where(values.notna(), logs[field]) if field in logs else values
    return joined


def join_strata(tests: pd.DataFrame, strata: pd.DataFrame) -> pd.DataFrame:
    """A row for each test with the stratum that it lies in, followed by a row for each stratum that has no test."""
    test_keys, stratum_keys = join_keys(tests, strata)
    depth_m = float_column(tests, "depth_m")
    depth_m = np.where(np.isnan(depth_m), float_column(tests, "top_m") + TEST_OFFSET_M, depth_m)
    tests = tests.assign(key=test_keys, depth_m=depth_m)
    bottom_m = float_column(strata, "bottom_m" if "bottom_m" in strata else "depth_m")
    strata = strata.assign(key=stratum_keys, bottom_m=bottom_m).drop(columns="depth_m", errors="ignore")

    holes, _ = pd.factorize(np.concatenate([object_array(tests["key"]), object_array(strata["key"])]))
    test_holes, stratum_holes = np.split(holes, [len(tests)])
    order = np.lexsort((bottom_m, stratum_holes))
    strata = strata.iloc[order]
    stratum_holes = stratum_holes[order]
    bottom_m = bottom_m[order]
    usable_strata = np.flatnonzero(~np.isnan(bottom_m) & (stratum_holes >= 0))

    # The extra entry at the end stays -1. It serves the tests with no id, whose borehole number is -1.
    last_stratum_of_hole = np.full(holes.max() + 2, -1)
    last_stratum_of_hole[stratum_holes[usable_strata]] = usable_strata
    last_stratum = last_stratum_of_hole[test_holes]
    _extend_last_strata(bottom_m, last_stratum, depth_m)

    # The first bottom at or below a test is that of its stratum, if it is in the same borehole.
    bottom_sort_keys = _hole_and_depth_key(stratum_holes[usable_strata], bottom_m[usable_strata])
    next_below = np.searchsorted(bottom_sort_keys, _hole_and_depth_key(test_holes, depth_m))
    candidate = np.append(usable_strata, -1)[next_below]
    stratum_of_test = np.where(stratum_holes[candidate] == test_holes, candidate, -1)

    strata = strata.assign(bottom_m=bottom_m, bh_id=_ids_as_spelled_in_tests(strata, tests))
    joined = _copy_stratum_values(tests, strata, stratum_of_test, hole_has_strata=last_stratum >= 0)
    untested_strata = strata[~np.isin(np.arange(len(strata)), stratum_of_test)]
    return stack_tables([joined, untested_strata])


def _extend_last_strata(bottom_m: Array, last_stratum: Array, test_depth_m: Array) -> None:
    """Deepen `bottom_m` in place, so that each borehole's last stratum includes a test that lies just below it.

    `last_stratum` has an index into `bottom_m` for each test, or -1.
    """
    log_end_m = take_or_blank(bottom_m, last_stratum)
    is_just_below = (test_depth_m > log_end_m) & (test_depth_m <= log_end_m + MAX_TEST_BELOW_STRATA_M)
    np.maximum.at(bottom_m, last_stratum[is_just_below], test_depth_m[is_just_below] + TEST_OFFSET_M)


def _hole_and_depth_key(holes: Array, depth_m: Array) -> Array:
    """One number that sorts by borehole and then by depth."""
    return holes * 2 * MAX_DEPTH_M + np.clip(depth_m, -1, MAX_DEPTH_M + 1)


def _ids_as_spelled_in_tests(strata: pd.DataFrame, tests: pd.DataFrame) -> Array:
    id_by_key = tests.dropna(subset=["key"]).drop_duplicates("key").set_index("key")["bh_id"]
    ids = object_array(strata["key"].map(id_by_key))
    return np.where(pd.isna(ids), object_array(strata["bh_id"]), ids)


def _copy_stratum_values(
    tests: pd.DataFrame, strata: pd.DataFrame, stratum_of_test: Array, hole_has_strata: Array
) -> pd.DataFrame:
    """The tests with the top and the bottom of their strata, and with the strata's soil values where they have none."""
    limits = {}
    for field in ("top_m", "bottom_m"):
        stratum_limit_m = take_or_blank(float_column(strata, field), stratum_of_test)
        limits[field] = np.where(hole_has_strata, stratum_limit_m, float_column(tests, field))
    joined = tests.assign(**limits)
    for field in _FIELDS_FROM_STRATUM:
        if field in strata:
            read_column = text_column if field in ("soil", "age") else float_column
            test_values = read_column(tests, field)
            stratum_values = take_or_blank(read_column(strata, field), stratum_of_test)
            values = np.where(pd.isna(test_values), stratum_values, test_values)
            joined[field] = pd.Series(values, tests.index, test_values.dtype)
    return joined


def join_samples(intervals: pd.DataFrame, samples: pd.DataFrame, problems: Problems) -> None:
    """Fill the blank laboratory values of `intervals`, in place, from the nearest sample in the same stratum."""
    interval_keys, sample_keys = map(object_array, join_keys(intervals, samples))
    top_m = float_column(intervals, "top_m")
    bottom_m = float_column(intervals, "bottom_m")
    soil = text_column(intervals, "soil")
    # Without a soil name, nothing shows that two intervals are one stratum.
    stratum = np.cumsum(run_starts(interval_keys) | run_starts(soil) | pd.isna(soil))

    sample_depth_m = _sample_depths_m(samples)
    sample_numbers = np.arange(len(samples))
    limits = pd.DataFrame({"key": interval_keys, "top": top_m, "bottom": bottom_m, "stratum": stratum})
    located = pd.DataFrame({"key": sample_keys, "sample_depth": sample_depth_m, "sample": sample_numbers}).merge(limits)
    located = located[(located["sample_depth"] > located["top"]) & (located["sample_depth"] <= located["bottom"])]
    is_outside_logs = ~np.isin(sample_numbers, located["sample"])
    cause = tr("No log has this borehole id and the sample's depth of {value} m.", value="{value}")
    problems.add_rows(samples, is_outside_logs, cause, Action.SAMPLES_UNUSED, sample_depth_m)

    test_depth_m = float_column(intervals, "depth_m")
    interval_depth_m = np.where(np.isnan(test_depth_m), (top_m + bottom_m) / 2, test_depth_m)
    # Each interval is paired with every sample of its stratum. The column "index" is the interval's row.
    pairs = pd.DataFrame({"stratum": stratum, "interval_depth": interval_depth_m}).reset_index()
    pairs = pairs.merge(located[["stratum", "sample_depth", "sample"]])
    distance_m = np.abs(pairs["interval_depth"] - pairs["sample_depth"]).to_numpy()
    pairs = pairs.iloc[np.argsort(distance_m, kind="stable")]
    for field in LAB_FIELDS:
        if field in samples:
            values = pd.Series(float_column(samples, field)[pairs["sample"]])
            nearest_values = values.groupby(pairs["index"].to_numpy()).first()
            intervals[field] = intervals[field].fillna(nearest_values)


def _sample_depths_m(samples: pd.DataFrame) -> Array:
    """Each sample's stated depth, or else the middle of its range, or else its bottom."""
    bottom_m = float_column(samples, "bottom_m")
    middle_m = (np.fmin(float_column(samples, "top_m"), bottom_m) + bottom_m) / 2
    depth_m = float_column(samples, "depth_m")
    return np.where(np.isnan(depth_m), middle_m, depth_m)


def stack_tables(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Put the tables one below the other. A numeric column stays numeric where a table lacks it."""
    columns = {}
    for name in dict.fromkeys(name for table in tables for name in table):
        is_numeric = all(table[name].dtype.kind in "fiu" for table in tables if name in table)
        read_column = float_column if is_numeric else text_column
        values = np.concatenate([read_column(table, name) for table in tables])
        columns[name] = pd.Series(values, dtype=values.dtype)
    return pd.DataFrame(columns, copy=False)
