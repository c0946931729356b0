"""The help and parameters of the algorithm `groundwater`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class Groundwater(Algorithm):
    TITLE = mark("Groundwater surface")
    GROUP = Group.PREPARE
    HELP = Help(
        purpose=mark("Interpolates the water depth between boreholes. It is never above the ground."),
        needs=mark(
            "Boreholes with water levels, and a mesh. With lowland polygons, only the boreholes and cells inside them "
            "count."
        ),
        gives=mark(
            "The mesh with gwl_m, for the water-depth field of the mesh assessment. Optionally, the boreholes with "
            "missing levels filled in."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            p.mesh(),
            p.number(
                "OFFSET", tr("Seasonal offset (m; negative raises the water)"), default=0.0, minimum=-99, maximum=99
            ),
            p.vector_input("LOWLAND", tr("Lowland"), p.POLYGONS, optional=True),
            *p.advanced(
                p.choice("INTERPOLATION", tr("Interpolation"), (tr("Kriging"), tr("Inverse distance"))),
                p.max_distance(default=2000),
            ),
            *shared.variogram_parameters(),
            p.layer_output("OUTPUT", tr("Depth of the water table"), p.POLYGONS),
            p.layer_output(
                "FILLED", tr("Boreholes with water levels filled in"), p.POINTS, optional=True, create_by_default=False
            ),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.groundwater import run

        run(job)
