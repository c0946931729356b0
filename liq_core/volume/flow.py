"""Lateral flow: its direction after Yoshida et al., and an indicative amount after Hamada 1986."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree
from shapely.geometry import MultiLineString

from ..arrays import Array, any_by, blank_where, float_column, object_array, safe_divide, sum_by, text_column
from ..classes import FLAG_WEIGHT_SHARE, LOWER_BOUND_FLAGS, NO_DATA, OK, POND, Flag
from ..errors import InputError
from ..evidence.earlier_results import inherit_flags_and_status
from ..feedback import Feedback
from ..geometry.geodesy import LocalFrame, metres_per_degree
from ..geometry.overlay import locate_points
from ..geometry.polygons import Polygons
from ..grading import flag_bits, flag_codes, has_flag
from ..text import tr

LEVEL_GROUND_PCT = 1.0
DEAD_LEVEL_PCT, THICK_M = 0.25, 1.0
"""The paper saw about 1 m of flow, and up to 2 m, with no slope at all. Hamada's formula falls to 0 there."""
_EXPECTED = {"liq_m": "liq_exp_m", "strong_m": "str_exp_m", "base_el": "base_ex_el"}
EXPECTED_LAYER_FIELDS = tuple(_EXPECTED.values())
QUAY_LIMITS_M = (50.0, 100.0)
BLOCK_M = 200.0
_SLICE_M = 1.0
_RINGS = np.array([[0, 0], *([r * np.sin(a), r * np.cos(a)] for r in (0.4, 0.7, 1) for a in np.arange(8) * np.pi / 4)])


@dataclass(frozen=True)
class FlowSettings:
    base_distance_m: float = 200.0
    surface_distance_m: float = 100.0
    quays: list[Array] | None = None
    """Lines, each as rows of longitude and latitude."""
    by_kriged_value: bool = False
    """Take the paper's thickness and base, not the expected ones."""


class Slope(NamedTuple):
    percent: Array
    azimuth: Array
    """Downhill, in degrees clockwise from north; NaN on the level."""


def hamada_displacement(thickness_m: Array, slope_pct: Array) -> Array:
    """D = 0.75·√H·θ^(1/3), in metres."""
    return 0.75 * np.sqrt(thickness_m) * np.cbrt(slope_pct)


def azimuth_of(east: Array, north: Array) -> Array:
    return np.where(np.hypot(east, north) > 1e-9, np.degrees(np.arctan2(east, north)) % 360, np.nan)


def select_layer_values(layers: pd.DataFrame, settings: FlowSettings) -> pd.DataFrame:
    """With the expected values under the paper's names. Cells of release 1.0 have only the paper's."""
    if settings.by_kriged_value or not set(EXPECTED_LAYER_FIELDS) <= set(layers):
        return layers
    return layers.assign(**{name: layers[expected] for name, expected in _EXPECTED.items()})


def lateral_flow(layers: pd.DataFrame, cells: Polygons, settings: FlowSettings, feedback: Feedback) -> pd.DataFrame:
    """From each cell's liquefied thickness, the base of its strong layer, and `ground_m`."""
    layers = select_layer_values(layers, settings)
    thickness, base_el, heights = (float_column(layers, name) for name in ("liq_m", "base_el", "ground_m"))
    if np.isnan(heights).all():
        raise InputError(tr("The cells have no ground height. Give a DEM, or boreholes with collar heights."))
    frame = LocalFrame.around(cells.centres)
    xy, size = frame.project(cells.centres), float(np.sqrt(np.nanmedian(cells.areas_m2)))
    base_reach, surface_reach = (
        max(distance, size) for distance in (settings.base_distance_m, settings.surface_distance_m)
    )
    base = _slope(xy, base_el, base_reach, size, feedback.part(0, 0.45))
    surface = _slope(xy, heights, surface_reach, size, feedback.part(0.45, 0.9))
    # Slices place the base to the metre, so a smaller drop across the window shows no direction.
    dips = base.percent / 100 * 2 * base_reach >= _SLICE_M
    base = base._replace(azimuth=np.where(dips, base.azimuth, np.nan))
    steep = surface.percent > LEVEL_GROUND_PCT
    direction = np.where(thickness > 0, np.where(steep, surface.azimuth, base.azimuth), np.nan)
    slope = np.fmax(surface.percent, base.percent)
    level = (slope < DEAD_LEVEL_PCT) & (thickness >= THICK_M)
    displacement = blank_where(np.where(thickness == 0, 0.0, hamada_displacement(thickness, slope)), level)
    zone = np.full(len(cells), np.nan) if settings.quays is None else quay_zones(frame, xy, settings.quays)
    base_unknown = (float_column(layers, "strong_m") >= THICK_M) & np.isnan(base.percent)
    flags = flag_bits(text_column(layers, "flags")) & ~int(Flag.LEVEL) | level * int(Flag.LEVEL)
    flags |= base_unknown * int(Flag.SHORT) | (zone < 3) * int(Flag.OUT_OF_RANGE)
    # A lower bound of zero says nothing.
    displacement = blank_where(displacement, (displacement == 0) & (flags & int(LOWER_BOUND_FLAGS) > 0))
    figures = {
        "base_pct": base.percent,
        "base_az": base.azimuth,
        "surf_pct": surface.percent,
        "surf_az": surface.azimuth,
        "flow_az": direction,
        "flow_m": displacement,
        "quay_zone": zone,
        "status": object_array([OK, NO_DATA])[(np.isnan(displacement) & ~level).astype(int)],
        "flags": flags,
    }
    # Where there is a thickness, the status may be that of an earlier flow, which this one replaces.
    figures = inherit_flags_and_status(
        layers.assign(status=blank_where(text_column(layers, "status"), ~np.isnan(thickness))), figures
    )
    return pd.DataFrame({**figures, "flags": flag_codes(figures["flags"])})


