"""A user's corrections to boreholes. They are stored apart from the imported logs, and applied again on each run."""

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
from ..text import short_list, tr
from .checks import Boreholes, check_rows
from .hole_finder import HoleFinder, HoleIdentity, describe_tests, hole_display_name
from .problems import Problems
from .tables.join import stack_tables

FORMAT = 2
"""Format 1 had no `tests` and no `duplicate_count`."""
HOLE_FIELDS = ("lon", "lat", "elev_m", "gwl_m")
LOG_FIELDS = ("top_m", "bottom_m", "depth_m", "n", "soil", "fc", "d50", "ip", "gamma")
_CHANGE_COLUMNS = ["bh_id", "bh_name", "change", "before", "after", "why", "date", "applied"]
_DECIMALS = 7

Values = dict[str, Any]
"""Values by field name, as JSON can store them: text, a rounded number, or None for a blank."""


class Change(NamedTuple):
    """One line of the list of changes, as text."""

    subject: str
    before: str
    after: str


@dataclass(frozen=True)
class Correction:
    """Every difference between one borehole and its import. An empty correction cancels the earlier ones.

    The names of the fields are the keys in the file of corrections.
    """

    bh_id: str
    name: str
    place: Sequence[float]
    """The imported longitude and latitude."""
    why: str = ""
    date: str = ""
    excluded: bool = False
    before: Values = field(default_factory=dict)
    """The imported values of those HOLE_FIELDS that were changed."""
    after: Values = field(default_factory=dict)
    rows_before: Sequence[Values] = ()
    """The imported rows of the log that were changed or removed."""
    rows_after: Sequence[Values] = ()
    """The rows of the log that were changed or added."""
    tests: str = ""
    """The imported depth and N of each test. With the place and the name, they identify the borehole."""
    duplicate_count: int = 0
    """As in `HoleIdentity`."""

    @classmethod
    def from_edit(
        cls,
        imported: pd.DataFrame,
        hole: Mapping[str, Any],
        log: Sequence[Values],
        *,
        why: str = "",
        date: str = "",
        excluded: bool = False,
    ) -> Correction:
        """Return the correction that gives a borehole's `imported` rows the HOLE_FIELDS of `hole`, and this `log`."""
        first_row = imported.iloc[0]
        old_values = _json_values(first_row, HOLE_FIELDS)
        new_values = _json_values(hole, HOLE_FIELDS)
        changed_values = {name: value for name, value in new_values.items() if value != old_values[name]}
        old_log = editable_log_rows(imported)
        new_log = [_json_values(row, LOG_FIELDS) for row in log]
        return cls(
            bh_id=first_row["bh_id"],
            name=hole_display_name(first_row),
            place=(old_values["lon"], old_values["lat"]),
            why=why,
            date=date,
            excluded=excluded,
            before={name: old_values[name] for name in changed_values},
            after=changed_values,
            rows_before=[row for row in old_log if row not in new_log],
            rows_after=[row for row in new_log if row not in old_log],
            tests=describe_tests(imported),
        )

    @property
    def hole(self) -> HoleIdentity:
        lon, lat = self.place
        return HoleIdentity(
            self.bh_id, str(self.name), (float(lon), float(lat)), str(self.tests), int(self.duplicate_count)
        )

    @property
    def is_empty(self) -> bool:
        return not (self.excluded or self.after or self.rows_before or self.rows_after)

    def applied_to(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Return a borehole's rows with this correction applied, neither sorted nor checked.

        A changed row takes the values that cannot be edited, such as its age, from the imported row at its middle.
        """
        middles_m = [((row["top_m"] or 0) + (row["bottom_m"] or row["depth_m"] or 0)) / 2 for row in self.rows_after]
        replaced_rows = rows.iloc[np.minimum(np.searchsorted(rows["bottom_m"], middles_m), len(rows) - 1)]
        new_rows = [
            {**replaced_row, **_table_values(edited_row)}
            for replaced_row, edited_row in zip(replaced_rows.to_dict("records"), self.rows_after)
        ]
        removed_tops_m = [row["top_m"] for row in self.rows_before]
        unchanged_rows = rows[~rows["top_m"].round(_DECIMALS).isin(removed_tops_m)]
        corrected = pd.DataFrame([*unchanged_rows.to_dict("records"), *new_rows], columns=rows.columns)
        hole_values = _table_values(self.after)
        if "gwl_m" in self.after:
            # A water depth that the user entered is no longer an estimate.
            hole_values["gwl_est"] = math.nan
        return corrected.assign(**hole_values)

    def apply_and_check(self, imported: pd.DataFrame) -> Boreholes:
        """Return the corrected borehole. Raise InputError if the import's checks give an error or a warning."""
        corrected = check_rows(self.applied_to(imported), Problems(), SILENT)
        causes = corrected.problems["cause"][corrected.problems["severity"] != NOTE]
        if len(causes):
            raise InputError(causes.iloc[0])
        if not len(corrected.intervals):
            raise InputError(tr("The log has no rows. Exclude the borehole instead."))
        return corrected

    def describe_changes(self) -> list[Change]:
        if self.excluded:
            return [Change(tr("Excluded"), "", "")]
        changes = [
            Change(tr(FIELDS[name].label), _format_value(self.before[name]), _format_value(new_value))
            for name, new_value in self.after.items()
        ]
        old_rows = {row["top_m"]: row for row in self.rows_before}
        new_rows = {row["top_m"]: row for row in self.rows_after}
        for top_m in sorted({*old_rows, *new_rows}, key=lambda top_m: top_m or 0):
            old_row = old_rows.get(top_m, {})
            new_row = new_rows.get(top_m, {})
            changed_fields = [name for name in LOG_FIELDS if old_row.get(name) != new_row.get(name)]
            subject = tr("The log from {top} m", top=_format_value(top_m))
            changes.append(Change(subject, _format_row(old_row, changed_fields), _format_row(new_row, changed_fields)))
        return changes


def editable_log_rows(rows: pd.DataFrame) -> list[Values]:
    """Return the LOG_FIELDS of each row, in the form that a correction stores."""
    return [_json_values(row, LOG_FIELDS) for row in rows.to_dict("records")]


def _json_values(row: Mapping[str, Any], names: Iterable[str]) -> Values:
    return {name: _json_value(row.get(name)) for name in names}


def _json_value(value: Any) -> str | float | None:
    if pd.isna(value):
        return None
    if isinstance(value, str):
        return value
    return round(float(value), _DECIMALS)


def _table_values(values: Values) -> Values:
    """Return the values with NaN in place of None, except for the soil name, which is text."""
    return {name: math.nan if value is None and name != "soil" else value for name, value in values.items()}


def _format_value(value: object) -> str:
    if value is None:
        return "-"
    return value if isinstance(value, str) else f"{value:.10g}"


def _format_row(row: Values, names: list[str]) -> str:
    if not row:
        return ""
    return short_list(f"{tr(FIELDS[name].label)} {_format_value(row[name])}" for name in names)


def read_history(path: Path) -> list[Correction]:
    """Return every correction in a file, in the order in which they were made."""
    try:
        history = [Correction(**stored) for stored in read_document(path, FORMAT)["corrections"]]
        for correction in history:
            # These raise if the stored values have the wrong form.
            correction.describe_changes()
            hash(correction.hole)
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise InputError(tr("{path} is not a list of corrections. Restore it from a backup.", path=path)) from error
    return history


def write_history(path: Path, history: Sequence[Correction]) -> None:
    write_document(path, {"format": FORMAT, "corrections": [asdict(correction) for correction in history]})


class UnappliedCorrection(NamedTuple):
    correction: Correction
    similar_id: str | None
    """A borehole that might be its own, if there is one."""


class CurrentCorrections(NamedTuple):
    """The latest correction of each borehole, without the empty ones."""

    by_hole: dict[str, Correction]
    """By the present id of the borehole."""
    unapplied: list[UnappliedCorrection]
    """Those whose borehole cannot be found for sure."""


def current_corrections(history: Iterable[Correction], finder: HoleFinder) -> CurrentCorrections:
    by_hole: dict[str, Correction] = {}
    unapplied: dict[HoleIdentity, UnappliedCorrection] = {}
    for correction in history:
        match = finder.find(correction.hole)
        if match.hole_id is None:
            unapplied[correction.hole._replace(tests="", duplicate_count=0)] = UnappliedCorrection(
                correction, match.similar_id
            )
            continue
        by_hole[match.hole_id] = correction
        # Correcting the similar borehole again settles the doubt.
        unapplied = {hole: earlier for hole, earlier in unapplied.items() if earlier.similar_id != match.hole_id}
    return CurrentCorrections(
        {hole_id: correction for hole_id, correction in by_hole.items() if not correction.is_empty},
        [entry for entry in unapplied.values() if not entry.correction.is_empty],
    )


class CorrectedBoreholes(NamedTuple):
    intervals: pd.DataFrame
    """The corrected logs, without the excluded boreholes."""
    holes: pd.DataFrame
    """A row for each borehole, including the excluded ones."""
    changes: pd.DataFrame
    """A row for each change. `applied` is 0 if its borehole could not be found for sure."""


def apply_corrections(boreholes: Boreholes, history: Sequence[Correction], feedback: Feedback) -> CorrectedBoreholes:
    intervals = boreholes.intervals
    finder = HoleFinder(intervals)
    current = current_corrections(history, finder)
    # An excluded borehole is in `corrected_logs` too, unchanged.
    corrected_logs: dict[str, pd.DataFrame] = {}
    change_rows = []
    for hole_id, correction in current.by_hole.items():
        imported = finder.rows_of(hole_id)
        _warn_if_renamed(correction, imported, feedback)
        corrected_logs[hole_id] = _correct_log(correction, imported, feedback)
        change_rows += _change_rows(hole_id, correction, is_applied=True)
    for entry in current.unapplied:
        feedback.warn(_unapplied_warning(entry))
        change_rows += _change_rows(entry.correction.bh_id, entry.correction, is_applied=False)
    excluded_ids = {hole_id for hole_id, correction in current.by_hole.items() if correction.excluded}

    if corrected_logs:
        other_rows = intervals[~intervals["bh_id"].isin(corrected_logs)]
        intervals = stack_tables([other_rows, *corrected_logs.values()]).sort_values("bh_id", kind="stable")
    review_states = {hole_id: "excluded" if hole_id in excluded_ids else "corrected" for hole_id in corrected_logs}
    holes = _hole_table(intervals, review_states)
    if len(excluded_ids) == len(holes):
        raise InputError(tr("Every borehole is excluded. Undo at least one exclusion."))
    feedback.info(
        tr(
            "{corrected:,} boreholes are corrected, and {excluded:,} excluded.",
            corrected=len(corrected_logs) - len(excluded_ids),
            excluded=len(excluded_ids),
        )
    )
    return CorrectedBoreholes(
        intervals=intervals[~intervals["bh_id"].isin(excluded_ids)],
        holes=holes,
        changes=pd.DataFrame(change_rows, columns=_CHANGE_COLUMNS),
    )


def _change_rows(hole_id: str, correction: Correction, is_applied: bool) -> list[tuple[Any, ...]]:
    changes = correction.describe_changes()
    return [(hole_id, correction.name, *change, correction.why, correction.date, int(is_applied)) for change in changes]


def _warn_if_renamed(correction: Correction, imported: pd.DataFrame, feedback: Feedback) -> None:
    present_name = hole_display_name(imported.iloc[0])
    if present_name != correction.name:
        feedback.warn(
            tr(
                "The correction of {name} is applied to {present}, which has the same place and log.",
                name=correction.name,
                present=present_name,
            )
        )


def _unapplied_warning(entry: UnappliedCorrection) -> str:
    name = entry.correction.name
    if entry.similar_id is None:
        return tr("The corrected borehole {name} is no longer among the logs.", name=name)
    return tr(
        "The correction of {name} is not applied, because it is not sure that {similar} is the same borehole. If it "
        "is, correct it again.",
        name=name,
        similar=entry.similar_id,
    )


def _correct_log(correction: Correction, imported: pd.DataFrame, feedback: Feedback) -> pd.DataFrame:
    """Return one borehole's corrected intervals. Warn if its import has changed since the correction was made."""
    imported_values = _json_values(imported.iloc[0], correction.before)
    imported_log = editable_log_rows(imported)
    if imported_values != correction.before or any(row not in imported_log for row in correction.rows_before):
        feedback.warn(
            tr("The log of {name} has changed since it was corrected. Check the correction.", name=correction.name)
        )
    if correction.excluded:
        return imported
    try:
        return correction.apply_and_check(imported).intervals
    except InputError as error:
        raise InputError(
            tr(
                "The correction of {name} does not fit its log: {cause} Correct the borehole again.",
                name=correction.name,
                cause=error,
            )
        ) from error


def _hole_table(intervals: pd.DataFrame, review_states: dict[str, str]) -> pd.DataFrame:
    holes = intervals.drop_duplicates("bh_id")[["bh_id", "bh_name", "lon", "lat", "elev_m", "gwl_m", "source"]]
    return holes.assign(
        end_m=intervals.groupby("bh_id", sort=False)["bottom_m"].max().to_numpy(),
        review=[review_states.get(hole_id) for hole_id in holes["bh_id"]],
    )
