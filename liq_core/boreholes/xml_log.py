"""Read borehole exchange XML (ボーリング交換用データ), versions 1.10 to 5.00.

The declared version can be false, so a file is read by the tags that are present.
"""

from __future__ import annotations

import hashlib
import math
import re
from pathlib import PurePosixPath
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..files.safe_xml import Element, first_text
from ..files.values import comparable_text, degrees_from_dms, is_blank, number_or_nan, parse_number
from ..geometry.geodesy import tokyo_to_jgd
from ..text import tr
from .borehole_log import MAX_TEST_BELOW_STRATA_M, AgeSpan, BoreholeLog, PenetrationTest, Stratum
from .lab_samples import read_sample
from .log_values import TEST_OFFSET_M, n_from_blows, parse_age, parse_n_value
from .plausibility import find_outlying_depths, outlying_depth_cause
from .problems import Action, Problems

LOG_ROOT_TAG = "ボーリング情報"


class _StratumTags(NamedTuple):
    """The tags of a stratum in one version of the format. A tag that the version lacks is empty."""

    record: str
    bottom: str
    name: str
    second_name: str
    symbol: str


class _PendingProblem(NamedTuple):
    """A problem that is recorded later, once the borehole's id is known."""

    cause: str
    action: Action
    value: object


class _WaterReading(NamedTuple):
    """Readings sort by date, and then by their order in the file."""

    date: list[int]
    order: int
    depth_m: float


_STRATUM_TAGS = (
    _StratumTags(
        "工学的地質区分名現場土質名", "下端深度", "工学的地質区分名現場土質名", "", "工学的地質区分名現場土質名記号"
    ),
    _StratumTags("岩石土区分", "下端深度", "岩石土名", "", "岩石土記号"),
    _StratumTags("土質岩種区分", "下端深度", "土質岩種区分1", "土質岩種区分2", "土質岩種記号1"),
    _StratumTags("地質区分", "深度", "地質名称1", "地質名称2", ""),
)
# Version 2.10 may give only a code. These are the codes that MLIT's specimens of 2.10 and 3.00 pair with names.
_AGE_CODE_PATTERNS = {"holocene": "11100", "pleistocene": r"11200|12\d{3}|21\d{3}"}
_TOKYO_DATUM_CODE = 0
_JGD_DATUM_CODES = (1, 2, 3)
_NO_WATER_REMARK = re.compile("水位[無な]し|^[無な]し|認められ|確認でき|未確認")
_WATER_SEEN_REMARK = re.compile("不圧|被圧|宙水|自噴|湧水|清水|泥水|水深")
_NO_WATER_CODE_ENDING = "1"
_WATER_SEEN_CODE_ENDINGS = ("2", "3", "4")
_PLACEHOLDER_WATER_FROM_M = 99
_PLACEHOLDER_ELEVATIONS = (99.99, 999.99, 9999.99)
_LOWEST_ELEVATION_M = -98
_MAX_VERTICAL_ANGLE_DEGREES = 10


def read_log(root: Element, source: str, latest_water: bool, problems: Problems) -> BoreholeLog | None:
    """Read one log.

    A log with no position raises InputError. One that cannot be used for another reason is added to `problems` with
    its position, and gives None.
    """
    name = first_text(root, "ボーリング名") or PurePosixPath(source).stem
    pending: list[_PendingProblem] = []
    notes: list[str] = []
    lon, lat = _read_position(root, notes, pending)
    try:
        strata = _read_strata(root, pending)
        strata_end_m = strata[-1].bottom_m if strata else 0.0
        tests = _read_tests(root, strata_end_m, pending)
        if not strata and not tests:
            raise InputError(tr("The log has neither strata nor penetration tests."))
    except InputError as error:
        problems.refuse_file(source, str(error), (lon, lat))
        return None
    _check_inclination(root, bool(tests), pending)
    hole_end_m = max([stratum.bottom_m for stratum in strata] + [test.depth_m for test in tests])
    log = BoreholeLog(
        source=source,
        name=name,
        hole_id=f"{name}_{_content_digest(root, lon, lat, strata)}",
        lon=lon,
        lat=lat,
        elevation_m=_read_elevation(root),
        water_depth_m=_read_water_depth(root, hole_end_m, latest_water, pending),
        strata=strata,
        tests=tests,
        ages=_read_ages(root),
        samples=[read_sample(record) for record in root.iter("土質試験結果")],
        notes=notes,
    )
    for problem in pending:
        problems.add(source, problem.cause, problem.action, log.hole_id, value=problem.value)
    return log


def _content_digest(root: Element, lon: float, lat: float, strata: list[Stratum]) -> str:
    """Return the end of a borehole's id. It does not depend on the folder, the file's name or the other files."""
    content = (first_text(root, "調査名"), f"{lon:.6f} {lat:.6f}", [stratum.bottom_m for stratum in strata])
    return hashlib.sha256(repr(content).encode()).hexdigest()[:6]


