"""The user's corrections to how columns are read, as lines of text that a model or a script can repeat."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from ...errors import InputError
from ...files.sheets import Sheet
from ...files.values import comparable_text, normalise_text
from ...text import tr
from .headers import FROM_GROUND, GEODETIC_DATUMS, LEVELS, POSITION_FIELDS, UNITS, parse_header

NOT_READ = "-"


def keys_of(headers: Sequence[tuple[str, ...]]) -> list[str]:
    """What a correction calls each column: its header, with #2 for the second alike; #7 for a seventh with none."""
    seen: Counter[str] = Counter()
    keys = []
    for position, parts in enumerate(headers, 1):
        text = " ".join(re.sub("[;=!]", " ", " ".join(map(normalise_text, parts))).split())
        seen[comparable_text(text)] += 1
        keys.append(
            f"#{position}"
            if not text
            else text
            if seen[comparable_text(text)] == 1
            else f"{text}#{seen[comparable_text(text)]}"
        )
    return keys


def sheet_key(sheet: Sheet) -> str:
    return " ".join(re.sub("[;=!]", " ", sheet.title).split())


def format_corrections(entries: Mapping[str, str]) -> str:
    return "\n".join(f"{key} = {header}" for key, header in entries.items())


class ColumnCorrections:
    """Each is `column = header`: read that column as if it had this header. `sheet!column` holds for one sheet."""

    def __init__(self, text: str | None = None) -> None:
        self.entries: dict[str, str] = {}
        for entry in filter(str.strip, re.split("[;\n]", normalise_text(text))):
            key, _, header = (part.strip() for part in entry.rpartition("="))
            meaning = parse_header((header,))
            if not key or (header != NOT_READ and (meaning.field is None or meaning.unclear)):
                raise InputError(
                    tr(
                        'The column correction "{entry}" is not understood. Write the header in the file, then =, then '
                        "a header such as 深度(cm) or 地下水位(T.P.m), or - to leave the column out.",
                        entry=entry.strip(),
                    )
                )
            self.entries[key] = header
        self._keys = {comparable_text(key): key for key in self.entries}
        self._used: set[str] = set()

    def find(self, sheet: Sheet, key: str) -> str | None:
        """The header that replaces a column's own."""
        for wanted in (f"{sheet_key(sheet)}!{key}", key):
            if (own := self._keys.get(comparable_text(wanted))) is not None:
                self._used.add(own)
                return self.entries[own]
        return None

    def applied(self, sheet: Sheet, headers: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
        if not self.entries:
            return headers
        found = (self.find(sheet, key) for key in keys_of(headers))
        return [own if new is None else (new,) for own, new in zip(headers, found)]

    @property
    def unused(self) -> list[str]:
        return [key for key in self.entries if key not in self._used]


STANDARD_HEADERS = {
    "bh_id": "孔番",
    "lon": "経度",
    "lat": "緯度",
    "northing": "X(北)",
    "easting": "Y(東)",
    "x": "X",
    "y": "Y",
    "datum": "測地系",
    "elev_m": "孔口標高",
    "height": "標高",
    "gwl_m": "地下水位",
    "depth": "深度",
    "depth_m": "試験深度",
    "start": "開始深度",
    "end": "終了深度",
    "top_m": "上端深度",
    "bottom_m": "下端深度",
    "thickness": "層厚",
    "n": "N値",
    "n_converted": "換算N値",
    "blows": "打撃回数",
    "penetration": "貫入量",
    "soil": "土質名",
    "age": "地質時代",
    "fc": "細粒分含有率",
    "silt": "シルト分含有率",
    "clay": "粘土分含有率",
    "d50": "D50",
    "d10": "D10",
    "ip": "塑性指数",
    "gamma": "単位体積重量",
    "wsw": "Wsw",
    "turns": "半回転数",
    "nsw": "Nsw",
    "notes": "備考",
}
"""For each field, a header that says it."""
_SPELLED = {"deg": "度", "min": "分", "sec": "秒", "dms": "度.分秒", "um": "μm", "kn": "kN", "kn/m3": "kN/m3"}
_SPELLED |= {"tokyo": "日本測地系", "jgd": "世界測地系", "gl": "GL-", "gl±": "GL±", "el": "EL", "kbm": "KBM"}
_SPELLED |= {datum: f"{datum[0].upper()}.P." for datum in ("tp", "ap", "op", "yp")}


def display_name(unit_or_datum: str) -> str:
    return _SPELLED.get(unit_or_datum, unit_or_datum)


def allowed_units_and_datums(field: str) -> tuple[list[str], list[str]]:
    """The units and the datums that a field's column may have."""
    heights = ["el", "tp", "ap", "op", "yp", "kbm"]
    datums = (
        GEODETIC_DATUMS
        if field in POSITION_FIELDS
        else heights
        if field in ("elev_m", "height")
        else [*FROM_GROUND, *heights]
    )
    units = [unit for unit in UNITS.get(field, ()) if not unit.startswith("count")]
    return units, list(datums) if field in (*POSITION_FIELDS, *LEVELS) else []


def default_unit_and_datum(field: str) -> tuple[str, str]:
    """The unit and the datum of a column that states none. Empty where the values tell."""
    unit = "" if field in ("penetration", "gamma", "wsw") else next(iter(UNITS.get(field, ())), "")
    return unit, "jgd" if field in POSITION_FIELDS else "tp" if field in ("elev_m", "height") else "gl"


def header_for(field: str | None, unit: str = "", datum: str = "") -> str:
    """A correction's right-hand side."""
    return (
        NOT_READ
        if field is None
        else STANDARD_HEADERS[field] + "".join(f"({display_name(own)})" for own in (datum, unit) if own)
    )
