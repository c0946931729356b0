"""Transform positions between any CRS and the engine's JGD2011 longitude and latitude."""

from __future__ import annotations

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsLineString,
    QgsRectangle,
)

from ...liq_core.arrays import Array
from ...liq_core.boreholes.positions import Axes, TableCrs
from ...liq_core.errors import InputError
from ...liq_core.geometry.geodesy import jgd_to_tokyo, tokyo_to_jgd
from ...liq_core.text import tr
from .crs import PLANE_ZONES, is_tokyo_datum, jgd2011

_BATCH = 200_000


_WKB_LINE_HEAD = 9


_FIRST_ZONES = (6669, 2443, 30161)
"""JGD2011, JGD2000 and Tokyo."""


_WHOLE_WORLD = (-180.0, -90.0, 180.0, 90.0)


class Reprojection:
    """The Tokyo datum is shifted here: without a grid file, PROJ moves it by nothing and says nothing."""

    def __init__(
        self, crs: QgsCoordinateReferenceSystem, name: str, context: QgsCoordinateTransformContext | None = None
    ) -> None:
        if not crs.isValid():
            raise InputError(tr("{layer} has no CRS. Set it under Layer Properties > Source.", layer=name))
        self._tokyo = is_tokyo_datum(crs)
        geographic = QgsCoordinateReferenceSystem("EPSG:4301") if self._tokyo else jgd2011()
        context = context or QgsCoordinateTransformContext()
        self._forward = QgsCoordinateTransform(crs, geographic, context)
        self._backward = QgsCoordinateTransform(geographic, crs, context)

    def to_lonlat(self, xy: Array) -> Array:
        lonlat = _transform(self._forward, xy)
        return tokyo_to_jgd(lonlat) if self._tokyo else lonlat

    def from_lonlat(self, lonlat: Array) -> Array:
        return _transform(self._backward, jgd_to_tokyo(lonlat) if self._tokyo else lonlat)

    def bounds(self, extent: QgsRectangle) -> tuple[float, float, float, float]:
        """West, south, east and north of an extent."""
        x, y = np.meshgrid(
            np.linspace(extent.xMinimum(), extent.xMaximum(), 9), np.linspace(extent.yMinimum(), extent.yMaximum(), 9)
        )
        lon, lat = self.to_lonlat(np.column_stack([x.ravel(), y.ravel()])).T
        return lon.min(), lat.min(), lon.max(), lat.max()


def table_crs(
    crs: QgsCoordinateReferenceSystem, axes: Axes, context: QgsCoordinateTransformContext | None = None
) -> TableCrs | None:
    if not crs.isValid():
        return None
    box, code = crs.bounds(), crs.postgisSrid()
    area = _WHOLE_WORLD if box.isEmpty() else (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())
    zone = next((code - first + 1 for first in _FIRST_ZONES if 0 <= code - first < len(PLANE_ZONES)), None)
    return TableCrs(Reprojection(crs, "", context).to_lonlat, crs.isGeographic(), area, axes, zone)


def _transform(transform: QgsCoordinateTransform, xy: Array) -> Array:
    """NaN for what cannot be transformed."""
    if transform.isShortCircuited():
        return xy
    result = np.full(xy.shape, np.nan)
    finite = np.flatnonzero(np.isfinite(xy).all(axis=1))
    for start in range(0, len(finite), _BATCH):
        rows = finite[start : start + _BATCH]
        result[rows] = _transform_batch(transform, xy[rows])
    return np.where(np.isfinite(result), result, np.nan)


def _transform_batch(transform: QgsCoordinateTransform, xy: Array, splits: int = 8) -> Array:
    # One line string carries all the points through C++ at once.
    line = QgsLineString(xy[:, 0].tolist(), xy[:, 1].tolist())
    try:
        line.transform(transform)
    except QgsCsException:
        if len(xy) == 1 or not splits:
            return np.full(xy.shape, np.nan)
        return np.concatenate([_transform_batch(transform, half, splits - 1) for half in np.array_split(xy, 2)])
    return np.frombuffer(bytes(line.asWkb()), float, offset=_WKB_LINE_HEAD).reshape(-1, 2)
