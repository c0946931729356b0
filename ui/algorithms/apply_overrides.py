from __future__ import annotations

from collections.abc import Iterable

from ...liq_core.errors import InputError
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs import scenario as shared
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..layers.inputs import earlier_of
from ..layers.writing import Features
from ..styles.entries import Style, Theme


class ApplyOverrides(Algorithm):
    TITLE = mark("Apply old ponds and improved ground")
    GROUP = Group.PONDS
    HELP = (
        mark(
            "Forces cells on an old pond, marsh or channel to the highest class, and cells on improved ground to the "
            "lowest. Run it again after editing the ponds: it starts from the computed class."
        ),
        mark(
            "An assessed mesh, and any polygon layers. A feature whose kind is improved ground is never taken for a "
            "pond."
        ),
        mark("The mesh with its classes forced and hatched. PL and settlement keep their computed values."),
        mark("Earlier ponds stay until you give a pond layer or clear them. Improved ground must be given each time."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.features("INPUT", tr("Assessed mesh"), p.POLYGONS),
            shared.ponds_parameter(),
            shared.improved_parameter(),
            *p.advanced(shared.legend_parameter(None)),
            *shared.share_parameters(),
            p.sink("OUTPUT", tr("Liquefaction risk with old ponds"), p.POLYGONS),
        ]

    def execute(self, job: Job) -> None:
        cells = job.layer("INPUT")
        results = cells.results(("risk", "risk_calc", "status"), ("risk_name", "lot_calc", "tendency"))
        if not (job.given("PONDS") or job.given("IMPROVED") or job.switch("CLEAR_PONDS")):
            raise InputError(tr("Choose a layer of old ponds, of improved ground, or both."))
        legend, overrides = shared.read_legend(job, results), shared.read_overrides(job)
        forced = overrides.force(results, cells.polygons, earlier_of(cells), legend, job.feedback)
        style = Style(Theme.RISK, legend, by_p90=job.record.by_p90)
        job.outputs.layer("OUTPUT", Features.on_layer(cells, forced), style)
