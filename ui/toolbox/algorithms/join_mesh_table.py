"""The help and parameters of the algorithm `joinmeshtable`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterField

from ....liq_core.geometry.mesh_size import MeshSize
from ....liq_core.text import mark, tr
from .. import parameters as p
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class JoinMeshTable(Algorithm):
    TITLE = mark("Add shaking or landform to a mesh")
    GROUP = Group.PREPARE
    HELP = Help(
        purpose=mark(
            "Gives each cell the values at its centre. Finer cells take the value of the table's coarse cell that "
            "contains them."
        ),
        needs=mark(
            "A mesh, and one of: a CSV or xlsx table by mesh code (J-SHIS files as downloaded), a raster, or a "
            "polygon layer."
        ),
        gives=mark(
            "The mesh with the new fields; landform codes (JCODE) also get their names. The log counts what did not "
            "match."
        ),
        cautions=(
            mark("In J-SHIS tables, SI and AVE_SI are the seismic intensity. Choose that unit, not the SI value."),
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.mesh(),
            p.file_input("FILE", tr("Table by mesh code"), "*.csv *.tsv *.txt *.xlsx *.zip *.gz *.tgz *.tar"),
            p.choice(
                "CODE_SIZE",
                tr("Mesh size of the table (empty to detect it)"),
                (size.title for size in MeshSize),
                default=None,
            ),
            p.raster_input("RASTER", tr("Or a raster"), optional=True),
            p.vector_input("POLYGONS", tr("Or a polygon layer"), p.POLYGONS, optional=True),
            *p.advanced(
                p.text("SHEET", tr("Name of the worksheet, or of the file in the archive")),
                p.text("CODE_COLUMN", tr("Name of the table's code column")),
                p.number("BAND", tr("Band of the raster"), default=1, minimum=1, maximum=10_000, decimals=0),
                p.text("NAME", tr("Field name for the raster's values (empty for “shaking”)")),
                QgsProcessingParameterField(
                    "FIELDS",
                    tr("Fields of the polygon layer (empty for all)"),
                    None,
                    "POLYGONS",
                    allowMultiple=True,
                    optional=True,
                ),
            ),
            p.layer_output("OUTPUT", tr("Mesh with values"), p.POLYGONS),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.join_mesh_table import run

        run(job)
