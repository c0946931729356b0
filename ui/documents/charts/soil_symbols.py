"""How each kind of soil is drawn in a borehole column."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ....liq_core.boreholes.soil_names import SoilKind
from ....liq_core.text import mark
from ..formats.markup import Html, tag

STRATUM_OUTLINE = "#555555"
_TILE_WIDTH = 12
_TILE_HEIGHT = 6


class SoilSymbol(NamedTuple):
    label: str
    colour: str
    hatch: str | None = None
    """The matplotlib hatch, for cross-sections."""
    svg_tile: str | None = None
    """The SVG path of one tile of the pattern, measured from the tile's top left corner."""


SOIL_SYMBOLS = {
    SoilKind.FILL: SoilSymbol(mark("Fill"), "#d9d0c1", "xxxx", "m3 .5l6 5m0 -5l-6 5"),
    SoilKind.TOPSOIL: SoilSymbol(mark("Topsoil"), "#b79b7b", "\\\\\\\\", "m1 5l3 -4m1 4l3 -4"),
    SoilKind.GRAVEL: SoilSymbol(mark("Gravel"), "#f0b060", "ooo", "m4 3a2 2 0 1 0 4 0a2 2 0 1 0 -4 0"),
    SoilKind.SAND: SoilSymbol(mark("Sand"), "#f7e98e", "....", "m2 1.5h.2m5.8 0h.2m-3.2 3h.2m5.8 0h.2"),
    SoilKind.SILT: SoilSymbol(mark("Silt"), "#b8e0d2", "---", "m1 3h4m2 0h4"),
    SoilKind.CLAY: SoilSymbol(mark("Clay"), "#8fc1e3", "------", "m0 1.5h12m-12 3h12"),
    SoilKind.PEAT: SoilSymbol(mark("Peat"), "#9a86ad", "||||", "m4 1l2 2l2 -2m-2 2v2.5"),
    SoilKind.ROCK: SoilSymbol(mark("Rock"), "#a0a0a0", "++++", "m3.5 3h5m-2.5 -2.5v5"),
    SoilKind.PAVEMENT: SoilSymbol(mark("Pavement"), "#7a7a7a", None, "m3 0v6m6 -6v6"),
    SoilKind.VOID: SoilSymbol(mark("Cavity"), "#ffffff"),
    SoilKind.UNKNOWN: SoilSymbol(mark("Unknown"), "#ffffff"),
}


def svg_soil_pattern(kind: SoilKind, left: float, top: float, right: float, bottom: float) -> Iterator[Html]:
    """Fill a rectangle with whole tiles, as one path, because Qt's SVG has no patterns and no clipping."""
    tile = SOIL_SYMBOLS[kind].svg_tile
    row_count = int((bottom - top) // _TILE_HEIGHT)
    column_count = round((right - left) / _TILE_WIDTH)
    if tile is None or row_count == 0:
        return
    first_row_y = (top + bottom - row_count * _TILE_HEIGHT) / 2
    path = "".join(
        f"M{left + column * _TILE_WIDTH:g} {first_row_y + row * _TILE_HEIGHT:.1f}{tile}"
        for row in range(row_count)
        for column in range(column_count)
    )
    # The dots of sand are very short lines, which need a wide stroke to be seen.
    stroke_width = 1.1 if kind is SoilKind.SAND else 0.6
    yield tag("path", d=path, fill="none", stroke="#333333", stroke_width=stroke_width, stroke_linecap="round")
