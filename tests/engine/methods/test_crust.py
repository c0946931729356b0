"""H1, H2, the housing-lot rank and Ishihara's check."""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import CellInputs, LotBasis
from liq_core.methods.crust import lot_rank, surface_damage
from support.logs import grid, hole, logs


def hole_result(hole_table, gal=200, lot_basis=LotBasis.PL):
    return liq.assess_boreholes(logs(hole_table), gal, lot_basis=lot_basis).holes.iloc[0]


# MLIT's rule of 2013 changes the rank at an H1 of 3 and 5 m, and at a PL of 5.
@pytest.mark.parametrize(
    ("h1", "pl", "rank"),
    [
        (5.01, 30, "A"),
        (5, 4.99, "B1"),
        (5, 5, "B2"),
        (3.01, 4.99, "B1"),
        (3.01, 5, "B2"),
        (3, 4.99, "B3"),
        (3, 5, "C"),
        (0, 0, "B3"),
        (np.nan, 1, None),
    ],
)
def test_the_lot_rank_on_each_side_of_its_limits(h1, pl, rank):
    assert lot_rank(np.array([h1]), np.array([pl]))[0] == rank


SAND_FROM_6_TO_10_M = ["粘土"] * 6 + ["砂"] * 4 + ["粘土"] * 10


def test_the_crust_ends_at_liquefied_sand():
    result = hole_result(hole(soil=SAND_FROM_6_TO_10_M, n=3))
    assert (result["h1_m"], result["h2_m"], result["lot_rank"]) == (6, 4, "A")


def test_the_crust_ends_at_soft_clay_below_the_water():
    # The clay with N 1 is above the water. That with N 2 begins at 4 m.
    result = hole_result(hole(soil=SAND_FROM_6_TO_10_M, n=[1, 3, 3, 3, 2, 3] + [3] * 14, gwl_m=1.5))
    assert (result["h1_m"], result["lot_rank"]) == (4, "B2")


def test_the_lot_rank_by_settlement_can_differ_from_that_by_pl():
    thin_loose_sand = hole(soil=["粘土"] * 2 + ["砂"] + ["粘土"] * 17, n=[3, 3, 2] + [3] * 17)
    by_pl = hole_result(thin_loose_sand, lot_basis=LotBasis.PL)
    by_dcy = hole_result(thin_loose_sand, lot_basis=LotBasis.DCY)
    assert by_pl["pl"] < 5 <= by_pl["settle_cm"]
    assert (by_pl["lot_rank"], by_dcy["lot_rank"]) == ("B3", "C")


def test_a_borehole_that_ends_within_the_crust_has_no_lot_rank():
    assert pd.isna(hole_result(hole(soil="粘土", depth=4))["lot_rank"])


@pytest.mark.parametrize("depth", [20, 6])
def test_firm_ground_is_crust_down_to_20_m_even_below_the_end_of_the_borehole(depth):
    assert hole_result(hole(n=60, depth=depth), gal=300)[["h1_m", "lot_rank"]].tolist() == [20, "A"]


# The logged water is 7 m below sea level, which is suspect.
SUSPECT_WATER = hole(x=20, y=20, gwl_m=8.0, elev_m=1.0)


def test_a_cell_gets_no_lot_rank_from_a_borehole_with_suspect_water():
    cells = liq.assess_cells(logs(SUSPECT_WATER), grid(1, 1), 200)
    assert cells[["lot_rank", "surf_dmg"]].isna().all(axis=None)


def test_suspect_water_does_not_matter_if_the_cell_has_a_water_depth():
    cells = liq.assess_cells(logs(SUSPECT_WATER), grid(1, 1), 200, inputs=CellInputs(water_m=8.0))
    assert cells["lot_rank"][0] == "A"


# In liq_core/data/ishihara_1985.csv, the boundary is at H1 3.04 m for 0.2 g and H2 6 m, and 6.25 m for 0.3 g and 7 m.
@pytest.mark.parametrize(
    ("h1", "h2", "gal", "damage"),
    [
        (2.9, 6, 196, 1),
        (3.1, 6, 196, 0),
        (6, 7, 294, 1),
        (6.4, 7, 294, 0),
        (1, 0, 400, 0),
        (9, 7, 450, 1),
        # The chart ends at 0.5 g.
        (12, 7, 700, np.nan),
    ],
)
def test_surface_damage_on_each_side_of_ishiharas_boundary(h1, h2, gal, damage):
    result = surface_damage(np.array([h1], float), np.array([h2], float), np.array([gal], float))
    np.testing.assert_equal(result[0], damage)


def test_only_a_borehole_to_20_m_can_show_that_there_is_no_surface_damage():
    assert np.isnan(hole_result(hole(soil="粘土", depth=8), gal=300)["surf_dmg"])
    assert hole_result(hole(soil="粘土", depth=20), gal=300)["surf_dmg"] == 0
