"""The parameter groups that several algorithms share, and the engine's objects that they become."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...liq_core.arrays import floats, texts
from ...liq_core.boreholes.checks import Boreholes
from ...liq_core.classes import LEGENDS, Legend
from ...liq_core.errors import InputError
from ...liq_core.evidence.estimators import ESTIMATORS
from ...liq_core.evidence.land import NO_CELLS, CellInputs
from ...liq_core.evidence.landform import Landform
from ...liq_core.evidence.overrides import Overrides
from ...liq_core.evidence.settings import Estimation, EstimatorKind, ShortHoles
from ...liq_core.feedback import Feedback
from ...liq_core.geostatistics.kriging import NEIGHBOURS
from ...liq_core.geostatistics.variogram import Variogram
from ...liq_core.maps.cells import CellModel
from ...liq_core.maps.classing import legend_in_use
from ...liq_core.methods.scenario import ASSUMPTION_TITLES, MOTION_TITLES, STANDARDS, Assumptions, Scenario
from ...liq_core.text import listed, tr
from ...liq_core.volume.model import OnMap
from ..layers.inputs import earlier_of, kinds_of
from ..layers.reading import Layer
from ..layers.record import TABLES, Record, tables_of
from . import parameters as p
from .job import Job
from .shaking import apply_preset, has_own_shaking, shaking_of, shaking_parameters, zone_parameter

Values = Mapping[str, Any]
"""Plain settings by parameter name, from a run or from the record of one."""
LAND_FIELDS = ("GWL_FIELD", "HEIGHT_FIELD", "ZONE_FIELD")
_OF_THE_GROUND = (
    *LAND_FIELDS,
    *("DEFAULT_GWL", "GWL_OFFSET", "FINES_ONLY", "PLEISTOCENE", "FC_SOURCE", "WEIGHT_AT_TEST", "ASSUMPTIONS"),
    *("ESTIMATOR", "MAX_DISTANCE", "NEIGHBOURS", "SHORT_HOLES", "NUGGET", "SILL", "RANGE"),
)


def scenario_parameters(shaking_layer: str) -> list[p.Parameter]:
    return [
        *shaking_parameters(shaking_layer),
        p.choice("METHOD", tr("Method"), (tr(standard.title) for standard in STANDARDS.values())),
        p.choice("MOTION", tr("Type of motion"), map(tr, MOTION_TITLES.values())),
        p.words("SCENARIO", tr("Name of the earthquake")),
        *p.advanced(
            p.number("MAGNITUDE", tr("Magnitude (for AIJ and long duration)"), 7.5, 4, 10, 1),
            zone_parameter(),
            p.number("DEFAULT_GWL", tr("Water depth where none is logged (m)"), 1.0, 0, 99),
            p.number("GWL_OFFSET", tr("Add to every water depth (m; negative raises the water)"), 0.0, -99, 99),
            p.choice("ASSUMPTIONS", tr("Where a soil value was not measured"), map(tr, ASSUMPTION_TITLES.values())),
            p.switch("FINES_ONLY", tr("Screen by FC alone (no Ip clause, no limits on water depth or grain size)")),
            p.switch("PLEISTOCENE", tr("Also assess Pleistocene layers")),
            p.choice(
                "FC_SOURCE",
                tr("FC where none is measured"),
                (tr("As the method has it"), tr("From the soil name"), tr("From the N value")),
            ),
            p.switch("WEIGHT_AT_TEST", tr("Take PL's depth weight at the test depth, not mid-interval")),
            soil_names_parameter(),
            p.file("SOIL_DEFAULTS", tr("Your own table of soil defaults")),
            p.file("STRAIN_CHART", tr("Your own strain chart")),
        ),
    ]


def like_map_parameter() -> p.Parameter:
    return p.features("LIKE", tr("Or take the earthquake and all settings from this map"), p.POLYGONS, optional=True)


def soil_names_parameter() -> p.Parameter:
    return p.file("SOIL_NAMES", tr("Your own table of soil names"))


def legend_parameter(default: int | None = 0) -> p.Parameter:
    label = (
        tr("Wording of the legend") if default is not None else tr("Wording of the legend (empty keeps the input's)")
    )
    return p.choice("LEGEND", label, (tr(wording.title) for wording in LEGENDS.values()), default)


def lot_basis_parameter() -> p.Parameter:
    return p.choice("LOT_BASIS", tr("Housing-lot rank by"), (tr("PL value"), tr("Settlement (Dcy)")))


def worst_hole_parameter() -> p.Parameter:
    return p.switch("WORST_HOLE", tr("Never class a cell lower than a borehole inside it"), True)


def variogram_parameters() -> list[p.Parameter]:
    return p.advanced(
        p.number("NUGGET", tr("Manual variogram: nugget"), None, 0, 1e9, 4),
        p.number("SILL", tr("Manual variogram: partial sill"), None, 0, 1e9, 4),
        p.number("RANGE", tr("Manual variogram: range (m)"), None, 0, 1e7, 1),
    )


def estimation_parameters() -> list[p.Parameter]:
    short = (
        tr("Take the ground below them from longer holes"),
        tr("Use them as logged (a lower bound)"),
        tr("Leave them out"),
    )
    return [
        *p.advanced(
            p.choice("ESTIMATOR", tr("Estimate between boreholes"), (tr(way.title) for way in ESTIMATORS.values())),
            p.max_distance(),
            p.number("NEIGHBOURS", tr("Boreholes for each estimate"), NEIGHBOURS, 1, 64, 0),
            p.choice("SHORT_HOLES", tr("Holes that stop short of 20 m"), short),
        ),
        *variogram_parameters(),
    ]


def land_parameters() -> list[p.Parameter]:
    return [
        p.field("GWL_FIELD", tr("Water depth of each cell (m)"), "MESH"),
        p.field("HEIGHT_FIELD", tr("Ground height of each cell (m)"), "MESH"),
        p.field("ZONE_FIELD", tr("Landform zone: only holes in a cell's zone count"), "MESH"),
    ]


def far_distance_parameter() -> p.Parameter:
    label = tr("Second limit, for lowland with no borehole in reach (m)")
    return p.number("FAR_DISTANCE", label, Estimation.far_distance_m, 0, 1e5, 1)


def ponds_parameter() -> p.Parameter:
    return p.features("PONDS", tr("Old ponds"), p.POLYGONS, optional=True)


def improved_parameter() -> p.Parameter:
    return p.features("IMPROVED", tr("Improved ground"), p.POLYGONS, optional=True)


def clear_ponds_parameter() -> p.Parameter:
    return p.switch("CLEAR_PONDS", tr("Clear the old ponds of an earlier result"))


def share_parameters() -> list[p.Parameter]:
    return p.advanced(
        clear_ponds_parameter(),
        p.number("POND_SHARE", tr("A cell is a pond if more than this share of it is (%)"), 0.0, 0, 100, 1),
        p.number("IMPROVED_SHARE", tr("A cell is improved if at least this share of it is (%)"), 90.0, 0, 100, 1),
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
