"""A footprint's width and length."""

from __future__ import annotations

from typing import Any

import numpy as np
from shapely.ops import unary_union

from ..arrays import Array, safe_divide, sum_by
from ..geometry.geodesy import metres_per_degree
from ..geometry.overlay import polygon_parts, repair_shape
from ..geometry.polygons import Polygons


def footprint_sides(footprints: Polygons) -> tuple[Array, Array]:
    """Of the rectangle with the same area and the same ratio of second moments: exact for any rectangle."""
    footprints = _seen_from_above(footprints)
    owner = np.repeat(np.arange(len(footprints)), footprints.vertex_count)
    scale = np.column_stack(metres_per_degree(footprints.centres[:, 1]))
    x, y = ((footprints.coords - footprints.centres[owner]) * scale[owner]).T
    x1, y1 = np.roll(x, -1), np.roll(y, -1)
    cross = (x * y1 - x1 * y) * footprints.starts_edge
    ring_sign = np.sign(np.add.reduceat(cross, footprints.ring_start)) * np.where(footprints.ring_is_hole, -1, 1)
    cross *= np.repeat(ring_sign, footprints.ring_size)
    xx, yy, xy = (
        sum_by(owner, cross * terms, len(footprints))
        for terms in (
            x * x + x * x1 + x1 * x1,
            y * y + y * y1 + y1 * y1,
            (x * y1 + 2 * x * y + 2 * x1 * y1 + x1 * y) / 2,
        )
    )
    half_difference = np.hypot((xx - yy) / 2, xy)
    elongation = np.abs(safe_divide((xx + yy) / 2 + half_difference, (xx + yy) / 2 - half_difference)) ** 0.25
    side = np.sqrt(np.maximum(footprints.areas_m2, 0))
    return side / elongation, side * elongation


def _seen_from_above(footprints: Polygons) -> Polygons:
    """A solid of a city model has its roof over its floor, and walls with no area."""
    faces = sum_by(footprints.ring_owner, ~footprints.ring_is_hole, len(footprints))
    if not (faces > 1).any():
        return footprints

    def outline(index: int) -> Any:
        shape = footprints.shape(index) if faces[index] else None
        if faces[index] < 2:
            return shape
        return unary_union([repair_shape(face) for face in polygon_parts(shape) if face.area > 0])

    return Polygons.from_shapes(map(outline, range(len(footprints))))
