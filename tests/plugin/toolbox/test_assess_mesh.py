"""The algorithm `assessmesh`, which makes the liquefaction map."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from qgis import core

from liqmap.ui.layers.record import Record
from liqmap.ui.layers.reprojection import Reprojection
from liqmap.ui.study.sample import sample_study
from support.logs import shared
from support.qgis_runs import JOB, MEMORY, Log, legend, memory_layer, opened, rows, run, town
from support.synthetic_site import rectangle_layer
from support.toolbox_choices import LEGEND_FUNABASHI, LEGEND_YOKOHAMA, METHOD_AIJ_2019, SIZE_250_M

# PROJ shifts to the Tokyo datum only by way of JGD2000, so these CRSs are reached through another.
INTERMEDIATE_CRS = {"EPSG:4301": "EPSG:4612", "EPSG:30169": "EPSG:4301"}


def assess(log=None, **changes):
    """Assess the sample town's 250 m mesh, with some parameters changed."""
    return run("assessmesh", log, **{**JOB, **changes})["OUTPUT"]


def reprojected(source, crs):
    if crs in INTERMEDIATE_CRS:
        source = reprojected(source, INTERMEDIATE_CRS[crs])
    return run("native:reprojectlayer", INPUT=source, TARGET_CRS=crs, OUTPUT=MEMORY)["OUTPUT"]


@pytest.mark.parametrize(
    ("holes_crs", "mesh_crs"), [("EPSG:6677", "EPSG:3857"), ("EPSG:4301", "EPSG:4326"), ("EPSG:6668", "EPSG:30169")]
)
def test_the_crs_of_the_inputs_does_not_change_the_results(holes_crs, mesh_crs, made):
    result = assess(BOREHOLES=reprojected(town("boreholes"), holes_crs), MESH=reprojected(town("mesh250"), mesh_crs))
    assert result.crs().authid() == mesh_crs
    compared_fields = ["pl", "settle_cm", "near_m"]
    expected = rows(made["risk.gpkg"])[compared_fields].astype(float)
    np.testing.assert_allclose(rows(result)[compared_fields].astype(float), expected, atol=0.02)


def test_the_tokyo_datum_is_shifted_to_jgd2011():
    from_tokyo = Reprojection(core.QgsCoordinateReferenceSystem("EPSG:4301"), "")
    shifted = from_tokyo.to_lonlat(np.array([[139.75, 35.68]]))
    # The expected position is that of the Helmert shift to JGD2000 (-146.414, 507.337, 680.507 m).
    assert shifted[0] == pytest.approx([139.7467675, 35.6832386], abs=1e-6)


def test_any_polygons_serve_as_a_mesh():
    circle = "CurvePolygon(CircularString(140.71 35.255, 140.712 35.255, 140.71 35.255))"
    self_crossing = "Polygon((140.71 35.26, 140.712 35.262, 140.712 35.26, 140.71 35.262, 140.71 35.26))"
    # The shaking is text in full-width digits, and "fid" is a name that a GeoPackage reserves.
    features = [(shape, ["x", "３００"]) for shape in (circle, self_crossing, None)]
    cells = rows(assess(MESH=memory_layer("CurvePolygon", "fid:string gal:string", features), SHAKING_FIELD="gal"))
    assert cells["status"].tolist() == ["ok", "ok", "no_data"]
    assert cells["src_fid"][0] == "x"


def test_a_cell_without_shaking_has_null_results():
    bounds = [[140.705, 35.253, 140.707, 35.263], [140.707, 35.253, 140.709, 35.263]]
    result = assess(MESH=rectangle_layer(bounds, "gal:double", [[300], [None]]), SHAKING_FIELD="gal")
    null_cells = list(result.getFeatures('"pl" IS NULL AND "risk" IS NULL'))
    assert null_cells[0]["status"] == "no_data"


