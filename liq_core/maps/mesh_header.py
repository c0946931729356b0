"""Find the header of a table by mesh code: where it ends, its column names, and what it says about the codes."""

from __future__ import annotations

import math
import re
from itertools import zip_longest
from typing import Any, NamedTuple

from ..errors import InputError
from ..files.values import comparable_text, normalise_text, number_or_nan, to_label
from ..geometry.mesh_size import MeshSize
from ..text import short_list, tr

_CODE_HEADING = re.compile(
    r"#?(.*(mesh|メッシュ)_?(\d+m?)?_?(code|id|no|コード|番号)?_?(\d+m?)?|code|コード|key_?code)([(\[].*[)\]])?"
)
_CODE = re.compile(r"(?P<digits>\d{8,12})(?:\.0+)?(?P<tokyo_suffix>n?)")
_E_NOTATION = re.compile(r"(\d)\.(\d+)e\+?(\d\d?)")
# 日本測地系2000 and 日本測地系2011 are names of JGD, not of the Tokyo datum.
_TOKYO_DATUM = re.compile(r"日本測地系(?!\(?20|ではな|から)|旧測地系|tokyodatum|[(\[]tokyo[)\]]")
_TEN_DIGIT_SIZE_PATTERNS = {
    MeshSize.M250: "250|5次|4分の1|1/4",
    MeshSize.M100: r"(?<!\d)100(?!\d)|10分の1|1/10",
}
_HEADER_WITHIN_ROWS = 200
_FIRST_CODE_WITHIN_ROWS = 5
_FIRST_CODE_WITHIN_FILLED_ROWS = 3


class Header(NamedTuple):
    first_data_row: int
    """The index of the first row below the header."""
    names: list[str]
    code_column: int
    on_tokyo_datum: bool
    is_jshis: bool
    """Whether the table has the layout of a download from J-SHIS."""

    @property
    def ten_digit_size(self) -> MeshSize | None:
        """The mesh size that the heading of the code column names. Ten digits alone may mean 250 m or 100 m."""
        heading = comparable_text(self.names[self.code_column])
        for size, pattern in _TEN_DIGIT_SIZE_PATTERNS.items():
            if re.search(pattern, heading):
                return size
        return None


def match_code(cell: Any) -> re.Match[str] | None:
    """Match a mesh code. The groups are its `digits`, and `tokyo_suffix` for the N that marks the Tokyo datum.

    A code in E notation, such as 5.3394611E+07, counts only if it has kept every digit.
    """
    text = comparable_text(to_label(cell)).replace("-", "").replace(",", "").lstrip("'")
    e_notation = _E_NOTATION.fullmatch(text)
    if e_notation:
        first_digit, decimals, exponent = e_notation.groups()
        if len(decimals.rstrip("0")) <= int(exponent) <= len(decimals):
            text = first_digit + decimals[: int(exponent)]
    return _CODE.fullmatch(text)


def find_header(rows: list[list[Any]], code_heading: str | None) -> Header | None:
    """Return the first header that has mesh codes below it. `code_heading` is the user's name for their column."""
    for row_index, row in enumerate(rows[:_HEADER_WITHIN_ROWS]):
        names = _names_in(row)
        code_columns = [column for column, name in enumerate(names) if _is_code_heading(name, code_heading)]
        if not code_columns or sum(1 for name in names if name) < 2:
            continue
        if not _codes_follow(rows[row_index + 1 : row_index + 1 + _FIRST_CODE_WITHIN_ROWS], code_columns):
            continue
        if len(code_columns) > 1:
            raise InputError(
                tr(
                    "The columns {columns} could each be the mesh code. Give the name of one.",
                    columns=short_list(names[column] for column in code_columns),
                )
            )
        return _read_header(rows, row_index, code_columns[0])
    return None


def _read_header(rows: list[list[Any]], row_index: int, code_column: int) -> Header:
    """Read the header whose code heading is in this row. The row below or above may be part of it."""
    names = _names_in(rows[row_index])
    names_below = _names_in(rows[row_index + 1])
    is_comment = _is_comment(rows[row_index])
    first_data_row = row_index + 1
    if _is_second_header_row(names_below, names, code_column):
        names = _join_header_rows(names, names_below, code_column)
        first_data_row += 1
    elif row_index > 0 and _has_repeats(names) and not is_comment:
        names = _join_header_rows(_names_in(rows[row_index - 1]), names, code_column)
    text_above_data = "".join(comparable_text(cell) for row in rows[:first_data_row] for cell in row)
    on_tokyo_datum = bool(_TOKYO_DATUM.search(text_above_data)) and "世界測地系" not in text_above_data
    is_jshis = (is_comment and comparable_text(names[code_column]) == "code") or "JCODE" in names
    return Header(first_data_row, names, code_column, on_tokyo_datum, is_jshis)


def _names_in(row: list[Any]) -> list[str]:
    return [normalise_text(cell).lstrip("# ") for cell in row]


def _is_comment(row: list[Any]) -> bool:
    return bool(row) and normalise_text(row[0]).startswith("#")


def _is_code_heading(name: str, code_heading: str | None) -> bool:
    if code_heading:
        return comparable_text(name) == comparable_text(code_heading)
    return bool(_CODE_HEADING.fullmatch(comparable_text(name)))


def _codes_follow(next_rows: list[list[Any]], code_columns: list[int]) -> bool:
    """Return whether a code follows soon. Comments, blank rows and a row of units may come before it."""
    if next_rows and _is_comment(next_rows[0]):
        # Of several comment lines, the last one is the header.
        return False
    filled_rows = [row for row in next_rows if any(map(to_label, row)) and not _is_comment(row)]
    return any(
        column < len(row) and match_code(row[column])
        for row in filled_rows[:_FIRST_CODE_WITHIN_FILLED_ROWS]
        for column in code_columns
    )


def _has_repeats(names: list[str]) -> bool:
    filled_names = [name for name in names if name]
    return len(set(filled_names)) < len(filled_names)


def _is_second_header_row(lower_names: list[str], upper_names: list[str], code_column: int) -> bool:
    """Return whether the lower row has names under a heading that spans several columns.

    A row of units is not such a row, because each of its cells has a separate heading above it.
    """
    has_no_numbers = all(math.isnan(number_or_nan(name)) for name in lower_names)
    under_code_heading = lower_names[code_column] if code_column < len(lower_names) else ""
    has_spanned_column = any(lower and not upper for upper, lower in zip_longest(upper_names, lower_names))
    return (
        has_no_numbers
        and under_code_heading in ("", upper_names[code_column])
        and (has_spanned_column or _has_repeats(upper_names))
    )


def _join_header_rows(upper_names: list[str], lower_names: list[str], code_column: int) -> list[str]:
    """Make names such as 地震A_PGA. An upper heading spans the blank cells to its right."""
    names = []
    group = ""
    for column, (upper, lower) in enumerate(zip_longest(upper_names, lower_names, fillvalue="")):
        if column == code_column:
            group = ""
        elif upper:
            group = upper
        if lower and group and lower != group:
            names.append(f"{group}_{lower}")
        else:
            names.append(lower or upper)
    return names
