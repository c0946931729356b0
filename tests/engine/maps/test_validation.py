"""Cross-validation, and what is built on a finished map."""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import cKDTree

import liq_core as liq
from liq_core import EstimatorKind, Legend
from liq_core.evidence.groundwater import WaterSettings, groundwater
from liq_core.feedback import SILENT
from liq_core.geometry.geodesy import LocalFrame
from liq_core.geometry.overlay import locate_points
from liq_core.geostatistics.surfaces import Interpolation
from liq_core.maps.downscaling import downscale
from liq_core.maps.drilling import suggest_sites
from liq_core.maps.observations import observations_by_class
from liq_core.maps.summary import areas_over_limits, summarize_by_class, worst_case
from liq_core.maps.validation import cross_validate, has_short_log, score_estimates
from support.logs import METRES, at, grid, hole, logs, random_logs, random_table, squares


def test_fukui_targets(fukui):
    tables = cross_validate(fukui, 300).tables
    kriged, nearest = map(score_estimates, tables.values())
    on_banks = liq.assess_boreholes(fukui, 300).holes.dropna(subset=["bank_m"])["bh_id"]
    off_banks = tables[EstimatorKind.KRIGED].loc[lambda table: ~table["bh_id"].isin(on_banks)]
    assert kriged.rmse <= 0.83 * nearest.rmse
    assert abs((off_banks["pl_est"] - off_banks["pl"]).mean()) <= 0.5
    assert kriged.missed <= 0.06 * kriged.high
    for scores in (kriged, score_estimates(cross_validate(fukui, 300, buffer_m=250).tables[EstimatorKind.KRIGED])):
        assert 0.87 <= scores.coverage <= 0.93
        assert scores.brier < scores.base_brier


@pytest.mark.parametrize(("seed", "gal"), [(1, 180), (2, 400)])
def test_coverage_holds_on_other_ground(seed, gal):
    for table in cross_validate(random_logs(seed, count=250, span=4000), gal).tables.values():
        assert 0.86 <= score_estimates(table).coverage <= 0.95


def test_a_held_out_estimate_is_the_map_made_without_that_hole():
    table, estimation = (
        random_table(7, count=25),
        liq.Estimation(variogram=liq.Variogram(5, 20, 900), max_distance_m=5000),
    )
    results = cross_validate(logs(table), 300, estimation=estimation).tables[EstimatorKind.KRIGED]
    for row in results[:6].itertuples():
        cell = liq.Polygons.from_bounds(np.array([[row.lon - 1e-6, row.lat - 1e-6, row.lon + 1e-6, row.lat + 1e-6]]))
        others = logs(table[table["bh_id"] != row.bh_id])
        assert liq.assess_cells(others, cell, 300, estimation=estimation)["pl"][0] == pytest.approx(
            row.pl_map, abs=1e-3
        )


def test_scores_by_separate_arithmetic():
    scores = score_estimates(
        pd.DataFrame(
            {"pl": [20, 0, 10, 16], "pl_est": [4, 2, 10, 18], "pl_p90": [9, 3, 12, 30], "p_high": [0, 0, 0.5, 1]}
        )
    )
    assert scores[:8] == pytest.approx((4, (264 / 4) ** 0.5, -3, 2, 1, 0.75, 1.25 / 4, 0.25))


def results(pl, **others):
    pl = np.array(pl, float)
    risk = np.where(np.isnan(pl), np.nan, (pl > 0) * 1 + (pl > 5) + (pl > 15))
    usual = {
        "pl": pl,
        "settle_cm": 2 * pl,
        "risk": risk,
        "risk_calc": risk,
        "status": np.where(np.isnan(pl), "no_data", "ok"),
        "override": None,
    }
    return pd.DataFrame({**usual, **others})


@pytest.mark.parametrize(
    ("radius", "expected"), [(None, [12, 2, np.nan, 12, np.nan]), (300, [4, 2, np.nan, 20, np.nan])]
)
def test_downscaling(radius, expected):
    coarse, fine = results([4, 2, 20, np.nan], risk=3), squares((0, 0), (100, 0), (150, 0), (600, 0), (800, 0))
    table = downscale(
        coarse,
        grid(4, 1, 250),
        np.array([20.0, 9, 20, 20]),
        fine,
        np.array(["20", "9", "1", "20", "20"]),
        radius_m=radius,
    )
    np.testing.assert_allclose(table[["pl", "settle_cm"]].T, [expected, 2 * np.array(expected)])
    assert table["status"][2] == "no_data"
    assert table["risk"][1] == 1


