"""What every standard takes and gives. Units: m, kPa, kN/m³, gal."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ..arrays import Array
from ..choices import GRAVITY_GAL, Motion

WATER_KN_M3 = 9.8
PL_DEPTH_M = 20.0


class Quake(NamedTuple):
    motion: Motion
    magnitude: float


class SoilState(NamedTuple):
    """The soil at each interval when it was tested."""

    n: Array
    sigma_ve: Array
    fc: Array
    d50: Array


class Resistance(NamedTuple):
    """R and its steps. A step that a standard lacks is NaN."""

    n1: Array
    na: Array
    rl: Array
    cw: Array
    r: Array


@dataclass(frozen=True)
class Standard:
    resistance: Callable[[SoilState, Quake], Resistance]
    unit_load: Callable[[Array, Array, Array, Quake], Array]
    """L for one unit of shaking, from z, σv and σv'."""
    formulas: tuple[str, ...]
    """As printed on the calculation sheet."""
    takes_si: bool = False
    uses_motion: bool = True
    plasticity_clause: bool = False
    """Soil with over 35% fines is still assessed if Ip ≤ 15."""
    clay_clause: bool = False
    """So is fill with a clay fraction of 10% or less."""
    jra_limits: bool = False
    """Water within 10 m, D50 ≤ 10 mm and D10 ≤ 1 mm."""
    includes_pleistocene: bool = False
    fines_from_n: bool = False


def stress_ratio(z: Array, sigma_v: Array, sigma_ve: Array) -> Array:
    """rd · σv/σv' / g, with rd = 1 − 0.015z: the load of one gal."""
    return (1 - 0.015 * z) / GRAVITY_GAL * sigma_v / sigma_ve
