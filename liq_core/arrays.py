"""Small array idioms shared by the engine."""

from __future__ import annotations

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
    """An object array with None for what is missing, whatever the pandas version made of it."""
    array = np.empty(len(values), dtype=object)
    array[:] = values.to_numpy(dtype=object) if isinstance(values, pd.Series) else values
    array[pd.isna(array)] = None
    return array


def float_column(frame: pd.DataFrame, name: str) -> Array:
    """A column as a new float array; all NaN if the table lacks it."""
    if name not in frame:
        return np.full(len(frame), np.nan)
    return np.array(frame[name], dtype=float)


def text_column(frame: pd.DataFrame, name: str) -> Array:
    """A column as a new object array; all None if the table lacks it."""
    return object_array(frame[name]) if name in frame else np.full(len(frame), None)


def blank_where(values: Array, unknown: Array) -> Array:
    """NaN, or None for text, where `unknown`."""
    blank: Any = None if values.dtype == object else np.nan
    return np.where(unknown, blank, values)


def take_or_blank(values: Array, rows: Array) -> Array:
    """`values[rows]`, blank where the row is -1."""
    return blank_where(values[rows], rows < 0)


def run_starts(keys: Array) -> Array:
    """True where a run of equal keys begins."""
    return np.concatenate(([True], keys[1:] != keys[:-1]))[: len(keys)]


def run_ends(keys: Array) -> Array:
    """True where a run of equal keys ends."""
    return np.roll(run_starts(keys), -1)


def expand_ranges(starts: Array, counts: Array) -> tuple[Array, Array]:
    """Spell out ranges: for each item of each range, the range's number and the item's index."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts - (np.cumsum(counts) - counts))[owner]


def sum_by(group: Array, values: Array, size: int) -> Array:
    return np.bincount(group, values, size).astype(float, copy=False)


def any_by(group: Array, chosen: Array, size: int) -> Array:
    return np.bincount(group[chosen], minlength=size) > 0


def max_by(group: Array, values: Array, size: int) -> Array:
    """NaN for a group with no value."""
    result = np.full(size, np.nan)
    np.fmax.at(result, group, values)
    return result


def first_by(group: Array, values: Array, size: int, empty: float = np.nan) -> Array:
    """The first value of each group. `group` is sorted."""
    result = np.full(size, empty, dtype=float)
    starts = run_starts(group)
    result[group[starts]] = values[starts]
    return result


def last_by(group: Array, values: Array, size: int, empty: float = np.nan) -> Array:
    return first_by(group[::-1], values[::-1], size, empty)


def safe_divide(numerator: Array, denominator: Array, empty: float = np.nan) -> Array:
    """Division that gives `empty` where the denominator is not positive."""
    result = np.full(np.broadcast(numerator, denominator).shape, empty, dtype=float)
    return np.divide(numerator, denominator, out=result, where=denominator > 0)