@pytest.fixture(scope="module")
def second_run(made):
    """An assessment by another method, whose mesh is an earlier result."""
    log = Log()
    result = assess(log, MESH=made["risk.gpkg"], METHOD=METHOD_AIJ_2019, LEGEND=LEGEND_FUNABASHI)
    return SimpleNamespace(result=result, log=log)


def test_running_again_replaces_the_earlier_fields(second_run, made):
    assert second_run.result.fields().names() == opened(made["risk.gpkg"]).fields().names()
    assert "are replaced: pl, settle_cm" in second_run.log


def test_the_result_records_the_settings_of_its_run(second_run):
    record = Record.of(second_run.result)
    assert record.parameters["METHOD"] == METHOD_AIJ_2019
    assert record.parameters["MESH"] == "risk"
    assert record.version == "1.1.0"
    assert "建築基礎構造設計指針 2019" in second_run.result.metadata().abstract()


def test_removing_the_ponds_restores_the_computed_classes_in_the_same_wording(folder):
    with_ponds = assess(PONDS=town("ponds"), LEGEND=LEGEND_YOKOHAMA, OUTPUT=str(folder / "a.shp"))
    assert set(rows(with_ponds).query("override == 'pond'")["risk_name"]) == {"高い"}
    no_ponds = memory_layer("Polygon", "", [])
    ponds_removed = run("applyoverrides", INPUT=with_ponds, PONDS=no_ponds, OUTPUT=MEMORY)["OUTPUT"]
    never_had_ponds = assess(LEGEND=LEGEND_YOKOHAMA)
    compared_fields = ["risk", "risk_name", "override", "lot_rank"]
    pd.testing.assert_frame_equal(rows(ponds_removed)[compared_fields], rows(never_had_ponds)[compared_fields])
    assert legend(ponds_removed) == legend(never_had_ponds)


def test_a_pond_in_another_crs_does_not_force_cells_that_share_only_an_edge():
    cell_id = 1830  # Any cell with neighbours would do.
    mesh = opened(town("mesh"))
    mesh.selectByIds([cell_id])
    pond = reprojected(mesh.materialize(core.QgsFeatureRequest([cell_id])), "EPSG:6677")
    cells = rows(assess(MESH=town("mesh"), PONDS=pond, IMPROVED=pond))
    forced_cells = cells.dropna(subset=["override"])
    assert forced_cells[["fid", "override"]].to_numpy().tolist() == [[cell_id, "pond"]]


@pytest.fixture(scope="module")
def sample_study_cells(tmp_path_factory):
    study = sample_study(tmp_path_factory.mktemp("液状化 調査①"))
    return rows(run("runstudy", STUDY=str(study.path))["OUTPUT"])


def test_the_sample_shows_every_class(sample_study_cells):
    assert set(sample_study_cells["risk"].dropna()) == {0, 1, 2, 3}
    assert set(sample_study_cells["status"]) == {"ok", "no_target", "no_data"}


def test_the_samples_reclaimed_land_is_worst_and_its_plateau_does_not_liquefy(sample_study_cells):
    mean_pl = sample_study_cells.groupby("zone")["pl"].mean()
    assert mean_pl["埋立地"] > 15 > mean_pl["低地"] > mean_pl["台地"] == 0


def test_the_real_logs_of_fukui_go_from_xml_to_a_map(folder):
    boreholes = run("importboreholes", FOLDER=str(shared("fukui")), OUTPUT=str(folder / "logs.gpkg"))["OUTPUT"]
    mesh = run("createmesh", EXTENT=boreholes, SIZE=SIZE_250_M, OUTPUT=MEMORY)["OUTPUT"]
    log = Log()
    cells = rows(run("assessmesh", log, BOREHOLES=boreholes, MESH=mesh, SHAKING=300, OUTPUT=MEMORY)["OUTPUT"])
    assert "problems in the borehole layer" not in log
    # The default maximum distance to a borehole is 1000 m.
    assert ((cells["near_m"] > 1000) == (cells["status"] == "no_data")).all()
    assert set(cells["risk"].dropna()) >= {1, 2, 3}
