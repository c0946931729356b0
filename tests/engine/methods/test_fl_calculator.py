"""From a log to FL and PL: stresses, default values, water, status and flags.

Unless a test says otherwise, a borehole is 20 m of sand with N 5 and the water at 1 m, and the shaking is 300 gal.
"""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import InputError, Method, Motion, Scenario
from support.logs import hole, logs, random_logs


def interval_results(hole_table, **settings):
    return liq.assess_boreholes(logs(hole_table), 300, Scenario(**settings)).intervals


def hole_result(hole_table):
    return liq.assess_boreholes(logs(hole_table), 300).holes.iloc[0]


def test_one_interval_matches_jra_2017_written_out():
    interval = interval_results(hole(depth=3, n=6, gwl_m=1.5, depth_m=[0.3, 1.3, 2.3])).iloc[1]
    # The test lies above the water, so the saturated half metre is assessed at its middle. By default, sand weighs
    # 18 kN/m³ above the water and 20 below, and has too few fines to change Na.
    z = 1.75
    sigma_v = 18 * 1.5 + 20 * 0.25
    sigma_ve = sigma_v - 9.8 * 0.25
    n1 = 170 * 6 / (sigma_ve + 70)
    r = 0.0882 * ((0.85 * n1 + 2.1) / 1.7) ** 0.5
    load = (1 - 0.015 * z) * 300 / 980 * sigma_v / sigma_ve
    fl = r / load
    assert interval[["top_m", "depth_m", "sigma_v", "fl"]].tolist() == pytest.approx([1.5, z, sigma_v, fl])
    assert interval["d_pl"] == pytest.approx((1 - fl) * 0.5 * (10 - 0.5 * z))


# The coefficients of log10 FC = slope·N + intercept are those of Funabashi City's report.
FINES_LINES = {
    "埋土（砂）": (-0.0197, 1.4564),
    "埋土": (-0.0367, 1.6854),
    "盛土・砂": (-0.0153, 1.4746),
    "盛土": (-0.0303, 1.6986),
    "細砂": (-0.024, 1.6035),
}


@pytest.mark.parametrize("soil", FINES_LINES)
def test_kameis_method_estimates_fc_from_n(soil):
    slope, intercept = FINES_LINES[soil]
    fc = interval_results(hole(soil=soil, n=7), method=Method.KAMEI)["fc"][5]
    assert fc == pytest.approx(10 ** (slope * 7 + intercept))


@pytest.mark.parametrize("soil", FINES_LINES)
def test_a_measured_fc_is_not_estimated_from_n(soil):
    assert interval_results(hole(soil=soil, n=7, fc=3), method=Method.KAMEI)["fc"][5] == 3


@pytest.fixture(scope="module")
def logged_and_raised_water():
    """The intervals of one borehole with the water at its logged 3.4 m, and raised by 2.5 m."""
    hole_table = hole(gwl_m=3.4, n=8)
    return interval_results(hole_table), interval_results(hole_table, water_offset_m=-2.5)


def test_raising_the_water_does_not_change_n1(logged_and_raised_water):
    logged, raised = logged_and_raised_water
    assert raised["n1"][3:].tolist() == logged["n1"][3:].tolist()


def test_raising_the_water_increases_the_load(logged_and_raised_water):
    logged, raised = logged_and_raised_water
    assert (raised["l"][4:] > logged["l"][4:]).all()


def test_raising_the_water_saturates_more_soil(logged_and_raised_water):
    _, raised = logged_and_raised_water
    assert raised["top_m"][0] == pytest.approx(3.4 - 2.5)


def test_a_borehole_takes_the_shallowest_of_its_water_levels():
    assert set(logs(hole(depth=3, gwl_m=[4, 1.5, 9])).intervals["gwl_m"]) == {1.5}


GAP_FROM_2_TO_4_M = hole(depth=6, gamma=[15, 15, 15, 15, 20, 20], gwl_m=0).drop([2, 3])


def test_a_gap_takes_the_unit_weight_of_the_interval_below_it():
    # The interval below the gap is assessed at 4.5 m.
    assert interval_results(GAP_FROM_2_TO_4_M)["sigma_v"][2] == pytest.approx(2 * 15 + 2.5 * 20)


def test_a_gap_is_flagged():
    assert "gap" in hole_result(GAP_FROM_2_TO_4_M)["flags"]


@pytest.mark.parametrize(
    ("log_values", "status", "flags"),
    [
        ({"soil": "粘土"}, "no_target", None),
        ({"n": np.nan}, "no_data", None),
        # A borehole under 20 m is short, unless it ends in rock or in three tests of N 50 in natural ground.
        ({"depth": 10}, "ok", "short"),
        ({"depth": 3, "n": [3, 3, 50]}, "ok", "short"),
        ({"depth": 5, "n": [3, 50, 3, 50, 50]}, "ok", "short"),
        ({"depth": 5, "n": [3, 3, 50, 50, 50]}, "ok", None),
        ({"depth": 4, "n": [3, 50, 50, 50], "soil": "埋土"}, "ok", "short"),
        ({"depth": 3, "soil": ["砂", "砂", "泥岩"]}, "ok", None),
        ({"gwl_m": np.nan}, "ok", "water_assumed"),
        ({"soil": "謎の土"}, "ok", "soil_unknown"),
    ],
)
def test_the_status_and_flags_of_a_borehole(log_values, status, flags):
    result = hole_result(hole(**log_values))
    assert result["status"] == status
    assert (None if pd.isna(result["flags"]) else result["flags"]) == flags
    assert np.isnan(result["pl"]) == np.isnan(result["risk"]) == (status == "no_data")


def test_a_borehole_that_cannot_be_used_is_kept_as_no_data():
    overlapping = hole("B").assign(bottom_m=lambda table: table["top_m"] + 1.5)
    results = liq.assess_boreholes(logs(hole("A"), overlapping), 300).holes
    assert results[["bh_id", "status", "flags"]].iloc[1].tolist() == ["B", "no_data", "bad_log"]


def test_long_duration_motion_is_refused_at_the_default_magnitude():
    with pytest.raises(InputError, match=r"over 7\.5"):
        Scenario(motion=Motion.LONG_DURATION)


@pytest.mark.parametrize("method", Method)
def test_more_shaking_never_lowers_pl(method):
    boreholes = random_logs(seed=method)
    pl = [liq.assess_boreholes(boreholes, gal, Scenario(method)).holes["pl"] for gal in (100, 150, 220, 330, 500, 900)]
    assert (np.diff(pl, axis=0) >= 0).all()
    assert pl[-1].sum() > pl[0].sum()


def test_nearly_all_of_fukuis_boreholes_are_assessed(fukui):
    # Both figures were counted on the real data, and guard against change.
    results = liq.assess_boreholes(fukui, 300).holes
    assert len(results) == 895
    assert (results["status"] != "no_data").mean() >= 0.98
