from __future__ import annotations

from collections.abc import Iterable

from ...liq_core.classes import Legend
from ...liq_core.errors import InputError
from ...liq_core.files.values import compact
from ...liq_core.maps.holes import assess_boreholes
from ...liq_core.methods.crust import LotBasis
from ...liq_core.text import listed, mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..jobs.scenario import (
    legend_parameter,
    like_map_parameter,
    lot_basis_parameter,
    read_scenario,
    scenario_parameters,
)
from ..jobs.shaking import read_shaking
from ..reports.calculation_sheet import CalculationSheets
from ..reports.cover import Commission
from ..reports.sheets_pdf import write_sheets
from ..styles.entries import Style, Theme


class BoreholeReport(Algorithm):
    TITLE = mark("Calculation sheets")
    GROUP = Group.DELIVER
    HELP = (
        mark("Writes a calculation sheet for each borehole, which a reviewer can follow with a calculator."),
        mark("A borehole layer, and the shaking: one of its fields, or one value."),
        mark(
            "One HTML file or A4 PDF with the soil column, N, FL, the table of every interval and the formulas. "
            "Assumed values are marked. The table can also be saved as xlsx."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            like_map_parameter(),
            *scenario_parameters("BOREHOLES"),
            *p.commission(),
            p.words("HOLES", tr("Only these ids or names, separated by commas")),
            *p.advanced(legend_parameter(), lot_basis_parameter(), p.language()),
            p.file_output("OUTPUT", tr("Calculation sheets"), "html", "pdf"),
            p.file_output("XLSX", tr("Workbook"), "xlsx", optional=True, by_default=False),
        ]

    def execute(self, job: Job) -> None:
        as_pdf = job.outputs.suffix("OUTPUT", "html", "htm", "pdf") == "pdf"
        scenario, boreholes, legend = read_scenario(job), job.boreholes(), Legend(job.record.parameters["LEGEND"])
        shaking = read_shaking(job, job.layer("BOREHOLES"), boreholes)
        lot_basis = LotBasis(job.record.parameters["LOT_BASIS"])
        results = assess_boreholes(
            boreholes,
            shaking,
            scenario,
            legend=legend,
            lot_basis=lot_basis,
            shaking_name=job.text("SHAKING_FIELD"),
            feedback=job.feedback,
        )
        style = Style(Theme.RISK, legend, english=bool(job.choice("LANGUAGE")))
        sheets = CalculationSheets(
            boreholes,
            results,
            scenario,
            style,
            Commission(*map(job.text, ("PROJECT", "FIRM", "CLIENT"))),
            job.record.name,
        )
        if wanted := job.text("HOLES"):
            names = {compact(name) for name in (wanted, *compact(wanted).replace("、", ",").split(","))}
            if not sheets.keep_only(names):
                raise InputError(
                    tr(
                        "No borehole is called {names}. The ids begin: {ids}",
                        names=wanted,
                        ids=listed(results.holes["bh_id"], 5),
                    )
                )
        job.document(
            "OUTPUT", (lambda path, feedback: write_sheets(path, sheets, feedback)) if as_pdf else sheets.write_html
        )
        job.document("XLSX", sheets.write_workbook)
