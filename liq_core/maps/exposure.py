"""What stands on each class: buildings, or any weight such as households, and the damage to expect."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, float_column
from ..classes import DAMAGE_CHANCE_FIELDS
from ..errors import InputError
from ..feedback import Feedback
from ..text import tr

EXPECTED_DAMAGE_FIELDS = ("exp_half", "exp_large", "exp_full", "exp_none")


class Exposure(NamedTuple):
    """An entry for each building, or for each cell that has a weight."""

    cell: Array
    """-1 off the mesh, which counts as no data."""
    district: Array | None
    amounts: dict[str, Array]

    def without_damage(self) -> Exposure:
        """For another scenario than the buildings were assessed under."""
        return self._replace(amounts={"amount": self.amounts["amount"]})


def build_exposure(
    cell: Array, district: Array | None, weights: Array | None, results: pd.DataFrame, feedback: Feedback
) -> Exposure:
    """`results` has the buildings' damage, if they were assessed. One with no chances counts as its class."""
    if weights is not None and (weights < 0).any():
        raise InputError(tr("The weight field has negative values. Use a count or an amount, such as houses."))
    if weights is not None and np.isnan(weights).any():
        feedback.warn(tr("{count:,} weights are empty, and count as 0.", count=int(np.isnan(weights).sum())))
    weights = np.ones(len(cell)) if weights is None else np.nan_to_num(weights)
    amounts = {"amount": weights}
    if "damage" in results:
        damage = float_column(results, "damage")
        chances = [
            np.where(np.isnan(chance := float_column(results, name)), damage == number, chance)
            for number, name in enumerate(DAMAGE_CHANCE_FIELDS, 1)
        ]
        amounts.update(zip(EXPECTED_DAMAGE_FIELDS, weights * np.array([*chances, np.isnan(damage)])))
    return Exposure(cell, district, amounts)
