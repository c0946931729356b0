"""Which points lie in which polygons, and how much of each cell an area covers.

A "shape" is a shapely geometry. `Polygons` holds many polygons as flat arrays.
"""

from __future__ import annotations

from collections import defaultdict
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

_EDGE_SHIFT_DEGREES = 1e-8
_MAX_VERTICES_FOR_RAY_CASTING = 40
_MAX_CELLS_PER_PIECE = 32
_MAX_SLIVER_WIDTH_M = 0.002
_PAIRS_PER_CHUNK = 100_000
_SHAPES_PER_CHUNK = 500


def _intersecting_boxes(first: Array, second: Array) -> tuple[Array, Array]:
    """The indices into `first` and into `second` of each pair of boxes that meet, sorted by both in turn.

    A box is a row of west, south, east and north.
    """
    if len(first) < len(second):
        second_index, first_index = _search_boxes(second, first)
    else:
        first_index, second_index = _search_boxes(first, second)
    order = np.lexsort((second_index, first_index))
    return first_index[order], second_index[order]


def _search_boxes(boxes: Array, queries: Array) -> tuple[Array, Array]:
    """The indices into `boxes` and into `queries` of each pair that meet. It is fastest if `queries` is the shorter."""
    box_indices = [np.empty(0, dtype=np.intp)]
    query_indices = [np.empty(0, dtype=np.intp)]
    finite_queries = np.flatnonzero(np.isfinite(queries).all(axis=1))
    if not len(finite_queries):
        return box_indices[0], query_indices[0]
    query_centres = _box_centres(queries[finite_queries])
    query_radii = _box_radii(queries[finite_queries])
    box_radii = _box_radii(boxes)
    # There is one tree for each factor of four in size, so that a few large boxes do not widen every search.
    size_classes = np.floor(np.log(np.maximum(box_radii, 1e-9)) / np.log(4))
    for size_class in np.unique(size_classes[np.isfinite(size_classes)]):
        members = np.flatnonzero(size_classes == size_class)
        tree = cKDTree(_box_centres(boxes[members]), balanced_tree=False, compact_nodes=False)
        search_radii = query_radii + box_radii[members].max() + 1e-12
        nearby = tree.query_ball_point(query_centres, search_radii, p=np.inf)
        box_index = members[np.fromiter(chain.from_iterable(nearby), dtype=np.intp)]
        query_index = np.repeat(finite_queries, np.fromiter(map(len, nearby), dtype=np.intp))
        starts_before_query_ends = boxes[box_index, :2] <= queries[query_index, 2:]
        ends_after_query_starts = boxes[box_index, 2:] >= queries[query_index, :2]
        do_meet = (starts_before_query_ends & ends_after_query_starts).all(axis=1)
        box_indices.append(box_index[do_meet])
        query_indices.append(query_index[do_meet])
    return np.concatenate(box_indices), np.concatenate(query_indices)


def _box_centres(boxes: Array) -> Array:
    return (boxes[:, :2] + boxes[:, 2:]) / 2


def _box_radii(boxes: Array) -> Array:
    """Half of each box's longer side."""
    return (boxes[:, 2:] - boxes[:, :2]).max(axis=1) / 2


def _bounds_of(shapes: list[Any]) -> Array:
    return Polygons.from_shapes(shapes).bounds


def point_polygon_pairs(polygons: Polygons, points: Array) -> tuple[Array, Array]:
    """The index of the point and of the polygon, for each point in each polygon. They are sorted by point.

    A point on an edge is in the cell north or east of it.
    """
    points = points + _EDGE_SHIFT_DEGREES
    point_index, polygon_index = _intersecting_boxes(np.hstack([points, points]), polygons.bounds)
    # A point within the bounds of a rectangle is inside it.
    is_inside = polygons.is_rectangle[polygon_index]
    is_detailed = polygons.vertex_count[polygon_index] > _MAX_VERTICES_FOR_RAY_CASTING

    simple_pairs = np.flatnonzero(~is_inside & ~is_detailed)
    for chunk in DEFAULT_FEEDBACK.chunks(len(simple_pairs), _PAIRS_PER_CHUNK):
        pairs = simple_pairs[chunk]
        is_inside[pairs] = _is_inside_by_ray_casting(polygons, polygon_index[pairs], points[point_index[pairs]])

    if is_detailed.any():
        detailed_pairs = np.flatnonzero(is_detailed)[np.argsort(polygon_index[is_detailed], kind="stable")]
        polygon_starts = np.flatnonzero(np.diff(polygon_index[detailed_pairs])) + 1
        for pairs in np.split(detailed_pairs, polygon_starts):
            shape = polygons.shape(polygon_index[pairs[0]])
            is_inside[pairs] = _shape_contains(shape, points[point_index[pairs]])
    return point_index[is_inside], polygon_index[is_inside]


