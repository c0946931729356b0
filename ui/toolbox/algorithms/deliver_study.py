"""The help and parameters of the algorithm `deliverstudy`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingOutputFolder

from ....liq_core.text import mark, tr
from ...documents.printing.paper import PAPER_SIZES_MM
from .. import parameters as p
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class DeliverStudy(Algorithm):
    TITLE = mark("Write a study's deliverables")
    GROUP = Group.WORKFLOWS
    HELP = Help(
        purpose=mark("Brings a study up to date, and writes everything for the client, in Japanese."),
        needs=mark("The file study.liqmap. What is left empty is taken from the study."),
        gives=mark("A new folder with the report as PDF and ODT, maps, calculation sheets, tables and GIS data."),
    )
    ON_MAIN_THREAD = True

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.study_file(),
            *p.contract_details(),
            p.text("CREDITS", tr("Sources of the data"), multiline=True),
            p.choice("PAPER", tr("Paper"), PAPER_SIZES_MM),
            p.base_map(),
            p.other_layers(),
            p.switch("ATLAS", tr("Also a map of each district, if the study has districts"), default=True),
            p.switch("SHEETS", tr("Also the calculation sheets (a minute or two for 1,000 boreholes)"), default=True),
            p.folder_input("FOLDER", tr("Where to put it (empty for the study's folder)")),
        ]

    def initAlgorithm(self, config: Any = None) -> None:
        super().initAlgorithm(config)
        self.addOutput(QgsProcessingOutputFolder("OUTPUT", tr("Deliverables")))

    def execute(self, job: Job) -> None:
        from ..runs.deliver_study import run

        run(job)
