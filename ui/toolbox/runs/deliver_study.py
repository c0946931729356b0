"""The work of the algorithm `deliverstudy`."""

from __future__ import annotations

from pathlib import Path

from ....liq_core.text import tr, using_translator
from ...study.delivery.folder import deliver
from ...study.recalculation import require_acceptable
from ...translation import japanese
from ..job import Job
from .run_study import brought_up_to_date


def run(job: Job) -> None:
    ledger, _ = brought_up_to_date(job, job.overall_feedback.part(0, 0.1))
    stored = ledger.study.values["delivery"]
    require_acceptable(
        job.algorithm, {name: value for name, value in stored.items() if job.has_parameter(name)}, job.context
    )
    asked = {name: value for name, value in job.record.parameters.items() if job.parameters.get(name) is not None}
    options = {**job.record.parameters, **stored, **asked}
    parent = Path(asked.get("FOLDER") or ledger.study.resolved(stored.get("FOLDER", "")))
    with using_translator(japanese):
        folder = deliver(
            ledger, options, job.map_layers("LAYERS"), parent, job.context.project(), job.overall_feedback.part(0.1, 1)
        )
    ledger.note_delivery(folder)
    job.feedback.info(tr("The deliverables are in {path}", path=folder))
    job.outputs.results["OUTPUT"] = str(folder)
