"""The width and length of a building's footprint."""

import numpy as np
from shapely import affinity
from shapely.geometry import MultiPolygon, Polygon, box

import liq_core as liq
from liq_core.houses.footprints import footprint_sides
from support.logs import at

RECTANGLE = box(0, 0, 7, 12)


def sides_of(*shapes_in_metres):
    """One row of width and length for each shape."""
    footprints = liq.Polygons.from_shapes(shapes_in_metres).transformed(lambda xy: at(*xy.T))
    return np.column_stack(footprint_sides(footprints))


def test_a_solid_has_the_sides_of_its_footprint():
    wall = Polygon([(0, 0), (7, 0), (7, 0), (0, 0)])
    floor_wall_and_roof = MultiPolygon([RECTANGLE, wall, RECTANGLE])
    np.testing.assert_allclose(sides_of(floor_wall_and_roof, RECTANGLE), [[7, 12], [7, 12]], rtol=1e-3)


def test_a_rotated_rectangle_keeps_its_sides():
    np.testing.assert_allclose(sides_of(affinity.rotate(RECTANGLE, 33)), [[7, 12]], rtol=1e-3)
