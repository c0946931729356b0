"""A whole study through the panel, with real clicks and keys."""

import re
import shutil
from pathlib import Path

import pytest
from qgis import processing
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication
from qgis.utils import iface

from liqmap.liq_core.choices import Motion
from liqmap.ui.desktop.study.scenario_dialogs import ShakingSource
from liqmap.ui.layers.record import Record
from liqmap.ui.study.steps import Stage
from support.documents import pdf_text
from support.logs import at, shared
from support.mouse import RIGHT, click, look_at, push
from support.qgis_runs import memory_layer, rows, run, town, wait_for
from support.studies import HOLE_COUNT, STRONG, WEAK, small_study

DONE = "済"
OUT_OF_DATE = "要再計算"
NEW_SCENARIO = "直下"
# These are columns of the review's list of boreholes, and of the inspector's table for a cell.
PROBLEM_COLUMN = 4
CONTRIBUTION_COLUMN = 4


def type_in(line, text):
    line.selectAll()
    if text.isascii():
        QTest.keyClicks(line, text)
    else:
        # QTest has no keys for Japanese.
        line.insert(text)


def choose(combo, index):
    while combo.currentIndex() != index:
        QTest.keyClick(combo, Qt.Key.Key_Down if combo.currentIndex() < index else Qt.Key.Key_Up)


def wait_until_up_to_date(panel):
    wait_for(lambda: panel.workspace.running is None, 200)
    QTest.qWait(300)
    assert panel.status.text() == "すべて最新です。"


def recalculate(panel):
    push(panel.recalculate_button)
    wait_until_up_to_date(panel)


def badges(panel, *stages):
    QTest.qWait(30)
    return [panel.badges[stage].text() for stage in stages]


def open_calculated_study(menu, study):
    """Open and recalculate a study, and return the panel."""
    menu.workspace.open(study.path)
    recalculate(menu.study_panel)
    return menu.study_panel


def test_fukui_from_its_logs_to_a_moved_folder(menu, tmp_path):
    """This is one user's whole session. Each part starts from the state that the one before it left."""
    menu.menu.actions()[0].trigger()
    panel = menu.study_panel
    make_study_of_fukui(panel, tmp_path)
    add_second_scenario(panel)
    corrected_hole = correct_a_water_depth(panel)
    draw_a_pond(menu)
    maps = recalculate_after_the_edits(panel, corrected_hole)
    moved_folder = move_and_reopen(panel, tmp_path / "移動先", maps)

    # The same map comes from the study's inputs alone.
    without_results = shutil.copytree(moved_folder, tmp_path / "afresh", ignore=shutil.ignore_patterns("results"))
    assert rows(run("runstudy", STUDY=str(without_results / "study.liqmap"))["OUTPUT"]).equals(maps[NEW_SCENARIO])


def make_study_of_fukui(panel, parent_folder):
    push(panel.buttons["new"])
    type_in(panel.dialog.source["FOLDER"].control.lineEdit(), str(shared("fukui")))
    panel.dialog.parent_folder.setFilePath(str(parent_folder))
    choose(panel.dialog.scenario_form["PRESET"].control, 1)
    push(panel.dialog.ok)
    wait_until_up_to_date(panel)


def add_second_scenario(panel):
    push(panel.buttons["copy"])
    type_in(panel.dialog.name, NEW_SCENARIO)
    choose(panel.dialog.source_combo, ShakingSource.ONE_VALUE)
    push(panel.dialog.ok)
    assert "地震動を指定" in panel.dialog.error_label.text()
    type_in(panel.dialog.value_form["SHAKING"].control, "350")
    push(panel.dialog.ok)
    assert badges(panel, Stage.BOREHOLES, Stage.RESULTS) == [DONE, OUT_OF_DATE]


def correct_a_water_depth(panel):
    """Return the id of the corrected borehole."""
    push(panel.buttons["review"])
    review = panel.review
    table = review.holes.table
    assert table.model().index(0, PROBLEM_COLUMN).data()
    type_in(review.holes.search, "BED0001")
    fourth_row = table.visualRect(table.model().index(3, 0))
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=fourth_row.center())
    hole_id = review.view.result["bh_id"]
    assert review.view.result["water_m"] != 0.15
    type_in(review.form.values["gwl_m"], "0.15")
    assert review.view.result["water_m"] == 0.15
    push(review.save)
    review.close()
    return hole_id


