"""The report's account of what went in: the data, the method, and the assumptions."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import PureWindowsPath
from typing import Any

import pandas as pd

from ....liq_core.choices import EstimatorKind
from ....liq_core.classes import ERROR, NOT_ASSESSED_REASONS, PL_LIMITS, POND_KINDS, SEVERITIES, range_labels
from ....liq_core.fields import FIELDS
from ....liq_core.methods.base import PL_DEPTH_M
from ....liq_core.methods.formulas import scenario_formulas
from ....liq_core.methods.scenario import Scenario
from ....liq_core.methods.screening import MAX_FC, MAX_IP, MAX_WATER_M, has_ip_clause, has_jra_limits
from ....liq_core.text import short_list, tr
from ...documents.formats.markup import format_number
from ...documents.formats.report_blocks import Report, caption_with_name
from ...documents.formats.typesetting import split_into_cases, typeset
from ...documents.reports.calculation_sheet import hole_display_names
from ..freshness import algorithm_of
from .maps import Maps
from .study_results import Earthquake, Findings

_MOST_ROWS = 25
_NOT_SETTINGS = (
    "SCENARIO",
    "CLEAR_PONDS",
    "PRESET",
    "SHAKING",
    "SHAKING_UNIT",
    "SHAKING_FIELD",
    "METHOD",
    "MOTION",
    "MAGNITUDE",
    "GWL_OFFSET",
    "SEISMIC_ZONE",
)
"""Those that a scenario's own lines tell better, or that a study does not use."""


def file_of(stored: object) -> str:
    """Its name, and not the folders of whoever made the report."""
    return PureWindowsPath(str(stored).partition("|")[0]).name


def _text(value: object) -> str:
    return value if isinstance(value, str) else ""


def data(report: Report, found: Findings, maps: Maps) -> None:
    holes, values = found.holes, found.study.values
    used, excluded = found.holes_used, int((holes["review"] == "excluded").sum())
    report.add_chapter(tr("The data, and what was left out"))
    report.add_section(tr("Boreholes"))
    report.add_paragraph(
        tr(
            "{read:,} boreholes were read, and {used:,} of them are used. {excluded:,} were excluded by hand, and "
            "{untested:,} lack the tests to be assessed.",
            read=len(holes),
            used=len(used),
            excluded=excluded,
            untested=len(holes) - len(used) - excluded,
        )
    )
    given = (values["boreholes"].get(name) for name in ("FOLDER", "FILE", "INPUT"))
    rows = [
        (tr("Source"), short_list(map(file_of, filter(None, given)))),
        (tr("Length of the holes: least, median, most (m)"), _spread(used["end_m"])),
        (tr("Holes that stop short of {depth:g} m", depth=PL_DEPTH_M), f"{(used['end_m'] < PL_DEPTH_M).sum():,}"),
        (tr("Logged water depth: least, median, most (m)"), _spread(used["gwl_m"])),
        (tr("Holes with no water level"), f"{used['gwl_m'].isna().sum():,}"),
    ]
    report.add_table(tr("The boreholes used"), (tr("Item"), tr("Value")), rows, (1,), 2)
    report.add_figure(tr("Where the boreholes are"), maps.figure(maps.layers.holes))
    _problems(report, found.problems)
    _corrections(report, found.corrections, hole_display_names(holes))
    report.add_section(tr("Old ponds, landform and heights"))
    land = [file_of(join.get("FILE") or join.get("POLYGONS") or join.get("RASTER")) for join in values["land"]]
    land += [file_of(values["settings"]["DEM"])] if "DEM" in values["settings"] else []
    has_landform = any("LANDFORM_FIELD" in own.settings for own in found.earthquakes)
    report.add_paragraph(
        tr("These were joined to the mesh: {files}", files=short_list(land)) if land else "",
        tr("The landform masks water, and sets hills apart.")
        if has_landform
        else tr("No landform was used, so hills and water near a borehole are classed like the lowland."),
        tr("{count:,} outlines of old ponds and improved ground were used.", count=len(found.ponds))
        if len(found.ponds)
        else "",
        ""
        if any(own.cells["old_pond"].eq(1).any() for own in found.earthquakes)
        else tr("No old ponds were traced. Filled ponds and channels may liquefy more than the map shows."),
    )
    if len(found.ponds):
        groups = found.ponds.reindex(columns=["kind", "source_map", "era"]).fillna("").value_counts()
        traced = (
            (tr(POND_KINDS.get(kind, "")) or kind or "-", *rest, f"{count:,}")
            for (kind, *rest), count in groups.items()
        )
        report.add_table(
            tr("Old ponds"), (tr("Kind"), tr(FIELDS["source_map"].label), tr("Era"), tr("Count")), traced, (2, 3, 2), 3
        )


def _spread(values: pd.Series) -> str:
    return " / ".join(format_number(own, ".1f") for own in values.quantile([0, 0.5, 1]))


