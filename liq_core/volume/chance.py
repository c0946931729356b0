"""The chance that the ground liquefies at each depth: the weighted share of the holes that do.

The holes and weights are the map's, and depths are from the surrounding ground. Unlike a kriged FL, this loses no thin
weak layer: summed down a place, it is the thickness to expect there.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array, blank_where, expand_ranges, last_by, run_starts, safe_divide, sum_by
from ..classes import FLAG_WEIGHT_SHARE, Flag
from ..errors import no_overlap_error
from ..evidence.evidence import Evidence
from ..evidence.places import Places
from ..evidence.weighted_estimator import HoleAdjustment
from ..evidence.weights import WeightedNeighbours
from ..feedback import Feedback
from ..methods.response import Response
from .settings import DEPTH_LIMIT_M, Variable, VolumeSettings

NEGLIGIBLE_M = 0.05
_ROUNDING = 1e-9
_TOUCHING_M = 0.01
_MOST_TESTED = 3000


class Expected(NamedTuple):
    """An entry per place."""

    liq_exp_m: Array
    str_exp_m: Array
    base_exp_m: Array
    """The depth of the strongly liquefied layer's base, from the holes that show one."""
    base_ex_el: Array
    seen_m: Array
    """How deep any of the holes tells."""
    open_share: Array
    """The weight of the holes that end inside the strong layer."""
    water_m: Array


class Trial(NamedTuple):
    """Over held-out holes, as deep as each went."""

    holes: int
    actual_m: float
    expected_m: float
    brier: float
    base_brier: float


class _Layers(NamedTuple):
    case: Array
    top: Array
    bottom: Array
    is_strong: Array


class _Bins(NamedTuple):
    """Down each place, from `start` (0 or above the ground) in equal steps."""

    start: Array
    step: float

    @property
    def total(self) -> int:
        return int(np.ceil(DEPTH_LIMIT_M / self.step)) + 1

    def filled(self, place: Array, top: Array, bottom: Array, weight: Array) -> Array:
        """The weighted share of each bin that lies in these spans."""
        width = self.total + 2
        changes = np.zeros(len(self.start) * width)
        for depth, sign in ((top, 1), (np.maximum(bottom, top), -1)):
            whole, part = np.divmod((np.clip(depth, 0, DEPTH_LIMIT_M) - self.start[place]) / self.step, 1)
            at = place * width + whole.astype(np.int64)
            changes += sign * (
                sum_by(at, weight * (1 - part), len(changes)) + sum_by(at + 1, weight * part, len(changes))
            )
        shares = changes.reshape(-1, width).cumsum(axis=1)[:, : self.total]
        return shares * (shares > _ROUNDING)


