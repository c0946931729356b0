"""How Bullock's model is used: its CAV, its layers, its limits and its scatter."""

import numpy as np
import pytest
from scipy.stats import norm

import liq_core as liq
from liq_core import Buildings, Bullock, FaultType, InputError, Rupture
from liq_core.shaking.cav import cav_on_rock
from support.logs import at, grid, hole, logs

AT_THE_BOREHOLE = at(np.array([0]), 0)
CRUSTAL, INTERFACE, INTRASLAB = FaultType
LOOSE_LOG = hole(soil=["砂"] * 8 + ["粘土"] * 12, n=2)
CHANCE_FIELDS = ["p_half", "p_large", "p_full"]


def assess_house(log, gal=300, cav=800, **properties):
    return liq.assess_buildings(logs(log), AT_THE_BOREHOLE, gal, Bullock(cav), Buildings(**properties)).iloc[0]


def flags_of(house):
    return set(str(house["flags"]).split(","))


# These were computed from the equations of Bullock et al. 2017 as transcribed from the authors' program.
@pytest.mark.parametrize(
    ("rupture", "expected_cm_s"),
    [(Rupture(INTERFACE, 9, 100), 2356), (Rupture(CRUSTAL, 7.3, 10), 1225), (Rupture(INTRASLAB, 7.3, 50, 50), 1157)],
)
def test_cav_on_rock_for_each_type_of_earthquake(rupture, expected_cm_s):
    cav_cm_s, is_held = cav_on_rock(rupture)
    assert cav_cm_s == pytest.approx(expected_cm_s, abs=0.6)
    assert not is_held


@pytest.mark.parametrize(
    ("beyond_range", "at_end_of_range"),
    [
        (Rupture(CRUSTAL, 7, 0), Rupture(CRUSTAL, 7, 5)),
        (Rupture(INTERFACE, 9.5, 100), Rupture(INTERFACE, 9, 100)),
        (Rupture(INTERFACE, 9, 700), Rupture(INTERFACE, 9, 400)),
    ],
)
def test_beyond_the_range_of_its_equation_cav_is_held_and_flagged(beyond_range, at_end_of_range):
    beyond, at_end = (
        liq.assess_buildings(logs(hole()), AT_THE_BOREHOLE, 300, Bullock(), rupture=rupture).iloc[0]
        for rupture in (beyond_range, at_end_of_range)
    )
    assert beyond["cav"] == at_end["cav"]
    assert flags_of(beyond) - flags_of(at_end) == {"cav_held"}


def test_there_is_no_default_distance_to_the_fault():
    with pytest.raises(InputError, match="distance to the fault"):
        liq.assess_buildings(logs(hole()), AT_THE_BOREHOLE, 300, Bullock())


def test_a_house_in_a_cell_without_a_distance_has_no_result():
    cells = grid(2, 1)
    rupture = Rupture(CRUSTAL, 7.3, np.array([10, np.nan]))
    houses = liq.assess_buildings(logs(hole()), cells.centres, 300, Bullock(), cells=cells, rupture=rupture)
    assert houses["status"].tolist() == ["ok", "no_data"]


def assess_urayasu_house(log):
    return assess_house(log, cav=2356, pressure_kpa=8, width_m=10, length_m=10)


def urayasu_log(upper_soil, lower_soil):
    """The water is at 2 m. N is chosen to give N1,60 = 10 from there to 15 m, with N1 = 170·N / (σ'v + 70)."""
    effective_stress_kpa = 36 + 10.2 * (np.arange(20) - 1.5)
    n = 10 / 1.2 * (effective_stress_kpa + 70) / 170
    return hole(soil=[upper_soil] * 8 + [lower_soil] * 7 + ["粘土"] * 5, n=n, gwl_m=2, fc=[5] * 15 + [90] * 5, ip=30)


@pytest.fixture(scope="module")
def on_two_strata():
    return assess_urayasu_house(urayasu_log("埋土（砂）", "砂"))


@pytest.fixture(scope="module")
def on_one_stratum():
    return assess_urayasu_house(urayasu_log("砂", "砂"))


class TestUrayasuHouse:
    """The house of Obayashi's paper, whose computed settlement there is 40 cm. The CAV is that of M9 at 100 km."""

    def test_on_two_strata_it_is_within_one_standard_deviation_of_the_paper(self, on_two_strata):
        # exp(0.6746) = 1.96.
        assert 40 / 1.96 < on_two_strata["raw_cm"] < 40 * 1.96

    def test_one_thick_stratum_multiplies_the_settlement(self, on_two_strata, on_one_stratum):
        # These are results of the model, and guard against change.
        assert on_two_strata["raw_cm"] == pytest.approx(30, rel=0.05)
        assert on_one_stratum["raw_cm"] == pytest.approx(204, rel=0.05)

    def test_one_thick_stratum_is_flagged(self, on_two_strata, on_one_stratum):
        assert {"thick_layer", "afloat", "out_of_range"} <= flags_of(on_one_stratum) - flags_of(on_two_strata)

    def test_two_thick_rows_of_the_same_soil_count_as_two_strata(self, on_two_strata):
        log = hole(depth=4, n=6, gwl_m=2, soil=["砂"] * 3 + ["粘土"]).assign(
            top_m=[0, 2, 8, 15], bottom_m=[2, 8, 15, 20]
        )
        assert assess_urayasu_house(log)["raw_cm"] == pytest.approx(on_two_strata["raw_cm"], rel=0.01)


