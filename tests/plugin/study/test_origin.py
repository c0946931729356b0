"""A result proves its own freshness, and only one run at a time can change it."""

import shutil

import pytest
from osgeo import gdal
from qgis import core

from liqmap.liq_core.errors import InputError
from liqmap.liq_core.feedback import SILENT, Feedback
from liqmap.ui.layers.outputs.databases import Database
from liqmap.ui.study import freshness as freshness_module
from liqmap.ui.study.freshness import is_stale
from liqmap.ui.study.recalculation import recalculate
from liqmap.ui.study.study_file import Study
from liqmap.ui.study.study_run import StudyRun
from support.disk import die, linux_only, was_killed
from support.logs import at
from support.qgis_runs import opened, run
from support.studies import (
    STRONG,
    WEAK,
    bring_up_to_date,
    change_settings,
    correct_hole,
    freshness_of,
    result,
    result_source,
    trace_pond,
)

RISK = f"{STRONG}/risk"


def risk_path(study):
    return study.results_folder / f"{RISK}.gpkg"


def test_another_version_of_liqmap_puts_every_result_out_of_date(study, monkeypatch):
    monkeypatch.setattr(freshness_module, "__version__", "99.0.0")
    freshness = freshness_of(study)
    assert not any(map(freshness.is_up_to_date, freshness.steps))


def test_a_moved_pond_puts_the_map_out_of_date(study):
    trace_pond(study)
    bring_up_to_date(study)
    ponds = opened(study.ponds_source)
    pond = next(ponds.getFeatures())
    moved = pond.geometry()
    moved.translate(*(at(300, 0) - at(0, 0)))
    assert ponds.dataProvider().changeGeometryValues({pond.id(): moved})
    assert is_stale(result_source(study, RISK))


def test_an_input_that_is_pointed_at_a_missing_path_is_out_of_date(study, folder):
    study.values["boreholes"]["FILE"] = str(folder / "new" / "logs.csv")
    study.save()
    assert is_stale(result_source(study, RISK))


def test_missing_ponds_put_the_map_out_of_date(study):
    study.ponds_path.unlink()
    assert is_stale(result_source(study, RISK))


def test_an_older_result_that_is_put_back_is_made_again(study):
    older_bytes = risk_path(study).read_bytes()
    trace_pond(study)
    bring_up_to_date(study)
    risk_path(study).write_bytes(older_bytes)
    assert bring_up_to_date(study) == [RISK]
    assert "pond" in set(result(study, RISK)["override"])


