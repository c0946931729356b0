"""The ways from weighted boreholes to one estimate. To add one, write its class and give it a row."""

from __future__ import annotations

from typing import Protocol

import numpy as np

from ..arrays import Array
from ..choices import EstimatorKind, ShortHoles
from .places import Places
from .settings import Estimation
from .weighted_estimator import Estimate, WeightedEstimator
from .weights import WeightedNeighbours

NEGLIGIBLE_PL = 0.05


class EstimatorInputs(Protocol):
    """The parts of `Evidence` that an estimator may use."""

    settings: Estimation
    weighted_estimator: WeightedEstimator

    def representative_holes(self, support: WeightedNeighbours, places: Places) -> Array: ...


class Estimator(Protocol):
    def estimate(self, evidence: EstimatorInputs, support: WeightedNeighbours, places: Places) -> Estimate: ...


class Kriged:
    def estimate(self, evidence: EstimatorInputs, support: WeightedNeighbours, places: Places) -> Estimate:
        extend = evidence.settings.short_holes == ShortHoles.EXTEND
        estimate = evidence.weighted_estimator.combined(support, places, extend)
        return estimate._replace(pl=np.where(estimate.pl < NEGLIGIBLE_PL, 0.0, estimate.pl))


class Representative:
    """One hole speaks, as logged. The doubt about it still comes from all its neighbours."""

    def estimate(self, evidence: EstimatorInputs, support: WeightedNeighbours, places: Places) -> Estimate:
        alone = support.only(evidence.representative_holes(support, places))
        estimate = evidence.weighted_estimator.combined(alone, places, extend=False)
        return estimate._replace(scatter=Kriged().estimate(evidence, support, places).scatter)


ESTIMATORS: dict[EstimatorKind, Estimator] = {
    EstimatorKind.KRIGED: Kriged(),
    EstimatorKind.REPRESENTATIVE: Representative(),
}
