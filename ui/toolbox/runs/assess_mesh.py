"""Run `assessmesh`, which makes the liquefaction map.

Like every module in this folder, it reads the inputs from the `Job`, calls the engine, and writes the outputs. The
calculation itself is in `liq_core/maps/cells.py`.
"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ....liq_core.boreholes.checks import Boreholes
from ....liq_core.choices import FaultType
from ....liq_core.classes import Legend
from ....liq_core.evidence.land import CellInputs
from ....liq_core.maps.by_landform import assess_landform
from ....liq_core.maps.cells import CellModel
from ....liq_core.maps.classification import Classing
from ....liq_core.methods.crust import LotBasis
from ....liq_core.methods.scenario import Scenario
from ....liq_core.shaking.earthquake import contradictions
from ....liq_core.text import tr
from ...documents.reports.validation import write_variogram
from ...layers.from_settings import cell_inputs_of, estimation_of
from ...layers.reading import Layer
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ...styles.themes import THEMES
from ..inputs.land import with_landform, with_terrain
from ..inputs.overrides import read_overrides
from ..inputs.scenario import read_scenario
from ..inputs.shaking import read_shaking
from ..job import Job

_FAULT_SHAKING_FIELDS = ("intensity", "pgv")
_END_OF_MODEL_BUILDING = 0.15
"""The share of the calculation's progress that goes to building the model. The rest goes to estimating the cells."""


def run(job: Job) -> None:
    boreholes = _read_boreholes(job)
    mesh = job.layer("MESH")
    cell_inputs = _read_cell_inputs(job, mesh)
    classing = _read_classing(job)
    if boreholes is None:
        _map_landform_tendency(job, mesh, cell_inputs, classing)
    else:
        _map_liquefaction_risk(job, boreholes, mesh, cell_inputs, classing)


def _read_boreholes(job: Job) -> Boreholes | None:
    if not job.is_given("BOREHOLES"):
        return None
    boreholes = job.boreholes()
    job.release_layer("BOREHOLES")
    return boreholes


def _read_cell_inputs(job: Job, mesh: Layer) -> CellInputs:
    """Read what is known about the cells apart from the boreholes, such as water depth, old ponds and landform."""
    target_area = job.optional_layer("TARGET_AREA")
    cell_inputs = replace(
        cell_inputs_of(job.record.parameters, mesh),
        target_area=target_area.polygons if target_area else None,
        keep_soft=job.switch("KEEP_SOFT"),
        overrides=read_overrides(job),
    )
    cell_inputs = with_landform(job, mesh, cell_inputs)
    return with_terrain(job, mesh, cell_inputs)


def _read_classing(job: Job) -> Classing:
    """Read the rules that turn a cell's PL into a risk class and a housing-lot rank."""
    return Classing(
        legend=Legend(job.choice("LEGEND")),
        by_p90=bool(job.choice("CLASS_BY")),
        lot_basis=LotBasis(job.choice("LOT_BASIS")),
        by_worst_hole=job.switch("WORST_HOLE"),
    )


def _map_liquefaction_risk(
    job: Job, boreholes: Boreholes, mesh: Layer, cell_inputs: CellInputs, classing: Classing
) -> None:
    """Estimate PL and settlement in each cell from the boreholes around it, and write the outputs."""
    scenario = read_scenario(job)
    job.record.scenario["by_p90"] = classing.by_p90
    _copy_fault_from_mesh(job, scenario)
    shaking = read_shaking(job, mesh)
    estimation = estimation_of(job.record.parameters)

    building_feedback = job.feedback.part(0, _END_OF_MODEL_BUILDING)
    model = CellModel(boreholes, mesh.polygons, shaking, scenario, estimation, cell_inputs, building_feedback)
    estimating_feedback = job.feedback.part(_END_OF_MODEL_BUILDING, 1)
    results = model.assess(classing, estimating_feedback, with_influence=job.outputs.wants("INFLUENCE"))
    if job.is_given("DEM"):
        results = results.assign(ground_m=cell_inputs.height_m)

    # The two maps have the same fields, and differ only in their styles.
    cells = Features.on_layer(mesh, results)
    job.outputs.write_layer("OUTPUT", cells, Style(Theme.RISK, classing.legend, by_p90=classing.by_p90))
    job.outputs.write_layer("SETTLEMENT", cells, Style(Theme.SETTLEMENT))
    job.outputs.write_layer("INFLUENCE", Features(model.influence()))
    job.outputs.write_file("VARIOGRAM", lambda path, _: _plot_variogram(path, model))


def _map_landform_tendency(job: Job, mesh: Layer, cell_inputs: CellInputs, classing: Classing) -> None:
    """Write the only map that is possible without boreholes: how easily the landform of each cell liquefies."""
    results = assess_landform(mesh.polygons, cell_inputs, classing, job.feedback)
    job.feedback.warn(tr("With no boreholes, the map shows only the landform's tendency to liquefy."))
    job.outputs.write_layer("OUTPUT", Features.on_layer(mesh, results), Style(Theme.TENDENCY))
    job.outputs.set_layer_name("OUTPUT", tr(THEMES[Theme.TENDENCY].title))


def _copy_fault_from_mesh(job: Job, scenario: Scenario) -> None:
    """If `faultshaking` made the mesh, record its fault. `buildingsettlement` later reads it from this map."""
    mesh_record = job.input_record("MESH")
    if mesh_record is None or "fault" not in mesh_record.scenario:
        return
    fault = mesh_record.scenario["fault"]
    job.record.scenario["fault"] = fault
    if (job.text("SHAKING_FIELD") or "").lower() in _FAULT_SHAKING_FIELDS:
        for warning in contradictions(
            FaultType(fault["kind"]), fault["magnitude"], scenario.motion, scenario.magnitude
        ):
            job.feedback.warn(warning)


def _plot_variogram(path: Path, model: CellModel) -> None:
    # Each region has a separate variogram. The first region is the one with the most boreholes.
    main_region_fit = model.evidence.fits.fits[0]
    write_variogram(path, main_region_fit)
