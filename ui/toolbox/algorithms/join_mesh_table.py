from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterField

from ....liq_core.geometry.mesh_size import MeshSize
from ....liq_core.text import mark, tr
from .. import parameters as p
from ..algorithm import Algorithm, Group

if TYPE_CHECKING:
    from ..job import Job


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
            p.file("FILE", tr("Table by mesh code"), "*.csv *.tsv *.txt *.xlsx *.zip *.gz *.tgz *.tar"),
            p.choice(
                "CODE_SIZE", tr("Mesh size of the table (empty to detect it)"), (size.title for size in MeshSize), None
            ),
            p.raster("RASTER", tr("Or a raster"), optional=True),
            p.features("POLYGONS", tr("Or a polygon layer"), p.POLYGONS, optional=True),
            *p.advanced(
                p.words("SHEET", tr("Name of the sheet, or of the file in the archive")),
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
        from ..runs.join_mesh_table import run

        run(job)
