"""道路橋示方書 V (JRA), 1996 to 2012. The 2017 edition and Kamei's variant replace some of these steps."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..arrays import Array
from ..choices import Motion
from .base import Quake, Resistance, SoilState, Standard, stress_ratio_per_gal

GRAVEL_D50_MM = 2.0
"""Soil is gravelly (礫質土) from this D50, and sandy (砂質土) below it."""

N1_FORMULA = "N1 = 170·N / (σv' + 70)"
GRAVEL_FORMULA = "D50 ≥ 2 mm: Na = {1 − 0.36·log10(D50/2)}·N1"
RL_FORMULA = "RL = 0.0882·√(Na/1.7) (Na < 14);  0.0882·√(Na/1.7) + 1.6×10^−6·(Na − 14)^4.5 (Na ≥ 14)"
LOAD_FORMULA = "L = (1 − 0.015·z)·(PGA/980)·σv/σv'"
CW_FORMULAS = {
    Motion.TYPE_I: "R = cw·RL,  cw = 1",
    Motion.TYPE_II: "R = cw·RL,  cw = 1 (RL ≤ 0.1);  3.3·RL + 0.67 (RL ≤ 0.4);  2 (RL > 0.4)",
    Motion.LONG_DURATION: "R = cw·RL,  cw = 0.65 / {0.1·(M − 1)}",
}


def normalised_n(n: Array, sigma_ve: Array) -> Array:
    """N1."""
    return 170 * n / (sigma_ve + 70)


def sand_na(n1: Array, fc: Array) -> Array:
    """Na of sandy soil."""
    c1 = np.select([fc < 10, fc < 60], [1.0, (fc + 40) / 50], default=fc / 20 - 1)
    c2 = np.where(fc < 10, 0.0, (fc - 10) / 18)
    return c1 * n1 + c2


def gravel_na(n1: Array, d50: Array) -> Array:
    """Na of gravelly soil."""
    return (1 - 0.36 * np.log10(d50 / 2)) * n1


def triaxial_strength(na: Array) -> Array:
    """RL. The second term is 0 below Na 14, and RL has no upper limit."""
    return 0.0882 * np.sqrt(na / 1.7) + 1.6e-6 * np.maximum(na - 14, 0) ** 4.5


def motion_factor(rl: Array, quake: Quake) -> Array:
    """cw. The form for long duration is Yokohama City's, after Tokimatsu and Yoshimi."""
    if quake.motion is Motion.TYPE_II:
        return np.select([rl <= 0.1, rl <= 0.4], [1.0, 3.3 * rl + 0.67], default=2.0)
    if quake.motion is Motion.LONG_DURATION:
        return np.full_like(rl, 0.65 / (0.1 * (quake.magnitude - 1)))
    return np.full_like(rl, 1.0)


def resistance(
    soil: SoilState,
    quake: Quake,
    na_of_sand: Callable[[Array, Array], Array] = sand_na,
    rl_of_na: Callable[[Array], Array] = triaxial_strength,
) -> Resistance:
    """R and its steps. A variant of this standard passes its equation for the Na of sandy soil, or for RL."""
    n1 = normalised_n(soil.n, soil.sigma_ve)
    na = np.where(soil.d50 >= GRAVEL_D50_MM, gravel_na(n1, soil.d50), na_of_sand(n1, soil.fc))
    rl = rl_of_na(na)
    cw = motion_factor(rl, quake)
    return Resistance(n1, na, rl, cw, r=cw * rl)


def unit_load(z: Array, sigma_v: Array, sigma_ve: Array, quake: Quake) -> Array:
    """L for a PGA of 1 gal."""
    return stress_ratio_per_gal(z, sigma_v, sigma_ve)


STANDARD = Standard(
    resistance=resistance,
    unit_load=unit_load,
    formulas=(
        N1_FORMULA,
        "D50 < 2 mm: Na = c1·N1 + c2",
        "c1 = 1 (FC < 10);  (FC + 40)/50 (FC < 60);  FC/20 − 1 (FC ≥ 60)",
        "c2 = 0 (FC < 10);  (FC − 10)/18 (FC ≥ 10)",
        GRAVEL_FORMULA,
        RL_FORMULA,
        LOAD_FORMULA,
    ),
    plasticity_clause=True,
    jra_limits=True,
)
