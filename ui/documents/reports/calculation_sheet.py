"""The calculation sheet (液状化判定計算書) of each borehole."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ....liq_core.arrays import object_array
from ....liq_core.boreholes.checks import Boreholes
from ....liq_core.classes import LOWER_BOUND_FLAGS, NOT_ASSESSED_REASONS, OK, STATUSES, describe_flags
from ....liq_core.feedback import Feedback
from ....liq_core.fields import FIELDS
from ....liq_core.files.values import comparable_text
from ....liq_core.geometry.datum import datum_name
from ....liq_core.grading import has_flag
from ....liq_core.maps.holes import HoleResults
from ....liq_core.methods.formulas import scenario_formulas
from ....liq_core.methods.scenario import Scenario
from ....liq_core.methods.screening import MAX_IP
from ....liq_core.shaking.units import convert_shaking, describe_shaking
from ....liq_core.text import tr
from ...styles.legend import Style
from ...styles.themes import risk_labels
from ...styles.vector import CODE_LIST_DESCRIBERS
from ..charts.hole_chart import Row, hole_chart
from ..formats.cover import ContractDetails, Cover, cover_markup
from ..formats.markup import Html, format_number, grid, join, lines, page_ends, tag
from ..formats.typesetting import in_plain_text, typeset
from ..formats.workbook import Worksheet, write_workbook

_SOIL_COLUMNS = {
    "n": ("N", ".3g"),
    "fc": ("FC", ".1f"),
    "d50": ("D50", ".3g"),
    "gamma": ("γt", ".1f"),
    "sigma_v": ("σv", ".1f"),
    "sigma_ve": ("σv'", ".1f"),
}
_STEP_COLUMNS = {
    "sigma_vb": ("σvb'", ".1f"),
    "n1": ("N1", ".2f"),
    "na": ("Na", ".2f"),
    "rl": ("RL", ".3f"),
    "cw": ("cw", ".3f"),
    "r": ("R", ".3f"),
    "l": ("L", ".3f"),
    "fl": ("FL", ".3f"),
    "d_pl": ("ΔPL", ".2f"),
    "strain_pct": ("γcy", ".2f"),
}
_HOLE_COLUMNS = (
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
_HUGE = 1000


class Sheet(NamedTuple):
    title: str
    heading: Html
    chart: Html
    body: Html


def table_rows(table: pd.DataFrame) -> list[Row]:
    """Rows with NaN for an unknown number and None for unknown text."""
    texts = {name for name in table if name in FIELDS and FIELDS[name].kind is str}
    return [
        {name: None if name in texts and not isinstance(value, str) else value for name, value in row.items()}
        for row in table.to_dict("records")
    ]


def values_in_words(row: Row, names: Iterable[str]) -> list[Any]:
    """With each code in words."""
    return [
        CODE_LIST_DESCRIBERS[name](row[name])
        if name in CODE_LIST_DESCRIBERS
        else tr(words[row[name]])
        if row[name] in (words := FIELDS[name].values or {})
        else row[name]
        for name in names
    ]


def risk_or_status_label(hole: Row, style: Style) -> str:
    return risk_labels(style)[int(hole["risk"])] if hole["status"] == OK else tr(STATUSES[hole["status"]])


def is_lower_bound(hole: Row) -> bool:
    return bool(has_flag(object_array([hole["flags"]]), LOWER_BOUND_FLAGS)[0])


def hole_display_names(logs: pd.DataFrame) -> dict[str, str]:
    """Each hole's logged name, by its id. Holes of one name keep the end of their ids."""
    holes = table_rows(logs.drop_duplicates("bh_id"))
    names = {hole["bh_id"]: hole.get("bh_name") or hole["bh_id"] for hole in holes}
    counts = Counter(names.values())
    return {
        key: name if counts[name] == 1 or key == name else f"{name} ({key.removeprefix(name).lstrip('_')})"
        for key, name in names.items()
    }


