"""The work of the algorithm `groundwater`."""

from __future__ import annotations

from ....liq_core.evidence.groundwater import WaterSettings, groundwater
from ....liq_core.geostatistics.surfaces import Interpolation
from ...layers.engine_inputs import feature_rows
from ...layers.from_settings import variogram_of
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job


def run(job: Job) -> None:
    boreholes, mesh, lowland = job.boreholes(), job.layer("MESH"), job.optional_layer("LOWLAND")
    job.inherit_scenario("MESH")
    settings = WaterSettings(
        Interpolation(job.choice("INTERPOLATION")),
        job.number("OFFSET"),
        job.number("MAX_DISTANCE"),
        lowland.polygons if lowland else None,
        variogram_of(job.record.parameters),
    )
    depths, filled = groundwater(boreholes, mesh.points, settings, feedback=job.feedback)
    job.outputs.write_layer("OUTPUT", Features.on_layer(mesh, {"gwl_m": depths}), Style(Theme.GROUNDWATER))
    if job.outputs.wants("FILLED"):
        holes = job.layer("BOREHOLES")
        every_row = (
            filled.intervals[["gwl_m", "gwl_est"]]
            .set_axis(feature_rows(boreholes.intervals))
            .reindex(range(len(holes)))
        )
        job.outputs.write_layer("FILLED", Features.on_layer(holes, every_row), Style(Theme.LOGS))
