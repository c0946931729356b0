"""A study redoes what is out of date and nothing else, and loses nothing."""

import json
import re
import shutil

import pytest
from qgis import core
from qgis.PyQt.QtGui import QColor

from liqmap.liq_core.errors import CancelledError, InputError
from liqmap.liq_core.feedback import SILENT, Feedback
from liqmap.ui.layers.outputs.databases import Database
from liqmap.ui.layers.record import Record
from liqmap.ui.study.freshness import Freshness, State
from liqmap.ui.study.recalculation import recalculate
from liqmap.ui.study.setup import keep_copy
from liqmap.ui.study.study_file import Study, file_name
from support.disk import die, linux_only, was_killed
from support.documents import pdf_text
from support.logs import ROOT, random_table
from support.qgis_runs import MEMORY, Log, legend, memory_layer, opened, rows, run, town
from support.studies import bring_up_to_date, correct, layers, ledger, result, small_study, trace_pond


@pytest.fixture(scope="module")
def computed(tmp_path_factory):
    study = small_study(folder := tmp_path_factory.mktemp("調査"))
    bring_up_to_date(study)
    return folder


@pytest.fixture
def study(computed, folder):
    """A copy in another place, with its logs."""
    shutil.copytree(computed, folder, dirs_exist_ok=True)
    own = Study.open(folder / "調査")
    own.values["boreholes"]["FILE"] = str(folder / "logs.csv")
    own.save()
    return own


def stale(study):
    own = ledger(study)
    return [key for key in own.steps if own.state(key) is not State.DONE]


def test_only_what_is_out_of_date_is_redone_and_it_equals_the_toolbox(study):
    assert bring_up_to_date(study) == []
    trace_pond(study)
    assert bring_up_to_date(study) == ["強い/risk", "弱い/risk", "summary"]
    study.scenario("弱い")["settings"]["SHAKING"] = 250
    study.save()
    assert bring_up_to_date(study) == ["弱い/computed", "弱い/risk", "弱い/holes", "summary"]
    correct(study, "H003", gwl_m=6.0)
    assert {"imported", "mesh"}.isdisjoint(bring_up_to_date(study))
    steps = ledger(study).steps
    job = {"BOREHOLES": steps["boreholes"].table.source, "MESH": steps["mesh"].table.source, "SHAKING": 250}
    whole = rows(run("assessmesh", **job, PONDS=f"{study.ponds_path}|layername=ponds", OUTPUT=MEMORY)["OUTPUT"])
    assert result(study, "弱い/risk")[list(whole)].equals(whole)
    assert "pond" in set(whole["override"])
    assert result(study, "弱い/holes").set_index("bh_id")["water_m"]["H003"] == 6
    assert set(result(study, "summary")["scenario"]) == {"弱い", "強い", "最大ケース"}


def test_corrections_survive_a_new_import_and_are_listed(study, folder):
    correct(study, "H003", "現地で再測定", gwl_m=6.0)
    correct(study, "H005", "位置が不明", excluded=True)
    logs = folder / "logs.csv"
    logs.write_text("".join(line for line in logs.open(encoding="utf-8") if "H001" not in line), encoding="utf-8")
    assert bring_up_to_date(study)[0] == "imported"
    holes = result(study, "強い/holes").set_index("bh_id")
    assert (holes["water_m"]["H003"], {"H001", "H005"} & set(holes.index)) == (6, set())
    assert result(study, "boreholes", "CHANGES")[["bh_id", "after", "why"]].to_numpy().tolist() == [
        ["H003", "6", "現地で再測定"],
        ["H005", "", "位置が不明"],
    ]
    assert result(study, "imported").set_index("bh_id")["gwl_m"]["H003"].max() < 3.1


def words_of(layout):
    return " ".join(item.currentText() for item in layout.items() if isinstance(item, core.QgsLayoutItemLabel))


