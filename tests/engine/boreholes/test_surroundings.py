"""Boreholes compared with their neighbours: embankments, and heights, water and positions that disagree."""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import CellInputs, Estimation, EstimatorKind
from liq_core.boreholes.surroundings import holes_and_surroundings
from support.logs import at, awkward, hole, logs, squares

CELL = squares((-25, -25))
NEAREST = Estimation(EstimatorKind.REPRESENTATIVE)


def flat_ground(elev_m=2.0, gwl_m=1.0, radius=400, **values):
    """Eight neighbours on a circle around the origin."""
    angles = np.arange(8) * np.pi / 4
    return [
        hole(f"P{i}", radius * np.cos(angle), radius * np.sin(angle), elev_m=elev_m, gwl_m=gwl_m, **values)
        for i, angle in enumerate(angles)
    ]


def on_fill(name="A", fill="盛土", **values):
    """A borehole through 4 m of fill that stands on the flat ground, with the same water level as that ground."""
    values = {"elev_m": 6.0, "gwl_m": 5.0, "n": 8, **values}
    return hole(name, soil=[fill] * 4 + ["砂"] * 20, depth=24, **values)


def hole_result(*tables, name="A"):
    return liq.assess_boreholes(logs(*tables), 300).holes.set_index("bh_id").loc[name]


def cell_result(*tables, **inputs):
    """The result of the cell at the origin, from its nearest borehole."""
    return liq.assess_cells(logs(*tables), CELL, 300, estimation=NEAREST, inputs=CellInputs(**inputs)).iloc[0]


def pl_from_the_surrounding_ground(fill_stress_kpa):
    """PL of sand of 18 and 20 kN/m³ with N = 8 and water 1 m down, under 300 gal, with R as tested under the fill."""
    depth_m = np.arange(1.5, 20)
    total_stress = 18 + 20 * (depth_m - 1)
    effective_stress = total_stress - 9.8 * (depth_m - 1)
    load = (1 - 0.015 * depth_m) * 300 / 980 * total_stress / effective_stress
    n1 = 170 * 8 / (fill_stress_kpa + effective_stress + 70)
    resistance = 0.0882 * np.sqrt((0.85 * n1 + 2.1) / 1.7)
    return (np.maximum(1 - resistance / load, 0) * (10 - 0.5 * depth_m)).sum()


@pytest.fixture(scope="module")
def cell_beside_levee():
    return cell_result(on_fill(), *flat_ground())


@pytest.fixture(scope="module")
def hole_on_levee():
    return hole_result(on_fill(), *flat_ground())


def test_a_cell_computes_pl_of_a_levee_borehole_from_the_surrounding_ground_down(cell_beside_levee):
    """The fill is 4 m thick and weighs 17 kN/m³ above the water."""
    assert cell_beside_levee["pl"] == pytest.approx(pl_from_the_surrounding_ground(fill_stress_kpa=4 * 17))


def test_a_cell_has_no_crust_from_a_levee_and_is_flagged(cell_beside_levee):
    """H1 is the 1 m from the surrounding ground to the water."""
    assert cell_beside_levee[["h1_m", "lot_rank", "flags"]].tolist() == [1, "C", "embankment"]


def test_the_result_of_the_levee_borehole_itself_stays_as_drilled(hole_on_levee):
    fields = ["pl", "settle_cm", "h1_m"]
    assert hole_on_levee[fields].tolist() == hole_result(on_fill())[fields].tolist()


def test_a_levee_borehole_is_flagged_with_the_height_of_its_fill(hole_on_levee):
    assert hole_on_levee[["flags", "bank_m"]].tolist() == ["embankment", 4]


def test_a_levee_borehole_has_no_lot_rank(hole_on_levee):
    assert pd.isna(hole_on_levee["lot_rank"])


