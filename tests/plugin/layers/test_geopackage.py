"""The fast path through SQLite gives way to QGIS for whatever it does not fully understand."""

import json
import sqlite3
import struct
from contextlib import closing

import pytest
from osgeo import ogr, osr
from qgis.core import QgsGeometry

from liqmap.ui.layers.geopackage import NeedsQgisError, read_batches
from liqmap.ui.layers.reading import Layer
from support.qgis_runs import MEMORY, memory_layer, opened, rows, run, town

CELL = "Polygon((140.71 35.255, 140.712 35.255, 140.712 35.257, 140.71 35.257, 140.71 35.255))"
CELL_WKB = bytes(QgsGeometry.fromWkt(CELL).asWkb())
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
        feature.SetGeometry(ogr.CreateGeometryFromWkt(CELL))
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
        pytest.param("geom", HEADER + bytes(ogr.CreateGeometryFromWkt(CELL).ExportToWkb(ogr.wkbXDR)), id="big-endian"),
        pytest.param("geom", HEADER + CELL_WKB[:-16], id="cut short"),
        pytest.param("geom", HEADER + struct.pack("<BII", 1, 6, 1) + CELL_WKB, id="another type"),
        pytest.param("geom", b"GP\0\x21" + HEADER[4:] + CELL_WKB, id="extended"),
        pytest.param("geom", b"GP\1\1" + HEADER[4:] + CELL_WKB, id="later version"),
        pytest.param("geom", CELL, id="text as geometry"),
        pytest.param("note", "12 m", id="text as integer"),
        pytest.param("note", 2.5, id="real as integer"),
        pytest.param("note", 2**40, id="too large"),
    ],
)
def test_an_unusual_value_is_read_as_qgis_reads_it(column, value, folder):
    layer = opened(store_in_first_row(two_cells(folder), column, value))
    with pytest.raises(NeedsQgisError):
        list(read_batches(layer, ["note"]))
    read, first = Layer(layer), next(layer.getFeatures())
    assert (read.shapes[0], read.columns["note"][0]) == (bytes(first.geometry().asWkb()), first["note"])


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


@pytest.mark.parametrize(("kind", "whole"), [("Polygon", CELL), ("Point", "Point(140.71 35.255)")])
def test_an_empty_geometry_is_written_with_the_empty_flag(kind, whole, folder):
    features = [(whole, [20, 6.0]), (f"{kind} EMPTY", [20, 6.0])]
    slopes = memory_layer(kind, "score:integer intensity:double", features)
    path = folder / "ranks.gpkg"
    run("sloperank", INPUT=slopes, SCORE_FIELD="score", INTENSITY_FIELD="intensity", OUTPUT=str(path))
    with closing(sqlite3.connect(path)) as database:
        blobs = [blob for (blob,) in database.execute("SELECT geom FROM ranks ORDER BY fid")]
    # The GeoPackage specification puts the flags in the fourth byte.
    assert [blob[3] & EMPTY_FLAG for blob in blobs] == [0, EMPTY_FLAG]
