"""The part of the pond panel that chooses, fades and flips the historic map."""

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

_TOKYO_STATION = (139.767, 35.681)


class MapBox(QGroupBox):
    def __init__(self, canvas: QgsMapCanvas, status: widgets.MessageLabel) -> None:
        super().__init__(tr("1. Historic map"))
        self._canvas, self._status = canvas, status
        self._hidden: set[str] = set()
        self.catalogue = widgets.narrow_combo(QComboBox())
        self.source = widgets.layer_picker(widgets.LAYER_FILTERS.RasterLayer)
        self.era, self.credit = QLineEdit(), widgets.MessageLabel()
        self.opacity = widgets.slider(0, 100, 100)
        self.add_button = widgets.button(tr("Add"), self._add)
        self.flip = widgets.button(tr("Today"), self.uncover, checkable=True)
        self.flip.setToolTip(tr("Hide the historic map, to see today's map below it"))
        widgets.form(
            self,
            widgets.row(self.catalogue, self.add_button, widgets.button(tr("Edit list…"), self._edit_list)),
            (tr("Trace from"), self.source),
            (tr("Era"), self.era),
            (tr("Fade"), widgets.row(self.opacity, self.flip)),
            self.credit,
        )
        self.source.layerChanged.connect(self._source_changed)
        self.opacity.valueChanged.connect(self._fade)
        self.era.textEdited.connect(self._era_typed)
        self.reload_list()

    @property
    def layer(self) -> QgsRasterLayer | None:
        return self.source.currentLayer()

    def reload_list(self) -> None:
        self._maps = saved_maps()
        self.catalogue.clear()
        self.catalogue.addItems([base.name for base in self._maps])

    def _edit_list(self) -> None:
        if BaseMapDialog(self).exec():
            self.reload_list()

    def _add(self) -> None:
        if self.catalogue.currentIndex() < 0:
            return
        base, crs, centre = (
            self._maps[self.catalogue.currentIndex()],
            self._canvas.mapSettings().destinationCrs(),
            self._canvas.center(),
        )
        lon, lat = (
            Reprojection(crs, "").to_lonlat(np.array([[centre.x(), centre.y()]]))[0]
            if crs.isValid()
            else _TOKYO_STATION
        )
        self.source.setLayer(add_base_map(base, QgsProject.instance()))
        ServerCheck(
            base,
            *((lon, lat) if in_japan(lon, lat) else _TOKYO_STATION),
            lambda words: self._status.show_message(words, True),
            self,
        )

    def _source_changed(self) -> None:
        layer = self.layer
        self.era.setText(era_of(layer) if layer else "")
        self.credit.setText(" / ".join(layer.metadata().rights()) if layer else "")
        if layer is None:
            return
        self.opacity.setValue(round(100 * layer.opacity()))
        self.flip.setChecked(False)
        self.uncover()
        if is_tokyo_datum(layer.crs()):
            self._status.show_message(
                tr(
                    "This map is on the Tokyo datum, and QGIS may draw it about 450 m off. Ponds are stored at their "
                    "true position."
                ),
                True,
            )

    def uncover(self) -> None:
        """Show the chosen era, and hide the other eras and the meshes that would cover it.

        Today's maps, and rasters of no era, are left alone.
        """
        for node in QgsProject.instance().layerTreeRoot().findLayers():
            layer = node.layer()
            if layer is self.layer and layer is not None:
                node.setItemVisibilityChecked(not self.flip.isChecked())
            elif isinstance(layer, QgsRasterLayer) and era_of(layer) not in ("", "現在", "today"):
                node.setItemVisibilityChecked(False)
            elif is_mesh(layer) and node.itemVisibilityChecked() and self.layer is not None:
                self._hidden.add(layer.id())
                node.setItemVisibilityChecked(False)

    def restore_meshes(self) -> None:
        """In place of the old map, which would tint them."""
        root = QgsProject.instance().layerTreeRoot()
        if self._hidden and self.layer is not None and (old := root.findLayer(self.layer)) is not None:
            old.setItemVisibilityChecked(False)
        for node in filter(None, map(root.findLayer, self._hidden)):
            node.setItemVisibilityChecked(True)
        self._hidden.clear()

    def _fade(self, percent: int) -> None:
        if self.layer is not None:
            self.layer.setOpacity(percent / 100)
            self.layer.triggerRepaint()

    def _era_typed(self, era: str) -> None:
        if self.layer is not None:
            self.layer.setCustomProperty(ERA_PROPERTY, era)
