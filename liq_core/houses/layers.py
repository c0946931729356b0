"""Group a log's liquefied intervals into the soil layers that Bullock's model takes."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, first_by, last_by, run_starts, sum_by
from ..boreholes.soil_names import FINE_KINDS
from ..methods.fl_calculator import FlCalculator, LiquefiedIntervals
from .bullock2019 import N1_60_PER_N1, SusceptibleLayers

_MAX_PARTING_M = 0.5
"""A gap of up to this thickness inside one stratum of sand does not divide it into two layers."""


class LayersBelowFooting:
    """The liquefied ground below the footing in each case. A case is one borehole used for one building.

    The intervals are grouped into layers only once, so that ground improvement can only make the layers thinner.
    `embedment_m` has one entry per case. `is_counted` selects some of the intervals; without it, all count.
    """

    def __init__(
        self,
        calculator: FlCalculator,
        liquefied: LiquefiedIntervals,
        embedment_m: Array,
        is_counted: Array | None = None,
    ) -> None:
        top_m = np.maximum(liquefied.top, embedment_m[liquefied.case])
        is_kept = liquefied.bottom > top_m
        if is_counted is not None:
            is_kept &= is_counted
        self._case = liquefied.case[is_kept]
        self._top_m = top_m[is_kept]
        self._bottom_m = liquefied.bottom[is_kept]
        rows = liquefied.row[is_kept]

        follows_thick_gap = self._top_m > np.roll(self._bottom_m, 1) + _MAX_PARTING_M
        starts_layer = run_starts(self._case) | run_starts(calculator.ground.stratum[rows]) | follows_thick_gap
        self._layer = np.cumsum(starts_layer) - 1
        self._layer_count = int(starts_layer.sum())
        self._case_of_layer = self._case[starts_layer]

        thickness_m = self._bottom_m - self._top_m
        n1_times_thickness = self._sum_by_layer(thickness_m * calculator.resistance.n1[rows])
        self._n1_60 = N1_60_PER_N1 * n1_times_thickness / self._sum_by_layer(thickness_m)

    def after_improvement(self, improved_m: Array) -> SusceptibleLayers:
        """Return the layers below each case's depth of improvement. A wholly improved one stays, with no thickness."""
        top_m = np.clip(improved_m[self._case], self._top_m, self._bottom_m)
        remains = top_m < self._bottom_m
        layer_bottom_m = last_by(self._layer, self._bottom_m, self._layer_count)
        layer_top_m = np.fmin(first_by(self._layer[remains], top_m[remains], self._layer_count), layer_bottom_m)
        thickness_m = self._sum_by_layer(self._bottom_m - top_m)
        return SusceptibleLayers(self._case_of_layer, layer_top_m, layer_bottom_m, self._n1_60, thickness_m)

    def _sum_by_layer(self, values: Array) -> Array:
        return sum_by(self._layer, values, self._layer_count)


def has_fine_soil_cap(calculator: FlCalculator) -> Array:
    """Return, for each borehole, whether silt, clay or peat lies above its first saturated sand."""
    ground = calculator.ground
    is_fine = ground.strata.is_kind(*FINE_KINDS) & ~calculator.is_assessable
    is_saturated_sand = calculator.is_assessable & (ground.bottom > calculator.hole_water_with_offset_m[ground.hole])

    def first_top_m(intervals: Array) -> Array:
        return first_by(ground.hole[intervals], ground.top[intervals], ground.hole_count, np.inf)

    return first_top_m(is_fine) < first_top_m(is_saturated_sand)
