"""Every value stays in its own column, as what it was."""

import shutil
import sys

import pytest
from qgis import core
from qgis.PyQt.QtCore import QDate, QDateTime, QTime

from liqmap.ui.desktop.holes.lookup import ResultLookup
from liqmap.ui.layers.record import Record
from liqmap.ui.styles import fonts
from support.logs import ROOT
from support.qgis_runs import JOB, MEMORY, SAMPLE, Log, memory_layer, opened, rows, run, town

CELL = "Polygon((140.71 35.255, 140.712 35.255, 140.712 35.257, 140.71 35.257, 140.71 35.255))"


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "csv", "geojson", None])
@pytest.mark.parametrize(
    "names",
    [
        "fid src_fid",
        "src_fid FID src_fid_2",
        "geom geometry",
        "GEOM",
        "settle_cm_old risk_name_2020",
        "地下水位標高 地下水位深度",
    ],
)
def test_awkward_names_shift_no_column(names, suffix, folder):
    own = [7.5 + number for number, _ in enumerate(names.split())]
    mesh = memory_layer(
        "Polygon", " ".join(f"{name}:double" for name in (*names.split(), "震度")), [(CELL, [*own, 5.9])] * 2
    )
    plain = memory_layer("Polygon", "", [(CELL, [])])
    for name, values, field in (("groundwater", {}, "gwl_m"), ("assessmesh", {"SHAKING": 300}, "settle_cm")):
        output = str(folder / f"{name}.{suffix}") if suffix else MEMORY
        result = rows(run(name, BOREHOLES=town("boreholes"), MESH=mesh, OUTPUT=output, **values)["OUTPUT"]).iloc[0]
        expected = rows(run(name, BOREHOLES=town("boreholes"), MESH=plain, OUTPUT=MEMORY, **values)["OUTPUT"])[field][0]
        assert float(result[field]) == pytest.approx(expected)
        assert [float(value) for value in result[:"震度"][-len(own) - 1 :]] == [*own, 5.9]


def test_a_polygon_join_keeps_types(folder):
    values = [QDate(2024, 1, 2), QDateTime(QDate(2024, 1, 2), QTime(3, 4, 5)), 0.9, 12_345_678_901, 9, "a", "b"]
    fields = "day:date at:datetime rank:double big:long JCODE:integer mesh_code:string src_mesh_code:string"
    source = memory_layer("Polygon", fields, [(CELL, values)])
    table = rows(run("joinmeshtable", MESH=town("mesh250"), POLYGONS=source, OUTPUT=str(folder / "a.gpkg"))["OUTPUT"])
    cell = table.dropna(subset=["rank"]).iloc[0]
    assert cell[["day", "rank", "big", "landform", "src_mesh_code_2", "src_mesh_code"]].tolist() == [
        values[0],
        0.9,
        12_345_678_901,
        "火山灰台地",
        "a",
        "b",
    ]
    assert cell["at"].time() == QTime(3, 4, 5)
    assert table["day"].isna().sum() == len(table) - table["rank"].count() > 0


def test_a_tables_column_with_one_of_our_names_keeps_its_values(folder):
    (path := folder / "a.csv").write_text(
        "mesh_code,rank,count,Pga,pga\n52407506,0.9,3000000000,1,2\n", encoding="utf-8"
    )
    table = rows(run("joinmeshtable", MESH=town("mesh250"), FILE=str(path), OUTPUT=str(folder / "a.gpkg"))["OUTPUT"])
    assert table.iloc[0, -4:].tolist() == [0.9, 3e9, 1, 2]


def test_a_date_that_names_a_district_is_a_date(made):
    districts = memory_layer("Polygon", "day:date", [(CELL, [QDate(2024, 1, 2)])])
    table = rows(
        run("summarize", INPUT=made["risk.gpkg"], DISTRICTS=districts, DISTRICT_FIELD="day", OUTPUT=MEMORY)["OUTPUT"]
    )
    assert "2024-01-02" in set(table["district"])


def test_nothing_in_a_csv_is_a_formula(folder):
    import csv

    texts = ["=1+1", "\t=1+1", "\tx", " @SUM(A1)", "＝1＋1", "-2+3", "\r=1"]
    mesh = memory_layer("Polygon", "a:string", [(CELL, [text]) for text in texts])
    mesh.dataProvider().renameAttributes({0: "=1+1"})
    mesh.updateFields()
    run("groundwater", BOREHOLES=town("boreholes"), MESH=mesh, OUTPUT=str(folder / "a.csv"))
    with (folder / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row[0] for row in csv.reader(file)] == [f"'{text}" for text in ("=1+1", *texts)]


