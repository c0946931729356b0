"""Which boreholes a cell uses, and which of their flags it takes. The maximum distance is 1,000 m throughout."""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import CellInputs, Estimation, EstimatorKind
from support.logs import grid, hole, logs, random_table, squares

CELL = squares((0, 0))
"""A cell of 50 m, with its centre at (25, 25)."""


def hole_pl(hole_table):
    return liq.assess_boreholes(logs(hole_table), 300).holes["pl"][0]


def assess_cell(*hole_tables, estimation=None):
    return liq.assess_cells(logs(*hole_tables), CELL, 300, estimation=estimation).iloc[0]


def short_clay_holes(count, depth):
    """Short boreholes in the cell, 10 m apart in rows of five."""
    return [hole(f"S{i}", i % 5 * 10, i // 5 * 10, depth=depth, soil="粘土") for i in range(count)]


@pytest.mark.parametrize("kind", EstimatorKind)
@pytest.mark.parametrize(("count", "distance_m"), [(1, 6000), (3, 6000), (3, 30_000), (25, 30_000)])
def test_boreholes_far_beyond_the_maximum_distance_change_no_cell(count, distance_m, kind):
    near_holes = random_table(count, count=count, span=400, short=0.5)
    far_holes = [
        hole(f"far{i}", distance_m + i % 5 * 90, i // 5 * 90, n=20 + i, gwl_m=i / 4, elev_m=i / 3) for i in range(30)
    ]

    def assess(boreholes):
        inputs = CellInputs(height_m=np.full(16, 4.0))
        results = liq.assess_cells(boreholes, grid(4, 4, 100), 300, estimation=Estimation(kind), inputs=inputs)
        return results[["pl", "settle_cm", "risk", "flags", "lot_rank"]]

    pd.testing.assert_frame_equal(assess(logs(near_holes)), assess(logs(near_holes, *far_holes)), rtol=1e-3)


def test_a_boreholes_weight_falls_smoothly_to_zero_with_distance():
    # The weight fades from 1.5 to 2 times the maximum distance, so the dense borehole is moved across that range.
    loose = hole("loose", 125, 25, n=3)
    estimation = Estimation(variogram=liq.Variogram(5, 20, 900))
    pl = [
        assess_cell(loose, hole("dense", 25 - distance_m, 25, n=50), estimation=estimation)["pl"]
        for distance_m in range(1400, 2101, 50)
    ]
    assert pl[-1] == pytest.approx(hole_pl(loose))
    assert pl[0] < 0.85 * pl[-1]
    assert -1e-6 < np.diff(pl).min() <= np.diff(pl).max() < 0.05 * pl[-1]


@pytest.mark.parametrize("short_count", [1, 20])
@pytest.mark.parametrize(("distance_m", "flags"), [(900, "extended"), (1100, "short"), (30_000, "short")])
def test_short_boreholes_are_extended_only_by_a_long_one_within_the_maximum_distance(short_count, distance_m, flags):
    long_hole = hole("long", 25 + distance_m, 25, n=40)
    assert assess_cell(*short_clay_holes(short_count, depth=3), long_hole)["flags"] == flags


# In the next three tests, 20 short boreholes fill all 16 places for neighbours, so a long one has to be added.
CLAY_OVER_LOOSE_SAND = hole("long", 800, 0, soil=["粘土"] * 5 + ["砂"] * 15, n=3)


def test_only_the_long_boreholes_within_the_maximum_distance_are_added():
    dense_and_too_far = hole("dense", -1200, 0, n=50)
    cell = assess_cell(*short_clay_holes(20, depth=5), CLAY_OVER_LOOSE_SAND, dense_and_too_far)
    assert cell["pl"] == pytest.approx(hole_pl(CLAY_OVER_LOOSE_SAND))


def test_no_long_borehole_is_added_if_all_are_beyond_the_maximum_distance():
    # 0.004° of longitude is about 360 m.
    too_far = CLAY_OVER_LOOSE_SAND.assign(lon=CLAY_OVER_LOOSE_SAND["lon"] + 0.004)
    assert assess_cell(*short_clay_holes(20, depth=5), too_far)["pl"] == 0


def test_an_added_long_borehole_passes_its_flags_to_the_cell():
    long_without_water = hole("long", 600, 0, gwl_m=np.nan)
    assert assess_cell(*short_clay_holes(20, depth=5), long_without_water)["flags"] == "water_assumed,extended"


@pytest.mark.parametrize(("flagged_count", "flags"), [(1, None), (2, "water_assumed")])
def test_a_flag_needs_a_quarter_of_the_weight(flagged_count, flags):
    # Six boreholes in a circle have 1/6 of the weight each.
    circle = []
    for number in range(6):
        angle = number * np.pi / 3
        water_m = np.nan if number < flagged_count else 1
        circle.append(hole(f"H{number}", 25 + 200 * np.cos(angle), 25 + 200 * np.sin(angle), gwl_m=water_m))
    assert assess_cell(*circle)["flags"] == flags
