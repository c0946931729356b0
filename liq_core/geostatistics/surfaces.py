"""A smooth surface through a value at each point."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ..arrays import Array
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..geometry.geodesy import LocalFrame
from .kriging import Neighbours, PointIndex, drop_negative_weights, local_weights
from .regions import RegionalFits
from .variogram import Variogram


class Interpolation(IntEnum):
    KRIGING = 0
    INVERSE_DISTANCE = 1


class Surface:
    def __init__(
        self,
        lonlat: Array,
        values: Array,
        max_distance_m: float,
        method: Interpolation = Interpolation.KRIGING,
        variogram: Variogram | None = None,
    ) -> None:
        known = ~np.isnan(values)
        self._frame, self._max_distance_m = LocalFrame.around(lonlat), max_distance_m
        self._xy, self._values, self._method = self._frame.project(lonlat[known]), values[known], method
        self._index = PointIndex(self._xy)
        self.fits = RegionalFits.from_points(self._xy, self._values, max_distance_m, variogram)

    def values_at(self, lonlat: Array, feedback: Feedback = DEFAULT_FEEDBACK, everywhere: bool = False) -> Array:
        """NaN where no point is in reach, unless the nearest points are to serve `everywhere`."""
        result, xy = np.full(len(lonlat), np.nan), self._frame.project(lonlat)
        placed = np.flatnonzero(np.isfinite(xy).all(axis=1) & bool(len(self._values)))
        for chunk in feedback.chunks(len(placed), 20_000):
            near = self._index.nearest(xy[placed[chunk]])
            values = (self._weights(near) * self._values[near.points]).sum(axis=1)
            result[placed[chunk]] = np.where(everywhere | (near.distance[:, 0] <= self._max_distance_m), values, np.nan)
        return result

    def _weights(self, near: Neighbours) -> Array:
        if self._method == Interpolation.KRIGING:
            return local_weights(self._xy, near, self.fits, self._max_distance_m).weights
        return drop_negative_weights(
            near.fade(near.search_radius(self._max_distance_m)) / np.maximum(near.distance, 0.01) ** 2
        )
