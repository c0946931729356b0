"""Small array functions that the whole engine shares.

A blank is NaN in an array of numbers, and None in an array of objects.

The functions named `*_by` reduce values by group. `group` gives the group number of each value, from 0 to `size` − 1,
and the result has an entry for each of the `size` groups.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[Any]
else:
    # numpy 1.20 has no NDArray.
    Array = np.ndarray


def object_array(values: Any) -> Array:
    """Return a new object array in which every missing value is None. Versions of pandas differ in what they use."""
    array = np.empty(len(values), dtype=object)
    array[:] = values.to_numpy(dtype=object) if isinstance(values, pd.Series) else values
    array[pd.isna(array)] = None
    return array


def float_column(frame: pd.DataFrame, name: str) -> Array:
    """Return a column as a new float array. It is all NaN if the table lacks the column."""
    if name not in frame:
        return np.full(len(frame), np.nan)
    return np.array(frame[name], dtype=float)


def text_column(frame: pd.DataFrame, name: str) -> Array:
    """Return a column as a new object array. It is all None if the table lacks the column."""
    if name not in frame:
        return np.full(len(frame), None)
    return object_array(frame[name])


def blank_where(values: Array, unknown: Array) -> Array:
    """Return a copy of `values` that is blank where `unknown` is True."""
    blank: Any = None if values.dtype == object else np.nan
    return np.where(unknown, blank, values)


def take_or_blank(values: Array, rows: Array) -> Array:
    """Return `values[rows]`, with a blank where the row is -1."""
    return blank_where(values[rows], rows < 0)


def first_true_label(conditions: Mapping[Any, Array], default: str | None = None) -> Array:
    """Return an object array that holds, for each entry, the label of the first mask that is True there.

    `conditions` maps each label to its mask. An entry where no mask is True gets `default`.
    """
    label_count = len(conditions)
    index = np.select(list(conditions.values()), list(range(label_count)), label_count)
    return np.array([*conditions, default], dtype=object)[index]


def run_starts(keys: Array) -> Array:
    """Return a mask that is True where a run of equal keys begins."""
    return np.concatenate(([True], keys[1:] != keys[:-1]))[: len(keys)]


def run_ends(keys: Array) -> Array:
    """Return a mask that is True where a run of equal keys ends."""
    return np.roll(run_starts(keys), -1)


def expand_ranges(starts: Array, counts: Array) -> tuple[Array, Array]:
    """List every index of several ranges. Return the number of the range that each is in, and the indices.

    Starts [10, 20] with counts [2, 3] give [0, 0, 1, 1, 1] and [10, 11, 20, 21, 22].
    """
    range_number = np.repeat(np.arange(len(counts)), counts)
    start_in_result = np.cumsum(counts) - counts
    indices = np.arange(len(range_number)) + (starts - start_in_result)[range_number]
    return range_number, indices


def sum_by(group: Array, values: Array, size: int) -> Array:
    """Return the sum of each group, as floats."""
    return np.bincount(group, values, size).astype(float, copy=False)


def any_by(group: Array, mask: Array, size: int) -> Array:
    """Return whether each group has an entry where `mask` is True."""
    return np.bincount(group[mask], minlength=size) > 0


def max_by(group: Array, values: Array, size: int) -> Array:
    """Return the largest value of each group, or NaN for a group with no value."""
    largest = np.full(size, np.nan)
    np.fmax.at(largest, group, values)
    return largest


def first_by(group: Array, values: Array, size: int, empty: float = np.nan) -> Array:
    """Return the first value of each group, or `empty` for a group with no value. `group` must be sorted."""
    first = np.full(size, empty, dtype=float)
    starts = run_starts(group)
    first[group[starts]] = values[starts]
    return first


def last_by(group: Array, values: Array, size: int, empty: float = np.nan) -> Array:
    """Return the last value of each group, or `empty` for a group with no value. `group` must be sorted."""
    return first_by(group[::-1], values[::-1], size, empty)


def safe_divide(numerator: Array, denominator: Array, empty: float = np.nan) -> Array:
    """Divide, and give `empty` where the denominator is not positive."""
    quotient = np.full(np.broadcast(numerator, denominator).shape, empty, dtype=float)
    return np.divide(numerator, denominator, out=quotient, where=denominator > 0)
