"""The user's corrections to how columns are read. They are text, so that a model or a script can repeat them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from ...errors import InputError
from ...files.sheets import Sheet
from ...files.values import comparable_text, normalise_text
from ...text import tr
from .headers import ALLOWED_UNITS, GEODETIC_DATUMS, GROUND_DATUMS, LEVEL_FIELDS, POSITION_FIELDS, Header, parse_header

NOT_READ = "-"
"""The right-hand side of a correction that leaves a column out."""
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
"""For each field, a header that is read as that field."""
_DISPLAY_NAMES = {
    "deg": "度",
    "min": "分",
    "sec": "秒",
    "dms": "度.分秒",
    "um": "μm",
    "kn": "kN",
    "kn/m3": "kN/m3",
    "tokyo": "日本測地系",
    "jgd": "世界測地系",
    "gl": "GL-",
    "gl±": "GL±",
    "el": "EL",
    "kbm": "KBM",
    "tp": "T.P.",
    "ap": "A.P.",
    "op": "O.P.",
    "yp": "Y.P.",
}
_ELEVATION_FIELDS = ("elev_m", "height")
_ELEVATION_DATUMS = ("el", "tp", "ap", "op", "yp", "kbm")
_FIELDS_WITH_UNIT_FROM_VALUES = ("penetration", "gamma", "wsw")


class ColumnCorrections:
    """Each correction is `column = header`, and means that the column is read as if it had this header.

    A correction of `worksheet!column` applies to that worksheet only.
    """

    def __init__(self, text: str | None = None) -> None:
        self.entries: dict[str, str] = {}
        for entry in re.split("[;\n]", normalise_text(text)):
            if entry.strip():
                key, header = _parse_entry(entry)
                self.entries[key] = header
        self._key_by_comparable_text = {comparable_text(key): key for key in self.entries}
        self._used_keys: set[str] = set()

    def replacement_header(self, sheet: Sheet, column_key: str) -> str | None:
        """The header that a correction gives to a column, or None if no correction names the column."""
        for wanted in (f"{sheet_key(sheet)}!{column_key}", column_key):
            key = self._key_by_comparable_text.get(comparable_text(wanted))
            if key is not None:
                self._used_keys.add(key)
                return self.entries[key]
        return None

    def corrected_headers(self, sheet: Sheet, headers: list[Header]) -> list[Header]:
        if not self.entries:
            return headers
        corrected = []
        for header, key in zip(headers, column_keys(headers)):
            replacement = self.replacement_header(sheet, key)
            corrected.append(header if replacement is None else (replacement,))
        return corrected

    @property
    def unused_keys(self) -> list[str]:
        """The columns that a correction names but that no table has had so far."""
        return [key for key in self.entries if key not in self._used_keys]


def _parse_entry(entry: str) -> tuple[str, str]:
    """The column's key and its new header."""
    key, _, header = (part.strip() for part in entry.rpartition("="))
    meaning = parse_header((header,))
    is_understood = header == NOT_READ or (meaning.field is not None and not meaning.unclear)
    if not key or not is_understood:
        raise InputError(
            tr(
                'The column correction "{entry}" is not understood. Write the header in the file, then =, then '
                "a header such as 深度(cm) or 地下水位(T.P.m), or - to leave the column out.",
                entry=entry.strip(),
            )
        )
    return key, header


def column_keys(headers: Sequence[Header]) -> list[str]:
    """The name by which a correction refers to each column.

    It is the column's header. A second column headed N値 is `N値#2`, and a seventh column with no header is `#7`.
    """
    occurrences: Counter[str] = Counter()
    keys = []
    for position, parts in enumerate(headers, 1):
        text = _without_separators(" ".join(map(normalise_text, parts)))
        occurrences[comparable_text(text)] += 1
        occurrence = occurrences[comparable_text(text)]
        if not text:
            keys.append(f"#{position}")
        elif occurrence == 1:
            keys.append(text)
        else:
            keys.append(f"{text}#{occurrence}")
    return keys


def sheet_key(sheet: Sheet) -> str:
    """The name by which a correction refers to a worksheet."""
    return _without_separators(sheet.title)


def _without_separators(text: str) -> str:
    """Replace the signs that have a meaning in a correction with spaces."""
    return " ".join(re.sub("[;=!]", " ", text).split())


def format_corrections(entries: Mapping[str, str]) -> str:
    """The text that `ColumnCorrections` reads, with a line for each entry."""
    return "\n".join(f"{key} = {header}" for key, header in entries.items())


def display_name(unit_or_datum: str) -> str:
    """The code of a unit or a datum as a header would spell it."""
    return _DISPLAY_NAMES.get(unit_or_datum, unit_or_datum)


def allowed_units_and_datums(field: str) -> tuple[list[str], list[str]]:
    """The codes of the units and of the datums that the user may choose for a field's column."""
    units = [unit for unit in ALLOWED_UNITS.get(field, ()) if not unit.startswith("count")]
    if field in POSITION_FIELDS:
        return units, list(GEODETIC_DATUMS)
    if field in _ELEVATION_FIELDS:
        return units, list(_ELEVATION_DATUMS)
    if field in LEVEL_FIELDS:
        return units, [*GROUND_DATUMS, *_ELEVATION_DATUMS]
    return units, []


def default_unit_and_datum(field: str) -> tuple[str, str]:
    """The unit and the datum of a column that states none. The unit is empty if it is found from the values."""
    unit = ""
    if field in ALLOWED_UNITS and field not in _FIELDS_WITH_UNIT_FROM_VALUES:
        unit = ALLOWED_UNITS[field][0]
    if field in POSITION_FIELDS:
        return unit, "jgd"
    if field in _ELEVATION_FIELDS:
        return unit, "tp"
    return unit, "gl"


def header_for(field: str | None, unit: str = "", datum: str = "") -> str:
    """The right-hand side of a correction that gives a column this field, unit and datum."""
    if field is None:
        return NOT_READ
    return STANDARD_HEADERS[field] + "".join(f"({display_name(code)})" for code in (datum, unit) if code)
