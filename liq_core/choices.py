"""The lists that a user chooses from, with their titles, and the defaults that dialogs show.

The order of each list is public: add to the end, and never reorder. QGIS reads this module at every start to declare
the algorithms, so it imports no numerical library.
"""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

from .text import mark

# The method of assessment


class Method(IntEnum):
    """The standard by which FL is computed. JRA is 道路橋示方書, and AIJ is 建築基礎構造設計指針."""

    JRA_2017 = 0
    JRA_1996 = 1
    KAMEI = 2
    SI = 3
    AIJ_2019 = 4
    AIJ_2001 = 5


METHOD_TITLES = {
    Method.JRA_2017: mark("JRA highway bridges 2017"),
    Method.JRA_1996: mark("JRA highway bridges 1996-2012"),
    Method.KAMEI: mark("JRA 2012 with Kamei's fines correction"),
    Method.SI: mark("SI method (Yokohama)"),
    Method.AIJ_2019: mark("AIJ building foundations 2019"),
    Method.AIJ_2001: mark("AIJ building foundations 2001"),
}


class Assumptions(IntEnum):
    """What is assumed where a soil value was not measured."""

    CAUTIOUS = 0
    TABLES_ALONE = 1


ASSUMPTION_TITLES = {
    Assumptions.CAUTIOUS: mark("Cautious assumptions"),
    Assumptions.TABLES_ALONE: mark("The standard's tables alone"),
}


class Motion(IntEnum):
    """The type of ground motion. It sets the factor cw, in every method but AIJ's."""

    TYPE_I = 0
    TYPE_II = 1
    LONG_DURATION = 2


MOTION_TITLES = {
    Motion.TYPE_I: mark("Type I (plate boundary)"),
    Motion.TYPE_II: mark("Type II (inland)"),
    Motion.LONG_DURATION: mark("Long duration (from magnitude)"),
}


# Units of shaking

GRAVITY_GAL = 980.0


class ShakingUnit(IntEnum):
    """The unit in which the shaking is given. The first three are units of peak ground acceleration (PGA)."""

    GAL = 0
    METRES_PER_S2 = 1
    G = 2
    SI = 3
    INTENSITY = 4
    PGV = 5
    INTENSITY_CLASS = 6


class UnitDefinition(NamedTuple):
    """A unit's title, and the range of values that are believable in it."""

    title: str
    lowest: float
    """The smallest median that a scenario can have."""
    highest: float
    """The largest value that any place can have."""
    gal_per_unit: float | None = None
    """None if it is not a unit of acceleration."""


SHAKING_UNITS = {
    ShakingUnit.GAL: UnitDefinition(mark("PGA, gal (cm/s²)"), lowest=10, highest=4500, gal_per_unit=1.0),
    ShakingUnit.METRES_PER_S2: UnitDefinition(mark("PGA, m/s²"), lowest=0.1, highest=45, gal_per_unit=100.0),
    ShakingUnit.G: UnitDefinition(
        mark("PGA, g (or seismic coefficient kh)"), lowest=0.01, highest=3, gal_per_unit=GRAVITY_GAL
    ),
    # J-SHIS names its intensity columns SI. The lowest SI value is above any real intensity, so they are refused here.
    ShakingUnit.SI: UnitDefinition(mark("SI value, cm/s"), lowest=7.6, highest=400),
    ShakingUnit.INTENSITY: UnitDefinition(mark("JMA instrumental intensity"), lowest=2, highest=7.9),
    ShakingUnit.PGV: UnitDefinition(mark("PGV, cm/s"), lowest=1, highest=500),
    ShakingUnit.INTENSITY_CLASS: UnitDefinition(mark("JMA intensity class (5 lower to 7)"), lowest=2, highest=7.9),
}


# JMA intensity classes (震度階級)

INTENSITY_CLASS_MIDPOINTS = {
    "1": 1.0,
    "2": 2.0,
    "3": 3.0,
    "4": 4.0,
    "5弱": 4.75,
    "5強": 5.25,
    "6弱": 5.75,
    "6強": 6.25,
    "7": 6.75,
}
"""The instrumental intensity that stands for each class.

Class 7 has no upper limit, so it is taken to be as wide as each of the four classes before it.
"""

