"""The help and parameters of the algorithm `summarize`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterMultipleLayers

from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class Summarize(Algorithm):
    TITLE = mark("Summarize by class and district")
    GROUP = Group.DELIVER
    HELP = Help(
        purpose=mark("Counts cells, area and share for each risk class, by district and in total."),
        needs=mark(
            "An assessed mesh; more scenarios on the same mesh and district polygons are optional. A cell belongs to "
            "the district that holds its centre."
        ),
        gives=mark(
            "A table, a workbook with the scenarios side by side, a chart, and a layer of each cell's worst case."
        ),
        cautions=(
            mark(
                "Beside the area by class, it gives the area where PL is expected to exceed 5 and 15. That includes "
                "the high-risk spots inside cells of lower classes."
            ),
            mark(
                "With buildings, it counts those in each class. If they were assessed, it adds the numbers expected to "
                "be half, largely and wholly destroyed, under the first scenario."
            ),
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.vector_input("INPUT", tr("Assessed mesh"), p.POLYGONS),
            QgsProcessingParameterMultipleLayers("OTHERS", tr("More scenarios"), p.POLYGONS, optional=True),
            p.vector_input("DISTRICTS", tr("Districts"), p.POLYGONS, optional=True),
            p.field("DISTRICT_FIELD", tr("Name of the district"), parent="DISTRICTS"),
            p.vector_input("BUILDINGS", tr("Buildings, assessed or not"), p.POLYGONS, p.POINTS, optional=True),
            p.field("WEIGHT_FIELD", tr("Count the buildings by this field, such as households"), parent="BUILDINGS"),
            p.field("CELL_WEIGHT_FIELD", tr("Or count this field of the mesh"), parent="INPUT"),
            *p.advanced(shared.optional_legend_parameter(), p.language()),
            p.layer_output("OUTPUT", tr("Summary table"), p.TABLE),
            p.layer_output("WORST", tr("Worst case"), p.POLYGONS, optional=True),
            p.file_output("XLSX", tr("Workbook"), "xlsx", optional=True),
            p.file_output("CHART", tr("Chart"), "png", "svg", "pdf", optional=True),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.summarize import run

        run(job)
