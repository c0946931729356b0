"""Convert columns of cells, as they were typed, to columns of numbers in the engine's units."""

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
from .column_selection import Column, ColumnsByField
from .headers import METRES_PER_UNIT, PLANE_FIELDS, POSITION_FIELDS
from .levels import read_levels
from .table_attributes import set_source_columns, source_name

_Parser = Callable[[Any], float]


def _parse_half_turns(cell: Any) -> float:
    return 0.0 if "自沈" in comparable_text(cell) else parse_number(cell, "回")


def _parse_blows(cell: Any) -> float:
    blows, _ = parse_blows_and_penetration(cell)
    return blows


def _parse_penetration_after_blows(cell: Any) -> float:
    """The 12 cm of 50/12, or NaN for a plain count."""
    _, penetration_cm = parse_blows_and_penetration(cell)
    return penetration_cm


def _parse_penetration(cell: Any) -> float:
    return parse_number(cell, "cm")


_UNIT_FACTORS: dict[str, dict[str, float]] = {
    **{field: {"um": 0.001, "cm": 10.0, "m": 1000.0} for field in ("d50", "d10")},
    **dict.fromkeys(PLANE_FIELDS, METRES_PER_UNIT),
    **{field: {"min": 1 / 60, "sec": 1 / 3600} for field in ("lon", "lat")},
    "thickness": METRES_PER_UNIT,
    "gamma": {"kg/m3": 0.0098, "pcf": 0.157087},
}
"""For each field, the factor from a header's unit to the engine's: mm, m, degrees or kN/m³."""
_FIELD_PARSERS: dict[str, _Parser] = {
    **dict.fromkeys(PLANE_FIELDS, partial(parse_number, units="m")),
    **dict.fromkeys(("n", "n_converted"), parse_n_value),
    **dict.fromkeys(("gwl_est", "sounding"), parse_number),
    **dict.fromkeys(("turns", "nsw"), _parse_half_turns),
    **dict.fromkeys(("fc", "silt", "clay"), partial(parse_number, units="%")),
    **dict.fromkeys(("d50", "d10"), partial(parse_number, units="mm")),
    "thickness": partial(parse_number, units="m"),
    "wsw": partial(parse_number, units="kn|kgf?|n"),
    "ip": parse_plasticity_index,
    "gamma": partial(parse_number, units=r"kn/m3|tf?/m3|g/cm3"),
}
_ANGLE_PARSER_BY_UNIT: dict[str, _Parser] = {
    "dms": parse_packed_degrees,
    "min": partial(parse_number, units="['分]"),
    "sec": partial(parse_number, units='["秒]'),
}
_FULL_DRIVE_CM = 30.0
_FULL_DRIVE_BY_UNIT = {"cm": (30,), "mm": (300,), "m": (0.3,), "in": (12,)}
_FULL_STEPS_BY_UNIT = {"cm": (10, 15), "mm": (100, 150), "m": (0.1, 0.15), "in": (6,)}
_BLOW_LIMITS = (REFUSAL_N, 60)
"""The counts at which a test is stopped."""
_MAX_DENSITY_T_M3 = 3.5
_GRAVITY_M_S2 = 9.8
_MIN_FRACTIONS_TO_REFUSE = 3
_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
# These are the forms in which Excel shows an id such as 1-2 after it has made it a date.
_DATE = re.compile(
    r"(?i)\d{4}([-/])\d\d?\1\d\d?( 0?0:00(:00)?)?|\d\d?月\d\d?日" + rf"|\d\d?-(?:{_MONTHS})|(?:{_MONTHS})-\d\d"
)


def parse_columns(
    selected: ColumnsByField, source: str, row_numbers: Array, problems: Problems, feedback: Feedback
) -> pd.DataFrame:
    """A table of `source`, `row` and the fields that are selected. A cell that cannot be read is a problem and NaN."""
    table = pd.DataFrame({"source": source, "row": row_numbers})
    _read_texts(table, selected)
    _report_ids_that_are_dates(table, selected["bh_id"][0], problems)
    for field, columns in selected.items():
        if field in _FIELD_PARSERS:
            feedback.step(0)
            table[field] = _parse_numbers(columns[0], _FIELD_PARSERS[field], table, problems)
    _read_position(table, selected, problems)
    read_levels(table, selected, problems)
    _read_n_values(table, selected, problems)
    _complete_soil_values(table, selected)
    set_source_columns(table, selected)
    return table


