"""How wrong an estimate of PL may be, learned from held-out boreholes.

PL is skewed and piles up at zero, so no distribution is assumed. Each held-out error is divided by a spread that
grows with the estimate, the disagreement of its holes and the kriging variance. The quantiles of what remains are
kept for low to high estimates, and for a ladder of shaking levels.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from ..arrays import Array
from ..choices import EstimatorKind, ShakingUnit
from ..classes import PL_LIMITS
from ..feedback import Feedback
from ..shaking.units import convert_shaking
from .evidence import VARIOGRAM_GAL, Evidence
from .weighted_estimator import Estimate

MIN_CALIBRATION_HOLES = 10
"""The fewest with which nine in ten can lie under a held-out error."""
_MOST_HOLES = 1200
_BUFFERS_M = (0.0, 200.0, 500.0)
"""Cells lie further from boreholes than boreholes do from each other."""
_LADDER_STEP = np.sqrt(2)
_HOLES_PER_GROUP = 80
_MOST_GROUPS = 6
_LEVELS = np.concatenate([[0], np.linspace(0.02, 0.98, 49), [1]])
_LEAST_SPREAD = 1e-6


class Uncertainty(NamedTuple):
    pl_sd: Array
    pl_p90: Array
    p_high: Array
    p_over5: Array


class _Errors(NamedTuple):
    hole: Array
    pl: Array
    terms: Array
    error: Array


class _Table(NamedTuple):
    """For one shaking level."""

    coefficients: Array
    centres: Array
    quantiles: Array
    rms: Array
    p90: Array


def _terms(estimate: Estimate) -> Array:
    return np.sqrt(estimate.variance) * np.array([np.ones_like(estimate.pl), np.sqrt(estimate.pl), estimate.scatter])


def _spread(coefficients: Array, terms: Array) -> Array:
    return np.maximum((coefficients[:, None] * terms).sum(axis=0), _LEAST_SPREAD)


class Calibration:
    """`distant` is for places beyond the reach: the holes are then held out with buffers that wide."""

    def __init__(
        self, evidence: Evidence, kind: EstimatorKind, with_height: bool, feedback: Feedback, distant: bool = False
    ) -> None:
        self._evidence, self._kind, self._with_height = evidence, kind, with_height
        usable = np.flatnonzero(evidence.hole_is_usable)
        sample = usable[np.unique(np.linspace(0, len(usable) - 1, _MOST_HOLES).astype(int))]
        self._held_out = []
        reach, far = evidence.settings.max_distance_m, evidence.settings.far_distance_m
        for step, buffer in enumerate(
            np.linspace(reach, far, len(_BUFFERS_M), endpoint=False) if distant else _BUFFERS_M
        ):
            feedback.step(step / len(_BUFFERS_M))
            self._held_out.append(evidence.held_out_neighbours(sample, buffer, distant))
        self.available = len(self._held_out[0][0]) >= MIN_CALIBRATION_HOLES
        self._base = float(
            convert_shaking(VARIOGRAM_GAL, ShakingUnit.GAL, evidence.response.scenario.standard.takes_si)
        )
        self._errors: dict[int, _Errors] = {}
        self._tables: dict[int, _Table] = {}

    def uncertainty_of(self, estimate: Estimate, shaking: Array, without: Array | None = None) -> Uncertainty:
        """`without` lists holes whose own errors must not count, so that they can test the result."""
        if not self.available:
            return Uncertainty(*np.full((4, len(shaking)), np.nan))
        result, terms = np.zeros((4, len(shaking))), _terms(estimate)
        position = np.round(np.log(shaking / self._base) / np.log(_LADDER_STEP), 9)
        for level in np.unique([np.floor(position), np.ceil(position)]).astype(int).tolist():
            rows = np.flatnonzero(np.abs(position - level) < 1)
            share = 1 - np.abs(position[rows] - level)
            result[:, rows] += share * _read(self._table(level, without), estimate.pl[rows], terms[:, rows])
        return Uncertainty(result[0], np.maximum(result[1], estimate.pl), *np.clip(result[2:], 0, 1))

    def _table(self, level: int, without: Array | None) -> _Table:
        if level not in self._errors:
            self._errors[level] = self._measure(self._base * _LADDER_STEP**level)
            self._tables[level] = _tabulate(self._errors[level])
        if without is None:
            return self._tables[level]
        kept = ~np.isin(self._errors[level].hole, without)
        return _tabulate(_Errors(*(values[..., kept] for values in self._errors[level])))

    def _measure(self, shaking: float) -> _Errors:
        evidence, parts = self._evidence, []
        for holes, support in self._held_out:
            places = evidence.places_at_holes(holes, np.full(len(holes), shaking), self._with_height)
            estimate = evidence.estimate(support, places, self._kind)
            actual = evidence.response.pl_and_settlement(holes, places.shaking)[0]
            parts.append(_Errors(holes, estimate.pl, _terms(estimate), actual - estimate.pl))
        return _Errors(*(np.concatenate(values, axis=-1) for values in zip(*parts)))


class DistantCalibration:
    """Never narrower than the errors near boreholes would make it. Those alone serve where the survey is small."""

    def __init__(self, evidence: Evidence, with_height: bool, feedback: Feedback) -> None:
        self._near, self._far = (
            Calibration(evidence, EstimatorKind.KRIGED, with_height, feedback, distant) for distant in (False, True)
        )

    def uncertainty_of(self, estimate: Estimate, shaking: Array, without: Array | None = None) -> Uncertainty:
        near = self._near.uncertainty_of(estimate, shaking, without)
        if not self._far.available:
            return near
        far = self._far.uncertainty_of(estimate, shaking, without)
        return far._replace(pl_sd=np.maximum(far.pl_sd, near.pl_sd), pl_p90=np.maximum(far.pl_p90, near.pl_p90))


def _tabulate(errors: _Errors) -> _Table:
    size = np.abs(errors.error)
    coefficients = nnls(errors.terms.T, size)[0]
    # Where all the neighbours agree, a surprise is still possible.
    coefficients[0] = max(coefficients[0], 0.1 * size.mean())
    scaled = errors.error / _spread(coefficients, errors.terms)
    hole_count = len(np.unique(errors.hole))
    count = int(np.clip(hole_count // _HOLES_PER_GROUP, 1, _MOST_GROUPS))
    edges = np.unique(np.quantile(errors.pl, np.linspace(0, 1, count + 1)[1:-1]))
    group = np.searchsorted(edges, errors.pl)
    groups = [group == number for number in np.unique(group)]
    # With few holes the sample's 90th percentile is too low for a new one.
    ninety = min(0.9 * (1 + 1 / hole_count), 1)
    return _Table(
        coefficients,
        np.array([errors.pl[members].mean() for members in groups]),
        np.array([np.quantile(scaled[members], _LEVELS) for members in groups]),
        np.array([np.sqrt(np.mean(scaled[members] ** 2)) for members in groups]),
        np.array([np.quantile(scaled[members], ninety) for members in groups]),
    )


def _read(table: _Table, pl: Array, terms: Array) -> Array:
    spread = _spread(table.coefficients, terms)
    to_limits = (np.array(PL_LIMITS[:0:-1])[:, None] - pl) / spread
    position = np.interp(pl, table.centres, np.arange(len(table.centres)))
    chances = np.zeros(to_limits.shape)
    for number, quantiles in enumerate(table.quantiles):
        rows = np.flatnonzero(np.abs(position - number) < 1)
        over = 1 - np.interp(to_limits[:, rows], quantiles, _LEVELS)
        chances[:, rows] += (1 - np.abs(position[rows] - number)) * over
    rms, p90 = (np.interp(pl, table.centres, values) for values in (table.rms, table.p90))
    return np.array([spread * rms, pl + spread * p90, *chances])
