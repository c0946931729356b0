"""The pond panel, driven by real mouse and key events. The sample town's old map shows a pond of known outline."""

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

OLD_MAP = str(SAMPLE / "old_map.tif")
POND_FILE_NAME = "旧池沼.gpkg"
POND_CENTRE = tuple(sample_town.to_lonlat(sample_town.PONDS["菖蒲沼"][:2]))
POND_VERTICES = sample_town.to_lonlat(sample_town.pond_outline("菖蒲沼").exterior.coords)
TRUE_OUTLINE = QgsGeometry.fromWkt("Polygon((" + ",".join(f"{lon} {lat}" for lon, lat in POND_VERTICES) + "))")
MIN_OVERLAP = 0.9  # This is our choice of what counts as a good trace.
SERVER_CREDIT = "<b>架空の出典</b>"
SERVER_ERA = "1880年代"


@pytest.fixture
def panel(menu, tmp_path):
    """The open panel, with an empty pond layer."""
    menu.show_ponds()
    panel = menu.pond_panel
    panel.pond_layer_picker.setLayer(add_pond_layer_to_project(tmp_path / POND_FILE_NAME, QgsProject.instance()))
    panel.kind_combo.setCurrentIndex(0)
    yield panel
    panel.trace_tool.clear()
    panel.vertex_tool.clear()


def pond_layer(panel):
    return panel.pond_layer_picker.currentLayer()


def pond_shapes(panel):
    return [feature.geometry() for feature in pond_layer(panel).getFeatures()]


def overlap_with_true_outline(shape):
    """The area of the intersection divided by that of the union."""
    return shape.intersection(TRUE_OUTLINE).area() / shape.combine(TRUE_OUTLINE).area()


def choose_old_map(panel, path=OLD_MAP):
    panel.map_box.layer_picker.setLayer(QgsProject.instance().addMapLayer(QgsRasterLayer(path, "明治20年 迅速図")))


def click_and_wait(panel, lonlat):
    click(*lonlat)
    wait_for(lambda: "読み取っています" not in panel.status.text())


def preview_the_pond(panel):
    choose_old_map(panel)
    look_at(*POND_CENTRE)
    push(panel.trace_button)
    click_and_wait(panel, POND_CENTRE)


def start_vertex_tool(panel):
    look_at(*POND_CENTRE)
    push(panel.vertex_button)


def click_vertices(*vertices, miss_by_px=0):
    """Each vertex is east and north of the pond's centre, in thousandths of a degree."""
    for east, north in vertices:
        click(POND_CENTRE[0] + east / 1000, POND_CENTRE[1] + north / 1000, off=miss_by_px)


@pytest.mark.parametrize(
    ("map_crs", "canvas_crs"), [("EPSG:6668", "EPSG:6677"), ("EPSG:6677", "EPSG:3857"), ("EPSG:3857", "EPSG:6668")]
)
def test_one_click_previews_a_pond_and_enter_adds_it_in_any_crs(panel, tmp_path, map_crs, canvas_crs):
    path = str(tmp_path / "scan.tif")
    gdal.Warp(path, OLD_MAP, dstSRS=map_crs)
    choose_old_map(panel, path)
    panel.map_box.opacity_slider.setValue(10)  # Fading the map must not change the trace.
    look_at(*POND_CENTRE, crs=canvas_crs)
    push(panel.trace_button)
    click_and_wait(panel, POND_CENTRE)
    assert panel.trace_tool.preview.numberOfVertices() > 10
    assert not pond_shapes(panel)

    panel.name_edit.setText("菖蒲沼")
    press("Return")
    (shape,) = pond_shapes(panel)
    assert shape.isGeosValid()
    assert overlap_with_true_outline(shape) > MIN_OVERLAP
    expected = {
        "kind": "pond",
        "name": "菖蒲沼",
        "source_map": "明治20年 迅速図",
        "era": "明治20年",
        "confidence": "high",
    }
    assert rows(pond_layer(panel))[list(expected)].iloc[0].to_dict() == expected


def test_a_lower_tolerance_shrinks_the_preview(panel):
    preview_the_pond(panel)
    area_before = panel.trace_tool.preview.asGeometry().area()
    tolerance_before = panel.tolerance_slider.value()
    panel.tolerance_slider.setValue(10)
    area_after = panel.trace_tool.preview.asGeometry().area()
    panel.tolerance_slider.setValue(tolerance_before)  # The other tests use the same panel.
    assert area_after < area_before


