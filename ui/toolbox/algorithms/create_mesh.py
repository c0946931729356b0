"""The help and parameters of the algorithm `createmesh`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterExtent

from ....liq_core.geometry.mesh_size import MeshSize
from ....liq_core.text import mark, tr
from .. import parameters as p
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class CreateMesh(Algorithm):
    TITLE = mark("Create mesh")
    GROUP = Group.PREPARE
    HELP = Help(
        purpose=mark("Makes the standard grid squares (JIS X 0410), or 100 m or 50 m squares."),
        needs=mark("An extent, which can be taken from the borehole layer, or polygons such as the city boundary."),
        gives=mark("Cells in {datum} with their mesh code."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            QgsProcessingParameterExtent("EXTENT", tr("Extent"), optional=True),
            p.vector_input("AREA", tr("Or a layer to cover"), p.ANY_GEOMETRY, optional=True),
            p.choice("SIZE", tr("Size of a cell"), (size.title for size in MeshSize), default=int(MeshSize.M250)),
            p.layer_output("OUTPUT", tr("Mesh"), p.POLYGONS),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.create_mesh import run

        run(job)
