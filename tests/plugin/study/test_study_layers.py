"""A study's layers and layouts follow its results, and keep what the user did to them."""

from types import SimpleNamespace

import pytest
from qgis import core
from qgis.PyQt.QtGui import QColor

from liqmap.ui.layers.record import Record
from support.documents import pdf_text
from support.qgis_runs import Log, legend, memory_layer, rows, run
from support.studies import STRONG, WEAK, change_settings, layers, result, result_source

OUT_OF_DATE = "要再計算"
USERS_COLOUR = "#123456"
USERS_LABEL = "うちの言い方"


def label_text(layout):
    return " ".join(item.currentText() for item in layout.items() if isinstance(item, core.QgsLayoutItemLabel))


def layer_order(project):
    return [node.layerId() for node in project.layerTreeRoot().findLayers()]


@pytest.fixture(scope="module")
def updated(copy_study):
    """What is seen of a restyled and printed risk map when its study is changed and recalculated.

    The shaking goes from 400 to 150 gal, and the mesh from 250 to 125 m. Another legend is chosen too. The project is
    cleared after each test, so the fixture returns plain values.
    """
    study = copy_study()
    project = core.QgsProject.instance()
    layers(study).update()
    risk = layers(study).risk(STRONG)
    rules = risk.renderer().rootRule().children()
    rules[0].symbol().setColor(QColor(USERS_COLOUR))
    rules[1].setLabel(USERS_LABEL)
    layout_name = run("printmap", INPUT=risk, OUTPUT=str(study.folder / "a.pdf"))["LAYOUT"]
    layout = project.layoutManager().layoutByName(layout_name)
    order_before = layer_order(project)

    study.values["mesh"]["SIZE"] = 3
    change_settings(study, STRONG, SHAKING=150, LEGEND=1)
    layers(study).mark_stale()
    layout_text_while_stale = label_text(layout)

    run("runstudy", STUDY=str(study.path))
    return SimpleNamespace(
        study=study,
        layout_text_while_stale=layout_text_while_stale,
        layout_text=label_text(layout),
        is_in_layout=risk in layout.referenceMap().layers(),
        rows=rows(risk),
        record=Record.of(risk),
        first_colour=risk.renderer().rootRule().children()[0].symbol().color().name(),
        legend=legend(risk),
        order_before=order_before,
        order_after=layer_order(project),
    )


def test_an_open_layer_shows_the_new_rows_and_record(updated):
    assert updated.rows.equals(result(updated.study, f"{STRONG}/risk"))
    assert updated.record.scenario["shaking"] == [150, 150]


def test_the_users_colour_and_label_stay(updated):
    assert updated.first_colour == USERS_COLOUR
    assert updated.legend[1] == USERS_LABEL


def test_a_label_that_the_user_left_alone_follows_the_new_legend(updated):
    assert updated.legend[2] == "やや高い（0 < PL ≤ 5）"


def test_the_layers_keep_their_order(updated):
    assert updated.order_after == updated.order_before


def test_a_layout_is_marked_only_while_its_map_is_out_of_date(updated):
    assert OUT_OF_DATE in updated.layout_text_while_stale
    assert OUT_OF_DATE not in updated.layout_text


def test_a_layout_shows_and_describes_the_new_result(updated):
    assert updated.is_in_layout
    assert "400" not in updated.layout_text
    assert "地震動: 150" in updated.layout_text
    assert "125 m" in updated.layout_text


def test_after_a_failed_run_only_the_changed_scenario_is_named_out_of_date(study):
    layers(study).update()
    # This is refused, because it looks like an intensity and the unit is gal.
    change_settings(study, STRONG, SHAKING=5.8)
    with pytest.raises(core.QgsProcessingException):
        run("runstudy", STUDY=str(study.path))
    assert "out of date" in layers(study).risk(STRONG).name()
    assert "out of date" not in layers(study).risk(WEAK).name()


@pytest.mark.parametrize(("scenario", "is_stale"), [(STRONG, True), (WEAK, False)])
def test_a_printed_map_and_its_log_warn_only_of_an_out_of_date_result(study, scenario, is_stale):
    layers(study).update()
    change_settings(study, STRONG, SHAKING=300)
    layers(study).mark_stale()
    log = Log()
    run("printmap", log, INPUT=result_source(study, f"{scenario}/risk"), OUTPUT=str(study.folder / "a.pdf"))
    assert (OUT_OF_DATE in pdf_text(study.folder / "a.pdf")) == is_stale
    assert ("Out of date" in log) == is_stale


def test_a_users_layer_stays_when_the_scenario_around_it_is_removed(study):
    project = core.QgsProject.instance()
    layers(study).update()
    users_layer = project.addMapLayer(memory_layer("Point", "", []), False)
    scenario_group = project.layerTreeRoot().findLayer(layers(study).risk(WEAK)).parent()
    scenario_group.addLayer(users_layer)
    study.remove_scenario(WEAK)
    study.save()
    layers(study).rename_and_remove_obsolete()
    assert project.layerTreeRoot().findLayer(users_layer.id()) is not None
