"""Cut the boreholes into 1 m slices, and fit a variogram to each slice."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import InputError, LimitError
from ..feedback import Feedback
from ..geostatistics.kriging import DEFAULT_NEIGHBOURS, PointIndex, solve_kriging
from ..geostatistics.variogram import VariogramFit, fit_variogram
from ..methods.fl_calculator import FlCalculator
from ..methods.ground import Ground
from ..text import short_list, tr
from .settings import DEPTH_LIMIT_M, SLICE_THICKNESS_M, Variable, VolumeSettings

MIN_HOLES_PER_SLICE = 3
MAX_VALUES = 100_000_000
_MAX_TESTED_HOLES = 2000


class Slice(NamedTuple):
    """One slice's variogram, and the errors found by leaving out each of its boreholes in turn."""

    top: float
    """The elevation or the depth of its upper face, in metres."""
    holes: int
    fit: VariogramFit | None
    """It is None if the slice has too few boreholes."""
    rmse: float
    mean_error: float
    """The mean absolute error, which is what Yoshida et al. report."""
    weak: int = 0
    """The number of tested boreholes that liquefy on this slice."""
    weak_found: int = 0
    """The number of those whose estimate also liquefies."""


class SliceLevels(NamedTuple):
    """Where the slices lie, from the top down."""

    tops_m: Array
    """The elevation or the depth of each slice's upper face."""
    depths_m: Array
    """The depth of each slice's middle in each borehole, in the shape (slices, holes). It is NaN outside the log."""


def choose_levels(ground: Ground, settings: VolumeSettings, place_count: int, feedback: Feedback) -> SliceLevels:
    """Return the slices from the first to the last one that enough boreholes pass through."""
    end_m = np.minimum(ground.hole_end, DEPTH_LIMIT_M)
    tops_m, depths_m = (
        _levels_by_elevation(ground, end_m, feedback) if settings.by_elevation else _levels_by_depth(end_m)
    )
    depths_m = np.where((depths_m > 0) & (depths_m <= end_m), depths_m, np.nan)
    usable_slices = np.flatnonzero(np.isfinite(depths_m).sum(axis=1) >= MIN_HOLES_PER_SLICE)
    if not len(usable_slices):
        raise InputError(
            tr("No slice has the {count} boreholes that kriging needs. Use more boreholes.", count=MIN_HOLES_PER_SLICE)
        )
    kept = slice(usable_slices[0], usable_slices[-1] + 1)
    kept_count = len(tops_m[kept])
    if kept_count < len(tops_m):
        feedback.info(
            tr(
                "{count:,} slices at the top and bottom have too few boreholes and are left out.",
                count=len(tops_m) - kept_count,
            )
        )
    if kept_count * place_count > MAX_VALUES:
        raise LimitError(
            tr(
                "{slices:,} slices of {cells:,} cells are too many. Use a coarser mesh or a smaller area.",
                slices=kept_count,
                cells=place_count,
            )
        )
    return SliceLevels(tops_m[kept], depths_m[kept])


def _levels_by_elevation(ground: Ground, end_m: Array, feedback: Feedback) -> SliceLevels:
    collar_m = ground.surroundings.elevation
    lacks_collar = np.isnan(collar_m)
    if lacks_collar.all():
        raise InputError(tr("No borehole has a collar height. Fill in elev_m, or slice by depth."))
    if lacks_collar.any():
        feedback.warn(
            tr(
                "{count:,} boreholes have no usable collar height and are left out: {ids}",
                count=int(lacks_collar.sum()),
                ids=short_list(ground.hole_id[lacks_collar]),
            )
        )
    # Adding 0.0 turns -0.0 into 0.0, so that no slice is named "EL -0 m".
    tops_m = np.arange(np.ceil(np.nanmax(collar_m)), np.nanmin(collar_m - end_m), -SLICE_THICKNESS_M) + 0.0
    return SliceLevels(tops_m, collar_m - tops_m[:, None] + SLICE_THICKNESS_M / 2)


def _levels_by_depth(end_m: Array) -> SliceLevels:
    tops_m = np.arange(0, np.ceil(end_m.max()), SLICE_THICKNESS_M)
    return SliceLevels(tops_m, np.broadcast_to(tops_m[:, None] + SLICE_THICKNESS_M / 2, (len(tops_m), len(end_m))))


def sample_holes(calculator: FlCalculator, levels: SliceLevels, variable: Variable) -> Array:
    """Return each borehole's value on each slice, in the shape (slices, holes).

    The value is N or, for FL, the shaking at which FL is 1. A slice with too few values is all NaN.
    """
    values_at = _critical_shaking_at if variable == Variable.FL else _n_at
    values = np.array([values_at(calculator, depth_m) for depth_m in levels.depths_m])
    has_any_hole = np.isfinite(levels.depths_m).any(axis=1)
    has_too_few_values = (~np.isnan(values)).sum(axis=1) < MIN_HOLES_PER_SLICE
    values[has_any_hole & has_too_few_values] = np.nan
    return values


