"""Invalid polygons keep all the ground that they enclose. The areas are worked out from the drawings."""

import sys

import numpy as np
import pytest
import shapely
from shapely.geometry import Point, Polygon

from liq_core.geometry.overlay import locate_points, repair_shape
from liq_core.geometry.polygons import Polygons

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]


@pytest.mark.parametrize(
    ("outline", "holes", "area"),
    [
        pytest.param([(0, 0), (4, 4), (4, 0), (0, 4)], [], 8, id="bow tie"),
        pytest.param([(0, 0), (4, 0), (4, 3), (1, 3), (1, 1), (3, 1), (3, 4), (0, 4)], [], 15, id="loop"),
        pytest.param(SQUARE * 2, [], 16, id="traced twice"),
        pytest.param(
            [(0, 0), (4, 0), (9, 0), (4, 0), (4, 4), (0, 4)], [[(1, 1), (2, 1), (2, 2), (1, 2)]], 15, id="spike"
        ),
        pytest.param(SQUARE, [[(5, 0), (6, 0), (6, 1), (5, 1)]], 17, id="hole outside"),
        pytest.param([(0, 0), (1, 1), (2, 2)], [], 0, id="line"),
        pytest.param([(1, 1)] * 4, [], 0, id="point"),
    ],
)
def test_a_repaired_polygon_is_valid_and_keeps_its_ground(outline, holes, area):
    shape = repair_shape(Polygon(outline, holes))
    assert shape.is_valid
    assert shape.area == pytest.approx(area)


def test_points_are_located_by_a_shapely_1_that_was_built_without_cython(monkeypatch):
    monkeypatch.delattr(shapely, "contains_xy", raising=False)
    monkeypatch.setitem(sys.modules, "shapely.vectorized", None)
    circle = Polygons.from_shapes([Point(0, 0).buffer(1)])
    assert locate_points(circle, np.array([[0.5, 0.5], [0.9, 0.9]])).tolist() == [0, -1]
