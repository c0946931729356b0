"""The weighted mean of PL and settlement over a place's neighbouring boreholes.

Each borehole is first assessed under the shaking and water of the place, and only the results are averaged. Averaging
FL or N first would hide weak soil layers.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array, any_by, sum_by
from ..classes import FLAG_WEIGHT_SHARE, Flag
from ..geostatistics.kriging import DEFAULT_NEIGHBOURS, PointIndex, normalise_weights
from ..geostatistics.variogram import MIN_POINTS_TO_FIT
from ..grading import flag_where
from ..methods.base import PL_DEPTH_M
from ..methods.fl_calculator import FlCalculator, LiquefiedIntervals
from ..methods.ground import Ground
from .depth_coverage import DepthCoverage, clip_to_depth
from .places import Places
from .weights import WeightedNeighbours

_MIN_FLAGGED_FILL_M = 1.0
"""A borehole passes the flag `embankment` to a place if at least this much of its fill is taken off."""
_MIN_DEPTH_WITHOUT_FILL_M = 18.0
"""A borehole is short if it is not this deep without its embankment. The ground below can add at most 1 to PL."""


class Contributions(NamedTuple):
    """What each borehole adds to each place. The arrays have an entry per pair of them, in order of place."""

    place: Array
    hole: Array
    weight: Array
    pl: Array
    """The borehole's PL under the shaking and water of the place."""
    pl_part: Array
    """What it adds to the place's PL. This is weight × pl, or more where it also counts below short boreholes."""
    liquefied_intervals: LiquefiedIntervals
    """The intervals that liquefy. Their `case` is an index into the arrays above."""


class Estimate(NamedTuple):
    """The result of an estimator. Each array has an entry per place."""

    pl: Array
    settle_cm: Array
    scatter: Array
    """The weighted standard deviation of the boreholes' PL."""
    variance: Array
    """The kriging variance, as a share of the sill."""
    has_target_layer: Array
    """Whether any of the boreholes has a target layer."""
    flags: Array
    """As bits."""
    contributions: Contributions


class HoleAdjustment(NamedTuple):
    """How boreholes are changed to suit their places, as `FlCalculator` takes it. None means no change."""

    water: Array | None
    """The water depth in m, below the surface that is left after the fill is removed."""
    removed_fill: Array | None
    """The metres of embankment fill that are taken off."""


