"""Run `krigevolume`: estimate the ground on 1 m slices, and the liquefied layer under each cell."""

from __future__ import annotations

from functools import partial

import numpy as np

from ....liq_core.arrays import Array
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
from ...styles.raster import CHANCE_SCALE, CHANCE_SYMBOL, ColourScale, apply_scale, error_scale, value_scale
from ..inputs.assessed_map import read_assessed_map
from ..inputs.scenario import read_scenario
from ..inputs.shaking import read_shaking
from ..job import Job
from .volume_metadata import VolumeMetadata

_RASTER_OUTPUTS = ("OUTPUT", "ERROR", "CHANCE")
_BY_ELEVATION = 0
"""The index of "Elevation" among the choices of "LEVELS"."""


def run(job: Job) -> None:
    assessed_map = read_assessed_map(job)
    scenario = read_scenario(job)
    boreholes = job.boreholes()
    mesh = job.layer("MESH")
    settings = _read_settings(job)
    for name in _RASTER_OUTPUTS:
        if job.outputs.wants(name):
            job.outputs.require_suffix(name, "tif", "tiff")

    # The ground is estimated at the centre of each pixel of the output rasters.
    grid = PixelGrid.covering(mesh.native_polygons)
    places = mesh.reprojection.to_lonlat(grid.centres)
    shaking = _read_shaking_at_pixels(job, mesh, grid) if settings.variable == Variable.FL else None
    dem_heights_m = None
    if job.is_given("DEM"):
        dem_heights_m = job.raster("DEM").sample_heights(places, job.feedback_without_progress)
    volume = krige_volume(
        boreholes, places, shaking, scenario, settings, dem=dem_heights_m, on_map=assessed_map, feedback=job.feedback
    )

    _write_rasters(job, volume, grid, mesh)
    cell_results = liquefied_layers(volume, grid.pixel_of_cell, earlier=earlier_results_of(mesh), feedback=job.feedback)
    job.outputs.write_layer("CELLS", Features.on_layer(mesh, cell_results), Style(Theme.EXPECTED_THICKNESS))
    job.write_html("REPORT", lambda: volume_report(volume, job.record))


def _read_settings(job: Job) -> VolumeSettings:
    return VolumeSettings(
        variable=Variable(job.choice("VARIABLE")),
        by_elevation=job.choice("LEVELS") == _BY_ELEVATION,
        pooled=bool(job.choice("VARIOGRAMS")),
        with_nugget=job.switch("FIT_NUGGET"),
        water_at_surface=job.switch("WATER_AT_SURFACE"),
        liquefied_fl=job.number("FL_LIMIT"),
        strong_fl=job.number("STRONG_FL"),
        limit_n=job.number("N_LIMIT"),
        # These two are read from the record, because they may have been taken from the assessed map.
        max_distance_m=job.record.parameters["MAX_DISTANCE"],
        variogram=variogram_of(job.record.parameters),
    )


def _read_shaking_at_pixels(job: Job, mesh: Layer, grid: PixelGrid) -> float | Array:
    """One value for all pixels, or a value for each."""
    shaking = read_shaking(job, mesh)
    if isinstance(shaking, np.ndarray):
        return grid.values_at_pixels(mesh.native_polygons, shaking)
    return shaking


def _write_rasters(job: Job, volume: Volume, grid: PixelGrid, mesh: Layer) -> None:
    """Write the kriged values, the chance of liquefaction and the standard error, each with a band for each slice."""
    settings = volume.settings
    symbol = settings.variable.name
    band_names = [volume.slice_name(index) for index in range(len(volume.slices))]
    # The rasters open on the slice with the most liquefied ground. Bands are numbered from 1.
    shown_band = int(np.nansum(volume.chance, axis=1).argmax()) + 1

    def write_raster(name: str, values: Array, scale: ColourScale, metadata: VolumeMetadata | None) -> None:
        stored_metadata = {} if metadata is None else {METADATA_KEY: metadata.to_json()}
        bands = Bands(grid, mesh.crs, values, band_names, stored_metadata)
        job.outputs.write_file(name, bands.write, partial(apply_scale, scale=scale, band=shown_band))

    metadata = VolumeMetadata(symbol, settings.by_elevation, volume.slices[0].top, settings.thresholds)
    write_raster("OUTPUT", volume.values, value_scale(symbol, settings.thresholds), metadata)
    write_raster("CHANCE", volume.chance, CHANCE_SCALE, metadata._replace(variable=CHANCE_SYMBOL))
    write_raster("ERROR", volume.errors, error_scale(symbol), metadata=None)
