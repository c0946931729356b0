"""How wrong an estimate of PL may be, as measured on held-out boreholes.

PL is skewed and is often exactly zero, so no distribution is assumed.

1. Each borehole is held out and estimated from the others. Its error is its actual PL less that estimate.
2. A typical size of error, the spread, is fitted to those errors. It grows with the estimate, with the scatter of the
   neighbouring boreholes, and with the kriging variance.
3. Each error is divided by its spread. The quantiles of these scaled errors are kept, in groups from low to high PL.
4. A place is taken to have the scaled errors of the groups nearest to its PL, multiplied by its spread.

Steps 1 to 3 are done for levels of shaking that are a factor of √2 apart, as each is needed. A place's result is
interpolated between the two levels around its shaking.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy.optimize import nnls

from ..arrays import Array
from ..choices import EstimatorKind, ShakingUnit
from ..classes import PL_LIMITS
from ..feedback import Feedback
from ..shaking.units import convert_shaking
from .combiner import Estimate
from .evidence import VARIOGRAM_GAL, Evidence
from .weights import WeightedNeighbours

MIN_CALIBRATION_HOLES = 10
"""With fewer errors than this, none of them marks the 90th percentile."""
_MAX_CALIBRATION_HOLES = 1200
_BUFFERS_M = (0.0, 200.0, 500.0)
"""Each borehole is held out once for each of these distances, together with all the boreholes within it.

Cells usually lie further from the boreholes than the boreholes do from each other.
"""
_SHAKING_LEVEL_RATIO = np.sqrt(2)
_HOLES_PER_GROUP = 80
_MAX_GROUPS = 6
_PROBABILITIES = np.concatenate([[0], np.linspace(0.02, 0.98, 49), [1]])
"""The probabilities at which the quantiles are kept."""
_MIN_SPREAD = 1e-6
_MIN_CONSTANT_TERM = 0.1
"""The least coefficient of the spread's first term, as a share of the mean size of the errors."""


class Uncertainty(NamedTuple):
    """What a new borehole would show. Each array has an entry per place, and is named after its output field."""

    pl_sd: Array
    """The standard error of the estimated PL."""
    pl_p90: Array
    """The 90th percentile of PL."""
    p_high: Array
    """The chance that PL is over 15."""
    p_over5: Array
    """The chance that PL is over 5."""


class _HeldOutErrors(NamedTuple):
    """The errors at one level of shaking. The last axis of each array has an entry per borehole and buffer."""

    hole: Array
    estimated_pl: Array
    spread_terms: Array
    error: Array


class _ErrorModel(NamedTuple):
    """The distribution of the errors at one level of shaking. The `group_*` arrays have an entry or row per group."""

    spread_coefficients: Array
    group_mean_pl: Array
    group_quantiles: Array
    """The scaled error at each of `_PROBABILITIES`."""
    group_rms: Array
    group_p90: Array


@dataclass
class _Measurements:
    """What a `Calibration` has measured so far. The dictionaries are keyed by the level of shaking."""

    held_out: list[tuple[Array, WeightedNeighbours]]
    """For each buffer, the boreholes that can be estimated, and their neighbours."""
    errors: dict[int, _HeldOutErrors] = field(default_factory=dict)
    models: dict[int, _ErrorModel] = field(default_factory=dict)


_measurements_by_evidence: WeakKeyDictionary[Evidence, dict[tuple[EstimatorKind, bool, bool], _Measurements]]
_measurements_by_evidence = WeakKeyDictionary()
"""Calibrations with the same arguments share their measurements for as long as the `Evidence` exists.

A map with distant cells needs the same calibration twice: for its near cells, and inside `DistantCalibration`.
"""


