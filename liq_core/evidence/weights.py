"""Which boreholes speak for a place, and with what weight."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..choices import ShortHoles
from ..geostatistics.kriging import Neighbours, PointIndex, drop_negative_weights, local_weights
from ..geostatistics.regions import RegionalFits
from .places import Places
from .settings import Estimation

_DONORS = 6
_FEWEST_DISTANT = 3
_DISTANT_NEIGHBOURS = 64
"""From afar, the nearest sixteen are often one site, and did worse in Wakasa than the region's mean."""
_DONOR_WEIGHT = 0.01


class WeightedNeighbours(NamedTuple):
    """A row per place. The first column is the nearest hole, and each row's weights sum to 1."""

    holes: Array
    distance: Array
    weights: Array
    variance: Array
    """The kriging variance, as a share of the sill."""
    seen_deep: Array
    """Whether a hole within the reach, and not short, has a say."""

    def rows(self, chosen: Array) -> WeightedNeighbours:
        return WeightedNeighbours(*(values[chosen] for values in self))

    def only(self, holes: Array) -> WeightedNeighbours:
        """One hole speaks for each place."""
        return self._replace(holes=holes[:, None], distance=self.distance[:, :1], weights=np.ones((len(holes), 1)))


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
        self, xy: Array, usable: Array, short: Array, zone: Array, fits: RegionalFits, settings: Estimation
    ) -> None:
        self._xy, self._usable, self._short, self._zone = xy, usable, short, zone
        self._fits, self._settings = fits, settings
        self._indexes: dict[tuple[int, bool], PointIndex] = {}

    def support(self, places: Places, held_out: HeldOut = NONE_HELD_OUT, distant: bool = False) -> WeightedNeighbours:
        limit = self._settings.far_distance_m if distant else self._settings.max_distance_m
        count = max(self._settings.neighbours, _DISTANT_NEIGHBOURS * distant)
        near = self._nearest(places, held_out, count, full_only=False)
        weights, variance = local_weights(self._xy, near, self._fits, limit)
        reach = near.search_radius(limit)
        deep_weight = (weights * ((near.distance <= reach) & ~self._short[near.points])).sum(axis=1)
        support = WeightedNeighbours(*near, weights, variance, deep_weight > 0)
        lacking = np.flatnonzero(deep_weight < _DONOR_WEIGHT)
        if self._settings.short_holes != ShortHoles.EXTEND or not self._short.any() or not len(lacking):
            return support
        donors = self._nearest(places.rows(lacking), held_out.rows(lacking), _DONORS, full_only=True)
        return self._with_donors(support, lacking, donors.within(reach[lacking]), limit)

    def has_enough_afar(self, places: Places, held_out: HeldOut = NONE_HELD_OUT) -> Array:
        """Whether several holes lie within the second limit. One alone would paint a disc."""
        furthest = self._nearest(places, held_out, _FEWEST_DISTANT, full_only=False).distance[:, -1]
        return furthest <= self._settings.far_distance_m

    def _with_donors(
        self, support: WeightedNeighbours, lacking: Array, donors: Neighbours, limit: float
    ) -> WeightedNeighbours:
        """Where every neighbour is short, the nearest full holes join with a weight that counts only below them."""
        shares = local_weights(self._xy, donors, self._fits, limit).weights * _DONOR_WEIGHT
        holes, distance, weights = (np.pad(array, ((0, 0), (0, _DONORS))) for array in support[:3])
        distance[:, -_DONORS:] = np.inf
        holes[lacking, -_DONORS:], distance[lacking, -_DONORS:], weights[lacking, -_DONORS:] = *donors, shares
        weights[lacking] = drop_negative_weights(weights[lacking])
        support.seen_deep[lacking] |= donors.present[:, 0]
        return support._replace(holes=holes, distance=distance, weights=weights)

    def _nearest(self, places: Places, held_out: HeldOut, count: int, full_only: bool) -> Neighbours:
        shape = (len(places.xy), count)
        near = Neighbours(np.empty(shape, dtype=np.intp), np.empty(shape))
        for zone in np.unique(places.zone).tolist():
            # Two threads may both build one. They are equal, and never change.
            if (zone, full_only) not in self._indexes:
                chosen = self._usable & (self._zone == zone) & ~(self._short & full_only)
                self._indexes[zone, full_only] = PointIndex(self._xy, chosen)
            rows = np.flatnonzero(places.zone == zone)
            near.points[rows], near.distance[rows] = self._indexes[zone, full_only].nearest(
                places.xy[rows], count, held_out.buffer_m, held_out.rows(rows).holes
            )
        return near
