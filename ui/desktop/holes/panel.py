"""The inspector: a panel that explains the borehole, cell or building that the user clicks."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.gui import QgsMapToolEmitPoint, QgsRubberBand
from qgis.PyQt.QtCore import QTimer, QVariant
from qgis.PyQt.QtGui import QCloseEvent, QColor
from qgis.PyQt.QtWidgets import QDockWidget, QTabWidget

from ....liq_core.classes import DAMAGE_TILT_LIMITS
from ....liq_core.errors import InputError
from ....liq_core.text import tr
from ...layers.crs import jgd2011
from ...layers.record import Record
from ...study.layers import study_logs_of
from ...styles.vector import has_fields
from .. import widgets
from .building_view import BuildingView
from .cell_view import CellView
from .hole_view import HoleView
from .lookup import ResultLookup
from .visible_scenario import scenario_title, visible_result, visible_scenario_at

_POINT_TOLERANCE_PX = 7
_POLYGON_TOLERANCE_PX = 1e-3
_MARK_OUTLINE = QColor(0, 70, 200)
_MARK_FILL = QColor(0, 230, 255)


def point_marks(canvas: Any, icon: Any, size_px: int) -> QgsRubberBand:
    """An empty set of marks that highlight points on the map."""
    marks = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.PointGeometry)
    marks.setIcon(icon)
    marks.setIconSize(size_px)
    marks.setStrokeColor(_MARK_OUTLINE)
    marks.setFillColor(_MARK_FILL)
    marks.setWidth(2)
    return marks


class HolePanel(QDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__(tr("Boreholes and cells"), iface.mainWindow())
        self.setObjectName("LiqMapHoles")
        self._canvas = iface.mapCanvas()
        self._lookup = ResultLookup()
        self._shown_hole_id: str | None = None
        self._clicked_cell_point: QgsPointXY | None = None
        self._watched_layer_ids: set[str] = set()
        self.tool = QgsMapToolEmitPoint(self._canvas)
        self.logs = widgets.layer_picker(widgets.LAYER_FILTERS.PointLayer)
        self.pick_button = widgets.button(tr("Pick on the map"), self.start_picking, checkable=True)
        self.status = widgets.MessageLabel(tr("Click a borehole, a cell or a building."))
        self.hole = HoleView()
        self.cell = CellView()
        self.building = BuildingView()
        self._cell_outline = QgsRubberBand(self._canvas, QgsWkbTypes.GeometryType.LineGeometry)
        self._cell_outline.setColor(_MARK_OUTLINE)
        self._cell_outline.setWidth(2)
        self._clicked_mark = point_marks(self._canvas, QgsRubberBand.IconType.ICON_BOX, 16)
        self.contributor_marks = point_marks(self._canvas, QgsRubberBand.IconType.ICON_CIRCLE, 11)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.hole, tr("Borehole"))
        self.tabs.addTab(self.cell, tr("Cell"))
        self.tabs.addTab(self.building, tr("Building"))
        # The tabs scroll, so that the panel can share a laptop's height with the toolbox.
        body = widgets.scrollable(self.tabs)
        self.setWidget(widgets.column(widgets.row(self.logs, self.pick_button), self.status, body, stretch=body))
        self.tool.setButton(self.pick_button)
        self.tool.canvasClicked.connect(self._inspect_point)
        self._canvas.layersChanged.connect(self._show_again)
        self.cell.hole_chosen.connect(self._show_hole)
        self.cell.hole_chosen.connect(lambda: self.tabs.setCurrentWidget(self.hole))

    def start_picking(self) -> None:
        if self.logs.currentLayer() is None:
            log_layers = [layer for layer in QgsProject.instance().mapLayers().values() if _is_log_layer(layer)]
            self.logs.setLayer(log_layers[0] if log_layers else None)
        self._canvas.setMapTool(self.tool)
        self.pick_button.setChecked(True)

    def shut_down(self) -> None:
        self._canvas.unsetMapTool(self.tool)
        for marks in (self._cell_outline, self._clicked_mark, self.contributor_marks):
            self._canvas.scene().removeItem(marks)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._canvas.unsetMapTool(self.tool)
        self._clear_marks()
        self._lookup.forget()
        super().closeEvent(event)

    def _clear_marks(self) -> None:
        self._cell_outline.reset()
        for marks in (self._clicked_mark, self.contributor_marks):
            marks.reset(QgsWkbTypes.GeometryType.PointGeometry)

    def _watch_for_changes(self, layer: QgsVectorLayer) -> None:
        if layer.id() in self._watched_layer_ids:
            return
        self._watched_layer_ids.add(layer.id())
        for signal in (
            layer.dataChanged,
            layer.layerModified,
            layer.subsetStringChanged,
            layer.dataSourceChanged,
            layer.editingStopped,
        ):
            signal.connect(self._on_layer_changed)

    def _on_layer_changed(self) -> None:
        self._lookup.forget()
        QTimer.singleShot(0, self._show_again)

    def _show_again(self) -> None:
        """Show the same cell and borehole after another scenario was shown, or this one was recalculated."""
        if not self.isVisible() or self.logs.currentLayer() is None:
            return
        hole_id = self._shown_hole_id
        tab = self.tabs.currentWidget()
        if self._clicked_cell_point is not None:
            self._inspect_point(self._clicked_cell_point)
        if hole_id is not None:
            self._show_hole(hole_id)
        self.tabs.setCurrentWidget(tab)

    def _log_layer(self) -> QgsVectorLayer:
        """The logs of the study whose result is visible, or else the layer that the user chose."""
        result = visible_result(self._canvas.layers())
        if result is not None:
            self._watch_for_changes(result.layer)
            study_logs = study_logs_of(result.layer, QgsProject.instance())
            if study_logs is not None:
                self.logs.setLayer(study_logs)
        log_layer = self.logs.currentLayer()
        if log_layer is None:
            raise InputError(tr("Choose the borehole layer at the top of this panel."))
        self._watch_for_changes(log_layer)
        return log_layer

    def _inspect_point(self, point: QgsPointXY) -> None:
        self._clear_marks()
        self.status.show_message("")
        self._shown_hole_id = None
        self._clicked_cell_point = None
        with self.status.showing_errors():
            if not self._show_feature_at(point):
                self.status.show_message(tr("Click a borehole, a cell or a building."))

    def _show_feature_at(self, point: QgsPointXY) -> bool:
        """Show the building, else the borehole, else the cell at a point. Returns whether there was one."""
        layers = [layer for layer in self._canvas.layers() if isinstance(layer, QgsVectorLayer)]
        building_layers = [layer for layer in layers if has_fields(layer, "total_0m", "tilt_0m", "damage")]
        hole_layers = [
            layer for layer in layers if layer is self.logs.currentLayer() or has_fields(layer, "bh_id", "end_m")
        ]
        # Assessed boreholes come before plain logs.
        hole_layers.sort(key=lambda layer: not has_fields(layer, "pl"))
        cell_layers = [
            layer for layer in layers if has_fields(layer, "pl", "settle_cm", "risk") and layer not in hole_layers
        ]
        for layer in (*building_layers, *hole_layers, *cell_layers):
            feature = self._nearest_feature(layer, point)
            if feature is None:
                continue
            if layer in building_layers:
                self._show_building(layer, feature)
            elif layer in cell_layers:
                self._clicked_cell_point = QgsPointXY(point)
                self._show_cell(layer, feature)
            else:
                self._show_clicked_hole(layer, feature)
            return True
        return False

    def _nearest_feature(self, layer: QgsVectorLayer, point: QgsPointXY) -> QgsFeature | None:
        has_points = layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
        tolerance = (_POINT_TOLERANCE_PX if has_points else _POLYGON_TOLERANCE_PX) * self._canvas.mapUnitsPerPixel()
        x, y = point.x(), point.y()
        box_on_map = QgsRectangle(x - tolerance, y - tolerance, x + tolerance, y + tolerance)
        box = self._canvas.mapSettings().mapToLayerCoordinates(layer, box_on_map)
        centre = QgsGeometry.fromPointXY(box.center())
        features = layer.getFeatures(QgsFeatureRequest(box).setFlags(QgsFeatureRequest.Flag.ExactIntersect))
        return min(features, key=lambda feature: feature.geometry().distance(centre), default=None)

    def _show_clicked_hole(self, layer: QgsVectorLayer, feature: QgsFeature) -> None:
        self.tabs.setCurrentWidget(self.hole)
        self._clicked_mark.setToGeometry(feature.geometry(), layer)
        # A layer with `end_m` is LiqMap's own, with one point for each borehole.
        if has_fields(layer, "end_m"):
            self._show_hole(feature["bh_id"])
        else:
            self._show_hole(self._lookup.hole_id(self._log_layer(), feature))

    def _show_cell(self, layer: QgsVectorLayer, feature: QgsFeature) -> None:
        self.tabs.setCurrentWidget(self.cell)
        cell = _attributes_of(feature)
        title = scenario_title(layer, Record.of(layer))
        # The cell's own figures are shown first, so that they stay if its boreholes cannot be found.
        self.cell.show_cell(title, cell)
        geometry = feature.geometry()
        self._cell_outline.addGeometry(QgsGeometry(geometry.constGet().boundary()), layer)
        if cell["pl"] is None or cell.get("reason"):
            return
        log_layer = self._log_layer()
        self._watch_for_changes(layer)
        contributions = self._lookup.contributions_to_cell(log_layer, layer, feature)
        self.cell.show_cell(title, cell, contributions)
        positions = [QgsPointXY(lon, lat) for lon, lat in contributions[["lon", "lat"]].to_numpy()]
        self.contributor_marks.setToGeometry(QgsGeometry.fromMultiPointXY(positions), jgd2011())
        self._show_hole(contributions["bh_id"].iloc[0])

    def _show_building(self, layer: QgsVectorLayer, feature: QgsFeature) -> None:
        record = Record.of(layer)
        tilt_denominator = None if record is None else record.parameters.get("TILT_LIMIT")
        tilt_limit = 1 / tilt_denominator if tilt_denominator else DAMAGE_TILT_LIMITS[0]
        self.building.show_building(_attributes_of(feature), tilt_limit)
        self.tabs.setCurrentWidget(self.building)
        self._clicked_mark.setToGeometry(feature.geometry().centroid(), layer)

    def _show_hole(self, hole_id: str | None) -> None:
        with self.status.showing_errors():
            log_layer = self._log_layer()
            hole = self._lookup.hole(log_layer, hole_id)
            lon, lat = hole.intervals[["lon", "lat"]].iloc[0]
            hole_scenario = visible_scenario_at(self._canvas.layers(), lon, lat)
            self.hole.show_hole(hole, self._lookup.neighbour_flags(log_layer, hole_id), hole_scenario)
            self._shown_hole_id = hole_id


def _is_log_layer(layer: Any) -> bool:
    return isinstance(layer, QgsVectorLayer) and layer.isSpatial() and has_fields(layer, "bh_id", "n")


def _attributes_of(feature: QgsFeature) -> dict[str, Any]:
    """A feature's values by field name, with None for NULL."""
    named_values = zip(feature.fields().names(), feature.attributes())
    return {name: None if isinstance(value, QVariant) else value for name, value in named_values}
