"""A smooth, valid polygon around a patch of pixels."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import ndimage
from shapely.geometry import Polygon
from shapely.ops import unary_union

from ..arrays import Array
from ..geometry.overlay import repair_shape

_SIMPLIFY_PX = 0.25
_ISLAND_SHARE = 0.15
_ISLAND_PX = 2000


def outline(mask: Array, smoothing_px: float = 1.5) -> Any:
    """Lettering and stains inside are filled; a large island is kept."""
    shells: list[Any] = []
    holes: list[Any] = []
    for ring in _rings(mask):
        x, y = ring.T
        is_hole = (x * np.roll(y, -1) - np.roll(x, -1) * y).sum() < 0
        # Smoothing shrinks a small ring, so it gets less.
        sigma = min(smoothing_px, len(ring) / 40)
        shape = Polygon(ndimage.gaussian_filter1d(ring, sigma, axis=0, mode="wrap") if sigma else ring).simplify(
            _SIMPLIFY_PX
        )
        (holes if is_hole else shells).append(shape if shape.is_valid else repair_shape(shape))
    shape = unary_union(shells)
    for hole in holes:
        if hole.area > max(_ISLAND_SHARE * shape.area, _ISLAND_PX):
            shape = shape.difference(hole)
    return shape


def _rings(mask: Array) -> list[Array]:
    """Follow the pixel edges with the patch on the right. Each ring lists its edges' midpoints."""
    padded = np.pad(mask, 1)
    inner = padded[1:-1, 1:-1]
    steps = ((1, 0), (0, 1), (-1, 0), (0, -1))
    sides = ((padded[:-2, 1:-1], 0, 0), (padded[1:-1, 2:], 1, 0), (padded[2:, 1:-1], 1, 1), (padded[1:-1, :-2], 0, 1))
    edges: dict[tuple[int, int, int], None] = {}
    for heading, (beyond, corner_x, corner_y) in enumerate(sides):
        rows, columns = np.nonzero(inner & ~beyond)
        edges.update(
            dict.fromkeys((x + corner_x, y + corner_y, heading) for x, y in zip(columns.tolist(), rows.tolist()))
        )
    rings = []
    while edges:
        edge: tuple[int, int, int] | None = edges.popitem()[0]
        points = []
        while edge is not None:
            x, y, heading = edge
            dx, dy = steps[heading]
            points.append((x + dx / 2, y + dy / 2))
            onward = ((x + dx, y + dy, (heading + turn) % 4) for turn in (1, 0, 3))
            edge = next((candidate for candidate in onward if candidate in edges), None)
            if edge is not None:
                del edges[edge]
        if len(points) >= 4:
            rings.append(np.array(points))
    return rings