class BoreholeCombiner:
    """Combines boreholes, with weights that are already known, into an estimate for each place."""

    def __init__(self, calculator: FlCalculator, hole_xy: Array, hole_region: Array) -> None:
        ground = calculator.ground
        self._calculator = calculator
        self._ground = ground
        self._hole_xy = hole_xy
        self._hole_region = hole_region
        self._hole_known_depth = ground.hole_known_depth
        self._hole_gap_top, self._hole_gap_bottom = _longest_gaps(ground)

        depth_without_fill = self._hole_known_depth - _removed_fill_m(
            ground, np.arange(ground.hole_count), fill_removal_level_m=None
        )
        self.hole_is_short_for_map = calculator.hole_is_short_as_drilled | (
            depth_without_fill < _MIN_DEPTH_WITHOUT_FILL_M
        )
        """The short boreholes, and also those that would be short if their embankment were removed."""

    def estimate(self, neighbours: WeightedNeighbours, places: Places, use_deeper_holes: bool) -> Estimate:
        """Return the weighted mean for each place.

        With `use_deeper_holes`, the ground below a borehole's end, and in its longest gap, is taken from the other
        boreholes. Without it, that borehole counts as not liquefying there.
        """
        # Each pair of a place and a borehole with some weight is one case to assess.
        place_count = len(places.shaking)
        place, column = np.nonzero(neighbours.weights)
        holes = neighbours.holes[place, column]
        weights = neighbours.weights[place, column]
        cases = places.rows(place)
        water, removed_fill = self.hole_adjustment(holes, cases)
        liquefied = self._calculator.liquefied_intervals(holes, cases.shaking, water, removed_fill)
        if cases.depth_limit_m is not None:
            liquefied = clip_to_depth(liquefied, cases.depth_limit_m)

        # Each liquefied interval adds its PL and its settlement to its place, times the weight of its borehole.
        interval_place = place[liquefied.case]
        interval_weight = weights[liquefied.case]
        weighted_pl = interval_weight * liquefied.d_pl
        weighted_settle_cm = interval_weight * liquefied.settle_cm
        if use_deeper_holes:
            coverage = self._depth_coverage(neighbours, places)
            pl_factors, settlement_factors = coverage.scale_factors(interval_place, liquefied.top, liquefied.bottom)
            weighted_pl *= pl_factors
            weighted_settle_cm *= settlement_factors
        pl = sum_by(interval_place, weighted_pl, place_count)

        case_pl = sum_by(liquefied.case, liquefied.d_pl, len(holes))
        case_pl_part = sum_by(liquefied.case, weighted_pl, len(holes))
        return Estimate(
            pl=pl,
            settle_cm=sum_by(interval_place, weighted_settle_cm, place_count),
            scatter=np.sqrt(sum_by(place, weights * (case_pl - pl[place]) ** 2, place_count)),
            variance=neighbours.variance,
            has_target_layer=any_by(place, self._calculator.has_target_layer(holes, water, removed_fill), place_count),
            flags=self.place_flags(neighbours, places, use_deeper_holes),
            contributions=Contributions(place, holes, weights, case_pl, case_pl_part, liquefied),
        )

    def hole_adjustment(self, holes: Array, places: Places) -> HoleAdjustment:
        """Return the water depth and the removed fill with which each of `holes` is assessed for the matching place."""
        surroundings = self._ground.surroundings
        removed_fill = _removed_fill_m(self._ground, holes, places.fill_removal_level_m)
        is_suspect = surroundings.suspect_water[holes]
        if (
            places.water_depth_m is None
            and places.ground_height_m is None
            and not removed_fill.any()
            and not is_suspect.any()
        ):
            return HoleAdjustment(water=None, removed_fill=None)

        water = self._ground.hole_water_before_offset_m[holes] - removed_fill
        # A suspiciously deep level is replaced by that of the neighbouring boreholes, if there is one.
        water = np.where(is_suspect, np.fmin(water, surroundings.neighbour_water_m[holes]), water)
        if places.ground_height_m is not None:
            place_above_hole_m = np.nan_to_num(places.ground_height_m - (surroundings.elevation[holes] - removed_fill))
            water_slope = self.region_water_slopes[self._hole_region[holes]]
            water = np.maximum(water + water_slope * place_above_hole_m, 0)
        if places.water_depth_m is not None:
            water = np.where(np.isnan(places.water_depth_m), water, places.water_depth_m)
        return HoleAdjustment(water, removed_fill if removed_fill.any() else None)

    def place_flags(self, neighbours: WeightedNeighbours, places: Places, use_deeper_holes: bool) -> Array:
        """Return the flags of each place, as bits.

        A place gets a flag if the boreholes with that flag together have at least 25% of its weight.
        """
        is_short = self.hole_is_short_for_map[neighbours.holes]
        has_removed_fill = self._neighbours_removed_fill_m(neighbours, places) >= _MIN_FLAGGED_FILL_M
        # An embankment matters to a place only if it is removed for that place.
        hole_flags = self._calculator.hole_flags[neighbours.holes] & ~int(Flag.EMBANKMENT)
        hole_flags |= flag_where(has_removed_fill, Flag.EMBANKMENT) | flag_where(is_short, Flag.SHORT)
        flags = _flags_above_weight_share(hole_flags, neighbours.weights)

        if use_deeper_holes and is_short.any():
            has_notable_short_weight = (flags & int(Flag.SHORT)) > 0
            has_any_short_weight = (is_short & (neighbours.weights > 0)).any(axis=1)
            flags &= ~int(Flag.SHORT)
            flags |= flag_where(neighbours.has_long_hole & has_notable_short_weight, Flag.EXTENDED)
            flags |= flag_where(~neighbours.has_long_hole & has_any_short_weight, Flag.SHORT)
            # Below the short boreholes, the long ones have all the weight, so more of their flags may pass.
            deep_weights = normalise_weights(np.where(is_short, 0.0, neighbours.weights))
            flags |= _flags_above_weight_share(hole_flags, deep_weights)

        if places.water_depth_m is not None:
            # A place that has a water depth does not use those of the boreholes.
            flags &= ~flag_where(~np.isnan(places.water_depth_m), Flag.WATER_ASSUMED | Flag.WATER_SUSPECT)
        return flags

    @cached_property
    def region_water_slopes(self) -> Array:
        """For each region, how many metres deeper the water lies for each metre of higher ground.

        It is 0 if the water table follows the ground surface, and 1 if the water table is level.
        """
        surroundings = self._ground.surroundings
        is_reliable = ~self._ground.hole_water_assumed & ~surroundings.suspect_water & ~np.isnan(surroundings.elevation)
        regions = range(self._hole_region.max() + 1)
        return np.array([self._fit_water_slope(is_reliable & (self._hole_region == region)) for region in regions])

    def _fit_water_slope(self, hole_mask: Array) -> float:
        """Regress water depth on ground height, with each borehole measured from the mean of its neighbours."""
        holes = np.flatnonzero(hole_mask)
        if len(holes) < MIN_POINTS_TO_FIT:
            return 0.0
        neighbour_count = min(DEFAULT_NEIGHBOURS, len(holes) - 1)
        nearest = PointIndex(self._hole_xy, hole_mask).nearest(self._hole_xy[holes], neighbour_count, skip=holes).points

        height_m = self._ground.surroundings.ground_level
        water_m = self._ground.surroundings.water_below_ground(self._ground.hole_water_before_offset_m)
        higher_m = height_m[holes] - height_m[nearest].mean(axis=1)
        deeper_m = water_m[holes] - water_m[nearest].mean(axis=1)
        slope = (higher_m * deeper_m).sum() / max((higher_m**2).sum(), 1e-9)
        return float(np.clip(slope, 0, 1))

    def _neighbours_removed_fill_m(self, neighbours: WeightedNeighbours, places: Places) -> Array:
        """The metres of fill that are removed from each neighbour, with a row per place."""
        fill_removal_level_m = None if places.fill_removal_level_m is None else places.fill_removal_level_m[:, None]
        return _removed_fill_m(self._ground, neighbours.holes, fill_removal_level_m)

    def _depth_coverage(self, neighbours: WeightedNeighbours, places: Places) -> DepthCoverage:
        removed_fill = self._neighbours_removed_fill_m(neighbours, places)
        end_depths = [self._hole_known_depth[neighbours.holes] - removed_fill]
        weights = [neighbours.weights]

        gap_top = self._hole_gap_top[neighbours.holes]
        gap_bottom = self._hole_gap_bottom[neighbours.holes]
        has_gap = gap_bottom > gap_top
        if (has_gap & (neighbours.weights > 0)).any():
            # A log with a gap counts as ending at the top of the gap, and starting again at its bottom.
            gap_weights = np.where(has_gap, neighbours.weights, 0.0)
            end_depths += [gap_top - removed_fill, gap_bottom - removed_fill]
            weights += [gap_weights, -gap_weights]
        return DepthCoverage(np.hstack(end_depths), np.hstack(weights))


