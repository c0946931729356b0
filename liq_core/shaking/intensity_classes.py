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

INTENSITY_CLASS_FORMULA = "I = " + ", ".join(
    f"{midpoint:g} ({name})" for name, midpoint in INTENSITY_CLASS_MIDPOINTS.items() if midpoint >= 4
)
"""The conversion from class 4 upward, as the log and the calculation sheet print it."""

NO_VALUE_CODES = (9999, 99999)
"""Tables of shaking use these numbers for "no value"."""

_LOWER_LIMITS = (1.5, 2.5, 3.5, *STRONG_INTENSITY_LOWER_LIMITS)
"""The instrumental intensity at which each class after the first begins."""

_CLASS_NAME = re.compile(r"(?:震度(?:階級?)?)?(?P<number>[1-7])(?:\(?(?P<half>弱|-|lower|強|\+|upper)\)?)?(?:以下)?")
"""以下 (or less) is read as the class itself, which is safe. 以上 (or more) would not be, and is refused."""
_HALVES = {None: "", "弱": "弱", "-": "弱", "lower": "弱", "強": "強", "+": "強", "upper": "強"}


def intensity_class_of(value: object) -> str | None:
    """Return the class that a value names, such as 6強 for "震度6+". Return None if it names no class."""
    match = _CLASS_NAME.fullmatch(comparable_text(to_label(value)))
    if match is None:
        return None
    name = match["number"] + _HALVES[match["half"]]
    return name if name in INTENSITY_CLASS_MIDPOINTS else None


def is_intensity_class_name(value: object) -> bool:
    """Whether a value can only be a class. 6強 and 震度7 can, but a bare 7 may be a number in any unit."""
    return isinstance(value, str) and intensity_class_of(value) is not None and math.isnan(number_or_nan(value))


def class_intensities(values: Any) -> Any:
    """Turn intensity classes into instrumental intensities. A number that is already a class's midpoint stays.

    `values` is one value, a sequence, a Series or a dict, and the result has the same form. A blank becomes NaN.
    """
    if isinstance(values, dict):
        return {key: class_intensities(value) for key, value in values.items()}

    index, distinct_values = pd.factorize(object_array(np.ravel(np.asarray(values, dtype=object))))
    midpoints = [_midpoint_of(value) for value in distinct_values]
    unreadable = [to_label(value) for value, midpoint in zip(distinct_values, midpoints) if midpoint is None]
    if unreadable:
        raise InputError(
            tr(
                "These are not intensity classes: {values}. Write them as 5弱, 5強, 6弱, 6強 or 7, or choose the unit "
                "JMA instrumental intensity.",
                values=short_list(unreadable),
            )
        )
    # A blank has index -1, which reads the NaN at the end.
    intensities = np.array([*midpoints, np.nan])[index]
    if isinstance(values, pd.Series):
        return pd.Series(intensities, values.index)
    if np.ndim(values) == 0:
        return float(intensities[0])
    return intensities


def _midpoint_of(value: object) -> float | None:
    """Return NaN for "no value", and None for what cannot be read, such as a 6 that may be 6弱 or 6強."""
    name = intensity_class_of(value)
    if name is not None:
        return INTENSITY_CLASS_MIDPOINTS[name]
    number = number_or_nan(value)
    if number in INTENSITY_CLASS_MIDPOINTS.values():
        return number
    if is_blank(value) or number <= 0 or number in NO_VALUE_CODES:
        return math.nan
    return None


def describe_intensity(value: float) -> str:
    """Return an instrumental intensity with its class, such as "5.5 (intensity 6 lower)"."""
    if math.isnan(value):
        return "-"
    class_name = list(INTENSITY_CLASS_MIDPOINTS)[bisect_right(_LOWER_LIMITS, round(value, 9))]
    if class_name in INTENSITY_CLASS_TITLES:
        title = tr(INTENSITY_CLASS_TITLES[class_name])
    else:
        title = tr("intensity {number}", number=class_name)
    # The number is truncated, not rounded: 5.996 is 6弱, and must not be shown as 6.0.
    truncated = math.floor(round(value * 100, 6)) / 100
    return tr("{name} ({detail})", name=f"{truncated:.2f}".removesuffix("0"), detail=title)
