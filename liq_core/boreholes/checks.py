"""The one gate that every log passes, from XML, a table or a layer: rows in, checked intervals out."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array, any_by, floats, objects, run_ends, run_starts, texts
from ..contracts import require_fields
from ..errors import InputError
from ..feedback import Feedback
from ..geometry.geodesy import in_japan
from ..text import tr
from .log_values import MAX_N
from .problems import Problems
from .splitting import split_intervals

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
)
COLUMNS = (
    *("bh_id", "lon", "lat", "top_m", "bottom_m", "depth_m", "n", "soil", "fc", "d50", "d10", "ip", "gamma", "age"),
    *("gwl_m", "elev_m", "notes", "gwl_est", "bh_name", "source", "row", "clay"),
)
MAX_DEPTH_M = 2000.0
SAME_PLACE_DEGREES = 2e-5
_OVERLAP_M = 0.0051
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


@dataclass(frozen=True)
class Boreholes:
    """Checked logs."""

    intervals: pd.DataFrame
    """A row per depth interval, sorted by `bh_id` and depth, with `lon` and `lat` in JGD2011."""
    problems: pd.DataFrame
    """What was wrong, and what was done: `source`, `bh_id`, `row`, `cause`, `action`, `lon`, `lat`."""
    rejected: pd.DataFrame
    """The first row of each hole that could not be used."""

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        lon, lat = self.intervals["lon"], self.intervals["lat"]
        return float(lon.min()), float(lat.min()), float(lon.max()), float(lat.max())


def in_order(intervals: pd.DataFrame) -> pd.DataFrame:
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
    ids, top, bottom = intervals["bh_id"].to_numpy(), floats(intervals, "top_m"), floats(intervals, "bottom_m")
    first = run_starts(ids)
    by_id = pd.Index(ids[first], dtype=object)
    by_depth = first | (top >= np.roll(bottom, 1) - _OVERLAP_M)
    return bool(by_id.is_monotonic_increasing and by_id.is_unique and by_depth.all())


def check_rows(rows: pd.DataFrame, problems: Problems, feedback: Feedback) -> Boreholes:
    table = pd.DataFrame(
        {
            name: floats(rows, name) if name in (*NUMBER_COLUMNS, "row") else pd.Series(texts(rows, name), dtype=object)
            for name in COLUMNS
        }
    )
    table = _drop_unplaceable_rows(table, problems)
    _clear_impossible_values(table, problems)
    table = _separate_places(table, problems)
    feedback.step(0.3)
    table = _sorted(table)
    feedback.step(0.5)
    table = _drop_repeats(table, problems)
    hole = np.cumsum(run_starts(table["bh_id"].to_numpy())) - 1
    feedback.step(0.7)
    _spread_hole_values(table, hole, problems)
    unusable = _misplaced(table, hole, problems)
    for name, values in zip(("top_m", "bottom_m", "depth_m"), split_intervals(table, hole)):
        table[name] = values
    unusable |= _inconsistent(table, hole, problems)
    unusable = any_by(hole, unusable, len(table))[hole]
    rejected = table[unusable & run_starts(hole)].reset_index(drop=True)
    return Boreholes(table[~unusable].reset_index(drop=True), problems.table(table), rejected)


def _drop_unplaceable_rows(table: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    nameless = table["bh_id"].isna().to_numpy()
    problems.add_rows(table, nameless, tr("The row has no borehole id."), tr("Row left out"))
    depths = table[["top_m", "bottom_m", "depth_m"]].to_numpy()
    depthless = np.isnan(depths[:, 1:]).all(axis=1) & ~nameless
    # A row that only names the hole and its position heads the rows below it.
    has_data = table[["top_m", "n", "soil", "fc"]].notna().any(axis=1).to_numpy()
    lonely = depthless & ~table["bh_id"].isin(table["bh_id"][~depthless]).to_numpy()
    problems.add_rows(table, depthless & has_data & ~lonely, tr("The row has no usable depth."), tr("Row left out"))
    if depthless.any():
        for name in ("lon", "lat", "gwl_m", "elev_m"):
            heading = table[depthless].groupby("bh_id")[name].first()
            table[name] = table[name].fillna(table["bh_id"].map(heading).astype(float))
    # A hole with no depth at all stays, to be rejected by name.
    return table[~nameless & (~depthless | lonely)].reset_index(drop=True)


def _clear_impossible_values(table: pd.DataFrame, problems: Problems) -> None:
    for name, (low, high) in _RANGES.items():
        values = floats(table, name)
        impossible = (values < low) | (values > high)
        cause = tr("{field} is {value}, outside {low:g} to {high:g}.", field=name, value="{value}", low=low, high=high)
        problems.add_rows(table, impossible, cause, tr("Value not used"), values)
        table[name] = np.where(impossible, np.nan, values)
    table["n"] = np.minimum(floats(table, "n"), MAX_N)


def _separate_places(table: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    """One id at two places is two holes if each has its own log from the top; otherwise a position is mistyped."""
    position = table.groupby("bh_id", sort=False)[["lon", "lat"]]
    apart = (position.transform("max") - position.transform("min")).to_numpy() > SAME_PLACE_DEGREES
    ids = objects(table["bh_id"])
    for hole_id, rows in table[apart.any(axis=1)].groupby("bh_id"):
        places = [place for _, place in rows.groupby([rows["lon"].round(5), rows["lat"].round(5)])]
        spans = [place[["top_m", "bottom_m", "depth_m"]].to_numpy() for place in places]
        if any(np.isnan(span).all() for span in spans) or rows["lon"].isna().any():
            continue
        if min(map(len, places)) > 1 and max(map(np.nanmin, spans)) < min(map(np.nanmax, spans)):
            for number, place in enumerate(places, 1):
                ids[place.index] = f"{hole_id}#{number}"
                action = tr("Imported as the separate hole {id}", id=f"{hole_id}#{number}")
                first = place.iloc[0]
                problems.add(first["source"], tr("One id is at two places."), action, hole_id, first["row"])
    return table.assign(bh_id=pd.Series(ids, dtype=object))


def _sorted(table: pd.DataFrame) -> pd.DataFrame:
    top, bottom, depth = (floats(table, name) for name in ("top_m", "bottom_m", "depth_m"))
    position = np.where(np.isnan(bottom), depth, bottom)
    ids = pd.factorize(table["bh_id"], sort=True)[0]
    return table.iloc[np.lexsort((floats(table, "n"), depth, top, position, ids))].reset_index(drop=True)


def _drop_repeats(table: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    repeated = table.duplicated(["bh_id", "soil", *NUMBER_COLUMNS]).to_numpy()
    problems.add_rows(table, repeated, tr("The row repeats another."), tr("Row left out"))
    return table[~repeated].reset_index(drop=True)


def _spread_hole_values(table: pd.DataFrame, hole: Array, problems: Problems) -> None:
    """Water depth and collar height are one value a hole. The shallowest water is the cautious choice."""
    for name in ("gwl_m", "elev_m"):
        values = floats(table, name)
        lowest = table[name].groupby(hole).transform("min").to_numpy()
        cause = tr("{field} differs between the rows of one hole ({value}).", field=name, value="{value}")
        problems.add_rows(
            table, _first_in_hole(values > lowest + 0.005, hole), cause, tr("The smallest is used"), values
        )
        table[name] = lowest
    water = floats(table, "gwl_m")
    cause = tr("The water level {value} m is above the ground.", value="{value}")
    problems.add_rows(table, (water < 0) & run_starts(hole), cause, tr("Taken as at the surface"), water)
    table["gwl_m"] = np.maximum(water, 0)


def _first_in_hole(chosen: Array, hole: Array) -> Array:
    first = np.zeros(len(hole), dtype=bool)
    first[np.flatnonzero(chosen)[run_starts(hole[chosen])]] = True
    return first


def _misplaced(table: pd.DataFrame, hole: Array, problems: Problems) -> Array:
    position = table[["lon", "lat"]]
    usual = position.groupby(hole).transform("median").to_numpy()
    moved = (np.abs(position.to_numpy() - usual) > SAME_PLACE_DEGREES / 2).any(axis=1)
    table["lon"], table["lat"] = usual.T
    missing = np.isnan(usual).any(axis=1)
    abroad = ~missing & ~moved & ~in_japan(*usual.T)
    return _reject(
        table,
        problems,
        (_first_in_hole(missing, hole), tr("The hole has no position.")),
        (moved, tr("One id is at two places.")),
        (_first_in_hole(abroad, hole), tr("The point is outside Japan. Check the coordinates and their CRS.")),
    )


def _inconsistent(table: pd.DataFrame, hole: Array, problems: Problems) -> Array:
    top, bottom, depth = (floats(table, name) for name in ("top_m", "bottom_m", "depth_m"))
    unsound = ~((top >= 0) & (bottom > top) & (bottom <= MAX_DEPTH_M)) | (depth < 0)
    overlaps = ~run_starts(hole) & (top < np.roll(bottom, 1) - _OVERLAP_M)
    twice = ~run_starts(hole) & (depth == np.roll(depth, 1))
    # Rounding may leave neighbours a few millimetres into each other.
    table["bottom_m"] = np.where(run_ends(hole), bottom, np.minimum(bottom, np.roll(top, -1)))
    return _reject(
        table,
        problems,
        (unsound & ~twice, tr("The depths are missing, negative or upside down.")),
        ((overlaps & ~unsound) | twice, tr("The interval overlaps the one above it.")),
    )


def _reject(table: pd.DataFrame, problems: Problems, *faults: tuple[Array, str]) -> Array:
    for chosen, cause in faults:
        problems.add_rows(table, chosen, cause, tr("Borehole left out"))
    return np.any([chosen for chosen, _ in faults], axis=0)
