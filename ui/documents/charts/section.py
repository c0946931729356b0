"""The figure of one or more cross-sections."""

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
from ..formats.figures import escape_mathtext, new_figure, save_figure
from .section_columns import draw_columns, soil_patch_style
from .soil_symbols import SOIL_SYMBOLS

_GROUND_COLOUR = "#5a3a1a"
_WATER_COLOUR = "#1a6fc4"
_NO_DATA_STYLE = {"facecolor": "white", "edgecolor": "#999999", "hatch": "///"}
_FIGURE_WIDTH_IN = 11.7
_SECTION_HEIGHT_IN = 6.6
_HEADING_HEIGHT_IN = 0.9
_MAX_TITLE_LENGTH = 60


class SectionProfile(NamedTuple):
    """What is drawn along one line. The last axis of every array runs over the line's stations."""

    line: SectionLine
    scale: ColourScale
    values: Array
    """The values that colour the ground, with shape (slices, stations)."""
    depths_m: Array
    """The depths of the boundaries of the slices, with shape (slices + 1, stations)."""
    ground_m: Array | None
    """The elevation of the ground. With None, the section is drawn by depth."""
    water_m: Array | None = None
    """The depth of the water table."""
    pl: Array | None = None
    risk: Array | None = None


class SectionSettings(NamedTuple):
    """What all the sections in one figure share."""

    title: str
    scenario_lines: list[str]
    risk_labels: list[str]
    max_hole_offset_m: float
    """Boreholes further than this from a line are not drawn."""
    soils: SoilTable


def write_sections(
    path: Path, profiles: list[SectionProfile], intervals: pd.DataFrame, settings: SectionSettings
) -> None:
    """Draw the sections one below another. Each has its PL above it, and a location map and a legend on its right."""
    figure = new_figure(_FIGURE_WIDTH_IN, _HEADING_HEIGHT_IN + _SECTION_HEIGHT_IN * len(profiles))
    pl_and_ground_heights = [0.22 * _SECTION_HEIGHT_IN, 0.78 * _SECTION_HEIGHT_IN]
    row_heights = [_HEADING_HEIGHT_IN / 2] + pl_and_ground_heights * len(profiles)
    grid = figure.add_gridspec(len(row_heights), 2, height_ratios=row_heights, width_ratios=(4.6, 1))
    _draw_heading(figure.add_subplot(grid[0, :]), settings)
    for index, profile in enumerate(profiles):
        letter = chr(ord("A") + index)
        pl_row = 1 + 2 * index
        ground_row = pl_row + 1
        ground_axes = figure.add_subplot(grid[ground_row, 0])
        _draw_ground(ground_axes, profile)
        by_elevation = profile.ground_m is not None
        soil_kinds = draw_columns(
            ground_axes, profile.line, intervals, settings.soils, settings.max_hole_offset_m, by_elevation
        )
        _draw_pl(figure.add_subplot(grid[pl_row, 0], sharex=ground_axes), profile, letter)
        _draw_location_map(figure.add_subplot(grid[pl_row, 1]), profile.line, intervals, letter)
        _draw_legend(figure.add_subplot(grid[ground_row, 1]), profile, settings, soil_kinds)
    save_figure(figure, path)


def _draw_heading(axes: Any, settings: SectionSettings) -> None:
    axes.axis("off")
    axes.text(0, 1, escape_mathtext(settings.title[:_MAX_TITLE_LENGTH]), fontsize=15, va="top")
    axes.text(0, 0, escape_mathtext("    ".join(settings.scenario_lines)), fontsize=8.5, va="bottom", wrap=True)


def _draw_ground(axes: Any, profile: SectionProfile) -> None:
    from matplotlib.colors import ListedColormap
    from matplotlib.ticker import FuncFormatter

    distance_m = profile.line.distance_m
    surface = np.zeros(len(distance_m)) if profile.ground_m is None else profile.ground_m
    boundary_levels = surface - profile.depths_m
    has_value = ~np.isnan(profile.values)
    lowest = np.nanmin(np.where(has_value, boundary_levels[1:], np.inf))
    highest = np.nanmax(surface)

    # The hatch for "no data" lies under the colours, and shows wherever they are missing.
    axes.fill_between(distance_m, surface, lowest, linewidth=0, zorder=0, **_NO_DATA_STYLE)
    colour_indices = np.ma.array(np.searchsorted(profile.scale.limits, profile.values), mask=~has_value)
    colour_map = ListedColormap(profile.scale.colours)
    axes.pcolormesh(
        np.broadcast_to(distance_m, boundary_levels.shape),
        np.nan_to_num(boundary_levels, nan=lowest),
        colour_indices[:, :-1],  # Each colour runs from its station to the next.
        cmap=colour_map,
        vmin=-0.5,
        vmax=colour_map.N - 0.5,
        rasterized=True,
        zorder=1,
    )
    axes.plot(distance_m, surface, color=_GROUND_COLOUR, linewidth=1.8, zorder=3)
    if profile.water_m is not None:
        water_level = surface - profile.water_m
        axes.plot(distance_m, water_level, color=_WATER_COLOUR, linewidth=1.3, linestyle="dashed", zorder=3)

    room_for_names = 0.3 * (highest - lowest)
    axes.set(xlim=(0, distance_m[-1]), ylim=(lowest, highest + room_for_names), xlabel=tr("Distance (m)"))
    if profile.ground_m is None:
        axes.set_ylabel(tr("Depth (m)"))
        axes.yaxis.set_major_formatter(FuncFormatter(_depth_tick_label))
    else:
        axes.set_ylabel(tr("Elevation (m)"))


