"""The classes and codes that results hold, with their titles.

These tables drive the classifiers, the legends, the reports and the reference docs. The codes are stored in users'
files, so they must not change. QGIS reads this module at every start, so it imports no numerical library.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum, IntFlag
from typing import NamedTuple

from .text import mark, tr

# Risk classes

PL_LIMITS = (0.0, 5.0, 15.0)
"""The highest PL of risk classes 0, 1 and 2. Any higher PL is class 3."""
HIGHEST_RISK = len(PL_LIMITS)
NOTABLE_P_HIGH = 0.25
"""A cell below the highest class is marked on the map if its chance of that class, `p_high`, is at least this."""


class Legend(IntEnum):
    """Whose names the four risk classes take. The limits of PL are the same in all of them."""

    IWASAKI = 0
    FUNABASHI = 1
    YOKOHAMA = 2
    CHIBA = 3


class RiskClassNames(NamedTuple):
    """The names of risk classes 0 to 3 in one legend.

    The Japanese is quoted from each source, so it does not pass through the translation catalogue.
    """

    title: str
    japanese: tuple[str, str, str, str]
    english: tuple[str, str, str, str]


LEGENDS = {
    Legend.IWASAKI: RiskClassNames(
        mark("Iwasaki"), ("かなり低い", "低い", "高い", "極めて高い"), ("Very low", "Low", "High", "Very high")
    ),
    Legend.FUNABASHI: RiskClassNames(
        mark("Funabashi City"), ("低い", "やや高い", "高い", "極めて高い"), ("Low", "Rather high", "High", "Very high")
    ),
    Legend.YOKOHAMA: RiskClassNames(
        mark("Yokohama City"),
        ("かなり低い", "低い", "液状化する可能性がある", "高い"),
        ("Very low", "Low", "May liquefy", "High"),
    ),
    Legend.CHIBA: RiskClassNames(
        mark("Chiba Prefecture"), ("極めて低い", "低い", "やや高い", "高い"), ("Very low", "Low", "Rather high", "High")
    ),
}
NO_TARGET_NAME = "判定対象外"
"""The `risk_name`, in every legend, of a place that has no target layer."""


# The status of a result

OK = "ok"
NO_TARGET = "no_target"
MASKED = "masked"
NO_DATA = "no_data"
STATUSES = {
    OK: mark("Assessed"),
    NO_TARGET: mark("No layer to assess"),
    MASKED: mark("Outside the study area"),
    NO_DATA: mark("No data"),
}


# Landform

WATER = "water"
UPLAND = "upland"
LOWLAND = "lowland"
RECLAIMED = "reclaimed"
VALLEY_FILL = "valley_fill"
LAND_GROUPS = {
    WATER: mark("Sea or lake"),
    UPLAND: mark("Mountain, hill or terrace"),
    LOWLAND: mark("Lowland"),
    RECLAIMED: mark("Reclaimed land"),
    VALLEY_FILL: mark("Valley fill"),
}
TENDENCIES = (mark("No tendency"), mark("Small tendency"), mark("Large tendency"), mark("Very large tendency"))
"""How readily a landform liquefies, from 0 to 3."""
HIGHEST_TENDENCY = len(TENDENCIES) - 1


# Why an interval or a cell is not assessed

STEEP = "steep"
NOT_ASSESSED_REASONS = {
    # Intervals
    "too_deep": mark("Below 20 m"),
    "above_water": mark("Above the water table"),
    "deep_water": mark("Water table below 10 m"),
    "soil_type": mark("Not sandy soil"),
    "rock": mark("Rock or pavement"),
    "fines": mark("FC over 35%"),
    "fines_no_ip": mark("FC over 35%, Ip not measured"),
    "plastic": mark("FC over 35% and Ip over 15"),
    "coarse": mark("D50 over 10 mm or D10 over 1 mm"),
    "pleistocene": mark("Pleistocene or older"),
    "no_n": mark("No N value"),
    "no_shaking": mark("No shaking value"),
    "void": mark("Cavity"),
    # Cells
    WATER: LAND_GROUPS[WATER],
    UPLAND: LAND_GROUPS[UPLAND],
    STEEP: mark("Steep ground"),
}


# Old ponds and improved ground

POND = "pond"
IMPROVED = "improved"
OVERRIDES = {POND: mark("Old pond, marsh or channel"), IMPROVED: mark("Improved ground")}
"""What can force the risk class of a cell."""
POND_KINDS = {
    POND: mark("Pond"),
    "marsh": mark("Marsh"),
    "channel": mark("Old channel"),
    IMPROVED: mark("Improved ground"),
}
"""What a polygon of a pond layer can be."""
CONFIDENCES = {"high": mark("Certain"), "medium": mark("Probable"), "low": mark("To be checked")}
"""How certain a traced pond is."""


# Settlement, housing lots and buildings

SETTLEMENT_LIMITS_CM = (0.0, 5.0, 10.0, 20.0, 40.0)
"""The largest ground settlement of each grade but the last."""
SETTLEMENT_GRADES = (mark("None"), mark("Slight"), mark("Small"), mark("Medium"), mark("Large"), mark("Very large"))
LOT_RANKS = {
    "A": mark("Marked damage is unlikely"),
    "B1": mark("Marked damage is fairly unlikely"),
    "B2": mark("Marked damage is fairly unlikely"),
    "B3": mark("Marked damage is fairly unlikely"),
    "C": mark("Marked damage is likely"),
}
"""MLIT's ranks for housing lots."""
DAMAGE_TILT_LIMITS = (1 / 100, 1 / 60, 1 / 20)
"""The tilts of a building that separate the damage classes."""
DAMAGE_CLASSES = (
    mark("Less than half destroyed"),
    mark("Half destroyed"),
    mark("Largely destroyed"),
    mark("Destroyed"),
)
DAMAGE_CHANCE_FIELDS = ("p_half", "p_large", "p_full")
"""The fields for the chance of damage classes 1 to 3. Each is the chance of exactly that class, not of it or worse."""
DESIGN_OUTCOMES = {
    "found": mark("An improvement keeps the tilt within the limit"),
    "none": mark("No improvement up to 3 m is enough"),
    "unknown": mark("Cannot be determined"),
}
"""How the search for the thinnest sufficient ground improvement can end."""


