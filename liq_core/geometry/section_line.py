"""The stations along a section line, and the boreholes near it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array
from ..errors import InputError
from ..text import tr
from .geodesy import LocalFrame

_STATION_COUNT = 800
_MIN_LENGTH_M = 1


class SectionLine(NamedTuple):
    """Evenly spaced stations: the distance of each from the start of the line, and its position."""

    distance_m: Array
    lonlat: Array


def make_section_line(vertices: Array) -> SectionLine:
    """Put stations along a line that is given as rows of longitude and latitude."""
    xy = LocalFrame.around(vertices).project(vertices)
    segment_lengths_m = np.hypot(*np.diff(xy, axis=0).T)
    vertex_distance_m = np.concatenate([[0], np.cumsum(segment_lengths_m)])
    length_m = vertex_distance_m[-1]
    if np.isnan(length_m) or length_m < _MIN_LENGTH_M:
        raise InputError(tr("The section line has no length. Draw it again."))
    station_distance_m = np.linspace(0, length_m, _STATION_COUNT)
    lon = np.interp(station_distance_m, vertex_distance_m, vertices[:, 0])
    lat = np.interp(station_distance_m, vertex_distance_m, vertices[:, 1])
    return SectionLine(station_distance_m, np.column_stack([lon, lat]))


def holes_near_line(line: SectionLine, lonlat: Array, max_offset_m: float, max_count: int) -> tuple[Array, Array]:
    """The indices of the boreholes to draw, and their distances along the line in metres.

    Each borehole needs the line's length divided by `max_count`. Of two that would overlap, the nearer is kept.
    """
    frame = LocalFrame.around(line.lonlat)
    offset_m, station = cKDTree(frame.project(line.lonlat)).query(frame.project(lonlat))
    along_m = line.distance_m[station]
    near_count = int((offset_m <= max_offset_m).sum())
    kept: list[int] = []
    for hole in np.argsort(offset_m, kind="stable")[:near_count]:
        if (np.abs(along_m[kept] - along_m[hole]) >= line.distance_m[-1] / max_count).all():
            kept.append(hole)
    return np.array(kept, dtype=int), along_m[kept]