def draw_a_pond(menu):
    push(menu.study_panel.buttons["ponds"])
    look_at(136.22, 36.08)
    push(menu.pond_panel.vertex_button)
    for corner in ((136.219, 36.079), (136.221, 36.079), (136.22, 36.081)):
        click(*corner)
    click(136.22, 36.081, RIGHT)


def recalculate_after_the_edits(panel, corrected_hole):
    """Return the rows of each scenario's risk map, by its folder."""
    workspace = panel.workspace
    assert badges(panel, Stage.BOREHOLES, Stage.RESULTS) == [OUT_OF_DATE, OUT_OF_DATE]
    first_scenario = workspace.study.scenarios[0]
    first_risk = workspace.layers.risk(first_scenario["folder"])
    assert OUT_OF_DATE in first_risk.name()

    recalculate(panel)
    assert first_risk.name() == f"液状化危険度（{first_scenario['name']}）"
    assert workspace.layers.visible_group_key() == NEW_SCENARIO
    folders = [scenario["folder"] for scenario in workspace.study.scenarios]
    maps = {folder: rows(workspace.layers.risk(folder)) for folder in folders}
    assert all("pond" in set(cells["override"]) for cells in maps.values())
    reviews = rows(workspace.layers.holes).set_index("bh_id")["review"].dropna()
    assert reviews.to_dict() == {corrected_hole: "corrected"}
    return maps


def move_and_reopen(panel, destination, maps):
    workspace = panel.workspace
    layer_count = len(QgsProject.instance().mapLayers())
    folder = workspace.study.folder
    assert QgsProject.instance().write()
    iface.newProject()
    moved_folder = shutil.move(folder, destination)
    workspace.open(moved_folder / "study.liqmap")
    assert len(QgsProject.instance().mapLayers()) == layer_count
    assert set(badges(panel, Stage.BOREHOLES, Stage.MESH, Stage.PONDS, Stage.SCENARIOS, Stage.RESULTS)) == {DONE}
    assert all(rows(workspace.layers.risk(scenario)).equals(cells) for scenario, cells in maps.items())
    return moved_folder


def test_the_inspector_follows_the_shown_scenario_and_not_the_last_click(menu, tmp_path):
    panel = open_calculated_study(menu, small_study(tmp_path))
    push(panel.buttons["inspect"])
    inspector = menu.hole_panel
    point = next(menu.workspace.layers.holes.getFeatures("bh_id = 'H003'")).geometry().asPoint()
    look_at(point.x(), point.y())
    for index, scenario in ((1, STRONG), (0, WEAK)):
        choose(panel.map_combo, index)
        QTest.qWait(100)

        # A click beside the borehole shows the cell, whose PL is the sum of the contributions.
        click(point.x(), point.y(), off=40)
        table = inspector.cell.table
        contributions = [float(table.item(row, CONTRIBUTION_COLUMN).text()) for row in range(table.rowCount())]
        cell_pl = float(re.search(r"PL\D*([\d.]+)", inspector.cell.summary.text())[1])
        assert cell_pl == pytest.approx(sum(contributions), abs=0.1)
        assert inspector.contributor_marks.numberOfVertices() == table.rowCount()

        # A click on the borehole uses the scenario's shaking, and not the value that was tried last.
        inspector.hole.shaking.setValue(900)
        click(point.x(), point.y())
        stored_pl = rows(menu.workspace.layers.hole_risk(scenario)).set_index("bh_id")["pl"]["H003"]
        assert inspector.hole.result["pl"] == pytest.approx(stored_pl)
        assert f"想定地震: {scenario}" in inspector.hole.summary.text()


@pytest.fixture
def panel(menu, tmp_path):
    """The panel, with a calculated study of one scenario."""
    return open_calculated_study(menu, small_study(tmp_path, [WEAK]))


def exclude_the_first_hole(panel, reason):
    push(panel.buttons["review"])
    panel.review.form.excluded.click()
    if reason:
        type_in(panel.review.form.reason, reason)
    push(panel.review.save)


