"""Give a vector layer its legend, labels, field aliases and value maps."""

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
from .legend import OVERLAY_SYMBOLOGIES, Entry, Style, Symbology, Theme
from .symbols import symbol_for
from .themes import THEMES

CODE_LIST_DESCRIBERS = {"flags": describe_flags, "assumed": describe_assumed_values}
"""For each field that holds codes separated by commas, the function that turns such a list into text."""
NAME_FIELDS = ("name", "S_NAME", "名称", "名前", "町丁目名", "町名", "地区名", "地区", "N03_004")
"""The fields that usually hold the names of districts, in the census boundaries and elsewhere."""

_THEME_PROPERTY = "liqmap/theme"
_COLUMN_WIDTHS_PX = {"source": 340, "cause": 520, "action": 220, "bh_id": 170}
_OUTLINED_THEMES = (Theme.BUILDING, Theme.IMPROVEMENT, Theme.SLOPE, Theme.PONDS, Theme.DISTRICTS)
"""The themes whose polygons are not the cells of a mesh."""
_NEVER_ON_BOREHOLES = (Symbology.POND, Symbology.IMPROVED, Symbology.MASKED)
"""A borehole never has an override, and is never masked."""
_MAX_CODE_LISTS_IN_VALUE_MAP = 200
_EMPTY_OR_CODE = re.compile(r"^$|\d{4}")


def has_fields(layer: QgsVectorLayer, *names: str) -> bool:
    return all(layer.fields().lookupField(name) >= 0 for name in names)


def theme_of(layer: QgsMapLayer | None) -> Theme | None:
    """The theme that LiqMap last styled the layer with, if any."""
    if layer is None:
        return None
    theme_number = layer.customProperty(_THEME_PROPERTY)
    return None if theme_number is None else Theme(int(theme_number))


def is_mesh(layer: QgsMapLayer | None) -> bool:
    """Whether a layer holds LiqMap's cells, assessed or not."""
    if not isinstance(layer, QgsVectorLayer) or layer.geometryType() != QgsWkbTypes.GeometryType.PolygonGeometry:
        return False
    theme = theme_of(layer)
    if theme is None:
        return has_fields(layer, "mesh_code")
    return theme not in _OUTLINED_THEMES


def apply_style(layer: QgsVectorLayer, style: Style | None) -> None:
    """Set the legend, the field aliases and the value maps. If `style` is None, the legend is left as it is."""
    if style is not None:
        missing_fields = [name for name in THEMES[style.theme].required_fields if not has_fields(layer, name)]
        if missing_fields:
            raise not_a_result_error(layer.name(), missing_fields)
    to_japanese, to_english = LANGUAGES
    in_english = style is not None and style.english
    with using_translator(to_english if in_english else to_japanese):
        _set_aliases_and_value_maps(layer)
        _widen_columns(layer)
        if style is not None and layer.isSpatial():
            _set_renderer(layer, style)
            _set_blending_and_labels(layer, style.theme)
    layer.triggerRepaint()


def _set_renderer(layer: QgsVectorLayer, style: Style) -> None:
    # Rules are cloned, because a rule that Python made writes to freed memory if its wrapper outlives the renderer.
    root_rule = QgsRuleBasedRenderer.Rule(None).clone()
    for entry in _entries_for_layer(layer, style):
        symbol = symbol_for(entry, layer.geometryType(), outlined=style.theme in _OUTLINED_THEMES)
        is_overlay = entry.colour is None or entry.symbology in OVERLAY_SYMBOLOGIES
        for index, symbol_layer in enumerate(symbol.symbolLayers()):
            # Hatching and arrows are drawn after all the fills, or else the edge of the next cell would cut them.
            symbol_layer.setRenderingPass(1 if is_overlay or index > 0 else 0)
        root_rule.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, entry.expression, entry.label).clone())
    renderer = QgsRuleBasedRenderer(root_rule)
    layer.setCustomProperty(_THEME_PROPERTY, int(style.theme))
    # A PDF that holds a whole city's cells as vectors is too heavy to open.
    renderer.setForceRasterRender(is_mesh(layer))
    layer.setRenderer(renderer)


