"""The calculation sheets, as a web page and as a PDF."""

import re
from typing import NamedTuple

import pandas as pd
import pytest

from liqmap.liq_core import SoilTable
from liqmap.ui.documents.charts.hole_chart import log_chart
from liqmap.ui.documents.reports.calculation_sheet import hole_display_names
from support.documents import pdf_text
from support.qgis_runs import run, town


class PrintedRow(NamedTuple):
    """The numbers in a row of the table. A row that is not assessed has none after `sigma_ve`."""

    top: float
    bottom: float
    z: float
    n: float
    fc: float
    d50: float
    gamma: float
    sigma_v: float
    sigma_ve: float
    n1: float = None
    na: float = None
    rl: float = None
    cw: float = None
    r: float = None
    load: float = None
    fl: float = None
    d_pl: float = None
    strain: float = None


def read_row(html):
    """Skip the soil name and any reason for not assessing the row. A dash becomes NaN."""
    texts = re.findall(r'<td align="right"[^>]*>(?:<span[^>]*>)?([^<]*)', html)
    return PrintedRow(*(float("nan" if text == "-" else text.strip("*")) for text in texts))


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    """The calculation sheet of one borehole of the sample town, by the default method (道路橋示方書 2017)."""
    path = tmp_path_factory.mktemp("液状化 調査①") / "a.html"
    run("boreholereport", BOREHOLES=town("boreholes"), SHAKING=300, HOLES="B-004", OUTPUT=str(path))
    return path.read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def rows(page):
    """The rows from the surface down to the first assessed one that starts at 3 m or deeper."""
    table_body = page.split("</thead>")[-1]
    rows = []
    for html in table_body.split("<tr>")[1:]:
        rows.append(read_row(html))
        if rows[-1].fl is not None and rows[-1].top >= 3:
            return rows
    raise AssertionError("No row below 3 m was assessed.")


# The next tests do what a reviewer does: they recompute a printed number from the other printed numbers, with the
# standard's formulas. The tolerances allow for the rounding in the table.


def test_the_total_stress_is_the_sum_of_the_rows_above(rows):
    *rows_above, row = rows
    stress_at_top = sum((above.bottom - above.top) * above.gamma for above in rows_above)
    assert row.sigma_v == pytest.approx(stress_at_top + row.gamma * (row.z - row.top), abs=0.06)


def test_n1_follows_from_n_and_the_effective_stress(rows):
    row = rows[-1]
    assert row.n1 == pytest.approx(170 * row.n / (row.sigma_ve + 70), rel=2e-3)


def test_na_follows_from_n1_and_the_fines_content(rows):
    row = rows[-1]
    c_fc = max((row.fc + 20) / 30, 1)
    assert row.na == pytest.approx(c_fc * (row.n1 + 2.47) - 2.47, rel=3e-3)


def test_fl_is_the_resistance_over_the_load(rows):
    row = rows[-1]
    assert row.fl == pytest.approx(row.r / row.load, rel=5e-3)


def test_the_increment_of_pl_follows_from_fl_and_the_depths(rows):
    row = rows[-1]
    middle_m = (row.top + row.bottom) / 2
    assert row.d_pl == pytest.approx((1 - row.fl) * (10 - 0.5 * middle_m) * (row.bottom - row.top), rel=5e-3)


@pytest.mark.parametrize(
    "html",
    [
        pytest.param("液状化判定計算書", id="title"),
        pytest.param("地下水位より上", id="reason above the water table"),
        pytest.param("砂質土でない", id="reason not sandy"),
        pytest.param("20.0*", id="mark on an assumed value"),
        pytest.param("c<sub>FC</sub>", id="subscript"),
        pytest.param("10<sup>−6</sup>", id="power"),
        pytest.param("<path", id="soil pattern"),
    ],
)
def test_the_page_has_each_part(html, page):
    assert html in page


@pytest.fixture(scope="module")
def pdf_of_two_holes(tmp_path_factory):
    path = tmp_path_factory.mktemp("液状化 調査①") / "a.pdf"
    inputs = {"BOREHOLES": town("boreholes"), "SHAKING": 300, "HOLES": "B-001、B-002"}
    run("boreholereport", **inputs, LANGUAGE=1, PROJECT="<b>業務", FIRM="=架空地質", OUTPUT=str(path))
    return path


def pages_of(path):
    return pdf_text(path).split("\f")[:-1]


def test_each_borehole_has_a_page_after_the_cover_and_the_index(pdf_of_two_holes):
    _cover, index, first, second = pages_of(pdf_of_two_holes)
    assert re.findall("B-00[12]", index) == ["B-001", "B-002"]
    assert set(re.findall("B-00[12]", first)) == {"B-001"}
    assert set(re.findall("B-00[12]", second)) == {"B-002"}


def test_the_cover_and_each_calculation_sheet_name_the_job_and_the_firm(pdf_of_two_holes):
    cover, _index, first, second = pages_of(pdf_of_two_holes)
    for text in (cover, first, second):
        assert "<b>業務" in text
        assert "=架空地質" in text


def test_the_paper_is_a4(pdf_of_two_holes):
    # 210 mm is 595 points.
    assert 'width="595' in pdf_text(pdf_of_two_holes, "-bbox")


def test_a_borehole_is_shown_by_its_logged_name_and_only_a_shared_name_gets_a_suffix():
    logs = pd.DataFrame(
        {"bh_id": ["B-1_aaaaaa", "B-1_bbbbbb", "B-2_cccccc", "7"], "bh_name": ["B-1", "B-1", "B-2", None]}
    )
    assert list(hole_display_names(logs).values()) == ["B-1 (aaaaaa)", "B-1 (bbbbbb)", "B-2", "7"]


def test_the_chart_does_not_draw_an_unlogged_gap_as_soil():
    # The clay is logged from 0 to 6 m and from 12 to 15 m, which makes two strata.
    intervals = [
        {"top_m": top, "bottom_m": top + 3, "depth_m": top + 1, "n": 3, "soil": "粘土", "gwl_m": 1}
        for top in (0, 3, 12)
    ]
    assert log_chart(intervals, SoilTable.read()).count(">粘土<") == 2
