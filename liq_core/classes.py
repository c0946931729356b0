"""The class tables. They drive the classifiers, the legends, the reports and the reference docs."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum, IntFlag
from typing import NamedTuple

from .text import mark, tr


class Legend(IntEnum):
    IWASAKI = 0
    FUNABASHI = 1
    YOKOHAMA = 2
    CHIBA = 3


class RiskClassNames(NamedTuple):
    """The Japanese is each source's own, so it does not pass through the translation catalogue."""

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
PL_LIMITS = (0.0, 5.0, 15.0)
NOTABLE_P_HIGH = 0.25
"""From this `p_high`, a cell of a lower class is marked."""
HIGHEST_RISK = len(PL_LIMITS)
SETTLEMENT_LIMITS_CM = (0.0, 5.0, 10.0, 20.0, 40.0)
SETTLEMENT_GRADES = (mark("None"), mark("Slight"), mark("Small"), mark("Medium"), mark("Large"), mark("Very large"))

OK, NO_TARGET, MASKED, NO_DATA = "ok", "no_target", "masked", "no_data"
STATUSES = {
    OK: mark("Assessed"),
    NO_TARGET: mark("No layer to assess"),
    MASKED: mark("Outside the study area"),
    NO_DATA: mark("No data"),
}
WATER, UPLAND, LOWLAND, RECLAIMED, VALLEY_FILL = "water", "upland", "lowland", "reclaimed", "valley_fill"
LAND_GROUPS = {
    WATER: mark("Sea or lake"),
    UPLAND: mark("Mountain, hill or terrace"),
    LOWLAND: mark("Lowland"),
    RECLAIMED: mark("Reclaimed land"),
    VALLEY_FILL: mark("Valley fill"),
}
TENDENCIES = (mark("No tendency"), mark("Small tendency"), mark("Large tendency"), mark("Very large tendency"))
HIGHEST_TENDENCY = len(TENDENCIES) - 1
STEEP = "steep"
POND, IMPROVED = "pond", "improved"
OVERRIDES = {POND: mark("Old pond, marsh or channel"), IMPROVED: mark("Improved ground")}
POND_KINDS = {
    POND: mark("Pond"),
    "marsh": mark("Marsh"),
    "channel": mark("Old channel"),
    IMPROVED: mark("Improved ground"),
}
CONFIDENCES = {"high": mark("Certain"), "medium": mark("Probable"), "low": mark("To be checked")}
AGES = {"fill": mark("Fill"), "holocene": mark("Holocene"), "pleistocene": mark("Pleistocene or older")}
LOT_RANKS = {
    "A": mark("Marked damage is unlikely"),
    "B1": mark("Marked damage is fairly unlikely"),
    "B2": mark("Marked damage is fairly unlikely"),
    "B3": mark("Marked damage is fairly unlikely"),
    "C": mark("Marked damage is likely"),
}
SLOPE_RANKS = {
    "A": mark("High danger of collapse"),
    "B": mark("Rather high danger of collapse"),
    "C": mark("Low danger of collapse"),
}
DAMAGE_TILT_LIMITS = (1 / 100, 1 / 60, 1 / 20)
DAMAGE_CLASSES = (
    mark("Less than half destroyed"),
    mark("Half destroyed"),
    mark("Largely destroyed"),
    mark("Destroyed"),
)
DAMAGE_CHANCE_FIELDS = ("p_half", "p_large", "p_full")
"""Of each class above the first, and not of those above it."""
DESIGN_OUTCOMES = {
    "found": mark("A thickness holds the tilt"),
    "none": mark("None up to 3 m does"),
    "unknown": mark("Cannot be told"),
}
NOT_ASSESSED_REASONS = {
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
    WATER: LAND_GROUPS[WATER],
    UPLAND: LAND_GROUPS[UPLAND],
    STEEP: mark("Steep ground"),
}
ERROR, WARNING, NOTE = "error", "warning", "note"
SEVERITIES = {ERROR: mark("Not used"), WARNING: mark("Please check"), NOTE: mark("For the record")}
REVIEW_STATES = {"corrected": mark("Corrected"), "excluded": mark("Excluded")}
QUAY_ZONES = {1: mark("Within 50 m of a quay"), 2: mark("50 to 100 m from a quay"), 3: mark("Inland")}


