"""Checks of the arrays that callers hand to the engine. A value given to the wrong place would pass unseen."""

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
    if len(values) != count:
        raise InputError(
            tr(
                "{name} has {given:,} values, but there are {count:,} places. Give one for each, in order.",
                name=name,
                given=len(values),
                count=count,
            )
        )


def codes_per_place(values: Any, count: int, name: str) -> Array:
    """Names or codes, one a place."""
    values = np.atleast_1d(np.asarray(values, dtype=object))
    require_length(values.ravel(), count, name)
    return object_array(values.ravel())


def numbers_per_place(values: Any, count: int, name: str) -> Array:
    """One number for all places, or one for each in order."""
    if isinstance(values, Mapping) or (isinstance(values, pd.Series) and values.index.name == "bh_id"):
        raise InputError(tr("{name} is listed by id, but these places have none. Give it in their order.", name=name))
    try:
        numbers = np.array(object_array(values) if isinstance(values, pd.Series) else values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(tr("“{label}” must be a number.", label=name)) from None
    if numbers.ndim:
        require_length(numbers.ravel(), count, name)
        require_length(numbers, count, name)
    return np.broadcast_to(numbers.ravel(), count).copy()


def numbers_by_hole(values: Any, hole_ids: Array, name: str) -> Array:
    """As `numbers_per_place`, but a mapping or Series goes by `bh_id`. A repeated id takes its largest value."""
    if isinstance(values, Mapping):
        values = pd.Series(list(values.values()), pd.Index(list(values), name="bh_id"), dtype=object)
    if not isinstance(values, pd.Series) or (
        values.index.name is None and values.index.equals(pd.RangeIndex(len(values)))
    ):
        return numbers_per_place(values, len(hole_ids), name)
    numbers = pd.Series(numbers_per_place(object_array(values), len(values), name))
    largest = numbers.groupby(to_labels(values.index.to_numpy())).max()
    rows = largest.index.get_indexer(hole_ids)
    if (rows < 0).any():
        raise InputError(
            tr(
                "{name} has no entry for these boreholes: {ids}. Index it by bh_id, with NaN where it is unknown.",
                name=name,
                ids=short_list(hole_ids[rows < 0]),
            )
        )
    return largest.to_numpy()[rows]


def lonlat_of_places(places: Polygons | Any) -> Array:
    """Rows of longitude and latitude: the points, or the polygons' centres."""
    lonlat = places.centres if isinstance(places, Polygons) else np.asarray(places, dtype=float)
    if lonlat.ndim != 2 or lonlat.shape[1] != 2:
        raise InputError(tr("Give the places as polygons, or as rows of longitude and latitude."))
    return lonlat


def require_fields(table: pd.DataFrame, names: tuple[str, ...], name: str) -> None:
    if missing := [field for field in names if field not in table]:
        raise InputError(
            tr(
                "{name} lacks the columns {fields}. Give the table as LiqMap made it.",
                name=name,
                fields=short_list(missing),
            )
        )
