"""Colour scales for the rasters of the 3-D ground model, and for sections through it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from qgis.core import QgsColorRampShader, QgsMapLayer, QgsRasterLayer, QgsRasterShader, QgsSingleBandPseudoColorRenderer
from qgis.PyQt.QtGui import QColor

from ...liq_core.classes import range_labels
from .legend import PALETTES, UNCERTAINTY_RAMP

CHANCE_SYMBOL = "P"
"""The symbol of the chance of liquefaction."""
_SYMBOL_PROPERTY = "liqmap/symbol"
_FL_ERROR_LIMITS = (0.1, 0.2, 0.4, 0.6)
_N_ERROR_LIMITS = (2, 5, 10, 15)


class ColourScale(NamedTuple):
    symbol: str
    """The symbol of the quantity, such as "FL" or "N"."""
    limits: Sequence[float]
    """The upper limit of each range but the last, in ascending order."""
    colours: Sequence[str]
    """A colour for each range, and so one more than there are limits."""

    @property
    def labels(self) -> list[str]:
        if self.symbol == CHANCE_SYMBOL:
            return range_labels(CHANCE_SYMBOL, [100 * limit for limit in self.limits], "%")
        return range_labels(self.symbol, self.limits)


# The colours are pinks, because no soil is drawn in pink.
CHANCE_SCALE = ColourScale(
    CHANCE_SYMBOL, (0.05, 0.25, 0.5, 0.75), ("#f2f2f2", "#fcd0e4", "#f783b7", "#d81b7a", "#7a0145")
)


def value_scale(symbol: str, thresholds: Sequence[float]) -> ColourScale:
    """The scale for FL, N or the chance of liquefaction.

    For FL, `thresholds` are the limits of strong liquefaction and of liquefaction. For N it holds the one limit.
    """
    if symbol == CHANCE_SYMBOL:
        return CHANCE_SCALE
    # Low values are the dangerous ones, so the colours of the risk classes are reversed.
    colours = PALETTES[0].risk[::-1]
    if symbol == "FL":
        halfway_to_two = (thresholds[-1] + 2) / 2
        return ColourScale(symbol, (*thresholds, halfway_to_two), colours)
    n_limit = thresholds[0]
    return ColourScale(symbol, (n_limit / 2, n_limit, n_limit + 10), colours)


def error_scale(symbol: str) -> ColourScale:
    """The scale for the standard error of FL or of N."""
    limits = _FL_ERROR_LIMITS if symbol == "FL" else _N_ERROR_LIMITS
    return ColourScale("σ", limits, UNCERTAINTY_RAMP)


def apply_scale(layer: QgsRasterLayer, scale: ColourScale, band: int) -> None:
    """Draw one band of the layer in the scale's colours. Bands are numbered from 1."""
    ramp = QgsColorRampShader(0, scale.limits[-1], None, QgsColorRampShader.Type.Discrete)
    ranges = zip((*scale.limits, math.inf), scale.colours, scale.labels)
    ramp.setColorRampItemList(
        [QgsColorRampShader.ColorRampItem(limit, QColor(colour), label) for limit, colour, label in ranges]
    )
    shader = QgsRasterShader()
    shader.setRasterShaderFunction(ramp)
    # The layer connects the renderer to its provider. Python must not refer to the provider in a worker thread,
    # for the reason given in `Features.layer_for_styling`.
    renderer = QgsSingleBandPseudoColorRenderer(None, band, shader)
    layer.setRenderer(renderer)
    layer.setCustomProperty(_SYMBOL_PROPERTY, scale.symbol)


def quantity_symbol_of(layer: QgsMapLayer) -> str | None:
    """The symbol of the quantity that a raster of the 3-D ground model shows. It is None for any other layer."""
    return layer.customProperty(_SYMBOL_PROPERTY) or None
