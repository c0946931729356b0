from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from qgis.core import QgsProcessingParameterCrs, QgsProcessingParameterFile

from ...liq_core.boreholes.importer import read_boreholes
from ...liq_core.boreholes.positions import Axes
from ...liq_core.boreholes.soil_table import SoilTable
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.imports import borehole_outputs, write_boreholes
from ..jobs.job import Job
from ..jobs.scenario import soil_names_parameter
from ..layers.bulk import without_cycle_collection
from ..layers.crs import table_crs


class ImportBoreholes(Algorithm):
    TITLE = mark("Import boreholes (XML, CSV, Excel)")
    GROUP = Group.PREPARE
    HELP = (
        mark("Reads borehole logs into one layer. A bad file or hole never stops the rest."),
        mark(
            "A folder, or one file: borehole exchange XML 1.10 to 5.00 with its lab lists, CSV, Excel, or a zip of "
            "them. Tables need the id, position, depth and N value, or a sounding's load and half-turns, headed in "
            "Japanese or English."
        ),
        mark(
            "Points in JGD2011, one for each depth interval, and a table of what was wrong and what was done about it."
        ),
        mark(
            "For tables with plane coordinates, choose the CRS and the direction of X. The plugin's menu opens a "
            "template workbook."
        ),
        mark(
            "Column corrections has a line for each column that is misread: its header, =, and a header that is "
            "understood, as in Z = 深度(cm). The dialog's preview writes these lines."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        axes = (tr("Detect, or stop if both fit"), tr("X is north (surveying)"), tr("X is east (GIS)"))
        return [
            QgsProcessingParameterFile(
                "FOLDER", tr("Folder, with its subfolders"), QgsProcessingParameterFile.Behavior.Folder, optional=True
            ),
            p.file("FILE", tr("Or one file"), "*.xml *.zip *.csv *.tsv *.txt *.xlsx *.xls"),
            QgsProcessingParameterCrs(
                "CRS", tr("CRS of a table's coordinates (empty for JGD2011 degrees)"), optional=True
            ),
            p.choice("AXES", tr("Direction of a table's X"), axes),
            *p.advanced(
                p.choice("WATER", tr("Of several water readings, take"), (tr("The shallowest"), tr("The latest"))),
                soil_names_parameter(),
                p.words("COLUMNS", tr("Column corrections"), multiline=True),
            ),
            *borehole_outputs(),
        ]

    def createCustomParametersWidget(self, parent: Any = None) -> Any:
        from ..importing.dialog import dialog_with_preview  # there are no widgets without a desktop

        return dialog_with_preview(self, parent)

    @without_cycle_collection()
    def execute(self, job: Job) -> None:
        soils = SoilTable.read(names=job.text("SOIL_NAMES"))
        crs = self.parameterAsCrs(job.parameters, "CRS", job.context)
        if crs.isValid():
            job.record.parameters["CRS"] = crs.authid()
        boreholes = read_boreholes(
            job.text(job.one_of("FOLDER", "FILE")) or "",
            crs=table_crs(crs, Axes(job.choice("AXES")), job.context.transformContext()),
            latest_water=bool(job.choice("WATER")),
            soils=soils,
            feedback=job.feedback,
            columns=job.text("COLUMNS"),
        )
        write_boreholes(job, boreholes, soils)
