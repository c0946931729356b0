"""PL and settlement between boreholes: assess each neighbour under the target's own shaking, then krige.

Kriging FL or N first would average weak layers away.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, any_by, sum_by
from ..classes import Flag
from ..errors import InputError
from ..feedback import Feedback
from ..geometry.geodesy import LocalFrame
from ..geostatistics.kriging import NEIGHBOURS, Neighbours, PointIndex, solve, without_negatives
from ..geostatistics.variogram import MIN_POINTS, Fit, Variogram, fit_variogram
from ..methods.base import PL_DEPTH_M, Motion
from ..methods.response import Liquefied, Response
from ..methods.scenario import Scenario
from ..shaking.units import ShakingUnit, convert
from ..text import mark, tr

VARIOGRAM_GAL = 300.0
NEGLIGIBLE_PL = 0.05
_BAND_M = 0.5
_BANDS = int(PL_DEPTH_M / _BAND_M)
_DONORS = 6
_DONOR_WEIGHT = 0.01
_FLAG_WEIGHT = 0.25


class EstimatorKind(IntEnum):
    KRIGED = 0
    REPRESENTATIVE = 1


ESTIMATOR_TITLES = {
    EstimatorKind.KRIGED: mark("Kriged from the nearest boreholes"),
    EstimatorKind.REPRESENTATIVE: mark("Representative borehole"),
}


class ShortHoles(IntEnum):
    EXTEND = 0
    AS_LOGGED = 1
    LEAVE_OUT = 2


@dataclass(frozen=True)
class Estimation:
    """How results are carried from boreholes to the places between them."""

    kind: EstimatorKind = EstimatorKind.KRIGED
    max_distance_m: float = 1000.0
    neighbours: int = NEIGHBOURS
    short_holes: ShortHoles = ShortHoles.EXTEND
    variogram: Variogram | None = None
    """None fits one."""


class Support(NamedTuple):
    """The holes that speak for each target, a row per target. The first column is the nearest."""

    holes: Array
    distance: Array
    weights: Array
    variance: Array
    """The kriging variance, as a share of the sill."""

    def rows(self, chosen: Array) -> Support:
        return Support(*(values[chosen] for values in self))


class Targets(NamedTuple):
    """What is known of each place to be estimated."""

    shaking: Array
    water: Array | None = None
    height: Array | None = None
    down_to: Array | None = None
    """Count only the ground above this depth."""

    def rows(self, chosen: Array | slice) -> Targets:
        return Targets(self.shaking[chosen], *(None if values is None else values[chosen] for values in self[1:]))


class Estimate(NamedTuple):
    pl: Array
    settle_cm: Array
    scatter: Array
    """How much the holes disagree about PL: their weighted standard deviation."""
    has_target: Array
    flags: Array


class Estimator:
    def __init__(
        self,
        intervals: pd.DataFrame,
        scenario: Scenario,
        settings: Estimation,
        feedback: Feedback,
        own_water: bool = True,
    ) -> None:
        """Without `own_water`, targets will bring water depths that may wet any sand."""
        self.settings = settings
        self.response = response = Response(intervals, scenario)
        feedback.step(0.4)
        holes = np.arange(response.ground.hole_count)
        self.usable = ~response.lacks_n(holes, None if own_water else np.zeros(len(holes)))
        if settings.short_holes == ShortHoles.LEAVE_OUT:
            self.usable &= ~response.hole_short
        if not self.usable.any():
            raise InputError(
                tr("No borehole can be assessed: each lacks N values or was left out as short. Check the field n.")
            )
        if not self.usable.all():
            feedback.warn(
                tr(
                    "{count:,} boreholes are not used: they lack N values or were left out as short.",
                    count=int((~self.usable).sum()),
                )
            )
        self.frame = LocalFrame.around(response.ground.hole_lonlat)
        self.xy = self.frame.project(response.ground.hole_lonlat)
        self.hole_zone = np.zeros(len(holes), dtype=int)
        self._indexes: dict[tuple[int, bool], PointIndex] = {}
        self.fit = self._fit(intervals, scenario)
        feedback.step(1)
        self.fit.log(feedback)

    def restrict_to_zones(self, hole_zone: Array) -> None:
        self.hole_zone = hole_zone
        self._indexes.clear()

    def support(
        self, xy: Array, zone: Array | None = None, beyond: float | None = None, skip: Array | None = None
    ) -> Support:
        """`beyond` and `skip` hold holes out, as in `PointIndex.nearest`."""
        zone = np.zeros(len(xy), dtype=int) if zone is None else zone
        near = self._nearest(xy, zone, self.settings.neighbours, False, beyond, skip)
        raw, variance = solve(self.xy, near, self.fit.variogram)
        support = Support(*near, without_negatives(raw), variance / self.fit.variogram.sill)
        if self.settings.short_holes != ShortHoles.EXTEND or not self.response.hole_short.any():
            return support
        # Where every neighbour is short, the nearest full holes join with a weight that counts only below them.
        lacking = np.flatnonzero((support.weights * ~self.response.hole_short[near.points]).sum(axis=1) < _DONOR_WEIGHT)
        if not len(lacking):
            return support
        donors = self._nearest(
            xy[lacking], zone[lacking], _DONORS, True, beyond, None if skip is None else skip[lacking]
        )
        in_reach = donors.distance[:, :1] <= self.settings.max_distance_m
        shares = without_negatives(solve(self.xy, donors, self.fit.variogram).weights) * _DONOR_WEIGHT * in_reach
        holes, distance, weights = (np.pad(array, ((0, 0), (0, _DONORS))) for array in support[:3])
        distance[:, -_DONORS:] = np.inf
        holes[lacking, -_DONORS:], distance[lacking, -_DONORS:], weights[lacking, -_DONORS:] = *donors, shares
        weights[lacking] = without_negatives(weights[lacking])
        return Support(holes, distance, weights, support.variance)

    def estimate(self, support: Support, targets: Targets) -> Estimate:
        count, response = len(targets.shaking), self.response
        target, place = np.nonzero(support.weights)
        holes, weights = support.holes[target, place], support.weights[target, place]
        cases = targets.rows(target)
        water = self.water(holes, cases)
        layers = _cut(response.liquefied(holes, cases.shaking, water), cases.down_to)
        share, owner = weights[layers.case], target[layers.case]
        flags = self._flags(target, holes, weights, count)
        if self.settings.short_holes == ShortHoles.EXTEND and response.hole_short[holes].any():
            coverage = self._coverage(target, holes, weights, count)
            share = share / coverage[owner, ((layers.top + layers.bottom) / (2 * _BAND_M)).astype(np.intp)]
            extended = (coverage[:, -1] > 0) & (flags & Flag.SHORT > 0)
            flags = np.where(extended, flags ^ int(Flag.SHORT | Flag.EXTENDED), flags)
        pl, settlement = sum_by(owner, share * layers.d_pl, count), sum_by(owner, share * layers.settle_cm, count)
        hole_pl = sum_by(layers.case, layers.d_pl, len(holes))
        scatter = np.sqrt(sum_by(target, weights * (hole_pl - pl[target]) ** 2, count))
        has_target = any_by(target, response.has_target(holes, water), count)
        return Estimate(np.where(pl < NEGLIGIBLE_PL, 0.0, pl), settlement, scatter, has_target, flags)

    def single(self, holes: Array, targets: Targets, scatter: Array) -> Estimate:
        """One hole speaks for each target, as logged."""
        response, water = self.response, self.water(holes, targets)
        layers = _cut(response.liquefied(holes, targets.shaking, water), targets.down_to)
        pl, settlement = (sum_by(layers.case, values, len(holes)) for values in (layers.d_pl, layers.settle_cm))
        return Estimate(pl, settlement, scatter, response.has_target(holes, water), response.hole_flags[holes])

    def water(self, holes: Array, targets: Targets) -> Array | None:
        """The water depth under which each hole speaks for its target; None or NaN for the hole's own."""
        if targets.height is None:
            return targets.water
        ground = self.response.ground
        moved = ground.hole_water[holes] + self.water_per_height * (targets.height - ground.hole_elevation[holes])
        moved = np.maximum(moved, 0)
        return moved if targets.water is None else np.where(np.isnan(targets.water), moved, targets.water)

    @cached_property
    def water_per_height(self) -> float:
        """How much deeper the water lies for each metre of higher ground, among neighbouring holes: 0 to 1."""
        ground = self.response.ground
        known = ~ground.hole_water_assumed & ~np.isnan(ground.hole_elevation)
        holes = np.flatnonzero(known)
        if len(holes) < MIN_POINTS:
            return 0.0
        near = PointIndex(self.xy, known).nearest(self.xy[holes], min(NEIGHBOURS, len(holes) - 1), skip=holes).points
        higher, deeper = (
            values[holes] - values[near].mean(axis=1) for values in (ground.hole_elevation, ground.hole_water)
        )
        return float(np.clip((higher * deeper).sum() / max((higher**2).sum(), 1e-9), 0, 1))

    def held_out(self, holes: Array, beyond: float) -> Support:
        """The support of each hole's own place, without it and without the holes within `beyond` metres."""
        return self.support(self.xy[holes], self.hole_zone[holes], beyond, holes)

    def at_holes(self, holes: Array, shaking: Array, with_height: bool) -> Targets:
        """Holes as targets. A short hole can check an estimate only as deep as it went."""
        height = self.response.ground.hole_elevation[holes] if with_height else None
        return Targets(shaking, None, height, self.response.hole_reach[holes])

    def predict(self, support: Support, targets: Targets, kind: EstimatorKind) -> Estimate:
        """At points, where the representative hole can only be the nearest."""
        kriged = self.estimate(support, targets)
        return kriged if kind == EstimatorKind.KRIGED else self.single(support.holes[:, 0], targets, kriged.scatter)

    def _fit(self, intervals: pd.DataFrame, scenario: Scenario) -> Fit:
        """To PL under one fixed earthquake, so that the weights never depend on the scenario."""
        fixed = replace(scenario, motion=Motion.TYPE_I, magnitude=7.5, water_offset_m=0.0)
        response = self.response if fixed == scenario else Response(intervals, fixed)
        holes = np.flatnonzero(self.usable)
        shaking = convert(np.full(len(holes), VARIOGRAM_GAL), ShakingUnit.GAL, scenario.standard.takes_si)
        return fit_variogram(self.xy[holes], response.totals(holes, shaking)[0], self.settings.variogram)

    def _nearest(
        self, xy: Array, zone: Array, count: int, full_only: bool, beyond: float | None, skip: Array | None
    ) -> Neighbours:
        near = Neighbours(np.empty((len(xy), count), dtype=np.intp), np.empty((len(xy), count)))
        for code in np.unique(zone).tolist():
            if (code, full_only) not in self._indexes:
                chosen = self.usable & (self.hole_zone == code) & ~(self.response.hole_short & full_only)
                self._indexes[code, full_only] = PointIndex(self.xy, chosen)
            rows = np.flatnonzero(zone == code)
            found = self._indexes[code, full_only].nearest(
                xy[rows], count, beyond, None if skip is None else skip[rows]
            )
            near.points[rows], near.distance[rows] = found
        return near

    def _coverage(self, target: Array, holes: Array, weights: Array, count: int) -> Array:
        """For each target and depth band, the weight of the holes that reach it.

        Dividing by it lets the longer holes alone speak for the depths that the short ones never saw.
        """
        last_band = np.ceil(np.minimum(self.response.hole_reach[holes], PL_DEPTH_M) / _BAND_M).astype(np.intp) - 1
        ending = sum_by(target * _BANDS + last_band, weights, count * _BANDS).reshape(count, _BANDS)
        return ending[:, ::-1].cumsum(axis=1)[:, ::-1]

    def _flags(self, target: Array, holes: Array, weights: Array, count: int) -> Array:
        """A warning passes to a target when the holes that bear it carry a quarter of the weight."""
        hole_flags, flags = self.response.hole_flags[holes], np.zeros(count, dtype=int)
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
