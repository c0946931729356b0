"""What the desktop does with new results as they arrive in the project."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsLayerTreeLayer, QgsMapLayer, QgsProject
from qgis.PyQt.QtCore import QObject, QTimer

from .layers.crs import forget_worker_crs, remade
from .outputs.handover import JUST_MADE
from .styles.raster import CHANCE, symbol_of
from .styles.themes import Theme
from .styles.vector import is_mesh, theme_of

_SETTLE_MS = 200
_OF_A_VOLUME = (Theme.FLOW, Theme.EXPECTED_THICKNESS, CHANCE, "FL", "N", "σ")
"""The most useful first."""


class Arrivals(QObject):
    """Gives each a sound CRS, and keeps risk above settlement, and boreholes and ponds above both."""

    def __init__(self, iface: Any, parent: QObject) -> None:
        super().__init__(parent)
        self._iface, self._new = iface, list[str]()
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._arrange)
        QgsProject.instance().layersAdded.connect(self._added)

    def stop(self) -> None:
        QgsProject.instance().layersAdded.disconnect(self._added)

    def _added(self, layers: list[QgsMapLayer]) -> None:
        for layer in (layer for layer in layers if layer.property(JUST_MADE)):
            layer.setProperty(JUST_MADE, False)
            forget_worker_crs()
            if layer.crs().isValid():
                layer.setCrs(remade(layer.crs()))
            self._new.append(layer.id())
            self._timer.start(_SETTLE_MS)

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
        self._iface.setActiveLayer(top_layer)


def _show_only_the_most_useful(nodes: list[QgsLayerTreeLayer]) -> None:
    """The layers of a volume are all opaque sheets over the same ground."""
    kinds = [symbol_of(node.layer()) or theme_of(node.layer()) for node in nodes]
    best = next((kind for kind in _OF_A_VOLUME if kind in kinds), None)
    for node, kind in zip(nodes, kinds):
        if kind in _OF_A_VOLUME and kind != best:
            node.setItemVisibilityChecked(False)
            node.setExpanded(False)
