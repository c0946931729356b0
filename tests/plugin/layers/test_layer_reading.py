"""Reading layers that have dates, unsaved features or an unnamed encoding."""

import shutil

import pytest
from qgis.core import QgsGeometry, QgsVectorLayerUtils
from qgis.PyQt.QtCore import QDate

from support.logs import awkward
from support.output_runs import CELL_WKT
from support.qgis_runs import MEMORY, SAMPLE, memory_layer, opened, rows, run, town

LANGUAGE_DRIVER_OFFSET = 29
"""The byte in the header of a .dbf file that can name its encoding."""


def test_a_date_that_names_a_district_is_shown_as_an_iso_date(made):
    districts = memory_layer("Polygon", "day:date", [(CELL_WKT, [QDate(2024, 1, 2)])])
    results = run("summarize", INPUT=made["risk.gpkg"], DISTRICTS=districts, DISTRICT_FIELD="day", OUTPUT=MEMORY)
    assert "2024-01-02" in set(rows(results["OUTPUT"])["district"])


@pytest.mark.parametrize(
    ("name", "settings", "output_name"),
    [
        ("assessboreholes", {"SHAKING": 300}, "OUTPUT"),
        ("prepareboreholes", {}, "OUTPUT"),
        ("groundwater", {}, "FILLED"),
    ],
)
def test_a_borehole_that_is_not_saved_yet_is_used(name, settings, output_name, folder):
    logs = opened(f"{shutil.copy(SAMPLE / 'town.gpkg', folder)}|layername=boreholes")
    logs.startEditing()
    new_interval = {"bh_id": "新孔", "top_m": 0.0, "bottom_m": 9.0, "n": 3.0, "soil": "砂", "gwl_m": 1.0}
    attributes = {logs.fields().lookupField(field): value for field, value in new_interval.items()}
    logs.addFeature(QgsVectorLayerUtils.createFeature(logs, QgsGeometry.fromWkt("Point(140.71 35.255)"), attributes))
    outputs = {"OUTPUT": MEMORY, output_name: str(folder / "a.gpkg")}
    results = run(name, BOREHOLES=logs, INPUT=logs, MESH=town("mesh250"), **settings, **outputs)
    assert "新孔" in set(rows(results[output_name])["bh_id"])
    logs.rollBack()


@pytest.fixture(params=[0, 87], ids=["no language driver", "ANSI language driver"])
def cp932_shapefiles(request, folder):
    """The paths of boreholes and zones in Shift_JIS, with no .cpg files.

    The tests expect the values in those invented files: one borehole that does not liquefy, and one zone.
    """
    copies = shutil.copytree(awkward("14"), folder / "files")
    for dbf_path in copies.glob("*.dbf"):
        content = bytearray(dbf_path.read_bytes())
        content[LANGUAGE_DRIVER_OFFSET] = request.param
        dbf_path.write_bytes(content)
    return str(copies / "boreholes.shp"), str(copies / "zones.shp")


def test_boreholes_in_shift_jis_are_assessed(cp932_shapefiles):
    logs, _ = cp932_shapefiles
    holes = rows(run("assessboreholes", BOREHOLES=logs, SHAKING=300, OUTPUT=MEMORY)["OUTPUT"])
    assert holes["pl"].tolist() == [0]


def test_a_mesh_in_shift_jis_keeps_its_field_names_and_text(cp932_shapefiles):
    logs, zones = cp932_shapefiles
    cell = rows(run("assessmesh", BOREHOLES=logs, MESH=zones, SHAKING_FIELD="加速度", OUTPUT=MEMORY)["OUTPUT"]).iloc[0]
    assert cell[["加速度", "地形", "pl"]].tolist() == [300, "埋立地", 0]


def test_polygons_in_shift_jis_are_joined_to_a_mesh(cp932_shapefiles):
    _, zones = cp932_shapefiles
    mesh = run("createmesh", AREA=zones, SIZE=2, OUTPUT=MEMORY)["OUTPUT"]
    cells = rows(run("joinmeshtable", MESH=mesh, POLYGONS=zones, OUTPUT=MEMORY)["OUTPUT"])
    assert "埋立地" in set(cells["地形"])
