"""The work of the algorithm `assessmesh`."""

from __future__ import annotations

from dataclasses import replace

from ....liq_core.classes import Legend
from ....liq_core.evidence.land import CellInputs
from ....liq_core.maps.by_landform import assess_landform
from ....liq_core.maps.cells import CellModel
from ....liq_core.maps.classification import Classing
from ....liq_core.methods.crust import LotBasis
from ....liq_core.text import tr
from ...documents.reports.validation import write_variogram
from ...layers.from_settings import cell_inputs_of, estimation_of
from ...layers.reading import Layer
from ...layers.record import Record
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ...styles.themes import THEMES
from ..inputs import scenario as shared
from ..inputs.land import with_landform, with_terrain
from ..inputs.shaking import read_shaking
from ..job import Job


def run(job: Job) -> None:
    boreholes = job.boreholes() if job.is_given("BOREHOLES") else None
    if boreholes is not None:
        job.forget("BOREHOLES")
    mesh = job.layer("MESH")
    inputs = _cell_inputs(job, mesh)
    classing = Classing(
        Legend(job.choice("LEGEND")),
        bool(job.choice("CLASS_BY")),
        LotBasis(job.choice("LOT_BASIS")),
        job.switch("WORST_HOLE"),
    )
    if boreholes is None:
        table = assess_landform(mesh.polygons, inputs, classing, job.feedback)
        job.feedback.warn(tr("With no boreholes, the map shows only the landform's tendency to liquefy."))
        job.outputs.write_layer("OUTPUT", Features.on_layer(mesh, table), Style(Theme.TENDENCY))
        job.outputs.set_layer_name("OUTPUT", tr(THEMES[Theme.TENDENCY].title))
        return
    scenario, job.record.scenario["by_p90"] = shared.read_scenario(job), classing.by_p90
    if (earlier := Record.of(job.map_layer("MESH"))) and "fault" in earlier.scenario:
        job.record.scenario["fault"] = earlier.scenario["fault"]  # for the buildings on this map
    model = CellModel(
        boreholes,
        mesh.polygons,
        read_shaking(job, mesh),
        scenario,
        estimation_of(job.record.parameters),
        inputs,
        job.feedback.part(0, 0.15),
    )
    table = model.assess(classing, job.feedback.part(0.15, 1))
    cells = Features.on_layer(mesh, table.assign(ground_m=inputs.height_m) if job.is_given("DEM") else table)
    job.outputs.write_layer("OUTPUT", cells, Style(Theme.RISK, classing.legend, by_p90=classing.by_p90))
    job.outputs.write_layer("SETTLEMENT", cells, Style(Theme.SETTLEMENT))
    job.outputs.write_layer("INFLUENCE", Features(model.influence()))
    job.outputs.write_file("VARIOGRAM", lambda path, _: write_variogram(path, model.evidence.fits.fits[0]))


def _cell_inputs(job: Job, mesh: Layer) -> CellInputs:
    area = job.optional_layer("TARGET_AREA")
    inputs = replace(
        cell_inputs_of(job.record.parameters, mesh),
        target_area=area.polygons if area else None,
        keep_soft=job.switch("KEEP_SOFT"),
        overrides=shared.read_overrides(job),
    )
    return with_terrain(job, mesh, with_landform(job, mesh, inputs))
