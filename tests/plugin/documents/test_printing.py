"""What a printed map shows, measured on its PDF.

The maps have a few square cells, and positions are given in cells from the south-west corner. The limits on shares of
pixels come from no standard. They only tell a thing that is drawn from one that is not.
"""

import re
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest
from osgeo import gdal
from qgis import core
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor

from liqmap.liq_core.geometry.geodesy import jgd_to_tokyo
from liqmap.ui.layers.base_maps import ServerCheck
from support.documents import PDF_DPI, pdf_pixels, pdf_text, squeezed
from support.qgis_runs import Log, memory_layer, opened, run
from support.tiles import local_pale_map

WEST, SOUTH = 140.7, 35.25
CELL_SIDE_DEG = 0.01
RISKS = (1, 3)
DISTRICT_BROWN = "#8a5a2b"
PAPER_CHOICES = {"A3": 0, "A4": 1, "A0": 4}


def cell_wkt(column, row=0, on_tokyo_datum=False):
    corners = np.array([[column, row], [column + 1, row + 1]]) * CELL_SIDE_DEG + [WEST, SOUTH]
    if on_tokyo_datum:
        corners = jgd_to_tokyo(corners)
    return core.QgsRectangle(*corners.ravel()).asWktPolygon()


def risk_map(risks=RISKS, tall=False, on_tokyo_datum=False):
    """A styled result with a cell for each risk, from west to east or from south to north. None means no data."""
    cells = []
    for index, risk in enumerate(risks):
        column, row = (0, index) if tall else (index, 0)
        status = "no_data" if risk is None else "ok"
        cells.append((cell_wkt(column, row, on_tokyo_datum), [risk, status, None]))
    crs = "EPSG:4301" if on_tokyo_datum else "EPSG:6668"
    layer = memory_layer("Polygon", "risk:integer status:string override:string", cells, crs)
    run("applystyle", INPUT=core.QgsProject.instance().addMapLayer(layer), STYLE=0, SAVE=False)
    return layer


def brown_districts(names=("西町", "東町")):
    """A district on each cell, with a solid fill that would hide the result."""
    features = [(cell_wkt(column), ["18201", name]) for column, name in enumerate(names)]
    layer = memory_layer("Polygon", "code:string 町:string", features)
    layer.renderer().symbol().setColor(QColor(DISTRICT_BROWN))
    return core.QgsProject.instance().addMapLayer(layer)


def street_raster(folder, ground_rgb, street_rgb):
    """A raster under the first two cells. Streets run north, and cover 3 of every 20 columns."""
    path = str(folder / "base.tif")
    is_street = np.arange(200) % 20 < 3
    one_row = np.where(is_street, np.reshape(street_rgb, (3, 1, 1)), np.reshape(ground_rgb, (3, 1, 1)))
    dataset = gdal.GetDriverByName("GTiff").Create(path, 200, 100, 3)
    dataset.SetGeoTransform([WEST, CELL_SIDE_DEG / 100, 0, SOUTH + CELL_SIDE_DEG, 0, -CELL_SIDE_DEG / 100])
    dataset.SetProjection(core.QgsCoordinateReferenceSystem("EPSG:6668").toWkt())
    dataset.WriteArray(one_row.repeat(100, axis=1))
    del dataset
    return core.QgsRasterLayer(path, "base")


