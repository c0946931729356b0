"""建築基礎構造設計指針, 2001 and 2019. They differ in the reference stress, Pleistocene soil and clayey fill.

The guideline's gravel correction is not applied: no source for it was at hand.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from ..arrays import Array
from .base import Quake, Resistance, SoilState, Standard, stress_ratio


def fines_increment(fc: Array) -> Array:
    """ΔNf."""
    return np.interp(fc, [5, 10, 20, 50], [0, 6, 8, 11])


def strength(na: Array) -> Array:
    root = 16 * np.sqrt(na)
    return np.minimum(0.45 * 0.57 * (root / 100 + (root / 80) ** 14), 0.60)


def resistance(soil: SoilState, quake: Quake, reference_kpa: float) -> Resistance:
    n1 = soil.n * np.sqrt(reference_kpa / soil.sigma_ve)
    na = n1 + fines_increment(soil.fc)
    return Resistance(n1, na, np.full_like(na, np.nan), np.full_like(na, np.nan), strength(na))


def unit_load(z: Array, sigma_v: Array, sigma_ve: Array, quake: Quake) -> Array:
    return 0.1 * (quake.magnitude - 1) * stress_ratio(z, sigma_v, sigma_ve)


def _edition(reference_kpa: int, includes_pleistocene: bool, clay_clause: bool = False) -> Standard:
    return Standard(
        partial(resistance, reference_kpa=reference_kpa),
        unit_load,
        (
            f"N1 = N·√({reference_kpa}/σv'),  Na = N1 + ΔNf",
            "ΔNf = 0 (FC ≤ 5);  1.2·FC − 6 (FC ≤ 10);  0.2·FC + 4 (FC ≤ 20);  0.1·FC + 6 (FC ≤ 50);  11 (FC > 50)",
            "R = min[0.60, 0.45·0.57·{16·√Na/100 + (16·√Na/80)^14}]",
            "L = 0.1·(M − 1)·(1 − 0.015·z)·(PGA/980)·σv/σv'",
        ),
        uses_motion=False,
        plasticity_clause=True,
        clay_clause=clay_clause,
        includes_pleistocene=includes_pleistocene,
    )


STANDARD_2019 = _edition(100, includes_pleistocene=True)
STANDARD_2001 = _edition(98, includes_pleistocene=False, clay_clause=True)
