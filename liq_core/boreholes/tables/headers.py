"""What a header means: a field, a unit and a datum. Whatever else it says is kept as not understood."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from .vocabulary import Word, WordKind, normal, words_of

# A field, the words that its header needs, and those that it may have besides. The earlier rule is the surer.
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
_CONTEXTS = frozenset(("stratum", "sample", "sounding"))
"""Words that say which kind of table it is, and may stand in any header."""
DEPTH_FIELDS = ("top_m", "bottom_m", "depth_m", "start", "end", "depth")
LEVELS = (*DEPTH_FIELDS, "gwl_m", "elev_m", "height")
PLANE = ("x", "y", "northing", "easting")
POSITION_FIELDS = ("lon", "lat", *PLANE)
IDS = ("bh_id", "any_id")
OF_THE_HOLE = (*IDS, *POSITION_FIELDS, "datum", "gwl_m", "elev_m", "height")
TEXTS = (*IDS, "bh_name", "soil", "age", "notes", "datum")
OWN_NAMES = ("bh_name", "gwl_est", "sounding")
"""Fields of the borehole layer that no other header names."""
METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
GEODETIC_DATUMS, FROM_GROUND = ("tokyo", "jgd"), ("gl", "gl±")
_ANGLES = ("deg", "min", "sec", "dms")
UNITS: dict[str, Sequence[str]] = {
    **dict.fromkeys((*LEVELS, "thickness"), tuple(METRES)),
    **dict.fromkeys(("lon", "lat"), _ANGLES),
    **dict.fromkeys(PLANE, ("m", "mm", "deg")),
    **dict.fromkeys(("n", "n_converted", "blows", "turns"), ("count",)),
    **dict.fromkeys(("fc", "silt", "clay", "ip"), ("%",)),
    **dict.fromkeys(("d50", "d10"), ("mm", "um", "cm", "m")),
    "penetration": ("cm", "mm", "m", "in"),
    "gamma": ("kn/m3", "t/m3", "kg/m3", "pcf"),
    "wsw": ("kn", "kg"),
    "nsw": ("count/m", "count"),
}
_SYMBOL = re.compile(r"(?<=[ぁ-龥])(?:[dltx]|[dhz]w)(?=$|[(\[])")
_BRACKETS = re.compile(r"[(\[【〔<{](.*?)(?:[)\]】〕>}]|$)")
# What may change the meaning of a number. Any other remark is only listed.
_MAY_BE_A_UNIT = re.compile(r"[ -~α-ωァ-ヶ×]|[尺間寸里倍割比率系面高深上下基測座旧新]|補正|乾燥|粒子|水中|から|より")


class Rule(NamedTuple):
    field: str
    needs: frozenset[str]
    allows: frozenset[str]


def _rule(line: str) -> Rule:
    field, needs, allows = re.split("[:|]", line)
    return Rule(field, frozenset(needs.split()), frozenset((*needs.split(), *allows.split(), *_CONTEXTS)))


_RANKED = [_rule(line) for line in _RULES.strip().splitlines()]


class HeaderMeaning(NamedTuple):
    field: str | None = None
    rank: int = 0
    """Of two columns for one field, the lower rank is the surer."""
    unit: str = ""
    datum: str = ""
    zone: int | None = None
    numbers: tuple[float, ...] = ()
    """Which of several like columns this is: its depth, its step of the drive, or its place among them."""
    names: frozenset[str] = frozenset()
    unclear: str = ""
    """What was not understood and may be a unit or a datum. The column's numbers cannot be used."""
    remark: str = ""
    corrected: bool = False

    @property
    def is_height(self) -> bool:
        return self.field in LEVELS and self.datum not in ("", *FROM_GROUND)


def unit_and_datum_words(text: object) -> tuple[Word, ...] | None:
    """The words of a cell that holds only units and datums; None for any other cell."""
    words = words_of(re.sub(r"[()\[\]【】]", "", normal(text)))
    return (
        words
        if all(word.kind in (WordKind.UNIT, WordKind.DATUM, WordKind.ZONE, WordKind.FILLER) for word in words)
        else None
    )


@lru_cache(maxsize=8192)
def parse_header(parts: tuple[str, ...], field: str | None = None) -> HeaderMeaning:
    """`parts` are the header's cells, from the top. With `field`, the user has named it, and only the rest is read."""
    if field is None and len(parts) == 1 and parts[0].strip().lower() in OWN_NAMES:
        return HeaderMeaning(parts[0].strip().lower())
    texts = list(dict.fromkeys(filter(None, map(normal, parts))))
    # As it stands; without a symbol after the name; as one word broken over the rows; as 50% under 粒径.
    readings = (texts, [_SYMBOL.sub("", text) for text in texts], ["".join(texts)], ["".join(texts[::-1])])
    meanings = [_read(own, field) for own in readings[: 4 if texts[1:] else 2]]
    is_mended = meanings[0].field and texts[1:] and meanings[2][:1] == meanings[0][:1] and not meanings[2].unclear
    if meanings[0].unclear and is_mended:
        return meanings[2]
    return next((own for own in meanings if own.field), meanings[0])


