"""Lateral flow: its direction after Yoshida et al., and an indicative displacement after Hamada 1986."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree
from shapely.geometry import MultiLineString

from ..arrays import Array, any_by, blank_where, float_column, safe_divide, sum_by, text_column
from ..classes import FLAG_WEIGHT_SHARE, LOWER_BOUND_FLAGS, NO_DATA, OK, POND, Flag
from ..errors import InputError
from ..evidence.earlier_results import inherit_flags_and_status
from ..feedback import Feedback
from ..geometry.geodesy import LocalFrame, metres_per_degree
from ..geometry.overlay import locate_points
from ..geometry.polygons import Polygons
from ..grading import flag_bits, flag_codes, has_flag
from ..text import tr
from .settings import SLICE_THICKNESS_M

STEEP_SURFACE_PCT = 1.0
"""Ground that is steeper than this flows down its surface. Other ground flows down the liquefied layer's base."""
LEVEL_PCT = 0.25
"""Below this slope, a thick liquefied layer is given the flag `level` and no displacement.

Yoshida et al. saw about 1 m of flow, and up to 2 m, with no slope at all. Hamada's formula falls to 0 there.
"""
THICK_LAYER_M = 1.0
QUAY_LIMITS_M = (50.0, 100.0)
BLOCK_SIZE_M = 200.0
_INLAND_ZONE = len(QUAY_LIMITS_M) + 1
_EXPECTED_FIELD_OF = {"liq_m": "liq_exp_m", "strong_m": "str_exp_m", "base_el": "base_ex_el"}
EXPECTED_LAYER_FIELDS = tuple(_EXPECTED_FIELD_OF.values())
_CELLS_PER_CHUNK = 10_000
_SAMPLE_OFFSETS = np.array(
    [[0, 0]]
    + [
        [radius * np.sin(angle), radius * np.cos(angle)]
        for radius in (0.4, 0.7, 1)
        for angle in np.arange(8) * np.pi / 4
    ]
)
"""The points that a slope is fitted to, as shares of its radius: the centre, and eight on each of three circles."""


@dataclass(frozen=True)
class FlowSettings:
    base_distance_m: float = 200.0
    """The radius over which the slope of the strongly liquefied layer's base is measured."""
    surface_distance_m: float = 100.0
    """The radius over which the slope of the ground surface is measured."""
    quays: list[Array] | None = None
    """Lines, each with rows of longitude and latitude."""
    by_kriged_value: bool = False
    """Take the thickness and base from the kriged values, as Yoshida et al. do, and not the expected ones."""


class Slope(NamedTuple):
    """Each array has one entry per cell."""

    percent: Array
    azimuth: Array
    """The downhill direction, in degrees clockwise from north. It is NaN where there is no slope."""


def hamada_displacement(thickness_m: Array, slope_pct: Array) -> Array:
    """Return D = 0.75·√H·θ^(1/3), in metres."""
    return 0.75 * np.sqrt(thickness_m) * np.cbrt(slope_pct)


def azimuth_of(east: Array, north: Array) -> Array:
    """Return a vector's direction in degrees clockwise from north, or NaN if it has no length."""
    return np.where(np.hypot(east, north) > 1e-9, np.degrees(np.arctan2(east, north)) % 360, np.nan)


def select_layer_values(layers: pd.DataFrame, settings: FlowSettings) -> pd.DataFrame:
    """Return the table with the values to use in `liq_m`, `strong_m` and `base_el`: normally the expected ones.

    Cells made by release 1.0 have only the kriged values.
    """
    if settings.by_kriged_value or not set(EXPECTED_LAYER_FIELDS) <= set(layers):
        return layers
    return layers.assign(**{name: layers[expected_name] for name, expected_name in _EXPECTED_FIELD_OF.items()})


