"""Mesh codes and the cells of a mesh. The standard squares are compared with the jismesh package."""

import jismesh.utils as jismesh
import numpy as np
import pytest
from shapely.geometry import Polygon

import liq_core as liq
from liq_core import InputError, MeshSize, Polygons
from liq_core.geometry.mesh import mesh_code_numbers

SQUARE_53394611 = (139.7625, 35.675, 139.775, 35.675 + 1 / 120)
JISMESH_LEVELS = {MeshSize.KM1: 3, MeshSize.M500: 4, MeshSize.M250: 5, MeshSize.M125: 6}


@pytest.mark.parametrize("size", JISMESH_LEVELS)
def test_codes_agree_with_jismesh(size):
    points = np.random.default_rng(size).uniform([123, 24], [146, 45], (300, 2))
    expected = [jismesh.to_meshcode(float(lat), float(lon), JISMESH_LEVELS[size]) for lon, lat in points]
    assert mesh_code_numbers(points, size).tolist() == expected


@pytest.mark.parametrize("size", JISMESH_LEVELS)
def test_corners_agree_with_jismesh(size):
    mesh = liq.create_mesh((139.99, 35.99, 140.01, 36.01), size)
    corners = [jismesh.to_meshpoint(int(code), 0, 0) for code in mesh.codes]
    np.testing.assert_allclose(mesh.cells.bounds[:, :2], [(lon, lat) for lat, lon in corners], rtol=0, atol=1e-9)


def test_100_m_codes_add_one_digit_for_the_row_and_one_for_the_column():
    codes = liq.create_mesh(SQUARE_53394611, MeshSize.M100).codes
    assert codes[[0, 1, 99]].tolist() == ["5339461100", "5339461101", "5339461199"]


def test_50_m_codes_add_two_digits_for_the_row_and_two_for_the_column():
    codes = liq.create_mesh(SQUARE_53394611, MeshSize.M50).codes
    assert codes[[1, 20, 399]].tolist() == ["533946110001", "533946110100", "533946111919"]


def test_twelve_digit_codes_of_the_far_north_do_not_overflow():
    """45.4° × 120 = 5448 rows is 68, 0, 8, and 45.8° × 80 = 3664 columns is 45, 6, 4."""
    assert liq.create_mesh((145.8, 45.4, 145.801, 45.401), MeshSize.M50).codes[0] == "684506840000"


def test_an_area_takes_the_cells_it_overlaps_but_not_those_it_touches():
    """Half of a square of 4 × 4 cells overlaps 4 + 3 + 2 + 1 of them."""
    west, south, east, north = SQUARE_53394611
    triangle = Polygon([(west, south), (east, south), (west, north)])
    assert len(liq.create_mesh(Polygons.from_shapes([triangle]), MeshSize.M250).cells) == 10


@pytest.mark.parametrize("size", [size for size in MeshSize if size is not MeshSize.KM1])
def test_a_mesh_too_large_is_refused_before_it_is_built(size):
    with pytest.raises(InputError, match="the limit is 4,000,000"):
        liq.create_mesh((123, 24, 146, 45), size)
