"""What weighted boreholes say of a place: each is assessed under the place's own shaking and water, then summed.

Averaging FL or N first would hide weak layers.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array, any_by, sum_by
from ..classes import FLAG_WEIGHT_SHARE, Flag
from ..geostatistics.kriging import DEFAULT_NEIGHBOURS, PointIndex, drop_negative_weights
from ..geostatistics.variogram import MIN_POINTS_TO_FIT
from ..methods.base import PL_DEPTH_M
from ..methods.ground import Ground
from ..methods.response import LiquefiedIntervals, Response
from .depth_coverage import Coverage, cut_at
from .places import Places
from .weights import WeightedNeighbours

_NOTABLE_CUT_M = 1.0
_DEEP_ENOUGH_M = 18.0
"""The ground below this can add at most 1 to PL."""


class Contributions(NamedTuple):
    """An entry for each hole that speaks for a place, sorted by place."""

    place: Array
    hole: Array
    weight: Array
    pl: Array
    part: Array
    """What the voice adds to the place's PL: more than its weight gives, where it also speaks below short holes."""
    layers: LiquefiedIntervals
    """A case is one voice."""


class Estimate(NamedTuple):
    """An entry per place."""

    pl: Array
    settle_cm: Array
    scatter: Array
    """How much the holes disagree about PL: their weighted standard deviation."""
    variance: Array
    has_target: Array
    flags: Array
    contributions: Contributions


class HoleAdjustment(NamedTuple):
    """How each hole is read for its place: the water depth, and the embankment cut off. None for as drilled."""

    water: Array | None
    cut: Array | None


