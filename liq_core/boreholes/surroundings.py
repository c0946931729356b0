"""Compare each borehole with its neighbours, to find embankments and suspect collar heights and water levels.

docs/soils.md gives the rules. Arrays have one entry per borehole unless stated. Those named `neighbour_...` may have
the shape (boreholes, neighbours), with NaN where a borehole has too few neighbours. Lengths are in metres.
"""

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
from .soil_names import FillType, SoilKind
from .soil_table import SoilTable
from .strata import Strata

_NEIGHBOUR_COUNT = 8
_SEARCH_RADIUS_M = 1000.0

# Embankments
_MIN_BANK_M = 1.5
_MAX_BANK_M = 15.0
_MAX_UNLOGGED_LEVEE_M = 8.0
"""The most fill that is assumed in a borehole that is named after a levee, but whose soil names show no fill."""
_THICK_FILL_M = 3.0
_MIN_PLATFORM_SPREAD_M = 30.0
_LEVEE_NAME = re.compile("(?<!自然)堤(?!内|外|防側|脚|尻)|天端|levee|crest|embankment")

# Collar heights
_ELEVATION_TOLERANCE_M = 5.0
_MIN_AGREEING_NEIGHBOURS = 3
_NEAR_ZERO_M = 1
_SAME_SITE_M = 150.0
_UPLAND_DEPTH_M = 10.0
"""A borehole is on upland if Pleistocene soil or bedrock starts above this depth."""

# Water levels
_WATER_TOLERANCE_M = 3.0
_MIN_WATER_NEIGHBOURS = 2


class Surroundings(NamedTuple):
    """The result of the comparison. Each array has one entry per borehole, and lengths are in metres."""

    elevation: Array
    """The collar height, or NaN if it is suspect."""
    neighbour_elevation: Array
    """The neighbours' median collar height where the borehole's is suspect, and NaN elsewhere."""
    embanked_fill_m: Array
    """The thickness of embanked fill at the top of the log, or 0 if it is too thin to count."""
    fill_above_ground_m: Array
    """How much of that fill stands above the surrounding ground. It is 0 unless the borehole is on an embankment."""
    suspect_water: Array
    """Whether the water is suspiciously deep."""
    neighbour_water_m: Array
    """The neighbours' median water depth, or NaN if too few have one."""

    @property
    def ground_level(self) -> Array:
        """The elevation of the surrounding ground."""
        return self.elevation - self.fill_above_ground_m

    @property
    def flags(self) -> Array:
        embankment = np.where(self.fill_above_ground_m > 0, int(Flag.EMBANKMENT), 0)
        water_suspect = np.where(self.suspect_water, int(Flag.WATER_SUSPECT), 0)
        return embankment | water_suspect

    def water_below_ground(self, water: Array) -> Array:
        """Convert water depths below the collar to depths below the surrounding ground. Suspect ones give NaN."""
        return blank_where(np.maximum(water - self.fill_above_ground_m, 0), self.suspect_water)


def compare_with_neighbours(intervals: pd.DataFrame, strata: Strata) -> Surroundings:
    """Compare every borehole with its neighbours. `intervals` must be sorted by borehole and depth."""
    is_first = run_starts(intervals["bh_id"].to_numpy())
    hole_index = np.cumsum(is_first) - 1
    holes = intervals[is_first]
    lonlat = holes[["lon", "lat"]].to_numpy(float)
    xy = LocalFrame.around(lonlat).project(lonlat)
    logged_elevation = float_column(holes, "elev_m")
    measured_water_m = blank_where(float_column(holes, "gwl_m"), float_column(holes, "gwl_est") == 1)

    is_levee = _is_named_after_levee(holes) | any_by(hole_index, strata.is_fill_type(FillType.LEVEE), len(holes))
    has_any_fill = any_by(hole_index, strata.is_fill, len(holes))
    fill_m = _embanked_fill_thickness(intervals, strata, hole_index, is_levee)
    is_old = strata.is_bedrock | (strata.age == "pleistocene")
    is_upland = any_by(hole_index, is_old & (float_column(intervals, "top_m") < _UPLAND_DEPTH_M), len(holes))

    with warnings.catch_warnings():
        # numpy warns about the median of a borehole that has no neighbours.
        warnings.simplefilter("ignore", RuntimeWarning)
        neighbour_elevation = _neighbour_elevation_if_suspect(xy, logged_elevation, fill_m, is_upland, measured_water_m)
        elevation = blank_where(logged_elevation, ~np.isnan(neighbour_elevation))
        fill_above_ground_m = _embankment_height(xy, elevation, fill_m, is_levee, has_any_fill)
        suspect_water, neighbour_water_m = _compare_water(xy, elevation, measured_water_m, fill_above_ground_m)
    return Surroundings(elevation, neighbour_elevation, fill_m, fill_above_ground_m, suspect_water, neighbour_water_m)


