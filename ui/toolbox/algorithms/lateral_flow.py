"""The help and parameters of the algorithm `lateralflow`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from ...documents.reports.cautions import LEVEL_GROUND_CAUTION
from .. import parameters as p
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class LateralFlow(Algorithm):
    TITLE = mark("Lateral flow")
    GROUP = Group.GROUND
    HELP = Help(
        purpose=mark(
            "Predicts which way liquefied ground flows: down the surface where it slopes over 1%, otherwise down the "
            "base of the strongly liquefied layer."
        ),
        needs=mark("The cells from the 3-D ground. A DEM, quay lines and observed displacements are optional."),
        gives=mark(
            "Cells with slopes, direction and an indicative displacement, drawn as arrows; optionally 200 m block "
            "means; and a report that compares them with the observations."
        ),
        cautions=(
            mark(
                "The amount follows Hamada's empirical formula and is only indicative. Within 100 m of a quay that "
                "moves, it does not hold."
            ),
            LEVEL_GROUND_CAUTION,
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.vector_input("INPUT", tr("Liquefied thickness (cells of the 3-D ground)"), p.POLYGONS),
            p.raster_input("DEM", tr("Ground height (DEM; empty uses the collar heights)"), optional=True),
            p.number(
                "DISTANCE", tr("Measure the surface slope over (m)"), default=100.0, minimum=1, maximum=5000, decimals=1
            ),
            p.vector_input("QUAYS", tr("Quays and revetments"), p.LINES, optional=True),
            p.vector_input(
                "OBSERVED",
                tr("Observed displacements (lines, or points with two fields)"),
                p.LINES,
                p.POINTS,
                optional=True,
            ),
            *p.advanced(
                p.number(
                    "BASE_DISTANCE",
                    tr("Measure the dip of the base over (m)"),
                    default=200.0,
                    minimum=1,
                    maximum=5000,
                    decimals=1,
                ),
                p.field("EAST_FIELD", tr("Observed displacement to the east (m)"), parent="OBSERVED"),
                p.field("NORTH_FIELD", tr("Observed displacement to the north (m)"), parent="OBSERVED"),
                p.switch("BY_KRIGED_VALUE", tr("Use the thickness and base of the kriged FL or N (for uniform fill)")),
                p.language(),
            ),
            p.layer_output("OUTPUT", tr("Lateral flow"), p.POLYGONS),
            p.layer_output(
                "BLOCKS", tr("Lateral flow, 200 m means"), p.POLYGONS, optional=True, create_by_default=False
            ),
            p.file_output("REPORT", tr("Report on lateral flow"), "html", optional=True),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.lateral_flow import run

        run(job)
