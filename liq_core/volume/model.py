"""The ground on 1 m slices: the chance that it liquefies, and FL or N kriged after Yoshida, Miyajima and Kitaura.

Averaging FL hides weak layers, so the paper's values suit only uniform fill.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..argument_checks import lonlat_of_places, numbers_per_place
from ..arrays import Array
from ..boreholes.checks import Boreholes
from ..choices import EstimatorKind
from ..errors import InputError, LimitError, no_overlap_error
from ..evidence.evidence import Evidence
from ..evidence.land import NO_CELLS, CellInputs
from ..evidence.places import Places
from ..evidence.settings import Estimation
from ..evidence.terrain import blank_impossible_heights
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..geometry.overlay import locate_points
from ..geometry.polygons import Polygons
from ..geostatistics.kriging import DEFAULT_NEIGHBOURS, PointIndex, solve_kriging
from ..geostatistics.slices import krige_slices
from ..geostatistics.variogram import VariogramFit, fit_variogram
from ..methods.response import Response
from ..methods.scenario import Scenario
from ..shaking.values import Shaking
from ..text import short_list, tr
from .chance import Chances, Expected, Trial
from .settings import DEPTH_LIMIT_M, Variable, VolumeSettings

FL_CAP, N_CAP = 2.0, 50.0
MIN_HOLES = 3
MAX_VALUES = 100_000_000
_MOST_TESTED = 2000
_WARN_BELOW_SHARE = 0.8


class OnMap(NamedTuple):
    """The assessment behind a map."""

    cells: Polygons
    inputs: CellInputs
    estimation: Estimation


class Slice(NamedTuple):
    top: float
    """Its upper face: an elevation, or a depth."""
    holes: int
    fit: VariogramFit | None
    rmse: float
    mean_error: float
    """Leave-one-out errors; this is the mean of their size, as the paper reports."""
    weak: int = 0
    weak_found: int = 0
    """The holes that liquefy on this slice, and those of them whose leave-one-out estimate does too."""


@dataclass(frozen=True)
class Volume:
    """`values` and `errors` have a row per slice from the top, and a column per place. NaN is no data."""

    settings: VolumeSettings
    slices: list[Slice]
    values: Array
    errors: Array
    ground_m: Array
    water_m: Array
    flags: Array
    """Each place's warnings, as bits."""
    chance: Array
    """Like `values`: the chance that the ground liquefies."""
    expected: Expected
    trial: Trial | None

    def slice_name(self, index: int) -> str:
        top = self.slices[index].top
        if self.settings.by_elevation:
            return tr("EL {top:+.0f} m to {bottom:+.0f} m", top=top, bottom=top - 1)
        return tr("GL-{top:.0f} m to GL-{bottom:.0f} m", top=top, bottom=top + 1)

    def caution(self) -> str | None:
        """How much of the liquefied ground the averaging hides, if that is much."""
        weak, found = sum(layer.weak for layer in self.slices), sum(layer.weak_found for layer in self.slices)
        if found >= _WARN_BELOW_SHARE * weak:
            return None
        return tr(
            "With each borehole left out, the kriged FL or N finds only {share:.0%} of its liquefied ground. Here it "
            "and liq_m are far too safe: use the chance and liq_exp_m.",
            share=found / weak,
        )

    def top_depth(self, index: int) -> Array:
        top = self.slices[index].top
        return self.ground_m - top if self.settings.by_elevation else np.full(len(self.ground_m), top)


