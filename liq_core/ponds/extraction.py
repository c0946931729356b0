"""Find every patch of a colour on a whole scanned map, which is read one strip at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy import ndimage
from shapely.affinity import translate

from ..arrays import Array
from ..errors import InputError, LimitError
from ..feedback import Feedback
from ..text import tr
from . import colours
from .outlines import outline

MAX_PIXELS = 600_000_000
MAX_CANDIDATES = 50_000
_STRIP_PIXELS = 2_000_000
_STRIP_OVERLAP_PX = 24
"""Each strip is read with this many more rows above and below it, so that the filters see no seam."""
_INK_BRIDGE_PX = 5
_MIN_WIDTH_PX = 5
_MAX_WATER_SHARE = 0.6

ReadRows = Callable[[int, int], Array]
"""A function that returns the RGB pixels from a first row up to, but not including, an end row."""


def sample_colour(patch: Array) -> Array:
    """Return the RGB colour of a small piece of the map. Only its lighter half counts, which leaves out the ink."""
    pixels = patch[..., :3].reshape(-1, 3)
    lightness = pixels.sum(axis=1)
    return np.median(pixels[lightness >= np.median(lightness)], axis=0)


def extract_patches(
    read_rows: ReadRows, shape: tuple[int, int], samples: Array, tolerance: float, least_px: float, feedback: Feedback
) -> Iterator[Any]:
    """Yield a shapely polygon, in pixels, around each patch that has any of the sampled colours.

    `shape` is the picture's height and width, `samples` has one RGB colour in each row, and `tolerance` is from 0
    to 1. Patches that are clearly smaller than `least_px` pixels are skipped.
    """
    # The mask is passed straight on, so that its memory is freed before the outlines are made.
    patch_numbers = ndimage.label(_water_mask(read_rows, shape, samples, tolerance, feedback.part(0, 0.8)))[0]
    feedback.step(0.85)
    boxes = [
        (number, rows, columns)
        for number, (rows, columns) in enumerate(ndimage.find_objects(patch_numbers), 1)
        if (rows.stop - rows.start) * (columns.stop - columns.start) >= least_px
    ]
    if len(boxes) > MAX_CANDIDATES:
        raise LimitError(
            tr(
                "There are over {limit:,} candidates. Raise the minimum area, or lower the tolerance.",
                limit=MAX_CANDIDATES,
            )
        )
    for done, (number, rows, columns) in enumerate(boxes):
        feedback.step(0.85 + 0.15 * done / len(boxes))
        patch = patch_numbers[rows, columns] == number
        if patch.sum() >= least_px / 2:
            yield translate(outline(patch), columns.start, rows.start)


def _water_mask(
    read_rows: ReadRows, shape: tuple[int, int], samples: Array, tolerance: float, feedback: Feedback
) -> Array:
    """Return, for the whole picture, which pixels have any of the sampled colours."""
    height, width = shape
    if height * width > MAX_PIXELS:
        raise LimitError(
            tr("The raster has over {limit:,} pixels. Clip it, or run each map separately.", limit=MAX_PIXELS)
        )
    mask = np.zeros(shape, dtype=bool)
    water_colours = colours.to_opponent(samples).T
    rows_per_strip = max(_STRIP_PIXELS // width, 4 * _STRIP_OVERLAP_PX)
    for rows in feedback.chunks(height, rows_per_strip):
        first_row = max(rows.start - _STRIP_OVERLAP_PX, 0)
        end_row = min(rows.stop + _STRIP_OVERLAP_PX, height)
        strip_mask = _strip_mask(read_rows(first_row, end_row), water_colours, tolerance)
        mask[rows] = strip_mask[rows.start - first_row : rows.stop - first_row]
    if mask.mean() > _MAX_WATER_SHARE:
        raise InputError(
            tr("That colour covers most of the map, so it is the paper's. Pick the water, or lower the tolerance.")
        )
    return mask


def _strip_mask(rgb: Array, water_colours: Array, tolerance: float) -> Array:
    """Return the water of one strip, joined across the ink that cuts it and without its thin parts."""
    darkness = colours.darkness(rgb)
    pixels = colours.without_ink(rgb, darkness)
    max_distance = 4 + 60 * tolerance
    is_water = np.any([colours.distance(pixels, colour) < max_distance for colour in water_colours], axis=0)
    # These filters are square because that is much faster on a whole map than the discs of `morphology`.
    bridge_size = 2 * _INK_BRIDGE_PX + 1
    with_gaps_closed = ndimage.minimum_filter(ndimage.maximum_filter(is_water, bridge_size), bridge_size)
    near_ink = ndimage.maximum_filter(darkness > colours.FAINT_INK_DARKNESS, 3)
    is_water |= with_gaps_closed & near_ink
    return ndimage.maximum_filter(ndimage.minimum_filter(is_water, _MIN_WIDTH_PX), _MIN_WIDTH_PX)
