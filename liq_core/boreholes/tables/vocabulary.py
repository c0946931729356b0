"""The words that headers are made of, in Japanese and English."""

from __future__ import annotations

import re
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from ...files.values import normalise_text


class WordKind(Enum):
    KEYWORD = "keyword"
    """A word that tells what a column holds, such as 深度 or 水位."""
    UNIT = "unit"
    DATUM = "datum"
    ZONE = "zone"
    """A zone of the Japanese plane rectangular system, such as 9系."""
    NUMBER = "number"
    RANGE = "range"
    """Two numbers, such as 0-10."""
    FILLER = "filler"
    """A word or a sign that does not change the meaning of a header."""
    UNKNOWN = "unknown"
    """One character that belongs to no known word."""


class Word(NamedTuple):
    kind: WordKind
    meaning: str
    """The code that all spellings of the word share. For a zone, a number or a range, the numbers between spaces."""
    text: str
    """The word as it is spelled in the header."""


# Each of the next three tables gives a meaning and its spellings, in the form that `normalise_header` returns.
_KEYWORDS = {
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


def _index_spellings(kind: WordKind, spellings_by_meaning: dict[str, str]) -> dict[str, Word]:
    return {
        spelling: Word(kind, meaning, spelling)
        for meaning, spellings in spellings_by_meaning.items()
        for spelling in spellings.split()
    }


_WORD_BY_SPELLING = {
    **_index_spellings(WordKind.FILLER, {"": _FILLERS}),
    **_index_spellings(WordKind.KEYWORD, _KEYWORDS),
    **_index_spellings(WordKind.UNIT, _UNITS),
    **_index_spellings(WordKind.DATUM, _DATUMS),
}
_LONGEST_SPELLING = max(map(len, _WORD_BY_SPELLING))
_ROMAN_NUMERALS = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix"
_ZONE_BY_NUMERAL = {numeral: str(zone) for zone, numeral in enumerate(_ROMAN_NUMERALS.split(), 1)}
_WORD_PATTERNS = (
    # The mark of a footnote, a date, or punctuation.
    (WordKind.FILLER, re.compile(r"(?:※|\*|注)\d*|[hr]?\d{1,4}[年/.]\d{1,2}[月/.]\d{1,2}日?|[-+±_.,・:;#~=、&]")),
    (WordKind.ZONE, re.compile(r"(\d\d?|[ivx]+)系|zone(\d\d?|[ivx]+)")),
    (WordKind.RANGE, re.compile(r"(\d+(?:\.\d+)?)(?:[cm]?m)?[-~_](\d+(?:\.\d+)?)")),
    (WordKind.NUMBER, re.compile(r"(\d+(?:\.\d+)?)(?:st|nd|rd)?")),
)
_PUNCTUATION_INSIDE_WORDS = re.compile(r"(?<=[a-z])(?:\.|[-_](?=[a-z]{2})|[-_](?=n\b))|(?<=epsg):|(?<=wgs)-")
_MAX_HEADER_LENGTH = 120
_KNOWN_WORD_COST = 1
_UNKNOWN_CHARACTER_COST = 10


def normalise_header(text: object) -> str:
    """The text in lower case and without spaces. T.P. becomes tp, and N-value becomes nvalue."""
    without_spaces = "".join(normalise_text(text).casefold().split())
    return _PUNCTUATION_INSIDE_WORDS.sub("", without_spaces)[:_MAX_HEADER_LENGTH]


class _Split(NamedTuple):
    cost: int
    words: tuple[Word, ...]


@lru_cache(maxsize=8192)
def split_into_words(text: str) -> tuple[Word, ...]:
    """Split a normalised header so that it has few unknown characters and few words.

    Japanese has no spaces, so every split is tried. The cheapest split of each tail is found, from the end backwards.
    """
    best_split_from = [_Split(0, ())] * (len(text) + 1)
    for start in reversed(range(len(text))):
        splits = []
        for word in _words_starting_at(text, start):
            cost = _UNKNOWN_CHARACTER_COST if word.kind is WordKind.UNKNOWN else _KNOWN_WORD_COST
            tail = best_split_from[start + len(word.text)]
            splits.append(_Split(cost + tail.cost, (word, *tail.words)))
        best_split_from[start] = min(splits, key=lambda split: split.cost)
    return best_split_from[0].words


def _words_starting_at(text: str, start: int) -> list[Word]:
    """Every word that may start here. Where costs are equal, the earlier word in the list is preferred."""
    last_end = min(start + _LONGEST_SPELLING, len(text))
    spellings = (text[start:end] for end in range(last_end, start, -1))
    words = [_WORD_BY_SPELLING[spelling] for spelling in spellings if spelling in _WORD_BY_SPELLING]
    for kind, pattern in _WORD_PATTERNS:
        match = pattern.match(text, start)
        if match is None:
            continue
        numbers = [_ZONE_BY_NUMERAL.get(group, group) for group in match.groups() if group]
        if kind is not WordKind.ZONE or numbers[0].isdigit():
            words.append(Word(kind, " ".join(numbers), match[0]))
    words.append(Word(WordKind.UNKNOWN, "", text[start]))
    return words
