"""The work of the algorithm `section`."""

from __future__ import annotations

import json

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
from ...layers.from_settings import with_release_1_0_defaults
from ...layers.parameter_roles import Role, parameters_with
from ...layers.record import Record, soil_tables_of
from ...layers.reprojection import Reprojection
from ...styles.legend import Style, Theme
from ...styles.raster import CHANCE_SCALE, CHANCE_SYMBOL, value_scale
from ...styles.themes import risk_labels
from ..inputs import scenario as shared
from ..inputs.shaking import has_own_shaking, read_shaking
from ..job import Job

_MOST_LINES = 6


def run(job: Job) -> None:
    job.outputs.require_suffix("OUTPUT", "png", "svg", "pdf")
    boreholes, routes = job.boreholes(), list(map(make_section_line, _lines(job)))
    holes, around = holes_and_surroundings(boreholes.intervals)
    grounds = [_ground(job, route, holes, around.ground_level) for route in routes]
    has_scenario = not job.switch("AS_STORED") and _adopt_a_scenario(job)
    if job.is_given("VOLUME") and not has_scenario:
        cuts = [_from_the_volume(job, route, ground) for route, ground in zip(routes, grounds)]
    else:
        cuts = _from_the_boreholes(job, boreholes, routes, grounds)
    # A column with a suspect height is drawn from its neighbours' level.
    heights = pd.Series(np.fmax(around.elevation, around.neighbour_elevation), holes["bh_id"])
    intervals = boreholes.intervals.assign(elev_m=boreholes.intervals["bh_id"].map(heights))
    values = job.record.parameters
    style = Style(Theme.RISK, Legend(values["LEGEND"]), english=bool(job.choice("LANGUAGE")))

    def sheet() -> SectionSettings:
        title = job.text("TITLE") or tr("Cross-section")
        soils = soil_tables_of(values)[0]
        return SectionSettings(title, job.record.scenario_lines(), risk_labels(style), job.number("WIDTH"), soils)

    job.write_document("OUTPUT", lambda path, _: write_sections(path, cuts, intervals, sheet()))


def _lines(job: Job) -> list[Array]:
    if job.one_of("LINE", "START") == "LINE":
        lines = job.layer("LINE").lines
        if not 1 <= len(lines) <= _MOST_LINES:
            raise InputError(
                tr(
                    "One figure takes 1 to {count} lines. Select some, and tick “Selected features only”.",
                    count=_MOST_LINES,
                )
            )
        return lines
    ends = []
    for name in ("START", job.one_of("END")):
        point, crs = (
            job.algorithm.parameterAsPoint(job.parameters, name, job.context),
            job.algorithm.parameterAsPointCrs(job.parameters, name, job.context),
        )
        ends.append(Reprojection(crs if crs.isValid() else jgd2011(), "").to_lonlat(np.array([[point.x(), point.y()]])))
    return [np.vstack(ends)]


def _ground(job: Job, route: SectionLine, holes: pd.DataFrame, collars: Array) -> Array | None:
    """None where no height is known, so that the section goes by depth."""
    heights, quiet = np.full(len(route.lonlat), np.nan), job.feedback.part(0, 0)
    if not np.isnan(collars).all():
        surface = Surface(holes[["lon", "lat"]].to_numpy(float), collars, job.number("MAX_DISTANCE"))
        heights = surface.values_at(route.lonlat, everywhere=True)
    if job.is_given("DEM"):
        dem = job.raster("DEM").sample_heights(route.lonlat, quiet)
        heights = np.where(np.isnan(dem), heights, dem)
    return None if np.isnan(heights).all() else heights


