"""Bad input gives a clear message, and leaves no half-written map."""

import pytest
from qgis import core

from support.qgis_runs import JOB, MEMORY, Log, memory_layer, run, town
from support.toolbox_choices import MOTION_LONG_DURATION, SIZE_50_M, UNIT_INTENSITY

CELL_IN_TOWN = "Polygon((140.71 35.255, 140.711 35.255, 140.711 35.256, 140.71 35.255))"
CELL_FAR_AWAY = CELL_IN_TOWN.replace("140.", "139.")


def one_cell_mesh(wkt=CELL_IN_TOWN, pga_gal=300, crs="EPSG:6668"):
    return memory_layer("Polygon", "pga_inland:double", [(wkt, [pga_gal])], crs)


def mesh_without_crs():
    layer = one_cell_mesh()
    layer.setCrs(core.QgsCoordinateReferenceSystem())
    return layer


# Each change is a function, so that its layers are made when the test runs.
@pytest.mark.parametrize(
    ("make_changes", "message"),
    [
        (lambda: {"BOREHOLES": memory_layer("Point", "bh_id:string", [])}, "has no features"),
        (
            lambda: {"BOREHOLES": memory_layer("Point", "a:string", [("Point(140 35)", ["x"])])},
            "no field for the borehole id",
        ),
        (lambda: {"MESH": mesh_without_crs()}, "has no CRS"),
        (lambda: {"MESH": one_cell_mesh(crs="EPSG:3857")}, "outside Japan"),
        (lambda: {"MESH": one_cell_mesh(CELL_FAR_AWAY)}, "layers overlap"),
        (lambda: {"MESH": one_cell_mesh(pga_gal=None)}, "pga_inland has no value"),
        (lambda: {"MESH": town("boreholes"), "SHAKING_FIELD": None, "SHAKING": 300}, "not a polygon layer"),
        (lambda: {"SHAKING_FIELD": "int_trench"}, "int_trench is about 5.* cannot be PGA"),
        (lambda: {"SHAKING_UNIT": UNIT_INTENSITY}, "cannot be JMA"),
        (lambda: {"SHAKING_FIELD": "landform"}, "not numbers"),
        (lambda: {"SHAKING_FIELD": "nope"}, "has no field nope"),
        (lambda: {"SHAKING_FIELD": None}, "No shaking is given"),
        (lambda: {"MOTION": MOTION_LONG_DURATION}, "magnitude over"),
        (lambda: {"NUGGET": 1}, "manual variogram"),
    ],
)
def test_bad_input_names_its_cause(make_changes, message, folder):
    log = Log()
    with pytest.raises(core.QgsProcessingException, match=message):
        run("assessmesh", log, **{**JOB, "OUTPUT": str(folder / "a.gpkg"), **make_changes()})
    assert "Traceback" not in log
    assert not list(folder.iterdir())


def test_a_mesh_with_too_many_cells_is_refused():
    with pytest.raises(core.QgsProcessingException, match="larger cell or a smaller area"):
        run("createmesh", EXTENT="130,145,31,45 [EPSG:6668]", SIZE=SIZE_50_M, OUTPUT=MEMORY)