def _depth_tick_label(level: float, _tick_index: int) -> str:
    return f"{abs(level):g}" if level <= 0 else ""


def _draw_pl(axes: Any, profile: SectionProfile, letter: str) -> None:
    start, end = (f"{lat:.4f}°N {lon:.4f}°E" for lon, lat in profile.line.lonlat[[0, -1]])
    axes.set_title(f"{letter}  {start}", loc="left", fontsize=10)
    axes.set_title(f"{end}  {letter}'", loc="right", fontsize=10)
    if profile.pl is None or profile.risk is None:
        axes.axis("off")
        return
    distance_m = profile.line.distance_m
    top = 1.1 * np.nanmax([*profile.pl, PL_LIMITS[-1] + 5])

    # The strip below zero shows the class, which a borehole or a pond may have raised above that of the PL.
    strip_bottom = -0.2 * top
    for risk, colour in enumerate(PALETTES[0].risk):
        in_class = _extend_to_next_station(profile.risk == risk)
        axes.fill_between(distance_m, strip_bottom, 0, where=in_class, color=colour, linewidth=0)
    has_no_class = _extend_to_next_station(np.isnan(profile.risk))
    axes.fill_between(distance_m, strip_bottom, 0, where=has_no_class, linewidth=0, **_NO_DATA_STYLE)

    axes.plot(distance_m, profile.pl, color="black", linewidth=1.2)
    axes.set(ylim=(strip_bottom, top), yticks=[*PL_LIMITS, *range(30, int(top), 15)], ylabel=tr("PL value"))
    axes.grid(axis="y", linewidth=0.5)
    axes.tick_params(labelbottom=False, labelsize=8)


def _extend_to_next_station(mask: Array) -> Array:
    """Lengthen each run of True by one station, so that neighbouring colours meet."""
    return mask | np.append(False, mask[:-1])


def _draw_location_map(axes: Any, line: SectionLine, intervals: pd.DataFrame, letter: str) -> None:
    frame = LocalFrame.around(line.lonlat)
    line_km = frame.project(line.lonlat) / 1000
    holes_km = frame.project(intervals.drop_duplicates("bh_id")[["lon", "lat"]].to_numpy()) / 1000
    centre_km = (line_km.min(axis=0) + line_km.max(axis=0)) / 2
    half_height_km = 0.8 * np.ptp(line_km, axis=0).max()
    half_width_km = 1.4 * half_height_km
    is_near = (np.abs(holes_km - centre_km) < 2 * half_height_km).all(axis=1)
    axes.plot(*holes_km[is_near].T, ".", color="#808080", markersize=2)
    axes.plot(*line_km.T, color="#d81b7a", linewidth=1.6)
    for name, end_km in ((letter, line_km[0]), (f"{letter}'", line_km[-1])):
        axes.annotate(name, end_km, (0, 3), textcoords="offset points", ha="center", fontsize=9, weight="bold")
    x_km, y_km = centre_km
    axes.set(xlim=(x_km - half_width_km, x_km + half_width_km), ylim=(y_km - half_height_km, y_km + half_height_km))
    axes.set(xticks=[], yticks=[], aspect="equal")
    axes.set_title(tr("Boreholes; north is up, {km:.2g} km wide", km=2 * half_width_km), fontsize=8)


def _draw_legend(axes: Any, profile: SectionProfile, settings: SectionSettings, soil_kinds: set[SoilKind]) -> None:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    def heading(text: str) -> Any:
        return Patch(color="none", label=text)

    entries = []
    if profile.risk is not None:
        classes = [Patch(color=colour, label=label) for colour, label in zip(PALETTES[0].risk, settings.risk_labels)]
        entries += [heading(tr("Strip under the PL")), *reversed(classes)]
    ground_colours = [
        Patch(facecolor=colour, edgecolor="#bbbbbb", label=label)
        for colour, label in zip(profile.scale.colours, profile.scale.labels)
    ]
    if profile.scale.symbol == CHANCE_SYMBOL:
        entries += [heading(tr("Chance of liquefaction")), *reversed(ground_colours)]
    else:
        entries += ground_colours
    entries.append(Patch(label=tr("No data"), **_NO_DATA_STYLE))
    entries.append(Line2D([], [], color=_GROUND_COLOUR, linewidth=1.8, label=tr("Ground surface")))
    if profile.water_m is not None:
        entries.append(Line2D([], [], color=_WATER_COLOUR, linestyle="dashed", label=tr("Water table")))
    if soil_kinds:
        entries.append(heading(tr("Columns, with N values")))
    for kind, symbol in SOIL_SYMBOLS.items():
        if kind in soil_kinds:
            entries.append(Patch(label=tr(symbol.label), **soil_patch_style(kind)))
    axes.axis("off")
    axes.legend(handles=entries, loc="upper left", frameon=False, fontsize=8, borderaxespad=0)
