"""Ground heights from a DEM: the check that they are possible, and the height and steepness of each cell."""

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

# All of Japan's ground lies in this range, except for one open mine. Files mark a missing height with -99 or less.
_MIN_HEIGHT_M = -98.9
_MAX_HEIGHT_M = 3800.0

_SAMPLE_FRACTIONS = np.array([1, 3, 5]) / 6
"""A cell is sampled on a grid of 3 × 3 points, at these fractions of its width and of its height."""
_MAX_LISTED_HEIGHTS = 5


class Terrain(NamedTuple):
    """Each array has an entry per cell."""

    height_m: Array
    """The median of the nine samples, so that a levee through the centre does not raise the cell."""
    least_slope_deg: Array
    """The slope of the flattest quarter, so that a valley floor between steep sides does not count as steep."""


def blank_impossible_heights(heights: Array, name: str, feedback: Feedback) -> Array:
    """Return the heights with NaN for those that no ground can have, and warn of them. The warning uses `name`."""
    is_impossible = (heights < _MIN_HEIGHT_M) | (heights > _MAX_HEIGHT_M)
    if is_impossible.any():
        # The one extra value makes `short_list` show that there are more.
        examples = np.unique(heights[is_impossible])[: _MAX_LISTED_HEIGHTS + 1]
        feedback.warn(
            tr(
                "{name} holds heights that no ground has, which are taken as no data: {values}",
                name=name,
                values=short_list([f"{height:g}" for height in examples], _MAX_LISTED_HEIGHTS),
            )
        )
    return blank_where(heights, is_impossible)


def measure_terrain(cells: Polygons, heights_at: Callable[[Array], Array]) -> Terrain:
    """Measure each cell's height and slope. `heights_at` returns the height in m at rows of longitude and latitude."""
    # The axes of these arrays are the cell, the sample row from the south, and the sample column from the west.
    west, south, east, north = cells.bounds.T[:, :, None, None]
    lon, lat = np.broadcast_arrays(
        west + (east - west) * _SAMPLE_FRACTIONS, south + (north - south) * _SAMPLE_FRACTIONS[:, None]
    )
    heights = heights_at(np.column_stack([lon.ravel(), lat.ravel()])).reshape(lon.shape)

    metres_per_lon, metres_per_lat = metres_per_degree(south)
    east_spacing_m = (east - west) * metres_per_lon / len(_SAMPLE_FRACTIONS)
    north_spacing_m = (north - south) * metres_per_lat / len(_SAMPLE_FRACTIONS)
    east_gradient = np.abs(np.diff(heights, axis=2) / east_spacing_m)
    north_gradient = np.abs(np.diff(heights, axis=1) / north_spacing_m)
    # In each direction a quarter takes the flatter of its two edges, so that a cliff along one does not make it steep.
    quarter_gradient = np.hypot(
        np.minimum(east_gradient[:, 1:, :], east_gradient[:, :-1, :]),
        np.minimum(north_gradient[:, :, 1:], north_gradient[:, :, :-1]),
    )
    with warnings.catch_warnings():
        # numpy warns that a cell outside the DEM has no median.
        warnings.simplefilter("ignore", RuntimeWarning)
        return Terrain(
            height_m=np.nanmedian(heights, axis=(1, 2)),
            least_slope_deg=np.degrees(np.arctan(quarter_gradient.min(axis=(1, 2)))),
        )
