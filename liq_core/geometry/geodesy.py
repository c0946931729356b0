"""Positions. The engine takes JGD2011 longitude and latitude, and measures in a local frame of metres."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array

# Semi-major axis in metres, and flattening.
_GRS80 = (6378137.0, 1 / 298.257222101)
_BESSEL = (6377397.155, 1 / 299.1528128)
_TOKYO_TO_JGD_M = np.array([-146.414, 507.337, 680.507])


def in_japan(lon: Array | float, lat: Array | float) -> Array:
    """Within the box around Japan's islands."""
    return np.asarray((lon >= 122) & (lon <= 154) & (lat >= 20) & (lat <= 46))


def _geocentric(lon: Array, lat: Array, ellipsoid: tuple[float, float]) -> Array:
    axis, flattening = ellipsoid
    e2 = flattening * (2 - flattening)
    lon, lat = np.radians(lon), np.radians(lat)
    normal = axis / np.sqrt(1 - e2 * np.sin(lat) ** 2)
    radius = normal * np.cos(lat)
    return np.stack([radius * np.cos(lon), radius * np.sin(lon), normal * (1 - e2) * np.sin(lat)], axis=-1)


def tokyo_to_jgd(lonlat: Array) -> Array:
    """The nationwide three-parameter shift, good to about 9 m on the main islands."""
    x, y, z = np.moveaxis(_geocentric(lonlat[..., 0], lonlat[..., 1], _BESSEL) + _TOKYO_TO_JGD_M, -1, 0)
    e2 = _GRS80[1] * (2 - _GRS80[1])
    # Exact on the ellipsoid, and within a few centimetres at the heights that the shift gives.
    lat = np.arctan2(z, np.hypot(x, y) * (1 - e2))
    for _ in range(2):
        normal = _GRS80[0] / np.sqrt(1 - e2 * np.sin(lat) ** 2)
        lat = np.arctan2(z + e2 * normal * np.sin(lat), np.hypot(x, y))
    return np.degrees(np.stack([np.arctan2(y, x), lat], axis=-1))


def jgd_to_tokyo(lonlat: Array) -> Array:
    guess = lonlat
    for _ in range(3):
        guess = guess - (tokyo_to_jgd(guess) - lonlat)
    return guess


def metres_per_degree(lat: Array | float) -> tuple[Array, Array]:
    """Of longitude and of latitude."""
    axis, flattening = _GRS80
    e2 = flattening * (2 - flattening)
    sine = np.sin(np.radians(lat))
    normal = axis / np.sqrt(1 - e2 * sine**2)
    return np.radians(normal * np.cos(np.radians(lat))), np.radians(normal * (1 - e2) / (1 - e2 * sine**2))


@dataclass(frozen=True)
class LocalFrame:
    """Metres east and north on the plane that touches the earth at `lon`, `lat`: within 0.1% out to 250 km."""

    lon: float
    lat: float

    @classmethod
    def around(cls, lonlat: Array) -> LocalFrame:
        # Rounded, so that the last digits of a reprojection do not move the frame.
        lon, lat = np.round(np.nanmedian(lonlat, axis=0) + 1e-7, 2)
        return cls(float(lon), float(lat))

    def project(self, lonlat: Array) -> Array:
        """To the millimetre, so that points which coincide in one CRS coincide in all."""
        origin = _geocentric(np.array(self.lon), np.array(self.lat), _GRS80)
        x, y, z = (_geocentric(lonlat[:, 0] - self.lon, lonlat[:, 1], _GRS80)).T
        lat = np.radians(self.lat)
        outward, up = x - np.hypot(origin[0], origin[1]), z - origin[2]
        plane = np.column_stack([y, up * np.cos(lat) - outward * np.sin(lat)])
        # The far side of the earth would fold back onto the plane.
        plane[outward * np.cos(lat) + up * np.sin(lat) < -3e6] = 2e7
        return np.round(plane, 3)
