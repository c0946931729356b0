"""Finished results in the hands of Processing, which opens files without their legends and keeps them open."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from qgis.core import QgsMapLayer, QgsProcessingContext
from qgis.PyQt.QtCore import Qt

from ....liq_core.errors import InputError
from ...styles.style_xml import Dress

JUST_MADE = "liqmapJustMade"
"""A Qt property, so that it is never saved with a project."""


def hand_over(dresses: Mapping[str, Dress], context: QgsProcessingContext) -> None:
    """Dress each result, by its id or source. A file is dressed only if someone opens it, so that none stays open."""
    store, stored = context.temporaryLayerStore(), {}
    for source, dress in dresses.items():
        if (layer := store.mapLayer(source)) is not None:
            _arrive(layer, dress)
        else:
            stored[source] = dress
    if stored:
        # Direct, because a model hands its steps over in a thread that ends.
        store.layerWasAdded.connect(partial(_opened, stored), Qt.ConnectionType.DirectConnection)


def _opened(waiting: dict[str, Dress], layer: QgsMapLayer) -> None:
    if layer.source() in waiting:
        with suppress(InputError):  # something else has written that file since
            _arrive(layer, waiting.pop(layer.source()))


def _arrive(layer: QgsMapLayer, dress: Dress) -> None:
    dress(layer)
    layer.setProperty(JUST_MADE, True)
