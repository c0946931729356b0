"""The chance that the ground liquefies at each depth: the weighted share of the boreholes that liquefy there.

The boreholes and their weights are the same as on the map, and depths are measured from the surrounding ground.
Unlike a kriged FL, the chance loses no thin weak layer. Its sum down a place is the thickness to expect there.

In this module, a case is one borehole used for one place.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array, blank_where, expand_ranges, last_by, run_starts, safe_divide, sum_by
from ..classes import FLAG_WEIGHT_SHARE, Flag
from ..errors import no_overlap_error
from ..evidence.combiner import HoleAdjustment
from ..evidence.evidence import Evidence
from ..evidence.places import Places
from ..evidence.weights import WeightedNeighbours
from ..feedback import Feedback
from ..methods.fl_calculator import FlCalculator
from .settings import DEPTH_LIMIT_M, SLICE_THICKNESS_M, Variable, VolumeSettings

_NEGLIGIBLE_THICKNESS_M = 0.05
_ROUNDING_ERROR = 1e-9
_SAME_DEPTH_M = 0.01
_MAX_TESTED_HOLES = 3000


class Expected(NamedTuple):
    """What to expect under each place, in metres. Each array has one entry per place."""

    liq_exp_m: Array
    """The thickness of the liquefied ground."""
    str_exp_m: Array
    """The thickness of the strongly liquefied ground."""
    base_exp_m: Array
    """The depth of the strongly liquefied layer's base, from the boreholes that show one."""
    base_ex_el: Array
    """The elevation of that base."""
    seen_m: Array
    """The thickness of the ground that any of the boreholes has logged."""
    open_share: Array
    """The weight of the boreholes that end inside the strongly liquefied layer, from 0 to 1."""
    water_m: Array


class Trial(NamedTuple):
    """A cross-validation of the chance, over held-out boreholes and as deep as each of them went."""

    holes: int
    actual_m: float
    """The mean liquefied thickness in those boreholes."""
    expected_m: float
    """The mean thickness that the other boreholes predict there."""
    brier: float
    base_brier: float
    """The Brier score of always forecasting the share of all logged ground that liquefies."""


class ChanceProfiles(NamedTuple):
    """The result for each place. It is NaN where no borehole gives any information."""

    chance: Array
    """The shape is (places, depth bins)."""
    expected: Expected
    flags: Array
    """The flags of each place, as bits."""


class _Cases(NamedTuple):
    """Each array has one entry per case."""

    place: Array
    hole: Array
    weight: Array
    removed_fill_m: Array
    """The thickness of embankment that is taken off the top of the borehole."""


class _LiquefiedSpans(NamedTuple):
    """The depth ranges that liquefy, in order of case and depth."""

    case: Array
    top_m: Array
    bottom_m: Array
    is_strong: Array


class _DepthBins(NamedTuple):
    """Equal steps of depth under each place."""

    first_top_m: Array
    """For each place, the depth at which its first bin starts: 0, or negative if that is above the ground."""
    step_m: float

    @property
    def per_place(self) -> int:
        return int(np.ceil(DEPTH_LIMIT_M / self.step_m)) + 1

    def covered_share(self, place: Array, top_m: Array, bottom_m: Array, weight: Array) -> Array:
        """Return the weighted share of each bin that lies in these depth ranges, in the shape (places, bins)."""
        # Each range adds its weight at its top and removes it at its bottom. A running sum then gives the shares.
        row_length = self.per_place + 2
        size = len(self.first_top_m) * row_length

        def steps_at(depth_m: Array) -> Array:
            """A depth inside a bin divides its weight between that bin and the next."""
            below_first_top_m = np.clip(depth_m, 0, DEPTH_LIMIT_M) - self.first_top_m[place]
            bin_number, fraction = np.divmod(below_first_top_m / self.step_m, 1)
            index = place * row_length + bin_number.astype(np.int64)
            return sum_by(index, weight * (1 - fraction), size) + sum_by(index + 1, weight * fraction, size)

        changes = steps_at(top_m) - steps_at(np.maximum(bottom_m, top_m))
        shares = changes.reshape(-1, row_length).cumsum(axis=1)[:, : self.per_place]
        return shares * (shares > _ROUNDING_ERROR)


