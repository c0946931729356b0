"""The two building models. Each takes the ground and the buildings, and returns their settlement and tilt."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr

from ..arrays import Array, last_by, safe_divide, sum_by
from ..classes import DAMAGE_TILT_LIMITS, FLAG_WEIGHT_SHARE, Flag
from ..errors import InputError
from ..methods.fl_calculator import FlCalculator, LiquefiedIntervals
from ..text import tr
from . import bullock2019
from .layers import LayersBelowFooting, has_fine_soil_cap
from .obayashi import Nomogram, TiltCurve

MIN_CAV_CM_S = 50
MAX_CAV_CM_S = 20_000
"""These limits are wide, and only catch a wrong unit."""
_MAX_OBAYASHI_PRESSURE_KPA = 20.0
_MAX_STOREYS_ON_SHALLOW_FOUNDATION = 10
_MAX_TILT_DEGREES = 45
_LIQUEFIED_UNIT_WEIGHT_KN_M3 = 18.0
_CLEARLY_LIQUEFIED_FL = 0.85
_MARGINAL_FACTOR = 1.5
"""A result is marginal if the ground that only just liquefies multiplies the settlement by more than this."""
_THICK_LAYER_FACTOR = 1.05


class Buildings(NamedTuple):
    """The buildings' properties. Each is one number for all buildings, or an array with one number per building."""

    pressure_kpa: Any = 10.0
    """The bearing pressure under the foundation."""
    width_m: Any = np.nan
    """A width or length that is NaN is measured from the footprint."""
    length_m: Any = np.nan
    storeys: Any = 2.0
    improved_m: Any = 0.0
    """The depth of existing ground improvement."""
    embedment_m: Any = 0.3
    """The depth of the foundation's base."""

    def rows(self, chosen: Array) -> Buildings:
        """Return the buildings at these indices. Every property must be an array."""
        return Buildings(*(values[chosen] for values in self))


class Site(NamedTuple):
    """The ground under a batch of buildings. A case is one borehole used for one building, with a weight."""

    calculator: FlCalculator
    ground_settlement_cm: Array
    """This and `cav_cm_s` have one entry per building."""
    cav_cm_s: Array
    case_building: Array
    case_hole: Array
    case_weight: Array
    liquefied: LiquefiedIntervals

    def weighted_mean(self, case_values: Array) -> Array:
        """Return each building's weighted mean over its cases."""
        return sum_by(self.case_building, self.case_weight * case_values, len(self.ground_settlement_cm))


class Outcome(NamedTuple):
    """A model's results, with one entry per building."""

    total_cm: Array
    """The building's settlement, which includes that of the ground."""
    tilt: Array
    """The tilt as a ratio, such as 0.01."""
    flags: Array
    raw_cm: Array
    """The median settlement from the model as it is published, without any of LiqMap's limits."""
    exceedance_chance: Array
    """The chance of reaching each of the `DAMAGE_TILT_LIMITS`, in the shape (limits, buildings)."""


