"""The borehole panel."""

from __future__ import annotations

import math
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
from qgis.PyQt.QtCore import QVariant
from qgis.PyQt.QtGui import QCloseEvent, QColor
from qgis.PyQt.QtWidgets import QDockWidget, QTabWidget

from ...liq_core.classes import DAMAGE_TILTS, Legend
from ...liq_core.errors import InputError
from ...liq_core.methods.scenario import Scenario
from ...liq_core.text import tr
from .. import widgets
from ..layers.record import Record
from ..styles.vector import has_fields
from .building_view import BuildingView
from .cell_view import CellView
from .hole_view import HoleView
from .lookup import Lookup, scenario_at

_REACH_PX = 7
_MARK_BLUE = QColor(0, 70, 200)


def _is_log_layer(layer: Any) -> bool:
    return isinstance(layer, QgsVectorLayer) and layer.isSpatial() and has_fields(layer, "bh_id", "n")


def _values(feature: QgsFeature) -> dict[str, Any]:
    cells = zip(feature.fields().names(), feature.attributes())
    return {name: None if isinstance(value, QVariant) else value for name, value in cells}


class HolePanel(QDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__(tr("Boreholes and cells"), iface.mainWindow())
        self.setObjectName("LiqMapHoles")
        self._canvas, self._lookup = iface.mapCanvas(), Lookup()
        self._run: tuple[Scenario | None, float, Legend] = (None, math.nan, Legend.IWASAKI)
        self._watched: set[str] = set()
        self.tool = QgsMapToolEmitPoint(self._canvas)
        self.logs = widgets.layer_picker(widgets.LAYERS.PointLayer)
        self.pick_button = widgets.button(tr("Pick on the map"), self.start_picking, checkable=True)
        self.status, self.cell, self.hole = (
            widgets.Note(tr("Click a borehole, a cell or a building.")),
            CellView(),
            HoleView(),
        )
        self._marks = QgsRubberBand(self._canvas, QgsWkbTypes.GeometryType.LineGeometry)
        self._marks.setColor(_MARK_BLUE)
        self._marks.setWidth(2)
        self._ring = QgsRubberBand(self._canvas, QgsWkbTypes.GeometryType.PointGeometry)
        self._ring.setIcon(QgsRubberBand.IconType.ICON_BOX)
        self._ring.setIconSize(16)
        self._ring.setStrokeColor(_MARK_BLUE)
        self._ring.setWidth(2)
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
        self.cell.hole_chosen.connect(self._show_hole)
        self.cell.hole_chosen.connect(lambda: self.tabs.setCurrentWidget(self.hole))

    def start_picking(self) -> None:
        if self.logs.currentLayer() is None:
            self.logs.setLayer(next(filter(_is_log_layer, QgsProject.instance().mapLayers().values()), None))
        self._canvas.setMapTool(self.tool)
        self.pick_button.setChecked(True)

    def shut_down(self) -> None:
        self._canvas.unsetMapTool(self.tool)
        self._canvas.scene().removeItem(self._marks)
        self._canvas.scene().removeItem(self._ring)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._canvas.unsetMapTool(self.tool)
        self._unmark()
        self._lookup.forget()
        super().closeEvent(event)

    def _unmark(self) -> None:
        self._marks.reset()
        self._ring.reset(QgsWkbTypes.GeometryType.PointGeometry)

    def _forget(self) -> None:
        self._lookup.forget()

    def _watch(self, layer: QgsVectorLayer) -> QgsVectorLayer:
        if layer.id() not in self._watched:
            self._watched.add(layer.id())
            for signal in (layer.dataChanged, layer.layerModified, layer.subsetStringChanged, layer.editingStopped):
                signal.connect(self._forget)
        return layer

    def _log_layer(self) -> QgsVectorLayer:
        if self.logs.currentLayer() is None:
            raise InputError(tr("Choose the borehole layer at the top of this panel."))
        return self._watch(self.logs.currentLayer())

    def _clicked(self, point: QgsPointXY) -> None:
        self._unmark()
        self.status.say("")
        with self.status.showing_errors():
            shown = [layer for layer in self._canvas.layers() if isinstance(layer, QgsVectorLayer)]
            holes = [layer for layer in shown if layer is self.logs.currentLayer() or has_fields(layer, "bh_id", "pl")]
            cells = [layer for layer in shown if has_fields(layer, "pl", "settle_cm", "risk") and layer not in holes]
            buildings = [layer for layer in shown if has_fields(layer, "total_0m", "tilt_0m", "damage")]
            for layer in (*buildings, *sorted(holes, key=lambda layer: not has_fields(layer, "pl")), *cells):
                is_point = layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
                feature = self._feature_at(layer, point, _REACH_PX * is_point)
                if feature is not None and layer in buildings:
                    self._show_building(layer, feature)
                    return
                if feature is not None:
                    self._show(layer, feature, layer in cells)
                    return
            self.status.say(tr("Click a borehole, a cell or a building."))

    def _feature_at(self, layer: QgsVectorLayer, point: QgsPointXY, pixels: int) -> QgsFeature | None:
        settings, reach = self._canvas.mapSettings(), max(pixels, 1e-3) * self._canvas.mapUnitsPerPixel()
        box = settings.mapToLayerCoordinates(
            layer, QgsRectangle(point.x() - reach, point.y() - reach, point.x() + reach, point.y() + reach)
        )
        spot = QgsGeometry.fromPointXY(box.center())
        found = layer.getFeatures(QgsFeatureRequest(box).setFlags(QgsFeatureRequest.Flag.ExactIntersect))
        return min(found, key=lambda feature: feature.geometry().distance(spot), default=None)

    def _show(self, layer: QgsVectorLayer, feature: QgsFeature, is_cell: bool) -> None:
        record = Record.of(layer)
        self._run = (*scenario_at(record, feature), (record and record.legend) or Legend.IWASAKI)
        self.tabs.setCurrentWidget(self.cell if is_cell else self.hole)
        if not is_cell:
            self._ring.setToGeometry(feature.geometry(), layer)
            self._show_hole(
                feature["bh_id"] if has_fields(layer, "pl") else self._lookup.hole_id(self._log_layer(), feature)
            )
            return
        cell = _values(feature)
        self.cell.show_cell(cell)
        self._marks.addGeometry(QgsGeometry(feature.geometry().constGet().boundary()), layer)
        if cell["pl"] is not None and not cell.get("reason"):
            sources = self._lookup.sources(self._log_layer(), self._watch(layer), feature)
            self.cell.show_cell(cell, sources)
            self._show_hole(sources["bh_id"].iloc[0])

    def _show_building(self, layer: QgsVectorLayer, feature: QgsFeature) -> None:
        record = Record.of(layer)
        one_in = (record.parameters if record else {}).get("TILT_LIMIT")
        self.building.show_building(_values(feature), 1 / one_in if one_in else DAMAGE_TILTS[0])
        self.tabs.setCurrentWidget(self.building)
        self._ring.setToGeometry(feature.geometry().centroid(), layer)

    def _show_hole(self, hole_id: str | None) -> None:
        with self.status.showing_errors():
            logs = self._log_layer()
            self.hole.show_hole(
                self._lookup.hole(logs, hole_id), self._lookup.flags_beside_neighbours(logs, hole_id), *self._run
            )
