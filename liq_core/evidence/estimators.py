"""The ways to turn a place's neighbouring boreholes into one estimate.

To add one, write its class here, and add it last to `EstimatorKind`, `ESTIMATOR_TITLES` and `ESTIMATORS`.
"""

from __future__ import annotations

from typing import Protocol

import numpy as np

from ..arrays import Array
from ..choices import EstimatorKind, ShortHoles
from .combiner import BoreholeCombiner, Estimate
from .places import Places
from .settings import Estimation
from .weights import WeightedNeighbours

_NEGLIGIBLE_PL = 0.05
"""A kriged PL under this is set to 0."""


class EstimatorInputs(Protocol):
    """The parts of `Evidence` that an estimator may use."""

    settings: Estimation
    combiner: BoreholeCombiner

    def representative_holes(self, neighbours: WeightedNeighbours, places: Places) -> Array: ...


class Estimator(Protocol):
    """An estimator runs in worker threads, so it must not log or change shared state."""

    def estimate(self, evidence: EstimatorInputs, neighbours: WeightedNeighbours, places: Places) -> Estimate: ...


class KrigedEstimator:
    """Takes the mean of the neighbouring boreholes, with their kriging weights."""

    def estimate(self, evidence: EstimatorInputs, neighbours: WeightedNeighbours, places: Places) -> Estimate:
        use_deeper_holes = evidence.settings.short_holes == ShortHoles.EXTEND
        estimate = evidence.combiner.estimate(neighbours, places, use_deeper_holes)
        return estimate._replace(pl=np.where(estimate.pl < _NEGLIGIBLE_PL, 0.0, estimate.pl))


class RepresentativeEstimator:
    """Takes the result of one borehole, under the shaking and water depth of the place.

    Nothing is added below the end of a short borehole. The scatter, for the uncertainty, still comes from all the
    neighbours.
    """

    def estimate(self, evidence: EstimatorInputs, neighbours: WeightedNeighbours, places: Places) -> Estimate:
        representatives = neighbours.with_single_holes(evidence.representative_holes(neighbours, places))
        estimate = evidence.combiner.estimate(representatives, places, use_deeper_holes=False)
        kriged = KrigedEstimator().estimate(evidence, neighbours, places)
        return estimate._replace(scatter=kriged.scatter)


ESTIMATORS: dict[EstimatorKind, Estimator] = {
    EstimatorKind.KRIGED: KrigedEstimator(),
    EstimatorKind.REPRESENTATIVE: RepresentativeEstimator(),
}