def _parse_numbers(column: Column, parser: _Parser, table: pd.DataFrame, problems: Problems) -> Array:
    """A column's numbers, multiplied by the factor of its header's unit."""
    field = column.meaning.field
    factor = _UNIT_FACTORS.get(str(field), {}).get(column.meaning.unit, 1.0)
    # Even a numeric position needs its parser, because it may be packed degrees, minutes and seconds.
    if column.cells.dtype.kind in "fiu" and field not in ("lon", "lat"):
        return np.where(np.isinf(column.cells), np.nan, column.cells) * factor
    values, unreadable = parse_column(column.cells, parser)
    advice = ""
    if field in ("n", "n_converted", "blows"):
        advice = tr("If Excel made it a date, format the column as text and type it again.")
    problems.add_unreadable_cells(table, unreadable, column.header, column.cells, advice)
    return values * factor


def _read_texts(table: pd.DataFrame, selected: ColumnsByField) -> None:
    for field in ("bh_id", "bh_name", "soil", "notes", "datum"):
        if field in selected:
            table[field] = pd.Series(to_labels(selected[field][0].cells), dtype=object)
    if "age" in selected:
        # A blank cell has the code -1, which selects the None at the end.
        codes, names = pd.factorize(object_array(selected["age"][0].cells))
        table["age"] = pd.Series(object_array([*map(parse_age, names), None])[codes], dtype=object)
    if "soil" in table:
        blank_names = [name for name in table["soil"].unique() if is_blank(name)]
        table["soil"] = table["soil"].mask(table["soil"].isin(blank_names))


def _report_ids_that_are_dates(table: pd.DataFrame, id_column: Column, problems: Problems) -> None:
    distinct_ids = table["bh_id"].dropna().drop_duplicates()
    date_rows = [row for row, hole_id in distinct_ids.items() if _DATE.fullmatch(hole_id)]
    if not date_rows:
        return
    # The text ids of a borehole layer were checked when it was imported.
    if id_column.header == "bh_id" and not isinstance(id_column.cells[date_rows[0]], datetime.date):
        return
    cause = tr(
        'The id "{value}" is a date, as Excel makes of 1-2. Format the column as text and type the ids again.',
        value="{value}",
    )
    problems.add_rows(table, table.index.isin(date_rows), cause, Action.KEPT, object_array(table["bh_id"]))


def _read_position(table: pd.DataFrame, selected: ColumnsByField, problems: Problems) -> None:
    """Set `lon` and `lat`, and the `datum` and the `zone` that the headers state."""
    for field in ("lon", "lat"):
        if field in selected:
            parts_deg = [
                _parse_numbers(column, _ANGLE_PARSER_BY_UNIT.get(column.meaning.unit, parse_degrees), table, problems)
                for column in selected[field]
            ]
            table[field] = np.sum(parts_deg, axis=0)
    meanings = [column.meaning for field in POSITION_FIELDS for column in selected.get(field, ())]
    header_datums = {meaning.datum for meaning in meanings if meaning.datum}
    if len(header_datums) > 1:
        raise InputError(tr("The position's columns name different datums. Choose one pair under Column corrections."))
    if header_datums:
        row_datums = pd.Series(object_array(table["datum"]) if "datum" in table else None, table.index, object)
        table["datum"] = row_datums.where(row_datums.notna(), header_datums.pop())
    zones = {meaning.zone for meaning in meanings if meaning.zone}
    if zones:
        table["zone"] = float(min(zones))


