"""The preview in the import dialog, corrected with the keyboard."""

import sys
from types import SimpleNamespace

from qgis import processing
from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

from liqmap.ui.desktop.importing.columns_view import FIELD_COLUMN, UNIT_COLUMN
from support.mouse import push
from support.qgis_runs import algorithm, rows, wait_for


def test_a_column_is_corrected_in_the_preview_and_the_run_repeats_it(menu, tmp_path):
    (path := tmp_path / "a.csv").write_text(
        "孔番,経度,緯度,ふかさ,N値,土質名\nB-1,139.95,35.68,130,4,砂\nB-1,139.95,35.68,230,6,砂\n", encoding="cp932"
    )
    dialog = processing.createAlgorithmDialog("liqmap:importboreholes", {"FILE": str(path)})
    dialog.show()
    preview = dialog.preview
    wait_for(lambda: preview.result is not None)
    assert "深度" in preview.problems.toPlainText()
    assert [preview.columns.cellWidget(row, FIELD_COLUMN).currentData() for row in range(6)] == [
        "bh_id",
        "lon",
        "lat",
        "",
        "n",
        "soil",
    ]
    for column, code in ((FIELD_COLUMN, "depth_m"), (UNIT_COLUMN, "cm")):
        seen, box = preview.result, preview.columns.cellWidget(3, column)
        while box.currentData() != code:
            QTest.keyClick(box, Qt.Key.Key_Down)
        wait_for(lambda seen=seen: preview.result is not seen)
    assert "139.95000" in preview.hole.text()
    assert "砂" in preview.chart.draw((300, 300), None)
    assert dialog.createProcessingParameters()["COLUMNS"] == "ふかさ = 試験深度(cm)"
    push(dialog.runButton())
    wait_for(lambda: QgsProject.instance().mapLayersByName("ボーリング"))
    assert rows(QgsProject.instance().mapLayersByName("ボーリング")[0])["depth_m"].tolist() == [1.3, 2.3]
    dialog.close()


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
