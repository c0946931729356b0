"""The water depth between boreholes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array, floats
from ..errors import InputError, no_overlap
from ..feedback import Feedback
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


def groundwater(
    intervals: pd.DataFrame, places: Array, settings: WaterSettings, feedback: Feedback
) -> tuple[Array, pd.DataFrame]:
    """The water depth at each place; and `gwl_m` and `gwl_est` for each interval, filled in where none was logged.

    A filled level stands for the day of drilling, so it takes no seasonal offset.
    """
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
    holes = pd.DataFrame({"gwl_m": np.fmax(logged, filled), "gwl_est": np.where(np.isnan(filled), np.nan, 1)})
    return np.maximum(at_places + settings.offset_m, 0), holes.iloc[pd.factorize(intervals["bh_id"])[0]]
