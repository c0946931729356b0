"""Surveys that lie far apart are fitted apart, so that the points of one never change the weights in another."""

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

_GAP_REACHES = 4
"""Points this far apart never speak for the same place within the reach. From afar they may."""
_LEAST_GAP_M = 4000.0
_BLOCKS_PER_GAP = 16


class RegionalFits(NamedTuple):
    region: Array
    """Of each point. Region 0 has the most points."""
    fits: list[VariogramFit]

    @classmethod
    def from_points(
        cls, xy: Array, values: Array, max_distance: float, manual: Variogram | None = None
    ) -> RegionalFits:
        """Points whose value is NaN take no part."""
        known, region = np.flatnonzero(~np.isnan(values)), np.zeros(len(xy), dtype=np.intp)
        region[known] = _regions(xy[known], max(_GAP_REACHES * max_distance, _LEAST_GAP_M))
        members = (known[region[known] == number] for number in range(region.max(initial=0) + 1))
        return cls(region, [fit_variogram(xy[rows], values[rows], manual) for rows in members])

    def log(self, feedback: Feedback) -> None:
        if len(self.fits) > 1:
            feedback.info(
                tr(
                    "The boreholes form {count:,} groups far apart. Each has its own variogram; the largest's follows.",
                    count=len(self.fits),
                )
            )
        self.fits[0].log(feedback)


def _regions(xy: Array, gap: float) -> Array:
    if not len(xy):
        return np.empty(0, dtype=np.intp)
    # Blocks stand for their points, or a city would have a hundred million pairs.
    column, row = np.floor(xy / gap * _BLOCKS_PER_GAP).astype(np.int64).T
    _, first, block = np.unique(row * 2**31 + column, return_index=True, return_inverse=True)
    pairs = cKDTree(np.column_stack([column, row])[first]).query_pairs(_BLOCKS_PER_GAP, output_type="ndarray")
    graph = coo_matrix((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(first),) * 2)
    region = connected_components(graph, directed=False)[1][block]
    return np.argsort(np.argsort(-np.bincount(region), kind="stable"))[region]
