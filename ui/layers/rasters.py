"""Raster files, through GDAL."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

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
_TILE_PX = 1024
_USUAL_NODATA, _HUGE = (-99999, -32768, -32767, -9999, -999, 9999, 32767, 65535), 1e30


class Raster:
    def __init__(self, layer: QgsRasterLayer, context: QgsCoordinateTransformContext | None = None) -> None:
        self.name = layer.name()
        self.crs = layer.crs()
        self._dataset: Any = gdal.Open(layer.source()) if layer.providerType() == "gdal" else None
        if self._dataset is None:
            raise InputError(tr("{layer} is not a raster file. Export the area as a GeoTIFF first.", layer=self.name))
        self.reprojection = Reprojection(self.crs, self.name, context)
        self.shape = (self._dataset.RasterYSize, self._dataset.RasterXSize)
        self.band_count: int = self._dataset.RasterCount
        self._affine = np.reshape(self._dataset.GetGeoTransform(), (2, 3))

    @property
    def stored_metadata(self) -> str | None:
        """What LiqMap wrote into the file, if it made it."""
        return self._dataset.GetMetadataItem(METADATA_KEY) or None

    def to_map(self, pixels: Array) -> Array:
        return self._affine[:, 0] + pixels[:, :1] * self._affine[:, 1] + pixels[:, 1:] * self._affine[:, 2]

    def to_pixels(self, lonlat: Array) -> Array:
        """Column and row; -1 outside the raster."""
        inverse = np.linalg.inv(self._affine[:, 1:])
        offset = self.reprojection.from_lonlat(lonlat) - self._affine[:, 0]
        pixels = np.floor(offset[:, :1] * inverse[:, 0] + offset[:, 1:] * inverse[:, 1])
        inside = ((pixels >= 0) & (pixels < self.shape[::-1])).all(axis=1)
        return np.where(inside[:, None], pixels, -1).astype(int)

    def sample(self, lonlat: Array, band_number: int, feedback: Feedback) -> Array:
        """The pixel under each point; NaN outside and on nodata."""
        if not 1 <= band_number <= self.band_count:
            raise InputError(tr("{layer} has no band {band}.", layer=self.name, band=band_number))
        band, pixels = self._dataset.GetRasterBand(band_number), self.to_pixels(lonlat)
        values, inside = np.full(len(pixels), np.nan), np.flatnonzero(pixels[:, 0] >= 0)
        tiles = pixels[inside, 1] // _TILE_PX * self.shape[1] + pixels[inside, 0] // _TILE_PX
        order = np.argsort(tiles, kind="stable")
        groups = np.split(inside[order], np.flatnonzero(np.diff(tiles[order])) + 1) if len(inside) else []
        for number, rows in enumerate(groups):
            feedback.step(number / len(groups))
            low = pixels[rows].min(axis=0)
            window = (*low.tolist(), *(pixels[rows].max(axis=0) - low + 1).tolist())
            column, row = (pixels[rows] - low).T
            valid = self._read(band.GetMaskBand(), window)[row, column] > 0
            values[rows] = np.where(valid, self._read(band, window)[row, column], np.nan)
        return values * (band.GetScale() or 1) + (band.GetOffset() or 0)

    def sample_heights(self, lonlat: Array, feedback: Feedback) -> Array:
        heights = blank_impossible_heights(self.sample(lonlat, 1, feedback), self.name, feedback)
        if np.isnan(heights).all():
            feedback.warn(tr("{layer} has no height here. Check its extent and CRS.", layer=self.name))
        return heights

    def sample_measurements(self, lonlat: Array, band_number: int, feedback: Feedback) -> Array:
        """As `sample`, without the usual marks for no data that the file does not declare."""
        values = self.sample(lonlat, band_number, feedback)
        marks = np.isin(values, _USUAL_NODATA) | (np.abs(values) > _HUGE)
        if marks.any():
            feedback.warn(
                tr("{layer} holds {value:g}, which is taken as no data.", layer=self.name, value=values[marks][0])
            )
        return blank_where(values, marks)

    def rgb(self, left: int, top: int, width: int, height: int) -> Array:
        """Colour, grey and paletted scans alike, as bytes. Where there is no map it is white."""
        window, first = (left, top, width, height), self._dataset.GetRasterBand(1)
        table = first.GetColorTable()
        if table is not None:
            palette = np.array([table.GetColorEntry(index)[:3] for index in range(table.GetCount())], dtype=np.uint8)
            picture = palette.take(self._read(first, window), axis=0, mode="clip")
        else:
            numbers = (1, 2, 3) if self.band_count >= 3 else (1, 1, 1)
            picture = np.stack([self._read(self._dataset.GetRasterBand(number), window) for number in numbers], axis=-1)
            picture = (picture >> 8 if picture.dtype == np.uint16 else picture).astype(np.uint8)
        picture[self._read(first.GetMaskBand(), window) == 0] = 255
        return picture

    def _read(self, band: Any, window: Sequence[int]) -> Array:
        try:
            values = band.ReadAsArray(*window)
        except RuntimeError:  # only where another plugin has turned on GDAL's exceptions
            values = None
        if values is None:
            raise InputError(tr("{layer} is damaged and cannot be read. Get the file again.", layer=self.name))
        return np.asarray(values)


@dataclass(frozen=True)
class Bands:
    """Values for the pixels of a grid, a row per band."""

    grid: PixelGrid
    crs: QgsCoordinateReferenceSystem
    values: Array
    names: Sequence[str]
    metadata: Mapping[str, str]

    def write(self, path: Path, feedback: Feedback) -> None:
        height, width = self.grid.shape
        options = ["COMPRESS=DEFLATE", "INTERLEAVE=BAND", "BIGTIFF=IF_SAFER"]
        with gdal_errors():
            driver = gdal.GetDriverByName("GTiff")
            dataset = driver.Create(str(path), width, height, len(self.names), gdal.GDT_Float32, options)
            if dataset is None:
                return
            # A traceback would keep the file open through any variable that is left, and Windows could not delete it.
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
                    band.WriteRaster(0, 0, width, height, self._plane(index).tobytes())
                dataset.FlushCache()
            finally:
                band = dataset = None

    def _plane(self, index: int) -> Array:
        plane = np.full(self.grid.shape, NODATA, dtype=np.float32)
        plane.flat[self.grid.pixels] = np.nan_to_num(self.values[index], nan=NODATA)
        return plane
