"""Outputs that are tables of a database. The database's other tables never change."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from qgis import core

from liqmap.ui.layers.outputs.databases import Database
from liqmap.ui.layers.record import Record
from support.disk import die, files_in, room_for, was_killed
from support.output_runs import (
    CELLS_50_M,
    CELLS_250_M,
    TOP_RISK_LABEL,
    TOP_SETTLEMENT_LABEL,
    at_percent,
    recover,
    try_run,
)
from support.qgis_runs import JOB, SAMPLE, Log, algorithm, legend, new_context, opened, rows, run, town


def table_rows(path):
    """The rows of every table, by name, as SQLite itself reads them."""
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
        assert database.execute("PRAGMA integrity_check").fetchone() == ("ok",)
        names = [name for (name,) in database.execute("SELECT table_name FROM gpkg_contents")]
        return {name: database.execute(f'SELECT * FROM "{name}"').fetchall() for name in names}


def table_uri(path, name):
    escaped_path = str(path).replace("'", "\\'")
    return f"ogr:dbname='{escaped_path}' table=\"{name}\" (geom)"


@pytest.fixture
def package(folder):
    """A copy of the sample town, with a quotation mark in its name."""
    return shutil.copy(SAMPLE / "town.gpkg", folder / "調査's.gpkg")


@pytest.fixture
def replacing_job(package, folder):
    """Parameters for the 50 m mesh, whose two tables and one file already exist from a run on the 250 m mesh."""
    job = {
        **JOB,
        "MESH": f"{package}|layername=mesh250",
        "OUTPUT": table_uri(package, "危険度"),
        "SETTLEMENT": table_uri(package, "沈下"),
        "VARIOGRAM": str(folder / "variogram.png"),
    }
    succeeded, _ = try_run("assessmesh", job)
    assert succeeded
    return {**job, "MESH": f"{package}|layername=mesh"}


def run_and_die_at_the_commit(job, after_commit):
    """Call this only in a forked process, since it replaces `Database.commit` for good."""
    real_commit = Database.commit

    def commit_and_die(database):
        if after_commit:
            real_commit(database)
        die()

    Database.commit = commit_and_die
    try_run("assessmesh", job)


def test_cancelling_leaves_the_database_file_untouched(replacing_job, folder):
    before = files_in(folder)
    for percent in (70, 96, 100):
        succeeded, _ = try_run("assessmesh", replacing_job, at_percent(percent, Log.cancel))
        assert not succeeded
        assert files_in(folder) == before


def test_a_full_disk_leaves_the_tables_and_the_file(replacing_job, package, folder):
    tables_before = table_rows(package)
    picture_before = files_in(folder)["variogram.png"]
    with room_for(package.stat().st_size + 300_000):
        succeeded, log = try_run("assessmesh", replacing_job)
    assert not succeeded
    assert "disk has room" in log
    assert table_rows(package) == tables_before
    assert files_in(folder)["variogram.png"] == picture_before


def test_after_a_kill_just_before_the_commit_the_earlier_file_is_restored(replacing_job, package, folder):
    tables_before = table_rows(package)
    picture_before = files_in(folder)["variogram.png"]
    assert was_killed(lambda: run_and_die_at_the_commit(replacing_job, after_commit=False))
    assert table_rows(package) == tables_before
    recover(folder)
    assert files_in(folder)["variogram.png"] == picture_before


def test_after_a_kill_just_after_the_commit_the_new_results_are_complete(replacing_job, package, folder):
    picture_before = files_in(folder)["variogram.png"]
    assert was_killed(lambda: run_and_die_at_the_commit(replacing_job, after_commit=True))
    recover(folder)
    assert files_in(folder)["variogram.png"] != picture_before

    tables = table_rows(package)
    assert len(tables["危険度"]) == CELLS_50_M
    assert len(tables["沈下"]) == CELLS_50_M
    for name, original_rows in table_rows(SAMPLE / "town.gpkg").items():
        if name != "layer_styles":
            assert tables[name] == original_rows

    layer = opened(f"{package}|layername=沈下")
    assert legend(layer)[0] == TOP_SETTLEMENT_LABEL
    assert Record.of(layer).algorithm == "assessmesh"
    assert layer.hasSpatialIndex() == layer.SpatialIndexPresence.SpatialIndexPresent


def test_a_database_that_another_program_is_writing_is_reported_before_the_work(package):
    with closing(sqlite3.connect(package, isolation_level=None)) as other_program:
        other_program.execute("BEGIN IMMEDIATE")
        succeeded, log = try_run("assessmesh", {**JOB, "OUTPUT": table_uri(package, "risk")})
    assert not succeeded
    assert "no other program" in log
    assert log.progress() == 0


def test_a_plain_path_to_a_database_with_other_tables_adds_one_table(package):
    before = table_rows(package)
    log = Log()
    context = new_context()
    output = core.QgsProcessingOutputLayerDefinition(str(package), core.QgsProject.instance())
    job = {**JOB, "MESH": f"{package}|layername=mesh250", "OUTPUT": output}
    for _ in range(2):
        results, _succeeded = algorithm("assessmesh").run(job, context, log)

    assert results["OUTPUT"] == f"{package}|layername=調査's"
    assert list(context.layersToLoadOnCompletion()) == [results["OUTPUT"]]
    assert legend(results["OUTPUT"])[0] == TOP_RISK_LABEL
    after = table_rows(package)
    assert set(after) - set(before) <= {"調査's", "layer_styles"}
    assert all(after[name] == before[name] for name in before if name != "layer_styles")
    assert "They stay" in log


@pytest.mark.parametrize("suffix", ["gpkg", "sqlite"])
def test_two_tables_of_a_new_database_are_written_and_then_replaced(suffix, folder):
    path = folder / f"new.{suffix}"
    outputs = {"OUTPUT": table_uri(path, "risk"), "SETTLEMENT": table_uri(path, "settle")}
    for mesh, cell_count in (("mesh250", CELLS_250_M), ("mesh", CELLS_50_M)):
        results = run("assessmesh", **{**JOB, "MESH": town(mesh), **outputs})
        assert len(rows(results["OUTPUT"])) == cell_count
        assert len(rows(results["SETTLEMENT"])) == cell_count
        assert legend(results["SETTLEMENT"])[0] == TOP_SETTLEMENT_LABEL
    assert list(files_in(folder)) == [path.name]


def job_appending_to(package, table):
    remapping = core.QgsRemappingSinkDefinition()
    remapping.setDestinationFields(opened(f"{package}|layername={table}").fields())
    remapping.setDestinationWkbType(core.QgsWkbTypes.Type.Polygon)
    output = core.QgsProcessingOutputLayerDefinition(table_uri(package, table))
    output.setRemappingDefinition(remapping)
    return {**JOB, "MESH": f"{package}|layername=mesh250", "OUTPUT": output}


def test_appending_to_an_input_is_refused(package):
    before = table_rows(package)
    _, log = try_run("assessmesh", job_appending_to(package, "mesh250"))
    assert "is an input" in log
    assert table_rows(package) == before


def test_nothing_is_appended_if_the_run_is_cancelled_at_the_last_moment(package):
    before = table_rows(package)
    succeeded, _ = try_run("assessmesh", job_appending_to(package, "mesh"), at_percent(100, Log.cancel))
    assert not succeeded
    assert table_rows(package) == before


def test_appending_adds_the_results_to_the_existing_rows(package):
    succeeded, log = try_run("assessmesh", job_appending_to(package, "mesh"))
    assert succeeded, log.lines
    assert len(table_rows(package)["mesh"]) == CELLS_50_M + CELLS_250_M
