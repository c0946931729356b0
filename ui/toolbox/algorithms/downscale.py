from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group

if TYPE_CHECKING:
    from ..job import Job


class Downscale(Algorithm):
    TITLE = mark("Downscale by landform")
    GROUP = Group.ASSESS
    HELP = (
        mark(
            "Averages coarse results, such as 250 m, for each landform class, and gives each fine cell the mean of "
            "its class."
        ),
        mark("An assessed coarse mesh and a fine mesh, each with a landform field that uses the same codes."),
        mark("The fine mesh with PL, settlement and risk. A class with no coarse cell is no data."),
        mark(
            "Give the boreholes and the old ponds again. Without them, a coarse cell's worst borehole and its pond "
            "count for every fine cell in it."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.features("INPUT", tr("Coarse results"), p.POLYGONS),
            p.field("INPUT_FIELD", tr("Landform of the coarse cells"), "INPUT", optional=False, default="landform"),
            p.features("MESH", tr("Fine mesh"), p.POLYGONS),
            p.field("MESH_FIELD", tr("Landform of the fine cells"), "MESH", optional=False, default="landform"),
            p.number("RADIUS", tr("Average within this distance (m; empty for the whole area)"), None, 0, 1e6, 1),
            p.features("BOREHOLES", tr("Boreholes of the coarse results"), p.POINTS, optional=True),
            shared.ponds_parameter(),
            *p.advanced(shared.improved_parameter(), shared.worst_hole_parameter(), shared.legend_parameter(None)),
            *shared.share_parameters(),
            p.sink("OUTPUT", tr("Liquefaction risk"), p.POLYGONS),
            p.sink("SETTLEMENT", tr("Settlement from liquefaction"), p.POLYGONS, optional=True),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.downscale import run

        run(job)