def _record_fields(record: Element) -> dict[str, str]:
    """Return the text of each child, by its tag without the record's prefix."""
    prefix = record.tag + "_"
    return {child.tag.removeprefix(prefix): (child.text or "").strip() for child in record}


def _read_position(root: Element, notes: list[str], pending: list[_PendingProblem]) -> tuple[float, float]:
    """Return the longitude and latitude in JGD."""
    lon = _read_degrees(root, "経度")
    lat = _read_degrees(root, "緯度")
    if math.isnan(lon) or math.isnan(lat):
        raise InputError(
            tr("The longitude or latitude is missing or unreadable. Fill in degrees, minutes and seconds.")
        )
    datum = comparable_text(first_text(root, "測地系"))
    if number_or_nan(datum) == _TOKYO_DATUM_CODE or datum in ("旧測地系", "日本測地系"):
        notes.append(tr("Moved from the Tokyo datum"))
        lon, lat = tokyo_to_jgd(np.array([lon, lat])).tolist()
    elif number_or_nan(datum) not in _JGD_DATUM_CODES:
        cause = tr("The datum is not stated. If it is Tokyo, the borehole is about 450 m off.")
        pending.append(_PendingProblem(cause, Action.AS_JGD, datum))
    return lon, lat


def _read_degrees(root: Element, axis: str) -> float:
    try:
        degrees, minutes, seconds = (parse_number(first_text(root, f"{axis}_{part}")) for part in ("度", "分", "秒"))
        return degrees_from_dms(degrees, minutes, seconds)
    except ValueError:
        return math.nan


def _read_elevation(root: Element) -> float:
    elevation_m = number_or_nan(first_text(root, "孔口標高"))
    if elevation_m in _PLACEHOLDER_ELEVATIONS or elevation_m < _LOWEST_ELEVATION_M:
        return math.nan
    return elevation_m


def _check_inclination(root: Element, has_tests: bool, pending: list[_PendingProblem]) -> None:
    angle = number_or_nan(first_text(root, "掘進角度") or root.findtext(".//ボーリング基本情報/角度", ""))
    # Many logs measure the angle from the horizontal or from straight up. A borehole with penetration tests cannot
    # really point that way, so it is vertical.
    is_measured_from_other_axis = has_tests and abs(angle) in (90, 180, 270, 360)
    if abs(angle) > _MAX_VERTICAL_ANGLE_DEGREES and not is_measured_from_other_axis:
        cause = tr("The borehole is logged as inclined by {angle:g}°.", angle=angle)
        pending.append(_PendingProblem(cause, Action.AS_VERTICAL, angle))


def _read_strata(root: Element, pending: list[_PendingProblem]) -> list[Stratum]:
    for tags in _STRATUM_TAGS:
        name_by_bottom: dict[float, str] = {}
        for fields in map(_record_fields, root.iter(tags.record)):
            names = [fields[tag] for tag in (tags.name, tags.second_name) if fields.get(tag)]
            name = "・".join(names) or fields.get(tags.symbol, "")
            bottom_m = number_or_nan(fields.get(tags.bottom))
            if bottom_m > 0 and bottom_m not in name_by_bottom:
                name_by_bottom[bottom_m] = name
            elif bottom_m == 0 or bottom_m in name_by_bottom:
                cause = tr("The stratum {name} has no thickness.", name="{value}")
                pending.append(_PendingProblem(cause, Action.STRATUM_SKIPPED, name))
            elif name or fields.get(tags.bottom):
                # Leaving the stratum out would add its thickness to the soil below.
                raise InputError(tr("The stratum {name} has no readable bottom depth. Fill it in.", name=name))
        if name_by_bottom:
            return [Stratum(bottom_m, name) for bottom_m, name in sorted(name_by_bottom.items())]
    return []


def _read_tests(root: Element, strata_end_m: float, pending: list[_PendingProblem]) -> list[PenetrationTest]:
    records = [fields for fields in map(_record_fields, root.iter("標準貫入試験")) if any(fields.values())]
    units_per_cm = 10 if _penetration_is_in_mm(root, records) else 1
    n_by_depth: dict[float, float] = {}
    for fields in records:
        start_m = number_or_nan(fields.get("開始深度"))
        n = _read_n(fields, units_per_cm)
        depth_m = round(start_m + TEST_OFFSET_M, 3)
        if start_m >= 0 and n >= 0:
            earlier_n = n_by_depth.get(depth_m, n)
            if earlier_n != n:
                cause = tr("Two tests start at {depth:g} m.", depth=start_m)
                pending.append(_PendingProblem(cause, Action.LOWER_N_USED, max(n, earlier_n)))
            n_by_depth[depth_m] = min(n, earlier_n)
        else:
            cause = tr("The test at {depth} m has no readable depth or blow count.", depth="{value}")
            pending.append(_PendingProblem(cause, Action.TEST_LEFT_OUT, fields.get("開始深度") or "?"))
    tests = [PenetrationTest(depth_m, n) for depth_m, n in sorted(n_by_depth.items())]
    if tests and tests[-1].depth_m > strata_end_m + MAX_TEST_BELOW_STRATA_M:
        tests = _drop_outlying_tests(tests, pending)
    if not tests:
        pending.append(_PendingProblem(tr("The log has no penetration test."), Action.UNTESTED, None))
    return tests


