"""The SI method of Yasuda et al. 1993, as Yokohama City states it. R is Kamei's, and L comes from the SI value."""

from __future__ import annotations

from ..arrays import Array
from . import kamei2002
from .base import Quake, Standard

_KPA_PER_KGF_CM2 = 98.0


def unit_load(z: Array, sigma_v: Array, sigma_ve: Array, quake: Quake) -> Array:
    """L for an SI value of 1 cm/s. The equation takes σv' in kgf/cm²."""
    return 0.01 / (sigma_ve / _KPA_PER_KGF_CM2) ** 0.1


STANDARD = Standard(
    resistance=kamei2002.resistance,
    unit_load=unit_load,
    formulas=(*kamei2002.RESISTANCE_FORMULAS, "L = 0.01·SI / (σv'/98)^0.1"),
    takes_si=True,
    fines_from_n=True,
)
