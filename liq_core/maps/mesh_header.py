"""Where a table by mesh code starts, what its columns are called, and what its header says of the codes."""

from __future__ import annotations

import math
import re
from itertools import zip_longest
from typing import Any, NamedTuple

from ..errors import InputError
from ..files.values import comparable_text, normalise_text, number_or_nan, to_label
from ..geometry.mesh_size import MeshSize
from ..text import short_list, tr

_CODE_HEADER = re.compile(
    r"#?(.*(mesh|メッシュ)_?(\d+m?)?_?(code|id|no|コード|番号)?_?(\d+m?)?|code|コード|key_?code)([(\[].*[)\]])?"
)
_CODE = re.compile(r"(\d{8,12})(?:\.0+)?(n?)")
_E_NOTATION = re.compile(r"(\d)\.(\d+)e\+?(\d\d?)")
# 日本測地系2000 and 2011 are JGD.
_TOKYO_DATUM = re.compile(r"日本測地系(?!\(?20|ではな|から)|旧測地系|tokyodatum|[(\[]tokyo[)\]]")
_TEN_DIGIT_SIZES = {"250|5次|4分の1|1/4": MeshSize.M250, r"(?<!\d)100(?!\d)|10分の1|1/10": MeshSize.M100}
_HEADER_WITHIN_ROWS = 200


class Header(NamedTuple):
    body: int
    """The index of the first row below it."""
    names: list[str]
    code_column: int
    on_tokyo_datum: bool
    is_jshis: bool

    @property
    def ten_digit_size(self) -> MeshSize | None:
        name = comparable_text(self.names[self.code_column])
        return next((size for words, size in _TEN_DIGIT_SIZES.items() if re.search(words, name)), None)


def read_code(cell: Any) -> re.Match[str] | None:
    """The digits, and the N of the Tokyo datum. E notation counts only if it has kept every digit."""
    text = comparable_text(to_label(cell)).replace("-", "").replace(",", "").lstrip("'")
    if (short := _E_NOTATION.fullmatch(text)) and len(short[2].rstrip("0")) <= int(short[3]) <= len(short[2]):
        text = short[1] + short[2][: int(short[3])]
    return _CODE.fullmatch(text)


def find_header(rows: list[list[Any]], code_column: str | None) -> Header | None:
    for start, row in enumerate(rows[:_HEADER_WITHIN_ROWS]):
        names = _names(row)
        found = [at for at, name in enumerate(names) if _is_code_header(name, code_column)]
        if not (found and sum(map(bool, names)) > 1 and _codes_follow(rows[start + 1 : start + 6], found)):
            continue
        if len(found) > 1:
            raise InputError(
                tr(
                    "The columns {columns} could each be the mesh code. Give the name of one.",
                    columns=short_list(names[at] for at in found),
                )
            )
        at, body, below = found[0], start + 1, _names(rows[start + 1])
        if _is_second_row(below, names, at):
            names, body = _joined(names, below, at), start + 2
        elif start and _has_repeats(names) and not normalise_text(row[0]).startswith("#"):
            names = _joined(_names(rows[start - 1]), names, at)
        words = "".join(comparable_text(cell) for row in rows[:body] for cell in row)
        is_jshis = (normalise_text(row[0]).startswith("#") and comparable_text(names[at]) == "code") or "JCODE" in names
        return Header(body, names, at, bool(_TOKYO_DATUM.search(words)) and "世界測地系" not in words, is_jshis)
    return None


def _names(row: list[Any]) -> list[str]:
    return [normalise_text(cell).lstrip("# ") for cell in row]


def _is_code_header(name: str, wanted: str | None) -> bool:
    return (
        comparable_text(name) == comparable_text(wanted)
        if wanted
        else bool(_CODE_HEADER.fullmatch(comparable_text(name)))
    )


def _codes_follow(rows: list[list[Any]], positions: list[int]) -> bool:
    """Whether the first row that is not a remark, blank or a row of units holds a code."""
    filled = [row for row in rows if any(map(to_label, row)) and not normalise_text(row[0]).startswith("#")]
    later_header = bool(rows and rows[0] and normalise_text(rows[0][0]).startswith("#"))
    return not later_header and any(at < len(row) and read_code(row[at]) for row in filled[:3] for at in positions)


def _has_repeats(names: list[str]) -> bool:
    return len(set(filter(None, names))) < sum(map(bool, names))


def _is_second_row(below: list[str], names: list[str], at: int) -> bool:
    """Words under a heading that spans columns. A row of units has a heading over each of its cells."""
    is_words = all(math.isnan(number_or_nan(name)) for name in below)
    spanned = any(lower and not upper for upper, lower in zip_longest(names, below))
    return is_words and below[at : at + 1] in ([], [""], [names[at]]) and (spanned or _has_repeats(names))


def _joined(upper: list[str], lower: list[str], at: int) -> list[str]:
    names, group = [], ""
    for position, (above, own) in enumerate(zip_longest(upper, lower, fillvalue="")):
        group = "" if position == at else above or group
        if position == at or not own:
            names.append(own or above)
        else:
            names.append("_".join(dict.fromkeys(filter(None, (group, own)))))
    return names
