"""The help and parameters of the algorithm `crossvalidate`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class CrossValidate(Algorithm):
    TITLE = mark("Cross-validate")
    GROUP = Group.CHECK
    HELP = Help(
        purpose=mark(
            "Measures how far the map can be trusted: each borehole is left out in turn and estimated from the others."
        ),
        needs=mark(
            "A borehole layer and the shaking. A buffer also leaves out the borehole's close neighbours, which is "
            "fairer where boreholes are clustered. Points or polygons of observed liquefaction are optional."
        ),
        gives=mark(
            "A point for each borehole with its actual and estimated PL, and a report that compares both estimators."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            shared.settings_from_map_parameter(),
            *shared.scenario_parameters("BOREHOLES"),
            p.number(
                "BUFFER", tr("Also leave out boreholes within (m)"), default=0.0, minimum=0, maximum=1e5, decimals=1
            ),
            p.vector_input("OBSERVED", tr("Observed liquefaction"), p.POINTS, p.POLYGONS, optional=True),
            p.vector_input(
                "MAP", tr("Assessed mesh to test against it (empty makes a 250 m one)"), p.POLYGONS, optional=True
            ),
            *p.advanced(
                p.switch("USE_HEIGHT", tr("Use the collar height, as a map with a ground-height field does")),
                p.switch("DISTANT", tr("Estimate as for lowland beyond the maximum distance (for buffers that wide)")),
                shared.far_distance_parameter(),
                shared.legend_parameter(),
                p.language(),
            ),
            *shared.estimation_parameters(),
            p.layer_output("OUTPUT", tr("Cross-validation errors"), p.POINTS),
            p.file_output("REPORT", tr("Report on accuracy"), "html", optional=True),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.cross_validate import run

        run(job)
