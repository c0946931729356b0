"""Which intervals are assessed, and why the others are not."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..boreholes.soil_names import SoilKind
from .ground import MAX_CLAY, Ground
from .scenario import Scenario

MAX_FC = 35.0
MAX_IP = 15.0
SANDY_UP_TO_FC = 85.0
"""With under 15% of coarse grains a sample is not sandy, whatever the log calls it (JGS 0051)."""
MAX_WATER_M = 10.0


def has_jra_limits(scenario: Scenario) -> bool:
    return scenario.standard.jra_limits and not scenario.fines_only_screening


def has_ip_clause(scenario: Scenario) -> bool:
    return scenario.standard.plasticity_clause and not scenario.fines_only_screening


def has_clay_clause(scenario: Scenario) -> bool:
    return scenario.standard.clay_clause and not scenario.fines_only_screening


def assumes_low_ip(ground: Ground, scenario: Scenario) -> Array:
    """Sandy silt, and sand with over 35% fines, whose Ip was not measured. Most such samples have Ip ≤ 15."""
    fc, strata = ground.measured["fc"], ground.strata
    likely = (strata.is_sandy_silt & ~(fc <= MAX_FC)) | (strata.is_kind(SoilKind.SAND, SoilKind.GRAVEL) & (fc > MAX_FC))
    return (
        likely
        & ~(fc > SANDY_UP_TO_FC)
        & np.isnan(ground.measured["ip"])
        & (scenario.is_cautious and has_ip_clause(scenario))
    )


def soil_exclusions(ground: Ground, scenario: Scenario) -> dict[str, Array]:
    """For each reason that lies in the soil, the intervals it excludes. An estimated FC never screens."""
    fc, ip, d50, d10, clay = (ground.measured[name] for name in ("fc", "ip", "d50", "d10", "clay"))
    strata, ip_counts = ground.strata, has_ip_clause(scenario)
    admitted = assumes_low_ip(ground, scenario) | (strata.is_fill & (clay <= MAX_CLAY) & has_clay_clause(scenario))
    admitted |= (ip <= MAX_IP) & ip_counts & strata.is_kind(SoilKind.SILT) & scenario.is_cautious
    by_name, fine = np.isnan(fc) & ~ground.named_sand & ~admitted, (fc > MAX_FC) & ~admitted
    return {
        "void": strata.is_kind(SoilKind.VOID),
        "rock": by_name & strata.is_kind(SoilKind.ROCK, SoilKind.PAVEMENT),
        "soil_type": by_name,
        "fines": fine & (not ip_counts),
        "fines_no_ip": fine & np.isnan(ip),
        "plastic": fine & (ip > MAX_IP),
        "coarse": ((d50 > 10) | (d10 > 1)) & has_jra_limits(scenario),
        "pleistocene": (strata.age == "pleistocene")
        & (not scenario.standard.includes_pleistocene and not scenario.include_pleistocene),
    }


def first_reason(exclusions: dict[str, Array]) -> Array:
    """The first reason that applies to each interval, or None."""
    index = np.select(list(exclusions.values()), list(range(len(exclusions))), len(exclusions))
    return np.array([*exclusions, None], dtype=object)[index]
