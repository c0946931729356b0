"""The work of the algorithm `krigevolume`."""

from __future__ import annotations

import json
from functools import partial

import numpy as np

from ....liq_core.geometry.grid import PixelGrid
from ....liq_core.volume.layers import liquefied_layers
from ....liq_core.volume.model import Volume, krige_volume
from ....liq_core.volume.settings import Variable, VolumeSettings
from ...documents.reports.volume import volume_report
from ...layers.engine_inputs import earlier_results_of
from ...layers.from_settings import variogram_of
from ...layers.rasters import METADATA_KEY, Bands
from ...layers.reading import Layer
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ...styles.raster import CHANCE_SCALE, CHANCE_SYMBOL, apply_scale, error_scale, value_scale
from ..inputs import scenario as shared
from ..inputs.shaking import read_shaking
from ..job import Job


def run(job: Job) -> None:
    on_map = shared.map_behind(job)
    scenario, boreholes, mesh, settings = (
        shared.read_scenario(job),
        job.boreholes(),
        job.layer("MESH"),
        _settings(job),
    )
    for name in filter(job.outputs.wants, ("OUTPUT", "ERROR", "CHANCE")):
        job.outputs.require_suffix(name, "tif", "tiff")
    grid = PixelGrid.covering(mesh.native_polygons)
    places = mesh.reprojection.to_lonlat(grid.centres)
    shaking = read_shaking(job, mesh) if settings.variable == Variable.FL else None
    if isinstance(shaking, np.ndarray):
        shaking = grid.values_at_pixels(mesh.native_polygons, shaking)
    dem = job.raster("DEM").sample_heights(places, job.feedback.part(0, 0)) if job.is_given("DEM") else None
    volume = krige_volume(boreholes, places, shaking, scenario, settings, dem=dem, on_map=on_map, feedback=job.feedback)
    _write_rasters(job, volume, grid, mesh)
    layers = liquefied_layers(volume, grid.pixel_of_cell, earlier=earlier_results_of(mesh), feedback=job.feedback)
    job.outputs.write_layer("CELLS", Features.on_layer(mesh, layers), Style(Theme.EXPECTED_THICKNESS))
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
        variogram=variogram_of(job.record.parameters),
    )


def _write_rasters(job: Job, volume: Volume, grid: PixelGrid, mesh: Layer) -> None:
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
        ("CHANCE", volume.chance, CHANCE_SCALE, {METADATA_KEY: json.dumps({**facts, "variable": CHANCE_SYMBOL})}),
        ("ERROR", volume.errors, error_scale(symbol), {}),
    ):
        job.outputs.write_file(
            name, Bands(grid, mesh.crs, values, names, metadata).write, partial(apply_scale, scale=scale, band=band)
        )
