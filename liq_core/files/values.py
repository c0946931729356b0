"""Parse values as people type them. Each parser returns NaN for a blank, and raises ValueError for other text."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from numbers import Real
from typing import Any, cast

import numpy as np
import pandas as pd

from ..arrays import Array, object_array

_BLANKS = frozenset(
    (
        "",
        "-",
        "--",
        "---",
        "/",
        "na",
        "n/a",
        "#n/a",
        "nan",
        "null",
        "none",
        "不明",
        "なし",
        "無し",
        "欠測",
        "未測定",
        "未実施",
        "未試験",
        "***",
        "...",
    )
)
# A leading apostrophe stops a spreadsheet from reading text as a formula.
_ESCAPED_FORMULA = re.compile(r"'(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")
_LARGEST_NUMBER = 1e15
_LOOKALIKES = str.maketrans(
    {**dict.fromkeys("−‐‑–—―─", "-"), "〜": "~", "\u200b": None, "\ufeff": None, "’": "'", "′": "'", "”": '"'}
)
_PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII)
# Examples: 1,500.5 and 1,500,000.
_GROUPED_BY_COMMAS = re.compile(r"[+-]?[1-9]\d{0,2}((,\d{3})+\.\d*|(,\d{3}){2,})")
# Example: 1.500,5.
_GROUPED_BY_POINTS = re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+,\d+")
# Example: 1 500,5.
_GROUPED_BY_SPACES = re.compile(r"[+-]?[1-9]\d{0,2}( \d{3})+([.,]\d+)?")
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+")
# 1,500 is 1.5 in one locale and 1500 in another.
_AMBIGUOUS_COMMA = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_DEGREES_MINUTES_SECONDS = re.compile(
    r"(?P<degrees>\d+)[°度d:\- ]+"
    r"(?P<minutes>\d+(?:\.\d+)?)['分m:\- ]*"
    # The decimals of the seconds may follow their sign, as in 30"5.
    r"(?:(?<=['分m:\- ])(?P<seconds>\d+(?:[.,]\d+)?)(?:''|[\"秒s])?(?P<decimals>\d*))?"
)
_COMPASS_WORDS = re.compile(r"^(北緯|東経|[ne])\s*|\s*[ne]$")
# Japan lies between 20°00′00″ (north) and 155°00′00″ (east).
_SMALLEST_DDDMMSS, _LARGEST_DDDMMSS = 200_000, 1_550_000


def normalise_text(value: object) -> str:
    """Return trimmed text, with full-width and half-width forms and look-alike signs unified. None and NaN give ""."""
    if isinstance(value, str) and value.isascii():
        return value.strip()
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    return unicodedata.normalize("NFKC", str(value)).translate(_LOOKALIKES).strip()


def comparable_text(value: object) -> str:
    """Return the form in which words are compared: normalised, in lower case and without spaces."""
    return "".join(normalise_text(value).casefold().split())


def is_blank(value: object) -> bool:
    """Return whether a cell is empty, or has a word or sign for no value, such as "-" or 不明."""
    if isinstance(value, str):
        # The two commonest cases are settled without normalising the text.
        if not value:
            return True
        if value.isdigit():
            return False
    text = comparable_text(value)
    return text in _BLANKS or text == "ー"


def to_label(value: object) -> str | None:
    """Return an id or code as text, or None if it is empty. A spreadsheet's 12.0 gives "12"; "001" stays "001"."""
    if value is None:
        return None
    if isinstance(value, float):
        if math.isnan(value):
            return None
        return str(int(value)) if value.is_integer() else str(value)
    text = str(value).strip(" \t\r\n\u3000\u00a0\u200b\ufeff")
    if _ESCAPED_FORMULA.match(text):
        text = text[1:].lstrip()
    return text or None


def to_labels(values: Sequence[Any] | Array) -> Array:
    """Apply `to_label` to a column, and return an object array."""
    codes, distinct = pd.factorize(object_array(values))
    # A missing value has the code -1, which picks the None at the end.
    return object_array([*map(to_label, distinct), None])[codes]


