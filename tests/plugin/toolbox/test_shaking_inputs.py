"""Landform, DEM, presets and faults, through the toolbox."""

import pytest
from qgis.core import QgsProcessingException

from liqmap.ui.desktop.holes.lookup import ResultLookup
from liqmap.ui.layers.record import Record
from support.logs import awkward
from support.qgis_runs import MEMORY, Log, legend, memory_layer, opened, rows, run, town


def holes(log=None, **job):
    return run("assessboreholes", log, BOREHOLES=town("boreholes"), **job, OUTPUT=MEMORY)["OUTPUT"]


def with_field(layer, name, formula, kind=2):
    job = {"FIELD_NAME": name, "FORMULA": formula, "FIELD_TYPE": kind}
    return run("native:fieldcalculator", INPUT=layer, **job, OUTPUT=MEMORY)["OUTPUT"]


def test_a_class_may_be_typed_chosen_or_in_a_field(folder):
    log, expected = Log(), rows(holes(SHAKING=6.25, SHAKING_UNIT=4))["pl"]
    typed = holes(log, SHAKING="6強", SHAKING_UNIT=6)
    assert "6.25 (6強)" in log
    assert "6.25（震度6強）" in typed.metadata().abstract()
    logs = with_field(town("boreholes"), "shindo", "'６強'")
    job = {"BOREHOLES": logs, "SHAKING_FIELD": "shindo", "OUTPUT": MEMORY}
    for result in (typed, holes(PRESET=7), run("assessboreholes", **job, SHAKING_UNIT=6)["OUTPUT"]):
        assert rows(result)["pl"].equals(expected)
    with pytest.raises(QgsProcessingException, match="Choose the unit JMA intensity class"):
        run("assessboreholes", **job, SHAKING_UNIT=4)
    run("boreholereport", BOREHOLES=logs, SHAKING=6, SHAKING_UNIT=4, HOLES="B-004", OUTPUT=str(folder / "a.html"))
    assert "6.0（震度6強）" in (folder / "a.html").read_text(encoding="utf-8")


def test_presets(folder):
    assert rows(holes(PRESET=0, MOTION=1)).equals(rows(holes(SHAKING=200)))
    result = holes(PRESET=3, SEISMIC_ZONE=4)
    table = rows(result).dropna(subset=["quake"])
    assert table["quake"].tolist() == pytest.approx((0.7 * (0.9 - 0.1 * table["ground_typ"])).tolist())
    assert Record.of(result).scenario["motion"] == 1
    run("boreholereport", BOREHOLES=town("boreholes"), PRESET=1, HOLES="B-004", OUTPUT=str(folder / "a.html"))
    assert "種地盤)" in (folder / "a.html").read_text(encoding="utf-8")
    with pytest.raises(QgsProcessingException, match="Clear one"):
        holes(PRESET=0, SHAKING=300)
    with pytest.raises(QgsProcessingException, match=r"preset.*J-SHIS.*from a fault"):
        holes()


def test_from_a_fault_to_a_map():
    fault = memory_layer("LineString", "", [("LineString(140.8 35.1, 140.8 35.4)", [])])
    mesh = with_field(town("mesh250"), "AVS", "180", 0)
    shaken = run("faultshaking", MESH=mesh, FAULT=fault, MAGNITUDE=7, OUTPUT=MEMORY)["OUTPUT"]
    assert rows(shaken)["intensity"].between(6, 6.5).all()
    assert legend(shaken)[:2] == ["震度7", "震度6強"]
    job = {"BOREHOLES": town("boreholes"), "SHAKING_FIELD": "intensity", "SHAKING_UNIT": 4}
    assert rows(run("assessmesh", MESH=shaken, **job, OUTPUT=MEMORY)["OUTPUT"])["risk"].max() == 3


