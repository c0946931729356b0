"""The assessment of buildings with either model: damage, design, ponds, and agreement with the map."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import Buildings, Bullock, InputError, Obayashi
from liq_core.houses.obayashi import Nomogram, TiltCurve
from support.logs import ROOT, at, grid, hole, logs

# With the water at 1 m, this is the 7 m layer of the first example in test_bullock2019.py.
LOOSE_LOG = hole(soil=["砂"] * 8 + ["粘土"] * 12, n=2)
DENSE_LOG = hole(n=45)
USUAL_HOUSE = Buildings(pressure_kpa=10, width_m=8, length_m=10, storeys=2, improved_m=0, embedment_m=0.3)


def assess_houses(log=LOOSE_LOG, model=None, east_m=(0,), on_pond=False, tilt_limit=0.01, **properties):
    """Assess one house at each distance east of the borehole, under 300 gal."""
    house = USUAL_HOUSE._replace(**properties)
    buildings = Buildings(*(np.full(len(east_m), value, float) for value in house))
    earlier = pd.DataFrame({"override": ["pond" if on_pond else None] * len(east_m)})
    places = at(np.array(east_m), 0)
    return liq.assess_buildings(
        logs(log), places, 300, model or Bullock(800), buildings, earlier=earlier, tilt_limit=tilt_limit
    )


def assess_house(*arguments, **options):
    return assess_houses(*arguments, **options).iloc[0]


# These are the first three examples of test_bullock2019.py, which come from the authors' program.
@pytest.mark.parametrize(
    ("improved_m", "settlement_cm", "tilt_degrees"), [(0, 15.2383, 1.6654), (2, 10.7547, 1.2595), (3, 7.8911, 0.9715)]
)
def test_a_house_on_a_log_matches_the_authors_examples(improved_m, settlement_cm, tilt_degrees):
    # The sides are given in the wrong order on purpose.
    house = assess_house(improved_m=improved_m, width_m=10, length_m=8)
    # Their two storeys have an effective height of 4.9 m and ours 4.77 m, which makes a difference of 0.04%.
    assert house["raw_cm"] == pytest.approx(settlement_cm, rel=1e-3)
    assert np.degrees(np.arctan(house["tilt"])) == pytest.approx(tilt_degrees, rel=1e-3)
    # Here the ground settles more than the model's house, and a house cannot settle less than its ground.
    assert house["total_cm"] == house["settle_cm"] == house["total_lo"] > settlement_cm


@pytest.mark.parametrize("improved_m", [0, 2, 3])
def test_a_trial_improvement_gives_the_same_tilt_as_an_existing_one(improved_m):
    assert assess_house(improved_m=improved_m)["tilt"] == assess_house()[f"tilt_{improved_m}m"]


def test_the_design_is_the_thinnest_improvement_that_meets_the_tilt_limit():
    # The tilts above are 1/34 as built (damage class 2), 1/45 with 2 m, and 1/59 with 3 m.
    assert assess_house(tilt_limit=1 / 55)[["damage", "need_m", "design"]].tolist() == [2, 3, "found"]


def test_there_is_no_design_if_3_m_is_not_enough():
    assert assess_house(tilt_limit=1 / 100)["design"] == "none"


def invented_alpha(ground_cm, side_over_depth, pressure_kpa, improved_m):
    """It is linear along every axis, so interpolation reproduces it exactly."""
    return 0.01 * ground_cm + 0.1 * side_over_depth + 0.02 * pressure_kpa + 0.1 * (3 - improved_m)


@pytest.fixture(scope="module")
def obayashi(tmp_path_factory):
    """Obayashi's model with invented tables. The tilt is the penetration in cm divided by 5,000."""
    folder = tmp_path_factory.mktemp("obayashi")
    lines = ["b_cm,b_over_z,pressure_kpa,improved_m,alpha"]
    for node in product((2.5, 60), (0.1, 3.3), (5, 20), (1, 2, 3)):
        lines.append(",".join(str(number) for number in (*node, invented_alpha(*node))))
    (folder / "nomogram.csv").write_text("\n".join(lines), encoding="utf-8")
    (folder / "tilt.csv").write_text("penetration_cm,tilt_per_1000\n0,0\n100,20\n", encoding="utf-8")
    return Obayashi.read(folder / "nomogram.csv", folder / "tilt.csv")


def test_obayashis_tables_are_interpolated(obayashi):
    house = assess_house(model=obayashi, improved_m=1.5)
    ground_cm = house["settle_cm"]
    # The footprint is 80 m², and the liquefied ground ends at 8 m.
    penetration_cm = ground_cm * invented_alpha(ground_cm, 80**0.5 / 8, 10, 1.5)
    assert house["penet_cm"] == pytest.approx(penetration_cm)
    assert house["total_cm"] == pytest.approx(ground_cm + penetration_cm)
    assert house["tilt"] == pytest.approx(penetration_cm / 5000)


def test_a_trial_thickness_outside_obayashis_tables_has_no_tilt(obayashi):
    assert np.isnan(assess_house(model=obayashi, improved_m=1.5)["tilt_0m"])


def test_a_pressure_outside_obayashis_tables_gives_no_result(obayashi):
    house = assess_house(model=obayashi, improved_m=1, pressure_kpa=25)
    assert np.isnan(house[["total_cm", "tilt", "damage", "need_m"]].astype(float)).all()
    assert house[["flags", "design"]].tolist() == ["out_of_range", "unknown"]


