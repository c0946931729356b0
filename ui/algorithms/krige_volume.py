from __future__ import annotations

import json
from collections.abc import Iterable
from functools import partial

import numpy as np
from qgis.core import QgsProcessingParameterRasterDestination

from ...liq_core.geometry.grid import Grid
from ...liq_core.text import mark, tr
from ...liq_core.volume.layers import liquefied_layers
from ...liq_core.volume.model import Volume, krige_volume
from ...liq_core.volume.settings import Variable, VolumeSettings
from ..jobs import parameters as p
from ..jobs import scenario as shared
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..jobs.shaking import read_shaking
from ..layers.inputs import earlier_of
from ..layers.rasters import METADATA_KEY, Bands
from ..layers.reading import Layer
from ..layers.writing import Features
from ..reports.volume import volume_report
from ..styles.entries import Style, Theme
from ..styles.raster import CHANCE, CHANCE_SCALE, apply_scale, error_scale, value_scale


class KrigeVolume(Algorithm):
    TITLE = mark("3-D ground (krige FL or N by slice)")
    GROUP = Group.GROUND
    HELP = (
        mark(
            "Shows the shape of the liquefied ground on 1 m slices down to 30 m: the chance that each depth "
            "liquefies, from the same boreholes and weights as the map."
        ),
        mark(
            "A borehole layer, a mesh, and for FL the shaking. Slices by elevation need collar heights. Give the "
            "assessed map as the mesh to keep its water depths, landform and ponds."
        ),
        mark(
            "Cells with the expected liquefied thickness and the base of the strongly liquefied layer; GeoTIFFs of "
            "the chance, the kriged FL or N and its standard error, with a band for each slice; and a report."
        ),
        mark(
            "The kriged FL or N, and liq_m, follow Yoshida, Miyajima and Kitaura. They suit uniform fill only: in "
            "layered ground, averaging hides the weak layers."
        ),
        mark(
            "Above the ground and beyond the boreholes there is no data, which does not mean safe. A limit N takes no "
            "account of the soil, so it suits only uniform sandy fill."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            p.mesh(),
            *shared.scenario_parameters("MESH"),
            p.choice("VARIABLE", tr("Value to krige"), (tr("FL"), tr("N value"))),
            p.choice("LEVELS", tr("Slice by"), (tr("Elevation"), tr("Depth"))),
            *p.advanced(
                p.raster("DEM", tr("Ground height (DEM; empty uses the collar heights)"), optional=True),
                p.choice("VARIOGRAMS", tr("Variogram"), (tr("One for each slice"), tr("One pooled from all slices"))),
                p.switch("FIT_NUGGET", tr("Fit a nugget (the paper fits none)"), True),
                p.switch("WATER_AT_SURFACE", tr("Put the water table at the surface")),
                p.number("FL_LIMIT", tr("Liquefied up to this FL"), 1.0, 0.02, 1.9),
                p.number("STRONG_FL", tr("Strongly liquefied up to this FL"), 0.5, 0.01, 1.9),
                p.number("N_LIMIT", tr("Liquefied up to this N"), 19.0, 1, 49, 1),
                p.max_distance(),
                p.language(),
            ),
            *shared.variogram_parameters(),
            QgsProcessingParameterRasterDestination("OUTPUT", tr("3-D ground")),
            QgsProcessingParameterRasterDestination("ERROR", tr("Standard error of the 3-D ground"), optional=True),
            QgsProcessingParameterRasterDestination("CHANCE", tr("Chance of liquefaction by slice"), optional=True),
            p.sink("CELLS", tr("Liquefied thickness"), p.POLYGONS, optional=True),
            p.file_output("REPORT", tr("Report on the 3-D ground"), "html", optional=True),
        ]

    def execute(self, job: Job) -> None:
        on_map = shared.map_behind(job)
        scenario, boreholes, mesh, settings = (
            shared.read_scenario(job),
            job.boreholes(),
            job.layer("MESH"),
            _settings(job),
        )
        for name in filter(job.outputs.wants, ("OUTPUT", "ERROR", "CHANCE")):
            job.outputs.suffix(name, "tif", "tiff")
        grid = Grid.over(mesh.native_polygons)
        places = mesh.reprojection.to_lonlat(grid.centres)
        shaking = read_shaking(job, mesh) if settings.variable == Variable.FL else None
        if isinstance(shaking, np.ndarray):
            shaking = grid.spread(mesh.native_polygons, shaking)
        dem = job.raster("DEM").heights(places, job.feedback.part(0, 0)) if job.given("DEM") else None
        volume = krige_volume(
            boreholes, places, shaking, scenario, settings, dem=dem, on_map=on_map, feedback=job.feedback
        )
        _write_rasters(job, volume, grid, mesh)
        layers = liquefied_layers(volume, grid.of_cell, earlier=earlier_of(mesh), feedback=job.feedback)
        job.outputs.layer("CELLS", Features.on_layer(mesh, layers), Style(Theme.EXPECTED_THICKNESS))
        job.page("REPORT", lambda: volume_report(volume, job.record))


def _settings(job: Job) -> VolumeSettings:
    return VolumeSettings(
        variable=Variable(job.choice("VARIABLE")),
        by_elevation=job.choice("LEVELS") == 0,
        pooled=bool(job.choice("VARIOGRAMS")),
        with_nugget=job.switch("FIT_NUGGET"),
        water_at_surface=job.switch("WATER_AT_SURFACE"),
        liquefied_fl=job.number("FL_LIMIT"),
        strong_fl=job.number("STRONG_FL"),
        limit_n=job.number("N_LIMIT"),
        max_distance_m=job.record.parameters["MAX_DISTANCE"],
        variogram=shared.variogram_of(job.record.parameters),
    )


def _write_rasters(job: Job, volume: Volume, grid: Grid, mesh: Layer) -> None:
    settings, symbol = volume.settings, volume.settings.variable.name
    facts = {
        "variable": symbol,
        "by_elevation": settings.by_elevation,
        "top": volume.slices[0].top,
        "thresholds": settings.thresholds,
    }
    names = [volume.slice_name(index) for index in range(len(volume.slices))]
    # Open on the slice with the most liquefied ground.
    band = int(np.nansum(volume.chance, axis=1).argmax()) + 1
    for name, values, scale, metadata in (
        ("OUTPUT", volume.values, value_scale(symbol, settings.thresholds), {METADATA_KEY: json.dumps(facts)}),
        ("CHANCE", volume.chance, CHANCE_SCALE, {METADATA_KEY: json.dumps({**facts, "variable": CHANCE})}),
        ("ERROR", volume.errors, error_scale(symbol), {}),
    ):
        job.outputs.file(
            name, Bands(grid, mesh.crs, values, names, metadata).write, partial(apply_scale, scale=scale, band=band)
        )