@dataclass(frozen=True)
class Bullock:
    """The model of Bullock et al. 2019. Only ground with FL < 1 counts as susceptible."""

    cav_cm_s: float | None = None
    """The cumulative absolute velocity on rock. With None, it is computed from the rupture."""
    structure: bullock2019.Structure = bullock2019.Structure.WOOD
    settlement_sigma = bullock2019.SETTLEMENT_SIGMA
    # The tilt has the scatter of its equation, and also inherits that of the settlement (with the exponent 0.509).
    tilt_sigma = float(np.hypot(bullock2019.TILT_SIGMA, 0.509 * bullock2019.SETTLEMENT_SIGMA))

    def __post_init__(self) -> None:
        if self.cav_cm_s is not None and not MIN_CAV_CM_S <= self.cav_cm_s <= MAX_CAV_CM_S:
            raise InputError(
                tr(
                    "Bullock's model needs the earthquake's cumulative absolute velocity (CAV) on rock, from {low:,} "
                    "to {high:,} cm/s. 1 g·s is 980 cm/s.",
                    low=MIN_CAV_CM_S,
                    high=MAX_CAV_CM_S,
                )
            )

    def __call__(self, site: Site, buildings: Buildings, trials_m: Sequence[float]) -> list[Outcome]:
        """Return the outcome of the buildings as they are, and then with each trial depth of improvement.

        The equations are evaluated for each case, and their results are averaged by the cases' weights.
        """
        cases = buildings.rows(site.case_building)
        foundation = bullock2019.make_foundation(
            cases.pressure_kpa, cases.width_m, cases.length_m, cases.embedment_m, cases.storeys, self.structure
        )
        has_cap = has_fine_soil_cap(site.calculator)[site.case_hole]
        all_ground = _BullockCases(site, foundation, has_cap)
        as_built = self._outcome(site, buildings, *all_ground.evaluate(cases.improved_m))
        trials = [
            self._outcome(site, buildings, *all_ground.evaluate(np.full(len(site.case_hole), improved_m)))
            for improved_m in trials_m
        ]

        clearly_liquefied = _BullockCases(site, foundation, has_cap, site.liquefied.fl < _CLEARLY_LIQUEFIED_FL)
        layers, settlement = clearly_liquefied.evaluate(cases.improved_m)
        raw_cm_without_marginal_ground = _published_cm(site, settlement, _thin_layer_factor(site, layers))
        is_marginal = as_built.raw_cm > _MARGINAL_FACTOR * raw_cm_without_marginal_ground
        as_built.flags[is_marginal] |= int(Flag.MARGINAL)
        return [as_built, *trials]

    def _outcome(
        self,
        site: Site,
        buildings: Buildings,
        layers: bullock2019.SusceptibleLayers,
        settlement: bullock2019.Settlement,
    ) -> Outcome:
        """Combine the cases' settlements into each building's settlement, tilt and flags."""
        thin_factor = _thin_layer_factor(site, layers)
        case_settlement_mm = np.nan_to_num(settlement.monotonic_mm) * thin_factor
        mean_settlement_mm = site.weighted_mean(case_settlement_mm)
        # A building settles at least as much as the ground does.
        total_cm = np.maximum(mean_settlement_mm / 10, site.ground_settlement_cm)

        crust_m = bullock2019.first_layer_top_m(layers, len(site.case_building))
        degrees = bullock2019.tilt_degrees(settlement.monotonic_mm, buildings.width_m[site.case_building], crust_m)
        case_tilt = np.tan(np.radians(np.minimum(np.nan_to_num(degrees), _MAX_TILT_DEGREES))) * thin_factor
        mean_tilt = site.weighted_mean(case_tilt)
        tilt = np.minimum(mean_tilt, max_possible_tilt(total_cm, buildings.width_m))
        # Where that limit reduces a building's tilt, the tilt of its cases is reduced in the same proportion.
        case_tilt = case_tilt * safe_divide(tilt, mean_tilt, 0.0)[site.case_building]
        with np.errstate(divide="ignore"):
            exceedance_chance = [
                site.weighted_mean(ndtr(np.log(case_tilt / limit) / self.tilt_sigma)) for limit in DAMAGE_TILT_LIMITS
            ]

        # These flags mark the buildings that lie outside the range for which the model was made.
        liquefies = site.weighted_mean(thin_factor > 0) >= FLAG_WEIGHT_SHARE
        is_thin = site.weighted_mean(thin_factor >= 1 - 1e-6) < FLAG_WEIGHT_SHARE
        is_tall = buildings.storeys > _MAX_STOREYS_ON_SHALLOW_FOUNDATION
        with_thickness_mm = site.weighted_mean(np.exp(settlement.thickness_term) * case_settlement_mm)
        penetration_m = (total_cm - site.ground_settlement_cm) / 100
        floating_depth_m = buildings.pressure_kpa / _LIQUEFIED_UNIT_WEIGHT_KN_M3
        flags = np.zeros(len(total_cm), dtype=int)
        flags[with_thickness_mm > _THICK_LAYER_FACTOR * mean_settlement_mm] |= int(Flag.THICK_LAYER)
        flags[liquefies & (buildings.width_m < bullock2019.MIN_WIDTH_M)] |= int(Flag.NARROW)
        flags[penetration_m > floating_depth_m] |= int(Flag.AFLOAT)
        flags[(flags != 0) | (liquefies & is_thin) | is_tall] |= int(Flag.OUT_OF_RANGE)

        raw_cm = _published_cm(site, settlement, thin_factor)
        return Outcome(total_cm, tilt, flags, raw_cm, np.array(exceedance_chance))