def count_holes_in_use(panel):
    return len(set(rows(panel.workspace.layers.logs)["bh_id"]))


def test_an_exclusion_needs_a_reason_and_can_be_undone(panel):
    exclude_the_first_hole(panel, reason="")
    review = panel.review
    assert "理由" in review.status.text()
    type_in(review.form.reason, "wrong site")
    push(review.save)
    recalculate(panel)
    assert count_holes_in_use(panel) == HOLE_COUNT - 1
    push(review.undo)
    recalculate(panel)
    assert count_holes_in_use(panel) == HOLE_COUNT


def test_the_logs_of_an_existing_study_can_be_chosen_again(panel, tmp_path):
    other_logs = tmp_path / "other.csv"
    shutil.copy(tmp_path / "logs.csv", other_logs)
    push(panel.buttons["logs"])
    panel.dialog.source["FILE"].set_value(str(other_logs))
    panel.dialog.accept()
    wait_for(lambda: panel.workspace.running is None)
    assert Path(panel.workspace.study.values["boreholes"]["FILE"]).name == "other.csv"


def test_a_cancelled_recalculation_can_be_started_again(panel):
    exclude_the_first_hole(panel, reason="wrong site")
    push(panel.recalculate_button)
    push(panel.cancel_button)
    wait_for(lambda: panel.workspace.running is None)
    assert "中止" in panel.status.text()
    recalculate(panel)
    assert count_holes_in_use(panel) == HOLE_COUNT - 1


def test_one_button_writes_the_delivery(panel):
    push(panel.buttons["deliver"])
    type_in(panel.dialog.form["PROJECT"].control, "試しの業務")
    panel.dialog.form["SHEETS"].control.click()
    push(panel.dialog.ok)
    assert badges(panel, Stage.DELIVERY) == [DONE], panel.status.text()
    assert "試しの業務" in pdf_text(next(panel.workspace.study.folder.glob("成果品*/1_*/*.pdf")))


def agree_to_close_the_project():
    question = QApplication.activeModalWidget()
    if question is not None:
        (question.button(question.Discard) or question.button(question.Yes)).click()


def test_a_project_is_saved_with_its_study_and_never_over_another(sample, menu, tmp_path):
    workspace = sample
    project = QgsProject.instance()
    study = small_study(tmp_path)
    workspace.open(study.path)
    assert Path(project.fileName()).parent == study.folder
    assert project.write()
    saved_project = Path(project.fileName()).read_bytes()

    # QGIS asks before it closes a project.
    answer_timer = QTimer()
    answer_timer.timeout.connect(agree_to_close_the_project)
    answer_timer.start(50)
    menu.open_sample()
    answer_timer.stop()
    wait_for(lambda: workspace.running is None)
    assert project.write()
    assert Path(project.fileName()).parent == workspace.study.folder
    assert next(study.folder.glob("*.qgz")).read_bytes() == saved_project


def test_a_scenario_named_after_its_preset_is_renamed_with_it(menu, tmp_path):
    menu.workspace.open(small_study(tmp_path, []).path)
    panel = menu.study_panel
    for button, preset_index in (("add", 1), ("edit", 2)):
        push(panel.buttons[button])
        preset_combo = panel.dialog.preset_form["PRESET"].control
        choose(preset_combo, preset_index)
        preset_title = preset_combo.currentText()
        push(panel.dialog.ok)
        assert [scenario["name"] for scenario in menu.workspace.study.scenarios] == [preset_title]


def test_a_fault_is_entered_once_and_checked_before_the_form_closes(panel):
    line = "LineString({} {}, {} {})".format(*at(5000, -9000), *at(5000, 9000))
    fault = QgsProject.instance().addMapLayer(memory_layer("LineString", "", [(line, [])]))
    push(panel.buttons["add"])
    dialog = panel.dialog
    type_in(dialog.name, NEW_SCENARIO)
    choose(dialog.source_combo, ShakingSource.FAULT)
    dialog.fault_form["FAULT"].control.setLayer(fault)
    type_in(dialog.fault_form["MAGNITUDE"].control, "6.8")
    assert not dialog.earthquake_forms["MOTION"].isVisible()
    assert "M6.8" in dialog.from_fault_label.text()

    push(dialog.ok)
    assert "AVS30" in dialog.error_label.text()
    type_in(dialog.fault_form["AVS"].control, "200")
    push(dialog.ok)
    recalculate(panel)
    recorded = Record.of(panel.workspace.layers.risk(NEW_SCENARIO)).scenario
    assert (recorded["motion"], recorded["magnitude"]) == (Motion.TYPE_II, 6.8)


