"""The preview in the import dialog, corrected with the keyboard."""

import sys
from types import SimpleNamespace

import pytest
from qgis import processing
from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

from liqmap.ui.desktop.importing.columns_view import FIELD_COLUMN, UNIT_COLUMN
from support.mouse import push
from support.qgis_runs import algorithm, rows, wait_for

DEPTH_ROW = 3


@pytest.fixture
def dialog(menu, tmp_path):
    """The import dialog on a table whose depths are in centimetres, under a header that LiqMap does not know."""
    path = tmp_path / "a.csv"
    path.write_text(
        "孔番,経度,緯度,ふかさ,N値,土質名\nB-1,139.95,35.68,130,4,砂\nB-1,139.95,35.68,230,6,砂\n", encoding="cp932"
    )
    dialog = processing.createAlgorithmDialog("liqmap:importboreholes", {"FILE": str(path)})
    dialog.show()
    wait_for(lambda: dialog.preview.result is not None)
    yield dialog
    dialog.close()


def choose_with_keys(preview, column, code):
    earlier_result = preview.result
    combo = preview.columns.cellWidget(DEPTH_ROW, column)
    while combo.currentData() != code:
        QTest.keyClick(combo, Qt.Key.Key_Down)
    wait_for(lambda: preview.result is not earlier_result)


def correct_the_depth(preview):
    choose_with_keys(preview, FIELD_COLUMN, "depth_m")
    choose_with_keys(preview, UNIT_COLUMN, "cm")


def test_the_preview_shows_which_column_is_not_read(dialog):
    fields = [dialog.preview.columns.cellWidget(row, FIELD_COLUMN).currentData() for row in range(6)]
    assert fields == ["bh_id", "lon", "lat", "", "n", "soil"]
    assert "深度" in dialog.preview.problems.toPlainText()


def test_a_corrected_column_gives_a_log_in_the_preview(dialog):
    correct_the_depth(dialog.preview)
    assert "139.95000" in dialog.preview.hole.text()
    assert "砂" in dialog.preview.chart.draw((300, 300), None)


def test_the_run_repeats_a_correction(dialog):
    correct_the_depth(dialog.preview)
    assert dialog.createProcessingParameters()["COLUMNS"] == "ふかさ = 試験深度(cm)"
    push(dialog.runButton())
    wait_for(lambda: QgsProject.instance().mapLayersByName("ボーリング"))
    assert rows(QgsProject.instance().mapLayersByName("ボーリング")[0])["depth_m"].tolist() == [1.3, 2.3]


def test_the_preview_is_kept_where_the_dialog_has_its_qgis_4_2_name(menu, monkeypatch):
    """QGIS 4.2 itself is not at hand, so this QGIS's dialog is offered under that name alone."""
    from processing.gui.AlgorithmDialog import AlgorithmDialog

    monkeypatch.setitem(
        sys.modules, "processing.gui.algorithm_widget", SimpleNamespace(AlgorithmWidget=AlgorithmDialog)
    )
    monkeypatch.setitem(sys.modules, "processing.gui.AlgorithmDialog", None)
    dialog = algorithm("importboreholes").createCustomParametersWidget(None)
    assert dialog.isAncestorOf(dialog.preview)
    dialog.close()
