"""The water depth between boreholes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..argument_checks import lonlat_of_places
from ..arrays import Array, blank_where, float_column
from ..boreholes.checks import Boreholes
from ..boreholes.surroundings import holes_and_surroundings
from ..errors import InputError, no_overlap_error
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..geometry.overlay import locate_points
from ..geometry.polygons import Polygons
from ..geostatistics.surfaces import Interpolation, Surface
from ..geostatistics.variogram import Variogram
from ..text import tr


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
    """Depths are from the ground around any embankment, and suspect levels are left out.

    A filled level stands for the day of drilling, so it takes no seasonal offset.
    """
    intervals, places, settings = boreholes.intervals, lonlat_of_places(places), settings or WaterSettings()
    holes, around = holes_and_surroundings(intervals)
    lonlat, logged = (
        holes[["lon", "lat"]].to_numpy(float),
        blank_where(float_column(holes, "gwl_m"), float_column(holes, "gwl_est") == 1),
    )

    def in_lowland(points: Array) -> Array:
        return (
            np.ones(len(points), dtype=bool)
            if settings.lowland is None
            else locate_points(settings.lowland, points) >= 0
        )

    values = np.where(in_lowland(lonlat), around.water_below_ground(logged), np.nan)
    if np.isnan(values).all():
        raise InputError(tr("No borehole in the area has a water level. Fill in gwl_m, or check the lowland polygons."))
    feedback.info(tr("{count:,} boreholes with a water level are used.", count=int((~np.isnan(values)).sum())))
    surface = Surface(lonlat, values, settings.max_distance_m, settings.method, settings.variogram)
    if settings.method == Interpolation.KRIGING:
        surface.fits.log(feedback)
    at_places = np.where(in_lowland(places), surface.values_at(places, feedback.part(0, 0.9)), np.nan)
    if np.isnan(at_places).all():
        raise no_overlap_error(settings.max_distance_m)
    filled = np.full(len(logged), np.nan)
    wanting = np.isnan(logged) & in_lowland(lonlat)
    filled[wanting] = surface.values_at(lonlat[wanting]) + around.bank_m[wanting]
    hole = pd.Index(holes["bh_id"]).get_indexer(intervals["bh_id"])
    intervals = intervals.assign(
        gwl_m=np.fmax(logged, filled)[hole], gwl_est=np.where(np.isnan(filled), np.nan, 1)[hole]
    )
    return Groundwater(np.maximum(at_places + settings.offset_m, 0), replace(boreholes, intervals=intervals))
