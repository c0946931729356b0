"""What a printed map shows, measured on its PDF."""

import re

import numpy as np
import pytest
from osgeo import gdal
from qgis import core
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor

from liqmap.liq_core.geometry.geodesy import jgd_to_tokyo
from liqmap.ui.layers.base_maps import ServerCheck
from liqmap.ui.styles.legend import PALETTES
from support.documents import pdf_dots, pdf_text, squeezed
from support.qgis_runs import Log, memory_layer, opened, run
from support.tiles import pale_map_here

WEST, SOUTH, SIDE = 140.7, 35.25, 0.01


def square(column, row=0, shift=lambda lonlat: lonlat):
    corners = shift(np.array([[column, row], [column + 1, row + 1]]) * SIDE + [WEST, SOUTH])
    return core.QgsRectangle(*corners.ravel()).asWktPolygon()


def hazard(risks=(1, 3), tall=False, crs="EPSG:6668", **moved):
    cells = [
        (square(*[0] * tall, at, **moved), [risk, "no_data" if risk is None else "ok", None])
        for at, risk in enumerate(risks)
    ]
    layer = memory_layer("Polygon", "risk:integer status:string override:string", cells, crs)
    run("applystyle", INPUT=core.QgsProject.instance().addMapLayer(layer), STYLE=0, SAVE=False)
    return layer


def brown_districts(names=("西町", "東町")):
    layer = memory_layer(
        "Polygon", "code:string 町:string", [(square(at), ["18201", name]) for at, name in enumerate(names)]
    )
    layer.renderer().symbol().setColor(QColor("#8a5a2b"))
    return core.QgsProject.instance().addMapLayer(layer)


class Print:
    def __init__(self, folder, result, log=None, **given):
        self.path = folder / "a.pdf"
        name = run("printmap", log, **{"INPUT": result, "PAPER": 1, "OUTPUT": str(self.path), **given})["LAYOUT"]
        self.layout = core.QgsProject.instance().layoutManager().layoutByName(name)
        self.pages = [squeezed(page) for page in pdf_text(self.path, "-raw").split("\f")[:-1]]

    def inside(self, west, south, east, north):
        """The dots of a part of the map, given in cells."""
        view = self.layout.referenceMap()
        to_map = core.QgsCoordinateTransform(
            core.QgsCoordinateReferenceSystem("EPSG:6668"), view.crs(), self.layout.project()
        )
        to_page = view.layoutToMapCoordsTransform().inverted()[0]
        spots = (to_map.transform(WEST + x * SIDE, SOUTH + y * SIDE) for x, y in ((west, north), (east, south)))
        (left, top), (right, bottom) = (
            [round(mm * 150 / 25.4) for mm in to_page.map(own.x(), own.y())] for own in spots
        )
        return pdf_dots(self.path)[top:bottom, left:right]


def share_of(dots, colour, within=14):
    return (np.abs(dots - QColor(colour).getRgb()[:3]).max(axis=-1) <= within).mean()


def legend_colour(layer, risk):
    rules = layer.renderer().rootRule().children()
    return next(rule.symbol().color() for rule in rules if rule.filterExpression().startswith(f'"risk" = {risk}'))


def striped_raster(folder, light, dark):
    data = gdal.GetDriverByName("GTiff").Create(str(folder / "base.tif"), 200, 100, 3)
    data.SetGeoTransform([WEST, SIDE / 100, 0, SOUTH + SIDE, 0, -SIDE / 100])
    data.SetProjection(core.QgsCoordinateReferenceSystem("EPSG:6668").toWkt())
    data.WriteArray(
        np.where(np.arange(200) % 20 < 3, *(np.reshape(own, (3, 1, 1)) for own in (dark, light))).repeat(100, 1)
    )
    del data
    return core.QgsRasterLayer(str(folder / "base.tif"), "base")


@pytest.mark.parametrize("base", ["tiles", "plan", "photograph"])
def test_hazard_streets_and_districts_are_all_seen_and_the_legend_matches(base, folder):
    result, districts = hazard(), brown_districts()
    tones = {"plan": ([255] * 3, [30, 90, 200]), "photograph": ([70, 150, 60], [0, 0, 0])}
    rasters = [striped_raster(folder, *tones[base])] if base in tones else []
    with pale_map_here():
        sheet = Print(folder, result, LAYERS=[districts, *rasters], BASE_MAP=not rasters)
    for column, risk in enumerate((1, 3)):
        colour, dots = legend_colour(result, risk), sheet.inside(column + 0.1, 0.1, column + 0.9, 0.35)
        assert share_of(dots, colour, 30 if base == "photograph" else 14) > 0.7
        assert (dots.sum(axis=-1) < 0.9 * np.median(dots.sum(axis=-1))).mean() > 0.05, "no streets"
        assert share_of(pdf_dots(sheet.path)[:, -520:], colour) > 0.001, "not in the legend"
        assert share_of(sheet.inside(column + 0.3, 0.3, column + 0.7, 0.7), "white", 25) > 0.002, "no name"
    assert share_of(sheet.inside(0.98, 0.1, 1.02, 0.9), "#333333", 45) > 0.04, "no boundary"
    assert share_of(pdf_dots(sheet.path), "#8a5a2b", 6) < 0.0005
    assert districts.renderer().symbol().color().name() == "#8a5a2b"
    assert ("背景地図:国土地理院" in sheet.pages[0]) == (base == "tiles")