def lateral_flow(layers: pd.DataFrame, cells: Polygons, settings: FlowSettings, feedback: Feedback) -> pd.DataFrame:
    """Return the direction and displacement of each cell's flow. `layers` is the result of `liquefied_layers`."""
    layers = select_layer_values(layers, settings)
    thickness_m = float_column(layers, "liq_m")
    ground_m = float_column(layers, "ground_m")
    if np.isnan(ground_m).all():
        raise InputError(tr("The cells have no ground height. Give a DEM, or boreholes with collar heights."))
    frame = LocalFrame.around(cells.centres)
    xy = frame.project(cells.centres)
    cell_size_m = float(np.sqrt(np.nanmedian(cells.areas_m2)))
    base_radius_m = max(settings.base_distance_m, cell_size_m)
    surface_radius_m = max(settings.surface_distance_m, cell_size_m)
    base = _fit_slope(xy, float_column(layers, "base_el"), base_radius_m, cell_size_m, feedback.part(0, 0.45))
    surface = _fit_slope(xy, ground_m, surface_radius_m, cell_size_m, feedback.part(0.45, 0.9))

    # The base is known only to one slice, so a smaller drop across the circle shows no direction.
    base_drop_m = base.percent / 100 * 2 * base_radius_m
    base_azimuth = np.where(base_drop_m >= SLICE_THICKNESS_M, base.azimuth, np.nan)
    downhill_azimuth = np.where(surface.percent > STEEP_SURFACE_PCT, surface.azimuth, base_azimuth)
    flow_azimuth = np.where(thickness_m > 0, downhill_azimuth, np.nan)

    slope_pct = np.fmax(surface.percent, base.percent)
    is_level = (slope_pct < LEVEL_PCT) & (thickness_m >= THICK_LAYER_M)
    displacement_m = np.where(thickness_m == 0, 0.0, hamada_displacement(thickness_m, slope_pct))
    displacement_m = blank_where(displacement_m, is_level)

    quay_zone = np.full(len(cells), np.nan) if settings.quays is None else quay_zones(frame, xy, settings.quays)
    base_is_unknown = (float_column(layers, "strong_m") >= THICK_LAYER_M) & np.isnan(base.percent)
    flags = flag_bits(text_column(layers, "flags")) & ~int(Flag.LEVEL)
    flags[is_level] |= int(Flag.LEVEL)
    flags[base_is_unknown] |= int(Flag.SHORT)
    flags[quay_zone < _INLAND_ZONE] |= int(Flag.OUT_OF_RANGE)
    # A lower bound of zero gives no information.
    is_lower_bound = (flags & int(LOWER_BOUND_FLAGS)) > 0
    displacement_m = blank_where(displacement_m, (displacement_m == 0) & is_lower_bound)

    columns = {
        "base_pct": base.percent,
        "base_az": base_azimuth,
        "surf_pct": surface.percent,
        "surf_az": surface.azimuth,
        "flow_az": flow_azimuth,
        "flow_m": displacement_m,
        "quay_zone": quay_zone,
        "status": np.where(np.isnan(displacement_m) & ~is_level, NO_DATA, OK).astype(object),
        "flags": flags,
    }
    # Where there is a thickness, the input's status may come from an earlier flow result, which this one replaces.
    inherited_status = blank_where(text_column(layers, "status"), ~np.isnan(thickness_m))
    columns = inherit_flags_and_status(layers.assign(status=inherited_status), columns)
    return pd.DataFrame({**columns, "flags": flag_codes(columns["flags"])})


def _fit_slope(xy: Array, elevation_m: Array, radius_m: float, cell_size_m: float, feedback: Feedback) -> Slope:
    """Fit a plane to the cells on three circles around each cell."""
    gradient = np.full((len(xy), 2), np.nan)
    known_cells = np.flatnonzero(~np.isnan(elevation_m) & np.isfinite(xy[:, 0]))
    tree = cKDTree(xy[known_cells])
    for chunk in feedback.chunks(len(known_cells), _CELLS_PER_CHUNK):
        rows = known_cells[chunk]
        sample_xy = xy[rows, None] + _SAMPLE_OFFSETS * radius_m
        distance_m, nearest = tree.query(sample_xy, distance_upper_bound=cell_size_m)
        # A sample point with no cell has an index past the end, and an infinite distance.
        samples = known_cells[np.minimum(nearest, len(known_cells) - 1)]
        gradient[rows] = _plane_gradient(xy[samples, 0], xy[samples, 1], elevation_m[samples], np.isfinite(distance_m))
    rise_east, rise_north = gradient.T
    return Slope(np.round(100 * np.hypot(rise_east, rise_north), 9), azimuth_of(-rise_east, -rise_north))


def _plane_gradient(x: Array, y: Array, z: Array, is_used: Array) -> Array:
    """Return the least-squares dz/dx and dz/dy of each row. The arguments have the shape (cells, sample points)."""

    def deviation(values: Array) -> Array:
        mean = (values * is_used).sum(axis=1, keepdims=True) / is_used.sum(axis=1, keepdims=True)
        return (values - mean) * is_used

    dx, dy, dz = deviation(x), deviation(y), deviation(z)
    sum_xx = (dx * dx).sum(axis=1)
    sum_xy = (dx * dy).sum(axis=1)
    sum_yy = (dy * dy).sum(axis=1)
    sum_xz = (dx * dz).sum(axis=1)
    sum_yz = (dy * dz).sum(axis=1)
    determinant = sum_xx * sum_yy - sum_xy**2
    # Points that lie nearly on one line do not define a plane.
    determinant[determinant < 0.01 * (sum_xx + sum_yy) ** 2] = 0
    numerators = np.array([sum_xz * sum_yy - sum_yz * sum_xy, sum_yz * sum_xx - sum_xz * sum_xy])
    return safe_divide(numerators, determinant).T


