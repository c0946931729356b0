"""Which columns give each field, where a table offers several or states them in parts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Array, object_array
from ...errors import InputError
from ...fields import FIELDS
from ...files.values import parse_column, to_labels
from ...text import mark, short_list, tr
from ..problems import Action, Problems
from .headers import DEPTH_FIELDS, POSITION_FIELDS, HeaderMeaning
from .layout import holes_side_by_side

_ESSENTIAL = (*DEPTH_FIELDS, *POSITION_FIELDS, "n", "blows", "penetration", "wsw", "turns", "nsw")
_WORTH_ASKING = {"water": "gwl_m", "fc": "fc", "datum": "datum", "load": "wsw"}
_IN_PARTS = ("blows", "penetration", "lon", "lat")
FIELD_LABELS = {
    **{name: field.label for name, field in FIELDS.items()},
    "any_id": FIELDS["bh_id"].label,
    "x": mark("X"),
    "y": mark("Y"),
    "northing": mark("X (north)"),
    "easting": mark("Y (east)"),
    "datum": mark("Geodetic datum"),
    "depth": FIELDS["depth_m"].label,
    "depth_m": mark("Depth of the test"),
    "start": mark("Depth at which the test starts"),
    "end": mark("Depth at which the test ends"),
    "thickness": mark("Thickness of the stratum"),
    "height": mark("Elevation"),
    "n_converted": mark("Converted N value"),
    "blows": mark("Blows"),
    "penetration": mark("Penetration"),
    "silt": mark("Silt fraction (%)"),
    "wsw": mark("Load Wsw"),
    "turns": mark("Half-turns Na"),
    "nsw": mark("Half-turns a metre Nsw"),
}


class Column(NamedTuple):
    header: str
    meaning: HeaderMeaning
    cells: Array
    position: int = -1
    """From 0 at the left; -1 for a fact stated outside the table."""


Bound = dict[str, list[Column]]
"""By field. A depth that is given as an elevation is under its field's name with `_el`."""


def select_columns(columns: Sequence[Column], source: str, problems: Problems) -> Bound:
    found: Bound = defaultdict(list)
    for column in columns:
        if column.meaning.field is not None:
            found[key_of(column.meaning)].append(column)
    _tell_depths_apart(found)
    if "wsw" not in found:
        found.pop("turns", None)
    if "bh_id" in found:
        found.pop("any_id", None)
    bound = {key: _choose(key, candidates, source, problems) for key, candidates in found.items()}
    bound = {key: chosen for key, chosen in bound.items() if chosen}
    for column in columns:
        missed = {_WORTH_ASKING[name] for name in column.meaning.names if name in _WORTH_ASKING}
        if column.meaning.field is None and missed - {key.removesuffix("_el") for key in found}:
            cause = tr(
                'The header "{value}" is not understood, and may be one that matters. If so, say what it holds under '
                "Column corrections.",
                value="{value}",
            )
            problems.add(source, cause, Action.COLUMN_UNUSED, value=column.header)
    return bound


def key_of(meaning: HeaderMeaning) -> str:
    is_level = meaning.is_height and meaning.field in (*DEPTH_FIELDS, "gwl_m")
    return f"{meaning.field}_el" if is_level else str(meaning.field)


def _tell_depths_apart(found: Bound) -> None:
    """Of two columns that are both just 深度, the one beside N is the tests' and the other is the strata's."""
    tests, soils = found.get("n") or found.get("blows"), found.get("soil")
    if len(found.get("depth", ())) == 2 and tests and soils and len({column.meaning for column in tests}) == len(tests):

        def leads_to(column: Column, other: Column) -> tuple[bool, int]:
            return column.position > other.position, abs(column.position - other.position)

        own, other = sorted(found["depth"], key=lambda column: leads_to(column, tests[0]))
        if leads_to(other, soils[0]) < leads_to(own, soils[0]):
            del found["depth"]
            found["depth_m"].append(own)
            found["bottom_m"].append(other)


