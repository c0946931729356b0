"""How new results are placed in the layer panel."""

from types import SimpleNamespace

import processing
import pytest
from osgeo import gdal
from qgis import utils
from qgis.core import QgsCoordinateReferenceSystem, QgsProject
from qgis.PyQt.QtCore import QThreadPool
from qgis.PyQt.QtTest import QTest

from liqmap.ui.desktop.menu import likely_inputs
from liqmap.ui.paths import SAMPLE_TOWN
from support.qgis_runs import MEMORY, rows, town, wait_for


def run_dialog(name, **parameters):
    dialog = processing.createAlgorithmDialog(f"liqmap:{name}", parameters)
    dialog.show()
    dialog.runAlgorithm()
    wait_for(dialog.wasExecuted)
    dialog.close()
    QTest.qWait(400)


def layer_names():
    return [node.name() for node in QgsProject.instance().layerTreeRoot().findLayers()]


@pytest.mark.parametrize(("step", "code"), [("assessmesh", 2451), ("yokohama", 2450)])
def test_a_results_crs_outlives_the_thread_that_made_it(menu, tmp_path, step, code):
    mesh = str(tmp_path / "mesh.gpkg")
    gdal.VectorTranslate(mesh, str(SAMPLE_TOWN), layers=["mesh"], dstSRS=f"EPSG:{code}")
    QgsCoordinateReferenceSystem.invalidateCache()
    run_dialog(step, BOREHOLES=town("boreholes"), MESH=mesh, SHAKING=300)
    layers = [layer for layer in QgsProject.instance().mapLayers().values() if layer.crs().authid() == f"EPSG:{code}"]
    assert layers
    assert all(layer.crs().toWkt() for layer in layers)
    QThreadPool.globalInstance().waitForDone()  # This ends the idle threads, as half a minute would.
    QTest.qWait(100)
    assert all(layer.crs().toWkt() for layer in layers)
    assert QgsProject.instance().crs().toWkt()
    assert all(QgsCoordinateReferenceSystem(f"EPSG:{number}").toWkt() for number in (6668, code))


def test_the_menus_steps_chain_and_boreholes_stay_on_top(menu):
    run_dialog("prepareboreholes", INPUT=town("boreholes"), OUTPUT=MEMORY)
    run_dialog("createmesh", **likely_inputs("createmesh"), OUTPUT=MEMORY)
    run_dialog("assessmesh", **likely_inputs("assessmesh"), SHAKING=300)
    expected_order = ["ボーリング", "液状化危険度", "液状化による沈下量", "メッシュ"]
    assert [name for name in layer_names() if name in expected_order] == expected_order
    assert utils.iface.activeLayer().name() == "液状化危険度"


def test_only_the_thickness_of_a_volume_is_visible_at_first(menu):
    run_dialog("krigevolume", BOREHOLES=town("boreholes"), MESH=town("mesh250"), SHAKING=300, VARIOGRAMS=1)
    nodes = QgsProject.instance().layerTreeRoot().findLayers()
    assert len(nodes) >= 4
    assert [node.name() for node in nodes if node.isVisible()] == ["液状化層厚"]


def test_the_samples_houses_run_with_only_the_shaking_chosen(sample):
    run_dialog("buildingsettlement", **likely_inputs("buildingsettlement"), PRESET=6, FAULT_KM=60)
    houses = rows(QgsProject.instance().mapLayersByName("傾斜による建物被害")[0])
    # scripts/make_sample.py builds five estates of 60 houses.
    assert houses["total_cm"].count() == 5 * 60
    assert "pond" in set(houses["override"])


@pytest.fixture
def nodes(sample):
    """The sample's two risk maps and the first one's settlement, as nodes of the layer panel."""
    root = QgsProject.instance().layerTreeRoot()
    inland, offshore = (scenario["folder"] for scenario in sample.study.scenarios)
    return SimpleNamespace(
        risk=root.findLayer(sample.layers.risk(inland)),
        settlement=root.findLayer(sample.layers.settlement(inland)),
        other_risk=root.findLayer(sample.layers.risk(offshore)),
    )


def visible(nodes):
    return [name for name, node in vars(nodes).items() if node.isVisible()]


def test_the_legend_is_open_and_fits_the_layer_panel(nodes):
    view = utils.iface.layerTreeView()
    assert nodes.risk.isExpanded()
    for entry in view.layerTreeModel().layerLegendNodes(nodes.risk):
        row = view.model().mapFromSource(view.layerTreeModel().legendNode2index(entry))
        assert view.visualRect(row).left() + view.sizeHintForIndex(row).width() <= view.viewport().width(), row.data()


def test_one_map_is_shown_at_a_time(nodes):
    nodes.settlement.setItemVisibilityChecked(True)
    assert visible(nodes) == ["settlement"]
    nodes.other_risk.parent().setItemVisibilityChecked(True)
    assert visible(nodes) == ["other_risk"]
    # The first scenario's group was hidden as a whole, so it comes back as it was.
    assert nodes.settlement.itemVisibilityChecked()
