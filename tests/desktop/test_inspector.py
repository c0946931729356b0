"""The inspector, with real clicks on the sample town."""

import pytest
import sample_town
from qgis.core import QgsProject

from support.mouse import click, look_at
from support.qgis_runs import MEMORY, rows, run, town

WEIGHT_COLUMN = 2


@pytest.fixture
def inspector(menu, sample):
    menu.show_holes()
    return menu.hole_panel


def click_borehole(sample, hole_id):
    position = next(sample.layers.holes.getFeatures(f"bh_id = '{hole_id}'")).geometry().asPoint()
    look_at(position.x(), position.y())
    click(position.x(), position.y())


def test_a_clicked_borehole_shows_the_studys_own_pl(inspector, sample):
    click_borehole(sample, "B-002")
    holes = sample.layers.hole_risk(sample.study.shown_scenario["folder"])
    assert inspector.hole.result["bh_id"] == "B-002"
    assert inspector.hole.result["pl"] == pytest.approx(rows(holes).set_index("bh_id")["pl"]["B-002"])


def test_the_sliders_try_stronger_shaking_and_deeper_water(inspector, sample):
    click_borehole(sample, "B-002")
    view = inspector.hole
    scenario_pl = view.result["pl"]
    # The sample's shaking is under 370 gal everywhere.
    view.shaking.setValue(450)
    stronger_pl = view.result["pl"]
    assert stronger_pl > scenario_pl
    # A hundred steps of the slider are 5 m.
    view.water.setValue(100)
    assert view.result["pl"] < stronger_pl
    assert f"{view.result['pl']:.1f}" in view.summary.text()


def test_a_clicked_cell_shows_its_override_and_its_boreholes(inspector):
    pond = sample_town.to_lonlat(sample_town.PONDS["弁天池"][:2])
    look_at(*pond, half=0.001)
    click(*pond)
    assert inspector.status.text() == ""
    assert "旧池沼" in inspector.cell.summary.text()
    table = inspector.cell.table
    weights_pct = [float(table.item(row, WEIGHT_COLUMN).text().removesuffix("%")) for row in range(table.rowCount())]
    # Each of 16 weights is rounded by up to 0.05.
    assert sum(weights_pct) == pytest.approx(100, abs=16 * 0.05)
    assert inspector.hole.result["bh_id"] == table.item(0, 0).text()


def test_a_clicked_building_charts_its_improvement(menu):
    job = {"INPUT": town("houses"), "BOREHOLES": town("boreholes"), "SHAKING": 300, "FAULT_KM": 50, "TILT_LIMIT": 125}
    houses = QgsProject.instance().addMapLayer(run("buildingsettlement", **job, OUTPUT=MEMORY)["OUTPUT"])
    menu.show_holes()
    house = next(houses.getFeatures("damage > 0"))
    centre = house.geometry().centroid().asPoint()
    look_at(centre.x(), centre.y(), half=0.001)
    click(centre.x(), centre.y())
    view = menu.hole_panel.building
    assert menu.hole_panel.tabs.currentWidget() is view
    assert f"沈下量 {house['total_cm']:.0f} cm" in view.summary.text()
    chart = view.chart.draw((400, 250), None)
    # Settlement and tilt each have a dot for 0, 1, 2 and 3 m of improvement.
    assert chart.count("<circle") == 2 * 4
    assert "限度 1/125" in chart
