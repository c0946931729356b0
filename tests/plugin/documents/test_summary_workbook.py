"""The summary of two scenarios side by side."""

from types import SimpleNamespace

import openpyxl
import pytest

from support.qgis_runs import MEMORY, rows, run, town

SCENARIO_COUNT = 3  # The two that are given, and the worst case of them.


@pytest.fixture(scope="module")
def summary(made, tmp_path_factory):
    """The second scenario shakes harder, and is given as a shapefile with its cells in reverse order."""
    folder = tmp_path_factory.mktemp("液状化 調査①")
    strong = str(folder / "強.gpkg")
    reversed_strong = str(folder / "逆.shp")
    run("assessmesh", BOREHOLES=town("boreholes"), MESH=town("mesh250"), SHAKING=600, OUTPUT=strong)
    run("native:orderbyexpression", INPUT=strong, EXPRESSION="-fid", OUTPUT=reversed_strong)
    results = run(
        "summarize",
        INPUT=made["risk.gpkg"],
        OTHERS=[reversed_strong],
        DISTRICTS=town("districts"),
        DISTRICT_FIELD="name",
        OUTPUT=MEMORY,
        WORST=MEMORY,
        XLSX=str(folder / "a.xlsx"),
        CHART=str(folder / "a.svg"),
    )
    table = rows(results["OUTPUT"])
    return SimpleNamespace(
        table=table,
        first_totals=table.query("scenario == 'risk' and district == '全体'").set_index("class"),
        worst_cells=rows(results["WORST"]),
        strong_cells=rows(strong),
        workbook_path=folder / "a.xlsx",
    )


def test_the_shares_of_each_scenario_and_district_add_up_to_100(summary):
    # Counted on the sample town, with the whole area as one more district; guards against change.
    district_count = 8
    totals_pct = summary.table.groupby(["scenario", "district"])["share_pct"].sum().tolist()
    assert totals_pct == pytest.approx([100] * SCENARIO_COUNT * district_count)


def test_the_count_of_a_class_is_that_of_the_map(summary, made):
    assert summary.first_totals["cells"]["3"] == (rows(made["risk.gpkg"])["risk"] == 3).sum()


def test_the_areas_add_up_to_that_of_the_town(summary):
    # The town is 3,413 m by 2,774 m (scripts/sample_town.py).
    assert summary.first_totals["area_km2"].sum() == pytest.approx(3.413 * 2.774, rel=2e-3)


def test_the_worst_case_matches_cells_whatever_their_order(summary):
    assert summary.worst_cells["pl"].tolist() == pytest.approx(summary.strong_cells["pl"].tolist())


def test_the_worksheet_has_three_columns_for_each_scenario(summary):
    # The district and the class come first. Then each scenario has its cells, area and share.
    assert openpyxl.load_workbook(summary.workbook_path).active.max_column == 2 + SCENARIO_COUNT * 3
