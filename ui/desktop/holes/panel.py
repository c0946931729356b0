"""The borehole panel."""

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

_REACH_PX = 7
_MARK_BLUE, _MARK_LIGHT = QColor(0, 70, 200), QColor(0, 230, 255)


def point_marks(canvas: Any, icon: Any, size: int) -> QgsRubberBand:
    marks = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.PointGeometry)
    marks.setIcon(icon)
    marks.setIconSize(size)
    marks.setStrokeColor(_MARK_BLUE)
    marks.setFillColor(_MARK_LIGHT)
    marks.setWidth(2)
    return marks


def _is_log_layer(layer: Any) -> bool:
    return isinstance(layer, QgsVectorLayer) and layer.isSpatial() and has_fields(layer, "bh_id", "n")


def _values(feature: QgsFeature) -> dict[str, Any]:
    cells = zip(feature.fields().names(), feature.attributes())
    return {name: None if isinstance(value, QVariant) else value for name, value in cells}


class HolePanel(QDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__(tr("Boreholes and cells"), iface.mainWindow())
        self.setObjectName("LiqMapHoles")
        self._canvas, self._lookup = iface.mapCanvas(), ResultLookup()
        self._shown: tuple[str | None, QgsPointXY | None] = None, None
        """The hole, and the click on a cell, that are on show."""
        self._watched: set[str] = set()
        self.tool = QgsMapToolEmitPoint(self._canvas)
        self.logs = widgets.layer_picker(widgets.LAYER_FILTERS.PointLayer)
        self.pick_button = widgets.button(tr("Pick on the map"), self.start_picking, checkable=True)
        self.status, self.cell, self.hole = (
            widgets.MessageLabel(tr("Click a borehole, a cell or a building.")),
            CellView(),
            HoleView(),
        )
        self._marks = QgsRubberBand(self._canvas, QgsWkbTypes.GeometryType.LineGeometry)
        self._marks.setColor(_MARK_BLUE)
        self._marks.setWidth(2)
        self._ring = point_marks(self._canvas, QgsRubberBand.IconType.ICON_BOX, 16)
        self.contributor_marks = point_marks(self._canvas, QgsRubberBand.IconType.ICON_CIRCLE, 11)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.hole, tr("Borehole"))
        self.tabs.addTab(self.cell, tr("Cell"))
        self.building = BuildingView()
        self.tabs.addTab(self.building, tr("Building"))
        # Scrolling, so that it can share a laptop's height with the toolbox.
        body = widgets.scrollable(self.tabs)
        self.setWidget(widgets.column(widgets.row(self.logs, self.pick_button), self.status, body, stretch=body))
        self.tool.setButton(self.pick_button)
        self.tool.canvasClicked.connect(self._clicked)
        self._canvas.layersChanged.connect(self._show_again)
        self.cell.hole_chosen.connect(self._show_hole)
        self.cell.hole_chosen.connect(lambda: self.tabs.setCurrentWidget(self.hole))

    def start_picking(self) -> None:
        if self.logs.currentLayer() is None:
            self.logs.setLayer(next(filter(_is_log_layer, QgsProject.instance().mapLayers().values()), None))
        self._canvas.setMapTool(self.tool)
        self.pick_button.setChecked(True)

    def shut_down(self) -> None:
        self._canvas.unsetMapTool(self.tool)
        for marks in (self._marks, self._ring, self.contributor_marks):
            self._canvas.scene().removeItem(marks)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._canvas.unsetMapTool(self.tool)
        self._unmark()
        self._lookup.forget()
        super().closeEvent(event)

    def _unmark(self) -> None:
        self._marks.reset()
        for marks in (self._ring, self.contributor_marks):
            marks.reset(QgsWkbTypes.GeometryType.PointGeometry)

    def _forget(self) -> None:
        self._lookup.forget()
        QTimer.singleShot(0, self._show_again)

    def _show_again(self) -> None:
        """Another scenario is on show, or this one was recalculated."""
        (hole, point), tab = self._shown, self.tabs.currentWidget()
        if self.isVisible() and self.logs.currentLayer() is not None:
            if point is not None:
                self._clicked(point)
            if hole is not None:
                self._show_hole(hole)
            self.tabs.setCurrentWidget(tab)

    def _watch(self, layer: QgsVectorLayer) -> QgsVectorLayer:
        if layer.id() not in self._watched:
            self._watched.add(layer.id())
            for signal in (
                layer.dataChanged,
                layer.layerModified,
                layer.subsetStringChanged,
                layer.dataSourceChanged,
                layer.editingStopped,
            ):
                signal.connect(self._forget)
        return layer

    def _log_layer(self) -> QgsVectorLayer:
        result = visible_result(self._canvas.layers())
        if result and (own := study_logs_of(self._watch(result[0]), QgsProject.instance())) is not None:
            self.logs.setLayer(own)
        if self.logs.currentLayer() is None:
            raise InputError(tr("Choose the borehole layer at the top of this panel."))
        return self._watch(self.logs.currentLayer())

    def _clicked(self, point: QgsPointXY) -> None:
        self._unmark()
        self.status.show_message("")
        self._shown = None, None
        with self.status.showing_errors():
            shown = [layer for layer in self._canvas.layers() if isinstance(layer, QgsVectorLayer)]
            holes = [
                layer for layer in shown if layer is self.logs.currentLayer() or has_fields(layer, "bh_id", "end_m")
            ]
            cells = [layer for layer in shown if has_fields(layer, "pl", "settle_cm", "risk") and layer not in holes]
            buildings = [layer for layer in shown if has_fields(layer, "total_0m", "tilt_0m", "damage")]
            for layer in (*buildings, *sorted(holes, key=lambda layer: not has_fields(layer, "pl")), *cells):
                is_point = layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
                feature = self._feature_at(layer, point, _REACH_PX * is_point)
                if feature is not None and layer in buildings:
                    self._show_building(layer, feature)
                    return
                if feature is not None:
                    self._shown = None, QgsPointXY(point) if layer in cells else None
                    self._show(layer, feature, layer in cells)
                    return
            self.status.show_message(tr("Click a borehole, a cell or a building."))

    def _feature_at(self, layer: QgsVectorLayer, point: QgsPointXY, pixels: int) -> QgsFeature | None:
        settings, reach = self._canvas.mapSettings(), max(pixels, 1e-3) * self._canvas.mapUnitsPerPixel()
        box = settings.mapToLayerCoordinates(
            layer, QgsRectangle(point.x() - reach, point.y() - reach, point.x() + reach, point.y() + reach)
        )
        spot = QgsGeometry.fromPointXY(box.center())
        found = layer.getFeatures(QgsFeatureRequest(box).setFlags(QgsFeatureRequest.Flag.ExactIntersect))
        return min(found, key=lambda feature: feature.geometry().distance(spot), default=None)

    def _show(self, layer: QgsVectorLayer, feature: QgsFeature, is_cell: bool) -> None:
        self.tabs.setCurrentWidget(self.cell if is_cell else self.hole)
        if not is_cell:
            self._ring.setToGeometry(feature.geometry(), layer)
            self._show_hole(
                feature["bh_id"] if has_fields(layer, "end_m") else self._lookup.hole_id(self._log_layer(), feature)
            )
            return
        cell, title = _values(feature), scenario_title(layer, Record.of(layer))
        self.cell.show_cell(title, cell)
        shape = feature.geometry()
        self._marks.addGeometry(QgsGeometry(shape.constGet().boundary()), layer)
        if cell["pl"] is not None and not cell.get("reason"):
            sources = self._lookup.contributions_to_cell(self._log_layer(), self._watch(layer), feature)
            self.cell.show_cell(title, cell, sources)
            spots = [QgsPointXY(*spot) for spot in sources[["lon", "lat"]].to_numpy()]
            self.contributor_marks.setToGeometry(QgsGeometry.fromMultiPointXY(spots), jgd2011())
            self._show_hole(sources["bh_id"].iloc[0])

    def _show_building(self, layer: QgsVectorLayer, feature: QgsFeature) -> None:
        record = Record.of(layer)
        one_in = (record.parameters if record else {}).get("TILT_LIMIT")
        self.building.show_building(_values(feature), 1 / one_in if one_in else DAMAGE_TILT_LIMITS[0])
        self.tabs.setCurrentWidget(self.building)
        self._ring.setToGeometry(feature.geometry().centroid(), layer)

    def _show_hole(self, hole_id: str | None) -> None:
        with self.status.showing_errors():
            logs = self._log_layer()
            hole = self._lookup.hole(logs, hole_id)
            shaken = visible_scenario_at(self._canvas.layers(), *hole.intervals[["lon", "lat"]].iloc[0])
            self.hole.show_hole(hole, self._lookup.flags_beside_neighbours(logs, hole_id), shaken)
            self._shown = hole_id, self._shown[1]
