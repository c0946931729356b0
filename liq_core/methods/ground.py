"""The logs, prepared for a standard: every soil value is filled in, and the stresses are known at any depth."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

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


class FinesLine(NamedTuple):
    """log10 FC = slope·N + intercept."""

    slope: float
    intercept: float


FINES_FROM_N = {
    "Fs": FinesLine(-0.0197, 1.4564),  # Reclaimed fill (埋土) that is known to be sandy
    "F": FinesLine(-0.0367, 1.6854),  # Other reclaimed fill
    "Bs": FinesLine(-0.0153, 1.4746),  # Embanked fill (盛土) that is known to be sandy
    "B": FinesLine(-0.0303, 1.6986),  # Other embanked fill
    "As": FinesLine(-0.0240, 1.6035),  # Alluvial sand
}
"""Funabashi City's estimates of FC from N, by its symbol for each soil."""

MAX_CLAY_PCT = 10.0
"""AIJ 2001 assesses fill with a clay fraction of this or less, whatever its FC."""

_THICK_INTERVAL_M = 2.0
"""An interval thicker than this is split at each whole metre of depth."""
_THINNEST_PART_M = 0.25
"""No split is made closer than this to the top or the bottom of an interval."""


class Ground:
    """The logs of all the boreholes, as arrays.

    An array named `hole_*` has an entry per borehole. The others have an entry per interval, in order of borehole and
    depth, and a "row" is an index into them. Depths are in m below the collar, and stresses are in kPa.
    """

    # These soil values are as measured, or else the defaults.
    fc: Array
    d50: Array
    gamma_below: Array
    """The unit weight below the water, in kN/m³."""
    gamma_above: Array
    """The unit weight above the water, in kN/m³."""

    def __init__(self, intervals: pd.DataFrame, scenario: Scenario) -> None:
        intervals = ensure_sorted(intervals)
        ids = object_array(intervals["bh_id"])
        is_first = run_starts(ids)

        self.hole = np.cumsum(is_first) - 1
        """The borehole of each interval, as an index into the `hole_*` arrays."""
        self.top = float_column(intervals, "top_m")
        self.bottom = float_column(intervals, "bottom_m")
        self.test_depth = float_column(intervals, "depth_m")
        self.soil = object_array(intervals["soil"])
        self.strata = Strata(intervals, scenario.soils)
        self.measured = {name: float_column(intervals, name) for name in ("n", *LAB_FIELDS)}
        """N and the laboratory values as logged, by field name. They are NaN where they were not measured."""
        self.contains_test = ~np.isnan(self.measured["n"])
        self.stratum = self._stratum_keys()

        self.hole_id = ids[is_first]
        self.hole_lonlat = intervals[["lon", "lat"]].to_numpy(float)[is_first]
        self.hole_end = self.bottom[run_ends(ids)]
        self.hole_is_sounding = self.holes_with(float_column(intervals, "sounding") == 1)
        logged_water = float_column(intervals, "gwl_m")[is_first]
        is_water_interpolated = float_column(intervals, "gwl_est")[is_first] == 1
        self.hole_water_assumed = np.isnan(logged_water) | is_water_interpolated
        self.hole_water_before_offset_m = np.where(np.isnan(logged_water), scenario.default_water_m, logged_water)
        """The water depth that was logged, interpolated or assumed, before the scenario's offset is added."""
        self.surroundings = compare_with_neighbours(intervals, self.strata)
        self.hole_removable_fill_m = np.minimum(self.surroundings.embanked_fill_m, self.hole_water_before_offset_m)
        """The most fill that may be taken off for a place on lower ground. Fill below the water always stays."""

        spt = spt_coverage.SptIntervals(self.hole, self.top, self.bottom, self.test_depth, self.measured["n"])
        self.n = spt_coverage.n_with_borrowed_values(spt, self.strata)
        """N as measured, or else borrowed from a nearby test."""
        self.n_is_guessed = spt_coverage.is_in_thick_untested_run(spt)
        self.unlogged = spt_coverage.unlogged_spans(spt, self.strata)
        self.far_from_tests = spt_coverage.spans_far_from_their_test(spt, self.strata)
        self.hole_ends_firm = spt_coverage.ends_in_firm_ground(spt, self.strata) & ~self.hole_is_sounding

        self._fill_in_soil_values(scenario)
        self._prepare_depth_lookups()

    @property
    def hole_count(self) -> int:
        return len(self.hole_id)

    @property
    def hole_known_depth(self) -> Array:
        """The depth to which each borehole's ground is known. Ground below a firm end is taken to be firm too."""
        return np.where(self.hole_ends_firm, np.inf, self.hole_end)

    @property
    def has_sandy_name(self) -> Array:
        """Whether each interval is of a soil that is assessed by its name alone, where FC was not measured."""
        return self.strata.is_kind(*ASSESSED_KINDS)

    @property
    def thickness_with_gap(self) -> Array:
        """The thickness of each interval, together with any gap in the log just above it."""
        return self.bottom - self._top_with_gap

    def holes_with(self, mask: Array) -> Array:
        """Return whether each borehole has an interval where `mask` is True."""
        return any_by(self.hole, mask, self.hole_count)

    def row_at(self, holes: Array, depth: Array | float) -> Array:
        """Return the row at a depth in each of `holes`.

        In a gap it is the row below the gap, and below the end of the borehole it is the last row.
        """
        rows = np.searchsorted(self._bottom_keys, spt_coverage.depth_keys(holes, depth))
        return np.minimum(rows, self._hole_last_row[holes])

    def stresses(self, rows: Array, z: Array, water: Array, dry_correction: Array) -> tuple[Array, Array]:
        """Return σv and σv' at the depth `z` in each row.

        σv is first summed as if all the soil were saturated, so that the sum serves for any water depth. Then
        `dry_correction` is added, which the method of that name gives for the lesser of `z` and the water depth.
        """
        saturated_stress = self._saturated_stress_at_top[rows] + self.gamma_below[rows] * (z - self._top_with_gap[rows])
        sigma_v = saturated_stress + dry_correction
        pore_pressure = WATER_KN_M3 * np.maximum(z - water, 0)
        return sigma_v, sigma_v - pore_pressure

    def dry_correction(self, holes: Array, depth: Array) -> Array:
        """Return the change in σv if the soil down to `depth` lies above the water. It is usually negative."""
        rows = self.row_at(holes, depth)
        gamma_change = self.gamma_above[rows] - self.gamma_below[rows]
        return self._dry_correction_at_top[rows] + gamma_change * (depth - self._top_with_gap[rows])

    def stress_above_water(self, holes: Array, depth: Array) -> Array:
        """Return σv at a depth that lies above the water."""
        rows = self.row_at(holes, depth)
        sigma_v, _ = self.stresses(rows, depth, water=depth, dry_correction=self.dry_correction(holes, depth))
        return sigma_v

    def split_thick_intervals(self, may_split: Array, max_depth: Array) -> Array:
        """Split the thick intervals among `may_split` at each whole metre, down to `max_depth`.

        One FL cannot stand for several metres of soil, because the stresses change through it, and so do N1 and L.
        Every array of intervals is replaced. Return the old row that each new row came from.
        """
        first_split = np.ceil(self.top + _THINNEST_PART_M)
        last_split = np.floor(np.minimum(self.bottom - _THINNEST_PART_M, np.ceil(max_depth)))
        is_thick = may_split & (self.bottom - self.top > _THICK_INTERVAL_M + 1e-6)
        split_count = np.where(is_thick, np.maximum(last_split - first_split + 1, 0), 0).astype(np.intp)
        old_rows, part_number = expand_ranges(np.zeros(len(split_count), dtype=np.intp), split_count + 1)
        if not split_count.any():
            return old_rows

        self._repeat_rows(old_rows)
        first_split = first_split[old_rows]
        split_count = split_count[old_rows]
        self.top = np.where(part_number == 0, self.top, first_split + part_number - 1)
        self.bottom = np.where(part_number == split_count, self.bottom, first_split + part_number)
        test_is_in_other_part = (self.test_depth <= self.top) | (self.test_depth > self.bottom)
        self.contains_test &= ~((split_count > 0) & test_is_in_other_part)
        self._prepare_depth_lookups()
        return old_rows

    def _repeat_rows(self, rows: Array) -> None:
        self.hole = self.hole[rows]
        self.top = self.top[rows]
        self.bottom = self.bottom[rows]
        self.test_depth = self.test_depth[rows]
        self.soil = self.soil[rows]
        self.strata.select_rows(rows)
        self.measured = {name: values[rows] for name, values in self.measured.items()}
        self.contains_test = self.contains_test[rows]
        self.stratum = self.stratum[rows]
        self.n = self.n[rows]
        self.n_is_guessed = self.n_is_guessed[rows]
        self.fc = self.fc[rows]
        self.d50 = self.d50[rows]
        self.gamma_below = self.gamma_below[rows]
        self.gamma_above = self.gamma_above[rows]

    def _stratum_keys(self) -> Array:
        """A number for each interval that changes where a new stratum begins.

        That is where the soil name changes, or where two thick intervals meet, since those were logged separately.
        """
        is_thick = self.bottom - self.top > _THICK_INTERVAL_M
        thick_boundary_count = np.cumsum(is_thick & np.roll(is_thick, 1), dtype=np.int64)
        return self.strata.name_index.astype(np.int64) * len(is_thick) + thick_boundary_count

    def _fill_in_soil_values(self, scenario: Scenario) -> None:
        """Set FC, D50 and the unit weights to the measured values, or to defaults where there are none."""
        # A user's defaults may depend on N, so there is a soil table for each range of N.
        tables, table_index = scenario.soils.for_each_n(self.n)
        descriptions = [[table.describe(name, scenario.is_cautious) for name in self.strata.names] for table in tables]
        defaults = np.array([[values for _, _, values in by_name] for by_name in descriptions])
        gamma_below, gamma_above, d50, fc = defaults[table_index, self.strata.name_index].T

        if scenario.uses_fines_from_n:
            kinds, fill_kinds, _ = zip(*descriptions[0])
            fc = np.where(self.has_sandy_name, self._fines_from_n(kinds, fill_kinds), fc)
        # Clay has no default FC, but a low clay fraction can cause it to be assessed, and its R then needs one.
        fc = np.where(np.isnan(fc) & (self.measured["clay"] <= MAX_CLAY_PCT), ASSESSED_FC_CAP, fc)

        self.fc = self._measured_or("fc", fc)
        self.d50 = self._measured_or("d50", d50)
        self.gamma_below = self._measured_or("gamma", gamma_below)
        self.gamma_above = self._measured_or("gamma", gamma_above)

    def _measured_or(self, name: str, defaults: Array) -> Array:
        return np.where(np.isnan(self.measured[name]), defaults, self.measured[name])

    def _fines_from_n(self, kinds: Sequence[SoilKind], fill_kinds: Sequence[str | None]) -> Array:
        """Estimate the FC of each interval. The arguments have an entry for each of `strata.names`."""
        by_name = np.array([_fines_line(kind, fill) for kind, fill in zip(kinds, fill_kinds)])
        # Where only the logged age says that the soil is fill, it is taken as reclaimed fill.
        as_fill = np.array([_fines_line(kind, fill or "埋土") for kind, fill in zip(kinds, fill_kinds)])
        is_fill_by_age = self.strata.age == "fill"
        slope, intercept = np.where(
            is_fill_by_age[:, None], as_fill[self.strata.name_index], by_name[self.strata.name_index]
        ).T
        return 10 ** (slope * self.n + intercept)

    def _prepare_depth_lookups(self) -> None:
        """Compute what `row_at` and the stresses need. This must be done again whenever the intervals change."""
        self.is_first_in_hole = run_starts(self.hole)
        self._hole_last_row = np.flatnonzero(run_ends(self.hole))
        self._bottom_keys = spt_coverage.depth_keys(self.hole, self.bottom)
        # A gap in the log takes the unit weight of the interval below it.
        self._top_with_gap = np.where(self.is_first_in_hole, 0.0, np.roll(self.bottom, 1))
        self._saturated_stress_at_top = self._stress_at_top(self.gamma_below)
        self._dry_correction_at_top = self._stress_at_top(self.gamma_above - self.gamma_below)

    def _stress_at_top(self, gamma: Array) -> Array:
        """For each interval, Σ γ·thickness of the intervals above it in its borehole."""
        stress_increase = gamma * self.thickness_with_gap
        return pd.Series(stress_increase).groupby(self.hole).cumsum().to_numpy() - stress_increase


def _fines_line(kind: SoilKind, fill_kind: str | None) -> FinesLine:
    is_sandy = kind in (SoilKind.SAND, SoilKind.GRAVEL)
    if fill_kind == "埋土":
        return FINES_FROM_N["Fs" if is_sandy else "F"]
    if fill_kind == "盛土":
        return FINES_FROM_N["Bs" if is_sandy else "B"]
    return FINES_FROM_N["As"]
