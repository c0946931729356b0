"""The chance of liquefaction by depth, and the thickness to expect."""

import numpy as np
import pytest

import liq_core as liq
from liq_core import VolumeSettings
from liq_core.feedback import SILENT
from liq_core.volume.section import DEPTH_STEP_M, profile_along
from support.logs import at, hole, logs, random_logs

CENTRE = at(np.array([0.0]), 0)
BY_DEPTH = VolumeSettings(by_elevation=False)


def four_holes(*log_values):
    """Four boreholes around the centre, each with a weight of 0.25. The water is at 1 m, and the collars at 3.4 m."""
    positions = ((100, 0), (0, 100), (-100, 0), (0, -100))
    tables = [
        hole(f"H{number}", x, y, **{"n": 2, "elev_m": 3.4, **values})
        for number, ((x, y), values) in enumerate(zip(positions, log_values))
    ]
    return logs(*tables)


def sand_between(top_m, bottom_m, depth=20):
    """The values of a log with one bed of loose sand in clay."""
    return {"soil": ["砂" if top_m <= metre < bottom_m else "粘土" for metre in range(depth)], "depth": depth}


def volume_at_centre(boreholes, settings=BY_DEPTH, gal=400):
    return liq.krige_volume(boreholes, CENTRE, gal, settings=settings, feedback=SILENT)


def layers_at_centre(boreholes, settings=BY_DEPTH, gal=400):
    return liq.liquefied_layers(volume_at_centre(boreholes, settings, gal), feedback=SILENT).iloc[0]


class TestBedsAtDifferentDepths:
    """Each borehole has 3 m of sand. Only the last two beds overlap, from 10 to 11 m."""

    BOREHOLES = four_holes(sand_between(2, 5), sand_between(5, 8), sand_between(8, 11), sand_between(10, 13))

    def test_the_chance_is_the_share_of_boreholes_with_sand_at_that_depth(self):
        expected_chance = [0] * 2 + [0.25] * 8 + [0.5] + [0.25] * 2 + [0] * 7
        assert volume_at_centre(self.BOREHOLES).chance[:, 0] == pytest.approx(expected_chance, abs=1e-3)

    def test_the_expected_thickness_keeps_what_the_kriged_fl_loses(self):
        layers = layers_at_centre(self.BOREHOLES)
        assert layers["liq_m"] == 0
        assert layers[["liq_exp_m", "str_exp_m"]].tolist() == pytest.approx([3, 3], abs=0.01)

    def test_the_expected_base_is_the_mean_of_the_bases(self):
        layers = layers_at_centre(self.BOREHOLES)
        mean_base_m = (5 + 8 + 11 + 13) / 4
        assert layers["base_exp_m"] == pytest.approx(mean_base_m, abs=0.01)
        assert layers["base_ex_el"] == pytest.approx(3.4 - mean_base_m, abs=0.01)

    def test_slices_by_elevation_hold_the_same_ground(self):
        volume = volume_at_centre(self.BOREHOLES, VolumeSettings())
        chance_by_top = {ground_slice.top: chance for ground_slice, chance in zip(volume.slices, volume.chance[:, 0])}
        # The first sand begins at the elevation 3.4 - 2 = 1.4 m, so it fills 0.4 of the slice from 2 m down to 1 m.
        assert [chance_by_top[3], chance_by_top[2], chance_by_top[1]] == pytest.approx([0, 0.4 * 0.25, 0.25], abs=1e-3)
        assert liq.liquefied_layers(volume, feedback=SILENT)["liq_exp_m"][0] == pytest.approx(3, abs=0.01)


THICK_SAND = sand_between(2, 16)


def test_a_short_borehole_does_not_count_below_its_end():
    boreholes = four_holes(THICK_SAND, THICK_SAND, THICK_SAND, sand_between(2, 6, depth=6))
    assert layers_at_centre(boreholes)["liq_exp_m"] == pytest.approx(16 - 2)


def test_a_borehole_does_not_count_in_a_gap_of_its_log():
    intervals = four_holes(*[THICK_SAND] * 4).intervals
    with_gap = logs(intervals.query("bh_id != 'H0' or top_m < 4 or top_m >= 12"))
    assert layers_at_centre(with_gap)[["liq_exp_m", "base_exp_m"]].tolist() == pytest.approx([16 - 2, 16])


