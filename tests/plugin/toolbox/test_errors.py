"""Each fault gives a clear message, and leaves no half-written map."""

import resource
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from qgis import core

from headless import start_qgis
from support.logs import ROOT
from support.qgis_runs import (
    JOB,
    MEMORY,
    Log,
    algorithm,
    legend,
    memory_layer,
    new_context,
    opened,
    rows,
    run,
    town,
    wait_for,
)

CELL = "Polygon((140.71 35.255, 140.711 35.255, 140.711 35.256, 140.71 35.255))"


def without_crs():
    layer = memory_layer("Polygon", "pga_inland:double", [(CELL, [300])])
    layer.setCrs(core.QgsCoordinateReferenceSystem())
    return layer


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda: {"BOREHOLES": memory_layer("Point", "bh_id:string", [])}, "has no features"),
        (
            lambda: {"BOREHOLES": memory_layer("Point", "a:string", [("Point(140 35)", ["x"])])},
            "no field for the borehole id",
        ),
        (lambda: {"MESH": without_crs()}, "has no CRS"),
        (lambda: {"MESH": memory_layer("Polygon", "pga_inland:double", [(CELL, [300])], "EPSG:3857")}, "outside Japan"),
        (
            lambda: {"MESH": memory_layer("Polygon", "pga_inland:double", [(CELL.replace("140.", "139."), [300])])},
            "layers overlap",
        ),
        (lambda: {"MESH": memory_layer("Polygon", "pga_inland:double", [(CELL, [None])])}, "pga_inland has no value"),
        (lambda: {"MESH": town("boreholes"), "SHAKING_FIELD": None, "SHAKING": 300}, "not a polygon layer"),
        (lambda: {"SHAKING_FIELD": "int_trench"}, "int_trench is about 5.* cannot be PGA"),
        (lambda: {"SHAKING_UNIT": 4}, "cannot be JMA"),
        (lambda: {"SHAKING_FIELD": "landform"}, "not numbers"),
        (lambda: {"SHAKING_FIELD": "nope"}, "has no field nope"),
        (lambda: {"SHAKING_FIELD": None}, "No shaking is given"),
        (lambda: {"MOTION": 2}, "magnitude over"),
        (lambda: {"NUGGET": 1}, "manual variogram"),
    ],
)
def test_bad_input_names_its_cause(change, words, folder):
    log = Log()
    with pytest.raises(core.QgsProcessingException, match=words):
        run("assessmesh", log, **{**JOB, "OUTPUT": str(folder / "a.gpkg"), **change()})
    assert "Traceback" not in log
    assert not list(folder.iterdir())


def test_a_mesh_too_large():
    with pytest.raises(core.QgsProcessingException, match="larger cell or a smaller area"):
        run("createmesh", EXTENT="130,145,31,45 [EPSG:6668]", SIZE=5, OUTPUT=MEMORY)


def test_an_output_that_is_the_input_is_open_or_is_the_other_output(made, folder):
    path = str(shutil.copy(made["risk.gpkg"], folder / "a.gpkg"))
    before = Path(path).read_bytes()
    with pytest.raises(core.QgsProcessingException, match="is an input"):
        run("assessmesh", **{**JOB, "MESH": path, "OUTPUT": path})
    with pytest.raises(core.QgsProcessingException, match="Two outputs"):
        run("assessmesh", **{**JOB, "OUTPUT": path, "SETTLEMENT": path})
    core.QgsProject.instance().addMapLayer(opened(path))
    with pytest.raises(core.QgsProcessingException, match="open in the project"):
        run("assessmesh", **{**JOB, "OUTPUT": path})
    assert Path(path).read_bytes() == before


def test_an_earlier_result_is_replaced_whole_or_not_at_all(folder):
    path, context = str(folder / "a.gpkg"), new_context()
    run("assessmesh", None, context, **{**JOB, "OUTPUT": path})
    log = Log()
    log.progressChanged.connect(lambda done: log.cancel() if done > 70 else None)
    with pytest.raises(core.QgsProcessingException):
        run("assessmesh", log, **{**JOB, "MESH": town("mesh"), "OUTPUT": path, "SETTLEMENT": str(folder / "b.gpkg")})
    assert len(rows(path)) == 144
    run("assessmesh", None, context, **{**JOB, "MESH": town("mesh"), "OUTPUT": path, "LEGEND": 3})
    assert (len(rows(path)), legend(path)[0]) == (3600, "高い（PL > 15）")


def test_two_outputs_in_one_geopackage_beside_the_input(folder):
    path = str(shutil.copy(town("mesh").partition("|")[0], folder / "all.gpkg"))
    tables = {
        key: f"ogr:dbname='{path}' table=\"{name}\" (geom)"
        for key, name in (("OUTPUT", "危険度"), ("SETTLEMENT", "沈下"))
    }
    job, log = {**JOB, "MESH": f"{path}|layername=mesh250", **tables}, Log()
    log.progressChanged.connect(lambda done: log.cancel() if done >= 80 else None)
    with pytest.raises(core.QgsProcessingException):
        run("assessmesh", log, **job)
    assert not opened(f"{path}|layername=危険度").isValid()
    run("assessmesh", **job)
    assert [legend(f"{path}|layername={name}")[0] for name in ("危険度", "沈下")] == [
        "極めて高い（PL > 15）",
        "甚大（S > 40 cm）",
    ]
    assert len(rows(f"{path}|layername=houses")) == 300


