"""Stations along a line, and the boreholes beside it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array
from ..errors import InputError
from ..text import tr
from .geodesy import LocalFrame

_STATIONS = 800


class SectionLine(NamedTuple):
    distance_m: Array
    lonlat: Array


def make_section_line(line: Array) -> SectionLine:
    """Evenly spaced stations along rows of longitude and latitude."""
    xy = LocalFrame.around(line).project(line)
    along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(xy, axis=0).T))])
    if not along[-1] >= 1:
        raise InputError(tr("The section line has no length. Draw it again."))
    stations = np.linspace(0, along[-1], _STATIONS)
    return SectionLine(stations, np.column_stack([np.interp(stations, along, axis) for axis in line.T]))


def holes_near_line(route: SectionLine, lonlat: Array, within_m: float, most: int) -> tuple[Array, Array]:
    """The holes to draw and their distance along the line. Of holes that would overlap, the nearer is kept."""
    frame = LocalFrame.around(route.lonlat)
    offset, station = cKDTree(frame.project(route.lonlat)).query(frame.project(lonlat))
    along, kept = route.distance_m[station], list[int]()
    for hole in np.argsort(offset, kind="stable")[: int((offset <= within_m).sum())]:
        if (np.abs(along[kept] - along[hole]) >= route.distance_m[-1] / most).all():
            kept.append(hole)
    return np.array(kept, dtype=int), along[kept]
