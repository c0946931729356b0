"""Gaps and errors that real logs have: soil values that were not measured, and suspect collar heights."""

import pandas as pd
import pytest

from liqmap.ui.layers.record import Record
from support.logs import awkward, hole
from support.qgis_runs import MEMORY, Log, rows, run
from support.toolbox_choices import SIZE_50_M

CAUTIOUS = 0
TABLES_ALONE = 1


def import_logs(folder, *logs, **outputs):
    pd.concat(logs).to_csv(folder / "logs.csv", index=False)
    return run("importboreholes", FILE=str(folder / "logs.csv"), OUTPUT=MEMORY, **outputs)


@pytest.fixture
def sandy_silt(folder):
    """Parameters for a borehole in soft sandy silt with no lab tests. The assumptions decide if it is assessed."""
    return {"BOREHOLES": import_logs(folder, hole(soil="砂質シルト", n=2))["OUTPUT"], "SHAKING": 300}


@pytest.mark.parametrize(
    ("choice", "description", "assumes_low_plasticity"),
    [({}, "安全側に仮定", True), ({"ASSUMPTIONS": TABLES_ALONE}, "基準の表のみによる", False)],
)
def test_calculation_sheets_say_which_assumptions_were_used(
    choice, description, assumes_low_plasticity, sandy_silt, folder
):
    path = folder / "sheet.html"
    run("boreholereport", **sandy_silt, **choice, OUTPUT=str(path))
    html = path.read_text(encoding="utf-8")
    assert f"試験値のない土質定数: {description}" in html
    assert ("Ip ≤ 15*" in html) == assumes_low_plasticity


@pytest.mark.parametrize(
    ("choice", "status", "recorded"), [({}, "ok", CAUTIOUS), ({"ASSUMPTIONS": TABLES_ALONE}, "no_target", TABLES_ALONE)]
)
def test_untested_sandy_silt_is_assessed_only_under_cautious_assumptions(choice, status, recorded, sandy_silt):
    result = run("assessboreholes", **sandy_silt, **choice, OUTPUT=MEMORY)["OUTPUT"]
    assert rows(result)["status"].tolist() == [status]
    assert Record.of(result).scenario["assumptions"] == recorded


# The median of 5, 7 and 21 is 7. Two samples are too few, so fine sand then keeps its built-in FC of 12.
@pytest.mark.parametrize(("sample_fcs", "expected_fc"), [((5, 7, 21), 7), ((5, 7), 12)])
def test_the_imports_lab_medians_go_into_an_assessment(sample_fcs, expected_fc, folder):
    tested_logs = [hole(f"T{index}", 50 * index, soil="細砂", fc=fc) for index, fc in enumerate(sample_fcs)]
    untested_log = hole("A", 500, soil="細砂")
    imported = import_logs(folder, untested_log, *tested_logs, SOIL_DEFAULTS=str(folder / "土質.csv"))
    # Excel needs the byte-order mark to read the file as UTF-8.
    assert (folder / "土質.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    parameters = {"BOREHOLES": imported["OUTPUT"], "SOIL_DEFAULTS": imported["SOIL_DEFAULTS"], "SHAKING": 300}
    intervals = rows(run("assessboreholes", **parameters, OUTPUT=MEMORY, INTERVALS=MEMORY)["INTERVALS"])
    assert set(intervals["fc"][intervals["bh_id"] == "A"].dropna()) == {expected_fc}


def test_a_soil_name_cannot_become_a_formula_in_the_lab_medians(folder):
    import_logs(folder, hole(soil="=1+1砂", fc=[5, 6, 7], depth=3), SOIL_DEFAULTS=str(folder / "a.csv"))
    assert pd.read_csv(folder / "a.csv")["soil"].tolist() == ["'=1+1砂"]


@pytest.fixture(scope="module")
def import_with_bad_collar():
    """Boreholes on level ground at 2 m. The collar height of B-12 was measured from a local benchmark."""
    return run("importboreholes", FOLDER=str(awkward("10")), OUTPUT=MEMORY, PROBLEMS=MEMORY)


def test_a_suspect_collar_height_is_listed_with_its_position(import_with_bad_collar):
    problems = rows(import_with_bad_collar["PROBLEMS"])
    # The position is that of B-12 in the input file.
    assert problems[["bh_id", "lon", "lat"]].to_numpy().tolist() == [
        ["B-12", pytest.approx(139.954), pytest.approx(35.6816)]
    ]


def test_a_suspect_collar_height_makes_no_slope_and_no_flow(import_with_bad_collar, folder):
    boreholes = import_with_bad_collar["OUTPUT"]
    mesh = run("createmesh", EXTENT=boreholes, SIZE=SIZE_50_M, OUTPUT=MEMORY)["OUTPUT"]
    log = Log()
    parameters = {"BOREHOLES": boreholes, "MESH": mesh, "SHAKING": 300}
    cells = run("krigevolume", log, **parameters, OUTPUT=str(folder / "a.tif"), CELLS=MEMORY)["CELLS"]
    assert "B-12" in log
    assert rows(cells)["ground_m"].dropna().tolist() == pytest.approx([2] * len(rows(cells)))
    assert not rows(run("lateralflow", INPUT=cells, OUTPUT=MEMORY)["OUTPUT"])["flow_m"].any()