# Slopes and lateral flow

SLOPE_RANKS = {
    "A": mark("High danger of collapse"),
    "B": mark("Rather high danger of collapse"),
    "C": mark("Low danger of collapse"),
}
QUAY_ZONES = {1: mark("Within 50 m of a quay"), 2: mark("50 to 100 m from a quay"), 3: mark("Inland")}


# Borehole logs

AGES = {"fill": mark("Fill"), "holocene": mark("Holocene"), "pleistocene": mark("Pleistocene or older")}
ERROR = "error"
WARNING = "warning"
NOTE = "note"
SEVERITIES = {ERROR: mark("Not used"), WARNING: mark("Please check"), NOTE: mark("For the record")}
"""How serious a problem of the import is."""
REVIEW_STATES = {"corrected": mark("Corrected"), "excluded": mark("Excluded")}
"""What the user did to a borehole after the import."""


# Flags


class Flag(IntFlag):
    """A warning on a result. The engine holds flags as bits, and writes them as the codes in `FLAGS`."""

    SHORT = 1 << 0
    WATER_ASSUMED = 1 << 1
    N_BORROWED = 1 << 2
    SOIL_UNKNOWN = 1 << 3
    GAP = 1 << 4
    BAD_LOG = 1 << 5
    NO_SHAKING = 1 << 6
    EXTENDED = 1 << 7
    POND = 1 << 8
    OUT_OF_RANGE = 1 << 9
    BAD_VALUE = 1 << 10
    RAISED = 1 << 11
    CELL_WORSE = 1 << 12
    EMBANKMENT = 1 << 13
    N_GUESSED = 1 << 14
    WATER_SUSPECT = 1 << 15
    DISTANT = 1 << 16
    LAND_WORSE = 1 << 17
    LEVEL = 1 << 18
    THICK_LAYER = 1 << 19
    NARROW = 1 << 20
    AFLOAT = 1 << 21
    MARGINAL = 1 << 22
    CAV_HELD = 1 << 23
    STOREYS_ASSUMED = 1 << 24
    SOUNDING = 1 << 25


class FlagDefinition(NamedTuple):
    code: str
    """What is written in the field `flags`."""
    title: str