def _read(texts: list[str], field: str | None) -> HeaderMeaning:
    names = [words_of(_BRACKETS.sub("", text)) for text in texts]
    asides = [words_of(aside) for text in texts for aside in _BRACKETS.findall(text)]
    if field is not None:
        stated = [phrase for phrase in names if not _unknown(phrase)]
        return _meaning(Rule(field, frozenset(), _names(stated + asides)), 0, stated + asides)
    # The lowest cell that names anything is the column's own name; those above it name its group.
    own = max((index for index, phrase in enumerate(names) if _names([phrase]) or _unknown(phrase)), default=0)
    if not names or _unknown(names[own]):
        return HeaderMeaning(names=_names(names, least_letters=2))
    clear = [phrase for phrase in names if not _unknown(phrase)]
    for chosen in (clear + [aside for aside in asides if not _unknown(aside)], clear, names[own : own + 1]):
        words = _names(chosen) | _implied(chosen)
        for rank, rule in enumerate(_RANKED):
            # BH-1 is an id, and not a header.
            if rule.needs <= words <= rule.allows and not (rule.field in IDS and _numbers(names)):
                return _meaning(rule, rank, names + asides)
    return HeaderMeaning(numbers=_numbers(names + asides), names=_names(names + asides))


def _names(phrases: Iterable[Sequence[Word]], least_letters: int = 1) -> frozenset[str]:
    return frozenset(
        word.meaning
        for phrase in phrases
        for word in phrase
        if word.kind is WordKind.NAME and len(word.text) >= least_letters ** (1 + word.text.isascii())
    )


def _implied(phrases: Sequence[Sequence[Word]]) -> frozenset[str]:
    """T.P. or GL alone heads a column of levels."""
    datums = {word.meaning for phrase in phrases for word in phrase if word.kind is WordKind.DATUM} - {*GEODETIC_DATUMS}
    if not datums or _numbers(phrases) or _names(phrases) - {"ground", "test", *_CONTEXTS}:
        return frozenset()
    is_depth = datums <= {*FROM_GROUND}
    signed = any(word.text == "gl-" for phrase in phrases for word in phrase)
    return frozenset(["depth"] if signed else [] if is_depth else ["height"])


def _unknown(phrase: Sequence[Word]) -> bool:
    return any(word.kind is WordKind.UNKNOWN for word in phrase)


def _text(phrase: Sequence[Word]) -> str:
    return "".join(word.text for word in phrase)


def _numbers(phrases: Sequence[Sequence[Word]]) -> tuple[float, ...]:
    found = [
        word
        for phrase in phrases
        if not _unknown(phrase)
        for word in phrase
        if word.kind in (WordKind.NUMBER, WordKind.SPAN)
    ]
    return tuple(map(float, found[-1].meaning.split())) if found else ()


def _meaning(rule: Rule, rank: int, phrases: Sequence[Sequence[Word]]) -> HeaderMeaning:
    field = rule.field
    clear = [phrase for phrase in phrases if _names([phrase]) <= rule.allows and not _unknown(phrase)]
    names, numbers = _names(clear), _numbers(clear)
    if field in TEXTS:
        return HeaderMeaning(field, rank, numbers=numbers if field == "soil" else (), names=names)
    units, datums, zones = (
        {word.meaning for phrase in clear for word in phrase if word.kind is role}
        for role in (WordKind.UNIT, WordKind.DATUM, WordKind.ZONE)
    )
    if numbers and field not in (*LEVELS, "penetration") and units & {*METRES} - {*UNITS.get(field, ())}:
        # The length belongs to the number: N値(2m), 打撃回数(0-10cm).
        names |= {"at"} if "m" in units else set()
        units -= {*METRES}
    if numbers and field == "n" and datums == {"gl"}:
        names, datums = names | {"at"}, set()
    field = "nsw" if field == "turns" and "count/m" in units else field
    units = {"dms"} if "dms" in units or {"deg", "min", "sec"} <= units else units
    datums = _one_datum(datums, "height" in names and field in LEVELS, field)
    # A group of another subject, such as 標準貫入試験 over 土質名, says nothing of this column's numbers.
    strange = [phrase for phrase in phrases if phrase not in clear and (_unknown(phrase) or phrase is not phrases[0])]
    doubts = [_text(phrase) for phrase in strange if _MAY_BE_A_UNIT.search(_doubtful_part(phrase, rule))]
    doubts += sorted(units if len(units) > 1 else units - {*UNITS.get(field, ())})
    allowed = GEODETIC_DATUMS if field in POSITION_FIELDS else datums - {*GEODETIC_DATUMS} if field in LEVELS else ()
    doubts += sorted(datums) if len(datums) > 1 or not datums <= {*allowed} else []
    doubts += [f"{number:g}" for number in numbers if field in (*POSITION_FIELDS, "elev_m")]
    return HeaderMeaning(
        field,
        rank,
        next(iter(units), ""),
        next(iter(datums), ""),
        next(map(int, zones), None),
        numbers,
        names,
        " ".join(doubts),
        " ".join(_text(phrase) for phrase in strange if _text(phrase) not in doubts),
    )


def _doubtful_part(phrase: Sequence[Word], rule: Rule) -> str:
    """All but the names that the field may have, where the rest is Japanese."""
    if _text(phrase).isascii():
        return _text(phrase)
    return "".join(
        word.text for word in phrase if word.kind is not WordKind.FILLER and word.meaning not in {*rule.allows, "test"}
    )


def _one_datum(datums: set[str], says_height: bool, field: str) -> set[str]:
    """`el` is a height on a datum that is not named."""
    if "gl±" in datums:
        datums = datums - {"gl"}
    if field == "elev_m":
        datums = datums - {*FROM_GROUND}
    if (says_height or field == "elev_m") and not datums & {*FROM_GROUND}:
        datums = datums | {"el"}
    return datums - {"el"} if len(datums - {*FROM_GROUND}) > 1 else datums
