"""Hatching that runs on across cells, and is as large on paper as on a screen.

QGIS 3.22's line fills start anew in each cell and miss small ones. Qt's own patterns shrink to a tint in print.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from qgis.core import QgsRasterFillSymbolLayer, QgsSymbolLayer
from qgis.PyQt.QtCore import QBuffer, QLineF, QPointF, Qt
from qgis.PyQt.QtGui import QColor, QImage, QPainter, QPen

_TILE_MM, _TILE_PX = 8 * 25.4 / 96, 32
_RISING = [(-1 + shift, 2, 2 + shift, -1) for shift in (-1, 0, 1)]
_FALLING = [(-1 + shift, -1, 2 + shift, 2) for shift in (-1, 0, 1)]
_LEVEL, _UPRIGHT = [(0, 7 / 16, 1, 7 / 16)], [(7 / 16, 0, 7 / 16, 1)]
_LINES: dict[str, Sequence[tuple[float, ...]]] = {
    "rising": _RISING,
    "falling": _FALLING,
    "mesh": _RISING + _FALLING,
    "level": _LEVEL,
    "upright": _UPRIGHT,
    "grid": _LEVEL + _UPRIGHT,
    "dots": [],
}


def hatch(pattern: str, colour: str) -> QgsSymbolLayer:
    across_the_map = "1"
    return QgsRasterFillSymbolLayer.create(
        {
            "imageFile": _tile(pattern, colour),
            "coordinate_mode": across_the_map,
            "width": str(_TILE_MM),
            "width_unit": "MM",
        }
    )


@cache
def _tile(pattern: str, colour: str) -> str:
    tile, png = QImage(_TILE_PX, _TILE_PX, QImage.Format.Format_ARGB32), QBuffer()
    tile.fill(Qt.GlobalColor.transparent)
    painter = QPainter(tile)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.scale(_TILE_PX, _TILE_PX)
    painter.setPen(QPen(QColor(colour), 0.25 if pattern == "dots" else 0.11, cap=Qt.PenCapStyle.RoundCap))
    for line in _LINES[pattern]:
        painter.drawLine(QLineF(*line))
    for centre in (0.25, 0.75) * (pattern == "dots"):
        painter.drawPoint(QPointF(centre, centre))
    painter.end()
    tile.save(png, "PNG")
    return "base64:" + bytes(png.data().toBase64()).decode()
