"""The calculation sheet (液状化判定計算書) of each borehole."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ....liq_core.arrays import object_array
from ....liq_core.boreholes.checks import Boreholes
from ....liq_core.classes import LOWER_BOUND_FLAGS, OK, STATUSES, describe_flags
from ....liq_core.feedback import Feedback
from ....liq_core.fields import FIELDS
from ....liq_core.files.values import comparable_text
from ....liq_core.geometry.datum import datum_name
from ....liq_core.grading import has_flag
from ....liq_core.maps.holes import HoleResults
from ....liq_core.methods.formulas import scenario_formulas
from ....liq_core.methods.scenario import Scenario
from ....liq_core.shaking.units import convert_shaking, describe_shaking
from ....liq_core.text import tr
from ...styles.legend import Style
from ...styles.themes import risk_labels
from ...styles.vector import CODE_LIST_DESCRIBERS
from ..charts.hole_chart import Row, hole_chart
from ..formats.cover import ContractDetails, Cover, cover_html
from ..formats.markup import (
    Html,
    bordered_table,
    format_number,
    header_row,
    join,
    number_cell,
    page_end,
    page_start,
    paragraph,
    tag,
)
from ..formats.typesetting import typeset, with_unicode_powers
from ..formats.workbook import Worksheet, write_workbook
from .interval_table import interval_table, mark_as_assumed

_WORKSHEET_HOLE_FIELDS = (
    "bh_id",
    "end_m",
    "water_m",
    "quake",
    "pl",
    "settle_cm",
    "risk",
    "status",
    "flags",
    "h1_m",
    "h2_m",
    "lot_rank",
    "bank_m",
)
_MAX_PROBLEMS_LISTED = 5


class CalculationSheet(NamedTuple):
    """The parts of one borehole's calculation sheet."""

    title: str
    heading: Html
    chart: Html
    body: Html


def table_rows(table: pd.DataFrame) -> list[Row]:
    """The rows of a table, with NaN for an unknown number and None for unknown text."""
    text_fields = [name for name in table if name in FIELDS and FIELDS[name].kind is str]
    rows: list[Row] = table.to_dict("records")
    for row in rows:
        for name in text_fields:
            if not isinstance(row[name], str):
                row[name] = None
    return rows


def values_in_words(row: Row, names: Iterable[str]) -> list[Any]:
    """The row's values in the named fields, with each code replaced by its translated label."""
    return [_value_in_words(name, row[name]) for name in names]


def _value_in_words(name: str, value: Any) -> Any:
    if name in CODE_LIST_DESCRIBERS:
        return CODE_LIST_DESCRIBERS[name](value)
    labels = FIELDS[name].values or {}
    return tr(labels[value]) if value in labels else value


def risk_or_status_label(hole: Row, style: Style) -> str:
    """The label of the borehole's class, or the reason why it has none."""
    if hole["status"] == OK:
        return risk_labels(style)[int(hole["risk"])]
    return tr(STATUSES[hole["status"]])


def hole_display_names(logs: pd.DataFrame) -> dict[str, str]:
    """Each borehole's logged name, by its id. Boreholes that share a name get the end of their id in brackets."""
    holes = table_rows(logs.drop_duplicates("bh_id"))
    names = {hole["bh_id"]: hole.get("bh_name") or hole["bh_id"] for hole in holes}
    name_counts = Counter(names.values())
    display_names = {}
    for hole_id, name in names.items():
        if name_counts[name] == 1 or hole_id == name:
            display_names[hole_id] = name
        else:
            id_suffix = hole_id.removeprefix(name).lstrip("_")
            display_names[hole_id] = f"{name} ({id_suffix})"
    return display_names