INTENSITY_CLASS_TITLES = {
    "5弱": mark("intensity 5 lower"),
    "5強": mark("intensity 5 upper"),
    "6弱": mark("intensity 6 lower"),
    "6強": mark("intensity 6 upper"),
    "7": mark("intensity 7"),
}
"""The titles of the strong classes, which a user can choose as presets."""

STRONG_INTENSITY_LOWER_LIMITS = (4.5, 5.0, 5.5, 6.0, 6.5)
"""The instrumental intensity at which each class of `INTENSITY_CLASS_TITLES` begins."""


# The design shaking of 道路橋示方書

SEISMIC_ZONES = ("A1", "A2", "B1", "B2", "C")
"""The regions (地域区分) that set the zone factor cz."""


class DesignLevel(IntEnum):
    """The level of design shaking in 道路橋示方書."""

    LEVEL_1 = 0
    LEVEL_2_TYPE_I = 1
    LEVEL_2_TYPE_II = 2


class DesignLevelDefinition(NamedTuple):
    """The terms of the design seismic coefficient, khgL = cz·khgL0, at one level."""

    title: str
    motion: Motion
    kh: tuple[float, float, float]
    """khgL0 on ground of types I, II and III."""
    zone_factors: tuple[float, ...]
    """cz in each of `SEISMIC_ZONES`."""


DESIGN_LEVELS = {
    DesignLevel.LEVEL_1: DesignLevelDefinition(
        mark("JRA level 1"), Motion.TYPE_I, kh=(0.12, 0.15, 0.18), zone_factors=(1, 1, 0.85, 0.85, 0.7)
    ),
    DesignLevel.LEVEL_2_TYPE_I: DesignLevelDefinition(
        mark("JRA level 2, type I"), Motion.TYPE_I, kh=(0.50, 0.45, 0.40), zone_factors=(1.2, 1, 1.2, 1, 0.8)
    ),
    DesignLevel.LEVEL_2_TYPE_II: DesignLevelDefinition(
        mark("JRA level 2, type II"), Motion.TYPE_II, kh=(0.80, 0.70, 0.60), zone_factors=(1, 1, 0.85, 0.85, 0.7)
    ),
}


# Faults


class FaultType(IntEnum):
    """The type of earthquake that a fault causes: inland, on the plate boundary, or within the slab."""

    CRUSTAL = 0
    INTERFACE = 1
    INTRASLAB = 2


FAULT_TYPE_TITLES = {
    FaultType.CRUSTAL: mark("Inland (crustal)"),
    FaultType.INTERFACE: mark("Plate boundary"),
    FaultType.INTRASLAB: mark("Within the slab"),
}

DEFAULT_FAULT_MAGNITUDE = 7.0
DEFAULT_FAULT_TOP_KM = 2.0
DEFAULT_FAULT_WIDTH_KM = 16.0
DEFAULT_FAULT_DIP = 90.0


# Estimates between boreholes


class EstimatorKind(IntEnum):
    """How a place gets its result: as a kriged mean of the nearest boreholes, or from one representative borehole."""

    KRIGED = 0
    REPRESENTATIVE = 1


ESTIMATOR_TITLES = {
    EstimatorKind.KRIGED: mark("Kriged from the nearest boreholes"),
    EstimatorKind.REPRESENTATIVE: mark("Representative borehole"),
}


class ShortHoles(IntEnum):
    """How an estimate uses a borehole that ends above 20 m in soft ground."""

    EXTEND = 0
    """The ground below its end is taken from the longer boreholes nearby."""
    AS_LOGGED = 1
    """The ground below its end adds nothing to PL."""
    LEAVE_OUT = 2
    """It is not used."""


DEFAULT_BOREHOLES_PER_ESTIMATE = 16
DEFAULT_FAR_DISTANCE_M = 3000.0
"""A lowland cell beyond the maximum distance is still estimated if it has boreholes within this distance."""
