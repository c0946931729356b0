"""Find the field, the unit and the datum that a header states. Whatever else it states is kept as not understood."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from .vocabulary import Word, WordKind, normalise_header, split_into_words

# Each line has a field, the keywords that its header must have, and the other keywords that it may have.
# An earlier rule is more certain than a later one.
_RULES = """
bh_id:       hole id         | place
bh_id:       hole name       | place
bh_id:       hole            | place
bh_id:       place           | id name
any_id:      id              |
any_id:      name            |
lon:         lon             | east x y hole place
lat:         lat             | north n x y hole place
northing:    north           | x y n hole place
easting:     east            | x y hole place
x:           x               | hole place
y:           y               | hole place
gwl_m:       water           | depth level height ground hole bottom
elev_m:      ground height   | hole
elev_m:      hole height     |
elev_m:      ground level    | height
elev_m:      collar          | height ground
top_m:       top             | depth height test soil geology class penetration
bottom_m:    bottom          | depth height test soil geology class penetration
start:       start           | depth height test penetration
end:         end depth       | test penetration
depth_m:     middle depth    | test height penetration
depth_m:     test depth      | height penetration
depth_m:     penetration depth | height
depth_m:     n depth         | test
depth_m:     test height     |
depth_m:     middle height   | test
bottom_m:    stratum depth   | height soil geology class
bottom_m:    soil depth      | height class
bottom_m:    geology depth   | height class
depth:       depth           | height
height:      height          |
thickness:   thickness       | height soil
wsw:         load            | n test
nsw:         nsw             | turns penetration test n
turns:       turns           | na test
turns:       na              |
n_converted: converted n     | test
n:           n               | test blows total
blows:       blows total     | test
blows:       blows           | test each
penetration: penetration total | test
penetration: penetration     | test each blows
n:           test            |
soil:        soil name       | class geology
soil:        soil class      | symbol geology
soil:        soil description |
soil:        soil            | geology
soil:        geology name    | class
soil:        stratum name    |
soil:        geology         | class
soil:        soil symbol     | class geology
soil:        symbol          | class
soil:        description     |
fc:          fc              | share
fc:          silt clay       | share
silt:        silt            | share
clay:        clay share      |
clay:        clay            |
d50:         d50             |
d10:         d10             |
ip:          ip              |
gamma:       gamma           | wet total
gamma:       density wet     |
gamma:       density         |
age:         age             | geology name class
datum:       datum           |
notes:       notes           |
"""
_TABLE_KEYWORDS = frozenset(("stratum", "sample", "sounding"))
"""Keywords that tell which kind of table it is. Any header may have them."""
AT_DEPTH = "at_depth"
"""The keyword given to a header whose number is a depth, such as N値(2m)."""

DEPTH_FIELDS = ("top_m", "bottom_m", "depth_m", "start", "end", "depth")
"""`start` and `end` are those of a test. `depth` is a plain 深度, which may be that of a test or of a stratum."""
LEVEL_FIELDS = (*DEPTH_FIELDS, "gwl_m", "elev_m", "height")
"""Fields that have a vertical datum. `height` is a plain 標高, which may be that of the collar or of each row."""
PLANE_FIELDS = ("x", "y", "northing", "easting")
POSITION_FIELDS = ("lon", "lat", *PLANE_FIELDS)
ID_FIELDS = ("bh_id", "any_id")
"""`any_id` is a header such as No. or 名称, which may or may not identify a borehole."""
HOLE_FIELDS = (*ID_FIELDS, *POSITION_FIELDS, "datum", "gwl_m", "elev_m", "height")
"""Fields that have one value for a whole borehole."""
_TEXT_FIELDS = (*ID_FIELDS, "bh_name", "soil", "age", "notes", "datum")
_EXACT_NAME_FIELDS = ("bh_name", "gwl_est", "sounding")
"""Fields of the borehole layer that are recognised only by their exact name."""

METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
GEODETIC_DATUMS = ("tokyo", "jgd")
GROUND_DATUMS = ("gl", "gl±")
"""Datums that measure from the ground surface. With `gl±`, a level below the ground is negative."""
ALLOWED_UNITS: dict[str, Sequence[str]] = {
    **dict.fromkeys((*LEVEL_FIELDS, "thickness"), tuple(METRES_PER_UNIT)),
    **dict.fromkeys(("lon", "lat"), ("deg", "min", "sec", "dms")),
    **dict.fromkeys(PLANE_FIELDS, ("m", "mm", "deg")),
    **dict.fromkeys(("n", "n_converted", "blows", "turns"), ("count",)),
    **dict.fromkeys(("fc", "silt", "clay", "ip"), ("%",)),
    **dict.fromkeys(("d50", "d10"), ("mm", "um", "cm", "m")),
    "penetration": ("cm", "mm", "m", "in"),
    "gamma": ("kn/m3", "t/m3", "kg/m3", "pcf"),
    "wsw": ("kn", "kg"),
    "nsw": ("count/m", "count"),
}
"""The units that each field may have, with the usual one first."""

# A mathematical symbol after a Japanese name, such as the hw of 地下水位hw(m).
_SYMBOL_AFTER_NAME = re.compile(r"(?<=[ぁ-龥])(?:[dltx]|[dhz]w)(?=$|[(\[])")
_BRACKETS = re.compile(r"[(\[【〔<{](.*?)(?:[)\]】〕>}]|$)")
# Text that may change the meaning of a number. Any other unknown text is only reported.
_MAY_BE_A_UNIT = re.compile(r"[ -~α-ωァ-ヶ×]|[尺間寸里倍割比率系面高深上下基測座旧新]|補正|乾燥|粒子|水中|から|より")
_MIN_LONG_ASCII_WORD = 4
_MIN_LONG_JAPANESE_WORD = 2

Header = tuple[str, ...]
"""The texts of one column's header cells, from the top."""
_Phrase = Sequence[Word]
"""The words of one header cell outside its brackets, or the words inside one pair of brackets."""


