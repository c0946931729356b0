"""Yokohama City's ranks for steep slopes in an earthquake."""

from __future__ import annotations

import math
import re

import numpy as np
import pandas as pd

from ..arrays import Array, blank_where, max_by, object_array
from ..choices import INTENSITY_CLASS_TITLES, SHAKING_UNITS, STRONG_INTENSITY_LOWER_LIMITS, ShakingUnit
from ..classes import NO_DATA, OK, SLOPE_RANKS, Flag
from ..errors import InputError
from ..feedback import Feedback
from ..files.values import comparable_text, is_blank, parse_column, parse_number, to_label
from ..geometry.overlay import point_polygon_pairs
from ..geometry.polygons import Polygons
from ..grading import flag_codes
from ..shaking.intensity_classes import intensity_class_of
from ..shaking.units import checked_shaking
from ..text import short_list, tr

_INTENSITY_STEPS = STRONG_INTENSITY_LOWER_LIMITS[:-1]
_SCORE_STEPS = (13, 23)
# A row for each step of intensity from the weakest, a letter for each step of score.
_TABLE = np.array([["ABC".index(letter) for letter in row] for row in ("CCC", "CCB", "CBA", "BAA", "AAA")])
_NO_VALUE = 9999
_HALF_CLASSES: dict[str | None, float] = dict(zip(INTENSITY_CLASS_TITLES, _INTENSITY_STEPS))
_SOUND = re.compile("1|true|t|yes|y|sound|○|〇|◯|健全|(対策工?|施工)?(有り?|あり|済み?)|概成|完了")
_NONE = re.compile("0|false|f|no|n|×|(対策工?)?(無し?|なし)|未(対策|施工|着手)?|(異常|変状)(有り?|あり)")


def _works(value: object) -> float:
    text = comparable_text(to_label(value))
    if _SOUND.fullmatch(text):
        return 1.0
    if is_blank(value) or _NONE.fullmatch(text):
        return 0.0
    raise ValueError(value)


def _intensity(value: object) -> float:
    """A half class such as 5強 gives the lowest instrumental intensity in it."""
    if (name := intensity_class_of(value)) in _HALF_CLASSES:
        return _HALF_CLASSES[name]
    return parse_number(value.strip().removeprefix("震度") if isinstance(value, str) else value)


def read_intensities(values: Array, name: str, feedback: Feedback) -> Array:
    """Instrumental intensities, or classes such as 5強. NaN for the rest, which would otherwise rank lowest."""
    numbers, facts = parse_column(values, _intensity)[0], SHAKING_UNITS[ShakingUnit.INTENSITY]
    given = numbers[(numbers > 0) & (numbers < _NO_VALUE)]
    if not len(given) or not facts.lowest <= np.median(given) <= facts.highest:
        raise InputError(tr("{name} holds no JMA intensity. Give values such as 5.7 or 6弱, not gal or g.", name=name))
    return checked_shaking(np.where(numbers >= facts.lowest, numbers, math.nan), ShakingUnit.INTENSITY, name, feedback)


def highest_intensity_per_slope(intensities: Array, cells: Polygons, owner: Array, points: Array, count: int) -> Array:
    """For each slope, the highest intensity among the cells that hold any of its points."""
    point, cell = point_polygon_pairs(cells, points)
    if not len(point):
        raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
    return max_by(owner[point], intensities[cell], count)


def rank_slopes(scores: Array, intensities: Array, works: Array | None, feedback: Feedback) -> pd.DataFrame:
    """Sound countermeasure works lower the rank by one. Works that cannot be read count as none."""
    score = parse_column(scores, lambda value: parse_number(value, "点"))[0]
    if not (score >= 0).any():
        raise InputError(tr("The score field holds no numbers. Choose the field with each slope's points."))
    sound, unreadable = parse_column(np.full(len(score), None) if works is None else works, _works)
    if works is not None and unreadable.any():
        feedback.warn(
            tr(
                "These values of the works field are not understood and count as no works: {values}",
                values=short_list(pd.unique(works[unreadable])),
            )
        )
    known = (score >= 0) & ~np.isnan(intensities)
    # A computed 5.5 may fall a hair short.
    row = np.searchsorted(_INTENSITY_STEPS, np.round(intensities, 6), side="right")
    rank = np.minimum(_TABLE[row, np.searchsorted(_SCORE_STEPS, score)] + (sound == 1), 2)
    return pd.DataFrame(
        {
            "slope_int": intensities,
            "slope_rank": blank_where(object_array(list(SLOPE_RANKS))[rank], ~known),
            "status": object_array([NO_DATA, OK])[known.astype(int)],
            "flags": flag_codes(
                (~(score >= 0) | unreadable) * int(Flag.BAD_VALUE) | np.isnan(intensities) * int(Flag.NO_SHAKING)
            ),
        }
    )


def count_by_rank(ranks: pd.DataFrame) -> pd.DataFrame:
    counts = ranks["slope_rank"].value_counts()
    totals = [*(int(counts.get(rank, 0)) for rank in SLOPE_RANKS), int(ranks["slope_rank"].isna().sum())]
    return pd.DataFrame({"slope_rank": [*SLOPE_RANKS, None], "count": totals})
