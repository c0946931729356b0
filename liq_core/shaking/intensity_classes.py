"""JMA's intensity classes (震度階級), and the instrumental intensity that stands for each."""

from __future__ import annotations

import math
import re
from bisect import bisect_right
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import objects
from ..choices import CLASS_TITLES, MIDDLES, STRONG_STARTS
from ..errors import InputError
from ..files.values import compact, is_blank, label, number_or_nan
from ..text import listed, tr

CLASS_RULE = "I = " + ", ".join(f"{middle:g} ({name})" for name, middle in MIDDLES.items() if middle >= 4)
_STARTS = (1.5, 2.5, 3.5, *STRONG_STARTS)
_WORDED = re.compile(r"(?:震度(?:階級?)?)?([1-7])(?:\(?(弱|-|lower|強|\+|upper)\)?)?(?:以下)?")
"""“Or less” errs on the safe side. “Or more” would not, and is refused."""
_NO_VALUE = (0, 9999, 99999)


def class_of(value: object) -> str | None:
    """The class that a value names, if it does."""
    words = _WORDED.fullmatch(compact(label(value)))
    name = words and words[1] + ("" if not words[2] else "弱" if words[2] in ("弱", "-", "lower") else "強")
    return name if name in MIDDLES else None


def names_a_class(value: object) -> bool:
    """Whether it can only be a class: 6強 or 震度7, but not a bare 7."""
    return isinstance(value, str) and class_of(value) is not None and math.isnan(number_or_nan(value))


def class_intensities(values: Any) -> Any:
    """Each class as its instrumental intensity, in the shape given. What is already such a middle stays."""
    if isinstance(values, dict):
        return {key: class_intensities(value) for key, value in values.items()}
    index, distinct = pd.factorize(objects(np.ravel(np.asarray(values, dtype=object))))
    middles = np.array([*map(_middle, distinct), np.nan])
    if (unclear := np.isinf(middles[:-1])).any():
        raise InputError(
            tr(
                "These are not intensity classes: {values}. Write them as 5弱, 5強, 6弱, 6強 or 7, or choose the unit "
                "JMA instrumental intensity.",
                values=listed(map(label, distinct[unclear])),
            )
        )
    if isinstance(values, pd.Series):
        return pd.Series(middles[index], values.index)
    return middles[index] if np.ndim(values) else float(middles[index[0]])


def _middle(value: object) -> float:
    """Infinity for what cannot be read, such as a 6 that may be 6弱 or 6強."""
    number, name = number_or_nan(value), class_of(value)
    if name is not None or number in MIDDLES.values():
        return number if name is None else MIDDLES[name]
    return math.nan if is_blank(value) or number < 0 or number in _NO_VALUE else math.inf


def describe_intensity(value: float) -> str:
    if math.isnan(value):
        return "-"
    name = list(MIDDLES)[bisect_right(_STARTS, round(value, 9))]
    title = tr(CLASS_TITLES[name]) if name in CLASS_TITLES else tr("intensity {number}", number=name)
    # Cut, not rounded: 5.996 is still 6弱.
    shown = f"{math.floor(round(value * 100, 6)) / 100:.2f}".removesuffix("0")
    return tr("{name} ({detail})", name=shown, detail=title)
