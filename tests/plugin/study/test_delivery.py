"""The folder that a study hands to the client."""

import re
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest
from qgis import core

from liqmap.liq_core.files.safe_xml import parse_xml
from liqmap.ui.layers.record import Record
from liqmap.ui.study.freshness import State
from liqmap.ui.study.setup import copy_into_study
from support.disk import open_files
from support.documents import cells_of, pdf_text, squeezed
from support.logs import at, hole
from support.qgis_runs import Log, legend, memory_layer, opened, rows, run
from support.studies import HOLE_COUNT, WEAK, correct_hole, freshness_of, result, result_source, small_study, trace_pond

AWKWARD_NAME = "=<b>強\"い'&</b>"
AWKWARD_REASON = "=位置が<不明>"

# A 250 m cell is 11.25" by 7.5", which is 0.283 km by 0.2311 km at the latitude of the invented logs.
CELL_KM2 = 0.283 * 0.2311
# The boreholes, ponds, districts and logs; three layers for each of two scenarios; and one comparison.
GIS_LAYER_COUNT = 4 + 3 * 2 + 1


@pytest.fixture(scope="module")
def delivery(tmp_path_factory):
    """A delivery of two scenarios, whose texts could be mistaken for markup or formulas."""
    folder = tmp_path_factory.mktemp("納品 ①")
    study = small_study(folder, (WEAK, AWKWARD_NAME))
    whole_area = core.QgsRectangle(*at(-500, -500), *at(1500, 1500)).asWktPolygon()
    districts = memory_layer("Polygon", "name:string", [(whole_area, ["=1+1"])])
    (folder / "ground.csv").write_text("CODE,AVS\n53393782,123.4\n", encoding="utf-8")
    study.values.update(
        districts={"DISTRICTS": copy_into_study(study, districts), "DISTRICT_FIELD": "name"},
        comparisons=[{"first": WEAK, "second": study.scenarios[1]["folder"]}],
        land=[{"FILE": str(folder / "ground.csv")}],
        delivery={"PROJECT": "<i>業務</i>", "FIRM": "保存した会社", "PAPER": 1, "ATLAS": False},
    )
    study.save()
    trace_pond(study)
    correct_hole(study, "H005", why=AWKWARD_REASON, excluded=True)
    real_rename = Path.rename

    def rename_as_on_windows(path, target):
        assert not open_files(path.parent)
        return real_rename(path, target)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "rename", rename_as_on_windows)
        delivery_folder = Path(run("deliverstudy", STUDY=str(study.path), FIRM="架空地質")["OUTPUT"])
    return SimpleNamespace(study=study, folder=delivery_folder, reports=read_reports(delivery_folder))


def read_reports(folder):
    """The text of the report without its spaces, by format. Every XML part of the ODT must be well formed."""
    (pdf,) = folder.glob("1_*/*.pdf")
    (odt,) = folder.glob("1_*/*.odt")
    with zipfile.ZipFile(odt) as archive:
        parts = {name: parse_xml(archive.read(name)) for name in archive.namelist() if name.endswith(".xml")}
    return {"pdf": squeezed(pdf_text(pdf, "-raw")), "odt": squeezed("".join(parts["content.xml"].itertext()))}


@pytest.fixture(params=["pdf", "odt"])
def report(delivery, request):
    return delivery.reports[request.param]


def test_a_search_of_the_pdf_finds_a_word_as_often_as_the_odt_has_it(delivery):
    assert delivery.reports["pdf"].count("地下水位") == delivery.reports["odt"].count("地下水位") > 0


def test_the_report_gives_the_area_of_the_highest_class(delivery, report):
    cells = result(delivery.study, f"{delivery.study.scenarios[1]['folder']}/risk")
    highest_count = (cells["risk"] == 3).sum()
    area_km2 = re.search(f"{re.escape(AWKWARD_NAME)}:危険度が「極めて高い」となる面積は([\\d.]+)", report)[1]
    assert float(area_km2) == pytest.approx(highest_count * CELL_KM2, abs=0.01)


def test_both_reports_give_the_rmse_of_a_separate_cross_validation(delivery):
    logs = result_source(delivery.study, "boreholes")
    held_out = rows(run("crossvalidate", BOREHOLES=logs, SHAKING=400, OUTPUT="memory:")["OUTPUT"])
    rmse = (held_out.eval("pl_est - pl") ** 2).mean() ** 0.5
    for report in delivery.reports.values():
        assert f"(RMSE)は{rmse:.1f}である" in report


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("<i>業務</i>", id="the project's name, as plain text"),
        pytest.param("目次", id="the contents"),
        pytest.param(f"うち{HOLE_COUNT - 1}本", id="the number of boreholes, without the excluded one"),
        pytest.param(f"H005除外{AWKWARD_REASON}", id="the exclusion and its reason"),
        pytest.param("0.0882", id="a coefficient in the formula for RL"),
        pytest.param("最大ケース", id="the worst case"),
        pytest.param("8.2出典", id="the sources, in the last of eight chapters"),
    ],
)
def test_the_report_contains(report, text):
    assert text in report


def test_a_firm_entered_for_the_run_replaces_the_stored_one(report):
    assert "架空地質" in report
    assert "保存した会社" not in report


def test_the_report_names_none_of_the_users_folders(delivery, report):
    assert delivery.study.folder.parent.parent.name not in report


