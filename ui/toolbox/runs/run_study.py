"""The work of the algorithm `runstudy`."""

from __future__ import annotations

from pathlib import Path

from ....liq_core.errors import InputError
from ....liq_core.feedback import Feedback
from ....liq_core.text import tr
from ...layers.pond_layer import save_edits
from ...study.freshness import Freshness
from ...study.layers import StudyLayers
from ...study.recalculation import recalculate
from ...study.setup import ensure_ponds
from ...study.steps import Step
from ...study.study_file import Study
from ..job import Job


def run(job: Job) -> None:
    freshness = open_study(job)
    if job.switch("FROM_SCRATCH"):
        freshness.mark_all_stale()
    steps_run = bring_up_to_date(job, freshness, job.overall_feedback)
    shown_risk = freshness.steps.of_scenario(freshness.study.shown_scenario or {}, "risk")
    job.outputs.results.update(OUTPUT=shown_risk.table.source, STEPS=len(steps_run))


def open_study(job: Job) -> Freshness:
    """Open the job's study, which must have a scenario."""
    study = Study.open(Path(job.text("STUDY") or ""))
    if study.shown_scenario is None:
        raise InputError(tr("The study has no scenario yet. Add one in the study panel."))
    ensure_ponds(study)
    return Freshness(study)


def bring_up_to_date(job: Job, freshness: Freshness, feedback: Feedback) -> list[Step]:
    """Recalculate a study, and return the steps that were run.

    If its layers are in the project, edits to the ponds are saved first, and the layers are updated afterwards.
    """
    project = job.context.project()
    if project is None:
        return recalculate(freshness, feedback)
    layers = StudyLayers(freshness, project)
    if layers.ponds is not None:
        save_edits(layers.ponds)
    try:
        return recalculate(freshness, feedback)
    finally:
        layers.update(add_missing=False)
