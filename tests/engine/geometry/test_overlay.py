"""Polygons held as arrays must give the same results as shapely."""

import sys

import numpy as np
import pytest
import shapely
from shapely.geometry import Point, Polygon, box

from liq_core import Polygons
from liq_core.geometry.overlay import covered_share, locate_points, polygon_parts
from support.logs import at, grid


def random_shapes(rng):
    """Unions and differences of circles, with few or many vertices, in a square of 1 km."""
    circles = [
        Point(at(*rng.uniform(0, 1000, 2))).buffer(rng.uniform(1e-4, 3e-3), int(rng.integers(1, 20))) for _ in range(12)
    ]
    shapes = [
        circle.difference(next_circle) if index % 2 else circle.union(next_circle)
        for index, (circle, next_circle) in enumerate(zip(circles, circles[1:]))
    ]
    return [shape for shape in shapes if not shape.is_empty]


def smallest_shape_around(shapes, point):
    around = [index for index, shape in enumerate(shapes) if shape.contains(Point(point))]
    return min(around, key=lambda index: shapes[index].area, default=-1)


@pytest.mark.parametrize("seed", range(3))
def test_areas_and_centres_agree_with_shapely(seed):
    shapes = random_shapes(np.random.default_rng(seed))
    polygons = Polygons.from_shapes(shapes)
    np.testing.assert_allclose(polygons.areas, [shape.area for shape in shapes], rtol=1e-7)
    np.testing.assert_allclose(polygons.centres, [shape.centroid.coords[0] for shape in shapes], rtol=0, atol=1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_a_point_is_located_in_the_smallest_polygon_around_it(seed):
    rng = np.random.default_rng(seed)
    shapes = random_shapes(rng)
    points = at(*rng.uniform(0, 1000, (2, 200)))
    expected = [smallest_shape_around(shapes, point) for point in points]
    assert locate_points(Polygons.from_shapes(shapes), points).tolist() == expected


@pytest.mark.parametrize("seed", range(3))
def test_covered_shares_of_square_and_sheared_cells_agree_with_shapely(seed):
    shapes = random_shapes(np.random.default_rng(seed))
    sheared = grid(12, 12).transformed(lambda xy: xy + (xy[:, ::-1] - xy[0, ::-1]) * [0.2, 0])
    for cells in (grid(20, 20), sheared):
        outlines = [cells.shape(index) for index in range(len(cells))]
        for shape in shapes[:4]:
            expected = [outline.intersection(shape).area / outline.area for outline in outlines]
            np.testing.assert_allclose(covered_share(cells, polygon_parts(shape)), expected, atol=5e-5)


@pytest.mark.parametrize("seed", range(3))
def test_covered_shares_of_a_long_outline_with_inner_rings_agree_with_shapely(seed):
    rng = np.random.default_rng(seed)
    cells = grid(24, 24)
    angle = np.linspace(0, 2 * np.pi, 600, endpoint=False)
    radius_m = 450 + 100 * np.sin(7 * angle) + rng.uniform(-30, 30, 600)
    shape = Polygon(at(600 + radius_m * np.cos(angle), 600 + radius_m * np.sin(angle)))
    # The inner rings lie on the edges of the cells.
    for x, y in rng.integers(8, 16, (4, 2)) * 50:
        shape = shape.difference(box(*at(x, y), *at(x + 100, y + 75)))
    expected = [shape.intersection(box(*bounds)).area / box(*bounds).area for bounds in cells.bounds]
    np.testing.assert_allclose(covered_share(cells, polygon_parts(shape)), expected, atol=5e-5)


def test_a_point_on_an_edge_is_in_the_eastern_cell_and_a_missing_point_is_in_none():
    cells = Polygons.from_shapes([box(139, 35, 139.1, 35.1), None, box(139.1, 35, 139.2, 35.1)])
    assert locate_points(cells, np.array([[139.1, 35.05], [np.nan, np.nan]])).tolist() == [2, -1]


def test_points_are_located_by_a_shapely_1_that_was_built_without_cython(monkeypatch):
    monkeypatch.delattr(shapely, "contains_xy", raising=False)
    monkeypatch.setitem(sys.modules, "shapely.vectorized", None)
    circle = Polygons.from_shapes([Point(0, 0).buffer(1)])
    assert locate_points(circle, np.array([[0.5, 0.5], [0.9, 0.9]])).tolist() == [0, -1]
