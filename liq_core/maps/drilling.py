"""Where the next boreholes would most reduce doubt about the class."""

from __future__ import annotations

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

_NEAR_SHARE_OF_REACH = 1 / 3
_BLOCKS_IN_REACH = 120


def misclassification_chance(results: pd.DataFrame) -> Array:
    """A rough chance that each cell is on the wrong side of PL 5 or 15: 1 with no data, 0 if forced, masked or upland.

    Only the order of sites depends on it, so a normal error is good enough here.
    """
    pl, spread = float_column(results, "pl"), np.maximum(float_column(results, "pl_sd"), 1e-9)
    below = [ndtr((limit - pl) / spread) for limit in PL_LIMITS[1:]]
    chances = np.diff([np.zeros(len(pl)), *below, np.ones(len(pl))], axis=0)
    doubt = 1 - chances[np.searchsorted(PL_LIMITS[1:], np.nan_to_num(pl)), np.arange(len(pl))]
    status = object_array(results["status"])
    settled = (
        (status == MASKED) | pd.notna(object_array(results["override"])) | ((status == NO_TARGET) & np.isnan(spread))
    )
    return np.where(settled, 0.0, np.where(np.isnan(doubt), 1.0, doubt))


def suggest_sites(
    results: pd.DataFrame, centres: Array, count: int, reach_m: float, weights: Array | None, feedback: Feedback
) -> pd.DataFrame:
    """Pick sites one at a time. Each removes doubt around it, most where the nearest borehole is furthest.

    Sites stay `reach_m` apart. Returns `cell`, `rank`, `doubt`, and `gain` as a share of all doubt.
    """
    doubt = misclassification_chance(results)
    if weights is not None and (weights < 0).any():
        raise InputError(tr("The weight field has negative values. Use a count or an amount, such as houses."))
    stake = doubt * (1 if weights is None else np.nan_to_num(weights))
    cells = np.flatnonzero((stake > 1e-6) & np.isfinite(centres[:, 0]))
    if not len(cells):
        raise InputError(tr("No cell is in doubt, or every weight is zero. There is nothing to suggest."))
    xy = LocalFrame.around(centres).project(centres[cells])
    nearest = np.nan_to_num(float_column(results, "near_m")[cells], nan=np.inf)
    # Doubt beside an existing hole is the ground's own scatter, which one more hole barely lowers.
    stake, total = stake[cells] * -np.expm1(-nearest / (reach_m * _NEAR_SHARE_OF_REACH)), stake.sum()
    candidates, spots, block_stake = _blocks(xy, stake, reach_m / 6)
    blocks, sites = cKDTree(spots), list[tuple[int, int, float, float]]()

    def informed(chosen: Array | slice) -> tuple[Array, Array]:
        """The blocks around each site, and how much of their doubt a hole there removes."""
        distance, near = blocks.query(spots[chosen], k=np.arange(1, _BLOCKS_IN_REACH + 1), distance_upper_bound=reach_m)
        return np.minimum(near, len(spots) - 1), np.exp(-3 * (distance / reach_m) ** 2)

    def gains_at(chosen: Array | slice) -> Array:
        near, shares = informed(chosen)
        return (shares * block_stake[near]).sum(axis=1)

    gains = np.concatenate([gains_at(chunk) for chunk in feedback.part(0, 0.8).chunks(len(spots), 10_000)])
    while len(sites) < count and gains.max() > 0:
        best = int(gains.argmax())
        feedback.step(0.8 + 0.2 * len(sites) / count)
        sites.append((cells[candidates[best]], len(sites) + 1, doubt[cells[candidates[best]]], gains[best] / total))
        near, shares = informed(np.array([best]))
        np.multiply.at(block_stake, near[0], 1 - shares[0])
        changed = np.array(blocks.query_ball_point(spots[best], 2 * reach_m))
        is_free = (gains[changed] > 0) & (np.hypot(*(spots[changed] - spots[best]).T) >= reach_m)
        gains[changed] = gains_at(changed) * is_free
    if len(sites) < count:
        feedback.warn(tr("Only {count:,} sites fit at this spacing.", count=len(sites)))
    return pd.DataFrame(sites, columns=["cell", "rank", "doubt", "gain"]).astype({"cell": int})


def _blocks(xy: Array, stake: Array, size: float) -> tuple[Array, Array, Array]:
    """Pool small cells, so that the work does not grow with the fineness of the mesh.

    Each block offers its best cell.
    """
    column, row = np.floor(xy / size).astype(np.int64).T
    block = np.unique(row * 2**31 + column, return_inverse=True)[1]
    order = np.lexsort((xy[:, 0], xy[:, 1], -stake, block))
    best = order[np.unique(block[order], return_index=True)[1]]
    return best, xy[best], np.bincount(block, stake)