def test_escape_discards_the_preview(panel):
    preview_the_pond(panel)
    press("Escape")
    press("Return")
    assert not pond_shapes(panel)


def test_an_added_pond_is_undone_and_redone_by_keys_and_by_buttons(panel):
    preview_the_pond(panel)
    click(*POND_CENTRE, RIGHT)
    assert len(pond_shapes(panel)) == 1
    press("Z", CONTROL)
    assert len(pond_shapes(panel)) == 0
    press("Z", CONTROL | SHIFT)
    assert len(pond_shapes(panel)) == 1
    push(panel.undo_button)
    assert len(pond_shapes(panel)) == 0
    push(panel.redo_button)
    assert len(pond_shapes(panel)) == 1


def test_a_trace_that_leaks_gives_a_message_and_adds_nothing(panel):
    choose_old_map(panel)
    sea = sample_town.to_lonlat([600, 200])
    look_at(*sea, half=0.001)
    push(panel.trace_button)
    click_and_wait(panel, sea)
    press("Return")
    assert "漏れた" in panel.status.text()
    assert not pond_shapes(panel)


def test_two_vertices_are_too_few_but_are_kept(panel):
    start_vertex_tool(panel)
    click_vertices((0, 0), (1, 1))
    press("Return")
    assert "3 つ以上" in panel.status.text()
    click_vertices((1, 0))
    press("Return")
    assert len(pond_shapes(panel)) == 1


def test_backspace_removes_a_vertex_and_a_crossed_outline_is_made_valid(panel):
    start_vertex_tool(panel)
    click_vertices((0, 0), (1, 1), (2, 2))
    press("Backspace")
    click_vertices((1, 0), (0, 1))
    click(*POND_CENTRE, RIGHT)
    (bow_tie,) = pond_shapes(panel)
    assert bow_tie.isGeosValid()
    # Its two triangles cover half of a square with sides of 0.001°.
    assert bow_tie.area() == pytest.approx(0.5e-6, rel=0.05)


def test_vertices_snap_to_another_pond(panel):
    start_vertex_tool(panel)
    click_vertices((0, 0), (1, 1), (1, 0), (0, 1))
    press("Return")
    (first_pond,) = pond_shapes(panel)
    panel.kind_combo.setCurrentIndex(panel.kind_combo.findData("improved"))
    # The first two clicks are close to vertices of the first pond.
    click_vertices((1, 1), (1, 0), (2, 0), miss_by_px=4)
    press("Return")
    (improved_ground,) = pond_layer(panel).getFeatures("kind = 'improved'")
    triangle = improved_ground.geometry()
    corners = list(triangle.vertices())[:-1]
    snapped = [corner for corner in corners if any(corner.distance(vertex) < 1e-10 for vertex in first_pond.vertices())]
    assert len(snapped) == 2


@pytest.mark.parametrize("action", ["close", "reload"])
def test_edits_are_saved_when_the_panel_closes_or_the_plugin_reloads(panel, tmp_path, action):
    path = tmp_path / POND_FILE_NAME
    start_vertex_tool(panel)
    click_vertices((0, 0), (1, 1), (1, 0))
    press("Return")
    assert len(rows(path)) == 0
    if action == "close":
        panel.close()
    else:
        plugin = utils.plugins["liqmap"]
        plugin.unload()
        plugin.initGui()
    assert len(rows(path)) == 1
    assert legend(path)[0] == "池"
    QgsProject.instance().clear()
    assert len(rows(add_pond_layer_to_project(path, QgsProject.instance()))) == 1


def test_a_review_keeps_one_candidate_and_deletes_the_next(panel):
    results = run("extractponds", RASTER=OLD_MAP, COLOUR="#8cb9cd", MIN_AREA=2000, OUTPUT="TEMPORARY_OUTPUT")
    candidates = results["OUTPUT"]
    unreviewed_count = candidates.featureCount() - 2
    panel.pond_layer_picker.setLayer(QgsProject.instance().addMapLayer(candidates))
    push(panel.review_box.next_button)
    push(panel.review_box.keep_button)
    push(panel.review_box.delete_button)
    assert sorted(rows(candidates)["confidence"]) == ["low"] * unreviewed_count + ["medium"]
    assert f"残り {unreviewed_count} 件" in panel.status.text()


