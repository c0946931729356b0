"""From a log to FL: stresses, screening, defaults, water, shaking, and the crust."""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import InputError, Method, Motion, Scenario, ShakingUnit
from liq_core.classes import PL_LIMITS
from liq_core.grading import class_indices
from liq_core.methods.crust import lot_rank, surface_damage
from liq_core.shaking.units import convert_shaking
from support.logs import Heard, hole, logs, random_logs


def rows(table, shaking=300, **settings):
    return liq.assess_boreholes(logs(table), shaking, Scenario(**settings)).intervals


def total(table, shaking=300, **settings):
    return liq.assess_boreholes(logs(table), shaking, Scenario(**settings)).holes.iloc[0]


def test_one_interval_by_separate_arithmetic():
    row = rows(hole(depth=3, n=6, gwl_m=1.5, depth_m=[0.3, 1.3, 2.3])).iloc[1]
    # The test lies above the water, so the wet half metre is judged at its middle.
    sigma_v = 18 * 1.5 + 20 * 0.25
    sigma_ve = sigma_v - 9.8 * 0.25
    n1 = 170 * 6 / (sigma_ve + 70)
    fl = 0.0882 * ((0.85 * n1 + 2.1) / 1.7) ** 0.5 / ((1 - 0.015 * 1.75) * 300 / 980 * sigma_v / sigma_ve)
    assert row[["top_m", "depth_m", "sigma_v", "fl"]].tolist() == pytest.approx([1.5, 1.75, sigma_v, fl])
    assert row["d_pl"] == pytest.approx((1 - fl) * 0.5 * (10 - 0.5 * 1.75))


@pytest.mark.parametrize(
    ("values", "settings", "reason"),
    [
        ({"soil": "シルト"}, {}, "soil_type"),
        ({"soil": "砂岩"}, {}, "rock"),
        ({"soil": "シルト", "fc": 35}, {}, None),
        ({"fc": 36}, {"assumptions": 1}, "fines_no_ip"),
        ({"fc": 36}, {}, None),
        ({"fc": 86}, {}, "fines_no_ip"),
        ({"fc": 36}, {"method": Method.KAMEI}, "fines"),
        ({"soil": "シルト", "fc": 36}, {}, "fines_no_ip"),
        ({"soil": "砂質シルト"}, {}, None),
        ({"soil": "砂質シルト", "fc": 70}, {}, None),
        ({"soil": "砂質シルト", "ip": 22}, {}, "soil_type"),
        ({"soil": "砂質シルト"}, {"assumptions": 1}, "soil_type"),
        ({"soil": "砂質シルト"}, {"fines_only_screening": True}, "soil_type"),
        ({"soil": "シルト", "ip": 8}, {}, None),
        ({"soil": "埋土（シルト）", "fc": 70, "ip": 20, "clay": 10}, {"method": Method.AIJ_2001}, None),
        ({"soil": "埋土（シルト）", "fc": 70, "ip": 20, "clay": 11}, {"method": Method.AIJ_2001}, "plastic"),
        ({"soil": "埋土（シルト）", "fc": 70, "ip": 20, "clay": 10}, {}, "plastic"),
        ({"soil": "シルト", "fc": 70, "ip": 20, "clay": 10}, {"method": Method.AIJ_2001}, "plastic"),
        ({"soil": "洪積砂層"}, {}, "pleistocene"),
        ({"soil": "洪積砂層", "age": "沖積"}, {}, None),
        ({"soil": "空洞"}, {}, "void"),
        ({"fc": 60, "ip": 15}, {}, None),
        ({"fc": 60, "ip": 16}, {}, "plastic"),
        ({"fc": 60, "ip": 5}, {"method": Method.KAMEI}, "fines"),
        ({"fc": 60, "ip": 5}, {"fines_only_screening": True}, "fines"),
        ({"d50": 11}, {}, "coarse"),
        ({"d10": 1.1}, {}, "coarse"),
        ({"d50": 11}, {"method": Method.SI}, None),
        ({"gwl_m": 10}, {}, None),
        ({"gwl_m": 10.1}, {}, "deep_water"),
        ({"gwl_m": 10.1}, {"method": Method.AIJ_2001}, None),
        ({"age": "pleistocene"}, {}, "pleistocene"),
        ({"age": "洪積層"}, {"method": Method.AIJ_2001}, "pleistocene"),
        ({"age": "pleistocene"}, {"method": Method.AIJ_2019}, None),
        ({"age": "pleistocene"}, {"include_pleistocene": True}, None),
        ({"soil": "シルト質細砂"}, {}, None),
        ({"soil": "盛土", "n": 0}, {"method": Method.KAMEI}, None),
        ({"n": np.nan}, {}, "no_n"),
    ],
)
def test_screening(values, settings, reason):
    row = rows(hole(**values), **settings).iloc[12]
    assert (None if pd.isna(row["reason"]) else row["reason"]) == reason
    assert np.isnan(row["fl"]) == (reason is not None)


