"""The calculation sheet (液状化判定計算書) of each borehole."""

from __future__ import annotations

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ...liq_core.boreholes.checks import Boreholes
from ...liq_core.classes import OK, REASONS, STATUSES, flag_words
from ...liq_core.feedback import Feedback
from ...liq_core.fields import FIELDS
from ...liq_core.files.values import compact
from ...liq_core.maps.holes import HoleResults
from ...liq_core.methods.formulas import formulas
from ...liq_core.methods.scenario import Scenario
from ...liq_core.methods.screening import MAX_IP
from ...liq_core.shaking.units import convert, describe_shaking
from ...liq_core.text import tr
from ..styles.themes import Style, risk_labels
from .hole_chart import Row, hole_chart
from .markup import Html, figure, grid, join, lines, page_ends, tag
from .workbook import Worksheet, write_workbook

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


def records(table: pd.DataFrame) -> list[Row]:
    """Rows with NaN for an unknown number and None for unknown text."""
    texts = {name for name in table if name in FIELDS and FIELDS[name].kind is str}
    return [
        {name: None if name in texts and not isinstance(value, str) else value for name, value in row.items()}
        for row in table.to_dict("records")
    ]


def verdict(hole: Row, style: Style) -> str:
    return risk_labels(style)[int(hole["risk"])] if hole["status"] == OK else tr(STATUSES[hole["status"]])


