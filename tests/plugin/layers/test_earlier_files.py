"""Whatever happens to a run, each earlier file and table is untouched, or wholly replaced by a finished result."""

import gc
import os
import shutil
import sqlite3
from contextlib import closing

import pytest
from qgis import core
from qgis.PyQt.QtCore import QThreadPool

from liqmap.ui.layers.outputs.databases import Database
from liqmap.ui.layers.record import Record
from support.disk import die, failing_move, files_in, lock_like_windows, open_files, room_for, was_killed
from support.every_algorithm import NAMES, destinations, inputs
from support.logs import ROOT
from support.qgis_runs import JOB, MEMORY, SAMPLE, Log, algorithm, legend, new_context, opened, rows, run, town

WRITERS = [name for name in NAMES if name != "applystyle"]


def at_percent(percent, action):
    log = Log()
    log.progressChanged.connect(lambda done: action(log) if done >= percent else None)
    return log


def attempt(name, values, log=None, context=None):
    log = log or Log()
    return algorithm(name).run(values, context or new_context(), log)[1], log


def clear_up(folder):
    """Any other run into the folder."""
    run("createmesh", AREA=town("lowland"), SIZE=0, OUTPUT=str(folder / "next.gpkg"))
    (folder / "next.gpkg").unlink()


@pytest.fixture(params=WRITERS)
def again(request, made, folder):
    """An algorithm, and the parameters with which it has just filled the folder."""
    name = request.param
    values = {**inputs(name, made), **destinations(algorithm(name), folder, ("gpkg", "shp")[WRITERS.index(name) % 2])}
    assert attempt(name, values)[0]
    return name, values


