"""Logs made ready for a standard: every soil value filled in, and the stresses at any depth."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..arrays import Array, any_by, expand_ranges, float_column, object_array, run_ends, run_starts
from ..boreholes.checks import ensure_sorted
from ..boreholes.lab_samples import LAB_FIELDS
from ..boreholes.soil_names import ASSESSED_KINDS, SoilKind
from ..boreholes.soil_table import ASSESSED_FC_CAP
from ..boreholes.strata import Strata
from ..boreholes.surroundings import compare_with_neighbours
from . import spt_coverage
from .base import WATER_KN_M3
from .scenario import Scenario

# log10 FC = a·N + b (Funabashi City). F is reclaimed fill, B embanked fill and A alluvium; s is known to be sand.
FINES_FROM_N = {
    "Fs": (-0.0197, 1.4564),
    "F": (-0.0367, 1.6854),
    "Bs": (-0.0153, 1.4746),
    "B": (-0.0303, 1.6986),
    "As": (-0.0240, 1.6035),
}
_FILL_SYMBOLS = {("埋土", True): "Fs", ("埋土", False): "F", ("盛土", True): "Bs", ("盛土", False): "B"}
MAX_CLAY = 10.0
"""Longer than any hole, so that hole × span + depth sorts all intervals at once."""
THICK_ROW_M = 2.0
_THINNEST_STEP_M = 0.25


class Ground:
    """Arrays with an entry per interval, and those named `hole_*` with one per borehole."""

    def __init__(self, intervals: pd.DataFrame, scenario: Scenario) -> None:
        intervals = ensure_sorted(intervals)
        ids = object_array(intervals["bh_id"])
        first = run_starts(ids)
        self.hole = np.cumsum(first) - 1
        self.top, self.bottom, self.test_depth = (
            float_column(intervals, name) for name in ("top_m", "bottom_m", "depth_m")
        )
        self.soil, self.strata = object_array(intervals["soil"]), Strata(intervals, scenario.soils)
        self.measured = {name: float_column(intervals, name) for name in ("n", *LAB_FIELDS)}

        self.hole_id = ids[first]
        self.hole_lonlat = intervals[["lon", "lat"]].to_numpy(float)[first]
        self.surroundings = compare_with_neighbours(intervals, self.strata)
        logged_water = float_column(intervals, "gwl_m")[first]
        self.hole_water_assumed = np.isnan(logged_water) | (float_column(intervals, "gwl_est")[first] == 1)
        self.hole_water = np.where(np.isnan(logged_water), scenario.default_water_m, logged_water)
        self.hole_is_sounding = any_by(self.hole, float_column(intervals, "sounding") == 1, self.hole_count)
        self.hole_end = self.bottom[run_ends(ids)]
        self.hole_cuttable = np.minimum(self.surroundings.embanked_fill_m, self.hole_water)
        """The fill that may be taken away for a place on lower ground: never any below the water."""

        rows = spt_coverage.Rows(self.hole, self.top, self.bottom, self.test_depth, self.measured["n"])
        self.n = spt_coverage.borrowed_n(rows, self.strata)
        self.guessed = spt_coverage.is_guessed(rows)
        self.unlogged = spt_coverage.unlogged(rows, self.strata)
        self.beyond_tests = spt_coverage.beyond_their_test(rows, self.strata)
        self.hole_ends_firm = spt_coverage.ends_firm(rows, self.strata) & ~self.hole_is_sounding
        thick = self.bottom - self.top > THICK_ROW_M
        self.stratum = self.strata.name_index.astype(np.int64) * len(thick) + np.cumsum(
            thick & np.roll(thick, 1), dtype=np.int64
        )
        """Alike for the rows of one soil name. Two thick rows that meet were logged as two strata."""
        self.contains_test = ~np.isnan(self.measured["n"])
        self._fill_soil_values(scenario)
        self._sum_weights()

    @property
    def hole_count(self) -> int:
        return len(self.hole_id)

    @property
    def named_sand(self) -> Array:
        return self.strata.is_kind(*ASSESSED_KINDS)

    def divide(self, chosen: Array, down_to: Array) -> Array:
        """Cut the thick ones of the `chosen` rows at each whole metre. Returns each new row's old one.

        One FL cannot stand for metres of soil: the stresses, and with them N1 and L, change through it.
        """
        first_cut = np.ceil(self.top + _THINNEST_STEP_M)
        last_cut = np.floor(np.minimum(self.bottom - _THINNEST_STEP_M, np.ceil(down_to)))
        thick = chosen & (self.bottom - self.top > THICK_ROW_M + 1e-6)
        cuts = (np.maximum(last_cut - first_cut + 1, 0) * thick).astype(np.intp)
        old, step = expand_ranges(np.zeros(len(cuts), dtype=np.intp), cuts + 1)
        if not cuts.any():
            return old
        self.top = np.where(step == 0, self.top[old], first_cut[old] + step - 1)
        self.bottom = np.where(step == cuts[old], self.bottom[old], first_cut[old] + step)
        for name in (
            "hole",
            "test_depth",
            "soil",
            "n",
            "guessed",
            "contains_test",
            "stratum",
            "fc",
            "d50",
            "gamma_below",
            "gamma_above",
        ):
            setattr(self, name, getattr(self, name)[old])
        self.measured = {name: values[old] for name, values in self.measured.items()}
        self.strata.select_rows(old)
        self.contains_test &= (cuts[old] == 0) | ~((self.test_depth <= self.top) | (self.test_depth > self.bottom))
        self._sum_weights()
        return old

    def holes_with(self, chosen: Array) -> Array:
        return any_by(self.hole, chosen, self.hole_count)

    def row_at(self, holes: Array, depth: Array | float) -> Array:
        """The interval that holds a depth, or the one below a gap; the last one below the hole's end."""
        rows = np.searchsorted(self._bottom_key, holes * spt_coverage.HOLE_SPAN_M + depth)
        return np.minimum(rows, self._last_row[holes])

    @property
    def hole_known_depth(self) -> Array:
        """A firm end tells of all the ground below it."""
        return np.where(self.hole_ends_firm, np.inf, self.hole_end)

    def dry_excess(self, holes: Array, water: Array) -> Array:
        """What the soil above the water weighs, less what it would weigh saturated."""
        rows = self.row_at(holes, water)
        lighter = self.gamma_above[rows] - self.gamma_below[rows]
        return self._excess_at_start[rows] + lighter * (water - self.start[rows])

    def dry_weight(self, holes: Array, depth: Array) -> Array:
        """σv at a depth above the water."""
        return self.stresses(self.row_at(holes, depth), depth, depth, self.dry_excess(holes, depth))[0]

    def stresses(self, rows: Array, z: Array, water: Array, dry_excess: Array) -> tuple[Array, Array]:
        """σv and σv' at depth `z` of each row. `dry_excess` is taken at the water depth, or at `z` above it."""
        sigma_v = self._saturated_at_start[rows] + self.gamma_below[rows] * (z - self.start[rows]) + dry_excess
        return sigma_v, sigma_v - WATER_KN_M3 * np.maximum(z - water, 0)

    def _fill_soil_values(self, scenario: Scenario) -> None:
        codes, aged_fill = self.strata.name_index, self.strata.age == "fill"
        tables, band = scenario.soils.for_each_n(self.n)
        described = [[table.describe(name, scenario.is_cautious) for name in self.strata.names] for table in tables]
        kinds, fills, _ = zip(*described[0])
        below, above, d50, fc = np.array([[soil[2] for soil in soils] for soils in described])[band, codes].T
        if scenario.uses_fines_from_n:

            def lines(unnamed_fill: str | None) -> Array:
                origins = [
                    (fill or unnamed_fill or "", kind in (SoilKind.SAND, SoilKind.GRAVEL))
                    for kind, fill in zip(kinds, fills)
                ]
                return np.array([FINES_FROM_N[_FILL_SYMBOLS.get(origin, "As")] for origin in origins])[codes]

            slope, intercept = np.where(aged_fill[:, None], lines("埋土"), lines(None)).T
            fc = np.where(self.named_sand, 10 ** (slope * self.n + intercept), fc)
        # Clay has no default FC, but its clay fraction can admit it, and it must then have a resistance.
        fc = np.where(np.isnan(fc) & (self.measured["clay"] <= MAX_CLAY), ASSESSED_FC_CAP, fc)
        self.fc, self.d50, self.gamma_below, self.gamma_above = (
            np.where(np.isnan(self.measured[name]), default, self.measured[name])
            for name, default in (("fc", fc), ("d50", d50), ("gamma", below), ("gamma", above))
        )

    def _sum_weights(self) -> None:
        self.first = run_starts(self.hole)
        # A gap in the log weighs what the row below it weighs.
        self.start = np.where(self.first, 0.0, np.roll(self.bottom, 1))
        self._bottom_key = self.hole * spt_coverage.HOLE_SPAN_M + self.bottom
        self._last_row = np.flatnonzero(run_ends(self.hole))

        def at_start(gamma: Array) -> Array:
            weight = gamma * (self.bottom - self.start)
            return pd.Series(weight).groupby(self.hole).cumsum().to_numpy() - weight

        self._saturated_at_start = at_start(self.gamma_below)
        self._excess_at_start = at_start(self.gamma_above - self.gamma_below)
