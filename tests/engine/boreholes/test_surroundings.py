"""Holes beside their neighbours: embankments, and heights, water and positions that disagree."""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import CellInputs, Estimation, EstimatorKind
from liq_core.boreholes.surroundings import holes_and_surroundings
from support.logs import at, awkward, hole, logs, squares

CELL = squares((-25, -25))
NEAREST = Estimation(EstimatorKind.REPRESENTATIVE)


def plain(elev_m=2.0, gwl_m=1.0, radius=400, **values):
    angles = np.arange(8) * np.pi / 4
    return [
        hole(f"P{i}", radius * np.cos(angle), radius * np.sin(angle), elev_m=elev_m, gwl_m=gwl_m, **values)
        for i, angle in enumerate(angles)
    ]


def on_fill(name="A", fill="盛土", metres=4, **values):
    values = {"elev_m": 2.0 + metres, "gwl_m": metres + 1.0, "n": 8, **values}
    return hole(name, soil=[fill] * metres + ["砂"] * 20, depth=metres + 20, **values)


def own(*tables, name="A"):
    return liq.assess_boreholes(logs(*tables), 300).holes.set_index("bh_id").loc[name]


def cell(*tables, **inputs):
    return liq.assess_cells(logs(*tables), CELL, 300, estimation=NEAREST, inputs=CellInputs(**inputs)).iloc[0]


def pl_from_the_surrounding_ground(tested):
    """Sand of 18 and 20 kN/m³ with water 1 m down, under 300 gal, with the R that was tested under the fill."""
    z = np.arange(1.5, 20)
    sigma_v = 18 + 20 * (z - 1)
    load = (1 - 0.015 * z) * 300 / 980 * sigma_v / (sigma_v - 9.8 * (z - 1))
    n1 = 170 * 8 / (tested + sigma_v - 9.8 * (z - 1) + 70)
    return (np.maximum(1 - 0.0882 * np.sqrt((0.85 * n1 + 2.1) / 1.7) / load, 0) * (10 - 0.5 * z)).sum()


def test_a_cell_reads_a_levee_hole_from_the_surrounding_ground_down():
    result = cell(on_fill(), *plain())
    assert result["pl"] == pytest.approx(pl_from_the_surrounding_ground(tested=4 * 17))
    assert result[["h1_m", "lot_rank", "flags"]].tolist() == [1, "C", "embankment"]


def test_the_hole_itself_stays_as_drilled_and_has_no_lot_rank():
    beside, alone = own(on_fill(), *plain()), own(on_fill())
    assert beside[["pl", "settle_cm", "h1_m"]].tolist() == alone[["pl", "settle_cm", "h1_m"]].tolist()
    assert beside[["flags", "bank_m"]].tolist() == ["embankment", 4]
    assert pd.isna(beside["lot_rank"])


def test_a_house_below_a_levee_has_no_crust_from_it():
    sizes = {"pressure_kpa": 10, "width_m": 8, "length_m": 10, "storeys": 2, "improved_m": 0, "embedment_m": 0.3}
    house = liq.Buildings(**{name: np.array([value], float) for name, value in sizes.items()})
    below, on_top = (
        liq.assess_buildings(logs(*tables), at(np.array([5]), 0), 300, liq.Bullock(800), house).iloc[0]
        for tables in ([on_fill(), *plain(radius=900)], [on_fill()])
    )
    assert "embankment" in below["flags"]
    assert below["tilt"] > 1.2 * on_top["tilt"]


@pytest.mark.parametrize(
    ("name", "fill", "heights"),
    [("A", "盛土", True), ("A", "盛土", False), ("右岸3.2k天端", "粘性土", True), ("A", "堤体", False)],
    ids=["fill and height", "fill alone", "name and height", "soil name"],
)
def test_how_an_embankment_is_known(name, fill, heights):
    tables = [table if heights else table.drop(columns="elev_m") for table in (on_fill(name, fill), *plain())]
    assert own(*tables, name=name)["bank_m"] == 4


@pytest.mark.parametrize(
    "tables",
    [
        [on_fill(fill="埋土"), *plain()],
        [on_fill(elev_m=2.5, gwl_m=2.0), *plain()],
        [on_fill(fill="砂"), *plain()],
        [
            on_fill(),
            *(on_fill(f"F{i}", x=x, y=y) for i, (x, y) in enumerate(np.indices((3, 2)).reshape(2, -1).T * 150 + 40)),
            *plain(radius=800),
        ],
    ],
    ids=["reclaimed", "level with the rest", "a natural rise", "a platform"],
)
def test_what_is_no_embankment_is_not_cut(tables):
    assert np.isnan(own(*tables)["bank_m"])
    assert cell(*tables)["pl"] == pytest.approx(own(*tables)["pl"])


