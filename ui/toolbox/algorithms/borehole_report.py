"""The help and parameters of the algorithm `boreholereport`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class BoreholeReport(Algorithm):
    TITLE = mark("Calculation sheets")
    GROUP = Group.DELIVER
    HELP = Help(
        purpose=mark("Writes a calculation sheet for each borehole, which a reviewer can follow with a calculator."),
        needs=mark("A borehole layer, and the shaking: one of its fields, or one value."),
        gives=mark(
            "One HTML file or A4 PDF with the soil column, N, FL, the table of every interval and the formulas. "
            "Assumed values are marked. The table can also be saved as xlsx."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            shared.settings_from_map_parameter(),
            *shared.scenario_parameters("BOREHOLES"),
            *p.contract_details(),
            p.text("HOLES", tr("Only these ids or names, separated by commas")),
            *p.advanced(shared.legend_parameter(), shared.lot_basis_parameter(), p.language()),
            p.file_output("OUTPUT", tr("Calculation sheets"), "html", "pdf"),
            p.file_output("XLSX", tr("Workbook"), "xlsx", optional=True, create_by_default=False),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.borehole_report import run

        run(job)
