"""The ways to give the shaking: an intensity class, a preset or a fault."""

import pytest
from qgis import core

from liqmap.ui.layers.record import Record
from support.qgis_runs import MEMORY, Log, legend, memory_layer, rows, run, town
from support.toolbox_choices import (
    MOTION_TYPE_II,
    PRESET_HOUSING_LOTS,
    PRESET_INTENSITY_6_UPPER,
    PRESET_JRA_LEVEL_1,
    PRESET_JRA_LEVEL_2_TYPE_II,
    SEISMIC_ZONE_C,
    UNIT_INTENSITY,
    UNIT_INTENSITY_CLASS,
)

# These are choices of FIELD_TYPE in QGIS's field calculator.
DECIMAL_FIELD = 0
TEXT_FIELD = 2


def with_field(layer, name, formula, field_type):
    parameters = {"FIELD_NAME": name, "FORMULA": formula, "FIELD_TYPE": field_type}
    return run("native:fieldcalculator", INPUT=layer, **parameters, OUTPUT=MEMORY)["OUTPUT"]


def assess_holes(log=None, **parameters):
    return run("assessboreholes", log, **{"BOREHOLES": town("boreholes"), **parameters}, OUTPUT=MEMORY)["OUTPUT"]


def calculation_sheet_html(folder, **parameters):
    run("boreholereport", **parameters, HOLES="B-004", OUTPUT=str(folder / "a.html"))
    return (folder / "a.html").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def pl_at_6_upper():
    """The class 6強 runs from intensity 6.0 to 6.5, and stands for its midpoint."""
    return rows(assess_holes(SHAKING=6.25, SHAKING_UNIT=UNIT_INTENSITY))["pl"]


@pytest.fixture(scope="module")
def boreholes_with_class():
    """The sample's boreholes, with the class 6強 in the field "shindo", written with a full-width digit."""
    return with_field(town("boreholes"), "shindo", "'６強'", TEXT_FIELD)


def test_an_intensity_class_may_be_typed(pl_at_6_upper):
    log = Log()
    result = assess_holes(log, SHAKING="6強", SHAKING_UNIT=UNIT_INTENSITY_CLASS)
    assert rows(result)["pl"].equals(pl_at_6_upper)
    assert "6.25 (6強)" in log
    assert "6.25（震度6強）" in result.metadata().abstract()


def test_an_intensity_class_may_be_chosen_as_a_preset(pl_at_6_upper):
    assert rows(assess_holes(PRESET=PRESET_INTENSITY_6_UPPER))["pl"].equals(pl_at_6_upper)


def test_an_intensity_class_may_be_in_a_field(pl_at_6_upper, boreholes_with_class):
    result = assess_holes(BOREHOLES=boreholes_with_class, SHAKING_FIELD="shindo", SHAKING_UNIT=UNIT_INTENSITY_CLASS)
    assert rows(result)["pl"].equals(pl_at_6_upper)


def test_a_field_of_classes_is_refused_as_instrumental_intensity(boreholes_with_class):
    with pytest.raises(core.QgsProcessingException, match="Choose the unit JMA intensity class"):
        assess_holes(BOREHOLES=boreholes_with_class, SHAKING_FIELD="shindo", SHAKING_UNIT=UNIT_INTENSITY)


def test_a_calculation_sheet_states_the_class_of_an_intensity(boreholes_with_class, folder):
    html = calculation_sheet_html(folder, BOREHOLES=boreholes_with_class, SHAKING=6, SHAKING_UNIT=UNIT_INTENSITY)
    assert "6.0（震度6強）" in html


def test_the_housing_lot_preset_is_200_gal_and_replaces_the_type_of_motion():
    assert rows(assess_holes(PRESET=PRESET_HOUSING_LOTS, MOTION=MOTION_TYPE_II)).equals(rows(assess_holes(SHAKING=200)))


def test_a_jra_preset_depends_on_the_seismic_zone_and_the_ground_type():
    result = assess_holes(PRESET=PRESET_JRA_LEVEL_2_TYPE_II, SEISMIC_ZONE=SEISMIC_ZONE_C)
    holes = rows(result).dropna(subset=["quake"])
    # At this level khgL0 is 0.8, 0.7 and 0.6 on ground types 1, 2 and 3. The factor of zone C is 0.7.
    expected_kh = 0.7 * (0.9 - 0.1 * holes["ground_typ"])
    assert holes["quake"].tolist() == pytest.approx(expected_kh.tolist())
    assert Record.of(result).scenario["motion"] == MOTION_TYPE_II


def test_a_calculation_sheet_states_the_ground_type_under_a_jra_preset(folder):
    assert "種地盤)" in calculation_sheet_html(folder, BOREHOLES=town("boreholes"), PRESET=PRESET_JRA_LEVEL_1)


def test_a_preset_together_with_a_value_is_refused():
    with pytest.raises(core.QgsProcessingException, match="Clear one"):
        assess_holes(PRESET=PRESET_HOUSING_LOTS, SHAKING=300)


def test_without_shaking_the_error_lists_the_ways_to_give_it():
    with pytest.raises(core.QgsProcessingException, match=r"preset.*J-SHIS.*from a fault"):
        assess_holes()


def test_the_shaking_from_a_fault_can_be_assessed():
    fault = memory_layer("LineString", "", [("LineString(140.8 35.1, 140.8 35.4)", [])])
    mesh = with_field(town("mesh250"), "AVS", "180", DECIMAL_FIELD)
    shaken_mesh = run("faultshaking", MESH=mesh, FAULT=fault, MAGNITUDE=7, OUTPUT=MEMORY)["OUTPUT"]
    # This range is the engine's result on the sample town, and guards against change.
    assert rows(shaken_mesh)["intensity"].between(6, 6.5).all()
    assert legend(shaken_mesh)[:2] == ["震度7", "震度6強"]
    shaking = {"SHAKING_FIELD": "intensity", "SHAKING_UNIT": UNIT_INTENSITY}
    risk_map = run("assessmesh", BOREHOLES=town("boreholes"), MESH=shaken_mesh, **shaking, OUTPUT=MEMORY)["OUTPUT"]
    assert rows(risk_map)["risk"].max() == 3
