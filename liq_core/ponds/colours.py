"""Separate a map's colours from its ink.

Old maps show water with a wash, which is a thin coat of paint. Lines and lettering in dark ink cross it.
Colours are compared in three opponent channels: yellow against blue, red against green, and lightness.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ..arrays import Array

FAINT_INK_DARKNESS = 0.15
"""A pixel with more darkness than this may be the edge of a stroke of ink."""
_CLEAR_INK_DARKNESS = 0.2
_MAX_INK_WIDTH_PX = 11
"""Dark strokes that are narrower than this are ink."""
_MIN_PAPER_GREY = 60
_INK_WEIGHT = 0.002
"""The weight of an inked pixel in the smoothing. It is not zero, so that solid ink causes no division by zero."""
_RGB_TO_OPPONENT = np.array(
    [
        [0.5, 0.5, -1.0],  # Yellow against blue.
        [0.8, -0.8, 0.0],  # Red against green.
        [0.1, 0.2, 0.05],  # Lightness counts for less, because stains and uneven paint change it most.
    ],
    dtype=np.float32,
)


def to_opponent(rgb: Array) -> Array:
    """Convert RGB of shape (..., 3 or 4) to opponent colours of shape (3, ...)."""
    red, green, blue = np.moveaxis(rgb[..., :3].astype(np.float32), -1, 0)
    return np.array([weights[0] * red + weights[1] * green + weights[2] * blue for weights in _RGB_TO_OPPONENT])


def darkness(rgb: Array) -> Array:
    """Return how much darker each pixel is than its surroundings, from 0 to 1."""
    grey = rgb[..., :3].mean(axis=-1, dtype=np.float32)
    paper_grey = ndimage.grey_closing(grey, size=_MAX_INK_WIDTH_PX)
    return (paper_grey - grey) / np.maximum(paper_grey, _MIN_PAPER_GREY)


def without_ink(rgb: Array, pixel_darkness: Array) -> Array:
    """Return the opponent colours, of shape (3, rows, columns), with the ink removed and the paper's grain smoothed."""
    weight = np.where(pixel_darkness > _CLEAR_INK_DARKNESS, _INK_WEIGHT, 1).astype(np.float32)
    blurred_weight = _blur(weight)
    return np.array([_blur(channel * weight) / blurred_weight for channel in to_opponent(rgb)])


def _blur(channel: Array) -> Array:
    return ndimage.uniform_filter(ndimage.uniform_filter(channel, 3), 3)


def distance(pixels: Array, colour: Array) -> Array:
    """Return the distance of each pixel from one colour. Both are in opponent channels, along the first axis."""
    return np.sqrt(sum((channel - np.float32(level)) ** 2 for channel, level in zip(pixels, colour)))


def is_water_coloured(pixels: Array, water: Array, paper: Array, tolerance: float) -> Array:
    """Return where the colour has moved far enough from the paper's towards the water's.

    Only the direction and a minimum distance count, so the wash may be thin or thick. At a `tolerance` of 0.5, the
    minimum distance is a little less than half of that between the two colours.
    """
    paper_to_water = (water - paper).astype(np.float32)
    contrast = max(float(np.hypot.reduce(paper_to_water)), 1e-6)
    towards_water = sum(
        (channel - np.float32(paper_level)) * (step / contrast)
        for channel, paper_level, step in zip(pixels, paper, paper_to_water)
    )
    sideways = np.sqrt(np.maximum(distance(pixels, paper) ** 2 - towards_water**2, 0))
    is_far_enough = towards_water > contrast * (0.9 - 0.85 * tolerance)
    has_same_hue = sideways < (0.15 + 0.7 * tolerance) * np.maximum(towards_water, contrast)
    return is_far_enough & has_same_hue
