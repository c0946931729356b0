"""What is kriged in a volume, and what counts as liquefied."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum

from ..errors import InputError
from ..geostatistics.variogram import Variogram
from ..methods.scenario import Scenario
from ..text import tr

DEPTH_LIMIT_M = 30
SLICE_THICKNESS_M = 1.0
LIQUEFIED_FL = 1.0
STRONG_FL = 0.5
_OFFSET_TO_SURFACE_M = -99.0
"""This offset raises any water level to the ground surface."""


class Variable(IntEnum):
    """The value that is kriged on each slice."""

    FL = 0
    N = 1


@dataclass(frozen=True)
class VolumeSettings:
    """How a volume is sliced and kriged."""

    variable: Variable = Variable.FL
    by_elevation: bool = True
    """Slice at whole metres of elevation, and not at whole metres of depth."""
    pooled: bool = False
    """Use one variogram for all slices, and not one for each."""
    with_nugget: bool = True
    water_at_surface: bool = False
    liquefied_fl: float = LIQUEFIED_FL
    """Ground with this FL or less is liquefied."""
    strong_fl: float = STRONG_FL
    """Ground with this FL or less is strongly liquefied."""
    limit_n: float = 19.0
    """When N is kriged, ground below the water with this N or less is liquefied."""
    max_distance_m: float = 1000.0
    variogram: Variogram | None = None
    """With None, variograms are fitted to the boreholes."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "variable", Variable(self.variable))
        if self.strong_fl >= self.liquefied_fl:
            raise InputError(tr("The FL of strong liquefaction must be below that of liquefaction."))

    def applied_to(self, scenario: Scenario) -> Scenario:
        """Return the scenario, with its water at the surface if these settings ask for that."""
        return replace(scenario, water_offset_m=_OFFSET_TO_SURFACE_M) if self.water_at_surface else scenario

    @property
    def thresholds(self) -> tuple[float, ...]:
        """The limits of the kriged value, in rising order. The last one is the limit of liquefaction."""
        return (self.strong_fl, self.liquefied_fl) if self.variable == Variable.FL else (self.limit_n,)
