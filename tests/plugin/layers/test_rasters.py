"""Sampling and writing raster files."""

import numpy as np
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem

from support.qgis_runs import MEMORY, Log, rows, run, town

NODATA = -9999


def test_cells_take_the_pixel_under_them_and_nothing_from_no_data(folder):
    # Each pixel covers 4 of the mesh's 12 columns, and all 12 rows. The last 4 columns are outside the raster.
    path = str(folder / "震度.tif")
    raster = gdal.GetDriverByName("GTiff").Create(path, 2, 1, 1, gdal.GDT_Float32)
    raster.SetGeoTransform([140.7, 0.0125, 0, 35.275, 0, -0.025])
    raster.SetProjection(QgsCoordinateReferenceSystem("EPSG:6668").toWkt())
    raster.GetRasterBand(1).SetNoDataValue(-1)
    raster.GetRasterBand(1).WriteArray(np.array([[5.5, -1]]))
    del raster  # GDAL writes the file when it is closed.
    log = Log()
    cells = rows(run("joinmeshtable", log, MESH=town("mesh250"), RASTER=path, OUTPUT=MEMORY)["OUTPUT"])
    assert cells["shaking"][:12].fillna(0).tolist() == [5.5] * 4 + [0] * 8
    assert "48 cells got a value, 96 did not" in log


def test_the_volume_has_a_pixel_for_each_cell_of_the_12_by_12_mesh(made):
    volume = gdal.Open(made["volume.tif"])
    assert (volume.RasterXSize, volume.RasterYSize) == (12, 12)


def test_a_band_of_the_volume_has_its_elevations_and_no_data_value(made):
    # The band's number was read from the sample town's result, and guards against change.
    volume = gdal.Open(made["volume.tif"])
    band = volume.GetRasterBand(20)
    assert band.GetDescription() == "EL +1 m to +0 m"
    assert band.GetNoDataValue() == NODATA


def test_the_last_row_of_the_volume_is_the_low_reclaimed_land_in_the_south(made):
    # Band 5 is 15 m above band 20, and so above the ground there. Band 20 is in fill that liquefies.
    volume = gdal.Open(made["volume.tif"])
    assert (volume.GetRasterBand(5).ReadAsArray()[-1] == NODATA).all()
    assert np.median(volume.GetRasterBand(20).ReadAsArray()[-1]) < 1
