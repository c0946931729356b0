"""A smooth surface through a value at each point."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ..arrays import Array
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..geometry.geodesy import LocalFrame
from .kriging import PointIndex, solve, without_negatives
from .variogram import Variogram, fit_variogram


class Interpolation(IntEnum):
    KRIGING = 0
    INVERSE_DISTANCE = 1


class Surface:
    def __init__(
        self,
        lonlat: Array,
        values: Array,
        method: Interpolation = Interpolation.KRIGING,
        variogram: Variogram | None = None,
    ) -> None:
        known = ~np.isnan(values)
        self._frame = LocalFrame.around(lonlat)
        self._xy, self._values, self._method = self._frame.project(lonlat[known]), values[known], method
        self._index = PointIndex(self._xy)
        self.fit = fit_variogram(self._xy, self._values, variogram)

    def at(self, lonlat: Array, max_distance_m: float, feedback: Feedback = DEFAULT_FEEDBACK) -> Array:
        """NaN where no point is in reach."""
        result, xy = np.full(len(lonlat), np.nan), self._frame.project(lonlat)
        placed = np.flatnonzero(np.isfinite(xy).all(axis=1) & bool(len(self._values)))
        for chunk in feedback.chunks(len(placed), 20_000):
            near = self._index.nearest(xy[placed[chunk]])
            if self._method == Interpolation.KRIGING:
                weights = solve(self._xy, near, self.fit.variogram).weights
            else:
                weights = 1 / np.maximum(near.distance, 0.01) ** 2
            values = (without_negatives(weights) * self._values[near.points]).sum(axis=1)
            result[placed[chunk]] = np.where(near.distance[:, 0] <= max_distance_m, values, np.nan)
        return result
