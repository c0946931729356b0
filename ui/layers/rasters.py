"""Read and write raster files through GDAL."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransformContext, QgsRasterLayer

from ...liq_core.arrays import Array, blank_where
from ...liq_core.errors import InputError
from ...liq_core.evidence.terrain import blank_impossible_heights
from ...liq_core.feedback import Feedback
from ...liq_core.geometry.grid import PixelGrid
from ...liq_core.text import tr
from .gdal_errors import gdal_errors
from .reprojection import Reprojection

NODATA = -9999.0
METADATA_KEY = "LIQMAP"
"""The item of a GeoTIFF's metadata in which LiqMap describes the file."""
_TILE_PX = 1024
"""A raster is sampled in square tiles of this size, so that a large one is never in memory all at once."""
_USUAL_NODATA_VALUES = (-99999, -32768, -32767, -9999, -999, 9999, 32767, 65535)
_LARGEST_REAL_VALUE = 1e30
_WHITE = 255


class _Window(NamedTuple):
    """A rectangle of pixels."""

    left: int
    top: int
    width: int
    height: int


class Raster:
    """A raster file that is open for reading.

    Positions are arrays of shape (points, 2). `lonlat` is in JGD2011 degrees, and `pixels` holds columns and rows.
    """

    def __init__(self, layer: QgsRasterLayer, context: QgsCoordinateTransformContext | None = None) -> None:
        self.name = layer.name()
        self.crs = layer.crs()
        self._dataset: Any = gdal.Open(layer.source()) if layer.providerType() == "gdal" else None
        if self._dataset is None:
            raise InputError(tr("{layer} is not a raster file. Export the area as a GeoTIFF first.", layer=self.name))
        self.reprojection = Reprojection(self.crs, self.name, context)
        self.shape = (self._dataset.RasterYSize, self._dataset.RasterXSize)
        self.band_count: int = self._dataset.RasterCount
        geotransform = np.reshape(self._dataset.GetGeoTransform(), (2, 3))
        self._origin = geotransform[:, 0]
        self._pixel_to_map = geotransform[:, 1:]

    @property
    def stored_metadata(self) -> str | None:
        """The description that LiqMap stored in the file, or None if LiqMap did not make the file."""
        return self._dataset.GetMetadataItem(METADATA_KEY) or None

    def to_map(self, pixels: Array) -> Array:
        """The x and y of pixel positions, in the raster's CRS."""
        columns = pixels[:, :1]
        rows = pixels[:, 1:]
        return self._origin + columns * self._pixel_to_map[:, 0] + rows * self._pixel_to_map[:, 1]

    def to_pixels(self, lonlat: Array) -> Array:
        """The column and row of the pixel under each point. Both are -1 for a point outside the raster."""
        map_to_pixel = np.linalg.inv(self._pixel_to_map)
        offsets = self.reprojection.from_lonlat(lonlat) - self._origin
        pixels = np.floor(offsets[:, :1] * map_to_pixel[:, 0] + offsets[:, 1:] * map_to_pixel[:, 1])
        height, width = self.shape
        is_inside = ((pixels >= 0) & (pixels < (width, height))).all(axis=1)
        return np.where(is_inside[:, None], pixels, -1).astype(int)

    def sample(self, lonlat: Array, band_number: int, feedback: Feedback) -> Array:
        """The value of the pixel under each point, with the band's scale and offset applied.

        It is NaN outside the raster and where the file says that there is no data. Bands are numbered from 1.
        """
        if not 1 <= band_number <= self.band_count:
            raise InputError(tr("{layer} has no band {band}.", layer=self.name, band=band_number))
        band = self._dataset.GetRasterBand(band_number)
        pixels = self.to_pixels(lonlat)
        values = np.full(len(pixels), np.nan)
        groups = self._group_by_tile(pixels)
        for number, point_indexes in enumerate(groups):
            feedback.step(number / len(groups))
            values[point_indexes] = self._read_pixels(band, pixels[point_indexes])
        return values * (band.GetScale() or 1) + (band.GetOffset() or 0)

    def _group_by_tile(self, pixels: Array) -> list[Array]:
        """For each tile that has points in it, the indexes of those points."""
        inside_indexes = np.flatnonzero(pixels[:, 0] >= 0)
        if not len(inside_indexes):
            return []
        tile_columns, tile_rows = (pixels[inside_indexes] // _TILE_PX).T
        _, width = self.shape
        tile_keys = tile_rows * width + tile_columns
        order = np.argsort(tile_keys, kind="stable")
        group_starts = np.flatnonzero(np.diff(tile_keys[order])) + 1
        return np.split(inside_indexes[order], group_starts)

    def _read_pixels(self, band: Any, pixels: Array) -> Array:
        """The values of some pixels that lie close together, with NaN for no data."""
        top_left = pixels.min(axis=0)
        size = pixels.max(axis=0) - top_left + 1
        window = _Window(*top_left.tolist(), *size.tolist())
        columns, rows = (pixels - top_left).T
        has_data = self._read(band.GetMaskBand(), window)[rows, columns] > 0
        return np.where(has_data, self._read(band, window)[rows, columns], np.nan)

    def sample_heights(self, lonlat: Array, feedback: Feedback) -> Array:
        """Ground heights in metres from the first band, with NaN for those that are missing or impossible."""
        heights_m = blank_impossible_heights(self.sample(lonlat, 1, feedback), self.name, feedback)
        if np.isnan(heights_m).all():
            feedback.warn(tr("{layer} has no height here. Check its extent and CRS.", layer=self.name))
        return heights_m

    def sample_measurements(self, lonlat: Array, band_number: int, feedback: Feedback) -> Array:
        """Like `sample`, but values such as -9999 also count as no data, even if the file does not say so."""
        values = self.sample(lonlat, band_number, feedback)
        is_nodata = np.isin(values, _USUAL_NODATA_VALUES) | (np.abs(values) > _LARGEST_REAL_VALUE)
        if is_nodata.any():
            feedback.warn(
                tr("{layer} holds {value:g}, which is taken as no data.", layer=self.name, value=values[is_nodata][0])
            )
        return blank_where(values, is_nodata)

    def rgb(self, left: int, top: int, width: int, height: int) -> Array:
        """Part of a colour, grey or paletted scan, as bytes of shape (height, width, 3). No data is white."""
        window = _Window(left, top, width, height)
        first_band = self._dataset.GetRasterBand(1)
        colour_table = first_band.GetColorTable()
        if colour_table is not None:
            colours = [colour_table.GetColorEntry(index)[:3] for index in range(colour_table.GetCount())]
            image = np.array(colours, dtype=np.uint8).take(self._read(first_band, window), axis=0, mode="clip")
        else:
            band_numbers = (1, 2, 3) if self.band_count >= 3 else (1, 1, 1)
            channels = [self._read(self._dataset.GetRasterBand(number), window) for number in band_numbers]
            values = np.stack(channels, axis=-1)
            if values.dtype == np.uint16:
                values = values >> 8
            image = values.astype(np.uint8)
        image[self._read(first_band.GetMaskBand(), window) == 0] = _WHITE
        return image

    def _read(self, band: Any, window: _Window) -> Array:
        try:
            values = band.ReadAsArray(*window)
        except RuntimeError:  # GDAL raises this only if another plugin has turned on its exceptions.
            values = None
        if values is None:
            raise InputError(tr("{layer} is damaged and cannot be read. Get the file again.", layer=self.name))
        return np.asarray(values)


@dataclass(frozen=True)
class Bands:
    """The content of a raster output."""

    grid: PixelGrid
    crs: QgsCoordinateReferenceSystem
    values: Array
    """The shape is (bands, pixels), for the pixels listed in `grid.pixels`. NaN is no data."""
    names: Sequence[str]
    metadata: Mapping[str, str]

    def write(self, path: Path, feedback: Feedback) -> None:
        """Write a GeoTIFF of 32-bit reals."""
        height, width = self.grid.shape
        options = ["COMPRESS=DEFLATE", "INTERLEAVE=BAND", "BIGTIFF=IF_SAFER"]
        with gdal_errors():
            driver = gdal.GetDriverByName("GTiff")
            dataset = driver.Create(str(path), width, height, len(self.names), gdal.GDT_Float32, options)
            if dataset is None:
                return  # `gdal_errors` raises the reason.
            band = None
            try:
                dataset.SetGeoTransform(self.grid.geotransform)
                dataset.SetProjection(self.crs.toWkt())
                dataset.SetMetadata(dict(self.metadata))
                for index, name in enumerate(self.names):
                    feedback.step(index / len(self.names))
                    band = dataset.GetRasterBand(index + 1)
                    band.SetDescription(name)
                    band.SetNoDataValue(NODATA)
                    band.WriteRaster(0, 0, width, height, self._band_image(index).tobytes())
                dataset.FlushCache()
            finally:
                # A traceback would keep the file open through these variables, and Windows could not delete it.
                band = dataset = None

    def _band_image(self, index: int) -> Array:
        image = np.full(self.grid.shape, NODATA, dtype=np.float32)
        image.flat[self.grid.pixels] = np.nan_to_num(self.values[index], nan=NODATA)
        return image
