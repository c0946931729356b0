"""How a cell gets its PL and its class.

Positions are in metres. `squares` makes 50 m cells from their south-west corners, so a centre is 25 m further east
and north. Expected PL values come from assessing one borehole alone, which the tests of the methods check.
"""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import cKDTree
from shapely.geometry import box

import liq_core as liq
from liq_core import CellInputs, Classing, Estimation, EstimatorKind, InputError, Polygons, ShortHoles
from liq_core.feedback import SILENT
from liq_core.geometry.geodesy import LocalFrame
from liq_core.geometry.overlay import locate_points
from liq_core.maps.cells import CellModel
from liq_core.maps.validation import has_short_log
from support.logs import Heard, at, grid, hole, logs, random_logs, random_table, squares


def hole_pl(table, gal=300, **scenario_settings):
    """The PL of one borehole, assessed alone."""
    return liq.assess_boreholes(logs(table), gal, liq.Scenario(**scenario_settings)).holes["pl"][0]


def cell_model(boreholes, cells, **estimation_settings):
    return CellModel(boreholes, cells, 300, liq.Scenario(), Estimation(**estimation_settings), CellInputs(), SILENT)


@pytest.fixture(scope="module")
def one_hole_results():
    """The third cell has no shaking, and the fourth lies beyond the maximum distance of 1,000 m."""
    cells = squares((0, 0), (200, 0), (400, 0), (1100, 0))
    return liq.assess_cells(logs(hole()), cells, np.array([200, 400, np.nan, 300]))


class TestOneBorehole:
    def test_it_is_assessed_under_the_shaking_of_each_cell(self, one_hole_results):
        assert one_hole_results["pl"][:2].tolist() == pytest.approx([hole_pl(hole(), 200), hole_pl(hole(), 400)])

    def test_a_cell_without_shaking_or_too_far_away_has_no_data(self, one_hole_results):
        assert one_hole_results["status"].tolist() == ["ok", "ok", "no_data", "no_data"]
        assert one_hole_results[["pl", "settle_cm", "risk", "risk_name", "lot_rank"]][2:].isna().all().all()

    def test_a_cell_without_shaking_is_flagged(self, one_hole_results):
        assert one_hole_results["flags"][2] == "no_shaking"

    def test_a_cell_too_far_away_still_gets_its_distance(self, one_hole_results):
        assert one_hole_results["near_m"][3] == pytest.approx(np.hypot(1125, 25), rel=1e-3)


def test_two_boreholes_are_weighted_by_ordinary_kriging():
    loose = hole("A", 0, 25, n=4)
    dense = hole("B", 400, 25, n=14)
    estimation = Estimation(variogram=liq.Variogram(nugget=1, partial_sill=9, range_m=600))
    results = liq.assess_cells(logs(loose, dense), squares((75, 0)), 300, estimation=estimation)
    # The centre is 100 m from A and 300 m from B. With two points, the kriging equations have this closed solution.
    gamma_near, gamma_far, gamma_between = 1 + 9 * (1 - np.exp(-3 * np.array([100, 300, 400]) / 600))
    weight = 0.5 + (gamma_far - gamma_near) / (2 * gamma_between)
    assert results["pl"][0] == pytest.approx(weight * hole_pl(loose) + (1 - weight) * hole_pl(dense), rel=1e-3)


def test_the_representative_borehole_is_the_worst_inside_or_else_the_nearest():
    boreholes = logs(hole("mild", 25, 25, n=14), hole("worst", 5, 5, n=3), hole("near", 130, 25, n=9))
    cells = squares((0, 0), (50, 0), (150, 0))
    results = liq.assess_cells(boreholes, cells, 300, estimation=Estimation(EstimatorKind.REPRESENTATIVE))
    assert results["rep_id"].tolist() == ["worst", "mild", "near"]
    assert results["pl"][0] == pytest.approx(hole_pl(hole(n=3)))
    assert results["near_id"][0] == "mild"


CLAY_HOLE = hole("clay", -75, 25, soil="粘土")
UNTESTED_HOLE = hole("untested", 25, 25, n=np.nan)


def test_a_cell_with_only_clay_nearby_has_no_layer_to_assess():
    cell = liq.assess_cells(logs(CLAY_HOLE, UNTESTED_HOLE), squares((0, 0)), 300).iloc[0]
    assert cell[["status", "pl", "risk_name"]].tolist() == ["no_target", 0, "判定対象外"]


