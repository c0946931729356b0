"""From a log's liquefied intervals to the layers that Bullock's model takes."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, first_by, last_by, run_starts, sum_by
from ..boreholes.soil_names import FINE_KINDS
from ..methods.response import LiquefiedIntervals, Response
from .bullock2019 import N1_60_PER_N1, Layers

PARTING_M = 0.5
"""A thinner bed between two of the same sand does not part them."""


class Beds:
    """The liquefied ground below each case's footing, grouped once so that improvement only thins the layers."""

    def __init__(
        self, response: Response, wet: LiquefiedIntervals, embedment: Array, chosen: Array | bool = True
    ) -> None:
        top = np.maximum(wet.top, embedment[wet.case])
        kept = (wet.bottom > top) & chosen
        self._case, self._top, self._bottom, rows = wet.case[kept], top[kept], wet.bottom[kept], wet.row[kept]
        starts = run_starts(self._case) | run_starts(response.ground.stratum[rows])
        starts |= self._top > np.roll(self._bottom, 1) + PARTING_M
        self._layer, self._count, metres = np.cumsum(starts) - 1, int(starts.sum()), self._bottom - self._top
        self._building = self._case[starts]
        n1 = sum_by(self._layer, metres * response.resistance.n1[rows], self._count)
        self._n1_60 = N1_60_PER_N1 * n1 / sum_by(self._layer, metres, self._count)

    def below(self, improved_m: Array) -> Layers:
        """A layer that is wholly improved stays, with no thickness."""
        top = np.clip(improved_m[self._case], self._top, self._bottom)
        left, bottom = top < self._bottom, last_by(self._layer, self._bottom, self._count)
        first = np.fmin(first_by(self._layer[left], top[left], self._count), bottom)
        return Layers(self._building, first, bottom, self._n1_60, sum_by(self._layer, self._bottom - top, self._count))


def is_capped(response: Response) -> Array:
    """For each hole, whether silt, clay or peat lies above its first saturated sand."""
    ground = response.ground
    fine = ground.strata.is_kind(*FINE_KINDS) & ~response.susceptible
    sand = response.susceptible & (ground.bottom > response.hole_water[ground.hole])
    first_fine, first_sand = (
        first_by(ground.hole[rows], ground.top[rows], ground.hole_count, np.inf) for rows in (fine, sand)
    )
    return first_fine < first_sand