@pytest.mark.parametrize(
    ("soil", "a", "b"),
    [
        ("埋土（砂）", -0.0197, 1.4564),
        ("埋土", -0.0367, 1.6854),
        ("盛土・砂", -0.0153, 1.4746),
        ("盛土", -0.0303, 1.6986),
        ("細砂", -0.024, 1.6035),
    ],
)
def test_fines_from_n(soil, a, b):
    assert rows(hole(soil=soil, n=7), method=Method.KAMEI)["fc"][5] == pytest.approx(10 ** (a * 7 + b))
    assert rows(hole(soil=soil, n=7, fc=3), method=Method.KAMEI)["fc"][5] == 3


def test_raising_the_water_leaves_the_soil_as_strong_as_it_was():
    table = hole(gwl_m=3.4, n=8)
    logged, raised = rows(table), rows(table, water_offset_m=-2.5)
    assert raised["n1"][3:].tolist() == logged["n1"][3:].tolist()
    assert (raised["l"][4:] > logged["l"][4:]).all()
    assert raised["top_m"][0] == pytest.approx(0.9)


def test_an_untested_stratum_borrows_the_lower_neighbour():
    table = hole(depth=4, n=[9, 12, np.nan, 4])
    assert rows(table)["n"][2] == 4
    assert "n_borrowed" in total(table)["flags"]


def test_a_gap_weighs_what_the_row_below_weighs():
    table = hole(depth=6, gamma=[15, 15, 15, 15, 20, 20], gwl_m=0).drop([2, 3])
    assert rows(table)["sigma_v"][2] == pytest.approx(2 * 15 + 2.5 * 20)
    assert "gap" in total(table)["flags"]


