"""The symbol for a legend entry, on polygons, lines or points."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsCentroidFillSymbolLayer,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsProperty,
    QgsSimpleFillSymbolLayer,
    QgsSymbol,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from .hatches import hatch
from .legend import INK, Entry, Symbology

_HATCHES = {
    Symbology.POND: ("mesh", "#111111"),
    Symbology.IMPROVED: ("grid", "#27618c"),
    Symbology.MASKED: ("level", "#d0d0d0"),
    Symbology.NO_DATA: ("rising", "#707070"),
    Symbology.LOWER_BOUND: ("dots", "#333333"),
}
_OWN_COLOUR_HATCHES = {Symbology.LIKELY_HIGH: "falling", Symbology.LAND_WORSE: "upright", Symbology.DISTANT: "grid"}


def _rgba(colour: str) -> str:
    return ",".join(map(str, QColor(colour).getRgb()))


def symbol_for(entry: Entry, geometry: Any, outlined: bool) -> QgsSymbol:
    """Mesh cells have no outline of their own; buildings, slopes and ponds are `outlined`."""
    if geometry == QgsWkbTypes.GeometryType.PolygonGeometry:
        return _arrow(entry) if entry.symbology is Symbology.ARROW else _fill(entry, outlined)
    if geometry == QgsWkbTypes.GeometryType.LineGeometry:
        unknown = entry.symbology is not Symbology.SOLID
        return QgsLineSymbol.createSimple(
            {
                "color": INK if unknown else entry.colour,
                "width": "0.4" if unknown else "1.2",
                "line_style": "dot" if unknown else "solid",
            }
        )
    return _marker(entry)


def _fill(entry: Entry, outlined: bool) -> QgsSymbol:
    if entry.symbology is Symbology.BOUNDARY:
        # Cased in white, to be seen on the darkest class.
        lines = ({"outline_color": "255,255,255,190", "outline_width": "0.75"}, {"outline_color": entry.colour})
        return _stacked(
            [QgsSimpleFillSymbolLayer.create({"style": "no", "outline_width": "0.35", **own}) for own in lines]
        )
    if entry.symbology is Symbology.RAISED:
        outline = {"style": "no", "outline_color": entry.colour, "outline_width": "0.2", "joinstyle": "miter"}
        return _stacked([QgsSimpleFillSymbolLayer.create(outline)])
    if entry.symbology in _OWN_COLOUR_HATCHES:
        return _stacked([hatch(_OWN_COLOUR_HATCHES[entry.symbology], entry.colour or INK)])
    layers = []
    if entry.colour:
        # A hairline in the fill's own colour closes the seams that anti-aliasing leaves between cells.
        edge = INK if outlined else "#40606060" if entry.symbology is Symbology.GRID else entry.colour
        plain = {
            "color": _rgba(entry.colour),
            "outline_color": _rgba(edge),
            "outline_width": "0.15" if outlined else "0",
        }
        layers.append(QgsSimpleFillSymbolLayer.create(plain))
    if entry.symbology in _HATCHES:
        layers.append(hatch(*_HATCHES[entry.symbology]))
    return _stacked(layers)


def _marker(entry: Entry) -> QgsSymbol:
    shapes = {
        Symbology.NO_DATA: {"name": "cross2", "size": "2", "outline_width": "0.4"},
        Symbology.LOWER_BOUND: {"size": "0.7", "color": INK},
        Symbology.LIKELY_HIGH: {"size": "0.9", "outline_style": "no"},
        Symbology.RAISED: {"size": "3.2", "color": "0,0,0,0"},
        Symbology.POND: {"name": "diamond", "size": "3"},
        Symbology.IMPROVED: {"name": "square"},
        Symbology.MASKED: {"size": "1.2"},
    }
    usual = {
        "name": "circle",
        "size": "2.2",
        "color": _rgba(entry.colour or "#00000000"),
        "outline_color": INK,
        "outline_width": "0.2",
    }
    return QgsMarkerSymbol.createSimple({**usual, **shapes.get(entry.symbology, {})})


def _arrow(entry: Entry) -> QgsSymbol:
    arrow = QgsMarkerSymbol.createSimple({"name": "arrow", "color": entry.colour, "outline_style": "no", "size": "3"})
    arrow.setDataDefinedAngle(QgsProperty.fromExpression('coalesce("flow_az", 0) + coalesce(@map_rotation, 0)'))
    # Never larger than its cell, so that arrows thin out to nothing as the map zooms away.
    cell_mm = "sqrt(area(transform($geometry, layer_property(@layer, 'crs'), 'EPSG:3857'))) * 800 / @map_scale"
    arrow.setDataDefinedSize(
        QgsProperty.fromExpression(f'coalesce(min(7, {cell_mm}) * min(0.55 + "flow_m" / 4, 1), 3)')
    )
    centroid = QgsCentroidFillSymbolLayer()
    centroid.setSubSymbol(arrow)
    return _stacked([centroid])


def _stacked(layers: list[Any]) -> QgsSymbol:
    # Not through the constructor, which leaves the layers to Python's garbage collector.
    symbol = QgsFillSymbol()
    for layer in layers:
        symbol.appendSymbolLayer(layer)
    symbol.deleteSymbolLayer(0)
    return symbol