def krige_volume(
    boreholes: Boreholes,
    places: Polygons | Array,
    shaking: float | Array | None,
    scenario: Scenario | None = None,
    settings: VolumeSettings | None = None,
    *,
    dem: Array | None = None,
    on_map: OnMap | None = None,
    feedback: Feedback = DEFAULT_FEEDBACK,
) -> Volume:
    """`dem` is the ground height at each place; where it has none, the collar heights are kriged.

    With `on_map`, the chances follow that map's water, zones, landform and neighbours.
    """
    places, scenario, settings = lonlat_of_places(places), scenario or Scenario(), settings or VolumeSettings()
    dem = blank_impossible_heights(
        numbers_per_place(np.nan if dem is None else dem, len(places), "dem"), "dem", feedback
    )
    scenario = settings.applied_to(scenario)
    response = Response(boreholes.intervals, scenario, DEPTH_LIMIT_M)
    ground = response.ground
    is_fl = settings.variable == Variable.FL
    load = (
        Shaking.for_places(np.nan if shaking is None else shaking, len(places), scenario, feedback).in_standard_unit
        if is_fl
        else np.ones(len(places))
    )
    tops, depths = _levels(response, settings, len(places), feedback)
    data = np.array([(_critical_shaking if is_fl else _n_values)(response, depth) for depth in depths])
    data[np.isfinite(depths).any(axis=1) & ((~np.isnan(data)).sum(axis=1) < MIN_HOLES)] = np.nan
    cap = FL_CAP if is_fl else N_CAP
    evidence, here = gather(boreholes, places, load, scenario, settings, on_map, feedback.part(0, 0))
    xy = evidence.hole_xy
    # The variograms describe FL under the middle shaking; each place is then kriged under its own.
    slices = _fit_slices(xy, np.minimum(data / np.nanmedian(load), cap), tops, depths, settings, feedback.part(0, 0.25))
    variograms = [None if layer.fit is None else layer.fit.variogram for layer in slices]
    values, errors = krige_slices(
        xy, data, variograms, here.xy, settings.max_distance_m, feedback.part(0.25, 0.65), load, cap
    )
    heights = np.where(
        np.isnan(dem),
        evidence.interpolate_hole_values(ground.surroundings.ground_level, places, feedback.part(0.65, 0.7)),
        dem,
    )
    water = (
        np.zeros(len(places))
        if is_fl
        else evidence.interpolate_hole_values(
            ground.surroundings.water_below_ground(response.hole_water), places, feedback.part(0.7, 0.75)
        )
    )
    # Each place's bins of depth are laid so that they are the slices.
    start = -np.nan_to_num(-heights % 1) if settings.by_elevation else np.zeros(len(places))
    chances = Chances(evidence, response, settings)
    profiles, expected, flags = chances.survey(here, start, 1.0, feedback.part(0.75, 1))
    chance, trial = np.empty(values.shape, np.float32), chances.trial(float(np.nanmedian(load)))
    volume = Volume(settings, slices, values, errors, heights, water, flags, chance, expected, trial)
    for index in range(len(slices)):
        middle = volume.top_depth(index) + 0.5
        outside = ~((middle > 0) & (middle < DEPTH_LIMIT_M)) | np.isnan(load)
        chance[index] = profiles[np.arange(len(places)), np.where(outside, 0, middle - start).astype(int)]
        values[index, outside] = errors[index, outside] = chance[index, outside] = np.nan
    if np.isnan(values).all():
        raise no_overlap_error(settings.max_distance_m)
    if caution := volume.caution():
        feedback.warn(caution)
    return volume


def gather(
    boreholes: Boreholes,
    places: Array,
    shaking: Array,
    scenario: Scenario,
    settings: VolumeSettings,
    on_map: OnMap | None,
    feedback: Feedback,
) -> tuple[Evidence, Places]:
    cells, inputs, estimation = on_map or OnMap(NO_CELLS, CellInputs(), Estimation())
    estimation = replace(estimation, kind=EstimatorKind.KRIGED, max_distance_m=settings.max_distance_m)
    # Its variogram is that of PL, which has no place in this log.
    evidence = Evidence(boreholes, scenario, estimation, feedback.quiet(), cells, inputs)
    return evidence, evidence.places_at(places, shaking, locate_points(cells, places))


