"""The parameter groups that several algorithms share, and the engine's objects that they become."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...liq_core.arrays import floats, texts
from ...liq_core.boreholes.checks import Boreholes
from ...liq_core.choices import (
    Assumptions,
    EstimatorKind,
    ShortHoles,
)
from ...liq_core.classes import Legend
from ...liq_core.errors import InputError
from ...liq_core.evidence.land import NO_CELLS, CellInputs
from ...liq_core.evidence.landform import Landform
from ...liq_core.evidence.overrides import Overrides
from ...liq_core.evidence.settings import Estimation
from ...liq_core.feedback import Feedback
from ...liq_core.geostatistics.variogram import Variogram
from ...liq_core.maps.cells import CellModel
from ...liq_core.maps.classing import legend_in_use
from ...liq_core.methods.scenario import Scenario
from ...liq_core.text import listed, tr
from ...liq_core.volume.model import OnMap
from ..layers.inputs import earlier_of, kinds_of
from ..layers.reading import Layer
from ..layers.record import TABLES, Record, tables_of
from .job import Job
from .shaking import apply_preset, has_own_shaking, shaking_of

Values = Mapping[str, Any]
"""Plain settings by parameter name, from a run or from the record of one."""
LAND_FIELDS = ("GWL_FIELD", "HEIGHT_FIELD", "ZONE_FIELD")
_OF_THE_GROUND = (
    *LAND_FIELDS,
    *("DEFAULT_GWL", "GWL_OFFSET", "FINES_ONLY", "PLEISTOCENE", "FC_SOURCE", "WEIGHT_AT_TEST", "ASSUMPTIONS"),
    *("ESTIMATOR", "MAX_DISTANCE", "NEIGHBOURS", "SHORT_HOLES", "NUGGET", "SILL", "RANGE"),
)


def as_recorded(values: Values) -> Values:
    """Release 1.0 had no choice of assumptions, and its records do not name one."""
    return {"ASSUMPTIONS": Assumptions.TABLES_ALONE, **values}


def scenario_of(values: Values) -> Scenario:
    soils, chart = tables_of(values)
    return Scenario(
        method=values["METHOD"],
        unit=values["SHAKING_UNIT"],
        motion=values["MOTION"],
        magnitude=values["MAGNITUDE"],
        default_water_m=values["DEFAULT_GWL"],
        water_offset_m=values["GWL_OFFSET"],
        fines_only_screening=values["FINES_ONLY"],
        include_pleistocene=values["PLEISTOCENE"],
        fines_from_n=(None, False, True)[values["FC_SOURCE"]],
        weight_at_test_depth=values["WEIGHT_AT_TEST"],
        soils=soils,
        strain_chart=chart,
        assumptions=as_recorded(values)["ASSUMPTIONS"],
        design_level=values.get("DESIGN_LEVEL"),
    )


def variogram_of(values: Values) -> Variogram | None:
    parts = [values.get(name) for name in ("NUGGET", "SILL", "RANGE")]
    return None if parts == [None] * 3 else Variogram(*(part or 0.0 for part in parts))


def estimation_of(values: Values) -> Estimation:
    return Estimation(
        EstimatorKind(values["ESTIMATOR"]),
        values["MAX_DISTANCE"],
        int(values["NEIGHBOURS"]),
        ShortHoles(values["SHORT_HOLES"]),
        variogram_of(values),
        values.get("FAR_DISTANCE", Estimation.far_distance_m),
    )


def cell_inputs(values: Values, mesh: Layer) -> CellInputs:
    """What the mesh's own fields say of each cell."""
    water, height, zones = (values.get(name) for name in LAND_FIELDS)
    return CellInputs(
        water_m=mesh.numbers(water) if water else None,
        height_m=mesh.numbers(height) if height else None,
        zones=mesh.values(zones) if zones else None,
        shaking_name=values.get("SHAKING_FIELD"),
        earlier=earlier_of(mesh),
    )


def with_land_of(assessment: Values, result: Layer, inputs: CellInputs) -> CellInputs:
    """With the landform and heights that an assessment wrote on its result, whose own sources may be gone."""
    if "LANDFORM_FIELD" in assessment and result.find("land_group"):
        land = result.results(("land_group", "tendency"))
        inputs = replace(inputs, landform=Landform(texts(land, "land_group"), floats(land, "tendency")))
    if "DEM" in assessment and result.find("ground_m"):
        inputs = replace(inputs, height_m=result.numbers("ground_m"))
    return inputs