def test_the_report_has_no_english_identifiers_or_missing_values(report):
    assert not re.search(r"\^|nan|None|[a-z]+_[a-z]+|the|and", report)


def test_the_contents_give_each_headings_page(delivery):
    (pdf,) = delivery.folder.glob("1_*/*.pdf")
    _cover, contents, *numbered_pages = pdf_text(pdf, "-layout").split("\f")
    entries = [re.sub(r"\s+", " ", line).strip() for line in contents.splitlines()[1:] if line.strip()]
    # There are eight chapters, and at least as many sections.
    assert len(entries) > 15
    for entry in entries:
        heading, _, page_number = entry.rpartition(" ")
        assert squeezed(heading) in squeezed(numbered_pages[int(page_number) - 1])


def test_each_subfolder_holds_its_files(delivery):
    counts = {subfolder.name[0]: len(list(subfolder.iterdir())) for subfolder in delivery.folder.iterdir()}
    assert len(list(delivery.folder.iterdir())) == len(counts)
    assert counts == {
        "1": 2,  # The report, as PDF and ODT.
        "2": 3 * 2 + 1,  # Three maps for each scenario, and the comparison.
        "3": 2 * 2,  # The calculation sheets of each scenario, as PDF and XLSX.
        "4": 3 + 2,  # The summary, its chart and the data; and the results of each scenario.
        "5": GIS_LAYER_COUNT + 1,  # The layers and their project.
    }


def test_maps_and_calculation_sheets_show_an_awkward_name_unchanged(delivery):
    paths = [path for path in delivery.folder.glob("[23]_*/_=*.pdf") if "地区" not in path.name]
    assert paths
    assert all(AWKWARD_NAME in pdf_text(path) for path in paths)


def test_no_text_becomes_a_formula_in_a_workbook(delivery):
    assert all(cell.data_type != "f" for path in delivery.folder.rglob("*.xlsx") for cell in cells_of(path))
    assert AWKWARD_REASON in {cell.value for cell in cells_of(delivery.folder / "4_表" / "使用資料.xlsx")}


def test_the_delivered_project_opens_all_its_layers(delivery):
    (path,) = delivery.folder.glob("5_*/*.qgz")
    project = core.QgsProject()
    assert project.read(str(path))
    assert [layer.isValid() for layer in project.mapLayers().values()] == [True] * GIS_LAYER_COUNT


@pytest.fixture
def delivered_risk(delivery):
    return opened(delivery.folder / "5_GIS" / f"{WEAK}_液状化危険度.gpkg")


def test_a_delivered_layer_has_its_values_legend_and_record(delivery, delivered_risk):
    assert rows(delivered_risk)["pl"].equals(result(delivery.study, f"{WEAK}/risk")["pl"])
    assert legend(delivered_risk)[0] == "極めて高い（PL > 15）"
    assert Record.of(delivered_risk).scenario_name == WEAK


def test_a_column_joined_from_an_outside_table_is_not_delivered(delivery, delivered_risk):
    assert "AVS" in result(delivery.study, f"{WEAK}/risk")
    assert "AVS" not in rows(delivered_risk)


# The next three tests change the delivered study, so they come after those that read it.


def test_a_delivery_is_not_up_to_date_while_its_folder_or_a_file_is_gone(delivery, tmp_path):
    for path, state in ((delivery.folder, State.MISSING), (next(delivery.folder.rglob("*.pdf")), State.STALE)):
        put_aside = path.rename(tmp_path / "aside")
        found_state = freshness_of(delivery.study).last_delivery().state
        put_aside.rename(path)
        assert found_state is state


def test_a_delivery_goes_out_of_date_when_the_study_changes(delivery):
    assert freshness_of(delivery.study).last_delivery() == (State.DONE, delivery.folder)
    trace_pond(delivery.study, 700, 700)
    assert freshness_of(delivery.study).last_delivery().state is State.STALE


def test_a_cancelled_delivery_leaves_no_folder(delivery):
    study = delivery.study
    before = sorted(study.folder.iterdir())
    log = Log()

    def cancel_while_writing(percent):
        # The first 10% is the recalculation.
        if percent > 12:
            log.cancel()

    log.progressChanged.connect(cancel_while_writing)
    with pytest.raises(core.QgsProcessingException):
        run("deliverstudy", log, STUDY=str(study.path))
    assert sorted(study.folder.iterdir()) == before


@pytest.fixture(scope="module")
def reports_of_two_holes(tmp_path_factory):
    """The reports of a study with two boreholes and no ponds. Its scenarios' names are too long for file names."""
    folder = tmp_path_factory.mktemp("液状化 調査①")
    study = small_study(folder, ["(仮)" + "長" * 70])
    pd.concat([hole("A", n=2), hole("B", 400, 300, n=2)]).to_csv(folder / "logs.csv", index=False)
    study.put_scenario({"name": "(仮)" + "長" * 71, "settings": {"SHAKING": 300}})
    study.save()
    return read_reports(Path(run("deliverstudy", STUDY=str(study.path), SHEETS=False, PAPER=1)["OUTPUT"])).values()


def test_a_report_of_two_boreholes_gives_no_expected_area(reports_of_two_holes):
    assert all("期待値" not in report for report in reports_of_two_holes)


def test_a_report_without_ponds_says_so(reports_of_two_holes):
    assert all("旧池沼は反映していない" in report for report in reports_of_two_holes)
