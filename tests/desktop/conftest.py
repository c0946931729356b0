"""These tests run inside the QGIS desktop, which scripts/desktop.py starts with the plugin installed from its zip."""

import pytest
from qgis import utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtTest import QTest

from support.qgis_runs import wait_for


@pytest.fixture
def sample(menu):
    """The sample study, computed."""
    menu.open_sample()
    wait_for(lambda: menu.workspace.running is None)
    QTest.qWait(400)
    return menu.workspace


@pytest.fixture
def menu():
    yield utils.plugins["liqmap"].menu
    for panel in filter(None, (utils.plugins["liqmap"].menu.pond_panel, utils.plugins["liqmap"].menu.hole_panel)):
        panel.close()
    utils.iface.mapCanvas().stopRendering()
    QgsProject.instance().clear()
    QgsApplication.processEvents()
