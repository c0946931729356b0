"""A study runs the steps that are out of date and no others, and a run that stops early loses nothing.

The expected steps follow from the table in ui/study/step_kinds.py. The shown scenario, STRONG, runs first.
"""

from types import SimpleNamespace

import pytest
from qgis import core

from liqmap.liq_core.errors import CancelledError
from liqmap.liq_core.feedback import SILENT, Feedback
from liqmap.ui.layers.outputs.databases import Database
from liqmap.ui.study.recalculation import recalculate
from liqmap.ui.study.setup import copy_into_study
from liqmap.ui.study.study_run import StudyRun
from support.disk import die, linux_only, was_killed
from support.qgis_runs import MEMORY, Log, memory_layer, opened, rows, run, town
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


@pytest.fixture(scope="module")
def edited(copy_study):
    """A study that is recalculated after each of three edits, and the steps that were run each time."""
    study = copy_study()
    trace_pond(study)
    after_pond = bring_up_to_date(study)
    change_settings(study, WEAK, SHAKING=250)
    after_shaking = bring_up_to_date(study)
    correct_hole(study, "H003", gwl_m=6.0)
    after_correction = bring_up_to_date(study)
    return SimpleNamespace(
        study=study, after_pond=after_pond, after_shaking=after_shaking, after_correction=after_correction
    )


def test_a_study_that_was_only_moved_runs_no_step(study):
    assert bring_up_to_date(study) == []


def test_a_new_pond_repeats_no_assessment(edited):
    assert edited.after_pond == [f"{STRONG}/risk", f"{WEAK}/risk", "summary"]


def test_new_shaking_repeats_only_its_scenario_and_the_summary(edited):
    assert edited.after_shaking == [f"{WEAK}/computed", f"{WEAK}/risk", f"{WEAK}/holes", "summary"]


def test_a_correction_repeats_neither_the_import_nor_the_mesh(edited):
    assert {"imported", "mesh"}.isdisjoint(edited.after_correction)


def test_the_steps_give_the_same_map_as_one_run_from_the_toolbox(edited):
    study = edited.study
    inputs = {"BOREHOLES": result_source(study, "boreholes"), "MESH": result_source(study, "mesh")}
    expected = rows(run("assessmesh", **inputs, SHAKING=250, PONDS=study.ponds_source, OUTPUT=MEMORY)["OUTPUT"])
    assert "pond" in set(expected["override"])
    assert result(study, f"{WEAK}/risk")[list(expected)].equals(expected)


def test_a_corrected_water_depth_is_used_for_the_borehole(edited):
    assert result(edited.study, f"{WEAK}/holes").set_index("bh_id")["water_m"]["H003"] == 6


def test_the_summary_has_each_scenario_and_the_worst_case(edited):
    assert set(result(edited.study, "summary")["scenario"]) == {WEAK, STRONG, "最大ケース"}


def test_a_filter_on_an_input_counts_as_a_change(study):
    districts = memory_layer("Polygon", "name:string", [(core.QgsRectangle(139, 35, 141, 36).asWktPolygon(), ["甲"])])
    study.values["districts"] = {"DISTRICTS": copy_into_study(study, districts), "DISTRICT_FIELD": "name"}
    study.save()
    bring_up_to_date(study)
    study.values["districts"]["DISTRICTS"] += "|subset=name = '甲'"
    study.save()
    assert bring_up_to_date(study) == ["summary"]


@pytest.fixture(scope="module")
def reimported(copy_study):
    """A study with one correction and one exclusion, recalculated after H001 was deleted from its logs."""
    study = copy_study()
    correct_hole(study, "H003", "現地で再測定", gwl_m=6.0)
    correct_hole(study, "H005", "位置が不明", excluded=True)
    logs = study.folder.parent / "logs.csv"
    lines = logs.read_text(encoding="utf-8").splitlines(keepends=True)
    logs.write_text("".join(line for line in lines if "H001" not in line), encoding="utf-8")
    return SimpleNamespace(study=study, steps_run=bring_up_to_date(study))


def test_changed_logs_are_imported_again(reimported):
    assert reimported.steps_run[0] == "imported"
    assert "H001" not in set(result(reimported.study, f"{STRONG}/holes")["bh_id"])


