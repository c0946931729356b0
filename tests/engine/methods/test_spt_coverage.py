"""Logs with gaps, untested intervals or thick intervals. The rules are the project's, and are in docs/soils.md."""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from support.logs import grid, hole, logs


def hole_result(hole_table):
    return liq.assess_boreholes(logs(hole_table), 300).holes.iloc[0]


def interval_results(hole_table):
    return liq.assess_boreholes(logs(hole_table), 300).intervals


def strata_log(bottoms, n, soil="砂", name="A", x=0, y=0, gwl_m=1.0):
    """A log with one interval for each stratum."""
    return hole(name, x, y, n, soil, len(bottoms), gwl_m).assign(top_m=[0, *bottoms[:-1]], bottom_m=bottoms)


# Unknown ground

# All the ground that these logs show is firm, but none shows the ground just below 2 m.
INCOMPLETE_LOGS = {
    "tests from 12 m": hole(depth=9, n=60, depth_m=np.arange(12.3, 21)).drop(columns=["top_m", "bottom_m"]),
    "intervals from 12 m": hole(n=60)[12:],
    "a gap of 15 m": hole(n=60).drop(range(2, 17)),
    "one refusal in fill": hole(depth=2, n=[30, 50], soil="盛土"),
    "untested sand over tests": strata_log([12, *range(13, 21)], [np.nan] + [60] * 8),
    "a cavity": hole(n=60, soil=["砂"] * 2 + ["空洞"] * 6 + ["砂"] * 12),
}


@pytest.mark.parametrize("hole_table", INCOMPLETE_LOGS.values(), ids=INCOMPLETE_LOGS)
def test_unknown_ground_is_flagged_and_does_not_count_as_crust(hole_table):
    cell_result = liq.assess_cells(logs(hole_table), grid(1, 1), 300).iloc[0]
    for result in (hole_result(hole_table), cell_result):
        assert result["h1_m"] <= 2
        assert pd.isna(result["lot_rank"])
        assert {"gap", "short", "n_guessed"} & set(result["flags"].split(","))


def test_a_gap_in_one_log_does_not_lower_a_cells_pl():
    complete = hole("A", -175, 25)
    with_gap = hole("B", 225, 25).drop(range(4, 15))
    cells = liq.assess_cells(logs(complete, with_gap), grid(1, 1), 300)
    assert cells["pl"][0] == pytest.approx(hole_result(complete)["pl"])


# Borrowed N values


def test_an_untested_interval_takes_the_lower_n_of_its_neighbours_and_is_flagged():
    hole_table = hole(depth=4, n=[9, 12, np.nan, 4])
    assert interval_results(hole_table)["n"][2] == 4
    assert "n_borrowed" in hole_result(hole_table)["flags"]


@pytest.mark.parametrize(
    ("soils", "n", "borrowed_n"),
    [
        (["粘土", "砂", "粘土", "砂"], [1, np.nan, 2, 12], 12),
        (["粘土", "砂", "砂礫", "粘土"], [3, np.nan, 45, 2], 3),
        (["粘土", "砂", *["粘土"] * 7, "砂"], [3, np.nan, *[4] * 7, 40], 3),
    ],
    ids=["from sand before clay", "not from gravel", "not from sand far below"],
)
def test_where_untested_sand_takes_its_n_from(soils, n, borrowed_n):
    assert interval_results(hole(soil=soils, n=n, depth=len(n)))["n"][1] == borrowed_n


def test_sand_takes_no_n_from_tests_that_start_far_below_20_m():
    assert hole_result(hole(depth=30, n=[np.nan] * 25 + [54] * 5))["status"] == "no_data"


UNTESTED_COBBLES = strata_log(
    [2, 3, 9.7, 10.7, 20], [2, 2, np.nan, 45, 50], ["腐植土", "腐植土", "玉石", "砂礫", "泥岩"]
)


def test_untested_cobbles_take_the_n_of_the_gravel_and_not_of_the_peat():
    intervals = interval_results(UNTESTED_COBBLES)
    assert set(intervals["n"][intervals["soil"] == "玉石"]) == {45}
    assert hole_result(UNTESTED_COBBLES)["pl"] == 0


def test_a_borrowed_n_is_flagged_as_a_guess_only_in_a_thick_stratum():
    one_untested_metre = hole(n=[5, 5, np.nan] + [5] * 17)
    assert "n_guessed" in hole_result(UNTESTED_COBBLES)["flags"]
    assert "n_guessed" not in hole_result(one_untested_metre)["flags"]


# Thick intervals


def random_logs_by_stratum_and_by_metre(seed):
    """Six boreholes with an interval for each stratum, and the same ground with intervals of 1 m or less."""
    rng = np.random.default_rng(seed)
    by_stratum = []
    by_metre = []
    for number in range(6):
        bottoms = np.append(np.cumsum(rng.uniform(2.5, 7, 2)).round(1), rng.choice([17, 20, 26]))
        n = rng.integers(2, 14, 3)
        soil = np.array([*rng.choice(["砂", "粘土", "細砂"], 2), "砂"])
        x, y = rng.uniform(0, 200, 2)
        header = {"name": f"H{number}", "x": x, "y": y, "gwl_m": round(rng.uniform(0, 3), 1)}
        thin_bottoms = np.union1d(bottoms, np.arange(rng.uniform(0.3, 1), bottoms[-1], 1).round(2))
        stratum = np.searchsorted(bottoms, thin_bottoms)
        by_stratum.append(strata_log(bottoms, n, soil, **header))
        by_metre.append(strata_log(thin_bottoms, n[stratum], soil[stratum], **header))
    return logs(*by_stratum), logs(*by_metre)


@pytest.mark.parametrize("method", liq.Method)
@pytest.mark.parametrize("seed", range(5))
def test_logging_by_stratum_or_by_metre_gives_the_same_pl_within_5_percent(seed, method):
    by_stratum, by_metre = random_logs_by_stratum_and_by_metre(seed)
    scenario = liq.Scenario(method)
    estimation = liq.Estimation(variogram=liq.Variogram(5, 20, 900))

    def hole_pl(boreholes):
        return liq.assess_boreholes(boreholes, 300, scenario).holes["pl"].tolist()

    def cell_pl(boreholes):
        return liq.assess_cells(boreholes, grid(4, 4), 300, scenario, estimation)["pl"].tolist()

    assert hole_pl(by_stratum) == pytest.approx(hole_pl(by_metre), rel=0.05, abs=0.1)
    assert cell_pl(by_stratum) == pytest.approx(cell_pl(by_metre), rel=0.05, abs=0.1)


def test_a_thick_interval_is_split_and_n_counts_as_assumed_except_at_its_test():
    intervals = interval_results(strata_log([4], 5, gwl_m=0).assign(depth_m=2.3))
    assert intervals["bottom_m"].tolist() == [1, 2, 3, 4]
    assert [names.split(",")[0] == "n" for names in intervals["assumed"]] == [True, True, False, True]