@pytest.mark.parametrize(
    "damage",
    [
        pytest.param(lambda data: b"", id="empty"),
        pytest.param(lambda data: data[: len(data) // 2], id="first half"),
        pytest.param(lambda data: data[:-20_000] + bytes(20_000), id="end not written"),
        pytest.param(lambda data: data[:60_000] + bytes(40_000) + data[100_000:], id="middle not written"),
        pytest.param(lambda data: b"<html>Sync conflict</html>", id="another kind of file"),
    ],
)
def test_a_damaged_result_is_made_again(study, damage):
    before = result(study, RISK)
    copy = study.results_folder / "copy"
    copy.write_bytes(damage(risk_path(study).read_bytes()))
    copy.replace(risk_path(study))
    assert bring_up_to_date(study) == [RISK]
    assert result(study, RISK).equals(before)


def test_a_result_with_a_whole_origin_but_a_lost_page_of_cells_is_made_again(study):
    with Database(risk_path(study)) as database:
        (page_number,) = database.sql("SELECT rootpage FROM sqlite_master WHERE name = 'risk'")
        (page_bytes,) = database.sql("SELECT * FROM pragma_page_size")
    with risk_path(study).open("r+b") as file:
        file.seek((page_number - 1) * page_bytes)
        file.write(bytes(page_bytes))
    assert bring_up_to_date(study) == [RISK]


@pytest.mark.parametrize(
    "statement",
    ["UPDATE risk SET risk = 0", "DELETE FROM risk WHERE fid = 1", "ALTER TABLE risk RENAME COLUMN pl TO x"],
)
def test_a_result_that_was_edited_by_hand_is_made_again(study, statement):
    editor = gdal.OpenEx(str(risk_path(study)), gdal.OF_UPDATE)
    editor.ExecuteSQL(statement)
    del editor
    assert bring_up_to_date(study) == [RISK]


def test_the_result_of_another_scenario_is_not_taken_for_this_one(study):
    shutil.copy(study.results_folder / WEAK / "risk.gpkg", risk_path(study))
    assert is_stale(result_source(study, RISK))


def test_a_style_that_the_user_saves_in_a_result_leaves_it_up_to_date(study):
    opened(result_source(study, RISK)).saveStyleToDatabase("mine", "", True, "")
    assert bring_up_to_date(study) == []


def test_an_input_that_changes_while_it_is_read_gives_no_result(study, folder):
    logs = folder / "logs.csv"
    logs.write_bytes(logs.read_bytes().replace(b"H001", b"H901"))

    def change_the_logs(fraction):
        if fraction > 0:
            logs.write_bytes(logs.read_bytes().replace(b"H901", b"H902"))
        return True

    with pytest.raises(InputError, match="changed during the run"):
        recalculate(freshness_of(study), Feedback(change_the_logs, SILENT.info, SILENT.warn))
    assert "H001" in set(result(study, "imported")["bh_id"])


@pytest.mark.parametrize("algorithm", ["runstudy", "deliverstudy"])
def test_a_second_run_is_refused_until_the_first_has_ended(study, algorithm):
    change_settings(study, STRONG, SHAKING=120)
    with StudyRun(freshness_of(study)), pytest.raises(core.QgsProcessingException, match="Another run"):
        run(algorithm, STUDY=str(study.path))
    assert RISK in bring_up_to_date(study)


@linux_only
def test_the_lock_of_a_killed_run_clears_itself(study):
    def lock_and_die():
        with StudyRun(freshness_of(study)):
            die()

    assert was_killed(lock_and_die)
    assert (study.folder / ".lock").exists()
    assert bring_up_to_date(study) == []


def test_a_lock_that_was_copied_with_its_folder_does_not_hold_the_copy(study, folder, tmp_path):
    with StudyRun(freshness_of(study)):
        copy = shutil.copytree(folder, tmp_path / "copy")
        assert bring_up_to_date(Study.open(copy / study.folder.name)) == []


def test_a_copied_job_folder_reads_its_own_logs(study, folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "copy")
    (copy / "logs.csv").write_bytes((folder / "logs.csv").read_bytes().replace(b"H001", b"H901"))
    copied_study = Study.open(copy / study.folder.name)
    bring_up_to_date(copied_study)
    assert "H901" in set(result(copied_study, "imported")["bh_id"])


def test_logs_that_are_not_beside_the_study_keep_their_absolute_path(study, tmp_path):
    assert study.stored_source(str(tmp_path / "logs.csv")) == str(tmp_path / "logs.csv")


@pytest.mark.parametrize("from_scratch", [False, True])
def test_corrections_that_have_vanished_stop_the_run(study, from_scratch):
    correct_hole(study, "H005", "位置が不明", excluded=True)
    bring_up_to_date(study)
    study.corrections_path.unlink()
    assert is_stale(result_source(study, RISK))
    with pytest.raises(core.QgsProcessingException, match=r"corrections\.json is missing"):
        run("runstudy", STUDY=str(study.path), FROM_SCRATCH=from_scratch)
    assert "H005" not in set(result(study, "boreholes")["bh_id"])


def test_a_failed_scenario_does_not_hold_up_the_other(study):
    # STRONG runs first. Its shaking is refused, because it looks like an intensity and the unit is gal.
    change_settings(study, STRONG, SHAKING=5.8)
    change_settings(study, WEAK, SHAKING=250)
    with pytest.raises(InputError, match=STRONG):
        bring_up_to_date(study)
    freshness = freshness_of(study)
    assert [key for key in freshness.steps if not freshness.is_up_to_date(key)] == [
        f"{STRONG}/computed",
        RISK,
        f"{STRONG}/holes",
        "summary",
    ]
