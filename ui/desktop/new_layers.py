"""Arrange LiqMap's results in the layer panel as they are added to the project."""

from __future__ import annotations

from collections.abc import Iterable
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

_ARRANGE_DELAY_MS = 200
"""The outputs of one run are added one by one, and are arranged together after this pause."""
_LAYER_PANEL_MARGINS_PX = 135
_LONGEST_LEGEND_LABEL = "液" * 17
_VOLUME_OUTPUTS = (Theme.FLOW, Theme.EXPECTED_THICKNESS, CHANCE_SYMBOL, "FL", "N", "σ")
"""The themes and raster quantities of the 3-D ground's outputs, the most useful first."""
_SAME_AREA_SHARE = 0.5


class NewLayerArranger(QObject):
    """Repairs each new result's CRS, puts boreholes over risk and risk over settlement, and shows one map at a time."""

    def __init__(self, iface: Any, parent: QObject) -> None:
        super().__init__(parent)
        self._iface = iface
        self._new_layer_ids: list[str] = []
        self._has_widened_panel = False
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._arrange)
        QgsProject.instance().layersAdded.connect(self._on_layers_added)
        QgsProject.instance().layerTreeRoot().visibilityChanged.connect(_hide_other_maps)

    def stop(self) -> None:
        QgsProject.instance().layersAdded.disconnect(self._on_layers_added)
        QgsProject.instance().layerTreeRoot().visibilityChanged.disconnect(_hide_other_maps)

    def _on_layers_added(self, layers: list[QgsMapLayer]) -> None:
        if any(_is_blended_map(layer) for layer in layers):
            self._widen_layer_panel()
        for layer in layers:
            if not layer.property(NEW_RESULT_PROPERTY):
                continue
            layer.setProperty(NEW_RESULT_PROPERTY, False)
            # In QGIS 3.22 a CRS that a worker thread made goes blank when that thread ends.
            clear_crs_cache()
            if layer.crs().isValid():
                layer.setCrs(recreate_crs(layer.crs()))
            self._new_layer_ids.append(layer.id())
            self._timer.start(_ARRANGE_DELAY_MS)

    def _widen_layer_panel(self) -> None:
        """Make room for the legends. This is done only once, so that a width that the user then chooses stays."""
        window = self._iface.mainWindow()
        panel = window.findChild(QDockWidget, "Layers")
        needed_px = _LAYER_PANEL_MARGINS_PX + window.fontMetrics().horizontalAdvance(_LONGEST_LEGEND_LABEL)
        if panel is not None and not self._has_widened_panel and panel.width() < needed_px:
            window.resizeDocks([panel], [needed_px], Qt.Orientation.Horizontal)
        self._has_widened_panel = True

    def _arrange(self) -> None:
        root = QgsProject.instance().layerTreeRoot()
        nodes = [root.findLayer(layer_id) for layer_id in self._new_layer_ids]
        nodes = [node for node in nodes if node is not None]
        self._new_layer_ids = []
        _hide_lesser_volume_outputs(nodes)
        mesh_nodes = [node for node in nodes if is_mesh(node.layer())]
        if not mesh_nodes:
            return
        top_node = _stack_meshes(mesh_nodes)
        _hide_other_maps(top_node)
        top_node.setExpanded(True)
        self._iface.setActiveLayer(top_node.layer())


def _stack_meshes(new_meshes: list[QgsLayerTreeLayer]) -> QgsLayerTreeLayer:
    """Put new meshes under the boreholes and ponds that they cover, with risk first. Returns the top mesh's node."""
    group = new_meshes[0].parent()
    siblings = group.children()
    meshes = [node for node in siblings if node in new_meshes]
    first_position = siblings.index(meshes[0])
    covered = [
        node
        for node in siblings[first_position:]
        if isinstance(node, QgsLayerTreeLayer) and theme_of(node.layer()) in (Theme.LOGS, Theme.PONDS)
    ]
    meshes_in_order = sorted(
        meshes, key=lambda node: (not node.itemVisibilityChecked(), theme_of(node.layer()) is not Theme.RISK)
    )
    top_layer = meshes_in_order[0].layer()
    if covered or meshes_in_order != meshes:
        # The copies are inserted first, because QGIS removes a layer from the project with its last node.
        group.insertChildNodes(first_position, [node.clone() for node in (*covered, *meshes_in_order)])
        for node in (*covered, *meshes):
            group.removeChildNode(node)
    return group.findLayer(top_layer)


def _hide_other_maps(shown_node: QgsLayerTreeNode) -> None:
    """Hide the other maps of the same area when a layer or a group is shown.

    Cells are blended with what is under them, so two maps would mix into colours that neither legend has.
    """
    layer_nodes = QgsProject.instance().layerTreeRoot().findLayers()
    visible_maps = [node for node in layer_nodes if node.isVisible() and _is_blended_map(node.layer())]
    shown_maps = [node for node in visible_maps if shown_node in _node_and_parents(node)]
    if not shown_maps:
        return
    kept_map = shown_maps[0]
    for other_map in visible_maps:
        if other_map is kept_map or not _cover_the_same_area(other_map.layer(), kept_map.layer()):
            continue
        # A scenario's whole group is hidden, so that its layers are as they were when it is shown again.
        study_nodes = [
            node
            for node in _node_and_parents(other_map)
            if node not in _node_and_parents(kept_map) and belongs_to_a_study(node)
        ]
        hidden_node = study_nodes[-1] if study_nodes else other_map
        hidden_node.setItemVisibilityChecked(False)


def _node_and_parents(node: QgsLayerTreeNode | None) -> list[QgsLayerTreeNode]:
    nodes = []
    while node is not None:
        nodes.append(node)
        node = node.parent()
    return nodes


def _is_blended_map(layer: QgsMapLayer | None) -> bool:
    return (
        layer is not None
        and theme_of(layer) not in (None, Theme.MESH)
        and layer.blendMode() == QPainter.CompositionMode.CompositionMode_Multiply
    )


def _cover_the_same_area(first: QgsMapLayer, second: QgsMapLayer) -> bool:
    """Maps of neighbouring towns only touch, and may be shown together."""
    if first.crs() != second.crs():
        return True
    shared_area = first.extent().intersect(second.extent()).area()
    return bool(shared_area > _SAME_AREA_SHARE * min(first.extent().area(), second.extent().area()))


def _hide_lesser_volume_outputs(nodes: Iterable[QgsLayerTreeLayer]) -> None:
    """Of the 3-D ground's outputs, leave only the most useful one visible, since all cover the same area.

    `_hide_other_maps` cannot do this. It neither ranks layers nor looks at rasters.
    """
    kinds = [(node, quantity_symbol_of(node.layer()) or theme_of(node.layer())) for node in nodes]
    ranks = [(node, _VOLUME_OUTPUTS.index(kind)) for node, kind in kinds if kind in _VOLUME_OUTPUTS]
    best_rank = min((rank for _, rank in ranks), default=0)
    for node, rank in ranks:
        if rank != best_rank:
            node.setItemVisibilityChecked(False)
            node.setExpanded(False)
