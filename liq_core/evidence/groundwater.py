"""The water depth between boreholes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, floats
from ..boreholes.checks import Boreholes
from ..contracts import positions
from ..errors import InputError, no_overlap
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..geometry.overlay import locate
from ..geometry.polygons import Polygons
from ..geostatistics.surfaces import Interpolation, Surface
from ..geostatistics.variogram import Variogram
from ..text import tr


def hole_values(intervals: pd.DataFrame, name: str) -> tuple[Array, Array]:
    """Each hole's position, and its value of a field that is the same on all its rows."""
    holes = intervals.drop_duplicates("bh_id")
    return holes[["lon", "lat"]].to_numpy(float), floats(holes, name)


@dataclass(frozen=True)
class WaterSettings:
    method: Interpolation = Interpolation.KRIGING
    offset_m: float = 0.0
    """Seasonal: negative raises the water."""
    max_distance_m: float = 2000.0
    lowland: Polygons | None = None
    variogram: Variogram | None = None


class Groundwater(NamedTuple):
    depth_m: Array
    """At each place; NaN out of reach."""
    boreholes: Boreholes
    """With `gwl_m` filled in, and `gwl_est` 1, where no level was logged."""


def groundwater(
    boreholes: Boreholes,
    places: Polygons | Array,
    settings: WaterSettings | None = None,
    *,
    feedback: Feedback = DEFAULT_FEEDBACK,
) -> Groundwater:
    """A filled level stands for the day of drilling, so it takes no seasonal offset."""
    intervals, places, settings = boreholes.intervals, positions(places), settings or WaterSettings()
    lonlat, logged = hole_values(intervals, "gwl_m")
    logged[hole_values(intervals, "gwl_est")[1] == 1] = np.nan

    def in_lowland(points: Array) -> Array:
        return np.ones(len(points), dtype=bool) if settings.lowland is None else locate(settings.lowland, points) >= 0

    values = np.where(in_lowland(lonlat), logged, np.nan)
    if np.isnan(values).all():
        raise InputError(tr("No borehole in the area has a water level. Fill in gwl_m, or check the lowland polygons."))
    feedback.info(tr("{count:,} boreholes with a water level are used.", count=int((~np.isnan(values)).sum())))
    surface = Surface(lonlat, values, settings.max_distance_m, settings.method, settings.variogram)
    if settings.method == Interpolation.KRIGING:
        surface.fits.log(feedback)
    at_places = np.where(in_lowland(places), surface.at(places, feedback.part(0, 0.9)), np.nan)
    if np.isnan(at_places).all():
        raise no_overlap(settings.max_distance_m)
    filled = np.full(len(logged), np.nan)
    wanting = np.isnan(logged) & in_lowland(lonlat)
    filled[wanting] = surface.at(lonlat[wanting])
    hole = pd.factorize(intervals["bh_id"])[0]
    intervals = intervals.assign(
        gwl_m=np.fmax(logged, filled)[hole], gwl_est=np.where(np.isnan(filled), np.nan, 1)[hole]
    )
    return Groundwater(np.maximum(at_places + settings.offset_m, 0), replace(boreholes, intervals=intervals))
