"""Cumulative absolute velocity on rock (Bullock et al. 2017), which the building model takes."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..choices import FaultType

_MAGNITUDES, _FURTHEST_KM = (4.0, 9.0), 400.0
NEAREST_CRUSTAL_KM = 5.0
"""The project's own. The crustal equation has no near-field term, and grows without end toward the fault."""


class Rupture(NamedTuple):
    kind: FaultType
    magnitude: float
    distance_km: Any
    """To the rupture: one number, or one for each place."""
    depth_km: float | None = None
    """Needed only within the slab."""


def cav_on_rock(rupture: Rupture) -> tuple[Array, Array]:
    """In cm/s, and whether an end value was held. A crustal fault is taken as strike-slip, which gives the most."""
    given, is_crustal = np.asarray(rupture.distance_km, dtype=float), rupture.kind == FaultType.CRUSTAL
    m, r = (
        float(np.clip(rupture.magnitude, *_MAGNITUDES)),
        np.clip(given, NEAREST_CRUSTAL_KM * is_crustal, _FURTHEST_KM),
    )
    held = (r < given) | (r > given) | (m != rupture.magnitude)
    if is_crustal:
        return np.exp(-5.8 + 3.593 * m - 0.231 * m**2 + (-1.415 + 0.138 * m) * np.log(r) - 0.007 * r), held
    d = np.hypot(r, 0.00724 * 10 ** (0.507 * min(m, 8)))
    if rupture.kind == FaultType.INTERFACE:
        path = (0.381 - 0.334 * m) * np.log(d) + 0.0047 * d
    else:
        path = -0.25 * m * np.log(d) + 0.0066 * (rupture.depth_km or 0)
    return np.exp(-3.674 + 1.74 * m + 0.098 * m**2 + path), held
