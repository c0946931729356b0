"""Geometries as WKB (well-known binary), which the engine and a GeoPackage can both use without QGIS.

A feature that has no geometry is given empty bytes.
"""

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
_ORDER_AND_TYPE = struct.Struct("<BI")
_ORDER_TYPE_AND_COUNT = struct.Struct("<BII")
_COUNT = struct.Struct("<I")
_ONE_RING = _COUNT.pack(1)
_VERTEX_BYTES = 16
_POINT_BYTES = _ORDER_AND_TYPE.size + _VERTEX_BYTES


def geometry_from_wkb(wkb: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    if wkb:
        geometry.fromWkb(wkb)
    return geometry


def wkb_of(geometry: QgsGeometry) -> bytes:
    return bytes(geometry.asWkb().data())


def points_from_wkb(shapes: Sequence[bytes]) -> Array:
    """The x and y of little-endian points, with shape (features, 2). They are NaN for a feature with no geometry."""
    xy = np.full((len(shapes), 2), np.nan)
    has_point = np.fromiter(map(len, shapes), np.intp, len(shapes)) >= _POINT_BYTES
    coordinates = slice(_ORDER_AND_TYPE.size, _POINT_BYTES)
    xy[has_point] = np.frombuffer(b"".join([wkb[coordinates] for wkb in shapes]), "<f8").reshape(-1, 2)
    return xy


def points_to_wkb(xy: Array) -> list[bytes]:
    """A point for each row of x and y. A row with NaN gives no geometry."""
    return _pack_rows(_ORDER_AND_TYPE.pack(_LITTLE_ENDIAN, _POINT), xy)


def rectangles_to_wkb(bounds: Array) -> list[bytes]:
    """A polygon for each row of west, south, east and north. A row with NaN gives no geometry."""
    west, south, east, north = range(4)
    closed_ring = bounds[:, [west, south, east, south, east, north, west, north, west, south]]
    ring_count = 1
    vertex_count = 5
    header = _ORDER_TYPE_AND_COUNT.pack(_LITTLE_ENDIAN, _POLYGON, ring_count) + _COUNT.pack(vertex_count)
    return _pack_rows(header, closed_ring)


def _pack_rows(header: bytes, coordinates: Array) -> list[bytes]:
    """For each row, the header followed by the row's numbers, or empty bytes if any of them is not finite."""
    data = np.ascontiguousarray(coordinates, "<f8").tobytes()
    row_bytes = 8 * coordinates.shape[1]
    rows_are_finite = np.isfinite(coordinates).all(axis=1).tolist()
    return [
        header + data[row * row_bytes : (row + 1) * row_bytes] if is_finite else b""
        for row, is_finite in enumerate(rows_are_finite)
    ]


def all_plain_wkb(shapes: Sequence[bytes], wkb_type: Any) -> bool:
    """Whether every shape that is present is whole, flat, little-endian WKB of the layer's declared type."""
    code = _WKB_CODES.get(wkb_type)
    if code is None:
        return not any(shapes)
    if code == _POINT:
        # Boreholes are many, and all their points must be alike, so one of each kind is enough to check.
        shapes = list({(wkb[:5], len(wkb)): wkb for wkb in shapes}.values())
    elif code == _POLYGON:
        # So are the cells of a mesh. Polygons of one ring are alike if their counts and lengths are.
        shapes = list({(wkb[:13], len(wkb)) if wkb[5:9] == _ONE_RING else wkb: wkb for wkb in shapes}.values())
    try:
        return all(_end_of_geometry(wkb, 0, code) == len(wkb) for wkb in shapes if wkb)
    except (struct.error, ValueError):
        return False


def _end_of_geometry(wkb: bytes, start: int, code: int) -> int:
    """The offset after the geometry that begins at `start`. Raises ValueError unless it is of the type `code`."""
    byte_order, stored_code, count = _ORDER_TYPE_AND_COUNT.unpack_from(wkb, start)
    if byte_order != _LITTLE_ENDIAN or stored_code != code:
        raise ValueError(stored_code)
    if code == _POINT:
        return start + _POINT_BYTES
    offset = start + _ORDER_TYPE_AND_COUNT.size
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

    The result is None unless all are flat points or polygons of the layer's declared type, and none is empty.
    """
    code = _WKB_CODES.get(wkb_type)
    if code not in (_POINT, _POLYGON, _MULTIPOLYGON) or not all_plain_wkb(shapes, wkb_type):
        return None
    bounds = np.tile(points_from_wkb(shapes), 2) if code == _POINT else Polygons.from_wkb(shapes).bounds
    has_shape = np.fromiter(map(bool, shapes), bool, len(shapes))
    # An empty geometry needs a flag in its GeoPackage header, which GDAL sets.
    return bounds if np.isfinite(bounds[has_shape]).all() else None
