"""Run `applyoverrides`: force the classes of an assessed mesh on old ponds and improved ground."""

from __future__ import annotations

from ....liq_core.errors import InputError
from ....liq_core.text import tr
from ...layers.engine_inputs import earlier_results_of
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..inputs.legend import inherit_scenario_and_legend
from ..inputs.overrides import read_overrides
from ..job import Job

_REQUIRED_FIELDS = ("risk", "risk_calc", "status")
_OPTIONAL_FIELDS = ("risk_name", "lot_calc", "tendency")


def run(job: Job) -> None:
    mesh = job.layer("INPUT")
    results = mesh.result_table(_REQUIRED_FIELDS, _OPTIONAL_FIELDS)
    if not (job.is_given("PONDS") or job.is_given("IMPROVED") or job.switch("CLEAR_PONDS")):
        raise InputError(tr("Choose a layer of old ponds, of improved ground, or both."))
    legend = inherit_scenario_and_legend(job, results)
    overrides = read_overrides(job)
    forced_results = overrides.force(results, mesh.polygons, earlier_results_of(mesh), legend, job.feedback)
    style = Style(Theme.RISK, legend, by_p90=job.record.by_p90)
    job.outputs.write_layer("OUTPUT", Features.on_layer(mesh, forced_results), style)
