"""What a script hands to the engine reaches the right place, or is refused."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import CellInputs, InputError
from support.logs import ROOT, at, grid, hole, logs, random_logs, random_table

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


def test_the_engines_page_runs(tmp_path, monkeypatch):
    (tmp_path / "logs").mkdir()
    random_table(0, count=15, span=600).to_csv(tmp_path / "logs" / "logs.csv", index=False, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    page, names = (ROOT / "docs" / "engine.md").read_text(encoding="utf-8"), {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), names)
    assert (names["by_aij"].holes["risk"][0], names["near_fault"]["override"][0], names["tendency"]["tendency"][1]) == (
        3,
        "pond",
        3,
    )
    assert names["houses"]["pl"].tolist() == pytest.approx(names["risk"]["pl"].tolist())
    assert names["layers"]["liq_m"].max() > 0
    assert names["fine_risk"]["risk"].notna().all()


def test_plane_coordinates_through_a_callers_own_transform(tmp_path):
    (path := tmp_path / "a.csv").write_text("孔番,X,Y,深度,N値\nA,1000,-2000,1.3,4\n", encoding="utf-8")
    crs = liq.TableCrs(lambda xy: at(*xy.T), False, (139, 35, 141, 36), liq.Axes.X_NORTH)
    assert liq.read_boreholes(path, crs=crs).bounds[:2] == pytest.approx(at(-2000, 1000))


def test_every_other_function_checks_its_lengths():
    cells, three = grid(3, 1), logs(*(hole(f"H{i}", i * 50, elev_m=2) for i in range(3)))
    risk = liq.assess_cells(three, cells, 300)
    for call in (
        lambda: liq.cross_validate(three, [300, 300]),
        lambda: liq.krige_volume(three, cells, 300, dem=[2, 2]),
        lambda: liq.assess_buildings(three, cells, 300, liq.Bullock(800), liq.Buildings(storeys=[2, 2])),
        lambda: liq.assess_buildings(three, cells.centres[:2], [300, 300], liq.Bullock(800), cells=cells),
        lambda: liq.assess_cells(three, cells, 300, inputs=CellInputs(earlier=risk[:2])),
        lambda: liq.downscale(risk[:2], cells, [1] * 3, cells, [1] * 3),
        lambda: liq.downscale(risk, cells, [1] * 2, cells, [1] * 4),
    ):
        with pytest.raises(InputError, match="2 values, but there are 3"):
            call()
