from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from qgis.core import QgsProcessingParameterField

from ...liq_core.arrays import Array, take
from ...liq_core.errors import InputError
from ...liq_core.geometry.mesh import MeshSize
from ...liq_core.geometry.overlay import locate
from ...liq_core.maps.mesh_table import join_by_code, read_mesh_table, with_landform_names
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..layers.reading import Layer
from ..layers.writing import Features
from ..styles.themes import Style, Theme


class JoinMeshTable(Algorithm):
    TITLE = mark("Add shaking or landform to a mesh")
    GROUP = Group.PREPARE
    HELP = (
        mark("Gives each cell the values at its centre. A coarse table is handed down to finer cells."),
        mark(
            "A mesh, and one of: a CSV or xlsx table by mesh code (J-SHIS files as downloaded), a raster, or a "
            "polygon layer."
        ),
        mark(
            "The mesh with the new fields; landform codes (JCODE) also get their names. The log counts what did not "
            "match."
        ),
        mark("In J-SHIS tables, SI and AVE_SI are the seismic intensity. Choose that unit, not the SI value."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.mesh(),
            p.file("FILE", tr("Table by mesh code"), "*.csv *.tsv *.txt *.xlsx"),
            p.choice(
                "CODE_SIZE", tr("Mesh size of the table (empty to detect it)"), (size.title for size in MeshSize), None
            ),
            p.raster("RASTER", tr("Or a raster"), optional=True),
            p.features("POLYGONS", tr("Or a polygon layer"), p.POLYGONS, optional=True),
            *p.advanced(
                p.words("CODE_COLUMN", tr("Name of the table's code column")),
                p.number("BAND", tr("Band of the raster"), 1, 1, 10_000, 0),
                p.words("NAME", tr("Field name for the raster's values (empty for “shaking”)")),
                QgsProcessingParameterField(
                    "FIELDS",
                    tr("Fields of the polygon layer (empty for all)"),
                    None,
                    "POLYGONS",
                    allowMultiple=True,
                    optional=True,
                ),
            ),
            p.sink("OUTPUT", tr("Mesh with values"), p.POLYGONS),
        ]

    def execute(self, job: Job) -> None:
        source, mesh = job.one_of("FILE", "RASTER", "POLYGONS"), job.layer("MESH")
        job.inherit("MESH")
        if source == "FILE":
            size = MeshSize(job.choice("CODE_SIZE")) if job.given("CODE_SIZE") else None
            table = read_mesh_table(job.text("FILE") or "", size, job.text("CODE_COLUMN"), job.feedback)
            columns = join_by_code(mesh.polygons, table, job.feedback)
        elif source == "RASTER":
            values = job.raster("RASTER").sample(mesh.points, int(job.number("BAND")), job.feedback)
            columns = {job.text("NAME") or "shaking": values}
            _count_matches(job, ~np.isnan(values))
        else:
            columns = self._from_polygons(job, mesh, job.layer("POLYGONS"))
        # The cells keep their own code and key.
        kept = {"fid", "geom", "mesh_code"}
        columns = {f"src_{name}" if name.casefold() in kept else name: values for name, values in columns.items()}
        job.outputs.layer("OUTPUT", Features.on_layer(mesh, columns), Style(Theme.MESH))

    def _from_polygons(self, job: Job, mesh: Layer, polygons: Layer) -> dict[str, Array]:
        holder = locate(polygons.polygons, mesh.points)
        _count_matches(job, holder >= 0)
        names = self.parameterAsFields(job.parameters, "FIELDS", job.context) or [
            name for name in polygons.cells if name != "fid"
        ]
        if not names:
            raise InputError(tr("{layer} has no fields to hand over.", layer=polygons.name))
        return with_landform_names({name: take(polygons.values(name), holder) for name in names})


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
