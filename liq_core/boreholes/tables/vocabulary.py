"""The words that headers are made of, in Japanese and English."""

from __future__ import annotations

import re
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from ...files.values import normalise_text


class WordKind(Enum):
    NAME = "name"
    UNIT = "unit"
    DATUM = "datum"
    ZONE = "zone"
    NUMBER = "number"
    SPAN = "span"
    FILLER = "filler"
    UNKNOWN = "unknown"


class Word(NamedTuple):
    kind: WordKind
    meaning: str
    text: str


_NAMES = {
    "hole": "bh bor borehole boring bore hole drillhole 孔 ボーリング 調査孔 ボーリング孔",
    "place": "point station 地点 測点 箇所 調査位置",
    "id": "id no number code ref 番号 番 コード",
    "name": "name 名 名称",
    "lon": "lon lng long longitude 経度 東経",
    "lat": "lat latitude 緯度 北緯",
    "x": "x",
    "y": "y",
    "north": "north northing 北 南北",
    "east": "e east easting 東 東西",
    "depth": "depth dep z 深度 深さ",
    "top": "top totop from upper 上端 上限 上面 自",
    "bottom": "bottom base to lower 下端 下限 下面 至",
    "start": "start 開始",
    "end": "end 終了",
    "middle": "mid middle centre center 中心 中央 中間 中点 計算 判定",
    "thickness": "thickness thick 層厚 厚さ 厚",
    "height": "elev elevation height h altitude 標高 高さ 高 海抜",
    "ground": "ground collar surface 孔口 地盤 地表 地表面 地盤面 現地盤",
    "collar": "gh",
    "water": "water groundwater gw gwl gwt wl 水面 常水面 孔内wl 水位 地下水 地下水位 地下水面 孔内水位",
    "level": "level table strike レベル",
    "test": "spt test tested 試験 標準貫入 標準貫入試験 貫入試験",
    "stratum": "layer stratum strata 層 地層 土層 柱状図",
    "sample": "sample sampling lab laboratory 試料 採取 室内 土質試験 室内試験 粒度 粒度試験 物理試験 コンシステンシー",
    "n": "n n値 nvalue",
    "converted": "converted equivalent extrapolated 換算",
    "blows": "blow blows blowcount 打撃 打撃回数 打撃数 回数 本打ち 打撃回数/貫入量",
    "each": "each per 毎 ごと",
    "total": "total sum 計 合計 累計",
    "penetration": "penetration pen 貫入 貫入量 貫入長",
    "soil": "soil material lithology 土質 岩石土 土質岩種 工学的地質区分名現場土質",
    "geology": "geology 地質",
    "description": "description",
    "class": "type class classification 区分 分類 種別",
    "symbol": "symbol uscs 記号",
    "fc": "fc fines 細粒分 細粒 細粒土 75μm 0.075mm no200",
    "clay": "clay pc 粘土分 粘土",
    "silt": "silt シルト分 シルト",
    "share": "content fraction passing 含有率 含有量 率 通過率 通過質量百分率 以下",
    "d50": "d50 平均粒径 50%粒径",
    "d10": "d10 有効径 有効粒径 10%粒径",
    "ip": "ip pi plasticityindex 塑性指数",
    "gamma": "gamma γ γt unitweight 単位体積重量 単位重量",
    "density": "density ρ ρt 密度",
    "wet": "wet bulk moist 湿潤",
    "age": "age 時代 年代 堆積年代",
    "datum": "datum crs 測地系 座標系",
    "notes": "note notes remark remarks comment comments 備考 記事",
    "sounding": "sws sounding screwweight swedish スウェーデン式 スクリューウエイト スクリューウェイト サウンディング "
    "ss試験 ss式 スウェーデン",
    "load": "wsw load 荷重",
    "turns": "halfturns 半回転数 半回転 回転数",
    "na": "na",
    "nsw": "nsw 1m当たり 1mあたり 1m当り",
}
_UNITS = {
    "m": "m inm meter meters metre metres inmeters inmetres メートル",
    "cm": "cm センチ センチメートル",
    "mm": "mm ミリ ミリメートル",
    "um": "μm um",
    "ft": "ft feet infeet フィート",
    "in": "in inch inches インチ",
    "%": "% pct percent パーセント",
    "kn/m3": "kn/m3 knm3 kn/m^3",
    "t/m3": "t/m3 tf/m3 g/cm3 gf/cm3 gcm3 g/cm^3 mg/m3 g/cc",
    "kg/m3": "kg/m3 kgf/m3",
    "pcf": "pcf lb/ft3",
    "kn": "kn",
    "kg": "kg kgf",
    "deg": "度 ° deg degree degrees dd decimal 10進 十進 10進数 十進数 10進法 十進法",
    "min": "分 ' min minute minutes",
    "sec": "秒 \" '' sec second seconds",
    "dms": "度分秒 度.分秒 dms ddmmss ddmmsss dddmmss dddmmsss 60進 60進法",
    "count": "回 bpf 回/30cm 回/300mm blows/ft blows/30cm blows/300mm /30cm",
    "count/m": "回/m",
}
_DATUMS = {
    "gl": "gl gl- gl+ bgl bgs fromgl belowgl belowground belowsurface fromsurface 地表面下 地表下 地表から 地表面から",
    "gl±": "gl±",
    "tp": "tp msl asl amsl 東京湾平均海面",
    "el": "el rl",
    "ap": "ap",
    "op": "op",
    "yp": "yp",
    **{local: local for local in ("kp", "np", "dl", "cdl")},
    "kbm": "kbm bm tbm 仮bm",
    "tokyo": "日本測地系 旧測地系 旧日本測地系 旧測地 旧座標 tokyo tokyodatum tokyo97 tky epsg4301",
    "jgd": "世界測地系 新測地系 世界測地 jgd jgd2000 jgd2011 jgd2024 wgs84 日本測地系2000 日本測地系2011 "
    "日本測地系2024 測地成果2000 測地成果2011 測地成果2024 epsg4326 epsg4612 epsg6668",
}
_FILLERS = (
    "of the value values count measured observed field raw data result results location position coord coordinate "
    "coordinates unit initial static の 値 実測 測定 観測 計測 現場 調査 結果 位置 座標 情報 単位 表示 基準 "
    "平面直角 平面直角座標 平面直角座標系 自然 初期 安定 無水 掘削時 掘進時 推定 翌朝 特性 分布 深度別 孔内 and "
    "第 目 回目 粒径 試験結果 "
)
_LEXICON = {
    spelling: (role, meaning)
    for role, table in (
        (WordKind.FILLER, {"": _FILLERS}),
        (WordKind.NAME, _NAMES),
        (WordKind.UNIT, _UNITS),
        (WordKind.DATUM, _DATUMS),
    )
    for meaning, spellings in table.items()
    for spelling in spellings.split()
}
_LONGEST = max(map(len, _LEXICON))
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix"
_ZONES = {numeral: str(zone) for zone, numeral in enumerate(_ROMAN.split(), 1)}
_PATTERNS = (
    (WordKind.FILLER, re.compile(r"(?:※|\*|注)\d*|[hr]?\d{1,4}[年/.]\d{1,2}[月/.]\d{1,2}日?|[-+±_.,・:;#~=、&]")),
    (WordKind.ZONE, re.compile(r"(\d\d?|[ivx]+)系|zone(\d\d?|[ivx]+)")),
    (WordKind.SPAN, re.compile(r"(\d+(?:\.\d+)?)(?:[cm]?m)?[-~_](\d+(?:\.\d+)?)")),
    (WordKind.NUMBER, re.compile(r"(\d+(?:\.\d+)?)(?:st|nd|rd)?")),
)
_UNKNOWN_COST = 10


