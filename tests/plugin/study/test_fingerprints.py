"""An input's fingerprint changes with any file that is read for it, and with nothing else. The data are invented."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from osgeo import gdal
from qgis import core

from liqmap.ui.study import fingerprints
from liqmap.ui.study.fingerprints import UNREADABLE, file_fingerprint, layer_fingerprint
from support.disk import linux_only
from support.qgis_runs import memory_layer, opened

SQUARE = core.QgsRectangle(139, 35, 139.1, 35.1).asWktPolygon()
WIDER_SQUARE = core.QgsRectangle(139, 35, 139.2, 35.1).asWktPolygon()


@pytest.fixture(autouse=True)
def always_use_the_cache(monkeypatch):
    """New files are normally not cached, which would hide a fault in the cache from these tests."""
    monkeypatch.setattr(fingerprints, "_TIME_RESOLUTION_NS", 0)


def write_vector(path, name="a", wkt=SQUARE, crs="EPSG:6668"):
    options = core.QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = core.QgsVectorFileWriter.driverForExtension(path.suffix)
    layer = memory_layer("Polygon", "name:string(10)", [(wkt, [name])], crs)
    core.QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), core.QgsCoordinateTransformContext(), options)
    return str(path)


def write_raster(path, value=1, west=139.0, driver="GTiff"):
    raster = gdal.GetDriverByName("MEM").Create("", 4, 4, 1, gdal.GDT_Byte)
    raster.GetRasterBand(1).WriteRaster(0, 0, 4, 4, np.full(16, value, np.uint8).tobytes())
    if west is not None:
        raster.SetGeoTransform((west, 0.01, 0, 35.1, 0, -0.01))
    gdal.GetDriverByName(driver).CreateCopy(str(path), raster)
    return str(path)


def write_world_file(path, west):
    path.write_text(f"0.01\n0\n0\n-0.01\n{west}\n35.1\n")


def write_vrt(path, *members):
    gdal.BuildVRT(str(path), list(members)).FlushCache()
    return str(path)


def rename_first_feature(layer, name):
    with core.edit(layer):
        layer.changeAttributeValue(next(layer.getFeatures()).id(), layer.fields().indexOf("name"), name)


@pytest.mark.parametrize(
    ("suffix", "sidecar", "change"),
    [
        (".shp", ".dbf", {"name": "b"}),
        (".shp", ".prj", {"crs": "EPSG:4301"}),
        (".tab", ".dat", {"name": "b"}),
        (".tab", ".map", {"wkt": WIDER_SQUARE}),
    ],
)
def test_a_changed_sidecar_is_a_change(folder, tmp_path, suffix, sidecar, change):
    source = write_vector(folder / f"area{suffix}")
    before = layer_fingerprint(source)
    write_vector(tmp_path / f"area{suffix}", **change)
    shutil.copy(tmp_path / f"area{sidecar}", folder)
    assert layer_fingerprint(source) not in (before, UNREADABLE)


def test_a_new_file_of_field_types_beside_a_csv_is_a_change(folder):
    (folder / "a.csv").write_text("code,n\n01,5\n")
    before = layer_fingerprint(str(folder / "a.csv"))
    (folder / "a.csvt").write_text("Integer,Integer\n")
    assert layer_fingerprint(str(folder / "a.csv")) not in (before, UNREADABLE)


def test_a_changed_world_file_is_a_change(folder):
    source = write_raster(folder / "dem.tif", west=None)
    write_world_file(folder / "dem.tfw", 139.0)
    before = layer_fingerprint(source)
    write_world_file(folder / "dem.tfw", 139.5)
    assert layer_fingerprint(source) not in (before, UNREADABLE)


def test_a_changed_tile_under_two_vrts_is_a_change(folder):
    inner = write_vrt(folder / "inner.vrt", write_raster(folder / "a.tif"), write_raster(folder / "b.tif", west=139.04))
    source = write_vrt(folder / "dem.vrt", inner)
    before = layer_fingerprint(source)
    write_raster(folder / "b.tif", value=2, west=139.04)
    assert layer_fingerprint(source) not in (before, UNREADABLE)


def test_a_changed_subdataset_under_a_vrt_is_a_change(folder):
    write_raster(folder / "a.tif")
    source = write_vrt(folder / "dem.vrt", f"GTIFF_DIR:1:{folder / 'a.tif'}")
    before = layer_fingerprint(source)
    write_raster(folder / "a.tif", value=2)
    assert layer_fingerprint(source) not in (before, UNREADABLE)


def test_a_zipped_layer_and_a_raster_with_damaged_overviews_can_be_read(folder, tmp_path):
    write_vector(folder / "area.shp")
    assert layer_fingerprint(shutil.make_archive(str(tmp_path / "area"), "zip", folder)) != UNREADABLE
    source = write_raster(folder / "dem.tif")
    (folder / "dem.tif.ovr").write_bytes((folder / "dem.tif").read_bytes()[:20])
    assert layer_fingerprint(source) != UNREADABLE


def test_changed_tiles_in_a_geopackage_are_a_change(folder):
    source = write_raster(folder / "dem.gpkg", driver="GPKG")
    before = layer_fingerprint(source)
    write_raster(folder / "dem.gpkg", value=200, driver="GPKG")
    assert layer_fingerprint(source) not in (before, UNREADABLE)


def test_statistics_beside_a_raster_are_no_change_but_a_no_data_value_is(folder):
    source = write_raster(folder / "dem.tif")
    before = layer_fingerprint(source)
    raster = gdal.Open(source)
    raster.GetRasterBand(1).ComputeStatistics(False)
    del raster
    assert (folder / "dem.tif.aux.xml").exists()
    assert layer_fingerprint(source) == before
    (folder / "dem.tif.aux.xml").write_text(
        '<PAMDataset><PAMRasterBand band="1"><NoDataValue>1</NoDataValue></PAMRasterBand></PAMDataset>'
    )
    assert layer_fingerprint(source) not in (before, UNREADABLE)


@pytest.mark.parametrize("options", ["", "|layername=area", "|layerid=0"])
def test_a_saved_edit_that_is_still_in_the_wal_file_is_a_change(folder, options):
    source = write_vector(folder / "area.gpkg") + options
    layer = opened(source)
    rename_first_feature(layer, "b")
    # This reader keeps SQLite from moving later edits into the main file.
    holder = gdal.OpenEx(str(folder / "area.gpkg"), gdal.OF_UPDATE)
    holder.ReleaseResultSet(holder.ExecuteSQL("PRAGMA journal_mode = WAL"))
    holder.GetLayer(0).GetNextFeature()
    holder.GetLayer(0).ResetReading()
    before = layer_fingerprint(source)
    main_file_time = (folder / "area.gpkg").stat().st_mtime_ns
    holder.ExecuteSQL("UPDATE area SET name = 'c'")
    assert (folder / "area.gpkg").stat().st_mtime_ns == main_file_time
    assert layer_fingerprint(source) not in (before, UNREADABLE)


@linux_only
def test_reading_a_database_keeps_the_locks_that_this_process_has_on_it(folder):
    source = write_vector(folder / "area.gpkg")
    holder = gdal.OpenEx(source, gdal.OF_UPDATE)
    holder.ExecuteSQL("BEGIN IMMEDIATE")
    layer_fingerprint(source)
    file_fingerprint(folder / "area.gpkg")
    other_writer = "import sqlite3, sys; sqlite3.connect(sys.argv[1], timeout=0).execute('BEGIN IMMEDIATE')"
    attempt = subprocess.run([sys.executable, "-c", other_writer, source], capture_output=True, text=True, check=False)
    holder.ExecuteSQL("ROLLBACK")
    assert "locked" in attempt.stderr


def test_a_log_with_other_content_but_the_same_size_and_date_is_a_change(folder):
    log = folder / "site" / "BED0001.XML"
    log.parent.mkdir()
    log.write_text("N=5")
    status = log.stat()
    before = file_fingerprint(folder)
    # A sync tool writes a new file, gives it the old date, and moves it into place.
    new_log = folder / "part"
    new_log.write_text("N=9")
    os.utime(new_log, ns=(status.st_atime_ns, status.st_mtime_ns))
    new_log.replace(log)
    assert file_fingerprint(folder) != before


@pytest.mark.parametrize("suffix", [".shp", ".tab", ".gpkg", ".geojson"])
def test_a_copied_layer_has_the_same_fingerprint(folder, tmp_path, suffix):
    source = write_vector(folder / f"area{suffix}")
    copy = shutil.copytree(folder, tmp_path / "copy", copy_function=shutil.copyfile)
    assert layer_fingerprint(str(copy / f"area{suffix}")) == layer_fingerprint(source) != UNREADABLE


def test_a_table_that_is_gone_is_unreadable_and_not_missing(folder):
    assert layer_fingerprint(write_vector(folder / "area.gpkg") + "|layername=other") == UNREADABLE
    assert layer_fingerprint(str(folder / "other.gpkg")) is None
