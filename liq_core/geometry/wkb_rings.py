"""Read the rings of many polygons from well-known binary (WKB)."""

from __future__ import annotations

import struct
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array

_POLYGON = 3
_MULTIPOLYGON = 6
_COLLECTION = 7
_LITTLE_ENDIAN = 1
_INTEGER_BYTES = 4
_FLOAT_BYTES = 8
_OLD_Z_FLAG = 0x80000000
_ISO_DIMENSIONS = (2, 3, 3, 4)
"""The coordinates of a vertex, by the thousands of the type code: plain, Z, M and ZM."""
_MIN_CLOSED_RING_SIZE = 4
_POLYGON_OF_ONE_RING = struct.pack("<BII", _LITTLE_ENDIAN, _POLYGON, 1)
_MULTIPOLYGON_OF_ONE_RING = struct.pack("<BII", _LITTLE_ENDIAN, _MULTIPOLYGON, 1) + _POLYGON_OF_ONE_RING


class Rings(NamedTuple):
    """Closed rings. `coords` has the vertices of each in turn, and the other arrays have an entry for each ring."""

    coords: Array
    size: Array
    owner: Array
    """The index of the polygon that the ring belongs to."""
    is_inner: Array


def read_rings(blobs: Sequence[bytes]) -> Rings:
    """The rings of all the polygons. Those of one polygon are in order, but the polygons are not."""
    lengths = np.fromiter(map(len, blobs), dtype=np.intp, count=len(blobs))
    batches = [Rings(np.empty((0, 2)), np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0, bool))]
    is_unread = lengths > 0
    for length in np.unique(lengths[is_unread]).tolist():
        for rings in _read_single_rings(blobs, np.flatnonzero(lengths == length), length):
            batches.append(rings)
            is_unread[rings.owner] = False
    for owner in np.flatnonzero(is_unread).tolist():
        for coords, is_inner in _WkbReader(blobs[owner]).rings():
            batches.append(Rings(coords, np.array([len(coords)]), np.array([owner]), np.array([is_inner])))
    return Rings(*map(np.concatenate, zip(*batches)))


def _read_single_rings(blobs: Sequence[bytes], owners: Array, length: int) -> Iterator[Rings]:
    """Read together the blobs of one length that are a single 2D ring, as nearly all cells and footprints are."""
    joined = b"".join([blobs[owner] for owner in owners.tolist()])
    byte_rows = np.frombuffer(joined, np.uint8).reshape(-1, length)
    for header in (_POLYGON_OF_ONE_RING, _MULTIPOLYGON_OF_ONE_RING):
        coords_start = len(header) + _INTEGER_BYTES
        size, spare_bytes = divmod(length - coords_start, 2 * _FLOAT_BYTES)
        if size < _MIN_CLOSED_RING_SIZE or spare_bytes:
            continue
        has_header = (byte_rows[:, : len(header)] == np.frombuffer(header, np.uint8)).all(axis=1)
        coords = byte_rows[has_header, coords_start:].copy().reshape(-1).view("<f8").reshape(-1, 2)
        count = int(has_header.sum())
        yield Rings(coords, np.full(count, size), owners[has_header], np.zeros(count, dtype=bool))


class _WkbReader:
    """Reads any polygon, multipolygon or collection with straight edges, with or without Z and M."""

    def __init__(self, blob: bytes) -> None:
        self._blob = blob
        self._offset = 0
        self._byte_order = "<"

    def rings(self) -> Iterator[tuple[Array, bool]]:
        """Yield the vertices of each ring of the next geometry, and whether it is an inner ring."""
        self._byte_order = "<" if self._blob[self._offset] else ">"
        self._offset += 1
        type_code = self._read_integer()
        thousands, geometry_type = divmod(type_code & 0xFFFF, 1000)
        dimensions = _ISO_DIMENSIONS[thousands]
        if type_code & _OLD_Z_FLAG:
            dimensions += 1
        if geometry_type == _POLYGON:
            yield from self._polygon_rings(dimensions)
        elif geometry_type in (_MULTIPOLYGON, _COLLECTION):
            for _ in range(self._read_integer()):
                if self._offset < len(self._blob):
                    yield from self.rings()
        else:
            # The length of any other geometry is not known, so nothing after it can be read.
            self._offset = len(self._blob)

    def _polygon_rings(self, dimensions: int) -> Iterator[tuple[Array, bool]]:
        """A ring of fewer than three vertices is skipped. If that is the outer ring, so are the inner ones."""
        has_outer_ring = False
        for ring_number in range(self._read_integer()):
            coords = self._read_vertices(dimensions)
            if len(coords) < 3:
                continue
            is_inner = ring_number > 0
            if not is_inner:
                has_outer_ring = True
            if has_outer_ring:
                yield _closed(coords), is_inner

    def _read_vertices(self, dimensions: int) -> Array:
        count = self._read_integer() * dimensions
        values = np.frombuffer(self._blob, self._byte_order + "f8", count, self._offset)
        self._offset += count * _FLOAT_BYTES
        return values.reshape(-1, dimensions)[:, :2]

    def _read_integer(self) -> int:
        (integer,) = struct.unpack_from(self._byte_order + "I", self._blob, self._offset)
        self._offset += _INTEGER_BYTES
        return int(integer)


def _closed(coords: Array) -> Array:
    if len(coords) >= _MIN_CLOSED_RING_SIZE and (coords[0] == coords[-1]).all():
        return coords
    return np.vstack([coords, coords[:1]])
