"""How results are carried from boreholes to the places between them."""

from __future__ import annotations

from dataclasses import dataclass

from ..choices import DEFAULT_BOREHOLES_PER_ESTIMATE, DEFAULT_FAR_DISTANCE_M, EstimatorKind, ShortHoles
from ..errors import InputError
from ..geostatistics.variogram import Variogram
from ..text import tr


@dataclass(frozen=True)
class Estimation:
    kind: EstimatorKind = EstimatorKind.KRIGED
    max_distance_m: float = 1000.0
    neighbours: int = DEFAULT_BOREHOLES_PER_ESTIMATE
    short_holes: ShortHoles = ShortHoles.EXTEND
    variogram: Variogram | None = None
    """None fits one."""
    far_distance_m: float = DEFAULT_FAR_DISTANCE_M
    """How far from the boreholes a cell that is known to be lowland is still estimated."""

    def __post_init__(self) -> None:
        for name, choices in (("kind", EstimatorKind), ("short_holes", ShortHoles)):
            object.__setattr__(self, name, choices(getattr(self, name)))
        if not (self.max_distance_m >= 0 and self.far_distance_m >= 0 and self.neighbours >= 1):
            raise InputError(tr("An estimate needs at least one borehole, and a maximum distance of 0 or more."))
