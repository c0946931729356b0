from __future__ import annotations

from collections.abc import Iterable

from qgis.core import QgsProcessingParameterExtent

from ...liq_core.geometry.mesh import MeshSize, create_mesh
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..layers.complaints import empty_extent
from ..layers.crs import Reprojection, jgd2011
from ..layers.writing import Features
from ..styles.entries import Style, Theme


class CreateMesh(Algorithm):
    TITLE = mark("Create mesh")
    GROUP = Group.PREPARE
    HELP = (
        mark("Makes the standard grid squares (JIS X 0410), or 100 m or 50 m squares."),
        mark("An extent, which can be taken from the borehole layer, or polygons such as the city boundary."),
        mark("Cells in JGD2011 with their mesh code."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            QgsProcessingParameterExtent("EXTENT", tr("Extent"), optional=True),
            p.features("AREA", tr("Or a layer to cover"), p.SHAPES, optional=True),
            p.choice("SIZE", tr("Size of a cell"), (size.title for size in MeshSize), int(MeshSize.M250)),
            p.sink("OUTPUT", tr("Mesh"), p.POLYGONS),
        ]

    def execute(self, job: Job) -> None:
        size = MeshSize(job.choice("SIZE"))
        if job.one_of("EXTENT", "AREA") == "EXTENT":
            mesh = create_mesh(self._extent(job), size, job.feedback)
        else:
            area = job.layer("AREA")
            mesh = create_mesh(area.polygons if area.has_polygons else area.bounds, size, job.feedback)
        job.feedback.info(tr("{count:,} cells of {size}.", count=len(mesh.cells), size=size.title))
        job.outputs.layer("OUTPUT", Features.on_rectangles(mesh.cells, {"mesh_code": mesh.codes}), Style(Theme.MESH))

    def _extent(self, job: Job) -> tuple[float, float, float, float]:
        crs = self.parameterAsExtentCrs(job.parameters, "EXTENT", job.context)
        extent = self.parameterAsExtent(job.parameters, "EXTENT", job.context)
        if extent.isNull():
            raise empty_extent()
        return Reprojection(crs if crs.isValid() else jgd2011(), "", job.context.transformContext()).bounds(extent)
