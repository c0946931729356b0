"""The one gate that every log passes, from XML, a table or a layer: rows in, checked intervals out."""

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
    are_strays,
    clear_impossible_values,
    clear_unlikely_values,
    mend_soil_names,
    out_of_scale,
    stray_cause,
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
    *("bh_id", "lon", "lat", "top_m", "bottom_m", "depth_m", "n", "soil", "fc", "d50", "d10", "ip", "gamma", "age"),
    *("gwl_m", "elev_m", "notes", "gwl_est", "bh_name", "source", "row", "clay", "sounding"),
)
SAME_PLACE_DEGREES = 2e-5
_OVERLAP_M = 0.0051


@dataclass(frozen=True)
class Boreholes:
    """Checked logs."""

    intervals: pd.DataFrame
    """A row per depth interval, sorted by `bh_id` and depth, with `lon` and `lat` in JGD2011."""
    problems: pd.DataFrame
    """What was wrong, and what was done: `source`, `bh_id`, `row`, `cause`, `action`, `lon`, `lat`,
    `severity` and `value`."""
    rejected: pd.DataFrame
    """The first row of each hole that could not be used."""

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        lon, lat = self.intervals["lon"], self.intervals["lat"]
        return float(lon.min()), float(lat.min()), float(lon.max()), float(lat.max())


def ensure_sorted(intervals: pd.DataFrame) -> pd.DataFrame:
    """Checked intervals by hole and depth again, however a caller has sorted them since."""
    require_fields(intervals, ("bh_id", "lon", "lat", "top_m", "bottom_m", "soil", "age"), "intervals")
    if len(intervals) and _runs_downwards(intervals):
        return intervals
    ordered = _sorted(intervals)
    if not len(ordered) or not _runs_downwards(ordered):
        raise InputError(
            tr("The intervals are empty or overlap. Check an edited table again with boreholes_from_table.")
        )
    return ordered


def _runs_downwards(intervals: pd.DataFrame) -> bool:
    ids, top, bottom = (
        intervals["bh_id"].to_numpy(),
        float_column(intervals, "top_m"),
        float_column(intervals, "bottom_m"),
    )
    first = run_starts(ids)
    by_id = pd.Index(ids[first], dtype=object)
    by_depth = first | (top >= np.roll(bottom, 1) - _OVERLAP_M)
    return bool(by_id.is_monotonic_increasing and by_id.is_unique and by_depth.all())


def check_rows(
    rows: pd.DataFrame, problems: Problems, feedback: Feedback, samples: pd.DataFrame | None = None
) -> Boreholes:
    table = pd.DataFrame(
        {
            name: float_column(rows, name)
            if name in (*NUMBER_COLUMNS, "row")
            else pd.Series(text_column(rows, name), dtype=object)
            for name in COLUMNS
        },
        copy=False,
    )
    table = _drop_unplaceable_rows(table, problems)
    clear_impossible_values(table, problems)
    table = _separate_places(table, problems)
    feedback.step(0.3)
    table = _sorted(table)
    feedback.step(0.5)
    table = _drop_bad_tests(_drop_repeats(table, problems), problems)
    hole = np.cumsum(run_starts(table["bh_id"].to_numpy())) - 1
    feedback.step(0.7)
    _spread_hole_values(table, hole, problems)
    unusable = _misplaced(table, hole, problems)
    for name, values in zip(("top_m", "bottom_m", "depth_m"), split_intervals(table, hole)):
        table[name] = values
    if samples is not None:
        join_samples(table, samples, problems)
        clear_impossible_values(table, problems)
    unusable |= out_of_scale(table, hole, problems) | mend_soil_names(table, problems)
    unusable |= _inconsistent(table, hole, any_by(hole, unusable, len(table))[hole], problems)
    clear_unlikely_values(table, hole, problems)
    unusable = any_by(hole, unusable, len(table))[hole]
    rejected = table[unusable & run_starts(hole)].reset_index(drop=True)
    return Boreholes(_without(table, unusable), problems.table(table), rejected)


def _without(table: pd.DataFrame, dropped: Array) -> pd.DataFrame:
    """A city's logs are too large to copy for nothing."""
    return table[~dropped].reset_index(drop=True) if dropped.any() else table


