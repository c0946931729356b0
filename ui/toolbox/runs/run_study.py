"""The work of the algorithm `runstudy`."""

from __future__ import annotations

from pathlib import Path

from ....liq_core.errors import InputError
from ....liq_core.feedback import Feedback
from ....liq_core.text import tr
from ...layers.pond_layer import save_edits
from ...study.freshness import Freshness
from ...study.layers import StudyLayers
from ...study.recalculation import run_steps
from ...study.study_file import Study
from ...study.study_run import StudyRun
from ..job import Job


def run(job: Job) -> None:
    freshness = open_study(job)
    with StudyRun(freshness, from_scratch=job.switch("FROM_SCRATCH")) as study_run:
        bring_up_to_date(job, study_run, job.overall_feedback)
    shown_risk = freshness.steps.of_scenario(freshness.study.shown_scenario or {}, "risk")
    job.outputs.results.update(OUTPUT=shown_risk.table.source, STEPS=len(study_run.steps_done))


def open_study(job: Job) -> Freshness:
    """Open the job's study, which must have a scenario."""
    study = Study.open(Path(job.text("STUDY") or ""))
    freshness = Freshness(study)
    # A misspelt "scenarios" is reported as that, when the run starts.
    if study.shown_scenario is None and not freshness.mistakes:
        raise InputError(tr("The study has no scenario yet. Add one in the study panel."))
    return freshness


def bring_up_to_date(job: Job, study_run: StudyRun, feedback: Feedback) -> None:
    """If the study's layers are in the project, edits to the ponds are saved first, and the layers updated after."""
    project = job.context.project()
    if project is None:
        run_steps(study_run, feedback)
        return
    layers = StudyLayers(study_run.freshness, project)
    if layers.ponds is not None:
        save_edits(layers.ponds)
    try:
        run_steps(study_run, feedback)
    finally:
        layers.update(add_missing=False)
