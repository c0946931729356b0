"""Ordinary kriging from the nearest points. It serves the map, the groundwater surface and the volume.

A "point" has a known value, and a "target" is where a value is estimated. Both are rows of x and y in metres.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy
from scipy.spatial import cKDTree

from ..arrays import Array, safe_divide
from .regions import RegionalFits
from .variogram import Variogram

DEFAULT_NEIGHBOURS = 16
# A point's weight fades out between these multiples of the search radius. A cut at the radius itself would leave the
# edge of a survey to single boreholes, and would raise the error.
FADE_START = 1.5
FADE_END = 2.0
_MIN_SEARCH_RADIUS_M = 1e-3
_SYSTEMS_PER_BATCH = 1024
"""This is enough to hide numpy's overhead, and few enough to stay in the cache."""
_MAX_TARGETS_FOR_ONE_THREAD = 2000
# scipy 1.6 renamed this argument of a tree's query.
_THREADS_KEYWORD = "n_jobs" if scipy.__version__.startswith("1.5.") else "workers"
_MAX_CORRELATION = 1 - 1e-9
_MIN_PIVOT = 1e-12


class Neighbours(NamedTuple):
    """The points near each target. Both arrays have a row for each target, with the nearest point first."""

    points: Array
    """Indices of points."""
    distance: Array
    """In metres. It is infinite where there is no neighbour, and the index in `points` then has no meaning."""

    @property
    def present(self) -> Array:
        """Whether each entry is a neighbour."""
        return np.isfinite(self.distance)

    def rows(self, targets: Array | slice) -> Neighbours:
        return Neighbours(self.points[targets], self.distance[targets])

    def search_radius(self, max_distance_m: float) -> Array:
        """Each target's search radius, as a column: `max_distance_m`, or the nearest point's distance if greater."""
        nearest_m = np.nan_to_num(self.distance[:, :1], posinf=0)
        return np.maximum(nearest_m, max(max_distance_m, _MIN_SEARCH_RADIUS_M))

    def within(self, limit_m: Array | float) -> Neighbours:
        """The same neighbours without those beyond the limit."""
        return self._replace(distance=np.where(self.distance <= limit_m, self.distance, np.inf))

    def fade(self, search_radius_m: Array) -> Array:
        """A factor for each weight that falls from 1 to 0, so that a map shows no arc where a point drops out."""
        distance_in_radii = np.where(self.present, self.distance, 0) / search_radius_m
        return np.clip((FADE_END - distance_in_radii) / (FADE_END - FADE_START), 0, 1) * self.present


class Weights(NamedTuple):
    weights: Array
    """A row for each target, and a column for each neighbour."""
    variance: Array
    """The kriging variance at each target."""


class PointIndex:
    """Searches the points in the mask `selected`, or all points. Its results are indices into all the points."""

    def __init__(self, xy: Array, selected: Array | None = None) -> None:
        self._members = np.arange(len(xy)) if selected is None else np.flatnonzero(selected)
        self._tree = cKDTree(xy[self._members])

    def nearest(
        self, targets: Array, count: int = DEFAULT_NEIGHBOURS, buffer_m: float | None = None, skip: Array | None = None
    ) -> Neighbours:
        """The `count` nearest points to each target.

        Cross-validation leaves out the points within `buffer_m`, and for each target the point that `skip` gives.
        """
        if not len(self._members) or not len(targets):
            return Neighbours(np.zeros((len(targets), count), dtype=np.intp), np.full((len(targets), count), np.inf))
        extra_count = 0 if skip is None else 1
        if buffer_m:
            extra_count += int(self._tree.query_ball_point(targets, buffer_m, return_length=True).max())
        ranks = np.arange(1, count + extra_count + 1)
        threads = 2 if len(targets) > _MAX_TARGETS_FOR_ONE_THREAD else 1
        distance, member_index = self._tree.query(targets, k=ranks, **{_THREADS_KEYWORD: threads})
        # Where there are too few points, the tree returns an index one past the end.
        points = self._members[np.minimum(member_index, len(self._members) - 1)]
        if extra_count == 0:
            return Neighbours(points, distance)
        if buffer_m:
            distance[distance <= buffer_m] = np.inf
        if skip is not None:
            distance[points == skip[:, None]] = np.inf
        order = np.argsort(distance, axis=1, kind="stable")[:, :count]
        return Neighbours(np.take_along_axis(points, order, 1), np.take_along_axis(distance, order, 1))


