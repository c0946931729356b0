"""Run `boreholereport`: write a calculation sheet for each borehole."""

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

_EXAMPLE_ID_COUNT = 5


def run(job: Job) -> None:
    suffix = job.outputs.require_suffix("OUTPUT", "html", "htm", "pdf")
    scenario = read_scenario(job)
    boreholes = job.boreholes()
    legend = Legend(job.record.parameters["LEGEND"])
    results = assess_boreholes(
        boreholes,
        read_shaking(job, job.layer("BOREHOLES"), boreholes),
        scenario,
        legend=legend,
        lot_basis=LotBasis(job.record.parameters["LOT_BASIS"]),
        shaking_name=job.text("SHAKING_FIELD"),
        feedback=job.feedback,
    )

    style = Style(Theme.RISK, legend, english=job.output_is_english())
    contract = ContractDetails(job.text("PROJECT"), job.text("FIRM"), job.text("CLIENT"))
    sheets = CalculationSheets(boreholes, results, scenario, style, contract, job.record.scenario_name)
    typed_names = job.text("HOLES")
    if typed_names:
        has_match = sheets.keep_only_named(_split_names(typed_names))
        if not has_match:
            raise InputError(
                tr(
                    "No borehole is called {names}. The ids begin: {ids}",
                    names=typed_names,
                    ids=short_list(results.holes["bh_id"], _EXAMPLE_ID_COUNT),
                )
            )

    if suffix == "pdf":
        job.write_document("OUTPUT", lambda path, feedback: write_sheets_pdf(path, sheets, feedback))
    else:
        job.write_document("OUTPUT", sheets.write_html)
    job.write_document("XLSX", sheets.write_workbook)


def _split_names(typed_names: str) -> set[str]:
    """Split a list of names at its commas. The whole text counts as a name too, because a name may contain a comma."""
    names = comparable_text(typed_names).replace("、", ",").split(",")
    return {comparable_text(name) for name in (typed_names, *names)}
