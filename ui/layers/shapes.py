"""Many features' shapes as WKB, which both the engine and a GeoPackage take without QGIS."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsWkbTypes

from ...liq_core.arrays import Array
from ...liq_core.geometry.polygons import Polygons

_POINT, _POLYGON, _MULTIPOLYGON = 1, 3, 6
_POINT_BYTES = 21


def geometry_from(wkb: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    if wkb:
        geometry.fromWkb(wkb)
    return geometry


def wkb_of(geometry: QgsGeometry) -> bytes:
    return bytes(geometry.asWkb().data())


def points_in(shapes: Sequence[bytes]) -> Array:
    """NaN for a feature with no shape."""
    xy = np.full((len(shapes), 2), np.nan)
    present = np.fromiter(map(len, shapes), np.intp, len(shapes)) >= _POINT_BYTES
    xy[present] = np.frombuffer(b"".join([own[5:_POINT_BYTES] for own in shapes]), "<f8").reshape(-1, 2)
    return xy


def as_points(xy: Array) -> list[bytes]:
    return _packed(struct.pack("<BI", 1, _POINT), xy)


def as_rectangles(bounds: Array) -> list[bytes]:
    return _packed(struct.pack("<BIII", 1, _POLYGON, 1, 5), bounds[:, [0, 1, 2, 1, 2, 3, 0, 3, 0, 1]])


def _packed(head: bytes, numbers: Array) -> list[bytes]:
    data, size = np.ascontiguousarray(numbers, "<f8").tobytes(), 8 * numbers.shape[1]
    known = np.isfinite(numbers).all(axis=1).tolist()
    return [head + data[row * size : (row + 1) * size] if is_known else b"" for row, is_known in enumerate(known)]


def plain_bounds(shapes: Sequence[bytes], wkb_type: Any) -> Array | None:
    """West, south, east and north of each, if all are flat points or polygons of the layer's own type."""
    types = QgsWkbTypes.Type
    code = {types.Point: _POINT, types.Polygon: _POLYGON, types.MultiPolygon: _MULTIPOLYGON}.get(wkb_type)
    if code is None or not {own[:5] for own in shapes} <= {b"", struct.pack("<BI", 1, code)}:
        return None
    return np.tile(points_in(shapes), 2) if code == _POINT else Polygons.from_wkb(shapes).bounds