def _levels(response: Response, settings: VolumeSettings, places: int, feedback: Feedback) -> tuple[Array, Array]:
    """Each slice's upper face, and the depth of its middle in each hole: NaN where the hole is not there."""
    ground = response.ground
    end = np.minimum(ground.hole_end, DEPTH_LIMIT_M)
    if settings.by_elevation:
        missing = np.isnan(ground.surroundings.elevation)
        if missing.all():
            raise InputError(tr("No borehole has a collar height. Fill in elev_m, or slice by depth."))
        if missing.any():
            feedback.warn(
                tr(
                    "{count:,} boreholes have no usable collar height and are left out: {ids}",
                    count=int(missing.sum()),
                    ids=short_list(ground.hole_id[missing]),
                )
            )
        tops = (
            np.arange(
                np.ceil(np.nanmax(ground.surroundings.elevation)), np.nanmin(ground.surroundings.elevation - end), -1
            )
            + 0.0
        )
        depths = ground.surroundings.elevation - tops[:, None] + 0.5
    else:
        tops = np.arange(np.ceil(end.max()))
        depths = np.broadcast_to(tops[:, None] + 0.5, (len(tops), len(end)))
    depths = np.where((depths > 0) & (depths <= end), depths, np.nan)
    enough = np.flatnonzero(np.isfinite(depths).sum(axis=1) >= MIN_HOLES)
    if not len(enough):
        raise InputError(
            tr("No slice has the {count} boreholes that kriging needs. Use more boreholes.", count=MIN_HOLES)
        )
    kept = slice(enough[0], enough[-1] + 1)
    if dropped := len(tops) - len(tops[kept]):
        feedback.info(
            tr("{count:,} slices at the top and bottom have too few boreholes and are left out.", count=dropped)
        )
    if len(tops[kept]) * places > MAX_VALUES:
        raise LimitError(
            tr(
                "{slices:,} slices of {cells:,} cells are too many. Use a coarser mesh or a smaller area.",
                slices=len(tops[kept]),
                cells=places,
            )
        )
    return tops[kept], depths[kept]


def _rows_at(response: Response, depth: Array) -> tuple[Array, Array]:
    ground = response.ground
    rows = ground.row_at(np.arange(ground.hole_count), np.nan_to_num(depth))
    return rows, depth >= ground.top[rows]


def _critical_shaking(response: Response, depth: Array) -> Array:
    """The shaking at which FL is 1 at a depth in each hole: infinite where the soil is not assessed."""
    rows, logged = _rows_at(response, depth)
    unit_load = response.loading.unit_load[rows]
    assessed = (unit_load > 0) & (depth > response.hole_water)
    critical = np.where(assessed, response.resistance.r[rows] / np.where(assessed, unit_load, 1), np.inf)
    return np.where(logged & ~response.lacks_n(np.arange(len(depth))), critical, np.nan)


def _n_values(response: Response, depth: Array) -> Array:
    rows, logged = _rows_at(response, depth)
    return np.where(logged, response.ground.n[rows], np.nan)


def _fit_slices(
    xy: Array, data: Array, tops: Array, depths: Array, settings: VolumeSettings, feedback: Feedback
) -> list[Slice]:
    if coincident := len(xy) - len(np.unique(xy, axis=0)):
        feedback.info(tr("{count:,} boreholes share a position with another, and share its weight.", count=coincident))
    pooled = fit_variogram(xy, data.T, settings.variogram, settings.with_nugget)
    if settings.pooled or settings.variogram:
        pooled.log(feedback)
    slices = []
    for number, (top, values) in enumerate(zip(tops, data)):
        feedback.step(number / len(tops))
        known = ~np.isnan(values)
        if not known.any():
            slices.append(Slice(top, int(np.isfinite(depths[number]).sum()), None, np.nan, np.nan))
            continue
        fit = pooled
        if not settings.pooled:
            fit = fit_variogram(xy[known], values[known], settings.variogram, settings.with_nugget)
            fit = fit._replace(variogram=pooled.variogram) if fit.fallback_reason else fit
        tested = np.flatnonzero(known)[:: known.sum() // _MOST_TESTED + 1]
        near = PointIndex(xy, known).nearest(xy[tested], DEFAULT_NEIGHBOURS, skip=tested)
        error = (solve_kriging(xy, near, fit.variogram).weights * values[near.points]).sum(axis=1) - values[tested]
        weak = values[tested] <= settings.thresholds[-1]
        found = weak & (values[tested] + error <= settings.thresholds[-1])
        errors = float(np.sqrt(np.mean(error**2))), float(np.abs(error).mean())
        slices.append(Slice(top, int(known.sum()), fit, *errors, int(weak.sum()), int(found.sum())))
    if empty := sum(layer.fit is None for layer in slices):
        feedback.warn(
            tr("{count:,} slices have fewer than {least} boreholes and hold no data.", count=empty, least=MIN_HOLES)
        )
    if not settings.pooled and (borrowed := sum(bool(layer.fit and layer.fit.fallback_reason) for layer in slices)):
        feedback.warn(tr("{count:,} slices have no variogram of their own and use the pooled one.", count=borrowed))
    return slices
