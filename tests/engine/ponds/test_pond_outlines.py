"""Polygons around patches of pixels."""

import numpy as np
import pytest

from liq_core.ponds.outlines import outline


@pytest.mark.parametrize("seed", range(10))
def test_the_outline_of_random_pixels_is_valid(seed):
    shape = outline(np.random.default_rng(seed).random((30, 30)) < 0.55)
    assert shape.is_valid
    # About 0.55 × 900 = 495 pixels are set. Smoothing loses some of them, but must keep most.
    assert shape.area > 300
