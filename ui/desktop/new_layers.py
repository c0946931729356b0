"""What the desktop does with new results as they arrive in the project."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsLayerTreeLayer, QgsLayerTreeNode, QgsMapLayer, QgsProject
from qgis.PyQt.QtCore import QObject, Qt, QTimer
from qgis.PyQt.QtGui import QPainter
from qgis.PyQt.QtWidgets import QDockWidget

from ..layers.crs import clear_crs_cache, recreate_crs
from ..layers.outputs.styling_on_load import NEW_RESULT_PROPERTY
from ..study.properties import belongs_to_a_study
from ..styles.legend import Theme
from ..styles.raster import CHANCE_SYMBOL, quantity_symbol_of
from ..styles.vector import is_mesh, theme_of

_SETTLE_MS = 200
_LAYER_PANEL_MARGINS_PX, _LONGEST_LABEL = 135, "液" * 17
_OF_A_VOLUME = (Theme.FLOW, Theme.EXPECTED_THICKNESS, CHANCE_SYMBOL, "FL", "N", "σ")
"""The most useful first."""


class NewLayerArranger(QObject):
    """Gives each a sound CRS, and keeps risk above settlement and boreholes above both, and shows one map at a time."""

    def __init__(self, iface: Any, parent: QObject) -> None:
        super().__init__(parent)
        self._iface, self._new, self._has_widened = iface, list[str](), False
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._arrange)
        QgsProject.instance().layersAdded.connect(self._added)
        QgsProject.instance().layerTreeRoot().visibilityChanged.connect(_show_one_map)

    def stop(self) -> None:
        QgsProject.instance().layersAdded.disconnect(self._added)
        QgsProject.instance().layerTreeRoot().visibilityChanged.disconnect(_show_one_map)

    def _added(self, layers: list[QgsMapLayer]) -> None:
        if any(map(_mixes, layers)):
            self._make_room_for_legends()
        for layer in (layer for layer in layers if layer.property(NEW_RESULT_PROPERTY)):
            layer.setProperty(NEW_RESULT_PROPERTY, False)
            clear_crs_cache()
            if layer.crs().isValid():
                layer.setCrs(recreate_crs(layer.crs()))
            self._new.append(layer.id())
            self._timer.start(_SETTLE_MS)

    def _make_room_for_legends(self) -> None:
        """Once, so that a width that the user then chooses stays."""
        window = self._iface.mainWindow()
        dock, wanted = (
            window.findChild(QDockWidget, "Layers"),
            _LAYER_PANEL_MARGINS_PX + window.fontMetrics().horizontalAdvance(_LONGEST_LABEL),
        )
        if dock is not None and not self._has_widened and dock.width() < wanted:
            window.resizeDocks([dock], [wanted], Qt.Orientation.Horizontal)
        self._has_widened = True

    def _arrange(self) -> None:
        found, self._new = map(QgsProject.instance().layerTreeRoot().findLayer, self._new), []
        nodes = [node for node in found if node is not None]
        _show_only_the_most_useful(nodes)
        meshes = [node for node in nodes if is_mesh(node.layer())]
        if not meshes:
            return
        group = meshes[0].parent()
        siblings = group.children()
        meshes = [node for node in siblings if node in meshes]
        covered = [
            node
            for node in siblings[siblings.index(meshes[0]) :]
            if isinstance(node, QgsLayerTreeLayer) and theme_of(node.layer()) in (Theme.LOGS, Theme.PONDS)
        ]
        meshes_in_order = sorted(
            meshes, key=lambda node: (not node.itemVisibilityChecked(), theme_of(node.layer()) is not Theme.RISK)
        )
        top_layer = meshes_in_order[0].layer()
        if covered or meshes_in_order != meshes:
            # Copies first: a layer whose last node goes is removed from the project.
            group.insertChildNodes(siblings.index(meshes[0]), [node.clone() for node in (*covered, *meshes_in_order)])
            for node in (*covered, *meshes):
                group.removeChildNode(node)
        top = group.findLayer(top_layer)
        _show_one_map(top)
        top.setExpanded(True)
        self._iface.setActiveLayer(top_layer)


def _show_one_map(node: QgsLayerTreeNode) -> None:
    """Cells let what is under them through, and two maps of one place would mix into colours that no legend has."""
    maps = [
        own for own in QgsProject.instance().layerTreeRoot().findLayers() if own.isVisible() and _mixes(own.layer())
    ]
    chosen = next((own for own in maps if node in _lineage(own)), None)
    if chosen is None:
        return
    for other in (own for own in maps if own is not chosen and _overlap(own.layer(), chosen.layer())):
        # A whole scenario goes, so that its layers are as they were when it is shown again.
        apart = [own for own in _lineage(other) if own not in _lineage(chosen) and belongs_to_a_study(own)]
        (apart or [other])[-1].setItemVisibilityChecked(False)


def _lineage(node: QgsLayerTreeNode | None) -> list[QgsLayerTreeNode]:
    return [] if node is None else [node, *_lineage(node.parent())]


def _mixes(layer: QgsMapLayer | None) -> bool:
    return (
        layer is not None
        and theme_of(layer) not in (None, Theme.MESH)
        and layer.blendMode() == QPainter.CompositionMode.CompositionMode_Multiply
    )


def _overlap(first: QgsMapLayer, second: QgsMapLayer) -> bool:
    """Neighbouring towns only touch."""
    shared = first.extent().intersect(second.extent())
    return first.crs() != second.crs() or shared.area() > 0.5 * min(first.extent().area(), second.extent().area())


def _show_only_the_most_useful(nodes: list[QgsLayerTreeLayer]) -> None:
    """The layers of a volume are all opaque sheets over the same ground."""
    kinds = [quantity_symbol_of(node.layer()) or theme_of(node.layer()) for node in nodes]
    best = next((kind for kind in _OF_A_VOLUME if kind in kinds), None)
    for node, kind in zip(nodes, kinds):
        if kind in _OF_A_VOLUME and kind != best:
            node.setItemVisibilityChecked(False)
            node.setExpanded(False)
