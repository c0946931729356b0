"""Each hole beside its neighbours: whether it stands on an embankment, and whether its height or water is suspect."""

from __future__ import annotations

import re
import warnings
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, any_by, blank_where, float_column, max_by, run_starts, text_column
from ..classes import Flag
from ..files.values import comparable_text
from ..geometry.geodesy import LocalFrame
from ..geostatistics.kriging import PointIndex
from .checks import ensure_sorted
from .soil_names import Made, SoilKind
from .soil_table import SoilTable
from .strata import Strata

LEAST_BANK_M = 1.5
HIGHEST_BANK_M = 15.0
_UNLOGGED_LEVEE_M = 8.0
"""The most that is cut from a hole called a levee's, whose soil names show no fill."""
_TELLING_FILL_M = 3.0
_LEVEE = re.compile("(?<!自然)堤(?!内|外|防側|脚|尻)|天端|levee|crest|embankment")
_NEIGHBOURS, _NEIGHBOURHOOD_M, _ENOUGH = 8, 1000.0, 3
_WIDE_FILL_M = 30.0
_WATER_STEP_M = 3.0
_HEIGHT_STEP_M = 5.0
_ALLOWED, _ALLOWED_NEAR_ZERO = np.array([[5], [0.02]]), np.array([[3], [0.005]])
"""On top of that step: so many times the neighbours' spread, and this slope over their distance."""
_SITE_M = 150.0
_UPLAND_M = 10.0


class Surroundings(NamedTuple):
    """An entry per hole."""

    elevation: Array
    """The collar height, unless it is suspect."""
    neighbour_elevation: Array
    """The neighbours' height where the hole's own is suspect, else NaN."""
    embanked_fill_m: Array
    """The embanked fill that it was drilled through, if enough to count."""
    bank_m: Array
    """How much of that stands above the ground around it; 0 unless it is on an embankment."""
    suspect_water: Array
    neighbour_water_m: Array
    """The neighbours' water depth, where there are enough."""

    @property
    def ground_level(self) -> Array:
        return self.elevation - self.bank_m

    @property
    def flags(self) -> Array:
        return (self.bank_m > 0) * int(Flag.EMBANKMENT) | self.suspect_water * int(Flag.WATER_SUSPECT)

    def water_below_ground(self, water: Array) -> Array:
        """Logged depths, from the surrounding ground. NaN where they are suspect."""
        return blank_where(np.maximum(water - self.bank_m, 0), self.suspect_water)


def compare_with_neighbours(intervals: pd.DataFrame, strata: Strata) -> Surroundings:
    """`intervals` are in order."""
    first = run_starts(intervals["bh_id"].to_numpy())
    hole, holes = np.cumsum(first) - 1, intervals[first]
    lonlat, logged_height = holes[["lon", "lat"]].to_numpy(float), float_column(holes, "elev_m")
    xy, water = (
        LocalFrame.around(lonlat).project(lonlat),
        blank_where(float_column(holes, "gwl_m"), float_column(holes, "gwl_est") == 1),
    )
    named = _called_a_levee(holes) | any_by(hole, strata.is_made(Made.LEVEE), len(holes))
    fill = _embanked_fill(intervals, strata, hole, named)
    old = (strata.is_bedrock | (strata.age == "pleistocene")) & (float_column(intervals, "top_m") < _UPLAND_M)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # a hole with no neighbours has no median
        usual_height = _usual_where_suspect(xy, logged_height, fill, any_by(hole, old, len(holes)), water)
        elevation = blank_where(logged_height, ~np.isnan(usual_height))
        bank = _bank(xy, elevation, fill, named, any_by(hole, strata.is_fill, len(holes)))
        return Surroundings(elevation, usual_height, fill, bank, *_suspect_water(xy, elevation, water, bank))


def holes_and_surroundings(
    intervals: pd.DataFrame, soils: SoilTable | None = None
) -> tuple[pd.DataFrame, Surroundings]:
    """The first row of each hole, in order, and their surroundings."""
    intervals = ensure_sorted(intervals)
    return intervals.drop_duplicates("bh_id"), compare_with_neighbours(
        intervals, Strata(intervals, soils or SoilTable.read())
    )


def _around(xy: Array, chosen: Array, *values: Array) -> list[Array]:
    """For each hole, the distances to its nearest other `chosen` holes, and their `values`; NaN for too few."""
    near = PointIndex(xy, chosen).nearest(xy, _NEIGHBOURS, skip=np.arange(len(xy))).within(_NEIGHBOURHOOD_M)
    return [blank_where(column, ~near.present) for column in (near.distance, *(each[near.points] for each in values))]


def _count(values: Array) -> Array:
    return (~np.isnan(values)).sum(axis=1)


def _called_a_levee(holes: pd.DataFrame) -> Array:
    names = zip(text_column(holes, "bh_id"), text_column(holes, "bh_name"))
    return np.array([bool(_LEVEE.search(comparable_text(name or hole_id))) for hole_id, name in names], dtype=bool)


