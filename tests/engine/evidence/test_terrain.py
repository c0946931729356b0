"""The height and slope of cells, measured on a synthetic DEM."""

import numpy as np
import pytest

from liq_core.evidence.terrain import measure_terrain
from support.logs import LON, METRES, grid

HILL_GRADIENT = 0.3


def heights_at(lonlat):
    """Flat ground at 2 m, with a 5 m levee through the middle of the first cell, and a hill from 140 m east."""
    east_m = (lonlat[:, 0] - LON) * METRES[0]
    levee = np.where(np.abs(east_m - 45) < 5, 5, 0)
    hill = HILL_GRADIENT * np.maximum(east_m - 140, 0)
    return 2 + levee + hill


@pytest.fixture(scope="module")
def terrain():
    """Three cells of 90 m: one with the levee, one at the foot of the hill, and one on the hill."""
    return measure_terrain(grid(3, 1, 90), heights_at)


def test_a_levee_or_the_edge_of_a_hill_does_not_raise_a_cell(terrain):
    # The last cell's centre is 225 m east: 2 + 0.3 × (225 − 140) = 27.5.
    assert terrain.height_m == pytest.approx([2, 2, 27.5], abs=0.01)


def test_a_cell_is_steep_only_if_all_of_it_is(terrain):
    assert terrain.least_slope_deg[1:] == pytest.approx([0, np.degrees(np.arctan(HILL_GRADIENT))], abs=0.05)