@pytest.mark.parametrize(
    ("source", "form_name", "parameter", "text"),
    [
        (ShakingSource.ONE_VALUE, "value_form", "SHAKING", "5.8"),
        (ShakingSource.TABLE, "field_form", "SHAKING_FIELD", "pga"),
    ],
)
def test_shaking_that_would_fail_keeps_the_form_open(menu, tmp_path, source, form_name, parameter, text):
    menu.workspace.open(small_study(tmp_path, []).path)
    push(menu.study_panel.buttons["add"])
    dialog = menu.study_panel.dialog
    type_in(dialog.name, NEW_SCENARIO)
    choose(dialog.source_combo, source)
    getattr(dialog, form_name)[parameter].set_value(text)
    push(dialog.ok)
    assert text in dialog.error_label.text()
    assert menu.workspace.study.scenarios == []
    dialog.reject()


def test_forms_that_are_closed_untouched_keep_what_was_written_by_hand(menu, tmp_path):
    study = small_study(tmp_path, [WEAK])
    study.values["settings"] = {"FINES_ONLY": "false", "WORST_HOLE": None, "LEGEND": "1", "GWL_OFFSET": 1}
    study.values.update(mesh={"LAYER": None}, land=[{"RASTER": "water.tif", "NAME": "gw"}])
    study.scenarios[0]["settings"]["GWL_OFFSET"] = 0
    study.save()
    menu.workspace.open(study.path)
    for button in ("settings", "land", "edit"):
        push(menu.study_panel.buttons[button])
        push(menu.study_panel.dialog.ok)
        assert not menu.study_panel.dialog.isVisible()
    saved = menu.workspace.study
    assert saved.values["settings"] == {"LEGEND": 1, "GWL_OFFSET": 1}
    assert saved.values["land"] == study.values["land"]
    assert saved.scenarios[0]["settings"]["GWL_OFFSET"] == 0


def test_a_closed_review_window_reads_its_holes_only_when_it_is_opened_again(panel):
    exclude_the_first_hole(panel, reason="wrong site")
    review = panel.review
    review.close()
    holes_before = review._hole_table
    recalculate(panel)
    assert review._hole_table is holes_before
    push(panel.buttons["review"])
    assert review._hole_table is not holes_before


def test_the_map_is_hidden_for_tracing_and_comes_back_with_the_studys_tab(sample, menu):
    risk_node = QgsProject.instance().layerTreeRoot().findLayer(sample.layers.risk(sample.study.values["shown"]))
    push(menu.study_panel.buttons["ponds"])
    QTest.qWait(100)
    assert not risk_node.isVisible()
    menu.study_panel.raise_()
    QTest.qWait(100)
    assert risk_node.isVisible()


def should_start_empty(definition):
    """Whether a parameter is an optional layer or field that has no default."""
    is_optional = definition.flags() & definition.Flag.FlagOptional
    if not is_optional or definition.name() in ("BOREHOLES", "SHAKING_FIELD"):
        return False
    if definition.type() == "field":
        return not definition.defaultValue()
    return definition.type() in ("source", "raster")


def test_no_optional_input_is_filled_with_whatever_layer_is_active(menu):
    for table in ("boreholes", "section", "districts"):
        iface.setActiveLayer(QgsProject.instance().addMapLayer(QgsVectorLayer(town(table), table)))
    filled = []
    for algorithm in QgsApplication.processingRegistry().providerById("liqmap").algorithms():
        dialog = processing.createAlgorithmDialog(algorithm.id())
        for definition in filter(should_start_empty, algorithm.parameterDefinitions()):
            if dialog.mainWidget().wrappers[definition.name()].parameterValue():
                filled.append((algorithm.name(), definition.name()))
        dialog.close()
    assert filled == []