class Calibration:
    """Gives the uncertainty of one estimator's results.

    `with_height` says whether the places have a ground height. `distant` is for places beyond the maximum distance,
    and holds the boreholes out with buffers at least that wide.
    """

    def __init__(
        self, evidence: Evidence, kind: EstimatorKind, with_height: bool, feedback: Feedback, distant: bool = False
    ) -> None:
        self._evidence = evidence
        self._kind = kind
        self._with_height = with_height
        takes_si = evidence.calculator.scenario.standard.takes_si
        self._shaking_at_level_0 = float(convert_shaking(VARIOGRAM_GAL, ShakingUnit.GAL, takes_si))

        shared_measurements = _measurements_by_evidence.setdefault(evidence, {})
        key = (kind, with_height, distant)
        if key not in shared_measurements:
            shared_measurements[key] = _Measurements(_hold_out_boreholes(evidence, distant, feedback))
        self._measurements = shared_measurements[key]

        holes_with_smallest_buffer, _ = self._measurements.held_out[0]
        self.available = len(holes_with_smallest_buffer) >= MIN_CALIBRATION_HOLES
        """Whether there are enough boreholes. If not, every uncertainty is NaN."""

    def uncertainty_of(self, estimate: Estimate, shaking: Array, without: Array | None = None) -> Uncertainty:
        """Return the uncertainty of each place's estimate. `shaking` is in the standard's unit.

        The errors of the boreholes in `without` are not used, so that those boreholes can test the result.
        """
        shape = (len(Uncertainty._fields), len(shaking))
        if not self.available:
            return Uncertainty(*np.full(shape, np.nan))

        spread_terms = _spread_terms(estimate)
        # The rounding keeps shaking that is exactly on a level from needing the next level too.
        place_level = np.round(np.log(shaking / self._shaking_at_level_0) / np.log(_SHAKING_LEVEL_RATIO), 9)
        needed_levels = np.unique([np.floor(place_level), np.ceil(place_level)]).astype(int).tolist()
        interpolated = np.zeros(shape)
        for level in needed_levels:
            rows, weights = _interpolation_weights(place_level, level)
            at_level = _predict(self._error_model(level, without), estimate.pl[rows], spread_terms[:, rows])
            interpolated[:, rows] += weights * np.array(at_level)

        pl_sd, pl_p90, p_high, p_over5 = interpolated
        return Uncertainty(pl_sd, np.maximum(pl_p90, estimate.pl), np.clip(p_high, 0, 1), np.clip(p_over5, 0, 1))

    def _error_model(self, level: int, without: Array | None) -> _ErrorModel:
        measurements = self._measurements
        if level not in measurements.models:
            measurements.errors[level] = self._measure_errors(self._shaking_at_level_0 * _SHAKING_LEVEL_RATIO**level)
            measurements.models[level] = _fit_error_model(measurements.errors[level])
        if without is None:
            return measurements.models[level]
        errors = measurements.errors[level]
        is_kept = ~np.isin(errors.hole, without)
        return _fit_error_model(_HeldOutErrors(*(values[..., is_kept] for values in errors)))

    def _measure_errors(self, shaking: float) -> _HeldOutErrors:
        evidence = self._evidence
        errors_by_buffer = []
        for holes, neighbours in self._measurements.held_out:
            places = evidence.places_at_holes(holes, np.full(len(holes), shaking), self._with_height)
            estimate = evidence.estimate(neighbours, places, self._kind)
            actual_pl, _ = evidence.calculator.pl_and_settlement(holes, places.shaking)
            errors_by_buffer.append(
                _HeldOutErrors(holes, estimate.pl, _spread_terms(estimate), actual_pl - estimate.pl)
            )
        return _HeldOutErrors(*(np.concatenate(arrays, axis=-1) for arrays in zip(*errors_by_buffer)))


class DistantCalibration:
    """Gives the uncertainty of kriged results beyond the maximum distance.

    `pl_sd` and `pl_p90` are never smaller than the calibration for near places would make them. If the boreholes
    cover too small an area to hold any out with wide buffers, that calibration is used alone.
    """

    def __init__(self, evidence: Evidence, with_height: bool, feedback: Feedback) -> None:
        self._near = Calibration(evidence, EstimatorKind.KRIGED, with_height, feedback, distant=False)
        self._far = Calibration(evidence, EstimatorKind.KRIGED, with_height, feedback, distant=True)

    def uncertainty_of(self, estimate: Estimate, shaking: Array, without: Array | None = None) -> Uncertainty:
        """The arguments are those of `Calibration.uncertainty_of`."""
        near = self._near.uncertainty_of(estimate, shaking, without)
        if not self._far.available:
            return near
        far = self._far.uncertainty_of(estimate, shaking, without)
        return far._replace(pl_sd=np.maximum(far.pl_sd, near.pl_sd), pl_p90=np.maximum(far.pl_p90, near.pl_p90))


