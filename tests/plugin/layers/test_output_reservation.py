"""An output never replaces an input, another output, or data that its name does not stand for."""

import shutil

import pytest
from qgis.core import QgsProcessingException

from support.disk import files_in
from support.logs import ROOT
from support.output_runs import TOP_RISK_LABEL
from support.qgis_runs import MEMORY, SAMPLE, Log, legend, rows, run, town

TEMPLATE_WORKBOOK = ROOT / "resources/templates/boreholes.xlsx"


@pytest.mark.parametrize(
    "spelling",
    [
        'ogr:dbname="{path}" table="boreholes"',
        "ogr:dbname='{path}' table='BOREHOLES' (geom)",
        "ogr:table=boreholes dbname='{path}'",
        "{path}|layername=boreholes",
        "ogr:{path}|layername=boreholes",
        "ogr:dbname='{folder}/../{name}/town.gpkg' table=\"boreholes\"",
    ],
)
def test_an_input_table_is_refused_as_an_output_in_any_spelling(spelling, folder):
    path = shutil.copy(SAMPLE / "town.gpkg", folder)
    before = files_in(folder)
    output = spelling.format(path=path, folder=folder, name=folder.name)
    with pytest.raises(QgsProcessingException, match="is an input"):
        run("assessboreholes", BOREHOLES=f"{path}|layername=boreholes", SHAKING=300, OUTPUT=output)
    assert files_in(folder) == before


@pytest.fixture
def holes_shapefile(folder):
    return run("prepareboreholes", INPUT=town("boreholes"), OUTPUT=str(folder / "holes.shp"))["OUTPUT"]


@pytest.mark.parametrize(
    ("file_names", "is_input", "message"),
    [
        ({"INTERVALS": "holes.shp"}, True, "is an input"),
        ({"INTERVALS": "HOLES.dbf"}, True, "is an input"),
        ({"OUTPUT": "holes.dbf"}, True, "is an input"),
        ({"INTERVALS": "holes.shp"}, False, "belongs to a Shapefile"),
        ({"OUTPUT": "a.shp", "INTERVALS": "a.shp"}, False, "Two outputs"),
    ],
)
def test_the_files_of_a_shapefile_count_as_one_location(file_names, is_input, message, holes_shapefile, folder):
    before = files_in(folder)
    boreholes = holes_shapefile if is_input else town("boreholes")
    outputs = {"OUTPUT": MEMORY}
    for parameter, file_name in file_names.items():
        outputs[parameter] = str(folder / file_name)
    with pytest.raises(QgsProcessingException, match=message):
        run("assessboreholes", BOREHOLES=boreholes, SHAKING=300, **outputs)
    assert files_in(folder) == before


def test_style_files_stay_with_the_layer_that_they_were_written_for(holes_shapefile, folder):
    before = files_in(folder)
    log = Log()
    same_stem = str(folder / "holes.csv")
    run("assessboreholes", log, BOREHOLES=holes_shapefile, SHAKING=300, OUTPUT=MEMORY, INTERVALS=same_stem)
    assert before.items() < files_in(folder).items()
    assert "is not saved" in log

    replaced = run("assessboreholes", BOREHOLES=town("boreholes"), SHAKING=300, OUTPUT=holes_shapefile)["OUTPUT"]
    assert legend(replaced)[0] == TOP_RISK_LABEL


@pytest.fixture
def folder_of_logs(folder):
    (folder / "下").mkdir()
    shutil.copy(TEMPLATE_WORKBOOK, folder / "下" / "logs.xlsx")
    (folder / "more.csv").write_text("孔番,経度,緯度,深度,N値\nZ,140,35,1.3,4\n", encoding="utf-8")
    return folder


@pytest.mark.parametrize(("parameter", "file_name"), [("OUTPUT", "more.csv"), ("PROBLEMS", "下/logs.xlsx")])
def test_a_file_of_logs_in_the_imported_folder_is_refused_as_an_output(parameter, file_name, folder_of_logs):
    before = files_in(folder_of_logs)
    outputs = {"OUTPUT": MEMORY, parameter: str(folder_of_logs / file_name)}
    with pytest.raises(QgsProcessingException, match="is an input"):
        run("importboreholes", FOLDER=str(folder_of_logs), **outputs)
    assert files_in(folder_of_logs) == before


def test_a_geopackage_in_the_imported_folder_can_be_written_and_replaced(folder_of_logs):
    for _ in range(2):
        results = run("importboreholes", FOLDER=str(folder_of_logs), OUTPUT=str(folder_of_logs / "a.gpkg"))
        assert "Z" in set(rows(results["OUTPUT"])["bh_id"])


def test_a_workbook_with_several_worksheets_is_not_replaced_by_one_table(made, folder):
    path = shutil.copy(TEMPLATE_WORKBOOK, folder)
    with pytest.raises(QgsProcessingException, match="other worksheets"):
        run("summarize", INPUT=made["risk.gpkg"], OUTPUT=str(path))