class PrintedMap:
    """Runs `printmap`. The layout lasts only until the project is cleared, at the end of a test."""

    def __init__(self, folder, result, log=None, **parameters):
        self.path = folder / "a.pdf"
        defaults = {"INPUT": result, "PAPER": PAPER_CHOICES["A4"], "OUTPUT": str(self.path)}
        layout_name = run("printmap", log, **{**defaults, **parameters})["LAYOUT"]
        self.layout = core.QgsProject.instance().layoutManager().layoutByName(layout_name)
        self.page_texts = [squeezed(page) for page in pdf_text(self.path, "-raw").split("\f")[:-1]]

    def window(self, west, south, east, north):
        """The rows and the columns of the page's pixels that show this part of the map."""
        left, top = self._pixel_at(west, north)
        right, bottom = self._pixel_at(east, south)
        return slice(top, bottom), slice(left, right)

    def _pixel_at(self, x, y):
        map_item = self.layout.referenceMap()
        jgd2011 = core.QgsCoordinateReferenceSystem("EPSG:6668")
        to_map = core.QgsCoordinateTransform(jgd2011, map_item.crs(), self.layout.project())
        point = to_map.transform(WEST + x * CELL_SIDE_DEG, SOUTH + y * CELL_SIDE_DEG)
        to_page, _is_invertible = map_item.layoutToMapCoordsTransform().inverted()
        return [round(mm * PDF_DPI / 25.4) for mm in to_page.map(point.x(), point.y())]


def share_of(pixels, colour, tolerance=14):
    """The share of the pixels whose red, green and blue are all within the tolerance of the colour's."""
    return (np.abs(pixels - QColor(colour).getRgb()[:3]).max(axis=-1) <= tolerance).mean()


def legend_colour(layer, risk):
    for rule in layer.renderer().rootRule().children():
        if rule.filterExpression().startswith(f'"risk" = {risk}'):
            return rule.symbol().color()
    raise AssertionError(f"The legend has no risk {risk}.")


@pytest.fixture(scope="module", params=["tiles", "plan", "photograph"])
def layered_map(request, tmp_path_factory):
    """Measurements of a result that is printed over a base map and under filled districts."""
    folder = tmp_path_factory.mktemp("液状化 調査①")
    base_map = request.param
    result = risk_map()
    districts = brown_districts()
    rasters = []
    if base_map == "plan":
        rasters.append(street_raster(folder, ground_rgb=[255, 255, 255], street_rgb=[30, 90, 200]))
    elif base_map == "photograph":
        rasters.append(street_raster(folder, ground_rgb=[70, 150, 60], street_rgb=[0, 0, 0]))
    with local_pale_map():
        printed = PrintedMap(folder, result, LAYERS=[districts, *rasters], BASE_MAP=base_map == "tiles")
    page = pdf_pixels(printed.path)
    return SimpleNamespace(
        base_map=base_map,
        text=printed.page_texts[0],
        page=page,
        legend_column=page[:, -520:],  # This is the last 88 mm of a landscape page.
        cell_colours=[legend_colour(result, risk) for risk in RISKS],
        below_names=[page[printed.window(column + 0.1, 0.1, column + 0.9, 0.35)] for column in (0, 1)],
        around_names=[page[printed.window(column + 0.3, 0.3, column + 0.7, 0.7)] for column in (0, 1)],
        around_boundary=page[printed.window(0.98, 0.1, 1.02, 0.9)],
        district_colour_afterwards=districts.renderer().symbol().color().name(),
    )


def test_cells_keep_their_colours_over_a_base_map(layered_map):
    tolerance = 30 if layered_map.base_map == "photograph" else 14
    for pixels, colour in zip(layered_map.below_names, layered_map.cell_colours):
        assert share_of(pixels, colour, tolerance) > 0.7


def test_streets_show_through_the_cells(layered_map):
    for pixels in layered_map.below_names:
        brightness = pixels.sum(axis=-1)
        assert (brightness < 0.9 * np.median(brightness)).mean() > 0.05


def test_the_legend_has_the_colours_of_the_cells(layered_map):
    for colour in layered_map.cell_colours:
        assert share_of(layered_map.legend_column, colour) > 0.001


def test_each_district_is_named(layered_map):
    # A name has a white outline.
    for pixels in layered_map.around_names:
        assert share_of(pixels, "white", 25) > 0.002


def test_districts_are_outlined_and_not_filled(layered_map):
    assert share_of(layered_map.around_boundary, "#333333", 45) > 0.04
    assert share_of(layered_map.page, DISTRICT_BROWN, 6) < 0.0005


