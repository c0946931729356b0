from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group

if TYPE_CHECKING:
    from ..job import Job


class CrossValidate(Algorithm):
    TITLE = mark("Cross-validate")
    GROUP = Group.CHECK
    HELP = (
        mark(
            "Measures how far the map can be trusted: each borehole is left out in turn and estimated from the others."
        ),
        mark(
            "A borehole layer and the shaking. A buffer also leaves out the hole's close neighbours, which is fairer "
            "where holes are clustered. Points or polygons of observed liquefaction are optional."
        ),
        mark("A point for each hole with its actual and estimated PL, and a report that compares both estimators."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            shared.like_map_parameter(),
            *shared.scenario_parameters("BOREHOLES"),
            p.number("BUFFER", tr("Also leave out holes within (m)"), 0.0, 0, 1e5, 1),
            p.features("OBSERVED", tr("Observed liquefaction"), p.POINTS, p.POLYGONS, optional=True),
            p.features(
                "MAP", tr("Assessed mesh to test against it (empty makes a 250 m one)"), p.POLYGONS, optional=True
            ),
            *p.advanced(
                p.switch("USE_HEIGHT", tr("Use the collar height, as a map with a ground-height field does")),
                p.switch("DISTANT", tr("Estimate as for lowland beyond the reach (for buffers that wide)")),
                shared.far_distance_parameter(),
                shared.legend_parameter(),
                p.language(),
            ),
            *shared.estimation_parameters(),
            p.sink("OUTPUT", tr("Cross-validation errors"), p.POINTS),
            p.file_output("REPORT", tr("Report on accuracy"), "html", optional=True),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.cross_validate import run

        run(job)