def test_a_map_by_landform_is_drawn_explained_and_followed(folder):
    job = {"BOREHOLES": town("boreholes"), "PRESET": 2, "MAX_DISTANCE": 150}
    mesh = {"MESH": town("mesh"), "LANDFORM_FIELD": "landform"}
    result = opened(run("assessmesh", **job, **mesh, OUTPUT=str(folder / "a.gpkg"))["OUTPUT"])
    table = rows(result)
    assert set(table["status"][table["reason"] == "upland"]) == {"no_target"}
    assert "遠方の孔から推定" in legend(result)
    for where in ("flags LIKE '%distant%'", "flags IS NULL AND status = 'ok'"):
        sources = ResultLookup().contributions_to_cell(
            opened(town("boreholes")), result, next(result.getFeatures(where))
        )
        assert sources["weight"].sum() == pytest.approx(1)
    houses = rows(run("buildingsettlement", **job, INPUT=town("houses"), MESH=result, CAV=800, OUTPUT=MEMORY)["OUTPUT"])
    assert houses["total_cm"].notna().any()


def test_the_landforms_tendency_needs_no_boreholes_or_shaking(folder):
    outputs = {"OUTPUT": str(folder / "a.gpkg"), "SETTLEMENT": str(folder / "b.gpkg")}
    result = run("assessmesh", MESH=town("mesh250"), LANDFORM_FIELD="landform", **outputs)["OUTPUT"]
    assert legend(result)[0] == "地形による液状化傾向: 極大"
    assert set(rows(result)["tendency"]) >= {0, 3}
    with pytest.raises(QgsProcessingException, match="Choose the boreholes"):
        run("assessmesh", MESH=town("mesh250"), SHAKING=300, OUTPUT=MEMORY)


def test_an_undeclared_minus_9999_is_no_height_anywhere(folder):
    dem = str(awkward("11") / "dem.tif")
    logs = run("importboreholes", FILE=str(awkward("11") / "holes.csv"), OUTPUT=MEMORY)["OUTPUT"]
    job = {"BOREHOLES": logs, "MESH": run("createmesh", EXTENT=logs, SIZE=5, OUTPUT=MEMORY)["OUTPUT"], "SHAKING": 300}
    heard = [Log() for _ in range(4)]
    cells = run("krigevolume", heard[0], **job, DEM=dem, OUTPUT=str(folder / "a.tif"), CELLS=MEMORY)["CELLS"]
    flow = rows(run("lateralflow", heard[1], INPUT=cells, DEM=dem, OUTPUT=MEMORY)["OUTPUT"])
    mapped = rows(run("assessmesh", heard[2], **job, DEM=dem, OUTPUT=MEMORY)["OUTPUT"])
    joined = rows(run("joinmeshtable", heard[3], MESH=job["MESH"], RASTER=dem, OUTPUT=MEMORY)["OUTPUT"])
    assert all("-9999" in log for log in heard)
    assert not (flow["flow_m"].dropna() > 1).any()
    assert min(rows(cells)["ground_m"].min(), mapped["ground_m"].min(), joined["shaking"].min()) > 0


def test_the_city_workflows_offer_their_choices(folder):
    def mean_pl(name, **choices):
        outputs = dict.fromkeys(("assessmesh:OUTPUT", "assessmesh:SETTLEMENT"), MEMORY)
        return rows(run(name, **choices, **outputs)["assessmesh:OUTPUT"])["pl"].mean()

    assert mean_pl("yokohama", MOTION=0) < mean_pl("yokohama") == mean_pl("yokohama", MOTION=2)
    header = "soil,gamma_below_kN_m3,gamma_above_kN_m3,D50_mm,FC_pct,N_from,N_to\n"
    (folder / "a.csv").write_text(header + "細砂,15,14,0.2,10,0,10\n", encoding="cp932")
    own = mean_pl("funabashi", SOIL_DEFAULTS=str(folder / "a.csv"))
    assert len({mean_pl("funabashi"), mean_pl("funabashi", WEIGHT_AT_TEST=True), own}) == 3
