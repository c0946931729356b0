"""The help and parameters of the algorithm `importboreholes`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterCrs

from ....liq_core.geometry.datum import datum_name
from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group, Help
from ..desktop_hooks import hooks
from ..libraries import library_error_message

if TYPE_CHECKING:
    from ..job import Job


class ImportBoreholes(Algorithm):
    TITLE = mark("Import boreholes (XML, CSV, Excel)")
    GROUP = Group.PREPARE
    HELP = Help(
        purpose=mark("Reads borehole logs into one layer. A bad file or borehole never stops the rest."),
        needs=mark(
            "A folder, or one file: borehole exchange XML 1.10 to 5.00 with its lab lists, CSV, Excel, or a zip of "
            "them. Tables need the id, position, depth and N value, or a sounding's load and half-turns, headed in "
            "Japanese or English."
        ),
        gives=mark(
            "Points in {datum}, one for each depth interval, and a table of what was wrong and what was done about it."
        ),
        cautions=(
            mark(
                "For tables with plane coordinates, choose the CRS and the direction of X. The plugin's menu opens a "
                "template workbook."
            ),
            mark(
                "Column corrections has a line for each column that is misread: its header, =, and a header that is "
                "understood, as in Z = 深度(cm). The dialog's preview writes these lines."
            ),
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        axes = (tr("Detect, or stop if both fit"), tr("X is north (surveying)"), tr("X is east (GIS)"))
        return [
            p.folder_input("FOLDER", tr("Folder, with its subfolders")),
            p.file_input("FILE", tr("Or one file"), "*.xml *.zip *.csv *.tsv *.txt *.xlsx *.xls"),
            QgsProcessingParameterCrs(
                "CRS", tr("CRS of a table's coordinates (empty for {datum} degrees)", datum=datum_name()), optional=True
            ),
            p.choice("AXES", tr("Direction of a table's X"), axes),
            *p.advanced(
                p.choice("WATER", tr("Of several water readings, take"), (tr("The shallowest"), tr("The latest"))),
                shared.soil_names_parameter(),
                p.text("COLUMNS", tr("Column corrections"), multiline=True),
            ),
            *shared.borehole_outputs(),
        ]

    def createCustomParametersWidget(self, parent: Any = None) -> Any:
        # With None, QGIS opens its plain dialog, which also shows any problem with the libraries.
        if hooks.import_dialog is None or library_error_message():
            return None
        return hooks.import_dialog(self, parent)

    def execute(self, job: Job) -> None:
        from ..runs.import_boreholes import run

        run(job)
