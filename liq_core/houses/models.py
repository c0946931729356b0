"""The two building models, behind one interface: ground and buildings in, settlement and tilt out."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array, any_by, first_by, last_by, ratio, sum_by
from ..boreholes.soil_names import FINE_KINDS
from ..classes import NOTABLE_SHARE
from ..errors import InputError
from ..methods.response import Liquefied, Response
from ..text import tr
from . import bullock2019
from .obayashi import Nomogram, TiltCurve

_OBAYASHI_MOST_KPA = 20.0
_SHALLOW_FOUNDATION_STOREYS = 10
_LEAST_CAV_CM_S, _MOST_CAV_CM_S = 50, 20_000
"""Wide limits that only catch a wrong unit."""


class Buildings(NamedTuple):
    """Each is one number for all, or one a building. A side that is NaN comes from the footprint."""

    pressure_kpa: Any = 10.0
    width_m: Any = np.nan
    length_m: Any = np.nan
    storeys: Any = 2.0
    improved_m: Any = 0.0
    embedment_m: Any = 0.3

    def rows(self, chosen: Array) -> Buildings:
        return Buildings(*(values[chosen] for values in self))


class Site(NamedTuple):
    """The ground under some buildings. A case is one borehole speaking for one building, with a weight."""

    response: Response
    settle_cm: Array
    building: Array
    weight: Array
    liquefied: Liquefied

    def mean(self, per_case: Array) -> Array:
        return sum_by(self.building, self.weight * per_case, len(self.settle_cm))


class Outcome(NamedTuple):
    total_cm: Array
    tilt: Array
    out_of_range: Array


@dataclass(frozen=True)
class Bullock:
    cav_cm_s: float
    structure: bullock2019.Structure = bullock2019.Structure.WOOD
    settlement_sigma = bullock2019.SETTLEMENT_SIGMA
    # The tilt equation's own scatter, and what it inherits from the settlement.
    tilt_sigma = float(np.hypot(bullock2019.TILT_SIGMA, 0.509 * bullock2019.SETTLEMENT_SIGMA))

    def __post_init__(self) -> None:
        if not _LEAST_CAV_CM_S <= self.cav_cm_s <= _MOST_CAV_CM_S:
            raise InputError(
                tr(
                    "Bullock's model needs the earthquake's cumulative absolute velocity (CAV) on rock, from {low:,} "
                    "to {high:,} cm/s. "
                    "1 g·s is 980 cm/s.",
                    low=_LEAST_CAV_CM_S,
                    high=_MOST_CAV_CM_S,
                )
            )

    def __call__(self, site: Site, buildings: Buildings) -> Outcome:
        """The model assumes liquefaction, so only layers with FL < 1 count as susceptible."""
        own, wet, count = buildings.rows(site.building), site.liquefied, len(site.building)
        top = np.maximum(wet.top, np.maximum(own.improved_m, own.embedment_m)[wet.case])
        left = np.flatnonzero(wet.bottom > top)
        n1_60 = bullock2019.N1_60_PER_N1 * site.response.resistance.n1[wet.row[left]]
        layers, first = bullock2019.merged(wet.case[left], top[left], wet.bottom[left], n1_60)
        first_row = first_by(layers.building, wet.row[left][first], count, 0).astype(int)
        base = bullock2019.foundation(
            own.pressure_kpa, own.width_m, own.length_m, own.embedment_m, own.storeys, self.structure
        )
        total = bullock2019.settlement_mm(layers, base, _under_fine_soil(site.response)[first_row], self.cav_cm_s)
        tilt = np.tan(
            np.radians(
                np.minimum(
                    bullock2019.tilt_degrees(total, own.width_m, first_by(layers.building, layers.top, count)), 45
                )
            )
        )
        # Layers too thin for the model still settle with the ground.
        thin = np.isnan(total) & any_by(wet.case, wet.bottom > top, count)
        thin_cm = sum_by(wet.case[left], (wet.settle_cm * (wet.bottom - top) / (wet.bottom - wet.top))[left], count)
        return Outcome(
            site.mean(np.where(np.isnan(total), thin_cm, total / 10)),
            site.mean(np.nan_to_num(tilt)),
            (site.mean(thin) >= NOTABLE_SHARE) | (buildings.storeys > _SHALLOW_FOUNDATION_STOREYS),
        )


def _under_fine_soil(response: Response) -> Array:
    """For each interval, whether silt, clay or peat lies above it as a low-permeability cap."""
    ground = response.ground
    fine = ground.strata.is_kind(*FINE_KINDS) & ~response.susceptible
    above = np.cumsum(fine) - fine
    return above > above[ground.first][ground.hole]


@dataclass(frozen=True)
class Obayashi:
    nomogram: Nomogram
    tilt_curve: TiltCurve
    settlement_sigma = tilt_sigma = np.nan

    @classmethod
    def read(cls, nomogram: str | Path, tilt_curve: str | Path) -> Obayashi:
        return cls(Nomogram.read(nomogram), TiltCurve.read(tilt_curve))

    def __call__(self, site: Site, buildings: Buildings) -> Outcome:
        base = last_by(site.liquefied.case, site.liquefied.bottom, len(site.building), 0.0)
        mean_base = ratio(site.mean(base), site.mean(base > 0))
        side = np.sqrt(buildings.width_m * buildings.length_m)
        settles = site.settle_cm > 0
        alpha = self.nomogram(site.settle_cm, side / mean_base, buildings.pressure_kpa, buildings.improved_m)
        penetration = np.where(settles, alpha * site.settle_cm, 0.0)
        tilt = np.where(settles, self.tilt_curve(penetration), 0.0)
        return Outcome(
            site.settle_cm + penetration,
            tilt,
            np.isnan(tilt) | (settles & (buildings.pressure_kpa > _OBAYASHI_MOST_KPA)),
        )