def test_open_layers_are_updated_where_they_stand(study):
    project = core.QgsProject.instance()
    bring_up_to_date(study, project)
    risk = layers(study).risk("強い")
    risk.renderer().rootRule().children()[0].symbol().setColor(QColor("#123456"))
    risk.renderer().rootRule().children()[1].setLabel("うちの言い方")
    layout = project.layoutManager().layoutByName(
        run("printmap", INPUT=risk, OUTPUT=str(study.folder / "a.pdf"))["LAYOUT"]
    )
    order = [node.layerId() for node in project.layerTreeRoot().findLayers()]
    study.scenario("強い")["settings"].update(SHAKING=150, LEGEND=1)
    study.values["mesh"]["SIZE"] = 3
    study.save()
    layers(study).mark_stale()
    assert "要再計算" in words_of(layout)
    run("runstudy", STUDY=str(study.path))
    assert [own in words_of(layout) for own in ("要再計算", "400", "地震動: 150", "125 m")] == [
        False,
        False,
        True,
        True,
    ]
    assert rows(risk).equals(result(study, "強い/risk"))
    assert Record.of(risk).scenario["shaking"] == [150, 150]
    assert risk.renderer().rootRule().children()[0].symbol().color().name() == "#123456"
    assert legend(risk)[1:3] == ["うちの言い方", "やや高い（0 < PL ≤ 5）"]
    assert risk in layout.referenceMap().layers()
    assert [node.layerId() for node in project.layerTreeRoot().findLayers()] == order


def test_a_failed_or_cancelled_run_leaves_the_earlier_result_marked(study):
    before = result(study, "強い/risk")
    bring_up_to_date(study, core.QgsProject.instance())
    study.scenario("強い")["settings"]["SHAKING"] = 5.8
    study.save()
    with pytest.raises(core.QgsProcessingException, match="強い"):
        run("runstudy", STUDY=str(study.path))
    study.scenario("強い")["settings"]["SHAKING"] = 300
    study.save()
    with pytest.raises(CancelledError):
        recalculate(ledger(study), Feedback(lambda done: done < 0.05, SILENT.info, SILENT.warn))
    assert result(study, "強い/risk").equals(before)
    assert "out of date" in layers(study).risk("強い").name()
    assert "out of date" not in layers(study).risk("弱い").name()
    for name, is_stale in (("強い", True), ("弱い", False)):
        source, log = ledger(study).steps[f"{name}/risk"].table.source, Log()
        run("printmap", log, INPUT=source, OUTPUT=str(study.folder / "a.pdf"))
        assert ("要再計算" in pdf_text(study.folder / "a.pdf")) == is_stale
        assert ("Out of date" in log) == is_stale


@linux_only
@pytest.mark.parametrize(("victim", "name"), [(Database, "commit"), (Freshness, "finish")])
def test_a_kill_loses_nothing_and_passes_nothing_off_as_current(study, monkeypatch, victim, name):
    before = result(study, "強い/risk")
    trace_pond(study)
    correct(study, "H003", gwl_m=6.0)
    saved = study.corrections_path.read_bytes()

    def work():
        monkeypatch.setattr(victim, name, lambda *_: die())
        bring_up_to_date(study)

    assert was_killed(work)
    assert result(study, "強い/risk").equals(before)
    assert study.corrections_path.read_bytes() == saved
    # Taking the change back must not make the half-made step look done.
    study.corrections_path.unlink()
    assert "boreholes" in stale(study)
    study.corrections_path.write_bytes(saved)
    bring_up_to_date(study)
    assert "pond" in set(result(study, "強い/risk")["override"])
    assert not list(study.results.rglob(".liqmap-*"))


