"""The report's chapters on the results: the maps and areas, their accuracy, their limits and their sources."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ....liq_core import __version__
from ....liq_core.arrays import text_column
from ....liq_core.choices import METHOD_TITLES
from ....liq_core.classes import FLAGS, HIGHEST_RISK, NO_DATA, PL_LIMITS
from ....liq_core.feedback import Feedback
from ....liq_core.grading import flag_bits
from ....liq_core.maps.summary import areas_over_limits
from ....liq_core.maps.validation import score_estimates
from ....liq_core.shaking.units import conversion_formulas
from ....liq_core.text import mark, tr
from ...documents.formats.figures import as_png
from ...documents.formats.markup import format_number
from ...documents.formats.report_blocks import Report, caption_with_name
from ...documents.printing.map_page import describe_mesh_size
from ...documents.reports.summary import class_labels, share_chart
from ...documents.reports.validation import scatter_figure, score_rows
from ...styles.legend import Style
from ..plan import comparison_title
from ..study_file import Values, file_name_of_source
from .maps import MapPrinter
from .study_results import HOLD_OUT_BUFFERS_M, ClassAreas, ScenarioResults, StudyResults

_CAUTION = mark(
    "Each cell is an estimate for its area. Whether one lot is safe takes a survey of that lot, and a cell with no "
    "data is not known to be safe."
)
_CHART_WIDTH_IN = 8


def add_outline(report: Report, results: StudyResults, maps: MapPrinter) -> None:
    first = results.scenarios[0]
    report.add_chapter(tr("Outline"))
    report.add_paragraph(
        tr(
            "This report estimates liquefaction in {name} under {scenarios:,} scenarios, from {holes:,} "
            "boreholes. It covers {area:,.1f} km² in {cells:,} cells ({mesh}).",
            name=results.study.name,
            scenarios=len(results.scenarios),
            holes=len(results.holes_used),
            area=results.areas[first.name].total.rows["area_km2"].sum(),
            cells=len(first.cells),
            mesh=describe_mesh_size(maps.layers.risk(first.folder)),
        )
    )
    report.add_bullets(_headline(scenario, results.areas[scenario.name].total) for scenario in results.scenarios)
    report.add_paragraph(tr(_CAUTION))


def _headline(scenario: ScenarioResults, total: ClassAreas) -> str:
    highest_class = total.by_class.loc[str(HIGHEST_RISK)]
    return tr(
        "{name}: {area:,.2f} km², or {share:.1f}% of the whole, is classed “{word}”. {unknown:.1f}% has no data.",
        name=scenario.name,
        area=highest_class["area_km2"],
        share=highest_class["share_pct"],
        word=scenario.style.risk_names[HIGHEST_RISK],
        unknown=total.by_class["share_pct"][NO_DATA],
    )


def add_results(report: Report, results: StudyResults, maps: MapPrinter, feedback: Feedback) -> None:
    report.add_chapter(tr("Results"))
    for scenario in feedback.each(results.scenarios, 1):
        areas = results.areas[scenario.name]
        report.add_section(scenario.name)
        report.add_bullets(scenario.record.method_and_shaking_lines())
        caption = caption_with_name(tr("Liquefaction risk"), scenario.name)
        report.add_figure(caption, maps.figure_png(maps.layers.risk(scenario.folder)))
        _add_class_table(report, scenario, areas.total)
        _add_expected_area(report, areas.total)
        _add_flag_table(report, scenario)
        caption = caption_with_name(tr("Settlement from liquefaction"), scenario.name)
        report.add_figure(caption, maps.figure_png(maps.layers.settlement(scenario.folder)))
        if areas.districts:
            caption = caption_with_name(tr("Area by district, in km²"), scenario.name)
            _add_area_table(report, caption, tr("District"), areas.districts, scenario.style)


def _add_class_table(report: Report, scenario: ScenarioResults, total: ClassAreas) -> None:
    labels = class_labels(scenario.style)
    rows = [
        (labels[class_key], f"{row.cells:,.0f}", format_number(row.area_km2), format_number(row.share_pct, ".1f"))
        for class_key, row in total.by_class.iterrows()
    ]
    header = (tr("Liquefaction risk"), tr("Cells"), tr("Area (km²)"), tr("Share of the area (%)"))
    report.add_table(caption_with_name(tr("Area by class"), scenario.name), header, rows)


def _add_expected_area(report: Report, total: ClassAreas) -> None:
    expected_km2 = areas_over_limits(total.rows)["expected15"].item()
    if np.isnan(expected_km2):
        return
    report.add_paragraph(
        tr(
            "A cell is classed by its estimate, and the ground in it varies both ways. Allowing for that, "
            "{area:,.2f} km² is expected to have PL over {limit:g}.",
            area=expected_km2,
            limit=PL_LIMITS[-1],
        )
    )


def _add_flag_table(report: Report, scenario: ScenarioResults) -> None:
    bits = flag_bits(text_column(scenario.cells, "flags"))
    rows = []
    for flag, (_code, description) in FLAGS.items():
        cell_count = np.count_nonzero(bits & flag)
        if cell_count:
            rows.append((tr(description), f"{cell_count:,}"))
    if rows:
        caption = caption_with_name(tr("Warnings"), scenario.name)
        report.add_table(caption, (tr("Warnings"), tr("Cells")), rows, widths=(4,))


def _add_area_table(report: Report, caption: str, name_heading: str, areas: Sequence[ClassAreas], style: Style) -> None:
    """Add a row for each area and a column for each class. Classes that occur nowhere are left out."""
    table_km2 = pd.DataFrame([area.by_class["area_km2"] for area in areas])
    table_km2 = table_km2.loc[:, table_km2.any()]
    labels = class_labels(style)
    header = (name_heading, *map(labels.get, table_km2.columns), tr("Total"))
    rows = [
        [area.name, *map(format_number, row_km2), format_number(row_km2.sum())]
        for area, row_km2 in zip(areas, table_km2.to_numpy())
    ]
    report.add_table(caption, header, rows)


def add_comparison(report: Report, results: StudyResults, maps: MapPrinter) -> None:
    """Add the chapter, unless there is nothing to compare."""
    has_several_scenarios = len(results.scenarios) > 1
    if not has_several_scenarios and not results.study.comparisons:
        return
    report.add_chapter(tr("Comparison"))
    if has_several_scenarios:
        _add_scenario_totals(report, results)
    for comparison in results.study.comparisons:
        _add_difference(report, results, maps, comparison)


def _add_scenario_totals(report: Report, results: StudyResults) -> None:
    """Compare the areas of the scenarios and of their worst case."""
    totals = [areas.total for areas in results.areas.values()]
    style = results.scenarios[0].style
    report.add_paragraph(tr("The worst case takes each cell's highest class under any of the scenarios."))
    _add_area_table(report, tr("Area by scenario, in km²"), tr("Scenario"), totals, style)
    chart = share_chart(pd.concat([total.rows for total in totals]), style, _CHART_WIDTH_IN)
    report.add_figure(tr("Share of each class"), as_png(chart))


def _add_difference(report: Report, results: StudyResults, maps: MapPrinter, comparison: Values) -> None:
    title = comparison_title(results.study, comparison)
    class_difference = results.read_comparison(comparison)["risk_diff"]
    report.add_section(title)
    report.add_paragraph(
        tr(
            "The first is classed higher in {higher:,} cells, the same in {same:,}, and lower in {lower:,}. In "
            "{unknown:,}, one of the two has no class.",
            higher=(class_difference > 0).sum(),
            same=(class_difference == 0).sum(),
            lower=(class_difference < 0).sum(),
            unknown=class_difference.isna().sum(),
        )
    )
    caption = caption_with_name(tr("Difference in class"), title)
    report.add_figure(caption, maps.figure_png(maps.layers.difference(comparison)))


def add_accuracy(report: Report, results: StudyResults) -> None:
    report.add_chapter(tr("Accuracy in this region"))
    report.add_paragraph(
        tr(
            "Each borehole was left out in turn, and its PL estimated from the others. Boreholes come in clusters, so "
            "this was repeated with their neighbours left out too, which is nearer to the case of undrilled ground. It "
            "tests the step from boreholes to cells, without the landform; not the FL method or the scenario."
        )
    )
    for scenario in results.scenarios:
        report.add_section(scenario.name)
        tests = _successful_tests(scenario)
        if not tests:
            report.add_paragraph(tr("The accuracy could not be measured."), scenario.cross_validation_error)
            continue
        if len(tests) < len(HOLD_OUT_BUFFERS_M):
            caution = tr(
                "With the neighbours left out too, it could not be measured. Undrilled ground is less certain than "
                "shown here."
            )
            report.add_paragraph(caution, scenario.cross_validation_error)
        _add_scores(report, scenario.name, tests)


def _successful_tests(scenario: ScenarioResults) -> dict[str, pd.DataFrame]:
    """The held-out boreholes of each cross-validation that gave any estimate, by its title."""
    tests = {}
    for buffer_m, holes in scenario.held_out_by_buffer_m.items():
        if not holes["pl_est"].notna().any():
            continue
        if buffer_m:
            tests[tr("With all within {buffer:g} m left out", buffer=buffer_m)] = holes
        else:
            tests[tr("With one borehole left out")] = holes
    return tests


def _add_scores(report: Report, scenario_name: str, tests: dict[str, pd.DataFrame]) -> None:
    for title, holes in tests.items():
        scores = score_estimates(holes)
        sentence = tr(
            "{test}, PL is off by {rmse:.1f} (RMSE). Of {high:,} boreholes with PL over 15, {missed:,} are "
            "estimated at 5 or less.",
            test=title,
            rmse=scores.rmse,
            high=scores.high,
            missed=scores.missed,
        )
        report.add_bullets([sentence])
    caption = caption_with_name(tr("Cross-validation of PL"), scenario_name)
    rows = score_rows(tests.values())
    report.add_table(caption, (tr("Item"), *tests), rows, widths=(1.8,))
    caption = caption_with_name(tr("Estimated and actual PL; the shaded boreholes are missed"), scenario_name)
    report.add_figure(caption, as_png(scatter_figure(tests)))


def add_limits_and_sources(report: Report, results: StudyResults, credits: Sequence[str]) -> None:
    report.add_chapter(tr("Limits and sources"))
    report.add_section(tr("Limits"))
    report.add_bullets(
        [
            tr(_CAUTION),
            tr("Another earthquake, longer shaking or a higher water table would give another map."),
            tr(
                "The ground is as it was when it was drilled. Later fill and improvement count only where they were "
                "entered."
            ),
            tr(
                "Settlement is that of level, open ground. Houses can sink further, and ground can flow near quays and "
                "slopes."
            ),
            tr(
                "The formulas follow public statements of the standards, and were not checked against the standards' "
                "own text."
            ),
        ]
    )
    report.add_section(tr("Sources"))
    sources = [source for scenario in results.scenarios for source in _sources_of(scenario)]
    sources += [
        tr("PL and its classes: Iwasaki and others (1980)"),
        *credits,
        tr("Made with LiqMap {version} and QGIS", version=__version__),
    ]
    report.add_bullets(dict.fromkeys(sources))


def _sources_of(results: ScenarioResults) -> list[str]:
    scenario = results.scenario
    sources = [tr("Method: {method}", method=tr(METHOD_TITLES[scenario.method]))]
    for formula in conversion_formulas(scenario.unit, scenario.standard.takes_si):
        # A formula ends with its authors in square brackets, if it has any.
        if "[" in formula:
            authors = formula.partition("[")[2].rstrip("]")
            sources.append(tr("Conversion of the shaking: {source}", source=authors))
    if "FILE" in results.shaking_inputs:
        sources.append(tr("Shaking: {size}", size=file_name_of_source(results.shaking_inputs["FILE"])))
    if "FAULT" in results.shaking_inputs:
        sources.append(tr("Shaking from the fault: Si and Midorikawa (1999)"))
    chart = results.settings.get("STRAIN_CHART") or tr("that of AIJ's recommendations for building foundations")
    sources.append(tr("Chart of cyclic shear strain: {source}", source=chart))
    return sources
