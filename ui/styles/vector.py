"""Put a legend, aliases and value maps on a vector layer."""

from __future__ import annotations

import re

from qgis.core import (
    QgsEditorWidgetSetup,
    QgsMapLayer,
    QgsPalLayerSettings,
    QgsRuleBasedRenderer,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QFont, QPainter

from ...liq_core.classes import describe_assumed_values, describe_flags
from ...liq_core.errors import not_a_result_error
from ...liq_core.fields import FIELDS
from ...liq_core.text import tr, using_translator
from ..translation import LANGUAGES
from .fonts import japanese_font
from .legend import MARKS, Style, Symbology, Theme
from .symbols import symbol_for
from .themes import THEMES

_THEME_PROPERTY = "liqmap/theme"
_COLUMN_WIDTHS = {"source": 340, "cause": 520, "action": 220, "bh_id": 170}
CODE_LIST_DESCRIBERS = {"flags": describe_flags, "assumed": describe_assumed_values}
_OUTLINED = (Theme.BUILDING, Theme.IMPROVEMENT, Theme.SLOPE, Theme.PONDS, Theme.DISTRICTS)
NAME_FIELDS = ("name", "S_NAME", "名称", "名前", "町丁目名", "町名", "地区名", "地区", "N03_004")
"""Where districts usually keep their names, in the census boundaries among others."""


def has_fields(layer: QgsVectorLayer, *names: str) -> bool:
    return all(layer.fields().lookupField(name) >= 0 for name in names)


def theme_of(layer: QgsMapLayer | None) -> Theme | None:
    theme = None if layer is None else layer.customProperty(_THEME_PROPERTY)
    return None if theme is None else Theme(int(theme))


def is_mesh(layer: QgsMapLayer | None) -> bool:
    """Whether a layer is LiqMap's cells, assessed or not."""
    if not isinstance(layer, QgsVectorLayer) or layer.geometryType() != QgsWkbTypes.GeometryType.PolygonGeometry:
        return False
    theme = theme_of(layer)
    return has_fields(layer, "mesh_code") if theme is None else theme not in _OUTLINED


def apply_style(layer: QgsVectorLayer, style: Style | None) -> None:
    """Without a style, only the aliases and value maps."""
    needs = () if style is None else THEMES[style.theme].needs
    if missing := [name for name in needs if not has_fields(layer, name)]:
        raise not_a_result_error(layer.name(), missing)
    with using_translator(LANGUAGES[bool(style and style.english)]):
        _describe_fields(layer)
        _widen_columns(layer)
        if style is not None and layer.isSpatial():
            _set_renderer(layer, style)
    layer.triggerRepaint()


def _set_renderer(layer: QgsVectorLayer, style: Style) -> None:
    # Rules are cloned, because one that Python made writes to freed memory if its wrapper outlives the renderer.
    facts, root = THEMES[style.theme], QgsRuleBasedRenderer.Rule(None).clone()
    # A borehole is never forced or masked.
    unused = (Symbology.POND, Symbology.IMPROVED, Symbology.MASKED) if has_fields(layer, "bh_id", "end_m") else ()
    warnings = layer.uniqueValues(layer.fields().lookupField("flags")) if has_fields(layer, "flags") else ()
    flags = {None, *(code for codes in warnings for code in str(codes).split(","))}
    for entry in facts.entries(style):
        if (
            entry.symbology not in unused
            and entry.flag in flags
            and (entry.needs is None or has_fields(layer, entry.needs))
        ):
            symbol = symbol_for(entry, layer.geometryType(), style.theme in _OUTLINED)
            # Hatching and arrows go on top, or the next cell's edge would cut them.
            for index, part in enumerate(symbol.symbolLayers()):
                part.setRenderingPass(int(index > 0 or entry.colour is None or entry.symbology in MARKS))
            root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, entry.expression, entry.label).clone())
    renderer = QgsRuleBasedRenderer(root)
    layer.setCustomProperty(_THEME_PROPERTY, int(style.theme))
    # A city's cells as vectors make a PDF too heavy to open.
    renderer.setForceRasterRender(is_mesh(layer))
    layer.setRenderer(renderer)
    if style.theme is Theme.DISTRICTS:
        layer.setBlendMode(QPainter.CompositionMode.CompositionMode_SourceOver)
        layer.setOpacity(1)
        label_by_field(layer, find_name_field(layer))
    else:
        blend_with_base_map(layer)
    if facts.label_field:
        label_by_field(layer, facts.label_field)


def blend_with_base_map(layer: QgsVectorLayer) -> None:
    """Multiplied, cells keep their legend's very colours wherever the base map is white. Translucent ones would not."""
    if is_mesh(layer) and layer.blendMode() == QPainter.CompositionMode.CompositionMode_SourceOver:
        layer.setBlendMode(QPainter.CompositionMode.CompositionMode_Multiply)


def find_name_field(layer: QgsVectorLayer) -> str | None:
    """The one that it is labelled by; else one with a usual name for names; else the first that holds words."""
    if layer.labelsEnabled() and layer.labeling() and has_fields(layer, own := layer.labeling().settings().fieldName):
        return str(own)
    first = next(layer.getFeatures(), None)
    cells = zip(layer.fields().names(), first.attributes() if first else ())
    worded = [name for name, value in cells if isinstance(value, str) and not re.search(r"^$|\d{4}", value)]
    return next((name for name in (*NAME_FIELDS, *worded) if has_fields(layer, name)), None)


def label_by_field(layer: QgsVectorLayer, field: str | None, points: float = 10) -> None:
    text, settings = QgsTextFormat(), QgsPalLayerSettings()
    text.setFont(QFont(japanese_font()))
    text.setSize(points)
    text.buffer().setEnabled(True)
    text.buffer().setSize(points / 12)
    settings.fieldName, settings.dist = field or "", 1.5
    if layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry:
        settings.placement = QgsPalLayerSettings.Placement.Horizontal
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(field is not None)


def _describe_fields(layer: QgsVectorLayer) -> None:
    for index, name in enumerate(layer.fields().names()):
        if name not in FIELDS:
            continue
        field = FIELDS[name]
        layer.setFieldAlias(index, tr(field.label))
        shown = {tr(words): code for code, words in (field.values or {}).items()}
        if name in CODE_LIST_DESCRIBERS:
            words = CODE_LIST_DESCRIBERS[name]
            shown = {words(codes): codes for codes in layer.uniqueValues(index, 200) if isinstance(codes, str)}
        if shown:
            choices = [{words: code} for words, code in shown.items()]
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("ValueMap", {"map": choices}))


def _widen_columns(layer: QgsVectorLayer) -> None:
    table = layer.attributeTableConfig()
    for index, column in enumerate(table.columns()):
        if column.name in _COLUMN_WIDTHS:
            table.setColumnWidth(index, _COLUMN_WIDTHS[column.name])
    layer.setAttributeTableConfig(table)
