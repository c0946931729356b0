"""The ground below short holes: at each depth only the holes that reach it speak, with their weights rescaled."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, safe_divide
from ..methods.base import PL_DEPTH_M
from ..methods.response import LiquefiedIntervals

_ROUNDING = 1e-12


def pl_weight(depth: Array) -> Array:
    """PL's depth weight, 10 − 0.5z, summed from the surface."""
    return depth * (10 - 0.25 * depth)


def _thickness(depth: Array) -> Array:
    return depth


def cut_at(layers: LiquefiedIntervals, down_to: Array) -> LiquefiedIntervals:
    """The part of each layer above its case's depth."""
    top, bottom = layers.top, np.clip(down_to[layers.case], layers.top, layers.bottom)
    # An offset can leave the water a rounding error above an interval's base, and so a layer of no thickness.
    of_pl = safe_divide(pl_weight(bottom) - pl_weight(top), pl_weight(layers.bottom) - pl_weight(top), 0.0)
    of_thickness = safe_divide(bottom - top, layers.bottom - top, 0.0)
    return layers._replace(bottom=bottom, d_pl=layers.d_pl * of_pl, settle_cm=layers.settle_cm * of_thickness)


class Coverage:
    """For each place, the weight of the holes that reach each depth: a step down wherever one of them ends."""

    def __init__(self, ends: Array, weights: Array) -> None:
        """A row per place and a column per end. A negative weight starts a hole again."""
        ends = np.where(weights != 0, np.clip(ends, 0, PL_DEPTH_M), PL_DEPTH_M)
        order = np.argsort(ends, axis=1, kind="stable")
        self._ends, weights = (np.take_along_axis(values, order, 1) for values in (ends, weights))
        self._starts = np.pad(self._ends[:, :-1], ((0, 0), (1, 0)))
        covered = weights[:, ::-1].cumsum(axis=1)[:, ::-1]
        self._gain = safe_divide(np.ones(1), covered * (covered > _ROUNDING), 0.0)
        self._keys = (self._ends + 2 * PL_DEPTH_M * np.arange(len(ends))[:, None]).ravel()

    def gains(self, place: Array, top: Array, bottom: Array) -> Array:
        """What each layer's PL, and its settlement, is multiplied by: one over the coverage, averaged through it."""
        gains = np.ones((2, len(place)))
        deep = np.flatnonzero((bottom > self._ends[place, 0]) & (bottom > top))
        place, top, bottom = place[deep], top[deep], bottom[deep]
        upper, lower = (np.searchsorted(self._keys, depth + 2 * PL_DEPTH_M * place) for depth in (top, bottom))
        for gain, measure in zip(gains, (pl_weight, _thickness)):
            start = measure(self._starts)
            steps = (measure(self._ends) - start) * self._gain
            above = np.pad(steps[:, :-1], ((0, 0), (1, 0))).cumsum(axis=1)
            to_top, to_bottom = (
                above.take(step) + (measure(depth) - start.take(step)) * self._gain.take(step)
                for step, depth in ((upper, top), (lower, bottom))
            )
            gain[deep] = safe_divide(to_bottom - to_top, measure(bottom) - measure(top), 1.0)
        return gains
