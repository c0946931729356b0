"""Every patch of a colour on a whole scanned sheet, read a strip at a time."""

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
_MARGIN_PX = 24
_BRIDGE_PX = 5
_NECK_PX = 4

ReadRows = Callable[[int, int], Array]
"""RGB for the rows from the first up to the second."""


def sample_colour(patch: Array) -> Array:
    """The wash in a small piece of the map, without its ink."""
    pixels = patch[..., :3].reshape(-1, 3)
    lightness = pixels.sum(axis=1)
    return np.median(pixels[lightness >= np.median(lightness)], axis=0)


def extract_patches(
    read_rows: ReadRows, shape: tuple[int, int], samples: Array, tolerance: float, least_px: float, feedback: Feedback
) -> Iterator[Any]:
    """Polygons around what has any of the `samples` (rows of RGB). `tolerance` is 0 to 1."""
    height, width = shape
    if height * width > MAX_PIXELS:
        raise LimitError(
            tr("The raster has over {limit:,} pixels. Clip it, or run each sheet alone.", limit=MAX_PIXELS)
        )
    mask = np.zeros(shape, dtype=bool)
    waters = colours.opponent(samples).T
    for rows in feedback.part(0, 0.8).chunks(height, max(_STRIP_PIXELS // width, 4 * _MARGIN_PX)):
        first = max(rows.start - _MARGIN_PX, 0)
        strip = _matching(read_rows(first, min(rows.stop + _MARGIN_PX, height)), waters, tolerance)
        mask[rows] = strip[rows.start - first : rows.stop - first]
    if mask.mean() > 0.6:
        raise InputError(
            tr("That colour covers most of the sheet, so it is the paper's. Pick the water, or lower the tolerance.")
        )
    pieces = ndimage.label(mask)[0]
    del mask
    feedback.step(0.85)
    boxes = [
        (number, box)
        for number, box in enumerate(ndimage.find_objects(pieces), 1)
        if (box[0].stop - box[0].start) * (box[1].stop - box[1].start) >= least_px
    ]
    if len(boxes) > MAX_CANDIDATES:
        raise LimitError(
            tr(
                "There are over {limit:,} candidates. Raise the minimum area, or lower the tolerance.",
                limit=MAX_CANDIDATES,
            )
        )
    for done, (number, (rows, columns)) in enumerate(boxes):
        feedback.step(0.85 + 0.15 * done / len(boxes))
        piece = pieces[rows, columns] == number
        if piece.sum() >= least_px / 2:
            yield translate(outline(piece), columns.start, rows.start)


def _matching(rgb: Array, waters: Array, tolerance: float) -> Array:
    dark = colours.darkness(rgb)
    wash = colours.wash(rgb, dark)
    like = np.any([colours.distance(wash, water) < 4 + 60 * tolerance for water in waters], axis=0)
    # Square filters, being separable, keep a whole sheet fast.
    bridged = ndimage.minimum_filter(ndimage.maximum_filter(like, 2 * _BRIDGE_PX + 1), 2 * _BRIDGE_PX + 1)
    like |= bridged & ndimage.maximum_filter(dark > 0.15, 3)
    return ndimage.maximum_filter(ndimage.minimum_filter(like, _NECK_PX + 1), _NECK_PX + 1)
