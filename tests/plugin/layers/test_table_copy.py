"""A table that is copied into an existing GeoPackage equals the one in a new file, as plain SQLite reads them."""

import sqlite3
from contextlib import closing

import pytest
from osgeo import gdal
from qgis import core

from support.qgis_runs import opened, run

EXTENT = "139.0,139.2,35.0,35.2 [EPSG:6668]"
"""It has over 6,000 cells of 250 m, so the spatial index has several levels."""


def query(path, statement, *values):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(statement, values).fetchall()


def quoted(name):
    return '"' + name.replace('"', '""') + '"'


@pytest.fixture(scope="module", params=["mesh", "甲's 地区"])
def written(request, tmp_path_factory):
    """The path of a new file, that of a file whose table was replaced, and the table's name."""
    folder = tmp_path_factory.mktemp("o'複写")
    table = request.param
    run("createmesh", EXTENT=EXTENT, SIZE=2, OUTPUT=f"{folder / 'new.gpkg'}|layername={table}")
    for size in (0, 2):
        run("createmesh", EXTENT=EXTENT, SIZE=size, OUTPUT=f"{folder / 'old.gpkg'}|layername={table}")
    return folder / "new.gpkg", folder / "old.gpkg", table


def test_the_rows_and_the_extent_are_equal(written):
    new_path, old_path, table = written
    for statement in (
        f"SELECT * FROM {quoted(table)}",
        "SELECT min_x, min_y, max_x, max_y FROM gpkg_contents WHERE data_type = 'features'",
    ):
        assert query(old_path, statement) == query(new_path, statement)


def test_the_stored_count_is_the_number_of_rows(written):
    _, old_path, table = written
    stored_count = query(old_path, "SELECT feature_count FROM gpkg_ogr_contents WHERE table_name = ?", table)
    assert stored_count == query(old_path, f"SELECT count(*) FROM {quoted(table)}")


def test_the_spatial_index_is_sound(written):
    _, old_path, table = written
    assert query(old_path, "SELECT rtreecheck(?)", f"rtree_{table}_geom") == [("ok",)]
    assert query(old_path, "PRAGMA integrity_check") == [("ok",)]


def test_the_index_and_the_count_follow_a_later_edit(written, tmp_path):
    _, old_path, table = written
    copy = tmp_path / "copy.gpkg"
    copy.write_bytes(old_path.read_bytes())
    editor = gdal.OpenEx(str(copy), gdal.OF_UPDATE)
    editor.ExecuteSQL(f"DELETE FROM {quoted(table)} WHERE fid > 10")
    del editor
    layer = opened(f"{copy}|layername={table}")
    assert len(list(layer.getFeatures(core.QgsRectangle(138, 34, 140, 36)))) == layer.featureCount() == 10
    assert query(copy, f"SELECT count(*) FROM {quoted(f'rtree_{table}_geom')}") == [(10,)]
