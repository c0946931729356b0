"""The help and parameters of the algorithm `downscale`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class Downscale(Algorithm):
    TITLE = mark("Downscale by landform")
    GROUP = Group.ASSESS
    HELP = Help(
        purpose=mark(
            "Averages coarse results, such as 250 m, for each landform class, and gives each fine cell the mean of "
            "its class."
        ),
        needs=mark("An assessed coarse mesh and a fine mesh, each with a landform field that uses the same codes."),
        gives=mark("The fine mesh with PL, settlement and risk. A class with no coarse cell is no data."),
        cautions=(
            mark(
                "Give the boreholes and the old ponds again. Without them, a coarse cell's worst borehole and its pond "
                "count for every fine cell in it."
            ),
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.vector_input("INPUT", tr("Coarse results"), p.POLYGONS),
            p.field(
                "INPUT_FIELD", tr("Landform of the coarse cells"), parent="INPUT", optional=False, default="landform"
            ),
            p.vector_input("MESH", tr("Fine mesh"), p.POLYGONS),
            p.field("MESH_FIELD", tr("Landform of the fine cells"), parent="MESH", optional=False, default="landform"),
            p.number(
                "RADIUS",
                tr("Average within this distance (m; empty for the whole area)"),
                default=None,
                minimum=0,
                maximum=1e6,
                decimals=1,
            ),
            p.vector_input("BOREHOLES", tr("Boreholes of the coarse results"), p.POINTS, optional=True),
            shared.ponds_parameter(),
            *p.advanced(shared.improved_parameter(), shared.worst_hole_parameter(), shared.optional_legend_parameter()),
            *shared.override_parameters(),
            p.layer_output("OUTPUT", tr("Liquefaction risk"), p.POLYGONS),
            p.layer_output("SETTLEMENT", tr("Settlement from liquefaction"), p.POLYGONS, optional=True),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.downscale import run

        run(job)