class _BullockCases:
    """The inputs of Bullock's equation that stay the same at every depth of improvement, with one entry per case."""

    def __init__(
        self, site: Site, foundation: bullock2019.Foundation, has_cap: Array, is_counted: Array | None = None
    ) -> None:
        self._foundation = foundation
        self._has_cap = has_cap
        self._cav_cm_s = site.cav_cm_s[site.case_building]
        self._layers = LayersBelowFooting(site.calculator, site.liquefied, foundation.embedment_m, is_counted)
        unimproved = self._layers.after_improvement(np.zeros(len(site.case_building)))
        self._critical = bullock2019.critical_layers(unimproved, foundation.embedment_m)

    def evaluate(self, improved_m: Array) -> tuple[bullock2019.SusceptibleLayers, bullock2019.Settlement]:
        """Return the layers that remain below the improvement, and the settlement that they cause."""
        layers = self._layers.after_improvement(improved_m)
        settlement = bullock2019.median_settlement(
            layers, self._critical, self._foundation, self._has_cap, self._cav_cm_s
        )
        return layers, settlement


def _thin_layer_factor(site: Site, layers: bullock2019.SusceptibleLayers) -> Array:
    """Bullock's model starts at 1 m of sand. A case with less sand gets a proportional share of the result."""
    thickness_m = sum_by(layers.building, layers.thickness_m, len(site.case_building))
    return np.minimum(thickness_m / bullock2019.MIN_THICKNESS_M, 1)


def _published_cm(site: Site, settlement: bullock2019.Settlement, thin_factor: Array) -> Array:
    return site.weighted_mean(np.nan_to_num(settlement.published_mm) * thin_factor) / 10


def max_possible_tilt(settlement_cm: Array, width_m: Array) -> Array:
    """Return the tilt when one edge settles twice the mean, and the other edge does not settle at all."""
    return 2 * settlement_cm / 100 / width_m


@dataclass(frozen=True)
class Obayashi:
    """Obayashi's model, with values from the user's tables. It gives no scatter."""

    nomogram: Nomogram
    tilt_curve: TiltCurve
    settlement_sigma = tilt_sigma = np.nan

    @classmethod
    def read(cls, nomogram: str | Path, tilt_curve: str | Path) -> Obayashi:
        """Read the two tables, which are filled-in copies of the templates."""
        return cls(Nomogram.read(nomogram), TiltCurve.read(tilt_curve))

    def __call__(self, site: Site, buildings: Buildings, trials_m: Sequence[float]) -> list[Outcome]:
        """Return the outcome of the buildings as they are, and then with each trial depth of improvement."""
        outcomes = [self._outcome(site, buildings)]
        for trial_m in trials_m:
            improved_m = np.full(len(site.ground_settlement_cm), float(trial_m))
            outcomes.append(self._outcome(site, buildings._replace(improved_m=improved_m)))
        return outcomes

    def _outcome(self, site: Site, buildings: Buildings) -> Outcome:
        ground_cm = site.ground_settlement_cm
        # The depth of the liquefied ground's base is averaged over the cases that liquefy.
        case_base_m = last_by(site.liquefied.case, site.liquefied.bottom, len(site.case_building), 0.0)
        base_m = safe_divide(site.weighted_mean(case_base_m), site.weighted_mean(case_base_m > 0))
        square_side_m = np.sqrt(buildings.width_m * buildings.length_m)
        alpha = self.nomogram(ground_cm, square_side_m / base_m, buildings.pressure_kpa, buildings.improved_m)
        settles = ground_cm > 0
        penetration_cm = np.where(settles, alpha * ground_cm, 0.0)
        total_cm = ground_cm + penetration_cm
        tilt = np.where(settles, self.tilt_curve(penetration_cm), 0.0)
        is_out_of_range = np.isnan(tilt) | (settles & (buildings.pressure_kpa > _MAX_OBAYASHI_PRESSURE_KPA))
        return Outcome(
            total_cm=total_cm,
            tilt=tilt,
            flags=np.where(is_out_of_range, int(Flag.OUT_OF_RANGE), 0),
            raw_cm=total_cm,
            exceedance_chance=np.full((len(DAMAGE_TILT_LIMITS), len(tilt)), np.nan),
        )
