"""Tables taken together: tests joined to their strata, and both to the table of holes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...arrays import Array, float_column, object_array, run_starts, take_or_blank, text_column
from ...errors import InputError
from ...files.values import comparable_text
from ...text import short_list, tr
from ..borehole_log import MAX_TEST_BELOW_STRATA_M
from ..lab_samples import LAB_FIELDS
from ..log_values import MAX_DEPTH_M, TEST_OFFSET_M
from ..problems import Action, Problems

_HOLE_FIELDS = ("lon", "lat", "gwl_m", "elev_m")
_SOIL_FIELDS = ("soil", "age", *LAB_FIELDS)


def has_depths(table: pd.DataFrame) -> bool:
    return "depth_m" in table or "bottom_m" in table


def unread_columns(table: pd.DataFrame) -> str:
    unread = table.attrs.get("unread")
    return " " + tr("Columns not read: {columns}", columns=short_list(unread)) if unread else ""


def require_log_columns(table: pd.DataFrame) -> None:
    if not has_depths(table):
        raise InputError(
            tr("No column holds the depth. Head one depth_m or 深度, or two top_m and bottom_m.")
            + unread_columns(table)
        )
    if "n" not in table:
        raise InputError(tr("No column holds the N value. Head one n or N値.") + unread_columns(table))


def keys_for(table: pd.DataFrame, other: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Ids to join on. Width, case and leading zeros are ignored, unless that would merge two holes."""

    def loose(ids: pd.Series) -> pd.Series:
        return ids.map({name: comparable_text(name).lstrip("0") for name in ids.dropna().unique()}).astype(object)

    ids = table["bh_id"], other["bh_id"]
    keys = loose(ids[0]), loose(ids[1])
    return keys if all(key.nunique() == name.nunique() for key, name in zip(keys, ids)) else ids