def test_drilling_goes_where_the_class_is_in_doubt_and_spreads_out():
    cells = grid(40, 10)
    east = cells.centres[:, 0] > at(1000, 0)[0]
    table = results(np.where(east, 15, 40), pl_sd=3.0, near_m=400.0)
    chosen = suggest_sites(table, cells.centres, 3, 300, None, SILENT)["cell"]
    assert east[chosen].all()
    spots = cells.centres[chosen] * METRES
    assert min(np.hypot(*(spots - np.roll(spots, 1, axis=0)).T)) >= 299
    assert suggest_sites(table, cells.centres, 1, 300, np.arange(400) == 399, SILENT)["cell"].tolist() == [399]


@pytest.mark.parametrize("method", Interpolation)
def test_groundwater(method):
    boreholes = logs(
        hole("A", 0, 0, gwl_m=1),
        hole("B", 400, 0, gwl_m=3),
        hole("dry", 200, 0, gwl_m=np.nan),
        hole("hill", 200, 300, gwl_m=9),
    )
    places, lowland = at(np.array([200, 0, 200]), np.array([0, 0, 300])), squares((-100, -500), size=600)
    depths, filled = groundwater(boreholes, places, WaterSettings(method, -1.8, lowland=lowland))
    np.testing.assert_allclose(depths, [0.2, 0, np.nan], atol=1e-3)
    np.testing.assert_allclose(
        filled.intervals[["gwl_m", "gwl_est"]][::20], [[1, np.nan], [3, np.nan], [2, 1], [9, np.nan]], atol=1e-3
    )


def test_tally():
    table = summarize_by_class(
        results([20, 20, 3, np.nan]), grid(4, 1, 500), np.array(["甲", "乙", "乙", "乙"], object), "計"
    ).set_index(["district", "class"])[["cells", "area_km2", "share_pct"]]
    assert table.loc["計", "3"].tolist() == pytest.approx([2, 0.5, 50], rel=1e-3)
    assert table.loc["乙", "no_data"].tolist() == pytest.approx([1, 0.25, 100 / 3], rel=1e-3)


def test_a_scenario_without_data_leaves_the_worst_case_unknown():
    worst = worst_case([results([3, 3, 20, 8]), results([8, np.nan, np.nan, 7])], ["a", "b"], Legend.IWASAKI)
    np.testing.assert_equal(worst[["risk", "pl"]].to_numpy().T, [[2, np.nan, 3, 2], [8, np.nan, 20, 8]])
    assert worst["scenario"].tolist() == ["b", "b", "a", "a"]


@pytest.mark.parametrize("observed", [at(np.array([10, 20, 30, 60]), 25), squares((20, 0), size=40)])
def test_share_of_observations_caught(observed):
    caught = observations_by_class(results([20, 3]), grid(2, 1), observed, SILENT).set_index("class")["caught_pct"]
    assert caught[["3", "1"]].tolist() == pytest.approx([75, 25])


def fine_of(coarse, **options):
    """Two 250 m cells of one landform, as ten 50 m cells along their southern edge."""
    return downscale(coarse, grid(len(coarse), 1, 250), [1] * len(coarse), grid(10, 1), [1] * 10, **options)


@pytest.mark.parametrize("code", ["short", "gap", "water_assumed", "soil_unknown", "n_borrowed", "extended"])
def test_downscaling_keeps_every_warning(code):
    assert fine_of(results([3, 3], flags=[None, code]))["flags"].tolist() == [code] * 10
    diluted = fine_of(results([3] * 5, flags=[code, *[None] * 4]))["flags"]
    assert diluted.fillna("").tolist() == [code] * 5 + [""] * 5