def test_missing_logs_outdate_nothing_until_they_are_needed(study, folder):
    (folder / "logs.csv").unlink()
    log = Log()
    assert run("runstudy", log, STUDY=str(study.path))["STEPS"] == 0
    assert "logs.csv is missing" in log
    with pytest.raises(core.QgsProcessingException, match=r"logs\.csv is missing or empty"):
        run("runstudy", STUDY=str(study.path), FROM_SCRATCH=True)
    study.ponds_path.unlink()
    with pytest.raises(core.QgsProcessingException, match=r"ponds\.gpkg is missing"):
        run("runstudy", STUDY=str(study.path))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format": 99}, "newer LiqMap"),
        ({"scenarios": [{"name": "a", "folder": "../a"}]}, "scenarios"),
        ({"land": "x"}, "land"),
        ({"settings": {"MAX_DISTANSE": 5}}, "MAX_DISTANSE"),
        ({"settings": {"METHOD": 17}}, "cannot be 17"),
    ],
)
def test_a_file_that_cannot_be_followed_is_named(study, change, words):
    study.path.write_text(json.dumps({**study.values, **change}), encoding="utf-8")
    with pytest.raises(core.QgsProcessingException, match=words):
        run("runstudy", STUDY=str(study.path))


def test_names_reach_everything_and_stay_text(study):
    name = '=A/B "1" <b>|x'
    study.put_scenario({"name": name, "settings": {"SHAKING": 400}})
    with pytest.raises(InputError, match="no other"):
        study.put_scenario({"name": name})
    study.values["comparisons"] = [{"first": "弱い", "second": study.values["shown"]}]
    study.save()
    bring_up_to_date(study, core.QgsProject.instance())
    assert name in set(result(study, "summary")["scenario"])
    assert core.QgsProject.instance().layerTreeRoot().findGroup(name) is not None
    compared = ledger(study).steps[f"弱い/against {study.values['shown']}"].table.source
    assert Record.of(opened(compared)).scenario["compared"] == ["弱い", name]
    assert (
        rows(compared)["risk_diff"] == result(study, "弱い/risk")["risk"] - result(study, "強い/risk")["risk"]
    ).all()
    assert [file_name(own, ["a"]) for own in ("CON", "A", " ..", "a:b")] == ["_CON", "A-2", "_", "a_b"]


def test_holes_take_the_shaking_of_the_map_that_they_are_like(made):
    holes = opened(run("assessboreholes", BOREHOLES=town("boreholes"), LIKE=made["risk.gpkg"], OUTPUT=MEMORY)["OUTPUT"])
    cells = opened(made["risk.gpkg"])
    for hole in list(holes.getFeatures())[::20]:
        assert hole["quake"] == next(
            cell["pga_inland"] for cell in cells.getFeatures() if cell.geometry().contains(hole.geometry())
        )


def test_the_file_on_the_studys_page_runs(folder):
    page = (ROOT / "docs" / "study.md").read_text(encoding="utf-8")
    (folder / "study.liqmap").write_text(re.search(r"```json\n(.*?)```", page, re.DOTALL)[1], encoding="utf-8")
    (folder / "logs").mkdir()
    random_table(1, count=12, span=600).to_csv(folder / "logs" / "a.csv", index=False)
    assert Record.of(opened(run("runstudy", STUDY=str(folder / "study.liqmap"))["OUTPUT"])).scenario_name == "Inland"
    assert (folder / "results" / "Inland" / "against Offshore.gpkg").exists()


def test_a_users_layer_outlives_its_scenario_and_a_filter_counts_as_a_change(study):
    project = core.QgsProject.instance()
    study.values["districts"] = {
        "DISTRICTS": keep_copy(
            study,
            memory_layer("Polygon", "name:string", [(core.QgsRectangle(139, 35, 141, 36).asWktPolygon(), ["甲"])]),
        ),
        "DISTRICT_FIELD": "name",
    }
    study.save()
    bring_up_to_date(study, project)
    notes = project.addMapLayer(memory_layer("Point", "", []), False)
    project.layerTreeRoot().findLayer(layers(study).risk("弱い")).parent().addLayer(notes)
    study.values["districts"]["DISTRICTS"] += "|subset=name = '甲'"
    study.save()
    assert bring_up_to_date(study) == ["summary"]
    study.remove_scenario("弱い")
    study.save()
    layers(study).tidy()
    assert project.layerTreeRoot().findLayer(notes.id()) is not None
