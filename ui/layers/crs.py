"""Between any CRS and the engine's JGD2011 longitude and latitude."""

from __future__ import annotations

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QCoreApplication, QThread

PLANE_ZONES = range(6669, 6688)


def jgd2011() -> QgsCoordinateReferenceSystem:
    return QgsCoordinateReferenceSystem("EPSG:6668")


def clear_crs_cache() -> None:
    """In QGIS 3.22 a cached CRS that a worker thread made goes blank, yet stays "valid", when that thread ends."""
    if QThread.currentThread() is QCoreApplication.instance().thread():
        QgsCoordinateReferenceSystem.invalidateCache()
        jgd2011()  # into the cache from this thread, before a worker asks


def recreate_crs(crs: QgsCoordinateReferenceSystem) -> QgsCoordinateReferenceSystem:
    fresh = QgsCoordinateReferenceSystem(crs.authid() or crs.toWkt())
    fresh.setCoordinateEpoch(crs.coordinateEpoch())
    return fresh if fresh.isValid() else crs


def is_tokyo_datum(crs: QgsCoordinateReferenceSystem) -> bool:
    return crs.geographicCrsAuthId() == "EPSG:4301" or 'DATUM["Tokyo"' in crs.toWkt()


def nearest_plane_zone(lon: float, lat: float) -> QgsCoordinateReferenceSystem:
    """The plane rectangular zone whose area is nearest: true to scale, with north up."""

    def remoteness(crs: QgsCoordinateReferenceSystem) -> tuple[bool, float]:
        area = crs.bounds()
        return not area.intersects(QgsRectangle(lon, lat, lon, lat)), area.center().distance(lon, lat)

    return min((QgsCoordinateReferenceSystem(f"EPSG:{code}") for code in PLANE_ZONES), key=remoteness)