class WeightedEstimator:
    def __init__(self, response: Response, xy: Array, region: Array) -> None:
        self._response, self._xy, self._region = response, xy, region
        self._longest_gap = _longest_gaps(response.ground)
        cut = cut_for(response.ground, np.arange(len(xy)), None)
        self._end = response.ground.hole_known_depth
        self.short = response.hole_short | (self._end - cut < _DEEP_ENOUGH_M)
        """Also the holes that are long enough only with their embankment."""

    def combined(self, support: WeightedNeighbours, places: Places, extend: bool) -> Estimate:
        """With `extend`, the other holes alone speak for the depths that one never saw."""
        count, response = len(places.shaking), self._response
        place, column = np.nonzero(support.weights)
        holes, weights = support.holes[place, column], support.weights[place, column]
        cases = places.rows(place)
        setting = self.hole_adjustment(holes, cases)
        layers = response.liquefied_intervals(holes, cases.shaking, *setting)
        if cases.depth_limit_m is not None:
            layers = cut_at(layers, cases.depth_limit_m)
        owner, shares = place[layers.case], weights[layers.case] * np.array([layers.d_pl, layers.settle_cm])
        if extend:
            shares *= self._coverage(support, places).gains(owner, layers.top, layers.bottom)
        pl, settlement = (sum_by(owner, values, count) for values in shares)
        own_pl, part = (sum_by(layers.case, values, len(holes)) for values in (layers.d_pl, shares[0]))
        voices = Contributions(place, holes, weights, own_pl, part, layers)
        scatter = np.sqrt(sum_by(place, weights * (voices.pl - pl[place]) ** 2, count))
        has_target = any_by(place, response.has_target(holes, *setting), count)
        return Estimate(
            pl, settlement, scatter, support.variance, has_target, self.warnings(support, places, extend), voices
        )

    def warnings(self, support: WeightedNeighbours, places: Places, extend: bool) -> Array:
        """Those of the holes that carry a quarter of the weight, near the surface or below the short ones."""
        short, is_cut = self.short[support.holes], self._cuts(support, places) >= _NOTABLE_CUT_M
        hole_flags = self._response.hole_flags[support.holes] & ~int(Flag.EMBANKMENT)
        hole_flags |= short * int(Flag.SHORT) | is_cut * int(Flag.EMBANKMENT)
        flags = borne_by_enough(hole_flags, support.weights)
        if extend and short.any():
            notably_short, any_short = flags & Flag.SHORT > 0, (short & (support.weights > 0)).any(axis=1)
            flags = flags & ~int(Flag.SHORT) | borne_by_enough(
                hole_flags, drop_negative_weights(support.weights * ~short)
            )
            flags |= np.where(support.seen_deep, notably_short * int(Flag.EXTENDED), any_short * int(Flag.SHORT))
        if places.water is not None:
            flags &= ~(~np.isnan(places.water) * int(Flag.WATER_ASSUMED | Flag.WATER_SUSPECT))
        return flags

    def hole_adjustment(self, holes: Array, places: Places) -> HoleAdjustment:
        ground, around = self._response.ground, self._response.ground.surroundings
        cut, suspect = cut_for(ground, holes, places.cut_level_m), around.suspect_water[holes]
        if places.water is None and places.height is None and not (cut.any() or suspect.any()):
            return HoleAdjustment(None, None)
        water = ground.hole_water[holes] - cut
        water = np.where(suspect, np.fmin(water, around.neighbour_water_m[holes]), water)
        if places.height is not None:
            higher = np.nan_to_num(places.height - (around.elevation[holes] - cut))
            water = np.maximum(water + self.water_per_height[self._region[holes]] * higher, 0)
        if places.water is not None:
            water = np.where(np.isnan(places.water), water, places.water)
        return HoleAdjustment(water, cut if cut.any() else None)

    def _cuts(self, support: WeightedNeighbours, places: Places) -> Array:
        return cut_for(
            self._response.ground, support.holes, None if places.cut_level_m is None else places.cut_level_m[:, None]
        )

    def _coverage(self, support: WeightedNeighbours, places: Places) -> Coverage:
        cut, (top, bottom) = self._cuts(support, places), self._longest_gap[:, support.holes]
        # A gap reads as the hole ending at its top, and starting again at its bottom.
        ends, weights = [self._end[support.holes] - cut], [support.weights]
        if ((bottom > top) & (support.weights > 0)).any():
            ends += [top - cut, bottom - cut]
            weights += [support.weights * (bottom > top), -support.weights * (bottom > top)]
        return Coverage(np.hstack(ends), np.hstack(weights))

    @cached_property
    def water_per_height(self) -> Array:
        """For each region, how much deeper the water lies for each metre of higher ground: 0 to 1."""
        ground = self._response.ground
        known = (
            ~ground.hole_water_assumed & ~ground.surroundings.suspect_water & ~np.isnan(ground.surroundings.elevation)
        )
        return np.array([self._slope(known & (self._region == number)) for number in range(self._region.max() + 1)])

    def _slope(self, known: Array) -> float:
        """Among neighbouring holes."""
        ground, holes = self._response.ground, np.flatnonzero(known)
        if len(holes) < MIN_POINTS_TO_FIT:
            return 0.0
        near = (
            PointIndex(self._xy, known)
            .nearest(self._xy[holes], min(DEFAULT_NEIGHBOURS, len(holes) - 1), skip=holes)
            .points
        )
        higher, deeper = (
            values[holes] - values[near].mean(axis=1)
            for values in (ground.surroundings.ground_level, ground.surroundings.water_below_ground(ground.hole_water))
        )
        return float(np.clip((higher * deeper).sum() / max((higher**2).sum(), 1e-9), 0, 1))


def cut_for(ground: Ground, holes: Array, level: Array | None) -> Array:
    """The fill taken off each hole: down to the place's level where that is known, else to the ground around it."""
    above = ground.surroundings.bank_m[holes]
    if level is not None:
        above = np.where(np.isnan(higher := ground.surroundings.elevation[holes] - level), above, higher)
    return np.clip(above, 0, ground.hole_cuttable[holes])


def _longest_gaps(ground: Ground) -> Array:
    """The top and bottom of each hole's longest unlogged stretch above 20 m; zeros for none."""
    gaps, spans = np.zeros((2, ground.hole_count)), ground.unlogged
    order = np.argsort(np.minimum(spans.bottom, PL_DEPTH_M) - spans.top, kind="stable")
    gaps[:, spans.hole[order]] = spans.top[order], spans.bottom[order]
    return gaps


def borne_by_enough(flags: Array, weights: Array) -> Array:
    passed, present = np.zeros(len(weights), dtype=int), int(np.bitwise_or.reduce(flags, axis=None, initial=0))
    for flag in (int(flag) for flag in Flag if flag & present):
        passed |= flag * ((weights * (flags & flag > 0)).sum(axis=1) >= FLAG_WEIGHT_SHARE)
    return passed
