"""The standard grid squares of JIS X 0410, and the 100 m and 50 m squares that cities add to them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, object_array
from ..errors import InputError, LimitError
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..text import tr
from .geodesy import in_japan
from .mesh_size import MeshSize
from .overlay import covered_share, dissolve_polygons
from .polygons import Polygons

MAX_CELLS = 4_000_000
_PER_DEGREE = np.array([80, 120])
"""1 km squares in a degree of longitude and of latitude."""
_ORIGIN = np.array([100, 0])
_EDGE_CELLS = 1e-6


@dataclass(frozen=True)
class Mesh:
    codes: Array
    cells: Polygons


def mesh_code_numbers(lonlat: Array, size: MeshSize) -> Array:
    """The code of the square that holds each point, as an integer."""
    return _codes(np.floor(_position(lonlat, size) + _EDGE_CELLS).astype(np.int64), size)


def create_mesh(
    area: Sequence[float] | Polygons, size: MeshSize = MeshSize.M250, feedback: Feedback = DEFAULT_FEEDBACK
) -> Mesh:
    """The squares that overlap polygons, or a box of west, south, east and north in JGD2011 degrees."""
    size = MeshSize(size)
    if not isinstance(area, Polygons):
        return _mesh(_grid(np.array([area], dtype=float), size), size)
    shapes = dissolve_polygons(area, feedback.part(0, 0))
    if not shapes:
        raise InputError(tr("The area layer has no polygon. Draw one, or give an extent."))
    grid = _grid(Polygons.from_shapes(shapes).bounds, size)
    overlaps = [
        covered_share(_cells(grid[chunk], size), shapes, feedback.part(*[chunk.start / len(grid)] * 2)) > 0
        for chunk in feedback.chunks(len(grid), 250_000)
    ]
    return _mesh(grid[np.concatenate(overlaps)], size)


def _position(lonlat: Array, size: MeshSize) -> Array:
    return (lonlat - _ORIGIN) * _PER_DEGREE * size.divisions


def _grid(boxes: Array, size: MeshSize) -> Array:
    """Column and row of every square in any of the boxes, counted before it is built."""
    if not (in_japan(boxes[:, 0], boxes[:, 1]) & in_japan(boxes[:, 2], boxes[:, 3])).all():
        raise InputError(tr("The extent reaches outside Japan. Check its CRS, or choose a smaller one."))
    low = np.floor(_position(boxes[:, :2], size) + _EDGE_CELLS).astype(np.int64)
    high = np.maximum(np.ceil(_position(boxes[:, 2:], size) - _EDGE_CELLS).astype(np.int64), low + 1)
    count, enclosing = np.prod(high - low, axis=1).sum(), np.prod(high.max(axis=0) - low.min(axis=0))
    if min(count, enclosing) > MAX_CELLS:
        raise LimitError(
            tr(
                "That would be {count:,} cells; the limit is {limit:,}. Choose a larger cell or a smaller area.",
                count=int(min(count, enclosing)),
                limit=MAX_CELLS,
            )
        )
    if enclosing <= count:
        low, high = low.min(axis=0, keepdims=True), high.max(axis=0, keepdims=True)
    keys = [
        (np.arange(south, north, dtype=np.int64)[:, None] << 20 | np.arange(west, east)).ravel()
        for (west, south), (east, north) in zip(low, high)
    ]
    key = np.unique(np.concatenate(keys))
    return np.column_stack([key & (2**20 - 1), key >> 20])


def _cells(grid: Array, size: MeshSize) -> Polygons:
    return Polygons.from_bounds(
        np.hstack([corner / (_PER_DEGREE * size.divisions) + _ORIGIN for corner in (grid, grid + 1)])
    )


def _mesh(grid: Array, size: MeshSize) -> Mesh:
    return Mesh(object_array(list(map(str, _codes(grid, size).tolist()))), _cells(grid, size))


def _codes(grid: Array, size: MeshSize) -> Array:
    (column, row), (sub_column, sub_row) = (part.T for part in np.divmod(grid, size.divisions))
    code = row // 80 * 100 + column // 80
    code = (code * 10 + row % 80 // 10) * 10 + column % 80 // 10
    code = (code * 10 + row % 10) * 10 + column % 10
    if size is MeshSize.M100:
        return (code * 10 + sub_row) * 10 + sub_column
    if size is MeshSize.M50:
        return (code * 100 + sub_row) * 100 + sub_column
    for halving in reversed(range(size)):
        code = code * 10 + 1 + (sub_column >> halving & 1) + 2 * (sub_row >> halving & 1)
    return code
