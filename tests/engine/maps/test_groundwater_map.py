"""The map of the water depth."""

import numpy as np
import pytest

import liq_core as liq
from support.logs import at, hole, logs, squares


@pytest.fixture(scope="module", params=liq.Interpolation)
def water(request):
    """A and B, with water at 1 m and 3 m, lie in the lowland. Halfway between them is a borehole with no level.

    The places are that halfway point, A, and a hill outside the lowland. The seasonal offset is -1.8 m.
    """
    boreholes = logs(
        hole("A", 0, 0, gwl_m=1),
        hole("B", 400, 0, gwl_m=3),
        hole("dry", 200, 0, gwl_m=np.nan),
        hole("hill", 200, 300, gwl_m=9),
    )
    places = at(np.array([200, 0, 200]), np.array([0, 0, 300]))
    settings = liq.WaterSettings(request.param, offset_m=-1.8, lowland=squares((-100, -500), size=600))
    return liq.groundwater(boreholes, places, settings)


def test_depths_take_the_offset_and_exist_only_in_the_lowland(water):
    depth_m, _ = water
    # Halfway, 2 - 1.8 = 0.2 m. At A, 1 - 1.8 would be above the ground.
    np.testing.assert_allclose(depth_m, [0.2, 0, np.nan], atol=1e-3)


def test_a_missing_level_is_filled_without_the_offset_and_marked(water):
    _, filled_boreholes = water
    first_row_of_each_log = filled_boreholes.intervals[["gwl_m", "gwl_est"]][::20]
    np.testing.assert_allclose(first_row_of_each_log, [[1, np.nan], [3, np.nan], [2, 1], [9, np.nan]], atol=1e-3)
