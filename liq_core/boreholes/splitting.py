"""Give every row a top and a bottom, however the log states its depths."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..arrays import Array, any_by, float_column, run_ends, run_starts
from .log_values import TEST_OFFSET_M

_USUAL_TEST_SPACING_M = 1.0
_LARGEST_DEPTH_M = 1e6
_MAX_USUAL_DRIVE_M = 0.7
_MAX_DRIVE_M = 1.5
_MIN_GAP_BETWEEN_DRIVES_M = 0.1
_MIN_SHARE_OF_DRIVES = 0.6


def split_intervals(table: pd.DataFrame, hole_index: Array) -> tuple[Array, Array, Array]:
    """Return the top, bottom and test depth of each row, in metres. The rows are sorted by borehole and depth.

    Where several tests share a stratum, or the log has only tests, the boundary is midway between two tests.
    """
    top, bottom, depth = (
        np.clip(float_column(table, name), -_LARGEST_DEPTH_M, _LARGEST_DEPTH_M)
        for name in ("top_m", "bottom_m", "depth_m")
    )
    is_first = run_starts(hole_index)
    is_last = run_ends(hole_index)

    # A drive gives only the depth of its test.
    is_drive = _find_sampler_drives(top, bottom, hole_index)
    depth = np.where(is_drive & np.isnan(depth), np.minimum(top + TEST_OFFSET_M, (top + bottom) / 2), depth)
    top[is_drive] = np.nan
    bottom[is_drive] = np.nan

    previous_depth = np.roll(depth, 1)
    previous_bottom = np.roll(bottom, 1)
    has_same_bottom = (bottom == previous_bottom) | (np.isnan(bottom) & np.isnan(previous_bottom))
    has_same_top = np.isnan(top) | (top == np.roll(top, 1))
    shares_stratum_with_previous = ~is_first & has_same_bottom & has_same_top & (depth > previous_depth)
    shares_stratum_with_next = np.roll(shares_stratum_with_previous, -1)

    # A row with no bottom ends at the next row's top, or else half a test spacing below its test.
    spacing = np.where(shares_stratum_with_previous, depth - previous_depth, _USUAL_TEST_SPACING_M)
    next_top = np.where(is_last, np.nan, np.roll(top, -1))
    assumed_bottom = np.where(np.isnan(next_top), depth + spacing / 2, next_top)
    bottom = np.where(np.isnan(bottom), assumed_bottom, bottom)
    midway_to_next_test = (depth + np.roll(depth, -1)) / 2
    bottom = np.where(shares_stratum_with_next, midway_to_next_test, bottom)

    bottom_above = np.where(is_first, 0.0, np.roll(bottom, 1))
    top = np.where(shares_stratum_with_previous | np.isnan(top), bottom_above, top)
    return np.round(top, 4), np.round(bottom, 4), np.round(depth, 4)


def _find_sampler_drives(top: Array, bottom: Array, hole_index: Array) -> Array:
    """Return a mask of rows such as 1.15-1.45 and 2.15-2.45.

    These give the sampler's drive, not the ground that each test represents.
    """
    size = len(hole_index)
    length = bottom - top
    gap_above = top - np.where(run_starts(hole_index), 0.0, np.roll(bottom, 1))
    looks_like_drive = (bottom >= top) & (length <= _MAX_USUAL_DRIVE_M) & (gap_above > _MIN_GAP_BETWEEN_DRIVES_M)
    # A self-sinking sampler can go further than usual, so the majority of a borehole's rows decides.
    row_count = np.bincount(hole_index, minlength=size)
    has_mostly_drives = np.bincount(hole_index, looks_like_drive, size) > _MIN_SHARE_OF_DRIVES * row_count
    has_impossible_drive = any_by(hole_index, (length > _MAX_DRIVE_M) | (bottom < top), size)
    return (has_mostly_drives & ~has_impossible_drive)[hole_index] & ~np.isnan(length)
