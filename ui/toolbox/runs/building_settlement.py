"""The work of the algorithm `buildingsettlement`."""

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
from ...layers.record import Record
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..input_fields import PLATEAU_STOREY_FIELDS
from ..inputs import scenario as shared
from ..inputs.shaking import read_shaking
from ..job import Job


def run(job: Job) -> None:
    model, layer, mesh = _model(job), job.layer("INPUT"), job.optional_layer("MESH")
    if mesh is None and any(map(job.is_given, parameters_with(Role.CELL_FIELD))):
        raise InputError(tr("The fields of water depth, height and zone belong to a mesh. Choose the mesh too."))
    values, mapped = job.record.parameters, shared.follow_the_map(job) if mesh else {}
    inputs = with_recorded_land(mapped, mesh, cell_inputs_of(values, mesh)) if mesh else CellInputs()
    scenario = shared.read_scenario(job)
    results = assess_buildings(
        job.boreholes(),
        layer.places,
        read_shaking(job, mesh or layer),
        model,
        _buildings(job, layer),
        scenario,
        estimation_of(values),
        cells=mesh.polygons if mesh else None,
        inputs=replace(inputs, overrides=shared.read_overrides(job)),
        earlier=earlier_results_of(layer),
        tilt_limit=1 / job.number("TILT_LIMIT"),
        rupture=_rupture(job, mesh, scenario),
        usual_storeys=job.number("STOREYS"),
        feedback=job.feedback,
    )
    job.outputs.write_layer("OUTPUT", Features.on_layer(layer, results), Style(Theme.BUILDING))


def _model(job: Job) -> Bullock | Obayashi:
    nomogram, curve, cav = job.text("NOMOGRAM"), job.text("TILT_CURVE"), job.optional_number("CAV")
    if job.choice("MODEL") == 0:
        return Bullock(cav, Structure(job.choice("STRUCTURE")))
    if not nomogram or not curve:
        raise InputError(
            tr("Obayashi's model needs your nomogram table and tilt curve. The plugin's menu opens the templates.")
        )
    return Obayashi.read(nomogram, curve)


def _rupture(job: Job, mesh: Layer | None, scenario: Scenario) -> Rupture | None:
    """A drawn fault's own type, magnitude and depth count, unless others are entered."""
    distance: Any = job.optional_number("FAULT_KM")
    drawn: dict[str, Any] = {}
    if distance is None:
        if mesh is None or not mesh.find_field("fault_km"):
            return None
        record, distance = Record.of(job.map_layer("MESH")), mesh.numbers("fault_km")
        drawn = record.scenario.get("fault", {}) if record else {}
    by_motion = FaultType.CRUSTAL if scenario.motion is Motion.TYPE_II else FaultType.INTERFACE
    kind = job.choice("FAULT_TYPE") if job.is_given("FAULT_TYPE") else drawn.get("kind", by_motion)
    magnitude = (
        drawn.get("magnitude", scenario.magnitude) if scenario.magnitude == Scenario.magnitude else scenario.magnitude
    )
    return Rupture(FaultType(kind), magnitude, distance, job.record.parameters.get("SOURCE_KM", drawn.get("depth_km")))


def _storeys(job: Job, layer: Layer) -> Array | float:
    field = job.text("STOREYS_FIELD") or next(filter(layer.find_field, PLATEAU_STOREY_FIELDS), None)
    if field is None:
        return job.number("STOREYS")
    job.feedback.info(tr("The number of storeys is taken from the field {name}.", name=field))
    return layer.numbers(field)


def _buildings(job: Job, layer: Layer) -> Buildings:
    def either(name: str, measured: bool = False) -> Array:
        field = job.text(f"{name}_FIELD")
        values = layer.numbers(field) if field else np.full(len(layer), np.nan)
        if field and np.isnan(values).any():
            job.feedback.warn(
                tr(
                    "{count:,} buildings have no {field}, and take the constant or their footprint.",
                    count=int(np.isnan(values).sum()),
                    field=field,
                )
            )
        return values if measured else np.where(np.isnan(values), job.number(name), values)

    return Buildings(
        either("PRESSURE"),
        either("WIDTH", layer.has_polygons),
        either("LENGTH", layer.has_polygons),
        _storeys(job, layer),
        either("IMPROVED_M"),
        either("EMBEDMENT"),
    )
