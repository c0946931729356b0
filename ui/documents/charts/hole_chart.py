"""One borehole's soil column, N and FL against depth, as SVG. Calculation sheets and panels show the same chart."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ....liq_core.boreholes.soil_table import SoilTable
from ....liq_core.methods.base import PL_DEPTH_M
from ....liq_core.text import tr
from ..formats import svg
from ..formats.markup import Html
from .soil_symbols import SOIL_SYMBOLS, STRATUM_OUTLINE, svg_soil_pattern

CALCULATION_SHEET_CHART_SIZE = (720, 290)
GAP_TOLERANCE_M = 0.01
"""Intervals that lie further apart than this have an unlogged gap between them."""
_TOP_MARGIN = 34
_LEFT_MARGIN = 30
_BOTTOM_MARGIN = 6
_SPACE_BETWEEN_PLOTS = 16
_TITLE_Y = 12
_N_TICKS = (0, 10, 20, 30, 40, 50)
_FL_TICKS = (0, 0.5, 1, 1.5, 2)
_GRID_DEPTHS_M = (5, 10, 15)
_LIQUEFIED_COLOUR = "#f5b5d3"

Row = dict[str, Any]
"""One row of a table, by field name."""


def hole_chart(
    rows: Sequence[Row],
    water_m: float,
    soils: SoilTable,
    size: tuple[int, int] = CALCULATION_SHEET_CHART_SIZE,
    font: str | None = None,
) -> Html:
    """Draw an assessed borehole. `rows` are its rows of the table of FL by depth, and `water_m` is a depth."""
    chart = _Chart([row for row in rows if row["log_top"] < PL_DEPTH_M], size, plot_count=3)
    shapes = [*chart.soil_column(soils), *chart.n_plot(), *chart.fl_plot(), *chart.water_table(water_m)]
    return svg.drawing(shapes, size, font)


def log_chart(
    intervals: Sequence[Row],
    soils: SoilTable,
    size: tuple[int, int] = CALCULATION_SHEET_CHART_SIZE,
    font: str | None = None,
) -> Html:
    """Draw a log that is not assessed yet, without FL. `intervals` are its rows of the borehole layer."""
    rows = [_as_chart_row(interval) for interval in intervals if interval["top_m"] < PL_DEPTH_M]
    chart = _Chart(rows, size, plot_count=2)
    shapes = [*chart.soil_column(soils), *chart.n_plot(), *chart.water_table(intervals[0]["gwl_m"])]
    return svg.drawing(shapes, size, font)


def assumed_fields(row: Row) -> list[str]:
    """The names of the fields of an assessed interval whose values were assumed and not measured."""
    return row["assumed"].split(",") if row["assumed"] else []


def _as_chart_row(interval: Row) -> Row:
    """Give an interval of the borehole layer the fields that the chart reads from an assessed one."""
    row = {**interval, "log_top": interval["top_m"], "log_bottom": interval["bottom_m"], "assumed": None}
    if math.isnan(interval["depth_m"]):
        row["depth_m"] = (interval["top_m"] + interval["bottom_m"]) / 2
    return row


def _group_into_strata(rows: Sequence[Row]) -> list[list[Row]]:
    """Group the rows that follow each other with one soil name. An unlogged gap ends a stratum."""
    strata: list[list[Row]] = []
    for row in rows:
        if strata and _is_same_stratum(strata[-1][-1], row):
            strata[-1].append(row)
        else:
            strata.append([row])
    return strata


def _is_same_stratum(upper: Row, lower: Row) -> bool:
    has_gap = lower["log_top"] > upper["log_bottom"] + GAP_TOLERANCE_M
    return lower["soil"] == upper["soil"] and not has_gap


def _shorten_to_width(text: str, width: float) -> str:
    text_width = 0.0
    for index, letter in enumerate(text):
        is_full_width = unicodedata.east_asian_width(letter) in ("W", "F", "A")
        text_width += svg.TEXT_SIZE * (1 if is_full_width else 0.6)
        if text_width > width - svg.TEXT_SIZE:
            return text[:index] + "…"
    return text


class _Axis(NamedTuple):
    """The horizontal axis of one plot. It runs from 0 at `left` to the last tick at `right`."""

    left: float
    right: float
    ticks: Sequence[float] = ()

    def x_of(self, value: float) -> float:
        """A value above the last tick is drawn at the right edge."""
        return self.left + (self.right - self.left) * min(value / self.ticks[-1], 1)


class _Chart:
    """Plots side by side on one depth axis, which ends at 20 m."""

    def __init__(self, rows: Sequence[Row], size: tuple[int, int], plot_count: int) -> None:
        width, height = size
        self._rows = rows
        self._bottom = height - _BOTTOM_MARGIN
        plot_width = (width - _LEFT_MARGIN - plot_count * _SPACE_BETWEEN_PLOTS) / plot_count
        lefts = [_LEFT_MARGIN + index * (plot_width + _SPACE_BETWEEN_PLOTS) for index in range(plot_count)]
        self._right = lefts[-1] + plot_width
        self._soil_axis = _Axis(lefts[0], lefts[0] + plot_width)
        self._n_axis = _Axis(lefts[1], lefts[1] + plot_width, _N_TICKS)
        self._fl_axis = _Axis(lefts[-1], self._right, _FL_TICKS)

    def soil_column(self, soils: SoilTable) -> Iterator[Html]:
        """The strata, with a strip of pattern on the left and their names on the right."""
        left, right = self._soil_axis.left, self._soil_axis.right
        pattern_right = left + (36 if right - left > 150 else 12)
        yield svg.text((left + right) / 2, _TITLE_Y, tr("Soil name"))
        yield svg.text(2, _TOP_MARGIN - 9, tr("Depth (m)"), "start")
        for depth_m in range(0, int(PL_DEPTH_M) + 1, 2):
            yield svg.text(left - 4, self._y_of(depth_m) + 3, depth_m, "end")
        for stratum in _group_into_strata(self._rows):
            name = stratum[0]["soil"]
            kind = soils.describe(name)[0]
            top = self._y_of(stratum[0]["log_top"])
            bottom = self._y_of(stratum[-1]["log_bottom"])
            yield svg.rectangle(left, top, right, bottom, SOIL_SYMBOLS[kind].colour, STRATUM_OUTLINE)
            yield from svg_soil_pattern(kind, left, top, pattern_right, bottom)
            if name and bottom - top >= svg.TEXT_SIZE - 1:
                label = _shorten_to_width(name, right - pattern_right)
                yield svg.text(pattern_right + 3, (top + bottom) / 2 + 3.5, label, "start")
        yield self._vertical_line(pattern_right, STRATUM_OUTLINE)
        yield svg.rectangle(left, _TOP_MARGIN, right, self._bottom, stroke="black")

    def n_plot(self) -> Iterator[Html]:
        """Measured N values are filled dots on a line. Assumed ones are open dots."""
        yield from self._frame(self._n_axis, tr("N value"))
        measured_points = []
        dots = []
        for row in self._rows:
            if not math.isnan(row["n"]) and row["depth_m"] <= PL_DEPTH_M:
                x = self._n_axis.x_of(row["n"])
                y = self._y_of(row["depth_m"])
                is_measured = "n" not in assumed_fields(row)
                dots.append(svg.dot(x, y, "black", filled=is_measured))
                if is_measured:
                    measured_points.append((x, y))
        yield svg.polyline(measured_points, "black")
        yield from dots

    def fl_plot(self) -> Iterator[Html]:
        """Each FL is a dot. Where it is below 1, the interval is shaded from FL to 1."""
        axis = self._fl_axis
        assessed_rows = [row for row in self._rows if not math.isnan(row["fl"])]
        for row in assessed_rows:
            if row["fl"] < 1:
                top = self._y_of(row["top_m"])
                bottom = self._y_of(row["bottom_m"])
                yield svg.rectangle(axis.x_of(row["fl"]), top, axis.x_of(1), bottom, _LIQUEFIED_COLOUR)
        yield from self._frame(axis, tr("FL"))
        yield self._vertical_line(axis.x_of(1), svg.RED, width=1)
        for row in assessed_rows:
            yield svg.dot(axis.x_of(row["fl"]), self._y_of(row["depth_m"]), svg.RED if row["fl"] < 1 else "black")

    def water_table(self, depth_m: float) -> Iterator[Html]:
        """A line with a triangle on it. There is none if the depth is unknown or below the chart."""
        if depth_m <= PL_DEPTH_M:
            x = self._soil_axis.right + _SPACE_BETWEEN_PLOTS / 2
            y = self._y_of(depth_m)
            yield svg.polyline([(self._soil_axis.right, y), (self._right, y)], svg.BLUE, width=1)
            yield svg.polyline([(x, y), (x - 4, y - 7), (x + 4, y - 7), (x, y)], svg.BLUE, width=1)

    def _y_of(self, depth_m: float) -> float:
        return _TOP_MARGIN + (self._bottom - _TOP_MARGIN) * min(depth_m, PL_DEPTH_M) / PL_DEPTH_M

    def _vertical_line(self, x: float, colour: str, width: float = 0.6) -> Html:
        return svg.polyline([(x, _TOP_MARGIN), (x, self._bottom)], colour, width)

    def _frame(self, axis: _Axis, title: str) -> Iterator[Html]:
        """The title, ticks, grid and border of a plot."""
        yield svg.text((axis.left + axis.right) / 2, _TITLE_Y, title)
        for tick in axis.ticks:
            yield self._vertical_line(axis.x_of(tick), svg.GRID_GREY)
            yield svg.text(axis.x_of(tick), _TOP_MARGIN - 6, tick)
        for depth_m in _GRID_DEPTHS_M:
            y = self._y_of(depth_m)
            yield svg.polyline([(axis.left, y), (axis.right, y)], svg.GRID_GREY)
        yield svg.rectangle(axis.left, _TOP_MARGIN, axis.right, self._bottom, stroke="black")
