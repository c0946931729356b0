"""Which holes may speak for a place, and for which depths."""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import CellInputs, Estimation, EstimatorKind
from liq_core.evidence.depth_coverage import cut_at
from liq_core.methods.response import LiquefiedIntervals
from support.logs import grid, hole, logs, random_table, squares

CELL = squares((0, 0))
FIXED = Estimation(variogram=liq.Variogram(5, 20, 900))


def own_pl(table):
    return liq.assess_boreholes(logs(table), 300).holes["pl"][0]


def cell_on(*tables, estimation=None):
    return liq.assess_cells(logs(*tables), CELL, 300, estimation=estimation).iloc[0]


@pytest.mark.parametrize("kind", EstimatorKind)
@pytest.mark.parametrize(("count", "away"), [(1, 6000), (3, 6000), (3, 30_000), (25, 30_000)])
def test_holes_far_beyond_the_reach_change_no_cell(count, away, kind):
    near, cells = random_table(count, count=count, span=400, short=0.5), grid(4, 4, 100)
    far = [hole(f"far{i}", away + i % 5 * 90, i // 5 * 90, n=20 + i, gwl_m=i / 4, elev_m=i / 3) for i in range(30)]
    inputs, compared = CellInputs(height_m=np.full(16, 4.0)), ["pl", "settle_cm", "risk", "flags", "lot_rank"]
    alone, together = (
        liq.assess_cells(logs(near, *others), cells, 300, estimation=Estimation(kind), inputs=inputs)[compared]
        for others in ([], far)
    )
    pd.testing.assert_frame_equal(alone, together, rtol=1e-3)


def test_a_hole_fades_out_without_a_step():
    loose = hole("loose", 125, 25, n=3)
    pl = [cell_on(loose, hole("dense", 25 - away, 25, n=50), estimation=FIXED)["pl"] for away in range(1400, 2101, 50)]
    assert pl[-1] == pytest.approx(own_pl(loose))
    assert pl[0] < 0.85 * pl[-1]
    assert -1e-6 < np.diff(pl).min() <= np.diff(pl).max() < 0.05 * pl[-1]


@pytest.mark.parametrize("shallow_holes", [1, 20])
@pytest.mark.parametrize(("away", "flags"), [(900, "extended"), (1100, "short"), (30_000, "short")])
def test_only_a_hole_in_reach_proves_the_deep_ground(shallow_holes, away, flags):
    shallow = [hole(f"S{i}", i % 5 * 10, i // 5 * 10, depth=3, soil="粘土") for i in range(shallow_holes)]
    assert cell_on(*shallow, hole("deep", 25 + away, 25, n=40))["flags"] == flags


def test_a_donor_in_reach_brings_none_from_beyond_it():
    shallow = [hole(f"S{i}", i % 5 * 10, i // 5 * 10, depth=5, soil="粘土") for i in range(20)]
    deep = hole("deep", 800, 0, soil=["粘土"] * 5 + ["砂"] * 15, n=3)
    assert cell_on(*shallow, deep, hole("dense", -1200, 0, n=50))["pl"] == pytest.approx(own_pl(deep))
    assert cell_on(*shallow, deep.assign(lon=deep["lon"] + 0.004))["pl"] == 0


def test_a_donors_own_warnings_reach_the_cell():
    shallow = [hole(f"S{i}", i % 5 * 10, i // 5 * 10, depth=5, soil="粘土") for i in range(20)]
    assert cell_on(*shallow, hole("deep", 600, 0, gwl_m=np.nan))["flags"] == "water_assumed,extended"


@pytest.mark.parametrize(("assumed", "flags"), [(1, None), (2, "water_assumed")])
def test_a_warning_needs_a_quarter_of_the_weight(assumed, flags):
    ring = [
        hole(
            f"H{i}",
            25 + 200 * np.cos(i * np.pi / 3),
            25 + 200 * np.sin(i * np.pi / 3),
            gwl_m=np.nan if i < assumed else 1,
        )
        for i in range(6)
    ]
    assert cell_on(*ring)["flags"] == flags


def strata(name, x, y, bottoms, n, soil="砂", gwl_m=0.0):
    table = hole(name, x, y, n, soil, len(bottoms), gwl_m)
    return table.assign(top_m=[0, *bottoms[:-1]], bottom_m=bottoms)


def at_depths(table, depths, column):
    """A column of the hole's calculation table at each depth; 0 where it is not assessed."""
    rows = liq.assess_boreholes(logs(table), 300).intervals.dropna(subset=["fl"])
    inside = (rows["top_m"].to_numpy()[:, None] < depths) & (depths <= rows["bottom_m"].to_numpy()[:, None])
    return (inside * rows.assign(f=np.maximum(1 - rows["fl"], 0))[column].to_numpy()[:, None]).sum(axis=0)


def pl_density(table, depths):
    return at_depths(table, depths, "f") * (10 - 0.5 * depths)


DEPTHS = np.arange(0.005, 20, 0.01)


@pytest.mark.parametrize("end", [3.2, 9.7, 10.3, 19.8])
def test_a_thick_stratum_is_shared_only_as_deep_as_the_short_hole_went(end):
    full, short = strata("full", -175, 25, [20], 9), strata("short", 225, 25, [end], 4)
    densities = [pl_density(table, DEPTHS) for table in (full, short)]
    expected = np.where(end > DEPTHS, np.mean(densities, axis=0), densities[0]).sum() * 0.01
    cell = cell_on(full, short)
    assert cell["pl"] == pytest.approx(expected, rel=1e-3)
    strains = [at_depths(table, DEPTHS, "strain_pct") for table in (full, short)]
    settlement = np.where(end > DEPTHS, np.mean(strains, axis=0), strains[0]).sum() * 0.01
    assert cell["settle_cm"] == pytest.approx(settlement, rel=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_a_cell_never_exceeds_the_worst_ground_at_each_depth(seed):
    rng, tables = np.random.default_rng(seed), []
    for number in range(rng.integers(2, 6)):
        bottoms = np.unique(
            np.round([*rng.uniform(1, 12, rng.integers(0, 2)), rng.choice([rng.uniform(2, 19), 22])], 1)
        )
        tables.append(strata(f"H{number}", *rng.uniform(0, 900, 2), bottoms, rng.integers(1, 9, len(bottoms))))
    worst = np.max([pl_density(table, DEPTHS) for table in tables], axis=0).sum() * 0.01
    assert liq.assess_cells(logs(*tables), grid(9, 9, 100), 300)["pl"].max() <= worst + 1e-6


def test_a_layer_of_no_thickness_adds_nothing():
    # 2.3 − 0.5 falls just short of 1.8, so raised water can leave such a sliver of an interval that ends there.
    sliver = {"case": [0], "top": [2.3 - 0.5], "bottom": [2.3 - 0.5], "d_pl": [0.0], "settle_cm": [0.0]}
    layers = LiquefiedIntervals(*(np.array(sliver.get(name, [0])) for name in LiquefiedIntervals._fields))
    cut = cut_at(layers, np.array([8.0]))
    assert (cut.d_pl.tolist(), cut.settle_cm.tolist()) == ([0], [0])


def test_a_cell_earns_no_lot_rank_from_water_that_its_hole_does_not_trust():
    suspect = logs(hole(x=20, y=20, gwl_m=8.0, elev_m=1.0))
    assert liq.assess_cells(suspect, CELL, 200)[["lot_rank", "surf_dmg"]].isna().all(axis=None)
    assert liq.assess_cells(suspect, CELL, 200, inputs=CellInputs(water_m=8.0))["lot_rank"][0] == "A"


def test_untested_wet_sand_in_an_upland_cell_keeps_it_from_being_written_off():
    holes = logs(hole("untested", 20, 20, n=np.nan), hole("B", 520, 20))
    land = CellInputs(landform=liq.Landform.read(["台地", "埋立地"]), steep=[np.nan, 0])
    assert liq.assess_cells(holes, squares((0, 0), (500, 0)), 300, inputs=land)["status"].tolist() == ["no_data", "ok"]


def test_fill_that_its_clay_fraction_admits_can_liquefy():
    fill, by_aij = logs(hole(soil="埋土(粘土)", n=3, clay=8.0)), liq.Scenario(liq.Method.AIJ_2001)
    assert liq.assess_boreholes(fill, 350, by_aij).holes["risk"][0] == 3
