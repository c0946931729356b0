"""Outputs are written whole or not at all, and never overwrite a file that is in use."""

import resource
import shutil
from pathlib import Path

import pytest
from qgis import core

from support.qgis_runs import (
    JOB,
    Log,
    algorithm,
    legend,
    new_context,
    opened,
    rows,
    run,
    town,
)
from support.toolbox_choices import (
    CELL_COUNT_50_M,
    CELL_COUNT_250_M,
    HOUSE_COUNT,
    LEGEND_CHIBA,
)

FIRST_RISK_LABEL = "極めて高い（PL > 15）"
FIRST_SETTLEMENT_LABEL = "甚大（S > 40 cm）"


def assess(log=None, context=None, **changes):
    """Assess the sample town's 250 m mesh, with some parameters changed."""
    return run("assessmesh", log, context, **{**JOB, **changes})


def log_that_cancels_at(percent):
    """A log that cancels the run at this progress. The outputs are written from 60% onwards."""
    log = Log()

    def cancel_if_reached(progress):
        if progress >= percent:
            log.cancel()

    log.progressChanged.connect(cancel_if_reached)
    return log


@pytest.fixture
def earlier_map(made, folder):
    return str(shutil.copy(made["risk.gpkg"], folder / "a.gpkg"))


def assert_refused_and_unchanged(path, message, **changes):
    contents = Path(path).read_bytes()
    with pytest.raises(core.QgsProcessingException, match=message):
        assess(OUTPUT=path, **changes)
    assert Path(path).read_bytes() == contents


def test_an_output_that_is_also_an_input_is_refused(earlier_map):
    assert_refused_and_unchanged(earlier_map, "is an input", MESH=earlier_map)


def test_two_outputs_to_one_layer_are_refused(earlier_map):
    assert_refused_and_unchanged(earlier_map, "Two outputs", SETTLEMENT=earlier_map)


def test_an_output_that_is_open_in_the_project_is_refused(earlier_map):
    core.QgsProject.instance().addMapLayer(opened(earlier_map))
    assert_refused_and_unchanged(earlier_map, "open in the project")


def test_an_earlier_result_is_replaced_whole_or_not_at_all(folder):
    path = str(folder / "a.gpkg")
    context = new_context()
    assess(context=context, OUTPUT=path)
    with pytest.raises(core.QgsProcessingException):
        assess(log_that_cancels_at(71), MESH=town("mesh"), OUTPUT=path, SETTLEMENT=str(folder / "b.gpkg"))
    assert len(rows(path)) == CELL_COUNT_250_M
    assess(context=context, MESH=town("mesh"), OUTPUT=path, LEGEND=LEGEND_CHIBA)
    assert len(rows(path)) == CELL_COUNT_50_M
    assert legend(path)[0] == "高い（PL > 15）"


def test_two_outputs_go_into_the_geopackage_of_the_input_whole_or_not_at_all(folder):
    path = str(shutil.copy(town("mesh").partition("|")[0], folder / "all.gpkg"))
    parameters = {
        "MESH": f"{path}|layername=mesh250",
        "OUTPUT": f"ogr:dbname='{path}' table=\"危険度\" (geom)",
        "SETTLEMENT": f"ogr:dbname='{path}' table=\"沈下\" (geom)",
    }
    with pytest.raises(core.QgsProcessingException):
        assess(log_that_cancels_at(80), **parameters)
    assert not opened(f"{path}|layername=危険度").isValid()
    assess(**parameters)
    assert legend(f"{path}|layername=危険度")[0] == FIRST_RISK_LABEL
    assert legend(f"{path}|layername=沈下")[0] == FIRST_SETTLEMENT_LABEL
    assert len(rows(f"{path}|layername=houses")) == HOUSE_COUNT


def test_a_folder_that_cannot_be_written_is_reported():
    # Not even root may write here.
    with pytest.raises(core.QgsProcessingException, match="read-only"):
        assess(OUTPUT="/sys/a.gpkg")


@pytest.mark.parametrize(
    ("name", "file_name", "max_bytes"),
    [
        ("assessmesh", "a.gpkg", 150_000),
        ("assessmesh", "a.shp", 150_000),
        ("krigevolume", "a.tif", 20_000),
        ("boreholereport", "a.pdf", 150_000),
        ("boreholereport", "a.html", 150_000),
    ],
)
def test_a_full_disk_is_reported_and_leaves_no_file(name, file_name, max_bytes, folder):
    parameters = {
        **JOB,
        "MESH": town("mesh"),
        "SHAKING_FIELD": None,
        "SHAKING": 300,
        "HOLES": ",".join(f"B-00{number}" for number in range(1, 10)),
        "OUTPUT": str(folder / file_name),
    }
    log = Log()
    # A limit on the size of a file stands in for the full disk.
    soft_limit, hard_limit = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (max_bytes, hard_limit))
    try:
        _, succeeded = algorithm(name).run(parameters, new_context(), log)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, (soft_limit, hard_limit))
    assert not succeeded
    assert "disk has room" in log, log.lines
    assert not list(folder.iterdir())


@pytest.mark.parametrize("suffix", ["gpkg", "shp"])
def test_names_with_a_magnitude_in_them_keep_their_legends(folder, suffix):
    risk_path = str(folder / f"OUTPUT M7.5.{suffix}")
    settlement_path = str(folder / f"SETTLEMENT M7.5.{suffix}")
    assess(OUTPUT=risk_path, SETTLEMENT=settlement_path)
    assert legend(risk_path)[0] == FIRST_RISK_LABEL
    assert legend(settlement_path)[0] == FIRST_SETTLEMENT_LABEL


def test_a_name_with_a_dot_but_no_known_suffix_becomes_a_geopackage(folder):
    result = assess(OUTPUT=str(folder / "結果2026.12"))["OUTPUT"]
    assert Path(result).name == "結果2026.12.gpkg"
    assert legend(result)[0] == FIRST_RISK_LABEL


@pytest.mark.parametrize("suffix", ["dxf", "mif"])
def test_a_format_that_cannot_hold_the_result_does_not_blame_the_disk(suffix, folder):
    path = folder / f"a.{suffix}"
    log = Log()
    _, succeeded = algorithm("assessmesh").run({**JOB, "OUTPUT": str(path)}, new_context(), log)
    if succeeded:
        assert len(rows(path)) == CELL_COUNT_250_M
    else:
        assert "Save it as a GeoPackage" in log
