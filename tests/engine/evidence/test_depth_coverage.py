"""The ground below short boreholes. The expected values are summed here in steps of 1 cm, from the boreholes' FL."""

import numpy as np
import pytest

import liq_core as liq
from liq_core.evidence.depth_coverage import clip_to_depth
from liq_core.methods.fl_calculator import LiquefiedIntervals
from support.logs import grid, hole, logs, squares

STEP_M = 0.01
DEPTHS = np.arange(0.005, 20, STEP_M)


def sand_strata(name, x, y, bottoms, n):
    """A log of saturated sand, with one interval for each stratum."""
    return hole(name, x, y, n, "砂", len(bottoms), gwl_m=0.0).assign(top_m=[0, *bottoms[:-1]], bottom_m=bottoms)


def profile(hole_table, column):
    """A column of the borehole's calculation table at each of `DEPTHS`. It is NaN where nothing is assessed."""
    intervals = liq.assess_boreholes(logs(hole_table), 300).intervals.dropna(subset=["fl"])
    values = np.full(len(DEPTHS), np.nan)
    for top, bottom, value in intervals[["top_m", "bottom_m", column]].to_numpy():
        values[(top < DEPTHS) & (bottom >= DEPTHS)] = value
    return values


def pl_per_metre(hole_table):
    return np.nan_to_num(np.maximum(1 - profile(hole_table, "fl"), 0)) * (10 - 0.5 * DEPTHS)


@pytest.mark.parametrize("short_end_m", [3.2, 9.7, 10.3, 19.8])
def test_a_cell_averages_two_boreholes_only_down_to_the_end_of_the_short_one(short_end_m):
    # Both are 200 m from the cell's centre, so their weights are equal.
    long_hole = sand_strata("long", -175, 25, [20], n=9)
    short_hole = sand_strata("short", 225, 25, [short_end_m], n=4)

    def expected_total(in_long_hole, in_short_hole):
        return np.where(short_end_m > DEPTHS, (in_long_hole + in_short_hole) / 2, in_long_hole).sum() * STEP_M

    expected_pl = expected_total(pl_per_metre(long_hole), pl_per_metre(short_hole))
    expected_cm = expected_total(profile(long_hole, "strain_pct"), profile(short_hole, "strain_pct"))
    cell = liq.assess_cells(logs(long_hole, short_hole), squares((0, 0)), 300).iloc[0]
    assert cell["pl"] == pytest.approx(expected_pl, rel=1e-3)
    assert cell["settle_cm"] == pytest.approx(expected_cm, rel=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_a_cell_never_exceeds_the_worst_borehole_at_each_depth(seed):
    rng = np.random.default_rng(seed)
    hole_tables = []
    for number in range(rng.integers(2, 6)):
        boundaries = rng.uniform(1, 12, rng.integers(0, 2))
        end_m = rng.choice([rng.uniform(2, 19), 22])
        bottoms = np.unique(np.round([*boundaries, end_m], 1))
        x, y = rng.uniform(0, 900, 2)
        hole_tables.append(sand_strata(f"H{number}", x, y, bottoms, n=rng.integers(1, 9, len(bottoms))))
    worst_pl = np.max([pl_per_metre(table) for table in hole_tables], axis=0).sum() * STEP_M
    assert liq.assess_cells(logs(*hole_tables), grid(9, 9, 100), 300)["pl"].max() <= worst_pl + 1e-6


def test_an_interval_of_no_thickness_adds_nothing():
    # In floating point, 2.3 − 0.5 is just under 1.8. So raised water can leave a sliver of an interval that ends there.
    depth = np.array([2.3 - 0.5])
    index = np.array([0])
    zero = np.array([0.0])
    sliver = LiquefiedIntervals(case=index, row=index, top=depth, bottom=depth, d_pl=zero, settle_cm=zero, fl=zero)
    clipped = clip_to_depth(sliver, np.array([8.0]))
    assert clipped.d_pl.tolist() == [0]
    assert clipped.settle_cm.tolist() == [0]
