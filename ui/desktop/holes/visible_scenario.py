"""The scenario of the topmost visible result, and its shaking at a borehole."""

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

# A point is looked up with a box of about 0.1 mm.
_POINT_BOX_DEGREES = 1e-9
_POINT_BOX_M = 1e-4


class HoleScenario(NamedTuple):
    """What a borehole is assessed under. Without a scenario or a shaking, the result is only a trial."""

    title: str
    scenario: Scenario | None = None
    shaking: float = math.nan
    """In the scenario's unit."""
    legend: Legend = Legend.IWASAKI


class VisibleResult(NamedTuple):
    layer: QgsVectorLayer
    record: Record


def visible_result(layers: Iterable[Any]) -> VisibleResult | None:
    """The first of `layers` that records a scenario. A comparison stands for the first of its two maps."""
    for layer in layers:
        if not (isinstance(layer, QgsVectorLayer) and has_fields(layer, "pl", "risk")):
            continue
        record = Record.of(layer)
        if record is None:
            continue
        if "METHOD" in (record.assessment_parameters or record.parameters):
            return VisibleResult(layer, record)
        if "compared" in record.scenario:
            first_name, _ = record.scenario["compared"]
            return visible_result(_risk_maps_of_scenario(first_name))
    return None


def _risk_maps_of_scenario(name: str) -> Iterable[QgsVectorLayer]:
    for layer in QgsProject.instance().mapLayers().values():
        if is_mesh(layer) and theme_of(layer) is Theme.RISK:
            record = Record.of(layer)
            if record is not None and record.scenario_name == name:
                yield layer


def scenario_title(layer: QgsVectorLayer, record: Record | None) -> str:
    if record is None or not record.scenario_name:
        # A study's layer already says in its name if it is out of date.
        name = layer.name()
    elif layer.id() in stale_layer_ids(QgsProject.instance()):
        name = tr("{name} (out of date)", name=record.scenario_name)
    else:
        name = record.scenario_name
    return tr("Scenario: {name}", name=name)


def visible_scenario_at(layers: Iterable[Any], lon: float, lat: float) -> HoleScenario:
    result = visible_result(layers)
    if result is None:
        return HoleScenario(tr("No scenario is shown. This is a trial."))
    parameters = result.record.assessment_parameters or result.record.parameters
    scenario = scenario_of(parameters)
    if "SHAKING_FIELD" in parameters:
        # A layer of assessed boreholes keeps each one's shaking in the field `quake`.
        field = "quake" if has_fields(result.layer, "quake") else parameters["SHAKING_FIELD"]
        stored_shaking = _value_at(result.layer, field, lon, lat)
    else:
        stored_shaking = parameters.get("SHAKING")
    shaking = math.nan if stored_shaking is None else number_or_nan(shaking_as_numbers(stored_shaking, scenario.unit))
    title = scenario_title(result.layer, result.record)
    if math.isnan(shaking):
        title += "\n" + tr("It has no shaking at this borehole. This is a trial.")
    return HoleScenario(title, scenario, shaking, result.record.legend or Legend.IWASAKI)


def _value_at(layer: QgsVectorLayer, field: str, lon: float, lat: float) -> Any:
    """A field's value in the feature at a position. None if there is no such feature, field or value."""
    x, y = Reprojection(layer.crs(), layer.name()).from_lonlat(np.array([[lon, lat]]))[0]
    box = QgsRectangle(x, y, x, y).buffered(_POINT_BOX_DEGREES if layer.crs().isGeographic() else _POINT_BOX_M)
    feature = next(layer.getFeatures(QgsFeatureRequest(box).setFlags(QgsFeatureRequest.Flag.ExactIntersect)), None)
    if feature is None or not has_fields(layer, field) or isinstance(feature[field], QVariant):
        return None
    return feature[field]
