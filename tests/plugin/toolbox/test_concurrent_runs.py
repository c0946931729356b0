"""Runs that overlap with each other, or with the unloading of the plugin."""

from types import SimpleNamespace

from qgis import core

from headless import start_qgis
from support.qgis_runs import JOB, Log, algorithm, new_context, rows, run, town, wait_for
from support.toolbox_choices import CELL_COUNT_250_M


def start_in_background(parameters):
    """Start `assessmesh` as a task. `succeeded` and `results` of the returned state are None until it ends."""
    # The state also keeps the log and the context alive while the task uses them.
    state = SimpleNamespace(log=Log(), context=new_context(), succeeded=None, results=None)

    def note_outcome(succeeded, results):
        state.succeeded = succeeded
        state.results = results

    task = core.QgsProcessingAlgRunnerTask(algorithm("assessmesh"), parameters, state.context, state.log)
    task.executed.connect(note_outcome)
    core.QgsApplication.taskManager().addTask(task)
    return state


def test_two_runs_at_once_give_the_same_result_as_one_alone(folder, made):
    states = [start_in_background({**JOB, "OUTPUT": str(folder / f"{number}.gpkg")}) for number in range(2)]
    wait_for(lambda: all(state.succeeded is not None for state in states))
    for state in states:
        assert rows(state.results["OUTPUT"]).equals(rows(made["risk.gpkg"]))


def test_a_second_run_to_the_same_file_is_refused(folder):
    parameters = {**JOB, "OUTPUT": str(folder / "a.gpkg")}
    first_log = Log()
    second_log = Log()

    def start_second_run_once(progress):
        if progress > 30 and not second_log.lines:
            algorithm("assessmesh").run(parameters, new_context(), second_log)

    first_log.progressChanged.connect(start_second_run_once)
    assert len(rows(run("assessmesh", first_log, **parameters)["OUTPUT"])) == CELL_COUNT_250_M
    assert "Another run is writing" in second_log


def test_reloading_the_plugin_cancels_a_run_and_leaves_the_toolbox_working(folder):
    _, plugin = start_qgis()
    state = start_in_background({**JOB, "MESH": town("mesh"), "OUTPUT": str(folder / "a.gpkg")})
    wait_for(lambda: state.log.progress() > 1)
    plugin.unload()
    assert algorithm("assessmesh") is None
    plugin.initProcessing()
    wait_for(lambda: state.succeeded is not None)
    assert not state.succeeded
    assert not list(folder.iterdir())
    assert len(rows(run("assessmesh", **JOB)["OUTPUT"])) == CELL_COUNT_250_M