def _problems(report: Report, problems: pd.DataFrame) -> None:
    report.add_section(tr("Problems in the data"))
    if not len(problems):
        report.add_paragraph(tr("The import found no problem."))
        return
    report.add_paragraph(
        tr("The import listed {count:,} problems. The workbook of the data holds them all.", count=len(problems))
    )
    counts = problems.groupby(["severity", "action"], sort=False).size()
    rows = [(tr(SEVERITIES[severity]), tr(action), f"{count:,}") for (severity, action), count in counts.items()]
    report.add_table(
        tr("Problems, by what was done"),
        (tr("Severity"), tr("What was done"), tr("Count")),
        rows[:_MOST_ROWS],
        (1, 4),
        2,
    )
    if len(lost := problems[problems["severity"] == ERROR]):
        unused = [
            (file_of(own.source), _text(own.bh_id), own.cause, tr(own.action))
            for own in lost.head(_MOST_ROWS).itertuples()
        ]
        caption = tr("Data that could not be used ({shown:,} of {count:,})", shown=len(unused), count=len(lost))
        report.add_table(
            caption, (tr("Source"), tr("Borehole"), tr("Cause"), tr("What was done")), unused, (1, 1, 3), 4
        )


def _corrections(report: Report, changes: pd.DataFrame, names: dict[str, str]) -> None:
    report.add_section(tr("Corrections and exclusions"))
    if not len(changes):
        report.add_paragraph(tr("No borehole was corrected or excluded by hand."))
        return
    rows = (
        (
            names.get(own.bh_id, own.bh_id),
            tr(_text(own.change)) + ("" if own.applied else f" ({tr('not applied')})"),
            *map(_text, (own.before, own.after, own.why, own.date)),
        )
        for own in changes.itertuples()
    )
    header = (tr("Borehole"), tr("Item"), tr("Before"), tr("After"), tr("Reason"), tr("Date"))
    report.add_table(tr("Corrections and exclusions"), header, rows, (1.2, 1.6, 1.3, 1.3, 2, 1.1), 6)


def _alike(found: Findings, content: Any) -> Iterator[tuple[str, Earthquake]]:
    """One earthquake of each group whose `content` is the same, with the group's names unless it is the only one."""
    groups: dict[str, list[Earthquake]] = {}
    for own in found.earthquakes:
        groups.setdefault(repr(content(own)), []).append(own)
    return (("、".join(own.name for own in group) * (len(groups) > 1), group[0]) for group in groups.values())


def method(report: Report, found: Findings) -> None:
    report.add_chapter(tr("Method"))
    report.add_paragraph(
        typeset(
            tr(
                "At each depth of each borehole, FL is the soil's resistance R over the earthquake's load L. Soil with "
                "FL under 1 liquefies. PL sums the shortfall down to {depth:g} m, with more weight near the surface, "
                "and sets the class.",
                depth=PL_DEPTH_M,
            )
        )
    )
    for names, own in _alike(
        found, lambda own: (own.scenario.describe(), _screening(own.scenario), scenario_formulas(own.scenario))
    ):
        report.add_section(own.scenario.describe())
        report.add_paragraph(
            names and tr("Used for: {names}", names=names), tr("Soil is assessed where all of these hold:")
        )
        report.add_bullets(map(typeset, _screening(own.scenario)))
        report.add_paragraph(tr("The calculation runs as follows."))
        for formula in scenario_formulas(own.scenario):
            report.add_formulas(split_into_cases(formula))
    report.add_paragraph(
        typeset(
            tr(
                "z is the depth (m); σv and σv' the total and effective stress (kPa); γt the unit weight (kN/m³); N "
                "the blow count; FC the fines content (%); D50 the mean grain size (mm); PGA the peak acceleration "
                "(gal); "
                "and γcy the cyclic shear strain (%). * marks an assumed value."
            )
        )
    )
    report.add_section(tr("From boreholes to cells"))
    for names, own in _alike(found, lambda own: (_between_holes(own), own.style)):
        report.add_paragraph(*_between_holes(own))
        classes = list(zip(own.style.risk_names, map(typeset, range_labels("PL", PL_LIMITS))))[::-1]
        report.add_table(
            caption_with_name(tr("The classes"), names), (tr("Liquefaction risk"), tr("PL value")), classes, (1,), 2
        )


def _screening(scenario: Scenario) -> list[str]:
    fines = tr("FC is {fc:g}% or less; where it was not measured, the soil's name is sandy", fc=MAX_FC)
    rules = [
        tr("It lies below the water table, and within {depth:g} m of the surface", depth=PL_DEPTH_M),
        fines + (tr("; or else Ip is {ip:g} or less", ip=MAX_IP) if has_ip_clause(scenario) else ""),
    ]
    if has_jra_limits(scenario):
        rules.append(tr("The water table is within {depth:g} m, D50 ≤ 10 mm and D10 ≤ 1 mm", depth=MAX_WATER_M))
    if not (scenario.standard.includes_pleistocene or scenario.include_pleistocene):
        rules.append(tr("It is not logged as Pleistocene or older"))
    return rules


