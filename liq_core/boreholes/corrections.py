"""A user's corrections to holes. They are kept apart from the imported logs, and applied to them afresh each time."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..classes import NOTE
from ..errors import InputError
from ..feedback import SILENT, Feedback
from ..fields import FIELDS
from ..files.json_files import read_document, write_document
from ..geometry.geodesy import metres_per_degree
from ..text import short_list, tr
from .checks import Boreholes, check_rows
from .problems import Problems
from .tables.join import stack_tables
from .xml_set import SAME_PLACE_M

FORMAT = 1
HOLE_FIELDS = ("lon", "lat", "elev_m", "gwl_m")
LOG_FIELDS = ("top_m", "bottom_m", "depth_m", "n", "soil", "fc", "d50", "ip", "gamma")
LIST_COLUMNS = ["bh_id", "bh_name", "change", "before", "after", "why", "date", "applied"]
_DECIMALS = 7

Values = dict[str, Any]


@dataclass(frozen=True)
class Correction:
    """All that differs in one hole from its import. With nothing in it, it takes back the ones before."""

    bh_id: str
    name: str
    place: Sequence[float]
    """Where the hole was imported. With the name, it finds the hole again if a new import changes its id."""
    why: str = ""
    date: str = ""
    excluded: bool = False
    before: Values = field(default_factory=dict)
    after: Values = field(default_factory=dict)
    rows_before: Sequence[Values] = ()
    rows_after: Sequence[Values] = ()

    @classmethod
    def from_edit(
        cls, imported: pd.DataFrame, hole: Mapping[str, Any], log: Sequence[Values], **facts: Any
    ) -> Correction:
        """What turns a hole's imported rows into these values and this log."""
        first, old = imported.iloc[0], editable_log_rows(imported)
        was = _plain(first, HOLE_FIELDS)
        changed = {name: value for name, value in _plain(hole, HOLE_FIELDS).items() if value != was[name]}
        log = [_plain(row, LOG_FIELDS) for row in log]
        return cls(
            first["bh_id"],
            hole_display_name(first),
            (was["lon"], was["lat"]),
            before={name: was[name] for name in changed},
            after=changed,
            rows_before=[row for row in old if row not in log],
            rows_after=[row for row in log if row not in old],
            **facts,
        )

    @property
    def is_empty(self) -> bool:
        return not (self.excluded or self.after or self.rows_before or self.rows_after)

    def applied_to(self, rows: pd.DataFrame) -> pd.DataFrame:
        """A changed row keeps the values that are not corrected here, such as its age, from the row it replaces."""
        tops = [row["top_m"] for row in self.rows_before]
        middles = [((row["top_m"] or 0) + (row["bottom_m"] or row["depth_m"] or 0)) / 2 for row in self.rows_after]
        replaced = rows.iloc[np.minimum(np.searchsorted(rows["bottom_m"], middles), len(rows) - 1)]
        new = [{**old, **_with_nan(own)} for old, own in zip(replaced.to_dict("records"), self.rows_after)]
        kept = rows[~rows["top_m"].round(_DECIMALS).isin(tops)]
        whole = pd.DataFrame([*kept.to_dict("records"), *new], columns=rows.columns)
        own_water = {"gwl_est": math.nan} if "gwl_m" in self.after else {}
        return whole.assign(**_with_nan(self.after), **own_water)

    def apply_and_check(self, imported: pd.DataFrame) -> Boreholes:
        """The hole as corrected. A correction that the import's checks would not pass is refused."""
        result = check_rows(self.applied_to(imported), Problems(), SILENT)
        errors = result.problems["cause"][result.problems["severity"] != NOTE]
        if len(errors) or not len(result.intervals):
            raise InputError(next(iter(errors), tr("The log has no rows. Exclude the hole instead.")))
        return result

    def describe_changes(self) -> list[tuple[str, str, str]]:
        """What was changed, from what and to what."""
        if self.excluded:
            return [(tr("Excluded"), "", "")]
        found = [(tr(FIELDS[name].label), _shown(self.before[name]), _shown(new)) for name, new in self.after.items()]
        old, new = ({row["top_m"]: row for row in rows} for rows in (self.rows_before, self.rows_after))
        for top in sorted({*old, *new}, key=lambda top: top or 0):
            both = [old.get(top, {}), new.get(top, {})]
            names = [name for name in LOG_FIELDS if both[0].get(name) != both[1].get(name)]
            was, now = (
                short_list(f"{tr(FIELDS[name].label)} {_shown(row[name])}" for name in names if row) for row in both
            )
            found.append((tr("The log from {top} m", top=_shown(top)), was, now))
        return found


def hole_display_name(row: Mapping[str, Any]) -> str:
    return str(row["bh_name"] if isinstance(row.get("bh_name"), str) else row["bh_id"])


