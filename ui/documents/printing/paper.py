"""Where each part of a sheet lies. Sheets are drawn for A4, and larger paper is the same, larger."""

from __future__ import annotations

import math
from enum import Enum, IntEnum
from typing import NamedTuple

from qgis.PyQt.QtCore import QRectF

PAPER_SIZES_MM = {"A3": (297, 420), "A4": (210, 297), "A2": (420, 594), "A1": (594, 841), "A0": (841, 1189)}
_ROUND_SCALES = (1, 1.2, 1.5, 1.8, 2, 2.5, 3, 4, 5, 6, 7, 8, 9, 10)
_TICKS_MM = 4


class Orientation(IntEnum):
    TO_FIT = 0
    UPRIGHT = 1
    WIDE = 2


class Audience(Enum):
    ENGINEER = "engineer"
    RESIDENT = "resident"
    REPORT = "report"
    """A figure, whose title and notes are in the text around it."""


class Page(NamedTuple):
    """Boxes are in millimetres of A4."""

    size: tuple[float, float]
    zoom: float
    title: QRectF
    facts: QRectF
    map: QRectF
    legend: QRectF
    notes: QRectF
    index: QRectF

    @property
    def dots_per_inch(self) -> int:
        """Less for a poster, which would fill the memory."""
        return round(min(200, 240 / math.sqrt(self.zoom)))


def page_for(paper: str, orientation: Orientation, reader: Audience, aspect: float, with_index: bool = False) -> Page:
    """`aspect` is the area's height over its width."""
    none, (short, long) = QRectF(), PAPER_SIZES_MM[paper]
    if reader is Audience.REPORT:
        height = min(max(162 * aspect, 80), 165)
        return Page(
            (170, height + 45), 1, none, none, QRectF(5, 1, 164, height), QRectF(3, height + 6, 166, 38), none, none
        )
    is_plain, inset = reader is Audience.RESIDENT, 30 * with_index
    if orientation is Orientation.UPRIGHT or (orientation is Orientation.TO_FIT and aspect > 1):
        top, foot, split = 25 + inset / 2.3, (188 if is_plain else 224), (122 if is_plain else 96)
        return Page(
            (short, long),
            short / 210,
            QRectF(10, 7, 190 - 1.2 * inset, 11),
            QRectF(10, 18, 190 - 1.2 * inset, 6),
            QRectF(10 + _TICKS_MM, top, 190 - _TICKS_MM, foot - top - _TICKS_MM - 1),
            QRectF(10, foot, split - 12, 290 - foot),
            QRectF(split, foot, 200 - split, 290 - foot),
            QRectF(200 - 1.1 * inset, 7, 1.1 * inset, inset),
        )
    column, middle = (182, 130) if is_plain else (208, 100 + inset / 3)
    top = 9 + inset if with_index else 8
    return Page(
        (long, short),
        short / 210,
        QRectF(10, 7, column - 13, 11),
        QRectF(10, 18, column - 13, 6),
        QRectF(10 + _TICKS_MM, 25, column - 13 - _TICKS_MM, 177 - _TICKS_MM),
        QRectF(column, top, 288 - column, middle - top),
        QRectF(column + 1, middle + 2, 287 - column, 201 - middle),
        QRectF(column + 2, 8, 1.5 * inset, inset),
    )


def round_scale(least: float) -> int:
    power = 10 ** math.floor(math.log10(least))
    return next(round(step * power) for step in _ROUND_SCALES if step * power >= least)
