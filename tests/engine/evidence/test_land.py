"""How the landform and steepness of cells change a map. The boreholes and the land are synthetic."""

import numpy as np
import pytest

import liq_core as liq
from liq_core import CellInputs, Landform
from liq_core.maps.drilling import misclassification_chance
from liq_core.maps.summary import summarize_by_class
from support.logs import grid, hole, logs, random_logs, squares

# J-SHIS's JCODEs. docs/land.md gives the tendency of each: 0 for upland, 2 for a delta, and 3 for reclaimed land and
# old channels.
SEA = 0
MOUNTAIN = 1
HILL = 3
GRAVEL_TERRACE = 8
LOAM_TERRACE = 9
BACK_MARSH = 13
OLD_CHANNEL = 14
DELTA = 15
RECLAIMED = 20
LAKE = 24

LOOSE_SAND = hole("loose", 50, 50)
"""It lies in the middle of the first cell of a row of 100 m cells, and is of risk class 3 at 300 gal."""


def assess_row_of_cells(hole_tables, landforms, overrides=None):
    """Assess a row of 100 m cells, one for each landform, at 300 gal."""
    inputs = CellInputs(landform=Landform.read(landforms), overrides=overrides)
    return liq.assess_cells(logs(*hole_tables), grid(len(landforms), 1, 100), 300, inputs=inputs)


def hole_pl(hole_table):
    return liq.assess_boreholes(logs(hole_table), 300).holes["pl"][0]


@pytest.fixture(scope="module")
def mixed_land():
    return assess_row_of_cells([LOOSE_SAND], [DELTA, SEA, LAKE, MOUNTAIN, LOAM_TERRACE, "謎"])


def test_water_is_masked_and_upland_has_no_layer_to_assess(mixed_land):
    assert mixed_land["status"].tolist() == ["ok", "masked", "masked", "no_target", "no_target", "ok"]


def test_water_and_upland_give_their_reason(mixed_land):
    assert mixed_land["reason"].fillna("").tolist() == ["", "water", "water", "upland", "upland", ""]


def test_upland_is_named_as_not_assessed(mixed_land):
    assert mixed_land["risk_name"][3] == "判定対象外"


def test_water_has_no_risk_class(mixed_land):
    assert mixed_land["risk"][1:3].isna().all()


def test_upland_takes_the_class_of_a_sandy_borehole_or_a_pond_in_it():
    pond_in_last_cell = liq.Overrides.build(squares((320, 20)))
    clay = hole("clay", 150, 50, soil="粘土")
    cells = assess_row_of_cells([LOOSE_SAND, clay], [HILL] * 4, pond_in_last_cell)
    assert cells["risk"].tolist() == [3, 0, 0, 3]
    assert cells["tendency"].tolist() == [0, 0, 0, 3]


def test_valley_fill_changes_only_upland_and_is_not_estimated_from_the_lowland():
    landform = Landform.read([DELTA, HILL, HILL]).with_valley_fill(np.array([True, True, False]))
    cells = liq.assess_cells(logs(LOOSE_SAND), grid(3, 1, 100), 300, inputs=CellInputs(landform=landform))
    assert cells["status"].tolist() == ["ok", "no_data", "no_target"]
    assert cells["tendency"].tolist() == [2, 3, 0]


def test_lowland_and_upland_do_not_use_each_others_boreholes():
    firm_in_upland = hole("firm", 250, 50, n=30)
    firm_outside_mesh = hole("outside", 150, 130, n=30)
    cells = assess_row_of_cells(
        [LOOSE_SAND, firm_in_upland, firm_outside_mesh], [RECLAIMED, BACK_MARSH, GRAVEL_TERRACE]
    )
    assert cells["pl"].tolist() == pytest.approx([hole_pl(LOOSE_SAND), hole_pl(LOOSE_SAND), hole_pl(firm_in_upland)])


def test_a_landform_of_the_highest_tendency_is_flagged_if_its_boreholes_are_firm():
    cells = assess_row_of_cells([hole("firm", 50, 50, n=60)], [RECLAIMED, DELTA, OLD_CHANNEL])
    assert cells["flags"].fillna("").tolist() == ["land_worse", "", "land_worse"]


def test_a_landform_that_agrees_with_its_boreholes_is_not_flagged():
    assert assess_row_of_cells([LOOSE_SAND], [RECLAIMED])["flags"][0] is None


def test_an_upland_cell_with_untested_saturated_sand_is_unknown():
    boreholes = logs(hole("untested", 20, 20, n=np.nan), hole("B", 520, 20))
    inputs = CellInputs(landform=Landform.read(["台地", "埋立地"]), steep=[np.nan, 0])
    cells = liq.assess_cells(boreholes, squares((0, 0), (500, 0)), 300, inputs=inputs)
    assert cells["status"].tolist() == ["no_data", "ok"]


@pytest.fixture(scope="module")
def map_with_upland_last():
    """Three cells and their results, classed by the 90th percentile."""
    cells = grid(3, 1, 100)
    inputs = CellInputs(landform=Landform.read([DELTA, DELTA, MOUNTAIN]))
    results = liq.assess_cells(random_logs(1, span=200), cells, 300, inputs=inputs, classing=liq.Classing(by_p90=True))
    return cells, results


def test_upland_is_class_0_with_no_chance_of_being_misclassified(map_with_upland_last):
    _, results = map_with_upland_last
    assert results["risk"][2] == 0
    assert misclassification_chance(results)[2] == 0


def test_upland_adds_no_expected_area_of_high_pl(map_with_upland_last):
    cells, results = map_with_upland_last
    summary = summarize_by_class(results, cells, None, "all").set_index("class")
    assert summary["exp15_km2"]["no_target"] == 0


def test_with_no_boreholes_the_lowland_has_a_tendency_but_no_class():
    results = liq.assess_landform(grid(3, 1), CellInputs(landform=Landform.read([RECLAIMED, HILL, SEA])))
    assert results["status"].tolist() == ["no_data", "no_target", "masked"]
    np.testing.assert_equal(results[["risk", "tendency"]].to_numpy(float), [[np.nan, 3], [0, 0], [np.nan, np.nan]])


def test_a_steep_cell_is_masked_unless_a_borehole_in_it_has_sand():
    inputs = CellInputs(steep=np.array([True, True, False]))
    cells = liq.assess_cells(logs(LOOSE_SAND), grid(3, 1, 100), 300, inputs=inputs)
    assert cells["status"].tolist() == ["ok", "masked", "ok"]
    assert cells["reason"][1] == "steep"