def _entries_for_layer(layer: QgsVectorLayer, style: Style) -> list[Entry]:
    """The theme's legend entries, without those that cannot apply to this layer."""
    holds_boreholes = has_fields(layer, "bh_id", "end_m")
    flag_codes = _flag_codes_in(layer)
    entries = []
    for entry in THEMES[style.theme].entries(style):
        if holds_boreholes and entry.symbology in _NEVER_ON_BOREHOLES:
            continue
        if entry.required_flag is not None and entry.required_flag not in flag_codes:
            continue
        if entry.required_field is not None and not has_fields(layer, entry.required_field):
            continue
        entries.append(entry)
    return entries


def _flag_codes_in(layer: QgsVectorLayer) -> set[str]:
    if not has_fields(layer, "flags"):
        return set()
    code_lists = layer.uniqueValues(layer.fields().lookupField("flags"))
    return {code for code_list in code_lists for code in str(code_list).split(",")}


def _set_blending_and_labels(layer: QgsVectorLayer, theme: Theme) -> None:
    if theme is Theme.DISTRICTS:
        layer.setBlendMode(QPainter.CompositionMode.CompositionMode_SourceOver)
        layer.setOpacity(1)
        label_by_field(layer, find_name_field(layer))
    else:
        blend_with_base_map(layer)
    if THEMES[theme].label_field:
        label_by_field(layer, THEMES[theme].label_field)


def blend_with_base_map(layer: QgsVectorLayer) -> None:
    """Let the base map show through a mesh, unless the mesh already has a blend mode.

    With the Multiply mode, cells have exactly the legend's colours wherever the base map is white. Translucent cells
    would not.
    """
    if is_mesh(layer) and layer.blendMode() == QPainter.CompositionMode.CompositionMode_SourceOver:
        layer.setBlendMode(QPainter.CompositionMode.CompositionMode_Multiply)


def find_name_field(layer: QgsVectorLayer) -> str | None:
    """The field that most likely holds the names of the features.

    It is the field that the layer is labelled by, or else one of `NAME_FIELDS`, or else the first field whose first
    value is text that does not look like a code.
    """
    if layer.labelsEnabled() and layer.labeling():
        label_field = layer.labeling().settings().fieldName
        if has_fields(layer, label_field):
            return str(label_field)
    first_feature = next(layer.getFeatures(), None)
    first_values = first_feature.attributes() if first_feature else ()
    text_fields = [
        name
        for name, value in zip(layer.fields().names(), first_values)
        if isinstance(value, str) and not _EMPTY_OR_CODE.search(value)
    ]
    for name in (*NAME_FIELDS, *text_fields):
        if has_fields(layer, name):
            return name
    return None


def label_by_field(layer: QgsVectorLayer, field: str | None, points: float = 10) -> None:
    """Label the features with a field, in a font of `points` points. If `field` is None, turn the labels off."""
    text_format = QgsTextFormat()
    text_format.setFont(QFont(japanese_font()))
    text_format.setSize(points)
    text_format.buffer().setEnabled(True)
    text_format.buffer().setSize(points / 12)
    settings = QgsPalLayerSettings()
    settings.fieldName = field or ""
    settings.dist = 1.5
    if layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry:
        settings.placement = QgsPalLayerSettings.Placement.Horizontal
    settings.setFormat(text_format)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(field is not None)


def _set_aliases_and_value_maps(layer: QgsVectorLayer) -> None:
    """Make the attribute table show LiqMap's fields and codes in words."""
    for index, name in enumerate(layer.fields().names()):
        if name not in FIELDS:
            continue
        field = FIELDS[name]
        layer.setFieldAlias(index, tr(field.label))
        codes_by_label = {tr(label): code for code, label in (field.values or {}).items()}
        if name in CODE_LIST_DESCRIBERS:
            describe = CODE_LIST_DESCRIBERS[name]
            code_lists = layer.uniqueValues(index, _MAX_CODE_LISTS_IN_VALUE_MAP)
            codes_by_label = {describe(codes): codes for codes in code_lists if isinstance(codes, str)}
        if codes_by_label:
            value_map = [{label: code} for label, code in codes_by_label.items()]
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("ValueMap", {"map": value_map}))


def _widen_columns(layer: QgsVectorLayer) -> None:
    table_config = layer.attributeTableConfig()
    for index, column in enumerate(table_config.columns()):
        if column.name in _COLUMN_WIDTHS_PX:
            table_config.setColumnWidth(index, _COLUMN_WIDTHS_PX[column.name])
    layer.setAttributeTableConfig(table_config)
