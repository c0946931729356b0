"""Cumulative absolute velocity (CAV) on rock, by Bullock et al. 2017. It is an input of the building model.

The equations use M for the magnitude, R for the distance to the rupture in km, and D for R with a near-field term.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..choices import FaultType

_MIN_MAGNITUDE = 4.0
_MAX_MAGNITUDE = 9.0
_MAX_DISTANCE_KM = 400.0
_MIN_CRUSTAL_DISTANCE_KM = 5.0
"""This limit is the project's. The crustal equation has no near-field term, and grows without end toward the fault."""


class Rupture(NamedTuple):
    """The earthquake from which the building model's CAV is computed."""

    kind: FaultType
    magnitude: float
    distance_km: Any
    """The distance to the rupture: one number, or one for each place."""
    depth_km: float | None = None
    """It is needed only for an earthquake within the slab."""


def cav_on_rock(rupture: Rupture) -> tuple[Array, Array]:
    """Return CAV in cm/s, and whether the magnitude or the distance was clipped to the range of the equation.

    Both have the shape of `rupture.distance_km`.
    """
    is_crustal = rupture.kind == FaultType.CRUSTAL
    distance_km = np.asarray(rupture.distance_km, dtype=float)
    min_distance_km = _MIN_CRUSTAL_DISTANCE_KM if is_crustal else 0.0
    m = float(np.clip(rupture.magnitude, _MIN_MAGNITUDE, _MAX_MAGNITUDE))
    r = np.clip(distance_km, min_distance_km, _MAX_DISTANCE_KM)
    # With != an unknown distance, which is NaN, would count as clipped.
    was_clipped = (r < distance_km) | (r > distance_km) | (m != rupture.magnitude)
    cav = _crustal_cav(m, r) if is_crustal else _subduction_cav(m, r, rupture)
    return cav, was_clipped


def _crustal_cav(m: float, r: Array) -> Array:
    """The fault is taken as strike-slip, which gives the largest CAV."""
    return np.exp(-5.8 + 3.593 * m - 0.231 * m**2 + (-1.415 + 0.138 * m) * np.log(r) - 0.007 * r)


def _subduction_cav(m: float, r: Array, rupture: Rupture) -> Array:
    d = np.hypot(r, 0.00724 * 10 ** (0.507 * min(m, 8)))
    if rupture.kind == FaultType.INTERFACE:
        path_term = (0.381 - 0.334 * m) * np.log(d) + 0.0047 * d
    else:
        path_term = -0.25 * m * np.log(d) + 0.0066 * (rupture.depth_km or 0)
    return np.exp(-3.674 + 1.74 * m + 0.098 * m**2 + path_term)
