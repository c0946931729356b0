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


@dataclass(frozen=True)
class PixelGrid:
    """In the mesh's own coordinates, with rows from the north."""

    corner: Array
    step: Array
    shape: tuple[int, int]
    pixels: Array
    """The flat index of each pixel that lies on the mesh."""
    pixel_of_cell: Array
    """For each cell, the place in `pixels` of the one under its centre; -1 if it has no geometry."""

    @classmethod
    def covering(cls, cells: Polygons) -> PixelGrid:
        placed = np.flatnonzero(cells.areas > 0)
        if not len(placed):
            raise InputError(tr("The mesh has no polygon. Make one with Create mesh."))
        low, high = cells.bounds[placed, :2], cells.bounds[placed, 2:]
        step = np.median(high - low, axis=0) * [1, -1]
        corner = np.array([low[:, 0].min(), high[:, 1].max()])
        size = np.ceil((high.max(axis=0) - low.min(axis=0)) / np.abs(step) - 1e-3)
        if size.prod() > MAX_PIXELS:
            raise LimitError(tr("The cells are too small for so wide an area. Use a coarser mesh or a smaller area."))
        width, height = size.astype(int).tolist()
        column, row = np.floor((cells.centres[placed] - corner) / step).astype(int).T
        under = row * width + column
        covered = np.zeros(height * width, dtype=bool)
        covered[under] = True
        rest = cls(corner, step, (height, width), np.flatnonzero(~covered), under)
        if not (cells.is_rectangle[placed].all() and np.allclose(high - low, np.abs(step), rtol=1e-3, atol=0)):
            covered[rest.pixels] = locate_points(cells, rest.centres) >= 0
        pixels, of_cell = np.flatnonzero(covered), np.full(len(cells), -1)
        of_cell[placed] = np.searchsorted(pixels, under)
        return cls(corner, step, (height, width), pixels, of_cell)

    @property
    def centres(self) -> Array:
        row, column = np.divmod(self.pixels, self.shape[1])
        return self.corner + (np.column_stack([column, row]) + 0.5) * self.step

    def values_at_pixels(self, cells: Polygons, values: Array) -> Array:
        """The cells' values at the pixels. Where cells share a pixel, it takes the largest."""
        result = np.full(len(self.pixels), np.nan)
        placed = self.pixel_of_cell >= 0
        np.fmax.at(result, self.pixel_of_cell[placed], values[placed])
        rest = np.setdiff1d(np.arange(len(result)), self.pixel_of_cell)
        result[rest] = values[locate_points(cells, self.centres[rest])]
        return result

    @property
    def geotransform(self) -> list[float]:
        return [float(value) for value in (self.corner[0], self.step[0], 0, self.corner[1], 0, self.step[1])]