def _embanked_fill(intervals: pd.DataFrame, strata: Strata, hole: Array, named: Array) -> Array:
    """Down from the surface, through any paving and topsoil, and never into reclaimed land."""
    reclaimed, bottom = strata.is_made(Made.RECLAIMED), float_column(intervals, "bottom_m")
    embanked = strata.is_fill & ~reclaimed

    def unbroken(rows: Array, continues: Array) -> Array:
        rows = rows & (pd.Series(~continues).groupby(hole).cumsum().to_numpy() == 0)
        return np.nan_to_num(max_by(hole[rows], bottom[rows], len(named)))

    fill = unbroken(embanked, embanked | strata.is_kind(SoilKind.PAVEMENT, SoilKind.TOPSOIL))
    # Many levee logs name the levee's body by its soil alone.
    loose = ~reclaimed & ~strata.is_bedrock & named[hole]
    fill = np.where(fill < LEAST_BANK_M, np.minimum(unbroken(loose, loose), _UNLOGGED_LEVEE_M), fill)
    return np.where(fill < LEAST_BANK_M, 0.0, np.minimum(fill, HIGHEST_BANK_M))


def _bank(xy: Array, elevation: Array, fill: Array, named: Array, logs_fill: Array) -> Array:
    on_fill = fill > 0
    if not on_fill.any():
        return fill
    rise = elevation - np.nanmedian(_around(xy, ~on_fill & ~np.isnan(elevation), elevation)[1], axis=1)
    _, filled, level, east, north = _around(xy, np.ones(len(xy), dtype=bool), on_fill * 1.0, elevation, *xy.T)
    alike = (filled == 1) & ~(np.abs(level - elevation[:, None]) > LEAST_BANK_M)
    stands_out = (fill >= _TELLING_FILL_M) & (np.nanmean(filled, axis=1) < 0.5)
    # With no heights to compare, the name or the fill alone must tell.
    rise = np.where(np.isnan(rise), fill * ((named & logs_fill) | stands_out), rise)
    # Fill that spreads in both directions is a platform, and the houses stand on it too.
    is_platform = (alike.sum(axis=1) > _NEIGHBOURS / 2) & (_narrowest_spread(east, north, alike) > _WIDE_FILL_M)
    bank = np.minimum(rise, fill) * (named | ~is_platform)
    return np.where(bank >= LEAST_BANK_M, bank, 0.0)


def _narrowest_spread(east: Array, north: Array, chosen: Array) -> Array:
    x, y = (
        values - np.nanmean(values, axis=1, keepdims=True)
        for values in (blank_where(east, ~chosen), blank_where(north, ~chosen))
    )
    xx, yy, xy = (np.nanmean(product, axis=1) for product in (x * x, y * y, x * y))
    return np.sqrt(np.maximum((xx + yy) / 2 - np.hypot((xx - yy) / 2, xy), 0))


def _usual_where_suspect(xy: Array, height: Array, fill: Array, is_upland: Array, water: Array) -> Array:
    """A collar far off the level that its neighbours agree on, with no hill or embankment to explain it."""
    distance, others, upland = _around(xy, ~np.isnan(height), height, is_upland * 1.0)
    usual = np.nanmedian(others, axis=1)
    off_usual, off_own = np.abs(others - usual[:, None]), np.abs(others - height[:, None])
    # Most site benchmarks are 0, so a collar near that needs less to be doubted.
    spreads, slope = np.where(np.abs(height) < 1, _ALLOWED_NEAR_ZERO, _ALLOWED)
    limit = _HEIGHT_STEP_M + spreads * np.nanmedian(off_usual, axis=1) + slope * np.nanmedian(distance, axis=1)
    # On a real rise the water lies deep. A hole in the sea bed has no water level.
    too_high = height - np.fmax(fill, water) > usual + limit
    too_low = (height < usual - limit) & ~((height < 0) & np.isnan(water))
    in_hills = is_upland | ((upland == 1) & ((off_usual > _HEIGHT_STEP_M) | too_low[:, None])).any(axis=1)
    # One site's holes share its benchmark, so only another site can bear a height out.
    borne_out = ((off_own < _HEIGHT_STEP_M) & (distance > _SITE_M)).sum(axis=1) > 1
    agreed = (off_usual < _HEIGHT_STEP_M).sum(axis=1) >= _ENOUGH
    return blank_where(usual, ~((too_high | too_low) & agreed & ~in_hills & ~borne_out))


def _lower_quartile(values: Array) -> Array:
    """The lowest of up to three, so that a second wrong value among more hides nothing."""
    return np.sort(values, axis=1)[np.arange(len(values)), _count(values) // 4]


def _suspect_water(xy: Array, elevation: Array, water: Array, bank: Array) -> tuple[Array, Array]:
    """Metres below the neighbours' water, or below the sea where theirs is not."""
    level, depth = elevation - water, np.maximum(water - bank, 0)
    _, levels, depths = _around(xy, ~np.isnan(water), level, depth)
    usual = blank_where(np.nanmedian(depths, axis=1), _count(depths) < _ENOUGH - 1)
    # Levels tell a hill from a fault. Without heights, depths must do.
    has_levels = ~np.isnan(level) & (_count(levels) >= _ENOUGH - 1)
    below_others = (
        np.where(has_levels, _lower_quartile(levels) - level, depth + _lower_quartile(-depths)) > _WATER_STEP_M
    )
    below_sea = (level < -_WATER_STEP_M) & ~(np.nanmedian(levels, axis=1) < level + _WATER_STEP_M)
    return (below_others & (depth > usual + _WATER_STEP_M)) | (
        below_sea & (depth > np.fmax(usual, _WATER_STEP_M))
    ), usual
