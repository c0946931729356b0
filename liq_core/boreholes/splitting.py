"""Give every row its own top and bottom, however the log states its depths."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..arrays import Array, any_by, float_column, run_ends, run_starts
from .log_values import TEST_OFFSET_M

LONGEST_DRIVE_M = 0.7
_USUAL_SPACING_M = 1.0


def split_intervals(table: pd.DataFrame, hole: Array) -> tuple[Array, Array, Array]:
    """Top, bottom and test depth for rows sorted by hole and depth."""
    top, bottom, depth = (np.clip(float_column(table, name), -1e6, 1e6) for name in ("top_m", "bottom_m", "depth_m"))
    first, last = run_starts(hole), run_ends(hole)

    drives = _are_drives(top, bottom, hole)
    depth = np.where(drives & np.isnan(depth), np.minimum(top + TEST_OFFSET_M, (top + bottom) / 2), depth)
    top[drives] = bottom[drives] = np.nan

    above, below = np.roll(depth, 1), np.roll(depth, -1)
    # Several tests in one stratum, or tests alone, part midway.
    shares_above = ~first & ((bottom == np.roll(bottom, 1)) | np.isnan(bottom) & np.isnan(np.roll(bottom, 1)))
    shares_above &= (np.isnan(top) | (top == np.roll(top, 1))) & (depth > above)
    shares_below = np.roll(shares_above, -1)
    spacing = np.where(shares_above, depth - above, _USUAL_SPACING_M)
    next_top = np.where(last, np.nan, np.roll(top, -1))
    open_bottom = np.where(np.isnan(next_top), depth + spacing / 2, next_top)
    bottom = np.where(shares_below, (depth + below) / 2, np.where(np.isnan(bottom), open_bottom, bottom))
    top = np.where(shares_above | np.isnan(top), np.where(first, 0.0, np.roll(bottom, 1)), top)
    return np.round(top, 4), np.round(bottom, 4), np.round(depth, 4)


def _are_drives(top: Array, bottom: Array, hole: Array) -> Array:
    """Rows such as 1.15-1.45 and 2.15-2.45 give the sampler's drive, not the ground that each test stands for."""
    size = len(hole)
    gap = top - np.where(run_starts(hole), 0.0, np.roll(bottom, 1))
    short = (bottom >= top) & (bottom - top <= LONGEST_DRIVE_M)
    # A sampler that sinks under its own weight can run on, so most rows decide.
    mostly = np.bincount(hole, short & (gap > 0.1), size) > 0.6 * np.bincount(hole, minlength=size)
    return (mostly & ~any_by(hole, (bottom - top > 1.5) | (bottom < top), size))[hole] & ~np.isnan(top + bottom)
