"""The part of the pond panel that steps through candidates."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import QgsFeatureRequest, QgsVectorLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtWidgets import QGroupBox

from ....liq_core.text import tr
from ...styles.vector import has_fields
from .. import widgets

_UNCHECKED = "\"confidence\" = 'low'"


class ReviewBox(QGroupBox):
    def __init__(
        self, canvas: QgsMapCanvas, status: widgets.MessageLabel, editable_layer: Callable[[], QgsVectorLayer]
    ) -> None:
        super().__init__(tr("4. Review candidates"))
        self._canvas, self._status, self._editable_layer = canvas, status, editable_layer
        self.next_button = widgets.button(tr("Next"), lambda: self._act(None))
        self.keep_button = widgets.button(tr("It is a pond"), lambda: self._act(True))
        self.drop_button = widgets.button(tr("Delete"), lambda: self._act(False))
        widgets.form(self, widgets.row(self.next_button, self.keep_button, self.drop_button))

    def _act(self, keep: bool | None) -> None:
        """Settle the selected features, then go to the next that is still to be checked."""
        with self._status.showing_errors():
            layer = self._editable_layer()
            selected, reviewable = layer.selectedFeatureIds(), has_fields(layer, "confidence")
            if keep is not None and selected:
                layer.beginEditCommand(tr("Review a candidate"))
                for feature_id in selected:
                    if not keep:
                        layer.deleteFeature(feature_id)
                    elif reviewable:
                        layer.changeAttributeValue(feature_id, layer.fields().lookupField("confidence"), "medium")
                layer.endEditCommand()
            waiting = (
                sorted(
                    feature.id() for feature in layer.getFeatures(QgsFeatureRequest().setFilterExpression(_UNCHECKED))
                )
                if reviewable
                else []
            )
            layer.selectByIds(([number for number in waiting if selected and number > max(selected)] or waiting)[:1])
            if waiting:
                extent = self._canvas.mapSettings().layerExtentToOutputExtent(layer, layer.boundingBoxOfSelected())
                extent.scale(4)
                self._canvas.setExtent(extent)
            self._canvas.refresh()
            self._status.show_message(tr("{count:,} candidates are still to be checked.", count=len(waiting)))