def editable_log_rows(rows: pd.DataFrame) -> list[Values]:
    return [_plain(row, LOG_FIELDS) for row in rows.to_dict("records")]


def _plain(row: Mapping[str, Any], names: Iterable[str]) -> Values:
    def plain(value: Any) -> Any:
        return None if pd.isna(value) else value if isinstance(value, str) else round(float(value), _DECIMALS)

    return {name: plain(row.get(name)) for name in names}


def _with_nan(values: Values) -> Values:
    return {name: math.nan if value is None and name != "soil" else value for name, value in values.items()}


def _shown(value: object) -> str:
    return "-" if value is None else value if isinstance(value, str) else f"{value:.10g}"


def read_history(path: Path) -> list[Correction]:
    """Every correction in the order in which it was made."""
    try:
        entries = [Correction(**entry) for entry in read_document(path, FORMAT)["corrections"]]
        for entry in entries:
            entry.describe_changes()
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise InputError(tr("{path} is not a list of corrections. Restore it from a backup.", path=path)) from error
    return entries


def write_history(path: Path, history: Sequence[Correction]) -> None:
    write_document(path, {"format": FORMAT, "corrections": list(map(asdict, history))})


def find_corrected_hole_id(entry: Correction, holes: pd.DataFrame) -> str | None:
    """The id that the corrected hole has among `holes`, which have a row each."""
    if (holes["bh_id"] == entry.bh_id).any():
        return entry.bh_id
    apart = np.hypot(*((holes[["lon", "lat"]].to_numpy(float) - entry.place) * metres_per_degree(entry.place[1])).T)
    same = holes["bh_id"][(holes["bh_name"] == entry.name).to_numpy() & (apart <= SAME_PLACE_M)]
    return same.iloc[0] if len(same) == 1 else None


def corrections_in_force(history: Iterable[Correction], holes: pd.DataFrame) -> dict[str, Correction]:
    """The correction in force for each hole that has one, under its present id. Lost holes keep their old id."""
    latest = {find_corrected_hole_id(entry, holes) or entry.bh_id: entry for entry in history}
    return {hole: entry for hole, entry in latest.items() if not entry.is_empty}


class Corrected(NamedTuple):
    intervals: pd.DataFrame
    holes: pd.DataFrame
    """A row for each hole, the excluded ones too."""
    changes: pd.DataFrame


def apply_corrections(boreholes: Boreholes, history: Sequence[Correction], feedback: Feedback) -> Corrected:
    rows = boreholes.intervals
    places = rows.groupby("bh_id", sort=False).indices
    fixed, excluded, changes = dict[str, pd.DataFrame](), set[str](), []
    for hole, entry in corrections_in_force(history, rows.drop_duplicates("bh_id")).items():
        if hole not in places:
            feedback.warn(tr("The corrected hole {name} is no longer among the logs.", name=entry.name))
        else:
            own = rows.iloc[places[hole]]
            now, log = _plain(own.iloc[0], entry.before), editable_log_rows(own)
            if now != entry.before or any(row not in log for row in entry.rows_before):
                feedback.warn(
                    tr("The log of {name} has changed since it was corrected. Check the correction.", name=entry.name)
                )
            try:
                fixed[hole] = own if entry.excluded else entry.apply_and_check(own).intervals
            except InputError as error:
                raise InputError(
                    tr(
                        "The correction of {name} does not fit its log: {cause} Correct the hole again.",
                        name=entry.name,
                        cause=error,
                    )
                ) from error
            excluded |= {hole} if entry.excluded else set()
        changes += [
            (hole, entry.name, *change, entry.why, entry.date, int(hole in places))
            for change in entry.describe_changes()
        ]
    whole = (
        stack_tables([rows[~rows["bh_id"].isin(fixed)], *fixed.values()]).sort_values("bh_id", kind="stable")
        if fixed
        else rows
    )
    holes = whole.drop_duplicates("bh_id")[["bh_id", "bh_name", "lon", "lat", "elev_m", "gwl_m", "source"]]
    holes = holes.assign(
        end_m=whole.groupby("bh_id", sort=False)["bottom_m"].max().to_numpy(),
        review=[
            ("excluded" if hole in excluded else "corrected") if hole in fixed else None for hole in holes["bh_id"]
        ],
    )
    if len(excluded) == len(holes):
        raise InputError(tr("Every hole is excluded. Take back an exclusion."))
    feedback.info(
        tr(
            "{corrected:,} holes are corrected, and {excluded:,} excluded.",
            corrected=len(fixed) - len(excluded),
            excluded=len(excluded),
        )
    )
    return Corrected(whole[~whole["bh_id"].isin(excluded)], holes, pd.DataFrame(changes, columns=LIST_COLUMNS))