def _slope(xy: Array, level: Array, reach: float, cell_size: float, feedback: Feedback) -> Slope:
    """The plane through the cells on rings around each cell, by least squares."""
    gradient = np.full((len(xy), 2), np.nan)
    known = np.flatnonzero(~np.isnan(level) & np.isfinite(xy[:, 0]))
    tree = cKDTree(xy[known])
    for chunk in feedback.chunks(len(known), 10_000):
        rows = known[chunk]
        distance, found = tree.query(xy[rows, None] + _RINGS * reach, distance_upper_bound=cell_size)
        weight, around = np.isfinite(distance), known[np.minimum(found, len(known) - 1)]
        x, y, z = (
            (values - (values * weight).sum(axis=1, keepdims=True) / weight.sum(axis=1, keepdims=True)) * weight
            for values in (xy[around, 0], xy[around, 1], level[around])
        )
        xx, xy_, yy, xz, yz = ((a * b).sum(axis=1) for a, b in ((x, x), (x, y), (y, y), (x, z), (y, z)))
        determinant = xx * yy - xy_**2
        # Cells in a line fix no plane.
        determinant[determinant < 0.01 * (xx + yy) ** 2] = 0
        gradient[rows] = safe_divide(np.array([xz * yy - yz * xy_, yz * xx - xz * xy_]), determinant).T
    return Slope(np.round(100 * np.hypot(*gradient.T), 9), azimuth_of(*-gradient.T))


def quay_zones(frame: LocalFrame, xy: Array, quays: list[Array]) -> Array:
    """1 within 50 m of a quay, 2 within 100 m, 3 inland."""
    lines: Any = MultiLineString([frame.project(line) for line in quays if len(line) > 1])
    zones = Polygons.from_shapes([lines.buffer(limit, 32) for limit in QUAY_LIMITS_M])
    holder = locate_points(zones, xy)
    return np.where(np.isfinite(xy[:, 0]), np.where(holder < 0, 3, holder + 1), np.nan)


def block_means(flow: pd.DataFrame, cells: Polygons) -> tuple[pd.DataFrame, Polygons]:
    """Means over 200 m blocks. The direction is that of the mean displacement vector.

    A block has the warnings and ponds of all its cells, and is a lower bound if any has no result. It has no amount
    if a quarter of its cells are level.
    """
    rows = np.flatnonzero(np.isfinite(cells.centres[:, 0]))
    origin = np.nanmin(cells.bounds[:, :2], axis=0)
    step = BLOCK_M / np.array(metres_per_degree(origin[1]))
    corners, block = np.unique(np.floor((cells.centres[rows] - origin) / step), axis=0, return_inverse=True)
    block = block.ravel()
    amount, angle = float_column(flow, "flow_m")[rows], np.radians(float_column(flow, "flow_az")[rows])
    level = has_flag(text_column(flow, "flags"), Flag.LEVEL)[rows]
    known = ~np.isnan(amount) | level
    count, flags = sum_by(block, known, len(corners)), np.zeros(len(corners), dtype=int)
    unknown = text_column(flow, "status")[rows] == NO_DATA
    np.bitwise_or.at(flags, block, flag_bits(text_column(flow, "flags"))[rows] | unknown * int(Flag.SHORT))

    def mean(values: Array, counted: Array = known & ~level) -> Array:
        return safe_divide(
            sum_by(block, np.nan_to_num(values) * counted, len(count)), sum_by(block, counted, len(count))
        )

    on_pond = any_by(block, text_column(flow, "override")[rows] == POND, len(count))
    table = pd.DataFrame(
        {
            "cells": count,
            "liq_m": mean(float_column(flow, "liq_m")[rows], known),
            "flow_m": blank_where(mean(amount), mean(level * 1.0, known) >= FLAG_WEIGHT_SHARE),
            "flow_az": azimuth_of(mean(amount * np.sin(angle)), mean(amount * np.cos(angle))),
            "quay_zone": pd.Series(float_column(flow, "quay_zone")[rows]).groupby(block).min().to_numpy(),
            "status": OK,
            "flags": flag_codes(flags),
            "override": np.where(on_pond, POND, np.full(len(count), None)),
        }
    )
    table, corners = table[count > 0].reset_index(drop=True), corners[count > 0]
    return table, Polygons.from_bounds(np.hstack([origin + corners * step, origin + (corners + 1) * step]))


def compare_observed(flow: pd.DataFrame, cells: Polygons, starts: Array, vectors_m: Array) -> pd.DataFrame:
    """For each observed vector (east, north) on a cell with a result: its size, and the error of the direction."""
    holder = locate_points(cells, starts)
    kept = (holder >= 0) & np.isfinite(vectors_m).all(axis=1) & flow["liq_m"].notna().to_numpy()[holder]
    if not kept.any():
        raise InputError(tr("No observation lies on a cell with a result. Check the layer and its CRS."))
    table = flow.iloc[holder[kept]][["liq_m", "flow_m", "flow_az", "quay_zone"]].reset_index(drop=True)
    difference = azimuth_of(*vectors_m[kept].T) - float_column(table, "flow_az")
    block = np.floor(LocalFrame.around(cells.centres).project(starts[kept])[:, 1] / BLOCK_M)
    return table.assign(
        observed_m=np.hypot(*vectors_m[kept].T), error_deg=np.abs((difference + 180) % 360 - 180), block=block
    )
