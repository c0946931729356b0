"""The exponential variogram, and fitting it to scattered data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array
from ..errors import InputError
from ..feedback import Feedback
from ..text import mark, tr

MIN_POINTS_TO_FIT = 10
_ANCHORS = 2000
_PARTNERS = 64
_BINS = 14
_MIN_PAIRS = 10
_FALLBACK_NUGGET_SHARE = 0.25
_LEAST_NUGGET_SHARE = 0.01


@dataclass(frozen=True)
class Variogram:
    """γ(h) = nugget + partial_sill · (1 − exp(−3h / range_m))"""

    nugget: float
    partial_sill: float
    range_m: float

    def __post_init__(self) -> None:
        if not (self.nugget >= 0 and self.partial_sill > 0 and self.range_m > 0):
            raise InputError(
                tr(
                    "A manual variogram needs a partial sill and a range above zero. Give both, or leave all three "
                    "empty."
                )
            )

    @property
    def sill(self) -> float:
        return self.nugget + self.partial_sill

    def __call__(self, distance: Array) -> Array:
        return self.nugget - self.partial_sill * np.expm1(-3 * distance / self.range_m)

    def describe(self) -> str:
        return tr(
            "nugget {nugget:.3g}, partial sill {sill:.3g}, range {range:,.0f} m",
            nugget=self.nugget,
            sill=self.partial_sill,
            range=self.range_m,
        )


class Bins(NamedTuple):
    """The binned semivariogram."""

    lag: Array
    gamma: Array
    pairs: Array


class VariogramFit(NamedTuple):
    variogram: Variogram
    bins: Bins
    fallback_reason: str | None = None
    """Why the data could not be fitted."""

    def log(self, feedback: Feedback) -> None:
        feedback.info(tr("Variogram: {parameters}", parameters=self.variogram.describe()))
        if self.fallback_reason:
            feedback.warn(
                tr(
                    "No variogram could be fitted, because {reason}. A default one is used.",
                    reason=tr(self.fallback_reason),
                )
            )


def fit_variogram(xy: Array, values: Array, manual: Variogram | None = None, with_nugget: bool = True) -> VariogramFit:
    """Fit to one value a point, or pool several columns of values, with NaN where a point has none."""
    values = values[:, None] if values.ndim == 1 else values
    bins = _binned(xy, values)
    if manual is not None:
        return VariogramFit(manual, bins)
    spread = float(np.nanvar(values)) if np.isfinite(values).any() else 0.0
    if len(xy) < MIN_POINTS_TO_FIT:
        reason = mark("there are fewer than 10 points")
    elif spread < 1e-12 or (len(bins.lag) and not bins.gamma.any()):
        reason = mark("all values are equal")
    elif len(bins.lag) < 3:
        reason = mark("the points lie at too few distances from each other")
    else:
        return VariogramFit(_least_squares(bins, with_nugget), bins)
    span = float(np.hypot(*np.ptp(xy, axis=0))) if len(xy) else 0.0
    sill, nugget_share = spread if spread >= 1e-12 else 1e-12, _FALLBACK_NUGGET_SHARE * with_nugget
    return VariogramFit(
        Variogram(sill * nugget_share, sill * (1 - nugget_share), max(round(span / 2), 100)), bins, reason
    )


def _binned(xy: Array, values: Array) -> Bins:
    """Pairs of near neighbours only: kriging from the nearest points never looks further.

    Bins widen with the lag, so that clusters inform the nugget without swamping the rest.
    """
    if len(xy) < 2:
        return Bins(np.empty(0), np.empty(0), np.empty(0))
    anchors = np.unique(np.linspace(0, len(xy) - 1, _ANCHORS).astype(int))
    distance, partners = cKDTree(xy).query(xy[anchors], k=np.arange(1, min(_PARTNERS, len(xy)) + 1))
    longest = np.median(distance[:, -1]) * (1 if len(xy) > 2 * _PARTNERS else 0.7)
    pair = (partners != anchors[:, None]) & (distance <= longest)
    first, second, distance = np.broadcast_to(anchors[:, None], pair.shape)[pair], partners[pair], distance[pair]
    # The odd factor keeps the edges off the round distances of a regular grid.
    which = np.searchsorted(np.geomspace(0.0101, 1.0001, _BINS) * longest, distance)
    count, lag, squares = np.zeros((3, _BINS))
    for column in values.T:
        difference = column[first] - column[second]
        known = ~np.isnan(difference)
        for total, weight in ((count, None), (lag, distance[known]), (squares, difference[known] ** 2)):
            total += np.bincount(which[known], weight, _BINS)
    filled = count >= _MIN_PAIRS
    return Bins(lag[filled] / count[filled], squares[filled] / count[filled] / 2, count[filled] / 2)


def _least_squares(bins: Bins, with_nugget: bool) -> Variogram:
    """For a given range the model is linear, so try every range and keep the best."""
    ranges = np.geomspace(max(bins.lag[0], bins.lag[-1] / 50), bins.lag[-1] * 3, 80)
    shape = -np.expm1(-3 * bins.lag / ranges[:, None])
    weight = np.sqrt(bins.pairs) / np.sqrt(bins.pairs).sum()
    level, mean_shape = weight @ bins.gamma, shape @ weight
    centred = shape - mean_shape[:, None]
    partial = np.maximum(centred * bins.gamma @ weight / np.maximum(centred**2 @ weight, 1e-12), 0.02 * level)
    nugget = level - partial * mean_shape
    least = _LEAST_NUGGET_SHARE * level * with_nugget
    held = (nugget < least) | (not with_nugget)
    nugget = np.where(held, least, nugget)
    partial = np.where(held, shape * (bins.gamma - least) @ weight / (shape**2 @ weight), partial)
    best = np.argmin((nugget[:, None] + partial[:, None] * shape - bins.gamma) ** 2 @ weight)
    return Variogram(float(nugget[best]), float(max(partial[best], 0.02 * level)), float(ranges[best]))
