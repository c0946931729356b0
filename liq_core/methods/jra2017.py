"""道路橋示方書 V, 2017: a new fines correction, and more strength for the loosest soil."""

from __future__ import annotations

from functools import partial

import numpy as np

from ..arrays import Array
from . import jra1996
from .base import Standard


def sand_na(n1: Array, fc: Array) -> Array:
    c_fc = np.select([fc < 10, fc < 40], [1.0, (fc + 20) / 30], (fc - 16) / 12)
    return c_fc * (n1 + 2.47) - 2.47


def triaxial_strength(na: Array) -> Array:
    return np.where(na < 14, 0.0882 * np.sqrt((0.85 * na + 2.1) / 1.7), jra1996.triaxial_strength(np.maximum(na, 14)))


STANDARD = Standard(
    partial(jra1996.resistance, sand=sand_na, strength=triaxial_strength),
    jra1996.unit_load,
    (
        jra1996.N1_FORMULA,
        "D50 < 2 mm: Na = cFC·(N1 + 2.47) − 2.47",
        "cFC = 1 (FC < 10);  (FC + 20)/30 (FC < 40);  (FC − 16)/12 (FC ≥ 40)",
        jra1996.GRAVEL_FORMULA,
        "RL = 0.0882·√{(0.85·Na + 2.1)/1.7} (Na < 14);  0.0882·√(Na/1.7) + 1.6×10^−6·(Na − 14)^4.5 (Na ≥ 14)",
        jra1996.LOAD_FORMULA,
    ),
    plasticity_clause=True,
    jra_limits=True,
)
