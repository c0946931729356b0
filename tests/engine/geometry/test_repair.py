"""Invalid polygons keep all the ground that they enclose. The areas are worked out from the drawings."""

import pytest
from shapely.geometry import Polygon

from liq_core.geometry.overlay import repair_shape

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]


@pytest.mark.parametrize(
    ("outline", "inner_rings", "area"),
    [
        pytest.param([(0, 0), (4, 4), (4, 0), (0, 4)], [], 8, id="bow tie"),
        pytest.param([(0, 0), (4, 0), (4, 3), (1, 3), (1, 1), (3, 1), (3, 4), (0, 4)], [], 15, id="loop"),
        pytest.param(SQUARE * 2, [], 16, id="traced twice"),
        pytest.param(
            [(0, 0), (4, 0), (9, 0), (4, 0), (4, 4), (0, 4)], [[(1, 1), (2, 1), (2, 2), (1, 2)]], 15, id="spike"
        ),
        pytest.param(SQUARE, [[(5, 0), (6, 0), (6, 1), (5, 1)]], 17, id="inner ring outside"),
        pytest.param([(0, 0), (1, 1), (2, 2)], [], 0, id="line"),
        pytest.param([(1, 1)] * 4, [], 0, id="point"),
    ],
)
def test_a_repaired_polygon_is_valid_and_keeps_its_ground(outline, inner_rings, area):
    shape = repair_shape(Polygon(outline, inner_rings))
    assert shape.is_valid
    assert shape.area == pytest.approx(area)
