"""The scenario on show: that of the topmost visible result, with its shaking at any hole."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from qgis.core import QgsFeatureRequest, QgsProject, QgsRectangle, QgsVectorLayer
from qgis.PyQt.QtCore import QVariant

from ....liq_core.classes import Legend
from ....liq_core.files.values import number_or_nan
from ....liq_core.methods.scenario import Scenario
from ....liq_core.shaking.values import shaking_as_numbers
from ....liq_core.text import tr
from ...documents.printing.map_page import stale_layer_ids
from ...layers.from_settings import scenario_of
from ...layers.record import Record
from ...layers.reprojection import Reprojection
from ...styles.legend import Theme
from ...styles.vector import has_fields, is_mesh, theme_of


class HoleScenario(NamedTuple):
    """What a hole is assessed under. Without a scenario, or a shaking there, it is only a trial."""

    title: str
    scenario: Scenario | None = None
    shaking: float = math.nan
    legend: Legend = Legend.IWASAKI


def visible_result(layers: Iterable[Any]) -> tuple[QgsVectorLayer, Record] | None:
    for layer in layers:
        is_result = isinstance(layer, QgsVectorLayer) and has_fields(layer, "pl", "risk")
        if (
            is_result
            and (record := Record.of(layer))
            and "METHOD" in (record.assessment_parameters or record.parameters)
        ):
            return layer, record
        if is_result and record and "compared" in record.scenario:
            return _result_called(record.scenario["compared"][0])
    return None


def _result_called(name: str) -> tuple[QgsVectorLayer, Record] | None:
    maps = (own for own in QgsProject.instance().mapLayers().values() if is_mesh(own) and theme_of(own) is Theme.RISK)
    return visible_result(own for own in maps if (record := Record.of(own)) and record.scenario_name == name)


def scenario_title(layer: QgsVectorLayer, record: Record | None) -> str:
    name = (record and record.scenario_name) or layer.name()
    is_stale = record and record.scenario_name and layer.id() in stale_layer_ids(QgsProject.instance())
    return tr("Earthquake: {name}", name=tr("{name} (out of date)", name=name) if is_stale else name)


def visible_scenario_at(layers: Iterable[Any], lon: float, lat: float) -> HoleScenario:
    found = visible_result(layers)
    if found is None:
        return HoleScenario(tr("No earthquake is on show. This is a trial."))
    layer, record = found
    values = record.assessment_parameters or record.parameters
    scenario, given = scenario_of(values), values.get("SHAKING")
    if "SHAKING_FIELD" in values:
        x, y = Reprojection(layer.crs(), layer.name()).from_lonlat(np.array([[lon, lat]]))[0]
        spot = QgsRectangle(x, y, x, y).buffered(1e-9 if layer.crs().isGeographic() else 1e-4)
        there = next(layer.getFeatures(QgsFeatureRequest(spot).setFlags(QgsFeatureRequest.Flag.ExactIntersect)), None)
        name = "quake" if has_fields(layer, "quake") else values["SHAKING_FIELD"]
        given = there[name] if there is not None and has_fields(layer, name) else None
    shaking = (
        math.nan
        if given is None or isinstance(given, QVariant)
        else number_or_nan(shaking_as_numbers(given, scenario.unit))
    )
    trial = "\n" + tr("It has no shaking at this hole. This is a trial.") if math.isnan(shaking) else ""
    return HoleScenario(scenario_title(layer, record) + trial, scenario, shaking, record.legend or Legend.IWASAKI)
