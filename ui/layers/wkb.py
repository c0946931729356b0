"""Many features' shapes as WKB, which both the engine and a GeoPackage take without QGIS."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsWkbTypes

from ...liq_core.arrays import Array
from ...liq_core.geometry.polygons import Polygons

_POINT, _LINE, _POLYGON, _MULTIPOINT, _MULTILINE, _MULTIPOLYGON = range(1, 7)
_WKB_CODES = {
    QgsWkbTypes.Type.Point: _POINT,
    QgsWkbTypes.Type.LineString: _LINE,
    QgsWkbTypes.Type.Polygon: _POLYGON,
    QgsWkbTypes.Type.MultiPoint: _MULTIPOINT,
    QgsWkbTypes.Type.MultiLineString: _MULTILINE,
    QgsWkbTypes.Type.MultiPolygon: _MULTIPOLYGON,
}
_PART_CODES = {_MULTIPOINT: _POINT, _MULTILINE: _LINE, _MULTIPOLYGON: _POLYGON}
_LITTLE_ENDIAN = 1
_TYPE_AND_COUNT = struct.Struct("<BII")
_COUNT = struct.Struct("<I")
_VERTEX_BYTES = 16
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


def all_plain_wkb(shapes: Sequence[bytes], wkb_type: Any) -> bool:
    """Whether every shape that is present is whole, flat, little-endian WKB of the layer's own type."""
    code = _WKB_CODES.get(wkb_type)
    if code is None:
        return not any(shapes)
    if code == _POINT:
        # Boreholes are many, and all their points must be alike, so one of each kind is enough to check.
        shapes = list({(wkb[:5], len(wkb)): wkb for wkb in shapes}.values())
    try:
        return all(_end_of_geometry(wkb, 0, code) == len(wkb) for wkb in shapes if wkb)
    except (struct.error, ValueError):
        return False


def _end_of_geometry(wkb: bytes, start: int, code: int) -> int:
    """The offset after the geometry that begins at `start`. Raises ValueError unless it is of the type `code`."""
    byte_order, found_code, count = _TYPE_AND_COUNT.unpack_from(wkb, start)
    if byte_order != _LITTLE_ENDIAN or found_code != code:
        raise ValueError(found_code)
    if code == _POINT:
        return start + _POINT_BYTES
    offset = start + _TYPE_AND_COUNT.size
    if code == _LINE:
        return int(offset + count * _VERTEX_BYTES)
    for _ in range(count):
        if code == _POLYGON:
            (vertex_count,) = _COUNT.unpack_from(wkb, offset)
            offset += _COUNT.size + vertex_count * _VERTEX_BYTES
        else:
            offset = _end_of_geometry(wkb, offset, _PART_CODES[code])
    return offset


def plain_bounds(shapes: Sequence[bytes], wkb_type: Any) -> Array | None:
    """West, south, east and north of each shape, or NaN for a feature without one.

    The result is None unless all are flat points or polygons of the layer's own type, and none is empty.
    """
    code = _WKB_CODES.get(wkb_type)
    if code not in (_POINT, _POLYGON, _MULTIPOLYGON) or not all_plain_wkb(shapes, wkb_type):
        return None
    bounds = np.tile(points_in(shapes), 2) if code == _POINT else Polygons.from_wkb(shapes).bounds
    has_shape = np.fromiter(map(bool, shapes), bool, len(shapes))
    # An empty geometry needs a flag in its GeoPackage header, which GDAL sets.
    return bounds if np.isfinite(bounds[has_shape]).all() else None
