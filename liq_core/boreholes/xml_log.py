"""Borehole exchange XML (ボーリング交換用データ), versions 1.10 to 5.00.

The declared version can be false, so everything goes by the tags that are present.
"""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Callable
from itertools import compress
from pathlib import PurePosixPath

import numpy as np

from ..errors import InputError
from ..files.safe_xml import Element, text_of
from ..files.values import comparable_text, from_dms, is_blank, number_or_nan, parse_number
from ..geometry.geodesy import tokyo_to_jgd
from ..text import tr
from .borehole_log import MAX_TEST_BELOW_STRATA_M, AgeSpan, Log, Stratum, Test
from .lab_samples import read_sample
from .log_values import TEST_OFFSET_M, n_from_blows, parse_age, parse_n_value
from .plausibility import are_strays, stray_cause
from .problems import Action, Problems

LOG_ROOT = "ボーリング情報"

Report = Callable[[str, Action, object], None]
"""Takes the cause, what was done, and the value at fault."""

# The stratum record of each version, then its bottom, name, second name and symbol.
_STRATA = (
    ("工学的地質区分名現場土質名", "下端深度", "工学的地質区分名現場土質名", "", "工学的地質区分名現場土質名記号"),
    ("岩石土区分", "下端深度", "岩石土名", "", "岩石土記号"),
    ("土質岩種区分", "下端深度", "土質岩種区分1", "土質岩種区分2", "土質岩種記号1"),
    ("地質区分", "深度", "地質名称1", "地質名称2", ""),
)
# Version 2.10 may give only a code. These are the ones that MLIT's specimens of 2.10 and 3.00 pair with names.
_AGE_CODES = {"holocene": "11100", "pleistocene": r"11200|12\d{3}|21\d{3}"}
_NO_WATER = re.compile("水位[無な]し|^[無な]し|認められ|確認でき|未確認")
_WATER_SEEN = re.compile("不圧|被圧|宙水|自噴|湧水|清水|泥水|水深")
_PLACEHOLDER_HEIGHTS = (99.99, 999.99, 9999.99)
_FAR_BELOW_ANY_COLLAR_M = -98


def read_log(root: Element, source: str, latest_water: bool, problems: Problems) -> Log | None:
    name = text_of(root, "ボーリング名") or PurePosixPath(source).stem
    found: list[tuple[str, Action, object]] = []

    def report(cause: str, action: Action, value: object) -> None:
        found.append((cause, action, value))

    notes: list[str] = []
    lon, lat = _position(root, notes, report)
    try:
        strata = _strata(root, report)
        tests = _tests(root, strata[-1].bottom if strata else 0.0, report)
        if not strata and not tests:
            raise InputError(tr("The log has neither strata nor penetration tests."))
    except InputError as error:
        problems.refuse_file(source, str(error), (lon, lat))
        return None
    end = max([stratum.bottom for stratum in strata] + [test.depth for test in tests])
    angle = number_or_nan(
        text_of(root, "掘進角度") or next((e.text for e in root.iterfind(".//ボーリング基本情報/角度")), "")
    )
    # Many measure the angle from the horizontal, or from straight up. No penetration test can be made that way.
    if abs(angle) > 10 and not (tests and abs(angle) in (90, 180, 270, 360)):
        report(tr("The hole is logged as inclined by {angle:g}°.", angle=angle), Action.AS_VERTICAL, angle)
    elevation = number_or_nan(text_of(root, "孔口標高"))
    if elevation in _PLACEHOLDER_HEIGHTS or elevation < _FAR_BELOW_ANY_COLLAR_M:
        elevation = math.nan
    # From the content, so that the id is the same whatever the folder, the file name or the other files.
    digest = hashlib.sha256(
        repr((text_of(root, "調査名"), f"{lon:.6f} {lat:.6f}", [s.bottom for s in strata])).encode()
    )
    log = Log(
        source=source,
        name=name,
        hole_id=f"{name}_{digest.hexdigest()[:6]}",
        lon=lon,
        lat=lat,
        elevation=elevation,
        water=_water(root, end, latest_water, report),
        strata=strata,
        tests=tests,
        ages=_ages(root),
        samples=[read_sample(record) for record in root.iter("土質試験結果")],
        notes=notes,
    )
    for cause, action, value in found:
        problems.add(source, cause, action, log.hole_id, value=value)
    return log


def _fields(record: Element) -> dict[str, str]:
    prefix = record.tag + "_"
    return {child.tag.removeprefix(prefix): (child.text or "").strip() for child in record}


def _position(root: Element, notes: list[str], report: Report) -> tuple[float, float]:
    try:
        lon, lat = (
            from_dms(*(parse_number(text_of(root, f"{axis}_{part}")) for part in "度分秒")) for axis in ("経度", "緯度")
        )
    except ValueError:
        lon = lat = math.nan
    if math.isnan(lon + lat):
        raise InputError(
            tr("The longitude or latitude is missing or unreadable. Fill in degrees, minutes and seconds.")
        )
    datum = comparable_text(text_of(root, "測地系"))
    if number_or_nan(datum) == 0 or datum in ("旧測地系", "日本測地系"):
        notes.append(tr("Moved from the Tokyo datum"))
        lon, lat = tokyo_to_jgd(np.array([lon, lat])).tolist()
    elif number_or_nan(datum) not in (1, 2, 3):
        report(tr("The datum is not stated. If it is Tokyo, the hole is about 450 m off."), Action.AS_JGD, datum)
    return lon, lat


