from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingOutputNumber, QgsProcessingOutputVectorLayer

from ...liq_core.errors import InputError
from ...liq_core.feedback import Feedback
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..ponds.pond_layer import save_edits
from ..study.document import Study
from ..study.layers import StudyLayers
from ..study.ledger import Ledger
from ..study.plan import scenario_key
from ..study.running import recalculate
from ..study.setup import ensure_ponds


class RunStudy(Algorithm):
    TITLE = mark("Recalculate a study")
    GROUP = Group.WORKFLOWS
    HELP = (
        mark("Brings a study's results up to date, as the study panel's button does."),
        mark("The file study.liqmap in the study's folder."),
        mark("The results in the study's folder. Only what is out of date is computed again."),
    )
    ON_MAIN_THREAD = True

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.study(),
            *p.advanced(p.switch("FROM_SCRATCH", tr("Compute everything again"))),
        ]

    def initAlgorithm(self, config: Any = None) -> None:
        super().initAlgorithm(config)
        self.addOutput(QgsProcessingOutputVectorLayer("OUTPUT", tr("Liquefaction risk")))
        self.addOutput(QgsProcessingOutputNumber("STEPS", tr("Number of steps that were run")))

    def execute(self, job: Job) -> None:
        ledger, steps = brought_up_to_date(job, job.whole, job.switch("FROM_SCRATCH"))
        shown = ledger.steps[scenario_key(ledger.study.shown or {}, "risk")]
        job.outputs.results.update(OUTPUT=shown.table.source, STEPS=steps)


def brought_up_to_date(job: Job, feedback: Feedback, from_scratch: bool = False) -> tuple[Ledger, int]:
    """And the number of steps that it took."""
    study = Study.open(Path(job.text("STUDY") or ""))
    if study.shown is None:
        raise InputError(tr("The study has no earthquake yet. Add one in the study panel."))
    ensure_ponds(study)
    ledger, project = Ledger(study), job.context.project()
    if project is not None and (ponds := StudyLayers(ledger, project).layer("ponds")) is not None:
        save_edits(ponds)
    if from_scratch:
        ledger.forget()
    try:
        return ledger, len(recalculate(ledger, feedback))
    finally:
        if project is not None:
            StudyLayers(ledger, project).update(add=False)