def test_a_house_below_a_levee_has_no_crust_from_it():
    """Without neighbours the fill is not known to be a levee, so it counts as crust. 20% is simply a clear margin."""
    sizes = {"pressure_kpa": 10, "width_m": 8, "length_m": 10, "storeys": 2, "improved_m": 0, "embedment_m": 0.3}
    house = liq.Buildings(**{name: np.array([value], float) for name, value in sizes.items()})

    def house_result(*tables):
        return liq.assess_buildings(logs(*tables), at(np.array([5]), 0), 300, liq.Bullock(800), house).iloc[0]

    below_levee = house_result(on_fill(), *flat_ground(radius=900))
    on_top = house_result(on_fill())
    assert "embankment" in below_levee["flags"]
    assert below_levee["tilt"] > 1.2 * on_top["tilt"]


@pytest.mark.parametrize(
    ("name", "fill", "has_heights"),
    [("A", "盛土", True), ("A", "盛土", False), ("右岸3.2k天端", "粘性土", True), ("A", "堤体", False)],
    ids=["fill and height", "fill alone", "name and height", "soil name"],
)
def test_an_embankment_is_recognised(name, fill, has_heights):
    tables = [on_fill(name, fill), *flat_ground()]
    if not has_heights:
        tables = [table.drop(columns="elev_m") for table in tables]
    assert hole_result(*tables, name=name)["bank_m"] == 4


def platform():
    """Six more boreholes on the same fill, which spread 300 m east and 150 m north."""
    positions = [(x, y) for x in (40, 190, 340) for y in (40, 190)]
    return [on_fill(f"F{i}", x=x, y=y) for i, (x, y) in enumerate(positions)]


@pytest.mark.parametrize(
    "tables",
    [
        [on_fill(fill="埋土"), *flat_ground()],
        [on_fill(elev_m=2.5, gwl_m=2.0), *flat_ground()],
        [on_fill(fill="砂"), *flat_ground()],
        [on_fill(), *platform(), *flat_ground(radius=800)],
    ],
    ids=["reclaimed", "level with the rest", "a natural rise", "a platform"],
)
def test_ground_that_is_not_an_embankment_is_not_removed(tables):
    borehole = hole_result(*tables)
    assert np.isnan(borehole["bank_m"])
    assert cell_result(*tables)["pl"] == pytest.approx(borehole["pl"])


def test_fill_below_the_water_is_never_removed():
    """The water is 1 m down, so only 1 m is removed, whether the fill stands 4 m or 2 m above the ground."""
    high_fill = cell_result(on_fill(gwl_m=1.0), *flat_ground())
    low_fill = cell_result(on_fill(gwl_m=1.0, elev_m=4.0), *flat_ground())
    assert high_fill[["h1_m", "h2_m"]].tolist() == [0, 20]
    assert high_fill["pl"] == low_fill["pl"]


def test_a_place_on_top_of_the_same_fill_has_the_pl_of_the_borehole(hole_on_levee):
    on_top = cell_result(on_fill(), *flat_ground(), height_m=np.array([6.0]))
    assert on_top["pl"] == pytest.approx(hole_on_levee["pl"])


@pytest.mark.parametrize(("height_m", "crust_m"), [(6.0, 5), (4.0, 3), (2.0, 1)])
def test_the_fill_is_removed_down_to_the_height_of_the_place(height_m, crust_m):
    """The crust ends at the water, whose elevation is 1 m."""
    assert cell_result(on_fill(), *flat_ground(), height_m=np.array([height_m]))["h1_m"] == crust_m


def test_removing_fill_never_puts_a_cell_in_a_lower_class_than_its_borehole():
    """Here only the fill liquefies, once the water is raised into it."""
    fill_on_clay = hole(soil=["盛土"] * 5 + ["粘土"] * 20, depth=25, n=3, elev_m=7.0, gwl_m=5.0)
    boreholes = logs(fill_on_clay, *flat_ground(soil="粘土"))
    flooded = liq.Scenario(water_offset_m=-5)
    assert liq.assess_boreholes(boreholes, 300, flooded).holes["risk"][0] == 3
    assert liq.assess_cells(boreholes, CELL, 300, flooded)["risk"][0] == 3


