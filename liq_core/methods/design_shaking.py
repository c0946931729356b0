"""The design shaking of 道路橋示方書. It depends on the level, the seismic zone and the ground type.

A borehole's ground type comes from its characteristic period, TG = 4·Σ H/Vs, summed down to the base (基盤面).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array, any_by, first_by, run_ends, sum_by
from ..boreholes.soil_names import FINE_KINDS, SoilKind
from ..choices import DESIGN_LEVELS, DesignLevel
from .ground import Ground

_TYPE_LIMITS_S = (0.2, 0.6)
"""The TG at which ground types II and III begin."""
_TYPE_II_INDEX = 1
_BASE_N_CLAY = 25
_BASE_N_SAND = 50
_MIN_VS_M_S = 50.0
_MIN_BASE_THICKNESS_M = 3.0
"""This rule is the project's: a thinner firm bed over soft ground is not the base."""


class GroundTypes(NamedTuple):
    """Each array has an entry per borehole."""

    period_s: Array
    """TG."""
    ground_type: Array
    """1, 2 or 3."""
    factor: Array
    """The kh of that ground type, divided by the kh of type II."""


def design_kh(level: DesignLevel, zone: int) -> float:
    """Return khgL = cz·khgL0 on ground of type II. `zone` is an index into `SEISMIC_ZONES`."""
    definition = DESIGN_LEVELS[level]
    return round(definition.zone_factors[zone] * definition.kh[_TYPE_II_INDEX], 9)


def classify_ground(ground: Ground, level: DesignLevel) -> GroundTypes:
    """Return each borehole's TG and ground type.

    For a borehole that ends above the base, TG is only a lower bound. Of the types that are then possible, it takes
    the one with the strongest shaking.
    """
    base_depth = _base_depth(ground)
    # An interval with no N, not even a borrowed one, adds nothing.
    is_counted = (ground.top < base_depth[ground.hole]) & ~np.isnan(ground.n)
    travel_time_s = np.where(is_counted, ground.thickness_with_gap / _shear_wave_velocity(ground), 0.0)
    period_s = 4 * sum_by(ground.hole, travel_time_s, ground.hole_count)

    kh = np.array(DESIGN_LEVELS[level].kh)
    index_by_period = np.searchsorted(_TYPE_LIMITS_S, period_s, side="right")
    strongest_possible = np.array([index + kh[index:].argmax() for index in range(len(kh))])
    type_index = np.where(np.isfinite(base_depth), index_by_period, strongest_possible[index_by_period])
    return GroundTypes(period_s, ground_type=type_index + 1, factor=kh[type_index] / kh[_TYPE_II_INDEX])


def _shear_wave_velocity(ground: Ground) -> Array:
    """Vs in m/s for each interval: 100·N^(1/3) in clay and 80·N^(1/3) in sand, with N no higher than the base's."""
    coefficient = np.where(ground.strata.is_kind(*FINE_KINDS), 100, 80)
    n = np.minimum(np.nan_to_num(ground.n, nan=0), _base_n(ground))
    return np.maximum(coefficient * np.cbrt(n), _MIN_VS_M_S)


def _base_n(ground: Ground) -> Array:
    """For each interval, the N from which its soil can be the base."""
    return np.where(ground.strata.is_kind(*FINE_KINDS), _BASE_N_CLAY, _BASE_N_SAND)


def _base_depth(ground: Ground) -> Array:
    """The depth of the base in each borehole, or infinity if the borehole ends above it."""
    is_tested = ~np.isnan(ground.measured["n"])
    is_firm_soil = is_tested & (ground.n >= _base_n(ground)) & ~ground.strata.is_fill
    is_untested_rock = ~is_tested & ground.strata.is_kind(SoilKind.ROCK)
    is_firm = is_firm_soil | is_untested_rock

    # Firm intervals that follow one another get the same bed number.
    bed = np.cumsum(~is_firm | ground.is_first_in_hole)
    bed_count = bed.max() + 1
    bed_thickness = sum_by(bed, np.where(is_firm, ground.thickness_with_gap, 0.0), bed_count)
    bed_is_thick = bed_thickness >= _MIN_BASE_THICKNESS_M - 1e-6
    bed_ends_hole = any_by(bed, run_ends(ground.hole), bed_count)
    is_base = is_firm & (bed_is_thick | bed_ends_hole)[bed]
    return first_by(ground.hole[is_base], ground.top[is_base], ground.hole_count, empty=np.inf)
