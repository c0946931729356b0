from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingOutputFolder, QgsProcessingParameterFile

from ....liq_core.text import mark, tr
from ...documents.printing.paper import PAPER_SIZES_MM
from .. import parameters as p
from ..algorithm import Algorithm, Group

if TYPE_CHECKING:
    from ..job import Job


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
            p.choice("PAPER", tr("Paper"), PAPER_SIZES_MM),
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
        from ..runs.deliver_study import run

        run(job)
