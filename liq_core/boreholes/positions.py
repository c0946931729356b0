"""Convert a table's coordinates to JGD2011 longitude and latitude."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import pandas as pd

from ..arrays import Array, float_column, object_array, text_column
from ..errors import InputError
from ..files.values import comparable_text, is_blank
from ..geometry.datum import datum_name
from ..geometry.geodesy import in_japan, jgd_to_tokyo, tokyo_to_jgd
from ..text import tr
from .problems import Action, Problems, first_row_per_hole
from .tables.headers import GEODETIC_DATUMS, unit_and_datum_words
from .tables.vocabulary import WordKind

_ZONE_MARGIN_DEGREES = 0.05
_DATUM_CODES = {"0": "tokyo", "旧": "tokyo", "日本": "tokyo", **dict.fromkeys(("1", "2", "3", "新", "世界"), "jgd")}
_EPSG_BEFORE_ZONE_1 = {"jgd": 6668, "tokyo": 30160}
_COORDINATE_COLUMNS = (("lon", "lat"), ("easting", "northing"), ("x", "y"))
_WHOLE_MINUTE_TOLERANCE = 0.01
_MIN_SHARE_INSIDE_CRS = 0.5
_MIN_VALUES_TO_DETECT_PACKING = 12


class Axes(IntEnum):
    """The direction of a table's X in a plane CRS. In Japanese surveying, X points north."""

    DETECT = 0
    X_NORTH = 1
    X_EAST = 2


@dataclass(frozen=True)
class TableCrs:
    """The CRS that the user gave for a table's coordinates."""

    to_lonlat: Callable[[Array], Array]
    """Converts rows of east and north (or longitude and latitude) to rows of JGD2011 longitude and latitude."""
    geographic: bool
    area: tuple[float, float, float, float]
    """Where the CRS applies: west, south, east, north, in degrees."""
    axes: Axes = Axes.DETECT
    zone: int | None = None
    """Its number among Japan's plane zones, if it is known to be one."""

    @property
    def datum(self) -> str:
        """The datum of a plane CRS: `tokyo` or `jgd`."""
        # Each zone has its origin on whole minutes of its datum, and the two datums are about 10 seconds apart.
        origin = self.to_lonlat(np.zeros((1, 2)))
        jgd_offset = _offset_from_whole_minutes(origin)
        tokyo_offset = _offset_from_whole_minutes(jgd_to_tokyo(origin))
        return "tokyo" if tokyo_offset < _WHOLE_MINUTE_TOLERANCE < jgd_offset else "jgd"

    def share_inside(self, lonlat: Array) -> float:
        """The share, from 0 to 1, of these points that lie in or very near `area`."""
        south_west = np.array(self.area[:2]) - _ZONE_MARGIN_DEGREES
        north_east = np.array(self.area[2:]) + _ZONE_MARGIN_DEGREES
        return float(((lonlat >= south_west) & (lonlat <= north_east)).all(axis=1).mean())


def _offset_from_whole_minutes(lonlat: Array) -> float:
    """Return the larger of the two coordinates' distances from a whole minute, in minutes."""
    return np.abs((lonlat * 60 + 0.5) % 1 - 0.5).max()


def has_position_columns(table: pd.DataFrame) -> bool:
    return any(first in table and second in table for first, second in _COORDINATE_COLUMNS)


def with_lonlat(table: pd.DataFrame, crs: TableCrs | None, problems: Problems) -> pd.DataFrame:
    """Return the table with `lon` and `lat`, from the first pair of coordinate columns that each row fills."""
    lonlat = np.full((len(table), 2), np.nan)
    has_plane_crs = crs is not None and not crs.geographic
    for first_column, second_column in _COORDINATE_COLUMNS:
        coordinates = np.column_stack([float_column(table, first_column), float_column(table, second_column)])
        uses_pair = np.isnan(lonlat[:, 0]) & ~np.isnan(coordinates).any(axis=1)
        if not uses_pair.any():
            continue
        points = coordinates[uses_pair]
        is_headed_lonlat = first_column == "lon"
        if is_headed_lonlat or _are_degrees_in_japan(points):
            lonlat[uses_pair] = _from_degrees(table[uses_pair], points, is_headed_lonlat, crs, problems)
        elif np.isnan(lonlat).all() or has_plane_crs:
            _require_stated_zone_and_datum(table[uses_pair], crs if has_plane_crs else None)
            lonlat[uses_pair] = _from_plane(points, crs, is_headed_easting=first_column == "easting")
    located = table.assign(lon=lonlat[:, 0], lat=lonlat[:, 1])
    located.attrs = table.attrs
    return located


def _are_degrees_in_japan(points: Array) -> bool:
    first, second = points.T
    return bool((in_japan(first, second) | in_japan(second, first)).all())


def _parse_datum(cell: str | None) -> str | None:
    """Return `tokyo` or `jgd`, "" if the cell states no datum, or None if it is not understood."""
    text = "" if is_blank(cell) else comparable_text(cell)
    code = text.removeprefix("0") or text
    if code in _DATUM_CODES:
        return _DATUM_CODES[code]
    # A code may come before the datum's name.
    words = unit_and_datum_words(re.sub(r"^\d+(?![\d系])", "", text))
    if words is None or text.isdigit():
        return None
    datums = {word.meaning for word in words if word.kind is WordKind.DATUM}
    if len(datums) > 1 or not datums <= set(GEODETIC_DATUMS):
        return None
    return datums.pop() if datums else ""


