"""The help and parameters of the algorithm `printmap`."""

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
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class PrintMap(Algorithm):
    TITLE = mark("Print map")
    GROUP = Group.DELIVER
    HELP = Help(
        purpose=mark(
            "Lays out a result for printing, with title, legend, scale bar, north arrow, scenario, method, credits "
            "and a caution for readers."
        ),
        needs=mark(
            "A LiqMap result, drawn as you want it printed. Other layers, such as boundaries or a base map, are "
            "optional; check that their terms allow printing. Polygons are outlined and named, and base maps turn grey."
        ),
        gives=mark("A PDF, and a layout that you can edit under Project > Layouts."),
    )
    ON_MAIN_THREAD = True

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            QgsProcessingParameterVectorLayer("INPUT", tr("Result layer"), [p.ANY_GEOMETRY]),
            p.text("TITLE", tr("Title")),
            p.text("SCENARIO", tr("Name of the scenario")),
            p.text("CREDITS", tr("Made by, and sources of the data"), multiline=True),
            p.choice("PAPER", tr("Paper"), PAPER_SIZES_MM),
            p.base_map(),
            p.vector_input("DISTRICTS", tr("Districts"), p.POLYGONS, optional=True),
            p.field("DISTRICT_FIELD", tr("Name of the district"), parent="DISTRICTS"),
            p.other_layers(),
            p.switch("RESIDENTS", tr("For residents: explain the legend, and what to do next")),
            p.switch("ATLAS", tr("A map page for each district, after an index")),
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
