from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from ..algorithm import Algorithm, Group

if TYPE_CHECKING:
    from ..job import Job


class SuggestDrilling(Algorithm):
    TITLE = mark("Suggest new borehole sites")
    GROUP = Group.CHECK
    HELP = (
        mark(
            "Finds where new boreholes would most reduce doubt about the class: where PL is near a class limit, "
            "uncertain or unknown, and far from existing holes."
        ),
        mark("An assessed mesh. A weight field, such as houses in each cell, favours where it matters most."),
        mark("Points in order of priority, spread out."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.features("INPUT", tr("Assessed mesh"), p.POLYGONS),
            p.number("COUNT", tr("Number of sites"), 10, 1, 10_000, 0),
            p.field("WEIGHT_FIELD", tr("Weight, such as houses"), "INPUT"),
            p.number("SPACING", tr("Least distance between sites (m)"), 500.0, 10, 1e5, 1),
            p.sink("OUTPUT", tr("Suggested borehole sites"), p.POINTS),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.suggest_drilling import run

        run(job)