def test_a_cancel_a_full_disk_and_a_kill_leave_what_was_there(again, folder, monkeypatch):
    lock_like_windows(monkeypatch)
    before = files_in(folder)
    for percent in (0, 30, 65, 100):
        succeeded, log = attempt(*again, at_percent(percent, Log.cancel))
        assert not succeeded
        assert "Cancelled" in log
        assert files_in(folder) == before
    with room_for(max(len(content) for name, (content, _) in before.items()) // 2):
        succeeded, log = attempt(*again)
    assert not succeeded
    assert "disk has room" in log, log.lines
    assert files_in(folder) == before
    QThreadPool.globalInstance().waitForDone()  # a copy of the process would wait for threads that it lacks
    assert was_killed(lambda: attempt(*again, at_percent(100, lambda _: die())))
    assert files_in(folder, hidden=False) == before != files_in(folder)

    def die_among_the_moves():
        os.replace = failing_move(min(1, len(before) - 1), die)
        attempt(*again)

    assert was_killed(die_among_the_moves)
    assert set(files_in(folder, hidden=False)) == set(before)
    clear_up(folder)
    assert files_in(folder) == before


def test_windows_rule_for_open_files(again, folder, monkeypatch):
    lock_like_windows(monkeypatch)
    before, context = files_in(folder), new_context()
    last = folder / max(name for name in before if not name.endswith((".qml", ".qmd")))
    with last.open("rb"):
        succeeded, log = attempt(*again)
    assert not succeeded
    assert "no other program" in log
    assert log.progress() == 0
    with closing(_Holder(last)) as holder:
        succeeded, log = attempt(*again, at_percent(100, holder.take))
    assert not succeeded
    assert files_in(folder) == before
    gc.disable()
    try:
        assert attempt(*again, context=context)[0]
        assert not open_files(folder)
    finally:
        gc.enable()
    after = files_in(folder)
    assert set(after) == set(before)
    assert all(after[name] != before[name] for name in before)


class _Holder:
    def __init__(self, path):
        self._path, self._file = path, None

    def take(self, _):
        self._file = self._file or self._path.open("rb")

    def close(self):
        self._file.close()


def test_a_script_can_write_the_same_file_again_and_again(folder, monkeypatch):
    lock_like_windows(monkeypatch)
    monkeypatch.setattr(gc, "collect", lambda: 0)
    path, context = str(folder / "a.gpkg"), new_context()
    for _ in range(2):
        run("assessmesh", **{**JOB, "OUTPUT": path})
        run("suggestdrilling", INPUT=path, OUTPUT=MEMORY)
        assert not open_files(folder)
    for gal in (200, 400):
        run("assessmesh", None, context, **{**JOB, "SHAKING_FIELD": None, "SHAKING": gal, "OUTPUT": path})
        assert Record.of(core.QgsProcessingUtils.mapLayerFromString(path, context)).parameters["SHAKING"] == gal


def contents(path):
    """Every table's rows, read by SQLite itself."""
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
        assert database.execute("PRAGMA integrity_check").fetchone() == ("ok",)
        names = [name for (name,) in database.execute("SELECT table_name FROM gpkg_contents")]
        return {name: database.execute(f'SELECT * FROM "{name}"').fetchall() for name in names}


@pytest.fixture
def study(folder):
    return folder / shutil.copy(SAMPLE / "town.gpkg", folder / "調査's.gpkg")


def table(path, name):
    return "ogr:dbname='{}' table=\"{}\" (geom)".format(str(path).replace("'", "\\'"), name)


def test_tables_are_replaced_in_one_transaction(study, folder, monkeypatch):
    job = {
        **JOB,
        "MESH": f"{study}|layername=mesh250",
        "OUTPUT": table(study, "危険度"),
        "SETTLEMENT": table(study, "沈下"),
    }
    job["VARIOGRAM"] = str(folder / "variogram.png")
    others = contents(study)
    assert attempt("assessmesh", job)[0]
    job = {**job, "MESH": f"{study}|layername=mesh"}
    before, files = contents(study), files_in(folder)
    for percent in (70, 96, 100):
        assert not attempt("assessmesh", job, at_percent(percent, Log.cancel))[0]
        assert files_in(folder) == files
    with room_for(study.stat().st_size + 300_000):
        succeeded, log = attempt("assessmesh", job)
    assert not succeeded
    assert "disk has room" in log
    assert (contents(study), files_in(folder)["variogram.png"]) == (before, files["variogram.png"])

    def die_at_the_commit(after):
        commit = Database.commit
        Database.commit = lambda database: (after and commit(database), die())
        attempt("assessmesh", job)

    assert was_killed(lambda: die_at_the_commit(False))
    assert contents(study) == before
    clear_up(folder)
    assert files_in(folder)["variogram.png"] == files["variogram.png"]
    assert was_killed(lambda: die_at_the_commit(True))
    clear_up(folder)
    after = contents(study)
    assert files_in(folder)["variogram.png"] != files["variogram.png"]
    assert (len(after["危険度"]), len(after["沈下"])) == (3600, 3600)
    assert all(after[name] == others[name] for name in others if name != "layer_styles")
    layer = opened(f"{study}|layername=沈下")
    assert (legend(layer)[0], Record.of(layer).algorithm) == ("甚大（S > 40 cm）", "assessmesh")
    assert layer.hasSpatialIndex() == layer.SpatialIndexPresence.SpatialIndexPresent


def test_a_database_that_another_program_is_writing(study):
    with closing(sqlite3.connect(study, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        succeeded, log = attempt("assessmesh", {**JOB, "OUTPUT": table(study, "risk")})
    assert not succeeded
    assert "no other program" in log
    assert log.progress() == 0


@pytest.mark.parametrize(
    "form",
    [
        'ogr:dbname="{path}" table="boreholes"',
        "ogr:dbname='{path}' table='BOREHOLES' (geom)",
        "ogr:table=boreholes dbname='{path}'",
        "{path}|layername=boreholes",
        "ogr:{path}|layername=boreholes",
        "ogr:dbname='{folder}/../{name}/town.gpkg' table=\"boreholes\"",
    ],
)
def test_an_input_table_under_any_spelling(form, folder):
    path = shutil.copy(SAMPLE / "town.gpkg", folder)
    before, output = files_in(folder), form.format(path=path, folder=folder, name=folder.name)
    with pytest.raises(core.QgsProcessingException, match="is an input"):
        run("assessboreholes", BOREHOLES=f"{path}|layername=boreholes", SHAKING=300, OUTPUT=output)
    assert files_in(folder) == before


def test_a_plain_path_keeps_the_other_tables(study):
    before, log, context = contents(study), Log(), new_context()
    target = core.QgsProcessingOutputLayerDefinition(str(study), core.QgsProject.instance())
    for _ in range(2):
        results = algorithm("assessmesh").run(
            {**JOB, "MESH": f"{study}|layername=mesh250", "OUTPUT": target}, context, log
        )[0]
    assert results["OUTPUT"] == f"{study}|layername=調査's"
    assert list(context.layersToLoadOnCompletion()) == [results["OUTPUT"]]
    assert legend(results["OUTPUT"])[0] == "極めて高い（PL > 15）"
    after = contents(study)
    assert set(after) - set(before) <= {"調査's", "layer_styles"}
    assert all(after[name] == before[name] for name in before if name != "layer_styles")
    assert "They stay" in log


@pytest.mark.parametrize("suffix", ["gpkg", "sqlite"])
def test_two_tables_of_a_new_database_and_then_again(suffix, folder):
    path = folder / f"new.{suffix}"
    for mesh, count in (("mesh250", 144), ("mesh", 3600)):
        results = run(
            "assessmesh",
            **{**JOB, "MESH": town(mesh), "OUTPUT": table(path, "risk"), "SETTLEMENT": table(path, "settle")},
        )
        assert [len(rows(results[key])) for key in ("OUTPUT", "SETTLEMENT")] == [count] * 2
        assert legend(results["SETTLEMENT"])[0] == "甚大（S > 40 cm）"
    assert list(files_in(folder)) == [path.name]


@pytest.fixture
def holes(folder):
    return run("prepareboreholes", INPUT=town("boreholes"), OUTPUT=str(folder / "holes.shp"))["OUTPUT"]


@pytest.mark.parametrize(
    ("outputs", "as_input", "words"),
    [
        ({"INTERVALS": "holes.shp"}, True, "is an input"),
        ({"INTERVALS": "HOLES.dbf"}, True, "is an input"),
        ({"OUTPUT": "holes.dbf"}, True, "is an input"),
        ({"INTERVALS": "holes.shp"}, False, "belongs to a Shapefile"),
        ({"OUTPUT": "a.shp", "INTERVALS": "a.shp"}, False, "Two outputs"),
    ],
)
def test_the_parts_of_a_shapefile_are_one(outputs, as_input, words, holes, folder):
    before, paths = files_in(folder), {key: str(folder / name) for key, name in outputs.items()}
    with pytest.raises(core.QgsProcessingException, match=words):
        run(
            "assessboreholes",
            BOREHOLES=holes if as_input else town("boreholes"),
            SHAKING=300,
            **{"OUTPUT": MEMORY, **paths},
        )
    assert files_in(folder) == before


def test_another_layers_legend_is_not_taken_over(holes, folder):
    before, log = files_in(folder), Log()
    run("assessboreholes", log, BOREHOLES=holes, SHAKING=300, OUTPUT=MEMORY, INTERVALS=str(folder / "holes.csv"))
    assert before.items() < files_in(folder).items()
    assert "is not saved" in log
    again = run("assessboreholes", BOREHOLES=town("boreholes"), SHAKING=300, OUTPUT=holes)["OUTPUT"]
    assert legend(again)[0] == "極めて高い（PL > 15）"


def test_an_output_in_the_imported_folder(folder):
    (folder / "下").mkdir()
    source = shutil.copy(ROOT / "resources/templates/boreholes.xlsx", folder / "下" / "logs.xlsx")
    (folder / "more.csv").write_text("孔番,経度,緯度,深度,N値\nZ,140,35,1.3,4\n", encoding="utf-8")
    before = files_in(folder)
    for outputs in ({"OUTPUT": str(folder / "more.csv")}, {"OUTPUT": MEMORY, "PROBLEMS": str(source)}):
        with pytest.raises(core.QgsProcessingException, match="is an input"):
            run("importboreholes", FOLDER=str(folder), **outputs)
    assert files_in(folder) == before
    for _ in range(2):
        assert "Z" in set(
            rows(run("importboreholes", FOLDER=str(folder), OUTPUT=str(folder / "a.gpkg"))["OUTPUT"])["bh_id"]
        )


def test_a_workbook_with_other_sheets_is_not_replaced_by_one_table(made, folder):
    path = shutil.copy(ROOT / "resources/templates/boreholes.xlsx", folder)
    with pytest.raises(core.QgsProcessingException, match="other sheets"):
        run("summarize", INPUT=made["risk.gpkg"], OUTPUT=str(path))


def test_appending_waits_for_the_end_and_never_goes_to_an_input(study):
    def appending_to(name):
        target, remap = (
            core.QgsProcessingOutputLayerDefinition(table(study, name)),
            core.QgsRemappingSinkDefinition(),
        )
        remap.setDestinationFields(opened(f"{study}|layername={name}").fields())
        remap.setDestinationWkbType(core.QgsWkbTypes.Type.Polygon)
        target.setRemappingDefinition(remap)
        return {**JOB, "MESH": f"{study}|layername=mesh250", "OUTPUT": target}

    before = contents(study)
    assert "is an input" in attempt("assessmesh", appending_to("mesh250"))[1]
    assert not attempt("assessmesh", appending_to("mesh"), at_percent(100, Log.cancel))[0]
    assert contents(study) == before
    succeeded, log = attempt("assessmesh", appending_to("mesh"))
    assert succeeded, log.lines
    assert len(contents(study)["mesh"]) == 3600 + 144
