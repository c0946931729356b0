"""What a cross-section shows, for each way to give its inputs."""

from typing import NamedTuple

import pytest

from support.qgis_runs import MEMORY, Log, run, town


class Section(NamedTuple):
    case: str
    svg: str
    log: Log


@pytest.fixture(scope="module", params=["boreholes", "map", "volume and mesh", "volume alone", "no heights"])
def section(request, made, tmp_path_factory):
    case = request.param
    inputs_by_case = {
        "boreholes": {"SHAKING": 300},
        "map": {"MESH": made["risk.gpkg"]},
        "volume and mesh": {"VOLUME": made["volume.tif"], "MESH": town("mesh250")},
        "volume alone": {"VOLUME": made["volume.tif"]},
        "no heights": {"SHAKING": 300},
    }
    boreholes = town("boreholes")
    if case == "no heights":
        boreholes = run("native:deletecolumn", INPUT=boreholes, COLUMN=["elev_m"], OUTPUT=MEMORY)["OUTPUT"]
    path = tmp_path_factory.mktemp("液状化 調査①") / "a.svg"
    log = Log()
    inputs = {"BOREHOLES": boreholes, "LINE": town("section"), **inputs_by_case[case]}
    run("section", log, **inputs, TITLE="$x^2$ 断面", OUTPUT=str(path))
    return Section(case, path.read_text(encoding="utf-8"), log)


def test_it_has_its_title_method_location_map_and_columns(section):
    for text in ("x^2", "道路橋示方書 2017", "位置図", "数字は N 値"):
        assert text in section.svg


def test_it_shows_the_chance_the_water_table_and_pl_whenever_the_shaking_is_known(section):
    is_shaking_known = section.case != "volume alone"
    for text in ("液状化する確率", "地下水位", "PL 値"):
        assert (text in section.svg) == is_shaking_known


def test_only_kriged_values_bring_a_warning_about_thin_soil_layers(section):
    assert ("hides thin weak layers" in section.log) == (section.case == "volume alone")


def test_it_is_drawn_by_elevation_if_the_boreholes_have_heights(section):
    assert ("標高 (m)" in section.svg) == (section.case != "no heights")
