"""The help and parameters of the algorithm `comparemaps`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class CompareMaps(Algorithm):
    TITLE = mark("Compare two maps")
    GROUP = Group.CHECK
    HELP = Help(
        purpose=mark("Shows where one result is of a higher or lower class than another."),
        needs=mark(
            "An assessed mesh, and another scenario's or an outside result such as the prefecture's, on any polygons. "
            "For an outside one, choose its field of PL values or classes."
        ),
        gives=mark("The cells with the difference in class and in PL. Where either map has no class, there is none."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        scales = (
            tr("PL value"),
            tr("Classes from 0 (lowest) to 3"),
            tr("Classes from 1 (lowest) to 4"),
            tr("Classes from 1 (highest) to 4"),
        )
        return [
            p.vector_input("INPUT", tr("Assessed mesh"), p.POLYGONS),
            p.vector_input("OTHER", tr("The map to compare it with"), p.POLYGONS),
            p.field("OTHER_FIELD", tr("Its field of PL or class (empty for a LiqMap result)"), parent="OTHER"),
            p.choice("SCALE", tr("What that field's numbers are"), scales, default=None),
            p.text("OTHER_NAME", tr("Its name")),
            p.layer_output("OUTPUT", tr("Difference in class"), p.POLYGONS),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.compare_maps import run

        run(job)
