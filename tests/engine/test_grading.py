"""Classing arrays of results."""

import numpy as np

from liq_core.classes import PL_LIMITS
from liq_core.grading import class_indices


def test_a_pl_on_a_limit_is_in_the_lower_class():
    # The classes are PL = 0, 0 < PL ≤ 5, 5 < PL ≤ 15 and PL > 15.
    assert class_indices(np.array([0, 1e-9, 5, 5.001, 15, 15.001]), PL_LIMITS).tolist() == [0, 1, 1, 2, 2, 3]