def test_fill_below_the_water_is_never_cut():
    wet = on_fill(gwl_m=1.0)
    assert cell(wet, *plain())[["h1_m", "h2_m"]].tolist() == [0, 20]
    assert cell(wet, *plain())["pl"] == cell(on_fill(gwl_m=1.0, elev_m=4.0), *plain())["pl"]


def test_a_place_on_the_same_fill_keeps_it_and_a_lower_one_loses_what_is_above_it():
    tables = on_fill(), *plain()
    assert cell(*tables, height_m=np.array([6.0]))["pl"] == pytest.approx(own(*tables)["pl"])
    assert [cell(*tables, height_m=np.array([height]))["h1_m"] for height in (6.0, 4.0, 2.0)] == [5, 3, 1]


def test_cutting_never_puts_a_cell_in_a_lower_class_than_its_hole():
    """Here only the fill liquefies, once the water is raised into it."""
    table = hole(soil=["盛土"] * 5 + ["粘土"] * 20, depth=25, n=3, elev_m=7.0, gwl_m=5.0)
    boreholes, flooded = logs(table, *plain(soil="粘土")), liq.Scenario(water_offset_m=-5)
    assert liq.assess_boreholes(boreholes, 300, flooded).holes["risk"][0] == 3
    assert liq.assess_cells(boreholes, CELL, 300, flooded)["risk"][0] == 3


def problems_of(tables, folder):
    pd.concat(tables).to_csv(folder / "logs.csv", index=False)
    return liq.read_boreholes(folder / "logs.csv").problems.set_index("bh_id")


def test_deep_water_is_flagged_and_does_not_dry_the_cell():
    tables = hole(gwl_m=12.0, elev_m=2.0), *plain()
    assert own(*tables)[["status", "flags"]].tolist() == ["no_target", "water_suspect"]
    assert own(*tables)[["lot_rank", "surf_dmg"]].isna().all()
    assert cell(*tables)[["risk", "flags"]].tolist() == [3, "water_suspect"]
    assert cell(*tables, water_m=np.array([1.0]))["flags"] is None


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ([hole(gwl_m=6.0, elev_m=12.0), *plain(12.0)], "6.0 m down, where its neighbours' is about 1.0"),
        ([hole(gwl_m=6.0), *plain(np.nan)], "6.0 m down, where its neighbours' is about 1.0"),
        ([hole(gwl_m=13.0, elev_m=6.0)], "7.0 m below the sea"),
        ([hole(elev_m=100.0), *plain()], "100.0 m, where its neighbours' is about 2.0"),
        ([hole(elev_m=0.1), *plain(9.0)], "0.1 m, where its neighbours' is about 9.0"),
    ],
)
def test_a_hole_at_odds_with_its_neighbours_is_listed_with_its_position(tables, words, tmp_path):
    problem = problems_of(tables, tmp_path).loc["A"]
    assert words in problem["cause"]
    assert problem[["lon", "lat"]].tolist() == pytest.approx(at(0, 0))


@pytest.mark.parametrize(
    "tables",
    [
        [hole(gwl_m=9.0, elev_m=10.0), *plain()],
        [hole(gwl_m=2.0, elev_m=30.0, soil=["砂"] * 3 + ["泥岩"] * 17), *plain()],
        [hole(gwl_m=1.0, elev_m=-4.0), *plain(-3.5)],
        [hole(elev_m=5.0), *plain(40.0, soil="泥岩")],
    ],
    ids=["a dune", "a hill", "a polder", "a valley"],
)
def test_real_relief_is_no_fault(tables, tmp_path):
    assert problems_of(tables, tmp_path).empty


def test_a_collar_on_a_site_benchmark_is_named_and_lifts_no_ground():
    boreholes = liq.read_boreholes(awkward("10"))
    assert boreholes.problems["bh_id"].tolist() == ["B-12"]
    holes, around = holes_and_surroundings(boreholes.intervals)
    assert holes["bh_id"][np.isnan(around.ground_level)].tolist() == ["B-12"]
    cells = liq.Polygons.from_bounds(np.array([boreholes.bounds]))
    assert liq.krige_volume(boreholes, cells, 300).ground_m == pytest.approx(2, abs=0.2)


def test_one_log_on_two_datums_is_a_problem_that_names_both_files():
    problems = liq.read_boreholes(awkward("09")).problems
    assert len(problems) == 2
    assert all("a.xml" in cause and "b.xml" in cause for cause in problems["cause"])
