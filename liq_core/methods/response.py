"""How every borehole responds to any shaking and any water depth: FL, PL and settlement."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, expand_ranges, last_by, sum_by
from ..boreholes.soil_names import SoilKind
from ..classes import Flag
from .base import PL_DEPTH_M, SoilState
from .design_shaking import ground_types
from .ground import Ground
from .scenario import Scenario
from .screening import MAX_WATER_M, first_reason, has_jra_limits, soil_exclusions
from .spt_coverage import Spans


class Loading(NamedTuple):
    """The saturated part of each interval. `unit_load` is 0 where none of it is assessed."""

    top: Array
    bottom: Array
    z: Array
    sigma_v: Array
    sigma_ve: Array
    unit_load: Array
    weight: Array
    """What the interval adds to PL when FL is 0."""


class LiquefiedIntervals(NamedTuple):
    """The intervals with FL < 1, in order of case and depth. A case is one hole under one shaking."""

    case: Array
    row: Array
    top: Array
    bottom: Array
    d_pl: Array
    settle_cm: Array
    fl: Array


class Response:
    """R is fixed by the log and its own water level; a scenario's water changes only L and what is saturated.

    Shaking is in the standard's own measure: gal, or the SI value. With a `cut`, that much is taken off the top of
    a hole, and every depth, the water's too, is measured from the new surface.
    """

    def __init__(self, intervals: pd.DataFrame, scenario: Scenario, depth_limit: float = PL_DEPTH_M) -> None:
        self.scenario = scenario
        self.depth_limit = depth_limit
        self.ground = ground = Ground(intervals, scenario)
        self.ground_types = None if scenario.design_level is None else ground_types(ground, scenario.design_level)
        self.hole_shaking_factor = np.ones(ground.hole_count) if self.ground_types is None else self.ground_types.factor
        """What the shaking is multiplied by at each hole."""
        exclusions, deepest = soil_exclusions(ground, scenario), depth_limit + ground.hole_cuttable[ground.hole]
        susceptible = ~np.any(list(exclusions.values()), axis=0)
        old = ground.divide(susceptible & ~np.isnan(ground.n), deepest)
        self._soil_exclusions = {reason: excluded[old] for reason, excluded in exclusions.items()}
        susceptible = susceptible[old] & (ground.top < deepest[old])
        self.susceptible = susceptible & ~np.isnan(ground.n)
        self.test_sigma_ve = self._stress_when_tested()
        state = SoilState(ground.n, self.test_sigma_ve, ground.fc, ground.d50)
        self.resistance = scenario.standard.resistance(state, scenario.quake)

        self._rows = np.flatnonzero(self.susceptible)
        self._counts = np.bincount(ground.hole[self._rows], minlength=ground.hole_count)
        self._starts = np.cumsum(self._counts) - self._counts
        self._sand_base = self._deepest(susceptible & (ground.top < depth_limit))
        self._deep_sand_base = self._deepest(susceptible)
        self._untested_sand_base = self._deepest(susceptible & np.isnan(ground.n) & (ground.top < depth_limit))
        guessed = self.susceptible & ground.guessed
        self._guessed = Spans.joined((ground.hole[guessed], ground.top[guessed], ground.bottom[guessed]))

        holes = np.arange(ground.hole_count)
        self.hole_water = self.design_water(holes)
        self.loading = self._loading(np.arange(len(ground.hole)), ground.hole, holes, self.hole_water)
        self.hole_short = (ground.hole_end < PL_DEPTH_M) & ~ground.hole_ends_firm | ground.hole_is_sounding
        self.hole_reach = np.where(self.hole_short, ground.hole_end, np.inf)
        """The depth to which a hole tells us anything. Below firm ground we take it that nothing liquefies."""
        self.hole_flags = self._flags()

    def design_water(self, holes: Array, water: Array | None = None) -> Array:
        """The scenario's water depth: `water` where it is given, else the hole's own, then the offset."""
        own = self.ground.hole_water[holes]
        return np.maximum(
            (own if water is None else np.where(np.isnan(water), own, water)) + self.scenario.water_offset_m, 0
        )

    def has_target(self, holes: Array, water: Array | None = None, cut: Array | None = None) -> Array:
        """Whether any layer is there to assess."""
        base = (
            self._sand_base[holes]
            if cut is None
            else np.where(cut > 0, self._deep_sand_base[holes] - cut, self._sand_base[holes])
        )
        return self._wet(base, self.design_water(holes, water))

    def first_unseen(self, holes: Array, water: Array) -> Array:
        """The depth at which the saturated ground first goes unlogged or untested; infinity for never."""
        kinds = (self.ground.unlogged, self.ground.beyond_tests, self._guessed)
        return np.min([spans.first_below(holes, water) for spans in kinds], axis=0)

    def lacks_n(self, holes: Array, water: Array | None = None) -> Array:
        """Saturated sand with no N to be had: the hole can say nothing."""
        return self._wet(self._untested_sand_base[holes], self.design_water(holes, water))

    def liquefied_intervals(
        self, holes: Array, shaking: Array, water: Array | None = None, cut: Array | None = None
    ) -> LiquefiedIntervals:
        """Evaluate each of `holes` under the matching shaking and, if given, water depth. A `cut` needs one."""
        if water is None:
            return self._liquefied(holes, shaking)
        changed = (self.design_water(holes, water) != self.hole_water[holes]) | (cut is not None and cut > 0)
        if 2 * changed.sum() >= len(changed):
            return self._liquefied(holes, shaking, water, cut)
        # The others' stresses are known already.
        new, same = np.flatnonzero(changed), np.flatnonzero(~changed)
        anew = self._liquefied(holes[new], shaking[new], water[new], None if cut is None else cut[new])
        known = self._liquefied(holes[same], shaking[same])
        both = list(map(np.concatenate, zip(anew._replace(case=new[anew.case]), known._replace(case=same[known.case]))))
        order = np.argsort(both[0], kind="stable")
        return LiquefiedIntervals(*(values[order] for values in both))

    def _liquefied(
        self, holes: Array, shaking: Array, water: Array | None = None, cut: Array | None = None
    ) -> LiquefiedIntervals:
        case, position = expand_ranges(self._starts[holes], self._counts[holes])
        rows = self._rows[position]
        if water is None:
            loading, at = self.loading, rows
        else:
            loading, at = self._loading(rows, case, holes, self.design_water(holes, water), cut), np.arange(len(rows))
        load, r = loading.unit_load[at] * shaking[case], self.resistance.r[rows]
        fails = np.flatnonzero(load > r)
        rows, at, load = rows[fails], at[fails], load[fails]
        top, bottom = loading.top[at], loading.bottom[at]
        strain = self.scenario.strain_chart.strain_pct(self.resistance.na[rows], load)
        # Metres times percent is centimetres.
        fl = r[fails] / load
        return LiquefiedIntervals(
            case[fails], rows, top, bottom, (1 - fl) * loading.weight[at], (bottom - top) * strain, fl
        )

    def pl_and_settlement(
        self, holes: Array, shaking: Array, water: Array | None = None, cut: Array | None = None
    ) -> tuple[Array, Array]:
        """PL and settlement in cm."""
        layers = self.liquefied_intervals(holes, shaking, water, cut)
        return sum_by(layers.case, layers.d_pl, len(holes)), sum_by(layers.case, layers.settle_cm, len(holes))

    def not_assessed_reasons(self) -> Array:
        """Why each interval is not assessed under the holes' own water, or None."""
        ground, water = self.ground, self.hole_water[self.ground.hole]
        return first_reason(
            {
                "too_deep": ground.top >= self.depth_limit,
                "above_water": np.minimum(ground.bottom, self.depth_limit) <= water,
                **self._soil_exclusions,
                "deep_water": self._too_dry(water),
                "no_n": np.isnan(ground.n),
            }
        )

    def safety_factors(self, hole_shaking: Array) -> Array:
        """FL of every interval; NaN where it is not assessed."""
        load = self.loading.unit_load * hole_shaking[self.ground.hole]
        return self.resistance.r / np.where(load > 0, load, np.nan)

    def _too_dry(self, water: Array) -> Array:
        return (water > MAX_WATER_M) & has_jra_limits(self.scenario)

    def _wet(self, base: Array, water: Array) -> Array:
        return (np.minimum(base, self.depth_limit) > water) & ~self._too_dry(water)

    def _deepest(self, chosen: Array) -> Array:
        return last_by(self.ground.hole[chosen], self.ground.bottom[chosen], self.ground.hole_count, 0.0)

    def _clip(self, rows: Array, water: Array, cut: Array | float = 0.0) -> tuple[Array, Array, Array, Array]:
        """Top, bottom and evaluation depth of the saturated part, and whether there is any. If not, the whole."""
        ground = self.ground
        top, bottom, test = ground.top[rows], ground.bottom[rows], ground.test_depth[rows]
        wet_top, wet_bottom = np.maximum(top, water), np.minimum(bottom, self.depth_limit + cut)
        wet = wet_bottom > wet_top
        top, bottom = np.where(wet, wet_top, top), np.where(wet, wet_bottom, bottom)
        return top, bottom, np.where((test > top) & (test <= bottom), test, (top + bottom) / 2), wet

    def _stress_when_tested(self) -> Array:
        ground, rows = self.ground, np.arange(len(self.ground.hole))
        water = ground.hole_water[ground.hole]
        z = self._clip(rows, water)[2]
        return ground.stresses(rows, z, water, ground.dry_excess(ground.hole, np.minimum(z, water)))[1]

    def _loading(
        self, rows: Array, case: Array, holes: Array, case_water: Array, case_cut: Array | None = None
    ) -> Loading:
        ground, cut = self.ground, 0.0 if case_cut is None else case_cut[case]
        too_dry = self._too_dry(case_water)[case]
        case_water = case_water if case_cut is None else case_water + case_cut
        water = case_water[case]
        top, bottom, z, wet = self._clip(rows, water, cut)
        excess = ground.dry_excess(holes, case_water)[case]
        dry = np.flatnonzero(z < water)
        excess[dry] = ground.dry_excess(holes[case[dry]], z[dry])
        sigma_v, sigma_ve = ground.stresses(rows, z, water, excess)
        if case_cut is not None:
            removed = ground.dry_weight(holes, case_cut)[case] * wet
            sigma_v, sigma_ve, top, bottom, z = sigma_v - removed, sigma_ve - removed, top - cut, bottom - cut, z - cut
        assessed = wet & self.susceptible[rows] & ~too_dry
        unit_load = self.scenario.standard.unit_load(z, sigma_v, sigma_ve, self.scenario.quake) * assessed
        unit_load *= self.hole_shaking_factor[holes][case]
        weight_depth = z if self.scenario.weight_at_test_depth else (top + bottom) / 2
        return Loading(top, bottom, z, sigma_v, sigma_ve, unit_load, (bottom - top) * (10 - 0.5 * weight_depth))

    def _flags(self) -> Array:
        ground, assessed, holes = self.ground, self.loading.unit_load > 0, np.arange(self.ground.hole_count)
        gaps = (spans.first_below(holes, self.hole_water) for spans in (ground.unlogged, ground.beyond_tests))
        unnamed = ground.strata.is_kind(SoilKind.UNKNOWN) & np.isnan(ground.measured["fc"])
        marks = {
            Flag.SHORT: self.hole_short,
            Flag.SOUNDING: ground.hole_is_sounding,
            Flag.WATER_ASSUMED: ground.hole_water_assumed,
            Flag.N_BORROWED: ground.holes_with(assessed & np.isnan(ground.measured["n"])),
            Flag.SOIL_UNKNOWN: ground.holes_with(assessed & unnamed),
            Flag.GAP: np.minimum(*gaps) < PL_DEPTH_M - 0.1,
            Flag.N_GUESSED: ground.holes_with(assessed & ground.guessed),
        }
        return np.sum([chosen * int(flag) for flag, chosen in marks.items()], axis=0) | ground.surroundings.flags
