"""One map against another: a second scenario, or a result from outside such as the prefecture's."""

from __future__ import annotations

import re
from enum import IntEnum

import numpy as np
import pandas as pd

from ..arrays import Array, float_column, object_array, take_or_blank
from ..classes import HIGHEST_RISK, LEGENDS, NO_TARGET_NAME, PL_LIMITS
from ..errors import InputError
from ..feedback import Feedback
from ..files.values import comparable_text, is_blank, number_or_nan, parse_column
from ..geometry.overlay import locate_points
from ..geometry.polygons import Polygons
from ..grading import class_indices
from ..text import short_list, tr

_RANGE = re.compile(r"(?:([\d.]+)[<≦≤]=?)?pl値?(?:([<≦≤=>≧≥])=?([\d.]+))?")


class ExternalScale(IntEnum):
    """What the numbers of an outside result are."""

    PL = 0
    CLASS_FROM_0 = 1
    CLASS_FROM_1 = 2
    CLASS_DOWN_FROM_1 = 3


def read_external_result(values: Array, scale: ExternalScale | None, name: str) -> pd.DataFrame:
    """`risk` and `pl` from PL values, class numbers, ranges such as 5<PL≦15, or the words of a known legend."""
    numbers, worded = parse_column(values) if values.dtype == object else (values, np.zeros(len(values), dtype=bool))
    if worded.any():
        return pd.DataFrame({"risk": _classes_of(values, name), "pl": np.nan})
    known = numbers[~np.isnan(numbers)]
    if scale is None and np.isin(known, range(HIGHEST_RISK + 3)).all():
        raise InputError(
            tr("{name} holds only small whole numbers. Say whether they are PL values or classes.", name=name)
        )
    if not scale:
        pl = np.where(numbers < 0, np.nan, numbers)
        return pd.DataFrame({"risk": class_indices(pl, PL_LIMITS), "pl": pl})
    risk = {
        ExternalScale.CLASS_FROM_0: numbers,
        ExternalScale.CLASS_FROM_1: numbers - 1,
        ExternalScale.CLASS_DOWN_FROM_1: 4 - numbers,
    }[scale]
    return pd.DataFrame({"risk": np.where(np.isin(risk, range(HIGHEST_RISK + 1)), risk, np.nan), "pl": np.nan})


def _classes_of(values: Array, name: str) -> Array:
    codes, texts = pd.factorize(object_array(values))
    classes = {text: _class_of_range(comparable_text(text)) for text in texts}
    words = {comparable_text(text): text for text, risk in classes.items() if risk is None}
    words = {re.sub("^(液状化)?(危険度|の可能性)[がは]?", "", word): text for word, text in words.items()}
    # Legends share words: 高い is the highest class in one and the second in another.
    readings = {
        tuple(wording.japanese.index(word) for word in words)
        for wording in LEGENDS.values()
        if {*words} <= {*wording.japanese}
    }
    if len(readings) != 1:
        raise InputError(
            tr(
                "The classes of {name} cannot be told from their words: {words}. Give a field of PL values or class "
                "numbers.",
                name=name,
                words=short_list(words.values()),
            )
        )
    classes.update(zip(words.values(), readings.pop()))
    return np.array([*classes.values(), np.nan], dtype=float)[codes]


def _class_of_range(text: str) -> float | None:
    if is_blank(text) or re.search("データなし|区域外", text):
        return np.nan
    if NO_TARGET_NAME[2:] in text:
        return 0.0
    match = _RANGE.search(text)
    if match is None or not (match[1] or match[3]):
        return None
    low = number_or_nan(match[3] if match[2] and match[2] in ">≧≥" else match[1])
    high = number_or_nan(match[3]) if match[2] and match[2] in "<≦≤=" else np.inf
    lowest, highest = class_indices(np.array([np.nan_to_num(low + 1e-6), high]), PL_LIMITS)
    # A range that spans two of our classes is neither.
    return float(highest) if lowest == highest or (np.isnan(low) and high <= PL_LIMITS[1]) else None


def compare_results(
    own: pd.DataFrame, cells: Polygons, other: pd.DataFrame, areas: Polygons, feedback: Feedback
) -> pd.DataFrame:
    """Each cell against what holds its centre. Where either is unknown, so is the difference."""
    holder = locate_points(areas, cells.centres)
    if (holder < 0).all():
        raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
    table = pd.DataFrame({name: float_column(own, name) for name in ("risk", "pl")})
    for name in ("risk", "pl"):
        table[f"{name}_other"] = take_or_blank(float_column(other, name), holder)
        table[f"{name}_diff"] = table[name] - table[f"{name}_other"]
    step = table["risk_diff"]
    feedback.info(
        tr(
            "Of the cells that both maps class, {higher:,} are higher, {same:,} the same and {lower:,} lower.",
            higher=int((step > 0).sum()),
            same=int((step == 0).sum()),
            lower=int((step < 0).sum()),
        )
    )
    return table