def holes_and_surroundings(
    intervals: pd.DataFrame, soils: SoilTable | None = None
) -> tuple[pd.DataFrame, Surroundings]:
    """Return the first row of each borehole, sorted by id, and the surroundings in the same order."""
    intervals = ensure_sorted(intervals)
    strata = Strata(intervals, soils or SoilTable.read())
    return intervals.drop_duplicates("bh_id"), compare_with_neighbours(intervals, strata)


class _NearestHoles:
    """The nearest other boreholes of each borehole, among those where `is_candidate` is true."""

    def __init__(self, xy: Array, is_candidate: Array) -> None:
        nearest = PointIndex(xy, is_candidate).nearest(xy, _NEIGHBOUR_COUNT, skip=np.arange(len(xy)))
        self._nearest = nearest.within(_SEARCH_RADIUS_M)
        self.distance_m = blank_where(self._nearest.distance, ~self._nearest.present)

    def values(self, hole_values: Array) -> Array:
        """Return the neighbours' values, with the shape (boreholes, neighbours)."""
        return blank_where(hole_values[self._nearest.points], ~self._nearest.present)


def _count_known(neighbour_values: Array) -> Array:
    return (~np.isnan(neighbour_values)).sum(axis=1)


def _is_named_after_levee(holes: pd.DataFrame) -> Array:
    names = [name or hole_id for hole_id, name in zip(text_column(holes, "bh_id"), text_column(holes, "bh_name"))]
    return np.array([bool(_LEVEE_NAME.search(comparable_text(name))) for name in names], dtype=bool)


def _embanked_fill_thickness(intervals: pd.DataFrame, strata: Strata, hole_index: Array, is_levee: Array) -> Array:
    """Measure the fill down from the surface, through any pavement and topsoil, but never into reclaimed land."""
    bottom_m = float_column(intervals, "bottom_m")

    def depth_from_surface(is_counted: Array, is_passable: Array) -> Array:
        """Return the bottom of the last counted interval above the first that is not passable, or 0."""
        is_reached = pd.Series(~is_passable).groupby(hole_index).cumsum().to_numpy() == 0
        rows = is_counted & is_reached
        return np.nan_to_num(max_by(hole_index[rows], bottom_m[rows], len(is_levee)))

    is_reclaimed = strata.is_fill_type(FillType.RECLAIMED)
    is_embanked = strata.is_fill & ~is_reclaimed
    is_cover = strata.is_kind(SoilKind.PAVEMENT, SoilKind.TOPSOIL)
    logged_fill_m = depth_from_surface(is_embanked, is_embanked | is_cover)
    # Many levee logs describe the levee's body by its soil alone, with no word for fill.
    may_be_levee_body = ~is_reclaimed & ~strata.is_bedrock & is_levee[hole_index]
    assumed_fill_m = np.minimum(depth_from_surface(may_be_levee_body, may_be_levee_body), _MAX_UNLOGGED_LEVEE_M)
    fill_m = np.where(logged_fill_m < _MIN_BANK_M, assumed_fill_m, logged_fill_m)
    return np.where(fill_m < _MIN_BANK_M, 0.0, np.minimum(fill_m, _MAX_BANK_M))


