"""FL and N kriged on slices, and the liquefied layers that are read from them."""

import numpy as np
import pytest

import liq_core as liq
from liq_core import InputError, Variable, VolumeSettings, krige_volume, liquefied_layers
from liq_core.geometry.grid import PixelGrid
from support.logs import Heard, at, hole, logs
from support.reclaimed_island import ISLAND_CELLS, flat_base_m, island_logs

BY_DEPTH = VolumeSettings(by_elevation=False)


@pytest.fixture(scope="module")
def uneven_log():
    return Heard()


@pytest.fixture(scope="module")
def uneven_volume(uneven_log):
    boreholes = logs(
        *(hole(f"low{i}", i * 40, 0, depth=10, elev_m=2) for i in range(3)),
        *(hole(f"high{i}", 3000, i * 40, depth=10, elev_m=8) for i in range(3)),
        hole("twin", 0, 0, depth=25, elev_m=2),
        hole("heightless", 20, 0),
    )
    places = at(np.array([20, 1500]), 0)
    return krige_volume(boreholes, places, 300, feedback=uneven_log.feedback, dem=np.array([2.0, 2.0]))


class TestUnevenData:
    """Boreholes 10 m deep: three with collars at 2 m, and three far away with collars at 8 m.

    The first place is among the low boreholes. The second is 1.5 km from either group.
    """

    def test_the_slices_go_as_deep_as_three_boreholes_do(self, uneven_volume):
        # They run from the highest collar at 8 m to the low boreholes' ends at 2 - 10 = -8 m.
        assert [ground_slice.top for ground_slice in uneven_volume.slices] == list(range(8, -8, -1))

    def test_slices_above_the_ground_have_no_data(self, uneven_volume):
        assert np.isnan(uneven_volume.values[:, 0]).tolist() == [True] * 6 + [False] * 10

    def test_dry_ground_has_the_highest_fl_and_wet_loose_sand_a_low_one(self, uneven_volume):
        # The kriged FL is limited to 2. Slice 6 is the first metre, which lies above the water.
        assert uneven_volume.values[6, 0] > 1.9
        assert uneven_volume.values[9, 0] < 0.5

    def test_a_place_beyond_the_maximum_distance_has_no_data(self, uneven_volume):
        assert liquefied_layers(uneven_volume)["status"].tolist() == ["ok", "no_data"]

    def test_where_the_slices_end_inside_the_layer_its_base_is_unknown(self, uneven_volume):
        layers = liquefied_layers(uneven_volume)
        assert layers["flags"][0] == "short"
        assert np.isnan(layers["strong_bot"][0])

    @pytest.mark.parametrize("text", ["heightless", "share a position", "too few boreholes"])
    def test_the_log_reports_what_is_left_out_or_shared(self, uneven_volume, uneven_log, text):
        assert text in uneven_log


def test_each_place_is_kriged_under_the_shaking_at_it():
    boreholes = logs(*(hole(f"H{i}", i * 100, 0) for i in range(4)))
    volume = krige_volume(boreholes, at(np.array([50, 50]), 0), np.array([200, 400]), settings=BY_DEPTH)
    # All the logs are the same, so the kriged FL is that of any of them.
    expected_fl = [liq.assess_boreholes(boreholes, gal).intervals["fl"][5] for gal in (200, 400)]
    assert volume.values[5].tolist() == pytest.approx(expected_fl)


@pytest.mark.parametrize(("water_at_surface", "thickness_m"), [(False, 8 - 3), (True, 8)])
def test_kriged_n_is_limited_to_50_and_liquefies_only_below_the_water(water_at_surface, thickness_m):
    boreholes = logs(*(hole(f"H{i}", i * 100, 0, n=[10] * 8 + [80] * 12, gwl_m=3) for i in range(4)))
    settings = VolumeSettings(Variable.N, by_elevation=False, water_at_surface=water_at_surface)
    volume = krige_volume(boreholes, at([50], [0]), None, settings=settings)
    assert volume.values[[0, 19], 0] == pytest.approx([10, 50])
    assert liquefied_layers(volume)["liq_m"][0] == thickness_m


def test_two_boreholes_are_too_few():
    with pytest.raises(InputError, match="No slice"):
        krige_volume(logs(hole("H0", 0), hole("H1", 50)), at([0], [0]), 300, settings=BY_DEPTH)


def test_slicing_by_elevation_needs_collar_heights():
    boreholes = logs(*(hole(f"H{i}", i * 50) for i in range(4)))
    with pytest.raises(InputError, match="slice by depth"):
        krige_volume(boreholes, at([0], [0]), 300, settings=VolumeSettings(by_elevation=True))


def test_each_cell_of_a_regular_mesh_is_one_pixel():
    pixels = PixelGrid.covering(ISLAND_CELLS)
    assert pixels.shape == (20, 20)
    np.testing.assert_allclose(pixels.centres[pixels.pixel_of_cell], ISLAND_CELLS.centres, rtol=0, atol=1e-9)


def messages_of_kriging(boreholes):
    heard = Heard()
    krige_volume(boreholes, ISLAND_CELLS.centres, 400, feedback=heard.feedback)
    return heard


def test_there_is_a_warning_when_averaging_hides_the_weak_ground():
    # One borehole in nine is loose, and all its neighbours are dense.
    tables = [
        hole(f"H{column}{row}", 125 * column, 125 * row, n=2 if column % 3 == row % 3 == 1 else 50, gwl_m=1, elev_m=3)
        for column in range(9)
        for row in range(9)
    ]
    assert "finds only 0% of its liquefied ground" in messages_of_kriging(logs(*tables))


def test_there_is_no_such_warning_on_uniform_fill():
    assert "finds only" not in messages_of_kriging(island_logs(flat_base_m))


NEAR_HOLES = [hole(f"H{i}", i * 100, 0, n=3) for i in range(3)]
HOLES_30_KM_AWAY = [hole(f"far{i}", 30_000 + i * 100, 0, n=50, gwl_m=9) for i in range(13)]
PLACE = at([100], [700])


def test_far_boreholes_change_no_slice():
    without_far = krige_volume(logs(*NEAR_HOLES), PLACE, 300, settings=BY_DEPTH)
    with_far = krige_volume(logs(*NEAR_HOLES, *HOLES_30_KM_AWAY), PLACE, 300, settings=BY_DEPTH)
    np.testing.assert_allclose(without_far.values, with_far.values)


@pytest.mark.parametrize("method", liq.Interpolation)
def test_far_boreholes_change_no_water_depth(method):
    water = liq.groundwater(logs(*NEAR_HOLES, *HOLES_30_KM_AWAY), PLACE, liq.WaterSettings(method))
    # All the near boreholes have their water at 1 m.
    assert water.depth_m[0] == pytest.approx(1)
