"""Compare a map with another: a second scenario, or an external result such as the prefecture's map."""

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
from ..text import short_list, tr
from .classification import risk_class

_PL_RANGE = re.compile(r"(?:(?P<left>[\d.]+)[<≦≤]=?)?pl値?(?:(?P<sign>[<≦≤=>≧≥])=?(?P<right>[\d.]+))?")
_GREATER_SIGNS = (">", "≧", "≥")
_CLASS_NAME_PREFIX = re.compile("^(液状化)?(危険度|の可能性)[がは]?")
_NO_DATA_NAME = re.compile("データなし|区域外")
_NO_TARGET_ENDING = NO_TARGET_NAME.removeprefix("判定")
_POSSIBLE_CLASS_NUMBERS = range(6)


class ExternalScale(IntEnum):
    """What the numbers of an external result mean."""

    PL = 0
    CLASS_FROM_0 = 1
    """Classes from 0 (lowest risk) to 3 (highest)."""
    CLASS_FROM_1 = 2
    """Classes from 1 (lowest risk) to 4 (highest)."""
    CLASS_DOWN_FROM_1 = 3
    """Classes from 1 (highest risk) to 4 (lowest)."""


def read_external_result(values: Array, scale: ExternalScale | None, name: str) -> pd.DataFrame:
    """Return `risk` and `pl` for each value of the field `name`. `pl` is NaN unless the values are PL values.

    The values may be PL values, class numbers, ranges such as 5<PL≦15, or the class names of a known legend.
    """
    numbers = values
    if values.dtype == object:
        numbers, is_text = parse_column(values)
        if is_text.any():
            return pd.DataFrame({"risk": _classes_from_texts(values, name), "pl": np.nan})
    if scale is None and np.isin(numbers[~np.isnan(numbers)], _POSSIBLE_CLASS_NUMBERS).all():
        raise InputError(
            tr("{name} holds only small whole numbers. Say whether they are PL values or classes.", name=name)
        )
    if scale is None or scale == ExternalScale.PL:
        pl = np.where(numbers < 0, np.nan, numbers)
        return pd.DataFrame({"risk": risk_class(pl), "pl": pl})
    risk = {
        ExternalScale.CLASS_FROM_0: numbers,
        ExternalScale.CLASS_FROM_1: numbers - 1,
        ExternalScale.CLASS_DOWN_FROM_1: HIGHEST_RISK + 1 - numbers,
    }[scale]
    is_valid = np.isin(risk, range(HIGHEST_RISK + 1))
    return pd.DataFrame({"risk": np.where(is_valid, risk, np.nan), "pl": np.nan})


def _classes_from_texts(values: Array, field_name: str) -> Array:
    text_index, texts = pd.factorize(object_array(values))
    class_of_text = {text: _class_from_range(comparable_text(text)) for text in texts}
    class_names = [text for text, risk in class_of_text.items() if risk is None]
    class_of_text.update(_classes_from_names(class_names, field_name))
    # A missing value has the index -1, which picks the NaN at the end.
    return np.array([*class_of_text.values(), np.nan], dtype=float)[text_index]


def _classes_from_names(texts: list[str], field_name: str) -> dict[str, int]:
    """Return the class of each text, if all the legends that have these names agree about them."""
    # One name may be spelt in several ways, with or without a prefix such as 危険度が.
    names = [_CLASS_NAME_PREFIX.sub("", comparable_text(text)) for text in texts]
    # Legends share names: 高い is the highest class in one, and the second highest in another.
    interpretations = {
        tuple(legend.japanese.index(name) for name in names)
        for legend in LEGENDS.values()
        if set(names) <= set(legend.japanese)
    }
    if len(interpretations) != 1:
        raise InputError(
            tr(
                "The classes of {name} cannot be identified from their names: {words}. Give a field of PL values or "
                "class numbers.",
                name=field_name,
                words=short_list(texts),
            )
        )
    return dict(zip(texts, interpretations.pop()))


def _class_from_range(text: str) -> float | None:
    """Return the class of a range such as 5<pl≦15, NaN for no data, or None if the text is not one class's range."""
    if is_blank(text) or _NO_DATA_NAME.search(text):
        return np.nan
    if _NO_TARGET_ENDING in text:
        return 0.0
    match = _PL_RANGE.search(text)
    if match is None or not (match["left"] or match["right"]):
        return None
    if match["sign"] in _GREATER_SIGNS:
        lower_limit = number_or_nan(match["right"])
        upper_limit = np.inf
    else:
        lower_limit = number_or_nan(match["left"])
        upper_limit = number_or_nan(match["right"]) if match["sign"] else np.inf
    # The lower limit itself belongs to the class below. A range without a lower limit starts at 0.
    lowest_class, highest_class = risk_class(np.array([np.nan_to_num(lower_limit + 1e-6), upper_limit]))
    is_up_to_pl_5 = np.isnan(lower_limit) and upper_limit <= PL_LIMITS[1]
    if lowest_class == highest_class or is_up_to_pl_5:
        return float(highest_class)
    return None


def compare_results(
    results: pd.DataFrame, cells: Polygons, other_results: pd.DataFrame, other_areas: Polygons, feedback: Feedback
) -> pd.DataFrame:
    """Compare each cell's class and PL with those of the other map's area that holds the cell's centre.

    A difference is this map's value minus the other's. It is NaN where either is unknown.
    """
    area_of_cell = locate_points(other_areas, cells.centres)
    if (area_of_cell < 0).all():
        raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
    table = pd.DataFrame({name: float_column(results, name) for name in ("risk", "pl")})
    table["risk_other"] = take_or_blank(float_column(other_results, "risk"), area_of_cell)
    table["risk_diff"] = table["risk"] - table["risk_other"]
    table["pl_other"] = take_or_blank(float_column(other_results, "pl"), area_of_cell)
    table["pl_diff"] = table["pl"] - table["pl_other"]
    feedback.info(
        tr(
            "Of the cells that both maps class, {higher:,} are higher, {same:,} the same and {lower:,} lower.",
            higher=int((table["risk_diff"] > 0).sum()),
            same=int((table["risk_diff"] == 0).sum()),
            lower=int((table["risk_diff"] < 0).sum()),
        )
    )
    return table
