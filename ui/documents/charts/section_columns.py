"""The borehole columns on a cross-section.

A level is a position on the vertical axis, in metres: an elevation, or minus the depth in a section by depth.
"""

from __future__ import annotations

from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from ....liq_core.arrays import Array, float_column, object_array
from ....liq_core.boreholes.soil_names import SoilKind
from ....liq_core.boreholes.soil_table import SoilTable
from ....liq_core.geometry.section_line import SectionLine, holes_near_line
from ..formats.figures import escape_mathtext
from .hole_chart import GAP_TOLERANCE_M
from .soil_symbols import SOIL_SYMBOLS, STRATUM_OUTLINE

_MAX_HOLES = 24
_MAX_N_SHOWN = 50
_MAX_N_LABELS_IN_HEIGHT = 50
_MAX_NAME_LENGTH = 14


def soil_patch_style(kind: SoilKind) -> dict[str, Any]:
    """The keyword arguments for a matplotlib patch of this kind of soil."""
    symbol = SOIL_SYMBOLS[kind]
    return {"facecolor": symbol.colour, "edgecolor": STRATUM_OUTLINE, "linewidth": 0.5, "hatch": symbol.hatch}


def draw_columns(
    axes: Any, line: SectionLine, intervals: pd.DataFrame, soils: SoilTable, max_offset_m: float, by_elevation: bool
) -> set[SoilKind]:
    """Draw the boreholes within `max_offset_m` of the line, and return the kinds of soil that were drawn."""
    holes = intervals.drop_duplicates("bh_id")
    if by_elevation:
        holes = holes[holes["elev_m"].notna()]
    length_m = line.distance_m[-1]
    width_m = length_m / (3 * _MAX_HOLES)
    visible_levels = axes.get_ylim()
    hole_indices, distances_m = holes_near_line(line, holes[["lon", "lat"]].to_numpy(), max_offset_m, _MAX_HOLES)
    drawn_kinds: set[SoilKind] = set()
    for hole_index, distance_m in zip(hole_indices, distances_m):
        hole = holes.iloc[hole_index]
        log = intervals[intervals["bh_id"] == hole["bh_id"]]
        collar_level = hole["elev_m"] if by_elevation else 0.0
        # A column at either end is moved inward, so that it and its N values stay in the plot.
        x = np.clip(distance_m, width_m, length_m - 2 * width_m)
        tops = collar_level - float_column(log, "top_m")
        bottoms = collar_level - float_column(log, "bottom_m")
        kinds = [soils.soil(name).kind for name in object_array(log["soil"])]
        for kind, top, bottom in _merge_intervals(kinds, tops, bottoms):
            if top > visible_levels[0]:
                drawn_kinds.add(kind)
                axes.bar(x, top - bottom, width_m, bottom, zorder=4, **soil_patch_style(kind))
        test_levels = collar_level - float_column(log, "depth_m")
        test_levels = np.where(np.isnan(test_levels), (tops + bottoms) / 2, test_levels)
        _write_n_values(axes, x + 0.6 * width_m, test_levels, float_column(log, "n"), visible_levels)
        _write_hole_name(axes, hole, x, tops[0])
    return drawn_kinds


def _merge_intervals(kinds: list[SoilKind], tops: Array, bottoms: Array) -> list[tuple[SoilKind, float, float]]:
    """The kind, top level and bottom level of each run of one kind of soil. An unlogged gap ends a run."""
    gaps_above = np.cumsum(tops < np.roll(bottoms, 1) - GAP_TOLERANCE_M)
    runs = []
    for _, group in groupby(range(len(kinds)), key=lambda index: (kinds[index], gaps_above[index])):
        indices = list(group)
        runs.append((kinds[indices[0]], tops[indices[0]], bottoms[indices[-1]]))
    return runs


def _write_n_values(axes: Any, x: float, levels: Array, n_values: Array, visible_levels: tuple[float, float]) -> None:
    """Write the N values from the top down, and leave out any that would overlap the one above."""
    lowest, highest = visible_levels
    min_spacing_m = (highest - lowest) / _MAX_N_LABELS_IN_HEIGHT
    background = {"facecolor": "white", "edgecolor": "none", "pad": 0.3, "alpha": 0.85}
    previous_level = np.inf
    for level, n in zip(levels, n_values):
        if not np.isnan(n) and lowest + 0.5 < level <= min(previous_level - min_spacing_m, highest):
            label = f"{_MAX_N_SHOWN}+" if n > _MAX_N_SHOWN else f"{n:.0f}"
            axes.text(x, level, label, fontsize=5.5, va="center", bbox=background)
            previous_level = level


def _write_hole_name(axes: Any, hole: pd.Series, x: float, top_level: float) -> None:
    name = hole["bh_name"] if isinstance(hole["bh_name"], str) else hole["bh_id"]
    if len(name) > _MAX_NAME_LENGTH:
        name = "…" + name[-(_MAX_NAME_LENGTH - 1) :]
    axes.annotate(
        escape_mathtext(name),
        xy=(x, top_level),
        xytext=(0, 4),
        textcoords="offset points",
        rotation=90,
        ha="center",
        va="bottom",
        fontsize=7,
    )
