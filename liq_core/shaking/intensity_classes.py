"""JMA's intensity classes (震度階級), and the instrumental intensity that stands for each."""

from __future__ import annotations

import math
import re
from bisect import bisect_right
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import object_array
from ..choices import INTENSITY_CLASS_MIDPOINTS, INTENSITY_CLASS_TITLES, STRONG_INTENSITY_LOWER_LIMITS
from ..errors import InputError
from ..files.values import comparable_text, is_blank, number_or_nan, to_label
from ..text import short_list, tr

CLASS_RULE = "I = " + ", ".join(
    f"{middle:g} ({name})" for name, middle in INTENSITY_CLASS_MIDPOINTS.items() if middle >= 4
)
_STARTS = (1.5, 2.5, 3.5, *STRONG_INTENSITY_LOWER_LIMITS)
_WORDED = re.compile(r"(?:震度(?:階級?)?)?([1-7])(?:\(?(弱|-|lower|強|\+|upper)\)?)?(?:以下)?")
"""“Or less” errs on the safe side. “Or more” would not, and is refused."""
_NO_VALUE = (0, 9999, 99999)


def intensity_class_of(value: object) -> str | None:
    """The class that a value names, if it does."""
    words = _WORDED.fullmatch(comparable_text(to_label(value)))
    name = words and words[1] + ("" if not words[2] else "弱" if words[2] in ("弱", "-", "lower") else "強")
    return name if name in INTENSITY_CLASS_MIDPOINTS else None


def is_intensity_class_name(value: object) -> bool:
    """Whether it can only be a class: 6強 or 震度7, but not a bare 7."""
    return isinstance(value, str) and intensity_class_of(value) is not None and math.isnan(number_or_nan(value))


def class_intensities(values: Any) -> Any:
    """Each class as its instrumental intensity, in the shape given. What is already such a middle stays."""
    if isinstance(values, dict):
        return {key: class_intensities(value) for key, value in values.items()}
    index, distinct = pd.factorize(object_array(np.ravel(np.asarray(values, dtype=object))))
    middles = np.array([*map(_middle, distinct), np.nan])
    if (unclear := np.isinf(middles[:-1])).any():
        raise InputError(
            tr(
                "These are not intensity classes: {values}. Write them as 5弱, 5強, 6弱, 6強 or 7, or choose the unit "
                "JMA instrumental intensity.",
                values=short_list(map(to_label, distinct[unclear])),
            )
        )
    if isinstance(values, pd.Series):
        return pd.Series(middles[index], values.index)
    return middles[index] if np.ndim(values) else float(middles[index[0]])


def _middle(value: object) -> float:
    """Infinity for what cannot be read, such as a 6 that may be 6弱 or 6強."""
    number, name = number_or_nan(value), intensity_class_of(value)
    if name is not None or number in INTENSITY_CLASS_MIDPOINTS.values():
        return number if name is None else INTENSITY_CLASS_MIDPOINTS[name]
    return math.nan if is_blank(value) or number < 0 or number in _NO_VALUE else math.inf


def describe_intensity(value: float) -> str:
    if math.isnan(value):
        return "-"
    name = list(INTENSITY_CLASS_MIDPOINTS)[bisect_right(_STARTS, round(value, 9))]
    title = (
        tr(INTENSITY_CLASS_TITLES[name]) if name in INTENSITY_CLASS_TITLES else tr("intensity {number}", number=name)
    )
    # Cut, not rounded: 5.996 is still 6弱.
    shown = f"{math.floor(round(value * 100, 6)) / 100:.2f}".removesuffix("0")
    return tr("{name} ({detail})", name=shown, detail=title)
