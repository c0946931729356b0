"""The part of the pond panel that chooses the historic map, fades it and hides it."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsProject, QgsRasterLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtWidgets import QComboBox, QGroupBox, QLineEdit

from ....liq_core.geometry.geodesy import in_japan
from ....liq_core.text import tr
from ...layers.base_maps import ERA_PROPERTY, ServerCheck, add_base_map, era_of, saved_maps
from ...layers.crs import is_tokyo_datum
from ...layers.reprojection import Reprojection
from ...styles.vector import is_mesh
from .. import widgets
from .base_map_dialog import BaseMapDialog

_TOKYO_STATION_LONLAT = (139.767, 35.681)
_NON_HISTORIC_ERAS = ("", "現在", "today")


class HistoricMapBox(QGroupBox):
    def __init__(self, canvas: QgsMapCanvas, status: widgets.MessageLabel) -> None:
        super().__init__(tr("1. Historic map"))
        self._canvas = canvas
        self._status = status
        self._hidden_mesh_ids: set[str] = set()
        self.base_map_combo = widgets.narrow_combo(QComboBox())
        self.layer_picker = widgets.layer_picker(widgets.LAYER_FILTERS.RasterLayer)
        self.era_edit = QLineEdit()
        self.credit_label = widgets.MessageLabel()
        self.opacity_slider = widgets.slider(0, 100, 100)
        self.add_button = widgets.button(tr("Add"), self._add_base_map)
        self.today_button = widgets.button(tr("Today"), self.show_chosen_map, checkable=True)
        self.today_button.setToolTip(tr("Hide the historic map, to see today's map below it"))
        edit_list_button = widgets.button(tr("Edit list…"), self._edit_base_maps)
        widgets.form(
            self,
            widgets.row(self.base_map_combo, self.add_button, edit_list_button),
            (tr("Trace from"), self.layer_picker),
            (tr("Era"), self.era_edit),
            (tr("Fade"), widgets.row(self.opacity_slider, self.today_button)),
            self.credit_label,
        )
        self.layer_picker.layerChanged.connect(self._on_layer_changed)
        self.opacity_slider.valueChanged.connect(self._set_opacity)
        self.era_edit.textEdited.connect(self._store_era)
        self.reload_base_maps()

    @property
    def layer(self) -> QgsRasterLayer | None:
        """The historic map that is chosen for tracing."""
        return self.layer_picker.currentLayer()

    def reload_base_maps(self) -> None:
        self._base_maps = saved_maps()
        self.base_map_combo.clear()
        self.base_map_combo.addItems([base_map.name for base_map in self._base_maps])

    def show_chosen_map(self) -> None:
        """Show the chosen map, unless "Today" is pressed. Hide other historic maps, and meshes that would cover it.

        Today's maps, and rasters with no era, are left as they are.
        """
        for node in QgsProject.instance().layerTreeRoot().findLayers():
            layer = node.layer()
            if layer is not None and layer is self.layer:
                node.setItemVisibilityChecked(not self.today_button.isChecked())
            elif isinstance(layer, QgsRasterLayer) and era_of(layer) not in _NON_HISTORIC_ERAS:
                node.setItemVisibilityChecked(False)
            elif is_mesh(layer) and node.itemVisibilityChecked() and self.layer is not None:
                self._hidden_mesh_ids.add(layer.id())
                node.setItemVisibilityChecked(False)

    def restore_meshes(self) -> None:
        """Show the hidden meshes again. The historic map is then hidden, because it would tint their colours."""
        root = QgsProject.instance().layerTreeRoot()
        if self._hidden_mesh_ids and self.layer is not None:
            map_node = root.findLayer(self.layer)
            if map_node is not None:
                map_node.setItemVisibilityChecked(False)
        for mesh_id in self._hidden_mesh_ids:
            mesh_node = root.findLayer(mesh_id)
            if mesh_node is not None:
                mesh_node.setItemVisibilityChecked(True)
        self._hidden_mesh_ids.clear()

    def _edit_base_maps(self) -> None:
        if BaseMapDialog(self).exec():
            self.reload_base_maps()

    def _add_base_map(self) -> None:
        """Add the chosen base map to the project, and check in the background that its server answers."""
        index = self.base_map_combo.currentIndex()
        if index < 0:
            return
        base_map = self._base_maps[index]
        lon, lat = self._point_to_check()
        self.layer_picker.setLayer(add_base_map(base_map, QgsProject.instance()))
        ServerCheck(base_map, lon, lat, self._show_error, self)

    def _point_to_check(self) -> tuple[float, float]:
        """The longitude and latitude of the canvas's centre, or of Tokyo Station if the canvas is not on Japan."""
        crs = self._canvas.mapSettings().destinationCrs()
        if not crs.isValid():
            return _TOKYO_STATION_LONLAT
        centre = self._canvas.center()
        lon, lat = Reprojection(crs, "").to_lonlat(np.array([[centre.x(), centre.y()]]))[0]
        return (lon, lat) if in_japan(lon, lat) else _TOKYO_STATION_LONLAT

    def _show_error(self, message: str) -> None:
        self._status.show_message(message, is_error=True)

    def _on_layer_changed(self) -> None:
        layer = self.layer
        if layer is None:
            self.era_edit.setText("")
            self.credit_label.setText("")
            return
        self.era_edit.setText(era_of(layer))
        self.credit_label.setText(" / ".join(layer.metadata().rights()))
        self.opacity_slider.setValue(round(100 * layer.opacity()))
        self.today_button.setChecked(False)
        self.show_chosen_map()
        if is_tokyo_datum(layer.crs()):
            self._show_error(
                tr(
                    "This map is on the Tokyo datum, and QGIS may draw it about 450 m off. Ponds are stored at their "
                    "true position."
                )
            )

    def _set_opacity(self, percent: int) -> None:
        if self.layer is not None:
            self.layer.setOpacity(percent / 100)
            self.layer.triggerRepaint()

    def _store_era(self, era: str) -> None:
        if self.layer is not None:
            self.layer.setCustomProperty(ERA_PROPERTY, era)
