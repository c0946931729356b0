"""Values that are spread sideways: one value over several cells, and a column for each depth."""

from __future__ import annotations

import re
from collections import defaultdict

import numpy as np
import pandas as pd

from ...arrays import Array, object_array
from ...errors import InputError
from ...files.values import normalise_text, parse_column, to_labels
from ...text import tr
from ..log_values import parse_n_value
from ..problems import Action, Problems
from .column_selection import Column
from .headers import DEPTH_FIELDS, OF_THE_HOLE, HeaderMeaning

_LEAST_DEPTHS = 3


def join_split_cells(columns: list[Column], source: str, problems: Problems) -> list[Column]:
    """A column with no header continues the one to its left: 35 | 40 | 48, 1.15 | ～ | 1.45 or 50 | / | 12."""
    runs: list[list[Column]] = []
    for column in columns:
        is_bare = re.fullmatch(r"#\d+", column.header) and not column.meaning.corrected
        if runs and is_bare and runs[-1][-1].position == column.position - 1 and runs[-1][0].meaning.field:
            runs[-1].append(column)
        else:
            runs.append([column])
    return [column for run in runs for column in (run if len(run) == 1 else _joined(run, source, problems))]


def _joined(run: list[Column], source: str, problems: Problems) -> list[Column]:
    first, field = run[0], run[0].meaning.field
    texts = [[normalise_text(text) for text in to_labels(column.cells)] for column in run]
    has_sign = any({*column} - {""} in ({"~"}, {"/"}, {"-"}) for column in texts)
    header = "\n".join(column.header for column in run)
    if has_sign or field in ("lon", "lat") or (field in DEPTH_FIELDS and len(run) == 2):
        glue = "" if has_sign else "~" if field in DEPTH_FIELDS else " "
        cells = object_array([glue.join(filter(None, row)).strip("~/") or None for row in zip(*texts)])
        return [first._replace(header=header, cells=cells)]
    if field == "blows" and len(run) in (3, 4):
        steps = [
            own._replace(meaning=first.meaning._replace(numbers=(top, top + 10))) for top, own in zip((0, 10, 20), run)
        ]
        return steps + [own._replace(meaning=first.meaning._replace(numbers=())) for own in run[3:]]
    cause = tr(
        'The columns to the right of "{value}" have no header. Give them one, or say what they hold under Column '
        "corrections.",
        value=first.header,
    )
    if field in ("n", "blows", *DEPTH_FIELDS) and not np.isnan(parse_column(run[1].cells)[0]).all():
        raise InputError(cause)
    problems.add(source, cause, Action.COLUMN_UNUSED, value=first.header)
    return run


def one_row_per_test(columns: list[Column], rows: Array, source: str, problems: Problems) -> tuple[list[Column], Array]:
    """Columns numbered by their depth, or in pairs of a depth and its N, become rows."""
    columns = _bare_depths_as_n(columns, source, problems)
    numbered: dict[str, dict[tuple[float, ...], Column]] = defaultdict(dict)
    for column in columns:
        meaning = column.meaning
        if (
            meaning.field not in (None, "blows", "penetration", *OF_THE_HOLE)
            and meaning.numbers
            and not meaning.unclear
        ):
            numbered[str(meaning.field)].setdefault(meaning.numbers, column)
    keys = sorted({key for found in numbered.values() for key in found})
    is_paired = any(len(numbered.get(field, ())) > 1 for field in DEPTH_FIELDS)
    has_depth = any(column.meaning.field in DEPTH_FIELDS for column in columns)
    if not is_paired and (has_depth or not _are_depths(list(numbered.get("n", {}).values()))):
        # N1 and N60 are corrected values, and not what was measured.
        return [
            own._replace(meaning=HeaderMeaning())
            if own.meaning.field == "n" and own.meaning.numbers and not own.meaning.unclear
            else own
            for own in columns
        ], rows
    blank = np.full(len(rows), None)
    spread = [
        Column(
            "\n".join(own.header for own in found.values()),
            next(iter(found.values())).meaning._replace(numbers=()),
            np.column_stack([found[key].cells if key in found else blank for key in keys]).ravel(),
            min(own.position for own in found.values()),
        )
        for found in numbered.values()
    ]
    filled = np.any([~pd.isna(column.cells) for column in spread], axis=0)
    if not is_paired:
        depths = object_array(["~".join(f"{number:g}" for number in key) for key in keys])
        spread.append(Column(tr("(the depths in the header)"), HeaderMeaning("depth_m"), np.tile(depths, len(rows)), 0))
    taken = {own.header for found in numbered.values() for own in found.values()}
    kept = [own._replace(cells=np.repeat(own.cells, len(keys))) for own in columns if own.header not in taken]
    return [own._replace(cells=own.cells[filled]) for own in (*kept, *spread)], np.repeat(rows, len(keys))[filled]


def _are_depths(columns: list[Column]) -> bool:
    """Three columns of 0-10, 10-20 and 20-30, or of 1, 2 and 3, may be the steps of one drive."""
    in_metres = all("at" in column.meaning.names or column.meaning.numbers[0] % 1 for column in columns)
    return len(columns) > 1 and (in_metres or len(columns) > _LEAST_DEPTHS + 1)


def _bare_depths_as_n(columns: list[Column], source: str, problems: Problems) -> list[Column]:
    bare = [own for own in columns if own.meaning.field is None and own.meaning.numbers and own.meaning.names <= {"at"}]
    if len(bare) < _LEAST_DEPTHS or any(own.meaning.field in ("n", "blows", "wsw", *DEPTH_FIELDS) for own in columns):
        return columns
    values, unreadable = parse_column(np.concatenate([column.cells for column in bare]), parse_n_value)
    if unreadable.any() or (values % 1 > 0).sum() > (values % 1 == 0).sum():
        return columns
    cause = tr("The columns headed only by depths do not say what they hold. Check that they are N values.")
    problems.add(source, cause, Action.KEPT)
    headers = {column.header for column in bare}
    return [own._replace(meaning=own.meaning._replace(field="n")) if own.header in headers else own for own in columns]
