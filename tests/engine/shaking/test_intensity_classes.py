"""Shaking that is given as a JMA intensity class (震度階級). The midpoints are those in docs/shaking.md."""

import numpy as np
import pytest

import liq_core as liq
from liq_core import InputError, Scenario, ShakingUnit
from liq_core.shaking.intensity_classes import class_intensities, describe_intensity
from support.logs import grid, hole, logs

BY_CLASS = Scenario(unit=ShakingUnit.INTENSITY_CLASS)
BOREHOLE = logs(hole("A"))
CLASSES_AND_MIDPOINTS = [
    ("5弱", 4.75),
    ("震度５強", 5.25),
    ("6-", 5.75),
    ("6 強", 6.25),
    ("6+", 6.25),
    ("6 upper", 6.25),
    ("7", 6.75),
    (7, 6.75),
    (4, 4),
]


@pytest.mark.parametrize(("intensity_class", "midpoint"), CLASSES_AND_MIDPOINTS)
def test_a_class_gives_the_pl_of_its_midpoint(intensity_class, midpoint):
    gal = 10 ** (-0.23 + 0.51 * midpoint)
    expected_pl = liq.assess_boreholes(BOREHOLE, gal).holes["pl"][0]
    assert liq.assess_boreholes(BOREHOLE, intensity_class, BY_CLASS).holes["pl"][0] == pytest.approx(expected_pl)


@pytest.mark.parametrize(("intensity_class", "midpoint"), CLASSES_AND_MIDPOINTS)
def test_a_class_given_by_borehole_id_is_recorded_as_its_midpoint(intensity_class, midpoint):
    assert liq.assess_boreholes(BOREHOLE, {"A": intensity_class}, BY_CLASS).holes["quake"][0] == midpoint


def test_each_cell_takes_its_class_and_a_blank_is_unknown():
    cells = liq.assess_cells(BOREHOLE, grid(4, 1), np.array(["6弱", "6強", "7", None]), BY_CLASS)
    assert cells["status"].tolist() == ["ok", "ok", "ok", "no_data"]
    assert cells["pl"][0] < cells["pl"][1] < cells["pl"][2]


@pytest.mark.parametrize("value", ["6", 5, 5.5, 6.1, "7強", "強い", 300])
def test_a_value_that_does_not_name_one_class_is_refused(value):
    with pytest.raises(InputError, match="not intensity classes"):
        class_intensities(["6強", value])


def test_a_class_or_less_is_read_as_that_class():
    assert class_intensities("震度4以下") == 4


def test_a_class_or_more_is_refused():
    with pytest.raises(InputError, match="6弱以上"):
        class_intensities(["5強", "6弱以上"])


@pytest.mark.parametrize(
    ("intensity", "text"),
    [
        (4.49, "4.49 (intensity 4)"),
        (4.5, "4.5 (intensity 5 lower)"),
        (5.0, "5.0 (intensity 5 upper)"),
        (5.5, "5.5 (intensity 6 lower)"),
        (5.996, "5.99 (intensity 6 lower)"),
        (6, "6.0 (intensity 6 upper)"),
        (6.5, "6.5 (intensity 7)"),
    ],
)
def test_an_intensity_is_printed_with_its_class(intensity, text):
    assert describe_intensity(intensity) == text
