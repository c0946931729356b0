"""What is exposed to the hazard: buildings, or an amount such as households, and the damage to expect."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, float_column
from ..classes import DAMAGE_CHANCE_FIELDS
from ..errors import InputError
from ..feedback import Feedback
from ..text import tr

_DAMAGE_CLASS_FIELDS = ("exp_half", "exp_large", "exp_full")
_UNKNOWN_DAMAGE_FIELD = "exp_none"
EXPECTED_DAMAGE_FIELDS = (*_DAMAGE_CLASS_FIELDS, _UNKNOWN_DAMAGE_FIELD)
"""The amount expected in each damage class above the lowest, and the amount whose damage is unknown."""


class Exposure(NamedTuple):
    """Each array has one entry per building, or one per cell if the amounts are given by cell."""

    cell: Array
    """The index of the cell. It is -1 outside the mesh, which counts as no data."""
    district: Array | None
    amounts: dict[str, Array]
    """The columns to add up: `amount`, and the `EXPECTED_DAMAGE_FIELDS` if the buildings were assessed."""

    def without_damage(self) -> Exposure:
        """Return the exposure for a scenario other than the one that the buildings were assessed under."""
        return self._replace(amounts={"amount": self.amounts["amount"]})


def refuse_negative_weights(weights: Array) -> None:
    if (weights < 0).any():
        raise InputError(tr("The weight field has negative values. Use a count or an amount, such as houses."))


def build_exposure(
    cell: Array, district: Array | None, weights: Array | None, results: pd.DataFrame, feedback: Feedback
) -> Exposure:
    """Return the amounts to add up. Without `weights`, each building counts as 1.

    `results` has the buildings' damage, if they were assessed.
    """
    amount = np.ones(len(cell)) if weights is None else _checked_weights(weights, feedback)
    amounts = {"amount": amount}
    if "damage" in results:
        damage = float_column(results, "damage")
        for damage_class, (chance_field, amount_field) in enumerate(zip(DAMAGE_CHANCE_FIELDS, _DAMAGE_CLASS_FIELDS), 1):
            chance = float_column(results, chance_field)
            # A building that has a damage class but no chances counts wholly in that class.
            amounts[amount_field] = amount * np.where(np.isnan(chance), damage == damage_class, chance)
        amounts[_UNKNOWN_DAMAGE_FIELD] = amount * np.isnan(damage).astype(float)
    return Exposure(cell, district, amounts)


def _checked_weights(weights: Array, feedback: Feedback) -> Array:
    refuse_negative_weights(weights)
    empty_count = int(np.isnan(weights).sum())
    if empty_count:
        feedback.warn(tr("{count:,} weights are empty, and count as 0.", count=empty_count))
    return np.nan_to_num(weights)
