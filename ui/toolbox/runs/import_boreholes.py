"""The work of the algorithm `importboreholes`."""

from __future__ import annotations

from ....liq_core.boreholes.importer import read_boreholes
from ....liq_core.boreholes.positions import Axes
from ....liq_core.boreholes.soil_table import SoilTable
from ...layers.bulk import without_cycle_collection
from ...layers.reprojection import table_crs
from ..job import Job
from .borehole_outputs import write_boreholes


@without_cycle_collection()
def run(job: Job) -> None:
    soils = SoilTable.read(names=job.text("SOIL_NAMES"))
    crs = job.algorithm.parameterAsCrs(job.parameters, "CRS", job.context)
    if crs.isValid():
        job.record.parameters["CRS"] = crs.authid()
    boreholes = read_boreholes(
        job.text(job.one_of("FOLDER", "FILE")) or "",
        crs=table_crs(crs, Axes(job.choice("AXES")), job.context.transformContext()),
        latest_water=bool(job.choice("WATER")),
        soils=soils,
        feedback=job.feedback,
        columns=job.text("COLUMNS"),
    )
    write_boreholes(job, boreholes, soils)
