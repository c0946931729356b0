"""A sheet's legend: only the entries that its map uses, in type that fits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QSizeF

from .layout_items import Pen

_MOST_OF_ANOTHER_LAYER = 6
_SYMBOL_MM = 8


def used_entries(layer: core.QgsVectorLayer, area: core.QgsRectangle) -> list[int] | None:
    """Their places in the layer's legend; None for a kind of legend that is not LiqMap's."""
    renderer = layer.renderer()
    rules = renderer.rootRule().children() if isinstance(renderer, core.QgsRuleBasedRenderer) else None
    if rules is None or any(rule.children() or rule.symbol() is None for rule in rules):
        return None
    filters = [rule.filterExpression() or "TRUE" for rule in rules if rule.active() and not rule.isElse()]
    none_of_them = " AND ".join(f"NOT coalesce(({own}), FALSE)" for own in filters) or "TRUE"

    def is_used(rule: Any) -> bool:
        request = core.QgsFeatureRequest(area).setLimit(1)
        request.setFilterExpression(none_of_them if rule.isElse() else rule.filterExpression() or "TRUE")
        return next(layer.getFeatures(request.setNoAttributes()), None) is not None

    return [place for place, rule in enumerate(rules) if rule.active() and is_used(rule)]


def new_legend(view: core.QgsLayoutItemMap, title: str, result: Any, others: Sequence[Any]) -> core.QgsLayoutItemLegend:
    item = core.QgsLayoutItemLegend(view.layout())
    item.setLinkedMap(view)
    if hasattr(item, "setSyncMode"):  # QGIS 4
        item.setSyncMode(core.Qgis.LegendSyncMode.Manual)
    else:
        item.setAutoUpdateModel(False)
    item.setBackgroundEnabled(False)
    root = item.model().rootGroup()
    root.removeAllChildren()
    brief = (
        own for own in others if own.renderer() and len(own.renderer().legendSymbolItems()) <= _MOST_OF_ANOTHER_LAYER
    )
    for layer in (result, *brief):
        node = root.addLayer(layer)
        node.setUseLayerName(False)
        node.setName(_inert(title if layer is result else layer.name()))
    return item


def fit_legend(
    item: core.QgsLayoutItemLegend, result: Any, pen: Pen, room: QSizeF, meanings: Mapping[str, str]
) -> None:
    """`meanings` explain the entries, by their filters. Wide and low `room` takes two columns."""
    view, node = item.linkedMap(), item.model().rootGroup().findLayer(result)
    if view is None or node is None or result.renderer() is None:
        return
    to_layer = core.QgsCoordinateTransform(view.crs(), result.crs(), item.layout().project())
    entries, used = (
        result.renderer().legendSymbolItems(),
        used_entries(result, to_layer.transformBoundingBox(view.extent())),
    )
    filters = (
        [""] * len(entries)
        if used is None
        else [own.filterExpression() for own in result.renderer().rootRule().children()]
    )
    # An empty order would show them all.
    core.QgsMapLayerLegendUtils.setLegendNodeOrder(node, used or list(range(len(entries))))
    item.setColumnCount(2 if room.width() > 3 * room.height() else 1)
    item.setSplitLayer(True)
    item.setColumnSpace(6 * pen.zoom)
    for points in (8.5 * 0.95**step for step in range(20)):
        for place, (entry, where) in enumerate(zip(entries, filters)):
            text = "\n".join(filter(None, (entry.label(), meanings.get(where))))
            rows = pen.wrapped(text, points, room.width() / item.columnCount() - _SYMBOL_MM - 3)
            core.QgsMapLayerLegendUtils.setLegendNodeUserLabel(node, place, _inert("\n".join(rows)))
        item.model().refreshLayerLegend(node)
        _set_type(item, pen, points, bool(meanings))
        size = core.QgsLegendRenderer(item.model(), item.legendSettings()).minimumSize()
        if size.height() <= room.height() * pen.zoom and size.width() <= (room.width() + 2) * pen.zoom:
            break
    item.attemptResize(core.QgsLayoutSize(size.width(), size.height()))


def _set_type(item: core.QgsLayoutItemLegend, pen: Pen, points: float, is_explained: bool) -> None:
    parts, size = core.QgsLegendStyle.Style, pen.zoom * points / 9
    for part, own in ((parts.Subgroup, 1.15 * points), (parts.SymbolLabel, points)):
        if hasattr(item.rstyle(part), "setTextFormat"):
            item.rstyle(part).setTextFormat(pen.format(own))
        else:
            item.setStyleFont(part, pen.font(own))
            item.setLineSpacing(1.1 * size)
    item.setSymbolWidth(_SYMBOL_MM * size)
    item.setSymbolHeight((6 if is_explained else 4.2) * size)
    item.setBoxSpace(size)
    item.rstyle(parts.Symbol).setMargin(core.QgsLegendStyle.Side.Top, (2.4 if is_explained else 1.4) * size)
    item.rstyle(parts.SymbolLabel).setMargin(core.QgsLegendStyle.Side.Left, 2 * size)


def _inert(text: str) -> str:
    """A legend has no way to quote an expression's brackets."""
    return text.replace("[%", "[ %")