FLAGS = {
    Flag.SHORT: FlagDefinition("short", mark("Short borehole: a lower bound")),
    Flag.WATER_ASSUMED: FlagDefinition("water_assumed", mark("Water level assumed")),
    Flag.N_BORROWED: FlagDefinition("n_borrowed", mark("N borrowed from a nearby test")),
    Flag.SOIL_UNKNOWN: FlagDefinition("soil_unknown", mark("Unknown soil taken as sand")),
    Flag.GAP: FlagDefinition("gap", mark("Gap in the log or its tests: a lower bound")),
    Flag.BAD_LOG: FlagDefinition("bad_log", mark("The log cannot be used")),
    Flag.NO_SHAKING: FlagDefinition("no_shaking", mark("No shaking value")),
    Flag.EXTENDED: FlagDefinition("extended", mark("Deep part taken from longer boreholes")),
    Flag.POND: FlagDefinition("pond", mark("On an old pond")),
    Flag.OUT_OF_RANGE: FlagDefinition("out_of_range", mark("Outside the model's range")),
    Flag.BAD_VALUE: FlagDefinition("bad_value", mark("An input value is missing or impossible")),
    Flag.RAISED: FlagDefinition("raised", mark("The cell's class is raised to that of a borehole")),
    Flag.CELL_WORSE: FlagDefinition("cell_worse", mark("Its cell is of a higher class than this spot")),
    Flag.EMBANKMENT: FlagDefinition("embankment", mark("Borehole on a levee or embankment")),
    Flag.N_GUESSED: FlagDefinition("n_guessed", mark("Thick bed with no test: its N is a guess")),
    Flag.WATER_SUSPECT: FlagDefinition("water_suspect", mark("Water level suspiciously deep")),
    Flag.DISTANT: FlagDefinition("distant", mark("Estimated from distant boreholes")),
    Flag.LAND_WORSE: FlagDefinition(
        "land_worse", mark("The landform liquefies very readily, though the boreholes do not show it")
    ),
    Flag.LEVEL: FlagDefinition("level", mark("Level ground: flow is possible, its size unknown")),
    Flag.THICK_LAYER: FlagDefinition("thick_layer", mark("A thick layer multiplies the model's settlement")),
    Flag.NARROW: FlagDefinition("narrow", mark("Footing under 5 m wide")),
    Flag.AFLOAT: FlagDefinition("afloat", mark("Sinks deeper than it would float")),
    Flag.MARGINAL: FlagDefinition("marginal", mark("Near the onset: a little less shaking gives far less")),
    Flag.CAV_HELD: FlagDefinition("cav_held", mark("CAV held at the end of its equation's range")),
    Flag.STOREYS_ASSUMED: FlagDefinition("storeys", mark("Number of storeys assumed")),
    Flag.SOUNDING: FlagDefinition("sounding", mark("Screw-weight sounding: N is converted, and the soil is a guess")),
}
LOWER_BOUND_FLAGS = Flag.SHORT | Flag.GAP
"""A result with one of these flags is a lower bound, because some of the ground was not logged."""
FLAG_WEIGHT_SHARE = 0.25
"""A weighted mean takes a flag if the values with that flag have at least this share of the weight."""


# Labels


def range_labels(symbol: str, limits: Sequence[float], unit: str = "") -> list[str]:
    """Return a label for each class that the limits separate, such as "PL = 0", "0 < PL ≤ 5" and "PL > 15"."""
    first_sign = "=" if limits[0] == 0 else "≤"
    first = f"{symbol} {first_sign} {limits[0]:g}{unit}"
    middle = [f"{low:g} < {symbol} ≤ {high:g}{unit}" for low, high in zip(limits, limits[1:])]
    last = f"{symbol} > {limits[-1]:g}{unit}"
    return [first, *middle, last]


def describe_flags(codes: str | None) -> str:
    """Return the translated titles for a value of the field `flags`, such as "short,gap"."""
    present_codes = (codes or "").split(",")
    return " / ".join(tr(flag.title) for flag in FLAGS.values() if flag.code in present_codes)


def describe_assumed_values(names: str | None) -> str:
    """Return the translated titles for a value of the field `assumed`, such as "n,fc"."""
    titles = {"n": tr("N value"), "fc": "FC", "d50": "D50", "gamma": tr("Unit weight"), "ip": "Ip"}
    return " / ".join(titles.get(name, name) for name in (names or "").split(",") if name)
