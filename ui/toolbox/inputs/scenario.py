"""The parameter groups that several algorithms share, and the engine's objects that they become."""

from __future__ import annotations

from typing import Any

from ....liq_core.classes import Legend
from ....liq_core.errors import InputError
from ....liq_core.evidence.land import NO_CELLS
from ....liq_core.evidence.overrides import Overrides
from ....liq_core.maps.classification import infer_legend
from ....liq_core.methods.scenario import Scenario
from ....liq_core.text import short_list, tr
from ....liq_core.volume.model import OnMap
from ...layers.engine_inputs import pond_kinds_of
from ...layers.from_settings import (
    PlainValues,
    cell_inputs_of,
    estimation_of,
    scenario_of,
    with_recorded_land,
    with_release_1_0_defaults,
)
from ...layers.parameter_roles import Role, parameters_with
from ...layers.record import TABLES_KEY, Record
from ..job import Job
from .shaking import apply_preset, has_own_shaking


def map_behind(job: Job) -> OnMap | None:
    """Where the mesh is an assessed map, its assessment; settings left at their defaults then follow it."""
    if not job.is_given("MESH") or not (mapped := follow_the_map(job)):
        return None
    mesh = job.layer("MESH")
    return OnMap(mesh.polygons, with_recorded_land(mapped, mesh, cell_inputs_of(mapped, mesh)), estimation_of(mapped))


def follow_the_map(job: Job) -> PlainValues:
    """Where the mesh is an assessed map, ground settings left at their defaults take the map's, which are returned."""
    apply_preset(job)
    record, own = Record.of(job.map_layer("MESH")), job.record.parameters
    mapped = record.assessment_parameters if record else {}
    differing = {name: value for name, value in mapped.items() if own.get(name) != value}
    taken = {
        name: value
        for name, value in differing.items()
        if name in parameters_with(Role.GROUND)
        and job.has_parameter(name)
        and own.get(name) == job.algorithm.parameterDefinition(name).defaultValue()
    }
    own.update(taken)
    if taken:
        job.feedback.info(tr("Taken from the assessed map: {settings}", settings=short_list(map(job.label, taken), 20)))
    if others := [name for name in parameters_with(Role.METHOD) if name in differing]:
        job.feedback.warn(
            tr(
                "These differ from the assessed map's, so the two may disagree: {settings}",
                settings=short_list(map(job.label, others)),
            )
        )
    return mapped


def _adopt_the_map(job: Job) -> None:
    record, own = Record.of(job.required_map_layer("LIKE")), job.record.parameters
    if record is None or "METHOD" not in record.assessment_parameters:
        raise InputError(tr("“{label}” must be a result of Liquefaction map.", label=job.label("LIKE")))
    if has_own_shaking(job):
        raise InputError(tr("Both a map and your own shaking are given. Clear one."))
    mapped = with_release_1_0_defaults(record.assessment_parameters)
    shared = (name for name in mapped if job.has_parameter(name) or name in ("DESIGN_LEVEL", TABLES_KEY))
    own.update({name: mapped[name] for name in shared if name != "BOREHOLES"})
    job.record.scenario.update({name: record.scenario[name] for name in ("zone", "fault") if name in record.scenario})


def read_scenario(job: Job) -> Scenario:
    if job.is_given("LIKE"):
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
        pond_kinds=pond_kinds_of(ponds),
        improved_kinds=pond_kinds_of(improved),
        pond_share=values.get("POND_SHARE", 0) / 100,
        improved_share=values.get("IMPROVED_SHARE", 90) / 100,
        feedback=job.feedback.part(0, 0),
    )


def read_legend(job: Job, results: Any, input_name: str = "INPUT") -> Legend:
    """The chosen legend, else the one that the input already uses."""
    earlier = job.inherit_scenario(input_name)
    legend = (
        Legend(job.choice("LEGEND"))
        if job.is_given("LEGEND")
        else infer_legend(results, earlier.legend if earlier else None)
    )
    job.record.scenario["legend"] = legend
    return legend
