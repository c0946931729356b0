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
from .crs import PLANE_ZONE_EPSG_CODES, TOKYO_DATUM_ID, is_tokyo_datum, jgd2011

_POINTS_PER_BATCH = 200_000
_MAX_SPLITS = 8
_WKB_LINE_HEADER_BYTES = 9
_ZONE_1_EPSG_CODES = (6669, 2443, 30161)
"""The first plane rectangular zone on JGD2011, JGD2000 and the Tokyo datum. The other zones follow in order."""
_WHOLE_WORLD = (-180.0, -90.0, 180.0, 90.0)
_SAMPLES_PER_SIDE = 9


class Reprojection:
    """Transform positions between a layer's CRS and JGD2011 degrees. `name` is the layer's name, for messages.

    Positions are arrays of shape (points, 2), and become NaN if they cannot be transformed. The Tokyo datum is shifted
    by the engine, because without a grid file PROJ does not shift it at all and gives no warning.
    """

    def __init__(
        self, crs: QgsCoordinateReferenceSystem, name: str, context: QgsCoordinateTransformContext | None = None
    ) -> None:
        if not crs.isValid():
            raise InputError(tr("{layer} has no CRS. Set it under Layer Properties > Source.", layer=name))
        self._is_tokyo_datum = is_tokyo_datum(crs)
        geographic_crs = QgsCoordinateReferenceSystem(TOKYO_DATUM_ID) if self._is_tokyo_datum else jgd2011()
        context = context or QgsCoordinateTransformContext()
        self._to_geographic = QgsCoordinateTransform(crs, geographic_crs, context)
        self._from_geographic = QgsCoordinateTransform(geographic_crs, crs, context)

    def to_lonlat(self, xy: Array) -> Array:
        lonlat = _transform(self._to_geographic, xy)
        return tokyo_to_jgd(lonlat) if self._is_tokyo_datum else lonlat

    def from_lonlat(self, lonlat: Array) -> Array:
        if self._is_tokyo_datum:
            lonlat = jgd_to_tokyo(lonlat)
        return _transform(self._from_geographic, lonlat)

    def bounds(self, extent: QgsRectangle) -> tuple[float, float, float, float]:
        """The west, south, east and north, in JGD2011 degrees, of an extent in the layer's CRS."""
        # The sides become curves, so a grid of points is transformed and not only the corners.
        x, y = np.meshgrid(
            np.linspace(extent.xMinimum(), extent.xMaximum(), _SAMPLES_PER_SIDE),
            np.linspace(extent.yMinimum(), extent.yMaximum(), _SAMPLES_PER_SIDE),
        )
        lon, lat = self.to_lonlat(np.column_stack([x.ravel(), y.ravel()])).T
        return lon.min(), lat.min(), lon.max(), lat.max()


def table_crs(
    crs: QgsCoordinateReferenceSystem, axes: Axes, context: QgsCoordinateTransformContext | None = None
) -> TableCrs | None:
    """Describe to the engine the CRS of the coordinates in a borehole table. It is None if no CRS was chosen."""
    if not crs.isValid():
        return None
    box = crs.bounds()
    area_of_use = _WHOLE_WORLD if box.isEmpty() else (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())
    to_lonlat = Reprojection(crs, "", context).to_lonlat
    return TableCrs(to_lonlat, crs.isGeographic(), area_of_use, axes, _plane_zone_number(crs.postgisSrid()))


def _plane_zone_number(epsg_code: int) -> int | None:
    """The number of a plane rectangular zone, from 1 to 19, or None for any other CRS."""
    for zone_1_code in _ZONE_1_EPSG_CODES:
        zone_number = epsg_code - zone_1_code + 1
        if 1 <= zone_number <= len(PLANE_ZONE_EPSG_CODES):
            return zone_number
    return None


def _transform(transform: QgsCoordinateTransform, xy: Array) -> Array:
    if transform.isShortCircuited():
        return xy
    transformed = np.full(xy.shape, np.nan)
    finite_rows = np.flatnonzero(np.isfinite(xy).all(axis=1))
    for start in range(0, len(finite_rows), _POINTS_PER_BATCH):
        rows = finite_rows[start : start + _POINTS_PER_BATCH]
        transformed[rows] = _transform_batch(transform, xy[rows], _MAX_SPLITS)
    return np.where(np.isfinite(transformed), transformed, np.nan)


def _transform_batch(transform: QgsCoordinateTransform, xy: Array, splits_left: int) -> Array:
    # As the vertices of one line, all the points are transformed in a single call to C++.
    line = QgsLineString(xy[:, 0].tolist(), xy[:, 1].tolist())
    try:
        line.transform(transform)
    except QgsCsException:
        # One bad point makes the whole line fail, so each half is tried separately.
        if len(xy) == 1 or splits_left == 0:
            return np.full(xy.shape, np.nan)
        return np.concatenate([_transform_batch(transform, half, splits_left - 1) for half in np.array_split(xy, 2)])
    return np.frombuffer(bytes(line.asWkb()), float, offset=_WKB_LINE_HEADER_BYTES).reshape(-1, 2)