def _adopt_a_scenario(job: Job) -> bool:
    """With no shaking given, that of the assessed map or the volume. Returns whether there is one now."""
    if has_own_shaking(job):
        return True
    mapped, volume = (Record.of(job.map_layer(name)) if job.is_given(name) else None for name in ("MESH", "VOLUME"))
    for values in (mapped.assessment_parameters if mapped else {}, volume.parameters if volume else {}):
        has_shaking = job.is_given("MESH") if "SHAKING_FIELD" in values else "SHAKING" in values
        if has_shaking and not values.get("VARIABLE"):
            recorded = with_release_1_0_defaults(values)
            # The record already holds the settings that its preset stood for.
            not_copied = {*parameters_with(Role.INPUT_DATA), "PRESET", "LANGUAGE"}
            job.record.parameters.update({name: recorded[name] for name in recorded if name not in not_copied})
            return True
    return False


def _from_the_boreholes(
    job: Job, boreholes: Boreholes, routes: list[SectionLine], grounds: list[Array | None]
) -> list[SectionProfile]:
    on_map, mesh = shared.map_behind(job), job.optional_layer("MESH")
    scenario, values, cuts = shared.read_scenario(job), job.record.parameters, []
    if mesh is None and "SHAKING_FIELD" in values:
        raise InputError(
            tr("“{label}” also needs “{other}”.", label=job.label("SHAKING_FIELD"), other=job.label("MESH"))
        )
    shaking = read_shaking(job, mesh or job.layer("BOREHOLES"))
    settings = VolumeSettings(
        liquefied_fl=values.get("FL_LIMIT", VolumeSettings.liquefied_fl),
        strong_fl=values.get("STRONG_FL", VolumeSettings.strong_fl),
        water_at_surface=values.get("WATER_AT_SURFACE", False),
        max_distance_m=values["MAX_DISTANCE"],
    )
    for route, ground in zip(routes, grounds):
        cell = np.full(len(route.lonlat), -1) if mesh is None else locate_points(mesh.polygons, route.lonlat)
        if np.ndim(shaking) and (cell < 0).all():
            raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
        here = take_or_blank(np.asarray(shaking), cell) if np.ndim(shaking) else shaking
        profile = profile_along(boreholes, route.lonlat, here, scenario, settings, on_map, job.feedback)
        pl, risk = profile.pl, class_indices(profile.pl, PL_LIMITS)
        if mesh is not None and on_map is not None and not has_own_shaking(job):
            pl, risk = (
                take_or_blank(float_column(mesh.result_table(("pl", "risk")), name), cell) for name in ("pl", "risk")
            )
        depths = np.broadcast_to(
            DEPTH_STEP_M * np.arange(len(profile.chance) + 1)[:, None], (len(profile.chance) + 1, len(pl))
        )
        cuts.append(SectionProfile(route, CHANCE_SCALE, profile.chance, depths, ground, profile.water_m, pl, risk))
    return cuts


def _from_the_volume(job: Job, route: SectionLine, ground: Array | None) -> SectionProfile:
    volume, quiet = job.raster("VOLUME"), job.feedback.part(0, 0)
    if volume.stored_metadata is None:
        raise InputError(
            tr("{layer} is not the main output of the 3-D ground. Choose that GeoTIFF.", layer=volume.name)
        )
    facts = json.loads(volume.stored_metadata)
    if facts["variable"] != CHANCE_SYMBOL and not job.switch("AS_STORED"):
        job.feedback.warn(
            tr(
                "The kriged FL or N is drawn, which hides thin weak layers. For the chance of liquefaction, also give "
                "the mesh with the shaking."
            )
        )
    values = np.array([volume.sample(route.lonlat, band + 1, quiet) for band in range(volume.band_count)])
    if np.isnan(values).all():
        raise InputError(tr("The section line does not cross the 3-D ground. Draw it inside the mesh."))
    if facts["by_elevation"] and ground is None:
        raise InputError(tr("The cells have no ground height. Give a DEM, or boreholes with collar heights."))
    job.inherit_scenario("VOLUME")
    steps = np.arange(len(values) + 1)[:, None] + np.zeros(len(route.lonlat))
    depths = steps + (ground - facts["top"] if facts["by_elevation"] else facts["top"])
    return SectionProfile(
        route, value_scale(facts["variable"], facts["thresholds"]), values, np.maximum(depths, 0), ground
    )
