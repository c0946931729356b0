"""The panel in which the user traces old ponds from a historic map."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtGui import QCloseEvent
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QDockWidget, QFileDialog, QGroupBox, QLineEdit, QPushButton

from ....liq_core.classes import CONFIDENCES, IMPROVED, POND_KINDS
from ....liq_core.errors import InputError, LiqMapError
from ....liq_core.geometry.polygons import Polygons
from ....liq_core.ponds.tracing import DEFAULT_TOLERANCE
from ....liq_core.text import tr
from ...layers.base_maps import era_of
from ...layers.pond_layer import add_pond, add_pond_layer_to_project, is_pond_layer, save_edits, start_editing
from ...styles.vector import has_fields, is_mesh
from .. import widgets
from .map_box import HistoricMapBox
from .review_box import ReviewBox
from .tools import PondTool, TraceTool, VertexTool


class PondPanel(QDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__(tr("Old ponds"), iface.mainWindow())
        self.setObjectName("LiqMapPonds")
        self._iface = iface
        self._canvas = iface.mapCanvas()
        self._edited_layer_ids: set[str] = set()
        self.status = widgets.MessageLabel(
            tr("With a historic map and a pond layer chosen, press a button under Draw.")
        )
        self.trace_tool = TraceTool(self._canvas)
        self.vertex_tool = VertexTool(self._canvas)
        self._tools = (self.trace_tool, self.vertex_tool)
        self.map_box = HistoricMapBox(self._canvas, self.status)
        self.review_box = ReviewBox(self._canvas, self.status, self._start_editing_pond_layer)
        boxes = widgets.scrollable_column(
            self.map_box, self._build_layer_box(), self._build_draw_box(), self.review_box
        )
        self.setWidget(widgets.column(boxes, self.status, stretch=boxes))

        self.trace_tool.setButton(self.trace_button)
        self.vertex_tool.setButton(self.vertex_button)
        for tool in self._tools:
            tool.outline_accepted.connect(self._add_pond)
            tool.status_changed.connect(self.status.show_message)
            tool.undo_requested.connect(self._undo)
            tool.redo_requested.connect(self._redo)
        self.map_box.layer_picker.layerChanged.connect(self._pass_layers_to_tools)
        self.pond_layer_picker.layerChanged.connect(self._pass_layers_to_tools)
        self.visibilityChanged.connect(self._on_visibility_changed)

    def choose_default_layers(self) -> None:
        """Where nothing is chosen yet, choose the project's first pond layer and its first map with an era."""
        layers = [node.layer() for node in QgsProject.instance().layerTreeRoot().findLayers()]
        if self.pond_layer_picker.currentLayer() is None:
            pond_layers = [layer for layer in layers if is_pond_layer(layer)]
            self.pond_layer_picker.setLayer(pond_layers[0] if pond_layers else None)
        if self.map_box.layer is None:
            maps_with_era = [layer for layer in layers if isinstance(layer, QgsRasterLayer) and era_of(layer)]
            self.map_box.layer_picker.setLayer(maps_with_era[0] if maps_with_era else None)
        self.map_box.show_chosen_map()

    def reset_layers(self) -> None:
        """Drop the chosen layers, so that one town's ponds are not drawn into another town's layer."""
        self.pond_layer_picker.setLayer(None)
        self.map_box.layer_picker.setLayer(None)
        if self.isVisible():
            self.choose_default_layers()

    def save(self) -> None:
        """Write every edit made in this panel to its file. What cannot be written stays in QGIS's edit buffer."""
        for layer_id in self._edited_layer_ids:
            layer = QgsProject.instance().mapLayer(layer_id)
            if layer is None:
                continue
            try:
                save_edits(layer)
            except LiqMapError as error:
                self.status.show_message(str(error), is_error=True)
                widgets.show_warning(self._iface, str(error))
                return
        self._edited_layer_ids.clear()
        self.status.show_message(tr("The ponds are saved."))

    def shut_down(self) -> None:
        self.save()
        self.map_box.restore_meshes()
        for tool in self._tools:
            tool.remove_from_canvas()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.save()
        self.map_box.restore_meshes()
        for tool in self._tools:
            self._canvas.unsetMapTool(tool)
        super().closeEvent(event)

    def _build_layer_box(self) -> QGroupBox:
        self.pond_layer_picker = widgets.layer_picker(widgets.LAYER_FILTERS.PolygonLayer)
        self.kind_combo = _code_combo(POND_KINDS)
        self.confidence_combo = _code_combo(CONFIDENCES)
        self.name_edit = QLineEdit()
        self.open_form_check = QCheckBox(tr("Open the form after each pond"))
        return widgets.form(
            QGroupBox(tr("2. Pond layer")),
            widgets.row(self.pond_layer_picker, widgets.button(tr("New…"), self._ask_for_pond_layer)),
            (tr("Kind"), widgets.row(self.kind_combo, self.confidence_combo)),
            (tr("Name"), self.name_edit),
            self.open_form_check,
        )

    def _build_draw_box(self) -> QGroupBox:
        self.trace_button = widgets.button(tr("One click"), self._start_trace_tool, checkable=True)
        self.vertex_button = widgets.button(tr("Vertex by vertex"), self._start_vertex_tool, checkable=True)
        self.tolerance_slider = widgets.slider(0, 100, round(100 * DEFAULT_TOLERANCE))
        self.tolerance_slider.setTracking(False)
        self.tolerance_slider.valueChanged.connect(self._set_tolerance)
        self.snap_check = QCheckBox(tr("Snap"))
        self.snap_check.setChecked(True)
        self.snap_check.toggled.connect(self._set_snapping)
        self.undo_button = widgets.button(tr("Undo"), self._undo)
        self.redo_button = widgets.button(tr("Redo"), self._redo)
        add_button = widgets.button(tr("Add this pond"), self._accept_outline)
        return widgets.form(
            QGroupBox(tr("3. Draw")),
            widgets.row(self.trace_button, self.vertex_button, self.snap_check),
            (tr("Tolerance"), widgets.row(self.tolerance_slider, add_button)),
            widgets.row(self.undo_button, self.redo_button, widgets.button(tr("Save"), self.save)),
        )

    def _on_visibility_changed(self, is_visible: bool) -> None:
        """While this panel is behind another panel's tab, the canvas shows the meshes again."""
        if is_visible:
            self.map_box.show_chosen_map()
        else:
            self.map_box.restore_meshes()

    def _ask_for_pond_layer(self) -> None:
        default_path = Path(QgsProject.instance().homePath() or Path.home()) / "ponds.gpkg"
        path, _ = QFileDialog.getSaveFileName(
            self,
            tr("Pond layer"),
            str(default_path),
            "GeoPackage (*.gpkg)",
            options=QFileDialog.Option.DontConfirmOverwrite,
        )
        if path:
            with self.status.showing_errors():
                self.pond_layer_picker.setLayer(add_pond_layer_to_project(Path(path), QgsProject.instance()))

    def _pass_layers_to_tools(self) -> None:
        for tool in self._tools:
            tool.set_layers(self.map_box.layer, self.pond_layer_picker.currentLayer())

    def _start_trace_tool(self) -> None:
        self._start_tool(self.trace_tool, self.trace_button, tr("Click inside a pond."))

    def _start_vertex_tool(self) -> None:
        hint = tr("Click each corner, then right-click. Backspace takes one back.")
        self._start_tool(self.vertex_tool, self.vertex_button, hint)

    def _start_tool(self, tool: PondTool, button: QPushButton, hint: str) -> None:
        if self.pond_layer_picker.currentLayer() is None:
            self._ask_for_pond_layer()
        self._canvas.setMapTool(tool)
        button.setChecked(True)
        self._canvas.setFocus()
        self.status.show_message(hint)

    def _set_tolerance(self, percent: int) -> None:
        self.trace_tool.set_tolerance(percent / 100)
        self._canvas.setFocus()

    def _set_snapping(self, is_on: bool) -> None:
        self.vertex_tool.is_snapping = is_on

    def _accept_outline(self) -> None:
        tool = self.vertex_tool if self.vertex_button.isChecked() else self.trace_tool
        tool.accept()

    def _start_editing_pond_layer(self) -> QgsVectorLayer:
        """Put the chosen pond layer in edit mode, and return it."""
        layer = self.pond_layer_picker.currentLayer()
        if layer is None:
            raise InputError(tr("Choose a pond layer, or make one with New."))
        if is_mesh(layer):
            raise InputError(
                tr("{layer} is a mesh, not a pond layer. Choose another, or make one with New.", layer=layer.name())
            )
        start_editing(layer)
        self._edited_layer_ids.add(layer.id())
        # The Undo in QGIS's menu acts on the active layer.
        self._iface.setActiveLayer(layer)
        return layer

    def _pond_attributes(self) -> dict[str, Any]:
        historic_map = self.map_box.layer
        return {
            "kind": self.kind_combo.currentData(),
            "confidence": self.confidence_combo.currentData(),
            "name": self.name_edit.text().strip(),
            "source_map": "" if historic_map is None else historic_map.name(),
            "era": self.map_box.era_edit.text().strip(),
        }

    def _add_pond(self, outline: Polygons) -> None:
        attributes = self._pond_attributes()
        with self.status.showing_errors():
            layer = self._start_editing_pond_layer()
            if attributes["kind"] == IMPROVED and not has_fields(layer, "kind"):
                raise InputError(
                    tr(
                        "{layer} has no field kind, so this would count as a pond. Make a pond layer with New.",
                        layer=layer.name(),
                    )
                )
            feature_ids = add_pond(layer, outline, attributes)
            for tool in self._tools:
                tool.clear()
            self.name_edit.clear()
            message = tr(
                "Added to {layer}: {kind}, {area:,.0f} m².",
                layer=_file_or_layer_name(layer),
                kind=self.kind_combo.currentText(),
                area=outline.areas_m2[0],
            )
            self.status.show_message(message)
            if self.open_form_check.isChecked() and feature_ids:
                self._iface.openFeatureForm(layer, layer.getFeature(feature_ids[0]))

    def _undo(self) -> None:
        layer = self.pond_layer_picker.currentLayer()
        if layer is not None:
            layer.undoStack().undo()
            self._refresh_after_undo_or_redo(layer)

    def _redo(self) -> None:
        layer = self.pond_layer_picker.currentLayer()
        if layer is not None:
            layer.undoStack().redo()
            self._refresh_after_undo_or_redo(layer)

    def _refresh_after_undo_or_redo(self, layer: QgsVectorLayer) -> None:
        layer.triggerRepaint()
        self.status.show_message("")


def _code_combo(label_by_code: dict[str, str]) -> QComboBox:
    """A combo box that shows the translated labels, and holds the codes as its data."""
    combo = widgets.narrow_combo(QComboBox())
    for code, label in label_by_code.items():
        combo.addItem(tr(label), code)
    return combo


def _file_or_layer_name(layer: QgsVectorLayer) -> str:
    if layer.providerType() == "ogr":
        return Path(layer.source().partition("|")[0]).name
    return str(layer.name())