def test_a_folder_that_cannot_be_written():
    # Not even root may write here.
    with pytest.raises(core.QgsProcessingException, match="read-only"):
        run("assessmesh", **{**JOB, "OUTPUT": "/sys/a.gpkg"})


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("assessmesh", "a.gpkg"),
        ("assessmesh", "a.shp"),
        ("krigevolume", "a.tif"),
        ("boreholereport", "a.pdf"),
        ("boreholereport", "a.html"),
    ],
)
def test_a_disk_that_fills_up(name, file, folder):
    job = {
        **JOB,
        "MESH": town("mesh"),
        "SHAKING_FIELD": None,
        "SHAKING": 300,
        "HOLES": ",".join(f"B-00{i}" for i in range(1, 10)),
        "OUTPUT": str(folder / file),
    }
    limits, log = resource.getrlimit(resource.RLIMIT_FSIZE), Log()
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000 if file == "a.tif" else 150_000, limits[1]))
    try:
        _, succeeded = algorithm(name).run(job, new_context(), log)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert not succeeded
    assert "disk has room" in log, log.lines
    assert not list(folder.iterdir())


def start(job):
    state = {"log": Log(), "context": new_context()}
    task = core.QgsProcessingAlgRunnerTask(algorithm("assessmesh"), job, state["context"], state["log"])
    task.executed.connect(lambda succeeded, results: state.update(succeeded=succeeded, results=results))
    core.QgsApplication.taskManager().addTask(task)
    return state


def test_two_runs_at_once(folder, made):
    runs = [start({**JOB, "OUTPUT": str(folder / f"{number}.gpkg")}) for number in range(2)]
    wait_for(lambda: all("succeeded" in state for state in runs))
    for state in runs:
        assert rows(state["results"]["OUTPUT"]).equals(rows(made["risk.gpkg"]))


def test_a_second_run_to_the_same_file_is_refused(folder):
    job, first, second = {**JOB, "OUTPUT": str(folder / "a.gpkg")}, Log(), Log()
    first.progressChanged.connect(
        lambda done: algorithm("assessmesh").run(job, new_context(), second) if done > 30 and not second.lines else None
    )
    assert len(rows(run("assessmesh", first, **job)["OUTPUT"])) == 144
    assert "Another run is writing" in second


def test_reloading_the_plugin_during_a_run(folder):
    plugin = start_qgis()[1]
    state = start({**JOB, "MESH": town("mesh"), "OUTPUT": str(folder / "a.gpkg")})
    wait_for(lambda: state["log"].progress() > 1)
    plugin.unload()
    assert algorithm("assessmesh") is None
    plugin.initProcessing()
    wait_for(lambda: "succeeded" in state)
    assert not state["succeeded"]
    assert not list(folder.iterdir())
    assert len(rows(run("assessmesh", **JOB)["OUTPUT"])) == 144


def test_a_missing_figure_library_is_named(monkeypatch, folder):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(core.QgsProcessingException, match="pip install matplotlib"):
        run("crossvalidate", BOREHOLES=town("boreholes"), SHAKING=300, OUTPUT=MEMORY, REPORT=str(folder / "a.html"))


def test_the_plugin_loads_without_pandas_and_says_how_to_get_it():
    script = """
import sys
sys.modules["pandas"] = None
from headless import leave, start_qgis
application, _ = start_qgis("ja")
print(application.processingRegistry().providerById("liqmap").warningMessage())
leave()
"""
    said = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", script],
        cwd=ROOT / "scripts",
        capture_output=True,
        encoding="utf-8",
        check=True,
    ).stdout
    assert "pip install pandas」を実行" in said


@pytest.mark.parametrize("suffix", ["gpkg", "shp"])
def test_names_with_a_magnitude_in_them_keep_their_legends(folder, suffix):
    outputs = {name: str(folder / f"{name} M7.5.{suffix}") for name in ("OUTPUT", "SETTLEMENT")}
    run("assessmesh", **{**JOB, **outputs})
    assert [legend(path)[0] for path in outputs.values()] == ["極めて高い（PL > 15）", "甚大（S > 40 cm）"]


def test_a_name_with_a_dot_but_no_known_ending(folder):
    result = run("assessmesh", **{**JOB, "OUTPUT": str(folder / "結果2026.12")})["OUTPUT"]
    assert (Path(result).name, legend(result)[0]) == ("結果2026.12.gpkg", "極めて高い（PL > 15）")


@pytest.mark.parametrize("suffix", ["dxf", "mif"])
def test_a_format_that_cannot_hold_the_result_does_not_blame_the_disk(suffix, folder):
    log = Log()
    succeeded = algorithm("assessmesh").run({**JOB, "OUTPUT": str(folder / f"a.{suffix}")}, new_context(), log)[1]
    assert len(rows(folder / f"a.{suffix}")) == 144 if succeeded else "Save it as a GeoPackage" in log
