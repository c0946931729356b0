"""The checked shaking of each place."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..argument_checks import numbers_by_hole, numbers_per_place
from ..arrays import Array
from ..choices import ShakingUnit
from ..feedback import Feedback
from ..methods.scenario import Scenario
from ..text import tr
from .intensity_classes import class_intensities
from .units import checked_shaking, conversion_formulas, convert_shaking


def shaking_as_numbers(values: Any, unit: ShakingUnit) -> Any:
    return class_intensities(values) if unit is ShakingUnit.INTENSITY_CLASS else values


@dataclass(frozen=True)
class Shaking:
    """One value a place; NaN where there is none."""

    in_scenario_unit: Array
    in_standard_unit: Array
    """What the standard takes: gal, or the SI value."""
    gal: Array

    @classmethod
    def for_places(
        cls, values: Any, count: int, scenario: Scenario, feedback: Feedback, name: str | None = None
    ) -> Shaking:
        name = name or tr("The shaking")
        given = checked_shaking(
            numbers_per_place(shaking_as_numbers(values, scenario.unit), count, name), scenario.unit, name, feedback
        )
        for formula in conversion_formulas(scenario.unit, scenario.standard.takes_si):
            feedback.info(tr("Shaking converted by {formula}", formula=formula))
        return cls(
            given,
            convert_shaking(given, scenario.unit, scenario.standard.takes_si),
            convert_shaking(given, scenario.unit, False),
        )

    @classmethod
    def for_holes(
        cls, values: Any, hole_ids: Array, scenario: Scenario, feedback: Feedback, name: str | None = None
    ) -> Shaking:
        in_order = numbers_by_hole(shaking_as_numbers(values, scenario.unit), hole_ids, name or tr("The shaking"))
        return cls.for_places(in_order, len(hole_ids), scenario, feedback, name)
