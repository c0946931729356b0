"""What is kriged in a volume, and what counts as liquefied."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum

from ..errors import InputError
from ..geostatistics.variogram import Variogram
from ..methods.scenario import Scenario
from ..text import tr

DEPTH_LIMIT_M = 30
LIQUEFIED_FL, STRONG_FL = 1.0, 0.5


class Variable(IntEnum):
    FL = 0
    N = 1


@dataclass(frozen=True)
class VolumeSettings:
    variable: Variable = Variable.FL
    by_elevation: bool = True
    pooled: bool = False
    with_nugget: bool = True
    water_at_surface: bool = False
    liquefied_fl: float = LIQUEFIED_FL
    strong_fl: float = STRONG_FL
    limit_n: float = 19.0
    max_distance_m: float = 1000.0
    variogram: Variogram | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "variable", Variable(self.variable))
        if self.strong_fl >= self.liquefied_fl:
            raise InputError(tr("The FL of strong liquefaction must be below that of liquefaction."))

    def applied_to(self, scenario: Scenario) -> Scenario:
        return replace(scenario, water_offset_m=-99.0) if self.water_at_surface else scenario

    @property
    def thresholds(self) -> tuple[float, ...]:
        return (self.strong_fl, self.liquefied_fl) if self.variable == Variable.FL else (self.limit_n,)
