"""The help and parameters of the algorithm `suggestdrilling`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class SuggestDrilling(Algorithm):
    TITLE = mark("Suggest new borehole sites")
    GROUP = Group.CHECK
    HELP = Help(
        purpose=mark(
            "Finds where new boreholes would most reduce the uncertainty of the class: where PL is near a class limit, "
            "uncertain or unknown, and far from existing boreholes."
        ),
        needs=mark(
            "An assessed mesh. A weight field, such as houses in each cell, gives priority to the cells that matter "
            "most."
        ),
        gives=mark("Points in order of priority, spread out."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.vector_input("INPUT", tr("Assessed mesh"), p.POLYGONS),
            p.number("COUNT", tr("Number of sites"), default=10, minimum=1, maximum=10_000, decimals=0),
            p.field("WEIGHT_FIELD", tr("Weight, such as houses"), parent="INPUT"),
            p.number(
                "SPACING", tr("Minimum distance between sites (m)"), default=500.0, minimum=10, maximum=1e5, decimals=1
            ),
            p.layer_output("OUTPUT", tr("Suggested borehole sites"), p.POINTS),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.suggest_drilling import run

        run(job)
