"""The borehole columns on a cross-section."""

from __future__ import annotations

from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from ....liq_core.arrays import float_column, object_array
from ....liq_core.boreholes.soil_names import SoilKind
from ....liq_core.boreholes.soil_table import SoilTable
from ....liq_core.geometry.section_line import SectionLine, holes_near_line
from ..formats.figures import literal
from .soil_colours import SOIL_LOOKS

_MOST_HOLES = 24
_MOST_N = 50
_ROWS_OF_TEXT = 50
_PATTERNS = {
    SoilKind.FILL: "xxxx",
    SoilKind.TOPSOIL: "\\\\\\\\",
    SoilKind.GRAVEL: "ooo",
    SoilKind.SAND: "....",
    SoilKind.SILT: "---",
    SoilKind.CLAY: "------",
    SoilKind.PEAT: "||||",
    SoilKind.ROCK: "++++",
}


def soil_patch(kind: SoilKind) -> dict[str, Any]:
    return {"facecolor": SOIL_LOOKS[kind][1], "edgecolor": "#555555", "linewidth": 0.5, "hatch": _PATTERNS.get(kind)}


def draw_columns(
    axes: Any, route: SectionLine, intervals: pd.DataFrame, soils: SoilTable, reach_m: float, by_elevation: bool
) -> set[SoilKind]:
    """Returns the kinds of soil that were drawn."""
    holes, kinds = intervals.drop_duplicates("bh_id"), set[SoilKind]()
    holes = holes[holes["elev_m"].notna()] if by_elevation else holes
    width, (floor, ceiling) = route.distance_m[-1] / (3 * _MOST_HOLES), axes.get_ylim()
    for index, along in zip(*holes_near_line(route, holes[["lon", "lat"]].to_numpy(), reach_m, _MOST_HOLES)):
        hole = holes.iloc[index]
        log, collar = intervals[intervals["bh_id"] == hole["bh_id"]], hole["elev_m"] if by_elevation else 0.0
        along = np.clip(along, width, route.distance_m[-1] - 2 * width)
        top, bottom, test = (collar - float_column(log, name) for name in ("top_m", "bottom_m", "depth_m"))
        # An unlogged stretch parts two beds of one soil.
        beds = zip(
            (soils.soil(name).kind for name in object_array(log["soil"])), np.cumsum(top < np.roll(bottom, 1) - 0.01)
        )
        for (kind, _), bed in groupby(zip(beds, top, bottom), lambda row: row[0]):
            rows = list(bed)
            if rows[0][1] > floor:
                kinds.add(kind)
                axes.bar(along, rows[0][1] - rows[-1][2], width, rows[-1][2], zorder=4, **soil_patch(kind))
        last = np.inf
        for level, n in zip(np.where(np.isnan(test), (top + bottom) / 2, test), float_column(log, "n")):
            if not np.isnan(n) and floor + 0.5 < level <= min(last - (ceiling - floor) / _ROWS_OF_TEXT, ceiling):
                last = level
                axes.text(
                    along + 0.6 * width,
                    level,
                    f"{min(n, _MOST_N):.0f}" + "+" * int(n > _MOST_N),
                    fontsize=5.5,
                    va="center",
                    bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.3, "alpha": 0.85},
                )
        name = hole["bh_name"] if isinstance(hole["bh_name"], str) else hole["bh_id"]
        shown = name if len(name) <= 14 else f"…{name[-13:]}"
        axes.annotate(
            literal(shown),
            (along, top[0]),
            (0, 4),
            textcoords="offset points",
            rotation=90,
            ha="center",
            va="bottom",
            fontsize=7,
        )
    return kinds
