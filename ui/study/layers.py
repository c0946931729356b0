"""A study's layers in the project. They are found by a custom property, and updated without being moved."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataProvider,
    QgsLayerTreeGroup,
    QgsLayerTreeLayer,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...liq_core.errors import LiqMapError
from ...liq_core.text import mark, tr
from ..documents.printing.map_page import set_stale_layer_ids, update_layouts_of
from ..layers.base_maps import ERA_PROPERTY
from ..layers.outputs.locations import Location, layer_location
from ..styles.legend import Theme
from ..styles.vector import label_by_field
from .freshness import Freshness
from .layer_list import DISTRICTS_ROLE, PONDS_ROLE, LayerSpec, backdrop_role, list_layers, result_role
from .layer_styles import apply_default_style, copy_legend, update_style
from .plan import comparison_key, comparison_title
from .properties import ROLE_PROPERTY, belongs_to_a_study
from .step_kinds import (
    BOREHOLES_KEY,
    DIFFERENCE_LAYER,
    HOLE_RISK_LAYER,
    HOLES_LAYER,
    LOGS_LAYER,
    RISK_LAYER,
    SETTLEMENT_LAYER,
    key_in_folder,
)
from .study_file import Study, path_of_source

_TITLE_PROPERTY = "liqmap/name"
"""It holds the name that the study last gave to a layer or a group."""
_LABEL_FIELD_PROPERTY = "liqmap/field"
"""It holds the field that the study last labelled the districts with."""
_STALE_NAME = mark("{name} (out of date)")
_STUDY_GROUP_KEY = ""
"""The key of the study's outer group. A group inside it has a scenario's folder or a comparison's key."""


class LayerFinder:
    """Finds a study's layers in a project. A layer that is not in the project is returned as None."""

    def __init__(self, study: Study, project: QgsProject) -> None:
        self._study = study
        self._project = project
        self._role_prefix = _role_prefix(study.values["id"])

    def layer(self, role: str) -> Any:
        return _find_layer(self._project, self._role_prefix + role)

    @property
    def holes(self) -> Any:
        return self.layer(result_role(BOREHOLES_KEY, HOLES_LAYER))

    @property
    def logs(self) -> Any:
        return self.layer(result_role(BOREHOLES_KEY, LOGS_LAYER))

    @property
    def ponds(self) -> Any:
        return self.layer(PONDS_ROLE)

    @property
    def districts(self) -> Any:
        return self.layer(DISTRICTS_ROLE)

    def risk(self, folder: str) -> Any:
        return self.layer(result_role(key_in_folder(folder, "risk"), RISK_LAYER))

    def settlement(self, folder: str) -> Any:
        return self.layer(result_role(key_in_folder(folder, "risk"), SETTLEMENT_LAYER))

    def hole_risk(self, folder: str) -> Any:
        return self.layer(result_role(key_in_folder(folder, "holes"), HOLE_RISK_LAYER))

    def difference(self, comparison: dict[str, Any]) -> Any:
        return self.layer(result_role(comparison_key(comparison), DIFFERENCE_LAYER))

    def backdrop(self, stored_source: str | None) -> Any:
        return self.layer(backdrop_role(stored_source))

    @property
    def base_map(self) -> list[Any]:
        """The study's layers that are printed under its maps."""
        entries = self._study.values["backdrop"]
        layers = [self.backdrop(entry.get("source")) for entry in entries if entry.get("printed")]
        return [layer for layer in layers if layer is not None]

    def owns(self, layer: QgsMapLayer) -> bool:
        return str(layer.customProperty(ROLE_PROPERTY)).startswith(self._role_prefix)


