"""The one rule for what a step keeps of the result that it starts from.

1. A new result removes the fields of earlier results, except the one that it is built on.
2. A pond stays until the user replaces or clears the ponds. Improved ground has to be given again.
3. A result built on another keeps its warnings, and is unknown wherever that one is.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from ..argument_checks import require_length
from ..arrays import Array, blank_where, float_column, text_column
from ..classes import MASKED, NO_DATA, POND
from ..grading import flag_bits

EARLIER_FIELDS = ("risk", "risk_calc", "status", "flags", "override", "old_pond")
"""What a step reads of its input to follow the rule."""

# By the field that tells each kind of result. Facts about the place, such as ground_m, belong to none.
_RESULT_FIELDS = {
    "risk": "pl settle_cm risk_name risk_calc h1_m h2_m lot_rank lot_calc surf_dmg rep_id near_id near_m pl_sd pl_p90 "
    "p_high p_over5 pl_hole n_coarse scenario reason",
    "liq_m": "strong_m strong_top strong_bot base_el known_m liq_exp_m str_exp_m base_exp_m base_ex_el",
    "flow_m": "base_pct base_az surf_pct surf_az flow_az quay_zone",
    "total_cm": "pl settle_cm settle_grd penet_cm total_lo total_hi tilt tilt_lo tilt_hi damage total_0m total_1m "
    "total_2m total_3m tilt_0m tilt_1m tilt_2m tilt_3m need_m design near_id near_m raw_cm cav p_half p_large p_full",
    "slope_rank": "slope_int",
}
_BUILT_ON = {"flow_m": "liq_m"}


def stale_result_fields(present: Collection[str], added: Collection[str]) -> set[str]:
    """The fields that would be read with a `status` that is no longer theirs. Names are in lower case."""
    if "status" not in present or "status" not in added:
        return set()
    kept = {_BUILT_ON.get(name) for name in added}
    outdated = set[str]()
    for kind, names in _RESULT_FIELDS.items():
        others = set(names.split()) & set(present)
        # One field alone may be the user's own.
        if kind in present and others and kind not in kept:
            outdated |= {kind, *others}
    return outdated


def checked_earlier_result(earlier: pd.DataFrame | None, count: int) -> pd.DataFrame:
    """A table with no columns stands for no earlier result."""
    if earlier is None or not len(earlier.columns):
        return pd.DataFrame(index=range(count))
    require_length(earlier, count, "earlier")
    return earlier


def risk_map_or_empty(earlier: pd.DataFrame) -> pd.DataFrame:
    """`earlier` if it is a risk map. Any other result on a mesh is replaced, not built on."""
    return earlier if "risk" in earlier else earlier[[]]


def is_on_earlier_pond(earlier: pd.DataFrame) -> Array:
    return (text_column(earlier, "override") == POND) | (float_column(earlier, "old_pond") == 1)


def unknown_status(earlier: pd.DataFrame, rows: Array) -> Array:
    """`masked` or `no_data` where the earlier result is, else None. `rows` gives each place's row in it, or -1."""
    status = np.append(text_column(earlier, "status"), np.full(1, None))[rows]
    return blank_where(status, (status != MASKED) & (status != NO_DATA))


def inherit_flags_and_status(
    earlier: pd.DataFrame, figures: Mapping[str, Array], rows: Array | None = None
) -> dict[str, Array]:
    """`figures`, whose `flags` are bits, with the earlier warnings added, and blank where that result is unknown."""
    rows = np.arange(len(earlier)) if rows is None else rows
    status = unknown_status(earlier, rows)
    unknown = pd.notna(status)
    return {
        **{name: blank_where(values, unknown) for name, values in figures.items()},
        "status": np.where(unknown, status, figures["status"]),
        "flags": figures["flags"] | np.append(flag_bits(text_column(earlier, "flags")), 0)[rows],
    }