def locate_points(polygons: Polygons, points: Array) -> Array:
    """The index of the polygon that holds each point. It is the smallest polygon if several do, and -1 if none does."""
    point_index, polygon_index = point_polygon_pairs(polygons, points)
    order = np.lexsort((polygons.areas[polygon_index], point_index))
    return first_by(point_index[order], polygon_index[order], len(points), -1).astype(np.intp)


def _is_inside_by_ray_casting(polygons: Polygons, polygon_index: Array, points: Array) -> Array:
    """Whether a ray that goes east from each point crosses an odd number of the edges of that point's polygon."""
    pair, vertex = expand_ranges(polygons.vertex_start[polygon_index], polygons.vertex_count[polygon_index] - 1)
    x0, y0 = (polygons.coords[vertex] - points[pair]).T
    x1, y1 = (polygons.coords[vertex + 1] - points[pair]).T
    spans_ray = (y0 > 0) != (y1 > 0)
    is_east_of_point = (x0 * y1 - x1 * y0 > 0) == (y1 > y0)
    crosses_ray = polygons.starts_edge[vertex] & spans_ray & is_east_of_point
    return sum_by(pair, crosses_ray, len(polygon_index)) % 2 == 1


def _shape_contains(shape: Any, points: Array) -> Array:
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

    shapely's make_valid is not used. Version 1.7 lacks it, and it makes an inner ring where a ring loops over itself.
    """
    return unary_union([face for part in polygon_parts(shape) for face in _enclosed_faces(part)])


def _enclosed_faces(polygon: Any) -> list[Any]:
    """Cut a polygon wherever its rings cross, and keep the pieces that are inside it."""
    rings = [np.array(ring.coords)[:, :2] for ring in (polygon.exterior, *polygon.interiors)]
    edges = unary_union(MultiLineString([ring.tolist() for ring in rings]))
    faces = []
    for face in polygonize(list(getattr(edges, "geoms", [edges]))):
        point = np.array(face.representative_point().coords[0])
        rings_around = [ring for ring in rings if _winding_number(ring, point) != 0]
        # A face inside both the outline and an inner ring is not part of the polygon.
        if len(rings_around) % 2 == 1:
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


def valid_shapes(polygons: Polygons, feedback: Feedback, selected: Array | bool = True) -> tuple[list[Any], int]:
    """Valid shapes for the polygons in the mask `selected` that have any area, and how many needed repair."""
    shapes = []
    repair_count = 0
    indices = np.flatnonzero(selected & np.isfinite(polygons.bounds).all(axis=1))
    for chunk in feedback.chunks(len(indices), _SHAPES_PER_CHUNK):
        for index in indices[chunk]:
            shape = polygons.shape(index)
            if not shape.is_valid:
                shape = repair_shape(shape)
                repair_count += 1
            if not shape.is_empty:
                shapes.append(shape)
    return shapes, repair_count


def dissolve(shapes: list[Any]) -> list[Any]:
    """Merge valid shapes into polygons that do not overlap. For speed, only shapes whose bounds meet are merged."""
    if not shapes:
        return []
    bounds = _bounds_of(shapes)
    first, second = _intersecting_boxes(bounds, bounds)
    graph = coo_matrix((np.ones(len(first)), (first, second)), shape=(len(shapes), len(shapes)))
    _, group_numbers = connected_components(graph)
    groups: dict[int, list[Any]] = defaultdict(list)
    for shape, group_number in zip(shapes, group_numbers):
        groups[group_number].append(shape)
    parts = []
    for group in groups.values():
        parts += polygon_parts(group[0] if len(group) == 1 else unary_union(group))
    return parts


def dissolve_polygons(polygons: Polygons, feedback: Feedback) -> list[Any]:
    """Any polygons as valid shapes that do not overlap."""
    shapes, _ = valid_shapes(polygons, feedback)
    return dissolve(shapes)


def subtract(shapes: list[Any], cutters: list[Any]) -> list[Any]:
    """The polygons that remain of `shapes` when the area of `cutters` is removed."""
    remaining = list(shapes)
    for shape_index, cutter_index in zip(*_intersecting_boxes(_bounds_of(shapes), _bounds_of(cutters))):
        remaining[shape_index] = remaining[shape_index].difference(cutters[cutter_index])
    return [part for shape in remaining for part in polygon_parts(shape)]


def covered_share(cells: Polygons, shapes: list[Any], feedback: Feedback = DEFAULT_FEEDBACK) -> Array:
    """The share of each cell that valid, non-overlapping `shapes` cover. Touching gives exactly 0."""
    if not shapes:
        return np.zeros(len(cells))
    cell_index, shape_index = _intersecting_boxes(cells.bounds, _bounds_of(shapes))
    order = np.argsort(shape_index, kind="stable")
    cells_by_shape = np.split(cell_index[order], np.searchsorted(shape_index[order], np.arange(1, len(shapes))))
    covered_area = np.zeros(len(cells))
    pairs_done = 0
    for shape, nearby_cells in zip(shapes, cells_by_shape):
        for piece, piece_cells in _split_into_pieces(shape, cells, nearby_cells):
            feedback.step(pairs_done / max(len(cell_index), 1))
            pairs_done += len(piece_cells)
            if piece is None:
                covered_area[piece_cells] += cells.areas[piece_cells]
            else:
                covered_area[piece_cells] += [_area_in_cell(piece, cells, cell) for cell in piece_cells.tolist()]
    share = np.minimum(safe_divide(covered_area, cells.areas, 0.0), 1)
    # Reprojection turns a shared edge into a sliver.
    covered_width_m = share * np.sqrt(np.abs(cells.areas_m2))
    return np.where(covered_width_m > _MAX_SLIVER_WIDTH_M, share, 0.0)


def _split_into_pieces(shape: Any, cells: Polygons, cell_indices: Array) -> Iterator[tuple[Any, Array]]:
    """Yield groups of cells, each after the piece of the shape near them. The piece is None if it covers them all.

    The shape and the cells are halved together. This keeps the work nearly linear, because no cell is intersected
    with the whole of a long outline.
    """
    if len(cell_indices) <= _MAX_CELLS_PER_PIECE:
        yield shape, cell_indices
        return
    centres = cells.centres[cell_indices]
    longer_axis = np.ptp(centres, axis=0).argmax()
    order = np.argpartition(centres[:, longer_axis], len(cell_indices) // 2)
    for half in np.array_split(cell_indices[order], 2):
        bounds = cells.bounds[half]
        window = box(*bounds[:, :2].min(axis=0), *bounds[:, 2:].max(axis=0))
        piece = shape.intersection(window)
        if piece.geom_type == "GeometryCollection":
            piece = MultiPolygon(polygon_parts(piece))
        area = piece.area
        if area >= window.area * (1 - 1e-12):
            yield None, half
        elif area > 0:
            yield from _split_into_pieces(piece, cells, half)


def _area_in_cell(shape: Any, cells: Polygons, cell: int) -> float:
    if cells.is_rectangle[cell]:
        # Clipping is several times faster than an intersection, but GEOS refuses it for a few degenerate shapes.
        with suppress(ValueError, ShapelyError):
            return float(clip_by_rect(shape, *cells.bounds[cell].tolist()).area)
    outline = cells.shape(cell)
    if not outline.is_valid:
        outline = repair_shape(outline)
    return float(shape.intersection(outline).area)


def overlaps_shapes(places: Polygons | Array, shapes: list[Any], feedback: Feedback) -> Array:
    """Whether each polygon shares any area with the shapes, or each point lies in one of them."""
    if isinstance(places, Polygons):
        return covered_share(places, shapes, feedback) > 0
    return locate_points(Polygons.from_shapes(shapes), places) >= 0


def overlaps_cells(places: Polygons | Array, cells: Polygons, selected: Array, feedback: Feedback) -> Array:
    """Whether each polygon or point overlaps any of the cells in the mask `selected`."""
    shapes, _ = valid_shapes(cells, feedback, selected)
    return overlaps_shapes(places, shapes, feedback)
