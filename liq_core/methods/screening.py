"""Which intervals are assessed, and why the others are not."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..boreholes.soil_names import Kind
from .ground import Ground
from .scenario import Scenario

MAX_FC = 35.0
MAX_IP = 15.0
MAX_WATER_M = 10.0


def has_jra_limits(scenario: Scenario) -> bool:
    return scenario.standard.jra_limits and not scenario.fines_only_screening


def soil_exclusions(ground: Ground, scenario: Scenario) -> dict[str, Array]:
    """For each reason that lies in the soil, the intervals it excludes. Only measured values screen."""
    fc, ip, d50, d10 = (ground.measured[name] for name in ("fc", "ip", "d50", "d10"))
    by_name = np.isnan(fc) & ~ground.named_sand
    fine = fc > MAX_FC
    ip_counts = scenario.standard.plasticity_clause and not scenario.fines_only_screening
    return {
        "rock": by_name & ground.is_kind(Kind.ROCK, Kind.PAVEMENT),
        "soil_type": by_name,
        "fines": fine & (not ip_counts),
        "fines_no_ip": fine & np.isnan(ip),
        "plastic": fine & (ip > MAX_IP),
        "coarse": ((d50 > 10) | (d10 > 1)) & has_jra_limits(scenario),
        "pleistocene": ground.pleistocene
        & (not scenario.standard.includes_pleistocene and not scenario.include_pleistocene),
    }


def first_reason(exclusions: dict[str, Array]) -> Array:
    """The first reason that applies to each interval, or None."""
    index = np.select(list(exclusions.values()), list(range(len(exclusions))), len(exclusions))
    return np.array([*exclusions, None], dtype=object)[index]
