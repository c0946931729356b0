"""Retake the pictures in docs/images in the real desktop: `desktop.py scripts/screenshots.py`."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

import sample_town
from PIL import Image
from qgis import processing
from qgis.core import QgsLayoutExporter, QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QImage
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget
from qgis.utils import iface, plugins

from headless import ROOT
from liqmap.ui.paths import SAMPLE_TOWN
from support.mouse import click, look_at, push
from support.qgis_runs import run, wait_for


def save(picture: Any, name: str) -> None:
    """With a palette, to keep the plugin small."""
    path = ROOT / "docs" / "images" / f"{name}.png"
    picture.save(str(path))
    Image.open(path).convert("RGB").quantize(256, Image.FASTOCTREE).save(path, optimize=True)


def shoot(widget: Any, name: str) -> None:
    QTest.qWait(700)
    wait_for(lambda: not iface.mapCanvas().isDrawing())
    save(widget.grab(), name)


def layer(name: str) -> Any:
    return QgsProject.instance().mapLayersByName(name)[0]


def dialog(name: str, **values: Any) -> None:
    window = processing.createAlgorithmDialog(f"liqmap:{name}", values)
    window.resize(980, 680)
    window.show()
    shoot(window, name)
    window.close()


def main() -> None:
    menu, window = plugins["liqmap"].menu, iface.mainWindow()
    window.findChild(QDockWidget, "Browser").hide()
    menu.open_sample()
    QTest.qWait(500)
    iface.messageBar().clearWidgets()
    shoot(window, "sample")
    dialog("importboreholes")
    dialog(
        "assessmesh",
        BOREHOLES=layer("ボーリング"),
        MESH=layer("メッシュ"),
        SHAKING_FIELD="pga_inland",
        MOTION=1,
        PONDS=layer("旧池沼（架空）"),
    )

    menu.show_holes()
    QTest.qWait(300)
    click(*sample_town.to_lonlat([1250, 870]))
    shoot(window, "cell")
    menu.hole_panel.tabs.setCurrentWidget(menu.hole_panel.hole)
    shoot(window, "holes")
    menu.hole_panel.close()

    menu.show_ponds()
    pond = sample_town.to_lonlat(sample_town.PONDS["新池"][:2])
    look_at(pond[0] - 0.001, pond[1] - 0.003, half=0.0058)
    push(menu.pond_panel.trace_button)
    click(*pond)
    wait_for(menu.pond_panel.trace_tool.preview.numberOfVertices)
    shoot(window, "ponds")

    with tempfile.TemporaryDirectory() as folder:
        name = run(
            "printmap",
            INPUT=layer("液状化危険度"),
            SCENARIO="架空の町・架空の地震",
            PAPER=1,
            OUTPUT=str(Path(folder) / "map.pdf"),
        )["LAYOUT"]
        line = {"BOREHOLES": layer("ボーリング"), "LINE": f"{SAMPLE_TOWN}|layername=section"}
        run("section", **line, MESH=layer("液状化危険度"), TITLE="架空の町の断面図", OUTPUT=(path := f"{folder}/a.png"))
        save(QImage(path).scaledToWidth(1200, Qt.TransformationMode.SmoothTransformation), "section")
    save(
        QgsLayoutExporter(QgsProject.instance().layoutManager().layoutByName(name)).renderPageToImage(0, dpi=110), "map"
    )
