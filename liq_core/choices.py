"""The lists that a user chooses from, with their titles, and the defaults that dialogs show.

The order of each list is public: add to the end, and never reorder. QGIS reads this module at every start to declare
the algorithms, so it imports no numerical library.
"""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

from .text import mark

GRAVITY_GAL = 980.0


class Motion(IntEnum):
    TYPE_I = 0
    TYPE_II = 1
    LONG_DURATION = 2


class Method(IntEnum):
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
    """What is taken where a soil value was not measured."""

    CAUTIOUS = 0
    TABLES_ALONE = 1


ASSUMPTION_TITLES = {
    Assumptions.CAUTIOUS: mark("Cautious assumptions"),
    Assumptions.TABLES_ALONE: mark("The standard's tables alone"),
}


MOTION_TITLES = {
    Motion.TYPE_I: mark("Type I (plate boundary)"),
    Motion.TYPE_II: mark("Type II (inland)"),
    Motion.LONG_DURATION: mark("Long duration (from magnitude)"),
}


class ShakingUnit(IntEnum):
    GAL = 0
    METRES_PER_S2 = 1
    G = 2
    SI = 3
    INTENSITY = 4
    PGV = 5
    INTENSITY_CLASS = 6


class UnitDefinition(NamedTuple):
    title: str
    lowest: float
    """The smallest median that a scenario can have."""
    highest: float
    gal: float | None = None


SHAKING_UNITS = {
    ShakingUnit.GAL: UnitDefinition(mark("PGA, gal (cm/s²)"), 10, 4500, 1.0),
    ShakingUnit.METRES_PER_S2: UnitDefinition(mark("PGA, m/s²"), 0.1, 45, 100.0),
    ShakingUnit.G: UnitDefinition(mark("PGA, g (or seismic coefficient kh)"), 0.01, 3, GRAVITY_GAL),
    # Above any intensity: J-SHIS names its intensity columns SI.
    ShakingUnit.SI: UnitDefinition(mark("SI value, cm/s"), 7.6, 400),
    ShakingUnit.INTENSITY: UnitDefinition(mark("JMA instrumental intensity"), 2, 7.9),
    ShakingUnit.PGV: UnitDefinition(mark("PGV, cm/s"), 1, 500),
    ShakingUnit.INTENSITY_CLASS: UnitDefinition(mark("JMA intensity class (5 lower to 7)"), 2, 7.9),
}


class DesignLevel(IntEnum):
    LEVEL_1 = 0
    LEVEL_2_TYPE_I = 1
    LEVEL_2_TYPE_II = 2


class DesignLevelDefinition(NamedTuple):
    title: str
    motion: Motion
    kh: tuple[float, float, float]
    """khgL0 on ground of types I, II and III."""
    zone_factors: tuple[float, ...] = (1, 1, 0.85, 0.85, 0.7)


SEISMIC_ZONES = ("A1", "A2", "B1", "B2", "C")


DESIGN_LEVELS = {
    DesignLevel.LEVEL_1: DesignLevelDefinition(mark("JRA level 1"), Motion.TYPE_I, (0.12, 0.15, 0.18)),
    DesignLevel.LEVEL_2_TYPE_I: DesignLevelDefinition(
        mark("JRA level 2, type I"), Motion.TYPE_I, (0.50, 0.45, 0.40), (1.2, 1, 1.2, 1, 0.8)
    ),
    DesignLevel.LEVEL_2_TYPE_II: DesignLevelDefinition(
        mark("JRA level 2, type II"), Motion.TYPE_II, (0.80, 0.70, 0.60)
    ),
}


# The middle of each band. That of 7 has no end, and is taken to be as wide as the four before it.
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


INTENSITY_CLASS_TITLES = {
    "5弱": mark("intensity 5 lower"),
    "5強": mark("intensity 5 upper"),
    "6弱": mark("intensity 6 lower"),
    "6強": mark("intensity 6 upper"),
    "7": mark("intensity 7"),
}


STRONG_INTENSITY_LOWER_LIMITS = (4.5, 5.0, 5.5, 6.0, 6.5)


class FaultType(IntEnum):
    CRUSTAL = 0
    INTERFACE = 1
    INTRASLAB = 2


FAULT_TYPE_TITLES = {
    FaultType.CRUSTAL: mark("Inland (crustal)"),
    FaultType.INTERFACE: mark("Plate boundary"),
    FaultType.INTRASLAB: mark("Within the slab"),
}


DEFAULT_FAULT_TOP_KM = 2.0
DEFAULT_FAULT_WIDTH_KM = 16.0
DEFAULT_FAULT_DIP = 90.0


class EstimatorKind(IntEnum):
    KRIGED = 0
    REPRESENTATIVE = 1


ESTIMATOR_TITLES = {
    EstimatorKind.KRIGED: mark("Kriged from the nearest boreholes"),
    EstimatorKind.REPRESENTATIVE: mark("Representative borehole"),
}
DEFAULT_BOREHOLES_PER_ESTIMATE = 16
DEFAULT_FAR_DISTANCE_M = 3000.0


class ShortHoles(IntEnum):
    EXTEND = 0
    AS_LOGGED = 1
    LEAVE_OUT = 2
