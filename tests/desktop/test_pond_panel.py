import io
import math
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
import sample_town
from osgeo import gdal
from PIL import Image
from qgis import utils
from qgis.core import QgsGeometry, QgsProject, QgsRasterLayer
from qgis.PyQt.QtCore import QTimer

from liqmap.ui.desktop.ponds.base_map_dialog import BaseMapDialog
from liqmap.ui.desktop.ponds.picture import PictureRequest
from liqmap.ui.layers.base_maps import BaseMap, ServerCheck, save_maps, saved_maps
from liqmap.ui.layers.pond_layer import add_pond_layer_to_project
from support.mouse import CONTROL, RIGHT, SHIFT, click, look_at, press, push
from support.qgis_runs import SAMPLE, legend, rows, run, wait_for

SCAN = str(SAMPLE / "old_map.tif")
CENTRE = tuple(sample_town.to_lonlat(sample_town.PONDS["菖蒲沼"][:2]))
TRUE = QgsGeometry.fromWkt(
    "Polygon(("
    + ",".join(f"{x} {y}" for x, y in sample_town.to_lonlat(sample_town.pond_outline("菖蒲沼").exterior.coords))
    + "))"
)


@pytest.fixture
def panel(menu, tmp_path):
    menu.show_ponds()
    panel = menu.pond_panel
    panel.pond_layer_picker.setLayer(add_pond_layer_to_project(tmp_path / "旧池沼.gpkg", QgsProject.instance()))
    panel.kind.setCurrentIndex(0)
    yield panel
    panel.trace_tool.clear()
    panel.vertex_tool.clear()


def shapes(panel):
    return [feature.geometry() for feature in panel.pond_layer_picker.currentLayer().getFeatures()]


def overlap(shape):
    return shape.intersection(TRUE).area() / shape.combine(TRUE).area()


def use_scan(panel, path=SCAN):
    panel.maps.source.setLayer(QgsProject.instance().addMapLayer(QgsRasterLayer(path, "明治20年 迅速図")))


def click_and_wait(panel, *where, **how):
    click(*where, **how)
    wait_for(lambda: "読み取っています" not in panel.status.text())


@pytest.mark.parametrize(
    ("scan_crs", "canvas_crs"), [("EPSG:6668", "EPSG:6677"), ("EPSG:6677", "EPSG:3857"), ("EPSG:3857", "EPSG:6668")]
)
def test_one_click_previews_then_adds_a_pond_in_any_crs(panel, tmp_path, scan_crs, canvas_crs):
    gdal.Warp(path := str(tmp_path / "scan.tif"), SCAN, dstSRS=scan_crs)
    use_scan(panel, path)
    panel.maps.opacity.setValue(10)
    look_at(*CENTRE, crs=canvas_crs)
    push(panel.trace_button)
    click_and_wait(panel, *CENTRE)
    assert panel.trace_tool.preview.numberOfVertices() > 10
    assert not shapes(panel)
    panel.name.setText("菖蒲沼")
    press("Return")
    (shape,) = shapes(panel)
    assert shape.isGeosValid()
    assert overlap(shape) > 0.9
    assert rows(panel.pond_layer_picker.currentLayer())[["kind", "name", "source_map", "era", "confidence"]].iloc[
        0
    ].tolist() == [
        "pond",
        "菖蒲沼",
        "明治20年 迅速図",
        "明治20年",
        "high",
    ]


def test_escape_tolerance_undo_and_redo(panel):
    use_scan(panel)
    look_at(*CENTRE)
    push(panel.trace_button)
    click_and_wait(panel, *CENTRE)
    usual = panel.trace_tool.preview.asGeometry().area()
    panel.tolerance.setValue(10)
    assert panel.trace_tool.preview.asGeometry().area() < usual
    panel.tolerance.setValue(50)
    press("Escape")
    press("Return")
    assert not shapes(panel)
    click_and_wait(panel, *CENTRE)
    click(*CENTRE, RIGHT)
    counts = [len(shapes(panel))]
    for act in (
        lambda: press("Z", CONTROL),
        lambda: press("Z", CONTROL | SHIFT),
        lambda: push(panel.undo_button),
        lambda: push(panel.redo_button),
    ):
        act()
        counts.append(len(shapes(panel)))
    assert counts == [1, 0, 1, 0, 1]


def test_a_leak_says_so_and_adds_nothing(panel):
    use_scan(panel)
    sea = sample_town.to_lonlat([600, 200])
    look_at(*sea, half=0.001)
    push(panel.trace_button)
    click_and_wait(panel, *sea)
    press("Return")
    assert "漏れた" in panel.status.text()
    assert not shapes(panel)


def draw(*corners, off=0):
    for east, north in corners:
        click(CENTRE[0] + east / 1000, CENTRE[1] + north / 1000, off=off)


def test_vertices_snap_step_back_and_always_make_a_valid_polygon(panel):
    look_at(*CENTRE)
    push(panel.vertex_button)
    draw((0, 0), (1, 1))
    press("Return")
    assert "3 つ以上" in panel.status.text()
    draw((2, 2))
    press("Backspace")
    draw((1, 0), (0, 1))
    click(*CENTRE, RIGHT)
    (bow_tie,) = shapes(panel)
    assert bow_tie.isGeosValid()
    assert bow_tie.area() == pytest.approx(0.5e-6, rel=0.05)
    panel.kind.setCurrentIndex(panel.kind.findData("improved"))
    draw((1, 1), (1, 0), (2, 0), off=4)
    press("Return")
    triangle = next(panel.pond_layer_picker.currentLayer().getFeatures("kind = 'improved'")).geometry()
    assert (
        sum(
            any(mine.distance(theirs) < 1e-10 for theirs in bow_tie.vertices())
            for mine in list(triangle.vertices())[:-1]
        )
        == 2
    )