def _stated_datums(table: pd.DataFrame) -> Array:
    """Return the result of `_parse_datum` for each row."""
    codes, cells = pd.factorize(text_column(table, "datum"))
    return object_array([*map(_parse_datum, cells), ""])[codes]


def _stated_zones(table: pd.DataFrame) -> set[int]:
    words = [word for cell in set(text_column(table, "datum")) for word in unit_and_datum_words(cell) or ()]
    return {int(word.meaning) for word in words if word.kind is WordKind.ZONE} | set(table.get("zone", ()))


def _require_stated_zone_and_datum(table: pd.DataFrame, plane_crs: TableCrs | None) -> None:
    """Raise InputError if the table states a zone or a datum that is not that of the chosen CRS."""
    zones = _stated_zones(table)
    datums = set(_stated_datums(table)) - {""}
    if len(zones) > 1 or len(datums) > 1 or None in datums:
        raise InputError(tr("The plane coordinates are not all in one known zone and datum. Import each separately."))
    crs_datum = "jgd" if plane_crs is None else plane_crs.datum
    datum = datums.pop() if datums else crs_datum
    if zones and (plane_crs is None or plane_crs.zone not in (None, *zones)):
        zone = int(zones.pop())
        raise InputError(
            tr(
                "The table states zone {zone}. Choose the CRS EPSG:{code}.",
                zone=zone,
                code=_EPSG_BEFORE_ZONE_1[datum] + zone,
            )
        )
    if plane_crs is not None and datum != crs_datum:
        raise InputError(
            tr(
                "The table states another datum than the chosen CRS has. The zones of the Tokyo datum are EPSG:30161 "
                "to 30179, and those of {datum} are EPSG:6669 to 6687.",
                datum=datum_name(),
            )
        )


def _warn_of_packed_degrees(table: pd.DataFrame, points: Array, problems: Problems) -> None:
    """Warn if the degrees look like 35.4048 for 35°40′48″, where neither pair of decimals ever reaches 60."""
    four_decimals = np.round(np.unique(points) % 1 * 10_000, 3)
    minutes = four_decimals // 100
    seconds = np.floor(four_decimals % 100)
    if len(set(seconds)) >= _MIN_VALUES_TO_DETECT_PACKING and max(minutes) < 60 and 45 < max(seconds) < 60:
        cause = tr(
            "The degrees may be packed with their minutes and seconds. If so, give the unit 度.分秒 under Column "
            "corrections."
        )
        problems.add(table["source"].iloc[0], cause, Action.KEPT)


def _from_degrees(
    table: pd.DataFrame, points: Array, is_headed_lonlat: bool, crs: TableCrs | None, problems: Problems
) -> Array:
    """Convert rows of degrees, in either order, to JGD2011. A row whose datum is not understood gives NaN."""
    # No latitude in Japan is also a longitude in Japan, so a swap is certain.
    is_swapped = in_japan(points[:, 1], points[:, 0])
    if is_headed_lonlat:
        is_first_row = ~table["bh_id"].duplicated().to_numpy()
        cause = tr("Longitude and latitude are swapped.")
        problems.add_rows(table, is_swapped & is_first_row, cause, Action.SWAPPED_BACK)
    points = np.where(is_swapped[:, None], points[:, ::-1], points)
    _warn_of_packed_degrees(table, points, problems)

    datums = _stated_datums(table)
    first_unknown = first_row_per_hole(table, pd.isna(datums))
    cause = tr('The datum "{value}" is not known. Write 世界測地系 or 日本測地系.', value="{value}")
    problems.add_rows(table, first_unknown, cause, Action.HOLE_LEFT_OUT, text_column(table, "datum"))
    lonlat_if_unstated = crs.to_lonlat(points) if crs is not None and crs.geographic else points
    lonlat_by_datum = {"tokyo": tokyo_to_jgd(points), "jgd": points, "": lonlat_if_unstated}
    conditions = [(datums == datum)[:, None] for datum in lonlat_by_datum]
    return np.select(conditions, list(lonlat_by_datum.values()), np.nan)


def _from_plane(points: Array, crs: TableCrs | None, is_headed_easting: bool) -> Array:
    """Convert plane coordinates to JGD2011. If the direction of X is not known, only one direction may fit the CRS."""
    if crs is None or crs.geographic:
        raise InputError(
            tr(
                "The table has plane coordinates. Choose their CRS, such as {datum} zone IX (EPSG:6677).",
                datum=datum_name(),
            )
        )
    lonlat_by_axes = {Axes.X_NORTH: crs.to_lonlat(points[:, ::-1]), Axes.X_EAST: crs.to_lonlat(points)}
    if is_headed_easting:
        possible_axes = [Axes.X_EAST]
    elif crs.axes:
        possible_axes = [crs.axes]
    else:  # The axes are Axes.DETECT.
        possible_axes = list(lonlat_by_axes)
    fitting_axes = [axes for axes in possible_axes if crs.share_inside(lonlat_by_axes[axes]) >= _MIN_SHARE_INSIDE_CRS]
    if not fitting_axes:
        raise InputError(tr("The X and Y values fall outside the area of the chosen CRS. Check the zone and the axes."))
    if len(fitting_axes) > 1:
        raise InputError(
            tr(
                "X and Y fit the CRS both ways round. Set the direction of X (surveyors' X is north), "
                "or head the columns X(北) and Y(東)."
            )
        )
    return lonlat_by_axes[fitting_axes[0]]