def _read_n_values(table: pd.DataFrame, selected: ColumnsByField, problems: Problems) -> None:
    """N is taken as given, or computed from the blows where it is blank. A refusal takes the converted N."""
    for column in selected.get("n", ()):
        _restore_n_from_excel_fractions(table, column, problems)
    if "wsw" in selected and "penetration" in selected:
        # In a sounding, the penetration is the length of the step.
        column = selected["penetration"][0]
        step_length = _parse_numbers(column, _parse_penetration, table, problems)
        table["step_m"] = step_length * METRES_PER_UNIT[column.meaning.unit or "cm"]
    elif "blows" in selected:
        computed_n = _n_from_blow_columns(table, selected, problems)
        table["n"] = pd.Series(float_column(table, "n")).fillna(pd.Series(computed_n))
    elif "penetration" in selected and "n" in table:
        _convert_raw_blow_counts(table, selected["penetration"][0], problems)
    if "n_converted" in table:
        n = float_column(table, "n")
        converted_n = table.pop("n_converted").to_numpy()
        use_converted = np.isnan(n) | ((n >= REFUSAL_N) & (converted_n > n))
        table["n"] = np.where(use_converted, converted_n, n)
    n_columns = [*selected.get("n", ()), *selected.get("n_converted", ())]
    if any("sounding" in column.meaning.keywords for column in n_columns):
        table["sounding"] = 1.0


def _restore_n_from_excel_fractions(table: pd.DataFrame, column: Column, problems: Problems) -> None:
    """Excel stores 50/12 as 4.17. Such a cell is read as 50 blows over 12 cm."""
    if column.cells.dtype != object or ShownAsFraction not in set(map(type, column.cells)):
        return
    texts = object_array([cell.fraction_text if isinstance(cell, ShownAsFraction) else None for cell in column.cells])
    is_fraction = ~pd.isna(texts)
    cause = tr("Excel made a fraction of the N value {value}. Check it against the log.", value="{value}")
    problems.add_rows(table, is_fraction, cause, Action.READ_AS_BLOWS, texts)
    restored_n, _ = parse_column(texts, parse_n_value)
    table["n"] = np.where(is_fraction, restored_n, table["n"])


def _convert_raw_blow_counts(table: pd.DataFrame, penetration_column: Column, problems: Problems) -> None:
    """Convert to 30 cm each N value that is clearly still the count of blows over another penetration."""
    n = float_column(table, "n")
    penetration_cm = _read_penetration_cm(penetration_column, table, problems)
    stopped_at_limit = np.isin(n, _BLOW_LIMITS) & (penetration_cm < _FULL_DRIVE_CM)
    whole_count_over_long_drive = (n > 0) & (n % 1 == 0) & (penetration_cm > _FULL_DRIVE_CM)
    is_raw_count = stopped_at_limit | whole_count_over_long_drive
    cause = tr("The N value {value} is a count of blows over more or less than 30 cm.", value="{value}")
    problems.add_rows(table, is_raw_count, cause, Action.READ_AS_BLOWS, n)
    table["n"] = np.where(is_raw_count, list(map(n_from_blows, n, penetration_cm)), n)


def _n_from_blow_columns(table: pd.DataFrame, selected: ColumnsByField, problems: Problems) -> Array:
    """N from the blows and the penetration, each given for the whole drive or for each of its steps."""
    blow_columns = _steps_that_count(selected["blows"])
    penetration_columns = _steps_that_count(selected.get("penetration", []))
    # These arrays have a row for each step and a column for each test.
    blows = np.array([_parse_numbers(column, _parse_blows, table, problems) for column in blow_columns])
    typed_cm = np.array([parse_column(column.cells, _parse_penetration_after_blows)[0] for column in blow_columns])
    unreadable = np.array([parse_column(column.cells, _parse_blows)[1] for column in blow_columns])

    is_unknown = np.isnan(blows).all(axis=0) | unreadable.any(axis=0)
    total_blows = np.where(is_unknown, np.nan, np.nansum(blows, axis=0))
    if len(blow_columns) > 1:
        full_step_cm = np.where(np.isnan(blows), 0.0, _FULL_DRIVE_CM / len(blow_columns))
        penetration_cm = np.where(np.isnan(typed_cm), full_step_cm, typed_cm).sum(axis=0)
        # One blow that drove the sampler all the way is often written in the first step alone.
        is_full_drive = (total_blows < REFUSAL_N) & np.isnan(typed_cm).all(axis=0)
        penetration_cm = np.where(is_full_drive, _FULL_DRIVE_CM, penetration_cm)
    else:
        penetration_cm = typed_cm[0]
    if penetration_columns:
        stated_cm = np.array([_read_penetration_cm(column, table, problems) for column in penetration_columns])
        penetration_cm = np.where(np.isnan(stated_cm).all(axis=0), penetration_cm, np.nansum(stated_cm, axis=0))
    penetration_cm = np.nan_to_num(penetration_cm, nan=_FULL_DRIVE_CM)
    return np.array(list(map(n_from_blows, total_blows, penetration_cm)))