class CalculationSheets:
    """The calculation sheets of many boreholes under one scenario, with their cover and their index."""

    def __init__(
        self,
        boreholes: Boreholes,
        results: HoleResults,
        scenario: Scenario,
        style: Style,
        contract: ContractDetails,
        scenario_name: str | None,
    ) -> None:
        self._scenario = scenario
        self._style = style
        self._contract = contract
        self._scenario_name = scenario_name
        self._holes = table_rows(results.holes)
        self._intervals = results.intervals
        # The rest are keyed by borehole id.
        self._display_names = hole_display_names(boreholes.intervals)
        self._interval_indices = results.intervals.groupby("bh_id").indices
        self._first_log_rows = {row["bh_id"]: row for row in table_rows(boreholes.intervals.drop_duplicates("bh_id"))}
        causes = boreholes.problems.groupby("bh_id")["cause"]
        self._problem_causes = causes.agg(lambda hole_causes: list(dict.fromkeys(hole_causes))).to_dict()

    def __len__(self) -> int:
        return len(self._holes)

    def keep_only_named(self, names: set[str]) -> bool:
        """Keep the boreholes whose id or logged name is in `names`, and return whether there are any.

        The names must have been through `comparable_text`.
        """

        def is_named(hole: Row) -> bool:
            logged_name = self._logged_value(hole, "bh_name") or hole["bh_id"]
            return comparable_text(hole["bh_id"]) in names or comparable_text(logged_name) in names

        self._holes = [hole for hole in self._holes if is_named(hole)]
        return bool(self._holes)

    @property
    def cover(self) -> Cover | None:
        """A single calculation sheet has no cover, unless a job, a firm or a client is named."""
        if len(self) == 1 and not any(self._contract):
            return None
        subtitles = []
        if self._scenario_name:
            subtitles.append(tr("Scenario: {name}", name=self._scenario_name))
        subtitles += [self._scenario.describe(), tr("{count:,} boreholes", count=len(self))]
        return Cover(tr("Liquefaction calculation sheet"), self._contract, subtitles)

    def index(self) -> Html:
        """A table with the main results of each borehole."""
        titles = (
            tr("Sheet number"),
            tr("Borehole"),
            tr("Length of the borehole (m)"),
            tr("Water depth used (m)"),
            tr("PL value"),
            tr("Ground settlement (cm)"),
            tr("Liquefaction risk"),
        )
        rows = [self._index_row(number, hole) for number, hole in enumerate(self._holes, 1)]
        return join(
            [
                tag("h1", tr("Index of the boreholes")),
                tag("p", tr("† The borehole is short or has a gap, so the ground may be worse.")),
                bordered_table(header_row(titles), rows, width="100%"),
            ]
        )

    def sheets(self, feedback: Feedback) -> Iterator[CalculationSheet]:
        for index, hole in enumerate(self._holes):
            feedback.step(index / len(self))
            rows = self._interval_rows(hole)
            title = f"［{index + 1}］{self._display_name(hole)}"
            yield CalculationSheet(
                title=title,
                heading=self._heading(hole, title),
                chart=hole_chart(rows, hole["water_m"], self._scenario.soils),
                body=join([interval_table(rows, hole["water_m"], self._scenario), self._notes(hole)]),
            )

    def write_html(self, path: Path, feedback: Feedback) -> None:
        with path.open("w", encoding="utf-8") as file:
            file.write(page_start(tr("Liquefaction calculation sheet")))
            if self.cover is not None:
                file.write(tag("header", cover_html(self.cover)) + tag("nav", self.index()))
            for sheet in self.sheets(feedback):
                file.write(tag("section", sheet.heading, sheet.chart, sheet.body) + "\n")
            file.write(page_end())

    def write_workbook(self, path: Path, feedback: Feedback) -> None:
        def interval_values() -> Iterator[list[Any]]:
            for index, hole in enumerate(self._holes):
                feedback.step(index / len(self))
                for row in self._interval_rows(hole):
                    yield values_in_words(row, row.keys())

        hole_values = (values_in_words(hole, _WORKSHEET_HOLE_FIELDS) for hole in self._holes)
        formulas = [[with_unicode_powers(formula)] for formula in scenario_formulas(self._scenario)]
        worksheets = [
            Worksheet(tr("FL by depth"), _field_labels(self._intervals.columns), interval_values()),
            Worksheet(tr("Boreholes"), _field_labels(_WORKSHEET_HOLE_FIELDS), hole_values),
            Worksheet(tr("Formulas"), [self._scenario.describe()], formulas, column_width=120),
        ]
        write_workbook(path, worksheets)

    def _display_name(self, hole: Row) -> str:
        return self._display_names.get(hole["bh_id"], str(hole["bh_id"]))

    def _logged_value(self, hole: Row, field: str) -> Any:
        """The value in the borehole's log, or None if it has no log or no such field."""
        return self._first_log_rows.get(hole["bh_id"], {}).get(field)

    def _interval_rows(self, hole: Row) -> list[Row]:
        return table_rows(self._intervals.iloc[self._interval_indices.get(hole["bh_id"], [])])

    def _index_row(self, number: int, hole: Row) -> Html:
        risk = risk_or_status_label(hole, self._style)
        if has_flag(object_array([hole["flags"]]), LOWER_BOUND_FLAGS)[0]:
            risk += " †"
        return tag(
            "tr",
            number_cell(number),
            tag("td", self._display_name(hole)),
            number_cell(format_number(hole["end_m"])),
            number_cell(format_number(hole["water_m"])),
            number_cell(format_number(hole["pl"])),
            number_cell(format_number(hole["settle_cm"], ".1f")),
            tag("td", risk),
        )

    def _heading(self, hole: Row, title: str) -> Html:
        names = (
            (tr("Name of the job"), self._contract.project),
            (tr("Firm"), self._contract.firm),
            (tr("Name of the scenario"), self._scenario_name),
        )
        job_line = "　｜　".join(f"{label}: {name}" for label, name in names if name)
        parts = [tag("h1", tr("Liquefaction calculation sheet"), "　", title)]
        if job_line:
            parts.append(tag("p", job_line))
        parts.append(self._summary_table(hole))
        return join(parts)

    def _summary_table(self, hole: Row) -> Html:
        position = f"{format_number(hole['lat'], '.6f')}°N {format_number(hole['lon'], '.6f')}°E"
        water_depth = format_number(hole["water_m"])
        if "water_assumed" in (hole["flags"] or ""):
            water_depth = mark_as_assumed(water_depth)
        rows = [
            _labelled_row(
                (tr("Borehole"), self._display_name(hole)),
                (tr("Position ({datum})", datum=datum_name()), position),
                (tr("Collar height (m)"), format_number(self._logged_value(hole, "elev_m"))),
            ),
            _labelled_row(
                (tr("Method"), self._scenario.describe()),
                (tr("Shaking used"), _describe_hole_shaking(hole, self._scenario)),
                (tr("Water depth used (m)"), water_depth),
            ),
            _labelled_row(
                (tr("Liquefaction risk"), tag("b", risk_or_status_label(hole, self._style))),
                (tr("PL value"), tag("b", format_number(hole["pl"]))),
                (tr("Ground settlement (cm)"), tag("b", format_number(hole["settle_cm"], ".1f"))),
            ),
            _labelled_row(
                (tr("Warnings"), describe_flags(hole["flags"]) or "-"),
                ("H1 / H2 (m)", f"{format_number(hole['h1_m'])} / {format_number(hole['h2_m'])}"),
                (tr("Length of the borehole (m)"), format_number(hole["end_m"])),
            ),
        ]
        return bordered_table(None, rows, width="100%")

    def _notes(self, hole: Row) -> Html:
        """The import's problems with this borehole, the key to the table, and the formulas."""
        problems = self._problem_causes.get(hole["bh_id"], ())[:_MAX_PROBLEMS_LISTED]
        key = tr(
            "* marks an assumed value. Depths in m, FC and γcy in %, D50 in mm, γt in kN/m³, stresses in kPa. An "
            "assessed row covers only its saturated part."
        )
        return paragraph(*problems, typeset(key), *map(typeset, scenario_formulas(self._scenario)))


def _field_labels(names: Sequence[str]) -> list[str]:
    return [tr(FIELDS[name].label) for name in names]


def _labelled_row(*labels_and_values: tuple[str, str]) -> Html:
    cells = []
    for label, value in labels_and_values:
        cells += [tag("th", label), tag("td", value)]
    return tag("tr", *cells)


def _describe_hole_shaking(hole: Row, scenario: Scenario) -> str:
    """The shaking as it was given, then as the method uses it if that differs, then the type of ground if known."""
    shaking = hole["quake"]
    text = "-" if math.isnan(shaking) else describe_shaking(shaking, shaking, scenario.unit)
    converted = float(convert_shaking(shaking, scenario.unit, scenario.standard.takes_si))
    if not math.isnan(converted) and not math.isclose(converted, shaking):
        text += f" → SI {converted:.2f} cm/s" if scenario.standard.takes_si else f" → {converted:.1f} gal"
    if not math.isnan(hole.get("tg_s", math.nan)):
        ground_types = FIELDS["ground_typ"].values or {}
        text += f" (TG {hole['tg_s']:.2f} s, {tr(ground_types[hole['ground_typ']])})"
    return text