class ChanceEstimator:
    """Estimates the chance by depth. `calculator` has the same boreholes as `evidence`, but is computed to 30 m."""

    def __init__(self, evidence: Evidence, calculator: FlCalculator, settings: VolumeSettings) -> None:
        self._evidence = evidence
        self._calculator = calculator
        self._settings = settings

    def estimate(self, places: Places, first_top_m: Array, step_m: float, feedback: Feedback) -> ChanceProfiles:
        """Estimate each place in bins of `step_m`. Its first bin starts at the depth `first_top_m`: 0 or negative."""
        place_count = len(first_top_m)
        chance = np.full((place_count, _DepthBins(first_top_m, step_m).per_place), np.nan, dtype=np.float32)
        expected = np.full((len(Expected._fields), place_count), np.nan)
        flags = np.where(np.isnan(places.shaking), int(Flag.NO_SHAKING), 0)
        for rows, neighbours, batch_flags in self._evidence.neighbour_batches(places, feedback):
            bins = _DepthBins(first_top_m[rows], step_m)
            chance[rows], expected[:, rows] = self._estimate_batch(neighbours, places.rows(rows), bins)
            flags[rows] = batch_flags
        if np.isnan(expected).all():
            raise no_overlap_error(self._settings.max_distance_m)
        return ChanceProfiles(chance, Expected(*expected), flags)

    def cross_validate(self, shaking: float) -> Trial | None:
        """Estimate each borehole from the others, under one shaking. Return None if no borehole has a neighbour."""
        evidence = self._evidence
        usable_holes = np.flatnonzero(evidence.hole_is_usable)
        stride = len(usable_holes) // _MAX_TESTED_HOLES + 1
        holes, neighbours = evidence.held_out_neighbours(usable_holes[::stride], 0.0)
        count = len(holes)
        if not count:
            return None
        places = evidence.places_at_holes(holes, np.full(count, shaking), with_height=False)
        bins = _DepthBins(np.zeros(count), SLICE_THICKNESS_M)
        chance, _ = self._estimate_batch(neighbours, places, bins)

        # The truth is each borehole as it was drilled. Only the depths that it logged and that have a chance count.
        as_drilled = _Cases(place=np.arange(count), hole=holes, weight=np.ones(count), removed_fill_m=np.zeros(count))
        tested_m = self._logged_weight(bins, as_drilled, self._calculator.ground.hole_end) * ~np.isnan(chance)
        spans = self._liquefied_spans(holes, places.shaking, HoleAdjustment(None, None))
        liquefied_m = bins.covered_share(spans.case, spans.top_m, spans.bottom_m, np.ones(len(spans.case)))
        actual_share = safe_divide(liquefied_m, tested_m, 0.0)
        chance = np.nan_to_num(chance)
        total_tested_m = max(tested_m.sum(), _ROUNDING_ERROR)
        total_liquefied_m = (actual_share * tested_m).sum()

        def brier_score(forecast: Array | float) -> float:
            squared_error = actual_share * (1 - forecast) ** 2 + (1 - actual_share) * forecast**2
            return float((tested_m * squared_error).sum() / total_tested_m)

        return Trial(
            holes=count,
            actual_m=float(total_liquefied_m / count),
            expected_m=float((chance * tested_m).sum() / count),
            brier=brier_score(chance),
            base_brier=brier_score(total_liquefied_m / total_tested_m),
        )

    def _estimate_batch(
        self, neighbours: WeightedNeighbours, places: Places, bins: _DepthBins
    ) -> tuple[Array, Expected]:
        """Return the chance, in the shape (places, bins), and the values to expect."""
        ground = self._calculator.ground
        place_count = len(bins.first_top_m)
        place, column = np.nonzero(neighbours.weights)
        holes = neighbours.holes[place, column]
        place_of_case = places.rows(place)
        adjustment = self._evidence.combiner.hole_adjustment(holes, place_of_case)
        removed_fill_m = np.zeros(len(holes)) if adjustment.removed_fill is None else adjustment.removed_fill
        cases = _Cases(place, holes, neighbours.weights[place, column], removed_fill_m)
        end_m = ground.hole_known_depth[holes] - removed_fill_m

        # The chance in a bin is the weight of the boreholes that liquefy there, over that of those which logged it.
        spans = self._liquefied_spans(holes, place_of_case.shaking, adjustment)
        strong_spans = _LiquefiedSpans(*(values[spans.is_strong] for values in spans))
        logged_weight = self._logged_weight(bins, cases, ground.hole_known_depth)
        chance = _chance_in_bins(bins, cases, spans, logged_weight)

        deepest_end_m = np.zeros(place_count)
        np.maximum.at(deepest_end_m, place, end_m)
        share_above_end = bins.covered_share(
            np.arange(place_count), np.zeros(place_count), deepest_end_m, np.ones(place_count)
        )
        logged_m = bins.step_m * share_above_end * (logged_weight > 0)
        if self._settings.variable is Variable.FL:
            strong_m = _expected_thickness(_chance_in_bins(bins, cases, strong_spans, logged_weight), logged_m)
        else:
            strong_m = np.full(place_count, np.nan)

        # A borehole that ends inside the strongly liquefied layer does not show that layer's base.
        strong_bottom_m = last_by(strong_spans.case, strong_spans.bottom_m, len(holes))
        ends_in_layer = strong_bottom_m >= np.minimum(end_m, DEPTH_LIMIT_M) - _SAME_DEPTH_M
        base_m = blank_where(strong_bottom_m, ends_in_layer)
        surface_elevation_m = ground.surroundings.elevation[holes] - removed_fill_m
        return chance, Expected(
            liq_exp_m=_expected_thickness(chance, logged_m),
            str_exp_m=strong_m,
            base_exp_m=_weighted_mean(cases, base_m, place_count),
            base_ex_el=_weighted_mean(cases, surface_elevation_m - base_m, place_count),
            seen_m=logged_m.sum(axis=1),
            open_share=sum_by(place, cases.weight * ends_in_layer, place_count),
            water_m=_weighted_mean(cases, self._calculator.water_with_offset(holes, adjustment.water), place_count),
        )

    def _logged_weight(self, bins: _DepthBins, cases: _Cases, hole_end_m: Array) -> Array:
        """Return the weight of the boreholes that logged each bin. `hole_end_m` has an entry for every borehole."""
        gaps = self._calculator.ground.unlogged
        first_gap = np.searchsorted(gaps.hole, cases.hole)
        gap_count = np.searchsorted(gaps.hole, cases.hole, side="right") - first_gap
        gap_case, gap = expand_ranges(first_gap, gap_count)
        # Each case covers its whole length. Its gaps are then taken away, as ranges with a negative weight.
        return bins.covered_share(
            place=np.append(cases.place, cases.place[gap_case]),
            top_m=np.append(np.zeros(len(cases.place)), gaps.top[gap] - cases.removed_fill_m[gap_case]),
            bottom_m=np.append(
                hole_end_m[cases.hole] - cases.removed_fill_m, gaps.bottom[gap] - cases.removed_fill_m[gap_case]
            ),
            weight=np.append(cases.weight, -cases.weight[gap_case]),
        )

    def _liquefied_spans(self, holes: Array, shaking: Array, adjustment: HoleAdjustment) -> _LiquefiedSpans:
        if self._settings.variable is Variable.FL:
            return self._spans_with_low_fl(holes, shaking, adjustment)
        return self._spans_with_low_n(holes, adjustment)

    def _spans_with_low_fl(self, holes: Array, shaking: Array, adjustment: HoleAdjustment) -> _LiquefiedSpans:
        limit = self._settings.liquefied_fl
        # FL is at or below the limit where it would be below 1 with the shaking multiplied by that limit.
        scaled_shaking = shaking * limit / (1 - _ROUNDING_ERROR)
        intervals = self._calculator.liquefied_intervals(
            holes, scaled_shaking, adjustment.water, adjustment.removed_fill
        )
        is_strong = intervals.fl * limit <= self._settings.strong_fl
        return _LiquefiedSpans(intervals.case, intervals.top, intervals.bottom, is_strong)

    def _spans_with_low_n(self, holes: Array, adjustment: HoleAdjustment) -> _LiquefiedSpans:
        ground = self._calculator.ground
        first_row_of_hole = np.flatnonzero(run_starts(ground.hole))
        case, rows = expand_ranges(first_row_of_hole[holes], np.bincount(ground.hole)[holes])
        is_loose = ground.n[rows] <= self._settings.limit_n
        case = case[is_loose]
        rows = rows[is_loose]
        removed_fill_m = 0.0 if adjustment.removed_fill is None else adjustment.removed_fill[case]
        water_m = self._calculator.water_with_offset(holes, adjustment.water)[case]
        top_m = np.maximum(ground.top[rows] - removed_fill_m, water_m)
        return _LiquefiedSpans(case, top_m, ground.bottom[rows] - removed_fill_m, np.zeros(len(case), dtype=bool))


def _chance_in_bins(bins: _DepthBins, cases: _Cases, spans: _LiquefiedSpans, logged_weight: Array) -> Array:
    weight_in_spans = bins.covered_share(cases.place[spans.case], spans.top_m, spans.bottom_m, cases.weight[spans.case])
    return np.minimum(safe_divide(weight_in_spans, logged_weight), 1)


def _expected_thickness(chance: Array, logged_m: Array) -> Array:
    thickness_m = np.nansum(chance * logged_m, axis=1)
    return np.round(thickness_m * (thickness_m >= _NEGLIGIBLE_THICKNESS_M), 6)


def _weighted_mean(cases: _Cases, values: Array, place_count: int) -> Array:
    """Return each place's mean over the cases that have a value. It is NaN if those have too little weight."""
    known_weight = sum_by(cases.place, cases.weight * ~np.isnan(values), place_count)
    weighted_sum = sum_by(cases.place, cases.weight * np.nan_to_num(values), place_count)
    return blank_where(safe_divide(weighted_sum, known_weight), known_weight < FLAG_WEIGHT_SHARE)
