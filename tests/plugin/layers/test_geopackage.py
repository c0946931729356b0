"""The fast path through SQLite gives way to QGIS for whatever it does not fully understand."""

import json
import re
import shutil
import sqlite3
import struct
from contextlib import closing

import pytest
from osgeo import ogr, osr
from qgis.core import QgsGeometry

from liqmap.ui.layers import geopackage
from liqmap.ui.layers.geopackage import NeedsQgisError, read_batches
from liqmap.ui.layers.outputs import sinks
from liqmap.ui.layers.reading import Layer
from support.output_runs import CELL_WKT
from support.qgis_runs import JOB, MEMORY, memory_layer, opened, rows, run, town

CELL_WKB = bytes(QgsGeometry.fromWkt(CELL_WKT).asWkb())
HEADER = b"GP\0\1" + struct.pack("<i", 6668)
EMPTY_FLAG = 0x10


def two_cells(folder, field_type=ogr.OFTInteger, subtype=ogr.OFSTNone):
    """A GeoPackage with the table `cells`, whose field `note` is NULL."""
    path = folder / "cells.gpkg"
    package = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(6668)
    layer = package.CreateLayer("cells", crs, ogr.wkbPolygon, ["SPATIAL_INDEX=NO"])
    field = ogr.FieldDefn("note", field_type)
    field.SetSubType(subtype)
    layer.CreateField(field)
    for _ in range(2):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(CELL_WKT))
        layer.CreateFeature(feature)
    return path


def store_in_first_row(path, column, value):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(f"UPDATE cells SET {column} = ? WHERE fid = 1", [value])
    return str(path)


def spatialite_blob():
    """The cell in SpatiaLite's format: marks, SRID, envelope, then WKB without its byte order."""
    return b"\0\1" + struct.pack("<i4d", 6668, 140.71, 35.255, 140.712, 35.257) + b"\x7c" + CELL_WKB[1:] + b"\xfe"


def test_a_plain_table_takes_the_fast_path(folder):
    ((ids, shapes, columns),) = read_batches(opened(store_in_first_row(two_cells(folder), "note", 7)), ["note"])
    assert (ids, shapes, columns) == ((1, 2), [CELL_WKB] * 2, [(7, None)])


@pytest.mark.parametrize(
    ("column", "value"),
    [
        pytest.param("geom", spatialite_blob(), id="SpatiaLite blob"),
        pytest.param(
            "geom", HEADER + bytes(ogr.CreateGeometryFromWkt(CELL_WKT).ExportToWkb(ogr.wkbXDR)), id="big-endian"
        ),
        pytest.param("geom", HEADER + CELL_WKB[:-16], id="cut short"),
        pytest.param("geom", HEADER + struct.pack("<BII", 1, 6, 1) + CELL_WKB, id="another type"),
        pytest.param("geom", b"GP\0\x21" + HEADER[4:] + CELL_WKB, id="extended"),
        pytest.param("geom", b"GP\1\1" + HEADER[4:] + CELL_WKB, id="later version"),
        pytest.param("geom", CELL_WKT, id="text as geometry"),
        pytest.param("note", "12 m", id="text as integer"),
        pytest.param("note", 2.5, id="real as integer"),
        pytest.param("note", 2**40, id="too large"),
    ],
)
def test_an_unusual_value_is_read_as_qgis_reads_it(column, value, folder):
    layer = opened(store_in_first_row(two_cells(folder), column, value))
    with pytest.raises(NeedsQgisError):
        list(read_batches(layer, ["note"]))
    table = Layer(layer)
    first_feature = next(layer.getFeatures())
    assert table.shapes[0] == bytes(first_feature.geometry().asWkb())
    assert table.columns["note"][0] == first_feature["note"]


def test_a_cell_stored_as_a_spatialite_blob_is_assessed(folder):
    mesh = store_in_first_row(two_cells(folder), "geom", spatialite_blob())
    cells = rows(run("assessmesh", BOREHOLES=town("boreholes"), MESH=mesh, SHAKING=300, OUTPUT=MEMORY)["OUTPUT"])
    assert cells["pl"][0] == cells["pl"][1] > 0


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "csv", None])
@pytest.mark.parametrize("value", [{"調査": [1, "あ", None]}, [1, 2]])
def test_a_json_field_is_carried_as_text(value, suffix, folder):
    mesh = store_in_first_row(two_cells(folder, ogr.OFTString, ogr.OFSTJSON), "note", json.dumps(value))
    output = str(folder / f"risk.{suffix}") if suffix else MEMORY
    cells = rows(run("assessmesh", BOREHOLES=town("boreholes"), MESH=mesh, SHAKING=300, OUTPUT=output)["OUTPUT"])
    assert json.loads(cells["note"][0]) == value


@pytest.mark.parametrize(("kind", "wkt"), [("Polygon", CELL_WKT), ("Point", "Point(140.71 35.255)")])
def test_an_empty_geometry_is_written_with_the_empty_flag(kind, wkt, folder):
    features = [(wkt, [20, 6.0]), (f"{kind} EMPTY", [20, 6.0])]
    slopes = memory_layer(kind, "score:integer intensity:double", features)
    path = folder / "ranks.gpkg"
    run("sloperank", INPUT=slopes, SCORE_FIELD="score", INTENSITY_FIELD="intensity", OUTPUT=str(path))
    with closing(sqlite3.connect(path)) as database:
        blobs = [blob for (blob,) in database.execute("SELECT geom FROM ranks ORDER BY fid")]
    # The GeoPackage specification puts the flags in the fourth byte.
    assert [blob[3] & EMPTY_FLAG for blob in blobs] == [0, EMPTY_FLAG]


@pytest.fixture(scope="module")
def written_both_ways(tmp_path_factory):
    """The paths of one result made through SQLite, and of the same result read and written by QGIS."""
    folder = tmp_path_factory.mktemp("液状化 調査①")
    through_sqlite = run("assessmesh", **{**JOB, "OUTPUT": str(folder / "a.gpkg")})["OUTPUT"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(geopackage, "_PLAIN_SOURCE", re.compile("nothing"))
        patch.setattr(sinks, "_try_write_with_sqlite", lambda *_: False)
        through_qgis = run("assessmesh", **{**JOB, "OUTPUT": str(folder / "b.gpkg")})["OUTPUT"]
    return through_sqlite, through_qgis


def test_the_fast_path_gives_the_same_rows_and_extent_as_qgis(written_both_ways):
    through_sqlite, through_qgis = map(opened, written_both_ways)
    assert rows(through_sqlite).equals(rows(through_qgis))
    assert through_sqlite.extent().toString(9) == through_qgis.extent().toString(9)


def test_a_spatial_search_finds_the_same_geometries_either_way(written_both_ways):
    through_sqlite, through_qgis = map(opened, written_both_ways)
    first_cell_box = next(through_qgis.getFeatures()).geometry().boundingBox()

    def geometries_found(layer):
        return {feature.id(): feature.geometry().asWkt() for feature in layer.getFeatures(first_cell_box)}

    assert geometries_found(through_sqlite) == geometries_found(through_qgis) != {}


def test_the_feature_count_follows_an_edit_because_the_triggers_are_restored(written_both_ways, folder):
    through_sqlite, through_qgis = written_both_ways
    copy_path = shutil.copy(through_sqlite, folder)
    layer = opened(copy_path)
    assert layer.dataProvider().deleteFeatures([1])
    assert opened(copy_path).featureCount() == opened(through_qgis).featureCount() - 1
