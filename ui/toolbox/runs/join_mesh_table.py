"""The work of the algorithm `joinmeshtable`."""

from __future__ import annotations

from collections.abc import Collection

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
from ..job import Job

_OF_THE_CELLS = ("fid", "geom", "mesh_code")


def run(job: Job) -> None:
    source, mesh = job.one_of("FILE", "RASTER", "POLYGONS"), job.layer("MESH")
    job.inherit_scenario("MESH")
    if source == "FILE":
        size = MeshSize(job.choice("CODE_SIZE")) if job.is_given("CODE_SIZE") else None
        table = read_mesh_table(
            job.text("FILE") or "", size, job.text("CODE_COLUMN"), job.feedback, mesh.polygons, job.text("SHEET")
        )
        columns = join_by_code(mesh.polygons, table, job.feedback)
    elif source == "RASTER":
        values = job.raster("RASTER").sample_measurements(mesh.points, int(job.number("BAND")), job.feedback)
        columns = {job.text("NAME") or "shaking": values}
        _count_matches(job, ~np.isnan(values))
    else:
        job.outputs.write_layer("OUTPUT", _from_polygons(job, mesh, job.layer("POLYGONS")), Style(Theme.MESH))
        return
    columns = {new: columns[name] for name, new in _new_names(columns).items()}
    job.outputs.write_layer("OUTPUT", Features.on_layer(mesh, columns), Style(Theme.MESH))


def _new_names(names: Collection[str]) -> dict[str, str]:
    """The cells keep their own code and key."""
    return {name: unused_name(f"src_{name}", names) if name.casefold() in _OF_THE_CELLS else name for name in names}


def _from_polygons(job: Job, mesh: Layer, polygons: Layer) -> Features:
    holder = locate_points(polygons.polygons, mesh.points)
    _count_matches(job, holder >= 0)
    names = list(map(polygons.require_field, job.field_names("FIELDS"))) or [
        name for name in polygons.columns if name != "fid"
    ]
    if not names:
        raise InputError(tr("{layer} has no fields to hand over.", layer=polygons.name))
    landform = {
        name: take_or_blank(words, holder)
        for name, words in landform_name_column({name: polygons.values(name) for name in names}).items()
    }
    handed = _new_names([name for name in names if name not in landform])
    return Features.on_layer(mesh, landform).with_fields_of(polygons, holder, handed)


def _count_matches(job: Job, matched: Array) -> None:
    if not matched.any():
        raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
    say = job.feedback.info if matched.all() else job.feedback.warn
    say(
        tr(
            "{matched:,} cells got a value, {unmatched:,} did not.",
            matched=int(matched.sum()),
            unmatched=int((~matched).sum()),
        )
    )
