"""The pixels that cover a mesh. On a regular mesh, each pixel is one cell."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import InputError, LimitError
from ..text import tr
from .overlay import locate_points
from .polygons import Polygons

MAX_PIXELS = 20_000_000
_SIZE_TOLERANCE = 1e-3
"""Lengths that differ by less than this share of a pixel are equal."""


@dataclass(frozen=True)
class PixelGrid:
    """A raster grid in the mesh's coordinates, with its rows counted from the north."""

    corner: Array
    """The x and y of the north-west corner."""
    step: Array
    """The change in x and in y from one pixel to the next. The second is negative."""
    shape: tuple[int, int]
    """The numbers of rows and of columns."""
    pixels: Array
    """The flat index of each pixel that lies on the mesh."""
    pixel_of_cell: Array
    """For each cell, the index into `pixels` of the pixel under its centre. It is -1 for a cell with no geometry."""

    @classmethod
    def covering(cls, cells: Polygons) -> PixelGrid:
        """The grid whose pixels have the median size of the cells."""
        with_area = np.flatnonzero(cells.areas > 0)
        if not len(with_area):
            raise InputError(tr("The mesh has no polygon. Make one with Create mesh."))
        south_west = cells.bounds[with_area, :2]
        north_east = cells.bounds[with_area, 2:]
        cell_sizes = north_east - south_west
        pixel_size = np.median(cell_sizes, axis=0)
        step = pixel_size * [1, -1]
        corner = np.array([south_west[:, 0].min(), north_east[:, 1].max()])
        pixel_counts = np.ceil((north_east.max(axis=0) - south_west.min(axis=0)) / pixel_size - _SIZE_TOLERANCE)
        if pixel_counts.prod() > MAX_PIXELS:
            raise LimitError(tr("The cells are too small for so wide an area. Use a coarser mesh or a smaller area."))
        width, height = pixel_counts.astype(int).tolist()

        column, row = np.floor((cells.centres[with_area] - corner) / step).astype(int).T
        centre_pixels = row * width + column
        is_on_mesh = np.zeros(height * width, dtype=bool)
        is_on_mesh[centre_pixels] = True
        are_rectangles = cells.is_rectangle[with_area].all()
        if not (are_rectangles and np.allclose(cell_sizes, pixel_size, rtol=_SIZE_TOLERANCE, atol=0)):
            # A cell of an irregular mesh may cover more pixels than the one under its centre.
            other_pixels = np.flatnonzero(~is_on_mesh)
            is_on_mesh[other_pixels] = locate_points(cells, _pixel_centres(other_pixels, width, corner, step)) >= 0

        pixels = np.flatnonzero(is_on_mesh)
        pixel_of_cell = np.full(len(cells), -1)
        pixel_of_cell[with_area] = np.searchsorted(pixels, centre_pixels)
        return cls(corner, step, (height, width), pixels, pixel_of_cell)

    @property
    def centres(self) -> Array:
        """A row of x and y for each of `pixels`."""
        _, width = self.shape
        return _pixel_centres(self.pixels, width, self.corner, self.step)

    def values_at_pixels(self, cells: Polygons, values: Array) -> Array:
        """The cells' values at `pixels`. A pixel that several cells share takes the largest value."""
        pixel_values = np.full(len(self.pixels), np.nan)
        has_pixel = self.pixel_of_cell >= 0
        np.fmax.at(pixel_values, self.pixel_of_cell[has_pixel], values[has_pixel])
        other_pixels = np.setdiff1d(np.arange(len(pixel_values)), self.pixel_of_cell)
        pixel_values[other_pixels] = values[locate_points(cells, self.centres[other_pixels])]
        return pixel_values

    @property
    def geotransform(self) -> list[float]:
        """The six numbers by which GDAL positions a raster."""
        west, north = self.corner
        step_x, step_y = self.step
        return [float(west), float(step_x), 0.0, float(north), 0.0, float(step_y)]


def _pixel_centres(pixels: Array, width: int, corner: Array, step: Array) -> Array:
    row, column = np.divmod(pixels, width)
    return corner + (np.column_stack([column, row]) + 0.5) * step
