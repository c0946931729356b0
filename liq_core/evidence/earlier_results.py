"""What an algorithm keeps when its input layer already holds a result. The rules are decided only here.

1. A new result removes the fields of earlier results, except those of a result that it is built on.
2. A pond stays until the user replaces or clears the ponds. Improved ground has to be given again.
3. A result that is built on another keeps its flags, and is unknown wherever that result is unknown.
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
"""The fields that an algorithm reads from its input in order to follow these rules."""

_OTHER_FIELDS_BY_MAIN_FIELD = {
    # A risk map
    "risk": "pl settle_cm risk_name risk_calc h1_m h2_m lot_rank lot_calc surf_dmg rep_id near_id near_m pl_sd pl_p90 "
    "p_high p_over5 pl_hole n_coarse scenario reason",
    # Liquefied thickness
    "liq_m": "strong_m strong_top strong_bot base_el known_m liq_exp_m str_exp_m base_exp_m base_ex_el",
    # Lateral flow
    "flow_m": "base_pct base_az surf_pct surf_az flow_az quay_zone",
    # Buildings
    "total_cm": "pl settle_cm settle_grd penet_cm total_lo total_hi tilt tilt_lo tilt_hi damage total_0m total_1m "
    "total_2m total_3m tilt_0m tilt_1m tilt_2m tilt_3m need_m design near_id near_m raw_cm cav p_half p_large p_full",
    # Slopes
    "slope_rank": "slope_int",
}
"""Each kind of result is recognised by its main field. Facts about the place, such as ground_m, belong to no result."""

_BUILT_ON = {"flow_m": "liq_m"}
"""The main field of a result, and the main field of the result that it is built on."""


def stale_result_fields(present: Collection[str], added: Collection[str]) -> set[str]:
    """Return the fields of earlier results to remove from a layer that has `present` and is getting `added`.

    If they stayed, they would be read with the `status` of the new result. All names are in lower case.
    """
    if "status" not in present or "status" not in added:
        return set()
    kept_main_fields = {_BUILT_ON[name] for name in added if name in _BUILT_ON}
    stale_fields: set[str] = set()
    for main_field, other_fields in _OTHER_FIELDS_BY_MAIN_FIELD.items():
        present_others = set(other_fields.split()) & set(present)
        # A main field alone may be a user's field that happens to have the same name.
        if main_field in present and present_others and main_field not in kept_main_fields:
            stale_fields |= {main_field, *present_others}
    return stale_fields


def checked_earlier_result(earlier: pd.DataFrame | None, count: int) -> pd.DataFrame:
    """Return the earlier result, which must have `count` rows. If there is none, return a table with no columns."""
    if earlier is None or len(earlier.columns) == 0:
        return pd.DataFrame(index=range(count))
    require_length(earlier, count, "earlier")
    return earlier


def risk_map_or_empty(earlier: pd.DataFrame) -> pd.DataFrame:
    """Return `earlier` if it is a risk map, and otherwise its rows with no columns.

    Any other result on a mesh is replaced, not built on.
    """
    return earlier if "risk" in earlier else earlier[[]]


def is_on_earlier_pond(earlier: pd.DataFrame) -> Array:
    """Return whether each row of the earlier result is on an old pond, even one under improved ground."""
    return (text_column(earlier, "override") == POND) | (float_column(earlier, "old_pond") == 1)


def inherit_flags_and_status(
    earlier: pd.DataFrame, columns: Mapping[str, Array], rows: Array | None = None
) -> dict[str, Array]:
    """Return the columns of a new result with the earlier flags added, and blank where the earlier result is unknown.

    `columns["flags"]` holds bits. `rows` gives each place's row in `earlier`, or -1 if it has none. By default the
    places are the rows of `earlier`.
    """
    if rows is None:
        rows = np.arange(len(earlier))
    # Row -1 reads the appended entry.
    earlier_status = np.append(text_column(earlier, "status"), np.full(1, None))[rows]
    earlier_flags = np.append(flag_bits(text_column(earlier, "flags")), 0)[rows]
    is_unknown = (earlier_status == MASKED) | (earlier_status == NO_DATA)
    return {
        **{name: blank_where(values, is_unknown) for name, values in columns.items()},
        "status": np.where(is_unknown, earlier_status, columns["status"]),
        "flags": columns["flags"] | earlier_flags,
    }
