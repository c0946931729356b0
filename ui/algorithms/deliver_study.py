from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingOutputFolder, QgsProcessingParameterFile

from ...liq_core.text import mark, speaking, tr
from ..deliverables.folder import deliver
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..printing.paper import PAPERS
from ..study.running import require_acceptable
from ..translation import japanese
from .run_study import brought_up_to_date


class DeliverStudy(Algorithm):
    TITLE = mark("Write a study's deliverables")
    GROUP = Group.WORKFLOWS
    HELP = (
        mark("Brings a study up to date, and writes all that is handed over, in Japanese."),
        mark("The file study.liqmap. What is left empty is taken from the study."),
        mark("A new folder with the report as PDF and ODT, maps, calculation sheets, tables and GIS data."),
    )
    ON_MAIN_THREAD = True

    def parameters(self) -> Iterable[p.Parameter]:
        folder = QgsProcessingParameterFile.Behavior.Folder
        return [
            p.study(),
            *p.commission(),
            p.words("CREDITS", tr("Sources of the data"), multiline=True),
            p.choice("PAPER", tr("Paper"), PAPERS),
            p.base_map(),
            p.other_layers(),
            p.switch("ATLAS", tr("Also a map of each district, if the study has districts"), True),
            p.switch("SHEETS", tr("Also the calculation sheets (a minute or two for 1,000 holes)"), True),
            QgsProcessingParameterFile(
                "FOLDER", tr("Where to put it (empty for the study's folder)"), folder, optional=True
            ),
        ]

    def initAlgorithm(self, config: Any = None) -> None:
        super().initAlgorithm(config)
        self.addOutput(QgsProcessingOutputFolder("OUTPUT", tr("Deliverables")))

    def execute(self, job: Job) -> None:
        ledger, _ = brought_up_to_date(job, job.whole.part(0, 0.1))
        stored = ledger.study.values["delivery"]
        require_acceptable(self, {name: value for name, value in stored.items() if job.has(name)}, job.context)
        asked = {name: value for name, value in job.record.parameters.items() if job.parameters.get(name) is not None}
        options = {**job.record.parameters, **stored, **asked}
        parent = Path(asked.get("FOLDER") or ledger.study.resolved(stored.get("FOLDER", "")))
        with speaking(japanese):
            folder = deliver(
                ledger, options, job.map_layers("LAYERS"), parent, job.context.project(), job.whole.part(0.1, 1)
            )
        ledger.note_delivery(folder)
        job.feedback.info(tr("The deliverables are in {path}", path=folder))
        job.outputs.results["OUTPUT"] = str(folder)
