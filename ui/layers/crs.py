"""The coordinate reference systems of Japan.

This module is imported when QGIS starts, so it must not import a numerical library.
"""

from __future__ import annotations

from qgis.core import QgsCoordinateReferenceSystem, QgsRectangle
from qgis.PyQt.QtCore import QCoreApplication, QThread

PLANE_ZONE_EPSG_CODES = range(6669, 6688)
"""The 19 zones of the plane rectangular coordinate system (平面直角座標系) on JGD2011."""
TOKYO_DATUM_ID = "EPSG:4301"


def jgd2011() -> QgsCoordinateReferenceSystem:
    """Longitude and latitude on JGD2011, which is the engine's CRS."""
    return QgsCoordinateReferenceSystem("EPSG:6668")


def clear_crs_cache() -> None:
    """Empty QGIS's cache of CRSs. In any thread but the main one, this does nothing.

    In QGIS 3.22, a cached CRS that a worker thread made becomes blank when that thread ends, but is still "valid".
    """
    if QThread.currentThread() is QCoreApplication.instance().thread():
        QgsCoordinateReferenceSystem.invalidateCache()
        jgd2011()  # This caches it from the main thread, before any worker asks for it.


def recreate_crs(crs: QgsCoordinateReferenceSystem) -> QgsCoordinateReferenceSystem:
    """An equal CRS that is made in the calling thread, or `crs` itself if that fails."""
    new_crs = QgsCoordinateReferenceSystem(crs.authid() or crs.toWkt())
    new_crs.setCoordinateEpoch(crs.coordinateEpoch())
    return new_crs if new_crs.isValid() else crs


def is_tokyo_datum(crs: QgsCoordinateReferenceSystem) -> bool:
    return crs.geographicCrsAuthId() == TOKYO_DATUM_ID or 'DATUM["Tokyo"' in crs.toWkt()


def nearest_plane_zone(lon: float, lat: float) -> QgsCoordinateReferenceSystem:
    """The plane rectangular zone for a position. A map in that CRS is true to scale, and has north at the top.

    Zones whose area of use contains the position come first. Among them, the one with the nearest centre is chosen.
    """

    def sort_key(zone: QgsCoordinateReferenceSystem) -> tuple[bool, float]:
        area_of_use = zone.bounds()
        is_outside = not area_of_use.intersects(QgsRectangle(lon, lat, lon, lat))
        return is_outside, area_of_use.center().distance(lon, lat)

    return min((QgsCoordinateReferenceSystem(f"EPSG:{code}") for code in PLANE_ZONE_EPSG_CODES), key=sort_key)
