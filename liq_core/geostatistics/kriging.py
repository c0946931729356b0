"""Ordinary kriging from the nearest points. It serves the map, the groundwater surface and the volume."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy
from scipy.spatial import cKDTree

from ..arrays import Array, safe_divide
from .regions import RegionalFits
from .variogram import Variogram

DEFAULT_NEIGHBOURS = 16
_LEAST_REACH_M = 1e-3
_BATCH = 1024
# scipy 1.6 renamed this argument of a tree's query.
_THREADS_KEYWORD = "n_jobs" if scipy.__version__.startswith("1.5.") else "workers"
"""Systems solved together: enough to hide numpy's overhead, few enough to stay in the cache."""
FADE_START, FADE_END = 1.5, 2.0
"""In reaches. A cut at the reach itself leaves the edge of a survey to single holes, and raises the error."""
_ALMOST_ONE = 1 - 1e-9


class Neighbours(NamedTuple):
    """A row per target, nearest first. An empty place has an infinite distance."""

    points: Array
    distance: Array

    @property
    def present(self) -> Array:
        return np.isfinite(self.distance)

    def rows(self, chosen: Array | slice) -> Neighbours:
        return Neighbours(self.points[chosen], self.distance[chosen])

    def search_radius(self, max_distance: float) -> Array:
        """Each target's reach, as a column: `max_distance`, or as far as its nearest point if that is further."""
        return np.maximum(np.nan_to_num(self.distance[:, :1], posinf=0), max(max_distance, _LEAST_REACH_M))

    def within(self, limit: Array | float) -> Neighbours:
        return self._replace(distance=np.where(self.distance <= limit, self.distance, np.inf))

    def fade(self, reach: Array) -> Array:
        """From 1 down to 0, so that a map shows no arc where a point drops out."""
        beyond = np.where(self.present, self.distance, 0) / reach
        return np.clip((FADE_END - beyond) / (FADE_END - FADE_START), 0, 1) * self.present


class Weights(NamedTuple):
    weights: Array
    variance: Array


class PointIndex:
    """Nearest-point search among the `chosen` points. Answers are indices into all the points."""

    def __init__(self, xy: Array, chosen: Array | None = None) -> None:
        self.members = np.arange(len(xy)) if chosen is None else np.flatnonzero(chosen)
        self._tree = cKDTree(xy[self.members])

    def nearest(
        self, targets: Array, count: int = DEFAULT_NEIGHBOURS, beyond: float | None = None, skip: Array | None = None
    ) -> Neighbours:
        """For cross-validation, leave out each target's own point (`skip`) and all within `beyond` metres."""
        if not len(self.members) or not len(targets):
            return Neighbours(np.zeros((len(targets), count), dtype=np.intp), np.full((len(targets), count), np.inf))
        spare = 0 if skip is None else 1
        if beyond:
            spare += int(self._tree.query_ball_point(targets, beyond, return_length=True).max())
        wanted = np.arange(1, count + spare + 1)
        threads = 2 if len(targets) > 2000 else 1
        distance, found = self._tree.query(targets, k=wanted, **{_THREADS_KEYWORD: threads})
        points = self.members[np.minimum(found, len(self.members) - 1)]
        if not spare:
            return Neighbours(points, distance)
        if beyond:
            distance[distance <= beyond] = np.inf
        if skip is not None:
            distance[points == skip[:, None]] = np.inf
        order = np.argsort(distance, axis=1, kind="stable")[:, :count]
        return Neighbours(np.take_along_axis(points, order, 1), np.take_along_axis(distance, order, 1))


def solve_kriging(xy: Array, neighbours: Neighbours, variogram: Variogram) -> Weights:
    """The weights, negative ones included, and the kriging variance. A target with no neighbour gets zeros and NaN."""
    weights, variance = np.empty(neighbours.points.shape), np.empty(len(neighbours.points))
    scale = 3 / variogram.range_m
    x, y = xy[:, 0] * scale, xy[:, 1] * scale
    shared = variogram.partial_sill / variogram.sill
    for start in range(0, len(weights), _BATCH):
        batch = slice(start, start + _BATCH)
        points, distance = (np.ascontiguousarray(array[batch].T) for array in neighbours)
        batch_weights, variance[batch] = _solve_batch(x[points], y[points], distance * scale, shared)
        weights[batch] = batch_weights.T
    return Weights(weights, np.maximum(variance, 0) * variogram.sill)


def _solve_batch(x: Array, y: Array, distance: Array, shared: float) -> tuple[Array, Array]:
    """Cholesky on the correlation matrices, with the batch as the last axis.

    That is several times faster than LAPACK on systems this small, and threaded BLAS, which stalls when the
    cores are busy, is never called.
    """
    size, count = x.shape
    present = np.isfinite(distance)
    strength = shared if present.all() else shared * present
    # Two extra rows carry the right-hand sides, so that factorising also does their forward substitution.
    lower = np.empty((size, size + 2, count))
    lower[:, size] = shared * np.exp(-distance)
    lower[:, size + 1] = present
    for j in range(size):
        column = lower[j, j:]
        between = column[1 : size - j]
        np.subtract(x[j + 1 :], x[j], out=between)
        between *= between
        between += (y[j + 1 :] - y[j]) ** 2
        np.exp(np.negative(np.sqrt(between, out=between), out=between), out=between)
        # Empty places come last, so cutting each off from those before it isolates it.
        between *= strength if isinstance(strength, float) else strength[j + 1 :]
        if shared > _ALMOST_ONE:  # without a nugget, points that coincide would make the system singular
            np.minimum(between, _ALMOST_ONE, out=between)
        column[0] = 1
        if j:
            column -= np.einsum("kib,kb->ib", lower[:j, j:], lower[:j, j])
        column *= 1 / np.sqrt(np.maximum(column[0], 1e-12))
    target, ones = lower[:, size], lower[:, size + 1]
    shortfall = 1 - (target * ones).sum(axis=0)
    multiplier = safe_divide(shortfall, (ones * ones).sum(axis=0))
    variance = 1 - (target * target).sum(axis=0) + multiplier * shortfall
    weights = target + np.nan_to_num(multiplier) * ones
    for j in reversed(range(size)):
        weights[j] -= np.einsum("ib,ib->b", lower[j, j + 1 : size], weights[j + 1 :])
        weights[j] /= lower[j, j]
    return weights, variance


def drop_negative_weights(weights: Array) -> Array:
    """So that an estimate stays within its data, and more shaking never lowers it."""
    positive = np.maximum(weights, 0)
    return positive * safe_divide(np.ones(1), positive.sum(axis=1, keepdims=True), 0.0)


def local_weights(xy: Array, near: Neighbours, fits: RegionalFits, max_distance: float) -> Weights:
    """Weights without negatives, in which points beyond the reach fade out. The variance is a share of the sill."""
    reach = near.search_radius(max_distance)
    near = near.within(FADE_END * reach)
    weights, variance = np.empty(near.points.shape), np.empty(len(reach))
    region = fits.region[near.points[:, 0]]
    for number in np.unique(region).tolist():
        rows, variogram = np.flatnonzero(region == number), fits.fits[number].variogram
        weights[rows], variance[rows] = solve_kriging(xy, near.rows(rows), variogram)
        variance[rows] /= variogram.sill
    return Weights(drop_negative_weights(weights * near.fade(reach)), variance)