def test_printing_leaves_the_style_of_the_districts_unchanged(layered_map):
    assert layered_map.district_colour_afterwards == DISTRICT_BROWN


def test_gsi_is_credited_only_for_its_tiles(layered_map):
    assert ("背景地図:国土地理院" in layered_map.text) == (layered_map.base_map == "tiles")


def test_on_screen_the_base_map_shows_through_a_stored_result(made, folder):
    street_grey = 90
    result = opened(made["risk.gpkg"])
    base_map = street_raster(folder, ground_rgb=[255] * 3, street_rgb=[street_grey] * 3)
    settings = core.QgsMapSettings()
    settings.setLayers([result, base_map])
    settings.setExtent(base_map.extent())
    settings.setOutputSize(QSize(400, 200))
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    pixel_row = np.array([image.pixelColor(x, 180).getRgb()[:3] for x in range(400)])

    # The result's colour is multiplied by the base map's, and streets cover 15% of the row.
    over_ground = legend_colour(result, 3)
    over_street = QColor(*(round(channel * street_grey / 255) for channel in over_ground.getRgb()[:3]))
    assert share_of(pixel_row, over_ground, 2) > 0.7
    assert share_of(pixel_row, over_street, 3) > 0.1


@pytest.fixture(scope="module", params=[0, 3], ids=["never answers", "stops answering"])
def atlas_without_tiles(request, tmp_path_factory):
    """An atlas that was printed while the tile server gave too few answers."""
    folder = tmp_path_factory.mktemp("液状化 調査①")
    log = Log()
    with pytest.MonkeyPatch.context() as patch, local_pale_map(max_answers=request.param) as server:
        patch.setattr(ServerCheck, "timeout_ms", 300)
        printed = PrintedMap(folder, risk_map(), log, BASE_MAP=True, ATLAS=True, DISTRICTS=brown_districts())
    return SimpleNamespace(
        page_texts=printed.page_texts,
        log=log,
        unanswered_requests=server.request_count - request.param,
        providers=[layer.providerType() for layer in printed.layout.referenceMap().layers()],
    )


def test_every_page_says_that_the_base_map_failed_and_gives_it_no_credit(atlas_without_tiles):
    for text in atlas_without_tiles.page_texts:
        assert "取得できなかった" in text
        assert "国土地理院" not in text


def test_the_log_says_that_the_base_map_failed(atlas_without_tiles):
    assert "取得できなかった" in atlas_without_tiles.log


def test_a_failed_base_map_is_not_asked_for_again(atlas_without_tiles):
    # Qt sends a server up to six requests at a time. The limit allows two such rounds for the whole atlas.
    assert atlas_without_tiles.unanswered_requests <= 12


def test_a_failed_base_map_is_left_out_of_the_layout(atlas_without_tiles):
    assert "wms" not in atlas_without_tiles.providers


def test_a_result_on_the_tokyo_datum_is_printed_at_its_true_position(folder):
    result = risk_map(on_tokyo_datum=True)
    printed = PrintedMap(folder, result)
    second_cell = pdf_pixels(printed.path)[printed.window(1.05, 0.05, 1.95, 0.95)]
    assert share_of(second_cell, legend_colour(result, 3)) > 0.99


