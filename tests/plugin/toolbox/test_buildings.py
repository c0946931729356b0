"""Buildings from an earthquake to counts by district."""

import openpyxl
import pytest
from qgis.core import QgsProcessingException

from support.qgis_runs import MEMORY, Log, memory_layer, rows, run, town

JOB = {"INPUT": town("houses"), "BOREHOLES": town("boreholes"), "OUTPUT": MEMORY}


def test_an_earthquake_is_enough_but_its_distance_is_never_guessed():
    log = Log()
    houses = rows(run("buildingsettlement", log, **JOB, SHAKING=300, MAGNITUDE=9, FAULT_KM=100)["OUTPUT"])
    assert "CAV on rock: 2,356 to 2,356 cm/s, for Plate boundary" in log
    assert (houses["total_cm"] >= houses["settle_cm"]).all()
    with pytest.raises(QgsProcessingException, match="distance to the fault"):
        run("buildingsettlement", **JOB, SHAKING=300)


def test_a_drawn_fault_reaches_the_buildings_through_the_map(folder):
    fault, log = memory_layer("LineString", "", [("LineString(140.8 35.1, 140.8 35.4)", [])]), Log()
    shaken = run("faultshaking", MESH=town("mesh250"), FAULT=fault, MAGNITUDE=7.1, AVS=200, OUTPUT=MEMORY)["OUTPUT"]
    quake = {"SHAKING_FIELD": "intensity", "SHAKING_UNIT": 4}
    risk = run("assessmesh", BOREHOLES=JOB["BOREHOLES"], MESH=shaken, **quake, OUTPUT=str(folder / "a.gpkg"))["OUTPUT"]
    assert rows(run("buildingsettlement", log, **JOB, MESH=risk, **quake)["OUTPUT"])["cav"].nunique() > 3
    assert "Inland (crustal), M7.1" in log


def test_plateaus_storeys_are_found_and_its_unknowns_counted():
    log, spot = Log(), "Point(140.71 35.255)"
    plateau = memory_layer("Point", "storeysAboveGround:integer", [(spot, [3]), (spot, [9999]), (spot, [0])])
    houses = rows(run("buildingsettlement", log, **{**JOB, "INPUT": plateau}, SHAKING=300, CAV=800)["OUTPUT"])
    assert houses["flags"].str.contains("storeys", na=False).tolist() == [False, True, True]
    assert "2 buildings have no number of storeys" in log


def test_the_summary_counts_buildings_weights_and_expected_damage(made, folder):
    houses = run("buildingsettlement", **JOB, SHAKING=300, CAV=800, PONDS=town("ponds"))["OUTPUT"]
    west = "Polygon((140.6 35.2, 140.712 35.2, 140.712 35.3, 140.6 35.3, 140.6 35.2))"
    districts = {"DISTRICTS": memory_layer("Polygon", "name:string", [(west, ["西"])]), "DISTRICT_FIELD": "name"}

    def summary(**given):
        table = rows(run("summarize", INPUT=made["risk.gpkg"], **districts, **given, OUTPUT=MEMORY)["OUTPUT"])
        return table.groupby("district").sum(numeric_only=True)

    each, by_district = rows(houses), summary(BUILDINGS=houses, XLSX=str(folder / "a.xlsx"))
    in_west = [feature.geometry().centroid().asPoint().x() < 140.712 for feature in houses.getFeatures()]
    expected = [
        sum(in_west),
        *each[["p_half", "p_large", "p_full"]][in_west].sum(),
        each["damage"][in_west].isna().sum(),
    ]
    assert by_district.loc["西", ["amount", "exp_half", "exp_large", "exp_full", "exp_none"]].tolist() == pytest.approx(
        expected
    )
    assert 0 < sum(in_west) < by_district["amount"]["全体"] == 300
    assert next(openpyxl.load_workbook(folder / "a.xlsx")["建物被害"].iter_rows(2, values_only=True))[1] > 0
    assert summary(BUILDINGS=town("houses"), WEIGHT_FIELD="storeys")["amount"]["全体"] == each["storeys"].sum()
    assert summary(CELL_WEIGHT_FIELD="houses")["amount"]["全体"] == 300
