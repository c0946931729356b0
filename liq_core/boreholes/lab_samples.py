"""Read laboratory results, from a lab list (SOILTESTLIST) or from inside a version 1.10 log."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from ..files.safe_xml import Element, first_text
from ..files.values import number_or_nan
from .log_values import parse_plasticity_index

LAB_LIST_ROOT_TAG = "SOILTESTLIST"
LAB_FIELDS = ("fc", "d50", "d10", "ip", "gamma", "clay")
_FIELDS_THAT_CAN_BE_ZERO = ("fc", "ip", "clay")
_TOTAL_TOLERANCE_PCT = 2.0
_GRAVITY_M_S2 = 9.8


@dataclass(frozen=True)
class LabSample:
    depth_m: float
    values: dict[str, float]
    """Those of LAB_FIELDS that were measured."""
    has_bad_fractions: bool
    """Whether grain fractions were given that do not total 100%."""


@dataclass(frozen=True)
class LabEntry:
    """A sample in a lab list, with the serial number and name by which the list identifies its borehole."""

    serial: int | None
    hole_name: str
    sample: LabSample


class _FinesContent(NamedTuple):
    fc: float
    has_bad_fractions: bool


def serial_number(name: str, prefix: str) -> int | None:
    """Return the number after `prefix` in a file or folder name, such as 12 in BED0012.XML."""
    match = re.search(rf"{prefix}(\d{{1,9}})", name, re.IGNORECASE)
    return int(match[1]) if match else None


def read_lab_list(root: Element, file_name: str) -> list[LabEntry]:
    entries = []
    for record in root.iter("試験情報"):
        # Version 2.10 names the borehole in each record. Later versions name it once, in the heading.
        location = record if record.find("位置情報") is not None else root
        folder = first_text(location, "フォルダ名")
        serial = serial_number(folder, "BRG") if folder else serial_number(file_name, "STB")
        entries.append(LabEntry(serial, first_text(location, "地点名"), read_sample(record)))
    return entries


def read_sample(record: Element) -> LabSample:
    text_by_tag = {element.tag.rpartition("_")[2]: element.text for element in record.iter()}

    def measured(*tags: str) -> float:
        """The number in the first of these tags that is present, or NaN."""
        for tag in tags:
            if tag in text_by_tag:
                number = number_or_nan(text_by_tag[tag])
                return number if number >= 0 else math.nan  # The format writes -1 for no value.
        return math.nan

    silt_pct = measured("シルト分", "シルト")
    clay_pct = measured("粘土分", "粘土")
    fines = _fines_content(
        stone_pct=measured("石分", "石"),
        gravel_pct=measured("礫分", "礫"),
        sand_pct=measured("砂分", "砂"),
        silt_pct=silt_pct,
        clay_pct=clay_pct,
    )
    values = {
        "fc": fines.fc,
        "ip": _plasticity_index(text_by_tag),
        "d50": measured("D50"),
        "d10": measured("D10"),
        "gamma": measured("湿潤密度") * _GRAVITY_M_S2,
    }
    # Where the total fines are repeated under clay, the clay content itself is not known.
    if abs(silt_pct + clay_pct - fines.fc) < 1e-6:
        values["clay"] = clay_pct
    usable_values = {
        name: round(value, 6)
        for name, value in values.items()
        if value > 0 or (value == 0 and name in _FIELDS_THAT_CAN_BE_ZERO)
    }
    top_m = measured("上端深度")
    bottom_m = measured("下端深度")
    depth_m = (top_m + bottom_m) / 2 if bottom_m >= top_m else top_m
    return LabSample(depth_m, usable_values, fines.has_bad_fractions)


def _plasticity_index(text_by_tag: dict[str, str | None]) -> float:
    """Without a usable Ip, a liquid or plastic limit of NP (non-plastic) gives 0."""
    try:
        ip = parse_plasticity_index(text_by_tag.get("塑性指数"))
    except ValueError:
        ip = math.nan
    if ip >= 0:
        return ip
    is_non_plastic = any("NP" in (text_by_tag.get(limit) or "").upper() for limit in ("液性限界", "塑性限界"))
    return 0.0 if is_non_plastic else ip


def _fines_content(
    stone_pct: float, gravel_pct: float, sand_pct: float, silt_pct: float, clay_pct: float
) -> _FinesContent:
    """Compute FC in percent from the grain fractions, any of which may be NaN."""
    has_sand = not math.isnan(sand_pct)
    coarse_total = sum(part for part in (stone_pct, gravel_pct, sand_pct) if not math.isnan(part))
    fine_parts = [part for part in (silt_pct, clay_pct) if not math.isnan(part)]
    if not fine_parts:
        if has_sand and 0 < coarse_total <= 100 + _TOTAL_TOLERANCE_PCT:
            return _FinesContent(max(100 - coarse_total, 0.0), has_bad_fractions=False)
        return _FinesContent(math.nan, has_bad_fractions=coarse_total > 100)

    fine_total = sum(fine_parts)
    candidates = [fine_total]
    if silt_pct == clay_pct:
        # Some logs repeat the total fines under both silt and clay.
        candidates.append(silt_pct)
    for fc in candidates:
        if abs(coarse_total + fc - 100) <= _TOTAL_TOLERANCE_PCT:
            return _FinesContent(min(fc, 100.0), has_bad_fractions=False)
    if not has_sand and len(fine_parts) == 2 and 0 < fine_total <= 100 - coarse_total:
        return _FinesContent(fine_total, has_bad_fractions=False)
    return _FinesContent(math.nan, has_bad_fractions=coarse_total + fine_total > 0)