def test_corrections_and_exclusions_survive_a_new_import(reimported):
    holes = result(reimported.study, f"{STRONG}/holes").set_index("bh_id")
    assert holes["water_m"]["H003"] == 6
    assert "H005" not in holes.index


def test_corrections_are_listed_with_their_reasons(reimported):
    changes = result(reimported.study, "boreholes", "CHANGES")
    assert changes[["bh_id", "after", "why"]].to_numpy().tolist() == [
        ["H003", "6", "現地で再測定"],
        ["H005", "", "位置が不明"],
    ]


def test_a_correction_leaves_the_imported_logs_as_they_were(reimported):
    # The invented water depths are at most 3 m, and the correction is 6 m.
    assert result(reimported.study, "imported").set_index("bh_id")["gwl_m"]["H003"].max() < 3.1


def test_a_failed_run_names_its_scenario_and_keeps_the_earlier_result(study):
    before = result(study, f"{STRONG}/risk")
    # This is refused, because it looks like an intensity and the unit is gal.
    change_settings(study, STRONG, SHAKING=5.8)
    with pytest.raises(core.QgsProcessingException, match=STRONG):
        run("runstudy", STUDY=str(study.path))
    assert result(study, f"{STRONG}/risk").equals(before)


def test_a_cancelled_run_keeps_the_earlier_result_and_leaves_it_out_of_date(study):
    before = result(study, f"{STRONG}/risk")
    change_settings(study, STRONG, SHAKING=300)
    cancel_at_5_percent = Feedback(lambda fraction: fraction < 0.05, SILENT.info, SILENT.warn)
    with pytest.raises(CancelledError):
        recalculate(freshness_of(study), cancel_at_5_percent)
    assert result(study, f"{STRONG}/risk").equals(before)
    assert not freshness_of(study).is_up_to_date(f"{STRONG}/risk")


@linux_only
@pytest.mark.parametrize(("owner", "method_name"), [(Database, "commit"), (StudyRun, "finish")])
def test_a_study_recovers_from_being_killed_during_a_step(study, monkeypatch, owner, method_name):
    before = result(study, f"{STRONG}/risk")
    trace_pond(study)
    correct_hole(study, "H003", gwl_m=6.0)
    corrections = study.corrections_path.read_bytes()

    def recalculate_until_killed():
        monkeypatch.setattr(owner, method_name, lambda *_: die())
        bring_up_to_date(study)

    assert was_killed(recalculate_until_killed)
    assert result(study, f"{STRONG}/risk").equals(before)
    assert study.corrections_path.read_bytes() == corrections
    assert not freshness_of(study).is_up_to_date(f"{STRONG}/risk")

    bring_up_to_date(study)
    assert "pond" in set(result(study, f"{STRONG}/risk")["override"])
    assert not list(study.results_folder.rglob(".liqmap-*"))


def test_missing_logs_give_a_warning_and_put_nothing_out_of_date(study, folder):
    (folder / "logs.csv").unlink()
    log = Log()
    assert run("runstudy", log, STUDY=str(study.path))["STEPS"] == 0
    assert "logs.csv is missing" in log


def test_missing_logs_are_an_error_when_the_import_must_run(study, folder):
    (folder / "logs.csv").unlink()
    with pytest.raises(core.QgsProcessingException, match=r"logs\.csv is missing or cannot be read"):
        run("runstudy", STUDY=str(study.path), FROM_SCRATCH=True)


def test_a_missing_file_of_ponds_is_an_error(study):
    study.ponds_path.unlink()
    with pytest.raises(core.QgsProcessingException, match=r"ponds\.gpkg is missing"):
        run("runstudy", STUDY=str(study.path))


def test_boreholes_that_are_assessed_like_a_map_take_the_shaking_of_their_cells(made):
    holes = opened(run("assessboreholes", BOREHOLES=town("boreholes"), LIKE=made["risk.gpkg"], OUTPUT=MEMORY)["OUTPUT"])
    cells = list(opened(made["risk.gpkg"]).getFeatures())
    for hole in list(holes.getFeatures())[::20]:
        containing_cells = [cell for cell in cells if cell.geometry().contains(hole.geometry())]
        assert hole["quake"] == containing_cells[0]["pga_inland"]
