"""Bullock et al. 2019: settlement and tilt of a mat foundation on liquefying ground."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..arrays import Array, first_by, run_starts, sum_by

SETTLEMENT_SIGMA = 0.6746
TILT_SIGMA = 0.287
LEAST_THICKNESS_M, LEAST_WIDTH_M = 1.0, 5.0
STOREY_M = 3.41
N1_60_PER_N1 = 1.2


class Structure(IntEnum):
    WOOD = 0
    STEEL = 1
    CONCRETE = 2


_DENSITY_KG_M3 = (51, 242, 455)


class Foundation(NamedTuple):
    pressure_kpa: Array
    width_m: Array
    length_m: Array
    embedment_m: Array
    height_m: Array
    """Effective height."""
    mass_kg: Array


class Layers(NamedTuple):
    """Susceptible layers in order of building and depth, measured from the surface."""

    building: Array
    top: Array
    bottom: Array
    n1_60: Array
    thickness: Array
    """Without any partings."""


def foundation(
    pressure: Array, width: Array, length: Array, embedment: Array, storeys: Array, structure: Structure
) -> Foundation:
    height = STOREY_M * storeys
    mass = height * width * length * _DENSITY_KG_M3[structure]
    return Foundation(pressure, width, length, embedment, np.where(storeys >= 2, 0.7, 1) * height, mass)


class Settlement(NamedTuple):
    """Medians in mm; NaN for a building with no layer."""

    published: Array
    held: Array
    """Without the terms by which more pressure, or more liquefied ground, would help."""
    thick_term: Array
    """What the critical layer's thickness adds to the logarithm."""


def layer_terms(layers: Layers, embedment: Array) -> Array:
    depth = (layers.top + layers.bottom) / 2 - embedment[layers.building]
    looseness = 1 - 0.2174 * np.clip(layers.n1_60 - 12, 0, 5)
    return looseness * 0.3026 * layers.thickness * np.exp(-0.0205 * (np.maximum(depth, 2) ** 2 - 4))


def critical_layers(layers: Layers, embedment: Array) -> Array:
    """Each building's layer with the largest term."""
    order = np.lexsort((-layer_terms(layers, embedment), layers.building))
    return order[run_starts(layers.building[order])]


def settlement_mm(layers: Layers, critical: Array, base: Foundation, capped: Array, cav: Array | float) -> Settlement:
    """`critical` indexes the layers. `cav` is in cm/s on rock."""
    count = len(base.width_m)
    q, width, length, embedment, height, mass = base
    first_top = first_top_m(layers, count) - embedment
    ln_cav, ln_low, ln_high = np.log(cav), np.log(np.minimum(cav, 1000)), np.log(np.maximum(cav, 1500))
    of_pressure = (
        (-1.3446 + 0.2303 * ln_low) * np.log(q) * np.exp(0.4189 * np.minimum(0, width - np.maximum(first_top, 2)))
    )
    each = layer_terms(layers, embedment)
    of_layers, of_loose_layers = (sum_by(layers.building, terms, count) for terms in (each, np.maximum(each, 0)))
    others = (
        capped * (1.3558 - 0.134 * ln_cav)
        + (-0.8727 + 0.1137 * ln_high) * np.log(width) ** 2
        - 0.0947 * length / width
        - 0.2148 * embedment
        + (-0.0137 + 0.0021 * ln_low) * height**2
        + 0.1703 * np.minimum(mass / 1e6, 1)
        + 0.4973 * ln_cav
    )
    thick = 0.025 * np.minimum(sum_by(layers.building[critical], layers.thickness[critical], count), 12) ** 2
    load = -1.544 + 0.0295 * np.minimum(q, 61)
    return Settlement(
        np.exp(others + of_layers + of_pressure + np.maximum(0, load + thick - 0.0218 * np.maximum(q - 61, 0))),
        np.exp(others + of_loose_layers + np.maximum(of_pressure, 0) + np.maximum(0, load + thick)),
        np.maximum(0, load + thick) - np.maximum(0, load),
    )


def first_top_m(layers: Layers, count: int) -> Array:
    present = layers.thickness > 0
    return first_by(layers.building[present], layers.top[present], count)


def tilt_degrees(settlement: Array, width_m: Array, top_m: Array) -> Array:
    return np.exp(0.509 * np.log(settlement) - 0.936 * np.log(width_m) - 0.102 * top_m)
