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

from liqmap.ui.study.plan import Stage
from support.documents import pdf_text
from support.logs import shared
from support.mouse import RIGHT, click, look_at, push
from support.qgis_runs import rows, run, town, wait_for
from support.studies import small_study


def type_in(line, text):
    line.selectAll()
    # QTest has no keys for Japanese.
    QTest.keyClicks(line, text) if text.isascii() else line.insert(text)


def choose(box, index):
    while box.currentIndex() != index:
        QTest.keyClick(box, Qt.Key.Key_Down if box.currentIndex() < index else Qt.Key.Key_Up)


def finished(panel):
    wait_for(lambda: panel.workspace.running is None, 200)
    QTest.qWait(300)
    assert panel.status.text() == "すべて最新です。"


def badges(panel, *stages):
    QTest.qWait(30)
    return [panel.badges[stage].text() for stage in stages]


def test_fukui_from_its_logs_to_a_moved_folder(menu, tmp_path):
    menu.menu.actions()[0].trigger()
    panel, workspace = menu.study_panel, menu.workspace
    push(panel.buttons["new"])
    type_in(panel.dialog.source["FOLDER"].control.lineEdit(), str(shared("fukui")))
    panel.dialog.place.setFilePath(str(tmp_path))
    choose(panel.dialog.earthquake["PRESET"].control, 1)
    push(panel.dialog.ok)
    finished(panel)
    push(panel.buttons["copy"])
    type_in(panel.dialog.name, "直下")
    choose(panel.dialog.way, 1)
    push(panel.dialog.ok)
    assert "地震動を指定" in panel.dialog.note.text()
    type_in(panel.dialog.value["SHAKING"].control, "350")
    push(panel.dialog.ok)
    assert badges(panel, Stage.BOREHOLES, Stage.RESULTS) == ["済", "要再計算"]

    push(panel.buttons["review"])
    review = panel.review
    assert review.holes.table.model().index(0, 4).data()
    type_in(review.holes.search, "BED0001")
    QTest.mouseClick(
        review.holes.table.viewport(),
        Qt.MouseButton.LeftButton,
        pos=review.holes.table.visualRect(review.holes.table.model().index(3, 0)).center(),
    )
    hole, before = review.view.result["bh_id"], review.view.result["water_m"]
    type_in(review.form.values["gwl_m"], "0.15")
    assert review.view.result["water_m"] == 0.15 != before
    push(review.save)
    review.close()

    push(panel.buttons["ponds"])
    look_at(136.22, 36.08)
    push(menu.pond_panel.vertex_button)
    for corner in ((136.219, 36.079), (136.221, 36.079), (136.22, 36.081)):
        click(*corner)
    click(136.22, 36.081, RIGHT)
    assert badges(panel, Stage.BOREHOLES, Stage.RESULTS) == ["要再計算"] * 2
    risk = workspace.layers.risk(workspace.study.scenarios[0]["folder"])
    assert "要再計算" in risk.name()
    push(panel.recalculate)
    finished(panel)
    assert (risk.name(), workspace.layers.on_show()) == (
        f"液状化危険度（{workspace.study.scenarios[0]['name']}）",
        "直下",
    )
    maps = {own["folder"]: rows(workspace.layers.risk(own["folder"])) for own in workspace.study.scenarios}
    assert all("pond" in set(table["override"]) for table in maps.values())
    assert rows(workspace.layers.holes).set_index("bh_id")["review"].dropna().to_dict() == {hole: "corrected"}

    count, folder = len(QgsProject.instance().mapLayers()), workspace.study.folder
    assert QgsProject.instance().write()
    iface.newProject()
    moved = shutil.move(folder, tmp_path / "移動先")
    workspace.open(moved / "study.liqmap")
    assert len(QgsProject.instance().mapLayers()) == count
    assert set(badges(panel, Stage.BOREHOLES, Stage.MESH, Stage.PONDS, Stage.SCENARIOS, Stage.RESULTS)) == {"済"}
    assert all(rows(workspace.layers.risk(name)).equals(table) for name, table in maps.items())
    afresh = shutil.copytree(moved, tmp_path / "afresh", ignore=shutil.ignore_patterns("results"))
    assert rows(run("runstudy", STUDY=str(afresh / "study.liqmap"))["OUTPUT"]).equals(maps["直下"])


