"""A table's coordinates, to JGD2011 longitude and latitude."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import pandas as pd

from ..arrays import Array, floats
from ..errors import InputError
from ..files.values import compact
from ..geometry.geodesy import in_japan, tokyo_to_jgd
from ..text import tr
from .problems import Problems

_ZONE_MARGIN_DEGREES = 0.05
_TOKYO_WORDS = ("0", "00", "日本測地系", "旧測地系", "旧日本測地系", "旧", "tokyo", "tokyodatum")


class Axes(IntEnum):
    DETECT = 0
    X_NORTH = 1
    X_EAST = 2


@dataclass(frozen=True)
class TableCrs:
    """The CRS that the user gave for a table's coordinates."""

    to_lonlat: Callable[[Array], Array]
    """From rows of east, north (or longitude, latitude)."""
    geographic: bool
    area: tuple[float, float, float, float]
    """Where the CRS applies: west, south, east, north, in degrees."""
    axes: Axes = Axes.DETECT

    def share_inside(self, lonlat: Array) -> float:
        low, high = np.array(self.area[:2]) - _ZONE_MARGIN_DEGREES, np.array(self.area[2:]) + _ZONE_MARGIN_DEGREES
        return float(((lonlat >= low) & (lonlat <= high)).all(axis=1).mean())


def has_position(table: pd.DataFrame) -> bool:
    return any(east in table and north in table for east, north in _PAIRS)


_PAIRS = (("lon", "lat"), ("easting", "northing"), ("x", "y"))


def locate(table: pd.DataFrame, crs: TableCrs | None, problems: Problems) -> pd.DataFrame:
    """The table with `lon` and `lat`, from whichever pair of columns each row fills."""
    lonlat = np.full((len(table), 2), np.nan)
    for first, second in _PAIRS:
        given = np.column_stack([floats(table, first), floats(table, second)])
        wanted = np.isnan(lonlat[:, 0]) & ~np.isnan(given).any(axis=1)
        if not wanted.any():
            continue
        points = given[wanted]
        if first == "lon" or (in_japan(*points.T) | in_japan(*points.T[::-1])).all():
            lonlat[wanted] = _from_degrees(table[wanted], points, first == "lon", crs, problems)
        elif np.isnan(lonlat).all() or (crs is not None and not crs.geographic):
            lonlat[wanted] = _from_plane(points, crs, Axes.X_EAST if first == "easting" else None)
    return table.assign(lon=lonlat[:, 0], lat=lonlat[:, 1])


def _from_degrees(table: pd.DataFrame, points: Array, named: bool, crs: TableCrs | None, problems: Problems) -> Array:
    # No latitude in Japan can be a longitude there, so a swap is certain.
    swapped = in_japan(*points.T[::-1])
    if named:
        first = swapped & ~table["bh_id"].duplicated().to_numpy()
        problems.add_rows(table, first, tr("Longitude and latitude are swapped."), tr("Swapped back"))
    points = np.where(swapped[:, None], points[:, ::-1], points)
    tokyo = np.zeros(len(table), dtype=bool)
    if "datum" in table:
        tokyo = (
            table["datum"].isin([name for name in table["datum"].unique() if compact(name) in _TOKYO_WORDS]).to_numpy()
        )
    usual = crs.to_lonlat(points) if crs is not None and crs.geographic else points
    return np.where(tokyo[:, None], tokyo_to_jgd(points), usual)


def _from_plane(points: Array, crs: TableCrs | None, axes: Axes | None) -> Array:
    if crs is None or crs.geographic:
        raise InputError(tr("The table has plane coordinates. Choose their CRS, such as JGD2011 zone IX (EPSG:6677)."))
    readings = {Axes.X_NORTH: crs.to_lonlat(points[:, ::-1]), Axes.X_EAST: crs.to_lonlat(points)}
    allowed = [axes or crs.axes] if axes or crs.axes else list(readings)
    fitting = [choice for choice in allowed if crs.share_inside(readings[choice]) >= 0.5]
    if not fitting:
        raise InputError(tr("The X and Y values fall outside the area of the chosen CRS. Check the zone and the axes."))
    if len(fitting) > 1:
        raise InputError(
            tr(
                "X and Y fit the CRS both ways round. Set the direction of X (surveyors' X is north), "
                "or head the columns X(北) and Y(東)."
            )
        )
    return readings[fitting[0]]
