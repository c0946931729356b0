"""Positions. The engine takes JGD2011 longitude and latitude, and measures in a local frame of metres.

An array named `lonlat` has longitude and latitude, in degrees, along its last axis.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array


class _Ellipsoid(NamedTuple):
    semi_major_axis_m: float
    flattening: float

    @property
    def eccentricity_squared(self) -> float:
        return self.flattening * (2 - self.flattening)

    def normal_radius_m(self, lat_rad: Array) -> Array:
        """The radius of curvature in the prime vertical."""
        return self.semi_major_axis_m / np.sqrt(1 - self.eccentricity_squared * np.sin(lat_rad) ** 2)

    def geocentric_m(self, lon: Array, lat: Array) -> Array:
        """X, Y and Z, along a new last axis, of points on the ellipsoid that are given in degrees."""
        lon_rad = np.radians(lon)
        lat_rad = np.radians(lat)
        normal_m = self.normal_radius_m(lat_rad)
        from_axis_m = normal_m * np.cos(lat_rad)
        z = normal_m * (1 - self.eccentricity_squared) * np.sin(lat_rad)
        return np.stack([from_axis_m * np.cos(lon_rad), from_axis_m * np.sin(lon_rad), z], axis=-1)


_GRS80 = _Ellipsoid(6378137.0, 1 / 298.257222101)
_BESSEL = _Ellipsoid(6377397.155, 1 / 299.1528128)
_TOKYO_TO_JGD_M = np.array([-146.414, 507.337, 680.507])
_FAR_SIDE_DEPTH_M = 3e6
"""A point further than this below the plane of a local frame counts as on the far side of the earth."""
_FAR_AWAY_M = 2e7


def in_japan(lon: Array | float, lat: Array | float) -> Array:
    """Whether each position is within the box around Japan's islands."""
    return np.asarray((lon >= 122) & (lon <= 154) & (lat >= 20) & (lat <= 46))


def tokyo_to_jgd(lonlat: Array) -> Array:
    """Convert from the Tokyo datum by the nationwide three-parameter shift, good to about 9 m on the main islands."""
    shifted_m = _BESSEL.geocentric_m(lonlat[..., 0], lonlat[..., 1]) + _TOKYO_TO_JGD_M
    x, y, z = np.moveaxis(shifted_m, -1, 0)
    e2 = _GRS80.eccentricity_squared
    from_axis_m = np.hypot(x, y)
    # This first guess is exact on the ellipsoid, and within a few centimetres at the heights that the shift gives.
    lat_rad = np.arctan2(z, from_axis_m * (1 - e2))
    for _ in range(2):
        lat_rad = np.arctan2(z + e2 * _GRS80.normal_radius_m(lat_rad) * np.sin(lat_rad), from_axis_m)
    return np.degrees(np.stack([np.arctan2(y, x), lat_rad], axis=-1))


def jgd_to_tokyo(lonlat: Array) -> Array:
    """The inverse of `tokyo_to_jgd`, found by iteration."""
    guess = lonlat
    for _ in range(3):
        guess = guess - (tokyo_to_jgd(guess) - lonlat)
    return guess


def metres_per_degree(lat: Array | float) -> tuple[Array, Array]:
    """The length of one degree of longitude, and that of one degree of latitude."""
    e2 = _GRS80.eccentricity_squared
    lat_rad = np.radians(lat)
    normal_m = _GRS80.normal_radius_m(lat_rad)
    parallel_radius_m = normal_m * np.cos(lat_rad)
    meridian_radius_m = normal_m * (1 - e2) / (1 - e2 * np.sin(lat_rad) ** 2)
    # One degree of arc is the radius times π/180.
    return np.radians(parallel_radius_m), np.radians(meridian_radius_m)


@dataclass(frozen=True)
class LocalFrame:
    """Metres east and north on the plane that touches the earth at `lon`, `lat`. It is within 0.1% out to 250 km."""

    lon: float
    lat: float

    @classmethod
    def around(cls, lonlat: Array) -> LocalFrame:
        """The frame at the median of the points."""
        # The origin is rounded, so that the last digits of a reprojection do not move the frame.
        lon, lat = np.round(np.nanmedian(lonlat, axis=0) + 1e-7, 2)
        return cls(float(lon), float(lat))

    def project(self, lonlat: Array) -> Array:
        """Rows of metres east and north, rounded to 1 mm so that points which coincide in one CRS coincide in all."""
        origin_x, origin_y, origin_z = _GRS80.geocentric_m(np.array(self.lon), np.array(self.lat))
        # The earth is turned so that the origin lies on the zero meridian. Then Y points east.
        x, east_m, z = _GRS80.geocentric_m(lonlat[:, 0] - self.lon, lonlat[:, 1]).T
        from_axis_m = x - np.hypot(origin_x, origin_y)
        along_axis_m = z - origin_z
        lat_rad = np.radians(self.lat)
        north_m = along_axis_m * np.cos(lat_rad) - from_axis_m * np.sin(lat_rad)
        above_plane_m = from_axis_m * np.cos(lat_rad) + along_axis_m * np.sin(lat_rad)
        xy = np.column_stack([east_m, north_m])
        # The far side of the earth would fold back onto the plane.
        xy[above_plane_m < -_FAR_SIDE_DEPTH_M] = _FAR_AWAY_M
        return np.round(xy, 3)
