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
_MIN_BINS_TO_FIT = 3
_MIN_VARIANCE = 1e-12
_MAX_SAMPLED_POINTS = 2000
_NEIGHBOURS_PER_POINT = 64
_SMALL_SURVEY_LAG_SHARE = 0.7
_BIN_COUNT = 14
_MIN_PAIRS_PER_BIN = 10
_TRIAL_RANGE_COUNT = 80
_MIN_NUGGET_SHARE = 0.01
_MIN_PARTIAL_SILL_SHARE = 0.02
_FALLBACK_NUGGET_SHARE = 0.25
_MIN_FALLBACK_RANGE_M = 100


@dataclass(frozen=True)
class Variogram:
    """The exponential model: γ(h) = nugget + partial_sill · (1 − exp(−3h / range_m))"""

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
        """The nugget plus the partial sill."""
        return self.nugget + self.partial_sill

    def __call__(self, distance_m: Array) -> Array:
        return self.nugget - self.partial_sill * np.expm1(-3 * distance_m / self.range_m)

    def describe(self) -> str:
        """The three parameters as text for a log or a report."""
        return tr(
            "nugget {nugget:.3g}, partial sill {sill:.3g}, range {range:,.0f} m",
            nugget=self.nugget,
            sill=self.partial_sill,
            range=self.range_m,
        )


class Bins(NamedTuple):
    """The experimental semivariogram. Each array has an entry for each bin of distance that has enough pairs."""

    lag: Array
    """The mean distance of the pairs, in metres."""
    gamma: Array
    """The semivariance."""
    pairs: Array
    """The number of pairs."""


class VariogramFit(NamedTuple):
    variogram: Variogram
    bins: Bins
    fallback_reason: str | None = None
    """Why the data could not be fitted, if `variogram` is a default one. It is not yet translated."""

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
    """Fit a variogram to points in metres. A `manual` variogram is returned as it is, with the bins of the data.

    `values` has one value for each point, or several columns that are pooled. It is NaN where a point has no value.
    """
    if values.ndim == 1:
        values = values[:, None]
    bins = _experimental_variogram(xy, values)
    if manual is not None:
        return VariogramFit(manual, bins)
    variance = float(np.nanvar(values)) if np.isfinite(values).any() else 0.0
    if len(xy) < MIN_POINTS_TO_FIT:
        reason = mark("there are fewer than 10 points")
    elif variance < _MIN_VARIANCE or (len(bins.lag) > 0 and not bins.gamma.any()):
        reason = mark("all values are equal")
    elif len(bins.lag) < _MIN_BINS_TO_FIT:
        reason = mark("the points lie at too few distances from each other")
    else:
        return VariogramFit(_fit_least_squares(bins, with_nugget), bins)
    return VariogramFit(_default_variogram(xy, variance, with_nugget), bins, reason)


def _default_variogram(xy: Array, variance: float, with_nugget: bool) -> Variogram:
    """Its sill is the variance of the data, and its range is half the diagonal of their extent."""
    diagonal_m = float(np.hypot(*np.ptp(xy, axis=0))) if len(xy) else 0.0
    sill = variance if variance >= _MIN_VARIANCE else _MIN_VARIANCE
    nugget_share = _FALLBACK_NUGGET_SHARE if with_nugget else 0.0
    return Variogram(sill * nugget_share, sill * (1 - nugget_share), max(round(diagonal_m / 2), _MIN_FALLBACK_RANGE_M))


def _experimental_variogram(xy: Array, values: Array) -> Bins:
    """Only pairs of near neighbours are used, because kriging from the nearest points never looks further.

    The bins widen with the lag, so that clusters of points inform the nugget without dominating the rest.
    """
    if len(xy) < 2:
        return Bins(np.empty(0), np.empty(0), np.empty(0))
    sampled = np.unique(np.linspace(0, len(xy) - 1, _MAX_SAMPLED_POINTS).astype(int))
    ranks = np.arange(1, min(_NEIGHBOURS_PER_POINT, len(xy)) + 1)
    distance_m, neighbours = cKDTree(xy).query(xy[sampled], k=ranks)
    max_lag_m = np.median(distance_m[:, -1])
    if len(xy) <= 2 * _NEIGHBOURS_PER_POINT:
        max_lag_m *= _SMALL_SURVEY_LAG_SHARE

    is_pair = (neighbours != sampled[:, None]) & (distance_m <= max_lag_m)
    first = np.broadcast_to(sampled[:, None], is_pair.shape)[is_pair]
    second = neighbours[is_pair]
    lag_m = distance_m[is_pair]
    # The uneven limits keep the edges of the bins off the round distances of a regular grid.
    bin_of_pair = np.searchsorted(np.geomspace(0.0101, 1.0001, _BIN_COUNT) * max_lag_m, lag_m)

    count, lag_sum_m, square_sum = np.zeros((3, _BIN_COUNT))
    for column in values.T:
        difference = column[first] - column[second]
        has_values = ~np.isnan(difference)
        bin_numbers = bin_of_pair[has_values]
        count += np.bincount(bin_numbers, minlength=_BIN_COUNT)
        lag_sum_m += np.bincount(bin_numbers, lag_m[has_values], _BIN_COUNT)
        square_sum += np.bincount(bin_numbers, difference[has_values] ** 2, _BIN_COUNT)
    is_used = count >= _MIN_PAIRS_PER_BIN
    count = count[is_used]
    # Most pairs were counted from both of their ends.
    return Bins(lag=lag_sum_m[is_used] / count, gamma=square_sum[is_used] / count / 2, pairs=count / 2)


def _fit_least_squares(bins: Bins, with_nugget: bool) -> Variogram:
    """For a given range the model is linear in the nugget and the partial sill, so many ranges are tried."""
    ranges_m = np.geomspace(max(bins.lag[0], bins.lag[-1] / 50), bins.lag[-1] * 3, _TRIAL_RANGE_COUNT)
    # Each row is the model of one range, with a partial sill of 1 and no nugget. Each column is a bin.
    curves = -np.expm1(-3 * bins.lag / ranges_m[:, None])
    bin_weights = np.sqrt(bins.pairs) / np.sqrt(bins.pairs).sum()
    mean_gamma = bin_weights @ bins.gamma
    min_partial_sill = _MIN_PARTIAL_SILL_SHARE * mean_gamma

    # In a weighted regression of gamma on each curve, the slope is the partial sill and the intercept is the nugget.
    curve_means = curves @ bin_weights
    deviations = curves - curve_means[:, None]
    slope = (deviations * bins.gamma) @ bin_weights / np.maximum(deviations**2 @ bin_weights, 1e-12)
    partial_sill = np.maximum(slope, min_partial_sill)
    nugget = mean_gamma - partial_sill * curve_means

    # Where the nugget is too small or is not wanted, it is fixed, and only the partial sill is fitted.
    fixed_nugget = _MIN_NUGGET_SHARE * mean_gamma if with_nugget else 0.0
    is_fixed = nugget < fixed_nugget if with_nugget else np.full(len(ranges_m), True)
    slope_if_fixed = (curves * (bins.gamma - fixed_nugget)) @ bin_weights / (curves**2 @ bin_weights)
    nugget = np.where(is_fixed, fixed_nugget, nugget)
    partial_sill = np.where(is_fixed, slope_if_fixed, partial_sill)

    residuals = nugget[:, None] + partial_sill[:, None] * curves - bins.gamma
    best = np.argmin(residuals**2 @ bin_weights)
    return Variogram(float(nugget[best]), float(max(partial_sill[best], min_partial_sill)), float(ranges_m[best]))
