"""Which points lie in which polygons, and how much of each cell an area covers."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree
from shapely.errors import ShapelyError
from shapely.geometry import MultiLineString, MultiPolygon, Point, box
from shapely.ops import clip_by_rect, polygonize, unary_union
from shapely.prepared import prep

from ..arrays import Array, expand_ranges, first_by, safe_divide, sum_by
from ..feedback import DEFAULT_FEEDBACK, Feedback
from .polygons import Polygons

_NUDGE_DEGREES = 1e-8
_FEW_VERTICES = 40
_FEW_CELLS = 32
_SLIVER_M = 0.002


def box_pairs(first: Array, second: Array) -> tuple[Array, Array]:
    """Indices of the boxes (west, south, east, north) that meet, sorted by the first."""
    swap = len(first) < len(second)
    many, few = (second, first) if swap else (first, second)
    asked = np.flatnonzero(np.isfinite(few).all(axis=1))
    half_many, half_few = ((boxes[:, 2:] - boxes[:, :2]).max(axis=1) / 2 for boxes in (many, few))
    # One tree for each order of size, so that a few large boxes do not widen every search.
    size_class = np.floor(np.log(np.maximum(half_many, 1e-9)) / np.log(4))
    found = [np.empty((2, 0), dtype=np.intp)]
    for members in (np.flatnonzero(size_class == size) for size in np.unique(size_class[np.isfinite(size_class)])):
        tree = cKDTree((many[members, :2] + many[members, 2:]) / 2, balanced_tree=False, compact_nodes=False)
        reach = half_few[asked] + half_many[members].max() + 1e-12
        near = tree.query_ball_point((few[asked, :2] + few[asked, 2:]) / 2, reach, p=np.inf) if len(asked) else []
        i = members[np.fromiter(chain.from_iterable(near), dtype=np.intp)]
        j = np.repeat(asked, np.fromiter(map(len, near), dtype=np.intp))
        found.append(np.array([i, j])[:, ((many[i, :2] <= few[j, 2:]) & (few[j, :2] <= many[i, 2:])).all(axis=1)])
    pairs = np.concatenate(found, axis=1)[:: -1 if swap else 1]
    order = np.lexsort(pairs[::-1])
    return pairs[0, order], pairs[1, order]


def point_polygon_pairs(polygons: Polygons, points: Array) -> tuple[Array, Array]:
    """Pairs of point and polygon, sorted by point. A point on an edge is in the cell north or east of it."""
    points = points + _NUDGE_DEGREES
    point, polygon = box_pairs(np.hstack([points, points]), polygons.bounds)
    inside = polygons.is_rectangle[polygon]
    detailed = polygons.vertex_count[polygon] > _FEW_VERTICES
    simple = np.flatnonzero(~inside & ~detailed)
    for chunk in DEFAULT_FEEDBACK.chunks(len(simple), 100_000):
        inside[simple[chunk]] = _crosses_odd(polygons, polygon[simple[chunk]], points[point[simple[chunk]]])
    order = np.flatnonzero(detailed)[np.argsort(polygon[detailed], kind="stable")]
    for pairs in np.split(order, np.flatnonzero(np.diff(polygon[order])) + 1) if len(order) else ():
        inside[pairs] = _contains_xy(polygons.shape(polygon[pairs[0]]), points[point[pairs]])
    return point[inside], polygon[inside]


def locate_points(polygons: Polygons, points: Array) -> Array:
    """The polygon that holds each point, the smallest if several do; -1 for none."""
    point, polygon = point_polygon_pairs(polygons, points)
    order = np.lexsort((polygons.areas[polygon], point))
    return first_by(point[order], polygon[order], len(points), -1).astype(np.intp)


def _crosses_odd(polygons: Polygons, polygon: Array, points: Array) -> Array:
    pair, vertex = expand_ranges(polygons.vertex_start[polygon], polygons.vertex_count[polygon] - 1)
    (x0, y0), (x1, y1) = (polygons.coords[vertex] - points[pair]).T, (polygons.coords[vertex + 1] - points[pair]).T
    crosses = polygons.starts_edge[vertex] & ((y0 > 0) != (y1 > 0)) & ((x0 * y1 - x1 * y0 > 0) == (y1 > y0))
    return sum_by(pair, crosses, len(polygon)) % 2 == 1


def _contains_xy(shape: Any, points: Array) -> Array:
    if hasattr(shapely, "contains_xy"):
        shapely.prepare(shape)
        return np.asarray(shapely.contains_xy(shape, *points.T))
    try:
        from shapely.vectorized import contains
    except ImportError:
        # shapely 1 has this module only if it was built with Cython.
        prepared = prep(shape)
        return np.array([prepared.contains(Point(x, y)) for x, y in points.tolist()], dtype=bool)
    return np.asarray(contains(shape, *points.T))


def polygon_parts(shape: Any) -> list[Any]:
    """The polygons in any geometry, without its lines and points."""
    if shape.geom_type == "Polygon":
        return [] if shape.is_empty else [shape]
    return [part for member in getattr(shape, "geoms", ()) for part in polygon_parts(member)]


def repair_shape(shape: Any) -> Any:
    """A valid shape that keeps all the ground that an invalid one encloses.

    shapely's make_valid is not used. Version 1.7 lacks it, and it makes a hole where a ring loops over itself.
    """
    return unary_union([face for part in polygon_parts(shape) for face in _enclosed_faces(part)])


def _enclosed_faces(polygon: Any) -> list[Any]:
    """Cut a polygon wherever its rings cross, and keep the pieces that are inside it."""
    rings = [np.array(ring.coords)[:, :2] for ring in (polygon.exterior, *polygon.interiors)]
    edges = unary_union(MultiLineString([ring.tolist() for ring in rings]))
    faces = []
    for face in polygonize(list(getattr(edges, "geoms", [edges]))):
        point = np.array(face.representative_point().coords[0])
        rings_around = sum(_winding_number(ring, point) != 0 for ring in rings)
        # A face inside both the outline and an inner ring is a hole.
        if rings_around % 2 == 1:
            faces.append(face)
    return faces


def _winding_number(ring: Array, point: Array) -> int:
    """How many times a closed ring goes anticlockwise around a point."""
    x0, y0 = (ring[:-1] - point).T
    x1, y1 = (ring[1:] - point).T
    side = x0 * y1 - x1 * y0
    upward = (y0 <= 0) & (y1 > 0) & (side > 0)
    downward = (y0 > 0) & (y1 <= 0) & (side < 0)
    return int(upward.sum() - downward.sum())


def valid_shapes(polygons: Polygons, feedback: Feedback, chosen: Array | bool = True) -> tuple[list[Any], int]:
    """The chosen polygons that have any area, and how many needed repair."""
    shapes, repairs = [], 0
    indices = np.flatnonzero(chosen & np.isfinite(polygons.bounds).all(axis=1))
    for chunk in feedback.chunks(len(indices), 500):
        for shape in map(polygons.shape, indices[chunk]):
            valid = shape.is_valid
            repairs += not valid
            shapes.append(shape if valid else repair_shape(shape))
    return [shape for shape in shapes if not shape.is_empty], repairs


def dissolve(shapes: list[Any]) -> list[Any]:
    """Shapes that do not overlap. Only those that come near each other are merged."""
    bounds = Polygons.from_shapes(shapes).bounds
    first, second = box_pairs(bounds, bounds)
    graph = coo_matrix((np.ones(len(first)), (first, second)), shape=(len(shapes),) * 2)
    groups: dict[int, list[Any]] = {}
    for shape, group in zip(shapes, connected_components(graph)[1] if shapes else ()):
        groups.setdefault(group, []).append(shape)
    return [
        part for group in groups.values() for part in polygon_parts(group[0] if len(group) == 1 else unary_union(group))
    ]


def dissolve_polygons(polygons: Polygons, feedback: Feedback) -> list[Any]:
    """Any polygons as valid shapes that do not overlap."""
    return dissolve(valid_shapes(polygons, feedback)[0])


def subtract(shapes: list[Any], cutters: list[Any]) -> list[Any]:
    remaining = list(shapes)
    for shape, cutter in zip(*box_pairs(Polygons.from_shapes(shapes).bounds, Polygons.from_shapes(cutters).bounds)):
        remaining[shape] = remaining[shape].difference(cutters[cutter])
    return [part for shape in remaining for part in polygon_parts(shape)]


def covered_share(cells: Polygons, shapes: list[Any], feedback: Feedback = DEFAULT_FEEDBACK) -> Array:
    """The share of each cell that valid, non-overlapping `shapes` cover. Touching gives exactly 0."""
    if not shapes:
        return np.zeros(len(cells))
    cell, shape = box_pairs(cells.bounds, Polygons.from_shapes(shapes).bounds)
    order = np.argsort(shape, kind="stable")
    meeting = np.split(cell[order], np.searchsorted(shape[order], np.arange(1, len(shapes))))
    overlap, done = np.zeros(len(cells)), 0
    for outline, members in zip(shapes, meeting):
        for piece, chosen in _pieces(outline, cells, members):
            feedback.step(done / max(len(cell), 1))
            done += len(chosen)
            overlap[chosen] += cells.areas[chosen] if piece is None else _areas_in(piece, cells, chosen)
    share = np.minimum(safe_divide(overlap, cells.areas, 0.0), 1)
    # Reprojection turns a shared edge into a sliver.
    return np.where(share * np.sqrt(np.abs(cells.areas_m2)) > _SLIVER_M, share, 0.0)


def _pieces(shape: Any, cells: Polygons, members: Array) -> Iterator[tuple[Any, Array]]:
    """A few cells at a time, each with only the part of the shape near them; None where it covers them all.

    Halving both together keeps the work near linear: no cell meets the whole of a long outline.
    """
    if len(members) <= _FEW_CELLS:
        yield shape, members
        return
    centres = cells.centres[members]
    along = centres[:, np.ptp(centres, axis=0).argmax()]
    for half in np.array_split(members[np.argpartition(along, len(members) // 2)], 2):
        bounds = cells.bounds[half]
        window = box(*bounds[:, :2].min(axis=0), *bounds[:, 2:].max(axis=0))
        piece = shape.intersection(window)
        if piece.geom_type == "GeometryCollection":
            piece = MultiPolygon(polygon_parts(piece))
        if (area := piece.area) >= window.area * (1 - 1e-12):
            yield None, half
        elif area > 0:
            yield from _pieces(piece, cells, half)


def _areas_in(shape: Any, cells: Polygons, members: Array) -> list[float]:
    def area_in(cell: int) -> float:
        if cells.is_rectangle[cell]:
            # Several times faster than an intersection. GEOS refuses it for a few degenerate shapes.
            with suppress(ValueError, ShapelyError):
                return float(clip_by_rect(shape, *cells.bounds[cell].tolist()).area)
        outline = cells.shape(cell)
        return float(shape.intersection(outline if outline.is_valid else repair_shape(outline)).area)

    return list(map(area_in, members.tolist()))


def overlaps_shapes(places: Polygons | Array, shapes: list[Any], feedback: Feedback) -> Array:
    """Whether each polygon shares any area with the shapes, or each point lies in one."""
    if isinstance(places, Polygons):
        return covered_share(places, shapes, feedback) > 0
    return locate_points(Polygons.from_shapes(shapes), places) >= 0


def overlaps_cells(places: Polygons | Array, cells: Polygons, chosen: Array, feedback: Feedback) -> Array:
    return overlaps_shapes(places, valid_shapes(cells, feedback, chosen)[0], feedback)
