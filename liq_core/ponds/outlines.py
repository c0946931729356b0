"""Make a smooth, valid polygon around a patch of pixels."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import ndimage
from shapely.geometry import Polygon
from shapely.ops import unary_union

from ..arrays import Array
from ..geometry.overlay import repair_shape

_SIMPLIFY_PX = 0.25
_MIN_ISLAND_SHARE = 0.15
_MIN_ISLAND_AREA_PX = 2000
_RING_POINTS_PER_SMOOTHING_PX = 40

_Edge = tuple[int, int, int]
"""One side of a pixel: the x and y of the corner where it starts, and its heading."""
_HEADING_STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1))
"""The step in x and y for each heading: right, down, left and up."""
_TURNS = (1, 0, 3)
"""The changes of heading, in the order in which they are tried: a right turn, no turn and a left turn."""


def outline(mask: Array, smoothing_px: float = 1.5) -> Any:
    """Return a shapely shape around the true pixels. Lettering and stains inside are filled; a large island is kept."""
    outer_shapes: list[Any] = []
    inner_shapes: list[Any] = []
    for ring in _boundary_rings(mask):
        if _is_inner_ring(ring):
            inner_shapes.append(_smooth_polygon(ring, smoothing_px))
        else:
            outer_shapes.append(_smooth_polygon(ring, smoothing_px))
    shape = unary_union(outer_shapes)
    for island in inner_shapes:
        if island.area > max(_MIN_ISLAND_SHARE * shape.area, _MIN_ISLAND_AREA_PX):
            shape = shape.difference(island)
    return shape


def _is_inner_ring(ring: Array) -> bool:
    """An inner ring runs the other way round, so its signed area is negative."""
    x, y = ring.T
    return bool((x * np.roll(y, -1) - np.roll(x, -1) * y).sum() < 0)


def _smooth_polygon(ring: Array, smoothing_px: float) -> Any:
    # Smoothing shrinks a small ring, so a small ring is smoothed less.
    sigma = min(smoothing_px, len(ring) / _RING_POINTS_PER_SMOOTHING_PX)
    if sigma:
        ring = ndimage.gaussian_filter1d(ring, sigma, axis=0, mode="wrap")
    polygon = Polygon(ring).simplify(_SIMPLIFY_PX)
    return polygon if polygon.is_valid else repair_shape(polygon)


def _boundary_rings(mask: Array) -> list[Array]:
    """Follow the pixel edges, keeping the patch on the right. Each ring has the x and y of its edges' midpoints."""
    unvisited = _boundary_edges(mask)
    rings = []
    while unvisited:
        edge: _Edge | None = unvisited.popitem()[0]
        midpoints = []
        while edge is not None:
            x, y, heading = edge
            dx, dy = _HEADING_STEPS[heading]
            midpoints.append((x + dx / 2, y + dy / 2))
            edge = _take_next_edge(unvisited, x + dx, y + dy, heading)
        if len(midpoints) >= 4:
            rings.append(np.array(midpoints))
    return rings


def _boundary_edges(mask: Array) -> dict[_Edge, None]:
    """Return the edges between the patch and its outside. They are the keys of a dict, which keeps their order."""
    padded = np.pad(mask, 1)
    # For each heading: the neighbouring pixel across that side, and the corner of the pixel where the side starts.
    sides = (
        (padded[:-2, 1:-1], (0, 0)),  # The top side.
        (padded[1:-1, 2:], (1, 0)),  # The right side.
        (padded[2:, 1:-1], (1, 1)),  # The bottom side.
        (padded[1:-1, :-2], (0, 1)),  # The left side.
    )
    edges: dict[_Edge, None] = {}
    for heading, (neighbour, (corner_x, corner_y)) in enumerate(sides):
        rows, columns = np.nonzero(mask & ~neighbour)
        for x, y in zip(columns.tolist(), rows.tolist()):
            edges[x + corner_x, y + corner_y, heading] = None
    return edges


def _take_next_edge(unvisited: dict[_Edge, None], x: int, y: int, heading: int) -> _Edge | None:
    """Remove and return the edge that continues from a corner. Return None when the ring is complete."""
    for turn in _TURNS:
        edge = (x, y, (heading + turn) % 4)
        if edge in unvisited:
            del unvisited[edge]
            return edge
    return None
