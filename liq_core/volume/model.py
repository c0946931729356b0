"""The ground on 1 m slices: the chance that it liquefies, and FL or N kriged after Yoshida, Miyajima and Kitaura.

Averaging FL hides weak layers, so the kriged values suit only uniform fill.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..argument_checks import lonlat_of_places, numbers_per_place
from ..arrays import Array
from ..boreholes.checks import Boreholes
from ..choices import EstimatorKind
from ..errors import no_overlap_error
from ..evidence.evidence import Evidence
from ..evidence.land import NO_CELLS, CellInputs
from ..evidence.places import Places
from ..evidence.settings import Estimation
from ..evidence.terrain import blank_impossible_heights
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..geometry.overlay import locate_points
from ..geometry.polygons import Polygons
from ..geostatistics.slices import krige_slices
from ..methods.fl_calculator import FlCalculator
from ..methods.scenario import Scenario
from ..shaking.values import Shaking
from ..text import tr
from .chance import ChanceEstimator, Expected, Trial
from .settings import DEPTH_LIMIT_M, SLICE_THICKNESS_M, Variable, VolumeSettings
from .slicing import Slice, choose_levels, fit_slices, sample_holes

_MAX_KRIGED_VALUE = {Variable.FL: 2.0, Variable.N: 50.0}
"""A borehole's value is reduced to this before it is kriged."""
_MIN_SHARE_OF_WEAK_GROUND_FOUND = 0.8


class OnMap(NamedTuple):
    """The cells, inputs and estimation settings of the risk map that a volume or a section should agree with."""

    cells: Polygons
    inputs: CellInputs
    estimation: Estimation


@dataclass(frozen=True)
class Volume:
    """The result of `krige_volume`. NaN means no data."""

    settings: VolumeSettings
    slices: list[Slice]
    """The slices, from the top down."""
    values: Array
    """The kriged FL or N, in the shape (slices, places)."""
    errors: Array
    """The kriging standard error of each of the `values`."""
    ground_m: Array
    """The ground height at each place."""
    water_m: Array
    """The water depth at each place. It is needed only when N is kriged, and is 0 otherwise."""
    flags: Array
    """The flags of each place, as bits."""
    chance: Array
    """The chance that the ground liquefies, in the shape (slices, places)."""
    expected: Expected
    trial: Trial | None
    """The cross-validation of the chance. It is None if no borehole has a neighbour."""

    def slice_name(self, index: int) -> str:
        """Return the slice's range of elevation or depth, as text."""
        top = self.slices[index].top
        if self.settings.by_elevation:
            return tr("EL {top:+.0f} m to {bottom:+.0f} m", top=top, bottom=top - SLICE_THICKNESS_M)
        return tr("GL-{top:.0f} m to GL-{bottom:.0f} m", top=top, bottom=top + SLICE_THICKNESS_M)

    def caution(self) -> str | None:
        """Return a warning if the kriged values hide much of the liquefied ground, and otherwise None."""
        weak_count = sum(ground_slice.weak for ground_slice in self.slices)
        found_count = sum(ground_slice.weak_found for ground_slice in self.slices)
        if found_count >= _MIN_SHARE_OF_WEAK_GROUND_FOUND * weak_count:
            return None
        return tr(
            "With each borehole left out, the kriged FL or N finds only {share:.0%} of its liquefied ground. Here it "
            "and liq_m greatly underestimate liquefaction: use the chance and liq_exp_m.",
            share=found_count / weak_count,
        )

    def top_depth(self, index: int) -> Array:
        """Return the depth of the slice's upper face at each place, in metres. It is negative above the ground."""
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
    """Estimate FL or N, and the chance of liquefaction, on 1 m slices down to 30 m under each place.

    `shaking` is not needed when N is kriged. `dem` is the ground height at each place; where it has none, the collar
    heights are kriged. With `on_map`, the chances follow that map's water, zones, landform and neighbours.
    """
    lonlat = lonlat_of_places(places)
    place_count = len(lonlat)
    settings = settings or VolumeSettings()
    scenario = settings.applied_to(scenario or Scenario())
    dem_m = numbers_per_place(np.nan if dem is None else dem, place_count, "dem")
    dem_m = blank_impossible_heights(dem_m, "dem", feedback)
    calculator = FlCalculator(boreholes.intervals, scenario, DEPTH_LIMIT_M)
    place_shaking = _shaking_divisor(shaking, place_count, scenario, settings.variable, feedback)
    median_shaking = np.nanmedian(place_shaking)

    levels = choose_levels(calculator.ground, settings, place_count, feedback)
    hole_values = sample_holes(calculator, levels, settings.variable)
    evidence, volume_places = evidence_and_places(
        boreholes, lonlat, place_shaking, scenario, settings, on_map, feedback.part(0, 0)
    )

    # The variograms describe FL under the median shaking. Each place is then kriged under the shaking at it.
    max_value = _MAX_KRIGED_VALUE[settings.variable]
    typical_values = np.minimum(hole_values / median_shaking, max_value)
    slices = fit_slices(evidence.hole_xy, typical_values, levels, settings, feedback.part(0, 0.25))
    variograms = [None if ground_slice.fit is None else ground_slice.fit.variogram for ground_slice in slices]
    values, errors = krige_slices(
        evidence.hole_xy,
        hole_values,
        variograms,
        volume_places.xy,
        settings.max_distance_m,
        feedback.part(0.25, 0.65),
        place_shaking,
        max_value,
    )

    surroundings = calculator.ground.surroundings
    kriged_ground_m = evidence.interpolate_hole_values(surroundings.ground_level, lonlat, feedback.part(0.65, 0.7))
    ground_m = np.where(np.isnan(dem_m), kriged_ground_m, dem_m)
    water_m = np.zeros(place_count)
    if settings.variable == Variable.N:
        hole_water_m = surroundings.water_below_ground(calculator.hole_water_with_offset_m)
        water_m = evidence.interpolate_hole_values(hole_water_m, lonlat, feedback.part(0.7, 0.75))

    # Each place's depth bins are shifted so that they line up with the slices.
    first_top_m = -np.nan_to_num(-ground_m % SLICE_THICKNESS_M) if settings.by_elevation else np.zeros(place_count)
    estimator = ChanceEstimator(evidence, calculator, settings)
    profiles = estimator.estimate(volume_places, first_top_m, SLICE_THICKNESS_M, feedback.part(0.75, 1))
    volume = Volume(
        settings=settings,
        slices=slices,
        values=values,
        errors=errors,
        ground_m=ground_m,
        water_m=water_m,
        flags=profiles.flags,
        chance=np.empty(values.shape, np.float32),
        expected=profiles.expected,
        trial=estimator.cross_validate(float(median_shaking)),
    )
    _complete_slices(volume, profiles.chance, first_top_m, place_shaking)
    if np.isnan(volume.values).all():
        raise no_overlap_error(settings.max_distance_m)
    caution = volume.caution()
    if caution:
        feedback.warn(caution)
    return volume


