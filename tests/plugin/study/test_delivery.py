import re
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from qgis import core

from liqmap.liq_core.files.safe_xml import parse_xml
from liqmap.ui.layers.record import Record
from liqmap.ui.study.freshness import State
from liqmap.ui.study.setup import keep_copy
from support.disk import open_files
from support.documents import cells_of, pdf_text, squeezed
from support.logs import at, hole
from support.qgis_runs import Log, legend, memory_layer, opened, rows, run
from support.studies import correct, ledger, result, small_study, trace_pond

NAME = "=<b>強\"い'&</b>"


@pytest.fixture(scope="module")
def delivered(tmp_path_factory):
    study = small_study(folder := tmp_path_factory.mktemp("納品 ①"), ("弱い", NAME))
    districts = memory_layer(
        "Polygon", "name:string", [(core.QgsRectangle(*at(-500, -500), *at(1500, 1500)).asWktPolygon(), ["=1+1"])]
    )
    (folder / "ground.csv").write_text("CODE,AVS\n53393782,123.4\n", encoding="utf-8")
    study.values.update(
        districts={"DISTRICTS": keep_copy(study, districts), "DISTRICT_FIELD": "name"},
        comparisons=[{"first": "弱い", "second": study.scenarios[1]["folder"]}],
        land=[{"FILE": str(folder / "ground.csv")}],
        delivery={"PROJECT": "<i>業務</i>", "FIRM": "保存した会社", "PAPER": 1, "ATLAS": False},
    )
    study.save()
    trace_pond(study)
    correct(study, "H005", why="=位置が<不明>", excluded=True)
    rename = Path.rename

    def as_on_windows(path, target):
        assert not open_files(path.parent)
        return rename(path, target)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "rename", as_on_windows)
        return study, Path(run("deliverstudy", STUDY=str(study.path), FIRM="架空地質")["OUTPUT"])


def report_texts(folder):
    (pdf,), (odt,) = (list(folder.glob(f"1_*/*.{suffix}")) for suffix in ("pdf", "odt"))
    with zipfile.ZipFile(odt) as archive:
        parts = {name: parse_xml(archive.read(name)) for name in archive.namelist() if name.endswith(".xml")}
    return [squeezed(own) for own in (pdf_text(pdf, "-raw"), "".join(parts["content.xml"].itertext()))]


def test_a_search_of_the_pdf_finds_a_word_as_often_as_the_odt_has_it(delivered):
    _, folder = delivered
    pdf, odt = report_texts(folder)
    assert pdf.count("地下水位") == odt.count("地下水位") > 0


def test_both_reports_quote_the_run(delivered):
    study, folder = delivered
    cells = result(study, f"{study.scenarios[1]['folder']}/risk")
    top, cell_km2 = (cells["risk"] == 3).sum(), 0.283 * 0.2311
    errors = run(
        "crossvalidate", BOREHOLES=ledger(study).steps["boreholes"].table.source, SHAKING=400, OUTPUT="memory:"
    )
    errors = rows(errors["OUTPUT"]).eval("pl_est - pl")
    for text in report_texts(folder):
        area = re.search(f"{re.escape(NAME)}:危険度が「極めて高い」となる面積は([\\d.]+)", text)[1]
        assert float(area) == pytest.approx(top * cell_km2, abs=0.01)
        assert f"(RMSE)は{(errors**2).mean() ** 0.5:.1f}である" in text
        for words in (
            "<i>業務</i>",
            "架空地質",
            "目次",
            "うち13本",
            "H005除外=位置が<不明>",
            "0.0882",
            "最大ケース",
            "8.2出典",
        ):
            assert words in text
        assert "保存した会社" not in text
        assert str(study.folder.parent.parent.name) not in text
        assert not re.search(r"\^|nan|None|[a-z]+_[a-z]+|the|and", text)


def test_the_contents_give_each_headings_page(delivered):
    pages = pdf_text(next(delivered[1].glob("1_*/*.pdf")), "-layout").split("\f")
    entries = [re.sub(r"\s+", " ", line).strip().rpartition(" ") for line in pages[1].splitlines()[1:] if line.strip()]
    assert len(entries) > 15
    for title, _, number in entries:
        assert squeezed(title) in squeezed(pages[int(number) + 1])


def test_the_folder_holds_maps_sheets_tables_and_styled_layers(delivered):
    study, folder = delivered
    assert [len(list(own.iterdir())) for own in sorted(folder.iterdir())] == [2, 7, 4, 5, 12]
    assert all(NAME in pdf_text(path) for path in folder.glob("[23]_*/_=*.pdf") if "地区" not in path.name)
    assert all(cell.data_type != "f" for path in folder.rglob("*.xlsx") for cell in cells_of(path))
    assert "=位置が<不明>" in {cell.value for cell in cells_of(folder / "4_表" / "使用資料.xlsx")}
    project = core.QgsProject()
    assert project.read(str(next(folder.glob("5_*/*.qgz"))))
    assert [layer.isValid() for layer in project.mapLayers().values()] == [True] * 11
    risk = opened(folder / "5_GIS" / "弱い_液状化危険度.gpkg")
    assert (legend(risk)[0], Record.of(risk).scenario_name) == ("極めて高い（PL > 15）", "弱い")
    assert rows(risk)["pl"].equals(result(study, "弱い/risk")["pl"])
    assert ("AVS" in result(study, "弱い/risk"), "AVS" in rows(risk)) == (True, False)


def test_a_delivery_goes_out_of_date_and_a_cancelled_one_leaves_nothing(delivered):
    study, folder = delivered
    assert ledger(study).delivery() == (State.DONE, folder.name)
    trace_pond(study, 700, 700)
    assert ledger(study).delivery()[0] is State.STALE
    before, log = sorted(study.folder.iterdir()), Log()
    log.progressChanged.connect(lambda percent: percent > 12 and log.cancel())
    with pytest.raises(core.QgsProcessingException):
        run("deliverstudy", log, STUDY=str(study.path))
    assert sorted(study.folder.iterdir()) == before


def test_a_study_of_two_holes_and_odd_names_is_delivered_and_claims_no_more_than_it_knows(folder):
    study = small_study(folder, ["(仮)" + "長" * 70])
    pd.concat([hole("A", n=2), hole("B", 400, 300, n=2)]).to_csv(folder / "logs.csv", index=False)
    study.put_scenario({"name": "(仮)" + "長" * 71, "settings": {"SHAKING": 300}})
    study.save()
    for text in report_texts(Path(run("deliverstudy", STUDY=str(study.path), SHEETS=False, PAPER=1)["OUTPUT"])):
        assert "期待値" not in text
        assert "旧池沼は反映していない" in text
