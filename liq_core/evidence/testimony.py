"""What weighted boreholes say of a place: each is assessed under the place's own shaking and water, then summed.

Averaging FL or N first would hide weak layers.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array, any_by, sum_by
from ..classes import NOTABLE_SHARE, Flag
from ..geostatistics.kriging import NEIGHBOURS, PointIndex, without_negatives
from ..geostatistics.variogram import MIN_POINTS
from ..methods.response import Liquefied, Response
from .depths import Coverage, cut_at
from .places import Places
from .support import Support


class Voices(NamedTuple):
    """An entry for each hole that speaks for a place, sorted by place."""

    place: Array
    hole: Array
    weight: Array
    pl: Array
    layers: Liquefied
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
    voices: Voices


class Testimony:
    def __init__(self, response: Response, xy: Array, region: Array) -> None:
        self._response, self._xy, self._region = response, xy, region

    def combined(self, support: Support, places: Places, extend: bool) -> Estimate:
        """With `extend`, the longer holes alone speak for the depths that the short ones never saw."""
        count, response = len(places.shaking), self._response
        place, column = np.nonzero(support.weights)
        holes, weights = support.holes[place, column], support.weights[place, column]
        cases = places.rows(place)
        water = self.water(holes, cases)
        layers = response.liquefied(holes, cases.shaking, water)
        if cases.down_to is not None:
            layers = cut_at(layers, cases.down_to)
        owner, shares = place[layers.case], weights[layers.case] * np.array([layers.d_pl, layers.settle_cm])
        if extend and response.hole_short[holes].any():
            shares *= Coverage(response.hole_reach[support.holes], support.weights).gains(
                owner, layers.top, layers.bottom
            )
        pl, settlement = (sum_by(owner, values, count) for values in shares)
        voices = Voices(place, holes, weights, sum_by(layers.case, layers.d_pl, len(holes)), layers)
        scatter = np.sqrt(sum_by(place, weights * (voices.pl - pl[place]) ** 2, count))
        has_target = any_by(place, response.has_target(holes, water), count)
        return Estimate(
            pl, settlement, scatter, support.variance, has_target, self.warnings(support, places, extend), voices
        )

    def warnings(self, support: Support, places: Places, extend: bool) -> Array:
        """Those of the holes that carry a quarter of the weight, near the surface or below the short ones."""
        hole_flags, short = self._response.hole_flags[support.holes], self._response.hole_short[support.holes]
        flags = borne_by_enough(hole_flags, support.weights)
        if extend and short.any():
            notably_short, any_short = flags & Flag.SHORT > 0, (short & (support.weights > 0)).any(axis=1)
            flags = flags & ~int(Flag.SHORT) | borne_by_enough(hole_flags, without_negatives(support.weights * ~short))
            flags |= np.where(support.seen_deep, notably_short * int(Flag.EXTENDED), any_short * int(Flag.SHORT))
        if places.water is not None:
            flags &= ~(~np.isnan(places.water) * int(Flag.WATER_ASSUMED))
        return flags

    def water(self, holes: Array, places: Places) -> Array | None:
        """The water depth under which each hole speaks for its place; None or NaN for the hole's own."""
        if places.height is None:
            return places.water
        ground = self._response.ground
        deeper = self.water_per_height[self._region[holes]] * (places.height - ground.hole_elevation[holes])
        moved = np.maximum(ground.hole_water[holes] + deeper, 0)
        return moved if places.water is None else np.where(np.isnan(places.water), moved, places.water)

    @cached_property
    def water_per_height(self) -> Array:
        """For each region, how much deeper the water lies for each metre of higher ground: 0 to 1."""
        ground = self._response.ground
        known = ~ground.hole_water_assumed & ~np.isnan(ground.hole_elevation)
        return np.array([self._slope(known & (self._region == number)) for number in range(self._region.max() + 1)])

    def _slope(self, known: Array) -> float:
        """Among neighbouring holes."""
        ground, holes = self._response.ground, np.flatnonzero(known)
        if len(holes) < MIN_POINTS:
            return 0.0
        near = PointIndex(self._xy, known).nearest(self._xy[holes], min(NEIGHBOURS, len(holes) - 1), skip=holes).points
        higher, deeper = (
            values[holes] - values[near].mean(axis=1) for values in (ground.hole_elevation, ground.hole_water)
        )
        return float(np.clip((higher * deeper).sum() / max((higher**2).sum(), 1e-9), 0, 1))


def borne_by_enough(flags: Array, weights: Array) -> Array:
    passed, present = np.zeros(len(weights), dtype=int), int(np.bitwise_or.reduce(flags, axis=None, initial=0))
    for flag in (int(flag) for flag in Flag if flag & present):
        passed |= flag * ((weights * (flags & flag > 0)).sum(axis=1) >= NOTABLE_SHARE)
    return passed