def evidence_and_places(
    boreholes: Boreholes,
    lonlat: Array,
    shaking: Array,
    scenario: Scenario,
    settings: VolumeSettings,
    on_map: OnMap | None,
    feedback: Feedback,
) -> tuple[Evidence, Places]:
    """Return the evidence for a volume or a section, and its places. Each takes the inputs of its cell on the map."""
    cells, inputs, estimation = on_map or OnMap(NO_CELLS, CellInputs(), Estimation())
    estimation = replace(estimation, kind=EstimatorKind.KRIGED, max_distance_m=settings.max_distance_m)
    # The evidence would log its variogram of PL, which could be mistaken for that of the slices.
    evidence = Evidence(boreholes, scenario, estimation, feedback.quiet(), cells, inputs)
    return evidence, evidence.places_at(lonlat, shaking, locate_points(cells, lonlat))


def _shaking_divisor(
    shaking: float | Array | None, place_count: int, scenario: Scenario, variable: Variable, feedback: Feedback
) -> Array:
    """Return what the boreholes' values are divided by at each place: the shaking for FL, and 1 for N."""
    if variable == Variable.N:
        return np.ones(place_count)
    return Shaking.for_places(np.nan if shaking is None else shaking, place_count, scenario, feedback).in_standard_unit


def _complete_slices(volume: Volume, chance_by_depth: Array, first_top_m: Array, shaking: Array) -> None:
    """Copy the chances from the depth bins to the slices. Blank what is above the ground, too deep or not shaken."""
    places = np.arange(len(shaking))
    for index in range(len(volume.slices)):
        middle_m = volume.top_depth(index) + SLICE_THICKNESS_M / 2
        is_blank = ~((middle_m > 0) & (middle_m < DEPTH_LIMIT_M)) | np.isnan(shaking)
        depth_bin = np.where(is_blank, 0, (middle_m - first_top_m) / SLICE_THICKNESS_M).astype(int)
        volume.chance[index] = chance_by_depth[places, depth_bin]
        for values in (volume.values, volume.errors, volume.chance):
            values[index, is_blank] = np.nan