class CalculationSheets:
    def __init__(self, boreholes: Boreholes, results: HoleResults, scenario: Scenario, style: Style) -> None:
        self._scenario, self._style = scenario, style
        self._holes = records(results.holes)
        self._intervals = results.intervals
        self._rows = results.intervals.groupby("bh_id").indices
        self._logs = {log["bh_id"]: log for log in records(boreholes.intervals.drop_duplicates("bh_id"))}
        self._faults = (
            boreholes.problems.groupby("bh_id")["cause"].agg(lambda causes: list(dict.fromkeys(causes))).to_dict()
        )

    def __len__(self) -> int:
        return len(self._holes)

    def keep_only(self, names: set[str]) -> bool:
        self._holes = [
            hole
            for hole in self._holes
            if names
            & {compact(hole["bh_id"]), compact(self._logs.get(hole["bh_id"], {}).get("bh_name") or hole["bh_id"])}
        ]
        return bool(self._holes)

    def sheets(self, feedback: Feedback) -> Iterator[Sheet]:
        for done, hole in enumerate(self._holes):
            feedback.step(done / len(self))
            rows = self._rows_of(hole)
            chart = hole_chart(rows, hole["water_m"], self._scenario.soils)
            yield Sheet(
                hole["bh_id"], self._heading(hole), chart, join([self._table(rows, hole["water_m"]), self._notes(hole)])
            )

    def write_html(self, path: Path, feedback: Feedback) -> None:
        opening, closing = page_ends(tr("Liquefaction calculation sheet"))
        with path.open("w", encoding="utf-8") as file:
            file.write(opening)
            file.writelines(tag("section", *sheet[1:]) + "\n" for sheet in self.sheets(feedback))
            file.write(closing)

    def write_workbook(self, path: Path, feedback: Feedback) -> None:
        def worded(row: Row, names: Any) -> list[Any]:
            return [
                flag_words(row[name])
                if name == "flags"
                else tr(words[row[name]])
                if row[name] and (words := FIELDS[name].values)
                else row[name]
                for name in names
            ]

        def intervals() -> Iterator[list[Any]]:
            for done, hole in enumerate(self._holes):
                feedback.step(done / len(self))
                yield from (worded(row, row) for row in self._rows_of(hole))

        def header(names: Any) -> list[str]:
            return [tr(FIELDS[name].label) for name in names]

        write_workbook(
            path,
            [
                Worksheet(tr("FL by depth"), header(self._intervals), intervals()),
                Worksheet(
                    tr("Boreholes"), header(_HOLE_COLUMNS), (worded(hole, _HOLE_COLUMNS) for hole in self._holes)
                ),
                Worksheet(
                    tr("Formulas"), [self._scenario.describe()], ([line] for line in formulas(self._scenario)), 120
                ),
            ],
        )

    def _rows_of(self, hole: Row) -> list[Row]:
        return records(self._intervals.iloc[self._rows.get(hole["bh_id"], [])])

    def _heading(self, hole: Row) -> Html:
        log, scenario = self._logs.get(hole["bh_id"], {}), self._scenario
        assumed_water = "water_assumed" in (hole["flags"] or "")
        shaking = "-" if math.isnan(hole["quake"]) else describe_shaking(hole["quake"], hole["quake"], scenario.unit)
        measure = float(convert(hole["quake"], scenario.unit, scenario.standard.takes_si))
        if not math.isclose(measure, hole["quake"]) and not math.isnan(measure):
            shaking += f" → SI {measure:.2f} cm/s" if scenario.standard.takes_si else f" → {measure:.1f} gal"
        if not math.isnan(hole.get("tg_s", math.nan)):
            shaking += f" (TG {hole['tg_s']:.2f} s, {tr((FIELDS['ground_typ'].values or {})[hole['ground_typ']])})"
        facts = (
            (
                (tr("Borehole id"), hole["bh_id"]),
                (tr("Position (JGD2011)"), f"{figure(hole['lat'], '.6f')}°N {figure(hole['lon'], '.6f')}°E"),
                (tr("Collar height (m)"), figure(log.get("elev_m"))),
            ),
            (
                (tr("Method"), scenario.describe()),
                (tr("Shaking used"), shaking),
                (tr("Water depth used (m)"), _marked(figure(hole["water_m"]), assumed_water)),
            ),
            (
                (tr("Liquefaction risk"), tag("b", verdict(hole, self._style))),
                (tr("PL value"), tag("b", figure(hole["pl"]))),
                (tr("Ground settlement (cm)"), tag("b", figure(hole["settle_cm"], ".1f"))),
            ),
            (
                (tr("Warnings"), flag_words(hole["flags"]) or "-"),
                ("H1 / H2 (m)", f"{figure(hole['h1_m'])} / {figure(hole['h2_m'])}"),
                (tr("Length of the hole (m)"), figure(hole["end_m"])),
            ),
        )
        rows = (tag("tr", *(join([tag("th", name), tag("td", value)]) for name, value in row)) for row in facts)
        return join([tag("h1", tr("Liquefaction calculation sheet")), grid("", rows, width="100%")])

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
            *(symbol for symbol, _ in (*_SOIL_COLUMNS.values(), *steps.values())),
        )
        shallow = [row for row in rows if row["reason"] != "too_deep"]
        body = [self._row(part, steps) for row in shallow for part in _split_at(row, water)]
        if len(shallow) < len(rows):
            deep = (
                tag("td", figure(depth), align="right") for depth in (rows[len(shallow)]["top_m"], rows[-1]["bottom_m"])
            )
            body.append(tag("tr", *deep, tag("td", tr(REASONS["too_deep"]), colspan=len(head) - 2, class_="skip")))
        return grid(tag("tr", *(tag("th", name) for name in head)), body, width="100%")

    def _row(self, row: Row, steps: dict[str, tuple[str, str]]) -> Html:
        assumed = (row["assumed"] or "").split(",")

        def cell(name: str, shape: str = ".2f") -> Html:
            shown = f">{_HUGE}" if name in ("rl", "r", "fl") and row[name] > _HUGE else figure(row[name], shape)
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
                    tr(REASONS[row["reason"]]) + (f" (Ip {row['ip']:g})" if row["reason"] == "plastic" else ""),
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
        return lines(*self._faults.get(hole["bh_id"], ())[:5], key, *formulas(self._scenario))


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
