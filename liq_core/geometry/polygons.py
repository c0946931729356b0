"""Many polygons as flat arrays.

A city has too many cells to hold as shapely objects, above all with shapely 1.8, so shapes are built only for
the few that need exact geometry.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from shapely.geometry import MultiPolygon, Polygon

from ..arrays import Array, expand_ranges, run_starts, safe_divide, sum_by
from .geodesy import metres_per_degree

_POLYGON, _MULTIPOLYGON, _COLLECTION = 3, 6, 7
_ONE_RING = struct.pack("<BII", 1, _POLYGON, 1)
_HEADS = (_ONE_RING, struct.pack("<BII", 1, _MULTIPOLYGON, 1) + _ONE_RING)
_WKB_25D = 0x80000000


@dataclass(frozen=True, eq=False)
class Polygons:
    """Closed rings, sorted by the polygon that owns them. A polygon with no ring has NaN bounds and centre."""

    count: int
    coords: Array
    ring_size: Array
    ring_owner: Array
    ring_is_hole: Array

    def __len__(self) -> int:
        return self.count

    @classmethod
    def from_bounds(cls, bounds: Array) -> Polygons:
        """Rectangles, from rows of west, south, east, north."""
        count = len(bounds)
        coords = np.asarray(bounds, dtype=float)[:, [0, 1, 2, 1, 2, 3, 0, 3, 0, 1]].reshape(-1, 2)
        return cls(count, coords, np.full(count, 5), np.arange(count), np.zeros(count, dtype=bool))

    @classmethod
    def from_shapes(cls, shapes: Iterable[Any]) -> Polygons:
        """From shapely polygons in JGD2011 longitude and latitude."""
        return cls.from_wkb([b"" if shape is None or shape.is_empty else shape.wkb for shape in shapes])

    @classmethod
    def from_wkb(cls, blobs: Sequence[bytes]) -> Polygons:
        lengths = np.fromiter(map(len, blobs), dtype=np.intp, count=len(blobs))
        coords, rings = [np.empty((0, 2))], [np.empty((0, 3), dtype=np.intp)]
        pending = lengths > 0
        for length in np.unique(lengths[pending]).tolist():
            members = np.flatnonzero(lengths == length)
            block = np.frombuffer(b"".join([blobs[i] for i in members.tolist()]), np.uint8).reshape(-1, length)
            # Nearly every cell and footprint is one plain ring; those of one length are read together.
            for head in _HEADS:
                size, rest = divmod(length - len(head) - 4, 16)
                if size >= 4 and not rest:
                    plain = (block[:, : len(head)] == np.frombuffer(head, np.uint8)).all(axis=1)
                    coords.append(block[plain, len(head) + 4 :].copy().reshape(-1).view("<f8").reshape(-1, 2))
                    rings.append(np.column_stack(np.broadcast_arrays(size, members[plain], 0)))
                    pending[members[plain]] = False
        for owner in np.flatnonzero(pending).tolist():
            for ring, is_hole in _Reader(blobs[owner]).rings():
                coords.append(ring)
                rings.append(np.array([[len(ring), owner, is_hole]]))
        sizes, owners, holes = np.concatenate(rings).T
        order = np.argsort(owners, kind="stable")
        vertices = expand_ranges((np.cumsum(sizes) - sizes)[order], sizes[order])[1]
        return cls(len(blobs), np.concatenate(coords)[vertices], sizes[order], owners[order], holes[order] > 0)

    def transformed(self, transform: Callable[[Array], Array]) -> Polygons:
        return replace(self, coords=transform(self.coords))

    @cached_property
    def ring_start(self) -> Array:
        return np.cumsum(self.ring_size) - self.ring_size

    @cached_property
    def vertex_count(self) -> Array:
        return sum_by(self.ring_owner, self.ring_size, self.count).astype(np.intp)

    @cached_property
    def vertex_start(self) -> Array:
        return np.cumsum(self.vertex_count) - self.vertex_count

    @cached_property
    def starts_edge(self) -> Array:
        """False for the vertex that closes each ring."""
        starts = np.ones(len(self.coords), dtype=bool)
        starts[self.ring_start + self.ring_size - 1] = False
        return starts

    @cached_property
    def bounds(self) -> Array:
        bounds = np.full((self.count, 4), np.nan)
        first = run_starts(self.ring_owner)
        for columns, extreme in ((slice(0, 2), np.minimum), (slice(2, 4), np.maximum)):
            bounds[self.ring_owner[first], columns] = extreme.reduceat(self.coords, self.ring_start[first])
        return bounds

    @cached_property
    def _moments(self) -> Array:
        """Area, and its moments about each polygon's own corner, which keeps the digits of a small cell."""
        x, y = (self.coords - np.repeat(self.bounds[:, :2], self.vertex_count, axis=0)).T
        next_x, next_y = np.roll(x, -1), np.roll(y, -1)
        cross = (x * next_y - next_x * y) * self.starts_edge
        area, moment_x, moment_y = (
            np.add.reduceat(terms, self.ring_start)
            for terms in (cross / 2, cross * (x + next_x) / 6, cross * (y + next_y) / 6)
        )
        sign = np.sign(area) * np.where(self.ring_is_hole, -1, 1)
        return np.array([sum_by(self.ring_owner, sign * values, self.count) for values in (area, moment_x, moment_y)])

    @property
    def areas(self) -> Array:
        """In the square of the coordinates' unit."""
        return self._moments[0]

    @cached_property
    def areas_m2(self) -> Array:
        return self.areas * np.prod(metres_per_degree(self.centres[:, 1]), axis=0)

    @cached_property
    def centres(self) -> Array:
        """Centroids; the middle of the bounds where a polygon is too broken to have one."""
        low, size = self.bounds[:, :2], self.bounds[:, 2:] - self.bounds[:, :2]
        offset = safe_divide(self._moments[1:], self.areas).T
        return low + np.where((offset >= 0) & (offset <= size), offset, size / 2)

    @cached_property
    def is_rectangle(self) -> Array:
        box = np.prod(self.bounds[:, 2:] - self.bounds[:, :2], axis=1)
        return (self.vertex_count == 5) & (np.abs(box - self.areas) <= 1e-7 * box)

    def shape(self, index: int) -> Any:
        """One polygon as shapely has it."""
        parts: list[list[Array]] = []
        for ring in range(*np.searchsorted(self.ring_owner, [index, index + 1])):
            coords = self.coords[self.ring_start[ring] : self.ring_start[ring] + self.ring_size[ring]]
            if self.ring_is_hole[ring]:
                parts[-1].append(coords)
            else:
                parts.append([coords])
        polygons = [Polygon(shell, holes) for shell, *holes in parts]
        return polygons[0] if len(polygons) == 1 else MultiPolygon(polygons)