def _drop_outlying_tests(tests: list[PenetrationTest], pending: list[_PendingProblem]) -> list[PenetrationTest]:
    depths_m = np.array([test.depth_m for test in tests])
    outliers = find_outlying_depths(depths_m, hole_index=np.zeros(len(tests), dtype=int))
    kept_tests = []
    for test, is_outlier in zip(tests, outliers):
        if is_outlier:
            pending.append(_PendingProblem(outlying_depth_cause(), Action.TEST_LEFT_OUT, test.depth_m - TEST_OFFSET_M))
        else:
            kept_tests.append(test)
    return kept_tests


def _penetration_is_in_mm(root: Element, records: list[dict[str, str]]) -> bool:
    """Versions from 4.00 give penetration in mm. Full drives (30 or 300) decide first, and then that version's tags."""
    penetrations = [number_or_nan(fields.get("合計貫入量")) for fields in records]
    if penetrations.count(300) != penetrations.count(30):
        return penetrations.count(300) > penetrations.count(30)
    return any("0_100貫入量" in fields for fields in records) or bool(first_text(root, "総削孔長"))


def _read_n(fields: dict[str, str], units_per_cm: int) -> float:
    """Return the N value of one test, or NaN if it cannot be read."""
    total_blows = fields.get("合計打撃回数")
    try:
        if is_blank(total_blows):
            return _read_n_without_total(fields, units_per_cm)
        if math.isnan(number_or_nan(total_blows)):
            return parse_n_value(total_blows)
        penetration = number_or_nan(fields.get("合計貫入量"))
        return n_from_blows(parse_number(total_blows), penetration / units_per_cm if penetration >= 0 else math.nan)
    except ValueError:
        return math.nan


def _read_n_without_total(fields: dict[str, str], units_per_cm: int) -> float:
    """Add up the increments of the drive. Without those, the remark may say self-sinking or refusal."""
    increment_tags = [tag for tag, text in fields.items() if re.fullmatch(r"\d+_\d+打撃回数", tag) and text]
    if not increment_tags:
        remark = fields.get("備考", "")
        return parse_n_value(remark) if re.search("自沈|不能", remark) else math.nan
    penetration = sum(parse_number(fields.get(tag.replace("打撃回数", "貫入量"))) for tag in increment_tags)
    blows = sum(parse_number(fields[tag]) for tag in increment_tags)
    return n_from_blows(blows, penetration / units_per_cm)


def _read_water_depth(root: Element, hole_end_m: float, use_latest: bool, pending: list[_PendingProblem]) -> float:
    """Return the shallowest or the latest water depth in metres, or NaN if none was measured."""
    readings = []
    for order, fields in enumerate(map(_record_fields, root.iter("孔内水位"))):
        depth_m = number_or_nan(fields.get("孔内水位"))
        if _is_real_water_reading(fields, depth_m, hole_end_m):
            date_text = fields.get("測定年月日") or " ".join(fields.get(f"測定{part}", "") for part in "年月日")
            date = [int(part) for part in re.findall(r"\d{1,4}", date_text)]
            readings.append(_WaterReading(date, order, depth_m))
    if not readings:
        return math.nan
    depth_m = max(readings).depth_m if use_latest else min(reading.depth_m for reading in readings)
    if depth_m < 0:
        cause = tr("The water level {value} m is above the ground.", value="{value}")
        pending.append(_PendingProblem(cause, Action.AT_SURFACE, depth_m))
    return max(depth_m, 0.0)


def _is_real_water_reading(fields: dict[str, str], depth_m: float, hole_end_m: float) -> bool:
    if math.isnan(depth_m) or abs(depth_m) >= _PLACEHOLDER_WATER_FROM_M or depth_m > hole_end_m:
        return False
    code = fields.get("水位種別コード", "")
    remark = fields.get("水位種別備考", "") + fields.get("水位種別", "")
    if code.endswith(_NO_WATER_CODE_ENDING) or _NO_WATER_REMARK.search(remark):
        return False
    if depth_m == 0:
        # Zero mostly means "not measured".
        return code.endswith(_WATER_SEEN_CODE_ENDINGS) or bool(_WATER_SEEN_REMARK.search(remark))
    return True


def _read_ages(root: Element) -> list[AgeSpan]:
    spans = []
    for fields in map(_record_fields, root.iter("地質時代")):
        name = fields.get("地質時代名") or fields.get("時代名")
        code = fields.get("地質時代コード") or fields.get("コード", "")
        age = parse_age(name) or _age_from_code(code)
        if age:
            spans.append(AgeSpan(number_or_nan(fields.get("上端深度")), number_or_nan(fields.get("下端深度")), age))
    return spans


def _age_from_code(code: str) -> str | None:
    for age, pattern in _AGE_CODE_PATTERNS.items():
        if re.fullmatch(pattern, code):
            return age
    return None
