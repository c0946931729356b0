"""Which column is which, from headers in English or Japanese."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import InputError
from ..files.values import compact
from ..text import listed, tr

# Names before the bar are sure; those after it count only when no sure name is present.
_NAMES = {
    "bh_id": "bhid boreholeid holeid 孔番 孔番号 ボーリング番号 ボーリングno ボーリングid 孔no 孔id"
    " | 孔名 ボーリング名 ボーリング孔名 borehole boring hole 地点名 地点番号 調査地点 地点 ボーリング | id name 名称",
    "lon": "lon lng long longitude 経度 東経",
    "lat": "lat latitude 緯度 北緯",
    "x": "x x座標 座標x xcoord",
    "y": "y y座標 座標y ycoord",
    "northing": "northing north 北座標",
    "easting": "easting east 東座標",
    "top_m": "topm top from depthfrom 上端深度 上端 上限深度 深度上端 上面深度 層上端 層上端深度 上端深さ",
    "bottom_m": "bottomm bottom to depthto 下端深度 下端 下限深度 深度下端 下面深度 層下端 層下端深度 下端深さ",
    "start": "開始深度 試験開始深度 貫入開始深度 startdepth",
    "depth_m": "depthm testdepth 試験深度 測定深度 計算深度 判定深度 中心深度 貫入深度 | depth 深度 深さ",
    "n": "n n値 nvalue sptn spt 実測n値 測定n値 換算n値 標準貫入試験n値 | 打撃回数 合計打撃回数 blows",
    "penetration": "貫入量 合計貫入量 penetration",
    "soil": "soil soilname 土質名 土質名称 現場土質名"
    " | 土質 土質区分 土質分類 soiltype 地質名 土層名 岩石土名 | 地質 土質記号",
    "fc": "fc fines finescontent 細粒分含有率 細粒分 細粒分含有量 細粒分率 細粒含有率",
    "clay": "clayfraction claycontent 粘土分含有率 粘土分含有量 粘土含有率 粘土分 | clay pc",
    "d50": "d50 平均粒径 50%粒径",
    "d10": "d10 10%粒径 有効径",
    "ip": "ip pi plasticityindex 塑性指数",
    "gamma": "gamma unitweight γ γt 単位体積重量 湿潤単位体積重量 単位重量 | 湿潤密度 ρt 密度 density",
    "age": "age 地質時代 地質年代 時代 年代 堆積年代",
    "gwl_m": "gwlm gwl waterdepth 地下水位 地下水深度 地下水位深度 | 孔内水位 水位 waterlevel watertable groundwater wl"
    " | 地下水位標高 水位標高",
    "gwl_est": "gwlest",
    "bh_name": "bhname",
    "elev_m": "elevm elev elevation 孔口標高 地盤標高 地盤高 孔口高 地表標高 | 標高 gh",
    "notes": "notes | note remarks 備考",
    "datum": "datum 測地系",
}
_RANKED = {
    name: (field, rank)
    for field, tiers in _NAMES.items()
    for rank, tier in enumerate(tiers.split("|"))
    for name in tier.split()
}
_BRACKETS = re.compile(r"[(\[【〔<](.*?)[)\]】〕>]")
_TRAILING_UNIT = re.compile(r"(gl-?m?|tp\+?m?|kn/m3|tf?/m3|g/cm3|mm|cm|m|%|pct|deg|回)$")
_SYMBOL = re.compile(r"(?<=[^\x00-\x7f])(fc|d50|d10|ip|γt?|ρt|n|z|h)$")


class Header(NamedTuple):
    position: int
    text: str
    unit: str


def recognise(text: object) -> tuple[str, int, str] | None:
    """The field that a header names, how sure the name is (0 is surest), and the unit that it states."""
    whole = compact(text)[:100]
    unit = "".join(_BRACKETS.findall(whole))
    name = re.sub(r"[_.・:*#]", "", _BRACKETS.sub("", whole))
    trailing = _TRAILING_UNIT.search(name)
    forms = [(name, unit), *([(name[: trailing.start()], unit + trailing[0])] if trailing else [])]
    for form, form_unit in forms:
        for candidate in (form.replace("-", ""), _SYMBOL.sub("", form)):
            if candidate in _RANKED:
                field, rank = _RANKED[candidate]
                return field, rank, form_unit + ("標高" if field == "gwl_m" and "標高" in candidate else "")
    return None


def match_headers(headers: Sequence[object], settled: Sequence[str] = ()) -> dict[str, Header]:
    """Each field's column, but for the `settled` fields. Two equally good columns are refused, not guessed between."""
    candidates: dict[str, list[tuple[int, Header]]] = {}
    for position, text in enumerate(headers):
        known = recognise(text)
        if known and known[0] not in settled:
            field, rank, unit = known
            if field in ("x", "y") and re.search("北|north|東|east", unit):
                field = "northing" if re.search("北|north", unit) else "easting"
            candidates.setdefault(field, []).append((rank, Header(position, str(text).strip(), unit)))
    matched = {}
    for field, found in candidates.items():
        best = [header for rank, header in found if rank == min(found)[0]]
        if len(best) > 1 and field != "notes":
            raise InputError(
                tr(
                    "The columns {columns} could each be {field}. Rename or remove all but one.",
                    columns=listed(header.text for header in best),
                    field=field,
                )
            )
        matched[field] = best[0]
    return matched
