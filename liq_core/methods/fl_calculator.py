"""FL, PL and settlement of every borehole, under any shaking and any water depth.

    FL = R/L
    PL = Σ (1 − FL)·(10 − 0.5·z)·thickness, over the intervals with FL < 1
    settlement = Σ γcy·thickness, over the same intervals

A map assesses each borehole many times, once for each cell near it. So R is computed only once, and L is kept as the
L for one unit of shaking.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, expand_ranges, first_true_label, last_by, sum_by
from ..boreholes.soil_names import SoilKind
from ..classes import Flag
from ..grading import flag_where
from .base import PL_DEPTH_M, SoilState
from .design_shaking import classify_ground
from .ground import Ground
from .scenario import Scenario
from .screening import MAX_WATER_M, has_jra_limits, soil_exclusions
from .spt_coverage import NEGLIGIBLE_SPAN_M, Spans


class Loading(NamedTuple):
    """The load on the saturated part of each interval. An interval with no such part keeps its whole depth range."""

    top: Array
    bottom: Array
    z: Array
    """The depth at which the stresses and FL are computed."""
    sigma_v: Array
    sigma_ve: Array
    l_per_unit_shaking: Array
    """L for one unit of shaking. It is 0 where the interval is not assessed."""
    pl_if_fl_zero: Array
    """(10 − 0.5·z)·thickness, which is what the interval adds to PL if FL is 0."""


class LiquefiedIntervals(NamedTuple):
    """The saturated parts of intervals that have FL < 1. Each array has an entry per part, by case and then depth."""

    case: Array
    """An index into the `holes` that were assessed."""
    row: Array
    """An index into the intervals of `Ground`."""
    top: Array
    bottom: Array
    d_pl: Array
    """What the part adds to PL."""
    settle_cm: Array
    fl: Array


class _SaturatedParts(NamedTuple):
    top: Array
    bottom: Array
    z: Array
    exists: Array
    """Where this is False, the depths are those of the whole interval."""


class FlCalculator:
    """Assesses boreholes under one scenario.

    Most methods take several cases at once. A case is one borehole under one shaking and water depth, and each of
    these arguments has an entry per case:

    - `holes`: indices into the boreholes of `ground`. The same borehole may come many times.
    - `shaking`: in the standard's unit, which is gal or the SI value.
    - `water`: the water depth in m, before the scenario's offset. None or NaN means the borehole's logged depth.
    - `removed_fill`: the metres of embankment fill to take off the top of the borehole. It must come with `water`.
      `water` and every depth in the result are then measured from the new surface.

    R depends only on the log and its logged water depth. Another water depth changes only L and which soil is
    saturated. If R were computed again, a higher water table would lower σv', raise N1, and make the soil stronger.
    """

    def __init__(self, intervals: pd.DataFrame, scenario: Scenario, depth_limit: float = PL_DEPTH_M) -> None:
        self.scenario = scenario
        self.depth_limit = depth_limit
        ground = Ground(intervals, scenario)
        self.ground = ground

        self.ground_types = None if scenario.design_level is None else classify_ground(ground, scenario.design_level)
        self.hole_shaking_factor = np.ones(ground.hole_count) if self.ground_types is None else self.ground_types.factor
        """What the shaking is multiplied by at each borehole, for its ground type."""

        # Screening. Removing fill can bring deeper soil within the depth limit.
        exclusions = soil_exclusions(ground, scenario)
        passes_screening = ~np.any(list(exclusions.values()), axis=0)
        max_depth = depth_limit + ground.hole_removable_fill_m[ground.hole]
        old_rows = ground.split_thick_intervals(passes_screening & ~np.isnan(ground.n), max_depth)
        self._soil_exclusions = {reason: is_excluded[old_rows] for reason, is_excluded in exclusions.items()}
        passes_screening = passes_screening[old_rows] & (ground.top < max_depth[old_rows])
        self.is_assessable = passes_screening & ~np.isnan(ground.n)
        """Whether each interval is assessed, if it lies below the water and within the depth limit."""
        self._prepare_screening_lookups(passes_screening)

        # R
        self.test_sigma_ve = self._effective_stress_when_tested()
        soil = SoilState(ground.n, self.test_sigma_ve, ground.fc, ground.d50)
        self.resistance = scenario.standard.resistance(soil, scenario.quake)

        # L
        all_holes = np.arange(ground.hole_count)
        all_rows = np.arange(len(ground.hole))
        self.hole_water_with_offset_m = self.water_with_offset(all_holes)
        """Each borehole's water depth in this scenario."""
        self.loading = self._compute_loading(all_rows, ground.hole, all_holes, self.hole_water_with_offset_m)
        """The load on every interval, with the water at `hole_water_with_offset_m`."""

        ends_early = (ground.hole_end < PL_DEPTH_M) & ~ground.hole_ends_firm
        self.hole_is_short_as_drilled = ends_early | ground.hole_is_sounding
        self.short_hole_end_m = np.where(self.hole_is_short_as_drilled, ground.hole_end, np.inf)
        """The end of a short borehole, and infinity for the others. Nothing is taken to liquefy below firm ground."""
        self.hole_flags = self._compute_hole_flags()

    def water_with_offset(self, holes: Array, water: Array | None = None) -> Array:
        """Return the water depth of each case with the scenario's offset. It is never above the surface."""
        depth = self.ground.hole_water_before_offset_m[holes]
        if water is not None:
            depth = np.where(np.isnan(water), depth, water)
        return np.maximum(depth + self.scenario.water_offset_m, 0)

    def pl_and_settlement(
        self, holes: Array, shaking: Array, water: Array | None = None, removed_fill: Array | None = None
    ) -> tuple[Array, Array]:
        """Return the PL of each case, and its settlement in cm."""
        liquefied = self.liquefied_intervals(holes, shaking, water, removed_fill)
        pl = sum_by(liquefied.case, liquefied.d_pl, len(holes))
        settle_cm = sum_by(liquefied.case, liquefied.settle_cm, len(holes))
        return pl, settle_cm

    def liquefied_intervals(
        self, holes: Array, shaking: Array, water: Array | None = None, removed_fill: Array | None = None
    ) -> LiquefiedIntervals:
        """Return the intervals with FL < 1 in each case."""
        if water is None:
            return self._find_liquefied(holes, shaking)
        has_new_stresses = self.water_with_offset(holes, water) != self.hole_water_with_offset_m[holes]
        if removed_fill is not None:
            has_new_stresses |= removed_fill > 0
        if 2 * has_new_stresses.sum() >= len(holes):
            return self._find_liquefied(holes, shaking, water, removed_fill)

        # Most cases can use the stresses in `self.loading`, so it is faster to treat them separately.
        changed = np.flatnonzero(has_new_stresses)
        unchanged = np.flatnonzero(~has_new_stresses)
        changed_fill = None if removed_fill is None else removed_fill[changed]
        in_changed = self._find_liquefied(holes[changed], shaking[changed], water[changed], changed_fill)
        in_unchanged = self._find_liquefied(holes[unchanged], shaking[unchanged])
        return _merge_by_case(
            in_changed._replace(case=changed[in_changed.case]),
            in_unchanged._replace(case=unchanged[in_unchanged.case]),
        )

    def safety_factors(self, hole_shaking: Array) -> Array:
        """Return FL of every interval, or NaN where it is not assessed. `hole_shaking` has an entry per borehole."""
        load = self.loading.l_per_unit_shaking * hole_shaking[self.ground.hole]
        return self.resistance.r / np.where(load > 0, load, np.nan)

    def not_assessed_reasons(self) -> Array:
        """Return the first reason why each interval is not assessed at `hole_water_with_offset_m`, or None."""
        ground = self.ground
        water = self.hole_water_with_offset_m[ground.hole]
        return first_true_label(
            {
                "too_deep": ground.top >= self.depth_limit,
                "above_water": np.minimum(ground.bottom, self.depth_limit) <= water,
                **self._soil_exclusions,
                "deep_water": self._is_water_too_deep(water),
                "no_n": np.isnan(ground.n),
            }
        )

    def has_target_layer(self, holes: Array, water: Array | None = None, removed_fill: Array | None = None) -> Array:
        """Return whether each case has a target layer (判定対象層), even one with no N value."""
        screened_bottom = self._hole_screened_bottom[holes]
        if removed_fill is not None:
            screened_bottom = np.where(
                removed_fill > 0, self._hole_screened_bottom_at_any_depth[holes] - removed_fill, screened_bottom
            )
        return self._reaches_below_water(screened_bottom, self.water_with_offset(holes, water))

    def lacks_n(self, holes: Array, water: Array | None = None) -> Array:
        """Return whether each case has a target layer with no N, not even a borrowed one. Its PL is then unknown."""
        return self._reaches_below_water(
            self._hole_screened_without_n_bottom[holes], self.water_with_offset(holes, water)
        )

    def first_unknown_depth(self, holes: Array, water_below_collar: Array) -> Array:
        """Return the depth below the collar at which the ground first becomes unknown, or infinity.

        That is the end of a short borehole, or the first saturated ground that was not logged or not tested.
        """
        unknown_spans = (self.ground.unlogged, self.ground.far_from_tests, self._guessed_n_spans)
        first_span_top = np.min([spans.first_below(holes, water_below_collar) for spans in unknown_spans], axis=0)
        return np.minimum(self.short_hole_end_m[holes], first_span_top)

    def _find_liquefied(
        self, holes: Array, shaking: Array, water: Array | None = None, removed_fill: Array | None = None
    ) -> LiquefiedIntervals:
        # These arrays have an entry for each assessable interval of each case.
        case, positions = expand_ranges(self._hole_assessable_start[holes], self._hole_assessable_count[holes])
        rows = self._assessable_rows[positions]
        if water is None:
            loading = self.loading
            loading_rows = rows
        else:
            loading = self._compute_loading(rows, case, holes, self.water_with_offset(holes, water), removed_fill)
            loading_rows = np.arange(len(rows))
        load = loading.l_per_unit_shaking[loading_rows] * shaking[case]
        r = self.resistance.r[rows]

        # From here on, only the intervals with FL < 1 are kept.
        liquefied = np.flatnonzero(load > r)
        rows = rows[liquefied]
        loading_rows = loading_rows[liquefied]
        load = load[liquefied]
        top = loading.top[loading_rows]
        bottom = loading.bottom[loading_rows]

        fl = r[liquefied] / load
        d_pl = (1 - fl) * loading.pl_if_fl_zero[loading_rows]
        strain_pct = self.scenario.strain_chart.strain_pct(self.resistance.na[rows], load)
        # Metres times percent gives centimetres.
        settle_cm = (bottom - top) * strain_pct
        return LiquefiedIntervals(case[liquefied], rows, top, bottom, d_pl, settle_cm, fl)

    def _compute_loading(
        self, rows: Array, case: Array, holes: Array, case_water: Array, case_removed_fill: Array | None = None
    ) -> Loading:
        """Compute the stresses and L of `rows`.

        `case` gives the case of each row. The other arguments have an entry per case, and `case_water` already
        includes the scenario's offset.
        """
        ground = self.ground
        is_water_too_deep = self._is_water_too_deep(case_water)[case]

        # The stresses are first computed in the borehole as it was drilled, by depth below the collar.
        removed_fill = 0.0 if case_removed_fill is None else case_removed_fill[case]
        case_water_below_collar = case_water if case_removed_fill is None else case_water + case_removed_fill
        water = case_water_below_collar[case]
        top, bottom, z, is_saturated = self._saturated_parts(rows, water, removed_fill)
        dry_correction = ground.dry_correction(holes, case_water_below_collar)[case]
        above_water = np.flatnonzero(z < water)
        dry_correction[above_water] = ground.dry_correction(holes[case[above_water]], z[above_water])
        sigma_v, sigma_ve = ground.stresses(rows, z, water, dry_correction)

        if case_removed_fill is not None:
            stress_of_fill = np.where(is_saturated, ground.stress_above_water(holes, case_removed_fill)[case], 0.0)
            sigma_v = sigma_v - stress_of_fill
            sigma_ve = sigma_ve - stress_of_fill
            top = top - removed_fill
            bottom = bottom - removed_fill
            z = z - removed_fill

        is_assessed = is_saturated & self.is_assessable[rows] & ~is_water_too_deep
        l_per_unit_shaking = self.scenario.standard.unit_load(z, sigma_v, sigma_ve, self.scenario.quake)
        l_per_unit_shaking = np.where(is_assessed, l_per_unit_shaking, 0.0)
        l_per_unit_shaking *= self.hole_shaking_factor[holes][case]

        weight_depth = z if self.scenario.weight_at_test_depth else (top + bottom) / 2
        pl_if_fl_zero = (bottom - top) * (10 - 0.5 * weight_depth)
        return Loading(top, bottom, z, sigma_v, sigma_ve, l_per_unit_shaking, pl_if_fl_zero)

    def _saturated_parts(self, rows: Array, water: Array, removed_fill: Array | float = 0.0) -> _SaturatedParts:
        """Clip each interval to the part below the water and within the depth limit, by depth below the collar.

        z is the depth of the test if that lies in the part, and otherwise the middle of the part.
        """
        whole_top = self.ground.top[rows]
        whole_bottom = self.ground.bottom[rows]
        clipped_top = np.maximum(whole_top, water)
        clipped_bottom = np.minimum(whole_bottom, self.depth_limit + removed_fill)
        exists = clipped_bottom > clipped_top
        top = np.where(exists, clipped_top, whole_top)
        bottom = np.where(exists, clipped_bottom, whole_bottom)

        test_depth = self.ground.test_depth[rows]
        z = np.where((test_depth > top) & (test_depth <= bottom), test_depth, (top + bottom) / 2)
        return _SaturatedParts(top, bottom, z, exists)

    def _effective_stress_when_tested(self) -> Array:
        """σvb' of every interval, which is σv' with the water at its logged depth."""
        ground = self.ground
        rows = np.arange(len(ground.hole))
        water = ground.hole_water_before_offset_m[ground.hole]
        z = self._saturated_parts(rows, water).z
        _, sigma_ve = ground.stresses(rows, z, water, ground.dry_correction(ground.hole, np.minimum(z, water)))
        return sigma_ve

    def _is_water_too_deep(self, water: Array) -> Array:
        return (water > MAX_WATER_M) & has_jra_limits(self.scenario)

    def _reaches_below_water(self, screened_bottom: Array, water: Array) -> Array:
        return (np.minimum(screened_bottom, self.depth_limit) > water) & ~self._is_water_too_deep(water)

    def _prepare_screening_lookups(self, passes_screening: Array) -> None:
        """Note where each borehole's soil passes the screening, so that a case need not search the whole log."""
        ground = self.ground
        self._assessable_rows = np.flatnonzero(self.is_assessable)
        self._hole_assessable_count = np.bincount(ground.hole[self._assessable_rows], minlength=ground.hole_count)
        self._hole_assessable_start = np.cumsum(self._hole_assessable_count) - self._hole_assessable_count

        passes_within_limit = passes_screening & (ground.top < self.depth_limit)
        self._hole_screened_bottom = self._deepest_bottom(passes_within_limit)
        self._hole_screened_bottom_at_any_depth = self._deepest_bottom(passes_screening)
        self._hole_screened_without_n_bottom = self._deepest_bottom(passes_within_limit & np.isnan(ground.n))

        guessed = self.is_assessable & ground.n_is_guessed
        self._guessed_n_spans = Spans.merge(Spans(ground.hole[guessed], ground.top[guessed], ground.bottom[guessed]))

    def _deepest_bottom(self, mask: Array) -> Array:
        """For each borehole, the bottom of its deepest interval where `mask` is True, or 0 if it has none."""
        return last_by(self.ground.hole[mask], self.ground.bottom[mask], self.ground.hole_count, empty=0.0)

    def _compute_hole_flags(self) -> Array:
        ground = self.ground
        holes = np.arange(ground.hole_count)
        is_assessed = self.loading.l_per_unit_shaking > 0
        is_soil_unknown = ground.strata.is_kind(SoilKind.UNKNOWN) & np.isnan(ground.measured["fc"])
        first_gap_top = np.minimum(
            ground.unlogged.first_below(holes, self.hole_water_with_offset_m),
            ground.far_from_tests.first_below(holes, self.hole_water_with_offset_m),
        )
        return (
            ground.surroundings.flags
            | flag_where(self.hole_is_short_as_drilled, Flag.SHORT)
            | flag_where(ground.hole_is_sounding, Flag.SOUNDING)
            | flag_where(ground.hole_water_assumed, Flag.WATER_ASSUMED)
            | flag_where(ground.holes_with(is_assessed & np.isnan(ground.measured["n"])), Flag.N_BORROWED)
            | flag_where(ground.holes_with(is_assessed & is_soil_unknown), Flag.SOIL_UNKNOWN)
            | flag_where(first_gap_top < PL_DEPTH_M - NEGLIGIBLE_SPAN_M, Flag.GAP)
            | flag_where(ground.holes_with(is_assessed & ground.n_is_guessed), Flag.N_GUESSED)
        )


def _merge_by_case(first: LiquefiedIntervals, second: LiquefiedIntervals) -> LiquefiedIntervals:
    order = np.argsort(np.concatenate([first.case, second.case]), kind="stable")
    return LiquefiedIntervals(*(np.concatenate(arrays)[order] for arrays in zip(first, second)))
