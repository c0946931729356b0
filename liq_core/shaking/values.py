"""The shaking of each place, checked and converted for a scenario."""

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
    """Turn intensity classes into instrumental intensities. Shaking in any other unit is returned as it is."""
    if unit is ShakingUnit.INTENSITY_CLASS:
        return class_intensities(values)
    return values


@dataclass(frozen=True)
class Shaking:
    """The same shaking in three units. Each array has an entry per place, with NaN where there is no shaking."""

    in_scenario_unit: Array
    """In the unit that the user gave it in."""
    in_standard_unit: Array
    """In the unit that the scenario's standard takes: gal, or the SI value in cm/s."""
    gal: Array

    @classmethod
    def for_places(
        cls, values: Any, count: int, scenario: Scenario, feedback: Feedback, name: str | None = None
    ) -> Shaking:
        """Check and convert one value for all `count` places, or one for each. Messages call the values `name`."""
        name = name or tr("The shaking")
        unit = scenario.unit
        takes_si = scenario.standard.takes_si
        numbers = numbers_per_place(shaking_as_numbers(values, unit), count, name)
        checked = checked_shaking(numbers, unit, name, feedback)
        for formula in conversion_formulas(unit, takes_si):
            feedback.info(tr("Shaking converted by {formula}", formula=formula))
        return cls(
            in_scenario_unit=checked,
            in_standard_unit=convert_shaking(checked, unit, to_si=takes_si),
            gal=convert_shaking(checked, unit, to_si=False),
        )

    @classmethod
    def for_holes(
        cls, values: Any, hole_ids: Array, scenario: Scenario, feedback: Feedback, name: str | None = None
    ) -> Shaking:
        """Like `for_places`, but the values may also be a mapping or a Series indexed by `bh_id`."""
        in_hole_order = numbers_by_hole(shaking_as_numbers(values, scenario.unit), hole_ids, name or tr("The shaking"))
        return cls.for_places(in_hole_order, len(hole_ids), scenario, feedback, name)
