"""Which boreholes are used for a place, and their kriging weights."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..choices import ShortHoles
from ..geostatistics.kriging import Neighbours, PointIndex, local_weights, normalise_weights
from ..geostatistics.regions import RegionalFits
from .places import Places
from .settings import Estimation

_MIN_LONG_HOLE_WEIGHT = 0.01
"""The least total weight that a place gives to long boreholes, which are those that are not short.

Where the neighbours give less, the nearest long boreholes are added and share this weight. It is too small to matter
at the depths that the short boreholes reach. Below their ends, only the long boreholes count, so they decide the PL.
"""
_ADDED_LONG_HOLES = 6

_MIN_DISTANT_HOLES = 3
"""A distant place needs this many boreholes. A single one would draw a disc of its PL on the map."""
_DISTANT_NEIGHBOURS = 64
"""A distant place takes more than the usual 16 neighbours, because its nearest 16 are often all at one site.

On the real logs of Wakasa, an estimate from 16 had a larger error than the mean of all boreholes.
"""


class WeightedNeighbours(NamedTuple):
    """The boreholes that are used for each place.

    `holes`, `distance` and `weights` have a row per place and a column per neighbour. The first column is the nearest
    borehole. An unused column has an infinite distance and a weight of 0. The other arrays have an entry per place.
    """

    holes: Array
    distance: Array
    """In m."""
    weights: Array
    """They are never negative. Each row sums to 1, unless the place has no borehole at all."""
    variance: Array
    """The kriging variance, as a share of the sill."""
    has_long_hole: Array
    """Whether a borehole that is not short, and is within the search radius, has some weight."""

    def rows(self, selection: Array) -> WeightedNeighbours:
        """Return the neighbours of the places that indices or a mask select."""
        return WeightedNeighbours(*(values[selection] for values in self))

    def with_single_holes(self, holes: Array) -> WeightedNeighbours:
        """Return a copy in which each place has only its one of `holes`. `distance` stays that of the nearest."""
        return self._replace(holes=holes[:, None], distance=self.distance[:, :1], weights=np.ones((len(holes), 1)))


class HeldOut(NamedTuple):
    """The boreholes that cross-validation leaves out for each place."""

    holes: Array | None = None
    """The borehole at each place."""
    buffer_m: float = 0.0
    """All the boreholes within this distance of the place are left out too."""

    def rows(self, selection: Array) -> HeldOut:
        return self if self.holes is None else self._replace(holes=self.holes[selection])


_NONE_HELD_OUT = HeldOut()


class NeighbourSearch:
    """Finds the nearest usable boreholes in each place's zone, and weights them by ordinary kriging."""

    def __init__(
        self,
        hole_xy: Array,
        hole_is_usable: Array,
        hole_is_short_for_map: Array,
        hole_zone: Array,
        fits: RegionalFits,
        settings: Estimation,
    ) -> None:
        self._hole_xy = hole_xy
        self._hole_is_usable = hole_is_usable
        self._hole_is_short_for_map = hole_is_short_for_map
        self._hole_zone = hole_zone
        self._fits = fits
        self._settings = settings
        self._point_indexes: dict[tuple[int, bool], PointIndex] = {}

    def weighted_neighbours(
        self, places: Places, held_out: HeldOut = _NONE_HELD_OUT, distant: bool = False
    ) -> WeightedNeighbours:
        """Return the neighbours of each place.

        `distant` takes more of them, with `far_distance_m` as the search radius. They count up to twice that distance.
        """
        if distant:
            max_distance_m = self._settings.far_distance_m
            count = max(self._settings.neighbours, _DISTANT_NEIGHBOURS)
        else:
            max_distance_m = self._settings.max_distance_m
            count = self._settings.neighbours
        nearest = self._nearest(places, held_out, count)
        weights, variance = local_weights(self._hole_xy, nearest, self._fits, max_distance_m)

        search_radius_m = nearest.search_radius(max_distance_m)
        is_long_and_near = ~self._hole_is_short_for_map[nearest.points] & (nearest.distance <= search_radius_m)
        long_hole_weight = np.where(is_long_and_near, weights, 0.0).sum(axis=1)
        neighbours = WeightedNeighbours(nearest.points, nearest.distance, weights, variance, long_hole_weight > 0)

        if self._settings.short_holes != ShortHoles.EXTEND or not self._hole_is_short_for_map.any():
            return neighbours
        rows = np.flatnonzero(long_hole_weight < _MIN_LONG_HOLE_WEIGHT)
        if len(rows) == 0:
            return neighbours
        long_holes = self._nearest(places.rows(rows), held_out.rows(rows), _ADDED_LONG_HOLES, long_only=True)
        return self._add_long_holes(neighbours, rows, long_holes.within(search_radius_m[rows]), max_distance_m)

    def has_enough_distant_holes(self, places: Places, held_out: HeldOut = _NONE_HELD_OUT) -> Array:
        """Return whether each place has enough boreholes within `far_distance_m` for a distant estimate."""
        furthest_m = self._nearest(places, held_out, _MIN_DISTANT_HOLES).distance[:, -1]
        return furthest_m <= self._settings.far_distance_m

    def _add_long_holes(
        self, neighbours: WeightedNeighbours, rows: Array, long_holes: Neighbours, max_distance_m: float
    ) -> WeightedNeighbours:
        """Add columns for `long_holes`, which has a row for each of the places at `rows`."""
        new_columns = ((0, 0), (0, _ADDED_LONG_HOLES))
        holes = np.pad(neighbours.holes, new_columns)
        distance = np.pad(neighbours.distance, new_columns, constant_values=np.inf)
        weights = np.pad(neighbours.weights, new_columns)

        added = slice(-_ADDED_LONG_HOLES, None)
        holes[rows, added] = long_holes.points
        distance[rows, added] = long_holes.distance
        long_hole_weights = local_weights(self._hole_xy, long_holes, self._fits, max_distance_m).weights
        weights[rows, added] = long_hole_weights * _MIN_LONG_HOLE_WEIGHT
        weights[rows] = normalise_weights(weights[rows])

        has_long_hole = neighbours.has_long_hole.copy()
        has_long_hole[rows] |= long_holes.present[:, 0]
        return WeightedNeighbours(holes, distance, weights, neighbours.variance, has_long_hole)

    def _nearest(self, places: Places, held_out: HeldOut, count: int, long_only: bool = False) -> Neighbours:
        """The `count` nearest usable boreholes in each place's zone."""
        shape = (len(places.xy), count)
        holes = np.empty(shape, dtype=np.intp)
        distance = np.empty(shape)
        for zone in np.unique(places.zone).tolist():
            rows = np.flatnonzero(places.zone == zone)
            holes[rows], distance[rows] = self._point_index(zone, long_only).nearest(
                places.xy[rows], count, held_out.buffer_m, held_out.rows(rows).holes
            )
        return Neighbours(holes, distance)

    def _point_index(self, zone: int, long_only: bool) -> PointIndex:
        # Two threads may both build the same index. That is harmless, because they are equal and never change.
        if (zone, long_only) not in self._point_indexes:
            is_included = self._hole_is_usable & (self._hole_zone == zone)
            if long_only:
                is_included &= ~self._hole_is_short_for_map
            self._point_indexes[zone, long_only] = PointIndex(self._hole_xy, is_included)
        return self._point_indexes[zone, long_only]