class _Reader:
    """The rings of any linear WKB polygon, with or without Z and M."""

    def __init__(self, blob: bytes) -> None:
        self._blob, self._offset, self._order = blob, 0, "<"

    def rings(self) -> Iterator[tuple[Array, bool]]:
        self._order = "<" if self._blob[self._offset] else ">"
        self._offset += 1
        code = self._integer()
        extra, kind = divmod(code & 0xFFFF, 1000)
        dimensions = 2 + (0, 1, 1, 2)[extra] + bool(code & _WKB_25D)
        if kind not in (_POLYGON, _MULTIPOLYGON, _COLLECTION):
            self._blob = self._blob[: self._offset]
            return
        has_shell = False
        for number in range(self._integer()):
            if kind != _POLYGON:
                yield from self.rings() if self._offset < len(self._blob) else ()
                continue
            size = self._integer()
            ring = np.frombuffer(self._blob, self._order + "f8", size * dimensions, self._offset).reshape(
                -1, dimensions
            )[:, :2]
            self._offset += size * dimensions * 8
            has_shell |= number == 0 and size >= 3
            if has_shell and size >= 3:
                yield (ring if size > 3 and (ring[0] == ring[-1]).all() else np.vstack([ring, ring[:1]])), number > 0

    def _integer(self) -> int:
        self._offset += 4
        return int(struct.unpack_from(self._order + "I", self._blob, self._offset - 4)[0])