def test_downscaling_keeps_a_raised_class_where_the_hole_may_be():
    coarse = results([2, 2], risk=[3, 1], risk_calc=[3, 1], pl_hole=[30, np.nan], flags=["raised", None])
    assert fine_of(coarse)["risk"].tolist() == [3] * 5 + [1] * 5
    holes = pd.DataFrame([[*at(120, 20), 30]], columns=["lon", "lat", "pl"])
    placed = fine_of(coarse, holes=holes)
    assert placed["risk"].tolist() == [1, 1, 3, *[1] * 7]
    assert placed["flags"].dropna().to_dict() == {2: "raised"}
    assert fine_of(coarse, holes=holes.assign(pl=1))["risk"].tolist() == [3] * 5 + [1] * 5
    assert set(fine_of(coarse, classing=liq.Classing(by_worst_hole=False))["risk"]) == {1}
    assert set(fine_of(coarse.assign(risk=1, risk_calc=1, flags=None))["risk"]) == {1}


def test_downscaling_keeps_the_classing_by_p90_and_the_chances():
    fine = fine_of(results([2, 4], risk=[2, 3], risk_calc=[2, 3], pl_p90=[14, 20], p_high=[0.2, 0.4]))
    assert fine[["pl", "risk", "p_high"]].iloc[0].tolist() == pytest.approx([3, 3, 0.3])


def test_a_cell_masked_in_one_scenario_has_no_worst_case():
    weak, strong = results([0, 20, np.nan]), results([np.nan] * 3, status="masked")
    weak.loc[2, "status"] = "masked"
    for pair in ([weak, strong], [strong, weak]):
        worst = worst_case(pair, ["a", "b"], Legend.IWASAKI)
        np.testing.assert_equal(worst[["risk", "risk_calc", "pl"]].to_numpy(), [[np.nan] * 3, [3, 3, 20], [np.nan] * 3])
        assert worst["status"].tolist() == ["no_data", "ok", "masked"]


def test_the_worst_case_keeps_the_ponds_warnings_and_chances_of_all():
    weak = results([1, 1], risk=[3, 1], override=["pond", None], flags=["short", "gap"], p_high=[0.1, 0.3])
    worst = worst_case([weak, results([30, 8], flags="n_borrowed", p_high=[0.9, 0.2])], ["a", "b"], Legend.IWASAKI)
    assert worst["override"][0] == "pond"
    assert worst["flags"].tolist() == ["short,n_borrowed", "n_borrowed,gap"]
    assert worst["p_high"].tolist() == [0.9, 0.3]


def test_expected_areas():
    cells = results([20, 3, 3, np.nan], p_high=[0.6, 0.1, 0, np.nan], p_over5=[0.9, 0.3, 0.2, np.nan])
    cells.loc[2, ["risk", "override"]] = 3, "pond"
    table = summarize_by_class(cells, grid(4, 1, 1000), None, "計").assign(scenario="a")
    assert table.set_index("class")["exp15_km2"][["3", "2", "1"]].tolist() == pytest.approx([1.6, 0, 0.1], rel=1e-3)
    assert np.isnan(table.set_index("class")["exp15_km2"]["no_data"])
    assert areas_over_limits(table).iloc[0, 2:].tolist() == pytest.approx([2, 2.2, 2, 1.7], rel=1e-3)
    unmeasured = summarize_by_class(results([20, 3]), grid(2, 1), None, "計").assign(scenario="a")
    assert np.isnan(areas_over_limits(unmeasured)["expected15"][0])


def test_the_chance_of_pl_over_5_is_calibrated():
    table = cross_validate(random_logs(3, count=250, span=4000), 200).tables[EstimatorKind.KRIGED]
    over = table["pl"] > 5
    assert 0.2 < over.mean() < 0.8
    assert table["p_over5"].mean() == pytest.approx(over.mean(), abs=0.04)
    assert ((table["p_over5"] - over) ** 2).mean() < 0.9 * over.var()


@pytest.mark.parametrize("region", ["fukui", "wakasa"])
def test_no_real_hole_lies_in_a_cell_of_a_lower_class(region, request):
    boreholes = request.getfixturevalue(region)
    cells, holes = liq.create_mesh(boreholes.bounds).cells, liq.assess_boreholes(boreholes, 300).holes
    mapped, holder = liq.assess_cells(boreholes, cells, 300), locate_points(cells, holes[["lon", "lat"]].to_numpy())
    assert not (holes["risk"] > mapped["risk"].to_numpy()[holder])[holder >= 0].any()
    frame, full = LocalFrame.around(cells.centres), holes[~has_short_log(holes)][["lon", "lat"]].to_numpy()
    extended = cells.centres[mapped["flags"].str.contains("extended", na=False)]
    assert cKDTree(frame.project(full)).query(frame.project(extended))[0].max() < 1001
