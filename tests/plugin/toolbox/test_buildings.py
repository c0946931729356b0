"""The algorithms `buildingsettlement` and `summarize`, from an earthquake to counts of buildings by district."""

import numpy as np
import openpyxl
import pytest
from qgis import core

from support.qgis_runs import MEMORY, Log, memory_layer, rows, run, town
from support.toolbox_choices import HOUSE_COUNT, UNIT_INTENSITY

HOUSE_PARAMETERS = {"INPUT": town("houses"), "BOREHOLES": town("boreholes"), "OUTPUT": MEMORY}
WEST_DISTRICT = "Polygon((140.6 35.2, 140.712 35.2, 140.712 35.3, 140.6 35.3, 140.6 35.2))"
WEST_DISTRICT_EAST_EDGE = 140.712


def assess_houses(log=None, **parameters):
    return run("buildingsettlement", log, **{**HOUSE_PARAMETERS, **parameters})["OUTPUT"]


def test_cav_is_computed_from_the_magnitude_and_distance():
    log = Log()
    houses = rows(assess_houses(log, SHAKING=300, MAGNITUDE=9, FAULT_KM=100))
    # This CAV is the engine's result, and guards against change.
    assert "CAV on rock: 2,356 to 2,356 cm/s, for Plate boundary" in log
    assert (houses["total_cm"] >= houses["settle_cm"]).all()


def test_the_distance_to_the_fault_is_never_guessed():
    with pytest.raises(core.QgsProcessingException, match="distance to the fault"):
        assess_houses(SHAKING=300)


def test_buildings_take_a_drawn_fault_from_the_assessed_map(folder):
    fault = memory_layer("LineString", "", [("LineString(140.8 35.1, 140.8 35.4)", [])])
    mesh = run("faultshaking", MESH=town("mesh250"), FAULT=fault, MAGNITUDE=7.1, AVS=200, OUTPUT=MEMORY)["OUTPUT"]
    shaking = {"SHAKING_FIELD": "intensity", "SHAKING_UNIT": UNIT_INTENSITY}
    risk_map = run("assessmesh", BOREHOLES=town("boreholes"), MESH=mesh, **shaking, OUTPUT=str(folder / "a.gpkg"))[
        "OUTPUT"
    ]
    log = Log()
    houses = rows(assess_houses(log, MESH=risk_map, **shaking))
    # CAV varies, because each cell has a different distance to the fault.
    assert houses["cav"].nunique() > 3
    assert "Inland (crustal), M7.1" in log


def test_plateau_storeys_are_found_and_unknown_ones_are_flagged():
    position = "Point(140.71 35.255)"
    # Neither 9999 nor 0 is a real number of storeys.
    buildings = memory_layer(
        "Point", "storeysAboveGround:integer", [(position, [3]), (position, [9999]), (position, [0])]
    )
    log = Log()
    houses = rows(assess_houses(log, INPUT=buildings, SHAKING=300, CAV=800))
    assert houses["flags"].str.contains("storeys", na=False).tolist() == [False, True, True]
    assert "2 buildings have no number of storeys" in log


@pytest.fixture(scope="module")
def assessed_houses():
    return assess_houses(SHAKING=300, CAV=800, PONDS=town("ponds"))


def totals_by_district(risk_map, **parameters):
    """Run `summarize` with one district, 西, and add up the classes. The row 全体 is the whole mesh."""
    districts = memory_layer("Polygon", "name:string", [(WEST_DISTRICT, ["西"])])
    outputs = run("summarize", INPUT=risk_map, DISTRICTS=districts, DISTRICT_FIELD="name", **parameters, OUTPUT=MEMORY)
    return rows(outputs["OUTPUT"]).groupby("district").sum(numeric_only=True)


def test_the_summary_counts_buildings_and_expected_damage_by_district(made, assessed_houses):
    totals = totals_by_district(made["risk.gpkg"], BUILDINGS=assessed_houses)
    longitudes = np.array([house.geometry().centroid().asPoint().x() for house in assessed_houses.getFeatures()])
    west_houses = rows(assessed_houses)[longitudes < WEST_DISTRICT_EAST_EDGE]
    # The expected number in a damage class is the sum of each building's chance of it.
    expected = {
        "amount": len(west_houses),
        "exp_half": west_houses["p_half"].sum(),
        "exp_large": west_houses["p_large"].sum(),
        "exp_full": west_houses["p_full"].sum(),
        "exp_none": west_houses["damage"].isna().sum(),
    }
    assert totals.loc["西", list(expected)].to_dict() == pytest.approx(expected)
    assert 0 < len(west_houses) < totals["amount"]["全体"] == HOUSE_COUNT


def test_the_summary_workbook_has_a_worksheet_of_building_damage(made, assessed_houses, folder):
    totals_by_district(made["risk.gpkg"], BUILDINGS=assessed_houses, XLSX=str(folder / "a.xlsx"))
    worksheet = openpyxl.load_workbook(folder / "a.xlsx")["建物被害"]
    assert worksheet["B2"].value > 0


def test_the_summary_weights_buildings_by_a_field(made, assessed_houses):
    totals = totals_by_district(made["risk.gpkg"], BUILDINGS=town("houses"), WEIGHT_FIELD="storeys")
    assert totals["amount"]["全体"] == rows(assessed_houses)["storeys"].sum()


def test_the_summary_counts_a_field_of_the_mesh(made):
    totals = totals_by_district(made["risk.gpkg"], CELL_WEIGHT_FIELD="houses")
    assert totals["amount"]["全体"] == HOUSE_COUNT
