"""Boreholes, shaking and the rest, as layers."""

import re
import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pandas as pd
import pytest
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsPointXY,
    QgsProcessingException,
    QgsProject,
    QgsRectangle,
)

from liqmap.liq_core.feedback import SILENT
from liqmap.ui.layers import geopackage
from liqmap.ui.layers.outputs import sinks
from liqmap.ui.layers.outputs.sinks import write_file
from liqmap.ui.layers.writing import Features
from support.logs import awkward
from support.qgis_runs import MEMORY, SAMPLE, Log, memory_layer, new_context, opened, rows, run, town

POINT = "Point(140.71 35.255)"
TYPED = [("1.3", "４", "砂"), ("2.3", "自沈", "細砂"), ("3.3", "50/12", "砂礫")]


def test_a_layer_with_japanese_fields_is_assessed_directly():
    layer = memory_layer(
        "Point",
        "孔番:string 深度:string Ｎ値:string 土質名:string 地下水位:string 加速度:double",
        [(POINT, ["001", *row, "GL-0.5", 250]) for row in TYPED],
    )
    results = run("assessboreholes", BOREHOLES=layer, SHAKING_FIELD="加速度", OUTPUT=MEMORY, INTERVALS=MEMORY)
    assert rows(results["INTERVALS"])["n"].tolist() == [4, 0, 125]
    hole = rows(results["OUTPUT"]).iloc[0]
    assert hole[["bh_id", "water_m", "quake", "加速度"]].tolist() == ["001", 0.5, 250, 250]
    assert "深度" not in hole


def test_points_joined_to_a_table_with_picked_fields():
    points = memory_layer("Point", "key:integer w:double", [(POINT, [7, 1.5]), ("Point(140.72 35.255)", [8, 2.0])])
    tests = memory_layer(
        "None",
        "k:string d:string v:string 土質:string",
        [(None, ["7", *row]) for row in TYPED] + [(None, ["9", "1", "-3", ""])],
    )
    pickers = {"ID_FIELD": "key", "GWL_FIELD": "w", "LOG_ID_FIELD": "k", "LOG_DEPTH_FIELD": "d", "LOG_N_FIELD": "v"}
    results = run("prepareboreholes", INPUT=points, LOGS=tests, **pickers, OUTPUT=MEMORY, PROBLEMS=MEMORY)
    assert rows(results["OUTPUT"])[["bh_id", "n", "soil", "gwl_m"]].iloc[2].tolist() == ["7", 125, "砂礫", 1.5]
    assert set(rows(results["PROBLEMS"])["bh_id"]) == {"8", "9"}


def imported_position(folder, header, first, second, **options):
    (path := folder / "a.csv").write_text(f"孔番,{header},深度,N値\nA,{first},{second},1.3,4\n", encoding="cp932")
    point = (
        next(run("importboreholes", FILE=str(path), OUTPUT=MEMORY, **options)["OUTPUT"].getFeatures())
        .geometry()
        .asPoint()
    )
    return point.x(), point.y()


def plane(lon, lat):
    point = QgsCoordinateTransform(
        *map(QgsCoordinateReferenceSystem, ("EPSG:6668", "EPSG:6677")), QgsProject.instance()
    ).transform(QgsPointXY(lon, lat))
    return point.y(), point.x()


def test_plane_coordinates(folder):
    north, east = plane(139.75, 35.68)
    for header, values, options in (
        ("X,Y", (north, east), {"AXES": 1}),
        ("X,Y", (east, north), {"AXES": 2}),
        ("Y座標(東),X座標(北)", (east, north), {}),
    ):
        assert imported_position(folder, header, *values, CRS="EPSG:6677", **options) == pytest.approx(
            (139.75, 35.68), abs=1e-7
        )
    with pytest.raises(QgsProcessingException, match="both ways"):
        imported_position(folder, "X,Y", north, east, CRS="EPSG:6677")
    # So far north, the values fit the zone only one way round.
    assert imported_position(folder, "X,Y", *plane(140.4, 37.7)[::-1], CRS="EPSG:6677") == pytest.approx(
        (140.4, 37.7), abs=1e-7
    )


def test_a_table_on_the_tokyo_datum(folder):
    assert imported_position(folder, "経度,緯度", 139.75, 35.68, CRS="EPSG:4301") == pytest.approx(
        (139.7467675, 35.6832386), abs=1e-6
    )


