"""The width and length of a building, from its footprint."""

from __future__ import annotations

from typing import Any

import numpy as np
from shapely.ops import unary_union

from ..arrays import Array, safe_divide, sum_by
from ..geometry.geodesy import metres_per_degree
from ..geometry.overlay import polygon_parts, repair_shape
from ..geometry.polygons import Polygons


def footprint_sides(footprints: Polygons) -> tuple[Array, Array]:
    """Return each footprint's width and length in metres.

    They are the sides of the rectangle that has the same area and the same ratio of principal second moments.
    So they are exact for a rectangle at any angle.
    """
    footprints = _merge_faces(footprints)
    moment_xx, moment_yy, moment_xy = _second_moments(footprints)
    mean_moment = (moment_xx + moment_yy) / 2
    half_difference = np.hypot((moment_xx - moment_yy) / 2, moment_xy)
    principal_ratio = np.abs(safe_divide(mean_moment + half_difference, mean_moment - half_difference))
    # For a rectangle, that ratio is (length / width)².
    elongation = principal_ratio**0.25
    square_side_m = np.sqrt(np.maximum(footprints.areas_m2, 0))
    return square_side_m / elongation, square_side_m * elongation


def _second_moments(footprints: Polygons) -> tuple[Array, Array, Array]:
    """Return 12 times the second moments of area about each centroid (xx, yy and xy), in m⁴."""
    count = len(footprints)
    footprint_of_vertex = np.repeat(np.arange(count), footprints.vertex_count)
    scale = np.column_stack(metres_per_degree(footprints.centres[:, 1]))
    x, y = ((footprints.coords - footprints.centres[footprint_of_vertex]) * scale[footprint_of_vertex]).T
    next_x = np.roll(x, -1)
    next_y = np.roll(y, -1)
    cross_product = (x * next_y - next_x * y) * footprints.starts_edge
    # Whichever way a ring runs, an outer ring must add to the sums and an inner ring must subtract from them.
    ring_direction = np.sign(np.add.reduceat(cross_product, footprints.ring_start))
    cross_product *= np.repeat(ring_direction * np.where(footprints.ring_is_hole, -1, 1), footprints.ring_size)

    def sum_over_edges(terms: Array) -> Array:
        return sum_by(footprint_of_vertex, cross_product * terms, count)

    return (
        sum_over_edges(x * x + x * next_x + next_x * next_x),
        sum_over_edges(y * y + y * next_y + next_y * next_y),
        sum_over_edges((x * next_y + 2 * x * y + 2 * next_x * next_y + next_x * y) / 2),
    )


def _merge_faces(footprints: Polygons) -> Polygons:
    """Merge the faces of each building as they are seen from above.

    A solid from a city model has its roof over its floor, and walls that have no area.
    """
    face_counts = sum_by(footprints.ring_owner, ~footprints.ring_is_hole, len(footprints))
    if not (face_counts > 1).any():
        return footprints

    def merged_shape(index: int) -> Any:
        if face_counts[index] == 0:
            return None
        shape = footprints.shape(index)
        if face_counts[index] == 1:
            return shape
        return unary_union([repair_shape(face) for face in polygon_parts(shape) if face.area > 0])

    return Polygons.from_shapes(map(merged_shape, range(len(footprints))))
