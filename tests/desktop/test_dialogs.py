"""Processing's own dialogs for LiqMap's algorithms: single runs, batches and the modeler."""

import processing
import pytest
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from processing.modeler.ModelerParametersDialog import ModelerParametersDialog
from qgis.core import QgsApplication, QgsProcessingModelAlgorithm, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QScrollArea

from support.logs import ROOT
from support.qgis_runs import MEMORY, algorithm, legend, new_context, rows, town, wait_for

JOB = {"BOREHOLES": town("boreholes"), "MESH": town("mesh250"), "SHAKING": 300}


@pytest.mark.parametrize("to_file", [False, True])
def test_the_main_dialog_fits_a_laptop_and_adds_styled_layers(menu, tmp_path, to_file):
    outputs = {key: str(tmp_path / f"{key}.gpkg") if to_file else MEMORY for key in ("OUTPUT", "SETTLEMENT")}
    dialog = processing.createAlgorithmDialog("liqmap:assessmesh", {**JOB, **outputs})
    dialog.show()
    dialog.resize(1000, 700)
    QTest.qWait(100)
    assert (dialog.width(), dialog.height()) == (1000, 700)
    assert all(area.horizontalScrollBar().maximum() == 0 for area in dialog.findChildren(QScrollArea))
    dialog.runAlgorithm()
    wait_for(dialog.wasExecuted)
    # The sample's 250 m mesh has 144 cells.
    top_legend_entries = {
        legend(layer)[0] for layer in QgsProject.instance().mapLayers().values() if len(rows(layer)) == 144
    }
    assert top_legend_entries == {"極めて高い（PL > 15）", "甚大（S > 40 cm）"}
    dialog.close()


def test_every_dialog_opens(menu):
    algorithms = QgsApplication.processingRegistry().providerById("liqmap").algorithms()
    # There are 26 algorithms and 4 bundled models.
    assert len(algorithms) == 26 + 4
    for registered in algorithms:
        dialog = processing.createAlgorithmDialog(registered.id())
        assert not dialog.windowTitle().isascii()
        dialog.close()


def test_batch_mode(menu, tmp_path):
    dialog = BatchAlgorithmDialog(algorithm("assessmesh"))
    panel = dialog.mainWidget()
    context = new_context()
    dialog.show()
    QTest.qWait(300)  # Newer versions add the first row only once the dialog is shown.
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


@pytest.mark.parametrize("path", sorted((ROOT / "resources" / "models").iterdir()), ids=lambda path: path.stem)
def test_a_bundled_model_is_valid_and_its_steps_open_as_they_are(menu, path):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(path))
    assert model.validate() == (True, [])
    for name, child in model.childAlgorithms().items():
        dialog = ModelerParametersDialog(child.algorithm(), model, name)
        for key, sources in dialog.createAlgorithm().parameterSources().items():
            if child.algorithm().parameterDefinition(key).type() == "source":
                assert [source.parameterName() for source in sources] == [
                    source.parameterName() for source in child.parameterSources()[key]
                ]
        dialog.close()
