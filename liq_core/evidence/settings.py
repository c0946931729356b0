"""The settings for estimating results between boreholes."""

from __future__ import annotations

from dataclasses import dataclass

from ..choices import DEFAULT_BOREHOLES_PER_ESTIMATE, DEFAULT_FAR_DISTANCE_M, EstimatorKind, ShortHoles
from ..errors import InputError
from ..geostatistics.variogram import Variogram
from ..text import tr


@dataclass(frozen=True)
class Estimation:
    """How the result at a place is estimated from the boreholes around it."""

    kind: EstimatorKind = EstimatorKind.KRIGED
    max_distance_m: float = 1000.0
    """A place's nearest usable borehole must be within this distance, or inside its cell.

    The other boreholes may be further away. Their weights fade out between 1.5 and 2 times this distance.
    """
    neighbours: int = DEFAULT_BOREHOLES_PER_ESTIMATE
    """How many of the nearest boreholes are used for each place."""
    short_holes: ShortHoles = ShortHoles.EXTEND
    variogram: Variogram | None = None
    """None fits one to the boreholes."""
    far_distance_m: float = DEFAULT_FAR_DISTANCE_M
    """How far from the boreholes a cell that is known to be lowland is still estimated."""

    def __post_init__(self) -> None:
        # A caller may give the choices as plain numbers.
        object.__setattr__(self, "kind", EstimatorKind(self.kind))
        object.__setattr__(self, "short_holes", ShortHoles(self.short_holes))
        if not (self.max_distance_m >= 0 and self.far_distance_m >= 0 and self.neighbours >= 1):
            raise InputError(tr("An estimate needs at least one borehole, and a maximum distance of 0 or more."))
