"""The main job's landform and DEM."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ....liq_core.classes import UPLAND
from ....liq_core.errors import InputError
from ....liq_core.evidence.land import CellInputs
from ....liq_core.evidence.landform import Landform
from ....liq_core.evidence.terrain import measure_terrain
from ....liq_core.geometry.overlay import dissolve_polygons, overlaps_shapes
from ....liq_core.text import tr
from ...layers.reading import Layer
from ..job import Job


def with_landform(job: Job, mesh: Layer, inputs: CellInputs) -> CellInputs:
    field, stage = job.text("LANDFORM_FIELD"), job.feedback.part(0, 0)
    if field is None:
        _require_none(job, "LANDFORM_FIELD", "VALLEY_FILL", "LANDFORMS")
        return inputs
    landform = Landform.read(mesh.values(field), job.text("LANDFORMS"), stage)
    if (fills := job.optional_layer("VALLEY_FILL", may_be_empty=True)) is not None:
        filled = overlaps_shapes(mesh.polygons, dissolve_polygons(fills.polygons, stage), stage)
        if len(fills) and not filled.any():
            raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
        landform = landform.with_valley_fill(filled)
    elif (landform.group == UPLAND).any():
        job.feedback.info(
            tr(
                "Upland is not assessed, but fill in its valleys does liquefy. Give any as “{label}”.",
                label=job.label("VALLEY_FILL"),
            )
        )
    return replace(inputs, landform=landform)


def with_terrain(job: Job, mesh: Layer, inputs: CellInputs) -> CellInputs:
    """A cell's own height field outranks the DEM."""
    if not job.is_given("DEM"):
        _require_none(job, "DEM", "MAX_SLOPE")
        return inputs
    terrain = measure_terrain(
        mesh.polygons, partial(job.raster("DEM").sample_heights, feedback=job.feedback.part(0, 0))
    )
    if np.isnan(terrain.height_m).all():
        raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
    limit, own = job.optional_number("MAX_SLOPE"), terrain.height_m if inputs.height_m is None else inputs.height_m
    if limit is None and inputs.landform is None:
        job.feedback.info(
            tr(
                "With no landform, hills are coloured like the plain. To mask them, set “{label}”, for example to 10.",
                label=job.label("MAX_SLOPE"),
            )
        )
    steep = None if limit is None else terrain.least_slope_deg > limit
    return replace(inputs, height_m=np.where(np.isnan(own), terrain.height_m, own), steep=steep)


def _require_none(job: Job, needed: str, *names: str) -> None:
    for name in filter(job.is_given, names):
        raise InputError(tr("“{label}” also needs “{other}”.", label=job.label(name), other=job.label(needed)))