def normal(text: object) -> str:
    """Lower case and no spaces; T.P. as tp, N-value as nvalue."""
    plain = "".join(normalise_text(text).casefold().split())
    return re.sub(r"(?<=[a-z])(?:\.|[-_](?=[a-z]{2})|[-_](?=n\b))|(?<=epsg):|(?<=wgs)-", "", plain)[:120]


@lru_cache(maxsize=8192)
def words_of(text: str) -> tuple[Word, ...]:
    """The reading of a `normal` text that leaves least unknown, in the fewest words."""
    best: list[tuple[int, tuple[Word, ...]]] = [(0, ())] * (len(text) + 1)
    for start in reversed(range(len(text))):
        readings = [
            (cost + best[start + len(word.text)][0], (word, *best[start + len(word.text)][1]))
            for cost, word in _words_at(text, start)
        ]
        best[start] = min(readings, key=lambda reading: reading[0])
    return best[0][1]


def _words_at(text: str, start: int) -> list[tuple[int, Word]]:
    pieces = (text[start:end] for end in range(min(start + _LONGEST, len(text)), start, -1))
    found = [(1, Word(*_LEXICON[piece], piece)) for piece in pieces if piece in _LEXICON]
    for role, pattern in _PATTERNS:
        if match := pattern.match(text, start):
            parts = [_ZONES.get(part, part) for part in match.groups() if part]
            if role is not WordKind.ZONE or parts[0].isdigit():
                found.append((1, Word(role, " ".join(parts), match[0])))
    return [*found, (_UNKNOWN_COST, Word(WordKind.UNKNOWN, "", text[start]))]
