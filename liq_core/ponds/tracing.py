"""Trace the outline of a pond from one click inside it."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import ndimage

from ..arrays import Array
from ..errors import InputError
from ..text import tr
from . import colours
from .morphology import close_gaps, dilate, remove_thin_parts
from .outlines import outline

DEFAULT_TOLERANCE = 0.5
_FIRST_WINDOW_PX = 400
_WINDOW_GROWTH = 3
_CLICK_RADIUS_PX = 6
_MIN_AREA_PX = 30

# Tracing by colour.
_MIN_CONTRAST = 9.0
_MAX_GREY_MAP_HUE_SPREAD = 1.5
_REFINEMENTS = 3
_SHORE_FROM_PX = 2
_SHORE_TO_PX = 14
_INK_BRIDGE_PX = 4
_STREAM_RADIUS_PX = 2

# Tracing by hatching.
_HATCH_RADIUS_PX = 5
_MIN_HATCHED_AREA_PX = 900

# Tracing by the ink outline.
_OUTLINE_GAP_RADII_PX = (1.5, 3, 5)
_LETTERING_SEARCH_PX = 12
_LETTERING_RADIUS_PX = 8


class LeakError(InputError):
    """The fill ran out of the picture."""


def trace_outline(rgb: Array, x: int, y: int, tolerance: float = DEFAULT_TOLERANCE, smoothing_px: float = 1.5) -> Any:
    """Return the pond around a pixel, as a shapely polygon in pixels.

    `rgb` has the shape (rows, columns, 3 or 4). A fourth channel is 0 where there is no map. The pond is found by its
    colour or, if it has no distinct colour, by its hatching or its ink outline. `tolerance` is from 0 to 1.
    """
    if not _has_map_at(rgb, x, y):
        raise InputError(tr("There is no map at that point. Click on the historic map, or check that it has loaded."))
    # Most ponds are small, so a small window is tried first.
    half_size = _FIRST_WINDOW_PX // 2
    while True:
        left = max(x - half_size, 0)
        top = max(y - half_size, 0)
        window = rgb[top : y + half_size, left : x + half_size]
        pond = _PondFinder(window, x - left, y - top, tolerance).find()
        if pond is not None:
            rows, columns = ndimage.find_objects(pond.astype(np.uint8))[0]
            pond_in_picture = np.pad(pond[rows, columns], ((top + rows.start, 0), (left + columns.start, 0)))
            return outline(pond_in_picture, smoothing_px)
        if window.shape == rgb.shape:
            raise LeakError(
                tr(
                    "The fill leaked out of the view, so nothing was added. Lower the tolerance, zoom out to see the "
                    "whole pond, or draw it by hand."
                )
            )
        half_size *= _WINDOW_GROWTH


def _has_map_at(rgb: Array, x: int, y: int) -> bool:
    height, width, channels = rgb.shape
    if not (0 <= y < height and 0 <= x < width):
        return False
    return channels != 4 or bool(rgb[y, x, 3])


class _PondFinder:
    """Finds the pixels of the pond around a click, in one window of the picture. A patch is a mask of that window."""

    def __init__(self, rgb: Array, x: int, y: int, tolerance: float) -> None:
        height, width, channels = rgb.shape
        if channels == 4 and not rgb[..., 3].all():
            # Overlay tiles are transparent wherever there is no wetland, so that part is treated as white paper.
            rgb = np.where(rgb[..., 3:] > 0, rgb, 255)
        self._tolerance = tolerance
        self._darkness = colours.darkness(rgb)
        self._pixels = colours.without_ink(rgb, self._darkness)
        self._border = np.ones((height, width), dtype=bool)
        self._border[1:-1, 1:-1] = False
        rows, columns = np.ogrid[:height, :width]
        self._near_click = (columns - x) ** 2 + (rows - y) ** 2 <= _CLICK_RADIUS_PX**2

    def find(self) -> Array | None:
        """Return the pond's patch, or None if no pond lies wholly inside the window."""
        coloured = self._by_colour()
        if coloured is not None and not self._touches_border(coloured):
            return coloured
        hatched = self._by_hatching()
        if hatched is not None:
            return hatched
        if coloured is not None:
            # The colour runs out of the window. It must not be cut short at the first line that crosses it.
            return None
        return self._by_ink_outline()

    def _by_colour(self) -> Array | None:
        """Return the patch of a distinct colour at the click, which may run out of the window."""
        patch = self._first_colour_patch()
        for _ in range(_REFINEMENTS):
            if patch is None:
                return None
            patch = self._refine_colour_patch(patch)
        return patch

    def _first_colour_patch(self) -> Array | None:
        """Return the pixels that have nearly the clicked colour, if that differs enough from the rest of the window."""
        free_of_ink = self._near_click & (self._darkness <= np.median(self._darkness[self._near_click]))
        clicked_colour = np.median(self._pixels[:, free_of_ink], axis=1)
        difference = colours.distance(self._pixels, clicked_colour)
        contrast = float(np.percentile(difference, 75))
        hue_spread = np.hypot(*np.std(self._pixels[:2], axis=(1, 2)))
        # On a grey map only the lightness differs, and stains change that too.
        needed_contrast = 2 * _MIN_CONTRAST if hue_spread < _MAX_GREY_MAP_HUE_SPREAD else _MIN_CONTRAST
        if contrast < needed_contrast:
            return None
        return self._cleaned_patch_at_click(difference < max(0.35 * contrast, _MIN_CONTRAST / 2))

    def _refine_colour_patch(self, patch: Array) -> Array | None:
        """Measure the water's colour in the patch and the paper's around it, and divide the pixels between the two."""
        distance_px = ndimage.distance_transform_edt(~patch)
        shore = (distance_px > _SHORE_FROM_PX) & (distance_px <= _SHORE_TO_PX)
        if not shore.any():
            return None
        water = np.median(self._pixels[:, patch], axis=1)
        # Part of the shore may still be water. The part that is least like the water is surely paper.
        shore_pixels = self._pixels[:, shore]
        difference = colours.distance(shore_pixels, water)
        paper = np.median(shore_pixels[:, difference >= np.percentile(difference, 35)], axis=1)
        if np.hypot.reduce(water - paper) < _MIN_CONTRAST:
            return None
        return self._cleaned_patch_at_click(colours.is_water_coloured(self._pixels, water, paper, self._tolerance))

    def _cleaned_patch_at_click(self, is_water: Array) -> Array | None:
        """Return the water at the click, joined across the ink that cuts it and without the streams that leave it."""
        smoothed = ndimage.uniform_filter(is_water.astype(np.float32), 3) > 0.5
        padded = ndimage.binary_closing(np.pad(smoothed, _INK_BRIDGE_PX), iterations=_INK_BRIDGE_PX)
        with_gaps_closed = padded[_INK_BRIDGE_PX:-_INK_BRIDGE_PX, _INK_BRIDGE_PX:-_INK_BRIDGE_PX]
        near_ink = ndimage.binary_dilation(self._darkness > colours.FAINT_INK_DARKNESS, iterations=1)
        joined = smoothed | (with_gaps_closed & near_ink)
        return _patch_at(remove_thin_parts(joined, _STREAM_RADIUS_PX), self._near_click)

    def _ink(self) -> Array:
        return self._darkness > 0.08 + 0.36 * self._tolerance

    def _by_hatching(self) -> Array | None:
        """Return an area of strokes that lie so close that they merge. A single line or a word does not count."""
        merged_strokes = close_gaps(self._ink(), _HATCH_RADIUS_PX)
        patch = _patch_at(remove_thin_parts(merged_strokes, _HATCH_RADIUS_PX + 1), self._near_click)
        if patch is None or self._touches_border(patch) or patch.sum() <= _MIN_HATCHED_AREA_PX:
            return None
        return patch

    def _by_ink_outline(self) -> Array | None:
        """Return the area inside a line of ink. The ink is thickened step by step, until its gaps are closed."""
        ink = self._ink()
        for radius_px in _OUTLINE_GAP_RADII_PX:
            free_of_ink = ~dilate(ink, radius_px)
            patch = _patch_at(free_of_ink, self._near_click)
            if patch is None:
                # The click may be on lettering.
                patch = _patch_at(free_of_ink, dilate(self._near_click, _LETTERING_SEARCH_PX))
            if patch is not None and not self._touches_border(patch):
                # Widen the patch to the middle of the line, and over the lettering that touches the line.
                return close_gaps(dilate(patch, radius_px + 1), _LETTERING_RADIUS_PX)
        return None

    def _touches_border(self, patch: Array) -> bool:
        return bool((patch & self._border).any())


def _patch_at(mask: Array, target: Array) -> Array | None:
    """Return the connected part of `mask` that covers most of `target`, unless there is none or it is tiny."""
    patch_numbers = ndimage.label(mask)[0]
    pixels_on_target = np.bincount(patch_numbers[target])[1:]
    if not pixels_on_target.any():
        return None
    patch = patch_numbers == pixels_on_target.argmax() + 1
    return patch if patch.sum() >= _MIN_AREA_PX else None