@pytest.mark.parametrize(
    ("values", "status", "flags"),
    [
        ({"soil": "粘土"}, "no_target", None),
        ({"n": np.nan}, "no_data", None),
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
def test_status_and_flags(values, status, flags):
    result = total(hole(**values))
    assert (result["status"], None if pd.isna(result["flags"]) else result["flags"]) == (status, flags)
    assert np.isnan(result["pl"]) == np.isnan(result["risk"]) == (status == "no_data")


def test_a_hole_that_cannot_be_used_stays_as_no_data():
    broken = hole("B").assign(bottom_m=lambda table: table["top_m"] + 1.5)
    results = liq.assess_boreholes(logs(hole("A"), broken), 300).holes
    assert results[["bh_id", "status", "flags"]].iloc[1].tolist() == ["B", "no_data", "bad_log"]


def test_class_limits():
    assert class_indices(np.array([0, 1e-9, 5, 5.001, 15, 15.001]), PL_LIMITS).tolist() == [0, 1, 1, 2, 2, 3]


@pytest.mark.parametrize(
    ("value", "unit", "gal"),
    [
        (3, 1, 300),
        (0.25, 2, 245),
        (6.0, 4, 10**2.83),
        (10**1.84, 3, 10**2.83),
        (100, 5, 10 ** (0.51 * 6.356 - 0.23)),
        (1, 5, 10 ** (0.51 * 2.165 - 0.23)),
    ],
)
def test_shaking_conversions(value, unit, gal):
    assert convert_shaking(value, ShakingUnit(unit), to_si=False) == pytest.approx(gal)


def test_conversions_are_named_in_the_log():
    heard = Heard()
    liq.assess_boreholes(logs(hole()), 5.8, Scenario(Method.SI, ShakingUnit.INTENSITY), feedback=heard.feedback)
    assert "log10 SI = −1.16" in heard
    assert "lot rank is defined" in heard


@pytest.mark.parametrize(
    ("value", "unit"), [(5.8, 0), (300, 1), (300, 2), (5.8, 3), (300, 4), (0.3, 4), (0, 0), (np.nan, 0)]
)
def test_shaking_that_cannot_be_in_its_unit(value, unit):
    with pytest.raises(InputError, match=r"cannot be|no value"):
        total(hole(), value, unit=unit)


def test_long_duration_needs_a_great_earthquake():
    with pytest.raises(InputError, match=r"over 7\.5"):
        Scenario(motion=Motion.LONG_DURATION)


@pytest.mark.parametrize("method", Method)
def test_more_shaking_never_lowers_pl(method):
    boreholes = random_logs(method)
    results = [liq.assess_boreholes(boreholes, gal, Scenario(method)).holes for gal in (100, 150, 220, 330, 500, 900)]
    assert (np.diff([holes["pl"] for holes in results], axis=0) >= 0).all()
    assert results[-1]["pl"].sum() > results[0]["pl"].sum()


@pytest.mark.parametrize(
    ("h1", "pl", "rank"),
    [
        (5.01, 30, "A"),
        (5, 4.99, "B1"),
        (5, 5, "B2"),
        (3.01, 4.99, "B1"),
        (3.01, 5, "B2"),
        (3, 4.99, "B3"),
        (3, 5, "C"),
        (0, 0, "B3"),
        (np.nan, 1, None),
    ],
)
def test_lot_rank_boundaries(h1, pl, rank):
    assert lot_rank(np.array([h1]), np.array([pl]))[0] == rank


def test_crust_ends_at_liquefied_sand_or_soft_wet_clay():
    soil = ["粘土"] * 6 + ["砂"] * 4 + ["粘土"] * 10
    firm = total(hole(soil=soil, n=3), 200)
    assert (firm["h1_m"], firm["h2_m"], firm["lot_rank"]) == (6, 4, "A")
    soft = total(hole(soil=soil, n=[1, 3, 3, 3, 2, 3] + [3] * 14, gwl_m=1.5), 200)
    assert (soft["h1_m"], soft["lot_rank"]) == (4, "B2")


def test_lot_rank_by_settlement():
    boreholes = logs(hole(soil=["粘土"] * 2 + ["砂"] + ["粘土"] * 17, n=[3, 3, 2] + [3] * 17))
    by_pl, by_dcy = (liq.assess_boreholes(boreholes, 200, lot_basis=basis).holes.iloc[0] for basis in liq.LotBasis)
    assert by_pl["pl"] < 5 <= by_pl["settle_cm"]
    assert (by_pl["lot_rank"], by_dcy["lot_rank"]) == ("B3", "C")


def test_a_hole_that_stops_in_the_crust_has_no_lot_rank():
    assert pd.isna(total(hole(soil="粘土", depth=4), 200)["lot_rank"])


@pytest.mark.parametrize(
    ("h1", "h2", "gal", "expected"),
    [
        (2.9, 6, 196, 1),
        (3.1, 6, 196, 0),
        (6, 7, 294, 1),
        (6.4, 7, 294, 0),
        (1, 0, 400, 0),
        (9, 7, 450, 1),
        (12, 7, 700, np.nan),
    ],
)
def test_ishihara(h1, h2, gal, expected):
    np.testing.assert_equal(surface_damage(*(np.array([value], float) for value in (h1, h2, gal)))[0], expected)


def test_fukui_is_assessed(fukui):
    holes = liq.assess_boreholes(fukui, 300).holes
    assert len(holes) == 895
    assert (holes["status"] != "no_data").mean() >= 0.98


def test_a_short_hole_cannot_clear_the_surface():
    short, full = (
        liq.assess_boreholes(logs(hole(soil="粘土", depth=depth)), 300).holes["surf_dmg"][0] for depth in (8, 20)
    )
    assert np.isnan(short)
    assert full == 0


def test_a_hole_takes_the_shallowest_of_its_water_levels():
    assert set(logs(hole(depth=3, gwl_m=[4, 1.5, 9])).intervals["gwl_m"]) == {1.5}
