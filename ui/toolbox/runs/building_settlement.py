"""Run `buildingsettlement`: estimate the settlement and tilt of each building."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ....liq_core.arrays import Array
from ....liq_core.choices import FaultType, Motion
from ....liq_core.errors import InputError
from ....liq_core.evidence.land import CellInputs
from ....liq_core.houses.assessment import assess_buildings
from ....liq_core.houses.bullock2019 import Structure
from ....liq_core.houses.models import Buildings, Bullock, Obayashi
from ....liq_core.methods.scenario import Scenario
from ....liq_core.shaking.cav import Rupture
from ....liq_core.text import tr
from ...layers.engine_inputs import earlier_results_of
from ...layers.from_settings import cell_inputs_of, estimation_of, with_recorded_land
from ...layers.parameter_roles import Role, parameters_with
from ...layers.reading import Layer
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..input_fields import PLATEAU_STOREY_FIELDS
from ..inputs.assessed_map import adopt_ground_settings
from ..inputs.overrides import read_overrides
from ..inputs.scenario import read_scenario
from ..inputs.shaking import read_shaking
from ..job import Job

_BULLOCK_MODEL = 0
"""The index of Bullock et al. 2019 among the choices of "MODEL"."""


def run(job: Job) -> None:
    model = _read_model(job)
    buildings = job.layer("INPUT")
    mesh = job.optional_layer("MESH")
    cell_inputs = _read_cell_inputs(job, mesh)
    scenario = read_scenario(job)
    results = assess_buildings(
        job.boreholes(),
        buildings.places,
        read_shaking(job, mesh or buildings),
        model,
        _read_building_properties(job, buildings),
        scenario,
        estimation_of(job.record.parameters),
        cells=mesh.polygons if mesh else None,
        inputs=replace(cell_inputs, overrides=read_overrides(job)),
        earlier=earlier_results_of(buildings),
        tilt_limit=1 / job.number("TILT_LIMIT"),
        rupture=_read_rupture(job, mesh, scenario),
        usual_storeys=job.number("STOREYS"),
        feedback=job.feedback,
    )
    job.outputs.write_layer("OUTPUT", Features.on_layer(buildings, results), Style(Theme.BUILDING))


def _read_model(job: Job) -> Bullock | Obayashi:
    cav_cm_s = job.optional_number("CAV")
    if job.choice("MODEL") == _BULLOCK_MODEL:
        return Bullock(cav_cm_s, Structure(job.choice("STRUCTURE")))
    nomogram_path = job.text("NOMOGRAM")
    tilt_curve_path = job.text("TILT_CURVE")
    if not nomogram_path or not tilt_curve_path:
        raise InputError(
            tr("Obayashi's model needs your nomogram table and tilt curve. The plugin's menu opens the templates.")
        )
    return Obayashi.read(nomogram_path, tilt_curve_path)


def _read_cell_inputs(job: Job, mesh: Layer | None) -> CellInputs:
    """Read what the mesh says about the ground. If it is an assessed map, its ground settings are adopted too."""
    if mesh is None:
        if any(job.is_given(name) for name in parameters_with(Role.CELL_FIELD)):
            raise InputError(tr("The fields of water depth, height and zone belong to a mesh. Choose the mesh too."))
        return CellInputs()
    map_settings = adopt_ground_settings(job)
    return with_recorded_land(map_settings, mesh, cell_inputs_of(job.record.parameters, mesh))


def _read_rupture(job: Job, mesh: Layer | None, scenario: Scenario) -> Rupture | None:
    """The earthquake from which CAV is computed, or None if the distance to its fault is unknown.

    If the distance comes from a mesh that `faultshaking` made, the type, magnitude and depth come from that fault too,
    unless the user entered others.
    """
    distance_km: Any = job.optional_number("FAULT_KM")
    recorded_fault: dict[str, Any] = {}
    if distance_km is None:
        if mesh is None or not mesh.find_field("fault_km"):
            return None
        mesh_record = job.input_record("MESH")
        if mesh_record is not None:
            recorded_fault = mesh_record.scenario.get("fault", {})
        distance_km = mesh.numbers("fault_km")

    if job.is_given("FAULT_TYPE"):
        fault_type = FaultType(job.choice("FAULT_TYPE"))
    elif "kind" in recorded_fault:
        fault_type = FaultType(recorded_fault["kind"])
    elif scenario.motion is Motion.TYPE_II:
        fault_type = FaultType.CRUSTAL
    else:
        fault_type = FaultType.INTERFACE

    magnitude = scenario.magnitude
    is_default_magnitude = magnitude == Scenario.magnitude
    if is_default_magnitude:
        magnitude = recorded_fault.get("magnitude", magnitude)

    source_depth_km = job.record.parameters.get("SOURCE_KM", recorded_fault.get("depth_km"))
    return Rupture(fault_type, magnitude, distance_km, source_depth_km)


def _read_building_properties(job: Job, buildings: Layer) -> Buildings:
    pressure_kpa = _field_or_constant(job, buildings, "PRESSURE")
    if buildings.has_polygons:
        # Where these are NaN, the engine measures the footprint.
        width_m = _field_or_nan(job, buildings, "WIDTH")
        length_m = _field_or_nan(job, buildings, "LENGTH")
    else:
        width_m = _field_or_constant(job, buildings, "WIDTH")
        length_m = _field_or_constant(job, buildings, "LENGTH")
    storeys = _read_storeys(job, buildings)
    improved_m = _field_or_constant(job, buildings, "IMPROVED_M")
    embedment_m = _field_or_constant(job, buildings, "EMBEDMENT")
    return Buildings(pressure_kpa, width_m, length_m, storeys, improved_m, embedment_m)


def _read_storeys(job: Job, buildings: Layer) -> Array | float:
    """The storeys from the chosen field, or else from PLATEAU's field, or else one number for all buildings."""
    field = job.text("STOREYS_FIELD") or _find_plateau_storey_field(buildings)
    if field is None:
        return job.number("STOREYS")
    job.feedback.info(tr("The number of storeys is taken from the field {name}.", name=field))
    return buildings.numbers(field)


def _find_plateau_storey_field(buildings: Layer) -> str | None:
    for name in PLATEAU_STOREY_FIELDS:
        if buildings.find_field(name):
            return name
    return None


def _field_or_constant(job: Job, buildings: Layer, name: str) -> Array:
    """A value for each building: from its field where that has one, and otherwise the number parameter `name`."""
    values = _field_or_nan(job, buildings, name)
    return np.where(np.isnan(values), job.number(name), values)


def _field_or_nan(job: Job, buildings: Layer, name: str) -> Array:
    """A value for each building from the field that is chosen for `<name>_FIELD`. All are NaN if none is chosen."""
    field = job.text(f"{name}_FIELD")
    if not field:
        return np.full(len(buildings), np.nan)
    values = buildings.numbers(field)
    missing_count = int(np.isnan(values).sum())
    if missing_count > 0:
        job.feedback.warn(
            tr(
                "{count:,} buildings have no {field}, and take the constant or their footprint.",
                count=missing_count,
                field=field,
            )
        )
    return values