def _choose(key: str, candidates: list[Column], source: str, problems: Problems) -> list[Column]:
    field = key.removesuffix("_el")
    filled = [column for column in candidates if not pd.isna(column.cells).all()] or candidates[:1]
    clear = [column for column in filled if not column.meaning.unclear]
    for column in (column for column in filled if column.meaning.unclear):
        cause = tr(
            'In the header "{header}", "{part}" is not understood. Give the unit or the datum under Column '
            "corrections.",
            header=column.header,
            part=column.meaning.unclear,
        )
        if field in _ESSENTIAL and (not clear or field in _IN_PARTS or column.meaning.numbers):
            raise InputError(cause)
        problems.add(source, cause, Action.COLUMN_UNUSED, value=column.header)
    # Every reading of the water counts. Otherwise the table's own columns come before the facts around it.
    if field != "gwl_m" and clear:
        surest = min((column.position < 0, column.meaning.rank) for column in clear)
        steps = [column for column in clear if field in _IN_PARTS and "total" not in column.meaning.names]
        clear = [column for column in clear if (column.position < 0, column.meaning.rank) == surest]
        clear = _only_one(field, clear) if steps[1:] == [] or steps[0] is not clear[0] else _parts(field, clear)
    for column in (column for column in clear if column.meaning.remark):
        cause = tr(
            'In the header "{header}", "{part}" is not understood. Check that the column is {field}.',
            header=column.header,
            part=column.meaning.remark,
            field=tr(FIELD_LABELS[field]),
        )
        problems.add(source, cause, Action.KEPT, value=column.header)
    return clear


def _parts(field: str, columns: list[Column]) -> list[Column]:
    """The steps of a drive, or degrees, minutes and seconds."""
    if field in ("lon", "lat"):
        units = [column.meaning.unit for column in columns]
        if len(set(units)) == len(units) and {*units} <= {"", "deg", "min", "sec"} and {*units} & {"min", "sec"}:
            return columns
        # The same position twice, in decimal degrees and in degrees, minutes and seconds.
        decimal = [column for column in columns if column.meaning.unit in ("", "deg")]
        whole = [column for column in decimal if not (np.nan_to_num(parse_column(column.cells)[0]) % 1).any()]
        return _only_one(field, [column for column in decimal if all(column is not own for own in whole)] or columns)
    steps = [column for column in columns if column.meaning.numbers]
    if totals := [column for column in columns if not column.meaning.numbers] if steps else []:
        return _only_one(field, totals)
    if len(set(numbers := [column.meaning.numbers for column in steps])) < len(numbers):
        raise holes_side_by_side()
    is_one_drive = len(columns) == 3 and all("each" in column.meaning.names for column in columns)
    return columns if steps or is_one_drive else _only_one(field, columns)


def _only_one(field: str, columns: list[Column]) -> list[Column]:
    """Columns that are equally good are refused, not guessed between."""
    first = columns[0]
    others = [column for column in columns[1:] if not _same(first, column)]
    if not others or field == "notes":
        return [first]
    if field in ("n", *DEPTH_FIELDS) and any(column.header.startswith(f"{first.header}#") for column in others):
        raise holes_side_by_side()
    raise InputError(
        tr(
            "The columns {columns} could each be {field}. Say which under Column corrections, in the preview. If they "
            "are parts of one value, or belong to different holes, this layout is not supported.",
            columns=short_list(column.header for column in (first, *others)),
            field=tr(FIELD_LABELS[field]),
        )
    )


def _same(one: Column, other: Column) -> bool:
    return (one.meaning.unit, one.meaning.datum) == (other.meaning.unit, other.meaning.datum) and bool(
        (to_labels(one.cells) == to_labels(other.cells)).all()
    )


def constant(value: object, count: int) -> Array:
    return object_array([value] * count)
