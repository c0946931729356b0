"""A study's file can be written by hand, and the user's names in it stay plain text."""

import re
from types import SimpleNamespace

import pytest
from qgis import core

from liqmap.liq_core.errors import InputError
from liqmap.ui.layers.record import Record
from liqmap.ui.study.study_file import file_name
from support.logs import ROOT, random_table
from support.qgis_runs import opened, rows, run
from support.studies import STRONG, WEAK, bring_up_to_date, layers, result, result_source

AWKWARD_NAME = '=A/B "1" <b>|x'


def test_the_example_in_the_documentation_runs(folder):
    page = (ROOT / "docs" / "study.md").read_text(encoding="utf-8")
    example = re.search(r"```json\n(.*?)```", page, re.DOTALL)[1]
    (folder / "study.liqmap").write_text(example, encoding="utf-8")
    (folder / "logs").mkdir()
    random_table(1, count=12, span=600).to_csv(folder / "logs" / "a.csv", index=False)
    risk = opened(run("runstudy", STUDY=str(folder / "study.liqmap"))["OUTPUT"])
    assert Record.of(risk).scenario_name == "Inland"
    assert (folder / "results" / "Inland" / "against Offshore.gpkg").exists()


@pytest.mark.parametrize(("text", "expected"), [("CON", "_CON"), ("A", "A-2"), (" ..", "_"), ("a:b", "a_b")])
def test_a_file_name_is_allowed_and_unused_on_windows(text, expected):
    assert file_name(text, taken=["a"]) == expected


def test_two_scenarios_cannot_have_the_same_name(study):
    study.put_scenario({"name": AWKWARD_NAME})
    with pytest.raises(InputError, match="no other"):
        study.put_scenario({"name": AWKWARD_NAME})


@pytest.fixture(scope="module")
def compared(copy_study):
    """A study that compares WEAK with a third scenario, which has an awkward name and the shaking of STRONG."""
    study = copy_study()
    third = study.put_scenario({"name": AWKWARD_NAME, "settings": {"SHAKING": 400}})
    study.values["comparisons"] = [{"first": WEAK, "second": third["folder"]}]
    study.save()
    bring_up_to_date(study)
    return SimpleNamespace(study=study, source=result_source(study, f"{WEAK}/against {third['folder']}"))


def test_an_awkward_name_is_unchanged_in_the_summary(compared):
    assert AWKWARD_NAME in set(result(compared.study, "summary")["scenario"])


def test_an_awkward_name_is_unchanged_in_the_layer_panel(compared):
    layers(compared.study).update()
    assert core.QgsProject.instance().layerTreeRoot().findGroup(AWKWARD_NAME) is not None


def test_an_awkward_name_is_unchanged_in_the_record_of_a_comparison(compared):
    assert Record.of(opened(compared.source)).scenario["compared"] == [WEAK, AWKWARD_NAME]


def test_a_comparison_is_the_first_class_minus_the_second(compared):
    weak = result(compared.study, f"{WEAK}/risk")["risk"]
    strong = result(compared.study, f"{STRONG}/risk")["risk"]
    assert (rows(compared.source)["risk_diff"] == weak - strong).all()