def test_the_inspector_follows_the_scenario_on_show_and_not_the_last_click(menu, tmp_path):
    menu.workspace.open(small_study(tmp_path).path)
    panel = menu.study_panel
    push(panel.recalculate)
    finished(panel)
    push(panel.buttons["inspect"])
    inspector, spot = (
        menu.hole_panel,
        next(menu.workspace.layers.holes.getFeatures("bh_id = 'H003'")).geometry().asPoint(),
    )
    look_at(spot.x(), spot.y())
    for index, name in ((1, "強い"), (0, "弱い")):
        choose(panel.shown, index)
        QTest.qWait(100)
        click(spot.x(), spot.y(), off=40)
        table = inspector.cell.table
        parts = sum(float(table.item(row, 4).text()) for row in range(table.rowCount()))
        assert float(re.search(r"PL\D*([\d.]+)", inspector.cell.summary.text())[1]) == pytest.approx(parts, abs=0.1)
        assert inspector.contributor_marks.numberOfVertices() == table.rowCount()
        inspector.hole.shaking.setValue(900)
        click(spot.x(), spot.y())
        stored = rows(menu.workspace.layers.layer(f"{name}/holes/OUTPUT/RISK")).set_index("bh_id")["pl"]["H003"]
        assert inspector.hole.result["pl"] == pytest.approx(stored)
        assert f"想定地震: {name}" in inspector.hole.summary.text()


def test_an_exclusion_needs_a_reason_and_can_be_undone_and_one_button_delivers(menu, tmp_path):
    menu.workspace.open(small_study(tmp_path, ["弱い"]).path)
    panel = menu.study_panel
    push(panel.recalculate)
    finished(panel)
    push(panel.buttons["review"])
    review = panel.review
    review.form.excluded.click()
    push(review.save)
    assert "理由" in review.status.text()
    type_in(review.form.reason, "wrong site")
    push(review.save)
    push(panel.recalculate)
    push(panel.cancel)
    wait_for(lambda: menu.workspace.running is None)
    assert "中止" in panel.status.text()
    push(panel.recalculate)
    finished(panel)
    assert len(set(rows(menu.workspace.layers.logs)["bh_id"])) == 13
    push(review.undo)
    push(panel.recalculate)
    finished(panel)
    assert len(set(rows(menu.workspace.layers.logs)["bh_id"])) == 14
    push(panel.buttons["deliver"])
    type_in(panel.dialog.form["PROJECT"].control, "試しの業務")
    panel.dialog.form["SHEETS"].control.click()
    push(panel.dialog.ok)
    assert badges(panel, Stage.DELIVERY) == ["済"], panel.status.text()
    assert "試しの業務" in pdf_text(next(menu.workspace.study.folder.glob("成果品*/1_*/*.pdf")))


def test_a_project_is_saved_with_its_own_study_and_never_over_another(sample, menu, tmp_path):
    project, study = QgsProject.instance(), small_study(tmp_path)
    sample.open(study.path)
    assert Path(project.fileName()).parent == study.folder
    assert project.write()
    saved = Path(project.fileName()).read_bytes()
    # QGIS asks before it closes a project.
    (answering := QTimer()).timeout.connect(
        lambda: (box := QApplication.activeModalWidget()) and (box.button(box.Discard) or box.button(box.Yes)).click()
    )
    answering.start(50)
    menu.open_sample()
    answering.stop()
    wait_for(lambda: sample.running is None)
    assert project.write()
    assert Path(project.fileName()).parent == sample.study.folder
    assert next(study.folder.glob("*.qgz")).read_bytes() == saved


def test_an_earthquake_named_after_its_preset_is_renamed_with_it(menu, tmp_path):
    menu.workspace.open(small_study(tmp_path, []).path)
    panel, names = menu.study_panel, []
    for button, preset in (("add", 1), ("edit", 2)):
        push(panel.buttons[button])
        choose(box := panel.dialog.preset["PRESET"].control, preset)
        names.append(box.currentText())
        push(panel.dialog.ok)
        assert [own["name"] for own in menu.workspace.study.scenarios] == names[-1:]


def test_the_map_comes_back_with_the_studys_tab(sample, menu):
    risk = QgsProject.instance().layerTreeRoot().findLayer(sample.layers.risk(sample.study.values["shown"]))
    for panel, is_shown in ((None, False), (menu.study_panel, True)):
        push(menu.study_panel.buttons["ponds"]) if panel is None else panel.raise_()
        QTest.qWait(100)
        assert risk.isVisible() == is_shown


def test_no_optional_input_is_filled_with_whatever_layer_is_active(menu):
    for table in ("boreholes", "section", "districts"):
        iface.setActiveLayer(QgsProject.instance().addMapLayer(QgsVectorLayer(town(table), table)))
    filled = []
    for step in QgsApplication.processingRegistry().providerById("liqmap").algorithms():
        dialog = processing.createAlgorithmDialog(step.id())
        for own in step.parameterDefinitions():
            is_optional = own.flags() & own.Flag.FlagOptional and own.type() in ("source", "raster", "field")
            if (
                is_optional
                and own.name() not in ("BOREHOLES", "SHAKING_FIELD")
                and not (own.type() == "field" and own.defaultValue())
                and dialog.mainWidget().wrappers[own.name()].parameterValue()
            ):
                filled.append((step.name(), own.name()))
        dialog.close()
    assert filled == []
