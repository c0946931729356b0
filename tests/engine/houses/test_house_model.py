"""How the building model is used: its CAV, its layers, its limits and its scatter."""

import numpy as np
import pytest
from scipy.stats import norm

import liq_core as liq
from liq_core import Buildings, Bullock, FaultType, InputError, Rupture
from liq_core.shaking.cav import cav_on_rock
from support.logs import at, grid, hole, logs

HERE = at(np.array([0]), 0)
CRUSTAL, INTERFACE, INTRASLAB = FaultType


def house(table, gal=300, cav=800, **own):
    return liq.assess_buildings(logs(table), HERE, gal, Bullock(cav), Buildings(**own)).iloc[0]


def flags(result):
    return set(str(result["flags"]).split(","))


@pytest.mark.parametrize(
    ("rupture", "cav"),
    [(Rupture(INTERFACE, 9, 100), 2356), (Rupture(CRUSTAL, 7.3, 10), 1225), (Rupture(INTRASLAB, 7.3, 50, 50), 1157)],
)
def test_cav(rupture, cav):
    assert cav_on_rock(rupture) == (pytest.approx(cav, abs=0.6), False)


@pytest.mark.parametrize(
    ("beyond", "end"),
    [
        ((CRUSTAL, 7, 0), (CRUSTAL, 7, 5)),
        ((INTERFACE, 9.5, 100), (INTERFACE, 9, 100)),
        ((INTERFACE, 9, 700), (INTERFACE, 9, 400)),
    ],
)
def test_beyond_its_range_cav_is_held_and_flagged(beyond, end):
    held, last = (
        liq.assess_buildings(logs(hole()), HERE, 300, Bullock(), rupture=Rupture(*each)).iloc[0]
        for each in (beyond, end)
    )
    assert held["cav"] == last["cav"]
    assert flags(held) - flags(last) == {"cav_held"}


def test_there_is_no_default_distance_and_a_cell_without_one_has_no_result():
    with pytest.raises(InputError, match="distance to the fault"):
        liq.assess_buildings(logs(hole()), HERE, 300, Bullock())
    cells, rupture = grid(2, 1), Rupture(CRUSTAL, 7.3, np.array([10, np.nan]))
    houses = liq.assess_buildings(logs(hole()), cells.centres, 300, Bullock(), cells=cells, rupture=rupture)
    assert houses["status"].tolist() == ["ok", "no_data"]


def urayasu(names):
    """Water at 2 m, and N1,60 of 10 from there to 15 m."""
    n = 10 / 1.2 * (36 + 10.2 * (np.arange(20) - 1.5) + 70) / 170
    return hole(soil=[names[0]] * 8 + [names[1]] * 7 + ["粘土"] * 5, n=n, gwl_m=2, fc=[5] * 15 + [90] * 5, ip=30)


def test_the_urayasu_house_as_two_strata_and_as_one():
    own = {"cav": 2356, "pressure_kpa": 8, "width_m": 10, "length_m": 10}
    two, one = house(urayasu(("埋土（砂）", "砂")), **own), house(urayasu(("砂", "砂")), **own)
    assert 40 / 1.96 < two["raw_cm"] < 40 * 1.96
    assert [two["raw_cm"], one["raw_cm"]] == pytest.approx([30, 204], rel=0.05)
    assert {"thick_layer", "afloat", "out_of_range"} <= flags(one) - flags(two)
    by_rows = hole(depth=4, n=6, gwl_m=2, soil=["砂"] * 3 + ["粘土"]).assign(
        top_m=[0, 2, 8, 15], bottom_m=[2, 8, 15, 20]
    )
    assert house(by_rows, **own)["raw_cm"] == pytest.approx(two["raw_cm"], rel=0.01)


def test_thinly_parted_sand_is_the_layer_it_is():
    bottoms = np.ravel([np.arange(8) + 0.9, np.arange(8) + 1], order="F")
    parted = hole(depth=17, n=2, soil=["砂", "粘土"] * 8 + ["粘土"]).assign(
        top_m=[0, *bottoms], bottom_m=[*bottoms, 20]
    )
    result, whole = house(parted), house(hole(soil=["砂"] * 8 + ["粘土"] * 12, n=2))
    assert result["damage"] >= whole["damage"] == 2
    assert result["need_m"] != 0


ONE_BED = hole(soil=["粘土"] * 9 + ["砂"] * 2 + ["粘土"] * 9, n=8)
THIN_BED = ONE_BED.assign(soil=["粘土"] * 9 + ["砂"] + ["粘土"] * 10, gwl_m=9.6)


@pytest.mark.parametrize(
    ("table", "own"), [(ONE_BED, {"width_m": 4.9, "cav": 300}), (ONE_BED, {"storeys": 12}), (THIN_BED, {"gal": 500})]
)
def test_outside_the_models_range_there_is_no_clean_bill(table, own):
    assert house(ONE_BED)[["damage", "need_m"]].tolist() == [0, 0]
    result = house(table, **own)
    assert "out_of_range" in flags(result)
    assert np.isnan(result["need_m"])
    assert result["damage"] != 0
    assert np.isnan(result["p_half"]) == np.isnan(result["damage"])


def random_log(seed):
    rng = np.random.default_rng(seed)
    soil = np.repeat(rng.choice(["砂", "細砂", "粘土", "砂"], 20), rng.integers(1, 7, 20))[:20]
    return hole(soil=soil, n=rng.integers(2, 10) + rng.integers(0, 2 + seed % 9, 20), gwl_m=rng.uniform(0.3, 2.5)), rng


@pytest.mark.parametrize("seed", range(15))
def test_one_coherent_story(seed):
    table, rng = random_log(seed)
    boreholes, model, count = logs(table), Bullock(rng.choice([150, 800, 2400])), 60
    places = np.repeat(HERE, count, axis=0)
    heavier, improved, shaken = (
        liq.assess_buildings(boreholes, places, gal, model, Buildings(**own))
        for gal, own in (
            (300, {"pressure_kpa": np.linspace(3, 150, count)}),
            (300, {"improved_m": np.linspace(0, 12, count)}),
            (np.geomspace(90, 700, count), {}),
        )
    )
    for name in ("total_cm", "tilt"):
        assert (np.diff(heavier[name]) >= -1e-9).all()
        assert (np.diff(improved[name]) <= 1e-9).all()
    for houses in (heavier, improved, shaken):
        assert (houses["total_lo"] >= houses["settle_cm"] - 1e-9).all()
        assert (houses["tilt"] <= 2 * houses["total_cm"] / 100 / 8 + 1e-12).all()
    raw, warned = (
        shaken["raw_cm"].to_numpy(),
        shaken["flags"].str.contains("marginal|out_of_range", na=False).to_numpy(),
    )
    assert warned[1:][raw[1:] > 2 * raw[:-1]].all()


def test_the_chance_of_each_class_follows_the_scatter():
    result = house(hole(soil=["砂"] * 8 + ["粘土"] * 12, n=2))
    over = norm.sf(
        np.log([1 / 100, 1 / 60, 1 / 20]), np.log(np.tan(np.radians(1.6654))), np.hypot(0.287, 0.509 * 0.6746)
    )
    assert result[["p_half", "p_large", "p_full"]].tolist() == pytest.approx(over - [*over[1:], 0], abs=1e-3)
    assert house(hole(n=60))[["p_half", "p_large", "p_full"]].tolist() == [0, 0, 0]
