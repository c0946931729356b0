"""The checked shaking of each place."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..feedback import Feedback
from ..methods.scenario import Scenario
from ..text import tr
from .units import checked_shaking, conversion_formulas, convert


@dataclass(frozen=True)
class Shaking:
    """One value a place; NaN where there is none."""

    given: Array
    measure: Array
    """What the standard takes: gal, or the SI value."""
    gal: Array

    @classmethod
    def of(
        cls, values: float | Array, count: int, scenario: Scenario, feedback: Feedback, name: str | None = None
    ) -> Shaking:
        array = np.asarray(values, dtype=float)
        if array.shape not in ((), (count,)):
            raise InputError(tr("Give one shaking value, or {count:,}: one for each place.", count=count))
        given = checked_shaking(np.broadcast_to(array, count), scenario.unit, name or tr("The shaking"), feedback)
        for formula in conversion_formulas(scenario.unit, scenario.standard.takes_si):
            feedback.info(tr("Shaking converted by {formula}", formula=formula))
        return cls(
            given, convert(given, scenario.unit, scenario.standard.takes_si), convert(given, scenario.unit, False)
        )
