"""道路橋示方書 2012 with the fines correction of Kamei et al. 2002, as Funabashi City states it."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from . import jra1996
from .base import Quake, Resistance, SoilState, Standard

RESISTANCE_FORMULAS = (
    jra1996.N1_FORMULA,
    "D50 < 2 mm: Na = N1 + ΔN",
    "ΔN = 0 (FC < 8);  20.769·log10(FC) − 18 (FC < 40);  15.27 (FC ≥ 40)",
    jra1996.GRAVEL_FORMULA,
    jra1996.RL_FORMULA,
)


def sand_na(n1: Array, fc: Array) -> Array:
    """Na of sandy soil."""
    # numpy computes every branch for every interval, so keep an FC of 0 out of the logarithm.
    log_fc = np.log10(np.maximum(fc, 8))
    delta_n = np.select([fc < 8, fc < 40], [0.0, 20.769 * log_fc - 18], default=15.27)
    return n1 + delta_n


def resistance(soil: SoilState, quake: Quake) -> Resistance:
    """R and its steps."""
    return jra1996.resistance(soil, quake, na_of_sand=sand_na)


STANDARD = Standard(
    resistance=resistance,
    unit_load=jra1996.unit_load,
    formulas=(*RESISTANCE_FORMULAS, jra1996.LOAD_FORMULA),
    fines_from_n=True,
)
