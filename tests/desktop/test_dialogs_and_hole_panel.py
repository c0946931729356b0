import processing
import pytest
import sample_town
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from processing.modeler.ModelerParametersDialog import ModelerParametersDialog
from qgis.core import QgsApplication, QgsProcessingModelAlgorithm, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QScrollArea

from support.logs import ROOT
from support.mouse import click, look_at
from support.qgis_runs import MEMORY, algorithm, legend, new_context, rows, run, town, wait_for

JOB = {"BOREHOLES": town("boreholes"), "MESH": town("mesh250"), "SHAKING": 300}


def named(name):
    return QgsProject.instance().mapLayersByName(name)


@pytest.mark.parametrize("to_file", [False, True])
def test_the_main_dialog_fits_a_laptop_and_delivers_styled_layers(menu, tmp_path, to_file):
    outputs = {key: str(tmp_path / f"{key}.gpkg") if to_file else MEMORY for key in ("OUTPUT", "SETTLEMENT")}
    dialog = processing.createAlgorithmDialog("liqmap:assessmesh", {**JOB, **outputs})
    dialog.show()
    dialog.resize(1000, 700)
    QTest.qWait(100)
    assert (dialog.width(), dialog.height()) == (1000, 700)
    assert all(area.horizontalScrollBar().maximum() == 0 for area in dialog.findChildren(QScrollArea))
    dialog.runAlgorithm()
    wait_for(dialog.wasExecuted)
    firsts = {legend(layer)[0] for layer in QgsProject.instance().mapLayers().values() if len(rows(layer)) == 144}
    assert firsts == {"極めて高い（PL > 15）", "甚大（S > 40 cm）"}
    dialog.close()


def test_every_dialog_opens(menu):
    steps = QgsApplication.processingRegistry().providerById("liqmap").algorithms()
    assert len(steps) == 30
    for step in steps:
        dialog = processing.createAlgorithmDialog(step.id())
        assert not dialog.windowTitle().isascii()
        dialog.close()


def test_batch_mode(menu, tmp_path):
    dialog = BatchAlgorithmDialog(algorithm("assessmesh"))
    panel, context = dialog.mainWidget(), new_context()
    dialog.show()
    QTest.qWait(300)  # newer versions add the first row only once the dialog is up
    panel.addRow()
    for row, gal in enumerate((200, 400)):
        for wrapper in filter(None, panel.wrappers[row]):
            values = {**JOB, "SHAKING": gal}
            if wrapper.parameterDefinition().name() in values:
                wrapper.setParameterValue(values[wrapper.parameterDefinition().name()], context)
        for key, name in (("OUTPUT", f"{gal}.gpkg"), ("SETTLEMENT", f"s{gal}.gpkg")):
            panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column[key]).setValue(str(tmp_path / name))
    dialog.runAlgorithm()
    wait_for(lambda: (tmp_path / "s400.gpkg").exists() and not QgsApplication.taskManager().countActiveTasks())
    QTest.qWait(300)
    assert rows(tmp_path / "400.gpkg")["pl"].mean() > rows(tmp_path / "200.gpkg")["pl"].mean()
    assert legend(tmp_path / "400.gpkg")[0] == "極めて高い（PL > 15）"
    if not sip.isdeleted(dialog):
        dialog.close()


def test_a_click_explains_a_hole_and_a_cell(menu, sample):
    menu.show_holes()
    panel, spot = menu.hole_panel, next(named("ボーリング")[0].getFeatures("bh_id = 'B-002'")).geometry().asPoint()
    look_at(spot.x(), spot.y())
    click(spot.x(), spot.y())
    holes = sample.layers.layer(f"{sample.study.shown_scenario['folder']}/holes/OUTPUT/RISK")
    stored = rows(holes).set_index("bh_id")["pl"]["B-002"]
    assert (panel.hole.result["bh_id"], panel.hole.result["pl"]) == ("B-002", pytest.approx(stored))
    panel.hole.shaking.setValue(450)
    stronger = panel.hole.result["pl"]
    panel.hole.water.setValue(100)
    assert panel.hole.result["pl"] < stronger > stored
    assert f"{panel.hole.result['pl']:.1f}" in panel.hole.summary.text()

    pond = sample_town.to_lonlat(sample_town.PONDS["弁天池"][:2])
    look_at(*pond, half=0.001)
    click(*pond)
    assert panel.status.text() == ""
    assert "旧池沼" in panel.cell.summary.text()
    table = panel.cell.table
    assert sum(float(table.item(row, 2).text()[:-1]) for row in range(table.rowCount())) == pytest.approx(100, abs=0.8)
    assert panel.hole.result["bh_id"] == table.item(0, 0).text()


def test_a_click_on_a_building_charts_its_improvement(menu):
    job = {"INPUT": town("houses"), "BOREHOLES": town("boreholes"), "SHAKING": 300, "FAULT_KM": 50, "TILT_LIMIT": 125}
    houses = QgsProject.instance().addMapLayer(run("buildingsettlement", **job, OUTPUT=MEMORY)["OUTPUT"])
    menu.show_holes()
    house = next(houses.getFeatures("damage > 0"))
    spot, view = house.geometry().centroid().asPoint(), menu.hole_panel.building
    look_at(spot.x(), spot.y(), half=0.001)
    click(spot.x(), spot.y())
    assert menu.hole_panel.tabs.currentWidget() is view
    assert f"沈下量 {house['total_cm']:.0f} cm" in view.summary.text()
    chart = view.chart.draw((400, 250), None)
    assert (chart.count("<circle"), "限度 1/125" in chart) == (8, True)


@pytest.mark.parametrize("path", sorted((ROOT / "resources" / "models").iterdir()), ids=lambda path: path.stem)
def test_a_bundled_model_is_valid_and_its_steps_open_as_they_are(menu, path):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(path))
    assert model.validate() == (True, [])
    for name, child in model.childAlgorithms().items():
        dialog = ModelerParametersDialog(child.algorithm(), model, name)
        for key, sources in dialog.createAlgorithm().parameterSources().items():
            if child.algorithm().parameterDefinition(key).type() == "source":
                assert [own.parameterName() for own in sources] == [
                    own.parameterName() for own in child.parameterSources()[key]
                ]
        dialog.close()
