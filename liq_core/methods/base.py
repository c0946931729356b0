"""What every standard takes and gives.

| In the code | Symbol | Meaning | Unit |
|---|---|---|---|
| z | z | Depth | m |
| sigma_v, sigma_ve | σv, σv' | Total and effective overburden stress | kPa |
| n | N | SPT blow count | |
| n1 | N1 | N, normalised for the effective stress | |
| na | Na | N1, corrected for grain size | |
| fc | FC | Fines content | % |
| d50 | D50 | Mean grain size | mm |
| rl | RL | Cyclic triaxial strength ratio | |
| cw | cw | Factor for the type of motion | |
| r | R | Dynamic shear strength ratio | |
| load | L | Seismic shear stress ratio | |
| fl | FL | Liquefaction resistance factor, R/L | |
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ..arrays import Array
from ..choices import GRAVITY_GAL, Motion

WATER_KN_M3 = 9.8
"""The unit weight of water."""
PL_DEPTH_M = 20.0
"""PL counts the ground down to this depth."""


class Quake(NamedTuple):
    """What a standard needs to know about the earthquake, apart from the size of the shaking."""

    motion: Motion
    magnitude: float


class SoilState(NamedTuple):
    """The soil as it was when it was tested. Each array has an entry per interval."""

    n: Array
    sigma_ve: Array
    fc: Array
    d50: Array


class Resistance(NamedTuple):
    """R and the steps to it, with an entry per interval. A step that the standard does not have is NaN.

    The names are also those of the output fields.
    """

    n1: Array
    na: Array
    rl: Array
    cw: Array
    r: Array


@dataclass(frozen=True)
class Standard:
    """One method of computing FL: its equations, and its rules for which soil is assessed."""

    resistance: Callable[[SoilState, Quake], Resistance]
    unit_load: Callable[[Array, Array, Array, Quake], Array]
    """L for one unit of shaking, from z, σv and σv'. In every standard, L is proportional to the shaking."""
    formulas: tuple[str, ...]
    """The equations, as the calculation sheet prints them."""
    takes_si: bool = False
    """Whether the shaking is the SI value in cm/s. Otherwise it is PGA in gal."""
    uses_motion: bool = True
    """Whether the type of motion matters, through cw."""
    plasticity_clause: bool = False
    """Whether soil with FC over 35% is still assessed if Ip ≤ 15."""
    clay_clause: bool = False
    """Whether fill with FC over 35% is still assessed if its clay fraction is 10% or less."""
    jra_limits: bool = False
    """Whether soil is assessed only if the water is within 10 m of the surface, D50 ≤ 10 mm and D10 ≤ 1 mm."""
    includes_pleistocene: bool = False
    """Whether Pleistocene soil is assessed."""
    fines_from_n: bool = False
    """Whether an unmeasured FC is estimated from N. Otherwise it comes from the soil name."""


def stress_ratio_per_gal(z: Array, sigma_v: Array, sigma_ve: Array) -> Array:
    """Return rd·(PGA/g)·σv/σv' for a PGA of 1 gal."""
    rd = 1 - 0.015 * z
    return rd / GRAVITY_GAL * sigma_v / sigma_ve