def _between_holes(own: Earthquake) -> list[str]:
    settings = own.settings
    return [
        tr(
            "The {count:g} nearest holes are each assessed under the cell's shaking. Their PL and settlement are "
            "averaged with ordinary-kriging weights.",
            count=settings["NEIGHBOURS"],
        )
        if settings["ESTIMATOR"] == EstimatorKind.KRIGED
        else tr("Each cell takes the worst hole inside it, or else the nearest."),
        tr("A cell with no hole within {reach:,.0f} m has no data.", reach=settings["MAX_DISTANCE"]),
        tr("Lowland is the exception, out to {reach:,.0f} m, and is marked.", reach=settings["FAR_DISTANCE"])
        if "LANDFORM_FIELD" in settings
        else "",
        tr("No cell is classed lower than a borehole inside it.") if settings["WORST_HOLE"] else "",
        tr("Cells are classed by the 90th percentile of PL.") if own.record.by_p90 else "",
        tr("A cell takes the highest class if more than {share:g}% of it is an old pond.", share=settings["POND_SHARE"])
        if settings["POND_SHARE"]
        else tr("A cell on an old pond takes the highest class."),
        tr(
            "A cell takes the lowest class if at least {share:g}% of it is improved ground.",
            share=settings["IMPROVED_SHARE"],
        ),
    ]


def assumptions(report: Report, found: Findings) -> None:
    report.add_chapter(tr("Settings and assumed values"))
    report.add_section(tr("Settings"))
    for names, own in _alike(found, _settings):
        report.add_table(caption_with_name(tr("Settings"), names), (tr("Item"), tr("Value")), _settings(own), (1.7,), 2)
    report.add_section(tr("Soil values"))
    report.add_paragraph(
        tr(
            "Where a value was not measured, it was taken from the soil's name or its N value. The tables show what "
            "was really used."
        )
    )
    for names, own in _alike(found, _soils):
        header = (
            tr("Soil name"),
            tr("Total length (m)"),
            tr("With FC measured (%)"),
            *map(typeset, ("FC* (%)", "D50* (mm)", "γt* (kN/m³)")),
        )
        report.add_table(
            caption_with_name(tr("Assumed values of the commonest soils assessed"), names), header, _soils(own), (2.2,)
        )
        layers = _with_thickness(own.intervals[own.intervals["reason"] != "too_deep"])
        lengths = layers.groupby(layers["reason"].fillna(""))["thickness"].sum().sort_values(ascending=False)
        rows = (
            (
                tr(NOT_ASSESSED_REASONS[why]) if why else tr("Assessed"),
                f"{length:,.0f}",
                f"{100 * length / lengths.sum():.1f}",
            )
            for why, length in lengths.items()
        )
        report.add_table(
            caption_with_name(tr("Length assessed, and why the rest was not"), names),
            (tr("Item"), tr("Total length (m)"), "%"),
            rows,
            (3,),
        )


def _settings(own: Earthquake) -> list[tuple[str, str]]:
    # Made anew, so that its labels are in the report's language.
    algorithm, rows = algorithm_of("assessmesh").create(), []
    for definition in algorithm.parameterDefinitions():
        value = own.settings.get(definition.name())
        if value is None or definition.name() in (*_NOT_SETTINGS, "BOREHOLES", "MESH"):
            continue
        if definition.type() == "enum":
            value = definition.options()[value]
        elif definition.type() == "boolean":
            value = tr("Yes") if value else tr("No")
        rows.append(
            (
                definition.description(),
                f"{value:,g}"
                if isinstance(value, float)
                else file_of(value)
                if definition.type() == "file"
                else str(value),
            )
        )
    return rows


def _with_thickness(intervals: pd.DataFrame) -> pd.DataFrame:
    return intervals.assign(
        thickness=intervals["bottom_m"] - intervals["top_m"], assumed="," + intervals["assumed"].fillna("") + ","
    )


def _soils(own: Earthquake) -> list[list[str]]:
    layers = _with_thickness(own.intervals[own.intervals["reason"].isna()])
    layers = layers.assign(soil=layers["soil"].fillna(tr("(no name)")))

    def row(name: str, length: float) -> list[str]:
        soil = layers[layers["soil"] == name]
        assumed = {field: soil[soil["assumed"].str.contains(f",{field},")] for field in ("fc", "d50", "gamma")}
        spans = (
            "～".join(dict.fromkeys(format_number(edge, ".3g") for edge in (rows[field].min(), rows[field].max())))
            for field, rows in assumed.items()
        )
        return [
            name,
            f"{length:,.0f}",
            f"{100 - 100 * assumed['fc']['thickness'].sum() / max(length, 1e-9):.0f}".lstrip("-"),
            *spans,
        ]

    return [row(*own) for own in layers.groupby("soil")["thickness"].sum().nlargest(_MOST_ROWS).items()]
