"""The help and parameters of the algorithm `applyoverrides`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class ApplyOverrides(Algorithm):
    TITLE = mark("Apply old ponds and improved ground")
    GROUP = Group.PONDS
    HELP = Help(
        purpose=mark(
            "Forces cells on an old pond, marsh or channel to the highest class, and cells on improved ground to the "
            "lowest. Run it again after editing the ponds: it starts from the computed class."
        ),
        needs=mark(
            "An assessed mesh, and any polygon layers. A feature whose kind is improved ground is never taken for a "
            "pond."
        ),
        gives=mark("The mesh with its classes forced and hatched. PL and settlement keep their computed values."),
        cautions=(
            mark(
                "Earlier ponds stay until you give a pond layer or clear them. Improved ground must be given each time."
            ),
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.vector_input("INPUT", tr("Assessed mesh"), p.POLYGONS),
            shared.ponds_parameter(),
            shared.improved_parameter(),
            *p.advanced(shared.optional_legend_parameter()),
            *shared.override_parameters(),
            p.layer_output("OUTPUT", tr("Liquefaction risk with old ponds"), p.POLYGONS),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.apply_overrides import run

        run(job)
