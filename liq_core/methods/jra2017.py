"""道路橋示方書 V (JRA), 2017.

It has a new fines correction, and gives the loosest soil more strength. The other steps are those of `jra1996`.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from . import jra1996
from .base import Quake, Resistance, SoilState, Standard


def sand_na(n1: Array, fc: Array) -> Array:
    """Na of sandy soil."""
    c_fc = np.select([fc < 10, fc < 40], [1.0, (fc + 20) / 30], default=(fc - 16) / 12)
    return c_fc * (n1 + 2.47) - 2.47


def triaxial_strength(na: Array) -> Array:
    """RL. From Na 14 it is the same as in the earlier editions."""
    below_14 = 0.0882 * np.sqrt((0.85 * na + 2.1) / 1.7)
    from_14 = jra1996.triaxial_strength(np.maximum(na, 14))
    return np.where(na < 14, below_14, from_14)


def resistance(soil: SoilState, quake: Quake) -> Resistance:
    """R and its steps."""
    return jra1996.resistance(soil, quake, na_of_sand=sand_na, rl_of_na=triaxial_strength)


STANDARD = Standard(
    resistance=resistance,
    unit_load=jra1996.unit_load,
    formulas=(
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
