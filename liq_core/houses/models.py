"""The two building models, behind one interface: ground and buildings in, settlement and tilt out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr

from ..arrays import Array, last_by, safe_divide, sum_by
from ..classes import DAMAGE_TILT_LIMITS, FLAG_WEIGHT_SHARE, Flag
from ..errors import InputError
from ..methods.response import LiquefiedIntervals, Response
from ..text import tr
from . import bullock2019
from .layers import Beds, is_capped
from .obayashi import Nomogram, TiltCurve

_OBAYASHI_MOST_KPA = 20.0
_SHALLOW_FOUNDATION_STOREYS = 10
_LIQUEFIED_KN_M3 = 18.0
_CLEARLY_LIQUEFIED_FL, _JUMP, _NOTABLE_FACTOR = 0.85, 1.5, 1.05
CAV_RANGE = (50, 20_000)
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
    cav: Array
    building: Array
    hole: Array
    weight: Array
    liquefied: LiquefiedIntervals

    def mean(self, per_case: Array) -> Array:
        return sum_by(self.building, self.weight * per_case, len(self.settle_cm))


class Outcome(NamedTuple):
    """An entry per building."""

    total_cm: Array
    tilt: Array
    flags: Array
    raw_cm: Array
    """The model's own median."""
    exceeding: Array
    """A row for each tilt of damage: the chance of reaching it."""


@dataclass(frozen=True)
class Bullock:
    cav_cm_s: float | None = None
    """None computes it from the rupture."""
    structure: bullock2019.Structure = bullock2019.Structure.WOOD
    settlement_sigma = bullock2019.SETTLEMENT_SIGMA
    # The tilt equation's own scatter, and what it inherits from the settlement.
    tilt_sigma = float(np.hypot(bullock2019.TILT_SIGMA, 0.509 * bullock2019.SETTLEMENT_SIGMA))

    def __post_init__(self) -> None:
        if self.cav_cm_s is not None and not CAV_RANGE[0] <= self.cav_cm_s <= CAV_RANGE[1]:
            raise InputError(
                tr(
                    "Bullock's model needs the earthquake's cumulative absolute velocity (CAV) on rock, from {low:,} "
                    "to {high:,} cm/s. "
                    "1 g·s is 980 cm/s.",
                    low=CAV_RANGE[0],
                    high=CAV_RANGE[1],
                )
            )

    def __call__(self, site: Site, buildings: Buildings, trials_m: Sequence[float]) -> list[Outcome]:
        """As they are, then with each thickness of improvement. Only ground with FL < 1 counts as susceptible."""
        own = buildings.rows(site.building)
        beds = Beds(site.response, site.liquefied, own.embedment_m)
        depths = [own.improved_m, *(np.full(len(site.hole), metres) for metres in trials_m)]
        base = bullock2019.foundation(
            own.pressure_kpa, own.width_m, own.length_m, own.embedment_m, own.storeys, self.structure
        )
        capped, cav = is_capped(site.response)[site.hole], site.cav[site.building]

        def outcomes(beds: Beds, depths: Sequence[Array]) -> Iterator[Outcome]:
            critical = bullock2019.critical_layers(beds.below(np.zeros(len(cav))), own.embedment_m)
            for layers in map(beds.below, depths):
                yield self._outcome(
                    site, buildings, layers, bullock2019.settlement_mm(layers, critical, base, capped, cav)
                )

        first, *trials = outcomes(beds, depths)
        surely = Beds(site.response, site.liquefied, own.embedment_m, site.liquefied.fl < _CLEARLY_LIQUEFIED_FL)
        marginal = first.raw_cm > _JUMP * next(outcomes(surely, depths)).raw_cm
        return [first._replace(flags=first.flags | marginal * int(Flag.MARGINAL)), *trials]

    def _outcome(
        self, site: Site, buildings: Buildings, layers: bullock2019.Layers, mm: bullock2019.Settlement
    ) -> Outcome:
        width_m, count = buildings.width_m[site.building], len(site.building)
        # The model starts at 1 m of sand. Less than that takes its share of the answer.
        share = np.minimum(sum_by(layers.building, layers.thickness, count) / bullock2019.LEAST_THICKNESS_M, 1)
        raw, held = (np.nan_to_num(values) * share for values in mm[:2])
        degrees = bullock2019.tilt_degrees(mm.held, width_m, bullock2019.first_top_m(layers, count))
        tilts = np.tan(np.radians(np.minimum(np.nan_to_num(degrees), 45))) * share
        total = np.maximum(site.mean(held) / 10, site.settle_cm)
        tilt = np.minimum(site.mean(tilts), steepest_tilt(total, buildings.width_m))
        tilts = tilts * safe_divide(tilt, site.mean(tilts), 0.0)[site.building]
        with np.errstate(divide="ignore"):
            exceeding = [site.mean(ndtr(np.log(tilts / limit) / self.tilt_sigma)) for limit in DAMAGE_TILT_LIMITS]
        liquefies = site.mean(share > 0) >= FLAG_WEIGHT_SHARE
        thin = site.mean(share >= 1 - 1e-6) < FLAG_WEIGHT_SHARE
        beyond = {
            Flag.THICK_LAYER: site.mean(np.exp(mm.thick_term) * held) > _NOTABLE_FACTOR * site.mean(held),
            Flag.NARROW: liquefies & (buildings.width_m < bullock2019.LEAST_WIDTH_M),
            Flag.AFLOAT: (total - site.settle_cm) / 100 > buildings.pressure_kpa / _LIQUEFIED_KN_M3,
            Flag.OUT_OF_RANGE: (liquefies & thin) | (buildings.storeys > _SHALLOW_FOUNDATION_STOREYS),
        }
        flags = np.bitwise_or.reduce([chosen * int(flag | Flag.OUT_OF_RANGE) for flag, chosen in beyond.items()])
        return Outcome(total, tilt, flags, site.mean(raw) / 10, np.array(exceeding))