def _step_length(column: Column) -> float | None:
    """The length of the range in a header such as 10-20, in the header's unit. None if it has no range."""
    numbers = column.meaning.numbers
    return numbers[1] - numbers[0] if len(numbers) == 2 else None


def _steps_that_count(columns: list[Column]) -> list[Column]:
    """The columns that make up the 30 cm of a drive."""
    # The lengths are in centimetres, millimetres or inches.
    lengths = {_step_length(column) for column in columns}
    if len(columns) < 2 and lengths <= {None, 30, 300}:
        return columns
    # Three steps of no stated length are of 10 cm in a Japanese log. In an English log they may be of 15 cm.
    is_japanese = not any(column.header.isascii() for column in columns)
    if len(columns) == 3 and (lengths in ({10}, {100}) or (lengths == {None} and is_japanese)):
        return columns
    if len(columns) in (2, 3) and lengths in ({15}, {150}, {6}):
        # Of three steps of 15 cm, the first only seats the sampler.
        return sorted(columns, key=lambda column: column.meaning.numbers)[-2:]
    raise InputError(
        tr(
            "The columns {columns} are not the steps of a 30 cm drive in a form that is supported. Add a column of "
            "the N value.",
            columns=", ".join(column.header for column in columns),
        )
    )


def _read_penetration_cm(column: Column, table: pd.DataFrame, problems: Problems) -> Array:
    """Most drives are full ones, so the values show their unit, whatever the header states."""
    penetration = _parse_numbers(column, _parse_penetration, table, problems)
    full_lengths = _FULL_STEPS_BY_UNIT if column.meaning.numbers else _FULL_DRIVE_BY_UNIT
    full_counts = {unit: int(np.isin(penetration, lengths).sum()) for unit, lengths in full_lengths.items()}
    likeliest_unit = max(("cm", "mm", "m"), key=lambda unit: full_counts[unit])
    unit = column.meaning.unit or "cm"
    if full_counts[likeliest_unit] > full_counts[unit]:
        unit = likeliest_unit
        if column.meaning.unit:
            cause = tr('The values of "{header}" are in {unit}, not as it says.', header=column.header, unit=unit)
            problems.add(source_name(table), cause, Action.REPAIRED, value=column.header)
    return np.round(penetration * METRES_PER_UNIT[unit] * 100, 6)


def _complete_soil_values(table: pd.DataFrame, selected: ColumnsByField) -> None:
    """Convert densities to unit weights, and fill a blank fines content from the silt and the clay."""
    if "gamma" in table:
        # No soil weighs under 3.5 kN/m³ or over 3.5 t/m³, so the size of a value shows its unit.
        gamma = float_column(table, "gamma")
        is_density = (gamma > 0) & (gamma < _MAX_DENSITY_T_M3)
        table["gamma"] = np.round(np.where(is_density, gamma * _GRAVITY_M_S2, gamma), 6)
    if "silt" in table and "clay" in table:
        table["fc"] = pd.Series(float_column(table, "fc")).fillna(table.pop("silt") + table["clay"])
    if "fc" in selected:
        _refuse_fines_as_fractions(float_column(table, "fc"), selected["fc"][0])


def _refuse_fines_as_fractions(fc: Array, column: Column) -> None:
    fraction_count = ((fc > 0) & (fc < 1)).sum()
    if column.meaning.unit != "%" and fraction_count >= _MIN_FRACTIONS_TO_REFUSE and np.nanmax(fc) <= 1:
        raise InputError(
            tr(
                "Every value in {column} is 1 or less, so it may be a fraction. Give the fines content in percent, "
                "with (%) in the header.",
                column=column.header,
            )
        )
