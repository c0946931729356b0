"""What a release has published only grows, and what it stored still opens.

Nothing under tests/stored is ever regenerated: a new release adds a folder.
"""

import json
import shutil

import pytest
from reference import public_surface

from liqmap.liq_core.fields import FIELDS
from liqmap.ui.layers.from_settings import scenario_of
from liqmap.ui.layers.record import Record
from liqmap.ui.study.study_file import Study
from support.logs import ROOT
from support.qgis_runs import MEMORY, legend, opened, rows, run
from support.studies import layers, result

RELEASES = sorted((ROOT / "tests" / "stored").iterdir())


def assert_only_grew(pinned, current, place=()):
    if isinstance(pinned, dict):
        for key, value in pinned.items():
            assert key in current, (*place, key)
            assert_only_grew(value, current[key], (*place, key))
    elif isinstance(pinned, list):
        assert current[: len(pinned)] == pinned, place
    elif place[-1] == "optional":
        assert current >= pinned, place
    else:
        assert current == pinned, place


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_the_public_surface_only_grows(release):
    pinned, current = json.loads((release / "surface.json").read_text(encoding="utf-8")), public_surface()
    assert_only_grew(pinned, current)
    for name, parameters in pinned["algorithms"].items():
        added = [facts for key, facts in current["algorithms"][name].items() if key not in parameters]
        assert all(facts["optional"] or "default" in facts for facts in added), name


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_stored_files_open_whole(release, folder):
    files = {path.stem: str(shutil.copy(path, folder)) for path in release.glob("*.gpkg")}
    stored = rows(files["result"])
    assert legend(files["result"])[0] == "極めて高い（PL > 15）"
    assert Record.of(opened(files["result"])).parameters["SHAKING"] == 300
    again = rows(
        run(
            "assessmesh",
            BOREHOLES=files["boreholes"],
            MESH=files["result"],
            PONDS=files["ponds"],
            SHAKING=300,
            ASSUMPTIONS=1,
            OUTPUT=MEMORY,
        )["OUTPUT"]
    )
    assert scenario_of(Record.of(opened(files["result"])).parameters).assumptions == 1
    # These logs have a row of 2.2 m, which is computed in steps since 1.1.
    most = 1.3 if release.name == "1.0.0" else 1
    for name in ("pl", "settle_cm"):
        assert (again[name] / stored[name]).round(6).between(1, most).all()
    assert set(stored) <= set(again)
    forced = rows(run("applyoverrides", INPUT=files["result"], PONDS=files["ponds"], OUTPUT=MEMORY)["OUTPUT"])
    assert forced[list(stored)].equals(stored)
    assert {"pond", "improved"} <= set(forced["override"])
    logs = rows(files["boreholes"]).drop(columns=["fid", "source"])
    assert rows(run("prepareboreholes", INPUT=files["boreholes"], OUTPUT=MEMORY)["OUTPUT"])[list(logs)].equals(logs)


@pytest.mark.parametrize("release", [own for own in RELEASES if (own / "study").exists()], ids=lambda path: path.name)
def test_a_stored_study_opens_whole_and_gives_its_results_again(release, folder):
    study = Study.open(shutil.copytree(release / "study", folder / "移した調査"))
    layers(study).update()
    stored = {name: rows(layers(study).risk(name)) for name in ("inland", "offshore")}
    assert legend(layers(study).risk("inland"))[0] == "極めて高い（PL > 15）"
    assert (study.name, study.values["delivery"]["PROJECT"]) == ("架空の調査", "架空の業務")
    run("runstudy", STUDY=str(study.path), FROM_SCRATCH=True)
    assert result(study, "boreholes", "CHANGES")["why"].tolist() == ["再測定", "位置不明"]
    for name, table in stored.items():
        again = rows(layers(study).risk(name))
        assert again[["mesh_code", "risk", "override"]].equals(table[["mesh_code", "risk", "override"]])
        assert again["pl"].tolist() == pytest.approx(table["pl"].tolist(), rel=1e-3, nan_ok=True)
        assert "pond" in set(again["override"])
    assert len(result(study, "inland/against offshore")) == len(again)


def test_field_names_fit_a_shapefile():
    assert [name for name in FIELDS if not name.isascii() or len(name) > 10] == []