def test_boreholes_that_all_end_in_the_layer_give_a_lower_bound_and_no_base():
    layers = layers_at_centre(four_holes(*[sand_between(2, 30, depth=24)] * 4))
    assert layers[["liq_exp_m", "flags"]].tolist() == [24 - 2, "short"]
    assert np.isnan(layers["base_exp_m"])


@pytest.mark.parametrize("liquefied_fl", [0.8, 1.0, 1.2])
def test_the_thicknesses_follow_the_limits_of_fl(liquefied_fl):
    boreholes = four_holes(*[{"n": 14}] * 4)
    fl_per_metre = liq.assess_boreholes(boreholes, 250).intervals.query("bh_id == 'H0'")["fl"]
    layers = layers_at_centre(boreholes, VolumeSettings(liquefied_fl=liquefied_fl, strong_fl=0.7), gal=250)
    assert layers["liq_exp_m"] == pytest.approx((fl_per_metre <= liquefied_fl).sum())
    assert layers["str_exp_m"] == pytest.approx((fl_per_metre <= 0.7).sum())


def test_the_thickness_follows_the_limit_of_n():
    loose_to_6_m = {"n": [5] * 6 + [30] * 14}
    dense = {"n": 30}
    boreholes = four_holes(loose_to_6_m, loose_to_6_m, dense, dense)
    # Half of the boreholes have 5 m of loose ground below the water.
    layers = layers_at_centre(boreholes, VolumeSettings(liq.Variable.N, limit_n=10))
    assert layers["liq_exp_m"] == pytest.approx(2.5, abs=0.01)


@pytest.fixture(scope="module", params=range(3))
def profiles(request):
    """The profiles of one line through random logs, by shaking in gal."""
    boreholes = random_logs(request.param)
    stations = at(np.linspace(0, 2000, 40), 1000)
    return {gal: profile_along(boreholes, stations, gal, liq.Scenario(), BY_DEPTH, None, SILENT) for gal in (200, 400)}


class TestSection:
    def test_more_shaking_never_lowers_a_chance(self, profiles):
        assert np.nanmin(profiles[400].chance - profiles[200].chance) >= -1e-6

    def test_the_chances_give_an_upper_bound_of_pl(self, profiles):
        profile = profiles[400]
        # PL is highest if FL is 0 wherever the ground liquefies. Its weight at depth z is 10 - 0.5·z.
        depth_m = (np.arange(len(profile.chance)) + 0.5) * DEPTH_STEP_M
        pl_weight = DEPTH_STEP_M * np.maximum(10 - 0.5 * depth_m, 0)
        assert (np.nansum(profile.chance.T * pl_weight, axis=1) >= profile.pl).all()


@pytest.fixture(scope="module", params=["fukui", "wakasa"])
def volume_and_map(request):
    boreholes = request.getfixturevalue(request.param)
    scenario = liq.Scenario(unit=liq.ShakingUnit.INTENSITY)
    cells = liq.create_mesh(boreholes.bounds, liq.MeshSize.M500).cells
    volume = liq.krige_volume(boreholes, cells, 6.0, scenario, BY_DEPTH, feedback=SILENT)
    return volume, liq.assess_cells(boreholes, cells, 6.0, scenario, feedback=SILENT)


class TestRealLogs:
    """The shaking is intensity 6.0. The limits were met on the real data, and guard against change."""

    def test_the_chance_predicts_held_out_boreholes(self, volume_and_map):
        volume, _ = volume_and_map
        assert volume.trial.expected_m == pytest.approx(volume.trial.actual_m, rel=0.1)
        assert volume.trial.brier < volume.trial.base_brier

    def test_every_cell_over_pl_15_has_at_least_1_m_of_liquefied_ground(self, volume_and_map):
        volume, risk_map = volume_and_map
        is_high = risk_map["pl"] > 15
        assert is_high.sum() > 50
        assert (liq.liquefied_layers(volume, feedback=SILENT)["liq_exp_m"][is_high] >= 1).all()
