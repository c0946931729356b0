"""The table on a calculation sheet. It shows each step from N to FL, for each interval of one borehole."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ....liq_core.classes import NOT_ASSESSED_REASONS
from ....liq_core.methods.scenario import Scenario
from ....liq_core.methods.screening import MAX_IP
from ....liq_core.text import tr
from ..charts.hole_chart import Row, assumed_fields
from ..formats.markup import Html, bordered_table, format_number, header_row, join, number_cell, tag
from ..formats.typesetting import typeset


class _Column(NamedTuple):
    field: str
    symbol: str
    number_format: str


_SOIL_COLUMNS = (
    _Column("n", "N", ".3g"),
    _Column("fc", "FC", ".1f"),
    _Column("d50", "D50", ".3g"),
    _Column("gamma", "γt", ".1f"),
    _Column("sigma_v", "σv", ".1f"),
    _Column("sigma_ve", "σv'", ".1f"),
)
_RESULT_COLUMNS = (
    _Column("sigma_vb", "σvb'", ".1f"),
    _Column("n1", "N1", ".2f"),
    _Column("na", "Na", ".2f"),
    _Column("rl", "RL", ".3f"),
    _Column("cw", "cw", ".3f"),
    _Column("r", "R", ".3f"),
    _Column("l", "L", ".3f"),
    _Column("fl", "FL", ".3f"),
    _Column("d_pl", "ΔPL", ".2f"),
    _Column("strain_pct", "γcy", ".2f"),
)
# The resistance of dense sand is huge, and would make its columns very wide.
_CAPPED_FIELDS = ("rl", "r", "fl")
_MAX_VALUE_SHOWN = 1000
_FIELDS_AT_TEST_DEPTH = ("depth_m", "n", "fc", "d50", "sigma_v", "sigma_ve")


def interval_table(rows: Sequence[Row], water_m: float, scenario: Scenario) -> Html:
    """`rows` are one borehole's rows of the table of FL by depth. Those too deep to assess become one line."""
    result_columns = _result_columns(scenario)
    titles = [tr("Top"), tr("Bottom"), "z", tr("Soil name")]
    titles += [typeset(column.symbol) for column in (*_SOIL_COLUMNS, *result_columns)]
    shallow_rows = [row for row in rows if row["reason"] != "too_deep"]
    body = [_interval_row(part, result_columns) for row in shallow_rows for part in _split_at_water_table(row, water_m)]
    deep_rows = rows[len(shallow_rows) :]
    if deep_rows:
        top = number_cell(format_number(deep_rows[0]["top_m"]))
        bottom = number_cell(format_number(deep_rows[-1]["bottom_m"]))
        reason = tag("td", tr(NOT_ASSESSED_REASONS["too_deep"]), colspan=len(titles) - 2, class_="skip")
        body.append(tag("tr", top, bottom, reason))
    return bordered_table(header_row(titles), body, width="100%")


def mark_as_assumed(text: str) -> Html:
    return tag("span", text + "*", class_="a")


def _result_columns(scenario: Scenario) -> list[_Column]:
    """The columns of the steps that this scenario uses."""
    unused_fields = []
    if not scenario.standard.uses_motion:
        unused_fields += ["rl", "cw"]
    if not scenario.water_offset_m:
        unused_fields.append("sigma_vb")
    return [column for column in _RESULT_COLUMNS if column.field not in unused_fields]


def _split_at_water_table(row: Row, water_m: float) -> list[Row]:
    """Show an interval that the water table cuts as two rows, so that a reader can sum σv from the table."""
    if not row["log_top"] < water_m < row["log_bottom"]:
        return [row]
    blanks = dict.fromkeys(_FIELDS_AT_TEST_DEPTH, math.nan)
    dry_part = {
        **row,
        **blanks,
        "top_m": row["log_top"],
        "bottom_m": water_m,
        "gamma": row["gamma_dry"],
        "reason": "above_water",
        "assumed": "gamma" if "gamma" in (row["assumed"] or "") else None,
    }
    saturated_part = {**row, "top_m": water_m}
    if row["depth_m"] < water_m:
        saturated_part.update(blanks, n=row["n"])
    return [dry_part, saturated_part]


def _interval_row(row: Row, result_columns: Sequence[_Column]) -> Html:
    assumed = assumed_fields(row)
    cells = [_value_cell(row, field, ".2f", assumed) for field in ("top_m", "bottom_m", "depth_m")]
    cells.append(_soil_name_cell(row, assumed))
    cells += [_value_cell(row, column.field, column.number_format, assumed) for column in _SOIL_COLUMNS]
    if row["reason"]:
        cells.append(tag("td", _reason_not_assessed(row), colspan=len(result_columns), class_="skip"))
    else:
        cells += [_value_cell(row, column.field, column.number_format, assumed) for column in result_columns]
    return tag("tr", *cells)


def _value_cell(row: Row, field: str, number_format: str, assumed: list[str]) -> Html:
    value = row[field]
    if field in _CAPPED_FIELDS and value > _MAX_VALUE_SHOWN:
        text = f">{_MAX_VALUE_SHOWN}"
    else:
        text = format_number(value, number_format)
    if field in assumed:
        text = mark_as_assumed(text)
    if field == "fl" and value < 1:
        return number_cell(text, class_="liq")
    return number_cell(text)


def _soil_name_cell(row: Row, assumed: list[str]) -> Html:
    """The soil's name. Its plasticity index follows if that was assumed, or if the interval was assessed."""
    text = row["soil"] or ""
    if "ip" in assumed:
        text = join([text, " ", mark_as_assumed(f"Ip ≤ {MAX_IP:g}")])
    elif not row["reason"] and not math.isnan(row["ip"]):
        text += f" (Ip {row['ip']:g})"
    return tag("td", text)


def _reason_not_assessed(row: Row) -> str:
    reason = tr(NOT_ASSESSED_REASONS[row["reason"]])
    if row["reason"] == "plastic":
        reason += f" (Ip {row['ip']:g})"
    return reason
