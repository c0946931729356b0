"""Cross-validation: estimate each borehole from the others, and score the estimates."""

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
from ..grading import class_indices, flag_codes, has_flag
from ..methods.scenario import Scenario
from ..shaking.values import Shaking
from ..text import tr

_FOLDS = 10


class Scores(NamedTuple):
    holes: int
    rmse: float
    bias: float
    high: int
    """Holes with PL > 15."""
    missed: int
    """Those of them estimated at 5 or less."""
    coverage: float
    brier: float
    base_brier: float
    """The Brier score of always giving the share of high holes."""
    confusion: Array
    """Holes by actual class (rows) and estimated class."""
    shown: int
    marked: int
    """High holes estimated over 15; and the others whose `p_high` earns the mark."""


@dataclass(frozen=True)
class Validation:
    tables: dict[EstimatorKind, pd.DataFrame]
    """A row per hole, for each estimator."""
    fit: VariogramFit
    buffer_m: float

    def scores(self, kind: EstimatorKind = EstimatorKind.KRIGED) -> Scores:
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
    """Leave out each hole, with all others within `buffer_m`, and estimate its PL under its own shaking.

    `pl_est` counts the ground as deep as the hole went, so that it can be compared with `pl`; `pl_map` counts
    all 20 m from the surrounding ground, as a map does. They differ only at short holes and on embankments.
    With `distant`, holes are estimated as lowland cells beyond the reach are.
    """
    if not buffer_m >= 0:
        raise InputError(tr("The buffer must be 0 m or more."))
    scenario = scenario or Scenario()
    evidence = Evidence(boreholes, scenario, estimation or Estimation(), feedback.part(0, 0.2))
    response, ground = evidence.response, evidence.ground
    measure = Shaking.for_holes(shaking, ground.hole_id, scenario, feedback, shaking_name).in_standard_unit
    candidates = np.flatnonzero(evidence.hole_is_usable & ~np.isnan(measure))
    calibrations: dict[EstimatorKind, Calibration | DistantCalibration] = {
        kind: DistantCalibration(evidence, with_height, feedback.part(0.2, 0.2))
        if distant and kind is EstimatorKind.KRIGED
        else Calibration(evidence, kind, with_height, feedback.part(0.2, 0.2), distant)
        for kind in EstimatorKind
    }
    names = ("near_m", "pl", "pl_est", "pl_map", "pl_sd", "pl_p90", "p_high", "p_over5")
    columns = {kind: {name: np.full(ground.hole_count, np.nan) for name in names} for kind in EstimatorKind}
    # No hole's own error may set the percentile that it then tests.
    folds = max(_FOLDS, len(candidates) // 2000)
    for fold in range(folds):
        feedback.step(0.2 + 0.8 * fold / folds)
        held = candidates[fold::folds]
        holes, support = evidence.held_out_neighbours(held, buffer_m, distant)
        places = evidence.places_at_holes(holes, measure[holes], with_height)
        for kind, calibration in calibrations.items():
            estimate = evidence.estimate(support, places, kind)
            values = (
                support.distance[:, 0],
                response.pl_and_settlement(holes, places.shaking)[0],
                estimate.pl,
                evidence.estimate(support, places._replace(depth_limit_m=None, cut_level_m=places.height), kind).pl,
                *calibration.uncertainty_of(estimate, places.shaking, without=held),
            )
            for name, column in zip(names, values):
                columns[kind][name][holes] = column
    if np.isnan(columns[EstimatorKind.KRIGED]["pl_est"]).all():
        raise InputError(tr("No borehole has another beyond the buffer. Use more boreholes, or a smaller buffer."))
    holes_table = pd.DataFrame(
        {"bh_id": ground.hole_id, "lon": ground.hole_lonlat[:, 0], "lat": ground.hole_lonlat[:, 1]}
    )
    flags = flag_codes(response.hole_flags)
    tables = {kind: holes_table.assign(**columns[kind], flags=flags) for kind in EstimatorKind}
    return Validation(tables, evidence.fits.fits[0], buffer_m)


def score_estimates(table: pd.DataFrame, estimate_field: str = "pl_est") -> Scores:
    table = table[table[estimate_field].notna()]
    actual, estimate, p90, chance = (float_column(table, name) for name in ("pl", estimate_field, "pl_p90", "p_high"))
    actual_class, estimated_class = (class_indices(values, PL_LIMITS).astype(int) for values in (actual, estimate))
    size = HIGHEST_RISK + 1
    confusion = np.bincount(actual_class * size + estimated_class, minlength=size**2).reshape(size, size)
    high = actual_class == HIGHEST_RISK

    def mean(values: Array) -> float:
        return float(values.mean()) if len(values) else np.nan

    return Scores(
        holes=len(table),
        rmse=mean((estimate - actual) ** 2) ** 0.5,
        bias=mean(estimate - actual),
        high=int(high.sum()),
        missed=int(confusion[HIGHEST_RISK, :2].sum()),
        coverage=mean(np.where(np.isnan(p90), np.nan, actual <= p90)),
        brier=mean((chance - high) ** 2),
        base_brier=mean((mean(high) - high) ** 2),
        confusion=confusion,
        shown=int(confusion[HIGHEST_RISK, HIGHEST_RISK]),
        marked=int((high & (estimated_class < HIGHEST_RISK) & (chance >= NOTABLE_P_HIGH)).sum()),
    )


def has_short_log(table: pd.DataFrame) -> Array:
    return has_flag(object_array(table["flags"]), Flag.SHORT)


def missed_holes(table: pd.DataFrame) -> pd.DataFrame:
    """Holes with PL over 15 that were estimated at 5 or less, the worst first."""
    return table[(table["pl"] > PL_LIMITS[2]) & (table["pl_est"] <= PL_LIMITS[1])].sort_values("pl", ascending=False)
