"""Hatching that continues across cells, and has the same size on paper as on a screen.

It is drawn from a repeated image. QGIS 3.22's line fills start again in each cell and miss small cells, and Qt's
built-in patterns become so fine in print that they look like a tint.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from functools import cache

from qgis.core import QgsRasterFillSymbolLayer, QgsSymbolLayer
from qgis.PyQt.QtCore import QBuffer, QLineF, QPointF, Qt
from qgis.PyQt.QtGui import QColor, QImage, QPainter, QPen


class Hatch(Enum):
    RISING = auto()
    FALLING = auto()
    DIAGONAL_CROSS = auto()
    HORIZONTAL = auto()
    VERTICAL = auto()
    GRID = auto()
    DOTS = auto()


_TILE_MM = 8 * 25.4 / 96  # 8 pixels of a screen with 96 dots per inch
_TILE_PX = 32
_RELATIVE_TO_VIEWPORT = "1"
"""QGIS's coordinate mode in which the pattern starts at the corner of the map, and not of each feature."""

# Positions and widths are fractions of the tile's side. A line is (x1, y1, x2, y2).
_LINE_WIDTH = 0.11
_DOT_WIDTH = 0.25
_DOT_CENTRES = (0.25, 0.75)
_RISING_LINES = [(-1 + shift, 2, 2 + shift, -1) for shift in (-1, 0, 1)]
_FALLING_LINES = [(-1 + shift, -1, 2 + shift, 2) for shift in (-1, 0, 1)]
_HORIZONTAL_LINES = [(0, 7 / 16, 1, 7 / 16)]
_VERTICAL_LINES = [(7 / 16, 0, 7 / 16, 1)]
_LINES: dict[Hatch, Sequence[tuple[float, ...]]] = {
    Hatch.RISING: _RISING_LINES,
    Hatch.FALLING: _FALLING_LINES,
    Hatch.DIAGONAL_CROSS: _RISING_LINES + _FALLING_LINES,
    Hatch.HORIZONTAL: _HORIZONTAL_LINES,
    Hatch.VERTICAL: _VERTICAL_LINES,
    Hatch.GRID: _HORIZONTAL_LINES + _VERTICAL_LINES,
}


def hatch_layer(hatch: Hatch, colour: str) -> QgsSymbolLayer:
    """A symbol layer that fills a polygon with the hatch, on a transparent background."""
    return QgsRasterFillSymbolLayer.create(
        {
            "imageFile": _tile_image(hatch, colour),
            "coordinate_mode": _RELATIVE_TO_VIEWPORT,
            "width": str(_TILE_MM),
            "width_unit": "MM",
        }
    )


@cache
def _tile_image(hatch: Hatch, colour: str) -> str:
    """One tile as a PNG image, in the form in which QGIS embeds a file in a style."""
    tile = QImage(_TILE_PX, _TILE_PX, QImage.Format.Format_ARGB32)
    tile.fill(Qt.GlobalColor.transparent)
    painter = QPainter(tile)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.scale(_TILE_PX, _TILE_PX)
    if hatch is Hatch.DOTS:
        painter.setPen(QPen(QColor(colour), _DOT_WIDTH, cap=Qt.PenCapStyle.RoundCap))
        for centre in _DOT_CENTRES:
            painter.drawPoint(QPointF(centre, centre))
    else:
        painter.setPen(QPen(QColor(colour), _LINE_WIDTH, cap=Qt.PenCapStyle.RoundCap))
        for line in _LINES[hatch]:
            painter.drawLine(QLineF(*line))
    painter.end()
    png = QBuffer()
    tile.save(png, "PNG")
    return "base64:" + bytes(png.data().toBase64()).decode()
