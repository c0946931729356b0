"""In an output, every value stays in the right column and keeps its type."""

import csv

import pytest
from qgis.PyQt.QtCore import QDate, QDateTime, QTime

from support.output_runs import CELL_WKT
from support.qgis_runs import MEMORY, memory_layer, rows, run, town


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "csv", "geojson", None])
@pytest.mark.parametrize(
    "awkward_names",
    [
        "fid src_fid",
        "src_fid FID src_fid_2",
        "geom geometry",
        "GEOM",
        "settle_cm_old risk_name_2020",
        "地下水位標高 地下水位深度",
    ],
)
def test_awkward_field_names_shift_no_column(awkward_names, suffix, folder):
    # The awkward fields may be renamed, so they are found by their position before the field 震度.
    names = [*awkward_names.split(), "震度"]
    input_values = [7.5 + number for number in range(len(names) - 1)] + [5.9]
    mesh = memory_layer("Polygon", " ".join(f"{name}:double" for name in names), [(CELL_WKT, input_values)] * 2)
    mesh_without_fields = memory_layer("Polygon", "", [(CELL_WKT, [])])
    for name, settings, result_field in (("groundwater", {}, "gwl_m"), ("assessmesh", {"SHAKING": 300}, "settle_cm")):
        job = {"BOREHOLES": town("boreholes"), **settings}
        output = str(folder / f"{name}.{suffix}") if suffix else MEMORY
        cell = rows(run(name, **job, MESH=mesh, OUTPUT=output)["OUTPUT"]).iloc[0]
        expected_cell = rows(run(name, **job, MESH=mesh_without_fields, OUTPUT=MEMORY)["OUTPUT"]).iloc[0]
        assert float(cell[result_field]) == pytest.approx(expected_cell[result_field])
        copied_values = cell[:"震度"].iloc[-len(names) :]
        assert [float(value) for value in copied_values] == input_values


@pytest.fixture(scope="module")
def joined_cells(tmp_path_factory):
    """The sample mesh, joined to one polygon that has fields of many types."""
    fields = "day:date at:datetime rank:double big:long JCODE:integer mesh_code:string src_mesh_code:string"
    values = [QDate(2024, 1, 2), QDateTime(QDate(2024, 1, 2), QTime(3, 4, 5)), 0.9, 12_345_678_901, 9, "a", "b"]
    polygons = memory_layer("Polygon", fields, [(CELL_WKT, values)])
    path = tmp_path_factory.mktemp("join") / "a.gpkg"
    return rows(run("joinmeshtable", MESH=town("mesh250"), POLYGONS=polygons, OUTPUT=str(path))["OUTPUT"])


@pytest.fixture
def covered_cell(joined_cells):
    return joined_cells.dropna(subset=["rank"]).iloc[0]


def test_a_polygon_join_keeps_dates_times_reals_and_large_integers(covered_cell):
    assert covered_cell["day"] == QDate(2024, 1, 2)
    assert covered_cell["at"].time() == QTime(3, 4, 5)
    assert covered_cell["rank"] == 0.9
    assert covered_cell["big"] == 12_345_678_901


def test_a_polygon_join_names_the_landform_of_a_j_shis_code(covered_cell):
    assert covered_cell["landform"] == "火山灰台地"  # The polygon's JCODE is 9.


def test_a_joined_mesh_code_is_given_a_name_that_is_free(covered_cell):
    assert covered_cell["src_mesh_code_2"] == "a"
    assert covered_cell["src_mesh_code"] == "b"


def test_a_joined_date_is_null_in_cells_outside_the_polygons(joined_cells):
    uncovered_count = joined_cells["rank"].isna().sum()
    assert uncovered_count > 0
    assert joined_cells["day"].isna().sum() == uncovered_count


def test_a_users_column_with_the_name_of_an_integer_result_keeps_its_values(folder):
    path = folder / "a.csv"
    path.write_text("mesh_code,rank,count,Pga,pga\n52407506,0.9,3000000000,1,2\n", encoding="utf-8")
    cells = rows(run("joinmeshtable", MESH=town("mesh250"), FILE=str(path), OUTPUT=str(folder / "a.gpkg"))["OUTPUT"])
    assert cells.iloc[0, -4:].tolist() == [0.9, 3e9, 1, 2]


def test_no_field_name_or_value_in_a_csv_is_a_formula(folder):
    texts = ["=1+1", "\t=1+1", "\tx", " @SUM(A1)", "＝1＋1", "-2+3", "\r=1"]
    field_name = "=1+1"
    mesh = memory_layer("Polygon", "a:string", [(CELL_WKT, [text]) for text in texts])
    mesh.dataProvider().renameAttributes({0: field_name})
    mesh.updateFields()
    run("groundwater", BOREHOLES=town("boreholes"), MESH=mesh, OUTPUT=str(folder / "a.csv"))
    with (folder / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row[0] for row in csv.reader(file)] == [f"'{text}" for text in (field_name, *texts)]
