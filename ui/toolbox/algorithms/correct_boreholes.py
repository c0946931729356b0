"""The help and parameters of the algorithm `correctboreholes`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class CorrectBoreholes(Algorithm):
    TITLE = mark("Apply corrections to boreholes")
    GROUP = Group.PREPARE
    HELP = Help(
        purpose=mark("Applies the corrections and exclusions that were made in a study to imported logs."),
        needs=mark("A borehole layer, and a study's corrections.json. Without it, nothing is changed."),
        gives=mark(
            "The corrected logs, a layer with one point for each borehole, and a list of what was changed and why."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            p.file_input("CORRECTIONS", tr("Corrections"), "*.json"),
            p.layer_output("OUTPUT", tr("Boreholes"), p.POINTS),
            p.layer_output("HOLES", tr("Holes, one point each"), p.POINTS, optional=True),
            p.layer_output("CHANGES", tr("List of corrections"), p.TABLE, optional=True),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.correct_boreholes import run

        run(job)