class _Rule(NamedTuple):
    field: str
    required: frozenset[str]
    allowed: frozenset[str]


def _parse_rule(line: str) -> _Rule:
    field, required, optional = re.split("[:|]", line)
    allowed = frozenset((*required.split(), *optional.split(), *_TABLE_KEYWORDS))
    return _Rule(field, frozenset(required.split()), allowed)


_RANKED_RULES = [_parse_rule(line) for line in _RULES.strip().splitlines()]


class HeaderMeaning(NamedTuple):
    """What a header states about its column. A unit or a datum that it does not state is empty."""

    field: str | None = None
    rank: int = 0
    """Of two columns for one field, the one with the lower rank is the more certain."""
    unit: str = ""
    datum: str = ""
    """`el` is an elevation on a datum that is not named."""
    zone: int | None = None
    numbers: tuple[float, ...] = ()
    """Which of several similar columns this is: its depth, its step of the drive, or its serial number."""
    keywords: frozenset[str] = frozenset()
    unclear: str = ""
    """Text that was not understood and may be a unit or a datum. The column's numbers cannot be used."""
    remark: str = ""
    """Text that was not understood but cannot be a unit or a datum."""
    corrected: bool = False
    """Whether a column correction replaced the header."""

    @property
    def is_elevation(self) -> bool:
        return self.field in LEVEL_FIELDS and self.datum not in ("", *GROUND_DATUMS)


def unit_and_datum_words(text: object) -> tuple[Word, ...] | None:
    """The words of a cell that holds only units and datums, or None for any other cell."""
    words = split_into_words(re.sub(r"[()\[\]【】]", "", normalise_header(text)))
    kinds = (WordKind.UNIT, WordKind.DATUM, WordKind.ZONE, WordKind.FILLER)
    return words if all(word.kind in kinds for word in words) else None


@lru_cache(maxsize=8192)
def parse_header(parts: Header, field: str | None = None) -> HeaderMeaning:
    """The meaning of a header, given as its cells from the top.

    Give `field` if the user has chosen it. Then only the unit and the datum are read from the header.
    """
    if field is None and len(parts) == 1 and parts[0].strip().lower() in _EXACT_NAME_FIELDS:
        return HeaderMeaning(parts[0].strip().lower())
    texts = list(dict.fromkeys(filter(None, map(normalise_header, parts))))
    as_written = _parse_texts(texts, field)
    without_symbols = _parse_texts([_SYMBOL_AFTER_NAME.sub("", text) for text in texts], field)
    meanings = [as_written, without_symbols]
    if len(texts) > 1:
        # One word may be broken over the rows. It may also read upwards, as 50% under 粒径 does.
        joined_downwards = _parse_texts(["".join(texts)], field)
        joined_upwards = _parse_texts(["".join(reversed(texts))], field)
        is_same_field = as_written.field is not None and joined_downwards.field == as_written.field
        if is_same_field and as_written.unclear and not joined_downwards.unclear:
            return joined_downwards
        meanings += [joined_downwards, joined_upwards]
    for meaning in meanings:
        if meaning.field:
            return meaning
    return as_written


