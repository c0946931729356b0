import math
import re

import openpyxl
import pandas as pd
import pytest
from qgis import core

from liqmap.liq_core import Method, Scenario, SoilTable
from liqmap.liq_core.methods.formulas import scenario_formulas
from liqmap.ui.documents.charts.hole_chart import log_chart
from liqmap.ui.documents.formats.equations import parse
from liqmap.ui.documents.formats.typesetting import in_plain_text, typeset
from liqmap.ui.documents.reports.calculation_sheet import hole_display_names
from support.documents import cells_of, pdf_text
from support.qgis_runs import MEMORY, Log, memory_layer, opened, rows, run, town

HOSTILE = ["<b>=1+1</b>", "=1+1", "[% 1+1 %] $CURRENT_DATE $x^$ {0}"]


def hostile_logs():
    features = [
        (f"Point({140.71 + 0.001 * i} 35.255)", [name, 1.3 + metre, 4, name + "砂", 3.0])
        for i, name in enumerate(HOSTILE)
        for metre in range(3)
    ]
    return memory_layer("Point", "bh_id:string depth_m:double n:double soil:string elev_m:double", features)


def test_a_users_text_stays_text_in_sheets_and_tables(folder):
    job = {"BOREHOLES": hostile_logs(), "SHAKING": 300}
    run("boreholereport", **job, OUTPUT=str(folder / "a.html"), XLSX=str(folder / "a.xlsx"))
    run("boreholereport", **job, OUTPUT=str(folder / "a.pdf"))
    page = (folder / "a.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;=1+1&lt;/b&gt;" in page
    assert "<b>=1+1" not in page
    assert not re.search(r"(src|href)=", page)
    assert "<b>=1+1</b>" in pdf_text(folder / "a.pdf")
    cells = cells_of(folder / "a.xlsx")
    assert set(HOSTILE) <= {cell.value for cell in cells}
    assert all(cell.data_type != "f" for cell in cells)
    run("assessboreholes", **job, OUTPUT=MEMORY, INTERVALS=str(folder / "a.csv"))
    assert (folder / "a.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert not re.search(r'(^|,)"?=', (folder / "a.csv").read_text(encoding="utf-8"), re.MULTILINE)


def test_a_users_text_stays_text_in_figures_and_layouts(folder, made):
    run(
        "section",
        VOLUME=made["volume.tif"],
        BOREHOLES=hostile_logs(),
        START="140.705,35.255 [EPSG:6668]",
        END="140.715,35.255 [EPSG:6668]",
        OUTPUT=str(folder / "a.svg"),
    )
    assert "&lt;b&gt;=1+1&lt;/b&gt;" in (folder / "a.svg").read_text(encoding="utf-8")
    layer = core.QgsProject.instance().addMapLayer(opened(made["risk.gpkg"]))
    name = run("printmap", INPUT=layer, TITLE=HOSTILE[0], CREDITS=HOSTILE[2], OUTPUT=str(folder / "b.pdf"))["LAYOUT"]
    items = core.QgsProject.instance().layoutManager().layoutByName(name).items()
    shown = "\n".join(item.currentText() for item in items if isinstance(item, core.QgsLayoutItemLabel))
    assert HOSTILE[0] in shown
    assert HOSTILE[2] in shown


@pytest.mark.parametrize("way", ["boreholes", "map", "volume and mesh", "volume alone", "no heights"])
def test_a_section_needs_no_volume_and_takes_the_scenario_at_hand(way, made, folder):
    logs, log = town("boreholes"), Log()
    if way == "no heights":
        logs = run("native:deletecolumn", INPUT=logs, COLUMN=["elev_m"], OUTPUT=MEMORY)["OUTPUT"]
    given = {
        "map": {"MESH": made["risk.gpkg"]},
        "volume and mesh": {"VOLUME": made["volume.tif"], "MESH": town("mesh250")},
        "volume alone": {"VOLUME": made["volume.tif"]},
    }.get(way, {"SHAKING": 300})
    run("section", log, BOREHOLES=logs, LINE=town("section"), **given, TITLE="$x^2$ 断面", OUTPUT=str(folder / "a.svg"))
    drawing = (folder / "a.svg").read_text(encoding="utf-8")
    assert all(words in drawing for words in ("x^2", "道路橋示方書 2017", "位置図", "数字は N 値"))
    assert all((words in drawing) == (way != "volume alone") for words in ("液状化する確率", "地下水位", "PL 値"))
    assert ("hides thin weak layers" in log) == (way == "volume alone")
    assert ("標高 (m)" in drawing) == (way != "no heights")


def test_cells_with_only_the_papers_fields_still_flow(made):
    new = ["liq_exp_m", "str_exp_m", "base_exp_m", "base_ex_el"]
    old = run("native:deletecolumn", INPUT=made["cells.gpkg"], COLUMN=new, OUTPUT=MEMORY)["OUTPUT"]
    flows = (
        rows(run("lateralflow", **given, OUTPUT=MEMORY)["OUTPUT"])["flow_m"]
        for given in ({"INPUT": old}, {"INPUT": made["cells.gpkg"], "BY_KRIGED_VALUE": True})
    )
    assert next(flows).equals(by_paper := next(flows))
    assert by_paper.max() > 0


def test_a_reviewer_can_follow_a_row(folder):
    run("boreholereport", BOREHOLES=town("boreholes"), SHAKING=300, HOLES="B-004", OUTPUT=str(folder / "a.html"))
    page = (folder / "a.html").read_text(encoding="utf-8")
    table = [
        re.findall(r"<td[^>]*>(?:<span[^>]*>)?([^<]*)", row) for row in page.split("<thead>")[-1].split("<tr>")[2:]
    ]
    index = next(index for index, row in enumerate(table) if len(row) == 19 and float(row[0]) >= 3)
    top, bottom, z, n, fc, _, gamma, sigma_v, sigma_ve, n1, na, _, _, r, load, fl, d_pl, _ = (
        float(cell.strip("*")) for cell in table[index][:3] + table[index][4:]
    )
    above = sum((float(row[1]) - float(row[0])) * float(row[7].strip("*")) for row in table[:index])
    assert sigma_v == pytest.approx(above + gamma * (z - top), abs=0.06)
    assert n1 == pytest.approx(170 * n / (sigma_ve + 70), rel=2e-3)
    assert na == pytest.approx(max((fc + 20) / 30, 1) * (n1 + 2.47) - 2.47, rel=3e-3)
    assert (fl, d_pl) == pytest.approx((r / load, (1 - fl) * (10 - (top + bottom) / 4) * (bottom - top)), rel=5e-3)
    for words in (
        "液状化判定計算書",
        "地下水位より上",
        "砂質土でない",
        "20.0*",
        "c<sub>FC</sub>",
        "10<sup>−6</sup>",
        "<path",
    ):
        assert words in page


def test_each_hole_starts_an_a4_page_after_a_cover_and_an_index(folder):
    run(
        "boreholereport",
        BOREHOLES=town("boreholes"),
        SHAKING=300,
        HOLES="B-001、B-002",
        LANGUAGE=1,
        PROJECT="<b>業務",
        FIRM="=架空地質",
        OUTPUT=str(folder / "a.pdf"),
    )
    cover, index, first, second, _ = pdf_text(folder / "a.pdf").split("\f")
    assert all("<b>業務" in page and "=架空地質" in page for page in (cover, first, second))
    assert [[name in page for name in ("B-001", "B-002")] for page in (index, first, second)] == [
        [1, 1],
        [1, 0],
        [0, 1],
    ]
    assert 'width="595' in pdf_text(folder / "a.pdf", "-bbox")


def test_scenarios_side_by_side(made, folder):
    strong = run(
        "assessmesh", BOREHOLES=town("boreholes"), MESH=town("mesh250"), SHAKING=600, OUTPUT=str(folder / "強.gpkg")
    )["OUTPUT"]
    backwards = run("native:orderbyexpression", INPUT=strong, EXPRESSION="-fid", OUTPUT=str(folder / "逆.shp"))[
        "OUTPUT"
    ]
    districts = {"DISTRICTS": town("districts"), "DISTRICT_FIELD": "name"}
    results = run(
        "summarize",
        INPUT=made["risk.gpkg"],
        OTHERS=[backwards],
        **districts,
        OUTPUT=MEMORY,
        WORST=MEMORY,
        XLSX=str(folder / "a.xlsx"),
        CHART=str(folder / "a.svg"),
    )
    table = rows(results["OUTPUT"])
    assert table.groupby(["scenario", "district"])["share_pct"].sum().tolist() == pytest.approx([100] * 3 * 8)
    total = table.query("scenario == 'risk' and district == '全体'").set_index("class")
    assert total["cells"]["3"] == (rows(made["risk.gpkg"])["risk"] == 3).sum()
    assert total["area_km2"].sum() == pytest.approx(3.413 * 2.774, rel=2e-3)
    assert rows(results["WORST"])["pl"].tolist() == pytest.approx(rows(strong)["pl"].tolist())
    assert openpyxl.load_workbook(folder / "a.xlsx").active.max_column == 2 + 3 * 3


def test_the_validation_and_flow_reports_use_the_observations(made, folder):
    seen = memory_layer("Point", "", [("Point(140.71 35.251)", [])] * 3 + [("Point(140.703 35.273)", [])])
    run(
        "crossvalidate",
        BOREHOLES=town("boreholes"),
        SHAKING=300,
        OBSERVED=seen,
        MAP=made["risk.gpkg"],
        OUTPUT=MEMORY,
        REPORT=str(folder / "a.html"),
    )
    assert re.search(
        r"極めて高い（PL &gt; 15）</td>(<td[^>]*>[\d.]+</td>){2}<td[^>]*>75.0<",
        (folder / "a.html").read_text(encoding="utf-8"),
    )
    south = memory_layer(
        "LineString", "", [(f"LineString({lon} 35.2535, {lon} 35.25349)", []) for lon in (140.705, 140.71, 140.72)]
    )
    run("lateralflow", INPUT=made["cells.gpkg"], OBSERVED=south, OUTPUT=MEMORY, REPORT=str(folder / "b.html"))
    assert re.search(r"実測との比較.*100%.*<img", (folder / "b.html").read_text(encoding="utf-8"))


def test_a_hole_is_headed_by_its_logged_name_and_only_twins_keep_their_hash():
    logs = pd.DataFrame(
        {"bh_id": ["B-1_aaaaaa", "B-1_bbbbbb", "B-2_cccccc", "7"], "bh_name": ["B-1", "B-1", "B-2", None]}
    )
    assert list(hole_display_names(logs).values()) == ["B-1 (aaaaaa)", "B-1 (bbbbbb)", "B-2", "7"]


def value_of(term):
    """A typeset formula as Python."""
    parts = [value_of(own) for own in term.parts]
    shapes = {"fraction": "(({})/({}))", "power": "(({})**({}))", "root": "sqrt({})", "subscript": "{}{}"}
    if term.kind in shapes:
        return shapes[term.kind].format(*parts)
    return {"text": term.text, "group": f"({''.join(parts)})", "row": "".join(parts)}[term.kind]


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("0.0882·√{(0.85·Na + 2.1)/1.7}", 0.0882 * (19.1 / 1.7) ** 0.5),
        ("0.0882·√(Na/1.7) + 1.6×10^−6·(Na − 14)^4.5", 0.0882 * (20 / 1.7) ** 0.5 + 1.6e-6 * 6**4.5),
        ("0.57·{16·√Na/100 + (16·√Na/80)^14}", 0.57 * (0.16 * 20**0.5 + (0.2 * 20**0.5) ** 14)),
        ("0.01·Na / (Na/98)^0.1", 0.2 / (20 / 98) ** 0.1),
        ("0.65 / {0.1·(Na − 1)}·3", 0.65 / 1.9 * 3),
    ],
)
def test_typesetting_keeps_a_formulas_value(formula, value):
    written = value_of(parse(formula)).translate(str.maketrans("·×−", "**-"))
    assert eval(written, {"Na": 20, "sqrt": math.sqrt}) == pytest.approx(value)


@pytest.mark.parametrize("method", Method)
def test_no_formula_is_printed_as_a_program_would_have_it(method):
    for formula in scenario_formulas(Scenario(method=method, unit=5, motion=1)):
        assert not re.search(r"\^|\de-", typeset(formula) + in_plain_text(formula)), formula


def test_an_unlogged_gap_is_not_drawn_as_soil():
    beds = [
        {"top_m": top, "bottom_m": top + 3, "depth_m": top + 1, "n": 3, "soil": "粘土", "gwl_m": 1}
        for top in (0, 3, 12)
    ]
    assert log_chart(beds, SoilTable.read()).count(">粘土<") == 2
