"""The problems of an import: what was wrong with the input, how serious it is, and what was done about it."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, object_array
from ..classes import ERROR, NOTE, SEVERITIES, WARNING
from ..feedback import Feedback
from ..files.values import to_label
from ..text import mark, short_list, tr

COLUMNS = ["source", "bh_id", "row", "cause", "action", "lon", "lat", "severity", "value"]
_MAX_GROUPS_LOGGED = 30
_MAX_VALUE_LENGTH = 200
_MAX_VALUE_LENGTH_IN_TEXT = 120
_NO_POSITION = (math.nan, math.nan)


class Action(Enum):
    """What was done about a problem. An error loses data, a warning asks for a check, and a note is a safe repair."""

    FILE_REFUSED = ERROR, mark("File not imported")
    TABLE_UNUSED = ERROR, mark("Table not used")
    HOLE_LEFT_OUT = ERROR, mark("Borehole left out")
    ROW_LEFT_OUT = ERROR, mark("Row left out")
    TEST_LEFT_OUT = ERROR, mark("Test left out")
    VALUE_UNUSED = ERROR, mark("Value not used")
    COLUMN_UNUSED = WARNING, mark("Column not read")
    SAMPLES_UNUSED = WARNING, mark("Samples not used")
    FINES_UNUSED = WARNING, mark("Its fines content is not used")
    HEIGHT_UNUSED = WARNING, mark("Height not used for the ground surface")
    KEPT = WARNING, mark("Imported as it is")
    FLAGGED = WARNING, mark("Imported as it is, and flagged")
    NEIGHBOURS_WATER_USED = WARNING, mark("Flagged; cells and buildings use the neighbours' depth")
    UNTESTED = WARNING, mark("Imported; its sand cannot be assessed")
    AS_SAND = WARNING, mark("Assessed as sand")
    AS_JGD = WARNING, mark("Taken as the world geodetic system (JGD)")
    AS_VERTICAL = WARNING, mark("Depths taken as vertical")
    AT_SURFACE = WARNING, mark("Taken as at the surface")
    SEPARATE_HOLE = WARNING, mark("Imported as the separate borehole {value}")
    READ_AS_BLOWS = WARNING, mark("Read as blows over centimetres")
    LOWER_N_USED = WARNING, mark("The lower N is used")
    SMALLEST_USED = WARNING, mark("The smallest is used")
    SHALLOWER_USED = WARNING, mark("The shallower is used")
    REPAIRED = NOTE, mark("Repaired")
    SWAPPED_BACK = NOTE, mark("Swapped back")
    ROW_SKIPPED = NOTE, mark("Row left out")
    STRATUM_SKIPPED = NOTE, mark("Stratum left out")
    DUPLICATE = NOTE, mark("Duplicate not imported")

    def __init__(self, severity: str, description: str) -> None:
        self.severity = severity
        self.description = description


class Problem(NamedTuple):
    source: str
    hole_id: str | None
    row: float
    """The row's number in its file, or NaN."""
    cause: str
    """The text "{value}" in it stands for `value`, so that all problems of one kind have the same cause."""
    action: Action
    value: str | None
    lonlat: tuple[float, float] = _NO_POSITION

    @property
    def cause_text(self) -> str:
        return self._with_value(self.cause)

    @property
    def action_text(self) -> str:
        return self._with_value(tr(self.action.description))

    def _with_value(self, text: str) -> str:
        return text.replace("{value}", (self.value or "")[:_MAX_VALUE_LENGTH_IN_TEXT])


