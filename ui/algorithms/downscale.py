from __future__ import annotations

from collections.abc import Iterable

from ...liq_core.evidence.overrides import forced_columns
from ...liq_core.fields import FIELDS
from ...liq_core.maps.downscaling import downscale
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs import scenario as shared
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..layers.writing import Features
from ..styles.themes import Style, Theme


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
        mark("Only computed values are averaged. Give the old ponds again, so that they force the fine cells."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.features("INPUT", tr("Coarse results"), p.POLYGONS),
            p.field("INPUT_FIELD", tr("Landform of the coarse cells"), "INPUT", optional=False, default="landform"),
            p.features("MESH", tr("Fine mesh"), p.POLYGONS),
            p.field("MESH_FIELD", tr("Landform of the fine cells"), "MESH", optional=False, default="landform"),
            p.number("RADIUS", tr("Average within this distance (m; empty for the whole area)"), None, 0, 1e6, 1),
            shared.ponds_parameter(),
            *p.advanced(shared.improved_parameter(), shared.legend_parameter(None)),
            *shared.share_parameters(),
            p.sink("OUTPUT", tr("Liquefaction risk"), p.POLYGONS),
            p.sink("SETTLEMENT", tr("Settlement from liquefaction"), p.POLYGONS, optional=True),
        ]

    def execute(self, job: Job) -> None:
        coarse, fine = job.layer("INPUT"), job.layer("MESH")
        results = coarse.results(("pl", "settle_cm", "status", "risk"), ("risk_name", "flags", "override"))
        legend, overrides = shared.read_legend(job, results), shared.read_overrides(job)
        job.record.scenario["by_p90"], job.record.earlier = False, {}
        landforms = [
            layer.values(job.text(name) or "") for layer, name in ((coarse, "INPUT_FIELD"), (fine, "MESH_FIELD"))
        ]
        table = downscale(
            results,
            coarse.polygons,
            landforms[0],
            fine.polygons,
            landforms[1],
            job.optional_number("RADIUS"),
            legend,
            job.feedback,
        )
        if overrides is not None:
            table = table.assign(
                **forced_columns(table, overrides.classify(fine.polygons, job.feedback.part(1, 1)), legend)
            )
        elif "override" in results and results["override"].notna().any():
            job.feedback.warn(
                tr(
                    "The coarse cells had forced classes, which are not carried down. Give the old ponds and improved "
                    "ground again."
                )
            )
        # Results of an earlier run on the fine mesh would no longer belong to the new PL.
        keep = [
            name
            for name in fine.cells
            if name in table or name in ("mesh_code", "landform", "gwl_m") or name not in FIELDS or not fine.find("pl")
        ]
        cells = Features.on_layer(fine, table, keep=keep)
        job.outputs.layer("OUTPUT", cells, Style(Theme.RISK, legend))
        job.outputs.layer("SETTLEMENT", cells, Style(Theme.SETTLEMENT))
