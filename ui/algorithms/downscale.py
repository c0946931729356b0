from __future__ import annotations

from collections.abc import Iterable

import pandas as pd

from ...liq_core.evidence.earlier import EARLIER_FIELDS
from ...liq_core.maps.classing import CARRIED_FIELDS, Classing, classing_in_use
from ...liq_core.maps.downscaling import downscale
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs import scenario as shared
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..layers.inputs import earlier_of
from ..layers.reading import Layer
from ..layers.writing import Features
from ..styles.entries import Style, Theme


class Downscale(Algorithm):
    TITLE = mark("Downscale by landform")
    GROUP = Group.ASSESS
    HELP = (
        mark(
            "Averages coarse results, such as 250 m, for each landform class, and gives each fine cell the mean of "
            "its class."
        ),
        mark("An assessed coarse mesh and a fine mesh, each with a landform field that uses the same codes."),
        mark("The fine mesh with PL, settlement and risk. A class with no coarse cell is no data."),
        mark(
            "Give the boreholes and the old ponds again. Without them, a coarse cell's worst borehole and its pond "
            "count for every fine cell in it."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.features("INPUT", tr("Coarse results"), p.POLYGONS),
            p.field("INPUT_FIELD", tr("Landform of the coarse cells"), "INPUT", optional=False, default="landform"),
            p.features("MESH", tr("Fine mesh"), p.POLYGONS),
            p.field("MESH_FIELD", tr("Landform of the fine cells"), "MESH", optional=False, default="landform"),
            p.number("RADIUS", tr("Average within this distance (m; empty for the whole area)"), None, 0, 1e6, 1),
            p.features("BOREHOLES", tr("Boreholes of the coarse results"), p.POINTS, optional=True),
            shared.ponds_parameter(),
            *p.advanced(shared.improved_parameter(), shared.worst_hole_parameter(), shared.legend_parameter(None)),
            *shared.share_parameters(),
            p.sink("OUTPUT", tr("Liquefaction risk"), p.POLYGONS),
            p.sink("SETTLEMENT", tr("Settlement from liquefaction"), p.POLYGONS, optional=True),
        ]

    def execute(self, job: Job) -> None:
        coarse, fine = job.layer("INPUT"), job.layer("MESH")
        results = coarse.results(("pl", "settle_cm", "status", "risk"), ("risk_name", *EARLIER_FIELDS, *CARRIED_FIELDS))
        legend, as_before = shared.read_legend(job, results), classing_in_use(results)
        classing = Classing(
            legend,
            "pl_p90" in results and (as_before.by_p90 or job.record.by_p90),
            by_worst_hole=as_before.by_worst_hole and job.switch("WORST_HOLE"),
        )
        table = downscale(
            results,
            coarse.polygons,
            coarse.values(job.text("INPUT_FIELD") or ""),
            fine.polygons,
            fine.values(job.text("MESH_FIELD") or ""),
            radius_m=job.optional_number("RADIUS"),
            classing=classing,
            holes=_assessed_holes(job, coarse),
            overrides=shared.read_overrides(job),
            earlier=earlier_of(fine),
            feedback=job.feedback,
        )
        job.record.scenario["by_p90"], job.record.earlier = classing.by_p90, {}
        cells = Features.on_layer(fine, table)
        job.outputs.layer("OUTPUT", cells, Style(Theme.RISK, legend, by_p90=classing.by_p90))
        job.outputs.layer("SETTLEMENT", cells, Style(Theme.SETTLEMENT))


def _assessed_holes(job: Job, coarse: Layer) -> pd.DataFrame | None:
    if not (job.given("BOREHOLES") and job.record.earlier):
        return None
    stage = job.feedback.part(0, 0).quiet()
    return shared.recorded_model(job.record.earlier, job.boreholes(), coarse, stage).holes_inside()
