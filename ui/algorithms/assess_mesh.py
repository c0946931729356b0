from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from ...liq_core.classes import Legend
from ...liq_core.evidence.land import CellInputs
from ...liq_core.maps.by_landform import assess_landform
from ...liq_core.maps.cells import CellModel
from ...liq_core.maps.classing import Classing
from ...liq_core.methods.crust import LotBasis
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs import scenario as shared
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..jobs.land import landform_parameters, with_landform, with_terrain
from ..jobs.shaking import read_shaking
from ..layers.reading import Layer
from ..layers.record import Record
from ..layers.writing import Features
from ..reports.validation import write_variogram
from ..styles.entries import Style, Theme
from ..styles.themes import THEMES


class AssessMesh(Algorithm):
    TITLE = mark("Liquefaction map (assess mesh)")
    GROUP = Group.ASSESS
    HELP = (
        mark(
            "The main job. Each cell's nearest boreholes are assessed under that cell's own shaking, and their "
            "results are combined."
        ),
        mark(
            "A borehole layer, a mesh (any polygons), and the shaking: a field of the mesh, or one value. Old ponds "
            "are optional."
        ),
        mark(
            "Two layers with the same fields, one drawn by risk and one by settlement. Each cell also has its "
            "uncertainty (pl_sd, pl_p90, p_high) and housing-lot rank."
        ),
        mark(
            "A cell is never of a lower class than a borehole inside it; such cells are outlined. A light hatch marks "
            "cells where the chance of PL over 15 is 25% or more."
        ),
        mark(
            "With a landform field, water is masked, upland is not assessed unless a borehole in the cell says "
            "otherwise, and lowland is estimated from further boreholes too. Without boreholes, it alone gives the "
            "landform's tendency to liquefy."
        ),
        mark(
            "A cell with no borehole in reach is drawn as no data. A cell's value is an estimate for the area, not a "
            "survey of any one lot."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(optional=True),
            p.mesh(),
            *shared.scenario_parameters("MESH"),
            *landform_parameters(),
            shared.ponds_parameter(),
            *p.advanced(
                shared.improved_parameter(),
                shared.legend_parameter(),
                p.choice("CLASS_BY", tr("Class the cells by"), (tr("PL value"), tr("90th percentile of PL"))),
                shared.worst_hole_parameter(),
                shared.lot_basis_parameter(),
                *shared.land_parameters(),
                p.features(
                    "TARGET_AREA", tr("Study area: cells outside it are not assessed"), p.POLYGONS, optional=True
                ),
                p.switch("KEEP_SOFT", tr("Outside it, still assess cells whose borehole has a soft surface layer")),
            ),
            *shared.estimation_parameters(),
            *shared.share_parameters(),
            p.sink("OUTPUT", tr("Liquefaction risk"), p.POLYGONS),
            p.sink("SETTLEMENT", tr("Settlement from liquefaction"), p.POLYGONS, optional=True),
            *p.advanced(
                p.file_output("VARIOGRAM", tr("Plot of the variogram"), "png", optional=True, by_default=False),
                p.sink("INFLUENCE", tr("Area that each hole speaks for"), p.TABLE, optional=True, by_default=False),
            ),
        ]

    def execute(self, job: Job) -> None:
        boreholes = job.boreholes() if job.given("BOREHOLES") else None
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
            job.outputs.layer("OUTPUT", Features.on_layer(mesh, table), Style(Theme.TENDENCY))
            job.outputs.rename("OUTPUT", tr(THEMES[Theme.TENDENCY].title))
            return
        scenario, job.record.scenario["by_p90"] = shared.read_scenario(job), classing.by_p90
        if (earlier := Record.of(job.map_layer("MESH"))) and "fault" in earlier.scenario:
            job.record.scenario["fault"] = earlier.scenario["fault"]  # for the buildings on this map
        model = CellModel(
            boreholes,
            mesh.polygons,
            read_shaking(job, mesh),
            scenario,
            shared.estimation_of(job.record.parameters),
            inputs,
            job.feedback.part(0, 0.15),
        )
        table = model.assess(classing, job.feedback.part(0.15, 1))
        cells = Features.on_layer(mesh, table.assign(ground_m=inputs.height_m) if job.given("DEM") else table)
        job.outputs.layer("OUTPUT", cells, Style(Theme.RISK, classing.legend, by_p90=classing.by_p90))
        job.outputs.layer("SETTLEMENT", cells, Style(Theme.SETTLEMENT))
        job.outputs.layer("INFLUENCE", Features(model.influence()))
        job.outputs.file("VARIOGRAM", lambda path, _: write_variogram(path, model.evidence.fits.fits[0]))


def _cell_inputs(job: Job, mesh: Layer) -> CellInputs:
    area = job.optional_layer("TARGET_AREA")
    inputs = replace(
        shared.cell_inputs(job.record.parameters, mesh),
        target_area=area.polygons if area else None,
        keep_soft=job.switch("KEEP_SOFT"),
        overrides=shared.read_overrides(job),
    )
    return with_terrain(job, mesh, with_landform(job, mesh, inputs))
