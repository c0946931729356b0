"""Bullock et al. 2019: the settlement and tilt of a mat foundation on liquefying ground."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..arrays import Array, first_by, run_starts, sum_by

SETTLEMENT_SIGMA = 0.6746
"""The standard deviation of the natural logarithm of the settlement."""
TILT_SIGMA = 0.287
"""The standard deviation of the natural logarithm of the tilt, for a known settlement."""
TILT_SETTLEMENT_EXPONENT = 0.509
MIN_THICKNESS_M = 1.0
MIN_WIDTH_M = 5.0
STOREY_HEIGHT_M = 3.41
N1_60_PER_N1 = 1.2


class Structure(IntEnum):
    """The material of a building, which sets its mass."""

    WOOD = 0
    STEEL = 1
    CONCRETE = 2


_DENSITY_KG_M3 = {Structure.WOOD: 51, Structure.STEEL: 242, Structure.CONCRETE: 455}


class Foundation(NamedTuple):
    """The model's inputs that describe buildings. Each array has one entry per building."""

    pressure_kpa: Array
    width_m: Array
    length_m: Array
    embedment_m: Array
    effective_height_m: Array
    mass_kg: Array


class SusceptibleLayers(NamedTuple):
    """The soil layers that can liquefy, in order of building and depth. Depths are from the ground surface."""

    building: Array
    """The index of the building above each layer."""
    top_m: Array
    bottom_m: Array
    n1_60: Array
    thickness_m: Array
    """The thickness without any thin beds of other soil inside the layer."""


class Settlement(NamedTuple):
    """The median settlement of each building. It is NaN for a building with no susceptible layer."""

    published_mm: Array
    """The result of the equation as it is published."""
    monotonic_mm: Array
    """The result without the terms by which more pressure, or more liquefied ground, would reduce the settlement."""
    thickness_term: Array
    """What the thickness of the critical layer adds to the logarithm of `monotonic_mm`."""


def make_foundation(
    pressure_kpa: Array, width_m: Array, length_m: Array, embedment_m: Array, storeys: Array, structure: Structure
) -> Foundation:
    """Estimate each building's effective height and mass from its size and its number of storeys."""
    height_m = STOREY_HEIGHT_M * storeys
    effective_height_m = np.where(storeys >= 2, 0.7, 1) * height_m
    mass_kg = height_m * width_m * length_m * _DENSITY_KG_M3[structure]
    return Foundation(pressure_kpa, width_m, length_m, embedment_m, effective_height_m, mass_kg)


def layer_terms(layers: SusceptibleLayers, embedment_m: Array) -> Array:
    """Return what each layer adds to the logarithm of the settlement. It is negative for a dense layer."""
    depth_below_footing_m = (layers.top_m + layers.bottom_m) / 2 - embedment_m[layers.building]
    looseness = 1 - 0.2174 * np.clip(layers.n1_60 - 12, 0, 5)
    return looseness * 0.3026 * layers.thickness_m * np.exp(-0.0205 * (np.maximum(depth_below_footing_m, 2) ** 2 - 4))


def critical_layers(layers: SusceptibleLayers, embedment_m: Array) -> Array:
    """Return the index of the layer with the largest term, for each building that has a layer."""
    order = np.lexsort((-layer_terms(layers, embedment_m), layers.building))
    return order[run_starts(layers.building[order])]


def median_settlement(
    layers: SusceptibleLayers, critical: Array, foundation: Foundation, has_cap: Array, cav_cm_s: Array | float
) -> Settlement:
    """Evaluate the settlement equation for each building.

    `critical` is the result of `critical_layers`. `has_cap` says whether soil of low permeability lies over the
    susceptible layers. `cav_cm_s` is the cumulative absolute velocity on rock.
    """
    pressure_kpa = foundation.pressure_kpa
    width_m = foundation.width_m
    count = len(width_m)
    ln_cav = np.log(cav_cm_s)
    ln_cav_up_to_1000 = np.log(np.minimum(cav_cm_s, 1000))
    ln_cav_from_1500 = np.log(np.maximum(cav_cm_s, 1500))

    # The pressure counts for less where the first layer lies deeper below the footing than the building is wide.
    first_layer_depth_m = first_layer_top_m(layers, count) - foundation.embedment_m
    depth_factor = np.exp(0.4189 * np.minimum(0, width_m - np.maximum(first_layer_depth_m, 2)))
    pressure_term = (-1.3446 + 0.2303 * ln_cav_up_to_1000) * np.log(pressure_kpa) * depth_factor

    term_per_layer = layer_terms(layers, foundation.embedment_m)
    soil_term = sum_by(layers.building, term_per_layer, count)
    loose_soil_term = sum_by(layers.building, np.maximum(term_per_layer, 0), count)

    common_terms = (
        has_cap * (1.3558 - 0.134 * ln_cav)
        + (-0.8727 + 0.1137 * ln_cav_from_1500) * np.log(width_m) ** 2
        - 0.0947 * foundation.length_m / width_m
        - 0.2148 * foundation.embedment_m
        + (-0.0137 + 0.0021 * ln_cav_up_to_1000) * foundation.effective_height_m**2
        + 0.1703 * np.minimum(foundation.mass_kg / 1e6, 1)
        + 0.4973 * ln_cav
    )

    # The last term is an adjustment for the pressure and the critical layer's thickness. It is never negative.
    critical_thickness_m = sum_by(layers.building[critical], layers.thickness_m[critical], count)
    thickness_part = 0.025 * np.minimum(critical_thickness_m, 12) ** 2
    pressure_part = -1.544 + 0.0295 * np.minimum(pressure_kpa, 61)
    high_pressure_relief = 0.0218 * np.maximum(pressure_kpa - 61, 0)
    adjustment = np.maximum(0, pressure_part + thickness_part - high_pressure_relief)
    adjustment_without_relief = np.maximum(0, pressure_part + thickness_part)

    return Settlement(
        published_mm=np.exp(common_terms + soil_term + pressure_term + adjustment),
        monotonic_mm=np.exp(common_terms + loose_soil_term + np.maximum(pressure_term, 0) + adjustment_without_relief),
        thickness_term=adjustment_without_relief - np.maximum(0, pressure_part),
    )


def first_layer_top_m(layers: SusceptibleLayers, building_count: int) -> Array:
    """Return the depth of each building's first layer that has any thickness, or NaN if there is none."""
    has_thickness = layers.thickness_m > 0
    return first_by(layers.building[has_thickness], layers.top_m[has_thickness], building_count)


def tilt_degrees(settlement_mm: Array, width_m: Array, crust_thickness_m: Array) -> Array:
    """Return the median residual tilt. The crust is the ground above the first susceptible layer."""
    return np.exp(
        TILT_SETTLEMENT_EXPONENT * np.log(settlement_mm) - 0.936 * np.log(width_m) - 0.102 * crust_thickness_m
    )
