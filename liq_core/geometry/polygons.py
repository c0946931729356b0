"""Many polygons as flat arrays.

A city has too many cells to hold as shapely objects, above all with shapely 1.8, so shapes are built only for
the few that need exact geometry.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from shapely.geometry import MultiPolygon, Polygon

from ..arrays import Array, expand_ranges, run_starts, safe_divide, sum_by
from .geodesy import metres_per_degree
from .wkb_rings import read_rings

_RECTANGLE_RING_SIZE = 5
_RECTANGLE_AREA_TOLERANCE = 1e-7


class _Moments(NamedTuple):
    area: Array
    first_moments: Array
    """Two rows: the area times the centroid's offset in x, and in y, from the south-west corner of the bounds."""


@dataclass(frozen=True, eq=False)
class Polygons:
    """Closed rings, sorted by the polygon that they belong to. A polygon with no ring has NaN bounds and centre."""

    count: int
    """The number of polygons."""
    coords: Array
    """A row of x and y for each vertex, ring after ring."""
    ring_size: Array
    """The number of vertices in each ring, including the one that closes it."""
    ring_owner: Array
    """The index of each ring's polygon."""
    ring_is_hole: Array
    """Whether each ring is an inner ring."""

    def __len__(self) -> int:
        return self.count

    @classmethod
    def from_bounds(cls, bounds: Array) -> Polygons:
        """Make rectangles from rows of west, south, east and north."""
        count = len(bounds)
        west, south, east, north = range(4)
        ring_columns = [west, south, east, south, east, north, west, north, west, south]
        coords = np.asarray(bounds, dtype=float)[:, ring_columns].reshape(-1, 2)
        return cls(count, coords, np.full(count, _RECTANGLE_RING_SIZE), np.arange(count), np.zeros(count, dtype=bool))

    @classmethod
    def from_shapes(cls, shapes: Iterable[Any]) -> Polygons:
        """Convert shapely polygons in JGD2011 longitude and latitude. None gives a polygon with no ring."""
        return cls.from_wkb([b"" if shape is None or shape.is_empty else shape.wkb for shape in shapes])

    @classmethod
    def from_wkb(cls, blobs: Sequence[bytes]) -> Polygons:
        """Read one polygon or multipolygon from each WKB blob. An empty blob gives a polygon with no ring."""
        rings = read_rings(blobs)
        order = np.argsort(rings.owner, kind="stable")
        ring_starts = np.cumsum(rings.size) - rings.size
        _, vertices = expand_ranges(ring_starts[order], rings.size[order])
        return cls(len(blobs), rings.coords[vertices], rings.size[order], rings.owner[order], rings.is_inner[order])

    def transformed(self, transform: Callable[[Array], Array]) -> Polygons:
        """The same polygons, with `transform` applied to the rows of `coords`."""
        return replace(self, coords=transform(self.coords))

    @cached_property
    def ring_start(self) -> Array:
        """The row in `coords` of each ring's first vertex."""
        return np.cumsum(self.ring_size) - self.ring_size

    @cached_property
    def vertex_count(self) -> Array:
        """The number of vertices in all the rings of each polygon."""
        return sum_by(self.ring_owner, self.ring_size, self.count).astype(np.intp)

    @cached_property
    def vertex_start(self) -> Array:
        """The row in `coords` of each polygon's first vertex."""
        return np.cumsum(self.vertex_count) - self.vertex_count

    @cached_property
    def starts_edge(self) -> Array:
        """Whether an edge starts at each vertex. It is False for the vertex that closes a ring."""
        starts_edge = np.ones(len(self.coords), dtype=bool)
        starts_edge[self.ring_start + self.ring_size - 1] = False
        return starts_edge

    @cached_property
    def bounds(self) -> Array:
        """A row of west, south, east and north for each polygon."""
        is_first_ring = run_starts(self.ring_owner)
        owners = self.ring_owner[is_first_ring]
        first_vertices = self.ring_start[is_first_ring]
        bounds = np.full((self.count, 4), np.nan)
        bounds[owners, :2] = np.minimum.reduceat(self.coords, first_vertices)
        bounds[owners, 2:] = np.maximum.reduceat(self.coords, first_vertices)
        return bounds

    @cached_property
    def _moments(self) -> _Moments:
        """The shoelace formula. It measures from each polygon's corner, which keeps the digits of a small cell."""
        x, y = (self.coords - np.repeat(self.bounds[:, :2], self.vertex_count, axis=0)).T
        next_x = np.roll(x, -1)
        next_y = np.roll(y, -1)
        cross = (x * next_y - next_x * y) * self.starts_edge
        ring_area = np.add.reduceat(cross / 2, self.ring_start)
        ring_moment_x = np.add.reduceat(cross * (x + next_x) / 6, self.ring_start)
        ring_moment_y = np.add.reduceat(cross * (y + next_y) / 6, self.ring_start)
        # Whichever way they run, outer rings add and inner rings subtract.
        sign = np.sign(ring_area) * np.where(self.ring_is_hole, -1, 1)

        def sum_of_rings(ring_values: Array) -> Array:
            return sum_by(self.ring_owner, sign * ring_values, self.count)

        return _Moments(sum_of_rings(ring_area), np.array([sum_of_rings(ring_moment_x), sum_of_rings(ring_moment_y)]))

    @property
    def areas(self) -> Array:
        """The area of each polygon, in the square of the coordinates' unit."""
        return self._moments.area

    @cached_property
    def areas_m2(self) -> Array:
        """The area of each polygon in square metres. The coordinates must be in degrees."""
        lon_degree_m, lat_degree_m = metres_per_degree(self.centres[:, 1])
        return self.areas * (lon_degree_m * lat_degree_m)

    @cached_property
    def centres(self) -> Array:
        """The centroid of each polygon, or the middle of its bounds if it is too broken to have one."""
        south_west = self.bounds[:, :2]
        size = self.bounds[:, 2:] - south_west
        offset = safe_divide(self._moments.first_moments, self.areas).T
        return south_west + np.where((offset >= 0) & (offset <= size), offset, size / 2)

    @cached_property
    def is_rectangle(self) -> Array:
        """Whether each polygon is a rectangle whose sides are parallel to the axes."""
        bounds_area = np.prod(self.bounds[:, 2:] - self.bounds[:, :2], axis=1)
        fills_bounds = np.abs(bounds_area - self.areas) <= _RECTANGLE_AREA_TOLERANCE * bounds_area
        return (self.vertex_count == _RECTANGLE_RING_SIZE) & fills_bounds

    def shape(self, index: int) -> Any:
        """One polygon as a shapely Polygon or MultiPolygon."""
        first_ring, end_ring = np.searchsorted(self.ring_owner, [index, index + 1])
        rings_by_part: list[list[Array]] = []
        for ring in range(first_ring, end_ring):
            start = self.ring_start[ring]
            coords = self.coords[start : start + self.ring_size[ring]]
            if self.ring_is_hole[ring]:
                rings_by_part[-1].append(coords)
            else:
                rings_by_part.append([coords])
        parts = [Polygon(outer_ring, inner_rings) for outer_ring, *inner_rings in rings_by_part]
        return parts[0] if len(parts) == 1 else MultiPolygon(parts)
