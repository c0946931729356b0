"""The help and parameters of the algorithm `runstudy`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingOutputNumber, QgsProcessingOutputVectorLayer

from ....liq_core.text import mark, tr
from .. import parameters as p
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class RunStudy(Algorithm):
    TITLE = mark("Recalculate a study")
    GROUP = Group.WORKFLOWS
    HELP = Help(
        purpose=mark("Brings a study's results up to date, as the study panel's button does."),
        needs=mark("The file study.liqmap in the study's folder."),
        gives=mark("The results in the study's folder. Only what is out of date is computed again."),
    )
    ON_MAIN_THREAD = True

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.study_file(),
            *p.advanced(p.switch("FROM_SCRATCH", tr("Compute everything again"))),
        ]

    def initAlgorithm(self, config: Any = None) -> None:
        super().initAlgorithm(config)
        self.addOutput(QgsProcessingOutputVectorLayer("OUTPUT", tr("Liquefaction risk")))
        self.addOutput(QgsProcessingOutputNumber("STEPS", tr("Number of steps that were run")))

    def execute(self, job: Job) -> None:
        from ..runs.run_study import run

        run(job)
