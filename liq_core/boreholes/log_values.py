"""Parse N values, depths and ages as logs write them."""

from __future__ import annotations

import math
import re

from ..files.values import comparable_text, is_blank, normalise_text, parse_number

MAX_N = 300.0
MAX_DEPTH_M = 2000.0
REFUSAL_N = 50.0
TEST_OFFSET_M = 0.15
"""A test's depth is its start plus half of the 30 cm drive."""

_STANDARD_DRIVE_CM = 30
_BLOWS_THAT_MEAN_REFUSAL = 99
_IMPOSSIBLE_DRIVE_CM = 150
"""A drive is never much over a metre, so a figure this large is in millimetres."""
_METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001}

_LENGTH_UNIT = re.compile(r"[cm]?m$")
_GROUND_LEVEL_PREFIX = re.compile(r"g\.?l\.?\s*±?")
_RANGE_SEPARATOR = re.compile(r"\s*~\s*|(?<=[\dm])\s*[-ー]\s*")
_TRAILING_REMARK = re.compile(r"(?<=\d)\s*(?:[*※]+|\((?!自沈)\D*\))$")
_SELF_SINKING = re.compile("自沈|モンケン|sink|^wo[hr]$")
_REFUSAL = re.compile("貫入不[能可]|反発|refusal")
_AT_LEAST = re.compile(r"(?:>=?|≧|≥)(.+)|(.+?)(?:以上|超|\+|<)")
_PLEISTOCENE_OR_OLDER = re.compile(
    "更新|洪積|鮮新|中新|漸新|始新|暁新|第三|第3|白亜|ジュラ|三畳|中生|古生|pleisto|diluvi|tertiary|older"
)
_HOLOCENE = re.compile("完新|沖積|現世|holocene|alluvi")
_FILL = re.compile("盛土|埋土|埋立|人工|fill")


def n_from_blows(blows: float, penetration_cm: float) -> float:
    """Return N = 30 × blows / penetration, at most 300. Blows with zero penetration are refusal, and give 300."""
    if math.isnan(blows) or blows <= 0:
        return blows
    if math.isnan(penetration_cm):
        return MAX_N if blows >= _BLOWS_THAT_MEAN_REFUSAL else blows
    if penetration_cm <= 0:
        return MAX_N
    return min(_STANDARD_DRIVE_CM * blows / penetration_cm, MAX_N)


def parse_blows_and_penetration(value: object) -> tuple[float, float]:
    """Parse 12, 50/12, >50, 自沈 or 貫入不能. Return the blows, and the penetration in cm or NaN if it is not given."""
    if not isinstance(value, str) or is_blank(value):
        return parse_number(value), math.nan
    without_remark = _TRAILING_REMARK.sub("", normalise_text(value))
    text = normalise_text(without_remark).casefold().removeprefix("n=")
    spaceless_text = comparable_text(without_remark).removeprefix("n=")
    if _SELF_SINKING.search(spaceless_text):
        return 0.0, math.nan
    if _REFUSAL.search(spaceless_text):
        return REFUSAL_N, 0.0
    if "/" in spaceless_text:
        return _parse_blows_over_penetration(text)
    lower_bound = _AT_LEAST.fullmatch(spaceless_text)
    if lower_bound:
        text = lower_bound[1] or lower_bound[2]
    return parse_number(text, "回"), math.nan


def _parse_blows_over_penetration(text: str) -> tuple[float, float]:
    blows_text, _, penetration_text = text.partition("/")
    blows = parse_number(blows_text.strip(), "回")
    penetration = parse_number(penetration_text.strip(), "cm|mm")
    is_too_long_for_cm = penetration >= _IMPOSSIBLE_DRIVE_CM and blows > 1 and "cm" not in penetration_text
    is_in_mm = penetration_text.endswith("mm") or is_too_long_for_cm
    penetration_cm = penetration / 10 if is_in_mm else penetration
    if math.isnan(blows) or math.isnan(penetration_cm) or penetration_cm < 0:
        raise ValueError(text)
    return blows, penetration_cm


def parse_n_value(value: object) -> float:
    blows, penetration_cm = parse_blows_and_penetration(value)
    return blows if math.isnan(penetration_cm) else n_from_blows(blows, penetration_cm)


def parse_depth(value: object, metres: float = 1.0) -> float:
    """Parse 1.5, 150cm or GL-1.5 to metres below the ground. GL+0.5 gives a negative depth.

    `metres` is the length of the column's unit. It applies where the value has no unit.
    """
    # Text that starts and ends with a digit has neither a prefix nor a unit.
    if not isinstance(value, str) or (value[:1] + value[-1:]).isdigit():
        return parse_number(value) * metres
    text = normalise_text(value).casefold()
    unit = _LENGTH_UNIT.search(text)
    if unit:
        text = text[: unit.start()].strip()
        metres = _METRES_PER_UNIT[unit[0]]
    prefix = _GROUND_LEVEL_PREFIX.match(text)
    if prefix is None:
        return parse_number(text) * metres
    number_text = text[prefix.end() :]
    length_m = parse_number(number_text) * metres
    if number_text.startswith(("+", "-", "ー")):
        # A signed number is a height. Subtracting it from 0.0 avoids a negative zero.
        return 0.0 - length_m
    return length_m


def parse_depth_range(value: object, metres: float = 1.0) -> tuple[float, float]:
    """Parse 1.15～1.45 to two depths in metres. A single depth gives itself and NaN."""
    if not isinstance(value, str) or value.replace(".", "", 1).isdecimal():
        return parse_depth(value, metres), math.nan
    parts = _RANGE_SEPARATOR.split(normalise_text(value))
    if len(parts) > 2:
        raise ValueError(value)
    if len(parts) == 1:
        return parse_depth(value, metres), math.nan
    top_text, bottom_text = parts
    # In 115～145cm, the unit applies to both depths.
    unit = _LENGTH_UNIT.search(bottom_text)
    if unit and top_text[-1:].isdigit():
        top_text += unit[0]
    return parse_depth(top_text, metres), parse_depth(bottom_text, metres)


def parse_plasticity_index(value: object) -> float:
    """Parse Ip. NP (non-plastic) gives 0."""
    if comparable_text(value).replace(".", "") in ("np", "非塑性"):
        return 0.0
    return parse_number(value, "%")


def parse_age(name: object) -> str | None:
    """Return `fill`, `holocene`, `pleistocene` (or older), or None. A span that includes the Holocene is Holocene."""
    text = comparable_text(name)
    if _FILL.search(text):
        return "fill"
    if _HOLOCENE.search(text):
        return "holocene"
    if _PLEISTOCENE_OR_OLDER.search(text):
        return "pleistocene"
    return None
