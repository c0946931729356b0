"""One click inside a pond, to its outline."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import ndimage

from ..arrays import Array
from ..errors import InputError
from ..text import tr
from . import colours
from .outlines import outline

DEFAULT_TOLERANCE = 0.5
_FIRST_WINDOW_PX = 400
_SEED_RADIUS_PX = 6
_LEAST_CONTRAST = 9.0
_LEAST_AREA_PX = 30
_BRIDGE_PX = 4
_HATCH_PX = 5
_NECK_PX = 2


class LeakError(InputError):
    """The fill ran out of the picture."""


def trace_outline(rgb: Array, x: int, y: int, tolerance: float = DEFAULT_TOLERANCE, smoothing_px: float = 1.5) -> Any:
    """The pond around a pixel, as a shapely polygon. A fourth channel marks where there is no map.

    It goes by colour; where the pond has none of its own, by hatching or by the ink outline.
    """
    if not (0 <= y < rgb.shape[0] and 0 <= x < rgb.shape[1]) or (rgb.shape[2] == 4 and not rgb[y, x, 3]):
        raise InputError(tr("There is no map at that point. Click on the historic map, or check that it has loaded."))
    half = _FIRST_WINDOW_PX // 2
    while True:
        left, top = max(x - half, 0), max(y - half, 0)
        window = rgb[top : y + half, left : x + half]
        mask = _Picture(window, x - left, y - top, tolerance).fill()
        if mask is not None:
            rows, columns = ndimage.find_objects(mask.astype(np.uint8))[0]
            placed = np.pad(mask[rows, columns], ((top + rows.start, 0), (left + columns.start, 0)))
            return outline(placed, smoothing_px)
        if window.shape == rgb.shape:
            raise LeakError(
                tr(
                    "The fill leaked out of the view, so nothing was added. Lower the tolerance, zoom out to see the "
                    "whole pond, or draw it by hand."
                )
            )
        half *= 3


class _Picture:
    def __init__(self, rgb: Array, x: int, y: int, tolerance: float) -> None:
        self._tolerance = tolerance
        self._edge = np.pad(np.zeros(np.maximum(np.array(rgb.shape[:2]) - 2, 0), dtype=bool), 1, constant_values=True)[
            : len(rgb), : rgb.shape[1]
        ]
        if rgb.shape[2] == 4 and not rgb[..., 3].all():
            # Overlay tiles are clear wherever there is no wetland: that is their paper.
            rgb = np.where(rgb[..., 3:] > 0, rgb, 255)
        self._dark = colours.darkness(rgb)
        self._wash = colours.wash(rgb, self._dark)
        rows, columns = np.ogrid[: rgb.shape[0], : rgb.shape[1]]
        self._seed = (columns - x) ** 2 + (rows - y) ** 2 <= _SEED_RADIUS_PX**2

    def fill(self) -> Array | None:
        coloured, leaked = self._by_colour()
        if coloured is not None:
            return coloured
        hatched = self._by_hatching()
        if hatched is not None:
            return hatched
        # A wash that runs out of the picture must not be cut short at the first line that crosses it.
        return None if leaked else self._by_outline()

    def _by_colour(self) -> tuple[Array | None, bool]:
        """The patch, and whether there is one of a distinct colour that leaks."""
        clear = self._seed & (self._dark <= np.median(self._dark[self._seed]))
        water = np.median(self._wash[:, clear], axis=1)
        difference = colours.distance(self._wash, water)
        contrast = float(np.percentile(difference, 75))
        if contrast < _LEAST_CONTRAST or (
            np.hypot(*np.std(self._wash[:2], axis=(1, 2))) < 1.5 and contrast < 2 * _LEAST_CONTRAST
        ):
            return None, False
        patch = self._patch(difference < max(0.35 * contrast, _LEAST_CONTRAST / 2))
        for _ in range(3):
            if patch is None:
                return None, False
            rim = ndimage.distance_transform_edt(~patch)
            around = (rim > 2) & (rim <= 14)
            if not around.any():
                return None, False
            water = np.median(self._wash[:, patch], axis=1)
            # The side of the rim that is least like the water is surely outside it.
            unlike = colours.distance(self._wash[:, around], water)
            paper = np.median(self._wash[:, around][:, unlike >= np.percentile(unlike, 35)], axis=1)
            if np.hypot.reduce(water - paper) < _LEAST_CONTRAST:
                return None, False
            patch = self._patch(colours.nearer_to(self._wash, water, paper, self._tolerance))
        return self._contained(patch), patch is not None and bool((patch & self._edge).any())

    def _patch(self, like: Array) -> Array | None:
        """The piece at the click, across the ink that cuts it, and without the streams that leave it."""
        smooth = ndimage.uniform_filter(like.astype(np.float32), 3) > 0.5
        across_ink = ndimage.binary_closing(np.pad(smooth, _BRIDGE_PX), iterations=_BRIDGE_PX)[
            _BRIDGE_PX:-_BRIDGE_PX, _BRIDGE_PX:-_BRIDGE_PX
        ]
        near_ink = ndimage.binary_dilation(self._dark > 0.15, iterations=1)
        return self._at_seed(colours.opened(smooth | (across_ink & near_ink), _NECK_PX))

    def _ink(self) -> Array:
        return self._dark > 0.08 + 0.36 * self._tolerance

    def _by_hatching(self) -> Array | None:
        """Strokes so close that they merge into an area, unlike a lone line or a word."""
        patch = self._contained(self._at_seed(colours.opened(colours.closed(self._ink(), _HATCH_PX), _HATCH_PX + 1)))
        return patch if patch is not None and patch.sum() > 900 else None

    def _by_outline(self) -> Array | None:
        ink = self._ink()
        for gap in (1.5, 3, 5):
            inside = self._contained(self._at_seed(~colours.grown(ink, gap), colours.grown(self._seed, 12)))
            if inside is not None:
                # Out to the middle of the line, and over the lettering that touches it.
                return colours.closed(colours.grown(inside, gap + 1), 8)
        return None

    def _at_seed(self, mask: Array, wider: Array | None = None) -> Array | None:
        pieces = ndimage.label(mask)[0]
        for seed in (self._seed, *([] if wider is None else [wider])):
            votes = np.bincount(pieces[seed])[1:]
            if votes.any():
                piece = pieces == votes.argmax() + 1
                if piece.sum() >= _LEAST_AREA_PX:
                    return piece
        return None

    def _contained(self, patch: Array | None) -> Array | None:
        return None if patch is None or (patch & self._edge).any() else patch
