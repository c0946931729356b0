"""A mistake in a study's file stops the run with a message that says how to mend it."""

import json

import pytest
from qgis import core

from support.qgis_runs import Log, run
from support.studies import STRONG, freshness_of, layers


def edit_file(study, **changes):
    study.path.write_text(json.dumps({**study.values, **changes}), encoding="utf-8")


def scenario(**keys):
    return {"scenarios": [{"name": "a", "settings": {"SHAKING": 300}, **keys}]}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format": 99}, "newer LiqMap"),
        ({"setting": {"LEGEND": 1}}, "Did you mean “settings”"),
        ({"scenarios": [], "senarios": []}, "Did you mean “scenarios”"),
        ({"settings": {"gwl_offset": -1}}, "Did you mean “GWL_OFFSET”"),
        ({"settings": {"MAX_DISTANSE": 5}}, "Did you mean “MAX_DISTANCE”"),
        ({"settings": {"ＬＥＧＥＮＤ": 1}}, "Did you mean “LEGEND”"),
        ({"gwl_offset": -1}, "write “GWL_OFFSET” under study.liqmap > settings"),
        ({"settings": {"SIZE": 3}}, "write “SIZE” under study.liqmap > mesh"),
        ({"settings": {"OUTPUT": "a.gpkg"}}, "“OUTPUT” cannot be set there"),
        ({"mesh": {"layer": "a.gpkg"}}, "Did you mean “LAYER”"),
        ({"delivery": {"PROJET": "a"}}, "Did you mean “PROJECT”"),
        ({"backdrop": [{"source": "a.gpkg", "print": True}]}, "Did you mean “printed”"),
        ({"comparisons": [{"first": STRONG, "secnd": STRONG}]}, "Did you mean “second”"),
        (scenario(MOTION=1), "write “MOTION” under study.liqmap > scenarios > a > settings"),
        (scenario(setting={"MOTION": 1}), "Did you mean “settings”"),
        (scenario(fault={"MOTION": 1}), "“MOTION” has no effect there"),
        ({"settings": {"METHOD": 17}}, "METHOD cannot be 17. It must be a whole number from 0 to 5"),
        ({"settings": {"METHOD": "AIJ"}}, "METHOD cannot be"),
        ({"settings": {"METHOD": True}}, "METHOD cannot be true"),
        ({"settings": {"GWL_OFFSET": [1]}}, "It must be a number"),
        ({"settings": {"GWL_OFFSET": "1 m"}}, "It must be a number"),
        ({"settings": {"WORST_HOLE": "no"}}, "It must be true or false"),
        ({"settings": {"DEM": 5}}, "It must be text"),
        ({"boreholes": {"FILE": ["a.csv"]}}, "It must be text"),
        (scenario(fault={"FAULT_TYPE": "inland"}), "FAULT_TYPE cannot be"),
        (scenario(settings=[]), "“scenarios” is not as LiqMap writes it"),
        (scenario(name=5, folder="a"), "“scenarios” is not as LiqMap writes it"),
        (scenario(folder="../a"), "“scenarios” is not as LiqMap writes it"),
        ({"land": "x"}, "“land” is not as LiqMap writes it"),
        ({"mesh": {"LAYER": 5}}, "“mesh > LAYER” is not as LiqMap writes it"),
        ({"backdrop": [{"source": 5}]}, "“backdrop > source” is not as LiqMap writes it"),
    ],
)
def test_a_mistake_is_named(study, changes, message):
    edit_file(study, **changes)
    with pytest.raises(core.QgsProcessingException) as error:
        run("runstudy", STUDY=str(study.path))
    assert message in str(error.value)


def test_a_study_with_a_mistake_opens_and_is_out_of_date(study):
    edit_file(study, gwl_offset=-1)
    layers(study).update()
    assert "out of date" in layers(study).risk(STRONG).name()


@pytest.mark.parametrize("key", ["note", "memo", "source", "備考"])
def test_a_users_own_note_is_kept_and_reported_as_not_used(study, key):
    edit_file(study, **{key: "checked"})
    log = Log()
    assert run("runstudy", log, STUDY=str(study.path))["STEPS"] == 0
    assert f"“{key}” is not used" in log


def test_numbers_in_quotation_marks_and_nulls_are_no_mistake(study):
    edit_file(study, settings={"GWL_OFFSET": "-0.5", "LEGEND": "1", "WORST_HOLE": 0, "DEM": None})
    assert freshness_of(study).mistakes == []
