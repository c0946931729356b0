"""The work of the algorithm `runstudy`."""

from __future__ import annotations

from pathlib import Path

from ....liq_core.errors import InputError
from ....liq_core.feedback import Feedback
from ....liq_core.text import tr
from ...layers.pond_layer import save_edits
from ...study.freshness import Freshness
from ...study.layers import StudyLayers
from ...study.plan import scenario_key
from ...study.recalculation import recalculate
from ...study.setup import ensure_ponds
from ...study.study_file import Study
from ..job import Job


def run(job: Job) -> None:
    ledger, steps = brought_up_to_date(job, job.overall_feedback, job.switch("FROM_SCRATCH"))
    shown = ledger.steps[scenario_key(ledger.study.shown_scenario or {}, "risk")]
    job.outputs.results.update(OUTPUT=shown.table.source, STEPS=steps)


def brought_up_to_date(job: Job, feedback: Feedback, from_scratch: bool = False) -> tuple[Freshness, int]:
    """And the number of steps that it took."""
    study = Study.open(Path(job.text("STUDY") or ""))
    if study.shown_scenario is None:
        raise InputError(tr("The study has no earthquake yet. Add one in the study panel."))
    ensure_ponds(study)
    ledger, project = Freshness(study), job.context.project()
    if project is not None and (ponds := StudyLayers(ledger, project).layer("ponds")) is not None:
        save_edits(ponds)
    if from_scratch:
        ledger.forget()
    try:
        return ledger, len(recalculate(ledger, feedback))
    finally:
        if project is not None:
            StudyLayers(ledger, project).update(add=False)
