"""Ground heights from a DEM: which can be real, and each cell's height and steepness."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Array, blank_where
from ..feedback import Feedback
from ..geometry.geodesy import metres_per_degree
from ..geometry.polygons import Polygons
from ..text import short_list, tr

_LOWEST_M, _HIGHEST_M = -98.9, 3800.0
"""Japan's ground lies between, but for one open mine. Files mark a missing height with -99 and below."""
_SAMPLES = np.array([1, 3, 5]) / 6


class Terrain(NamedTuple):
    """An entry per cell."""

    height_m: Array
    """The median of nine points, so that a levee through the centre does not lift the cell."""
    least_slope_deg: Array
    """In degrees, of its flattest quarter: a valley floor in a steep cell is still a valley floor."""


def blank_impossible_heights(heights: Array, name: str, feedback: Feedback) -> Array:
    impossible = (heights < _LOWEST_M) | (heights > _HIGHEST_M)
    if impossible.any():
        feedback.warn(
            tr(
                "{name} holds heights that no ground has, which are taken as no data: {values}",
                name=name,
                values=short_list([f"{value:g}" for value in np.unique(heights[impossible])[:6]], 5),
            )
        )
    return blank_where(heights, impossible)


def measure_terrain(cells: Polygons, heights_at: Callable[[Array], Array]) -> Terrain:
    """`heights_at` gives the height at rows of longitude and latitude."""
    west, south, east, north = (values[:, None, None] for values in cells.bounds.T)
    lon, lat = np.broadcast_arrays(west + (east - west) * _SAMPLES, south + (north - south) * _SAMPLES[:, None])
    heights = heights_at(np.column_stack([lon.ravel(), lat.ravel()])).reshape(lon.shape)
    per_lon, per_lat = metres_per_degree(south)
    eastward = np.diff(heights, axis=2) / ((east - west) * per_lon / len(_SAMPLES))
    northward = np.diff(heights, axis=1) / ((north - south) * per_lat / len(_SAMPLES))
    # The lesser of each quarter's two edges, so that a cliff along one does not make all of it steep.
    eastward, northward = np.abs(eastward), np.abs(northward)
    gradient = np.hypot(
        np.minimum(eastward[:, 1:], eastward[:, :-1]), np.minimum(northward[..., 1:], northward[..., :-1])
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # a cell off the DEM has no median
        return Terrain(np.nanmedian(heights, axis=(1, 2)), np.degrees(np.arctan(gradient.min(axis=(1, 2)))))