def _hold_out_boreholes(
    evidence: Evidence, distant: bool, feedback: Feedback
) -> list[tuple[Array, WeightedNeighbours]]:
    """Hold out a sample of the usable boreholes with each buffer, and find their neighbours."""
    usable_holes = np.flatnonzero(evidence.hole_is_usable)
    evenly_spaced = np.unique(np.linspace(0, len(usable_holes) - 1, _MAX_CALIBRATION_HOLES).astype(int))
    sample = usable_holes[evenly_spaced]

    buffers_m = list(_BUFFERS_M)
    if distant:
        settings = evidence.settings
        buffers_m = list(np.linspace(settings.max_distance_m, settings.far_distance_m, len(_BUFFERS_M), endpoint=False))
    held_out = []
    for number, buffer_m in enumerate(buffers_m):
        feedback.step(number / len(buffers_m))
        held_out.append(evidence.held_out_neighbours(sample, buffer_m, distant))
    return held_out


def _spread_terms(estimate: Estimate) -> Array:
    """The terms of spread = √variance·(a + b·√PL + c·scatter), with a row for each of a, b and c."""
    return np.sqrt(estimate.variance) * np.array([np.ones_like(estimate.pl), np.sqrt(estimate.pl), estimate.scatter])


def _spread(coefficients: Array, terms: Array) -> Array:
    return np.maximum((coefficients[:, None] * terms).sum(axis=0), _MIN_SPREAD)


def _fit_error_model(errors: _HeldOutErrors) -> _ErrorModel:
    error_size = np.abs(errors.error)
    coefficients, _ = nnls(errors.spread_terms.T, error_size)
    # An estimate can be wrong even where all the neighbours agree.
    coefficients[0] = max(coefficients[0], _MIN_CONSTANT_TERM * error_size.mean())
    scaled_errors = errors.error / _spread(coefficients, errors.spread_terms)

    # The groups go from low to high estimates, and have about the same number of errors each.
    hole_count = len(np.unique(errors.hole))
    group_count = int(np.clip(hole_count // _HOLES_PER_GROUP, 1, _MAX_GROUPS))
    group_limits = np.unique(np.quantile(errors.estimated_pl, np.linspace(0, 1, group_count + 1)[1:-1]))
    group = np.searchsorted(group_limits, errors.estimated_pl)
    group_masks = [group == number for number in np.unique(group)]

    # With few boreholes, the sample's 90th percentile is too low for a new borehole, so a higher one is taken.
    p90_probability = min(0.9 * (1 + 1 / hole_count), 1)
    return _ErrorModel(
        spread_coefficients=coefficients,
        group_mean_pl=np.array([errors.estimated_pl[mask].mean() for mask in group_masks]),
        group_quantiles=np.array([np.quantile(scaled_errors[mask], _PROBABILITIES) for mask in group_masks]),
        group_rms=np.array([np.sqrt(np.mean(scaled_errors[mask] ** 2)) for mask in group_masks]),
        group_p90=np.array([np.quantile(scaled_errors[mask], p90_probability) for mask in group_masks]),
    )


def _predict(model: _ErrorModel, pl: Array, spread_terms: Array) -> Uncertainty:
    """The uncertainty of estimates at the model's level of shaking, interpolated between the groups by PL."""
    spread = _spread(model.spread_coefficients, spread_terms)
    _, middle_limit, high_limit = PL_LIMITS
    return Uncertainty(
        pl_sd=spread * np.interp(pl, model.group_mean_pl, model.group_rms),
        pl_p90=pl + spread * np.interp(pl, model.group_mean_pl, model.group_p90),
        p_high=_chance_of_larger_error(model, pl, (high_limit - pl) / spread),
        p_over5=_chance_of_larger_error(model, pl, (middle_limit - pl) / spread),
    )


def _chance_of_larger_error(model: _ErrorModel, pl: Array, scaled_error: Array) -> Array:
    place_group = np.interp(pl, model.group_mean_pl, np.arange(len(model.group_mean_pl)))
    chance = np.zeros(len(pl))
    for group, quantiles in enumerate(model.group_quantiles):
        rows, weights = _interpolation_weights(place_group, group)
        chance[rows] += weights * (1 - np.interp(scaled_error[rows], quantiles, _PROBABILITIES))
    return chance


def _interpolation_weights(positions: Array, node: int) -> tuple[Array, Array]:
    """For linear interpolation between whole numbers, return which positions use `node`, and with what weights."""
    distance = np.abs(positions - node)
    rows = np.flatnonzero(distance < 1)
    return rows, 1 - distance[rows]
