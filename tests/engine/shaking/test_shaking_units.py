"""Conversions between units of shaking, and the check that a value can be in its unit."""

import numpy as np
import pytest

import liq_core as liq
from liq_core import InputError, Method, Scenario, ShakingUnit
from liq_core.shaking.units import convert_shaking
from support.logs import Heard, hole, logs


@pytest.mark.parametrize(
    ("value", "unit", "gal"),
    [
        (3, ShakingUnit.METRES_PER_S2, 300),
        (0.25, ShakingUnit.G, 0.25 * 980),
        # At intensity 6, log PGA = −0.23 + 0.51 × 6 = 2.83, and log SI = −1.16 + 0.50 × 6 = 1.84.
        (6.0, ShakingUnit.INTENSITY, 10**2.83),
        (10**1.84, ShakingUnit.SI, 10**2.83),
        # The intensity is 2.002 + 2.603 × 2 − 0.213 × 2² = 6.356 by the equation for strong shaking.
        (100, ShakingUnit.PGV, 10 ** (0.51 * 6.356 - 0.23)),
        # The intensity is 2.165 + 2.262 × 0 by the equation for weak shaking.
        (1, ShakingUnit.PGV, 10 ** (0.51 * 2.165 - 0.23)),
    ],
)
def test_conversion_to_gal(value, unit, gal):
    assert convert_shaking(value, unit, to_si=False) == pytest.approx(gal)


@pytest.fixture(scope="module")
def log_of_si_method_with_intensity():
    log = Heard()
    liq.assess_boreholes(logs(hole()), 5.8, Scenario(Method.SI, ShakingUnit.INTENSITY), feedback=log.feedback)
    return log


def test_the_log_gives_the_formula_of_a_conversion(log_of_si_method_with_intensity):
    assert "log10 SI = −1.16" in log_of_si_method_with_intensity


def test_the_log_notes_that_the_lot_rank_is_defined_for_other_shaking(log_of_si_method_with_intensity):
    assert "lot rank is defined" in log_of_si_method_with_intensity


@pytest.mark.parametrize(
    ("value", "unit"),
    [
        (5.8, ShakingUnit.GAL),
        (300, ShakingUnit.METRES_PER_S2),
        (300, ShakingUnit.G),
        (5.8, ShakingUnit.SI),
        (300, ShakingUnit.INTENSITY),
        (0.3, ShakingUnit.INTENSITY),
        (0, ShakingUnit.GAL),
        (np.nan, ShakingUnit.GAL),
    ],
)
def test_shaking_that_cannot_be_in_its_unit_is_refused(value, unit):
    # The unit is given as a plain number, as a script may give it.
    with pytest.raises(InputError, match=r"cannot be|no value"):
        liq.assess_boreholes(logs(hole()), value, Scenario(unit=int(unit)))
