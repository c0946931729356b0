"""Run `createmesh`: cover an extent or a layer with square cells."""

from __future__ import annotations

from ....liq_core.geometry.mesh import create_mesh
from ....liq_core.geometry.mesh_size import MeshSize
from ....liq_core.text import tr
from ...layers.crs import jgd2011
from ...layers.errors import empty_extent_error
from ...layers.reprojection import Reprojection
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job


def run(job: Job) -> None:
    size = MeshSize(job.choice("SIZE"))
    if job.one_of("EXTENT", "AREA") == "EXTENT":
        mesh = create_mesh(_read_extent(job), size, job.feedback)
    else:
        area = job.layer("AREA")
        mesh = create_mesh(area.polygons if area.has_polygons else area.bounds, size, job.feedback)
    job.feedback.info(tr("{count:,} cells of {size}.", count=len(mesh.cells), size=size.title))
    job.outputs.write_layer("OUTPUT", Features.on_rectangles(mesh.cells, {"mesh_code": mesh.codes}), Style(Theme.MESH))


def _read_extent(job: Job) -> tuple[float, float, float, float]:
    """West, south, east and north, in JGD2011 degrees. An extent without a CRS is taken to be in those already."""
    crs = job.algorithm.parameterAsExtentCrs(job.parameters, "EXTENT", job.context)
    extent = job.algorithm.parameterAsExtent(job.parameters, "EXTENT", job.context)
    if extent.isNull():
        raise empty_extent_error()
    if not crs.isValid():
        crs = jgd2011()
    return Reprojection(crs, "", job.context.transformContext()).bounds(extent)