def test_no_folder_of_the_users_is_in_a_result_and_its_tables_travel_with_it(folder):
    tables = {"SOIL_DEFAULTS": folder / "土質.csv", "STRAIN_CHART": folder / "chart.csv"}
    tables["SOIL_DEFAULTS"].write_text(
        "soil,gamma_below_kN_m3,gamma_above_kN_m3,D50_mm,FC_pct\n細砂,19,17,,0\n", encoding="utf-8"
    )
    shutil.copy(ROOT / "liq_core/data/gamma_cy.csv", tables["STRAIN_CHART"])
    first = run(
        "assessmesh", **{**JOB, "OUTPUT": str(folder / "a.gpkg")}, **{key: str(path) for key, path in tables.items()}
    )["OUTPUT"]
    assert not rows(first)["pl"].equals(rows(run("assessmesh", **JOB)["OUTPUT"])["pl"])
    for path in tables.values():
        path.unlink()
    layer = opened(run("applyoverrides", INPUT=first, PONDS=town("ponds"), OUTPUT=str(folder / "b.shp"))["OUTPUT"])
    assert Record.of(layer).earlier["SOIL_DEFAULTS"] == "土質.csv"
    for path in folder.iterdir():
        assert not any(str(place).encode() in path.read_bytes() for place in (folder.parent, SAMPLE)), path
    cell = next(layer.getFeatures('"pl" > 10'))
    assert len(ResultLookup().contributions_to_cell(opened(town("boreholes")), layer, cell))


@pytest.mark.parametrize(
    ("name", "values"), [("assessboreholes", {"SHAKING": 300}), ("prepareboreholes", {}), ("groundwater", {})]
)
def test_a_borehole_that_is_not_saved_yet_counts(name, values, folder):
    logs = opened(f"{shutil.copy(SAMPLE / 'town.gpkg', folder)}|layername=boreholes")
    logs.startEditing()
    known = {"bh_id": "新孔", "top_m": 0.0, "bottom_m": 9.0, "n": 3.0, "soil": "砂", "gwl_m": 1.0}
    attributes = {logs.fields().lookupField(key): value for key, value in known.items()}
    logs.addFeature(
        core.QgsVectorLayerUtils.createFeature(logs, core.QgsGeometry.fromWkt("Point(140.71 35.255)"), attributes)
    )
    key = "FILLED" if name == "groundwater" else "OUTPUT"
    outputs = {"OUTPUT": MEMORY, key: str(folder / "a.gpkg")}
    assert "新孔" in set(
        rows(run(name, BOREHOLES=logs, INPUT=logs, MESH=town("mesh250"), **values, **outputs)[key])["bh_id"]
    )
    logs.rollBack()


def test_without_openpyxl_only_workbooks_are_refused(made, folder, monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    (logs := folder / "logs").mkdir()
    shutil.copy(ROOT / "resources/templates/boreholes.xlsx", logs)
    (logs / "a.csv").write_text("孔番,経度,緯度,深度,N値,土質名\nZ,140,35,1.3,4,砂\n", encoding="utf-8")
    results = run("importboreholes", Log(), FOLDER=str(logs), OUTPUT=MEMORY, PROBLEMS=MEMORY)
    assert rows(results["OUTPUT"])["bh_id"].tolist() == ["Z"]
    assert "needs the Python library openpyxl" in rows(results["PROBLEMS"])["cause"][0]
    run("summarize", INPUT=made["risk.gpkg"], OUTPUT=MEMORY, XLSX=str(folder / "a.xlsx"))
    assert (folder / "a.xlsx").stat().st_size > 1000


def test_a_font_is_found_under_its_japanese_name(monkeypatch):
    # Qt answers with the family's name in the system's language.
    monkeypatch.setattr(
        fonts, "JAPANESE_FONTS", {"No Such Font": ("No Such Font",), "noto sans cjk jp": ("Noto Sans CJK JP",)}
    )
    assert fonts.japanese_font() == "Noto Sans CJK JP"
