"""Run `groundwater`: interpolate the water depth between boreholes."""

from __future__ import annotations

from ....liq_core.evidence.groundwater import WaterSettings, groundwater
from ....liq_core.geostatistics.surfaces import Interpolation
from ...layers.engine_inputs import feature_rows
from ...layers.from_settings import variogram_of
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job


def run(job: Job) -> None:
    boreholes = job.boreholes()
    mesh = job.layer("MESH")
    lowland = job.optional_layer("LOWLAND")
    job.inherit_scenario("MESH")
    settings = WaterSettings(
        Interpolation(job.choice("INTERPOLATION")),
        job.number("OFFSET"),
        job.number("MAX_DISTANCE"),
        lowland.polygons if lowland else None,
        variogram_of(job.record.parameters),
    )
    water_depth_m, filled_boreholes = groundwater(boreholes, mesh.points, settings, feedback=job.feedback)
    job.outputs.write_layer("OUTPUT", Features.on_layer(mesh, {"gwl_m": water_depth_m}), Style(Theme.GROUNDWATER))
    if job.outputs.wants("FILLED"):
        borehole_layer = job.layer("BOREHOLES")
        # Put the intervals back in the order of the layer's features. Features that were rejected get no value.
        water_levels = filled_boreholes.intervals[["gwl_m", "gwl_est"]].set_axis(feature_rows(boreholes.intervals))
        water_levels = water_levels.reindex(range(len(borehole_layer)))
        job.outputs.write_layer("FILLED", Features.on_layer(borehole_layer, water_levels), Style(Theme.LOGS))
