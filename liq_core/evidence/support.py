"""Which boreholes speak for a place, and with what weight."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..geostatistics.kriging import Neighbours, PointIndex, solve, without_negatives
from ..geostatistics.variogram import Variogram
from .places import Places
from .settings import Estimation, ShortHoles

_DONORS = 6
_DONOR_WEIGHT = 0.01


class Support(NamedTuple):
    """A row per place. The first column is the nearest hole, and each row's weights sum to 1."""

    holes: Array
    distance: Array
    weights: Array
    variance: Array
    """The kriging variance, as a share of the sill."""

    def rows(self, chosen: Array) -> Support:
        return Support(*(values[chosen] for values in self))

    def only(self, holes: Array) -> Support:
        """One hole speaks for each place."""
        return Support(holes[:, None], self.distance[:, :1], np.ones((len(holes), 1)), self.variance)


class HeldOut(NamedTuple):
    """For cross-validation: each place's own hole, and all within `buffer_m`, are left out."""

    holes: Array | None = None
    buffer_m: float = 0.0

    def rows(self, chosen: Array) -> HeldOut:
        return self if self.holes is None else self._replace(holes=self.holes[chosen])


NONE_HELD_OUT = HeldOut()


class Weighing:
    """Ordinary kriging from the nearest usable holes of a place's own zone."""

    def __init__(
        self, xy: Array, usable: Array, short: Array, zone: Array, variogram: Variogram, settings: Estimation
    ) -> None:
        self._xy, self._usable, self._short, self._zone = xy, usable, short, zone
        self._variogram, self._settings = variogram, settings
        self._indexes: dict[tuple[int, bool], PointIndex] = {}

    def support(self, places: Places, held_out: HeldOut = NONE_HELD_OUT) -> Support:
        near = self._nearest(places, held_out, self._settings.neighbours, full_only=False)
        raw, variance = solve(self._xy, near, self._variogram)
        support = Support(*near, without_negatives(raw), variance / self._variogram.sill)
        if self._settings.short_holes == ShortHoles.EXTEND and self._short.any():
            return self._with_donors(support, places, held_out)
        return support

    def _with_donors(self, support: Support, places: Places, held_out: HeldOut) -> Support:
        """Where every neighbour is short, the nearest full holes join with a weight that counts only below them."""
        lacking = np.flatnonzero((support.weights * ~self._short[support.holes]).sum(axis=1) < _DONOR_WEIGHT)
        if not len(lacking):
            return support
        donors = self._nearest(places.rows(lacking), held_out.rows(lacking), _DONORS, full_only=True)
        in_reach = donors.distance[:, :1] <= self._settings.max_distance_m
        shares = without_negatives(solve(self._xy, donors, self._variogram).weights) * _DONOR_WEIGHT * in_reach
        holes, distance, weights = (np.pad(array, ((0, 0), (0, _DONORS))) for array in support[:3])
        distance[:, -_DONORS:] = np.inf
        holes[lacking, -_DONORS:], distance[lacking, -_DONORS:], weights[lacking, -_DONORS:] = *donors, shares
        weights[lacking] = without_negatives(weights[lacking])
        return Support(holes, distance, weights, support.variance)

    def _nearest(self, places: Places, held_out: HeldOut, count: int, full_only: bool) -> Neighbours:
        shape = (len(places.xy), count)
        near = Neighbours(np.empty(shape, dtype=np.intp), np.empty(shape))
        for zone in np.unique(places.zone).tolist():
            if (zone, full_only) not in self._indexes:
                chosen = self._usable & (self._zone == zone) & ~(self._short & full_only)
                self._indexes[zone, full_only] = PointIndex(self._xy, chosen)
            rows = np.flatnonzero(places.zone == zone)
            near.points[rows], near.distance[rows] = self._indexes[zone, full_only].nearest(
                places.xy[rows], count, held_out.buffer_m, held_out.rows(rows).holes
            )
        return near
