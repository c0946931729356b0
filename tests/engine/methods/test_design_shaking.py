"""The design shaking of 道路橋示方書, by level, seismic zone and ground type."""

import numpy as np
import pytest

import liq_core as liq
from liq_core import Scenario, ShakingUnit
from liq_core.choices import DesignLevel
from liq_core.methods.design_shaking import design_kh
from support.logs import grid, hole, logs


def design_scenario(level):
    return Scenario(unit=ShakingUnit.G, design_level=level)


def soil_over_base(name, thickness_m, soil, n, x):
    """A borehole in one soil, over 3 m of gravel with N 50."""
    return hole(name, x, 0, [n] * thickness_m + [50] * 3, [soil] * thickness_m + ["砂礫"] * 3, thickness_m + 3)


TYPE_I_GROUND = soil_over_base("I", 5, "砂", n=8, x=0)
TYPE_II_GROUND = soil_over_base("II", 16, "砂", n=8, x=100)
TYPE_III_GROUND = soil_over_base("III", 20, "粘土", n=1, x=200)
THREE_GROUND_TYPES = logs(TYPE_I_GROUND, TYPE_II_GROUND, TYPE_III_GROUND)


@pytest.mark.parametrize("level", DesignLevel)
def test_the_period_gives_the_ground_type(level):
    results = liq.assess_boreholes(THREE_GROUND_TYPES, 0.3, design_scenario(level)).holes
    # TG = 4·H/Vs. Vs is 80·8^(1/3) = 160 m/s in the sand, and 100·1^(1/3) = 100 m/s in the clay.
    assert results["tg_s"].tolist() == pytest.approx([4 * 5 / 160, 4 * 16 / 160, 4 * 20 / 100])
    assert results["ground_typ"].tolist() == [1, 2, 3]


# khgL0 for ground types I to III, and cz for zones A1 to C, from the table in docs/shaking.md.
@pytest.mark.parametrize(
    ("level", "standard_kh", "zone_factors"),
    [
        (DesignLevel.LEVEL_1, (0.12, 0.15, 0.18), (1, 1, 0.85, 0.85, 0.7)),
        (DesignLevel.LEVEL_2_TYPE_I, (0.50, 0.45, 0.40), (1.2, 1, 1.2, 1, 0.8)),
        (DesignLevel.LEVEL_2_TYPE_II, (0.80, 0.70, 0.60), (1, 1, 0.85, 0.85, 0.7)),
    ],
)
def test_each_borehole_is_assessed_under_the_kh_of_its_zone_and_ground_type(level, standard_kh, zone_factors):
    for zone, zone_factor in enumerate(zone_factors):
        kh = zone_factor * np.array(standard_kh)
        by_design_level = liq.assess_boreholes(THREE_GROUND_TYPES, design_kh(level, zone), design_scenario(level)).holes
        by_given_kh = liq.assess_boreholes(THREE_GROUND_TYPES, kh, Scenario(unit=ShakingUnit.G)).holes
        assert by_design_level["quake"].tolist() == pytest.approx(kh)
        assert by_design_level["pl"].tolist() == pytest.approx(by_given_kh["pl"].tolist())


def test_a_cell_uses_each_borehole_under_the_kh_of_that_boreholes_ground_type():
    # At this level, kh is 0.45 on ground of type II and 0.50 on type I.
    cells = liq.assess_cells(logs(TYPE_I_GROUND), grid(1, 1), 0.45, design_scenario(DesignLevel.LEVEL_2_TYPE_I))
    assert cells["pl"][0] == pytest.approx(liq.assess_boreholes(logs(TYPE_I_GROUND), 0.5 * 980).holes["pl"][0])


@pytest.mark.parametrize(("level", "ground_type"), [(DesignLevel.LEVEL_1, 3), (DesignLevel.LEVEL_2_TYPE_II, 1)])
def test_a_borehole_that_ends_above_the_base_takes_the_possible_type_with_the_largest_kh(level, ground_type):
    results = liq.assess_boreholes(logs(hole(n=8, depth=5)), 0.3, design_scenario(level)).holes
    assert results["ground_typ"][0] == ground_type


def test_a_thin_firm_bed_is_not_the_base():
    clay = hole(n=[0] * 5 + [50] + [0] * 5 + [30] * 3, soil="粘土", depth=14)
    results = liq.assess_boreholes(logs(clay), 0.15, design_scenario(DesignLevel.LEVEL_1)).holes
    # The 10 m with N 0 have Vs 50 m/s. In the firm metre, N counts only up to 25.
    assert results["tg_s"][0] == pytest.approx(4 * (10 / 50 + 1 / (100 * 25 ** (1 / 3))))