class StudyLayers(LayerFinder):
    """Adds a study's layers and groups to a project, and keeps them in step with the study."""

    def __init__(self, freshness: Freshness, project: QgsProject) -> None:
        super().__init__(freshness.study, project)
        self._freshness = freshness

    def update(self, changed_file: Path | None = None, add_missing: bool = True) -> None:
        """Add the missing layers, and read the others again. With `changed_file`, other files' results are not read."""
        specs = self.specs()
        for position, spec in enumerate(specs):
            layer = self.layer(spec.role)
            if layer is None:
                if add_missing:
                    self._add(spec, specs_below=specs[position + 1 :])
            elif spec.step_key is None:
                self._update_input(layer, spec)
            elif changed_file is None or spec.source.startswith(f"{changed_file}|"):
                self._reload_result(layer, spec)
        self.mark_stale()

    def mark_stale(self) -> None:
        """Mark out-of-date results in their names, which any legend shows, and in a variable for LiqMap's layouts."""
        stale_ids = []
        for spec in self.specs():
            layer = self.layer(spec.role)
            if spec.step_key is None or layer is None:
                continue
            is_stale = not self._freshness.is_up_to_date(spec.step_key)
            _set_title(layer, spec.title)
            name = layer.name().replace(tr(_STALE_NAME, name=""), "")
            if is_stale:
                name = tr(_STALE_NAME, name=name)
                stale_ids.append(layer.id())
            if name != layer.name():
                layer.setName(name)
        set_stale_layer_ids(stale_ids, self._project)

    def rename_and_remove_obsolete(self) -> None:
        """Rename the groups after the study, and remove the scenarios, comparisons and districts that it has lost."""
        titles = self._group_titles()
        for key, group in self._groups().items():
            if key in titles:
                _set_title(group, titles[key])
            else:
                self._remove_group_but_keep_users_layers(group)
        districts = self.districts
        if districts is not None and "DISTRICTS" not in self._study.values["districts"]:
            self._project.removeMapLayer(districts)

    def remove_all(self) -> None:
        self._project.removeMapLayers([layer.id() for layer in self._project.mapLayers().values() if self.owns(layer)])
        study_group = self._groups().get(_STUDY_GROUP_KEY)
        if study_group is not None and not study_group.findLayers():
            study_group.parent().removeChildNode(study_group)

    def copy_legends_from(self, other: LayerFinder) -> None:
        """Give the results the colours and labels that they have in another project."""
        for spec in self.specs():
            layer = self.layer(spec.role)
            if layer is not None and spec.step_key is not None and spec.theme is not None:
                copy_legend(other.layer(spec.role), layer, spec.theme)

    def show_only_group(self, group_key: str) -> None:
        """Show one scenario or comparison, and hide the others."""
        for key, group in self._groups().items():
            if key != _STUDY_GROUP_KEY:
                group.setItemVisibilityChecked(key == group_key)
                group.setExpanded(key == group_key)

    def has_group(self, group_key: str) -> bool:
        return group_key in self._groups()

    def visible_group_key(self) -> str | None:
        """The key of the topmost scenario or comparison that is visible."""
        for key, group in self._groups().items():
            if key != _STUDY_GROUP_KEY and group.isVisible():
                return key
        return None

    def specs(self) -> list[LayerSpec]:
        """The layers that the project should have, from the top of the layer panel down."""
        return list_layers(self._study, self._freshness.steps)

    # Adding a layer

    def _add(self, spec: LayerSpec, specs_below: list[LayerSpec]) -> None:
        layer = self._open_layer(spec)
        if layer is None:
            return
        self._project.addMapLayer(layer, False)
        parent = self._find_or_add_group(spec.group_key, specs_below)
        node = QgsLayerTreeLayer(layer)
        node.setItemVisibilityChecked(spec.is_visible)
        parent.insertChildNode(self._insertion_index(parent, specs_below), node)
        # QGIS collapses a long legend when it is added, and its panel reacts only to a change of this setting.
        node.setExpanded(True)
        node.setExpanded(bool(spec.group_key) and spec.is_visible)

    def _open_layer(self, spec: LayerSpec) -> Any:
        """Open and style a layer. Return None if its source cannot be read."""
        layer = QgsVectorLayer(spec.source, spec.title, "ogr")
        if not layer.isValid() and "|" not in spec.source:
            layer = QgsRasterLayer(spec.source, spec.title)
        if not layer.isValid():
            return None
        if spec.symbol and isinstance(layer, QgsVectorLayer):
            symbol_class = type(layer.renderer().symbol())
            layer.renderer().setSymbol(symbol_class.createSimple(spec.symbol))
        if spec.era:
            layer.setCustomProperty(ERA_PROPERTY, spec.era)
        layer.setCustomProperty(ROLE_PROPERTY, self._role_prefix + spec.role)
        if spec.theme is not None:
            apply_default_style(layer, spec.theme)
        if spec.theme is Theme.DISTRICTS:
            self._label_districts(layer)
        # Results are replaced at each recalculation, so an edit to them would be lost.
        if spec.step_key is not None:
            layer.setReadOnly(True)
        return layer

    def _label_districts(self, layer: QgsVectorLayer) -> None:
        field = self._study.values["districts"].get("DISTRICT_FIELD")
        if layer.customProperty(_LABEL_FIELD_PROPERTY) != field:
            layer.setCustomProperty(_LABEL_FIELD_PROPERTY, field)
            label_by_field(layer, field)

    def _insertion_index(self, parent: QgsLayerTreeGroup, specs_below: list[LayerSpec]) -> int:
        """The index of the first child that belongs below a new one, or else the end of the group."""
        roles_below = {self._role_prefix + spec.role for spec in specs_below}
        roles_below |= {self._role_prefix + spec.group_key for spec in specs_below if spec.group_key}
        for index, node in enumerate(parent.children()):
            layer_or_group = node.layer() if hasattr(node, "layer") else node
            if layer_or_group is not None and layer_or_group.customProperty(ROLE_PROPERTY) in roles_below:
                return index
        return len(parent.children())

    # Updating a layer

    def _update_input(self, layer: QgsVectorLayer, spec: LayerSpec) -> None:
        """Point an input's layer to its present source, unless it is being edited."""
        has_source = layer.isValid() and layer_location(layer) == Location.of_source(layer.providerType(), spec.source)
        if not has_source and not layer.isEditable():
            layer.setDataSource(spec.source, layer.name(), layer.providerType(), QgsDataProvider.ProviderOptions())
        if spec.theme is Theme.DISTRICTS:
            self._label_districts(layer)

    def _reload_result(self, layer: QgsVectorLayer, spec: LayerSpec) -> None:
        """Read a result's new table and record, and keep the user's filter and style."""
        subset = layer.subsetString()
        renderer = None if layer.renderer() is None else layer.renderer().clone()
        # This closes the connections that still know the old table.
        layer.reload()
        layer.setDataSource(spec.source, layer.name(), "ogr", QgsDataProvider.ProviderOptions())
        layer.setSubsetString(subset)
        if renderer is not None:
            layer.setRenderer(renderer)
        # The layer is kept in a variable, because its metadata is destroyed with it.
        stored_layer = QgsVectorLayer(spec.source, "", "ogr")
        layer.setMetadata(stored_layer.metadata())
        if spec.theme is not None:
            update_style(layer, spec.theme)
        update_layouts_of(layer, self._project)
        layer.triggerRepaint()

    # Groups

    def _groups(self) -> dict[str, QgsLayerTreeGroup]:
        """The study's groups in the project, by key."""
        groups = {}
        for group in _groups_under(self._project.layerTreeRoot()):
            role = str(group.customProperty(ROLE_PROPERTY))
            if role.startswith(self._role_prefix):
                groups[role.removeprefix(self._role_prefix)] = group
        return groups

    def _group_titles(self) -> dict[str, str]:
        """The groups that the study should have: the title for each key."""
        titles = {_STUDY_GROUP_KEY: self._study.name}
        for scenario in self._study.scenarios:
            titles[scenario["folder"]] = scenario["name"]
        for comparison in self._study.comparisons:
            titles[comparison_key(comparison)] = comparison_title(self._study, comparison)
        return titles

    def _find_or_add_group(self, key: str, specs_below: list[LayerSpec]) -> QgsLayerTreeGroup:
        study_group = self._groups().get(_STUDY_GROUP_KEY)
        if study_group is None:
            study_group = self._add_group(self._project.layerTreeRoot(), 0, _STUDY_GROUP_KEY)
        if key == _STUDY_GROUP_KEY:
            return study_group
        group = self._groups().get(key)
        if group is None:
            group = self._add_group(study_group, self._insertion_index(study_group, specs_below), key)
        return group

    def _add_group(self, parent: QgsLayerTreeGroup, index: int, key: str) -> QgsLayerTreeGroup:
        group = parent.insertGroup(index, "")
        group.setCustomProperty(ROLE_PROPERTY, self._role_prefix + key)
        _set_title(group, self._group_titles()[key])
        is_shown = key in (_STUDY_GROUP_KEY, self._study.shown_folder)
        group.setItemVisibilityChecked(is_shown)
        group.setExpanded(is_shown)
        return group

    def _remove_group_but_keep_users_layers(self, group: QgsLayerTreeGroup) -> None:
        users_nodes = [
            node.clone() for node in group.findLayers() if node.layer() is not None and not self.owns(node.layer())
        ]
        group.parent().insertChildNodes(0, users_nodes)
        group.parent().removeChildNode(group)


