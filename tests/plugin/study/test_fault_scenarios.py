"""A scenario's earthquake is entered once, as its fault. The fault is invented."""

import json

import pytest

from liqmap.liq_core.choices import FaultType, Motion
from liqmap.ui.layers.record import Record
from liqmap.ui.study.setup import copy_into_study
from liqmap.ui.study.study_file import Study
from support.logs import at
from support.qgis_runs import Log, memory_layer, opened, run

PLATE_BOUNDARY = {"FAULT_TYPE": 1, "MAGNITUDE": 8.2, "TOP_KM": 15, "WIDTH_KM": 80, "DIP": 15}


def run_with_fault(study, file_format=2, fault=(), **settings):
    """Return the type of motion and the magnitude that the map was made with, and the log."""
    line = "LineString({} {}, {} {})".format(*at(5000, -9000), *at(5000, 9000))
    source = copy_into_study(study, memory_layer("LineString", "", [(line, [])]))
    scenario = {"name": "a", "fault": {"FAULT": source, "AVS": 200, **dict(fault)}, "settings": settings}
    study.path.write_text(json.dumps({**study.values, "format": file_format, "scenarios": [scenario]}))
    log = Log()
    record = Record.of(opened(run("runstudy", log, STUDY=str(study.path))["OUTPUT"]))
    return (record.scenario["motion"], record.scenario["magnitude"]), log


@pytest.mark.parametrize(
    ("fault", "expected"),
    [
        ({}, (Motion.TYPE_II, 7.0)),
        (PLATE_BOUNDARY, (Motion.TYPE_I, 8.2)),
        ({"FAULT_TYPE": int(FaultType.INTRASLAB), "TOP_KM": 50, "MAGNITUDE": 7.3}, (Motion.TYPE_I, 7.3)),
    ],
)
def test_the_type_of_motion_and_the_magnitude_follow_from_the_fault(study, fault, expected):
    used, log = run_with_fault(study, fault=fault)
    assert used == expected
    assert "The fault" not in log


def test_a_long_duration_may_be_chosen_for_a_plate_boundary(study):
    used, log = run_with_fault(study, fault=PLATE_BOUNDARY, MOTION=int(Motion.LONG_DURATION))
    assert used == (Motion.LONG_DURATION, 8.2)
    assert "The fault" not in log


@pytest.mark.parametrize("stored", [{}, {"MOTION": 0, "MAGNITUDE": 7.5}], ids=["written by hand", "from the form"])
def test_a_study_of_format_1_keeps_its_values_and_is_warned(study, stored):
    used, log = run_with_fault(study, file_format=1, SHAKING_FIELD="intensity", SHAKING_UNIT=4, **stored)
    assert used == (Motion.TYPE_I, 7.5)
    assert "but the type of motion is “Type I" in log
    assert "Mw 7, but the magnitude for FL is 7.5" in log

    Study.open(study.path).save()
    assert run("runstudy", STUDY=str(study.path))["STEPS"] == 0


def test_a_plate_boundary_with_the_plane_of_an_inland_fault_is_warned(study):
    _, log = run_with_fault(study, fault={"FAULT_TYPE": 1})
    assert "still those of an inland fault" in log
