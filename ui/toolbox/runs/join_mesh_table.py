"""Run `joinmeshtable`: give each cell the values of a table, a raster or polygons at its centre."""

from __future__ import annotations

from collections.abc import Collection, Mapping

import numpy as np

from ....liq_core.arrays import Array, take_or_blank
from ....liq_core.errors import InputError
from ....liq_core.geometry.mesh_size import MeshSize
from ....liq_core.geometry.overlay import locate_points
from ....liq_core.maps.mesh_table import join_by_code, landform_name_column, read_mesh_table
from ....liq_core.text import tr
from ...layers.field_names import unused_name
from ...layers.reading import Layer
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..inputs.errors import no_overlap_error
from ..job import Job

_RESERVED_FIELDS = ("fid", "geom", "mesh_code")
"""The key, geometry and code of the cells. A joined field must not replace them."""


def run(job: Job) -> None:
    source_parameter = job.one_of("FILE", "RASTER", "POLYGONS")
    mesh = job.layer("MESH")
    job.inherit_scenario("MESH")
    if source_parameter == "FILE":
        cells = _join_table(job, mesh)
    elif source_parameter == "RASTER":
        cells = _join_raster(job, mesh)
    else:
        cells = _join_polygons(job, mesh)
    job.outputs.write_layer("OUTPUT", cells, Style(Theme.MESH))


def _join_table(job: Job, mesh: Layer) -> Features:
    size = MeshSize(job.choice("CODE_SIZE")) if job.is_given("CODE_SIZE") else None
    table = read_mesh_table(
        job.text("FILE") or "", size, job.text("CODE_COLUMN"), job.feedback, mesh.polygons, job.text("SHEET")
    )
    return _with_columns(mesh, join_by_code(mesh.polygons, table, job.feedback))


def _join_raster(job: Job, mesh: Layer) -> Features:
    values = job.raster("RASTER").sample_measurements(mesh.points, int(job.number("BAND")), job.feedback)
    _report_matches(job, ~np.isnan(values))
    field = job.text("NAME") or "shaking"
    return _with_columns(mesh, {field: values})


def _join_polygons(job: Job, mesh: Layer) -> Features:
    source = job.layer("POLYGONS")
    polygon_of_cell = locate_points(source.polygons, mesh.points)
    _report_matches(job, polygon_of_cell >= 0)

    fields = [source.require_field(name) for name in job.field_names("FIELDS")]
    if not fields:
        fields = [name for name in source.columns if name != "fid"]
    if not fields:
        raise InputError(tr("{layer} has no fields to copy.", layer=source.name))

    # If one of the fields holds landform codes, the cells also get a column with the names of the landforms.
    polygon_landforms = landform_name_column({name: source.values(name) for name in fields})
    cell_landforms = {name: take_or_blank(column, polygon_of_cell) for name, column in polygon_landforms.items()}
    output_names = _output_names([name for name in fields if name not in cell_landforms])
    return Features.on_layer(mesh, cell_landforms).with_fields_of(source, polygon_of_cell, output_names)


def _with_columns(mesh: Layer, columns: Mapping[str, Array]) -> Features:
    output_names = _output_names(columns)
    return Features.on_layer(mesh, {output_names[name]: column for name, column in columns.items()})


def _output_names(names: Collection[str]) -> dict[str, str]:
    """The name that each joined field has in the output. A reserved name gets the prefix `src_`."""
    output_names = {}
    for name in names:
        is_reserved = name.casefold() in _RESERVED_FIELDS
        output_names[name] = unused_name(f"src_{name}", names) if is_reserved else name
    return output_names


def _report_matches(job: Job, is_matched: Array) -> None:
    """Log how many cells got a value. If none did, raise an error."""
    if not is_matched.any():
        raise no_overlap_error()
    message = tr(
        "{matched:,} cells got a value, {unmatched:,} did not.",
        matched=int(is_matched.sum()),
        unmatched=int((~is_matched).sum()),
    )
    if is_matched.all():
        job.feedback.info(message)
    else:
        job.feedback.warn(message)
