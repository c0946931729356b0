"""Units of shaking, the conversions between them, and the check that values can be in the stated unit.

A standard takes either PGA in gal or the SI value in cm/s. Any other measure is converted through JMA's instrumental
intensity, I.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..choices import SHAKING_UNITS, ShakingUnit
from ..errors import InputError
from ..feedback import Feedback
from ..text import tr
from .intensity_classes import INTENSITY_CLASS_FORMULA, NO_VALUE_CODES, describe_intensity

_INTENSITY_UNITS = (ShakingUnit.INTENSITY, ShakingUnit.INTENSITY_CLASS)
_MIN_USUAL_GAL = 70
_MAX_USUAL_GAL = 1500


class _Regression(NamedTuple):
    """log10 of a measure of shaking = intercept + slope·I."""

    intercept: float
    slope: float


# 童・山崎 1996
_PGA_REGRESSION = _Regression(intercept=-0.23, slope=0.51)
_SI_REGRESSION = _Regression(intercept=-1.16, slope=0.50)


def is_acceleration(unit: ShakingUnit) -> bool:
    return SHAKING_UNITS[unit].gal_per_unit is not None


def to_intensity(values: Array, unit: ShakingUnit) -> Array:
    """Convert shaking to JMA's instrumental intensity. Classes must already be numbers."""
    if unit in _INTENSITY_UNITS:
        return values
    if unit is ShakingUnit.PGV:
        return _intensity_from_pgv(values)
    regression = _SI_REGRESSION if unit is ShakingUnit.SI else _PGA_REGRESSION
    return (np.log10(_in_gal_or_si(values, unit)) - regression.intercept) / regression.slope


def _intensity_from_pgv(pgv: Array) -> Array:
    """藤本・翠川 2005, which has one equation for I ≥ 4 and another below. PGV is in cm/s."""
    log_pgv = np.log10(pgv)
    strong = 2.002 + 2.603 * log_pgv - 0.213 * log_pgv**2
    weak = 2.165 + 2.262 * log_pgv
    return np.where(strong >= 4, strong, weak)


def _in_gal_or_si(values: Array, unit: ShakingUnit) -> Array:
    """Scale an acceleration to gal. An SI value is copied as it is."""
    gal_per_unit = SHAKING_UNITS[unit].gal_per_unit
    return values * (1.0 if gal_per_unit is None else gal_per_unit)


def convert_shaking(values: Array | float, unit: ShakingUnit, to_si: bool) -> Array:
    """Convert shaking from `unit` to the SI value in cm/s if `to_si` is True, and otherwise to PGA in gal."""
    values = np.asarray(values, dtype=float)
    if _is_same_measure(unit, to_si):
        return _in_gal_or_si(values, unit)
    regression = _SI_REGRESSION if to_si else _PGA_REGRESSION
    return 10 ** (regression.intercept + regression.slope * to_intensity(values, unit))


def _is_same_measure(unit: ShakingUnit, to_si: bool) -> bool:
    """Whether the conversion needs no step through the intensity."""
    if to_si:
        return unit is ShakingUnit.SI
    return is_acceleration(unit)


def conversion_formulas(unit: ShakingUnit, to_si: bool) -> list[str]:
    """Return the formulas that `convert_shaking` uses, as the log and the calculation sheet print them."""
    if _is_same_measure(unit, to_si):
        return []
    formulas = []
    if unit is ShakingUnit.INTENSITY_CLASS:
        formulas.append(INTENSITY_CLASS_FORMULA)
    if unit is ShakingUnit.PGV:
        formulas.append(
            "I = 2.002 + 2.603·log PGV − 0.213·(log PGV)² (I ≥ 4);  2.165 + 2.262·log PGV [藤本・翠川 2005]"
        )
    if to_si or unit is ShakingUnit.SI:
        formulas.append("log10 SI = −1.16 + 0.50·I [童・山崎 1996]")
    if not to_si or is_acceleration(unit):
        formulas.append("log10 PGA = −0.23 + 0.51·I [童・山崎 1996]")
    return formulas


def describe_shaking(low: float, high: float, unit: ShakingUnit) -> str:
    """Return one value or a range with its unit, such as "200 - 350 [PGA, gal (cm/s²)]"."""
    if unit in _INTENSITY_UNITS:
        low_text, high_text = describe_intensity(low), describe_intensity(high)
        title = SHAKING_UNITS[ShakingUnit.INTENSITY].title
    else:
        low_text, high_text = f"{low:.4g}", f"{high:.4g}"
        title = SHAKING_UNITS[unit].title
    range_text = low_text if low_text == high_text else f"{low_text} - {high_text}"
    return f"{range_text} [{tr(title)}]"


def checked_shaking(values: Array, unit: ShakingUnit, name: str, feedback: Feedback) -> Array:
    """Return the values, with NaN for those that are empty, zero or impossible.

    Raise InputError if their median cannot be in `unit`. `name` is what the messages call the values.
    """
    definition = SHAKING_UNITS[unit]
    # The codes for "no value" must not move the median, however many places have them.
    real_values = values[(values > 0) & ~np.isin(values, NO_VALUE_CODES)]
    if len(real_values) == 0:
        raise InputError(tr("{name} has no value above zero. Choose the field that holds the shaking.", name=name))

    median = float(np.median(real_values))
    if not definition.lowest <= median <= definition.highest:
        raise InputError(
            tr(
                "{name} is about {value:g}, which cannot be {unit}: that runs from {low:g} to {high:g}. "
                "Choose the right unit of shaking. (In J-SHIS tables, SI is the seismic intensity.)",
                name=name,
                value=median,
                unit=tr(definition.title),
                low=definition.lowest,
                high=definition.highest,
            )
        )
    median_gal = float(convert_shaking(median, unit, to_si=False))
    if not _MIN_USUAL_GAL <= median_gal <= _MAX_USUAL_GAL and unit is not ShakingUnit.INTENSITY_CLASS:
        feedback.warn(
            tr("{name} amounts to about {gal:.0f} gal, which is unusual. Check the unit.", name=name, gal=median_gal)
        )
    usable = (values > 0) & (values <= definition.highest)
    return blank_unusable_values(values, usable, name, feedback)


def blank_unusable_values(values: Array, usable: Array, name: str, feedback: Feedback) -> Array:
    """Return the values with NaN where they are not `usable`, and warn how many those are."""
    if not usable.all():
        feedback.warn(
            tr(
                "{count:,} values of {name} are empty, zero or impossible. They get no result.",
                count=int((~usable).sum()),
                name=name,
            )
        )
    return np.where(usable, values, np.nan)
