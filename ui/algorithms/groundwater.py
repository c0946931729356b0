from __future__ import annotations

from collections.abc import Iterable

from ...liq_core.evidence.groundwater import WaterSettings, groundwater
from ...liq_core.geostatistics.surfaces import Interpolation
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..jobs.scenario import variogram_of, variogram_parameters
from ..layers.inputs import feature_rows
from ..layers.writing import Features
from ..styles.entries import Style, Theme


class Groundwater(Algorithm):
    TITLE = mark("Groundwater surface")
    GROUP = Group.PREPARE
    HELP = (
        mark("Interpolates the water depth between boreholes. It is never above the ground."),
        mark(
            "Boreholes with water levels, and a mesh. With lowland polygons, only the holes and cells inside them "
            "count."
        ),
        mark(
            "The mesh with gwl_m, for the water-depth field of the mesh assessment. Optionally, the boreholes with "
            "missing levels filled in."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            p.mesh(),
            p.number("OFFSET", tr("Seasonal offset (m; negative raises the water)"), 0.0, -99, 99),
            p.features("LOWLAND", tr("Lowland"), p.POLYGONS, optional=True),
            *p.advanced(
                p.choice("INTERPOLATION", tr("Interpolation"), (tr("Kriging"), tr("Inverse distance"))),
                p.max_distance(2000),
            ),
            *variogram_parameters(),
            p.sink("OUTPUT", tr("Depth of the water table"), p.POLYGONS),
            p.sink("FILLED", tr("Boreholes with water levels filled in"), p.POINTS, optional=True, by_default=False),
        ]

    def execute(self, job: Job) -> None:
        boreholes, mesh, lowland = job.boreholes(), job.layer("MESH"), job.optional_layer("LOWLAND")
        job.inherit("MESH")
        settings = WaterSettings(
            Interpolation(job.choice("INTERPOLATION")),
            job.number("OFFSET"),
            job.number("MAX_DISTANCE"),
            lowland.polygons if lowland else None,
            variogram_of(job.record.parameters),
        )
        depths, filled = groundwater(boreholes, mesh.points, settings, feedback=job.feedback)
        job.outputs.layer("OUTPUT", Features.on_layer(mesh, {"gwl_m": depths}), Style(Theme.GROUNDWATER))
        if job.outputs.wants("FILLED"):
            holes = job.layer("BOREHOLES")
            every_row = (
                filled.intervals[["gwl_m", "gwl_est"]]
                .set_axis(feature_rows(boreholes.intervals))
                .reindex(range(len(holes)))
            )
            job.outputs.layer("FILLED", Features.on_layer(holes, every_row), Style(Theme.LOGS))
