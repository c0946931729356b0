"""Apply the class tables to arrays of results."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from .arrays import Array
from .classes import FLAGS, LEGENDS, NO_TARGET, NO_TARGET_NAME, PL_LIMITS, STATUSES, Flag, Legend
from .feedback import Feedback
from .text import short_list, tr


def class_indices(values: Array, limits: Sequence[float]) -> Array:
    """The class of each value, 0 up; a value on a limit belongs below it. NaN stays NaN."""
    return np.where(np.isnan(values), np.nan, np.searchsorted(limits, values))


def risk_names(risk: Array, status: Array, forced: Array, legend: Legend) -> Array:
    names = np.array([*LEGENDS[legend].japanese, None], dtype=object)[np.nan_to_num(risk, nan=-1).astype(int)]
    names[(status == NO_TARGET) & ~forced] = NO_TARGET_NAME
    return names


def flag_codes(bits: Array) -> Array:
    """Comma-separated codes, or None."""
    distinct, index = np.unique(bits, return_inverse=True)
    joined = [",".join(code for flag, (code, _) in FLAGS.items() if int(value) & flag) or None for value in distinct]
    return np.array(joined, dtype=object)[index]


def flag_bits(codes: Array) -> Array:
    index, distinct = pd.factorize(codes)
    bits = [sum(flag for flag, (code, _) in FLAGS.items() if code in str(text).split(",")) for text in distinct]
    return np.array([*bits, 0], dtype=int)[index]


def has_flag(codes: Array, flag: Flag) -> Array:
    return flag_bits(codes) & int(flag) > 0


def risk_columns(pl: Array, status: Array, legend: Legend) -> dict[str, Array]:
    """The class fields of a result before any override."""
    risk = class_indices(pl, PL_LIMITS)
    return {
        "risk": risk,
        "risk_name": risk_names(risk, status, np.zeros(len(risk), dtype=bool), legend),
        "risk_calc": risk,
        "override": np.full(len(risk), None),
        "status": status,
    }


def log_status_counts(status: Array, feedback: Feedback) -> None:
    counts = pd.Series(status, dtype=object).value_counts()
    summary = short_list(f"{tr(words)} {counts.get(code, 0):,}" for code, words in STATUSES.items())
    feedback.info(tr("Results: {counts}", counts=summary))