def quay_zones(frame: LocalFrame, xy: Array, quays: list[Array]) -> Array:
    """Return 1 for a place within 50 m of a quay, 2 within 100 m, and 3 inland."""
    lines: Any = MultiLineString([frame.project(line) for line in quays if len(line) > 1])
    buffers = Polygons.from_shapes([lines.buffer(limit_m, 32) for limit_m in QUAY_LIMITS_M])
    first_buffer = locate_points(buffers, xy)
    zone = np.where(first_buffer < 0, _INLAND_ZONE, first_buffer + 1)
    return np.where(np.isfinite(xy[:, 0]), zone, np.nan)


def block_means(flow: pd.DataFrame, cells: Polygons) -> tuple[pd.DataFrame, Polygons]:
    """Return the means over 200 m blocks, and those blocks. The direction is that of the mean displacement vector.

    A block has the flags and ponds of all its cells, and is a lower bound if any of them has no result. It has no
    displacement if a quarter of its cells are level.
    """
    rows = np.flatnonzero(np.isfinite(cells.centres[:, 0]))
    flow = flow.iloc[rows]
    origin = np.nanmin(cells.bounds[:, :2], axis=0)
    block_degrees = BLOCK_SIZE_M / np.array(metres_per_degree(origin[1]))
    corners, block = np.unique(np.floor((cells.centres[rows] - origin) / block_degrees), axis=0, return_inverse=True)
    block = block.ravel()
    block_count = len(corners)

    def block_mean(values: Array, is_counted: Array) -> Array:
        total = sum_by(block, np.nan_to_num(values) * is_counted, block_count)
        return safe_divide(total, sum_by(block, is_counted, block_count))

    displacement_m = float_column(flow, "flow_m")
    azimuth_rad = np.radians(float_column(flow, "flow_az"))
    is_level = has_flag(text_column(flow, "flags"), Flag.LEVEL)
    has_result = ~np.isnan(displacement_m) | is_level
    has_displacement = has_result & ~is_level
    mean_east_m = block_mean(displacement_m * np.sin(azimuth_rad), has_displacement)
    mean_north_m = block_mean(displacement_m * np.cos(azimuth_rad), has_displacement)
    level_share = block_mean(is_level.astype(float), has_result)

    cell_flags = flag_bits(text_column(flow, "flags"))
    cell_flags[text_column(flow, "status") == NO_DATA] |= int(Flag.SHORT)
    block_flags = np.zeros(block_count, dtype=int)
    np.bitwise_or.at(block_flags, block, cell_flags)

    has_pond = any_by(block, text_column(flow, "override") == POND, block_count)
    result_count = sum_by(block, has_result, block_count)
    table = pd.DataFrame(
        {
            "cells": result_count,
            "liq_m": block_mean(float_column(flow, "liq_m"), has_result),
            "flow_m": blank_where(block_mean(displacement_m, has_displacement), level_share >= FLAG_WEIGHT_SHARE),
            "flow_az": azimuth_of(mean_east_m, mean_north_m),
            "quay_zone": pd.Series(float_column(flow, "quay_zone")).groupby(block).min().to_numpy(),
            "status": OK,
            "flags": flag_codes(block_flags),
            "override": np.where(has_pond, POND, np.full(block_count, None)),
        }
    )
    corners = corners[result_count > 0]
    bounds = np.hstack([origin + corners * block_degrees, origin + (corners + 1) * block_degrees])
    return table[result_count > 0].reset_index(drop=True), Polygons.from_bounds(bounds)


def compare_observed(flow: pd.DataFrame, cells: Polygons, starts: Array, vectors_m: Array) -> pd.DataFrame:
    """Return one row for each observed displacement that starts on a cell with a result.

    `starts` has rows of longitude and latitude, and `vectors_m` rows of east and north. A row has the cell's results,
    the observed size, the error of the direction in degrees, and the number of its 200 m band from south to north.
    """
    cell = locate_points(cells, starts)
    is_usable = (cell >= 0) & np.isfinite(vectors_m).all(axis=1) & flow["liq_m"].notna().to_numpy()[cell]
    if not is_usable.any():
        raise InputError(tr("No observation lies on a cell with a result. Check the layer and its CRS."))
    table = flow.iloc[cell[is_usable]][["liq_m", "flow_m", "flow_az", "quay_zone"]].reset_index(drop=True)
    east_m, north_m = vectors_m[is_usable].T
    difference_deg = azimuth_of(east_m, north_m) - float_column(table, "flow_az")
    start_y_m = LocalFrame.around(cells.centres).project(starts[is_usable])[:, 1]
    return table.assign(
        observed_m=np.hypot(east_m, north_m),
        error_deg=np.abs((difference_deg + 180) % 360 - 180),
        block=np.floor(start_y_m / BLOCK_SIZE_M),
    )
