"""Run `section`: draw cross-sections along one or more lines.

The sections are estimated from the boreholes where a scenario is known. Otherwise, or if the user asks for it, they are
cut from the raster of the 3-D ground.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from ....liq_core.arrays import Array, float_column, take_or_blank
from ....liq_core.boreholes.checks import Boreholes
from ....liq_core.boreholes.surroundings import holes_and_surroundings
from ....liq_core.classes import PL_LIMITS, Legend
from ....liq_core.errors import InputError
from ....liq_core.geometry.overlay import locate_points
from ....liq_core.geometry.section_line import SectionLine, make_section_line
from ....liq_core.geostatistics.surfaces import Surface
from ....liq_core.grading import class_indices
from ....liq_core.text import tr
from ....liq_core.volume.section import DEPTH_STEP_M, profile_along
from ....liq_core.volume.settings import VolumeSettings
from ...documents.charts.section import SectionProfile, SectionSettings, write_sections
from ...layers.crs import jgd2011
from ...layers.from_settings import PlainValues, with_release_1_0_defaults
from ...layers.parameter_roles import Role, parameters_with
from ...layers.reading import Layer
from ...layers.record import soil_tables_of
from ...layers.reprojection import Reprojection
from ...styles.legend import Style, Theme
from ...styles.raster import CHANCE_SCALE, CHANCE_SYMBOL, value_scale
from ...styles.themes import risk_labels
from ..inputs.assessed_map import read_assessed_map
from ..inputs.errors import also_needs_error, no_overlap_error
from ..inputs.scenario import read_scenario
from ..inputs.shaking import is_shaking_given, read_shaking
from ..job import Job
from .volume_metadata import VolumeMetadata

_MAX_LINE_COUNT = 6


def run(job: Job) -> None:
    job.outputs.require_suffix("OUTPUT", "png", "svg", "pdf")
    boreholes = job.boreholes()
    lines = [make_section_line(vertices) for vertices in _read_line_vertices(job)]
    holes, surroundings = holes_and_surroundings(boreholes.intervals)
    ground_heights = [_ground_heights_along(job, line, holes, surroundings.ground_level) for line in lines]
    profiles = _make_profiles(job, boreholes, lines, ground_heights)

    # A borehole with a suspect collar height is drawn from the height of its neighbours.
    collar_heights = pd.Series(np.fmax(surroundings.elevation, surroundings.neighbour_elevation), holes["bh_id"])
    intervals = boreholes.intervals.assign(elev_m=boreholes.intervals["bh_id"].map(collar_heights))
    # The figure's settings are made inside the callback, so that their text is in the output's language.
    job.write_document("OUTPUT", lambda path, _: write_sections(path, profiles, intervals, _figure_settings(job)))


def _read_line_vertices(job: Job) -> list[Array]:
    """The longitude and latitude of the vertices of each line, with shape (vertices, 2)."""
    if job.one_of("LINE", "START") == "START":
        job.one_of("END")  # This raises an error if the end point is missing.
        return [np.vstack([_read_point(job, "START"), _read_point(job, "END")])]
    lines = job.layer("LINE").lines
    if not 1 <= len(lines) <= _MAX_LINE_COUNT:
        raise InputError(
            tr(
                "One figure takes 1 to {count} lines. Select some, and tick “Selected features only”.",
                count=_MAX_LINE_COUNT,
            )
        )
    return lines


def _read_point(job: Job, name: str) -> Array:
    """The longitude and latitude of a point parameter, with shape (1, 2)."""
    point = job.algorithm.parameterAsPoint(job.parameters, name, job.context)
    crs = job.algorithm.parameterAsPointCrs(job.parameters, name, job.context)
    if not crs.isValid():
        crs = jgd2011()
    return Reprojection(crs, "").to_lonlat(np.array([[point.x(), point.y()]]))


def _ground_heights_along(job: Job, line: SectionLine, holes: pd.DataFrame, hole_heights_m: Array) -> Array | None:
    """The ground height in metres at each place on the line: from the DEM, or else between the boreholes.

    Return None if no height is known. The section is then drawn by depth.
    """
    heights_m = np.full(len(line.lonlat), np.nan)
    if not np.isnan(hole_heights_m).all():
        surface = Surface(holes[["lon", "lat"]].to_numpy(float), hole_heights_m, job.number("MAX_DISTANCE"))
        heights_m = surface.values_at(line.lonlat, everywhere=True)
    if job.is_given("DEM"):
        dem_heights_m = job.raster("DEM").sample_heights(line.lonlat, job.feedback_without_progress)
        heights_m = np.where(np.isnan(dem_heights_m), heights_m, dem_heights_m)
    return None if np.isnan(heights_m).all() else heights_m


def _make_profiles(
    job: Job, boreholes: Boreholes, lines: list[SectionLine], ground_heights: list[Array | None]
) -> list[SectionProfile]:
    """Decide whether the sections come from the boreholes or from the 3-D ground, and make one for each line."""
    has_user_shaking = is_shaking_given(job)
    if job.switch("AS_STORED"):
        has_scenario = False
    elif has_user_shaking:
        has_scenario = True
    else:
        has_scenario = _adopt_recorded_scenario(job)

    if job.is_given("VOLUME") and not has_scenario:
        return [_profile_from_volume(job, line, ground_m) for line, ground_m in zip(lines, ground_heights)]
    return _profiles_from_boreholes(job, boreholes, lines, ground_heights, has_user_shaking)


def _adopt_recorded_scenario(job: Job) -> bool:
    """Copy the settings of the assessed map, or else those of the 3-D ground. Return whether either had a scenario."""
    map_record = job.input_record("MESH") if job.is_given("MESH") else None
    volume_record = job.input_record("VOLUME") if job.is_given("VOLUME") else None
    if map_record is not None and _has_usable_scenario(job, map_record.assessment_parameters):
        recorded_settings = map_record.assessment_parameters
    elif volume_record is not None and _has_usable_scenario(job, volume_record.parameters):
        recorded_settings = volume_record.parameters
    else:
        return False
    # The preset is not needed, because the record already holds the values that it set.
    not_copied = {*parameters_with(Role.INPUT_DATA), "PRESET", "LANGUAGE"}
    for name, value in with_release_1_0_defaults(recorded_settings).items():
        if name not in not_copied:
            job.record.parameters[name] = value
    return True


def _has_usable_scenario(job: Job, recorded_settings: PlainValues) -> bool:
    is_volume_of_n_values = bool(recorded_settings.get("VARIABLE"))
    if is_volume_of_n_values:
        return False
    if "SHAKING_FIELD" in recorded_settings:
        # The record holds only the name of the field. Its values are in the mesh.
        return job.is_given("MESH")
    return "SHAKING" in recorded_settings


def _profiles_from_boreholes(
    job: Job, boreholes: Boreholes, lines: list[SectionLine], ground_heights: list[Array | None], has_user_shaking: bool
) -> list[SectionProfile]:
    """Estimate the chance of liquefaction along each line."""
    assessed_map = read_assessed_map(job)
    mesh = job.optional_layer("MESH")
    scenario = read_scenario(job)
    if mesh is None and "SHAKING_FIELD" in job.record.parameters:
        raise also_needs_error(job, "SHAKING_FIELD", "MESH")
    shaking = read_shaking(job, mesh or job.layer("BOREHOLES"))
    volume_settings = _volume_settings(job.record.parameters)
    # Under the map's scenario, the strip above the section repeats the map's values, so that the two agree.
    shows_map_values = assessed_map is not None and not has_user_shaking

    profiles = []
    for line, ground_m in zip(lines, ground_heights):
        cell_of_place = _cells_along(line, mesh)
        line_shaking = _shaking_along(shaking, cell_of_place)
        profile = profile_along(
            boreholes, line.lonlat, line_shaking, scenario, volume_settings, assessed_map, job.feedback
        )
        if mesh is not None and shows_map_values:
            map_results = mesh.result_table(("pl", "risk"))
            pl = take_or_blank(float_column(map_results, "pl"), cell_of_place)
            risk = take_or_blank(float_column(map_results, "risk"), cell_of_place)
        else:
            pl = profile.pl
            risk = class_indices(profile.pl, PL_LIMITS)
        edge_count = len(profile.chance) + 1
        edge_depths_m = np.broadcast_to(DEPTH_STEP_M * np.arange(edge_count)[:, None], (edge_count, len(pl)))
        profiles.append(
            SectionProfile(line, CHANCE_SCALE, profile.chance, edge_depths_m, ground_m, profile.water_m, pl, risk)
        )
    return profiles


def _volume_settings(settings: PlainValues) -> VolumeSettings:
    """The first three are not parameters of `section`. They are set only if the 3-D ground's settings were copied."""
    return VolumeSettings(
        liquefied_fl=settings.get("FL_LIMIT", VolumeSettings.liquefied_fl),
        strong_fl=settings.get("STRONG_FL", VolumeSettings.strong_fl),
        water_at_surface=settings.get("WATER_AT_SURFACE", False),
        max_distance_m=settings["MAX_DISTANCE"],
    )


