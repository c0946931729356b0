"""The old-pond panel."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtGui import QCloseEvent
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDockWidget,
    QFileDialog,
    QGroupBox,
    QLineEdit,
)

from ....liq_core.classes import CONFIDENCES, IMPROVED, POND_KINDS
from ....liq_core.errors import InputError, LiqMapError
from ....liq_core.geometry.polygons import Polygons
from ....liq_core.ponds.tracing import DEFAULT_TOLERANCE
from ....liq_core.text import tr
from ...layers.base_maps import era_of
from ...layers.pond_layer import add_pond, add_pond_layer_to_project, is_pond_layer, save_edits, start_editing
from ...styles.vector import has_fields, is_mesh
from .. import widgets
from .map_box import MapBox
from .review_box import ReviewBox
from .tools import PondTool, TraceTool, VertexTool


def _coded(choices: dict[str, str]) -> QComboBox:
    combo = widgets.narrow_combo(QComboBox())
    for code, words in choices.items():
        combo.addItem(tr(words), code)
    return combo


class PondPanel(QDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__(tr("Old ponds"), iface.mainWindow())
        self.setObjectName("LiqMapPonds")
        self._iface, self._canvas = iface, iface.mapCanvas()
        self._edited: set[str] = set()
        self.status = widgets.MessageLabel(
            tr("With a historic map and a pond layer chosen, press a button under Draw.")
        )
        self.trace_tool, self.vertex_tool = TraceTool(self._canvas), VertexTool(self._canvas)
        self.maps = MapBox(self._canvas, self.status)
        self.review = ReviewBox(self._canvas, self.status, self._editable_layer)
        steps = widgets.scrollable_column(self.maps, self._layer_box(), self._draw_box(), self.review)
        self.setWidget(widgets.column(steps, self.status, stretch=steps))
        for tool, control in ((self.trace_tool, self.trace_button), (self.vertex_tool, self.vertex_button)):
            tool.setButton(control)
            tool.accepted.connect(self._add)
            tool.said.connect(self.status.show_message)
            tool.undo_asked.connect(self._undo)
        self.maps.source.layerChanged.connect(self._layers_changed)
        self.pond_layer_picker.layerChanged.connect(self._layers_changed)
        self.visibilityChanged.connect(self._tab_turned)

    def _tab_turned(self, is_visible: bool) -> None:
        """Behind another panel's tab, it gives the map back."""
        if is_visible:
            self.maps.uncover()
        else:
            self.maps.restore_meshes()

    def choose_default_layers(self) -> None:
        layers = [node.layer() for node in QgsProject.instance().layerTreeRoot().findLayers()]
        if self.pond_layer_picker.currentLayer() is None:
            self.pond_layer_picker.setLayer(next(filter(is_pond_layer, layers), None))
        if self.maps.layer is None:
            self.maps.source.setLayer(
                next((layer for layer in layers if isinstance(layer, QgsRasterLayer) and era_of(layer)), None)
            )
        self.maps.uncover()

    def reset_layers(self) -> None:
        """So that one town's ponds are not drawn into another's layer."""
        self.pond_layer_picker.setLayer(None)
        self.maps.source.setLayer(None)
        if self.isVisible():
            self.choose_default_layers()

    def save(self) -> None:
        """Write every edit made here to its file. What cannot be written stays in QGIS's edit buffer."""
        for layer in filter(None, map(QgsProject.instance().mapLayer, self._edited)):
            try:
                save_edits(layer)
            except LiqMapError as error:
                self.status.show_message(str(error), True)
                widgets.show_warning(self._iface, str(error))
                return
        self._edited.clear()
        self.status.show_message(tr("The ponds are saved."))

    def shut_down(self) -> None:
        self.save()
        self.maps.restore_meshes()
        self.trace_tool.remove()
        self.vertex_tool.remove()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.save()
        self.maps.restore_meshes()
        for tool in (self.trace_tool, self.vertex_tool):
            self._canvas.unsetMapTool(tool)
        super().closeEvent(event)

    def _layer_box(self) -> QGroupBox:
        self.pond_layer_picker = widgets.layer_picker(widgets.LAYER_FILTERS.PolygonLayer)
        self.kind, self.confidence, self.name = _coded(POND_KINDS), _coded(CONFIDENCES), QLineEdit()
        self.open_form = QCheckBox(tr("Open the form after each pond"))
        return widgets.form(
            QGroupBox(tr("2. Pond layer")),
            widgets.row(self.pond_layer_picker, widgets.button(tr("New…"), self._new_layer)),
            (tr("Kind"), widgets.row(self.kind, self.confidence)),
            (tr("Name"), self.name),
            self.open_form,
        )

    def _draw_box(self) -> QGroupBox:
        self.trace_button = widgets.button(
            tr("One click"), lambda: self._start(self.trace_tool, tr("Click inside a pond.")), checkable=True
        )
        by_hand = tr("Click each corner, then right-click. Backspace takes one back.")
        self.vertex_button = widgets.button(
            tr("Vertex by vertex"), lambda: self._start(self.vertex_tool, by_hand), checkable=True
        )
        self.tolerance = widgets.slider(0, 100, round(100 * DEFAULT_TOLERANCE))
        self.tolerance.setTracking(False)
        self.tolerance.valueChanged.connect(self._tolerance_moved)
        self.snapping = QCheckBox(tr("Snap"))
        self.snapping.setChecked(True)
        self.snapping.toggled.connect(lambda checked: setattr(self.vertex_tool, "snapping", checked))
        self.undo_button, self.redo_button = (
            widgets.button(tr("Undo"), lambda: self._undo(False)),
            widgets.button(tr("Redo"), lambda: self._undo(True)),
        )
        return widgets.form(
            QGroupBox(tr("3. Draw")),
            widgets.row(self.trace_button, self.vertex_button, self.snapping),
            (tr("Tolerance"), widgets.row(self.tolerance, widgets.button(tr("Add this pond"), self._accept))),
            widgets.row(self.undo_button, self.redo_button, widgets.button(tr("Save"), self.save)),
        )

    def _new_layer(self) -> None:
        start = Path(QgsProject.instance().homePath() or Path.home()) / "ponds.gpkg"
        path, _ = QFileDialog.getSaveFileName(
            self, tr("Pond layer"), str(start), "GeoPackage (*.gpkg)", options=QFileDialog.Option.DontConfirmOverwrite
        )
        if path:
            with self.status.showing_errors():
                self.pond_layer_picker.setLayer(add_pond_layer_to_project(Path(path), QgsProject.instance()))

    def _layers_changed(self) -> None:
        for tool in (self.trace_tool, self.vertex_tool):
            tool.use_layers(self.maps.layer, self.pond_layer_picker.currentLayer())

    def _start(self, tool: PondTool, hint: str) -> None:
        if self.pond_layer_picker.currentLayer() is None:
            self._new_layer()
        self._canvas.setMapTool(tool)
        (self.trace_button if tool is self.trace_tool else self.vertex_button).setChecked(True)
        self._canvas.setFocus()
        self.status.show_message(hint)

    def _tolerance_moved(self, percent: int) -> None:
        self.trace_tool.set_tolerance(percent / 100)
        self._canvas.setFocus()

    def _accept(self) -> None:
        (self.vertex_tool if self.vertex_button.isChecked() else self.trace_tool).accept()

    def _editable_layer(self) -> QgsVectorLayer:
        layer = self.pond_layer_picker.currentLayer()
        if layer is None:
            raise InputError(tr("Choose a pond layer, or make one with New."))
        if is_mesh(layer):
            raise InputError(
                tr("{layer} is a mesh, not a pond layer. Choose another, or make one with New.", layer=layer.name())
            )
        start_editing(layer)
        self._edited.add(layer.id())
        # QGIS's own Undo acts on the active layer.
        self._iface.setActiveLayer(layer)
        return layer

    def _add(self, outline: Polygons) -> None:
        source = self.maps.layer
        attributes = {
            "kind": self.kind.currentData(),
            "confidence": self.confidence.currentData(),
            "name": self.name.text().strip(),
            "source_map": source.name() if source else "",
            "era": self.maps.era.text().strip(),
        }
        with self.status.showing_errors():
            layer = self._editable_layer()
            if attributes["kind"] == IMPROVED and not has_fields(layer, "kind"):
                raise InputError(
                    tr(
                        "{layer} has no field kind, so this would count as a pond. Make a pond layer with New.",
                        layer=layer.name(),
                    )
                )
            ids = add_pond(layer, outline, attributes)
            self.trace_tool.clear()
            self.vertex_tool.clear()
            self.name.clear()
            self.status.show_message(
                tr(
                    "Added to {layer}: {kind}, {area:,.0f} m².",
                    layer=Path(layer.source().partition("|")[0]).name
                    if layer.providerType() == "ogr"
                    else layer.name(),
                    kind=self.kind.currentText(),
                    area=outline.areas_m2[0],
                )
            )
            if self.open_form.isChecked() and ids:
                self._iface.openFeatureForm(layer, layer.getFeature(ids[0]))

    def _undo(self, redo: bool) -> None:
        layer = self.pond_layer_picker.currentLayer()
        if layer is not None:
            (layer.undoStack().redo if redo else layer.undoStack().undo)()
            layer.triggerRepaint()
            self.status.show_message("")
