"""Kriging a stack of slices. A target keeps its weights from one slice to the next until its neighbours change."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..feedback import DEFAULT_FEEDBACK, Feedback
from .kriging import DEFAULT_NEIGHBOURS, FADE_END, Neighbours, PointIndex, solve_kriging
from .variogram import Variogram

_CHUNK = 16_384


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
    """Values and standard errors, a row per slice. `data` has a row per slice, NaN where a point is absent.

    Each target sees the data divided by its own `divisor`, then capped.
    """
    values, errors = np.full((2, len(data), len(targets)), np.nan)
    present = ~np.isnan(data)
    searches = _searches(xy, present, variograms)
    placed = np.flatnonzero(np.isfinite(targets).all(axis=1))
    for chunk in feedback.chunks(len(placed), _CHUNK):
        columns = placed[chunk]
        here, count = targets[columns], len(columns)
        near = Neighbours(
            np.zeros((count, DEFAULT_NEIGHBOURS), dtype=np.intp), np.full((count, DEFAULT_NEIGHBOURS), np.inf)
        )
        weights, error = np.empty((count, DEFAULT_NEIGHBOURS)), np.empty(count)
        previous = None
        for number, (index, newcomers) in searches.items():
            feedback.step((chunk.start + count * number / len(data)) / len(placed))
            variogram = variograms[number]
            moved: Array | slice = slice(None)
            if previous is not None:
                moved = _moved(near, present[number], present[previous], newcomers, here)
            near.points[moved], near.distance[moved] = index.nearest(here[moved])
            stale = moved if previous is not None and variograms[previous] == variogram else slice(None)
            if variogram is not None:
                weights[stale], variance = solve_kriging(
                    xy, near.rows(stale).within(FADE_END * max_distance_m), variogram
                )
                error[stale] = np.sqrt(variance)
            seen = data[number][near.points]
            if divisor is not None:
                seen = np.minimum(seen / divisor[columns, None], cap)
            in_reach = near.distance[:, 0] <= max_distance_m
            values[number, columns] = np.where(in_reach, np.einsum("ij,ij->i", weights, seen), np.nan)
            errors[number, columns] = np.where(in_reach, error, np.nan)
            previous = number
    return values, errors


def _searches(
    xy: Array, present: Array, variograms: Sequence[Variogram | None]
) -> dict[int, tuple[PointIndex, PointIndex | None]]:
    """For each slice with data: a search among its points, and among those that the slice before lacked."""
    searches: dict[int, tuple[PointIndex, PointIndex | None]] = {}
    previous = None
    for number, mask in enumerate(present):
        if variograms[number] is None or not mask.any():
            continue
        new = mask & ~present[number if previous is None else previous]
        same = previous is not None and (mask == present[previous]).all()
        index = searches[previous][0] if previous is not None and same else PointIndex(xy, mask)
        searches[number] = (index, PointIndex(xy, new) if new.any() else None)
        previous = number
    return searches


def _moved(near: Neighbours, present: Array, before: Array, newcomers: PointIndex | None, targets: Array) -> Array:
    """The targets that lost a neighbour, or gained one."""
    moved = ~present[near.points].all(axis=1) if (before & ~present).any() else np.zeros(len(targets), dtype=bool)
    if newcomers is not None:
        moved |= newcomers.nearest(targets, 1).distance[:, 0] <= near.distance[:, -1]
    return np.flatnonzero(moved)