def join_holes(logs: pd.DataFrame, holes: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    """Give each log row its hole's position and height, and the shallowest water that any table gives it."""
    holes = holes[holes["bh_id"].notna()]
    log_keys, hole_keys = keys_for(logs, holes)
    places = holes.reindex(columns=["lon", "lat"]).round(5).assign(key=hole_keys).dropna().drop_duplicates()
    twice = hole_keys.isin(places["key"][places["key"].duplicated()]).to_numpy()
    problems.add_rows(holes, twice, tr("One id is at two places."), Action.HOLE_LEFT_OUT)
    unlogged = ~hole_keys.isin(log_keys).to_numpy()
    problems.add_rows(holes, unlogged, tr("No test row has this borehole id."), Action.HOLE_LEFT_OUT)
    joined = logs.copy()
    for name in ("bh_id", *_HOLE_FIELDS):
        if name in holes:
            stated = holes[name][~twice].groupby(hole_keys[~twice])
            if name == "gwl_m":
                joined[name] = np.fmin(log_keys.map(stated.min()).to_numpy(float), float_column(logs, name))
            else:
                known = log_keys.map(stated.first())
                joined[name] = known.where(known.notna(), logs[name]) if name in logs else known
    return joined


def join_strata(tests: pd.DataFrame, strata: pd.DataFrame) -> pd.DataFrame:
    """Each test with the stratum it lies in, and a row for each stratum that has none."""
    test_keys, strata_keys = keys_for(tests, strata)
    depth = float_column(tests, "depth_m")
    tests = tests.assign(
        key=test_keys, depth_m=np.where(np.isnan(depth), float_column(tests, "top_m") + TEST_OFFSET_M, depth)
    )
    strata = strata.assign(
        key=strata_keys, bottom_m=float_column(strata, "bottom_m" if "bottom_m" in strata else "depth_m")
    )
    hole = pd.factorize(np.concatenate([object_array(tests["key"]), object_array(strata["key"])]))[0]
    test_hole, strata_hole = hole[: len(tests)], hole[len(tests) :]
    order = np.lexsort((float_column(strata, "bottom_m"), strata_hole))
    strata, strata_hole = strata.drop(columns="depth_m", errors="ignore").iloc[order], strata_hole[order]
    depth, bottoms = float_column(tests, "depth_m"), float_column(strata, "bottom_m")
    last = np.full(hole.max() + 2, -1)
    sound = np.flatnonzero(~np.isnan(bottoms) & (strata_hole >= 0))
    last[strata_hole[sound]] = sound
    end = take_or_blank(bottoms, last[test_hole])
    just_below = (depth > end) & (depth <= end + MAX_TEST_BELOW_STRATA_M)
    np.maximum.at(bottoms, last[test_hole[just_below]], depth[just_below] + TEST_OFFSET_M)

    def key(holes: Array, depths: Array) -> Array:
        return holes * 2 * MAX_DEPTH_M + np.clip(depths, -1, MAX_DEPTH_M + 1)

    found = np.append(sound, -1)[np.searchsorted(key(strata_hole[sound], bottoms[sound]), key(test_hole, depth))]
    holder = np.where(strata_hole[found] == test_hole, found, -1)
    has_strata = last[test_hole] >= 0
    joined = tests.assign(
        top_m=np.where(has_strata, take_or_blank(float_column(strata, "top_m"), holder), float_column(tests, "top_m")),
        bottom_m=np.where(has_strata, take_or_blank(bottoms, holder), float_column(tests, "bottom_m")),
    )
    for name in (name for name in _SOIL_FIELDS if name in strata):
        column = text_column if name in ("soil", "age") else float_column
        own = column(tests, name)
        joined[name] = pd.Series(
            np.where(pd.isna(own), take_or_blank(column(strata, name), holder), own), tests.index, own.dtype
        )
    # Both take the tests' spelling of the id.
    spelling = tests.dropna(subset=["key"]).drop_duplicates("key").set_index("key")["bh_id"]
    ids = object_array(strata["key"].map(spelling))
    strata = strata.assign(bottom_m=bottoms, bh_id=np.where(pd.isna(ids), object_array(strata["bh_id"]), ids))
    return stack_tables([joined, strata[~np.isin(np.arange(len(strata)), holder)]])


def join_samples(intervals: pd.DataFrame, samples: pd.DataFrame, problems: Problems) -> None:
    """A sample speaks for its own stratum, the nearest first. A value in the log itself stays."""
    keys, sample_keys = map(object_array, keys_for(intervals, samples))
    top, bottom, test = (float_column(intervals, name) for name in ("top_m", "bottom_m", "depth_m"))
    soil = text_column(intervals, "soil")
    # Without a name, nothing says that two rows are one stratum.
    stratum = np.cumsum(run_starts(keys) | run_starts(soil) | pd.isna(soil))
    ends = float_column(samples, "top_m"), float_column(samples, "bottom_m"), float_column(samples, "depth_m")
    depth = np.where(np.isnan(ends[2]), (np.fmin(ends[0], ends[1]) + ends[1]) / 2, ends[2])
    rows = pd.DataFrame({"key": keys, "top": top, "bottom": bottom, "stratum": stratum})
    taken = pd.DataFrame({"key": sample_keys, "depth": depth, "sample": np.arange(len(samples))}).merge(rows)
    taken = taken[(taken["depth"] > taken["top"]) & (taken["depth"] <= taken["bottom"])]
    cause = tr("No log has this borehole id and the sample's depth of {value} m.", value="{value}")
    problems.add_rows(samples, ~np.isin(np.arange(len(samples)), taken["sample"]), cause, Action.SAMPLES_UNUSED, depth)
    pairs = pd.DataFrame({"stratum": stratum, "at": np.where(np.isnan(test), (top + bottom) / 2, test)})
    pairs = pairs.reset_index().merge(taken[["stratum", "depth", "sample"]])
    pairs = pairs.iloc[np.argsort(np.abs(pairs["at"] - pairs["depth"]).to_numpy(), kind="stable")]
    for name in filter(samples.__contains__, LAB_FIELDS):
        nearest = pd.Series(float_column(samples, name)[pairs["sample"]]).groupby(pairs["index"].to_numpy()).first()
        intervals[name] = intervals[name].fillna(nearest)


def stack_tables(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """One below the other. Numbers stay numbers where a table lacks the column."""

    def column(name: str) -> pd.Series:
        numeric = all(table[name].dtype.kind in "fiu" for table in tables if name in table)
        values = np.concatenate([(float_column if numeric else text_column)(table, name) for table in tables])
        return pd.Series(values, dtype=values.dtype)

    return pd.DataFrame(
        {name: column(name) for name in dict.fromkeys(name for table in tables for name in table)}, copy=False
    )