@pytest.mark.parametrize(("table_class", "name"), [(Nomogram, "nomogram"), (TiltCurve, "tilt")])
def test_the_templates_of_obayashis_tables_hold_no_values(table_class, name):
    with pytest.raises(InputError, match="empty template"):
        table_class.read(ROOT / f"resources/templates/obayashi_{name}.csv")


class TestEitherModelOnDenseGround:
    @pytest.fixture(params=["Bullock", "Obayashi"])
    def model(self, request, obayashi):
        return Bullock(800) if request.param == "Bullock" else obayashi

    @pytest.fixture
    def near_and_far(self, model):
        return assess_houses(DENSE_LOG, model, east_m=(0, 1500))

    def test_a_house_does_not_settle(self, near_and_far):
        assert near_and_far.iloc[0][["settle_cm", "total_cm", "tilt", "damage", "need_m"]].tolist() == [0] * 5

    def test_a_house_beyond_the_maximum_distance_has_no_data(self, near_and_far):
        house = near_and_far.iloc[1]
        assert house["status"] == "no_data"
        assert house[["settle_cm", "tilt", "damage", "need_m"]].isna().all()

    def test_a_house_on_an_old_pond_is_not_called_safe(self, model):
        house = assess_house(DENSE_LOG, model, on_pond=True)
        assert house[["damage", "settle_grd", "need_m"]].isna().all()
        assert house[["override", "flags", "design"]].tolist() == ["pond", "pond", "unknown"]


def test_an_impossible_building_gets_no_result():
    assert assess_house(pressure_kpa=0)[["status", "flags"]].tolist() == ["no_data", "bad_value"]


def test_a_cav_in_the_wrong_unit_is_refused():
    with pytest.raises(InputError, match="CAV"):
        Bullock(0.8)


@pytest.mark.parametrize("storeys", [9999, 0, -1, np.nan])
def test_an_unknown_number_of_storeys_becomes_two_with_a_flag(storeys):
    house = assess_house(storeys=storeys)
    assert house["raw_cm"] == assess_house(storeys=2)["raw_cm"]
    assert house["flags"] == "storeys"


SHORT_DENSE_LOG = hole(n=45, depth=6)


def test_a_short_log_proves_no_design():
    house = assess_house(SHORT_DENSE_LOG)
    assert house[["tilt", "design", "flags"]].tolist() == [0, "unknown", "short"]
    assert np.isnan(house["need_m"])


def test_a_log_with_a_gap_proves_no_design():
    assert assess_house(DENSE_LOG.drop(range(4, 9)))[["design", "flags"]].tolist() == ["unknown", "gap"]


def test_a_short_log_proves_no_design_even_with_a_longer_one_nearby():
    # The building models use each log as it is, and do not extend it.
    house = assess_house(pd.concat([SHORT_DENSE_LOG, hole("deep", 500, n=45)]))
    assert house[["design", "flags"]].tolist() == ["unknown", "short,extended"]


def house_on_mesh(boreholes, cells, east_m=25, estimation=None, **cell_inputs):
    inputs = liq.CellInputs(**cell_inputs)
    place = at([east_m], [25])
    houses = liq.assess_buildings(
        boreholes, place, 300, Bullock(800), estimation=estimation, cells=cells, inputs=inputs
    )
    return houses.iloc[0]


def test_a_house_takes_the_water_depth_of_its_cell():
    loose_with_deep_water = logs(hole(n=2, gwl_m=11))
    assert house_on_mesh(loose_with_deep_water, grid(3, 1))["total_cm"] == 0
    # These limits only show that the result is severe.
    house = house_on_mesh(loose_with_deep_water, grid(3, 1), water_m=np.full(3, 0.5))
    assert house["pl"] > 50
    assert house["total_cm"] > 30
    assert house["damage"] > 0


def test_a_house_uses_only_the_boreholes_in_the_zone_of_its_cell():
    boreholes = logs(hole("low", 5, 25, n=2), hole("high", 101, 25, soil="ローム"))
    zones = ["低地", "低地", "台地"]
    beside_terrace_hole = house_on_mesh(boreholes, grid(3, 1), east_m=99, zones=zones)
    on_lowland_hole = house_on_mesh(boreholes, grid(3, 1), east_m=5, zones=zones)
    assert beside_terrace_hole["total_cm"] == on_lowland_hole["total_cm"] > 30


@pytest.mark.parametrize("status", ["no_data", "masked"])
def test_a_house_is_unknown_where_the_map_is(status):
    risk_map = pd.DataFrame({"risk": [np.nan], "status": status, "flags": "no_shaking"})
    house = house_on_mesh(logs(DENSE_LOG), grid(1, 1), earlier=risk_map)
    assert house[["status", "flags", "design"]].tolist() == [status, "no_shaking", "unknown"]
    assert house[["settle_cm", "total_cm", "tilt", "damage", "need_m"]].isna().all()


@pytest.mark.parametrize("with_risk_map", [False, True])
def test_a_house_whose_cell_has_a_higher_class_is_not_called_safe(with_risk_map):
    boreholes = logs(hole("dense", 25, 25, n=50), hole("loose", 240, 240, n=2))
    cells = grid(1, 1, 250)
    nearest_only = liq.Estimation(neighbours=1)
    risk_map = liq.assess_cells(boreholes, cells, 300, estimation=nearest_only) if with_risk_map else None
    house = house_on_mesh(boreholes, cells, estimation=nearest_only, earlier=risk_map)
    assert house["total_cm"] == 0
    assert "cell_worse" in house["flags"]
    assert house["design"] == "unknown"