def study_layers_of(result: QgsMapLayer, project: QgsProject) -> LayerFinder | None:
    """The layers of the study that a result belongs to. It is None for any other layer, or an unreadable study."""
    if not belongs_to_a_study(result):
        return None
    with suppress(LiqMapError):
        study = Study.of_result(Path(path_of_source(result.source())))
        if study is not None:
            return LayerFinder(study, project)
    return None


def study_logs_of(result: QgsMapLayer, project: QgsProject) -> Any:
    """The layer of logs that a study's result was made from. It is None for any other layer."""
    study_id = str(result.customProperty(ROLE_PROPERTY)).partition(":")[0]
    return _find_layer(project, _role_prefix(study_id) + result_role(BOREHOLES_KEY, LOGS_LAYER))


def _role_prefix(study_id: str) -> str:
    return f"{study_id}:"


def _find_layer(project: QgsProject, role_with_prefix: str) -> Any:
    for layer in project.mapLayers().values():
        if layer.customProperty(ROLE_PROPERTY) == role_with_prefix:
            return layer
    return None


def _groups_under(group: QgsLayerTreeGroup) -> Iterator[QgsLayerTreeGroup]:
    for child in group.findGroups():
        yield child
        yield from _groups_under(child)


def _set_title(layer_or_group: QgsLayerTreeGroup | QgsMapLayer, title: str) -> None:
    """Rename it only if the study's title for it has changed, so that a name given by the user stays."""
    if layer_or_group.customProperty(_TITLE_PROPERTY) != title:
        layer_or_group.setCustomProperty(_TITLE_PROPERTY, title)
        layer_or_group.setName(title)
