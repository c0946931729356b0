"""Logs made ready for a standard: every soil value filled in, and the stresses at any depth."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..arrays import Array, any_by, floats, objects, run_ends, run_starts
from ..boreholes.checks import in_order
from ..boreholes.log_values import REFUSAL_N
from ..boreholes.soil_names import ASSESSED_KINDS, Kind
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
_HOLE_SPAN_M = 4096.0
"""Longer than any hole, so that hole × span + depth sorts all intervals at once."""
_KINDS = list(Kind)


class Ground:
    """Arrays with an entry per interval, and those named `hole_*` with one per borehole."""

    def __init__(self, intervals: pd.DataFrame, scenario: Scenario) -> None:
        intervals = in_order(intervals)
        ids = objects(intervals["bh_id"])
        self.first = run_starts(ids)
        self.last = run_ends(ids)
        self.hole = np.cumsum(self.first) - 1
        self.top, self.bottom, self.test_depth = (floats(intervals, name) for name in ("top_m", "bottom_m", "depth_m"))
        self.soil = objects(intervals["soil"])
        self.measured = {name: floats(intervals, name) for name in ("n", "fc", "d50", "d10", "ip", "gamma")}
        age = objects(intervals["age"])
        self.pleistocene = age == "pleistocene"

        self.hole_id = ids[self.first]
        self.hole_lonlat = intervals[["lon", "lat"]].to_numpy(float)[self.first]
        self.hole_elevation = floats(intervals, "elev_m")[self.first]
        logged_water = floats(intervals, "gwl_m")[self.first]
        self.hole_water_assumed = np.isnan(logged_water) | (floats(intervals, "gwl_est")[self.first] == 1)
        self.hole_water = np.where(np.isnan(logged_water), scenario.default_water_m, logged_water)
        self.hole_end = self.bottom[self.last]

        self.n = self._borrowed_n()
        self._fill_soil_values(scenario, age == "fill")
        self._sum_weights()
        rock = self.is_kind(Kind.ROCK)
        # An untested last stratum shows nothing of what the hole ended in, unless it is rock.
        self.hole_ends_firm = (rock | (self.measured["n"] >= REFUSAL_N))[self.last]

    @property
    def hole_count(self) -> int:
        return len(self.hole_id)

    def is_kind(self, *kinds: Kind) -> Array:
        return np.array([kind in kinds for kind in _KINDS])[self.kind]

    def holes_with(self, chosen: Array) -> Array:
        return any_by(self.hole, chosen, self.hole_count)

    def row_at(self, holes: Array, depth: Array | float) -> Array:
        """The interval that holds a depth, or the one below a gap; the last one below the hole's end."""
        rows = np.searchsorted(self._bottom_key, holes * _HOLE_SPAN_M + depth)
        return np.minimum(rows, self._last_row[holes])

    def dry_excess(self, holes: Array, water: Array) -> Array:
        """What the soil above the water weighs, less what it would weigh saturated."""
        rows = self.row_at(holes, water)
        lighter = self.gamma_above[rows] - self.gamma_below[rows]
        return self._excess_at_start[rows] + lighter * (water - self.start[rows])

    def stresses(self, rows: Array, z: Array, water: Array, dry_excess: Array) -> tuple[Array, Array]:
        """σv and σv' at depth `z` of each row. `dry_excess` is taken at the water depth, or at `z` above it."""
        sigma_v = self._saturated_at_start[rows] + self.gamma_below[rows] * (z - self.start[rows]) + dry_excess
        return sigma_v, sigma_v - WATER_KN_M3 * np.maximum(z - water, 0)

    def _borrowed_n(self) -> Array:
        """An interval with no test takes the lower N of the tests above and below it."""
        n = self.measured["n"]
        by_hole = pd.Series(n).groupby(self.hole)
        return np.where(np.isnan(n), np.fmin(by_hole.ffill().to_numpy(), by_hole.bfill().to_numpy()), n)

    def _fill_soil_values(self, scenario: Scenario, aged_fill: Array) -> None:
        codes, names = pd.factorize(self.soil)
        kinds, fills, values = zip(*(scenario.soils.describe(name) for name in (*names, None)))
        self.kind = np.array([_KINDS.index(kind) for kind in kinds])[codes]
        self.named_sand = self.is_kind(*ASSESSED_KINDS)
        below, above, d50, fc = np.array(values)[codes].T
        if scenario.uses_fines_from_n:

            def lines(unnamed_fill: str | None) -> Array:
                origins = [
                    (fill or unnamed_fill or "", kind in (Kind.SAND, Kind.GRAVEL)) for kind, fill in zip(kinds, fills)
                ]
                return np.array([FINES_FROM_N[_FILL_SYMBOLS.get(origin, "As")] for origin in origins])[codes]

            slope, intercept = np.where(aged_fill[:, None], lines("埋土"), lines(None)).T
            fc = np.where(self.named_sand, 10 ** (slope * self.n + intercept), fc)
        self.fc, self.d50, self.gamma_below, self.gamma_above = (
            np.where(np.isnan(self.measured[name]), default, self.measured[name])
            for name, default in (("fc", fc), ("d50", d50), ("gamma", below), ("gamma", above))
        )

    def _sum_weights(self) -> None:
        # A gap in the log weighs what the row below it weighs.
        self.start = np.where(self.first, 0.0, np.roll(self.bottom, 1))
        self._bottom_key = self.hole * _HOLE_SPAN_M + self.bottom
        self._last_row = np.flatnonzero(self.last)

        def at_start(gamma: Array) -> Array:
            weight = gamma * (self.bottom - self.start)
            return pd.Series(weight).groupby(self.hole).cumsum().to_numpy() - weight

        self._saturated_at_start = at_start(self.gamma_below)
        self._excess_at_start = at_start(self.gamma_above - self.gamma_below)
