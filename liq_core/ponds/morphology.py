"""Dilation, closing and opening of a mask of pixels, with a disc of any radius."""

from __future__ import annotations

from scipy import ndimage

from ..arrays import Array


def dilate(mask: Array, radius_px: float) -> Array:
    """Widen the mask by the radius on every side."""
    if not mask.any():
        return mask
    return ndimage.distance_transform_edt(~mask) <= radius_px


def erode(mask: Array, radius_px: float) -> Array:
    """Narrow the mask by the radius on every side."""
    return ~dilate(~mask, radius_px)


def close_gaps(mask: Array, radius_px: float) -> Array:
    """Fill the gaps that are narrower than twice the radius (a closing)."""
    return erode(dilate(mask, radius_px), radius_px)


def remove_thin_parts(mask: Array, radius_px: float) -> Array:
    """Remove the parts that are narrower than twice the radius (an opening)."""
    return dilate(erode(mask, radius_px), radius_px)
