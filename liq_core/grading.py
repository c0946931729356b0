"""Apply the tables of `classes.py` to arrays of results."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from .arrays import Array
from .classes import FLAGS, LEGENDS, NO_TARGET, NO_TARGET_NAME, PL_LIMITS, STATUSES, Flag, Legend
from .feedback import Feedback
from .text import short_list, tr


def class_indices(values: Array, limits: Sequence[float]) -> Array:
    """Return the class of each value, counted from 0. A value on a limit is in the lower class, and NaN stays NaN."""
    return np.where(np.isnan(values), np.nan, np.searchsorted(limits, values))


def risk_names(risk: Array, status: Array, forced: Array, legend: Legend) -> Array:
    """Return the Japanese name of each risk class, or None where the class is NaN.

    A place with no target layer is named 判定対象外, unless an override has `forced` its class.
    """
    # Index -1 reads the None at the end.
    class_names = np.array([*LEGENDS[legend].japanese, None], dtype=object)
    names = class_names[np.nan_to_num(risk, nan=-1).astype(int)]
    names[(status == NO_TARGET) & ~forced] = NO_TARGET_NAME
    return names


def risk_columns(pl: Array, status: Array, legend: Legend) -> dict[str, Array]:
    """Return the class fields of a result, before any override."""
    risk = class_indices(pl, PL_LIMITS)
    return {
        "risk": risk,
        "risk_name": risk_names(risk, status, forced=np.zeros(len(risk), dtype=bool), legend=legend),
        "risk_calc": risk,
        "override": np.full(len(risk), None),
        "status": status,
    }


def flag_where(mask: Array, flag: Flag) -> Array:
    """Return flag bits: those of `flag` where `mask` is True, and 0 elsewhere."""
    return np.where(mask, int(flag), 0)


def flag_codes(bits: Array) -> Array:
    """Turn flag bits into the text of the field `flags`: comma-separated codes, or None for no flag."""
    distinct_bits, index = np.unique(bits, return_inverse=True)
    distinct_codes = [_codes_of_bits(int(combination)) for combination in distinct_bits]
    return np.array(distinct_codes, dtype=object)[index]


def _codes_of_bits(bits: int) -> str | None:
    codes = [definition.code for flag, definition in FLAGS.items() if bits & flag]
    return ",".join(codes) if codes else None


def flag_bits(codes: Array) -> Array:
    """Turn the text of the field `flags` into flag bits."""
    index, distinct_codes = pd.factorize(codes)
    distinct_bits = [_bits_of_codes(str(text)) for text in distinct_codes]
    # A blank has index -1, which reads the 0 at the end.
    return np.array([*distinct_bits, 0], dtype=int)[index]


def _bits_of_codes(text: str) -> int:
    codes = text.split(",")
    return sum(flag for flag, definition in FLAGS.items() if definition.code in codes)


def has_flag(codes: Array, flag: Flag) -> Array:
    """Return whether each text of the field `flags` has this flag, or any one of a combination of flags."""
    return (flag_bits(codes) & int(flag)) > 0


def log_status_counts(status: Array, feedback: Feedback) -> None:
    counts = pd.Series(status, dtype=object).value_counts()
    summary = short_list(f"{tr(title)} {counts.get(code, 0):,}" for code, title in STATUSES.items())
    feedback.info(tr("Results: {counts}", counts=summary))