def _intervals_at(ground: Ground, depth_m: Array) -> tuple[Array, Array]:
    """Return the interval at a depth in each borehole, and whether that depth was logged."""
    rows = ground.row_at(np.arange(ground.hole_count), np.nan_to_num(depth_m))
    return rows, depth_m >= ground.top[rows]


def _critical_shaking_at(calculator: FlCalculator, depth_m: Array) -> Array:
    """Return the shaking at which FL is 1 at a depth in each borehole. It is infinite for soil that is not assessed."""
    rows, is_logged = _intervals_at(calculator.ground, depth_m)
    unit_load = calculator.loading.l_per_unit_shaking[rows]
    is_assessed = (unit_load > 0) & (depth_m > calculator.hole_water_with_offset_m)
    shaking = np.where(is_assessed, calculator.resistance.r[rows] / np.where(is_assessed, unit_load, 1), np.inf)
    return np.where(is_logged & ~calculator.lacks_n(np.arange(len(depth_m))), shaking, np.nan)


def _n_at(calculator: FlCalculator, depth_m: Array) -> Array:
    rows, is_logged = _intervals_at(calculator.ground, depth_m)
    return np.where(is_logged, calculator.ground.n[rows], np.nan)


def fit_slices(
    hole_xy: Array, values: Array, levels: SliceLevels, settings: VolumeSettings, feedback: Feedback
) -> list[Slice]:
    """Fit and test the variogram of each slice. `values` are FL or N, in the shape (slices, holes)."""
    coincident_count = len(hole_xy) - len(np.unique(hole_xy, axis=0))
    if coincident_count:
        feedback.info(
            tr("{count:,} boreholes share a position with another, and share its weight.", count=coincident_count)
        )
    pooled_fit = fit_variogram(hole_xy, values.T, settings.variogram, settings.with_nugget)
    if settings.pooled or settings.variogram:
        pooled_fit.log(feedback)
    slices = []
    for index, (top_m, slice_values) in enumerate(zip(levels.tops_m, values)):
        feedback.step(index / len(levels.tops_m))
        has_value = ~np.isnan(slice_values)
        if not has_value.any():
            hole_count = int(np.isfinite(levels.depths_m[index]).sum())
            slices.append(Slice(top_m, hole_count, fit=None, rmse=np.nan, mean_error=np.nan))
            continue
        fit = pooled_fit
        if not settings.pooled:
            fit = fit_variogram(hole_xy[has_value], slice_values[has_value], settings.variogram, settings.with_nugget)
            if fit.fallback_reason:
                fit = fit._replace(variogram=pooled_fit.variogram)
        slices.append(_cross_validate_slice(top_m, hole_xy, slice_values, fit, settings.thresholds[-1]))
    _warn_of_unfitted_slices(slices, settings, feedback)
    return slices


def _cross_validate_slice(
    top_m: float, hole_xy: Array, values: Array, fit: VariogramFit, liquefaction_limit: float
) -> Slice:
    has_value = ~np.isnan(values)
    hole_count = int(has_value.sum())
    tested = np.flatnonzero(has_value)[:: hole_count // _MAX_TESTED_HOLES + 1]
    neighbours = PointIndex(hole_xy, has_value).nearest(hole_xy[tested], DEFAULT_NEIGHBOURS, skip=tested)
    weights = solve_kriging(hole_xy, neighbours, fit.variogram).weights
    actual = values[tested]
    error = (weights * values[neighbours.points]).sum(axis=1) - actual
    liquefies = actual <= liquefaction_limit
    estimate_liquefies = actual + error <= liquefaction_limit
    return Slice(
        top=top_m,
        holes=hole_count,
        fit=fit,
        rmse=float(np.sqrt(np.mean(error**2))),
        mean_error=float(np.abs(error).mean()),
        weak=int(liquefies.sum()),
        weak_found=int((liquefies & estimate_liquefies).sum()),
    )


def _warn_of_unfitted_slices(slices: list[Slice], settings: VolumeSettings, feedback: Feedback) -> None:
    fits = [ground_slice.fit for ground_slice in slices if ground_slice.fit is not None]
    if len(fits) < len(slices):
        feedback.warn(
            tr(
                "{count:,} slices have fewer than {least} boreholes and hold no data.",
                count=len(slices) - len(fits),
                least=MIN_HOLES_PER_SLICE,
            )
        )
    fallback_count = sum(1 for fit in fits if fit.fallback_reason)
    if fallback_count and not settings.pooled:
        feedback.warn(
            tr("{count:,} slices have no variogram of their own and use the pooled one.", count=fallback_count)
        )
