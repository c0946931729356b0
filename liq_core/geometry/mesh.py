"""The standard grid squares of JIS X 0410, and the 100 m and 50 m squares that cities add to them.

An array named `squares` has a row for each square: its column and its row, counted from 100°E and the equator.
"""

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
_KM_SQUARES_PER_DEGREE = np.array([80, 120])
"""In longitude and in latitude."""
_ORIGIN_LONLAT = np.array([100, 0])
_EDGE_TOLERANCE = 1e-6
"""A position within this share of a square from an edge is on that edge."""
_MAX_COLUMNS = 2**20
_CELLS_PER_CHUNK = 250_000


@dataclass(frozen=True)
class Mesh:
    """Grid squares, row by row from the south-west. `codes` has the mesh code of each cell, as text."""

    codes: Array
    cells: Polygons


def mesh_code_numbers(lonlat: Array, size: MeshSize) -> Array:
    """The code of the square that holds each point, as an integer."""
    return _codes_of(_squares_at(lonlat, size), size)


def create_mesh(
    area: Sequence[float] | Polygons, size: MeshSize = MeshSize.M250, feedback: Feedback = DEFAULT_FEEDBACK
) -> Mesh:
    """The squares that overlap polygons, or a box of west, south, east and north in JGD2011 degrees."""
    size = MeshSize(size)
    if not isinstance(area, Polygons):
        return _mesh_of(_squares_in_boxes(np.array([area], dtype=float), size), size)
    shapes = dissolve_polygons(area, feedback.part(0, 0))
    if not shapes:
        raise InputError(tr("The area layer has no polygon. Draw one, or give an extent."))
    squares = _squares_in_boxes(Polygons.from_shapes(shapes).bounds, size)
    overlaps_area = []
    for chunk in feedback.chunks(len(squares), _CELLS_PER_CHUNK):
        progress = chunk.start / len(squares)
        share = covered_share(_cells_of(squares[chunk], size), shapes, feedback.part(progress, progress))
        overlaps_area.append(share > 0)
    return _mesh_of(squares[np.concatenate(overlaps_area)], size)


def _position_in_squares(lonlat: Array, size: MeshSize) -> Array:
    return (lonlat - _ORIGIN_LONLAT) * _KM_SQUARES_PER_DEGREE * size.divisions


def _squares_at(lonlat: Array, size: MeshSize) -> Array:
    return np.floor(_position_in_squares(lonlat, size) + _EDGE_TOLERANCE).astype(np.int64)


def _squares_in_boxes(boxes: Array, size: MeshSize) -> Array:
    """Every square in any of the boxes, and perhaps some between them. They are counted before they are built."""
    if not (in_japan(boxes[:, 0], boxes[:, 1]) & in_japan(boxes[:, 2], boxes[:, 3])).all():
        raise InputError(tr("The extent reaches outside Japan. Check its CRS, or choose a smaller one."))
    start = _squares_at(boxes[:, :2], size)
    stop = np.ceil(_position_in_squares(boxes[:, 2:], size) - _EDGE_TOLERANCE).astype(np.int64)
    stop = np.maximum(stop, start + 1)
    count_in_boxes = np.prod(stop - start, axis=1).sum()
    count_in_enclosing_box = np.prod(stop.max(axis=0) - start.min(axis=0))
    count = int(min(count_in_boxes, count_in_enclosing_box))
    if count > MAX_CELLS:
        raise LimitError(
            tr(
                "That would be {count:,} cells; the limit is {limit:,}. Choose a larger cell or a smaller area.",
                count=count,
                limit=MAX_CELLS,
            )
        )
    if count_in_enclosing_box <= count_in_boxes:
        start = start.min(axis=0, keepdims=True)
        stop = stop.max(axis=0, keepdims=True)
    # Each square gets one number, so that the squares which several boxes share are listed once.
    square_numbers = [
        (np.arange(south, north, dtype=np.int64)[:, None] * _MAX_COLUMNS + np.arange(west, east)).ravel()
        for (west, south), (east, north) in zip(start, stop)
    ]
    row, column = np.divmod(np.unique(np.concatenate(square_numbers)), _MAX_COLUMNS)
    return np.column_stack([column, row])


def _cells_of(squares: Array, size: MeshSize) -> Polygons:
    squares_per_degree = _KM_SQUARES_PER_DEGREE * size.divisions
    south_west = squares / squares_per_degree + _ORIGIN_LONLAT
    north_east = (squares + 1) / squares_per_degree + _ORIGIN_LONLAT
    return Polygons.from_bounds(np.hstack([south_west, north_east]))


def _mesh_of(squares: Array, size: MeshSize) -> Mesh:
    codes = list(map(str, _codes_of(squares, size).tolist()))
    return Mesh(object_array(codes), _cells_of(squares, size))


def _codes_of(squares: Array, size: MeshSize) -> Array:
    km_squares, within_km_square = np.divmod(squares, size.divisions)
    column, row = km_squares.T
    sub_column, sub_row = within_km_square.T
    # The digits give the row and then the column of the 80 km square, the 10 km square and the 1 km square.
    code = row // 80 * 100 + column // 80
    code = (code * 10 + row % 80 // 10) * 10 + column % 80 // 10
    code = (code * 10 + row % 10) * 10 + column % 10
    if size is MeshSize.M100:
        return (code * 10 + sub_row) * 10 + sub_column
    if size is MeshSize.M50:
        return (code * 100 + sub_row) * 100 + sub_column
    # Each halving adds a digit: 1 for south-west, 2 for south-east, 3 for north-west and 4 for north-east.
    halving_count = int(size)
    for bit in reversed(range(halving_count)):
        east_half = (sub_column >> bit) & 1
        north_half = (sub_row >> bit) & 1
        code = code * 10 + 1 + east_half + 2 * north_half
    return code