def _drop_unplaceable_rows(table: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    nameless = table["bh_id"].isna().to_numpy()
    problems.add_rows(table, nameless, tr("The row has no borehole id."), Action.ROW_LEFT_OUT)
    depths = table[["top_m", "bottom_m", "depth_m"]].to_numpy()
    depthless = np.isnan(depths[:, 1:]).all(axis=1) & ~nameless
    # A row that only names the hole and its position heads the rows below it.
    has_data = table[["top_m", "n", "soil", "fc"]].notna().any(axis=1).to_numpy()
    lonely = depthless & ~table["bh_id"].isin(table["bh_id"][~depthless]).to_numpy() if depthless.any() else depthless
    problems.add_rows(table, depthless & has_data & ~lonely, tr("The row has no usable depth."), Action.ROW_LEFT_OUT)
    if depthless.any():
        for name in ("lon", "lat", "gwl_m", "elev_m"):
            heading = table[depthless].groupby("bh_id")[name].agg("min" if name == "gwl_m" else "first")
            table[name] = table[name].fillna(table["bh_id"].map(heading).astype(float))
    # A hole with no depth at all stays, to be rejected by name.
    return _without(table, nameless | (depthless & ~lonely))


def _separate_places(table: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    """One id at two places is two holes if each has its own log from the top; otherwise a position is mistyped."""
    position = table.groupby("bh_id", sort=False)[["lon", "lat"]]
    apart = (position.transform("max") - position.transform("min")).to_numpy() > SAME_PLACE_DEGREES
    if not apart.any():
        return table
    ids = object_array(table["bh_id"])
    for hole_id, rows in table[apart.any(axis=1)].groupby("bh_id"):
        places = [place for _, place in rows.groupby([rows["lon"].round(5), rows["lat"].round(5)])]
        spans = [place[["top_m", "bottom_m", "depth_m"]].to_numpy() for place in places]
        if any(np.isnan(span).all() for span in spans) or rows["lon"].isna().any():
            continue
        if min(map(len, places)) > 1 and max(map(np.nanmin, spans)) < min(map(np.nanmax, spans)):
            for number, place in enumerate(places, 1):
                ids[place.index] = f"{hole_id}#{number}"
                first, cause = place.iloc[0], tr("One id is at two places.")
                position = first["lon"], first["lat"]
                problems.add(
                    first["source"], cause, Action.SEPARATE_HOLE, hole_id, first["row"], f"{hole_id}#{number}", position
                )
    return table.assign(bh_id=pd.Series(ids, dtype=object))


def _sorted(table: pd.DataFrame) -> pd.DataFrame:
    top, bottom, depth = (float_column(table, name) for name in ("top_m", "bottom_m", "depth_m"))
    position = np.where(np.isnan(bottom), depth, bottom)
    ids = pd.factorize(table["bh_id"], sort=True)[0]
    order = np.lexsort((float_column(table, "n"), depth, top, position, ids))
    return table.iloc[order].reset_index(drop=True) if (np.diff(order) < 0).any() else table


def _drop_repeats(table: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    # Once sorted, a repeat lies beside a row of its own hole and depths.
    depths = np.nan_to_num(table[["top_m", "bottom_m", "depth_m"]].to_numpy(), nan=-1)
    as_above = ~run_starts(table["bh_id"].to_numpy()) & (depths == np.roll(depths, 1, axis=0)).all(axis=1)
    repeated = as_above | np.roll(as_above, -1)
    repeated[repeated] = table[repeated].duplicated(["bh_id", "soil", *NUMBER_COLUMNS]).to_numpy()
    problems.add_rows(table, repeated, tr("The row repeats another."), Action.ROW_SKIPPED)
    return _without(table, repeated)


def _drop_bad_tests(table: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    """A slip in a row or two costs those rows. More than that is left for the hole to be judged by."""
    top, bottom, depth = (float_column(table, name) for name in ("top_m", "bottom_m", "depth_m"))
    hole = np.cumsum(run_starts(table["bh_id"].to_numpy())) - 1
    stray = np.zeros(len(table), dtype=bool)
    alone = np.flatnonzero(np.isnan(bottom) & ~np.isnan(depth))
    stray[alone] = are_strays(depth[alone], hole[alone])
    problems.add_rows(table, stray, stray_cause(), Action.TEST_LEFT_OUT, depth)

    def few(chosen: Array) -> Array:
        return chosen & (sum_by(hole, chosen, 0) <= np.maximum(np.bincount(hole) // 10, np.bincount(hole) > 2))[hole]

    # The rows are in order of N too.
    twice = few(~run_starts(hole) & (depth == np.roll(depth, 1)) & ~(top >= np.roll(bottom, 1)))
    problems.add_rows(table, twice, tr("Two tests are at {value} m.", value="{value}"), Action.LOWER_N, depth)
    reversed_ = few((bottom <= top) | ((bottom > MAX_DEPTH_M) & ~np.isnan(top)))
    problems.add_rows(table, reversed_, _unsound_depths(), Action.ROW_LEFT_OUT, bottom)
    return _without(table, stray | twice | reversed_)


def _unsound_depths() -> str:
    return tr("The depths are missing, negative or upside down.")


def _spread_hole_values(table: pd.DataFrame, hole: Array, problems: Problems) -> None:
    """Water depth and collar height are one value a hole. The shallowest water is the cautious choice."""
    for name in ("gwl_m", "elev_m"):
        values = float_column(table, name)
        lowest = table[name].groupby(hole).transform("min").to_numpy()
        cause = tr(
            "{field} differs between the rows of one hole ({value}).", field=tr(FIELDS[name].label), value="{value}"
        )
        problems.add_rows(table, first_row_per_hole(table, values > lowest + 0.005), cause, Action.SMALLEST, values)
        table[name] = lowest
    water = float_column(table, "gwl_m")
    cause = tr("The water level {value} m is above the ground.", value="{value}")
    problems.add_rows(table, (water < 0) & run_starts(hole), cause, Action.AT_SURFACE, water)
    table["gwl_m"] = np.maximum(water, 0)


def _misplaced(table: pd.DataFrame, hole: Array, problems: Problems) -> Array:
    position = table[["lon", "lat"]]
    usual = position.groupby(hole).transform("median").to_numpy()
    moved = (np.abs(position.to_numpy() - usual) > SAME_PLACE_DEGREES / 2).any(axis=1)
    stated = np.full(len(table), None)
    for row in np.flatnonzero(moved | (~in_japan(*usual.T) & run_starts(hole))):
        stated[row] = ", ".join(f"{value:.9g}" for value in position.iloc[row])
    table["lon"], table["lat"] = usual.T
    missing = np.isnan(usual).any(axis=1)
    abroad = ~missing & ~moved & ~in_japan(*usual.T)
    return _reject(
        table,
        problems,
        (first_row_per_hole(table, missing), tr("The hole has no position."), None),
        (moved, tr("One id is at two places."), stated),
        (
            first_row_per_hole(table, abroad),
            tr("The point is outside Japan. Check the coordinates and their CRS."),
            stated,
        ),
    )


def _inconsistent(table: pd.DataFrame, hole: Array, rejected: Array, problems: Problems) -> Array:
    top, bottom, depth = (float_column(table, name) for name in ("top_m", "bottom_m", "depth_m"))
    unsound = ~((top >= 0) & (bottom > top) & (bottom <= MAX_DEPTH_M)) | (depth < 0)
    overlaps = ~run_starts(hole) & (top < np.roll(bottom, 1) - _OVERLAP_M)
    twice = ~run_starts(hole) & (depth == np.roll(depth, 1))
    # Rounding may leave neighbours a few millimetres into each other.
    table["bottom_m"] = np.where(run_ends(hole), bottom, np.minimum(bottom, np.roll(top, -1)))
    return _reject(
        table,
        problems,
        (unsound & ~twice & ~rejected, _unsound_depths(), bottom),
        (
            ((overlaps & ~unsound) | twice) & ~rejected,
            tr("The interval overlaps the one above it."),
            np.where(twice, depth, top),
        ),
    )


def _reject(table: pd.DataFrame, problems: Problems, *faults: tuple[Array, str, Array | None]) -> Array:
    for chosen, cause, values in faults:
        problems.add_rows(table, chosen, cause, Action.HOLE_LEFT_OUT, values)
    return np.any([chosen for chosen, *_ in faults], axis=0)
