"""The legend of a map page. It has only the entries that the map uses, in a font size that fits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from qgis import core
from qgis.PyQt.QtCore import QSizeF

from .layout_items import LayoutBuilder

_MAX_ENTRIES_OF_OTHER_LAYER = 6
_SYMBOL_WIDTH_MM = 8
_FONT_SIZES_PT = [8.5 * 0.95**step for step in range(20)]


def new_legend(
    map_item: core.QgsLayoutItemMap,
    title: str,
    result: core.QgsVectorLayer,
    other_layers: Sequence[core.QgsVectorLayer],
) -> core.QgsLayoutItemLegend:
    """A legend of the result, and of those other layers that have only a few entries."""
    legend = core.QgsLayoutItemLegend(map_item.layout())
    legend.setLinkedMap(map_item)
    if hasattr(legend, "setSyncMode"):  # This is QGIS 4.
        legend.setSyncMode(core.Qgis.LegendSyncMode.Manual)
    else:
        legend.setAutoUpdateModel(False)
    legend.setBackgroundEnabled(False)
    root = legend.model().rootGroup()
    root.removeAllChildren()
    for layer in [result, *filter(_has_few_entries, other_layers)]:
        node = root.addLayer(layer)
        node.setUseLayerName(False)
        node.setName(_disable_expressions(title if layer is result else layer.name()))
    return legend


def fit_legend(
    legend: core.QgsLayoutItemLegend,
    result: core.QgsVectorLayer,
    builder: LayoutBuilder,
    space_mm: QSizeF,
    explanations: Mapping[str, str],
) -> None:
    """Drop the result's unused entries, and shrink the text until the legend fits the space, which is given for A4.

    `explanations` are written under the entries, and are keyed by the entries' filter expressions. A wide and low
    space gets two columns.
    """
    map_item = legend.linkedMap()
    node = legend.model().rootGroup().findLayer(result)
    if map_item is None or node is None or result.renderer() is None:
        return
    labels = [entry.label() for entry in result.renderer().legendSymbolItems()]
    all_indices = list(range(len(labels)))
    used_indices = []
    rules = _simple_rules(result)
    if rules is not None:
        to_result_crs = core.QgsCoordinateTransform(map_item.crs(), result.crs(), legend.layout().project())
        used_indices = _used_rule_indices(result, rules, to_result_crs.transformBoundingBox(map_item.extent()))
        labels = [
            "\n".join(filter(None, (label, explanations.get(rule.filterExpression()))))
            for label, rule in zip(labels, rules)
        ]
    # An empty order would show every entry too.
    core.QgsMapLayerLegendUtils.setLegendNodeOrder(node, used_indices or all_indices)
    legend.setColumnCount(2 if space_mm.width() > 3 * space_mm.height() else 1)
    legend.setSplitLayer(True)
    legend.setColumnSpace(6 * builder.zoom)

    label_width_mm = space_mm.width() / legend.columnCount() - _SYMBOL_WIDTH_MM - 3
    for size_pt in _FONT_SIZES_PT:
        for index, label in enumerate(labels):
            wrapped_label = "\n".join(builder.wrap(label, size_pt, label_width_mm))
            core.QgsMapLayerLegendUtils.setLegendNodeUserLabel(node, index, _disable_expressions(wrapped_label))
        legend.model().refreshLayerLegend(node)
        _set_sizes(legend, builder, size_pt, has_explanations=bool(explanations))
        needed = core.QgsLegendRenderer(legend.model(), legend.legendSettings()).minimumSize()
        fits_height = needed.height() <= space_mm.height() * builder.zoom
        fits_width = needed.width() <= (space_mm.width() + 2) * builder.zoom
        if fits_height and fits_width:
            break
    legend.attemptResize(core.QgsLayoutSize(needed.width(), needed.height()))


def _has_few_entries(layer: core.QgsVectorLayer) -> bool:
    renderer = layer.renderer()
    return renderer is not None and len(renderer.legendSymbolItems()) <= _MAX_ENTRIES_OF_OTHER_LAYER


def _simple_rules(layer: core.QgsVectorLayer) -> list[core.QgsRuleBasedRenderer.Rule] | None:
    """The layer's rules, if each is one entry of the legend, as in LiqMap's styles. Otherwise None."""
    renderer = layer.renderer()
    if not isinstance(renderer, core.QgsRuleBasedRenderer):
        return None
    rules = renderer.rootRule().children()
    if any(rule.children() or rule.symbol() is None for rule in rules):
        return None
    return rules


def _used_rule_indices(
    layer: core.QgsVectorLayer, rules: Sequence[core.QgsRuleBasedRenderer.Rule], area: core.QgsRectangle
) -> list[int]:
    """The indices of the active rules that draw a feature in the area, which is in the layer's CRS."""
    filters = [rule.filterExpression() or "TRUE" for rule in rules if rule.active() and not rule.isElse()]
    else_filter = " AND ".join(f"NOT coalesce(({expression}), FALSE)" for expression in filters) or "TRUE"

    def draws_a_feature(rule: core.QgsRuleBasedRenderer.Rule) -> bool:
        expression = else_filter if rule.isElse() else rule.filterExpression()
        request = core.QgsFeatureRequest(area).setLimit(1)
        request.setFilterExpression(expression or "TRUE")
        request.setNoAttributes()
        return bool(list(layer.getFeatures(request)))

    return [index for index, rule in enumerate(rules) if rule.active() and draws_a_feature(rule)]


def _set_sizes(
    legend: core.QgsLayoutItemLegend, builder: LayoutBuilder, size_pt: float, has_explanations: bool
) -> None:
    """Set the fonts, and scale the symbols and the margins with them."""
    Part = core.QgsLegendStyle.Style
    Side = core.QgsLegendStyle.Side
    scale = builder.zoom * size_pt / 9  # The lengths below suit text of 9 points.
    for part, part_size_pt in ((Part.Subgroup, 1.15 * size_pt), (Part.SymbolLabel, size_pt)):
        if hasattr(legend.rstyle(part), "setTextFormat"):  # The oldest versions of QGIS lack it.
            legend.rstyle(part).setTextFormat(builder.text_format(part_size_pt))
        else:
            legend.setStyleFont(part, builder.font(part_size_pt))
            legend.setLineSpacing(1.1 * scale)
    legend.setSymbolWidth(_SYMBOL_WIDTH_MM * scale)
    legend.setSymbolHeight((6 if has_explanations else 4.2) * scale)
    legend.setBoxSpace(scale)
    legend.rstyle(Part.Symbol).setMargin(Side.Top, (2.4 if has_explanations else 1.4) * scale)
    legend.rstyle(Part.SymbolLabel).setMargin(Side.Left, 2 * scale)


def _disable_expressions(text: str) -> str:
    """Break up "[%", because a legend has no way to escape it."""
    return text.replace("[%", "[ %")
