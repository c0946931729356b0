"""Which soil is assessed (判定対象層), and why the rest is not.

Only measured values are compared with the limits. An interval with no measured FC is judged by its soil name.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..boreholes.soil_names import SoilKind
from .ground import MAX_CLAY_PCT, Ground
from .scenario import Scenario

MAX_FC = 35.0
MAX_IP = 15.0

# These three limits are JRA's.
MAX_WATER_M = 10.0
_MAX_D50_MM = 10
_MAX_D10_MM = 1

_MAX_SANDY_FC = 85.0
"""A sample with under 15% of coarse grains is not sandy, whatever the log calls it (JGS 0051)."""


def has_jra_limits(scenario: Scenario) -> bool:
    """Whether the limits on the water depth, D50 and D10 apply."""
    return scenario.standard.jra_limits and not scenario.fines_only_screening


def has_ip_clause(scenario: Scenario) -> bool:
    """Whether soil with FC over 35% is still assessed if Ip ≤ 15."""
    return scenario.standard.plasticity_clause and not scenario.fines_only_screening


def has_clay_clause(scenario: Scenario) -> bool:
    """Whether fill with a clay fraction of 10% or less is assessed whatever its FC."""
    return scenario.standard.clay_clause and not scenario.fines_only_screening


def assumes_low_ip(ground: Ground, scenario: Scenario) -> Array:
    """Return whether each interval is assumed to have Ip ≤ 15, although its Ip was not measured.

    The cautious assumptions do so for sandy silt, and for sand with FC over 35%, because most such samples have it.
    """
    if not (scenario.is_cautious and has_ip_clause(scenario)):
        return np.zeros(len(ground.hole), dtype=bool)
    # An unmeasured FC is NaN, so `~(fc <= limit)` means "over the limit, or not measured".
    fc = ground.measured["fc"]
    is_sandy_silt = ground.strata.is_sandy_silt & ~(fc <= MAX_FC)
    is_silty_sand = ground.strata.is_kind(SoilKind.SAND, SoilKind.GRAVEL) & (fc > MAX_FC)
    return (is_sandy_silt | is_silty_sand) & ~(fc > _MAX_SANDY_FC) & np.isnan(ground.measured["ip"])


def soil_exclusions(ground: Ground, scenario: Scenario) -> dict[str, Array]:
    """Return a mask of the excluded intervals for each reason that depends only on the soil.

    The keys are codes of `NOT_ASSESSED_REASONS`. Where several apply, the first is the one to report.
    """
    strata = ground.strata
    fc = ground.measured["fc"]
    ip = ground.measured["ip"]
    is_exempt = _is_exempt_from_fines_limit(ground, scenario)
    is_excluded_by_name = np.isnan(fc) & ~ground.has_sandy_name & ~is_exempt
    has_too_many_fines = (fc > MAX_FC) & ~is_exempt
    is_too_coarse = (ground.measured["d50"] > _MAX_D50_MM) | (ground.measured["d10"] > _MAX_D10_MM)
    includes_pleistocene = scenario.standard.includes_pleistocene or scenario.include_pleistocene

    exclusions = {
        "void": strata.is_kind(SoilKind.VOID),
        "rock": is_excluded_by_name & strata.is_kind(SoilKind.ROCK, SoilKind.PAVEMENT),
        "soil_type": is_excluded_by_name,
    }
    if has_ip_clause(scenario):
        exclusions["fines_no_ip"] = has_too_many_fines & np.isnan(ip)
        exclusions["plastic"] = has_too_many_fines & (ip > MAX_IP)
    else:
        exclusions["fines"] = has_too_many_fines
    if has_jra_limits(scenario):
        exclusions["coarse"] = is_too_coarse
    if not includes_pleistocene:
        exclusions["pleistocene"] = strata.age == "pleistocene"
    return exclusions


def _is_exempt_from_fines_limit(ground: Ground, scenario: Scenario) -> Array:
    """Whether each interval is assessed even if its FC or its soil name says that it is fine soil."""
    is_exempt = assumes_low_ip(ground, scenario)
    if has_clay_clause(scenario):
        is_exempt |= ground.strata.is_fill & (ground.measured["clay"] <= MAX_CLAY_PCT)
    if has_ip_clause(scenario) and scenario.is_cautious:
        is_exempt |= ground.strata.is_kind(SoilKind.SILT) & (ground.measured["ip"] <= MAX_IP)
    return is_exempt