def steepest_tilt(settlement_cm: Array, width_m: Array) -> Array:
    """One edge settles twice the mean, and the other not at all."""
    return 2 * settlement_cm / 100 / width_m


@dataclass(frozen=True)
class Obayashi:
    nomogram: Nomogram
    tilt_curve: TiltCurve
    settlement_sigma = tilt_sigma = np.nan

    @classmethod
    def read(cls, nomogram: str | Path, tilt_curve: str | Path) -> Obayashi:
        return cls(Nomogram.read(nomogram), TiltCurve.read(tilt_curve))

    def __call__(self, site: Site, buildings: Buildings, trials_m: Sequence[float]) -> list[Outcome]:
        trials = (buildings._replace(improved_m=np.full(len(site.settle_cm), float(metres))) for metres in trials_m)
        return [self._outcome(site, each) for each in (buildings, *trials)]

    def _outcome(self, site: Site, buildings: Buildings) -> Outcome:
        base = last_by(site.liquefied.case, site.liquefied.bottom, len(site.building), 0.0)
        mean_base = safe_divide(site.mean(base), site.mean(base > 0))
        side = np.sqrt(buildings.width_m * buildings.length_m)
        settles = site.settle_cm > 0
        alpha = self.nomogram(site.settle_cm, side / mean_base, buildings.pressure_kpa, buildings.improved_m)
        penetration = np.where(settles, alpha * site.settle_cm, 0.0)
        tilt = np.where(settles, self.tilt_curve(penetration), 0.0)
        outside = np.isnan(tilt) | (settles & (buildings.pressure_kpa > _OBAYASHI_MOST_KPA))
        total, no_scatter = site.settle_cm + penetration, np.full((len(DAMAGE_TILT_LIMITS), len(tilt)), np.nan)
        return Outcome(total, tilt, outside * int(Flag.OUT_OF_RANGE), total, no_scatter)
