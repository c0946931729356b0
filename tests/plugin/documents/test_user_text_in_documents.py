"""A user's text is shown as it is. It is never read as HTML, a worksheet formula, an expression or mathematics."""

import re

import pytest
from qgis import core

from support.documents import cells_of, pdf_text
from support.qgis_runs import MEMORY, memory_layer, opened, run

LIKE_HTML = "<b>=1+1</b>"
LIKE_A_FORMULA = "=1+1"
LIKE_AN_EXPRESSION = "[% 1+1 %] $CURRENT_DATE $x^$ {0}"
NAMES = [LIKE_HTML, LIKE_A_FORMULA, LIKE_AN_EXPRESSION]
ESCAPED_HTML = "&lt;b&gt;=1+1&lt;/b&gt;"


def awkwardly_named_logs():
    """A borehole of three intervals for each name. The name is also a part of its soil names."""
    features = [
        (f"Point({140.71 + 0.001 * index} 35.255)", [name, 1.3 + metre, 4, name + "砂", 3.0])
        for index, name in enumerate(NAMES)
        for metre in range(3)
    ]
    return memory_layer("Point", "bh_id:string depth_m:double n:double soil:string elev_m:double", features)


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    """A folder with the calculation sheets in every format, and the table of FL by depth as CSV."""
    folder = tmp_path_factory.mktemp("液状化 調査①")
    inputs = {"BOREHOLES": awkwardly_named_logs(), "SHAKING": 300}
    run("boreholereport", **inputs, OUTPUT=str(folder / "a.html"), XLSX=str(folder / "a.xlsx"))
    run("boreholereport", **inputs, OUTPUT=str(folder / "a.pdf"))
    run("assessboreholes", **inputs, OUTPUT=MEMORY, INTERVALS=str(folder / "a.csv"))
    return folder


def test_a_web_page_escapes_the_text(outputs):
    page = (outputs / "a.html").read_text(encoding="utf-8")
    assert ESCAPED_HTML in page
    assert "<b>=1+1" not in page


def test_a_web_page_links_to_nothing(outputs):
    assert not re.search(r"(src|href)=", (outputs / "a.html").read_text(encoding="utf-8"))


def test_a_pdf_shows_the_text(outputs):
    assert LIKE_HTML in pdf_text(outputs / "a.pdf")


def test_a_workbook_holds_the_text_and_no_formula(outputs):
    cells = cells_of(outputs / "a.xlsx")
    assert set(NAMES) <= {cell.value for cell in cells}
    assert all(cell.data_type != "f" for cell in cells)


def test_a_csv_file_starts_with_a_byte_order_mark(outputs):
    assert (outputs / "a.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_no_value_in_a_csv_file_starts_like_a_formula(outputs):
    assert not re.search(r'(^|,)"?=', (outputs / "a.csv").read_text(encoding="utf-8"), re.MULTILINE)


def test_a_section_escapes_the_text(folder, made):
    run(
        "section",
        VOLUME=made["volume.tif"],
        BOREHOLES=awkwardly_named_logs(),
        START="140.705,35.255 [EPSG:6668]",
        END="140.715,35.255 [EPSG:6668]",
        OUTPUT=str(folder / "a.svg"),
    )
    assert ESCAPED_HTML in (folder / "a.svg").read_text(encoding="utf-8")


def test_a_layout_shows_the_text(folder, made):
    project = core.QgsProject.instance()
    layer = project.addMapLayer(opened(made["risk.gpkg"]))
    results = run("printmap", INPUT=layer, TITLE=LIKE_HTML, CREDITS=LIKE_AN_EXPRESSION, OUTPUT=str(folder / "a.pdf"))
    items = project.layoutManager().layoutByName(results["LAYOUT"]).items()
    label_texts = "\n".join(item.currentText() for item in items if isinstance(item, core.QgsLayoutItemLabel))
    assert LIKE_HTML in label_texts
    assert LIKE_AN_EXPRESSION in label_texts
