"""One borehole's soil column, N and FL against depth, as SVG. Sheets, PDF and the panel all show this one drawing."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from typing import Any

from ....liq_core.boreholes.soil_table import SoilTable
from ....liq_core.methods.base import PL_DEPTH_M
from ....liq_core.text import tr
from ..formats.markup import Html
from ..formats.svg import BLUE, GRID, RED, TEXT_SIZE, box, dot, drawing, line, text
from .soil_colours import SOIL_LOOKS, soil_pattern

SHEET_SIZE = (720, 290)
_TOP, _LEFT, _GAP = 34, 30, 16
_MOST_N, _MOST_FL = 50, 2

Row = dict[str, Any]


def hole_chart(
    rows: Sequence[Row], water_m: float, soils: SoilTable, size: tuple[int, int] = SHEET_SIZE, font: str | None = None
) -> Html:
    """`rows` are one hole's rows of the interval table."""
    chart = _Chart([row for row in rows if row["log_top"] < PL_DEPTH_M], size)
    return drawing([*chart.soil_column(soils), *chart.n_plot(), *chart.fl_plot(), *chart.water(water_m)], size, font)


def log_chart(
    intervals: Sequence[Row], soils: SoilTable, size: tuple[int, int] = SHEET_SIZE, font: str | None = None
) -> Html:
    """A log that is not assessed yet. `intervals` are its rows of the borehole layer."""
    rows = [
        {**row, "log_top": row["top_m"], "log_bottom": row["bottom_m"], "assumed": None}
        | ({"depth_m": (row["top_m"] + row["bottom_m"]) / 2} if math.isnan(row["depth_m"]) else {})
        for row in intervals
        if row["top_m"] < PL_DEPTH_M
    ]
    chart = _Chart(rows, size, plots=2)
    return drawing([*chart.soil_column(soils), *chart.n_plot(), *chart.water(intervals[0]["gwl_m"])], size, font)


def _fitted(words: str, width: float) -> str:
    used = 0.0
    for index, letter in enumerate(words):
        used += TEXT_SIZE * (1 if unicodedata.east_asian_width(letter) in "WFA" else 0.6)
        if used > width - TEXT_SIZE:
            return words[:index] + "…"
    return words


class _Chart:
    def __init__(self, rows: Sequence[Row], size: tuple[int, int], plots: int = 3) -> None:
        self._rows, self._floor = rows, size[1] - 6
        width = (size[0] - _LEFT - plots * _GAP) / plots
        lefts = [_LEFT + index * (width + _GAP) for index in (0, 1, plots - 1)]
        self._soil, self._n, self._fl = ((left, left + width) for left in lefts)

    def _y(self, depth: float) -> float:
        return _TOP + (self._floor - _TOP) * min(depth, PL_DEPTH_M) / PL_DEPTH_M

    def soil_column(self, soils: SoilTable) -> Iterator[Html]:
        left, right = self._soil
        names_from = left + (36 if right - left > 150 else 12)
        yield text((left + right) / 2, 12, tr("Soil name"))
        yield text(2, _TOP - 9, tr("Depth (m)"), "start")
        yield from (text(left - 4, self._y(depth) + 3, depth, "end") for depth in range(0, int(PL_DEPTH_M) + 1, 2))
        rows = self._rows
        gaps = accumulate(
            int(row["log_top"] > above["log_bottom"] + 0.01) for above, row in zip([*rows[:1], *rows], rows)
        )
        for (name, _), group in groupby(zip(rows, gaps), lambda own: (own[0]["soil"], own[1])):
            stratum = [row for row, _ in group]
            top, bottom = self._y(stratum[0]["log_top"]), self._y(stratum[-1]["log_bottom"])
            kind = soils.describe(name)[0]
            yield box(left, top, right, bottom, SOIL_LOOKS[kind][1], "#555555")
            yield from soil_pattern(kind, left, top, names_from, bottom)
            if name and bottom - top >= TEXT_SIZE - 1:
                yield text(names_from + 3, (top + bottom) / 2 + 3.5, _fitted(name, right - names_from), "start")
        yield line([(names_from, _TOP), (names_from, self._floor)], "#555555")
        yield box(left, _TOP, right, self._floor, stroke="black")

    def n_plot(self) -> Iterator[Html]:
        yield from self._frame(self._n, tr("N value"), (0, 10, 20, 30, 40, _MOST_N))
        tests = [row for row in self._rows if not math.isnan(row["n"]) and row["depth_m"] <= PL_DEPTH_M]
        points = [(self._x(self._n, row["n"] / _MOST_N), self._y(row["depth_m"])) for row in tests]
        measured = ["n" not in (row["assumed"] or "").split(",") for row in tests]
        yield line([point for point, own in zip(points, measured) if own], "black")
        yield from (dot(*point, "black", own) for point, own in zip(points, measured))

    def fl_plot(self) -> Iterator[Html]:
        assessed = [row for row in self._rows if not math.isnan(row["fl"])]
        one = self._x(self._fl, 1 / _MOST_FL)
        for row in assessed:
            if row["fl"] < 1:
                yield box(
                    self._x(self._fl, row["fl"] / _MOST_FL),
                    self._y(row["top_m"]),
                    one,
                    self._y(row["bottom_m"]),
                    "#f5b5d3",
                )
        yield from self._frame(self._fl, tr("FL"), (0, 0.5, 1, 1.5, _MOST_FL))
        yield line([(one, _TOP), (one, self._floor)], RED, 1)
        yield from (
            dot(
                self._x(self._fl, row["fl"] / _MOST_FL),
                self._y(row["depth_m"]),
                RED if row["fl"] < 1 else "black",
                True,
            )
            for row in assessed
        )

    def water(self, depth: float) -> Iterator[Html]:
        if depth <= PL_DEPTH_M:
            y, x = self._y(depth), self._soil[1] + _GAP / 2
            yield line([(self._soil[1], y), (self._fl[1], y)], BLUE, 1)
            yield line([(x, y), (x - 4, y - 7), (x + 4, y - 7), (x, y)], BLUE, 1)

    def _x(self, span: tuple[float, float], share: float) -> float:
        return span[0] + (span[1] - span[0]) * min(share, 1)

    def _frame(self, span: tuple[float, float], title: str, ticks: Sequence[float]) -> Iterator[Html]:
        yield text(sum(span) / 2, 12, title)
        for tick in ticks:
            x = self._x(span, tick / ticks[-1])
            yield line([(x, _TOP), (x, self._floor)], GRID)
            yield text(x, _TOP - 6, tick)
        yield from (line([(span[0], self._y(depth)), (span[1], self._y(depth))], GRID) for depth in (5, 10, 15))
        yield box(span[0], _TOP, span[1], self._floor, stroke="black")