def _cells_along(line: SectionLine, mesh: Layer | None) -> Array:
    """The index of the cell at each place on the line, or -1 where there is none."""
    if mesh is None:
        return np.full(len(line.lonlat), -1)
    return locate_points(mesh.polygons, line.lonlat)


def _shaking_along(shaking: float | Array, cell_of_place: Array) -> float | Array:
    if np.ndim(shaking) == 0:
        return shaking
    if (cell_of_place < 0).all():
        raise no_overlap_error()
    return take_or_blank(np.asarray(shaking), cell_of_place)


def _profile_from_volume(job: Job, line: SectionLine, ground_m: Array | None) -> SectionProfile:
    """Sample every band of the 3-D ground along the line."""
    volume = job.raster("VOLUME")
    if volume.stored_metadata is None:
        raise InputError(
            tr("{layer} is not the main output of the 3-D ground. Choose that GeoTIFF.", layer=volume.name)
        )
    metadata = VolumeMetadata.from_json(volume.stored_metadata)
    if metadata.variable != CHANCE_SYMBOL and not job.switch("AS_STORED"):
        job.feedback.warn(
            tr(
                "The kriged FL or N is drawn, which hides thin weak layers. For the chance of liquefaction, also give "
                "the mesh with the shaking."
            )
        )
    feedback = job.feedback_without_progress
    values = np.array([volume.sample(line.lonlat, band, feedback) for band in range(1, volume.band_count + 1)])
    if np.isnan(values).all():
        raise InputError(tr("The section line does not cross the 3-D ground. Draw it inside the mesh."))

    top_depth_m: float | Array = metadata.top
    if metadata.by_elevation:
        if ground_m is None:
            raise InputError(tr("The cells have no ground height. Give a DEM, or boreholes with collar heights."))
        top_depth_m = ground_m - metadata.top
    job.inherit_scenario("VOLUME")
    # Each slice is 1 m thick. These arrays have shape (slices + 1, places).
    below_top_m = np.arange(len(values) + 1)[:, None] + np.zeros(len(line.lonlat))
    edge_depths_m = np.maximum(below_top_m + top_depth_m, 0)
    return SectionProfile(line, value_scale(metadata.variable, metadata.thresholds), values, edge_depths_m, ground_m)


def _figure_settings(job: Job) -> SectionSettings:
    settings = job.record.parameters
    style = Style(Theme.RISK, Legend(settings["LEGEND"]), english=job.output_is_english())
    title = job.text("TITLE") or tr("Cross-section")
    soil_table, _ = soil_tables_of(settings)
    return SectionSettings(title, job.record.scenario_lines(), risk_labels(style), job.number("WIDTH"), soil_table)
