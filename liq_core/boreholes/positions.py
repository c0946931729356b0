"""A table's coordinates, to JGD2011 longitude and latitude."""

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
_FIRST_ZONE_EPSG = {"jgd": 6668, "tokyo": 30160}
_PLACES_TO_TELL = 12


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
    zone: int | None = None
    """Its number among Japan's plane zones, if it is known to be one."""

    @property
    def datum(self) -> str:
        """Of a plane CRS. Each has its origin on whole minutes of its own datum, and Tokyo's are 10 seconds off."""
        origin = self.to_lonlat(np.zeros((1, 2)))
        off = [np.abs((place * 60 + 0.5) % 1 - 0.5).max() for place in (origin, jgd_to_tokyo(origin))]
        return "tokyo" if off[1] < 0.01 < off[0] else "jgd"

    def share_inside(self, lonlat: Array) -> float:
        low, high = np.array(self.area[:2]) - _ZONE_MARGIN_DEGREES, np.array(self.area[2:]) + _ZONE_MARGIN_DEGREES
        return float(((lonlat >= low) & (lonlat <= high)).all(axis=1).mean())


def has_position_columns(table: pd.DataFrame) -> bool:
    return any(east in table and north in table for east, north in _PAIRS)


_PAIRS = (("lon", "lat"), ("easting", "northing"), ("x", "y"))


def with_lonlat(table: pd.DataFrame, crs: TableCrs | None, problems: Problems) -> pd.DataFrame:
    """The table with `lon` and `lat`, from whichever pair of columns each row fills."""
    lonlat = np.full((len(table), 2), np.nan)
    for first, second in _PAIRS:
        given = np.column_stack([float_column(table, first), float_column(table, second)])
        wanted = np.isnan(lonlat[:, 0]) & ~np.isnan(given).any(axis=1)
        if not wanted.any():
            continue
        points = given[wanted]
        if first == "lon" or (in_japan(*points.T) | in_japan(*points.T[::-1])).all():
            lonlat[wanted] = _from_degrees(table[wanted], points, first == "lon", crs, problems)
        elif np.isnan(lonlat).all() or (crs is not None and not crs.geographic):
            _require_stated_plane(table[wanted], crs)
            lonlat[wanted] = _from_plane(points, crs, Axes.X_EAST if first == "easting" else None)
    located = table.assign(lon=lonlat[:, 0], lat=lonlat[:, 1])
    located.attrs = table.attrs
    return located


def _datum(text: str | None) -> str | None:
    """`tokyo`, `jgd`, an empty string for a blank, or None for what is neither."""
    plain = "" if is_blank(text) else comparable_text(text)
    if code := _DATUM_CODES.get(plain.removeprefix("0") or plain):
        return code
    words = unit_and_datum_words(re.sub(r"^\d+(?![\d系])", "", plain))
    named = {word.meaning for word in words or () if word.kind is WordKind.DATUM}
    return (
        None
        if words is None or len(named) > 1 or not named <= {*GEODETIC_DATUMS} or (plain.isdigit())
        else "".join(named)
    )


def _datums(table: pd.DataFrame) -> Array:
    codes, names = pd.factorize(text_column(table, "datum"))
    return object_array([*map(_datum, names), ""])[codes]


def _require_stated_plane(table: pd.DataFrame, crs: TableCrs | None) -> None:
    """The zone and the datum that the table states must be those of the chosen CRS."""
    words = [word for text in set(text_column(table, "datum")) for word in unit_and_datum_words(text) or ()]
    zones = {int(word.meaning) for word in words if word.kind is WordKind.ZONE} | set(table.get("zone", ()))
    datums = set(_datums(table)) - {""}
    if len(zones) > 1 or len(datums) > 1 or None in datums:
        raise InputError(tr("The plane coordinates are not all in one known zone and datum. Import each apart."))
    is_plane = crs is not None and not crs.geographic
    datum = next(iter(datums), crs.datum if crs and is_plane else "jgd")
    if zones and not (crs and is_plane and crs.zone in (None, *zones)):
        zone = int(zones.pop())
        raise InputError(
            tr(
                "The table states zone {zone}. Choose the CRS EPSG:{code}.",
                zone=zone,
                code=_FIRST_ZONE_EPSG[datum] + zone,
            )
        )
    if crs and is_plane and datum != crs.datum:
        raise InputError(
            tr(
                "The table states another datum than the chosen CRS has. The zones of the Tokyo datum are EPSG:30161 "
                "to 30179, and those of {datum} are EPSG:6669 to 6687.",
                datum=datum_name(),
            )
        )


def _note_packed_degrees(table: pd.DataFrame, points: Array, problems: Problems) -> None:
    """In 35.4048 for 35°40′48″, neither pair of decimals ever reaches 60."""
    digits = np.round(np.unique(points) % 1 * 10_000, 3)
    minutes, seconds = digits // 100, np.floor(digits % 100)
    if len(set(seconds)) >= _PLACES_TO_TELL and max(minutes) < 60 and 45 < max(seconds) < 60:
        cause = tr(
            "The degrees may be packed with their minutes and seconds. If so, give the unit 度.分秒 under Column "
            "corrections."
        )
        problems.add(table["source"].iloc[0], cause, Action.KEPT)


def _from_degrees(table: pd.DataFrame, points: Array, named: bool, crs: TableCrs | None, problems: Problems) -> Array:
    # No latitude in Japan can be a longitude there, so a swap is certain.
    swapped = in_japan(*points.T[::-1])
    if named:
        first = swapped & ~table["bh_id"].duplicated().to_numpy()
        problems.add_rows(table, first, tr("Longitude and latitude are swapped."), Action.SWAPPED_BACK)
    points = np.where(swapped[:, None], points[:, ::-1], points)
    _note_packed_degrees(table, points, problems)
    datum = _datums(table)
    cause = tr('The datum "{value}" is not known. Write 世界測地系 or 日本測地系.', value="{value}")
    problems.add_rows(
        table, first_row_per_hole(table, pd.isna(datum)), cause, Action.HOLE_LEFT_OUT, text_column(table, "datum")
    )
    unstated = crs.to_lonlat(points) if crs is not None and crs.geographic else points
    cases = [(datum == name)[:, None] for name in ("tokyo", "jgd", "")]
    return np.select(cases, [tokyo_to_jgd(points), points, unstated], np.nan)


def _from_plane(points: Array, crs: TableCrs | None, axes: Axes | None) -> Array:
    if crs is None or crs.geographic:
        raise InputError(
            tr(
                "The table has plane coordinates. Choose their CRS, such as {datum} zone IX (EPSG:6677).",
                datum=datum_name(),
            )
        )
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
