from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ...liq_core.arrays import Array
from ...liq_core.errors import InputError
from ...liq_core.evidence.land import CellInputs
from ...liq_core.houses.assessment import assess_buildings
from ...liq_core.houses.bullock2019 import Structure
from ...liq_core.houses.models import Buildings, Bullock, Obayashi
from ...liq_core.methods.base import Motion
from ...liq_core.methods.scenario import Scenario
from ...liq_core.shaking.cav import Rupture
from ...liq_core.shaking.fault import FAULT_TITLES, FaultType
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs import scenario as shared
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..jobs.shaking import read_shaking
from ..layers.inputs import earlier_of
from ..layers.reading import Layer
from ..layers.record import Record
from ..layers.writing import Features
from ..styles.entries import Style, Theme

PLATEAU_STOREYS = ("storeysAboveGround", "bldg:storeysAboveGround", "storeysAbo", "地上階数")


class BuildingSettlement(Algorithm):
    TITLE = mark("Building settlement and tilt")
    GROUP = Group.HOUSES
    HELP = (
        mark("A screening estimate of each building's settlement and tilt. It does not replace a survey of the lot."),
        mark(
            "Footprints or points, a borehole layer, and the earthquake: its shaking, type, magnitude and the "
            "distance to its fault. A mesh made by Shaking from a fault brings the last three itself."
        ),
        mark(
            "For each building: settlement, tilt, damage class and the chance of each class; settlement and tilt with "
            "0, 1, 2 and 3 m of shallow improvement; and the thinnest that keeps the tilt under the limit."
        ),
        mark(
            "Give the assessed map as the mesh. Buildings then keep its ponds, warnings and unknown cells, and the "
            "advanced ground settings that you leave alone follow it: water depth, zones, screening and estimator."
        ),
        mark(
            "The model is Bullock et al. 2019, for mat foundations, and not Obayashi's nomogram. It was built mostly "
            "on heavier buildings than timber houses, and no measured house has been compared here."
        ),
        mark(
            "Obayashi's steps are under Advanced. They need your own nomogram and tilt curve: the paper gives no "
            "values, and the plugin's menu opens empty templates."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        def either(name: str, label: str, default: float, low: float, high: float) -> list[p.Parameter]:
            field = p.field(f"{name}_FIELD", tr("{label}: from a field", label=label), "INPUT")
            return [p.number(name, label, default, low, high, 1), field]

        scenario = shared.scenario_parameters("MESH")
        magnitude = next(each for each in scenario if each.name() == "MAGNITUDE")
        magnitude.setDescription(tr("Magnitude"))
        magnitude.setFlags(magnitude.flags() & ~magnitude.Flag.FlagAdvanced)
        return [
            p.features("INPUT", tr("Buildings"), p.POLYGONS, p.POINTS),
            p.boreholes(),
            p.features("MESH", tr("Mesh: the assessed map, or one with the shaking"), p.POLYGONS, optional=True),
            *(each for each in scenario if each is not magnitude),
            p.choice(
                "FAULT_TYPE",
                tr("Type of earthquake (empty follows the type of motion)"),
                map(tr, FAULT_TITLES.values()),
                None,
            ),
            magnitude,
            p.number(
                "FAULT_KM", tr("Shortest distance to the fault (km; empty takes the mesh's fault_km)"), None, 0, 2000, 1
            ),
            shared.ponds_parameter(),
            *p.advanced(
                p.number("SOURCE_KM", tr("Depth of the source, within the slab (km)"), None, 0, 700, 1),
                p.number("CAV", tr("CAV on rock (cm/s; empty computes it)"), None, 0, 1e5, 1),
                p.choice("MODEL", tr("Model"), (tr("Bullock et al. 2019"), tr("Obayashi's three steps"))),
                p.file("NOMOGRAM", tr("Obayashi: your nomogram table")),
                p.file("TILT_CURVE", tr("Obayashi: your tilt curve")),
                *either("PRESSURE", tr("Bearing pressure (kPa)"), 10.0, 1, 1000),
                *either("STOREYS", tr("Storeys"), 2.0, 1, 100),
                *either("IMPROVED_M", tr("Improved thickness (m)"), 0.0, 0, 30),
                *either("WIDTH", tr("Width, where there is no footprint (m)"), 8.0, 1, 500),
                *either("LENGTH", tr("Length, where there is no footprint (m)"), 10.0, 1, 1000),
                p.number("EMBEDMENT", tr("Depth of the foundation (m)"), 0.3, 0, 10),
                p.choice("STRUCTURE", tr("Structure"), (tr("Timber"), tr("Steel"), tr("Reinforced concrete"))),
                p.number("TILT_LIMIT", tr("Limit of tilt: 1 in"), 100, 10, 10_000, 0),
                *shared.land_parameters(),
                shared.clear_ponds_parameter(),
            ),
            *shared.estimation_parameters(),
            p.sink("OUTPUT", tr("Building damage by tilt"), p.SHAPES),
        ]

    def execute(self, job: Job) -> None:
        model, layer, mesh = _model(job), job.layer("INPUT"), job.optional_layer("MESH")
        if mesh is None and any(map(job.given, shared.LAND_FIELDS)):
            raise InputError(tr("The fields of water depth, height and zone belong to a mesh. Choose the mesh too."))
        values, mapped = job.record.parameters, shared.follow_the_map(job) if mesh else {}
        inputs = shared.with_land_of(mapped, mesh, shared.cell_inputs(values, mesh)) if mesh else CellInputs()
        scenario = shared.read_scenario(job)
        results = assess_buildings(
            job.boreholes(),
            layer.places,
            read_shaking(job, mesh or layer),
            model,
            _buildings(job, layer),
            scenario,
            shared.estimation_of(values),
            cells=mesh.polygons if mesh else None,
            inputs=replace(inputs, overrides=shared.read_overrides(job)),
            earlier=earlier_of(layer),
            tilt_limit=1 / job.number("TILT_LIMIT"),
            rupture=_rupture(job, mesh, scenario),
            usual_storeys=job.number("STOREYS"),
            feedback=job.feedback,
        )
        job.outputs.layer("OUTPUT", Features.on_layer(layer, results), Style(Theme.BUILDING))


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
        if mesh is None or not mesh.find("fault_km"):
            return None
        record, distance = Record.of(job.map_layer("MESH")), mesh.numbers("fault_km")
        drawn = record.scenario.get("fault", {}) if record else {}
    by_motion = FaultType.CRUSTAL if scenario.motion is Motion.TYPE_II else FaultType.INTERFACE
    kind = job.choice("FAULT_TYPE") if job.given("FAULT_TYPE") else drawn.get("kind", by_motion)
    magnitude = (
        drawn.get("magnitude", scenario.magnitude) if scenario.magnitude == Scenario.magnitude else scenario.magnitude
    )
    return Rupture(FaultType(kind), magnitude, distance, job.record.parameters.get("SOURCE_KM", drawn.get("depth_km")))


def _storeys(job: Job, layer: Layer) -> Array | float:
    field = job.text("STOREYS_FIELD") or next(filter(layer.find, PLATEAU_STOREYS), None)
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
