"""What the landform alone decides: which cells are not assessed, and each cell's tendency to liquefy."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..argument_checks import numbers_per_place
from ..arrays import Array, float_column, object_array
from ..classes import HIGHEST_TENDENCY, MASKED, NO_DATA, NO_TARGET, POND, STEEP, UPLAND, WATER, Flag
from ..errors import InputError
from ..evidence.earlier_results import checked_earlier_result
from ..evidence.land import CellInputs, cells_outside_area, checked_landform
from ..evidence.landform import Landform
from ..evidence.overrides import NO_OVERRIDES
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..geometry.polygons import Polygons
from ..grading import flag_bits, flag_codes, log_status_counts
from ..text import tr
from .classification import Classing, class_columns

_HIGHEST_LOW_RISK = 1
"""The risk class of 0 < PL ≤ 5."""


def reasons_not_to_assess(landform: Landform, steep: Array | None, has_target_layer: Array | None = None) -> Array:
    """Return `water`, `upland` or `steep` for each cell that is not assessed, and None for the others.

    Upland and steep cells are still assessed where a borehole in them has a target layer. Water never is.
    """
    count = len(landform.group)
    reason = np.full(count, None)
    if steep is not None:
        reason[numbers_per_place(steep, count, "steep") == 1] = STEEP
    reason[landform.group == UPLAND] = UPLAND
    if has_target_layer is not None:
        reason[has_target_layer] = None
    reason[landform.group == WATER] = WATER
    return reason


def mask_unassessed(columns: Mapping[str, Array], reason: Array) -> dict[str, Array]:
    """Set the status of the cells that have a reason not to be assessed, and clear their flags (which are bits).

    Water and steep ground are masked. Upland has no target layer under any shaking, so its PL is 0.
    """
    has_reason = pd.notna(reason)
    is_upland = (reason == UPLAND) & (columns["status"] != MASKED)
    status = np.where(has_reason, MASKED, columns["status"])
    return {
        **columns,
        "pl": np.where(is_upland, 0.0, columns["pl"]),
        "settle_cm": np.where(is_upland, 0.0, columns["settle_cm"]),
        "status": np.where(is_upland, NO_TARGET, status),
        "flags": np.where(has_reason, 0, columns["flags"]),
    }


def landform_columns(table: pd.DataFrame, landform: Landform) -> dict[str, Array]:
    """Return each cell's landform group and tendency, and its flags with `land_worse` added where it applies.

    An old pond has the highest tendency, whatever landform it lies in.
    """
    has_low_risk = float_column(table, "risk_calc") <= _HIGHEST_LOW_RISK
    landform_is_worse = (landform.tendency == HIGHEST_TENDENCY) & has_low_risk
    flags = flag_bits(object_array(table["flags"])) | np.where(landform_is_worse, int(Flag.LAND_WORSE), 0)
    is_pond = object_array(table["override"]) == POND
    return {
        "flags": flag_codes(flags),
        "land_group": landform.group,
        "tendency": np.where(is_pond, HIGHEST_TENDENCY, landform.tendency),
    }


def assess_landform(
    cells: Polygons, inputs: CellInputs, classing: Classing | None = None, feedback: Feedback = DEFAULT_FEEDBACK
) -> pd.DataFrame:
    """Make a map without boreholes, with one row per cell. It gives each cell's tendency to liquefy.

    Lowland gets no risk class, because that needs boreholes.
    """
    if inputs.landform is None:
        raise InputError(tr("Choose the boreholes. Without any, a landform field still gives the land's tendency."))
    classing = classing or Classing()
    count = len(cells)
    landform = checked_landform(inputs.landform, count)
    reason = reasons_not_to_assess(landform, inputs.steep)
    is_outside = cells_outside_area(cells, inputs.target_area, feedback.part(0, 0.5))
    columns: dict[str, Array] = {name: np.full(count, np.nan) for name in ("pl", "settle_cm", "pl_hole", "pl_p90")}
    columns["status"] = np.where(is_outside, MASKED, NO_DATA).astype(object)
    columns["flags"] = np.zeros(count, dtype=int)
    table = pd.DataFrame({**class_columns(mask_unassessed(columns, reason), classing), "reason": reason})

    overrides = inputs.overrides or NO_OVERRIDES
    earlier = checked_earlier_result(inputs.earlier, count)
    table = table.assign(**overrides.force(table, cells, earlier, classing.legend, feedback.part(0.5, 1)))
    log_status_counts(table["status"].to_numpy(), feedback)
    return table.assign(**landform_columns(table, landform))