def test_shaking_from_a_raster_or_polygons(folder):
    raster = gdal.GetDriverByName("GTiff").Create(path := str(folder / "震度.tif"), 2, 1, 1, gdal.GDT_Float32)
    raster.SetGeoTransform([140.7, 0.0125, 0, 35.275, 0, -0.025])
    raster.SetProjection(QgsCoordinateReferenceSystem("EPSG:6668").toWkt())
    raster.GetRasterBand(1).SetNoDataValue(-1)
    raster.GetRasterBand(1).WriteArray(np.array([[5.5, -1]]))
    del raster
    log = Log()
    sampled = rows(run("joinmeshtable", log, MESH=town("mesh250"), RASTER=path, OUTPUT=MEMORY)["OUTPUT"])
    assert sampled["shaking"][:12].fillna(0).tolist() == [5.5] * 4 + [0] * 8
    assert "48 cells got a value, 96 did not" in log
    fine = rows(run("joinmeshtable", MESH=town("mesh"), POLYGONS=town("mesh250"), OUTPUT=MEMORY)["OUTPUT"])
    assert (fine["mesh_code"].str[:8] == fine["src_mesh_code"].str[:8]).all()
    assert set(fine.groupby("src_mesh_code").size()) == {25}


def test_the_groundwater_surface_feeds_the_map_and_fills_holes():
    results = run(
        "groundwater", BOREHOLES=town("boreholes"), MESH=town("mesh250"), OFFSET=-1, OUTPUT=MEMORY, FILLED=MEMORY
    )
    filled = rows(results["FILLED"])
    assert filled["gwl_m"].notna().all()
    assert (filled["gwl_est"] == 1).tolist() == rows(town("boreholes"))["gwl_m"].isna().tolist()
    holes = rows(run("assessboreholes", BOREHOLES=results["FILLED"], SHAKING=300, OUTPUT=MEMORY)["OUTPUT"]).set_index(
        "bh_id"
    )
    assert "water_assumed" in holes["flags"]["B-023"]
    job = {"BOREHOLES": town("boreholes"), "MESH": results["OUTPUT"], "SHAKING": 300, "OUTPUT": MEMORY}
    assert (
        rows(run("assessmesh", **job, GWL_FIELD="gwl_m")["OUTPUT"])["pl"].mean()
        > 1.1 * rows(run("assessmesh", **job)["OUTPUT"])["pl"].mean()
    )


def test_pond_candidates_from_sample_points_less_todays_water():
    inside = run("native:centroids", INPUT=town("ponds"), OUTPUT=MEMORY)["OUTPUT"]
    inside.setSubsetString("kind = 'marsh'")
    sea = memory_layer(
        "Polygon", "", [("Polygon((140.69 35.24, 140.75 35.24, 140.75 35.2585, 140.69 35.2585, 140.69 35.24))", [])]
    )
    found = run(
        "extractponds",
        RASTER=str(SAMPLE / "old_map.tif"),
        SAMPLES=inside,
        WATER=sea,
        MIN_AREA=2000,
        ERA="明治",
        OUTPUT=MEMORY,
    )["OUTPUT"]
    shapes = [feature.geometry() for feature in found.getFeatures()]
    assert len(shapes) == 5
    assert rows(found)[["kind", "era", "confidence"]].drop_duplicates().to_numpy().tolist() == [["pond", "明治", "low"]]
    for pond in opened(town("ponds")).getFeatures("kind <> 'improved'"):
        assert (
            max(shape.intersection(pond.geometry()).area() / shape.combine(pond.geometry()).area() for shape in shapes)
            > 0.88
        )


def test_the_volume_names_its_bands(made):
    volume = gdal.Open(made["volume.tif"])
    band = volume.GetRasterBand(20)
    assert (volume.RasterXSize, volume.RasterYSize, band.GetDescription(), band.GetNoDataValue()) == (
        12,
        12,
        "EL +1 m to +0 m",
        -9999,
    )
    assert (volume.GetRasterBand(5).ReadAsArray()[-1] == -9999).all()
    assert np.median(band.ReadAsArray()[-1]) < 1


def test_houses_on_ponds_and_points_as_buildings():
    job = {"BOREHOLES": town("boreholes"), "SHAKING": 200, "CAV": 800, "PONDS": town("ponds"), "OUTPUT": MEMORY}
    houses = rows(run("buildingsettlement", INPUT=town("houses"), STOREYS_FIELD="storeys", **job)["OUTPUT"])
    ponded = houses[houses["override"] == "pond"]
    assert len(ponded) > 10
    assert not (ponded["damage"] == 0).any()
    assert houses["width_m"].between(6.3, 9.1).all()
    point = rows(
        run("buildingsettlement", INPUT=memory_layer("Point", "w:double", [(POINT, [6])]), WIDTH_FIELD="w", **job)[
            "OUTPUT"
        ]
    )
    assert point[["width_m", "length_m", "status"]].iloc[0].tolist() == [6, 10, "ok"]


def test_slopes_take_the_strongest_cell_they_touch():
    cells = [
        (f"Polygon(({x} 35, {x + 1} 35, {x + 1} 36, {x} 36, {x} 35))", [value])
        for x, value in ((139, "5強"), (140, "6強"))
    ]
    slopes = memory_layer(
        "LineString",
        "score:integer",
        [("LineString(139.1 35.5, 139.2 35.5)", [10]), ("LineString(139.5 35.5, 140.1 35.5)", [10])],
    )
    results = run(
        "sloperank",
        INPUT=slopes,
        SCORE_FIELD="score",
        MESH=memory_layer("Polygon", "i:string", cells),
        MESH_FIELD="i",
        OUTPUT=MEMORY,
        COUNTS=MEMORY,
    )
    assert rows(results["OUTPUT"])["slope_rank"].tolist() == ["C", "A"]
    assert rows(results["COUNTS"])["count"].tolist() == [1, 0, 1, 0]


