"""Whatever happens to a run, each earlier file is either untouched or wholly replaced by a finished result."""

import gc
import os
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import pytest
from qgis.core import QgsProcessingUtils
from qgis.PyQt.QtCore import QThreadPool

from liqmap.ui.layers.record import Record
from support.disk import die, failing_move, files_in, lock_like_windows, open_files, room_for, was_killed
from support.every_algorithm import NAMES, destinations, inputs
from support.output_runs import at_percent, recover, try_run
from support.qgis_runs import JOB, MEMORY, Log, algorithm, new_context, run

ALGORITHMS_WITH_OUTPUTS = [name for name in NAMES if name != "applystyle"]


class FinishedRun(NamedTuple):
    name: str
    parameters: dict
    folder: Path

    def repeat(self, log=None, context=None):
        return try_run(self.name, self.parameters, log, context)

    def last_data_file(self):
        return max(path for path in self.folder.iterdir() if path.suffix not in (".qml", ".qmd"))


@pytest.fixture(scope="module", params=ALGORITHMS_WITH_OUTPUTS)
def finished(request, made, tmp_path_factory):
    """A run that has written all its outputs to a folder. Each test leaves that folder with complete outputs."""
    name = request.param
    folder = tmp_path_factory.mktemp("outputs") / "液状化 調査①"
    folder.mkdir()
    # Half of the algorithms write GeoPackages, and half write Shapefiles.
    suffix = "gpkg" if ALGORITHMS_WITH_OUTPUTS.index(name) % 2 == 0 else "shp"
    finished_run = FinishedRun(name, {**inputs(name, made), **destinations(algorithm(name), folder, suffix)}, folder)
    succeeded, log = finished_run.repeat()
    assert succeeded, log.lines
    return finished_run


@pytest.fixture(autouse=True)
def windows_rule_for_open_files(monkeypatch):
    lock_like_windows(monkeypatch)


def test_cancelling_at_any_stage_leaves_the_earlier_files(finished):
    before = files_in(finished.folder)
    for percent in (0, 30, 65, 100):
        succeeded, log = finished.repeat(at_percent(percent, Log.cancel))
        assert not succeeded
        assert "Cancelled" in log
        assert files_in(finished.folder) == before


def test_a_full_disk_leaves_the_earlier_files(finished):
    before = files_in(finished.folder)
    largest_file_bytes = max(len(content) for content, _ in before.values())
    with room_for(largest_file_bytes // 2):
        succeeded, log = finished.repeat()
    assert not succeeded
    assert "disk has room" in log, log.lines
    assert files_in(finished.folder) == before


def test_the_next_run_undoes_kills_before_and_during_the_moves(finished):
    folder = finished.folder
    before = files_in(folder)
    QThreadPool.globalInstance().waitForDone()  # A forked process would wait for threads that it does not have.

    assert was_killed(lambda: finished.repeat(at_percent(100, lambda _: die())))
    assert files_in(folder, hidden=False) == before
    assert files_in(folder) != before  # The hidden staging folder is left behind.

    def die_at_the_second_or_only_move():
        os.replace = failing_move(min(1, len(before) - 1), die)
        finished.repeat()

    assert was_killed(die_at_the_second_or_only_move)
    assert set(files_in(folder, hidden=False)) == set(before)
    recover(folder)
    assert files_in(folder) == before


def test_a_file_that_is_open_is_reported_before_the_work(finished):
    before = files_in(finished.folder)
    with finished.last_data_file().open("rb"):
        succeeded, log = finished.repeat()
    assert not succeeded
    assert "no other program" in log
    assert log.progress() == 0
    assert files_in(finished.folder) == before


def test_a_file_that_is_opened_during_the_work_leaves_all_the_earlier_files(finished):
    before = files_in(finished.folder)
    path = finished.last_data_file()
    with ExitStack() as held_files:
        succeeded, _ = finished.repeat(at_percent(100, lambda _: held_files.enter_context(path.open("rb"))))
    assert not succeeded
    assert files_in(finished.folder) == before


def test_a_run_replaces_every_file_and_closes_it_without_the_garbage_collector(finished):
    before = files_in(finished.folder)
    context = new_context()
    gc.disable()
    try:
        succeeded, _ = finished.repeat(context=context)
        assert succeeded
        assert not open_files(finished.folder)
    finally:
        gc.enable()
    after = files_in(finished.folder)
    assert set(after) == set(before)
    assert all(after[name] != before[name] for name in before)


def test_a_script_can_write_and_read_the_same_file_repeatedly(folder, monkeypatch):
    monkeypatch.setattr(gc, "collect", lambda: 0)
    path = str(folder / "a.gpkg")
    for _ in range(2):
        run("assessmesh", **{**JOB, "OUTPUT": path})
        run("suggestdrilling", INPUT=path, OUTPUT=MEMORY)
        assert not open_files(folder)


def test_a_result_that_the_context_has_open_can_be_replaced(folder, monkeypatch):
    monkeypatch.setattr(gc, "collect", lambda: 0)
    path = str(folder / "a.gpkg")
    context = new_context()
    for gal in (200, 400):
        run("assessmesh", context=context, **{**JOB, "SHAKING_FIELD": None, "SHAKING": gal, "OUTPUT": path})
        assert Record.of(QgsProcessingUtils.mapLayerFromString(path, context)).parameters["SHAKING"] == gal