class Chances:
    """`response` reaches to 30 m, and has the same holes as the evidence."""

    def __init__(self, evidence: Evidence, response: Response, settings: VolumeSettings) -> None:
        self._evidence, self._response, self._settings = evidence, response, settings
        self._end = response.ground.hole_known_depth

    def survey(self, places: Places, start: Array, step: float, feedback: Feedback) -> tuple[Array, Expected, Array]:
        """A row of chances per place, what they sum to, and the warnings as bits. NaN where no hole tells."""
        chance = np.full((len(start), _Bins(start, step).total), np.nan, dtype=np.float32)
        expected, flags = (
            np.full((len(Expected._fields), len(start)), np.nan),
            np.isnan(places.shaking) * int(Flag.NO_SHAKING),
        )
        for rows, support, warnings in self._evidence.neighbour_batches(places, feedback):
            flags[rows] = warnings
            chance[rows], expected[:, rows] = self._profiles(support, places.rows(rows), _Bins(start[rows], step))
        if np.isnan(expected).all():
            raise no_overlap_error(self._settings.max_distance_m)
        return chance, Expected(*expected), flags

    def trial(self, shaking: float, buffer_m: float = 0.0) -> Trial | None:
        """Each hole against the others, under one shaking. None if no hole has a neighbour."""
        evidence = self._evidence
        usable = np.flatnonzero(evidence.hole_is_usable)
        holes, support = evidence.held_out_neighbours(usable[:: len(usable) // _MOST_TESTED + 1], buffer_m)
        if not len(holes):
            return None
        places, bins = (
            evidence.places_at_holes(holes, np.full(len(holes), shaking), False),
            _Bins(np.zeros(len(holes)), 1.0),
        )
        chance = self._profiles(support, places, bins)[0]
        own, each, ones = (
            self._layers(holes, places.shaking, HoleAdjustment(None, None)),
            np.arange(len(holes)),
            np.ones(len(holes)),
        )
        seen = self._seen(bins, each, holes, 0 * ones, ones, self._response.ground.hole_end) * ~np.isnan(chance)
        actual = safe_divide(bins.filled(own.case, own.top, own.bottom, ones[own.case]), seen, 0.0)
        chance, metres = np.nan_to_num(chance), max(seen.sum(), _ROUNDING)
        rate = (actual * seen).sum() / metres

        def brier(forecast: Array | float) -> float:
            return float((seen * (actual * (1 - forecast) ** 2 + (1 - actual) * forecast**2)).sum() / metres)

        means = ((values * seen).sum() / len(holes) for values in (actual, chance))
        return Trial(len(holes), float(next(means)), float(next(means)), brier(chance), brier(rate))

    def _profiles(self, support: WeightedNeighbours, places: Places, bins: _Bins) -> tuple[Array, Expected]:
        place, column = np.nonzero(support.weights)
        holes, weight, count = support.holes[place, column], support.weights[place, column], len(bins.start)
        cases = places.rows(place)
        setting = self._evidence.weighted_estimator.hole_adjustment(holes, cases)
        cut = np.zeros(len(holes)) if setting.cut is None else setting.cut
        layers = self._layers(holes, cases.shaking, setting)
        seen = self._seen(bins, place, holes, cut, weight, self._end)
        deepest = np.zeros(count)
        np.maximum.at(deepest, place, self._end[holes] - cut)
        metres = bins.step * bins.filled(np.arange(count), np.zeros(count), deepest, np.ones(count)) * (seen > 0)

        def share(chosen: Array | slice) -> Array:
            case = layers.case[chosen]
            filled = bins.filled(place[case], layers.top[chosen], layers.bottom[chosen], weight[case])
            return np.minimum(safe_divide(filled, seen), 1)

        def thickness(chance: Array) -> Array:
            total = np.nansum(chance * metres, axis=1)
            return np.round(total * (total >= NEGLIGIBLE_M), 6)

        chance = share(slice(None))
        base = last_by(layers.case[layers.is_strong], layers.bottom[layers.is_strong], len(holes))
        is_open = base >= np.minimum(self._end[holes] - cut, DEPTH_LIMIT_M) - _TOUCHING_M
        closed = blank_where(base, is_open)
        collar = self._response.ground.surroundings.elevation[holes] - cut

        def mean(values: Array) -> Array:
            told = sum_by(place, weight * ~np.isnan(values), count)
            return blank_where(
                safe_divide(sum_by(place, weight * np.nan_to_num(values), count), told), told < FLAG_WEIGHT_SHARE
            )

        return chance, Expected(
            thickness(chance),
            blank_where(thickness(share(layers.is_strong)), np.array(self._settings.variable is Variable.N)),
            mean(closed),
            mean(collar - closed),
            metres.sum(axis=1),
            sum_by(place, weight * is_open, count),
            mean(self._response.design_water(holes, setting.water)),
        )

    def _seen(self, bins: _Bins, place: Array, holes: Array, cut: Array, weight: Array, end: Array) -> Array:
        """The weight of the holes that logged each bin."""
        gaps = self._response.ground.unlogged
        first = np.searchsorted(gaps.hole, holes)
        case, gap = expand_ranges(first, np.searchsorted(gaps.hole, holes, side="right") - first)
        return bins.filled(
            np.append(place, place[case]),
            np.append(np.zeros(len(place)), gaps.top[gap] - cut[case]),
            np.append(end[holes] - cut, gaps.bottom[gap] - cut[case]),
            np.append(weight, -weight[case]),
        )

    def _layers(self, holes: Array, shaking: Array, setting: HoleAdjustment) -> _Layers:
        response, settings = self._response, self._settings
        if settings.variable is Variable.FL:
            # FL is under a limit where it would be under 1 with the shaking multiplied by that limit.
            layers = response.liquefied_intervals(holes, shaking * settings.liquefied_fl / (1 - _ROUNDING), *setting)
            return _Layers(
                layers.case, layers.top, layers.bottom, layers.fl * settings.liquefied_fl <= settings.strong_fl
            )
        ground, starts = response.ground, np.flatnonzero(run_starts(response.ground.hole))
        case, rows = expand_ranges(starts[holes], np.bincount(ground.hole)[holes])
        case, rows = case[ground.n[rows] <= settings.limit_n], rows[ground.n[rows] <= settings.limit_n]
        cut = 0.0 if setting.cut is None else setting.cut[case]
        top = np.maximum(ground.top[rows] - cut, response.design_water(holes, setting.water)[case])
        return _Layers(case, top, ground.bottom[rows] - cut, np.zeros(len(case), dtype=bool))
