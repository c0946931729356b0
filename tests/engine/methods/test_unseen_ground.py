"""Ground that no test saw earns nothing, and a thick row counts as its metres do."""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from support.logs import grid, hole, logs


def result(table, gal=300):
    return liq.assess_boreholes(logs(table), gal).holes.iloc[0]


def strata(bottoms, n, soil="砂", name="A", x=0, y=0, gwl_m=1.0):
    return hole(name, x, y, n, soil, len(bottoms), gwl_m).assign(top_m=[0, *bottoms[:-1]], bottom_m=bottoms)


UNSEEN = {
    "tests from 12 m": hole(depth=9, n=60, depth_m=np.arange(12.3, 21)).drop(columns=["top_m", "bottom_m"]),
    "rows from 12 m": hole(n=60)[12:],
    "a gap of 15 m": hole(n=60).drop(range(2, 17)),
    "one refusal in fill": hole(depth=2, n=[30, 50], soil="盛土"),
    "untested sand over tests": strata([12, *range(13, 21)], [np.nan] + [60] * 8),
    "a cavity": hole(n=60, soil=["砂"] * 2 + ["空洞"] * 6 + ["砂"] * 12),
}


@pytest.mark.parametrize("table", UNSEEN.values(), ids=UNSEEN)
def test_unseen_ground_is_no_crust(table):
    cell = liq.assess_cells(logs(table), grid(1, 1), 300).iloc[0]
    for place in (result(table), cell):
        assert place["h1_m"] <= 2
        assert pd.isna(place["lot_rank"])
        assert {"gap", "short", "n_guessed"} & set(place["flags"].split(","))


def test_a_gap_in_one_log_does_not_dilute_its_neighbour():
    whole, gapped = hole("A", -175, 25), hole("B", 225, 25).drop(range(4, 15))
    assert liq.assess_cells(logs(whole, gapped), grid(1, 1), 300)["pl"][0] == pytest.approx(result(whole)["pl"])


def test_tests_that_start_below_20_m_say_nothing_of_the_sand_above():
    assert result(hole(depth=30, n=[np.nan] * 25 + [54] * 5))["status"] == "no_data"


def test_firm_ground_that_was_seen_is_crust():
    assert result(hole(n=60))[["h1_m", "lot_rank"]].tolist() == [20, "A"]
    assert result(hole(n=60, depth=6))[["h1_m", "lot_rank"]].tolist() == [20, "A"]


@pytest.mark.parametrize("method", liq.Method)
@pytest.mark.parametrize("seed", range(5))
def test_splitting_a_stratum_moves_no_hole_or_cell_by_more_than_5_percent(seed, method):
    rng, whole, split = np.random.default_rng(seed), [], []
    for number in range(6):
        bottoms = np.append(np.cumsum(rng.uniform(2.5, 7, 2)).round(1), rng.choice([17, 20, 26]))
        n, soil = rng.integers(2, 14, 3), np.array([*rng.choice(["砂", "粘土", "細砂"], 2), "砂"])
        place = (f"H{number}", *rng.uniform(0, 200, 2), round(rng.uniform(0, 3), 1))
        cuts = np.union1d(bottoms, np.arange(rng.uniform(0.3, 1), bottoms[-1], 1).round(2))
        owner = np.searchsorted(bottoms, cuts)
        whole.append(strata(bottoms, n, soil, *place))
        split.append(strata(cuts, n[owner], soil[owner], *place))
    scenario, estimation = liq.Scenario(method), liq.Estimation(variogram=liq.Variogram(5, 20, 900))
    for assess in (
        lambda tables: liq.assess_boreholes(logs(*tables), 300, scenario).holes,
        lambda tables: liq.assess_cells(logs(*tables), grid(4, 4), 300, scenario, estimation=estimation),
    ):
        assert assess(whole)["pl"].tolist() == pytest.approx(assess(split)["pl"].tolist(), rel=0.05, abs=0.1)


def test_the_steps_of_a_thick_row_show_which_one_holds_the_test():
    rows = liq.assess_boreholes(logs(strata([4], 5, gwl_m=0).assign(depth_m=2.3)), 300).intervals
    assert rows["bottom_m"].tolist() == [1, 2, 3, 4]
    assert [row.split(",")[0] == "n" for row in rows["assumed"]] == [True, True, False, True]


COBBLES = strata([2, 3, 9.7, 10.7, 20], [2, 2, np.nan, 45, 50], ["腐植土", "腐植土", "玉石", "砂礫", "泥岩"])


def test_an_untested_bed_borrows_from_like_soil_and_a_thick_one_is_a_guess():
    rows = liq.assess_boreholes(logs(COBBLES), 300).intervals
    assert set(rows["n"][rows["soil"] == "玉石"]) == {45}
    assert result(COBBLES)["pl"] == 0
    assert "n_guessed" in result(COBBLES)["flags"]
    assert "n_guessed" not in result(hole(n=[5, 5, np.nan] + [5] * 17))["flags"]


@pytest.mark.parametrize(
    ("soils", "n", "borrowed"),
    [
        (["粘土", "砂", "粘土", "砂"], [1, np.nan, 2, 12], 12),
        (["粘土", "砂", "砂礫", "粘土"], [3, np.nan, 45, 2], 3),
        (["粘土", "砂", *["粘土"] * 7, "砂"], [3, np.nan, *[4] * 7, 40], 3),
    ],
    ids=["like soil", "not from gravel", "not from far below"],
)
def test_who_lends_to_untested_sand(soils, n, borrowed):
    assert liq.assess_boreholes(logs(hole(soil=soils, n=n, depth=len(n))), 300).intervals["n"][1] == borrowed