def _embankment_height(xy: Array, elevation: Array, fill_m: Array, is_levee: Array, has_any_fill: Array) -> Array:
    """Return the height of the fill above the surrounding ground, or 0 where it is not an embankment."""
    is_on_fill = fill_m > 0
    if not is_on_fill.any():
        return fill_m
    holes_off_fill = _NearestHoles(xy, ~is_on_fill & ~np.isnan(elevation))
    rise_m = elevation - np.nanmedian(holes_off_fill.values(elevation), axis=1)

    # With no heights to compare, the borehole's name or a thick fill that most neighbours lack must decide.
    neighbours = _NearestHoles(xy, np.ones(len(xy), dtype=bool))
    neighbour_on_fill = neighbours.values(is_on_fill.astype(float))
    has_unusual_fill = (fill_m >= _THICK_FILL_M) & (np.nanmean(neighbour_on_fill, axis=1) < 0.5)
    assumed_rise_m = np.where((is_levee & has_any_fill) | has_unusual_fill, fill_m, 0.0)
    rise_m = np.where(np.isnan(rise_m), assumed_rise_m, rise_m)

    # Fill at one level that spreads in both directions is a platform, and the houses stand on it too.
    is_at_other_level = np.abs(neighbours.values(elevation) - elevation[:, None]) > _MIN_BANK_M
    is_on_same_fill = (neighbour_on_fill == 1) & ~is_at_other_level
    spread_m = _narrowest_spread(neighbours.values(xy[:, 0]), neighbours.values(xy[:, 1]), is_on_same_fill)
    is_platform = (is_on_same_fill.sum(axis=1) > _NEIGHBOUR_COUNT / 2) & (spread_m > _MIN_PLATFORM_SPREAD_M)

    fill_above_ground_m = np.minimum(rise_m, fill_m)
    return np.where((fill_above_ground_m >= _MIN_BANK_M) & (is_levee | ~is_platform), fill_above_ground_m, 0.0)


def _narrowest_spread(neighbour_east: Array, neighbour_north: Array, mask: Array) -> Array:
    """Return the standard deviation of the marked neighbours' positions, in the direction in which it is smallest."""
    east = blank_where(neighbour_east, ~mask)
    north = blank_where(neighbour_north, ~mask)
    east = east - np.nanmean(east, axis=1, keepdims=True)
    north = north - np.nanmean(north, axis=1, keepdims=True)
    east_variance = np.nanmean(east * east, axis=1)
    north_variance = np.nanmean(north * north, axis=1)
    covariance = np.nanmean(east * north, axis=1)
    # This is the smaller eigenvalue of the covariance matrix.
    least_variance = (east_variance + north_variance) / 2 - np.hypot((east_variance - north_variance) / 2, covariance)
    return np.sqrt(np.maximum(least_variance, 0))


def _neighbour_elevation_if_suspect(
    xy: Array, elevation: Array, fill_m: Array, is_upland: Array, water_m: Array
) -> Array:
    """Return the neighbours' median collar height where a borehole's is suspect, and NaN elsewhere.

    A height is suspect if it is far from the level that the neighbours share, and no hill or embankment explains that.
    """
    neighbours = _NearestHoles(xy, ~np.isnan(elevation))
    neighbour_elevations = neighbours.values(elevation)
    median_elevation = np.nanmedian(neighbour_elevations, axis=1)
    neighbour_deviation_m = np.abs(neighbour_elevations - median_elevation[:, None])

    tolerance_m = _elevation_tolerance(elevation, neighbour_deviation_m, neighbours.distance_m)
    # On a real rise the water is deep. A borehole in the sea bed has no water level.
    is_too_high = elevation - np.fmax(fill_m, water_m) > median_elevation + tolerance_m
    is_in_sea_bed = (elevation < 0) & np.isnan(water_m)
    is_too_low = (elevation < median_elevation - tolerance_m) & ~is_in_sea_bed

    neighbour_is_upland = neighbours.values(is_upland.astype(float)) == 1
    neighbour_shows_relief = (neighbour_deviation_m > _ELEVATION_TOLERANCE_M) | is_too_low[:, None]
    is_in_hills = is_upland | (neighbour_is_upland & neighbour_shows_relief).any(axis=1)
    # The boreholes of one site share its benchmark, so only those of another site can confirm a height.
    neighbour_is_similar = np.abs(neighbour_elevations - elevation[:, None]) < _ELEVATION_TOLERANCE_M
    is_confirmed = (neighbour_is_similar & (neighbours.distance_m > _SAME_SITE_M)).sum(axis=1) > 1
    neighbours_agree = (neighbour_deviation_m < _ELEVATION_TOLERANCE_M).sum(axis=1) >= _MIN_AGREEING_NEIGHBOURS

    is_suspect = (is_too_high | is_too_low) & neighbours_agree & ~is_in_hills & ~is_confirmed
    return blank_where(median_elevation, ~is_suspect)