def _strata(root: Element, report: Report) -> list[Stratum]:
    for tag, bottom_field, name_field, second_field, symbol_field in _STRATA:
        strata: dict[float, str] = {}
        for fields in map(_fields, root.iter(tag)):
            names = [fields[field] for field in (name_field, second_field) if fields.get(field)]
            name = "・".join(names) or fields.get(symbol_field, "")
            bottom = number_or_nan(fields.get(bottom_field))
            if bottom > 0 and bottom not in strata:
                strata[bottom] = name
            elif bottom == 0 or bottom in strata:
                report(tr("The stratum {name} has no thickness.", name="{value}"), Action.STRATUM_SKIPPED, name)
            elif name or fields.get(bottom_field):
                # Dropping it would hand its thickness to the soil below.
                raise InputError(tr("The stratum {name} has no readable bottom depth. Fill it in.", name=name))
        if strata:
            return [Stratum(*item) for item in sorted(strata.items())]
    return []


def _tests(root: Element, logged_to: float, report: Report) -> list[Test]:
    records = [fields for fields in map(_fields, root.iter("標準貫入試験")) if any(fields.values())]
    per_cm = 10 if _in_millimetres(root, records) else 1
    tests: dict[float, float] = {}
    for fields in records:
        start = number_or_nan(fields.get("開始深度"))
        n = _test_n(fields, per_cm)
        depth = round(start + TEST_OFFSET_M, 3)
        if start >= 0 and n >= 0:
            if tests.get(depth, n) != n:
                report(tr("Two tests start at {depth:g} m.", depth=start), Action.LOWER_N, max(n, tests[depth]))
            tests[depth] = min(n, tests.get(depth, n))
        else:
            cause = tr("The test at {depth} m has no readable depth or blow count.", depth="{value}")
            report(cause, Action.TEST_LEFT_OUT, fields.get("開始深度") or "?")
    depths = sorted(tests)
    below = depths and depths[-1] > logged_to + MAX_TEST_BELOW_STRATA_M
    for depth in compress(depths, are_strays(np.array(depths), np.zeros(len(depths), dtype=int)) if below else ()):
        report(stray_cause(), Action.TEST_LEFT_OUT, depth - TEST_OFFSET_M)
        del tests[depth]
    if not tests:
        report(tr("The log has no penetration test."), Action.UNTESTED, None)
    return [Test(*item) for item in sorted(tests.items())]


def _in_millimetres(root: Element, records: list[dict[str, str]]) -> bool:
    """Versions from 4.00 give penetration in mm. Where full drives show the unit, they decide."""
    lengths = [number_or_nan(fields.get("合計貫入量")) for fields in records]
    if lengths.count(300) != lengths.count(30):
        return lengths.count(300) > lengths.count(30)
    return any("0_100貫入量" in fields for fields in records) or bool(text_of(root, "総削孔長"))


def _test_n(fields: dict[str, str], per_cm: int) -> float:
    blows, penetration = fields.get("合計打撃回数"), number_or_nan(fields.get("合計貫入量"))
    try:
        if is_blank(blows):
            steps = [name for name, text in fields.items() if re.fullmatch(r"\d+_\d+打撃回数", name) and text]
            if not steps:
                remark = fields.get("備考", "")
                return parse_n_value(remark) if re.search("自沈|不能", remark) else math.nan
            penetration = sum(parse_number(fields.get(name.replace("打撃回数", "貫入量"))) for name in steps)
            return n_from_blows(sum(parse_number(fields[name]) for name in steps), penetration / per_cm)
        if math.isnan(number_or_nan(blows)):
            return parse_n_value(blows)
        return n_from_blows(parse_number(blows), penetration / per_cm if penetration >= 0 else math.nan)
    except ValueError:
        return math.nan


def _water(root: Element, end: float, latest: bool, report: Report) -> float:
    readings = []
    for order, fields in enumerate(map(_fields, root.iter("孔内水位"))):
        depth = number_or_nan(fields.get("孔内水位"))
        code, remark = fields.get("水位種別コード", ""), fields.get("水位種別備考", "") + fields.get("水位種別", "")
        if not abs(depth) < 99 or depth > end or code.endswith("1") or _NO_WATER.search(remark):
            continue
        # Zero mostly means "not measured".
        if depth == 0 and not (code.endswith(("2", "3", "4")) or _WATER_SEEN.search(remark)):
            continue
        date = fields.get("測定年月日") or " ".join(fields.get(f"測定{part}", "") for part in "年月日")
        readings.append(([int(part) for part in re.findall(r"\d{1,4}", date)], order, depth))
    if not readings:
        return math.nan
    depth = max(readings)[2] if latest else min(reading[2] for reading in readings)
    if depth < 0:
        report(tr("The water level {value} m is above the ground.", value="{value}"), Action.AT_SURFACE, depth)
    return max(depth, 0.0)


def _ages(root: Element) -> list[AgeSpan]:
    spans = []
    for fields in map(_fields, root.iter("地質時代")):
        age = parse_age(fields.get("地質時代名") or fields.get("時代名"))
        code = fields.get("地質時代コード") or fields.get("コード", "")
        age = age or next((name for name, pattern in _AGE_CODES.items() if re.fullmatch(pattern, code)), None)
        if age:
            spans.append(AgeSpan(number_or_nan(fields.get("上端深度")), number_or_nan(fields.get("下端深度")), age))
    return spans
