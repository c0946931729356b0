"""Colours for the slices of a volume. Sections use the same."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from qgis.core import QgsColorRampShader, QgsMapLayer, QgsRasterLayer, QgsRasterShader, QgsSingleBandPseudoColorRenderer
from qgis.PyQt.QtGui import QColor

from ...liq_core.classes import range_labels
from .legend import DOUBT_RAMP, PALETTES

_SYMBOL_PROPERTY = "liqmap/symbol"


class ColourScale(NamedTuple):
    symbol: str
    limits: Sequence[float]
    colours: Sequence[str]

    @property
    def labels(self) -> list[str]:
        if self.symbol == CHANCE_SYMBOL:
            return range_labels(CHANCE_SYMBOL, [100 * limit for limit in self.limits], "%")
        return range_labels(self.symbol, self.limits)


def value_scale(symbol: str, thresholds: Sequence[float]) -> ColourScale:
    """`thresholds` are the strong and plain limits of FL, or the limit of N."""
    if symbol == CHANCE_SYMBOL:
        return CHANCE_SCALE
    blue, yellow, orange, purple = PALETTES[0].risk
    if symbol == "FL":
        return ColourScale(symbol, (*thresholds, (thresholds[-1] + 2) / 2), (purple, orange, yellow, blue))
    return ColourScale(symbol, (thresholds[0] / 2, thresholds[0], thresholds[0] + 10), (purple, orange, yellow, blue))


CHANCE_SYMBOL = "P"
# Pinks, which no soil is drawn in.
CHANCE_SCALE = ColourScale(
    CHANCE_SYMBOL, (0.05, 0.25, 0.5, 0.75), ("#f2f2f2", "#fcd0e4", "#f783b7", "#d81b7a", "#7a0145")
)


def error_scale(symbol: str) -> ColourScale:
    return ColourScale("σ", (0.1, 0.2, 0.4, 0.6) if symbol == "FL" else (2, 5, 10, 15), DOUBT_RAMP)


def apply_scale(layer: QgsRasterLayer, scale: ColourScale, band: int) -> None:
    ramp = QgsColorRampShader(0, scale.limits[-1], None, QgsColorRampShader.Type.Discrete)
    items = zip((*scale.limits, math.inf), scale.colours, scale.labels)
    ramp.setColorRampItemList(
        [QgsColorRampShader.ColorRampItem(limit, QColor(colour), label) for limit, colour, label in items]
    )
    shader = QgsRasterShader()
    shader.setRasterShaderFunction(ramp)
    # The layer connects its own provider. Python must not hold that in a worker: see Features.stand_in.
    renderer = QgsSingleBandPseudoColorRenderer(None, band, shader)
    layer.setRenderer(renderer)
    layer.setCustomProperty(_SYMBOL_PROPERTY, scale.symbol)


def quantity_symbol_of(layer: QgsMapLayer) -> str | None:
    """What a volume's raster shows."""
    return layer.customProperty(_SYMBOL_PROPERTY) or None
