"""A scenario's settings for `assessmesh`: the study's, then what follows from its fault, then its own."""

from __future__ import annotations

from ...liq_core.choices import DEFAULT_FAULT_MAGNITUDE, FaultType, ShakingUnit
from ...liq_core.shaking.earthquake import motion_of
from ..layers.parameter_roles import Role, parameters_with
from .study_file import Study, Values

FAULT_SHAKING = {"SHAKING_FIELD": "intensity", "SHAKING_UNIT": int(ShakingUnit.INTENSITY)}
"""The settings that read the shaking from the mesh that `faultshaking` writes."""


def scenario_settings(study: Study, scenario: Values) -> Values:
    """A setting that is null counts as not given."""
    own_settings = without_nulls(scenario.get("settings", {}))
    settings = without_nulls(study.values["settings"])
    if scenario.get("fault"):
        settings.update(settings_from_fault(scenario["fault"]))
        if not any(name in {**settings, **own_settings} for name in parameters_with(Role.SHAKING_SOURCE)):
            settings.update(FAULT_SHAKING)
    return {**settings, **own_settings}


def settings_from_fault(fault: Values) -> Values:
    """The type of motion and the magnitude that follow from the parameters of `faultshaking`."""
    fault = without_nulls(fault)
    try:
        fault_type = FaultType(int(float(fault.get("FAULT_TYPE", FaultType.CRUSTAL))))
    except (TypeError, ValueError, OverflowError):
        # The check of the study's file reports this value.
        return {}
    return {"MOTION": int(motion_of(fault_type)), "MAGNITUDE": fault.get("MAGNITUDE", DEFAULT_FAULT_MAGNITUDE)}


def without_nulls(values: Values) -> Values:
    return {name: value for name, value in values.items() if value is not None}
