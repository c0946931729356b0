"""The figure of a cross-section."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ....liq_core.arrays import Array
from ....liq_core.boreholes.soil_names import SoilKind
from ....liq_core.boreholes.soil_table import SoilTable
from ....liq_core.classes import PL_LIMITS
from ....liq_core.geometry.geodesy import LocalFrame
from ....liq_core.geometry.section_line import SectionLine
from ....liq_core.text import tr
from ...styles.legend import PALETTES
from ...styles.raster import CHANCE_SYMBOL, ColourScale
from ..formats.figures import literal, new_figure, save_figure
from .section_columns import draw_columns, soil_patch
from .soil_colours import SOIL_LOOKS

_GROUND, _WATER, _NO_DATA = "#5a3a1a", "#1a6fc4", {"facecolor": "white", "edgecolor": "#999999", "hatch": "///"}
_WIDTH_IN, _CUT_IN, _HEADING_IN = 11.7, 6.6, 0.9


class SectionProfile(NamedTuple):
    """Arrays have a column per station."""

    route: SectionLine
    scale: ColourScale
    values: Array
    depths: Array
    """The faces of the rows of `values`."""
    ground_m: Array | None
    """None draws the section by depth."""
    water_m: Array | None = None
    pl: Array | None = None
    risk: Array | None = None


class SectionSettings(NamedTuple):
    title: str
    scenario: list[str]
    risk_labels: list[str]
    hole_reach_m: float
    soils: SoilTable


def write_sections(path: Path, cuts: list[SectionProfile], intervals: pd.DataFrame, sheet: SectionSettings) -> None:
    drawing = new_figure(_WIDTH_IN, _HEADING_IN + _CUT_IN * len(cuts))
    heights = [_HEADING_IN / 2, *[0.22 * _CUT_IN, 0.78 * _CUT_IN] * len(cuts)]
    grid = drawing.add_gridspec(len(heights), 2, height_ratios=heights, width_ratios=(4.6, 1))
    heading = drawing.add_subplot(grid[0, :])
    heading.axis("off")
    heading.text(0, 1, literal(sheet.title[:60]), fontsize=15, va="top")
    heading.text(0, 0, literal("    ".join(sheet.scenario)), fontsize=8.5, va="bottom", wrap=True)
    for number, cut in enumerate(cuts):
        row, letter = 1 + 2 * number, chr(ord("A") + number)
        ground = drawing.add_subplot(grid[row + 1, 0])
        _draw_ground(ground, cut)
        kinds = draw_columns(ground, cut.route, intervals, sheet.soils, sheet.hole_reach_m, cut.ground_m is not None)
        _draw_pl(drawing.add_subplot(grid[row, 0], sharex=ground), cut, letter)
        _draw_location(drawing.add_subplot(grid[row, 1]), cut.route, intervals, letter)
        key = drawing.add_subplot(grid[row + 1, 1])
        key.axis("off")
        key.legend(handles=_legend(cut, sheet, kinds), loc="upper left", frameon=False, fontsize=8, borderaxespad=0)
    save_figure(drawing, path)


def _draw_ground(axes: Any, cut: SectionProfile) -> None:
    from matplotlib.colors import ListedColormap
    from matplotlib.ticker import FuncFormatter

    along = cut.route.distance_m
    ground = np.zeros(len(along)) if cut.ground_m is None else cut.ground_m
    faces, known = ground - cut.depths, ~np.isnan(cut.values)
    floor, highest = np.nanmin(np.where(known, faces[1:], np.inf)), np.nanmax(ground)
    axes.fill_between(along, ground, floor, linewidth=0, zorder=0, **_NO_DATA)
    classes = np.ma.array(np.searchsorted(cut.scale.limits, cut.values), mask=~known)[:, :-1]
    colours = ListedColormap(cut.scale.colours)
    axes.pcolormesh(
        np.broadcast_to(along, faces.shape),
        np.nan_to_num(faces, nan=floor),
        classes,
        cmap=colours,
        vmin=-0.5,
        vmax=colours.N - 0.5,
        rasterized=True,
        zorder=1,
    )
    axes.plot(along, ground, color=_GROUND, linewidth=1.8, zorder=3)
    if cut.water_m is not None:
        axes.plot(along, ground - cut.water_m, color=_WATER, linewidth=1.3, linestyle="dashed", zorder=3)
    axes.set(xlim=(0, along[-1]), ylim=(floor, highest + 0.3 * (highest - floor)), xlabel=tr("Distance (m)"))
    axes.set_ylabel(tr("Depth (m)") if cut.ground_m is None else tr("Elevation (m)"))
    if cut.ground_m is None:
        axes.yaxis.set_major_formatter(FuncFormatter(lambda level, _: f"{abs(level):g}" if level <= 0 else ""))


def _draw_pl(axes: Any, cut: SectionProfile, letter: str) -> None:
    start, end = (f"{lat:.4f}°N {lon:.4f}°E" for lon, lat in cut.route.lonlat[[0, -1]])
    axes.set_title(f"{letter}  {start}", loc="left", fontsize=10)
    axes.set_title(f"{end}  {letter}'", loc="right", fontsize=10)
    if cut.pl is None or cut.risk is None:
        axes.axis("off")
        return
    along, top = cut.route.distance_m, 1.1 * np.nanmax([*cut.pl, PL_LIMITS[-1] + 5])
    # The strip below zero is the class, which a borehole or a pond may have raised above the PL.
    for risk, colour in enumerate(PALETTES[0].risk):
        axes.fill_between(along, -0.2 * top, 0, where=_widened(cut.risk == risk), color=colour, linewidth=0)
    axes.fill_between(along, -0.2 * top, 0, where=_widened(np.isnan(cut.risk)), linewidth=0, **_NO_DATA)
    axes.plot(along, cut.pl, color="black", linewidth=1.2)
    axes.set(ylim=(-0.2 * top, top), yticks=[*PL_LIMITS, *range(30, int(top), 15)], ylabel=tr("PL value"))
    axes.grid(axis="y", linewidth=0.5)
    axes.tick_params(labelbottom=False, labelsize=8)


def _widened(chosen: Array) -> Array:
    """To the next station, so that neighbouring runs meet."""
    return chosen | np.append(False, chosen[:-1])


def _draw_location(axes: Any, route: SectionLine, intervals: pd.DataFrame, letter: str) -> None:
    frame = LocalFrame.around(route.lonlat)
    line, holes = (
        frame.project(route.lonlat) / 1000,
        frame.project(intervals.drop_duplicates("bh_id")[["lon", "lat"]].to_numpy()) / 1000,
    )
    middle, half = (line.min(axis=0) + line.max(axis=0)) / 2, 0.8 * np.ptp(line, axis=0).max()
    shown = holes[(np.abs(holes - middle) < 2 * half).all(axis=1)]
    axes.plot(*shown.T, ".", color="#808080", markersize=2)
    axes.plot(*line.T, color="#d81b7a", linewidth=1.6)
    for name, point in ((letter, line[0]), (f"{letter}'", line[-1])):
        axes.annotate(name, point, (0, 3), textcoords="offset points", ha="center", fontsize=9, weight="bold")
    axes.set(xlim=middle[0] + 1.4 * half * np.array([-1, 1]), ylim=middle[1] + half * np.array([-1, 1]))
    axes.set(xticks=[], yticks=[], aspect="equal")
    axes.set_title(tr("Boreholes; north is up, {km:.2g} km wide", km=2.8 * half), fontsize=8)


def _legend(cut: SectionProfile, sheet: SectionSettings, kinds: set[SoilKind]) -> list[Any]:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    def heading(words: str) -> Any:
        return Patch(color="none", label=words)

    shades = [
        Patch(facecolor=colour, edgecolor="#bbbbbb", label=label)
        for colour, label in zip(cut.scale.colours, cut.scale.labels)
    ]
    classes = [Patch(color=colour, label=label) for colour, label in zip(PALETTES[0].risk, sheet.risk_labels)]
    return [
        *([] if cut.risk is None else [heading(tr("Strip under the PL")), *classes[::-1]]),
        *([heading(tr("Chance of liquefaction")), *shades[::-1]] if cut.scale.symbol == CHANCE_SYMBOL else shades),
        Patch(label=tr("No data"), **_NO_DATA),
        Line2D([], [], color=_GROUND, linewidth=1.8, label=tr("Ground surface")),
        *([] if cut.water_m is None else [Line2D([], [], color=_WATER, linestyle="dashed", label=tr("Water table"))]),
        *([heading(tr("Columns, with N values"))] if kinds else []),
        *(Patch(label=tr(SOIL_LOOKS[kind][0]), **soil_patch(kind)) for kind in SOIL_LOOKS if kind in kinds),
    ]
