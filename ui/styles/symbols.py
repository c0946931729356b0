"""The symbol for a legend entry, on polygons, lines or points. Sizes and widths are in millimetres."""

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
    QgsSymbolLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from .hatches import Hatch, hatch_layer
from .legend import DARK_GREY, Entry, Symbology

_HATCHES_OVER_FILL = {
    Symbology.POND: (Hatch.DIAGONAL_CROSS, "#111111"),
    Symbology.IMPROVED: (Hatch.GRID, "#27618c"),
    Symbology.MASKED: (Hatch.HORIZONTAL, "#d0d0d0"),
    Symbology.NO_DATA: (Hatch.RISING, "#707070"),
    Symbology.LOWER_BOUND: (Hatch.DOTS, "#333333"),
}
"""These hatches have a fixed colour. The entry's colour, if it has one, is the fill under them."""
_HATCHES_IN_ENTRY_COLOUR = {
    Symbology.LIKELY_HIGH: Hatch.FALLING,
    Symbology.LAND_WORSE: Hatch.VERTICAL,
    Symbology.DISTANT: Hatch.GRID,
}
_MARKER_PROPERTIES = {
    Symbology.NO_DATA: {"name": "cross2", "size": "2", "outline_width": "0.4"},
    Symbology.LOWER_BOUND: {"size": "0.7", "color": DARK_GREY},
    Symbology.LIKELY_HIGH: {"size": "0.9", "outline_style": "no"},
    Symbology.RAISED: {"size": "3.2", "color": "0,0,0,0"},
    Symbology.POND: {"name": "diamond", "size": "3"},
    Symbology.IMPROVED: {"name": "square"},
    Symbology.MASKED: {"size": "1.2"},
}
"""How each kind of marker differs from the usual circle."""
# In a colour of eight digits, the first two are the opacity.
_TRANSPARENT = "#00000000"
_GRID_LINE_COLOUR = "#40606060"


def symbol_for(entry: Entry, geometry_type: Any, outlined: bool) -> QgsSymbol:
    """Make the entry's symbol. Buildings, slopes and ponds are `outlined`, and the cells of a mesh are not."""
    if geometry_type == QgsWkbTypes.GeometryType.PolygonGeometry:
        return _polygon_symbol(entry, outlined)
    if geometry_type == QgsWkbTypes.GeometryType.LineGeometry:
        return _line_symbol(entry)
    return _marker_symbol(entry)


def _polygon_symbol(entry: Entry, outlined: bool) -> QgsSymbol:
    if entry.symbology is Symbology.ARROW:
        return _flow_arrow_symbol(entry)
    if entry.symbology is Symbology.BOUNDARY:
        # A wider white line under the boundary makes it visible on the darkest class.
        casing = {"style": "no", "outline_width": "0.75", "outline_color": "255,255,255,190"}
        boundary = {"style": "no", "outline_width": "0.35", "outline_color": entry.colour}
        return _fill_symbol_of([QgsSimpleFillSymbolLayer.create(casing), QgsSimpleFillSymbolLayer.create(boundary)])
    if entry.symbology is Symbology.RAISED:
        outline = {"style": "no", "outline_color": entry.colour, "outline_width": "0.2", "joinstyle": "miter"}
        return _fill_symbol_of([QgsSimpleFillSymbolLayer.create(outline)])
    if entry.symbology in _HATCHES_IN_ENTRY_COLOUR:
        return _fill_symbol_of([hatch_layer(_HATCHES_IN_ENTRY_COLOUR[entry.symbology], entry.colour or DARK_GREY)])
    symbol_layers = []
    if entry.colour:
        symbol_layers.append(_solid_fill_layer(entry.colour, entry.symbology, outlined))
    if entry.symbology in _HATCHES_OVER_FILL:
        hatch, hatch_colour = _HATCHES_OVER_FILL[entry.symbology]
        symbol_layers.append(hatch_layer(hatch, hatch_colour))
    return _fill_symbol_of(symbol_layers)


def _solid_fill_layer(colour: str, symbology: Symbology, outlined: bool) -> QgsSymbolLayer:
    if outlined:
        outline_colour = DARK_GREY
    elif symbology is Symbology.GRID:
        outline_colour = _GRID_LINE_COLOUR
    else:
        # A hairline in the colour of the fill closes the gaps that anti-aliasing leaves between cells.
        outline_colour = colour
    return QgsSimpleFillSymbolLayer.create(
        {"color": _rgba(colour), "outline_color": _rgba(outline_colour), "outline_width": "0.15" if outlined else "0"}
    )


def _line_symbol(entry: Entry) -> QgsSymbol:
    """A thick line in the colour of a class, or a thin dotted line for any other kind of entry."""
    if entry.symbology is Symbology.SOLID:
        return QgsLineSymbol.createSimple({"color": entry.colour, "width": "1.2", "line_style": "solid"})
    return QgsLineSymbol.createSimple({"color": DARK_GREY, "width": "0.4", "line_style": "dot"})


def _marker_symbol(entry: Entry) -> QgsSymbol:
    circle = {
        "name": "circle",
        "size": "2.2",
        "color": _rgba(entry.colour or _TRANSPARENT),
        "outline_color": DARK_GREY,
        "outline_width": "0.2",
    }
    return QgsMarkerSymbol.createSimple({**circle, **_MARKER_PROPERTIES.get(entry.symbology, {})})


def _flow_arrow_symbol(entry: Entry) -> QgsSymbol:
    """An arrow at the centre of a cell. It points along the lateral flow, and grows with the displacement."""
    arrow = QgsMarkerSymbol.createSimple({"name": "arrow", "color": entry.colour, "outline_style": "no", "size": "3"})
    arrow.setDataDefinedAngle(QgsProperty.fromExpression('coalesce("flow_az", 0) + coalesce(@map_rotation, 0)'))
    # An arrow is never larger than its cell, so the arrows shrink to nothing as the user zooms out.
    cell_mm = "sqrt(area(transform($geometry, layer_property(@layer, 'crs'), 'EPSG:3857'))) * 800 / @map_scale"
    arrow.setDataDefinedSize(
        QgsProperty.fromExpression(f'coalesce(min(7, {cell_mm}) * min(0.55 + "flow_m" / 4, 1), 3)')
    )
    centroid = QgsCentroidFillSymbolLayer()
    centroid.setSubSymbol(arrow)
    return _fill_symbol_of([centroid])


def _fill_symbol_of(symbol_layers: list[Any]) -> QgsSymbol:
    """A fill symbol with these symbol layers, the lowest first."""
    # If they were passed to the constructor, Python's garbage collector would still delete them.
    symbol = QgsFillSymbol()
    for symbol_layer in symbol_layers:
        symbol.appendSymbolLayer(symbol_layer)
    symbol.deleteSymbolLayer(0)  # This is the default fill that a new symbol has.
    return symbol


def _rgba(colour: str) -> str:
    """The colour as "red,green,blue,opacity", each from 0 to 255."""
    return ",".join(map(str, QColor(colour).getRgb()))
