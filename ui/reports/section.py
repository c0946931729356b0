"""The figure of a cross-section."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...liq_core.arrays import Array, floats, objects
from ...liq_core.boreholes.soil_names import Kind, classify
from ...liq_core.geometry.traverse import Traverse, holes_beside
from ...liq_core.text import tr
from ..styles.raster import value_scale
from .figures import literal, new_figure, save
from .soil_colours import SOIL_LOOKS

_MOST_HOLES = 45
_LINE_STYLES = ("dashed", "solid")


class Cut(NamedTuple):
    route: Traverse
    values: Array
    """A row per slice, a column per station."""
    ground_m: Array


class SectionStyle(NamedTuple):
    symbol: str
    by_elevation: bool
    top: float
    thresholds: Sequence[float]
    hole_reach_m: float


def write_sections(path: Path, cuts: list[Cut], intervals: pd.DataFrame, style: SectionStyle) -> None:
    drawing = new_figure(11.5, 5.2 * len(cuts))
    for number, (axes, cut) in enumerate(zip(drawing.subplots(len(cuts), squeeze=False).flat, cuts)):
        _draw_slices(axes, cut, style)
        kinds = _draw_holes(axes, cut.route, intervals, style)
        letter, (start, end) = (
            chr(ord("A") + number),
            (f"{lat:.4f}°N {lon:.4f}°E" for lon, lat in cut.route.lonlat[[0, -1]]),
        )
        axes.set_title(f"{letter}  {start}", loc="left", fontsize=10)
        axes.set_title(f"{end}  {letter}'", loc="right", fontsize=10)
        axes.set(xlabel=tr("Distance (m)"), ylabel=tr("Elevation (m)") if style.by_elevation else tr("Depth (m)"))
        axes.legend(handles=_legend(style, kinds), loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9)
    save(drawing, path)


def _draw_slices(axes: Any, cut: Cut, style: SectionStyle) -> None:
    from matplotlib.colors import ListedColormap

    scale, along = value_scale(style.symbol, style.thresholds), cut.route.distance_m
    faces = style.top + np.arange(len(cut.values) + 1) * (-1 if style.by_elevation else 1)
    values = np.ma.masked_invalid(cut.values)
    ground = cut.ground_m if style.by_elevation else np.zeros(len(along))
    filled = np.flatnonzero(values.count(axis=1))
    floor = faces[filled[-1] + 1]
    axes.fill_between(along, ground, floor, facecolor="white", edgecolor="#999999", hatch="///", linewidth=0, zorder=0)
    classes = np.ma.array(np.searchsorted(scale.limits, cut.values), mask=values.mask)
    extent = (0, along[-1], faces[-1], faces[0])
    axes.imshow(
        classes,
        cmap=ListedColormap(scale.colours),
        vmin=-0.5,
        vmax=len(scale.colours) - 0.5,
        extent=extent,
        aspect="auto",
        interpolation="nearest",
        zorder=1,
    )
    # Each slice as two rows at its faces, so that the boundaries follow the colours exactly.
    levels = np.column_stack([faces[:-1] * 0.99 + faces[1:] * 0.01, faces[:-1] * 0.01 + faces[1:] * 0.99]).ravel()
    for level, dashes in zip(style.thresholds[::-1], _LINE_STYLES[::-1]):
        if values.min() <= level < values.max():
            axes.contour(
                along,
                levels,
                values.repeat(2, axis=0) <= level,
                [0.5],
                colors="black",
                linewidths=0.8,
                linestyles=dashes,
                zorder=2,
            )
    axes.fill_between(
        along, ground, faces[0], where=(faces[0] > ground) & style.by_elevation, color="white", zorder=2.5
    )
    axes.plot(along, ground, color="#5a3a1a", linewidth=1.8, zorder=3)
    highest = np.nanmax([*ground, faces[filled[0]]]) if style.by_elevation else 0
    axes.set(xlim=(0, along[-1]), ylim=(floor, highest + 0.3 * (highest - floor)))


def _draw_holes(axes: Any, route: Traverse, intervals: pd.DataFrame, style: SectionStyle) -> set[Kind]:
    holes = intervals.drop_duplicates("bh_id")
    holes = holes[holes["elev_m"].notna()] if style.by_elevation else holes
    kinds: set[Kind] = set()
    for index, along in zip(*holes_beside(route, holes[["lon", "lat"]].to_numpy(), style.hole_reach_m, _MOST_HOLES)):
        hole = holes.iloc[index]
        log = intervals[intervals["bh_id"] == hole["bh_id"]]
        top, bottom = (
            hole["elev_m"] - floats(log, name) if style.by_elevation else floats(log, name)
            for name in ("top_m", "bottom_m")
        )
        own = [classify(name or "").kind for name in objects(log["soil"])]
        kinds.update(own)
        width = route.distance_m[-1] / (2.5 * _MOST_HOLES)
        axes.bar(along, top - bottom, width, bottom, color=[SOIL_LOOKS[kind][1] for kind in own], zorder=4)
        axes.bar(along, top[0] - bottom[-1], width, bottom[-1], fill=False, linewidth=0.6, zorder=4)
        name = hole["bh_name"] if isinstance(hole["bh_name"], str) else hole["bh_id"]
        axes.annotate(
            literal(name[:16]),
            (along, top[0]),
            (0, 4),
            textcoords="offset points",
            rotation=90,
            ha="center",
            va="bottom",
            fontsize=7,
        )
    return kinds


def _legend(style: SectionStyle, kinds: set[Kind]) -> list[Any]:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    scale = value_scale(style.symbol, style.thresholds)
    boundaries = zip(style.thresholds[::-1], _LINE_STYLES[::-1])
    return [
        *(Patch(color=colour, label=label) for colour, label in zip(scale.colours, scale.labels)),
        Patch(facecolor="white", edgecolor="#999999", hatch="///", label=tr("No data")),
        *(
            Line2D([], [], color="black", linewidth=0.8, linestyle=dashes, label=f"{style.symbol} = {level:.1f}")
            for level, dashes in boundaries
        ),
        Line2D([], [], color="#5a3a1a", linewidth=1.8, label=tr("Ground surface")),
        *(
            Patch(facecolor=colour, edgecolor="black", linewidth=0.6, label=tr("Log: {soil}", soil=tr(name)))
            for kind, (name, colour) in SOIL_LOOKS.items()
            if kind in kinds
        ),
    ]