class CalculationSheets:
    def __init__(
        self,
        boreholes: Boreholes,
        results: HoleResults,
        scenario: Scenario,
        style: Style,
        commission: ContractDetails,
        earthquake: str | None,
    ) -> None:
        self._scenario, self._style, self._commission, self._earthquake = scenario, style, commission, earthquake
        self._names = hole_display_names(boreholes.intervals)
        self._holes = table_rows(results.holes)
        self._intervals = results.intervals
        self._rows = results.intervals.groupby("bh_id").indices
        self._logs = {log["bh_id"]: log for log in table_rows(boreholes.intervals.drop_duplicates("bh_id"))}
        self._faults = (
            boreholes.problems.groupby("bh_id")["cause"].agg(lambda causes: list(dict.fromkeys(causes))).to_dict()
        )

    def __len__(self) -> int:
        return len(self._holes)

    def keep_only_named(self, names: set[str]) -> bool:
        self._holes = [
            hole
            for hole in self._holes
            if names
            & {
                comparable_text(hole["bh_id"]),
                comparable_text(self._logs.get(hole["bh_id"], {}).get("bh_name") or hole["bh_id"]),
            }
        ]
        return bool(self._holes)

    @property
    def cover(self) -> Cover | None:
        """One hole's sheet needs none, unless it belongs to a named job."""
        if len(self) == 1 and not any(self._commission):
            return None
        named = [tr("Earthquake: {name}", name=self._earthquake)] if self._earthquake else []
        lines = [*named, self._scenario.describe(), tr("{count:,} boreholes", count=len(self))]
        return Cover(tr("Liquefaction calculation sheet"), self._commission, lines)

    def index(self) -> Html:
        head = (
            tr("Sheet number"),
            tr("Borehole"),
            tr("Length of the hole (m)"),
            tr("Water depth used (m)"),
            tr("PL value"),
        )
        rows = (
            tag(
                "tr",
                tag("td", number, align="right"),
                tag("td", self._name(hole)),
                *(tag("td", format_number(hole[name]), align="right") for name in ("end_m", "water_m", "pl")),
                tag("td", format_number(hole["settle_cm"], ".1f"), align="right"),
                tag("td", risk_or_status_label(hole, self._style) + (" †" if is_lower_bound(hole) else "")),
            )
            for number, hole in enumerate(self._holes, 1)
        )
        heads = (tag("th", own) for own in (*head, tr("Ground settlement (cm)"), tr("Liquefaction risk")))
        key = tr("† The hole is short or has a gap, so the ground may be worse.")
        return join(
            [tag("h1", tr("Index of the boreholes")), tag("p", key), grid(tag("tr", *heads), rows, width="100%")]
        )

    def _name(self, hole: Row) -> str:
        return self._names.get(hole["bh_id"], str(hole["bh_id"]))

    def sheets(self, feedback: Feedback) -> Iterator[Sheet]:
        for done, hole in enumerate(self._holes):
            feedback.step(done / len(self))
            rows = self._rows_of(hole)
            chart = hole_chart(rows, hole["water_m"], self._scenario.soils)
            title, body = (
                f"［{done + 1}］{self._name(hole)}",
                join([self._table(rows, hole["water_m"]), self._notes(hole)]),
            )
            yield Sheet(title, self._heading(hole, title), chart, body)

    def write_html(self, path: Path, feedback: Feedback) -> None:
        opening, closing = page_ends(tr("Liquefaction calculation sheet"))
        with path.open("w", encoding="utf-8") as file:
            file.write(opening)
            if self.cover is not None:
                file.write(tag("header", cover_markup(self.cover)) + tag("nav", self.index()))
            file.writelines(tag("section", *sheet[1:]) + "\n" for sheet in self.sheets(feedback))
            file.write(closing)

    def write_workbook(self, path: Path, feedback: Feedback) -> None:
        def intervals() -> Iterator[list[Any]]:
            for done, hole in enumerate(self._holes):
                feedback.step(done / len(self))
                yield from (values_in_words(row, row) for row in self._rows_of(hole))

        def header(names: Any) -> list[str]:
            return [tr(FIELDS[name].label) for name in names]

        write_workbook(
            path,
            [
                Worksheet(tr("FL by depth"), header(self._intervals), intervals()),
                Worksheet(
                    tr("Boreholes"),
                    header(_HOLE_COLUMNS),
                    (values_in_words(hole, _HOLE_COLUMNS) for hole in self._holes),
                ),
                Worksheet(
                    tr("Formulas"),
                    [self._scenario.describe()],
                    ([in_plain_text(line)] for line in scenario_formulas(self._scenario)),
                    120,
                ),
            ],
        )

    def _rows_of(self, hole: Row) -> list[Row]:
        return table_rows(self._intervals.iloc[self._rows.get(hole["bh_id"], [])])

    def _heading(self, hole: Row, title: str) -> Html:
        log, scenario = self._logs.get(hole["bh_id"], {}), self._scenario
        assumed_water = "water_assumed" in (hole["flags"] or "")
        shaking = "-" if math.isnan(hole["quake"]) else describe_shaking(hole["quake"], hole["quake"], scenario.unit)
        measure = float(convert_shaking(hole["quake"], scenario.unit, scenario.standard.takes_si))
        if not math.isclose(measure, hole["quake"]) and not math.isnan(measure):
            shaking += f" → SI {measure:.2f} cm/s" if scenario.standard.takes_si else f" → {measure:.1f} gal"
        if not math.isnan(hole.get("tg_s", math.nan)):
            shaking += f" (TG {hole['tg_s']:.2f} s, {tr((FIELDS['ground_typ'].values or {})[hole['ground_typ']])})"
        facts = (
            (
                (tr("Borehole"), self._name(hole)),
                (
                    tr("Position ({datum})", datum=datum_name()),
                    f"{format_number(hole['lat'], '.6f')}°N {format_number(hole['lon'], '.6f')}°E",
                ),
                (tr("Collar height (m)"), format_number(log.get("elev_m"))),
            ),
            (
                (tr("Method"), scenario.describe()),
                (tr("Shaking used"), shaking),
                (tr("Water depth used (m)"), _marked(format_number(hole["water_m"]), assumed_water)),
            ),
            (
                (tr("Liquefaction risk"), tag("b", risk_or_status_label(hole, self._style))),
                (tr("PL value"), tag("b", format_number(hole["pl"]))),
                (tr("Ground settlement (cm)"), tag("b", format_number(hole["settle_cm"], ".1f"))),
            ),
            (
                (tr("Warnings"), describe_flags(hole["flags"]) or "-"),
                ("H1 / H2 (m)", f"{format_number(hole['h1_m'])} / {format_number(hole['h2_m'])}"),
                (tr("Length of the hole (m)"), format_number(hole["end_m"])),
            ),
        )
        rows = (tag("tr", *(join([tag("th", name), tag("td", value)]) for name, value in row)) for row in facts)
        named = zip(
            (tr("Name of the job"), tr("Firm"), tr("Name of the earthquake")), (*self._commission[:2], self._earthquake)
        )
        job = "　｜　".join(f"{label}: {name}" for label, name in named if name)
        heading = tag("h1", tr("Liquefaction calculation sheet"), "　", title)
        return join([heading, tag("p", job) if job else "", grid("", rows, width="100%")])

    def _table(self, rows: list[Row], water: float) -> Html:
        hidden = () if self._scenario.standard.uses_motion else ("rl", "cw")
        steps = {
            name: look
            for name, look in _STEP_COLUMNS.items()
            if name not in hidden and (name != "sigma_vb" or self._scenario.water_offset_m)
        }
        head = (
            tr("Top"),
            tr("Bottom"),
            "z",
            tr("Soil name"),
            *(typeset(symbol) for symbol, _ in (*_SOIL_COLUMNS.values(), *steps.values())),
        )
        shallow = [row for row in rows if row["reason"] != "too_deep"]
        body = [self._row(part, steps) for row in shallow for part in _split_at(row, water)]
        if len(shallow) < len(rows):
            deep = (
                tag("td", format_number(depth), align="right")
                for depth in (rows[len(shallow)]["top_m"], rows[-1]["bottom_m"])
            )
            body.append(
                tag("tr", *deep, tag("td", tr(NOT_ASSESSED_REASONS["too_deep"]), colspan=len(head) - 2, class_="skip"))
            )
        return grid(tag("tr", *(tag("th", name) for name in head)), body, width="100%")

    def _row(self, row: Row, steps: dict[str, tuple[str, str]]) -> Html:
        assumed = (row["assumed"] or "").split(",")

        def cell(name: str, shape: str = ".2f") -> Html:
            shown = f">{_HUGE}" if name in ("rl", "r", "fl") and row[name] > _HUGE else format_number(row[name], shape)
            return tag(
                "td",
                _marked(shown, name in assumed),
                align="right",
                **({"class_": "liq"} if name == "fl" and row[name] < 1 else {}),
            )

        results = [cell(name, shape) for name, (_, shape) in steps.items()]
        if row["reason"]:
            results = [
                tag(
                    "td",
                    tr(NOT_ASSESSED_REASONS[row["reason"]])
                    + (f" (Ip {row['ip']:g})" if row["reason"] == "plastic" else ""),
                    colspan=len(steps),
                    class_="skip",
                )
            ]
        soil = row["soil"] or ""
        if "ip" in assumed:
            soil = join([soil, " ", _marked(f"Ip ≤ {MAX_IP:g}", True)])
        elif not row["reason"] and not math.isnan(row["ip"]):
            soil += f" (Ip {row['ip']:g})"
        values = (cell(name, shape) for name, (_, shape) in _SOIL_COLUMNS.items())
        return tag("tr", cell("top_m"), cell("bottom_m"), cell("depth_m"), tag("td", soil), *values, *results)

    def _notes(self, hole: Row) -> Html:
        key = tr(
            "* marks an assumed value. Depths in m, FC and γcy in %, D50 in mm, γt in kN/m³, stresses in kPa. An "
            "assessed row covers only its saturated part."
        )
        return lines(*self._faults.get(hole["bh_id"], ())[:5], *map(typeset, (key, *scenario_formulas(self._scenario))))


def _split_at(row: Row, water: float) -> list[Row]:
    """An interval that the water table cuts, as two rows, so that σv can be summed from the sheet."""
    if not row["log_top"] < water < row["log_bottom"]:
        return [row]
    blanks = dict.fromkeys(("depth_m", "n", "fc", "d50", "sigma_v", "sigma_ve"), math.nan)
    assumed = "gamma" if "gamma" in (row["assumed"] or "") else None
    dry = {
        **row,
        **blanks,
        "top_m": row["log_top"],
        "bottom_m": water,
        "gamma": row["gamma_dry"],
        "reason": "above_water",
        "assumed": assumed,
    }
    return [dry, {**row, "top_m": water, **({**blanks, "n": row["n"]} if row["depth_m"] < water else {})}]


def _marked(shown: str, assumed: bool) -> object:
    return tag("span", shown + "*", class_="a") if assumed else shown