def test_on_screen_the_base_map_shows_through_a_stored_result(made, folder):
    result, settings = opened(made["risk.gpkg"]), core.QgsMapSettings()
    settings.setLayers([result, base := striped_raster(folder, [255] * 3, [90] * 3)])
    settings.setExtent(base.extent())
    settings.setOutputSize(QSize(400, 200))
    (job := core.QgsMapRendererSequentialJob(settings)).start()
    job.waitForFinished()
    image, top = job.renderedImage(), legend_colour(result, 3)
    dots = np.array([image.pixelColor(x, 180).getRgb()[:3] for x in range(400)])
    assert share_of(dots, top, 2) > 0.7
    assert share_of(dots, QColor(*(round(own * 90 / 255) for own in top.getRgb()[:3])), 3) > 0.1


@pytest.mark.parametrize("answers", [0, 3], ids=["silent", "falls silent"])
def test_a_base_map_that_does_not_come_is_named_on_every_page_and_asked_for_once(answers, folder, monkeypatch):
    monkeypatch.setattr(ServerCheck, "timeout_ms", 300)
    with pale_map_here(answers) as server:
        sheet = Print(folder, hazard(), log := Log(), BASE_MAP=True, ATLAS=True, DISTRICTS=brown_districts())
    assert all("取得できなかった" in page and "国土地理院" not in page for page in sheet.pages)
    assert "取得できなかった" in log
    assert server.asked <= answers + 12
    assert all(layer.providerType() != "wms" for layer in sheet.layout.referenceMap().layers())


def test_a_map_on_the_tokyo_datum_lies_on_its_streets(folder):
    sheet = Print(folder, result := hazard(crs="EPSG:4301", shift=jgd_to_tokyo))
    assert share_of(sheet.inside(1.05, 0.05, 1.95, 0.95), legend_colour(result, 3)) > 0.99


@pytest.mark.parametrize(
    ("paper", "tall", "size"), [(0, False, (420, 297)), (1, True, (210, 297)), (4, True, (841, 1189))]
)
def test_the_page_fits_the_area_and_has_all_its_parts(paper, tall, size, folder):
    sheet = Print(folder, hazard(tall=tall), PAPER=paper, SCENARIO="想定地震A", CREDITS="長い出典" * 30)
    points = re.search(r'width="([\d.]+)" height="([\d.]+)"', pdf_text(sheet.path, "-bbox")).groups()
    assert [float(side) * 25.4 / 72 for side in points] == pytest.approx(size, abs=0.5)
    items = {
        item.id(): item.mapRectToScene(item.rect())
        for item in sheet.layout.items()
        if isinstance(item, core.QgsLayoutItem)
    }
    assert all(map(sheet.layout.pageCollection().page(0).sceneBoundingRect().contains, items.values()))
    boxes = [items[f"LiqMap {name}"] for name in ("map", "legend", "notes")]
    assert not any(one.intersects(other) for at, one in enumerate(boxes) for other in boxes[:at])
    scale = sheet.layout.referenceMap().scale()
    assert re.fullmatch(r"\d\d0+", f"{scale:.0f}")
    for words in (
        "液状化危険度マップ",
        "想定地震A",
        f"1:{scale:,.0f}",
        "1,000mメッシュ",
        "日作成",
        "個々の宅地",
        "LiqMap",
    ):
        assert words in sheet.pages[0]


def test_the_legend_has_only_what_is_on_the_map_and_never_drops_no_data(folder):
    whole, patchy = (Print(folder, hazard(risks), RESIDENTS=True).pages[0] for risks in ((1, 3), (1, None)))
    entries = (
        "極めて高い（PL>15）",
        "低い（0<PL≤5）",
        "かなり低い",
        "旧池沼",
        "判定できない所です。安全という意味ではありません",
    )
    assert [[own in page for own in entries] for page in (whole, patchy)] == [[1, 1, 0, 0, 0], [0, 1, 0, 0, 1]]
    assert "建築士に相談" in whole


def test_an_atlas_has_an_index_and_a_sheet_for_each_name(folder):
    names = ["<b>=北'町\"", "[%1+1%]", "<b>=北'町\"", "遠い町"]
    sheet = Print(folder, hazard((1, 3, 1)), ATLAS=True, LAYERS=[brown_districts([*names[:3], None, None, names[3]])])
    titles = ["索引図", "1" + names[0], "2" + names[1]]
    assert [f"液状化危険度マップ{title}" in page for title, page in zip(titles, sheet.pages)] == [True] * 3
    assert "遠い町" not in "".join(sheet.pages)
    with pytest.raises(core.QgsProcessingException, match="地区のレイヤ"):
        Print(folder, hazard(), ATLAS=True)


# Machado, Oliveira and Fernandes (2009), at full severity, for linear RGB.
EYES = {
    "normal": np.eye(3),
    "protanopia": [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
    "deuteranopia": [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.011820, 0.042940, 0.968881]],
    "tritanopia": [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.303900]],
}


@pytest.mark.parametrize("eyes", EYES)
@pytest.mark.parametrize("colours", [PALETTES[0].risk, PALETTES[0].ramp], ids=["risk", "ramp"])
def test_each_class_is_darker_than_the_last_to_any_eye_and_to_a_copier(colours, eyes):
    linear = np.array([QColor(own).getRgbF()[:3] for own in colours]) ** 2.2
    luminance = np.clip(linear @ np.transpose(EYES[eyes]), 0, 1) @ [0.2126, 0.7152, 0.0722]
    assert np.diff(116 * np.cbrt(luminance)).max() < -8