class OldMapTiles(BaseHTTPRequestHandler):
    """Serves the sample's old map. Rows are counted from the south, as on some real servers."""

    def do_GET(self):
        zoom, column, row = (int(part) for part in self.path.removesuffix(".png").split("/")[1:])
        tile_side_m = 2 * math.pi * 6378137 / 2**zoom
        west = (column - 2**zoom / 2) * tile_side_m
        south = (row - 2**zoom / 2) * tile_side_m
        bounds = (west, south, west + tile_side_m, south + tile_side_m)
        tile = gdal.Warp("", OLD_MAP, format="MEM", dstSRS="EPSG:3857", outputBounds=bounds, width=256, height=256)
        png = io.BytesIO()
        Image.fromarray(np.moveaxis(tile.ReadAsArray(), 0, -1)).save(png, "PNG")
        self.send_response(200)
        self.send_header("Content-Type", "image/png")
        self.end_headers()
        self.wfile.write(png.getvalue())

    def log_message(self, *_):
        """Keep the requests out of the tests' output."""


@pytest.fixture
def tile_server_port():
    with ThreadingHTTPServer(("127.0.0.1", 0), OldMapTiles) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server.server_port
        server.shutdown()


def add_tile_map(panel, port):
    url = f"http://127.0.0.1:{port}/{{z}}/{{x}}/{{-y}}.png"
    save_maps([BaseMap(f"地図 {SERVER_ERA}", SERVER_ERA, url, 10, 16, SERVER_CREDIT)])
    panel.map_box.reload_base_maps()
    look_at(*POND_CENTRE, crs="EPSG:3857")
    push(panel.map_box.add_button)


def test_a_pond_is_traced_from_a_tile_server_and_takes_its_era(tile_server_port, panel):
    choose_old_map(panel)
    add_tile_map(panel, tile_server_port)
    assert panel.map_box.credit_label.text() == SERVER_CREDIT
    push(panel.trace_button)
    click_and_wait(panel, POND_CENTRE)
    press("Return")
    assert overlap_with_true_outline(pond_shapes(panel)[0]) > MIN_OVERLAP
    assert rows(pond_layer(panel))["era"][0] == SERVER_ERA


def test_only_the_chosen_historic_map_is_shown_and_today_hides_it(tile_server_port, panel):
    root = QgsProject.instance().layerTreeRoot()
    choose_old_map(panel)
    earlier_map = panel.map_box.layer
    add_tile_map(panel, tile_server_port)
    earlier_node = root.findLayer(earlier_map)
    chosen_node = root.findLayer(panel.map_box.layer)
    assert not earlier_node.isVisible()
    assert chosen_node.isVisible()
    push(panel.map_box.today_button)
    assert not earlier_node.isVisible()
    assert not chosen_node.isVisible()


@pytest.mark.parametrize("is_listening", [False, True], ids=["refuses", "never answers"])
def test_an_unreachable_server_gives_a_message_and_does_not_freeze_qgis(panel, monkeypatch, is_listening):
    monkeypatch.setattr(ServerCheck, "timeout_ms", 700)
    monkeypatch.setattr(PictureRequest, "timeout_ms", 700)
    # The timer ticks only while QGIS is handling events.
    ticks = []
    timer = QTimer()
    timer.timeout.connect(lambda: ticks.append(1))
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        if is_listening:
            server.listen(50)
        add_tile_map(panel, server.getsockname()[1])
        wait_for(lambda: "接続できません" in panel.status.text())
        push(panel.trace_button)
        timer.start(10)
        click_and_wait(panel, POND_CENTRE)
        if is_listening:
            assert "応答しません" in panel.status.text()
            assert len(ticks) > 5
        else:
            assert "地図がありません" in panel.status.text()
        assert not pond_shapes(panel)


def test_a_new_base_map_is_saved_only_when_it_has_an_address(panel):
    name_column, url_column = 0, 2
    dialog = BaseMapDialog()
    last_row = dialog.table.rowCount() - 1
    dialog.table.item(last_row, name_column).setText("自前")
    dialog.accept()
    assert "{z}/{x}/{y}" in dialog.message.text()
    dialog.table.item(last_row, url_column).setText("http://127.0.0.1:9/{z}/{x}/{y}.png")
    dialog.accept()
    assert saved_maps()[-1].name == "自前"


def test_the_mesh_is_hidden_while_the_panel_is_open(menu, sample):
    risk_layer = sample.layers.risk(sample.study.shown_scenario["folder"])
    risk_node = QgsProject.instance().layerTreeRoot().findLayer(risk_layer)
    menu.show_ponds()
    assert menu.pond_panel.map_box.layer.name() == "旧版地図（架空）"
    assert not risk_node.isVisible()
    menu.pond_panel.close()
    assert risk_node.isVisible()
