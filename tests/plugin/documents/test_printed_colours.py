"""The default colours can be told apart with any colour vision, and on a grey copy."""

import numpy as np
import pytest
from qgis.PyQt.QtGui import QColor

from liqmap.ui.styles.legend import PALETTES

# Machado, Oliveira and Fernandes (2009), at full severity, for linear RGB.
VISION_MATRICES = {
    "normal": np.eye(3),
    "protanopia": [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
    "deuteranopia": [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.011820, 0.042940, 0.968881]],
    "tritanopia": [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.303900]],
}
SRGB_LUMINANCE_WEIGHTS = [0.2126, 0.7152, 0.0722]
MIN_LIGHTNESS_STEP = 8  # This is our choice, on CIELAB's scale of 0 to 100.


@pytest.mark.parametrize("vision", VISION_MATRICES)
@pytest.mark.parametrize("colours", [PALETTES[0].risk, PALETTES[0].ramp], ids=["risk", "ramp"])
def test_each_class_is_darker_than_the_one_before(colours, vision):
    linear_rgb = np.array([QColor(colour).getRgbF()[:3] for colour in colours]) ** 2.2
    seen_rgb = np.clip(linear_rgb @ np.transpose(VISION_MATRICES[vision]), 0, 1)
    lightness = 116 * np.cbrt(seen_rgb @ SRGB_LUMINANCE_WEIGHTS) - 16
    assert np.diff(lightness).max() < -MIN_LIGHTNESS_STEP