@dataclass
class Problems:
    """Collects the problems of one import."""

    records: list[Problem] = field(default_factory=list)

    def add(
        self,
        source: str,
        cause: str,
        action: Action,
        hole: str | None = None,
        row: float = math.nan,
        value: object = None,
        lonlat: tuple[float, float] = _NO_POSITION,
    ) -> None:
        value_text = to_label(round(value, 6) if isinstance(value, float) else value)
        if value_text is not None:
            value_text = value_text[:_MAX_VALUE_LENGTH]
        self.records.append(Problem(source, hole, row, cause, action, value_text, lonlat))

    def add_hole(self, hole: pd.Series, cause: str, action: Action, value: object) -> None:
        """Add a problem for a borehole, given by its first row."""
        self.add(hole["source"], cause, action, hole["bh_id"], hole["row"], value)

    def refuse_file(self, source: str, cause: str, lonlat: tuple[float, float] = _NO_POSITION) -> None:
        self.add(source, cause, Action.FILE_REFUSED, lonlat=lonlat)

    def add_rows(
        self, table: pd.DataFrame, mask: Array, cause: str, action: Action, values: Array | None = None
    ) -> None:
        """Add a problem for each row where `mask` is true. `mask` and `values` have an entry for every row."""
        indices = np.flatnonzero(mask)
        if not len(indices):
            return
        rows = table.iloc[indices]
        for index, source, hole_id, row_number in zip(indices, rows["source"], rows["bh_id"], rows["row"]):
            value = None if values is None else values[index]
            self.add(source, cause, action, to_label(hole_id), row_number, value)

    def add_unreadable_cells(
        self, table: pd.DataFrame, mask: Array, header: str, cells: Array, advice: str = ""
    ) -> None:
        """Add a problem for each of a column's `cells` where `mask` is true."""
        cause = tr('"{value}" in the column {column} cannot be read.', value="{value}", column=" ".join(header.split()))
        self.add_rows(table, mask, f"{cause} {advice}".strip(), Action.VALUE_UNUSED, cells)

    def to_table(self, *hole_tables: pd.DataFrame) -> pd.DataFrame:
        """Return the PROBLEMS table, the most serious first. `hole_tables` give the boreholes' positions."""
        rows = [
            (
                problem.source,
                problem.hole_id,
                problem.row,
                problem.cause_text,
                problem.action_text,
                *problem.lonlat,
                problem.action.severity,
                problem.value,
            )
            for problem in self.records
        ]
        table = pd.DataFrame(rows, columns=COLUMNS).astype({"row": float, "lon": float, "lat": float})
        positions = pd.concat([holes[["bh_id", "lon", "lat"]].drop_duplicates("bh_id") for holes in hole_tables])
        positions = positions.drop_duplicates("bh_id").set_index("bh_id")
        hole_lonlat = positions.reindex(object_array(table["bh_id"])).to_numpy(float)
        table[["lon", "lat"]] = np.where(np.isnan(hole_lonlat), table[["lon", "lat"]], hole_lonlat)
        table["order"] = [_severity_order(severity) for severity in table["severity"]]
        return table.sort_values(["order", "source", "row"], kind="stable", ignore_index=True)[COLUMNS]

    def log_summary(self, feedback: Feedback) -> None:
        """Write one line for each kind of problem, the most serious first."""
        groups: dict[tuple[Action, str], list[Problem]] = {}
        for problem in sorted(self.records, key=lambda problem: _severity_order(problem.action.severity)):
            # Causes that differ only in their numbers are of one kind.
            letters = "".join(filter(str.isalpha, problem.cause))
            groups.setdefault((problem.action, letters), []).append(problem)
        for group in list(groups.values())[:_MAX_GROUPS_LOGGED]:
            first = group[0]
            severity = first.action.severity
            where = short_list(dict.fromkeys(problem.hole_id or problem.source for problem in group), 5)
            if len(group) > 1:
                where = tr("{count:,} like this", count=len(group)) + ": " + where
            line = f"{tr(SEVERITIES[severity])}: {first.cause_text} ({first.action_text}) [{where}]"
            if severity == NOTE:
                feedback.info(line)
            else:
                feedback.warn(line)


def _severity_order(severity: str) -> int:
    return list(SEVERITIES).index(severity)


def first_row_per_hole(table: pd.DataFrame, mask: Array) -> Array:
    """Return `mask` with only its first true row in each borehole left true."""
    is_first = np.zeros(len(table), dtype=bool)
    is_first[np.flatnonzero(mask)] = ~table["bh_id"][mask].duplicated().to_numpy()
    return is_first


def describe_problem(problem: Any) -> str:
    """Return one line of text for a row of the PROBLEMS table, as `itertuples` gives it."""
    row = None if np.isnan(problem.row) else tr("row {row}", row=int(problem.row))
    where = short_list(part for part in (problem.source, problem.bh_id, row) if isinstance(part, str))
    return f"{where}: {problem.cause} ({problem.action})"