def recorded_model(values: Values, boreholes: Boreholes, result: Layer, feedback: Feedback) -> CellModel:
    """The assessment behind a result, set up again from its record."""
    shaking: Any = shaking_of(values, result)
    inputs = with_land_of(values, result, cell_inputs(values, result))
    return CellModel(boreholes, result.polygons, shaking, scenario_of(values), estimation_of(values), inputs, feedback)


def map_behind(job: Job) -> OnMap | None:
    """Where the mesh is an assessed map, its assessment; settings left at their defaults then follow it."""
    if not job.given("MESH") or not (mapped := follow_the_map(job)):
        return None
    mesh = job.layer("MESH")
    return OnMap(mesh.polygons, with_land_of(mapped, mesh, cell_inputs(mapped, mesh)), estimation_of(mapped))


def follow_the_map(job: Job) -> Values:
    """Where the mesh is an assessed map, ground settings left at their defaults take the map's, which are returned."""
    apply_preset(job)
    record, own = Record.of(job.map_layer("MESH")), job.record.parameters
    mapped = record.assessment if record else {}
    differing = {name: value for name, value in mapped.items() if own.get(name) != value}
    taken = {
        name: value
        for name, value in differing.items()
        if name in _OF_THE_GROUND
        and job.has(name)
        and own.get(name) == job.algorithm.parameterDefinition(name).defaultValue()
    }
    own.update(taken)
    if taken:
        job.feedback.info(tr("Taken from the assessed map: {settings}", settings=listed(map(job.label, taken), 20)))
    if others := [name for name in ("METHOD", "MOTION", "MAGNITUDE") if name in differing]:
        job.feedback.warn(
            tr(
                "These differ from the assessed map's, so the two may disagree: {settings}",
                settings=listed(map(job.label, others)),
            )
        )
    return mapped


def _adopt_the_map(job: Job) -> None:
    record, own = Record.of(job.required_map_layer("LIKE")), job.record.parameters
    if record is None or "METHOD" not in record.assessment:
        raise InputError(tr("“{label}” must be a result of Liquefaction map.", label=job.label("LIKE")))
    if has_own_shaking(job):
        raise InputError(tr("Both a map and your own shaking are given. Clear one."))
    mapped = as_recorded(record.assessment)
    shared = (name for name in mapped if job.has(name) or name in ("DESIGN_LEVEL", TABLES))
    own.update({name: mapped[name] for name in shared if name != "BOREHOLES"})
    job.record.scenario.update({name: record.scenario[name] for name in ("zone", "fault") if name in record.scenario})


def read_scenario(job: Job) -> Scenario:
    if job.given("LIKE"):
        _adopt_the_map(job)
    else:
        apply_preset(job)
    values = job.record.parameters
    scenario = scenario_of(values)
    if "SCENARIO" in values:
        job.record.scenario["name"] = values["SCENARIO"]
    job.record.scenario.update(
        {
            name: getattr(scenario, name)
            for name in ("method", "unit", "motion", "magnitude", "water_offset_m", "assumptions")
        },
        **{name.lower(): values[name] for name in ("ESTIMATOR", "LEGEND", "DESIGN_LEVEL") if name in values},
    )
    job.feedback.info(tr("Method: {method}", method=scenario.describe()))
    job.feedback.info(scenario.describe_assumptions())
    if scenario.motion and not scenario.standard.uses_motion:
        job.feedback.warn(tr("The AIJ methods have no type of motion. They use the magnitude instead."))
    return scenario


def read_overrides(job: Job) -> Overrides:
    ponds, improved = (job.optional_layer(name, may_be_empty=True) for name in ("PONDS", "IMPROVED"))
    # One layer given twice holds both kinds. A feature that states none is then a pond, which is the cautious reading.
    if (
        ponds is not None
        and improved is not None
        and job.map_layer("PONDS").source() == job.map_layer("IMPROVED").source()
        and len(ponds) == len(improved)
    ):
        improved = None
    values, cleared = job.record.parameters, ponds is not None or job.switch("CLEAR_PONDS")
    return Overrides.build(
        ponds.polygons if ponds else NO_CELLS if cleared else None,
        improved.polygons if improved else None,
        pond_kinds=kinds_of(ponds),
        improved_kinds=kinds_of(improved),
        pond_share=values.get("POND_SHARE", 0) / 100,
        improved_share=values.get("IMPROVED_SHARE", 90) / 100,
        feedback=job.feedback.part(0, 0),
    )


def read_legend(job: Job, results: Any, input_name: str = "INPUT") -> Legend:
    """The chosen legend, else the one that the input already uses."""
    earlier = job.inherit(input_name)
    legend = (
        Legend(job.choice("LEGEND"))
        if job.given("LEGEND")
        else legend_in_use(results, earlier.legend if earlier else None)
    )
    job.record.scenario["legend"] = legend
    return legend
