"""建築基礎構造設計指針 (AIJ), 2001 and 2019.

The editions differ in the reference stress, in Pleistocene soil and in clayey fill. The guideline's gravel correction
is not applied, because no source for it was available.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from ..arrays import Array
from .base import Quake, Resistance, SoilState, Standard, stress_ratio_per_gal

_MAX_R = 0.60


def fines_increment(fc: Array) -> Array:
    """ΔNf. It is 0 up to FC 5%, 6 at 10%, 8 at 20% and 11 from 50%, with straight lines between."""
    return np.interp(fc, [5, 10, 20, 50], [0, 6, 8, 11])


def strength_ratio(na: Array) -> Array:
    """R, which the guideline writes as τl/σ'z."""
    root_term = 16 * np.sqrt(na)
    return np.minimum(0.45 * 0.57 * (root_term / 100 + (root_term / 80) ** 14), _MAX_R)


def resistance(soil: SoilState, quake: Quake, reference_kpa: float) -> Resistance:
    """R and its steps. The guideline has no RL or cw."""
    n1 = soil.n * np.sqrt(reference_kpa / soil.sigma_ve)
    na = n1 + fines_increment(soil.fc)
    return Resistance(n1, na, rl=np.full_like(na, np.nan), cw=np.full_like(na, np.nan), r=strength_ratio(na))


def unit_load(z: Array, sigma_v: Array, sigma_ve: Array, quake: Quake) -> Array:
    """L for a PGA of 1 gal. The guideline writes L as τd/σ'z."""
    rn = 0.1 * (quake.magnitude - 1)
    return rn * stress_ratio_per_gal(z, sigma_v, sigma_ve)


def _edition(reference_kpa: int, includes_pleistocene: bool, clay_clause: bool) -> Standard:
    return Standard(
        resistance=partial(resistance, reference_kpa=reference_kpa),
        unit_load=unit_load,
        formulas=(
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


STANDARD_2019 = _edition(reference_kpa=100, includes_pleistocene=True, clay_clause=False)
STANDARD_2001 = _edition(reference_kpa=98, includes_pleistocene=False, clay_clause=True)
