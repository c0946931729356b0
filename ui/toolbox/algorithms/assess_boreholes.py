from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group

if TYPE_CHECKING:
    from ..job import Job


class AssessBoreholes(Algorithm):
    TITLE = mark("Assess boreholes (FL, PL)")
    GROUP = Group.ASSESS
    HELP = (
        mark("Computes FL for each depth interval, and PL and settlement for each borehole."),
        mark("A borehole layer, and the shaking: one of its fields, or one value."),
        mark(
            "A point for each hole with PL, settlement, risk class and housing-lot rank; and a table of every "
            "interval, with the reason where it was not assessed."
        ),
        mark("A hole that stops above 20 m in soft ground gives a lower bound, and is marked."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            shared.like_map_parameter(),
            *shared.scenario_parameters("BOREHOLES"),
            shared.legend_parameter(),
            *p.advanced(shared.lot_basis_parameter()),
            p.sink("OUTPUT", tr("Risk at boreholes"), p.POINTS),
            p.sink("INTERVALS", tr("FL by depth"), p.TABLE, optional=True),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.assess_boreholes import run

        run(job)
