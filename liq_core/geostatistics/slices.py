"""Krige a stack of slices. A target keeps its weights from one slice to the next until its neighbours change."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..feedback import DEFAULT_FEEDBACK, Feedback
from .kriging import DEFAULT_NEIGHBOURS, FADE_END, Neighbours, PointIndex, solve_kriging
from .variogram import Variogram

_TARGETS_PER_CHUNK = 16_384
_ALL_TARGETS = slice(None)


class _Slice(NamedTuple):
    """A slice that has both data and a variogram."""

    number: int
    variogram: Variogram
    has_value: Array
    """A mask of the points."""
    points: PointIndex
    new_points: PointIndex | None
    """The points that the previous slice lacked, if there are any."""


def krige_slices(
    xy: Array,
    data: Array,
    variograms: Sequence[Variogram | None],
    targets: Array,
    max_distance_m: float = np.inf,
    feedback: Feedback = DEFAULT_FEEDBACK,
    divisor: Array | None = None,
    cap: float = np.inf,
) -> tuple[Array, Array]:
    """The estimates and their standard errors, each with a row per slice and a column per target.

    `data` has a row per slice and a column per point, with NaN where a point has no value. If `divisor` is given, the
    data for each target are divided by that target's entry, and then limited to `cap`.
    """
    estimates, errors = np.full((2, len(data), len(targets)), np.nan)
    slices = _prepare_slices(xy, data, variograms)
    located_targets = np.flatnonzero(np.isfinite(targets).all(axis=1))
    for chunk in feedback.chunks(len(located_targets), _TARGETS_PER_CHUNK):
        columns = located_targets[chunk]
        kriging = _ReusedWeights(xy, targets[columns], max_distance_m)
        for current in slices:
            feedback.step((chunk.start + len(columns) * current.number / len(data)) / len(located_targets))
            kriging.move_to(current)
            neighbour_values = data[current.number][kriging.neighbours.points]
            if divisor is not None:
                neighbour_values = np.minimum(neighbour_values / divisor[columns, None], cap)
            estimate = np.einsum("ij,ij->i", kriging.weights, neighbour_values)
            has_point_nearby = kriging.neighbours.distance[:, 0] <= max_distance_m
            estimates[current.number, columns] = np.where(has_point_nearby, estimate, np.nan)
            errors[current.number, columns] = np.where(has_point_nearby, kriging.standard_error, np.nan)
    return estimates, errors


def _prepare_slices(xy: Array, data: Array, variograms: Sequence[Variogram | None]) -> list[_Slice]:
    slices: list[_Slice] = []
    for number, has_value in enumerate(~np.isnan(data)):
        variogram = variograms[number]
        if variogram is None or not has_value.any():
            continue
        if not slices:
            slices.append(_Slice(number, variogram, has_value, PointIndex(xy, has_value), None))
            continue
        previous = slices[-1]
        has_same_points = (has_value == previous.has_value).all()
        points = previous.points if has_same_points else PointIndex(xy, has_value)
        is_new = has_value & ~previous.has_value
        new_points = PointIndex(xy, is_new) if is_new.any() else None
        slices.append(_Slice(number, variogram, has_value, points, new_points))
    return slices


class _ReusedWeights:
    """The neighbours, weights and standard errors of some targets in the current slice."""

    def __init__(self, xy: Array, targets: Array, max_distance_m: float) -> None:
        self._xy = xy
        self._targets = targets
        self._max_distance_m = max_distance_m
        self._previous: _Slice | None = None
        shape = (len(targets), DEFAULT_NEIGHBOURS)
        self.neighbours = Neighbours(np.zeros(shape, dtype=np.intp), np.full(shape, np.inf))
        self.weights = np.empty(shape)
        self.standard_error = np.empty(len(targets))

    def move_to(self, current: _Slice) -> None:
        """Search and solve again, but only for the targets whose neighbours or variogram have changed."""
        previous = self._previous
        to_search: Array | slice = _ALL_TARGETS
        to_solve: Array | slice = _ALL_TARGETS
        if previous is not None:
            to_search = self._targets_with_changed_neighbours(previous, current)
            if current.variogram == previous.variogram:
                to_solve = to_search
        nearest = current.points.nearest(self._targets[to_search])
        self.neighbours.points[to_search] = nearest.points
        self.neighbours.distance[to_search] = nearest.distance
        neighbours = self.neighbours.rows(to_solve).within(FADE_END * self._max_distance_m)
        solution = solve_kriging(self._xy, neighbours, current.variogram)
        self.weights[to_solve] = solution.weights
        self.standard_error[to_solve] = np.sqrt(solution.variance)
        self._previous = current

    def _targets_with_changed_neighbours(self, previous: _Slice, current: _Slice) -> Array:
        has_changed = np.zeros(len(self._targets), dtype=bool)
        any_point_ended = (previous.has_value & ~current.has_value).any()
        if any_point_ended:
            has_changed |= ~current.has_value[self.neighbours.points].all(axis=1)
        if current.new_points is not None:
            nearest_new_m = current.new_points.nearest(self._targets, 1).distance[:, 0]
            has_changed |= nearest_new_m <= self.neighbours.distance[:, -1]
        return np.flatnonzero(has_changed)
