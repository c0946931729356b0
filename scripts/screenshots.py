"""Retake the pictures in docs/images in the real desktop: `desktop.py scripts/screenshots.py`."""

from __future__ import annotations

import tempfile
from typing import Any

import sample_town
from PIL import Image
from qgis.core import QgsLayoutExporter, QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QImage
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget
from qgis.utils import iface, plugins

from headless import ROOT
from liqmap.ui.paths import RESOURCES, SAMPLE_TOWN
from support.mouse import click, look_at, push
from support.qgis_runs import run, wait_for


def save(picture: Any, name: str) -> None:
    """Save with a palette of 256 colours, which keeps the plugin small."""
    path = ROOT / "docs" / "images" / f"{name}.png"
    picture.save(str(path))
    Image.open(path).convert("RGB").quantize(256, Image.FASTOCTREE).save(path, optimize=True)


def take_screenshot(widget: Any, name: str) -> None:
    QTest.qWait(700)
    wait_for(lambda: not iface.mapCanvas().isDrawing())
    save(widget.grab(), name)


def main() -> None:
    menu = plugins["liqmap"].menu
    window = iface.mainWindow()
    window.findChild(QDockWidget, "Browser").hide()
    menu.open_sample()
    wait_for(lambda: menu.workspace.running is None)
    panel = menu.study_panel
    layers = menu.workspace.layers
    study = menu.workspace.study
    risk = layers.risk(study.values["shown"])
    iface.messageBar().clearWidgets()
    take_screenshot(window, "sample")
    save(panel.grab(), "panel")

    push(panel.buttons["new"])
    panel.dialog.source["FILE"].set_value(str(RESOURCES / "templates" / "boreholes.xlsx"))
    panel.dialog.parent_folder.setFilePath("/調査")
    QTest.qWait(2000)
    panel.dialog.source["FILE"].control.lineEdit().blockSignals(True)
    panel.dialog.source["FILE"].control.lineEdit().setText("boreholes.xlsx")
    take_screenshot(panel.dialog, "new_study")
    panel.dialog.reject()

    push(panel.buttons["review"])
    take_screenshot(panel.review, "review")
    panel.review.close()

    push(panel.buttons["inspect"])
    QTest.qWait(300)
    click(*sample_town.to_lonlat([1250, 900]))
    take_screenshot(window, "cell")
    menu.hole_panel.close()

    QgsProject.instance().layerTreeRoot().findLayer(layers.backdrop("data/old_map.tif")).setItemVisibilityChecked(True)
    push(panel.buttons["ponds"])
    pond = sample_town.to_lonlat(sample_town.PONDS["新池"][:2])
    look_at(pond[0] - 0.001, pond[1] - 0.003, half=0.0058)
    push(menu.pond_panel.trace_button)
    click(*pond)
    wait_for(menu.pond_panel.trace_tool.preview.numberOfVertices)
    take_screenshot(window, "ponds")

    with tempfile.TemporaryDirectory() as folder:
        line = {"BOREHOLES": layers.logs, "LINE": f"{SAMPLE_TOWN}|layername=section"}
        path = f"{folder}/section.png"
        run("section", **line, MESH=risk, TITLE="架空の町の断面図", OUTPUT=path)
        save(QImage(path).scaledToWidth(1200, Qt.TransformationMode.SmoothTransformation), "section")
        print_settings = {
            "INPUT": risk,
            "CREDITS": study.values["delivery"]["CREDITS"],
            "PAPER": 1,
            "OUTPUT": f"{folder}/map.pdf",
        }
        layout = QgsProject.instance().layoutManager().layoutByName(run("printmap", **print_settings)["LAYOUT"])
    save(QgsLayoutExporter(layout).renderPageToImage(0, dpi=130), "map")
