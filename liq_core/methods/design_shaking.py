"""道路橋示方書's design shaking: by level, seismic zone, and the ground type that each hole's period TG gives."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..arrays import Array, any_by, first_by, run_ends, sum_by
from ..boreholes.soil_names import FINE_KINDS, SoilKind
from ..choices import DESIGN_LEVELS, DesignLevel

if TYPE_CHECKING:
    from .ground import Ground


_TYPE_LIMITS_S = (0.2, 0.6)
_BASE_N_CLAY, _BASE_N_SAND, _LEAST_VS = 25, 50, 50.0
_BASE_THICKNESS_M = 3.0
"""The project's own: a thinner firm bed over soft ground is no base."""


class GroundTypes(NamedTuple):
    """An entry per hole."""

    period_s: Array
    ground_type: Array
    factor: Array
    """Its kh over that of type II."""


def design_kh(level: DesignLevel, zone: int) -> float:
    """On ground of type II."""
    return round(DESIGN_LEVELS[level].zone_factors[zone] * DESIGN_LEVELS[level].kh[1], 9)


def ground_types(ground: Ground, level: DesignLevel) -> GroundTypes:
    """A hole that ends above the base gives only the least TG, and takes the strongest shaking that it leaves open."""
    is_clay, n, count = ground.strata.is_kind(*FINE_KINDS), np.nan_to_num(ground.n, nan=0), ground.hole_count
    base_n, thickness = np.where(is_clay, _BASE_N_CLAY, _BASE_N_SAND), ground.bottom - ground.start
    vs = np.maximum(np.where(is_clay, 100, 80) * np.cbrt(np.minimum(n, base_n)), _LEAST_VS)
    untested_rock = ground.strata.is_kind(SoilKind.ROCK) & np.isnan(ground.measured["n"])
    firm = ((n >= base_n) & ~ground.strata.is_fill & ~np.isnan(ground.measured["n"])) | untested_rock
    run = np.cumsum(~firm | ground.first)
    holds = (sum_by(run, thickness * firm, run.max() + 1) >= _BASE_THICKNESS_M - 1e-6) | any_by(
        run, run_ends(ground.hole), run.max() + 1
    )
    is_base = firm & holds[run]
    base = first_by(ground.hole[is_base], ground.top[is_base], count, np.inf)
    # A hole with no N at all says nothing.
    period = 4 * sum_by(ground.hole, thickness / vs * (ground.top < base[ground.hole]) * ~np.isnan(ground.n), count)
    least, kh = np.searchsorted(_TYPE_LIMITS_S, period, side="right"), np.array(DESIGN_LEVELS[level].kh)
    strongest = np.array([start + kh[start:].argmax() for start in range(len(kh))])
    index = np.where(np.isfinite(base), least, strongest[least])
    return GroundTypes(period, index + 1, kh[index] / kh[1])
