"""Where each part of a map page lies. Pages are designed for A4, and are enlarged for larger paper.

This module is imported when QGIS starts, so it must load no numerical library.
"""

from __future__ import annotations

import math
from enum import Enum, IntEnum
from typing import NamedTuple

from qgis.PyQt.QtCore import QRectF

PAPER_SIZES_MM = {"A3": (297, 420), "A4": (210, 297), "A2": (420, 594), "A1": (594, 841), "A0": (841, 1189)}
_A4_SHORT_SIDE_MM = 210
_ROUND_SCALE_FACTORS = (1, 1.2, 1.5, 1.8, 2, 2.5, 3, 4, 5, 6, 7, 8, 9, 10)
_TICK_LABELS_MM = 4
"""The space for latitudes on the left of the map, and for longitudes below it."""
_INDEX_MAP_HEIGHT_MM = 30


class Orientation(IntEnum):
    TO_FIT = 0
    PORTRAIT = 1
    LANDSCAPE = 2


class Audience(Enum):
    """Who a map is for. The values are stored in users' layouts."""

    ENGINEER = "engineer"
    RESIDENT = "resident"
    REPORT = "report"
    """A figure in a report. Its title and notes are in the text around it."""


class PageDesign(NamedTuple):
    """The size of a page, and the box of each part in millimetres on A4. A part that is left out has an empty box."""

    size_mm: tuple[float, float]
    zoom: float
    """How many times larger than A4 the paper's sides are."""
    map: QRectF
    legend: QRectF
    title: QRectF = QRectF()
    subtitle: QRectF = QRectF()
    notes: QRectF = QRectF()
    index_map: QRectF = QRectF()

    @property
    def dots_per_inch(self) -> int:
        """A poster gets a lower resolution, or it would fill the memory."""
        return round(min(200, 240 / math.sqrt(self.zoom)))


def design_page(
    paper: str, orientation: Orientation, audience: Audience, aspect: float, with_index_map: bool = False
) -> PageDesign:
    """`aspect` is the height of the mapped area divided by its width."""
    if audience is Audience.REPORT:
        return _report_figure(aspect)
    for_residents = audience is Audience.RESIDENT
    index_height = _INDEX_MAP_HEIGHT_MM if with_index_map else 0
    if orientation is Orientation.PORTRAIT or (orientation is Orientation.TO_FIT and aspect > 1):
        return _portrait_page(paper, for_residents, index_height)
    return _landscape_page(paper, for_residents, index_height)


def _report_figure(aspect: float) -> PageDesign:
    """The figure is as wide as the report's text, and has its legend below the map."""
    map_height = min(max(162 * aspect, 80), 165)
    return PageDesign(
        size_mm=(170, map_height + 45),
        zoom=1,
        map=QRectF(5, 1, 164, map_height),
        legend=QRectF(3, map_height + 6, 166, 38),
    )


def _portrait_page(paper: str, for_residents: bool, index_height: float) -> PageDesign:
    """The legend and the notes stand side by side below the map. They need more space on a page for residents."""
    short_side, long_side = PAPER_SIZES_MM[paper]
    map_top = 25 + index_height / 2.3
    legend_top = 188 if for_residents else 224
    notes_left = 122 if for_residents else 96
    title_width = 190 - 1.2 * index_height
    index_width = 1.1 * index_height
    return PageDesign(
        size_mm=(short_side, long_side),
        zoom=short_side / _A4_SHORT_SIDE_MM,
        title=QRectF(10, 7, title_width, 11),
        subtitle=QRectF(10, 18, title_width, 6),
        map=QRectF(10 + _TICK_LABELS_MM, map_top, 190 - _TICK_LABELS_MM, legend_top - map_top - _TICK_LABELS_MM - 1),
        legend=QRectF(10, legend_top, notes_left - 12, 290 - legend_top),
        notes=QRectF(notes_left, legend_top, 200 - notes_left, 290 - legend_top),
        index_map=QRectF(200 - index_width, 7, index_width, index_height),
    )


def _landscape_page(paper: str, for_residents: bool, index_height: float) -> PageDesign:
    """The index map, the legend and the notes form a column on the right of the map."""
    short_side, long_side = PAPER_SIZES_MM[paper]
    column_left = 182 if for_residents else 208
    legend_top = 9 + index_height if index_height else 8
    legend_bottom = 130 if for_residents else 100 + index_height / 3
    title_width = column_left - 13
    return PageDesign(
        size_mm=(long_side, short_side),
        zoom=short_side / _A4_SHORT_SIDE_MM,
        title=QRectF(10, 7, title_width, 11),
        subtitle=QRectF(10, 18, title_width, 6),
        map=QRectF(10 + _TICK_LABELS_MM, 25, title_width - _TICK_LABELS_MM, 177 - _TICK_LABELS_MM),
        legend=QRectF(column_left, legend_top, 288 - column_left, legend_bottom - legend_top),
        notes=QRectF(column_left + 1, legend_bottom + 2, 287 - column_left, 201 - legend_bottom),
        index_map=QRectF(column_left + 2, 8, 1.5 * index_height, index_height),
    )


def round_scale_up(denominator: float) -> int:
    """The denominator of the nearest round scale that shows at least as much: 23,400 gives 25,000."""
    power_of_ten = 10 ** math.floor(math.log10(denominator))
    round_denominators = [factor * power_of_ten for factor in _ROUND_SCALE_FACTORS]
    return round(min(candidate for candidate in round_denominators if candidate >= denominator))
