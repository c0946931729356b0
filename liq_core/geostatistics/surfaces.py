"""A smooth surface through a value at each point."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ..arrays import Array
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..geometry.geodesy import LocalFrame
from .kriging import Neighbours, PointIndex, local_weights, normalise_weights
from .regions import RegionalFits
from .variogram import Variogram

_TARGETS_PER_CHUNK = 20_000
_MIN_DISTANCE_M = 0.01
"""This keeps the inverse-distance weight of a point at the target finite."""


class Interpolation(IntEnum):
    """How a surface weights the points: by ordinary kriging, or by the inverse square of the distance."""

    KRIGING = 0
    INVERSE_DISTANCE = 1


class Surface:
    """Interpolates values that are given at rows of longitude and latitude. Points with NaN are left out."""

    def __init__(
        self,
        lonlat: Array,
        values: Array,
        max_distance_m: float,
        method: Interpolation = Interpolation.KRIGING,
        variogram: Variogram | None = None,
    ) -> None:
        has_value = ~np.isnan(values)
        self._max_distance_m = max_distance_m
        self._method = method
        self._frame = LocalFrame.around(lonlat)
        self._xy = self._frame.project(lonlat[has_value])
        self._values = values[has_value]
        self._index = PointIndex(self._xy)
        self.fits = RegionalFits.from_points(self._xy, self._values, max_distance_m, variogram)

    def values_at(self, lonlat: Array, feedback: Feedback = DEFAULT_FEEDBACK, everywhere: bool = False) -> Array:
        """The surface at each position. It is NaN beyond the maximum distance, unless `everywhere` is true."""
        estimates = np.full(len(lonlat), np.nan)
        xy = self._frame.project(lonlat)
        if not len(self._values):
            return estimates
        located = np.flatnonzero(np.isfinite(xy).all(axis=1))
        for chunk in feedback.chunks(len(located), _TARGETS_PER_CHUNK):
            targets = located[chunk]
            neighbours = self._index.nearest(xy[targets])
            estimate = (self._weights(neighbours) * self._values[neighbours.points]).sum(axis=1)
            if not everywhere:
                estimate = np.where(neighbours.distance[:, 0] <= self._max_distance_m, estimate, np.nan)
            estimates[targets] = estimate
        return estimates

    def _weights(self, neighbours: Neighbours) -> Array:
        if self._method == Interpolation.KRIGING:
            return local_weights(self._xy, neighbours, self.fits, self._max_distance_m).weights
        fade = neighbours.fade(neighbours.search_radius(self._max_distance_m))
        return normalise_weights(fade / np.maximum(neighbours.distance, _MIN_DISTANCE_M) ** 2)