def test_thin_beds_of_clay_do_not_make_loose_sand_safer():
    # Each of the top 8 metres has 0.9 m of sand and 0.1 m of clay.
    bottoms_m = np.ravel([np.arange(8) + 0.9, np.arange(8) + 1], order="F")
    log = hole(depth=17, n=2, soil=["砂", "粘土"] * 8 + ["粘土"]).assign(
        top_m=[0, *bottoms_m], bottom_m=[*bottoms_m, 20]
    )
    house = assess_house(log)
    assert house["damage"] >= assess_house(LOOSE_LOG)["damage"] == 2
    assert house["need_m"] != 0


DEEP_SAND_2_M = hole(soil=["粘土"] * 9 + ["砂"] * 2 + ["粘土"] * 9, n=8)
DEEP_WET_SAND_40_CM = DEEP_SAND_2_M.assign(soil=["粘土"] * 9 + ["砂"] + ["粘土"] * 10, gwl_m=9.6)


def test_a_usual_house_over_deep_sand_is_safe():
    assert assess_house(DEEP_SAND_2_M)[["damage", "need_m"]].tolist() == [0, 0]


@pytest.mark.parametrize(
    ("log", "options"),
    [
        pytest.param(DEEP_SAND_2_M, {"width_m": 4.9, "cav": 300}, id="narrower than 5 m"),
        pytest.param(DEEP_SAND_2_M, {"storeys": 12}, id="over 10 storeys"),
        pytest.param(DEEP_WET_SAND_40_CM, {"gal": 500}, id="less than 1 m of sand"),
    ],
)
def test_a_house_outside_the_range_of_the_model_is_not_called_safe(log, options):
    house = assess_house(log, **options)
    assert "out_of_range" in flags_of(house)
    assert np.isnan(house["need_m"])
    assert house["damage"] != 0
    assert np.isnan(house["p_half"]) == np.isnan(house["damage"])


@pytest.fixture(scope="module", params=range(15))
def series(request):
    """Three tables of 60 houses on one random log. In each table, one input rises from row to row."""
    seed = request.param
    rng = np.random.default_rng(seed)
    soil = np.repeat(rng.choice(["砂", "細砂", "粘土", "砂"], 20), rng.integers(1, 7, 20))[:20]
    n = rng.integers(2, 10) + rng.integers(0, 2 + seed % 9, 20)
    boreholes = logs(hole(soil=soil, n=n, gwl_m=rng.uniform(0.3, 2.5)))
    model = Bullock(rng.choice([150, 800, 2400]))

    def assess(gal=300, **properties):
        places = np.repeat(AT_THE_BOREHOLE, 60, axis=0)
        return liq.assess_buildings(boreholes, places, gal, model, Buildings(**properties))

    return {
        "pressure": assess(pressure_kpa=np.linspace(3, 150, 60)),
        "improvement": assess(improved_m=np.linspace(0, 12, 60)),
        "shaking": assess(gal=np.geomspace(90, 700, 60)),
    }


class TestConsistencyOnRandomLogs:
    def test_more_pressure_never_helps(self, series):
        assert (np.diff(series["pressure"][["total_cm", "tilt"]], axis=0) >= -1e-9).all()

    def test_more_improvement_never_harms(self, series):
        assert (np.diff(series["improvement"][["total_cm", "tilt"]], axis=0) <= 1e-9).all()

    def test_a_house_never_settles_less_than_its_ground(self, series):
        for houses in series.values():
            assert (houses["total_lo"] >= houses["settle_cm"] - 1e-9).all()

    def test_the_tilt_never_lifts_one_edge(self, series):
        # A house that is only a point is 8 m wide.
        for houses in series.values():
            assert (houses["tilt"] <= 2 * houses["total_cm"] / 100 / 8 + 1e-12).all()

    def test_a_settlement_that_doubles_with_a_little_more_shaking_is_flagged(self, series):
        raw_cm = series["shaking"]["raw_cm"].to_numpy()
        is_flagged = series["shaking"]["flags"].str.contains("marginal|out_of_range", na=False).to_numpy()
        has_doubled = raw_cm[1:] > 2 * raw_cm[:-1]
        assert is_flagged[1:][has_doubled].all()


def test_the_chance_of_each_damage_class_follows_the_lognormal_scatter():
    # The median of 1.6654° is that of the first example in test_bullock2019.py. The sigmas are the model's.
    median_tilt = np.tan(np.radians(1.6654))
    sigma = np.hypot(0.287, 0.509 * 0.6746)
    over_half, over_large, over_full = norm.sf(np.log([1 / 100, 1 / 60, 1 / 20]), np.log(median_tilt), sigma)
    expected_chances = [over_half - over_large, over_large - over_full, over_full]
    assert assess_house(LOOSE_LOG)[CHANCE_FIELDS].tolist() == pytest.approx(expected_chances, abs=1e-3)


def test_dense_ground_has_no_chance_of_damage():
    assert assess_house(hole(n=60))[CHANCE_FIELDS].tolist() == [0, 0, 0]
