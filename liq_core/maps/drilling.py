"""Suggest where new boreholes would most reduce the doubt about the risk class.

A cell's doubt is its chance of being in the wrong class, times its weight (such as its number of houses).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree
from scipy.special import ndtr

from ..arrays import Array, float_column, object_array
from ..classes import MASKED, NO_TARGET, PL_LIMITS
from ..errors import InputError
from ..feedback import Feedback
from ..geometry.geodesy import LocalFrame
from ..text import tr
from .exposure import refuse_negative_weights

_NEGLIGIBLE_DOUBT = 1e-6
_NEAR_SHARE_OF_SPACING = 1 / 3
_BLOCKS_PER_SPACING = 6
_MAX_BLOCKS_WITHIN_SPACING = 120
"""A circle with a radius of 6 blocks holds about 113 of them."""
_BLOCKS_PER_CHUNK = 10_000


class _Site(NamedTuple):
    cell: int
    rank: int
    doubt: float
    gain: float


def misclassification_chance(results: pd.DataFrame) -> Array:
    """Return a rough chance that each cell is on the wrong side of PL 5 or PL 15.

    It is 1 for a cell with no data, and 0 for one that is overridden, masked or upland. Only the order of the sites
    depends on it, so a normal distribution of the error is good enough.
    """
    pl = float_column(results, "pl")
    pl_sd = np.maximum(float_column(results, "pl_sd"), 1e-9)
    limits = PL_LIMITS[1:]
    chance_below_limit = [ndtr((limit - pl) / pl_sd) for limit in limits]
    # The three rows are for PL up to 5, from 5 to 15, and over 15.
    chance_in_range = np.diff([np.zeros(len(pl)), *chance_below_limit, np.ones(len(pl))], axis=0)
    estimated_range = np.searchsorted(limits, np.nan_to_num(pl))
    chance = 1 - chance_in_range[estimated_range, np.arange(len(pl))]
    chance[np.isnan(chance)] = 1.0

    status = object_array(results["status"])
    is_overridden = pd.notna(object_array(results["override"]))
    is_upland = (status == NO_TARGET) & np.isnan(pl_sd)
    return np.where((status == MASKED) | is_overridden | is_upland, 0.0, chance)


def suggest_sites(
    results: pd.DataFrame, centres: Array, count: int, spacing_m: float, weights: Array | None, feedback: Feedback
) -> pd.DataFrame:
    """Pick up to `count` cells, one at a time and at least `spacing_m` apart. Each removes some doubt around it.

    The table has the index of the `cell`, its `rank`, its chance of being in the wrong class (`doubt`), and the share
    of all doubt that a borehole there removes (`gain`).
    """
    chance = misclassification_chance(results)
    doubt = chance
    if weights is not None:
        refuse_negative_weights(weights)
        doubt = chance * np.nan_to_num(weights)
    cells = np.flatnonzero((doubt > _NEGLIGIBLE_DOUBT) & np.isfinite(centres[:, 0]))
    if not len(cells):
        raise InputError(tr("No cell is in doubt, or every weight is zero. There is nothing to suggest."))
    total_doubt = doubt.sum()

    # Doubt next to an existing borehole comes from the scatter of the ground, which one more borehole hardly lowers.
    nearest_hole_m = np.nan_to_num(float_column(results, "near_m")[cells], nan=np.inf)
    removable_share = -np.expm1(-nearest_hole_m / (spacing_m * _NEAR_SHARE_OF_SPACING))
    xy = LocalFrame.around(centres).project(centres[cells])
    blocks = _Blocks(xy, doubt[cells] * removable_share, spacing_m, feedback.part(0, 0.8))

    sites: list[_Site] = []
    while len(sites) < count and blocks.gain.max() > 0:
        feedback.step(0.8 + 0.2 * len(sites) / count)
        block = int(blocks.gain.argmax())
        cell = cells[blocks.best_cell[block]]
        sites.append(_Site(cell, rank=len(sites) + 1, doubt=chance[cell], gain=blocks.gain[block] / total_doubt))
        blocks.drill(block)
    if len(sites) < count:
        feedback.warn(tr("Only {count:,} sites fit at this spacing.", count=len(sites)))
    return pd.DataFrame(sites, columns=list(_Site._fields)).astype({"cell": int})


class _Blocks:
    """Cells grouped into square blocks, so that the work does not grow when the mesh gets finer.

    For each block, `best_cell` is the index of its cell with the most doubt, which is its candidate site. `gain` is
    the doubt that a borehole there would remove.
    """

    def __init__(self, xy: Array, doubt: Array, spacing_m: float, feedback: Feedback) -> None:
        block_size_m = spacing_m / _BLOCKS_PER_SPACING
        column, row = np.floor(xy / block_size_m).astype(np.int64).T
        block_of_cell = np.unique(row * 2**31 + column, return_inverse=True)[1]
        # Position breaks ties, so that the order of the cells does not matter.
        order = np.lexsort((xy[:, 0], xy[:, 1], -doubt, block_of_cell))
        self.best_cell = order[np.unique(block_of_cell[order], return_index=True)[1]]
        self._spacing_m = spacing_m
        self._xy = xy[self.best_cell]
        self._doubt = np.bincount(block_of_cell, doubt)
        self._tree = cKDTree(self._xy)
        chunks = feedback.chunks(len(self._xy), _BLOCKS_PER_CHUNK)
        self.gain = np.concatenate([self._gain_of(chunk) for chunk in chunks])

    def drill(self, block: int) -> None:
        """Remove the doubt around a new borehole, and rule out the sites that are too close to it."""
        neighbours, removed_share = self._effect_of(np.array([block]))
        np.multiply.at(self._doubt, neighbours[0], 1 - removed_share[0])
        affected = np.array(self._tree.query_ball_point(self._xy[block], 2 * self._spacing_m))
        distance_m = np.hypot(*(self._xy[affected] - self._xy[block]).T)
        is_available = (self.gain[affected] > 0) & (distance_m >= self._spacing_m)
        self.gain[affected] = np.where(is_available, self._gain_of(affected), 0.0)

    def _gain_of(self, blocks: Array | slice) -> Array:
        neighbours, removed_share = self._effect_of(blocks)
        return (removed_share * self._doubt[neighbours]).sum(axis=1)

    def _effect_of(self, blocks: Array | slice) -> tuple[Array, Array]:
        """Return a row for a borehole in each block: the blocks around it, and the share of their doubt it removes."""
        distance_m, neighbours = self._tree.query(
            self._xy[blocks], k=np.arange(1, _MAX_BLOCKS_WITHIN_SPACING + 1), distance_upper_bound=self._spacing_m
        )
        # A missing neighbour has an index past the end. Its distance is infinite, so its share is 0.
        return np.minimum(neighbours, len(self._xy) - 1), np.exp(-3 * (distance_m / self._spacing_m) ** 2)