@pytest.mark.parametrize("leave", ["close", "reload"])
def test_no_edit_is_lost(panel, tmp_path, leave):
    look_at(*CENTRE)
    push(panel.vertex_button)
    draw((0, 0), (1, 1), (1, 0))
    press("Return")
    assert len(rows(tmp_path / "旧池沼.gpkg")) == 0
    if leave == "close":
        panel.close()
    else:
        plugin = utils.plugins["liqmap"]
        plugin.unload()
        plugin.initGui()
    assert len(rows(tmp_path / "旧池沼.gpkg")) == 1
    assert legend(tmp_path / "旧池沼.gpkg")[0] == "池"
    QgsProject.instance().clear()
    assert len(rows(add_pond_layer_to_project(tmp_path / "旧池沼.gpkg", QgsProject.instance()))) == 1


def test_reviewing_candidates(panel, tmp_path):
    found = run("extractponds", RASTER=SCAN, COLOUR="#8cb9cd", MIN_AREA=2000, OUTPUT="TEMPORARY_OUTPUT")["OUTPUT"]
    count = found.featureCount()
    panel.pond_layer_picker.setLayer(QgsProject.instance().addMapLayer(found))
    for button in (panel.review.next_button, panel.review.keep_button, panel.review.drop_button):
        push(button)
    assert sorted(rows(found)["confidence"]) == ["low"] * (count - 2) + ["medium"]
    assert f"残り {count - 2} 件" in panel.status.text()


class Tiles(BaseHTTPRequestHandler):
    """The synthetic old map, with rows counted from the south as some real servers do."""

    def do_GET(self):
        zoom, x, y = (int(part) for part in self.path.removesuffix(".png").split("/")[1:])
        size = 2 * math.pi * 6378137 / 2**zoom
        west, south = (x - 2**zoom / 2) * size, (y - 2**zoom / 2) * size
        tile = gdal.Warp(
            "",
            SCAN,
            format="MEM",
            dstSRS="EPSG:3857",
            outputBounds=(west, south, west + size, south + size),
            width=256,
            height=256,
        )
        Image.fromarray(np.moveaxis(tile.ReadAsArray(), 0, -1)).save(body := io.BytesIO(), "PNG")
        self.send_response(200)
        self.send_header("Content-Type", "image/png")
        self.end_headers()
        self.wfile.write(body.getvalue())

    def log_message(self, *_):
        """Quiet."""


def add_server(panel, port, era="1880年代"):
    save_maps(
        [BaseMap(f"地図 {era}", era, f"http://127.0.0.1:{port}/{{z}}/{{x}}/{{-y}}.png", 10, 16, "<b>架空の出典</b>")]
    )
    panel.maps.reload_list()
    look_at(*CENTRE, crs="EPSG:3857")
    push(panel.maps.add_button)


def test_tracing_from_a_tile_server_and_flipping_eras(panel):
    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        use_scan(panel)
        scan = panel.maps.layer
        add_server(panel, server.server_port)
        assert panel.maps.credit.text() == "<b>架空の出典</b>"
        push(panel.trace_button)
        click_and_wait(panel, *CENTRE)
        press("Return")
        assert overlap(shapes(panel)[0]) > 0.9
        assert rows(panel.pond_layer_picker.currentLayer())["era"][0] == "1880年代"
        nodes = [QgsProject.instance().layerTreeRoot().findLayer(layer) for layer in (scan, panel.maps.layer)]
        assert [node.isVisible() for node in nodes] == [False, True]
        push(panel.maps.flip)
        assert [node.isVisible() for node in nodes] == [False, False]
        server.shutdown()


@pytest.mark.parametrize("silent", [False, True], ids=["refuses", "never answers"])
def test_an_unreachable_server_gives_a_message_and_no_freeze(panel, monkeypatch, silent):
    monkeypatch.setattr(ServerCheck, "timeout_ms", 700)
    monkeypatch.setattr(PictureRequest, "timeout_ms", 700)
    ticks, clock = [], QTimer()
    clock.timeout.connect(lambda: ticks.append(1))
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        if silent:
            server.listen(50)
        add_server(panel, server.getsockname()[1])
        wait_for(lambda: "接続できません" in panel.status.text())
        push(panel.trace_button)
        clock.start(10)
        click_and_wait(panel, *CENTRE)
        assert (
            ("応答しません" in panel.status.text() and len(ticks) > 5)
            if silent
            else "地図がありません" in panel.status.text()
        )
        assert not shapes(panel)


def test_the_list_of_maps_is_editable(panel):
    dialog = BaseMapDialog()
    row = dialog.table.rowCount() - 1
    dialog.table.item(row, 0).setText("自前")
    dialog.accept()
    assert "{z}/{x}/{y}" in dialog.note.text()
    dialog.table.item(row, 2).setText("http://127.0.0.1:9/{z}/{x}/{y}.png")
    dialog.accept()
    assert saved_maps()[-1].name == "自前"


def test_the_mesh_steps_aside_while_tracing(menu, sample):
    risk = QgsProject.instance().layerTreeRoot().findLayer(sample.layers.risk(sample.study.shown_scenario["folder"]))
    menu.show_ponds()
    assert menu.pond_panel.maps.layer.name() == "旧版地図（架空）"
    assert not risk.isVisible()
    menu.pond_panel.close()
    assert risk.isVisible()
