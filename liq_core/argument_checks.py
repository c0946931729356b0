"""Checks of the arrays that callers pass to the engine.

Without them, a value could go to the wrong place and nobody would notice. In each function, `name` is what an error
message calls the argument.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .arrays import Array, object_array
from .errors import InputError
from .files.values import to_labels
from .geometry.polygons import Polygons
from .text import short_list, tr


def require_length(values: Any, count: int, name: str) -> None:
    """Raise InputError unless there is one value for each of `count` places."""
    if len(values) != count:
        raise InputError(
            tr(
                "{name} has {given:,} values, but there are {count:,} places. Give one for each, in order.",
                name=name,
                given=len(values),
                count=count,
            )
        )


def require_fields(table: pd.DataFrame, names: tuple[str, ...], name: str) -> None:
    """Raise InputError unless the table has all the columns in `names`."""
    missing = [column for column in names if column not in table]
    if missing:
        raise InputError(
            tr(
                "{name} lacks the columns {fields}. Give the table as LiqMap made it.",
                name=name,
                fields=short_list(missing),
            )
        )


def codes_per_place(values: Any, count: int, name: str) -> Array:
    """Return names or codes as an object array, after checking that there is one for each place."""
    codes = np.asarray(values, dtype=object).ravel()
    require_length(codes, count, name)
    return object_array(codes)


def numbers_per_place(values: Any, count: int, name: str) -> Array:
    """Return a new array of `count` floats. `values` is one number for all places, or one for each in order."""
    is_series = isinstance(values, pd.Series)
    if isinstance(values, Mapping) or (is_series and values.index.name == "bh_id"):
        raise InputError(tr("{name} is listed by id, but these places have none. Give it in their order.", name=name))
    try:
        numbers = np.array(object_array(values) if is_series else values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(tr("“{label}” must be a number.", label=name)) from None
    if numbers.ndim > 0:
        # Both checks together accept a column of numbers, and refuse a table.
        require_length(numbers.ravel(), count, name)
        require_length(numbers, count, name)
    return np.broadcast_to(numbers.ravel(), count).copy()


def numbers_by_hole(values: Any, hole_ids: Array, name: str) -> Array:
    """Return a float for each of `hole_ids`.

    A mapping or a labelled Series is matched by `bh_id`, and a repeated id takes its largest value. Anything else is
    read as `numbers_per_place` reads it.
    """
    if isinstance(values, Mapping):
        values = pd.Series(list(values.values()), pd.Index(list(values), name="bh_id"), dtype=object)
    if not _is_labelled_series(values):
        return numbers_per_place(values, len(hole_ids), name)

    numbers = pd.Series(numbers_per_place(object_array(values), len(values), name))
    largest_by_id = numbers.groupby(to_labels(values.index.to_numpy())).max()
    rows = largest_by_id.index.get_indexer(hole_ids)
    is_missing = rows < 0
    if is_missing.any():
        raise InputError(
            tr(
                "{name} has no entry for these boreholes: {ids}. Index it by bh_id, with NaN where it is unknown.",
                name=name,
                ids=short_list(hole_ids[is_missing]),
            )
        )
    return largest_by_id.to_numpy()[rows]


def _is_labelled_series(values: Any) -> bool:
    """Whether this is a Series with any index but the default, unnamed 0, 1, 2 and so on."""
    if not isinstance(values, pd.Series):
        return False
    return values.index.name is not None or not values.index.equals(pd.RangeIndex(len(values)))


def lonlat_of_places(places: Polygons | Any) -> Array:
    """Return a row of longitude and latitude for each place: the point itself, or the polygon's centre."""
    lonlat = places.centres if isinstance(places, Polygons) else np.asarray(places, dtype=float)
    if lonlat.ndim != 2 or lonlat.shape[1] != 2:
        raise InputError(tr("Give the places as polygons, or as rows of longitude and latitude."))
    return lonlat
