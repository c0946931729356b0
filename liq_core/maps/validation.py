"""Cross-validation: estimate each borehole's PL from the other boreholes, and score the estimates."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, float_column, object_array
from ..boreholes.checks import Boreholes
from ..choices import EstimatorKind
from ..classes import HIGHEST_RISK, NOTABLE_P_HIGH, PL_LIMITS, Flag
from ..errors import InputError
from ..evidence.evidence import Evidence
from ..evidence.settings import Estimation
from ..evidence.uncertainty import Calibration, DistantCalibration
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..geostatistics.variogram import VariogramFit
from ..grading import flag_codes, has_flag
from ..methods.scenario import Scenario
from ..shaking.values import Shaking
from ..text import tr
from .classification import risk_class

_MIN_FOLDS = 10
_HOLES_PER_FOLD = 2000
_RESULT_FIELDS = ("near_m", "pl", "pl_est", "pl_map", "pl_sd", "pl_p90", "p_high", "p_over5")


class Scores(NamedTuple):
    """How well the estimates match the boreholes. A high-risk borehole is one whose actual PL is over 15."""

    holes: int
    """The number of boreholes that have an estimate."""
    rmse: float
    bias: float
    """The mean of the estimated PL minus the actual PL."""
    high: int
    """The number of high-risk boreholes."""
    missed: int
    """The number of high-risk boreholes that are estimated at 5 or less."""
    coverage: float
    """The share of boreholes whose PL is at or below `pl_p90`. Ideally it is 0.9."""
    brier: float
    """The Brier score of `p_high`. Lower is better."""
    base_brier: float
    """The Brier score of always forecasting the share of high-risk boreholes."""
    confusion: Array
    """The number of boreholes by actual class (rows) and estimated class (columns)."""
    shown: int
    """The number of high-risk boreholes that are estimated over 15."""
    marked: int
    """The number of the other high-risk boreholes whose `p_high` is high enough to be marked on a map."""


@dataclass(frozen=True)
class Validation:
    """The results of `cross_validate`."""

    tables: dict[EstimatorKind, pd.DataFrame]
    """For each estimator, a table with one row per borehole."""
    fit: VariogramFit
    buffer_m: float

    def scores(self, kind: EstimatorKind = EstimatorKind.KRIGED) -> Scores:
        """Return the RMSE, bias and other scores of one estimator."""
        return score_estimates(self.tables[kind])


def cross_validate(
    boreholes: Boreholes,
    shaking: float | Array | pd.Series,
    scenario: Scenario | None = None,
    estimation: Estimation | None = None,
    *,
    buffer_m: float = 0.0,
    with_height: bool = False,
    distant: bool = False,
    shaking_name: str | None = None,
    feedback: Feedback = DEFAULT_FEEDBACK,
) -> Validation:
    """Leave out each borehole, with all others within `buffer_m`, and estimate its PL under the shaking at it.

    `pl_est` counts the ground as deep as the borehole went, so that it can be compared with `pl`. `pl_map` counts
    all 20 m below the surrounding ground, as a map does. They differ only at short boreholes and on embankments.
    With `distant`, boreholes are estimated in the same way as lowland cells beyond the maximum distance.
    """
    if not buffer_m >= 0:
        raise InputError(tr("The buffer must be 0 m or more."))
    scenario = scenario or Scenario()
    evidence = Evidence(boreholes, scenario, estimation or Estimation(), feedback.part(0, 0.2))
    ground = evidence.ground
    hole_shaking = Shaking.for_holes(shaking, ground.hole_id, scenario, feedback, shaking_name).in_standard_unit
    testable_holes = np.flatnonzero(evidence.hole_is_usable & ~np.isnan(hole_shaking))
    calibrations = {
        kind: _calibration_for(evidence, kind, with_height, distant, feedback.part(0.2, 0.2)) for kind in EstimatorKind
    }
    columns = {kind: {name: np.full(ground.hole_count, np.nan) for name in _RESULT_FIELDS} for kind in EstimatorKind}

    # A borehole's error must not set the percentile that it then tests, so each fold is left out of the calibration.
    fold_count = max(_MIN_FOLDS, len(testable_holes) // _HOLES_PER_FOLD)
    for fold in range(fold_count):
        feedback.step(0.2 + 0.8 * fold / fold_count)
        fold_holes = testable_holes[fold::fold_count]
        holes, neighbours = evidence.held_out_neighbours(fold_holes, buffer_m, distant)
        places = evidence.places_at_holes(holes, hole_shaking[holes], with_height)
        places_as_on_map = places._replace(depth_limit_m=None, fill_removal_level_m=places.ground_height_m)
        actual_pl, _ = evidence.calculator.pl_and_settlement(holes, places.shaking)
        for kind, calibration in calibrations.items():
            estimate = evidence.estimate(neighbours, places, kind)
            fold_columns = {
                "near_m": neighbours.distance[:, 0],
                "pl": actual_pl,
                "pl_est": estimate.pl,
                "pl_map": evidence.estimate(neighbours, places_as_on_map, kind).pl,
                **calibration.uncertainty_of(estimate, places.shaking, without=fold_holes)._asdict(),
            }
            for name, values in fold_columns.items():
                columns[kind][name][holes] = values

    if np.isnan(columns[EstimatorKind.KRIGED]["pl_est"]).all():
        raise InputError(tr("No borehole has another beyond the buffer. Use more boreholes, or a smaller buffer."))
    lon, lat = ground.hole_lonlat.T
    positions = pd.DataFrame({"bh_id": ground.hole_id, "lon": lon, "lat": lat})
    flags = flag_codes(evidence.calculator.hole_flags)
    tables = {kind: positions.assign(**columns[kind], flags=flags) for kind in EstimatorKind}
    return Validation(tables, evidence.fits.fits[0], buffer_m)


def _calibration_for(
    evidence: Evidence, kind: EstimatorKind, with_height: bool, distant: bool, feedback: Feedback
) -> Calibration | DistantCalibration:
    if distant and kind is EstimatorKind.KRIGED:
        return DistantCalibration(evidence, with_height, feedback)
    return Calibration(evidence, kind, with_height, feedback, distant)


def score_estimates(table: pd.DataFrame, estimate_field: str = "pl_est") -> Scores:
    """Score one of a validation's tables, over the boreholes that have a value in `estimate_field`."""
    table = table[table[estimate_field].notna()]
    actual = float_column(table, "pl")
    estimate = float_column(table, estimate_field)
    p90 = float_column(table, "pl_p90")
    p_high = float_column(table, "p_high")
    actual_class = risk_class(actual).astype(int)
    estimated_class = risk_class(estimate).astype(int)
    class_count = HIGHEST_RISK + 1
    confusion = np.bincount(actual_class * class_count + estimated_class, minlength=class_count**2)
    is_high = actual_class == HIGHEST_RISK
    is_estimated_high = estimated_class == HIGHEST_RISK
    return Scores(
        holes=len(table),
        rmse=_mean((estimate - actual) ** 2) ** 0.5,
        bias=_mean(estimate - actual),
        high=int(is_high.sum()),
        missed=int((is_high & (estimate <= PL_LIMITS[1])).sum()),
        coverage=_mean(np.where(np.isnan(p90), np.nan, actual <= p90)),
        brier=_mean((p_high - is_high) ** 2),
        base_brier=_mean((_mean(is_high) - is_high) ** 2),
        confusion=confusion.reshape(class_count, class_count),
        shown=int((is_high & is_estimated_high).sum()),
        marked=int((is_high & ~is_estimated_high & (p_high >= NOTABLE_P_HIGH)).sum()),
    )


def _mean(values: Array) -> float:
    return float(values.mean()) if len(values) else np.nan


def has_short_log(table: pd.DataFrame) -> Array:
    """Return which rows have the flag of a short borehole."""
    return has_flag(object_array(table["flags"]), Flag.SHORT)


def missed_holes(table: pd.DataFrame) -> pd.DataFrame:
    """Return the boreholes with PL over 15 that were estimated at 5 or less, with the highest PL first."""
    is_missed = (table["pl"] > PL_LIMITS[2]) & (table["pl_est"] <= PL_LIMITS[1])
    return table[is_missed].sort_values("pl", ascending=False)
