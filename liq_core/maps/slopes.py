"""Yokohama City's ranks for the danger that a steep slope collapses in an earthquake."""

from __future__ import annotations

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

_INTENSITY_LIMITS = STRONG_INTENSITY_LOWER_LIMITS[:-1]
_SCORE_LIMITS = (13, 23)
# The three letters of a row are for a score up to 13, up to 23, and over 23. A is the most dangerous rank.
_RANK_TABLE = (
    "CCC",  # Intensity below 4.5.
    "CCB",  # From 4.5 (5弱).
    "CBA",  # From 5.0 (5強).
    "BAA",  # From 5.5 (6弱).
    "AAA",  # From 6.0 (6強 and 7).
)
_RANKS = list(SLOPE_RANKS)
_RANK_INDEX_TABLE = np.array([[_RANKS.index(letter) for letter in row] for row in _RANK_TABLE])
_NO_DATA_INTENSITY = 9999
_LOWEST_INTENSITY_OF_CLASS: dict[str | None, float] = dict(zip(INTENSITY_CLASS_TITLES, _INTENSITY_LIMITS))
_SOUND_WORKS = re.compile("1|true|t|yes|y|sound|○|〇|◯|健全|(対策工?|施工)?(有り?|あり|済み?)|概成|完了")
_NO_SOUND_WORKS = re.compile("0|false|f|no|n|×|(対策工?)?(無し?|なし)|未(対策|施工|着手)?|(異常|変状)(有り?|あり)")


def read_intensities(values: Array, name: str, feedback: Feedback) -> Array:
    """Read instrumental intensities, or classes such as 5強, from the field `name`.

    Any other value becomes NaN. As a number, it would give its slope the safest rank.
    """
    intensities = parse_column(values, _parse_intensity)[0]
    unit = SHAKING_UNITS[ShakingUnit.INTENSITY]
    filled = intensities[(intensities > 0) & (intensities < _NO_DATA_INTENSITY)]
    if not len(filled) or not unit.lowest <= np.median(filled) <= unit.highest:
        raise InputError(tr("{name} holds no JMA intensity. Give values such as 5.7 or 6弱, not gal or g.", name=name))
    intensities = np.where(intensities >= unit.lowest, intensities, np.nan)
    return checked_shaking(intensities, ShakingUnit.INTENSITY, name, feedback)


def highest_intensity_per_slope(
    cell_intensities: Array, cells: Polygons, slope_of_point: Array, points: Array, slope_count: int
) -> Array:
    """Return, for each slope, the highest intensity among the cells that hold any of its points."""
    point, cell = point_polygon_pairs(cells, points)
    if not len(point):
        raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
    return max_by(slope_of_point[point], cell_intensities[cell], slope_count)


def rank_slopes(scores: Array, intensities: Array, works: Array | None, feedback: Feedback) -> pd.DataFrame:
    """Return the rank of each slope, from its survey score and its intensity.

    Sound countermeasure works make the rank one step safer. A `works` value that cannot be read counts as no works.
    """
    score = parse_column(scores, _parse_score)[0]
    has_score = score >= 0
    if not has_score.any():
        raise InputError(tr("The score field holds no numbers. Choose the field with each slope's points."))
    has_sound_works, works_unreadable = _read_works(works, len(score), feedback)

    # A computed intensity of 5.5 may be a tiny amount less than 5.5, so it is rounded first.
    row = np.searchsorted(_INTENSITY_LIMITS, np.round(intensities, 6), side="right")
    column = np.searchsorted(_SCORE_LIMITS, score)
    rank_index = _RANK_INDEX_TABLE[row, column]
    rank_index = np.where(has_sound_works, np.minimum(rank_index + 1, len(_RANKS) - 1), rank_index)

    has_intensity = ~np.isnan(intensities)
    has_rank = has_score & has_intensity
    flags = np.where(~has_score | works_unreadable, int(Flag.BAD_VALUE), 0)
    flags[~has_intensity] |= int(Flag.NO_SHAKING)
    return pd.DataFrame(
        {
            "slope_int": intensities,
            "slope_rank": blank_where(object_array(_RANKS)[rank_index], ~has_rank),
            "status": np.where(has_rank, OK, NO_DATA).astype(object),
            "flags": flag_codes(flags),
        }
    )


def count_by_rank(ranks: pd.DataFrame) -> pd.DataFrame:
    """Count the slopes of each rank. The last row counts those that have no rank."""
    count_of_rank = ranks["slope_rank"].value_counts()
    counts = [int(count_of_rank.get(rank, 0)) for rank in _RANKS]
    unranked_count = int(ranks["slope_rank"].isna().sum())
    return pd.DataFrame({"slope_rank": [*_RANKS, None], "count": [*counts, unranked_count]})


def _read_works(works: Array | None, slope_count: int, feedback: Feedback) -> tuple[Array, Array]:
    """Return which slopes have sound works, and which values could not be read."""
    if works is None:
        return np.zeros(slope_count, dtype=bool), np.zeros(slope_count, dtype=bool)
    numbers, is_unreadable = parse_column(works, _parse_works)
    if is_unreadable.any():
        feedback.warn(
            tr(
                "These values of the works field are not understood and count as no works: {values}",
                values=short_list(pd.unique(works[is_unreadable])),
            )
        )
    return numbers == 1, is_unreadable


def _parse_works(value: object) -> float:
    """Return 1 for sound works, and 0 for none or for damaged ones."""
    text = comparable_text(to_label(value))
    if _SOUND_WORKS.fullmatch(text):
        return 1.0
    if is_blank(value) or _NO_SOUND_WORKS.fullmatch(text):
        return 0.0
    raise ValueError(value)


def _parse_score(value: object) -> float:
    return parse_number(value, "点")


def _parse_intensity(value: object) -> float:
    """Return an instrumental intensity. A class such as 5強 gives the lowest one in that class."""
    class_name = intensity_class_of(value)
    if class_name in _LOWEST_INTENSITY_OF_CLASS:
        return _LOWEST_INTENSITY_OF_CLASS[class_name]
    if isinstance(value, str):
        value = value.strip().removeprefix("震度")
    return parse_number(value)
