"""The table of standards, and the settings of one scenario."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..boreholes.soil_table import SoilTable
from ..choices import (
    ASSUMPTION_TITLES,
    DESIGN_LEVELS,
    METHOD_TITLES,
    MOTION_TITLES,
    Assumptions,
    DesignLevel,
    Method,
    Motion,
    ShakingUnit,
)
from ..errors import InputError
from ..text import tr
from . import aij, jra1996, jra2017, kamei2002, si1993
from .base import Quake, Standard
from .settlement import StrainChart

STANDARDS = {
    Method.JRA_2017: jra2017.STANDARD,
    Method.JRA_1996: jra1996.STANDARD,
    Method.KAMEI: kamei2002.STANDARD,
    Method.SI: si1993.STANDARD,
    Method.AIJ_2019: aij.STANDARD_2019,
    Method.AIJ_2001: aij.STANDARD_2001,
}


@dataclass(frozen=True)
class Scenario:
    """The settings for assessing a borehole. The size of the shaking is given separately, as it may vary by place."""

    method: Method = Method.JRA_2017
    unit: ShakingUnit = ShakingUnit.GAL
    """The unit in which the shaking is given."""
    motion: Motion = Motion.TYPE_I
    magnitude: float = 7.5
    """It is used by AIJ's methods, and for long-duration motion."""
    default_water_m: float = 1.0
    """The water depth of a borehole with no logged level."""
    water_offset_m: float = 0.0
    """It is added to every water depth, so a negative value raises the water."""
    fines_only_screening: bool = False
    """Assess all soil with FC ≤ 35, without the Ip clause or JRA's limits on water depth and grain size."""
    include_pleistocene: bool = False
    """Assess Pleistocene soil even if the standard does not."""
    fines_from_n: bool | None = None
    """Whether an unmeasured FC is estimated from N, and not from the soil name. None leaves it to the method."""
    weight_at_test_depth: bool = False
    """Take PL's weight, 10 − 0.5·z, at the depth of the test, and not at the middle of the interval."""
    soils: SoilTable = field(default_factory=SoilTable.read, repr=False)
    strain_chart: StrainChart = field(default_factory=StrainChart.read, repr=False)
    assumptions: Assumptions = Assumptions.CAUTIOUS
    design_level: DesignLevel | None = None
    """If it is set, give the shaking on ground of type II. Each borehole then takes that of its ground type."""

    def __post_init__(self) -> None:
        # A caller may give the choices as plain numbers.
        object.__setattr__(self, "method", Method(self.method))
        object.__setattr__(self, "unit", ShakingUnit(self.unit))
        object.__setattr__(self, "motion", Motion(self.motion))
        object.__setattr__(self, "assumptions", Assumptions(self.assumptions))
        if not 4 <= self.magnitude <= 10:
            raise InputError(tr("The magnitude must be from 4 to 10."))
        if not (0 <= self.default_water_m <= 99 and abs(self.water_offset_m) <= 99):
            raise InputError(tr("The default water depth must be from 0 to 99 m, and its offset within 99 m."))
        # Below M7.5, the cw for long duration would add strength.
        if self.motion is Motion.LONG_DURATION and self.magnitude <= 7.5:
            raise InputError(
                tr("Long-duration motion needs a magnitude over 7.5. Enter the magnitude, or choose type I or II.")
            )

    @property
    def standard(self) -> Standard:
        """The equations and screening rules of the method."""
        return STANDARDS[self.method]

    @property
    def quake(self) -> Quake:
        """The type of motion and the magnitude."""
        return Quake(self.motion, self.magnitude)

    @property
    def uses_fines_from_n(self) -> bool:
        return self.standard.fines_from_n if self.fines_from_n is None else self.fines_from_n

    @property
    def is_cautious(self) -> bool:
        return self.assumptions is Assumptions.CAUTIOUS

    def describe_assumptions(self) -> str:
        """Return a translated line that names the assumptions for unmeasured soil values."""
        return tr("Unmeasured soil values: {choice}", choice=tr(ASSUMPTION_TITLES[self.assumptions]))

    def describe(self) -> str:
        """Return a translated line that names the method, the earthquake and any change to the water."""
        parts = [tr(METHOD_TITLES[self.method])]
        if self.standard.uses_motion:
            parts.append(tr(MOTION_TITLES[self.motion]))
        if self.motion is Motion.LONG_DURATION or not self.standard.uses_motion:
            parts.append(f"M{self.magnitude:g}")
        if self.design_level is not None:
            level_title = tr(DESIGN_LEVELS[self.design_level].title)
            parts.append(tr("{level}, by each borehole's ground type", level=level_title))
        if self.water_offset_m < 0:
            parts.append(tr("water raised by {metres:g} m", metres=-self.water_offset_m))
        elif self.water_offset_m > 0:
            parts.append(tr("water lowered by {metres:g} m", metres=self.water_offset_m))
        return " / ".join(parts)