def _parse_texts(texts: list[str], field: str | None) -> HeaderMeaning:
    titles = [split_into_words(_BRACKETS.sub("", text)) for text in texts]
    bracketed = [split_into_words(inside) for text in texts for inside in _BRACKETS.findall(text)]
    if field is None:
        return _match_rules(titles, bracketed)
    phrases = _understood(titles) + list(bracketed)
    return _build_meaning(_Rule(field, frozenset(), _keywords(phrases)), 0, phrases)


def _match_rules(titles: Sequence[_Phrase], bracketed: Sequence[_Phrase]) -> HeaderMeaning:
    """Find the first rule that fits. `titles` has a phrase for each header cell, without its brackets."""
    if not titles:
        return HeaderMeaning()
    # The lowest cell that names anything is the name of the column. The cells above it name its group.
    naming_titles = [title for title in titles if _keywords([title]) or _has_unknown(title)]
    column_name = naming_titles[-1] if naming_titles else titles[0]
    if _has_unknown(column_name):
        return HeaderMeaning(keywords=_long_keywords(titles))
    all_phrases = [*titles, *bracketed]
    # The whole header is tried first, then the header without its brackets, then the name without its group.
    for phrases in (_understood(all_phrases), _understood(titles), [column_name]):
        keywords = _keywords(phrases) | _keywords_implied_by_datum(phrases)
        for rank, rule in enumerate(_RANKED_RULES):
            # BH-1 is an id, and not a header.
            if rule.required <= keywords <= rule.allowed and not (rule.field in ID_FIELDS and _last_numbers(titles)):
                return _build_meaning(rule, rank, all_phrases)
    return HeaderMeaning(numbers=_last_numbers(all_phrases), keywords=_keywords(all_phrases))


def _meanings_of_kind(phrases: Iterable[_Phrase], kind: WordKind) -> set[str]:
    return {word.meaning for phrase in phrases for word in phrase if word.kind is kind}


def _keywords(phrases: Iterable[_Phrase]) -> frozenset[str]:
    return frozenset(_meanings_of_kind(phrases, WordKind.KEYWORD))


def _long_keywords(phrases: Iterable[_Phrase]) -> frozenset[str]:
    """The keywords that are too long to appear in unknown text by chance."""

    def is_long(word: Word) -> bool:
        return len(word.text) >= (_MIN_LONG_ASCII_WORD if word.text.isascii() else _MIN_LONG_JAPANESE_WORD)

    return _keywords([word for word in phrase if is_long(word)] for phrase in phrases)


def _keywords_implied_by_datum(phrases: Sequence[_Phrase]) -> set[str]:
    """A header that is only T.P. means a height, and one that is only GL- means a depth."""
    datums = _meanings_of_kind(phrases, WordKind.DATUM) - {*GEODETIC_DATUMS}
    other_keywords = _keywords(phrases) - {"ground", "test", *_TABLE_KEYWORDS}
    if not datums or _last_numbers(phrases) or other_keywords:
        return set()
    if any(word.text == "gl-" for phrase in phrases for word in phrase):
        return {"depth"}
    return set() if datums <= {*GROUND_DATUMS} else {"height"}


def _has_unknown(phrase: _Phrase) -> bool:
    return any(word.kind is WordKind.UNKNOWN for word in phrase)


def _understood(phrases: Iterable[_Phrase]) -> list[_Phrase]:
    return [phrase for phrase in phrases if not _has_unknown(phrase)]


def _phrase_text(phrase: _Phrase) -> str:
    return "".join(word.text for word in phrase)


def _last_numbers(phrases: Sequence[_Phrase]) -> tuple[float, ...]:
    """The last number or range in the phrases that are understood."""
    kinds = (WordKind.NUMBER, WordKind.RANGE)
    words = [word for phrase in _understood(phrases) for word in phrase if word.kind in kinds]
    return tuple(map(float, words[-1].meaning.split())) if words else ()


