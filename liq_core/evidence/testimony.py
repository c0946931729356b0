"""What weighted boreholes say of a place: each is assessed under the place's own shaking and water, then summed.

Averaging FL or N first would hide weak layers.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array, any_by, sum_by
from ..classes import Flag
from ..geostatistics.kriging import NEIGHBOURS, PointIndex
from ..geostatistics.variogram import MIN_POINTS
from ..methods.base import PL_DEPTH_M
from ..methods.response import Liquefied, Response
from .places import Places
from .support import Support

_BAND_M = 0.5
_BANDS = int(PL_DEPTH_M / _BAND_M)
_FLAG_WEIGHT = 0.25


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
    def __init__(self, response: Response, xy: Array) -> None:
        self._response, self._xy = response, xy

    def combined(self, support: Support, places: Places, extend: bool) -> Estimate:
        """With `extend`, the longer holes alone speak for the depths that the short ones never saw."""
        count, response = len(places.shaking), self._response
        place, column = np.nonzero(support.weights)
        holes, weights = support.holes[place, column], support.weights[place, column]
        cases = places.rows(place)
        water = self.water(holes, cases)
        layers = _cut(response.liquefied(holes, cases.shaking, water), cases.down_to)
        share, owner = weights[layers.case], place[layers.case]
        flags = self._flags(place, holes, weights, count)
        if places.water is not None:
            flags &= ~(~np.isnan(places.water) * int(Flag.WATER_ASSUMED))
        if extend and response.hole_short[holes].any():
            coverage = self._coverage(place, holes, weights, count)
            share = share / coverage[owner, ((layers.top + layers.bottom) / (2 * _BAND_M)).astype(np.intp)]
            extended = (coverage[:, -1] > 0) & (flags & Flag.SHORT > 0)
            flags = np.where(extended, flags ^ int(Flag.SHORT | Flag.EXTENDED), flags)
        pl, settlement = sum_by(owner, share * layers.d_pl, count), sum_by(owner, share * layers.settle_cm, count)
        voices = Voices(place, holes, weights, sum_by(layers.case, layers.d_pl, len(holes)), layers)
        scatter = np.sqrt(sum_by(place, weights * (voices.pl - pl[place]) ** 2, count))
        has_target = any_by(place, response.has_target(holes, water), count)
        return Estimate(pl, settlement, scatter, support.variance, has_target, flags, voices)

    def water(self, holes: Array, places: Places) -> Array | None:
        """The water depth under which each hole speaks for its place; None or NaN for the hole's own."""
        if places.height is None:
            return places.water
        ground = self._response.ground
        moved = ground.hole_water[holes] + self.water_per_height * (places.height - ground.hole_elevation[holes])
        moved = np.maximum(moved, 0)
        return moved if places.water is None else np.where(np.isnan(places.water), moved, places.water)

    @cached_property
    def water_per_height(self) -> float:
        """How much deeper the water lies for each metre of higher ground, among neighbouring holes: 0 to 1."""
        ground = self._response.ground
        known = ~ground.hole_water_assumed & ~np.isnan(ground.hole_elevation)
        holes = np.flatnonzero(known)
        if len(holes) < MIN_POINTS:
            return 0.0
        near = PointIndex(self._xy, known).nearest(self._xy[holes], min(NEIGHBOURS, len(holes) - 1), skip=holes).points
        higher, deeper = (
            values[holes] - values[near].mean(axis=1) for values in (ground.hole_elevation, ground.hole_water)
        )
        return float(np.clip((higher * deeper).sum() / max((higher**2).sum(), 1e-9), 0, 1))

    def _coverage(self, target: Array, holes: Array, weights: Array, count: int) -> Array:
        """For each target and depth band, the weight of the holes that reach it.

        Dividing by it lets the longer holes alone speak for the depths that the short ones never saw.
        """
        last_band = np.ceil(np.minimum(self._response.hole_reach[holes], PL_DEPTH_M) / _BAND_M).astype(np.intp) - 1
        ending = sum_by(target * _BANDS + last_band, weights, count * _BANDS).reshape(count, _BANDS)
        return ending[:, ::-1].cumsum(axis=1)[:, ::-1]

    def _flags(self, target: Array, holes: Array, weights: Array, count: int) -> Array:
        """A warning passes to a target when the holes that bear it carry a quarter of the weight."""
        hole_flags, flags = self._response.hole_flags[holes], np.zeros(count, dtype=int)
        present = int(np.bitwise_or.reduce(hole_flags, initial=0))
        for flag in (int(flag) for flag in Flag if flag & present):
            flags |= flag * (sum_by(target, weights * (hole_flags & flag > 0), count) >= _FLAG_WEIGHT)
        return flags


def _cut(layers: Liquefied, down_to: Array | None) -> Liquefied:
    if down_to is None:
        return layers
    top, bottom = layers.top, np.clip(down_to[layers.case], layers.top, layers.bottom)
    kept = (bottom - top) / (layers.bottom - top)
    weighting = (2 * PL_DEPTH_M - top - bottom) / (2 * PL_DEPTH_M - top - layers.bottom)
    return layers._replace(bottom=bottom, d_pl=layers.d_pl * kept * weighting, settle_cm=layers.settle_cm * kept)
