"""The help and parameters of the algorithm `sloperank`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class SlopeRank(Algorithm):
    TITLE = mark("Rank steep slopes")
    GROUP = Group.HOUSES
    HELP = Help(
        purpose=mark(
            "Ranks steep slopes A, B or C from their score and the seismic intensity, by Yokohama City's table. Sound "
            "countermeasure works lower the rank by one. It is a screening estimate."
        ),
        needs=mark(
            "Slopes with a score field, and the intensity: a field of the slopes, or of a mesh. Both 5.7 and 6弱 are "
            "understood. Works are 1 or 有 where they are sound."
        ),
        gives=mark("The slopes with their rank, and a count by rank. A slope with no score or intensity gets no rank."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.vector_input("INPUT", tr("Steep slopes"), p.ANY_GEOMETRY),
            p.field("SCORE_FIELD", tr("Score"), parent="INPUT", optional=False),
            p.field("INTENSITY_FIELD", tr("Intensity: from a field of the slopes"), parent="INPUT"),
            p.mesh(optional=True),
            p.field("MESH_FIELD", tr("Intensity: or from a field of the mesh"), parent="MESH"),
            p.field("WORKS_FIELD", tr("Sound countermeasure works"), parent="INPUT"),
            p.layer_output("OUTPUT", tr("Slope rank"), p.ANY_GEOMETRY),
            p.layer_output("COUNTS", tr("Slopes by rank"), p.TABLE, optional=True),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.slope_rank import run

        run(job)
