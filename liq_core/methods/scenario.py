"""The table of methods, and the settings of one run."""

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
from ..text import mark, tr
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
    """Everything about a run but the shaking's size, which may differ from place to place."""

    method: Method = Method.JRA_2017
    unit: ShakingUnit = ShakingUnit.GAL
    motion: Motion = Motion.TYPE_I
    magnitude: float = 7.5
    default_water_m: float = 1.0
    """For a hole with no logged level."""
    water_offset_m: float = 0.0
    """Added to every water depth: negative raises the water."""
    fines_only_screening: bool = False
    """Assess all soil with FC ≤ 35, without the Ip clause or JRA's limits on water depth and grain size."""
    include_pleistocene: bool = False
    fines_from_n: bool | None = None
    """None leaves it to the method."""
    weight_at_test_depth: bool = False
    soils: SoilTable = field(default_factory=SoilTable.read, repr=False)
    strain_chart: StrainChart = field(default_factory=StrainChart.read, repr=False)
    assumptions: Assumptions = Assumptions.CAUTIOUS
    design_level: DesignLevel | None = None
    """With it, the shaking is that on ground of type II, and each hole takes that of its own type."""

    def __post_init__(self) -> None:
        for name, choices in (
            ("method", Method),
            ("unit", ShakingUnit),
            ("motion", Motion),
            ("assumptions", Assumptions),
        ):
            object.__setattr__(self, name, choices(getattr(self, name)))
        if not 4 <= self.magnitude <= 10:
            raise InputError(tr("The magnitude must be from 4 to 10."))
        if not (0 <= self.default_water_m <= 99 and abs(self.water_offset_m) <= 99):
            raise InputError(tr("The default water depth must be from 0 to 99 m, and its offset within 99 m."))
        if self.motion is Motion.LONG_DURATION and self.magnitude <= 7.5:
            raise InputError(
                tr("Long-duration motion needs a magnitude over 7.5. Enter the magnitude, or choose type I or II.")
            )

    @property
    def standard(self) -> Standard:
        return STANDARDS[self.method]

    @property
    def quake(self) -> Quake:
        return Quake(self.motion, self.magnitude)

    @property
    def uses_fines_from_n(self) -> bool:
        return self.standard.fines_from_n if self.fines_from_n is None else self.fines_from_n

    @property
    def is_cautious(self) -> bool:
        return self.assumptions is Assumptions.CAUTIOUS

    def describe_assumptions(self) -> str:
        return tr("Unmeasured soil values: {choice}", choice=tr(ASSUMPTION_TITLES[self.assumptions]))

    def describe(self) -> str:
        parts = [tr(METHOD_TITLES[self.method])]
        if self.standard.uses_motion:
            parts.append(tr(MOTION_TITLES[self.motion]))
        if self.motion is Motion.LONG_DURATION or not self.standard.uses_motion:
            parts.append(f"M{self.magnitude:g}")
        if self.design_level is not None:
            parts.append(
                tr("{level}, by each borehole's ground type", level=tr(DESIGN_LEVELS[self.design_level].title))
            )
        if self.water_offset_m:
            moved = (
                mark("water raised by {metres:g} m")
                if self.water_offset_m < 0
                else mark("water lowered by {metres:g} m")
            )
            parts.append(tr(moved, metres=abs(self.water_offset_m)))
        return " / ".join(parts)
