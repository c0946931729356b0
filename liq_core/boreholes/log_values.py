"""N values, depths and ages as logs write them."""

from __future__ import annotations

import math
import re

from ..files.values import comparable_text, is_blank, normalise_text, parse_number

MAX_N = 300.0
MAX_DEPTH_M = 2000.0
REFUSAL_N = 50.0
TEST_OFFSET_M = 0.15
"""A test's depth is its start plus half of the 30 cm drive."""

_MARKED = re.compile(r"(?<=\d)\s*(?:[*※]+|\((?!自沈)\D*\))$")
_SINKS = re.compile("自沈|モンケン|sink|^wo[hr]$")
_REFUSAL = re.compile("貫入不[能可]|反発|refusal")
_AT_LEAST = re.compile(r"(?:>=?|≧|≥)(.+)|(.+?)(?:以上|超|\+|<)")
_OLD = re.compile(
    "更新|洪積|鮮新|中新|漸新|始新|暁新|第三|第3|白亜|ジュラ|三畳|中生|古生|pleisto|diluvi|tertiary|older"
)
_YOUNG = re.compile("完新|沖積|現世|holocene|alluvi")
_MADE = re.compile("盛土|埋土|埋立|人工|fill")


def n_from_blows(blows: float, penetration_cm: float) -> float:
    """N = 30 × blows / penetration, at most 300. Blows that drove nothing are refusal."""
    if math.isnan(blows) or blows <= 0:
        return blows
    if math.isnan(penetration_cm):
        return MAX_N if blows >= 99 else blows
    return min(30 * blows / penetration_cm, MAX_N) if penetration_cm > 0 else MAX_N


def parse_blows_and_penetration(value: object) -> tuple[float, float]:
    """Blows, and the centimetres that they drove if the value says: 12, 50/12, >50, 自沈 or 貫入不能."""
    if not isinstance(value, str) or is_blank(value):
        return parse_number(value), math.nan
    value = _MARKED.sub("", normalise_text(value))
    text = comparable_text(value).removeprefix("n=")
    if _SINKS.search(text):
        return 0.0, math.nan
    if _REFUSAL.search(text):
        return REFUSAL_N, 0.0
    if "/" in text:
        blows, _, penetration = normalise_text(value).casefold().removeprefix("n=").partition("/")
        count, length = parse_number(blows.strip(), "回"), parse_number(penetration.strip(), "cm|mm")
        # A drive is never much over a metre, so a larger figure is in millimetres.
        length = (
            length / 10
            if penetration.endswith("mm") or (length >= 150 and count > 1 and "cm" not in penetration)
            else length
        )
        if math.isnan(count + length) or length < 0:
            raise ValueError(value)
        return count, length
    bound = _AT_LEAST.fullmatch(text)
    return parse_number(
        (bound[1] or bound[2]) if bound else normalise_text(value).casefold().removeprefix("n="), "回"
    ), math.nan


def parse_n_value(value: object) -> float:
    blows, length = parse_blows_and_penetration(value)
    return blows if math.isnan(length) else n_from_blows(blows, length)


def parse_depth(value: object, metres: float = 1.0) -> float:
    """Metres below the ground: 1.5, 150cm or GL-1.5. GL+0.5 is negative. A bare number is so many `metres`."""
    if not isinstance(value, str) or (value[:1] + value[-1:]).isdigit():
        return parse_number(value) * metres
    text = normalise_text(value).casefold()
    if unit := re.search(r"[cm]?m$", text):
        text, metres = text[: unit.start()].strip(), {"m": 1.0, "cm": 0.01, "mm": 0.001}[unit[0]]
    level = re.match(r"g\.?l\.?\s*±?", text)
    if level is None:
        return parse_number(text) * metres
    height = parse_number(text[level.end() :]) * metres
    return 0.0 - height if re.match(r"[+\-ー]", text[level.end() :]) else height


def parse_depth_range(value: object, metres: float = 1.0) -> tuple[float, float]:
    """1.15～1.45 as two depths; a single depth as itself and NaN."""
    is_typed = isinstance(value, str) and not value.replace(".", "", 1).isdecimal()
    parts = re.split(r"\s*~\s*|(?<=[\dm])\s*[-ー]\s*", normalise_text(value)) if is_typed else [""]
    if len(parts) > 2:
        raise ValueError(value)
    if len(parts) == 1:
        return parse_depth(value, metres), math.nan
    unit = re.search(r"[cm]?m$", parts[1]) if parts[0][-1:].isdigit() else None
    return parse_depth(parts[0] + (unit[0] if unit else ""), metres), parse_depth(parts[1], metres)


def parse_plasticity_index(value: object) -> float:
    return 0.0 if comparable_text(value).replace(".", "") in ("np", "非塑性") else parse_number(value, "%")


def parse_age(name: object) -> str | None:
    """`fill`, `holocene`, `pleistocene` (or older), or None. A span that reaches the Holocene is Holocene."""
    text = comparable_text(name)
    if _MADE.search(text):
        return "fill"
    return "holocene" if _YOUNG.search(text) else "pleistocene" if _OLD.search(text) else None