def test_clay_counts_as_pl_0_and_an_untested_borehole_does_not_count():
    # The clay and the sand are both 100 m from the centre, so each has half the weight.
    results = liq.assess_cells(logs(CLAY_HOLE, UNTESTED_HOLE, hole("sand", 125, 25)), squares((0, 0)), 300)
    assert results["pl"][0] == pytest.approx(hole_pl(hole()) / 2, rel=1e-3)


def test_the_water_depth_of_a_cell_replaces_that_of_the_borehole():
    log = hole(gwl_m=3)
    inputs = CellInputs(water_m=np.array([0.5, np.nan, 11]))
    results = liq.assess_cells(logs(log), grid(3, 1), 300, inputs=inputs)
    # 0.5 m is 2.5 m above the logged level. With water deeper than 10 m, the JRA standard assesses nothing.
    assert results["pl"].tolist() == pytest.approx([hole_pl(log, water_offset_m=-2.5), hole_pl(log), 0])
    assert results["status"][2] == "no_target"


def test_higher_ground_has_deeper_water():
    heights_m = np.random.default_rng(0).uniform(2, 6, 30)
    tables = [
        hole(f"H{number}", number % 6 * 90, number // 6 * 90, gwl_m=0.5 * height_m, elev_m=height_m)
        for number, height_m in enumerate(heights_m)
    ]
    inputs = CellInputs(height_m=np.array([2.0, 8.0]))
    results = liq.assess_cells(logs(*tables), squares((200, 200), (200, 200)), 300, inputs=inputs)
    # In every borehole the water depth is half the height, and the loose sand liquefies from the water down.
    assert results["h1_m"].tolist() == pytest.approx([1, 4])


def test_a_cell_uses_only_the_boreholes_of_its_zone():
    boreholes = logs(hole("low", 10, 25), hole("high", 160, 25, soil="ローム"))
    zones = np.array(["低地", "低地", "低地", "台地", "山地"])
    results = liq.assess_cells(boreholes, grid(5, 1), 300, inputs=CellInputs(zones=zones))
    assert results["status"].tolist() == ["ok", "ok", "ok", "no_target", "no_data"]
    assert results["pl"][2] == pytest.approx(hole_pl(hole()))


@pytest.mark.parametrize(
    ("keep_soft", "statuses"), [(False, ["ok", "masked", "masked"]), (True, ["ok", "ok", "masked"])]
)
def test_cells_outside_the_target_area_are_masked_unless_soft_ones_are_kept(keep_soft, statuses):
    boreholes = logs(hole("soft", 75, 25), hole("loam", 125, 25, soil="ローム", n=4))
    first_cell = Polygons.from_shapes([box(*at(0, 0), *at(50, 50))])
    results = liq.assess_cells(
        boreholes, grid(3, 1), 300, inputs=CellInputs(target_area=first_cell, keep_soft=keep_soft)
    )
    assert results["status"].tolist() == statuses
    assert np.isnan(results["risk"][2])


class TestShortBoreholes:
    """Twenty short boreholes end in the clay. One long borehole, further away, shows loose sand below that clay."""

    LONG = hole("deep", 600, 0, soil=["粘土"] * 5 + ["砂"] * 15, n=3)
    SHORT = tuple(hole(f"S{i}", i % 5 * 10, i // 5 * 10, soil="粘土", depth=5, n=3) for i in range(20))

    def assess(self, short_holes):
        estimation = Estimation(short_holes=short_holes)
        return liq.assess_cells(logs(self.LONG, *self.SHORT), squares((0, 0)), 300, estimation=estimation).iloc[0]

    def test_when_they_are_extended_the_deep_ground_comes_from_the_long_one(self):
        cell = self.assess(ShortHoles.EXTEND)
        assert cell["pl"] == pytest.approx(hole_pl(self.LONG))
        assert cell["flags"] == "extended"

    def test_when_they_are_left_out_only_the_long_one_counts(self):
        assert self.assess(ShortHoles.LEAVE_OUT)["pl"] == pytest.approx(hole_pl(self.LONG))

    def test_when_they_are_used_as_logged_the_result_is_flagged(self):
        assert self.assess(ShortHoles.AS_LOGGED)[["pl", "flags"]].tolist() == [0, "short"]

    def test_without_a_long_one_the_result_is_flagged(self):
        assert liq.assess_cells(logs(*self.SHORT), squares((0, 0)), 300)["flags"][0] == "short"


@pytest.mark.parametrize("kind", EstimatorKind)
@pytest.mark.parametrize("seed", range(3))
def test_more_shaking_never_lowers_pl(seed, kind):
    boreholes = random_logs(seed)
    increments_gal = np.random.default_rng(seed).uniform(0, 120, (4, 100))
    rising_gal = np.cumsum([np.full(100, 90), *increments_gal], axis=0)
    pl = [liq.assess_cells(boreholes, grid(10, 10, 200), gal, estimation=Estimation(kind))["pl"] for gal in rising_gal]
    assert (np.diff(pl, axis=0) >= -1e-12).all()
    assert pl[-1].mean() > pl[0].mean() + 1


REPEATED_CELLS = grid(10, 10, 200)

REPEATED_SHAKING = np.linspace(200, 400, 100)


@pytest.fixture(scope="module")
def table_with_twins():
    """Random logs, with 21 boreholes at one position, so that the search for neighbours meets ties."""
    table = random_table(4)
    twins = [table[table["bh_id"] == "H001"].assign(bh_id=f"twin{n}", n=n) for n in range(20)]
    return pd.concat([table, *twins])


@pytest.fixture(scope="module")
def first_results(table_with_twins):
    return liq.assess_cells(logs(table_with_twins), REPEATED_CELLS, REPEATED_SHAKING)


class TestRepeatability:
    def test_a_second_run_gives_exactly_the_same(self, table_with_twins, first_results):
        second_results = liq.assess_cells(logs(table_with_twins), REPEATED_CELLS, REPEATED_SHAKING)
        pd.testing.assert_frame_equal(first_results, second_results, check_exact=True)

    def test_the_order_of_rows_and_the_rest_of_the_mesh_change_nothing(self, table_with_twins, first_results):
        rows = np.arange(100)[::-3]
        shuffled_logs = logs(table_with_twins.sample(frac=1, random_state=1))
        results = liq.assess_cells(
            shuffled_logs, Polygons.from_bounds(REPEATED_CELLS.bounds[rows]), REPEATED_SHAKING[rows]
        )
        pd.testing.assert_frame_equal(first_results.iloc[rows].reset_index(drop=True), results, rtol=1e-9)


def assess_80_random_holes(by_p90):
    classing = Classing(by_p90=by_p90, by_worst_hole=False)
    return liq.assess_cells(random_logs(5, count=80), grid(10, 10, 200), 250, classing=classing)


@pytest.fixture(scope="module")
def uncertain_results():
    return assess_80_random_holes(by_p90=False)


class TestUncertainty:
    def test_every_cell_has_a_spread_and_a_90th_percentile_at_or_above_its_pl(self, uncertain_results):
        assert (uncertain_results["pl_sd"] > 0).all()
        assert (uncertain_results["pl_p90"] >= uncertain_results["pl"]).all()

    def test_pl_over_15_is_never_more_likely_than_pl_over_5(self, uncertain_results):
        assert (uncertain_results["p_high"] >= 0).all()
        assert (uncertain_results["p_high"] <= uncertain_results["p_over5"]).all()
        assert (uncertain_results["p_over5"] <= 1).all()

    def test_cells_can_be_classed_by_the_90th_percentile(self, uncertain_results):
        expected_classes = [len([limit for limit in (0, 5, 15) if p90 > limit]) for p90 in uncertain_results["pl_p90"]]
        assert assess_80_random_holes(by_p90=True)["risk"].tolist() == expected_classes

    def test_too_few_boreholes_give_none_and_a_warning(self):
        heard = Heard()
        assert liq.assess_cells(logs(hole()), squares((0, 0)), 300, feedback=heard.feedback)["pl_p90"].isna().all()
        assert "error cannot be measured" in heard

    def test_too_few_boreholes_cannot_be_classed_by_the_90th_percentile(self):
        with pytest.raises(InputError, match="at least 10"):
            liq.assess_cells(logs(hole()), squares((0, 0)), 300, classing=Classing(by_p90=True))


def assess_with_loose_corner(by_worst_hole):
    dense = [hole(f"D{i}", 100 + i % 3 * 25, 100 + i // 3 * 25, n=50) for i in range(9)]
    boreholes = logs(hole("loose", 5, 5, n=3), hole("untested", 300, 9, n=np.nan), *dense)
    estimation = Estimation(variogram=liq.Variogram(1, 20, 400))
    classing = Classing(by_worst_hole=by_worst_hole)
    return liq.assess_cells(boreholes, grid(2, 1, 250), 300, estimation=estimation, classing=classing)


@pytest.fixture(scope="module")
def raised():
    return assess_with_loose_corner(by_worst_hole=True)


@pytest.fixture(scope="module")
def not_raised():
    return assess_with_loose_corner(by_worst_hole=False)


class TestWorstBoreholeInside:
    """The first cell has nine dense boreholes at its centre, and a loose one in its corner."""

    def test_it_raises_the_class(self, raised):
        assert raised[["risk", "risk_calc", "risk_name", "flags"]].iloc[0].tolist() == [3, 3, "極めて高い", "raised"]

    def test_raising_can_be_switched_off(self, not_raised):
        assert not_raised["risk"][0] <= 1
        assert not_raised["flags"].isna().all()

    def test_raising_changes_no_pl(self, raised, not_raised):
        assert raised["pl"][0] == not_raised["pl"][0] < 5
        assert raised["pl_hole"][0] == not_raised["pl_hole"][0] == pytest.approx(hole_pl(hole(n=3)))

    def test_an_untested_borehole_does_not_count(self, raised):
        assert np.isnan(raised["pl_hole"][1])

    def test_it_counts_even_when_it_has_no_weight(self):
        boreholes = logs(hole("clay", 125, 125, soil="粘土"), hole("loose", 5, 5, n=3))
        model = cell_model(boreholes, grid(1, 1, 250), neighbours=1)
        assert model.assess(Classing(), SILENT)[["pl", "risk", "status"]].iloc[0].tolist() == [0, 3, "ok"]
        _, holes = model.explain(0)
        assert holes[["bh_id", "weight"]].to_numpy().tolist() == [["clay", 1], ["loose", 0]]


def test_a_mesh_far_from_every_borehole_is_refused():
    with pytest.raises(InputError, match="overlap"):
        liq.assess_cells(logs(hole()), squares((9000, 0)), 300)


def test_the_progress_callback_can_cancel_the_run():
    with pytest.raises(liq.CancelledError):
        liq.assess_cells(logs(hole()), grid(3, 3), 300, feedback=liq.Feedback(lambda done: done < 0.1))


def test_the_explanation_of_a_cell_adds_up_to_its_pl():
    model = cell_model(random_logs(6, short=0), grid(4, 4, 400))
    pl, holes = model.explain(5)
    assert holes["weight"].sum() == pytest.approx(1)
    assert (holes["weight"] * holes["pl"]).sum() == pytest.approx(pl)
    assert model.assess(Classing(), SILENT)["pl"][5] == pytest.approx(pl)


def test_the_areas_of_influence_are_added_up_only_on_request():
    model = cell_model(logs(hole()), grid(2, 1, 500))
    without_influence = model.assess(Classing(), SILENT)
    assert model.influence()["speaks_km2"].isna().all()
    with_influence = model.assess(Classing(), SILENT, with_influence=True)
    # The only borehole has all the weight in two cells of 0.25 km².
    assert model.influence()["speaks_km2"].tolist() == pytest.approx([0.5], rel=1e-3)
    pd.testing.assert_frame_equal(with_influence, without_influence, check_exact=True)


@pytest.fixture(scope="module", params=["fukui", "wakasa"])
def assessed(request):
    """The mesh, its results, and the results of the boreholes."""
    boreholes = request.getfixturevalue(request.param)
    cells = liq.create_mesh(boreholes.bounds).cells
    return cells, liq.assess_cells(boreholes, cells, 300), liq.assess_boreholes(boreholes, 300).holes


class TestRealLogs:
    def test_no_borehole_lies_in_a_cell_of_a_lower_class(self, assessed):
        cells, results, holes = assessed
        cell_of_hole = locate_points(cells, holes[["lon", "lat"]].to_numpy())
        is_worse_than_cell = holes["risk"] > results["risk"].to_numpy()[cell_of_hole]
        assert not is_worse_than_cell[cell_of_hole >= 0].any()

    def test_every_extended_cell_has_a_long_borehole_within_the_maximum_distance(self, assessed):
        cells, results, holes = assessed
        frame = LocalFrame.around(cells.centres)
        long_holes_xy = frame.project(holes[~has_short_log(holes)][["lon", "lat"]].to_numpy())
        extended_cells_xy = frame.project(cells.centres[results["flags"].str.contains("extended", na=False)])
        distance_m, _ = cKDTree(long_holes_xy).query(extended_cells_xy)
        # The default maximum is 1,000 m. The extra metre allows for this test's different projection.
        assert distance_m.max() < 1001
