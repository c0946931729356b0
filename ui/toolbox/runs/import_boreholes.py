"""Run `importboreholes`: read borehole logs from XML, CSV and Excel files."""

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
    soil_table = SoilTable.read(names=job.text("SOIL_NAMES"))
    crs = job.algorithm.parameterAsCrs(job.parameters, "CRS", job.context)
    if crs.isValid():
        job.record.parameters["CRS"] = crs.authid()
    path = job.text(job.one_of("FOLDER", "FILE")) or ""
    boreholes = read_boreholes(
        path,
        crs=table_crs(crs, Axes(job.choice("AXES")), job.context.transformContext()),
        latest_water=bool(job.choice("WATER")),
        soils=soil_table,
        feedback=job.feedback,
        columns=job.text("COLUMNS"),
    )
    write_boreholes(job, boreholes, soil_table)
