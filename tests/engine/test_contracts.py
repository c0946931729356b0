"""What a script hands to the engine reaches the right place, or is refused."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import CellInputs, InputError
from support.logs import grid, hole, logs, random_logs

TWO = logs(hole("A", n=4), hole("B", 100, n=9))


@pytest.mark.parametrize(
    "reorder",
    [lambda rows: rows.sort_values("top_m"), lambda rows: rows[::-1], lambda rows: rows.sample(frac=1, random_state=0)],
)
def test_re_sorted_intervals_are_the_same_holes(reorder):
    boreholes, shaking = random_logs(0, count=12), np.linspace(200, 400, 12)
    mixed = replace(boreholes, intervals=reorder(boreholes.intervals))
    for run in (lambda b: liq.assess_boreholes(b, shaking).holes, lambda b: liq.assess_cells(b, grid(3, 3, 600), 300)):
        pd.testing.assert_frame_equal(run(mixed), run(boreholes))


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda rows: pd.concat([rows, rows]), "overlap"),
        (lambda rows: rows[:0], "empty"),
        (lambda rows: rows.drop(columns="lon"), "lacks the columns lon"),
    ],
)
def test_intervals_that_are_no_longer_logs(edit, words):
    with pytest.raises(InputError, match=words):
        liq.assess_boreholes(replace(TWO, intervals=edit(TWO.intervals)), 300)


@pytest.mark.parametrize(
    "shaking",
    [
        pd.Series({"B": 400, "A": 200}),
        pd.Series([400, 150, 200, 999], ["B", "A", "A", "other"]),
        {"B": 400, "A": 200},
        pd.Series([200, 400]),
        [200, 400],
    ],
)
def test_shaking_goes_to_its_own_hole(shaking):
    assert liq.assess_boreholes(TWO, shaking).holes["quake"].tolist() == [200, 400]


def test_ids_that_are_numbers():
    boreholes = logs(hole("10"), hole("9", 100))
    holes = liq.assess_boreholes(boreholes, pd.Series({9: 200, 10: 400})).holes
    assert dict(zip(holes["bh_id"], holes["quake"])) == {"9": 200, "10": 400}


def test_shaking_by_id_names_the_holes_that_it_lacks_and_cannot_serve_cells():
    with pytest.raises(InputError, match="boreholes: B"):
        liq.assess_boreholes(TWO, pd.Series({"A": 200, "C": 300}))
    with pytest.raises(InputError, match="by id"):
        liq.assess_cells(TWO, grid(2, 1), pd.Series([200, 300], pd.Index(["A", "B"], name="bh_id")))


@pytest.mark.parametrize("length", [1, 2, 4])
@pytest.mark.parametrize("name", ["water_m", "height_m", "zones", "shaking", "kinds"])
def test_arrays_of_the_wrong_length(name, length):
    cells, values = grid(3, 1), np.full(length, 300.0 if name == "shaking" else 2.0)
    with pytest.raises(InputError, match=f"{length} values, but there are 3"):
        if name == "kinds":
            liq.Overrides.build(cells, pond_kinds=values)
        elif name == "shaking":
            liq.assess_cells(TWO, cells, values)
        else:
            liq.assess_cells(TWO, cells, 300, inputs=CellInputs(**{name: values}))


def test_impossible_settings():
    for settings in ({"neighbours": 0}, {"max_distance_m": -1}, {"max_distance_m": np.nan}):
        with pytest.raises(InputError, match="at least one borehole"):
            liq.Estimation(**settings)
