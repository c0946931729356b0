"""The part of the pond panel that steps through candidates, which are the ponds of low confidence."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto

from qgis.core import QgsFeatureRequest, QgsVectorLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtWidgets import QGroupBox

from ....liq_core.text import tr
from ...styles.vector import has_fields
from .. import widgets

_CANDIDATE_FILTER = "\"confidence\" = 'low'"
_CONFIDENCE_AFTER_REVIEW = "medium"
_VIEW_SIZE_IN_CANDIDATES = 4


class _Decision(Enum):
    SKIP = auto()
    KEEP = auto()
    DELETE = auto()


class ReviewBox(QGroupBox):
    """`start_editing` returns the pond layer in edit mode, or raises an error for the user."""

    def __init__(
        self, canvas: QgsMapCanvas, status: widgets.MessageLabel, start_editing: Callable[[], QgsVectorLayer]
    ) -> None:
        super().__init__(tr("4. Review candidates"))
        self._canvas = canvas
        self._status = status
        self._start_editing = start_editing
        self.next_button = widgets.button(tr("Next"), lambda: self._review(_Decision.SKIP))
        self.keep_button = widgets.button(tr("It is a pond"), lambda: self._review(_Decision.KEEP))
        self.delete_button = widgets.button(tr("Delete"), lambda: self._review(_Decision.DELETE))
        widgets.form(self, widgets.row(self.next_button, self.keep_button, self.delete_button))

    def _review(self, decision: _Decision) -> None:
        """Apply the decision to the selected features, and then go to the next candidate."""
        with self._status.showing_errors():
            layer = self._start_editing()
            selected_ids = layer.selectedFeatureIds()
            if selected_ids and decision is not _Decision.SKIP:
                _apply_decision(layer, selected_ids, decision)
            candidate_ids = _candidate_ids(layer)
            if candidate_ids:
                layer.selectByIds([_next_candidate_id(candidate_ids, selected_ids)])
                self._zoom_to_selection(layer)
            else:
                layer.selectByIds([])
            self._canvas.refresh()
            self._status.show_message(tr("{count:,} candidates are still to be checked.", count=len(candidate_ids)))

    def _zoom_to_selection(self, layer: QgsVectorLayer) -> None:
        extent = self._canvas.mapSettings().layerExtentToOutputExtent(layer, layer.boundingBoxOfSelected())
        extent.scale(_VIEW_SIZE_IN_CANDIDATES)
        self._canvas.setExtent(extent)


def _apply_decision(layer: QgsVectorLayer, feature_ids: list[int], decision: _Decision) -> None:
    layer.beginEditCommand(tr("Review a candidate"))
    for feature_id in feature_ids:
        if decision is _Decision.DELETE:
            layer.deleteFeature(feature_id)
        elif has_fields(layer, "confidence"):
            layer.changeAttributeValue(feature_id, layer.fields().lookupField("confidence"), _CONFIDENCE_AFTER_REVIEW)
    layer.endEditCommand()


def _candidate_ids(layer: QgsVectorLayer) -> list[int]:
    """The ids of the features that are still to be checked, in rising order."""
    if not has_fields(layer, "confidence"):
        return []
    request = QgsFeatureRequest().setFilterExpression(_CANDIDATE_FILTER)
    return sorted(feature.id() for feature in layer.getFeatures(request))


def _next_candidate_id(candidate_ids: list[int], selected_ids: list[int]) -> int:
    """The first candidate after the selection. After the last one, the review starts again from the first."""
    if selected_ids:
        for candidate_id in candidate_ids:
            if candidate_id > max(selected_ids):
                return candidate_id
    return candidate_ids[0]
