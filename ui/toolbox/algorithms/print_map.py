from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingOutputString,
    QgsProcessingParameterVectorLayer,
)

from ....liq_core.text import mark, tr
from ...documents.printing.paper import PAPER_SIZES_MM
from .. import parameters as p
from ..algorithm import Algorithm, Group

if TYPE_CHECKING:
    from ..job import Job


class PrintMap(Algorithm):
    TITLE = mark("Print map")
    GROUP = Group.DELIVER
    HELP = (
        mark(
            "Lays out a result for printing, with title, legend, scale bar, north arrow, scenario, method, credits "
            "and a caution for readers."
        ),
        mark(
            "A LiqMap result, drawn as you want it printed. Other layers, such as boundaries or a base map, are "
            "optional; check that their terms allow printing. Polygons are outlined and named, and base maps turn grey."
        ),
        mark("A PDF, and a layout that you can edit under Project > Layouts."),
    )
    ON_MAIN_THREAD = True

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            QgsProcessingParameterVectorLayer("INPUT", tr("Result layer"), [p.SHAPES]),
            p.words("TITLE", tr("Title")),
            p.words("SCENARIO", tr("Name of the earthquake")),
            p.words("CREDITS", tr("Made by, and sources of the data"), multiline=True),
            p.choice("PAPER", tr("Paper"), PAPER_SIZES_MM),
            p.base_map(),
            p.features("DISTRICTS", tr("Districts"), p.POLYGONS, optional=True),
            p.field("DISTRICT_FIELD", tr("Name of the district"), "DISTRICTS"),
            p.other_layers(),
            p.switch("RESIDENTS", tr("For residents: explain the legend, and what to do next")),
            p.switch("ATLAS", tr("A sheet for each district, after an index")),
            *p.advanced(
                p.choice("ORIENTATION", tr("Orientation"), (tr("To fit the area"), tr("Upright"), tr("Wide"))),
                p.language(),
            ),
            p.file_output("OUTPUT", tr("PDF"), "pdf"),
        ]

    def initAlgorithm(self, config: Any = None) -> None:
        super().initAlgorithm(config)
        self.addOutput(QgsProcessingOutputString("LAYOUT", tr("Name of the layout")))

    def execute(self, job: Job) -> None:
        from ..runs.print_map import run

        run(job)
