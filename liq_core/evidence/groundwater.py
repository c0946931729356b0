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
    """How `groundwater` interpolates the water depth."""

    method: Interpolation = Interpolation.KRIGING
    offset_m: float = 0.0
    """A seasonal change that is added to the depth at each place, so a negative value raises the water."""
    max_distance_m: float = 2000.0
    """A place gets no depth if it is further than this from every borehole with a water level."""
    lowland: Polygons | None = None
    """If it is given, only the boreholes and places inside these polygons are used."""
    variogram: Variogram | None = None
    """None fits one to the boreholes."""


class Groundwater(NamedTuple):
    """The result of `groundwater`."""

    depth_m: Array
    """The water depth at each place. It is NaN beyond the maximum distance, and outside the lowland."""
    boreholes: Boreholes
    """The same boreholes. Where no level was logged, `gwl_m` is interpolated and `gwl_est` is 1."""


def groundwater(
    boreholes: Boreholes,
    places: Polygons | Array,
    settings: WaterSettings | None = None,
    *,
    feedback: Feedback = DEFAULT_FEEDBACK,
) -> Groundwater:
    """Interpolate the water depth at each place, and at each borehole that has no logged level.

    The depth at a place is measured from the ground around any embankment. Suspiciously deep levels are not used. The
    depth at a borehole stands for the day of drilling, so it does not take the seasonal offset.
    """
    settings = settings or WaterSettings()
    place_lonlat = lonlat_of_places(places)
    holes, surroundings = holes_and_surroundings(boreholes.intervals)
    hole_lonlat = holes[["lon", "lat"]].to_numpy(float)
    hole_is_in_lowland = _is_in_lowland(hole_lonlat, settings.lowland)
    # A depth that an earlier run interpolated does not count as logged.
    logged_m = blank_where(float_column(holes, "gwl_m"), float_column(holes, "gwl_est") == 1)

    usable_m = blank_where(surroundings.water_below_ground(logged_m), ~hole_is_in_lowland)
    surface = _fit_surface(hole_lonlat, usable_m, settings, feedback)

    place_is_in_lowland = _is_in_lowland(place_lonlat, settings.lowland)
    place_depth_m = blank_where(surface.values_at(place_lonlat, feedback.part(0, 0.9)), ~place_is_in_lowland)
    if np.isnan(place_depth_m).all():
        raise no_overlap_error(settings.max_distance_m)

    needs_depth = np.isnan(logged_m) & hole_is_in_lowland
    interpolated_m = np.full(len(holes), np.nan)
    interpolated_m[needs_depth] = (
        surface.values_at(hole_lonlat[needs_depth]) + surroundings.fill_above_ground_m[needs_depth]
    )
    hole_of_interval = pd.Index(holes["bh_id"]).get_indexer(boreholes.intervals["bh_id"])
    intervals = boreholes.intervals.assign(
        gwl_m=np.fmax(logged_m, interpolated_m)[hole_of_interval],
        gwl_est=np.where(np.isnan(interpolated_m), np.nan, 1)[hole_of_interval],
    )
    return Groundwater(np.maximum(place_depth_m + settings.offset_m, 0), replace(boreholes, intervals=intervals))


def _is_in_lowland(lonlat: Array, lowland: Polygons | None) -> Array:
    if lowland is None:
        return np.ones(len(lonlat), dtype=bool)
    return locate_points(lowland, lonlat) >= 0


def _fit_surface(hole_lonlat: Array, depth_m: Array, settings: WaterSettings, feedback: Feedback) -> Surface:
    has_depth = ~np.isnan(depth_m)
    if not has_depth.any():
        raise InputError(tr("No borehole in the area has a water level. Fill in gwl_m, or check the lowland polygons."))
    feedback.info(tr("{count:,} boreholes with a water level are used.", count=int(has_depth.sum())))
    surface = Surface(hole_lonlat, depth_m, settings.max_distance_m, settings.method, settings.variogram)
    if settings.method == Interpolation.KRIGING:
        surface.fits.log(feedback)
    return surface
