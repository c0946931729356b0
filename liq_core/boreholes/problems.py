"""The record of what was wrong with the input, how much it matters, and what was done about it."""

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
_GROUPS_LOGGED = 30


class Action(Enum):
    """An error loses data, a warning asks for a check, and a note tells of a sure repair."""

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
    NEIGHBOURS_WATER = WARNING, mark("Flagged; cells and buildings use the neighbours' depth")
    UNTESTED = WARNING, mark("Imported; its sand cannot be assessed")
    AS_SAND = WARNING, mark("Assessed as sand")
    AS_JGD = WARNING, mark("Taken as the world geodetic system (JGD)")
    AS_VERTICAL = WARNING, mark("Depths taken as vertical")
    AT_SURFACE = WARNING, mark("Taken as at the surface")
    SEPARATE_HOLE = WARNING, mark("Imported as the separate hole {value}")
    READ_AS_BLOWS = WARNING, mark("Read as blows over centimetres")
    LOWER_N = WARNING, mark("The lower N is used")
    SMALLEST = WARNING, mark("The smallest is used")
    SHALLOWER_USED = WARNING, mark("The shallower is used")
    REPAIRED = NOTE, mark("Repaired")
    SWAPPED_BACK = NOTE, mark("Swapped back")
    ROW_SKIPPED = NOTE, mark("Row left out")
    STRATUM_SKIPPED = NOTE, mark("Stratum left out")
    DUPLICATE = NOTE, mark("Duplicate not imported")


class Problem(NamedTuple):
    source: str
    hole: str | None
    row: float
    cause: str
    """"{value}" in it stands for the value, so that problems of one kind have one cause."""
    action: Action
    value: str | None
    lonlat: tuple[float, float] = (math.nan, math.nan)


@dataclass
class Problems:
    records: list[Problem] = field(default_factory=list)

    def add(
        self,
        source: str,
        cause: str,
        action: Action,
        hole: str | None = None,
        row: float = math.nan,
        value: object = None,
        lonlat: tuple[float, float] = (math.nan, math.nan),
    ) -> None:
        shown = to_label(round(value, 6) if isinstance(value, float) else value)
        self.records.append(Problem(source, hole, row, cause, action, shown and shown[:200], lonlat))

    def add_hole(self, hole: pd.Series, cause: str, action: Action, value: object) -> None:
        self.add(hole["source"], cause, action, hole["bh_id"], hole["row"], value)

    def refuse_file(self, source: str, cause: str, lonlat: tuple[float, float] = (math.nan, math.nan)) -> None:
        self.add(source, cause, Action.FILE_REFUSED, lonlat=lonlat)

    def add_rows(
        self, table: pd.DataFrame, chosen: Array, cause: str, action: Action, values: Array | None = None
    ) -> None:
        """A record for each chosen row of `table`, with that row's entry in `values`."""
        indices = np.flatnonzero(chosen)
        if len(indices):
            picked = table.iloc[indices]
            for index, source, hole, row in zip(indices, picked["source"], picked["bh_id"], picked["row"]):
                self.add(source, cause, action, to_label(hole), row, None if values is None else values[index])

    def add_unreadable_cells(
        self, table: pd.DataFrame, chosen: Array, header: str, cells: Array, advice: str = ""
    ) -> None:
        cause = tr('"{value}" in the column {column} cannot be read.', value="{value}", column=" ".join(header.split()))
        self.add_rows(table, chosen, f"{cause} {advice}".strip(), Action.VALUE_UNUSED, cells)

    def table(self, *holes: pd.DataFrame) -> pd.DataFrame:
        """The gravest first, with the position of each hole that is among `holes`."""
        rows = [
            (
                *(own.source, own.hole, own.row, _filled(own.cause, own), _filled(tr(own.action.value[1]), own)),
                *(*own.lonlat, own.action.value[0], own.value),
            )
            for own in self.records
        ]
        frame = pd.DataFrame(rows, columns=COLUMNS).astype({"row": float, "lon": float, "lat": float})
        places = pd.concat([part[["bh_id", "lon", "lat"]].drop_duplicates("bh_id") for part in holes])
        known = places.drop_duplicates("bh_id").set_index("bh_id").reindex(object_array(frame["bh_id"])).to_numpy(float)
        frame[["lon", "lat"]] = np.where(np.isnan(known), frame[["lon", "lat"]], known)
        frame["order"] = [list(SEVERITIES).index(severity) for severity in frame["severity"]]
        return frame.sort_values(["order", "source", "row"], kind="stable", ignore_index=True)[COLUMNS]

    def log(self, feedback: Feedback) -> None:
        """A line for each kind of problem."""
        groups: dict[tuple[Action, str], list[Problem]] = {}
        for own in sorted(self.records, key=lambda own: list(SEVERITIES).index(own.action.value[0])):
            groups.setdefault((own.action, "".join(filter(str.isalpha, own.cause))), []).append(own)
        for (action, _), alike in list(groups.items())[:_GROUPS_LOGGED]:
            first, (severity, done) = alike[0], action.value
            line = f"{tr(SEVERITIES[severity])}: {_filled(first.cause, first)} ({_filled(tr(done), first)})"
            places = short_list(dict.fromkeys(own.hole or own.source for own in alike), 5)
            count = tr("{count:,} like this", count=len(alike)) + ": " if alike[1:] else ""
            (feedback.info if severity == NOTE else feedback.warn)(f"{line} [{count}{places}]")


def _filled(text: str, problem: Problem) -> str:
    return text.replace("{value}", (problem.value or "")[:120])


def first_row_per_hole(table: pd.DataFrame, chosen: Array) -> Array:
    """The first of the chosen rows in each hole."""
    first = np.zeros(len(table), dtype=bool)
    first[np.flatnonzero(chosen)] = ~table["bh_id"][chosen].duplicated().to_numpy()
    return first


def describe_problem(problem: Any) -> str:
    row = None if np.isnan(problem.row) else tr("row {row}", row=int(problem.row))
    place = short_list(part for part in (problem.source, problem.bh_id, row) if isinstance(part, str))
    return f"{place}: {problem.cause} ({problem.action})"
