"""The work of the algorithm `boreholereport`."""

from __future__ import annotations

from ....liq_core.classes import Legend
from ....liq_core.errors import InputError
from ....liq_core.files.values import comparable_text
from ....liq_core.maps.holes import assess_boreholes
from ....liq_core.methods.crust import LotBasis
from ....liq_core.text import short_list, tr
from ...documents.formats.cover import ContractDetails
from ...documents.reports.calculation_sheet import CalculationSheets
from ...documents.reports.sheets_pdf import write_sheets_pdf
from ...styles.legend import Style, Theme
from ..inputs.scenario import read_scenario
from ..inputs.shaking import read_shaking
from ..job import Job


def run(job: Job) -> None:
    as_pdf = job.outputs.require_suffix("OUTPUT", "html", "htm", "pdf") == "pdf"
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
        ContractDetails(*map(job.text, ("PROJECT", "FIRM", "CLIENT"))),
        job.record.scenario_name,
    )
    if wanted := job.text("HOLES"):
        names = {comparable_text(name) for name in (wanted, *comparable_text(wanted).replace("、", ",").split(","))}
        if not sheets.keep_only_named(names):
            raise InputError(
                tr(
                    "No borehole is called {names}. The ids begin: {ids}",
                    names=wanted,
                    ids=short_list(results.holes["bh_id"], 5),
                )
            )
    job.write_document(
        "OUTPUT", (lambda path, feedback: write_sheets_pdf(path, sheets, feedback)) if as_pdf else sheets.write_html
    )
    job.write_document("XLSX", sheets.write_workbook)
