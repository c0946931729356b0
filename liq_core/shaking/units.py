"""Units of shaking, the conversions between them, and the check that values can be in the stated unit."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..choices import SHAKING_UNITS, ShakingUnit
from ..errors import InputError
from ..feedback import Feedback
from ..text import tr
from .intensity_classes import CLASS_RULE, describe_intensity

INTENSITIES = (ShakingUnit.INTENSITY, ShakingUnit.INTENSITY_CLASS)
_USUAL_GAL = (70, 1500)
_PGA_LINE, _SI_LINE = (-0.23, 0.51), (-1.16, 0.50)
"""log10 of the measure against intensity (童・山崎 1996)."""


def to_intensity(values: Array, unit: ShakingUnit) -> Array:
    if unit in INTENSITIES:
        return values
    log = np.log10(values * (SHAKING_UNITS[unit].gal or 1))
    if unit is ShakingUnit.PGV:  # 藤本・翠川 2005
        strong = 2.002 + 2.603 * log - 0.213 * log**2
        return np.where(strong >= 4, strong, 2.165 + 2.262 * log)
    intercept, slope = _SI_LINE if unit is ShakingUnit.SI else _PGA_LINE
    return (log - intercept) / slope


def convert_shaking(values: Array | float, unit: ShakingUnit, to_si: bool) -> Array:
    """To the SI value in cm/s, or to PGA in gal."""
    values = np.asarray(values, dtype=float)
    if _is_native(unit, to_si):
        return values * (SHAKING_UNITS[unit].gal or 1.0)
    intercept, slope = _SI_LINE if to_si else _PGA_LINE
    return 10 ** (intercept + slope * to_intensity(values, unit))


def _is_native(unit: ShakingUnit, to_si: bool) -> bool:
    return unit is ShakingUnit.SI if to_si else SHAKING_UNITS[unit].gal is not None


def conversion_formulas(unit: ShakingUnit, to_si: bool) -> list[str]:
    if _is_native(unit, to_si):
        return []
    formulas = [CLASS_RULE] if unit is ShakingUnit.INTENSITY_CLASS else []
    if unit is ShakingUnit.PGV:
        formulas.append(
            "I = 2.002 + 2.603·log PGV − 0.213·(log PGV)² (I ≥ 4);  2.165 + 2.262·log PGV [藤本・翠川 2005]"
        )
    if to_si or unit is ShakingUnit.SI:
        formulas.append("log10 SI = −1.16 + 0.50·I [童・山崎 1996]")
    if not to_si or SHAKING_UNITS[unit].gal:
        formulas.append("log10 PGA = −0.23 + 0.51·I [童・山崎 1996]")
    return formulas


def describe_shaking(low: float, high: float, unit: ShakingUnit) -> str:
    """One value or a range, an intensity with its class."""
    shown = [describe_intensity(value) if unit in INTENSITIES else f"{value:.4g}" for value in (low, high)]
    title = SHAKING_UNITS[ShakingUnit.INTENSITY if unit in INTENSITIES else unit].title
    return f"{' - '.join(dict.fromkeys(shown))} [{tr(title)}]"


def checked_shaking(values: Array, unit: ShakingUnit, name: str, feedback: Feedback) -> Array:
    """The values, with NaN for those that are not shaking. Stops if they cannot be in `unit` at all."""
    facts = SHAKING_UNITS[unit]
    usable = (values > 0) & (values <= facts.highest)
    # 9999 and the like mean "no value", however many cells have them.
    given = values[(values > 0) & ~np.isin(values, (9999, 99999))]
    if not len(given):
        raise InputError(tr("{name} has no value above zero. Choose the field that holds the shaking.", name=name))
    typical = float(np.median(given))
    if not facts.lowest <= typical <= facts.highest:
        raise InputError(
            tr(
                "{name} is about {value:g}, which cannot be {unit}: that runs from {low:g} to {high:g}. "
                "Choose the right unit of shaking. (In J-SHIS tables, SI is the seismic intensity.)",
                name=name,
                value=typical,
                unit=tr(facts.title),
                low=facts.lowest,
                high=facts.highest,
            )
        )
    gal = float(convert_shaking(typical, unit, to_si=False))
    if not _USUAL_GAL[0] <= gal <= _USUAL_GAL[1] and unit is not ShakingUnit.INTENSITY_CLASS:
        feedback.warn(
            tr("{name} amounts to about {gal:.0f} gal, which is unusual. Check the unit.", name=name, gal=gal)
        )
    return only_usable(values, usable, name, feedback)


def only_usable(values: Array, usable: Array, name: str, feedback: Feedback) -> Array:
    if not usable.all():
        feedback.warn(
            tr(
                "{count:,} values of {name} are empty, zero or impossible. They get no result.",
                count=int((~usable).sum()),
                name=name,
            )
        )
    return np.where(usable, values, np.nan)
