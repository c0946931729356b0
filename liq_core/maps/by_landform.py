"""What the land itself settles: ground that is not assessed, and the landform's own tendency to liquefy."""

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


def reasons_not_to_assess(landform: Landform, steep: Array | None, contradicted: Array | bool = False) -> Array:
    """None for a cell that is assessed. A hole with a layer to assess contradicts a hill, but not the sea."""
    land = ~np.asarray(contradicted)
    is_steep = steep is not None and numbers_per_place(steep, len(landform.group), "steep") == 1
    cases = [landform.group == WATER, (landform.group == UPLAND) & land, is_steep & land]
    return object_array([WATER, UPLAND, STEEP, None])[np.select(np.broadcast_arrays(*cases), [0, 1, 2], 3)]


def written_off(figures: Mapping[str, Array], reason: Array) -> dict[str, Array]:
    """Upland has nothing to assess, whatever the shaking. Water and steep ground are masked."""
    upland = (reason == UPLAND) & (figures["status"] != MASKED)
    return {
        **figures,
        **{name: np.where(upland, 0.0, figures[name]) for name in ("pl", "settle_cm")},
        "status": np.where(upland, NO_TARGET, np.where(pd.notna(reason), MASKED, figures["status"])),
        "flags": figures["flags"] * pd.isna(reason),
    }


def landform_columns(table: pd.DataFrame, landform: Landform) -> dict[str, Array]:
    """An old pond has the highest tendency, whatever it lies in."""
    doubted = (landform.tendency == HIGHEST_TENDENCY) & (float_column(table, "risk_calc") <= 1)
    return {
        "flags": flag_codes(flag_bits(object_array(table["flags"])) | doubted * int(Flag.LAND_WORSE)),
        "land_group": landform.group,
        "tendency": np.where(object_array(table["override"]) == POND, HIGHEST_TENDENCY, landform.tendency),
    }


def assess_landform(
    cells: Polygons, inputs: CellInputs, classing: Classing | None = None, feedback: Feedback = DEFAULT_FEEDBACK
) -> pd.DataFrame:
    """The map with no boreholes: each cell's tendency, and no risk class for any lowland."""
    if inputs.landform is None:
        raise InputError(tr("Choose the boreholes. Without any, a landform field still gives the land's tendency."))
    count, classing = len(cells), classing or Classing()
    landform = checked_landform(inputs.landform, count)
    reason = reasons_not_to_assess(landform, inputs.steep)
    figures = {
        **dict.fromkeys(("pl", "settle_cm", "pl_hole", "pl_p90"), np.full(count, np.nan)),
        "status": object_array([NO_DATA, MASKED])[
            cells_outside_area(cells, inputs.target_area, feedback.part(0, 0.5)) * 1
        ],
        "flags": np.zeros(count, dtype=int),
    }
    table = pd.DataFrame({**class_columns(written_off(figures, reason), classing), "reason": reason})
    overrides, earlier = inputs.overrides or NO_OVERRIDES, checked_earlier_result(inputs.earlier, count)
    table = table.assign(**overrides.force(table, cells, earlier, classing.legend, feedback.part(0.5, 1)))
    log_status_counts(table["status"].to_numpy(), feedback)
    return table.assign(**landform_columns(table, landform))
