"""The equations of Bullock et al. 2019, against the output of the authors' program.

That program is Liel-Research-Group/BullockModels.
"""

from typing import NamedTuple

import numpy as np
import pytest

from liq_core.houses import bullock2019


class Example(NamedTuple):
    n1_60: list
    thickness_m: list
    middle_depth_m: list
    has_cap: bool
    foundation: tuple
    """The pressure in kPa; the width, length, embedment and effective height in m; and the mass in kg."""
    cav_cm_s: float
    settlement_mm: float
    tilt_degrees: float


HOUSE = (10, 8, 10, 0.3, 4.9, 27825.6)
EXAMPLES = [
    Example([8], [7], [4.5], False, HOUSE, 800, 152.383, 1.6654),
    Example([8], [6], [5], False, HOUSE, 800, 107.547, 1.2595),
    Example([8], [5], [5.5], False, HOUSE, 800, 78.911, 0.9715),
    Example([8], [4], [6], False, HOUSE, 800, 60.332, 0.7653),
    Example([10, 15], [3, 4], [3.5, 9], True, (60, 12, 20, 1, 8, 1489488), 1600, 457.412, 1.8005),
    Example([18], [2], [3], False, (20, 6, 6, 0.5, 3, 12521.5), 400, 14.770, 0.6002),
]


@pytest.mark.parametrize("example", EXAMPLES)
def test_settlement_and_tilt_match_the_authors_program(example):
    thickness_m = np.array(example.thickness_m)
    top_m = np.array(example.middle_depth_m) - thickness_m / 2
    layers = bullock2019.SusceptibleLayers(
        building=np.zeros(len(top_m), int),
        top_m=top_m,
        bottom_m=top_m + thickness_m,
        n1_60=np.array(example.n1_60),
        thickness_m=thickness_m,
    )
    foundation = bullock2019.Foundation(*np.array(example.foundation)[:, None])
    critical = bullock2019.critical_layers(layers, foundation.embedment_m)
    has_cap = np.array([example.has_cap])
    settlement_mm = bullock2019.median_settlement(layers, critical, foundation, has_cap, example.cav_cm_s).published_mm
    tilt_degrees = bullock2019.tilt_degrees(settlement_mm, foundation.width_m, top_m[0])
    assert settlement_mm[0] == pytest.approx(example.settlement_mm, rel=1e-3)
    assert tilt_degrees[0] == pytest.approx(example.tilt_degrees, rel=1e-3)
