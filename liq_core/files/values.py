"""Values as people type them. Each parser gives NaN for a blank and raises ValueError for what it cannot read."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from numbers import Real
from typing import Any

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
_NEUTRALISED = re.compile(r"'(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")
_LARGEST = 1e15
_LOOKALIKES = str.maketrans(
    {**dict.fromkeys("−‐‑–—―─", "-"), "〜": "~", "\u200b": None, "\ufeff": None, "’": "'", "′": "'", "”": '"'}
)
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}((,\d{3})+\.\d*|(,\d{3}){2,})")
_GROUPED_EUROPEAN = re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+,\d+")
_GROUPED_BY_SPACES = re.compile(r"[+-]?[1-9]\d{0,2}( \d{3})+([.,]\d+)?")
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+")
_EITHER_COMMA = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_DMS = re.compile(
    r"(\d+)[°度d:\- ]+(\d+(?:\.\d+)?)['分m:\- ]*(?:(?<=['分m:\- ])(\d+(?:[.,]\d+)?)(?:''|[\"秒s])?(\d*))?"
)


def normalise_text(value: object) -> str:
    """Text in one width, with look-alike signs unified and the ends trimmed."""
    if isinstance(value, str) and value.isascii():
        return value.strip()
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    return unicodedata.normalize("NFKC", str(value)).translate(_LOOKALIKES).strip()


def comparable_text(value: object) -> str:
    """`normalise_text`, in lower case and without spaces: the form in which words are compared."""
    return "".join(normalise_text(value).casefold().split())


def is_blank(value: object) -> bool:
    if isinstance(value, str) and (not value or value.isdigit()):
        return not value
    text = comparable_text(value)
    return text in _BLANKS or text == "ー"


def to_label(value: object) -> str | None:
    """An id or code as text. A spreadsheet's 12.0 is "12"; "001" stays "001"."""
    if isinstance(value, float):
        return None if math.isnan(value) else str(int(value)) if value.is_integer() else str(value)
    text = "" if value is None else str(value).strip(" \t\r\n\u3000\u00a0\u200b\ufeff")
    # The apostrophe that keeps a spreadsheet from reading text as a formula is not part of the text.
    return (text[1:].lstrip() if _NEUTRALISED.match(text) else text) or None


def to_labels(values: Sequence[Any] | Array) -> Array:
    codes, distinct = pd.factorize(object_array(values))
    return object_array([*map(to_label, distinct), None])[codes]


def parse_number(value: object, units: str = "") -> float:
    """A number, with any of the `units` (a regular expression) after it.

    "1,500" is refused: it is 1.5 in one locale and 1500 in another.
    """
    if (isinstance(value, str) and _PLAIN.fullmatch(value)) or (
        isinstance(value, Real) and not isinstance(value, bool)
    ):
        result = float(value)
    elif is_blank(value):
        return math.nan
    else:
        text = re.sub(r"^'?([+-]?)\s*", r"\1", re.sub("^[▲△ー]", "-", normalise_text(value).casefold()))
        if units:
            text = re.sub(rf"\s*(?:{units})$", "", text)
        if _GROUPED_BY_SPACES.fullmatch(text):
            text = text.replace(" ", "")
        if _GROUPED.fullmatch(text):
            text = text.replace(",", "")
        elif _GROUPED_EUROPEAN.fullmatch(text) or (
            _DECIMAL_COMMA.fullmatch(text) and not _EITHER_COMMA.fullmatch(text)
        ):
            text = text.replace(".", "").replace(",", ".")
        if not _PLAIN.fullmatch(text):
            raise ValueError(value)
        result = float(text)
    if abs(result) > _LARGEST:
        raise ValueError(value)
    return result


@lru_cache(maxsize=4096, typed=True)  # logs repeat the same few depths and counts
def number_or_nan(value: object) -> float:
    try:
        return parse_number(value)
    except ValueError:
        return math.nan


def parse_degrees(value: object) -> float:
    """Decimal degrees, or degrees, minutes and seconds with any usual separators or none (1394530.5)."""
    text = (
        re.sub(r"^(北緯|東経|[ne])\s*|\s*[ne]$", "", normalise_text(value).casefold())
        if isinstance(value, str)
        else value
    )
    try:
        decimal = parse_number(text, "°|度")
    except ValueError:
        match = _DMS.fullmatch(re.sub(r"\s+(?=[^\d\s])", "", str(text)))
        if match is None:
            raise
        seconds = (match[3] or "0").replace(",", ".") + (f".{match[4]}" if match[4] else "")
        return from_dms(float(match[1]), float(match[2]), float(seconds))
    if 200_000 <= decimal < 1_550_000:
        return from_dms(decimal // 10_000, decimal // 100 % 100, decimal % 100)
    return decimal


def parse_packed_degrees(value: object) -> float:
    """As `parse_degrees`, where the header says that even 35.4048 is 35°40′48″."""
    plain = number_or_nan(value)
    return parse_degrees(round(plain * 10_000, 6) if plain < 200 else value)


def from_dms(whole: float, minutes: float, seconds: float) -> float:
    if minutes > 60 or seconds > 60 or minutes < 0 or seconds < 0:
        raise ValueError(minutes, seconds)
    return whole + minutes / 60 + seconds / 3600


def parse_column(values: Sequence[Any] | Array, parser: Callable[[Any], float] = parse_number) -> tuple[Array, Array]:
    """Parse each distinct value once. Returns the numbers, and which could not be read (NaN among them)."""
    codes, distinct = pd.factorize(object_array(values))
    # One unmistakable decimal comma settles what "1,500" means in this column.
    texts = [normalise_text(value) for value in distinct if isinstance(value, str) and "," in value]
    comma_is_decimal = any(_DECIMAL_COMMA.fullmatch(text) and not _EITHER_COMMA.fullmatch(text) for text in texts)
    numbers, unreadable = np.full(len(distinct) + 1, np.nan), np.zeros(len(distinct) + 1, dtype=bool)
    for index, value in enumerate(distinct):
        try:
            either = comma_is_decimal and _EITHER_COMMA.fullmatch(normalise_text(value))
            numbers[index] = parser(normalise_text(value).replace(",", ".") if either else value)
        except (ValueError, OverflowError):
            unreadable[index] = True
    return numbers[codes], unreadable[codes]
