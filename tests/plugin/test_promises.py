"""What a release has published only grows, and what it stored still opens.

Nothing under tests/stored is ever regenerated: a new release adds a folder.
"""

import json
import shutil

import pytest
from reference import public_surface

from liqmap.liq_core.choices import Assumptions
from liqmap.liq_core.fields import FIELDS
from liqmap.ui.layers.from_settings import scenario_of
from liqmap.ui.layers.record import Record
from liqmap.ui.study.study_file import Study
from support.logs import ROOT
from support.qgis_runs import MEMORY, legend, opened, rows, run
from support.studies import layers, result

RELEASES = sorted((ROOT / "tests" / "stored").iterdir())


def assert_only_grew(pinned, current, keys=()):
    """`keys` is the path to these two values, for the message of a failure."""
    if isinstance(pinned, dict):
        for key, value in pinned.items():
            assert key in current, (*keys, key)
            assert_only_grew(value, current[key], (*keys, key))
    elif isinstance(pinned, list):
        assert current[: len(pinned)] == pinned, keys
    elif keys[-1] == "optional":
        assert current >= pinned, keys
    else:
        assert current == pinned, keys


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture
def pinned_surface(release):
    return json.loads((release / "surface.json").read_text(encoding="utf-8"))


@pytest.fixture
def stored_files(release, folder):
    """Copies of a release's boreholes, ponds and result. The result was assessed at 300 gal with the tables alone."""
    return {path.stem: str(shutil.copy(path, folder)) for path in release.glob("*.gpkg")}


def test_the_public_surface_only_grows(pinned_surface):
    assert_only_grew(pinned_surface, public_surface())


def test_a_parameter_added_since_a_release_need_not_be_given(pinned_surface):
    algorithms = public_surface()["algorithms"]
    for algorithm_name, pinned_parameters in pinned_surface["algorithms"].items():
        for name, parameter in algorithms[algorithm_name].items():
            assert name in pinned_parameters or parameter["optional"] or "default" in parameter, (algorithm_name, name)


def test_a_stored_result_opens_with_its_legend(stored_files):
    assert legend(stored_files["result"])[0] == "極めて高い（PL > 15）"


def test_a_stored_result_keeps_its_record(stored_files):
    parameters = Record.of(opened(stored_files["result"])).parameters
    assert parameters["SHAKING"] == 300
    assert scenario_of(parameters).assumptions == Assumptions.TABLES_ALONE


def test_stored_inputs_give_the_stored_result_again(release, stored_files):
    inputs = {"BOREHOLES": stored_files["boreholes"], "MESH": stored_files["result"], "PONDS": stored_files["ponds"]}
    again = rows(run("assessmesh", **inputs, SHAKING=300, ASSUMPTIONS=1, OUTPUT=MEMORY)["OUTPUT"])
    stored = rows(stored_files["result"])
    # These logs have a row of 2.2 m. It is computed in steps since 1.1, which raises 1.0's cells by about a quarter.
    largest_ratio = 1.3 if release.name == "1.0.0" else 1
    for field in ("pl", "settle_cm"):
        assert (again[field] / stored[field]).round(6).between(1, largest_ratio).all()
    assert set(stored) <= set(again)


def test_stored_ponds_force_the_same_cells_again(stored_files):
    stored = rows(stored_files["result"])
    forced = rows(
        run("applyoverrides", INPUT=stored_files["result"], PONDS=stored_files["ponds"], OUTPUT=MEMORY)["OUTPUT"]
    )
    assert forced[list(stored)].equals(stored)
    assert {"pond", "improved"} <= set(forced["override"])


def test_stored_boreholes_pass_the_import_unchanged(stored_files):
    stored = rows(stored_files["boreholes"]).drop(columns=["fid", "source"])
    prepared = rows(run("prepareboreholes", INPUT=stored_files["boreholes"], OUTPUT=MEMORY)["OUTPUT"])
    assert prepared[list(stored)].equals(stored)


@pytest.fixture(params=[path for path in RELEASES if (path / "study").exists()], ids=lambda path: path.name)
def stored_study(request, folder):
    """A moved copy of the study that scripts/pin_release.py wrote, with its layers in the project."""
    study = Study.open(shutil.copytree(request.param / "study", folder / "移した調査"))
    layers(study).update()
    return study


def test_a_stored_study_opens_with_its_settings_and_legend(stored_study):
    assert (stored_study.name, stored_study.values["delivery"]["PROJECT"]) == ("架空の調査", "架空の業務")
    assert legend(layers(stored_study).risk("inland"))[0] == "極めて高い（PL > 15）"


def test_a_stored_study_opens_with_its_ponds_and_corrections(stored_study):
    assert layers(stored_study).ponds.featureCount() > 0
    run("runstudy", STUDY=str(stored_study.path))
    changes = result(stored_study, "boreholes", "CHANGES")
    assert changes[["bh_id", "applied"]].to_numpy().tolist() == [["S0", 1], ["S1", 1]]


def test_a_stored_study_gives_its_results_again(stored_study):
    stored_maps = {name: rows(layers(stored_study).risk(name)) for name in ("inland", "offshore")}
    run("runstudy", STUDY=str(stored_study.path), FROM_SCRATCH=True)
    assert result(stored_study, "boreholes", "CHANGES")["why"].tolist() == ["再測定", "位置不明"]
    for name, stored in stored_maps.items():
        again = rows(layers(stored_study).risk(name))
        assert again[["mesh_code", "risk", "override"]].equals(stored[["mesh_code", "risk", "override"]])
        assert again["pl"].tolist() == pytest.approx(stored["pl"].tolist(), rel=1e-3, nan_ok=True)
        assert "pond" in set(again["override"])
    assert len(result(stored_study, "inland/against offshore")) == len(stored_maps["inland"])


def test_field_names_fit_a_shapefile():
    assert [name for name in FIELDS if not name.isascii() or len(name) > 10] == []