@pytest.fixture(scope="module")
def deep_water_logs():
    """One borehole has water at 12 m, and its neighbours at 1 m."""
    return [hole(gwl_m=12.0, elev_m=2.0), *flat_ground()]


def test_a_borehole_with_suspect_water_keeps_its_level_and_is_flagged(deep_water_logs):
    assert hole_result(*deep_water_logs)[["status", "flags"]].tolist() == ["no_target", "water_suspect"]


def test_a_borehole_with_suspect_water_is_not_ranked_as_safe(deep_water_logs):
    assert hole_result(*deep_water_logs)[["lot_rank", "surf_dmg"]].isna().all()


def test_a_cell_uses_the_neighbours_water_in_place_of_suspect_water(deep_water_logs):
    assert cell_result(*deep_water_logs)[["risk", "flags"]].tolist() == [3, "water_suspect"]


def test_a_cell_that_is_given_a_water_depth_is_not_flagged(deep_water_logs):
    assert cell_result(*deep_water_logs, water_m=np.array([1.0]))["flags"] is None


def import_problems(tables, folder):
    pd.concat(tables).to_csv(folder / "logs.csv", index=False)
    return liq.read_boreholes(folder / "logs.csv").problems.set_index("bh_id")


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ([hole(gwl_m=6.0, elev_m=12.0), *flat_ground(12.0)], "6.0 m down, where its neighbours' is about 1.0"),
        ([hole(gwl_m=6.0), *flat_ground(np.nan)], "6.0 m down, where its neighbours' is about 1.0"),
        ([hole(gwl_m=13.0, elev_m=6.0)], "7.0 m below the sea"),
        ([hole(elev_m=100.0), *flat_ground()], "100.0 m, where its neighbours' is about 2.0"),
        ([hole(elev_m=0.1), *flat_ground(9.0)], "0.1 m, where its neighbours' is about 9.0"),
    ],
)
def test_a_borehole_that_differs_from_its_neighbours_is_listed_with_its_position(tables, message, tmp_path):
    problem = import_problems(tables, tmp_path).loc["A"]
    assert message in problem["cause"]
    assert problem[["lon", "lat"]].tolist() == pytest.approx(at(0, 0))


@pytest.mark.parametrize(
    "tables",
    [
        [hole(gwl_m=9.0, elev_m=10.0), *flat_ground()],
        [hole(gwl_m=2.0, elev_m=30.0, soil=["砂"] * 3 + ["泥岩"] * 17), *flat_ground()],
        [hole(gwl_m=1.0, elev_m=-4.0), *flat_ground(-3.5)],
        [hole(elev_m=5.0), *flat_ground(40.0, soil="泥岩")],
    ],
    ids=["a dune", "a hill", "a polder", "a valley"],
)
def test_real_relief_is_not_a_problem(tables, tmp_path):
    assert import_problems(tables, tmp_path).empty


@pytest.fixture(scope="module")
def benchmark_logs():
    """The ground is about 2 m high, but the collar height of B-12 is from a site benchmark."""
    return liq.read_boreholes(awkward("10"))


def test_a_collar_on_a_site_benchmark_is_listed(benchmark_logs):
    assert benchmark_logs.problems["bh_id"].tolist() == ["B-12"]


def test_a_collar_on_a_site_benchmark_gives_no_ground_level(benchmark_logs):
    holes, surroundings = holes_and_surroundings(benchmark_logs.intervals)
    assert holes["bh_id"][np.isnan(surroundings.ground_level)].tolist() == ["B-12"]


def test_a_collar_on_a_site_benchmark_does_not_raise_the_ground_of_a_volume(benchmark_logs):
    cells = liq.Polygons.from_bounds(np.array([benchmark_logs.bounds]))
    assert liq.krige_volume(benchmark_logs, cells, 300).ground_m == pytest.approx(2, abs=0.2)


def test_one_log_on_two_datums_is_a_problem_that_names_both_files():
    problems = liq.read_boreholes(awkward("09")).problems
    assert len(problems) == 2
    assert all("a.xml" in cause and "b.xml" in cause for cause in problems["cause"])