def _build_meaning(rule: _Rule, rank: int, phrases: Sequence[_Phrase]) -> HeaderMeaning:
    """Read the unit, the datum and the numbers of a header whose rule is known."""
    field = rule.field
    fitting = [phrase for phrase in _understood(phrases) if _keywords([phrase]) <= rule.allowed]
    keywords = _keywords(fitting)
    numbers = _last_numbers(fitting)
    if field in _TEXT_FIELDS:
        return HeaderMeaning(field, rank, numbers=numbers if field == "soil" else (), keywords=keywords)

    units = _meanings_of_kind(fitting, WordKind.UNIT)
    datums = _meanings_of_kind(fitting, WordKind.DATUM)
    zones = _meanings_of_kind(fitting, WordKind.ZONE)
    unexpected_lengths = (units & {*METRES_PER_UNIT}) - {*ALLOWED_UNITS.get(field, ())}
    if numbers and unexpected_lengths and field not in (*LEVEL_FIELDS, "penetration"):
        # The unit of length belongs to the header's number, as in N値(2m) or 打撃回数(0-10cm).
        if "m" in units:
            keywords |= {AT_DEPTH}
        units -= {*METRES_PER_UNIT}
    if numbers and field == "n" and datums == {"gl"}:
        # So does the datum in N値(GL-2).
        keywords |= {AT_DEPTH}
        datums = set()
    if field == "turns" and "count/m" in units:
        field = "nsw"
    if "dms" in units or {"deg", "min", "sec"} <= units:
        units = {"dms"}
    datums = _simplify_datums(datums, field, has_height_keyword="height" in keywords and field in LEVEL_FIELDS)

    # A group on another subject, such as 標準貫入試験 over 土質名, does not affect this column's numbers.
    unexplained = [
        phrase for phrase in phrases if phrase not in fitting and (_has_unknown(phrase) or phrase is not phrases[0])
    ]
    unclear = [_phrase_text(phrase) for phrase in unexplained if _may_be_unit_or_datum(phrase, rule)]
    unclear += _unusable_units(units, field)
    unclear += _unusable_datums(datums, field)
    if field in (*POSITION_FIELDS, "elev_m"):
        unclear += [f"{number:g}" for number in numbers]
    remarks = [text for text in map(_phrase_text, unexplained) if text not in unclear]
    return HeaderMeaning(
        field=field,
        rank=rank,
        unit=units.pop() if units else "",
        datum=datums.pop() if datums else "",
        zone=int(zones.pop()) if zones else None,
        numbers=numbers,
        keywords=keywords,
        unclear=" ".join(unclear),
        remark=" ".join(remarks),
    )


def _may_be_unit_or_datum(phrase: _Phrase, rule: _Rule) -> bool:
    """In a Japanese phrase, the fillers and the keywords that the field may have are ignored."""
    text = _phrase_text(phrase)
    if not text.isascii():
        harmless = {*rule.allowed, "test"}
        text = _phrase_text(
            [word for word in phrase if word.kind is not WordKind.FILLER and word.meaning not in harmless]
        )
    return _MAY_BE_A_UNIT.search(text) is not None


def _unusable_units(units: set[str], field: str) -> list[str]:
    """The units that contradict each other, or that the field cannot have."""
    if len(units) > 1:
        return sorted(units)
    return sorted(units - {*ALLOWED_UNITS.get(field, ())})


def _unusable_datums(datums: set[str], field: str) -> list[str]:
    """The datums that contradict each other, or that the field cannot have."""
    if len(datums) > 1:
        return sorted(datums)
    if field in POSITION_FIELDS:
        return sorted(datums - {*GEODETIC_DATUMS})
    if field in LEVEL_FIELDS:
        return sorted(datums & {*GEODETIC_DATUMS})
    return sorted(datums)


def _simplify_datums(datums: set[str], field: str, has_height_keyword: bool) -> set[str]:
    """Drop each datum that a more exact one implies. An elevation that names no datum gets `el`."""
    if "gl±" in datums:
        datums = datums - {"gl"}
    if field == "elev_m":
        datums = datums - {*GROUND_DATUMS}
    if (has_height_keyword or field == "elev_m") and datums.isdisjoint(GROUND_DATUMS):
        datums = datums | {"el"}
    if len(datums - {*GROUND_DATUMS}) > 1:
        datums = datums - {"el"}
    return datums
