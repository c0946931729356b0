"""Columns of cells as typed, to columns of numbers in the engine's units."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Array, float_column, object_array
from ...errors import InputError
from ...feedback import Feedback
from ...files.sheets import ShownAsFraction
from ...files.values import (
    comparable_text,
    is_blank,
    parse_column,
    parse_degrees,
    parse_number,
    parse_packed_degrees,
    to_labels,
)
from ...text import tr
from ..log_values import (
    REFUSAL_N,
    n_from_blows,
    parse_age,
    parse_blows_and_penetration,
    parse_n_value,
    parse_plasticity_index,
)
from ..problems import Action, Problems
from .column_selection import Bound, Column
from .headers import METRES, PLANE, POSITION_FIELDS
from .levels import read_levels

_FACTORS = {
    **{name: {"um": 0.001, "cm": 10.0, "m": 1000.0} for name in ("d50", "d10")},
    **dict.fromkeys(PLANE, METRES),
    **{name: {"min": 1 / 60, "sec": 1 / 3600} for name in ("lon", "lat")},
    "thickness": METRES,
    "gamma": {"kg/m3": 0.0098, "pcf": 0.157087},
}
_PARSERS: dict[str, Callable[[Any], float]] = {
    **dict.fromkeys(PLANE, partial(parse_number, units="m")),
    **dict.fromkeys(("n", "n_converted"), parse_n_value),
    **dict.fromkeys(("gwl_est", "sounding"), parse_number),
    **dict.fromkeys(
        ("turns", "nsw"), lambda value: 0.0 if "自沈" in comparable_text(value) else parse_number(value, "回")
    ),
    **dict.fromkeys(("fc", "silt", "clay"), partial(parse_number, units="%")),
    **dict.fromkeys(("d50", "d10"), partial(parse_number, units="mm")),
    "thickness": partial(parse_number, units="m"),
    "wsw": partial(parse_number, units="kn|kgf?|n"),
    "ip": parse_plasticity_index,
    "gamma": partial(parse_number, units=r"kn/m3|tf?/m3|g/cm3"),
}
_ANGLES: dict[str, Callable[[Any], float]] = {
    "dms": parse_packed_degrees,
    "min": partial(parse_number, units="['分]"),
    "sec": partial(parse_number, units='["秒]'),
}
_FULL_DRIVES = {"cm": (30, 10, 15), "mm": (300, 100, 150), "m": (0.3, 0.1, 0.15), "in": (12, 6)}
_DATE_FROM_AN_ID = re.compile(
    r"(?i)\d{4}([-/])\d\d?\1\d\d?( 0?0:00(:00)?)?|\d\d?月\d\d?日|\d\d?-(?:{0})|(?:{0})-\d\d".replace(
        "{0}", "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
    )
)


def parse_columns(
    bound: Bound, source: str, row_numbers: Array, problems: Problems, feedback: Feedback
) -> pd.DataFrame:
    """Only the fields that the table has, with `source` and `row`."""
    table = pd.DataFrame({"source": source, "row": row_numbers})
    _read_texts(table, bound, problems)
    for name in filter(_PARSERS.__contains__, bound):
        feedback.step(0)
        table[name] = _numbers(bound[name][0], _PARSERS[name], table, problems)
    _read_position(table, bound, problems)
    read_levels(table, bound, problems)
    _read_n(table, bound, problems)
    _read_soil_values(table, bound)
    table.attrs["columns"] = {key: chosen[0]._replace(cells=np.empty(0)) for key, chosen in bound.items()}
    return table


def _numbers(column: Column, parser: Callable[[Any], float], table: pd.DataFrame, problems: Problems) -> Array:
    factor = _FACTORS.get(str(column.meaning.field), {}).get(column.meaning.unit, 1.0)
    if column.cells.dtype.kind in "fiu" and column.meaning.field not in ("lon", "lat"):
        return np.where(np.isinf(column.cells), np.nan, column.cells) * factor
    values, unreadable = parse_column(column.cells, parser)
    is_count = column.meaning.field in ("n", "n_converted", "blows")
    advice = tr("If Excel made it a date, format the column as text and type it again.") if is_count else ""
    problems.add_unreadable_cells(table, unreadable, column.header, column.cells, advice)
    return values * factor


def _read_texts(table: pd.DataFrame, bound: Bound, problems: Problems) -> None:
    for name in filter(bound.__contains__, ("bh_id", "bh_name", "soil", "notes", "datum")):
        table[name] = pd.Series(to_labels(bound[name][0].cells), dtype=object)
    if "age" in bound:
        codes, names = pd.factorize(object_array(bound["age"][0].cells))
        table["age"] = pd.Series(object_array([*map(parse_age, names), None])[codes], dtype=object)
    if "soil" in table:
        table["soil"] = table["soil"].mask(table["soil"].isin([s for s in table["soil"].unique() if is_blank(s)]))
    first = table["bh_id"].dropna().drop_duplicates()
    dates = [index for index, name in first.items() if _DATE_FROM_AN_ID.fullmatch(name)]
    # A layer's ids were looked at when it was imported.
    if dates and (bound["bh_id"][0].header != "bh_id" or isinstance(bound["bh_id"][0].cells[dates[0]], datetime.date)):
        cause = tr(
            'The id "{value}" is a date, as Excel makes of 1-2. Format the column as text and type the ids again.',
            value="{value}",
        )
        problems.add_rows(table, table.index.isin(dates), cause, Action.KEPT, object_array(table["bh_id"]))


def _read_position(table: pd.DataFrame, bound: Bound, problems: Problems) -> None:
    for name in filter(bound.__contains__, ("lon", "lat")):
        table[name] = np.sum(
            [_numbers(own, _ANGLES.get(own.meaning.unit, parse_degrees), table, problems) for own in bound[name]],
            axis=0,
        )
    meanings = [column.meaning for name in POSITION_FIELDS for column in bound.get(name, ())]
    datums = {meaning.datum for meaning in meanings} - {""}
    if len(datums) > 1:
        raise InputError(tr("The position's columns name different datums. Choose one pair under Column corrections."))
    if datums:
        own = pd.Series(object_array(table["datum"]) if "datum" in table else None, table.index, object)
        table["datum"] = own.where(own.notna(), datums.pop())
    if zones := {meaning.zone for meaning in meanings if meaning.zone}:
        table["zone"] = float(min(zones))


def _read_n(table: pd.DataFrame, bound: Bound, problems: Problems) -> None:
    """N as given; where there is none, from the blows; and the converted N for a refusal."""
    for column in bound.get("n", ()):
        if column.cells.dtype == object and ShownAsFraction in set(map(type, column.cells)):
            shown = object_array(
                [cell.fraction_text if isinstance(cell, ShownAsFraction) else None for cell in column.cells]
            )
            cause = tr("Excel made a fraction of the N value {value}. Check it against the log.", value="{value}")
            problems.add_rows(table, ~pd.isna(shown), cause, Action.READ_AS_BLOWS, shown)
            table["n"] = np.where(pd.isna(shown), table["n"], parse_column(shown, parse_n_value)[0])
    if "wsw" in bound and "penetration" in bound:
        length = _numbers(bound["penetration"][0], partial(parse_number, units="cm"), table, problems)
        table["step_m"] = length * METRES[bound["penetration"][0].meaning.unit or "cm"]
    elif "blows" in bound:
        table["n"] = pd.Series(float_column(table, "n")).fillna(pd.Series(_from_blows(table, bound, problems)))
    elif "penetration" in bound and "n" in table:
        # Only a count that stopped at the limit, or a whole count over a long drive, is plainly not converted yet.
        n, length = float_column(table, "n"), _centimetres(bound["penetration"][0], table, problems)
        raw = (np.isin(n, (REFUSAL_N, 60)) & (length < 30)) | ((n > 0) & (n % 1 == 0) & (length > 30))
        cause = tr("The N value {value} is a count of blows over more or less than 30 cm.", value="{value}")
        problems.add_rows(table, raw, cause, Action.READ_AS_BLOWS, n)
        table["n"] = np.where(raw, list(map(n_from_blows, n, length)), n)
    if "n_converted" in table:
        n, converted = float_column(table, "n"), table.pop("n_converted").to_numpy()
        table["n"] = np.where(np.isnan(n) | ((n >= REFUSAL_N) & (converted > n)), converted, n)
    tests = [column for key in ("n", "n_converted") for column in bound.get(key, ())]
    if any("sounding" in column.meaning.names for column in tests):
        table["sounding"] = 1.0


def _from_blows(table: pd.DataFrame, bound: Bound, problems: Problems) -> Array:
    steps, lengths = _counted_steps(bound["blows"]), _counted_steps(bound.get("penetration", []))
    blows = np.array(
        [_numbers(own, lambda value: parse_blows_and_penetration(value)[0], table, problems) for own in steps]
    )
    typed = np.array([parse_column(own.cells, lambda value: parse_blows_and_penetration(value)[1])[0] for own in steps])
    unreadable = np.any(
        [parse_column(own.cells, lambda value: parse_blows_and_penetration(value)[0])[1] for own in steps], axis=0
    )
    total = np.where(np.isnan(blows).all(axis=0) | unreadable, np.nan, np.nansum(blows, axis=0))
    if len(steps) > 1:
        length = np.where(np.isnan(typed), 30 / len(steps) * ~np.isnan(blows), typed).sum(axis=0)
        # One blow that drove the sampler all the way is often written in the first step alone.
        length = np.where((total < REFUSAL_N) & np.isnan(typed).all(axis=0), 30.0, length)
    else:
        length = typed[0]
    if lengths:
        given = np.array([_centimetres(own, table, problems) for own in lengths])
        length = np.where(np.isnan(given).all(axis=0), length, np.nansum(given, axis=0))
    return np.array([n_from_blows(count, drive) for count, drive in zip(total, np.nan_to_num(length, nan=30.0))])


def _counted_steps(columns: list[Column]) -> list[Column]:
    """Of three steps of 15 cm, the first only seats the sampler."""
    spans = [column.meaning.numbers for column in columns]
    if len(spans) < 2 and not any(len(span) == 2 and span[1] - span[0] not in (30, 300) for span in spans):
        return columns
    steps = {span[1] - span[0] if len(span) == 2 else None for span in spans}
    is_japanese = not any(column.header.isascii() for column in columns)
    if len(spans) == 3 and (steps in ({10}, {100}) or (steps == {None} and is_japanese)):
        return columns
    if steps in ({15}, {150}, {6}) and len(spans) in (2, 3):
        return sorted(columns, key=lambda column: column.meaning.numbers)[-2:]
    raise InputError(
        tr(
            "The columns {columns} are not the steps of a 30 cm drive in a form that is supported. Add a column of "
            "the N value.",
            columns=", ".join(column.header for column in columns),
        )
    )


def _centimetres(column: Column, table: pd.DataFrame, problems: Problems) -> Array:
    """Most drives are full ones, so the values show the unit, whatever the header says."""
    length, stated = _numbers(column, partial(parse_number, units="cm"), table, problems), column.meaning.unit
    sizes = slice(1, None) if column.meaning.numbers else slice(1)
    full = {unit: int(np.isin(length, lengths[sizes]).sum()) for unit, lengths in _FULL_DRIVES.items()}
    likely = max(("cm", "mm", "m"), key=full.__getitem__)
    unit = likely if full[likely] > full[stated or "cm"] else stated or "cm"
    if stated and unit != stated:
        cause = tr('The values of "{header}" are in {unit}, not as it says.', header=column.header, unit=unit)
        problems.add(table["source"].iloc[0], cause, Action.REPAIRED, value=column.header)
    return np.round(length * METRES[unit] * 100, 6)


def _read_soil_values(table: pd.DataFrame, bound: Bound) -> None:
    if "gamma" in table:
        # No soil weighs under 3.5 kN/m³ or over 3.5 t/m³, so the size tells the unit.
        gamma = float_column(table, "gamma")
        table["gamma"] = np.round(np.where((gamma > 0) & (gamma < 3.5), gamma * 9.8, gamma), 6)
    if "silt" in table and "clay" in table:
        table["fc"] = pd.Series(float_column(table, "fc")).fillna(table.pop("silt") + table["clay"])
    if "fc" in bound:
        fc = float_column(table, "fc")
        if bound["fc"][0].meaning.unit != "%" and ((fc > 0) & (fc < 1)).sum() >= 3 and np.nanmax(fc) <= 1:
            raise InputError(
                tr(
                    "Every value in {column} is 1 or less, so it may be a fraction. Give the fines content in percent, "
                    "with (%) in the header.",
                    column=bound["fc"][0].header,
                )
            )