def solve_kriging(xy: Array, neighbours: Neighbours, variogram: Variogram) -> Weights:
    """The weights, negative ones included, and the kriging variance. A target with no neighbour gets zeros and NaN."""
    weights = np.empty(neighbours.points.shape)
    variance = np.empty(len(neighbours.points))
    # In these units, the correlation at a distance h is correlated_share × exp(−h).
    scale = 3 / variogram.range_m
    x = xy[:, 0] * scale
    y = xy[:, 1] * scale
    correlated_share = variogram.partial_sill / variogram.sill
    for start in range(0, len(weights), _SYSTEMS_PER_BATCH):
        batch = slice(start, start + _SYSTEMS_PER_BATCH)
        points = np.ascontiguousarray(neighbours.points[batch].T)
        distance = np.ascontiguousarray(neighbours.distance[batch].T)
        batch_weights, batch_variance = _solve_batch(x[points], y[points], distance * scale, correlated_share)
        weights[batch] = batch_weights.T
        variance[batch] = batch_variance
    return Weights(weights, np.maximum(variance, 0) * variogram.sill)


def _solve_batch(x: Array, y: Array, distance: Array, correlated_share: float) -> tuple[Array, Array]:
    """The weights, and the variance as a share of the sill. Arrays have a row per neighbour and a column per target.

    With the correlations C between the neighbours and c to the target, the weights w solve C w = c + μ, where the
    Lagrange multiplier μ makes them add up to 1. C is factorised as L Lᵀ.
    """
    size = len(x)
    factor = _factorise(x, y, distance, correlated_share)
    # These are L⁻¹ c and L⁻¹ 1.
    target_term = factor[:, size]
    ones_term = factor[:, size + 1]
    missing_weight = 1 - (target_term * ones_term).sum(axis=0)
    multiplier = safe_divide(missing_weight, (ones_term * ones_term).sum(axis=0))
    variance = 1 - (target_term * target_term).sum(axis=0) + multiplier * missing_weight
    # Back substitution with Lᵀ gives the weights.
    weights = target_term + np.nan_to_num(multiplier) * ones_term
    for j in reversed(range(size)):
        weights[j] -= np.einsum("ib,ib->b", factor[j, j + 1 : size], weights[j + 1 :])
        weights[j] /= factor[j, j]
    return weights, variance


def _factorise(x: Array, y: Array, distance: Array, correlated_share: float) -> Array:
    """The Cholesky factor L of every target's correlation matrix. Entry [j, i, target] is L's row i and column j.

    Two extra rows of L carry the right-hand sides c and 1, so that factorising also does their forward substitution.

    Working on all the targets at once is several times faster than LAPACK on systems this small. It also never calls
    threaded BLAS, which stalls when the cores are busy.
    """
    size, target_count = x.shape
    is_present = np.isfinite(distance)
    share_if_present = None if is_present.all() else correlated_share * is_present
    factor = np.empty((size, size + 2, target_count))
    factor[:, size] = correlated_share * np.exp(-distance)
    factor[:, size + 1] = is_present
    for j in range(size):
        column = factor[j, j:]
        # The correlations of neighbour j with the later neighbours are computed in place, which saves time.
        correlation = column[1 : size - j]
        np.subtract(x[j + 1 :], x[j], out=correlation)
        correlation *= correlation
        correlation += (y[j + 1 :] - y[j]) ** 2
        np.sqrt(correlation, out=correlation)
        np.negative(correlation, out=correlation)
        np.exp(correlation, out=correlation)
        # Missing neighbours come last, so cutting each off from those before it isolates it.
        correlation *= correlated_share if share_if_present is None else share_if_present[j + 1 :]
        if correlated_share > _MAX_CORRELATION:
            # Without a nugget, points that coincide would make the system singular.
            np.minimum(correlation, _MAX_CORRELATION, out=correlation)
        column[0] = 1
        if j > 0:
            column -= np.einsum("kib,kb->ib", factor[:j, j:], factor[:j, j])
        column *= 1 / np.sqrt(np.maximum(column[0], _MIN_PIVOT))
    return factor


def normalise_weights(weights: Array) -> Array:
    """Set negative weights to zero, and scale each row to add up to 1.

    An estimate then stays within its data, and more shaking never lowers it.
    """
    positive = np.maximum(weights, 0)
    return positive * safe_divide(np.ones(1), positive.sum(axis=1, keepdims=True), 0.0)


def local_weights(xy: Array, neighbours: Neighbours, fits: RegionalFits, max_distance_m: float) -> Weights:
    """Weights with no negatives, in which points fade out between 1.5 and 2 times the search radius.

    Each target uses the variogram of its nearest point's region. The variance is a share of that variogram's sill.
    """
    search_radius_m = neighbours.search_radius(max_distance_m)
    neighbours = neighbours.within(FADE_END * search_radius_m)
    weights = np.empty(neighbours.points.shape)
    variance = np.empty(len(neighbours.points))
    target_regions = fits.region[neighbours.points[:, 0]]
    for region in np.unique(target_regions).tolist():
        targets = np.flatnonzero(target_regions == region)
        variogram = fits.fits[region].variogram
        solution = solve_kriging(xy, neighbours.rows(targets), variogram)
        weights[targets] = solution.weights
        variance[targets] = solution.variance / variogram.sill
    return Weights(normalise_weights(weights * neighbours.fade(search_radius_m)), variance)
