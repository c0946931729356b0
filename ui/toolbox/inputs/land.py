"""Read the landform and the DEM of `assessmesh`."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ....liq_core.classes import UPLAND
from ....liq_core.evidence.land import CellInputs
from ....liq_core.evidence.landform import Landform
from ....liq_core.evidence.terrain import measure_terrain
from ....liq_core.geometry.overlay import dissolve_polygons, overlaps_shapes
from ....liq_core.text import tr
from ...layers.reading import Layer
from ..job import Job
from .errors import also_needs_error, no_overlap_error


def with_landform(job: Job, mesh: Layer, cell_inputs: CellInputs) -> CellInputs:
    """Add the landform of each cell, if the user chose a landform field."""
    landform_field = job.text("LANDFORM_FIELD")
    if landform_field is None:
        _refuse_dependent_parameters(job, "LANDFORM_FIELD", dependents=("VALLEY_FILL", "LANDFORMS"))
        return cell_inputs
    feedback = job.feedback_without_progress
    landform = Landform.read(mesh.values(landform_field), job.text("LANDFORMS"), feedback)
    valley_fills = job.optional_layer("VALLEY_FILL", may_be_empty=True)
    if valley_fills is not None:
        is_filled = overlaps_shapes(mesh.polygons, dissolve_polygons(valley_fills.polygons, feedback), feedback)
        if len(valley_fills) > 0 and not is_filled.any():
            raise no_overlap_error()
        landform = landform.with_valley_fill(is_filled)
    elif (landform.group == UPLAND).any():
        job.feedback.info(
            tr(
                "Upland is not assessed, but fill in its valleys does liquefy. Give any as “{label}”.",
                label=job.label("VALLEY_FILL"),
            )
        )
    return replace(cell_inputs, landform=landform)


def with_terrain(job: Job, mesh: Layer, cell_inputs: CellInputs) -> CellInputs:
    """Add the height of each cell and whether it is steep, if the user chose a DEM.

    A cell that already has a height from a field of the mesh keeps it.
    """
    if not job.is_given("DEM"):
        _refuse_dependent_parameters(job, "DEM", dependents=("MAX_SLOPE",))
        return cell_inputs
    sample_heights = partial(job.raster("DEM").sample_heights, feedback=job.feedback_without_progress)
    terrain = measure_terrain(mesh.polygons, sample_heights)
    if np.isnan(terrain.height_m).all():
        raise no_overlap_error()

    height_m = terrain.height_m
    if cell_inputs.height_m is not None:
        height_m = np.where(np.isnan(cell_inputs.height_m), terrain.height_m, cell_inputs.height_m)

    max_slope_deg = job.optional_number("MAX_SLOPE")
    if max_slope_deg is None and cell_inputs.landform is None:
        job.feedback.info(
            tr(
                "With no landform, hills are coloured like the plain. To mask them, set “{label}”, for example to 10.",
                label=job.label("MAX_SLOPE"),
            )
        )
    is_steep = None if max_slope_deg is None else terrain.least_slope_deg > max_slope_deg
    return replace(cell_inputs, height_m=height_m, steep=is_steep)


def _refuse_dependent_parameters(job: Job, missing_name: str, dependents: tuple[str, ...]) -> None:
    """Raise an error if the user gave a parameter that has no effect without the missing one."""
    for name in dependents:
        if job.is_given(name):
            raise also_needs_error(job, name, missing_name)
