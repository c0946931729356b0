"""A result's record holds the user's soil tables, and none of the user's folders."""

import shutil
from pathlib import Path

import pytest

from liqmap.ui.desktop.holes.lookup import ResultLookup
from liqmap.ui.layers.record import Record
from support.logs import ROOT
from support.qgis_runs import JOB, SAMPLE, opened, rows, run, town


@pytest.fixture(scope="module")
def result_path(tmp_path_factory):
    """A result of two steps. The user's tables were deleted after the first step, which used them."""
    folder = tmp_path_factory.mktemp("record") / "液状化 調査①"
    folder.mkdir()
    soil_table = folder / "土質.csv"
    soil_table.write_text("soil,gamma_below_kN_m3,gamma_above_kN_m3,D50_mm,FC_pct\n細砂,19,17,,0\n", encoding="utf-8")
    strain_chart = shutil.copy(ROOT / "liq_core/data/gamma_cy.csv", folder / "chart.csv")
    job = {**JOB, "SOIL_DEFAULTS": str(soil_table), "STRAIN_CHART": str(strain_chart), "OUTPUT": str(folder / "a.gpkg")}
    assessed = run("assessmesh", **job)["OUTPUT"]
    soil_table.unlink()
    strain_chart.unlink()
    return Path(run("applyoverrides", INPUT=assessed, PONDS=town("ponds"), OUTPUT=str(folder / "b.shp"))["OUTPUT"])


def test_the_users_soil_table_changes_the_result(result_path):
    with_built_in_table = rows(run("assessmesh", **JOB)["OUTPUT"])
    assert not rows(result_path.with_name("a.gpkg"))["pl"].equals(with_built_in_table["pl"])


def test_a_later_step_records_the_tables_file_name(result_path):
    assert Record.of(opened(result_path)).earlier["SOIL_DEFAULTS"] == "土質.csv"


def test_no_file_of_a_result_names_a_folder(result_path):
    folder = result_path.parent
    for path in folder.iterdir():
        for private_folder in (folder.parent, SAMPLE):
            assert str(private_folder).encode() not in path.read_bytes(), path


def test_a_cell_can_be_explained_after_the_tables_are_deleted(result_path):
    layer = opened(result_path)
    cell = next(layer.getFeatures('"pl" > 10'))
    assert len(ResultLookup().contributions_to_cell(opened(town("boreholes")), layer, cell))
