"""Checks that a form makes before it closes, so that a mistake is not found only during the recalculation."""

from __future__ import annotations

from collections.abc import Collection

from qgis.core import QgsProcessingContext

from ...liq_core.choices import FaultType
from ...liq_core.errors import InputError
from ...liq_core.feedback import SILENT
from ...liq_core.shaking.earthquake import plane_contradiction
from ...liq_core.shaking.fault import AMPLIFICATION_FIELDS
from ...liq_core.shaking.values import Shaking
from ...liq_core.text import short_list, tr
from ..layers.from_settings import estimation_of, scenario_of
from ..layers.parameter_roles import Role, parameters_with
from ..layers.parameter_values import ParameterValues
from .steps import algorithm_of
from .study_file import Study, Values

_DERIVED_FIELDS = ("mesh_code", "landform")
"""A step may add these, although no input has them."""


def check_settings(study: Study, settings: Values) -> None:
    """Raise InputError for settings of `assessmesh` that the engine would refuse, such as a shaking of 5.8 gal."""
    values = _with_defaults("assessmesh", settings)
    for name in parameters_with(Role.SOIL_TABLE):
        if name in values:
            values[name] = study.absolute_source(values[name])
    # Building these objects checks their values.
    scenario = scenario_of(values)
    estimation_of(values)
    if "SHAKING" in values:
        Shaking.for_places(values["SHAKING"], 1, scenario, SILENT)


def check_fields(settings: Values, names: Collection[str], mesh_fields: Collection[str]) -> None:
    """Raise InputError if one of the named settings is a field that the mesh will not have."""
    for name in names:
        field = settings.get(name)
        if field is not None and not _has_field([*mesh_fields, *_DERIVED_FIELDS], field):
            raise InputError(
                tr(
                    "The mesh will have no field {field}. Choose the table or layer that has it, or one of: {fields}",
                    field=field,
                    fields=short_list(mesh_fields) or "-",
                )
            )


def check_fault(fault: Values, mesh_fields: Collection[str]) -> None:
    """Raise InputError for parameters of `faultshaking` that cannot give the shaking."""
    values = _with_defaults("faultshaking", fault)
    has_amplification = any(name in values for name in ("AVS", "AVS_FIELD", "ARV_FIELD"))
    if not has_amplification and not any(_has_field(mesh_fields, field) for field in AMPLIFICATION_FIELDS):
        raise InputError(
            tr("Enter AVS30, or first choose J-SHIS's table of surface ground under “Landform and heights”.")
        )
    message = plane_contradiction(FaultType(values["FAULT_TYPE"]), values["TOP_KM"], values["WIDTH_KM"], values["DIP"])
    if message is not None:
        raise InputError(message)


def _with_defaults(algorithm: str, values: Values) -> Values:
    return ParameterValues(algorithm_of(algorithm), values, QgsProcessingContext()).plain_values()


def _has_field(fields: Collection[str], wanted: str) -> bool:
    return wanted.casefold() in map(str.casefold, fields)