def _elevation_tolerance(elevation: Array, neighbour_deviation_m: Array, neighbour_distance_m: Array) -> Array:
    """Return how far a collar may be from its neighbours' level. Uneven ground and distant neighbours allow more."""
    # Most site benchmarks are 0 m, so a collar near 0 m is allowed less.
    is_near_zero = np.abs(elevation) < _NEAR_ZERO_M
    deviation_factor = np.where(is_near_zero, 3.0, 5.0)
    allowed_slope = np.where(is_near_zero, 0.005, 0.02)
    return (
        _ELEVATION_TOLERANCE_M
        + deviation_factor * np.nanmedian(neighbour_deviation_m, axis=1)
        + allowed_slope * np.nanmedian(neighbour_distance_m, axis=1)
    )


def _lower_quartile(neighbour_values: Array) -> Array:
    """With up to three values, this is the lowest. With more, one wrong neighbour cannot hide a wrong borehole."""
    rows = np.arange(len(neighbour_values))
    return np.sort(neighbour_values, axis=1)[rows, _count_known(neighbour_values) // 4]


def _compare_water(xy: Array, elevation: Array, water_m: Array, fill_above_ground_m: Array) -> tuple[Array, Array]:
    """Return whether each borehole's water is suspect, and its neighbours' median water depth.

    Water is suspect if it is far below the neighbours', or far below sea level where theirs is not.
    """
    level = elevation - water_m
    depth_m = np.maximum(water_m - fill_above_ground_m, 0)
    neighbours = _NearestHoles(xy, ~np.isnan(water_m))
    neighbour_levels = neighbours.values(level)
    neighbour_depths_m = neighbours.values(depth_m)
    has_too_few = _count_known(neighbour_depths_m) < _MIN_WATER_NEIGHBOURS
    median_depth_m = blank_where(np.nanmedian(neighbour_depths_m, axis=1), has_too_few)

    # Comparing levels distinguishes a hill from a wrong reading. Without collar heights, depths are compared.
    has_levels = ~np.isnan(level) & (_count_known(neighbour_levels) >= _MIN_WATER_NEIGHBOURS)
    drop_by_level_m = _lower_quartile(neighbour_levels) - level
    drop_by_depth_m = depth_m + _lower_quartile(-neighbour_depths_m)
    drop_m = np.where(has_levels, drop_by_level_m, drop_by_depth_m)
    is_below_neighbours = (drop_m > _WATER_TOLERANCE_M) & (depth_m > median_depth_m + _WATER_TOLERANCE_M)

    neighbours_are_as_low = np.nanmedian(neighbour_levels, axis=1) < level + _WATER_TOLERANCE_M
    is_deep = depth_m > np.fmax(median_depth_m, _WATER_TOLERANCE_M)
    is_below_sea = (level < -_WATER_TOLERANCE_M) & ~neighbours_are_as_low & is_deep
    return is_below_neighbours | is_below_sea, median_depth_m