class Flag(IntFlag):
    SHORT = 1
    WATER_ASSUMED = 2
    N_BORROWED = 4
    SOIL_UNKNOWN = 8
    GAP = 16
    BAD_LOG = 32
    NO_SHAKING = 64
    EXTENDED = 128
    POND = 256
    OUT_OF_RANGE = 512
    BAD_VALUE = 1024
    RAISED = 2048
    CELL_WORSE = 4096
    EMBANKMENT = 8192
    N_GUESSED = 16384
    WATER_SUSPECT = 32768
    DISTANT = 65536
    LAND_WORSE = 131072
    LEVEL = 262144
    THICK_LAYER = 1 << 19
    NARROW = 1 << 20
    AFLOAT = 1 << 21
    MARGINAL = 1 << 22
    CAV_HELD = 1 << 23
    STOREYS_ASSUMED = 1 << 24
    SOUNDING = 1 << 25


FLAGS = {
    Flag.SHORT: ("short", mark("Short hole: a lower bound")),
    Flag.WATER_ASSUMED: ("water_assumed", mark("Water level assumed")),
    Flag.N_BORROWED: ("n_borrowed", mark("N borrowed from a nearby test")),
    Flag.SOIL_UNKNOWN: ("soil_unknown", mark("Unknown soil taken as sand")),
    Flag.GAP: ("gap", mark("Gap in the log or its tests: a lower bound")),
    Flag.BAD_LOG: ("bad_log", mark("The log cannot be used")),
    Flag.NO_SHAKING: ("no_shaking", mark("No shaking value")),
    Flag.EXTENDED: ("extended", mark("Deep part taken from longer holes")),
    Flag.POND: ("pond", mark("On an old pond")),
    Flag.OUT_OF_RANGE: ("out_of_range", mark("Outside the model's range")),
    Flag.BAD_VALUE: ("bad_value", mark("An input value is missing or impossible")),
    Flag.RAISED: ("raised", mark("The cell's class is raised to that of a borehole")),
    Flag.CELL_WORSE: ("cell_worse", mark("Its cell is of a higher class than this spot")),
    Flag.EMBANKMENT: ("embankment", mark("Borehole on a levee or embankment")),
    Flag.N_GUESSED: ("n_guessed", mark("Thick bed with no test: its N is a guess")),
    Flag.WATER_SUSPECT: ("water_suspect", mark("Water level suspiciously deep")),
    Flag.DISTANT: ("distant", mark("Estimated from distant boreholes")),
    Flag.LAND_WORSE: ("land_worse", mark("The landform liquefies very readily, though the boreholes say not")),
    Flag.LEVEL: ("level", mark("Level ground: flow is possible, its size unknown")),
    Flag.THICK_LAYER: ("thick_layer", mark("A thick layer multiplies the model's settlement")),
    Flag.NARROW: ("narrow", mark("Footing under 5 m wide")),
    Flag.AFLOAT: ("afloat", mark("Sinks deeper than it would float")),
    Flag.MARGINAL: ("marginal", mark("Near the onset: a little less shaking gives far less")),
    Flag.CAV_HELD: ("cav_held", mark("CAV held at the end of its equation's range")),
    Flag.STOREYS_ASSUMED: ("storeys", mark("Number of storeys assumed")),
    Flag.SOUNDING: ("sounding", mark("Screw-weight sounding: N is converted, and the soil is a guess")),
}
LOWER_BOUND_FLAGS = Flag.SHORT | Flag.GAP
FLAG_WEIGHT_SHARE = 0.25
"""A warning passes to an average when what bears it carries this share of the weight."""


def range_labels(symbol: str, limits: Sequence[float], unit: str = "") -> list[str]:
    """ "PL = 0", "0 < PL ≤ 5" and so on."""
    middle = [f"{low:g} < {symbol} ≤ {high:g}{unit}" for low, high in zip(limits, limits[1:])]
    return [f"{symbol} {'≤' if limits[0] else '='} {limits[0]:g}{unit}", *middle, f"{symbol} > {limits[-1]:g}{unit}"]


def describe_flags(codes: str | None) -> str:
    return " / ".join(tr(words) for code, words in FLAGS.values() if code in (codes or "").split(","))


def describe_assumed_values(names: str | None) -> str:
    words = {"n": tr("N value"), "fc": "FC", "d50": "D50", "gamma": tr("Unit weight"), "ip": "Ip"}
    return " / ".join(words.get(name, name) for name in (names or "").split(",") if name)
