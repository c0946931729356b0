"""道路橋示方書 2012 with the fines correction of Kamei et al. 2002, as Funabashi City states it."""

from __future__ import annotations

from functools import partial

import numpy as np

from ..arrays import Array
from . import jra1996
from .base import Standard

RESISTANCE_FORMULAS = (
    jra1996.N1_FORMULA,
    "D50 < 2 mm: Na = N1 + ΔN",
    "ΔN = 0 (FC < 8);  20.769·log10(FC) − 18 (FC < 40);  15.27 (FC ≥ 40)",
    jra1996.GRAVEL_FORMULA,
    jra1996.RL_FORMULA,
)


def sand_na(n1: Array, fc: Array) -> Array:
    return n1 + np.select([fc < 8, fc < 40], [0.0, 20.769 * np.log10(np.maximum(fc, 8)) - 18], 15.27)


resistance = partial(jra1996.resistance, sand=sand_na)

STANDARD = Standard(
    resistance,
    jra1996.unit_load,
    (*RESISTANCE_FORMULAS, jra1996.LOAD_FORMULA),
    fines_from_n=True,
)
