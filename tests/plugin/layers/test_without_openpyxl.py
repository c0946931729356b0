"""The plugin works in a QGIS that lacks openpyxl, except that it cannot read workbooks."""

import shutil
import sys

import pytest

from support.logs import ROOT
from support.qgis_runs import MEMORY, rows, run


@pytest.fixture(autouse=True)
def no_openpyxl(monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)


def test_an_import_reads_the_csv_and_lists_the_workbook_as_a_problem(folder):
    shutil.copy(ROOT / "resources/templates/boreholes.xlsx", folder)
    (folder / "a.csv").write_text("孔番,経度,緯度,深度,N値,土質名\nZ,140,35,1.3,4,砂\n", encoding="utf-8")
    results = run("importboreholes", FOLDER=str(folder), OUTPUT=MEMORY, PROBLEMS=MEMORY)
    assert rows(results["OUTPUT"])["bh_id"].tolist() == ["Z"]
    assert "needs the Python library openpyxl" in rows(results["PROBLEMS"])["cause"][0]


def test_a_summary_workbook_is_still_written(made, folder):
    run("summarize", INPUT=made["risk.gpkg"], OUTPUT=MEMORY, XLSX=str(folder / "a.xlsx"))
    assert (folder / "a.xlsx").stat().st_size > 1000
