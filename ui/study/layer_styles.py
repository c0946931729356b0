"""Styling a study's layers without losing the changes that the user made to their legends."""

from __future__ import annotations

import json

from qgis.core import QgsRuleBasedRenderer, QgsVectorLayer

from ...liq_core.classes import Legend
from ..layers.record import Record
from ..styles.legend import Style, Theme
from ..styles.vector import apply_style, theme_of

_DEFAULT_LABELS_PROPERTY = "liqmap/rules"
"""It holds every rule that LiqMap has given the layer, as JSON: the default label for each filter expression."""


def apply_default_style(layer: QgsVectorLayer, theme: Theme) -> None:
    """Style a layer as its record asks, and store the labels of the rules."""
    record = Record.of(layer) or Record("")
    labels = _stored_labels(layer)
    apply_style(layer, Style(theme, record.legend or Legend.IWASAKI, by_p90=record.by_p90))
    for rule in layer.renderer().rootRule().children():
        labels[rule.filterExpression()] = rule.label()
    layer.setCustomProperty(_DEFAULT_LABELS_PROPERTY, json.dumps(labels))


def update_style(layer: QgsVectorLayer, theme: Theme) -> None:
    """Adapt a layer's style to a new result.

    The user's colours, labels and deleted rules stay as they are. Labels that the user did not change are updated, and
    a rule that the layer has never had is added. A layer with another theme or kind of renderer is left alone.
    """
    if theme_of(layer) is not theme or not isinstance(layer.renderer(), QgsRuleBasedRenderer):
        return
    users_renderer = layer.renderer().clone()
    blend_mode = layer.blendMode()
    earlier_labels = _stored_labels(layer)

    apply_default_style(layer, theme)
    default_rules = {rule.filterExpression(): rule for rule in layer.renderer().rootRule().children()}
    for rule in users_renderer.rootRule().children():
        expression = rule.filterExpression()
        if expression in default_rules and rule.label() == earlier_labels.get(expression):
            rule.setLabel(default_rules[expression].label())
    for expression, default_rule in default_rules.items():
        if expression not in earlier_labels:
            users_renderer.rootRule().appendChild(default_rule.clone())
    layer.setRenderer(users_renderer)
    layer.setBlendMode(blend_mode)


def copy_legend(source: QgsVectorLayer | None, target: QgsVectorLayer, theme: Theme) -> None:
    """Give `target` the rules of `source`, all switched on, if `source` still shows the theme by rules."""
    # Another kind of renderer would lose the ponds and the hatch for no data.
    if source is None or theme_of(source) is not theme or not isinstance(source.renderer(), QgsRuleBasedRenderer):
        return
    target.setRenderer(source.renderer().clone())
    # An entry that is switched off would leave its cells blank.
    for entry in target.renderer().legendSymbolItems():
        target.renderer().checkLegendSymbolItem(entry.ruleKey(), True)


def _stored_labels(layer: QgsVectorLayer) -> dict[str, str]:
    return json.loads(layer.customProperty(_DEFAULT_LABELS_PROPERTY) or "{}")
