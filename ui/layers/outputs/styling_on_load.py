"""Style a run's results when Processing opens them, because it opens files without their stored styles.

This module is imported when QGIS starts, so it must not import a numerical library.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from qgis.core import QgsMapLayer, QgsProcessingContext
from qgis.PyQt.QtCore import Qt

from ....liq_core.errors import InputError
from ...styles.style_xml import Styler

NEW_RESULT_PROPERTY = "liqmapJustMade"
"""This marks a layer that a run has just made. It is a Qt property, so that it is never saved with a project."""


def style_results_on_load(stylers: Mapping[str, Styler], context: QgsProcessingContext) -> None:
    """Style the memory layers now, and each file when it is opened. The keys are layer ids or data sources.

    Files are not opened here, because Processing would then keep them open.
    """
    store = context.temporaryLayerStore()
    pending_stylers = {}
    for id_or_source, styler in stylers.items():
        layer = store.mapLayer(id_or_source)
        if layer is None:
            pending_stylers[id_or_source] = styler
        else:
            _style_new_result(layer, styler)
    if pending_stylers:
        # The connection is direct, because in a model this function runs in a thread that then ends.
        store.layerWasAdded.connect(partial(_style_if_pending, pending_stylers), Qt.ConnectionType.DirectConnection)


def _style_if_pending(pending_stylers: dict[str, Styler], layer: QgsMapLayer) -> None:
    if layer.source() in pending_stylers:
        # The style's fields are missing if something else has written to the file since the run.
        with suppress(InputError):
            _style_new_result(layer, pending_stylers.pop(layer.source()))


def _style_new_result(layer: QgsMapLayer, styler: Styler) -> None:
    styler(layer)
    layer.setProperty(NEW_RESULT_PROPERTY, True)
