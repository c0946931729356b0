"""The landform and the DEM as inputs of the algorithms."""

from types import SimpleNamespace

import pytest
from qgis import core

from liqmap.ui.desktop.holes.lookup import ResultLookup
from support.logs import awkward
from support.qgis_runs import MEMORY, Log, legend, opened, rows, run, town
from support.toolbox_choices import PRESET_JRA_LEVEL_2_TYPE_I, SIZE_50_M

# The maximum distance is short, so that some lowland has no borehole within it.
SCENARIO = {"BOREHOLES": town("boreholes"), "PRESET": PRESET_JRA_LEVEL_2_TYPE_I, "MAX_DISTANCE": 150}


@pytest.fixture(scope="module")
def landform_map_path(tmp_path_factory):
    path = str(tmp_path_factory.mktemp("液状化 調査①") / "a.gpkg")
    return run("assessmesh", **SCENARIO, MESH=town("mesh"), LANDFORM_FIELD="landform", OUTPUT=path)["OUTPUT"]


def test_upland_is_not_a_target(landform_map_path):
    cells = rows(landform_map_path)
    assert set(cells["status"][cells["reason"] == "upland"]) == {"no_target"}


def test_the_legend_marks_lowland_that_is_estimated_from_distant_boreholes(landform_map_path):
    assert "遠方の孔から推定" in legend(landform_map_path)


@pytest.mark.parametrize("cell_filter", ["flags LIKE '%distant%'", "flags IS NULL AND status = 'ok'"])
def test_the_inspector_explains_the_cells_of_a_map_with_landform(cell_filter, landform_map_path):
    landform_map = opened(landform_map_path)
    cell = next(landform_map.getFeatures(cell_filter))
    contributions = ResultLookup().contributions_to_cell(opened(town("boreholes")), landform_map, cell)
    assert contributions["weight"].sum() == pytest.approx(1)


def test_buildings_can_be_assessed_on_a_map_with_landform(landform_map_path):
    landform_map = opened(landform_map_path)
    outputs = run("buildingsettlement", **SCENARIO, INPUT=town("houses"), MESH=landform_map, CAV=800, OUTPUT=MEMORY)
    assert rows(outputs["OUTPUT"])["total_cm"].notna().any()


def test_the_landforms_tendency_needs_no_boreholes_or_shaking(folder):
    outputs = {"OUTPUT": str(folder / "a.gpkg"), "SETTLEMENT": str(folder / "b.gpkg")}
    result = run("assessmesh", MESH=town("mesh250"), LANDFORM_FIELD="landform", **outputs)["OUTPUT"]
    assert legend(result)[0] == "地形による液状化傾向: 極大"
    assert set(rows(result)["tendency"]) >= {0, 3}


def test_a_map_needs_either_boreholes_or_a_landform():
    with pytest.raises(core.QgsProcessingException, match="Choose the boreholes"):
        run("assessmesh", MESH=town("mesh250"), SHAKING=300, OUTPUT=MEMORY)


@pytest.fixture(scope="module")
def bad_dem_inputs():
    """A DEM that has -9999 in some pixels without declaring it as no data, and boreholes and a mesh on it."""
    boreholes = run("importboreholes", FILE=str(awkward("11") / "holes.csv"), OUTPUT=MEMORY)["OUTPUT"]
    mesh = run("createmesh", EXTENT=boreholes, SIZE=SIZE_50_M, OUTPUT=MEMORY)["OUTPUT"]
    return {"BOREHOLES": boreholes, "MESH": mesh, "SHAKING": 300, "DEM": str(awkward("11") / "dem.tif")}


@pytest.fixture(scope="module")
def volume_on_bad_dem(bad_dem_inputs, tmp_path_factory):
    log = Log()
    raster_path = str(tmp_path_factory.mktemp("液状化 調査①") / "a.tif")
    cells = run("krigevolume", log, **bad_dem_inputs, OUTPUT=raster_path, CELLS=MEMORY)["CELLS"]
    return SimpleNamespace(cells=cells, log=log)


def test_minus_9999_is_not_a_height_in_the_3d_ground(volume_on_bad_dem):
    assert "-9999" in volume_on_bad_dem.log
    assert rows(volume_on_bad_dem.cells)["ground_m"].min() > 0


def test_minus_9999_makes_no_slope_for_lateral_flow(volume_on_bad_dem, bad_dem_inputs):
    log = Log()
    flow = rows(
        run("lateralflow", log, INPUT=volume_on_bad_dem.cells, DEM=bad_dem_inputs["DEM"], OUTPUT=MEMORY)["OUTPUT"]
    )
    assert "-9999" in log
    assert not (flow["flow_m"].dropna() > 1).any()


def test_minus_9999_is_not_a_height_in_the_map(bad_dem_inputs):
    log = Log()
    cells = rows(run("assessmesh", log, **bad_dem_inputs, OUTPUT=MEMORY)["OUTPUT"])
    assert "-9999" in log
    assert cells["ground_m"].min() > 0


def test_minus_9999_is_not_joined_to_a_mesh(bad_dem_inputs):
    log = Log()
    outputs = run("joinmeshtable", log, MESH=bad_dem_inputs["MESH"], RASTER=bad_dem_inputs["DEM"], OUTPUT=MEMORY)
    assert "-9999" in log
    assert rows(outputs["OUTPUT"])["shaking"].min() > 0
