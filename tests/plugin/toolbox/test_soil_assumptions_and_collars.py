"""Assumptions, lab medians and suspect holes, through the toolbox."""

import pandas as pd
import pytest

from liqmap.ui.layers.record import Record
from support.logs import awkward, hole
from support.qgis_runs import MEMORY, Log, rows, run


def imported(folder, *tables, **outputs):
    pd.concat(tables).to_csv(folder / "logs.csv", index=False)
    return run("importboreholes", FILE=str(folder / "logs.csv"), OUTPUT=MEMORY, **outputs)


@pytest.mark.parametrize(
    ("choice", "words", "status"), [({}, "安全側に仮定", "ok"), ({"ASSUMPTIONS": 1}, "基準の表のみによる", "no_target")]
)
def test_sheets_say_which_assumptions_were_used(choice, words, status, folder):
    job = {"BOREHOLES": imported(folder, hole(soil="砂質シルト", n=2))["OUTPUT"], "SHAKING": 300, **choice}
    page = folder / "sheet.html"
    run("boreholereport", **job, OUTPUT=str(page))
    assert f"試験値のない土質定数: {words}" in page.read_text(encoding="utf-8")
    assert ("Ip ≤ 15*" in page.read_text(encoding="utf-8")) == (status == "ok")
    result = run("assessboreholes", **job, OUTPUT=MEMORY)["OUTPUT"]
    assert rows(result)["status"].tolist() == [status]
    assert Record.of(result).scenario["assumptions"] == choice.get("ASSUMPTIONS", 0)


@pytest.mark.parametrize(("samples", "fc"), [((5, 7, 21), 7), ((5, 7), 12)])
def test_the_imports_lab_medians_go_into_an_assessment(samples, fc, folder):
    tested = [hole(f"T{i}", 50 * i, soil="細砂", fc=value) for i, value in enumerate(samples)]
    made = imported(folder, hole("A", 500, soil="細砂"), *tested, SOIL_DEFAULTS=str(folder / "土質.csv"))
    assert (folder / "土質.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    job = {"BOREHOLES": made["OUTPUT"], "SOIL_DEFAULTS": made["SOIL_DEFAULTS"], "SHAKING": 300}
    intervals = rows(run("assessboreholes", **job, OUTPUT=MEMORY, INTERVALS=MEMORY)["INTERVALS"])
    assert set(intervals["fc"][intervals["bh_id"] == "A"].dropna()) == {fc}


def test_a_soil_name_is_no_formula_in_the_lab_medians(folder):
    imported(folder, hole(soil="=1+1砂", fc=[5, 6, 7], depth=3), SOIL_DEFAULTS=str(folder / "a.csv"))
    assert pd.read_csv(folder / "a.csv")["soil"].tolist() == ["'=1+1砂"]


def test_a_collar_on_a_site_benchmark_is_listed_and_makes_no_flow(folder):
    made = run("importboreholes", FOLDER=str(awkward("10")), OUTPUT=MEMORY, PROBLEMS=MEMORY)
    assert rows(made["PROBLEMS"])[["bh_id", "lon", "lat"]].to_numpy().tolist() == [
        ["B-12", pytest.approx(139.954), pytest.approx(35.6816)]
    ]
    mesh, log = run("createmesh", EXTENT=made["OUTPUT"], SIZE=5, OUTPUT=MEMORY)["OUTPUT"], Log()
    job = {"BOREHOLES": made["OUTPUT"], "MESH": mesh, "SHAKING": 300}
    cells = run("krigevolume", log, **job, OUTPUT=str(folder / "a.tif"), CELLS=MEMORY)["CELLS"]
    assert "B-12" in log
    assert rows(cells)["ground_m"].dropna().tolist() == pytest.approx([2] * len(rows(cells)))
    assert not rows(run("lateralflow", INPUT=cells, OUTPUT=MEMORY)["OUTPUT"])["flow_m"].any()
