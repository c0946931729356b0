"""How each kind of soil is drawn in a column."""

from __future__ import annotations

from collections.abc import Iterator

from ....liq_core.boreholes.soil_names import SoilKind
from ....liq_core.text import mark
from ..formats.markup import Html, tag

SOIL_LOOKS = {
    SoilKind.FILL: (mark("Fill"), "#d9d0c1"),
    SoilKind.TOPSOIL: (mark("Topsoil"), "#b79b7b"),
    SoilKind.GRAVEL: (mark("Gravel"), "#f0b060"),
    SoilKind.SAND: (mark("Sand"), "#f7e98e"),
    SoilKind.SILT: (mark("Silt"), "#b8e0d2"),
    SoilKind.CLAY: (mark("Clay"), "#8fc1e3"),
    SoilKind.PEAT: (mark("Peat"), "#9a86ad"),
    SoilKind.ROCK: (mark("Rock"), "#a0a0a0"),
    SoilKind.PAVEMENT: (mark("Pavement"), "#7a7a7a"),
    SoilKind.VOID: (mark("Cavity"), "#ffffff"),
    SoilKind.UNKNOWN: (mark("Unknown"), "#ffffff"),
}
_TILE_WIDTH, _TILE_HEIGHT = 12, 6
_TILES = {
    SoilKind.FILL: "m3 .5l6 5m0 -5l-6 5",
    SoilKind.TOPSOIL: "m1 5l3 -4m1 4l3 -4",
    SoilKind.GRAVEL: "m4 3a2 2 0 1 0 4 0a2 2 0 1 0 -4 0",
    SoilKind.SAND: "m2 1.5h.2m5.8 0h.2m-3.2 3h.2m5.8 0h.2",
    SoilKind.SILT: "m1 3h4m2 0h4",
    SoilKind.CLAY: "m0 1.5h12m-12 3h12",
    SoilKind.PEAT: "m4 1l2 2l2 -2m-2 2v2.5",
    SoilKind.ROCK: "m3.5 3h5m-2.5 -2.5v5",
    SoilKind.PAVEMENT: "m3 0v6m6 -6v6",
}


def soil_pattern(kind: SoilKind, left: float, top: float, right: float, bottom: float) -> Iterator[Html]:
    """Whole tiles, as one path: Qt's SVG has no patterns and no clipping."""
    rows, columns = int((bottom - top) // _TILE_HEIGHT), round((right - left) / _TILE_WIDTH)
    if kind in _TILES and rows:
        start = (top + bottom - rows * _TILE_HEIGHT) / 2
        corners = (
            (left + column * _TILE_WIDTH, start + row * _TILE_HEIGHT)
            for row in range(rows)
            for column in range(columns)
        )
        path = "".join(f"M{x:g} {y:.1f}{_TILES[kind]}" for x, y in corners)
        yield tag(
            "path",
            d=path,
            fill="none",
            stroke="#333333",
            stroke_width=1.1 if kind is SoilKind.SAND else 0.6,
            stroke_linecap="round",
        )
