"""Finished results in the hands of Processing, which opens files without their legends and keeps them open."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from qgis.core import QgsMapLayer, QgsProcessingContext
from qgis.PyQt.QtCore import Qt

from ....liq_core.errors import InputError
from ...styles.style_xml import Styler

NEW_RESULT_PROPERTY = "liqmapJustMade"
"""A Qt property, so that it is never saved with a project."""


def style_results_on_load(dresses: Mapping[str, Styler], context: QgsProcessingContext) -> None:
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


def _opened(waiting: dict[str, Styler], layer: QgsMapLayer) -> None:
    if layer.source() in waiting:
        with suppress(InputError):  # something else has written that file since
            _arrive(layer, waiting.pop(layer.source()))


def _arrive(layer: QgsMapLayer, dress: Styler) -> None:
    dress(layer)
    layer.setProperty(NEW_RESULT_PROPERTY, True)
