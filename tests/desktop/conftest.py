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
    # The menu is looked up again, because a test may have reloaded the plugin.
    menu = utils.plugins["liqmap"].menu
    for panel in (menu.pond_panel, menu.hole_panel):
        if panel is not None:
            panel.close()
    utils.iface.mapCanvas().stopRendering()
    QgsProject.instance().clear()
    QgsApplication.processEvents()
