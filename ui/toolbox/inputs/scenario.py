"""Read the scenario: the method, the type of motion and the settings of the soil."""

from __future__ import annotations

from ....liq_core.choices import Motion
from ....liq_core.errors import InputError
from ....liq_core.methods.scenario import Scenario
from ....liq_core.text import tr
from ...layers.from_settings import (
    scenario_of,
    with_release_1_0_defaults,
)
from ...layers.record import TABLES_KEY, Record
from ..job import Job
from .shaking import apply_preset, is_shaking_given

_RECORDED_ATTRIBUTES = ("method", "unit", "motion", "magnitude", "water_offset_m", "assumptions")
"""The attributes of a `Scenario` that are stored in the record, under the same names."""

_RECORDED_PARAMETERS = {"ESTIMATOR": "estimator", "LEGEND": "legend", "DESIGN_LEVEL": "design_level"}
"""The parameters that are stored with them, and the key of each."""

_DERIVED_SETTINGS = ("DESIGN_LEVEL", TABLES_KEY)
"""The entries of a record's `parameters` that are not parameters of any algorithm."""


def read_scenario(job: Job) -> Scenario:
    """Build the scenario, store it in the run's record, and describe it in the log.

    The settings come from the map "LIKE" if one is given, and otherwise from the parameters and the preset.
    """
    if job.is_given("LIKE"):
        _copy_settings_from_map(job)
    else:
        apply_preset(job)
    scenario = scenario_of(job.record.parameters)
    _record_scenario(job, scenario)
    job.feedback.info(tr("Method: {method}", method=scenario.describe()))
    job.feedback.info(scenario.describe_assumptions())
    if scenario.motion != Motion.TYPE_I and not scenario.standard.uses_motion:
        job.feedback.warn(tr("The AIJ methods have no type of motion. They use the magnitude instead."))
    return scenario


def _copy_settings_from_map(job: Job) -> None:
    """Replace this run's settings with those of the map "LIKE"."""
    map_record = Record.of(job.required_map_layer("LIKE"))
    if map_record is None or "METHOD" not in map_record.assessment_parameters:
        raise InputError(tr("“{label}” must be a result of Liquefaction map.", label=job.label("LIKE")))
    if is_shaking_given(job):
        raise InputError(tr("Both a map and your own shaking are given. Clear one."))
    for name, value in with_release_1_0_defaults(map_record.assessment_parameters).items():
        if name != "BOREHOLES" and (job.has_parameter(name) or name in _DERIVED_SETTINGS):
            job.record.parameters[name] = value
    for key in ("zone", "fault"):
        if key in map_record.scenario:
            job.record.scenario[key] = map_record.scenario[key]


def _record_scenario(job: Job, scenario: Scenario) -> None:
    settings = job.record.parameters
    if "SCENARIO" in settings:
        job.record.scenario["name"] = settings["SCENARIO"]
    for attribute in _RECORDED_ATTRIBUTES:
        job.record.scenario[attribute] = getattr(scenario, attribute)
    for name, key in _RECORDED_PARAMETERS.items():
        if name in settings:
            job.record.scenario[key] = settings[name]