@pytest.fixture(
    scope="module",
    params=[("A3", False, (420, 297)), ("A4", True, (210, 297)), ("A0", True, (841, 1189))],
    ids=["wide on A3", "tall on A4", "tall on A0"],
)
def full_page(request, tmp_path_factory):
    """Measurements of a map page with a scenario's name and very long credits. The sizes are those of ISO 216."""
    paper, tall, expected_size_mm = request.param
    folder = tmp_path_factory.mktemp("液状化 調査①")
    texts = {"SCENARIO": "想定地震A", "CREDITS": "長い出典" * 30}
    printed = PrintedMap(folder, risk_map(tall=tall), PAPER=PAPER_CHOICES[paper], **texts)
    size_pt = re.search(r'width="([\d.]+)" height="([\d.]+)"', pdf_text(printed.path, "-bbox")).groups()
    items = [item for item in printed.layout.items() if isinstance(item, core.QgsLayoutItem)]
    return SimpleNamespace(
        expected_size_mm=expected_size_mm,
        size_mm=[float(side) * 25.4 / 72 for side in size_pt],
        page_box=printed.layout.pageCollection().page(0).sceneBoundingRect(),
        box_by_id={item.id(): item.mapRectToScene(item.rect()) for item in items},
        scale=printed.layout.referenceMap().scale(),
        text=printed.page_texts[0],
    )


def test_the_paper_is_turned_to_fit_the_area(full_page):
    assert full_page.size_mm == pytest.approx(full_page.expected_size_mm, abs=0.5)


def test_every_item_lies_on_the_page(full_page):
    for item_id, box in full_page.box_by_id.items():
        assert full_page.page_box.contains(box), item_id


def test_the_map_the_legend_and_the_notes_do_not_overlap(full_page):
    for first, second in combinations(("LiqMap map", "LiqMap legend", "LiqMap notes"), 2):
        assert not full_page.box_by_id[first].intersects(full_page.box_by_id[second])


def test_the_scale_is_round_and_is_printed(full_page):
    assert re.fullmatch(r"\d\d0+", f"{full_page.scale:.0f}")
    assert f"1:{full_page.scale:,.0f}" in full_page.text


def test_the_page_has_its_title_scenario_mesh_size_date_caution_and_credit(full_page):
    for text in ("液状化危険度マップ", "想定地震A", "1,000mメッシュ", "日作成", "個々の宅地", "LiqMap"):
        assert text in full_page.text


VERY_HIGH = "極めて高い（PL>15）"
LOW = "低い（0<PL≤5）"
NO_DATA = "判定できない所です。安全という意味ではありません"


def legend_entries_in(text):
    return [entry for entry in (VERY_HIGH, LOW, "かなり低い", "旧池沼", NO_DATA) if entry in text]


@pytest.fixture(scope="module")
def text_for_residents(tmp_path_factory):
    return PrintedMap(tmp_path_factory.mktemp("液状化 調査①"), risk_map((1, 3)), RESIDENTS=True).page_texts[0]


def test_the_legend_has_only_what_is_on_the_map(text_for_residents):
    assert legend_entries_in(text_for_residents) == [VERY_HIGH, LOW]


def test_a_page_for_residents_says_what_to_do_next(text_for_residents):
    assert "建築士に相談" in text_for_residents


def test_the_legend_explains_no_data_if_a_cell_has_none(folder):
    text = PrintedMap(folder, risk_map((1, None)), RESIDENTS=True).page_texts[0]
    assert legend_entries_in(text) == [LOW, NO_DATA]


def test_an_atlas_has_an_index_and_a_page_for_each_name_on_the_map(folder):
    # Two of the first three districts have one name. The last district is far from the result.
    like_html = "<b>=北'町\""
    like_an_expression = "[%1+1%]"
    districts = brown_districts([like_html, like_an_expression, like_html, None, None, "遠い町"])
    printed = PrintedMap(folder, risk_map((1, 3, 1)), ATLAS=True, LAYERS=[districts])
    index, first, second = printed.page_texts[:3]
    assert "液状化危険度マップ索引図" in index
    assert f"液状化危険度マップ1{like_html}" in first
    assert f"液状化危険度マップ2{like_an_expression}" in second
    assert "遠い町" not in "".join(printed.page_texts)


def test_an_atlas_needs_districts(folder):
    with pytest.raises(core.QgsProcessingException, match="地区のレイヤ"):
        PrintedMap(folder, risk_map(), ATLAS=True)
