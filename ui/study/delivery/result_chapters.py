"""The report's account of what came out: the maps and areas, how far they can be trusted, and their sources."""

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
from ....liq_core.maps.summary import CLASS_KEYS, areas_over_limits
from ....liq_core.maps.validation import score_estimates
from ....liq_core.shaking.units import conversion_formulas
from ....liq_core.text import mark, tr
from ...documents.formats.figures import as_png
from ...documents.formats.markup import format_number
from ...documents.formats.report_blocks import Report, caption_with_name
from ...documents.printing.map_page import describe_mesh_size
from ...documents.reports.summary import class_labels, share_chart
from ...documents.reports.validation import scatter_figure, score_rows
from ...styles.legend import Theme
from ..plan import comparison_key, comparison_title
from .data_chapters import file_of
from .maps import Maps
from .study_results import BUFFERS_M, Earthquake, Findings

_CAUTION = mark(
    "Each cell is an estimate for its area. Whether one lot is safe takes a survey of that lot, and a cell with no "
    "data is not known to be safe."
)


def _by_class(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.set_index("class")


def _area_table(
    report: Report, caption: str, first: str, groups: Sequence[tuple[str, pd.DataFrame]], own: Earthquake
) -> None:
    """Classes that are nowhere are left out."""
    areas = pd.DataFrame([_by_class(rows)["area_km2"] for _, rows in groups])
    areas, labels = areas.loc[:, areas.any()], class_labels(own.style)
    rows = (
        [name, *map(format_number, row), format_number(row.sum())] for (name, _), row in zip(groups, areas.to_numpy())
    )
    report.add_table(caption, (first, *map(labels.get, areas), tr("Total")), rows)


def outline(report: Report, found: Findings, maps: Maps) -> None:
    first = found.earthquakes[0]
    report.add_chapter(tr("Outline"))
    report.add_paragraph(
        tr(
            "This report estimates liquefaction in {name} under {earthquakes:,} assumed earthquakes, from {holes:,} "
            "boreholes. It covers {area:,.1f} km² in {cells:,} cells ({mesh}).",
            name=found.study.name,
            earthquakes=len(found.earthquakes),
            holes=len(found.holes_used),
            area=found.areas(first)[0]["area_km2"].sum(),
            cells=len(first.cells),
            mesh=describe_mesh_size(maps.of(first.folder, Theme.RISK)),
        )
    )
    for own in found.earthquakes:
        areas = _by_class(found.areas(own)[0])
        top = areas.loc[str(HIGHEST_RISK)]
        report.add_bullets(
            [
                tr(
                    "{name}: {area:,.2f} km², or {share:.1f}% of the whole, is classed “{word}”. {unknown:.1f}% has no "
                    "data.",
                    name=own.name,
                    area=top["area_km2"],
                    share=top["share_pct"],
                    word=own.style.risk_names[-1],
                    unknown=areas["share_pct"][NO_DATA],
                )
            ]
        )
    report.add_paragraph(tr(_CAUTION))


def results(report: Report, found: Findings, maps: Maps, feedback: Feedback) -> None:
    report.add_chapter(tr("Results"))
    for own in feedback.each(found.earthquakes, 1):
        whole, districts = found.areas(own)
        labels = class_labels(own.style)
        report.add_section(own.name)
        report.add_bullets(own.record.scenario_lines()[1:])
        report.add_figure(
            caption_with_name(tr("Liquefaction risk"), own.name), maps.figure(maps.of(own.folder, Theme.RISK))
        )
        rows = (
            (labels[key], f"{row.cells:,.0f}", format_number(row.area_km2), format_number(row.share_pct, ".1f"))
            for key, row in _by_class(whole).iterrows()
        )
        header = (tr("Liquefaction risk"), tr("Cells"), tr("Area (km²)"), tr("Share of the area (%)"))
        report.add_table(caption_with_name(tr("Area by class"), own.name), header, rows)
        if not np.isnan(expected := areas_over_limits(whole)["expected15"].iloc[0]):
            report.add_paragraph(
                tr(
                    "A cell is classed by its estimate, and the ground in it varies both ways. Allowing for that, "
                    "{area:,.2f} km² is expected to have PL over {limit:g}.",
                    area=expected,
                    limit=PL_LIMITS[-1],
                )
            )
        bits = flag_bits(text_column(own.cells, "flags"))
        if flagged := [
            (tr(words), f"{count:,}") for flag, (_, words) in FLAGS.items() if (count := np.count_nonzero(bits & flag))
        ]:
            report.add_table(caption_with_name(tr("Warnings"), own.name), (tr("Warnings"), tr("Cells")), flagged, (4,))
        title = tr("Settlement from liquefaction")
        report.add_figure(caption_with_name(title, own.name), maps.figure(maps.of(own.folder, Theme.SETTLEMENT)))
        if len(districts):
            groups = [
                (districts["district"].iloc[at], districts[at : at + len(CLASS_KEYS)])
                for at in range(0, len(districts), len(CLASS_KEYS))
            ]
            _area_table(
                report, caption_with_name(tr("Area by district, in km²"), own.name), tr("District"), groups, own
            )


def comparison(report: Report, found: Findings, maps: Maps) -> None:
    compared, first = found.study.values["comparisons"], found.earthquakes[0]
    if len(found.earthquakes) == 1 and not compared:
        return
    report.add_chapter(tr("Comparison"))
    if len(found.earthquakes) > 1:
        # The last is the worst case of them all.
        totals = [(name, rows[-len(CLASS_KEYS) :]) for name, rows in found.summary.groupby("scenario", sort=False)]
        report.add_paragraph(tr("The worst case takes each cell's highest class under any of the earthquakes."))
        _area_table(report, tr("Area by earthquake, in km²"), tr("Scenario"), totals, first)
        chart = share_chart(pd.concat([rows for _, rows in totals]), first.style, 8)
        report.add_figure(tr("Share of each class"), as_png(chart))
    for own in compared:
        key, title = comparison_key(own), comparison_title(found.study, own)
        steps = found.table(key)["risk_diff"]
        report.add_section(title)
        report.add_paragraph(
            tr(
                "The first is classed higher in {higher:,} cells, the same in {same:,}, and lower in {lower:,}. In "
                "{unknown:,}, one of the two has no class.",
                higher=(steps > 0).sum(),
                same=(steps == 0).sum(),
                lower=(steps < 0).sum(),
                unknown=steps.isna().sum(),
            )
        )
        report.add_figure(caption_with_name(tr("Difference in class"), title), maps.figure(maps.difference(key)))


def accuracy(report: Report, found: Findings) -> None:
    report.add_chapter(tr("Accuracy in this region"))
    report.add_paragraph(
        tr(
            "Each borehole was left out in turn, and its PL estimated from the others. Holes come in clusters, so this "
            "was repeated with their neighbours left out too, which is nearer to the case of undrilled ground. It "
            "tests the step from holes to cells, without the landform; not the FL method or the earthquake."
        )
    )
    for own in found.earthquakes:
        report.add_section(own.name)
        tables = {
            tr("With all within {buffer:g} m left out", buffer=buffer)
            if buffer
            else tr("With one hole left out"): holes
            for buffer, holes in own.held_out.items()
            if holes["pl_est"].notna().any()
        }
        if len(tables) < len(BUFFERS_M):
            failed = tr(
                "With the neighbours left out too, it could not be measured. Undrilled ground is less certain than "
                "shown here."
            )
            report.add_paragraph(failed if tables else tr("The accuracy could not be measured."), own.why_not_held_out)
        if not tables:
            continue
        for title, scores in ((title, score_estimates(holes)) for title, holes in tables.items()):
            report.add_bullets(
                [
                    tr(
                        "{test}, PL is off by {rmse:.1f} (RMSE). Of {high:,} holes with PL over 15, {missed:,} are "
                        "estimated at 5 or less.",
                        test=title,
                        rmse=scores.rmse,
                        high=scores.high,
                        missed=scores.missed,
                    )
                ]
            )
        report.add_table(
            caption_with_name(tr("Cross-validation of PL"), own.name),
            (tr("Item"), *tables),
            score_rows(tables.values())[:-2],
            (1.8,),
        )
        report.add_figure(
            caption_with_name(tr("Estimated and actual PL; the shaded holes are missed"), own.name),
            as_png(scatter_figure(tables)),
        )


def limits_and_sources(report: Report, found: Findings, credits: Sequence[str]) -> None:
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
    sources = []
    for own in found.earthquakes:
        scenario = own.scenario
        sources += [tr("Method: {method}", method=tr(METHOD_TITLES[scenario.method]))]
        converted = conversion_formulas(scenario.unit, scenario.standard.takes_si)
        authors = [formula.partition("[")[2].rstrip("]") for formula in converted if "[" in formula]
        sources += [tr("Conversion of the shaking: {source}", source=name) for name in authors]
        sources += [tr("Shaking: {size}", size=file_of(own.inputs["FILE"]))] if "FILE" in own.inputs else []
        sources += [tr("Shaking from the fault: Si and Midorikawa (1999)")] if "FAULT" in own.inputs else []
        chart = own.settings.get("STRAIN_CHART") or tr("that of AIJ's recommendations for building foundations")
        sources += [tr("Chart of cyclic shear strain: {source}", source=chart)]
    sources += [
        tr("PL and its classes: Iwasaki and others (1980)"),
        *credits,
        tr("Made with LiqMap {version} and QGIS", version=__version__),
    ]
    report.add_bullets(dict.fromkeys(sources))
