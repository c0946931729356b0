"""Each value that a script passes to the engine reaches the right place, or is refused."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import CellInputs, InputError
from support.logs import at, grid, hole, logs, random_logs

HOLES_A_AND_B = logs(hole("A", n=4), hole("B", 100, n=9))
THREE_HOLES = logs(*(hole(f"H{number}", number * 50, elev_m=2) for number in range(3)))
THREE_CELLS = grid(3, 1)

REORDERINGS = {
    "by depth": lambda intervals: intervals.sort_values("top_m"),
    "reversed": lambda intervals: intervals[::-1],
    "shuffled": lambda intervals: intervals.sample(frac=1, random_state=0),
}


@pytest.mark.parametrize("reorder", REORDERINGS.values(), ids=REORDERINGS)
def test_the_order_of_the_intervals_changes_no_result(reorder):
    boreholes = random_logs(0, count=12)
    reordered = replace(boreholes, intervals=reorder(boreholes.intervals))
    shaking = np.linspace(200, 400, 12)
    cells = grid(3, 3, 600)
    pd.testing.assert_frame_equal(
        liq.assess_boreholes(reordered, shaking).holes, liq.assess_boreholes(boreholes, shaking).holes
    )
    pd.testing.assert_frame_equal(liq.assess_cells(reordered, cells, 300), liq.assess_cells(boreholes, cells, 300))


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda intervals: pd.concat([intervals, intervals]), "overlap"),
        (lambda intervals: intervals[:0], "empty"),
        (lambda intervals: intervals.drop(columns="lon"), "lacks the columns lon"),
    ],
)
def test_intervals_that_were_edited_into_an_invalid_table_are_refused(edit, message):
    with pytest.raises(InputError, match=message):
        liq.assess_boreholes(replace(HOLES_A_AND_B, intervals=edit(HOLES_A_AND_B.intervals)), 300)


@pytest.mark.parametrize(
    "shaking",
    [
        pytest.param(pd.Series({"B": 400, "A": 200}), id="Series by id"),
        pytest.param(pd.Series([400, 150, 200, 999], ["B", "A", "A", "other"]), id="repeated and extra ids"),
        pytest.param({"B": 400, "A": 200}, id="dict"),
        pytest.param(pd.Series([200, 400]), id="Series in order"),
        pytest.param([200, 400], id="list"),
    ],
)
def test_each_borehole_gets_its_shaking(shaking):
    assert liq.assess_boreholes(HOLES_A_AND_B, shaking).holes["quake"].tolist() == [200, 400]


def test_shaking_indexed_by_numbers_matches_ids_that_are_text():
    boreholes = logs(hole("10"), hole("9", 100))
    results = liq.assess_boreholes(boreholes, pd.Series({9: 200, 10: 400})).holes
    assert dict(zip(results["bh_id"], results["quake"])) == {"9": 200, "10": 400}


def test_shaking_by_id_that_lacks_a_borehole_is_refused_with_its_id():
    with pytest.raises(InputError, match="boreholes: B"):
        liq.assess_boreholes(HOLES_A_AND_B, pd.Series({"A": 200, "C": 300}))


def test_shaking_by_id_is_refused_for_cells():
    with pytest.raises(InputError, match="by id"):
        liq.assess_cells(HOLES_A_AND_B, grid(2, 1), pd.Series([200, 300], pd.Index(["A", "B"], name="bh_id")))


@pytest.mark.parametrize("length", [1, 2, 4])
@pytest.mark.parametrize("name", ["water_m", "height_m", "zones"])
def test_cell_inputs_of_the_wrong_length_are_refused(name, length):
    with pytest.raises(InputError, match=f"{length} values, but there are 3"):
        liq.assess_cells(HOLES_A_AND_B, THREE_CELLS, 300, inputs=CellInputs(**{name: np.full(length, 2.0)}))


@pytest.mark.parametrize("length", [1, 2, 4])
def test_shaking_of_the_wrong_length_is_refused(length):
    with pytest.raises(InputError, match=f"{length} values, but there are 3"):
        liq.assess_cells(HOLES_A_AND_B, THREE_CELLS, np.full(length, 300.0))


@pytest.mark.parametrize("length", [1, 2, 4])
def test_pond_kinds_of_the_wrong_length_are_refused(length):
    with pytest.raises(InputError, match=f"{length} values, but there are 3"):
        liq.Overrides.build(THREE_CELLS, pond_kinds=np.full(length, 2.0))


@pytest.fixture(scope="module")
def risk_map():
    return liq.assess_cells(THREE_HOLES, THREE_CELLS, 300)


# Each call takes the risk map, and passes two values where three are needed.
CALLS_WITH_TWO_VALUES = {
    "shaking of cross_validate": lambda _: liq.cross_validate(THREE_HOLES, [300, 300]),
    "DEM of krige_volume": lambda _: liq.krige_volume(THREE_HOLES, THREE_CELLS, 300, dem=[2, 2]),
    "storeys of buildings": lambda _: liq.assess_buildings(
        THREE_HOLES, THREE_CELLS, 300, liq.Bullock(800), liq.Buildings(storeys=[2, 2])
    ),
    "shaking of buildings in cells": lambda _: liq.assess_buildings(
        THREE_HOLES, THREE_CELLS.centres[:2], [300, 300], liq.Bullock(800), cells=THREE_CELLS
    ),
    "earlier result": lambda risk: liq.assess_cells(THREE_HOLES, THREE_CELLS, 300, inputs=CellInputs(earlier=risk[:2])),
    "results of downscale": lambda risk: liq.downscale(risk[:2], THREE_CELLS, [1] * 3, THREE_CELLS, [1] * 3),
    "landform of downscale": lambda risk: liq.downscale(risk, THREE_CELLS, [1] * 2, THREE_CELLS, [1] * 4),
}


@pytest.mark.parametrize("call", CALLS_WITH_TWO_VALUES.values(), ids=CALLS_WITH_TWO_VALUES)
def test_other_arguments_of_the_wrong_length_are_refused(call, risk_map):
    with pytest.raises(InputError, match="2 values, but there are 3"):
        call(risk_map)


@pytest.mark.parametrize("settings", [{"neighbours": 0}, {"max_distance_m": -1}, {"max_distance_m": np.nan}], ids=str)
def test_impossible_estimation_settings_are_refused(settings):
    with pytest.raises(InputError, match="at least one borehole"):
        liq.Estimation(**settings)


def test_plane_coordinates_go_through_the_callers_transform_as_east_and_north(tmp_path):
    path = tmp_path / "logs.csv"
    path.write_text("孔番,X,Y,深度,N値\nA,1000,-2000,1.3,4\n", encoding="utf-8")
    crs = liq.TableCrs(to_lonlat=lambda xy: at(*xy.T), geographic=False, area=(139, 35, 141, 36), axes=liq.Axes.X_NORTH)
    assert liq.read_boreholes(path, crs=crs).bounds[:2] == pytest.approx(at(-2000, 1000))
