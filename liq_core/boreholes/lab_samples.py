"""Laboratory results, from a lab list (SOILTESTLIST) or from inside a version 1.10 log."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from ..files.safe_xml import Element, text_of
from ..files.values import number_or_nan
from .log_values import parse_plasticity_index

LAB_ROOT = "SOILTESTLIST"
LAB_FIELDS = ("fc", "d50", "d10", "ip", "gamma", "clay")
_TOTAL_TOLERANCE_PCT = 2.0


@dataclass(frozen=True)
class Sample:
    depth: float
    values: dict[str, float]
    """The measured ones among LAB_FIELDS."""
    bad_fractions: bool


@dataclass(frozen=True)
class LabEntry:
    """A sample, and how its list names the borehole."""

    serial: int | None
    place: str
    sample: Sample


def serial_number(name: str, prefixes: str) -> int | None:
    match = re.search(rf"(?:{prefixes})(\d{{1,9}})", name, re.IGNORECASE)
    return int(match[1]) if match else None


def read_lab_list(root: Element, file_name: str) -> list[LabEntry]:
    entries = []
    for record in root.iter("試験情報"):
        # Version 2.10 names the hole in each record, later versions once in the heading.
        holder = record if record.find("位置情報") is not None else root
        folder = text_of(holder, "フォルダ名")
        serial = serial_number(folder, "BRG") if folder else serial_number(file_name, "STB")
        entries.append(LabEntry(serial, text_of(holder, "地点名"), read_sample(record)))
    return entries


def read_sample(record: Element) -> Sample:
    texts = {element.tag.rpartition("_")[2]: element.text for element in record.iter()}

    def measured(*names: str) -> float:
        value = number_or_nan(next((texts[name] for name in names if name in texts), None))
        return value if value >= 0 else math.nan  # -1 means no value

    top, bottom = measured("上端深度"), measured("下端深度")
    fc, bad_fractions = _fines(
        [measured("石分", "石"), measured("礫分", "礫"), measured("砂分", "砂")],
        [measured("シルト分", "シルト"), measured("粘土分", "粘土")],
    )
    try:
        ip = parse_plasticity_index(texts.get("塑性指数"))
    except ValueError:
        ip = math.nan
    if not ip >= 0 and any("NP" in (texts.get(limit) or "").upper() for limit in ("液性限界", "塑性限界")):
        ip = 0.0
    values = {"fc": fc, "ip": ip, "d50": measured("D50"), "d10": measured("D10"), "gamma": measured("湿潤密度") * 9.8}
    # Where the total fines are repeated under clay, the clay itself is not known.
    if abs(measured("シルト分", "シルト") + measured("粘土分", "粘土") - fc) < 1e-6:
        values["clay"] = measured("粘土分", "粘土")
    return Sample(
        (top + bottom) / 2 if bottom >= top else top,
        {
            name: round(value, 6)
            for name, value in values.items()
            if value > 0 or (value == 0 and name in ("fc", "ip", "clay"))
        },
        bad_fractions,
    )


def _fines(coarse: list[float], fine: list[float]) -> tuple[float, bool]:
    """FC, and whether the fractions were given but make no sense."""
    has_sand = not math.isnan(coarse[-1])
    coarse_total = sum(part for part in coarse if not math.isnan(part))
    fine = [part for part in fine if not math.isnan(part)]
    if not fine:
        sound = has_sand and 0 < coarse_total <= 100 + _TOTAL_TOLERANCE_PCT
        return (max(100 - coarse_total, 0.0), False) if sound else (math.nan, coarse_total > 100)
    # Some logs repeat the total fines under both silt and clay.
    for fines in (sum(fine), *(fine[:1] if len(set(fine)) == 1 else ())):
        if abs(coarse_total + fines - 100) <= _TOTAL_TOLERANCE_PCT:
            return min(fines, 100.0), False
    if not has_sand and len(fine) == 2 and 0 < sum(fine) <= 100 - coarse_total:
        return sum(fine), False
    return math.nan, coarse_total + sum(fine) > 0
