"""A study's layers in the project. They are found again by a mark, and updated where they stand."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsDataProvider,
    QgsLayerTreeGroup,
    QgsLayerTreeLayer,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsRuleBasedRenderer,
    QgsVectorLayer,
)

from ...liq_core.classes import Legend
from ...liq_core.errors import LiqMapError
from ...liq_core.text import mark, tr
from ..documents.printing.map_page import set_stale_layer_ids, update_layouts_of
from ..layers.base_maps import ERA_PROPERTY
from ..layers.outputs.locations import Location, layer_location
from ..layers.record import Record
from ..styles.legend import Style, Theme
from ..styles.vector import apply_style, label_by_field, theme_of
from .freshness import Freshness, State
from .plan import comparison_key, comparison_title, scenario_key
from .properties import ROLE_PROPERTY, belongs_to_a_study
from .study_file import Study

_RULES, _NAME, _FIELD = "liqmap/rules", "liqmap/name", "liqmap/field"
_STALE_NAME = mark("{name} (out of date)")


class Wanted(NamedTuple):
    role: str
    title: str
    source: str
    step: str | None
    theme: Theme | None
    group: str = ""
    """A scenario's folder, or a comparison's key."""
    visible: bool = True
    era: str | None = None
    """Of a historic map."""
    symbol: dict[str, str] | None = None


def _wanted(ledger: Freshness) -> Iterator[Wanted]:
    """From the top of the layer panel down."""
    study, steps = ledger.study, ledger.steps

    def made(
        key: str, output: str, title: str, theme: Theme | None, group: str = "", visible: bool = True
    ) -> list[Wanted]:
        is_there = key in steps and steps[key].table.path.exists()
        # With its earthquake, for the lists of layers that show no groups.
        title = tr("{name} ({detail})", name=title, detail=steps[key].title) if group and is_there else title
        role = f"{key}/{output}/{theme.name if theme is not None else ''}"
        return [Wanted(role, title, steps[key].outputs[output].source, key, theme, group, visible)] if is_there else []

    yield from made("boreholes", "HOLES", tr("Boreholes"), Theme.HOLES)
    yield Wanted("ponds", tr("Old ponds"), f"{study.ponds_path}|layername=ponds", None, None)
    if (districts := study.values["districts"].get("DISTRICTS")) is not None:
        yield Wanted("districts", tr("Districts"), study.resolved(districts), None, Theme.DISTRICTS)
    for own in study.scenarios:
        risk, holes, folder = scenario_key(own, "risk"), scenario_key(own, "holes"), own["folder"]
        yield from made(holes, "OUTPUT", tr("Risk by hole"), Theme.RISK, folder, False)
        yield from made(risk, "OUTPUT", tr("Liquefaction risk"), Theme.RISK, folder)
        yield from made(risk, "OUTPUT", tr("Settlement from liquefaction"), Theme.SETTLEMENT, folder, False)
    for key in map(comparison_key, study.values["comparisons"]):
        yield from made(key, "OUTPUT", tr("Difference in class"), Theme.DIFFERENCE, key)
    for own in study.values["backdrop"]:
        source = study.resolved(own.get("source", ""))
        yield Wanted(
            f"backdrop/{own.get('source')}",
            own.get("name", ""),
            source,
            None,
            None,
            visible=own.get("visible", True),
            era=own.get("era"),
            symbol=own.get("symbol"),
        )
    yield from made("boreholes", "OUTPUT", tr("Logs, a point for each interval"), Theme.LOGS, visible=False)
    yield from made("imported", "PROBLEMS", tr("Problems"), None)
    yield from made("summary", "OUTPUT", tr("Summary table"), None)


class StudyLayers:
    def __init__(self, ledger: Freshness, project: QgsProject) -> None:
        self._ledger, self._study, self._project = ledger, ledger.study, project
        self._prefix = f"{ledger.study.values['id']}:"

    def layer(self, role: str) -> Any:
        layers = self._project.mapLayers().values()
        return next((own for own in layers if own.customProperty(ROLE_PROPERTY) == self._prefix + role), None)

    def risk(self, folder: str) -> Any:
        return self.layer(f"{folder}/risk/OUTPUT/RISK")

    @property
    def holes(self) -> Any:
        return self.layer("boreholes/HOLES/HOLES")

    @property
    def logs(self) -> Any:
        return self.layer("boreholes/OUTPUT/LOGS")

    @property
    def base_map(self) -> list[Any]:
        """The study's own layers that are printed under its maps."""
        printed = (own.get("source") for own in self._study.values["backdrop"] if own.get("printed"))
        return [layer for source in printed if (layer := self.layer(f"backdrop/{source}")) is not None]

    def take_legends_of(self, other: StudyLayers) -> None:
        for own in _wanted(self._ledger):
            ours, theirs = self.layer(own.role), other.layer(own.role)
            is_alike = (
                own.step is not None and ours is not None and own.theme is not None and theme_of(theirs) is own.theme
            )
            # Another kind of renderer would lose the ponds and the hatch of no data.
            if is_alike and isinstance(theirs.renderer(), QgsRuleBasedRenderer):
                ours.setRenderer(theirs.renderer().clone())
                # An entry that is switched off would leave its cells blank.
                for entry in ours.renderer().legendSymbolItems():
                    ours.renderer().checkLegendSymbolItem(entry.ruleKey(), True)

    def update(self, changed: Path | None = None, add: bool = True) -> None:
        """Add what is missing, and read again the layers of the `changed` file, or all."""
        wanted = list(_wanted(self._ledger))
        for own in wanted:
            layer = self.layer(own.role)
            if layer is None and add:
                self._add(own, wanted)
            elif layer is not None and (changed is None or own.step is None or own.source.startswith(f"{changed}|")):
                self._read_again(layer, own)
        self.mark_stale()

    def tidy(self) -> None:
        """Follow the study's names, and let go of the scenarios and comparisons that it no longer has."""
        titles = self._group_titles()
        for key, group in self._groups().items():
            if key in titles:
                _rename(group, titles[key])
            else:
                theirs = [
                    own.clone() for own in group.findLayers() if own.layer() is not None and not self.owns(own.layer())
                ]
                group.parent().insertChildNodes(0, theirs)
                group.parent().removeChildNode(group)
        if "DISTRICTS" not in self._study.values["districts"] and (districts := self.layer("districts")) is not None:
            self._project.removeMapLayer(districts)

    def mark_stale(self) -> None:
        """In the layer's name, which reaches any legend, and in a variable that LiqMap's layouts show."""
        stale = []
        for own in _wanted(self._ledger):
            if own.step is not None and (layer := self.layer(own.role)) is not None:
                is_stale = self._ledger.state(own.step) is not State.DONE
                _rename(layer, own.title)
                plain = layer.name().replace(tr(_STALE_NAME, name=""), "")
                if (name := tr(_STALE_NAME, name=plain) if is_stale else plain) != layer.name():
                    layer.setName(name)
                stale += [layer.id()] * is_stale
        set_stale_layer_ids(stale, self._project)

    def show(self, key: str) -> None:
        """One scenario or comparison, and none of the others."""
        for own, group in self._groups().items():
            if own:
                group.setItemVisibilityChecked(own == key)
                group.setExpanded(own == key)

    def has(self, key: str) -> bool:
        return key in self._groups()

    def on_show(self) -> str | None:
        return next((key for key, group in self._groups().items() if key and group.isVisible()), None)

    def owns(self, layer: QgsMapLayer) -> bool:
        return str(layer.customProperty(ROLE_PROPERTY)).startswith(self._prefix)

    def remove(self) -> None:
        self._project.removeMapLayers([own.id() for own in self._project.mapLayers().values() if self.owns(own)])
        if (group := self._groups().get("")) is not None and not group.findLayers():
            group.parent().removeChildNode(group)

    def _group_titles(self) -> dict[str, str]:
        study = self._study
        compared = {comparison_key(own): comparison_title(study, own) for own in study.values["comparisons"]}
        return {"": study.name, **{own["folder"]: own["name"] for own in study.scenarios}, **compared}

    def _groups(self) -> dict[str, QgsLayerTreeGroup]:
        marks = (
            (str(group.customProperty(ROLE_PROPERTY)), group) for group in _groups_under(self._project.layerTreeRoot())
        )
        return {own.removeprefix(self._prefix): group for own, group in marks if own.startswith(self._prefix)}

    def _add(self, own: Wanted, wanted: list[Wanted]) -> None:
        layer = QgsVectorLayer(own.source, own.title, "ogr")
        layer = layer if layer.isValid() or "|" in own.source else QgsRasterLayer(own.source, own.title)
        if not layer.isValid():
            return
        if own.symbol and isinstance(layer, QgsVectorLayer):
            layer.renderer().setSymbol(type(layer.renderer().symbol()).createSimple(own.symbol))
        if own.era:
            layer.setCustomProperty(ERA_PROPERTY, own.era)
        layer.setCustomProperty(ROLE_PROPERTY, self._prefix + own.role)
        _restyle(layer, own.theme, anew=True)
        self._name_districts(layer, own)
        # Results are replaced at each recalculation, so an edit to them would be lost.
        if own.step is not None:
            layer.setReadOnly(True)
        self._project.addMapLayer(layer, False)
        parent = self._groups().get("") or self._new_group(self._project.layerTreeRoot(), 0, "")
        later = wanted[wanted.index(own) + 1 :]
        if own.group:
            parent = self._groups().get(own.group) or self._new_group(parent, self._place(parent, later), own.group)
        node = QgsLayerTreeLayer(layer)
        node.setItemVisibilityChecked(own.visible)
        parent.insertChildNode(self._place(parent, later), node)
        # QGIS folds a long legend as it arrives, and its panel hears only of a change.
        node.setExpanded(True)
        node.setExpanded(bool(own.group) and own.visible)

    def _name_districts(self, layer: QgsVectorLayer, own: Wanted) -> None:
        field = self._study.values["districts"].get("DISTRICT_FIELD")
        if own.theme is Theme.DISTRICTS and layer.customProperty(_FIELD) != field:
            layer.setCustomProperty(_FIELD, field)
            label_by_field(layer, field)

    def _place(self, parent: QgsLayerTreeGroup, later: list[Wanted]) -> int:
        """Above the first of the later layers that is there."""
        marks = {self._prefix + name for own in later for name in (own.role, own.group or own.role)}
        holders = (node.layer() if hasattr(node, "layer") else node for node in parent.children())
        return next(
            (at for at, own in enumerate(holders) if own is not None and own.customProperty(ROLE_PROPERTY) in marks),
            len(parent.children()),
        )

    def _new_group(self, parent: QgsLayerTreeGroup, place: int, key: str) -> QgsLayerTreeGroup:
        group = parent.insertGroup(place, "")
        group.setCustomProperty(ROLE_PROPERTY, self._prefix + key)
        _rename(group, self._group_titles()[key])
        is_shown = not key or key == (self._study.shown_scenario or {}).get("folder")
        group.setItemVisibilityChecked(is_shown)
        group.setExpanded(is_shown)
        return group

    def _read_again(self, layer: QgsVectorLayer, own: Wanted) -> None:
        is_in_place = layer.isValid() and layer_location(layer) == Location.of_source(layer.providerType(), own.source)
        if own.step is None:
            if not is_in_place and not layer.isEditable():
                layer.setDataSource(own.source, layer.name(), layer.providerType(), QgsDataProvider.ProviderOptions())
            self._name_districts(layer, own)
            return
        subset, renderer = layer.subsetString(), layer.renderer() and layer.renderer().clone()
        layer.reload()  # lets go of the connections that still know the old table
        layer.setDataSource(own.source, layer.name(), "ogr", QgsDataProvider.ProviderOptions())
        layer.setSubsetString(subset)
        if renderer is not None:
            layer.setRenderer(renderer)
        stored = QgsVectorLayer(own.source, "", "ogr")  # named, because its metadata dies with it
        layer.setMetadata(stored.metadata())
        _restyle(layer, own.theme)
        update_layouts_of(layer, self._project)
        layer.triggerRepaint()


