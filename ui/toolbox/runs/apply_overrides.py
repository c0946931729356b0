"""The work of the algorithm `applyoverrides`."""

from __future__ import annotations

from ....liq_core.errors import InputError
from ....liq_core.text import tr
from ...layers.engine_inputs import earlier_results_of
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..inputs import scenario as shared
from ..job import Job


def run(job: Job) -> None:
    cells = job.layer("INPUT")
    results = cells.result_table(("risk", "risk_calc", "status"), ("risk_name", "lot_calc", "tendency"))
    if not (job.is_given("PONDS") or job.is_given("IMPROVED") or job.switch("CLEAR_PONDS")):
        raise InputError(tr("Choose a layer of old ponds, of improved ground, or both."))
    legend, overrides = shared.read_legend(job, results), shared.read_overrides(job)
    forced = overrides.force(results, cells.polygons, earlier_results_of(cells), legend, job.feedback)
    style = Style(Theme.RISK, legend, by_p90=job.record.by_p90)
    job.outputs.write_layer("OUTPUT", Features.on_layer(cells, forced), style)