def _removed_fill_m(ground: Ground, holes: Array, fill_removal_level_m: Array | None) -> Array:
    """The metres of fill to take off each borehole.

    Fill is removed down to `fill_removal_level_m` if both that and the collar height are known, and otherwise down to
    the ground around the borehole.
    """
    removed_fill = ground.surroundings.fill_above_ground_m[holes]
    if fill_removal_level_m is not None:
        collar_above_level = ground.surroundings.elevation[holes] - fill_removal_level_m
        removed_fill = np.where(np.isnan(collar_above_level), removed_fill, collar_above_level)
    return np.clip(removed_fill, 0, ground.hole_removable_fill_m[holes])


def _longest_gaps(ground: Ground) -> tuple[Array, Array]:
    """The top and bottom of each borehole's gap with the most length above 20 m. Both are 0 if it has no gap."""
    gaps = ground.unlogged
    shortest_first = np.argsort(np.minimum(gaps.bottom, PL_DEPTH_M) - gaps.top, kind="stable")
    # Where a borehole has several gaps, the last one to be assigned is the longest, and it stays.
    top = np.zeros(ground.hole_count)
    bottom = np.zeros(ground.hole_count)
    top[gaps.hole[shortest_first]] = gaps.top[shortest_first]
    bottom[gaps.hole[shortest_first]] = gaps.bottom[shortest_first]
    return top, bottom


def _flags_above_weight_share(hole_flags: Array, weights: Array) -> Array:
    """For each place, the flags whose boreholes together have at least `FLAG_WEIGHT_SHARE` of the weight.

    Both arguments have a row per place and a column per neighbour.
    """
    place_flags = np.zeros(len(weights), dtype=int)
    present_flags = int(np.bitwise_or.reduce(hole_flags, axis=None, initial=0))
    for flag in Flag:
        if flag & present_flags:
            has_flag = (hole_flags & int(flag)) > 0
            flagged_weight = np.where(has_flag, weights, 0.0).sum(axis=1)
            place_flags |= flag_where(flagged_weight >= FLAG_WEIGHT_SHARE, flag)
    return place_flags
