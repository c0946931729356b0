"""Words in a PDF can be found and copied. Poppler reads the text, and nothing is normalised."""

import subprocess

import pytest
from qgis.PyQt.QtCore import QMarginsF

from liqmap.ui.documents.formats.pdf import PdfPages
from support.documents import pdf_text
from support.qgis_runs import MEMORY, run, town

# In Noto Sans CJK these share glyphs with radicals or symbols. NFKC restores neither 戸 nor 長西民青.
WORDS = "江戸川・長田～西町の住民と青い土"


def text_pdf(path, text):
    """The font is small, so that any of these texts fits on one page."""
    with PdfPages(path, "", QMarginsF(10, 10, 10, 10), 5, "") as pdf:
        pdf.add_document(pdf.new_document(text))
    return path


def test_every_kanji_of_japanese_windows_is_copied_as_itself(folder):
    kanji = [chr(code) for code in range(0x4E00, 0xA000) if chr(code).encode("cp932", errors="ignore")]
    lines = pdf_text(text_pdf(folder / "a.pdf", "".join(kanji)), "-raw").split()
    assert "".join(lines) == "".join(kanji)


def test_two_radicals_that_follow_each_other_stay_apart(folder):
    # Qt writes the radicals of 土 and 士, U+2F1F and U+2F20, as one range. The kanji are not neighbours.
    assert pdf_text(text_pdf(folder / "a.pdf", "土士"), "-raw").split() == ["土士"]


def test_the_corrected_file_is_read_without_repair(folder):
    pdffonts = subprocess.run(["pdffonts", text_pdf(folder / "a.pdf", WORDS)], capture_output=True, check=True)
    assert pdffonts.stderr == b""


def test_words_are_found_on_a_printed_map(made, folder):
    run("printmap", INPUT=made["risk.gpkg"], TITLE=WORDS, OUTPUT=str(folder / "a.pdf"))
    text = pdf_text(folder / "a.pdf")
    assert WORDS in text
    assert "極めて高い" in text


def test_words_are_found_on_a_calculation_sheet(folder):
    inputs = {"BOREHOLES": town("boreholes"), "SHAKING": 300, "HOLES": "B-001", "PROJECT": WORDS}
    run("boreholereport", **inputs, OUTPUT=str(folder / "a.pdf"))
    text = pdf_text(folder / "a.pdf")
    assert WORDS in text
    assert "地下水位" in text


@pytest.mark.parametrize("word", [WORDS, "地下水位", "標高"])
def test_words_are_found_on_a_section(word, section_text):
    assert word in section_text


@pytest.fixture(scope="module")
def section_text(made, tmp_path_factory):
    path = tmp_path_factory.mktemp("section") / "a.pdf"
    inputs = {"BOREHOLES": town("boreholes"), "LINE": town("section"), "MESH": made["risk.gpkg"]}
    run("section", **inputs, TITLE=WORDS, OUTPUT=str(path))
    return pdf_text(path)


def test_words_are_found_on_the_summary_chart(made, folder):
    run("summarize", INPUT=made["risk.gpkg"], OUTPUT=MEMORY, CHART=str(folder / "a.pdf"))
    assert "極めて高い" in pdf_text(folder / "a.pdf")