def _groups_under(group: QgsLayerTreeGroup) -> Iterator[QgsLayerTreeGroup]:
    for child in group.findGroups():
        yield child
        yield from _groups_under(child)


def _rename(named: QgsLayerTreeGroup | QgsMapLayer, name: str) -> None:
    """Only when the study's own name for it changes, so that a user's name stays."""
    if named.customProperty(_NAME) != name:
        named.setCustomProperty(_NAME, name)
        named.setName(name)


def _restyle(layer: QgsVectorLayer, theme: Theme | None, anew: bool = False) -> None:
    """The user's colours, words and deletions stay. A mark that the new result needs is added, and our words follow."""
    if theme is None:
        return
    record, own = Record.of(layer) or Record(""), None if anew else layer.renderer().clone()
    style = Style(theme, record.legend or Legend.IWASAKI, by_p90=record.by_p90)
    offered, is_ours = json.loads(layer.customProperty(_RULES) or "{}"), anew or theme_of(layer) is theme
    if not is_ours or not (own is None or isinstance(own, QgsRuleBasedRenderer)):
        return
    blend = layer.blendMode()
    apply_style(layer, style)
    rules = {rule.filterExpression(): rule for rule in layer.renderer().rootRule().children()}
    layer.setCustomProperty(_RULES, json.dumps({**offered, **{where: rule.label() for where, rule in rules.items()}}))
    if own is None:
        return
    for rule in own.rootRule().children():
        if rule.filterExpression() in rules and rule.label() == offered.get(rule.filterExpression()):
            rule.setLabel(rules[rule.filterExpression()].label())
    for where in (where for where in rules if where not in offered):
        own.rootRule().appendChild(rules[where].clone())
    layer.setRenderer(own)
    layer.setBlendMode(blend)


def printed_with(result: QgsMapLayer, project: QgsProject) -> tuple[Any, list[Any]]:
    """The districts and the base map of the study that a layer belongs to."""
    with suppress(LiqMapError):
        if belongs_to_a_study(result) and (study := Study.holding(Path(result.source().partition("|")[0]))) is not None:
            layers = StudyLayers(Freshness(study), project)
            return layers.layer("districts"), layers.base_map
    return None, []


def study_logs_of(result: QgsMapLayer, project: QgsProject) -> Any:
    """The logs that a study's result was made from; None for any other layer."""
    role = f"{str(result.customProperty(ROLE_PROPERTY)).partition(':')[0]}:boreholes/OUTPUT/LOGS"
    return next((own for own in project.mapLayers().values() if own.customProperty(ROLE_PROPERTY) == role), None)
