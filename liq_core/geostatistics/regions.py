"""Surveys that lie far apart get separate variograms, so that the points of one never change the weights in another."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ..arrays import Array
from ..feedback import Feedback
from ..text import tr
from .variogram import Variogram, VariogramFit, fit_variogram

_GAP_IN_MAX_DISTANCES = 4
"""Points this far apart never contribute to the same target, unless it is beyond the maximum distance of all points."""
_MIN_GAP_M = 4000.0
_BLOCKS_PER_GAP = 16


class RegionalFits(NamedTuple):
    region: Array
    """The region of each point. Region 0 has the most points."""
    fits: list[VariogramFit]
    """The variogram of each region."""

    @classmethod
    def from_points(
        cls, xy: Array, values: Array, max_distance_m: float, manual: Variogram | None = None
    ) -> RegionalFits:
        """Group the points into regions, and fit each. Points whose value is NaN are left out, and get region 0."""
        valued_points = np.flatnonzero(~np.isnan(values))
        gap_m = max(_GAP_IN_MAX_DISTANCES * max_distance_m, _MIN_GAP_M)
        region = np.zeros(len(xy), dtype=np.intp)
        region[valued_points] = _find_regions(xy[valued_points], gap_m)
        fits = []
        for region_number in range(region.max(initial=0) + 1):
            members = valued_points[region[valued_points] == region_number]
            fits.append(fit_variogram(xy[members], values[members], manual))
        return cls(region, fits)

    def log(self, feedback: Feedback) -> None:
        if len(self.fits) > 1:
            feedback.info(
                tr(
                    "The boreholes form {count:,} groups far apart. Each has a separate variogram. That of the "
                    "largest group follows.",
                    count=len(self.fits),
                )
            )
        self.fits[0].log(feedback)


def _find_regions(xy: Array, gap_m: float) -> Array:
    """The region of each point, numbered from the largest. Points closer than about `gap_m` share a region."""
    if not len(xy):
        return np.empty(0, dtype=np.intp)
    # Square blocks are linked in place of their points, because a city would have a hundred million pairs of points.
    blocks = np.floor(xy / gap_m * _BLOCKS_PER_GAP).astype(np.int64)
    column, row = blocks.T
    _, first_in_block, block_of_point = np.unique(row * 2**31 + column, return_index=True, return_inverse=True)
    block_count = len(first_in_block)
    pairs = cKDTree(blocks[first_in_block]).query_pairs(_BLOCKS_PER_GAP, output_type="ndarray")
    graph = coo_matrix((np.ones(len(pairs)), tuple(pairs.T)), shape=(block_count, block_count))
    _, region_of_block = connected_components(graph, directed=False)
    region = region_of_block[block_of_point]
    largest_first = np.argsort(-np.bincount(region), kind="stable")
    rank_of_region = np.argsort(largest_first)
    return rank_of_region[region]