@pytest.mark.parametrize("language_driver", [0, 87])
def test_a_shapefile_in_cp932_with_no_cpg(language_driver, folder):
    files = shutil.copytree(awkward("14"), folder / "files")
    for table in files.glob("*.dbf"):
        table.write_bytes(table.read_bytes()[:29] + bytes([language_driver]) + table.read_bytes()[30:])
    logs, zones = str(files / "boreholes.shp"), str(files / "zones.shp")
    assert rows(run("assessboreholes", BOREHOLES=logs, SHAKING=300, OUTPUT=MEMORY)["OUTPUT"])["pl"].tolist() == [0]
    cell = rows(run("assessmesh", BOREHOLES=logs, MESH=zones, SHAKING_FIELD="加速度", OUTPUT=MEMORY)["OUTPUT"]).iloc[0]
    assert cell[["加速度", "地形", "pl"]].tolist() == [300, "埋立地", 0]
    mesh = run("createmesh", AREA=zones, SIZE=2, OUTPUT=MEMORY)["OUTPUT"]
    assert "埋立地" in set(rows(run("joinmeshtable", MESH=mesh, POLYGONS=zones, OUTPUT=MEMORY)["OUTPUT"])["地形"])


@pytest.mark.parametrize(
    ("note", "crs", "words"),
    [
        ("9系", "EPSG:6676", "EPSG:6677"),
        ("日本測地系 IX系", "EPSG:6677", "another datum"),
        ("世界測地系", "EPSG:30169", "another datum"),
    ],
)
def test_a_stated_zone_or_datum_must_be_the_chosen_one(note, crs, words, folder):
    (path := folder / "a.csv").write_text(
        f"座標系,{note}\n孔番,X(北),Y(東),深さA,N値\nB,-35000,10000,130,4\n", encoding="utf-8"
    )
    job = {"FILE": str(path), "COLUMNS": "深さA = 深度(cm)", "OUTPUT": MEMORY}
    with pytest.raises(QgsProcessingException, match=words):
        run("importboreholes", CRS=crs, **job)
    right = "EPSG:30169" if "日本" in note else "EPSG:6677"
    assert rows(run("importboreholes", CRS=right, **job)["OUTPUT"])["depth_m"].tolist() == [1.3]


def test_a_geopackage_reads_and_writes_as_it_does_through_qgis(folder, monkeypatch):
    """The shortcut through SQLite, against QGIS's own reading and writing."""
    job = {"BOREHOLES": town("boreholes"), "MESH": town("mesh250"), "SHAKING_FIELD": "pga_inland"}
    quick = opened(run("assessmesh", **job, OUTPUT=str(folder / "a.gpkg"))["OUTPUT"])
    monkeypatch.setattr(geopackage, "_PLAIN_SOURCE", re.compile("nothing"))
    monkeypatch.setattr(sinks, "_wrote_geopackage", lambda *_: False)
    usual = opened(run("assessmesh", **job, OUTPUT=str(folder / "b.gpkg"))["OUTPUT"])
    assert rows(quick).equals(rows(usual))
    assert quick.extent().toString(9) == usual.extent().toString(9)
    corner = next(usual.getFeatures()).geometry().boundingBox()
    found = [
        {feature.id(): feature.geometry().asWkt() for feature in own.getFeatures(corner)} for own in (quick, usual)
    ]
    assert found[0] == found[1] != {}
    # The index and the count follow an edit only if their triggers are there.
    assert quick.dataProvider().deleteFeatures([1])
    assert opened(quick.source()).featureCount() == usual.featureCount() - 1


@pytest.mark.parametrize("count", [1, 51, 52, 2602, 6000])
def test_the_packed_index_is_sound_finds_what_a_search_would_and_takes_edits(count, folder):
    rng, path = np.random.default_rng(count), folder / "a.gpkg"
    spots = rng.uniform([139, 35], [140, 36], (count, 2))
    spots[1::50] = np.nan
    table = pd.DataFrame(spots, columns=["lon", "lat"]).assign(row=np.arange(count))
    write_file(path, Features.at_points(table), new_context(), SILENT, "a", "")
    layer = opened(path)
    for corner in (*rng.uniform([139, 35], [139.8, 35.8], (5, 2)), spots[0]):
        found = {own["row"] for own in layer.getFeatures(QgsRectangle(*corner, *(corner + 0.2)))}
        assert found == set(np.flatnonzero(((spots >= corner) & (spots <= corner + 0.2)).all(axis=1)))
    assert layer.dataProvider().deleteFeatures(list(range(1, count, 7)))
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("SELECT rtreecheck('rtree_a_geom')").fetchall() == [("ok",)]
