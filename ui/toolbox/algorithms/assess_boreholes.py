"""The help and parameters of the algorithm `assessboreholes`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class AssessBoreholes(Algorithm):
    TITLE = mark("Assess boreholes (FL, PL)")
    GROUP = Group.ASSESS
    HELP = Help(
        purpose=mark("Computes FL for each depth interval, and PL and settlement for each borehole."),
        needs=mark("A borehole layer, and the shaking: one of its fields, or one value."),
        gives=mark(
            "A point for each borehole with PL, settlement, risk class and housing-lot rank; and a table of every "
            "interval, with the reason where it was not assessed."
        ),
        cautions=(mark("A borehole that ends above 20 m in soft ground gives a lower bound, and is marked."),),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            shared.settings_from_map_parameter(),
            *shared.scenario_parameters("BOREHOLES"),
            shared.legend_parameter(),
            *p.advanced(shared.lot_basis_parameter()),
            p.layer_output("OUTPUT", tr("Risk at boreholes"), p.POINTS),
            p.layer_output("INTERVALS", tr("FL by depth"), p.TABLE, optional=True),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.assess_boreholes import run

        run(job)