def parse_number(value: object, units: str = "") -> float:
    """Parse a number that may be followed by one of the `units` (a regular expression).

    "1,500" is refused, because it is 1.5 in one locale and 1500 in another.
    """
    if isinstance(value, str):
        is_plain = _PLAIN_NUMBER.fullmatch(value) is not None
    else:
        is_plain = isinstance(value, Real) and not isinstance(value, bool)
    if is_plain:
        number = float(cast(float, value))
    elif is_blank(value):
        return math.nan
    else:
        text = _plain_number_text(value, units)
        if not _PLAIN_NUMBER.fullmatch(text):
            raise ValueError(value)
        number = float(text)
    if abs(number) > _LARGEST_NUMBER:
        raise ValueError(value)
    return number


def _plain_number_text(value: object, units: str) -> str:
    """Remove the unit and the separators of thousands, and use the usual minus sign and decimal point."""
    text = re.sub("^[▲△ー]", "-", normalise_text(value).casefold())
    text = re.sub(r"^'?([+-]?)\s*", r"\1", text)
    if units:
        text = re.sub(rf"\s*(?:{units})$", "", text)
    if _GROUPED_BY_SPACES.fullmatch(text):
        text = text.replace(" ", "")
    if _GROUPED_BY_COMMAS.fullmatch(text):
        return text.replace(",", "")
    if _GROUPED_BY_POINTS.fullmatch(text) or _has_clear_decimal_comma(text):
        return text.replace(".", "").replace(",", ".")
    return text


def _has_clear_decimal_comma(text: str) -> bool:
    return bool(_DECIMAL_COMMA.fullmatch(text)) and not _AMBIGUOUS_COMMA.fullmatch(text)


@lru_cache(maxsize=4096, typed=True)  # Logs repeat the same few depths and counts.
def number_or_nan(value: object) -> float:
    try:
        return parse_number(value)
    except ValueError:
        return math.nan


def parse_degrees(value: object) -> float:
    """Parse decimal degrees, or degrees, minutes and seconds with any usual separators or none (1394530.5)."""
    if isinstance(value, str):
        value = _COMPASS_WORDS.sub("", normalise_text(value).casefold())
    try:
        number = parse_number(value, "°|度")
    except ValueError:
        match = _DEGREES_MINUTES_SECONDS.fullmatch(re.sub(r"\s+(?=[^\d\s])", "", str(value)))
        if match is None:
            raise
        seconds = (match["seconds"] or "0").replace(",", ".")
        if match["decimals"]:
            seconds += "." + match["decimals"]
        return degrees_from_dms(float(match["degrees"]), float(match["minutes"]), float(seconds))
    if _SMALLEST_DDDMMSS <= number < _LARGEST_DDDMMSS:
        return degrees_from_dms(number // 10_000, number // 100 % 100, number % 100)
    return number


def parse_packed_degrees(value: object) -> float:
    """Parse like `parse_degrees`, for a column whose header says that 35.4048 means 35°40′48″."""
    number = number_or_nan(value)
    if number < 200:
        return parse_degrees(round(number * 10_000, 6))
    return parse_degrees(value)


def degrees_from_dms(degrees: float, minutes: float, seconds: float) -> float:
    if minutes > 60 or seconds > 60 or minutes < 0 or seconds < 0:
        raise ValueError(minutes, seconds)
    return degrees + minutes / 60 + seconds / 3600


def parse_column(values: Sequence[Any] | Array, parser: Callable[[Any], float] = parse_number) -> tuple[Array, Array]:
    """Return a column's numbers, and a mask of the cells that could not be read. Those cells give NaN.

    Each distinct value is parsed only once.
    """
    codes, distinct = pd.factorize(object_array(values))
    # One clear decimal comma settles what "1,500" means in this column.
    comma_is_decimal = any(
        _has_clear_decimal_comma(normalise_text(value)) for value in distinct if isinstance(value, str) and "," in value
    )
    # The extra last entry is for missing values, whose code is -1.
    numbers = np.full(len(distinct) + 1, np.nan)
    is_unreadable = np.zeros(len(distinct) + 1, dtype=bool)
    for index, value in enumerate(distinct):
        try:
            if comma_is_decimal and _AMBIGUOUS_COMMA.fullmatch(normalise_text(value)):
                value = normalise_text(value).replace(",", ".")
            numbers[index] = parser(value)
        except (ValueError, OverflowError):
            is_unreadable[index] = True
    return numbers[codes], is_unreadable[codes]
