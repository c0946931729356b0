"""Read the shaking, which may be given as a field, one value, an intensity class or a preset."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....liq_core.arrays import Array, take_or_blank
from ....liq_core.boreholes.checks import Boreholes
from ....liq_core.choices import SEISMIC_ZONES, SHAKING_UNITS, DesignLevel
from ....liq_core.errors import InputError
from ....liq_core.geometry.overlay import locate_points
from ....liq_core.methods.design_shaking import design_kh
from ....liq_core.text import tr
from ...layers.engine_inputs import index_by_hole
from ...layers.from_settings import shaking_of
from ...layers.parameter_roles import Role, parameters_with
from ...layers.reading import Layer
from ..job import Job
from ..presets import PRESETS


def apply_preset(job: Job) -> None:
    """Put the values of the chosen preset, if any, into the run's record. The scenario is read from there."""
    settings = job.record.parameters
    if "PRESET" not in settings:
        return
    if job.is_given("SHAKING") or job.is_given("SHAKING_FIELD"):
        raise InputError(tr("Both a preset and your own shaking are given. Clear one."))
    settings.update(PRESETS[settings["PRESET"]].values)
    if "DESIGN_LEVEL" in settings:
        settings["SHAKING"] = design_kh(DesignLevel(settings["DESIGN_LEVEL"]), settings["SEISMIC_ZONE"])
        job.record.scenario["zone"] = SEISMIC_ZONES[settings["SEISMIC_ZONE"]]


def is_shaking_given(job: Job) -> bool:
    """Whether the user gave a value, a field or a preset. Shaking that is copied from a map does not count."""
    return any(job.is_given(name) for name in parameters_with(Role.SHAKING_SOURCE))


def read_shaking(job: Job, layer: Layer, boreholes: Boreholes | None = None) -> float | Array:
    """The shaking in the user's unit: one value for all, or one for each feature of `layer`.

    If `layer` is the borehole layer, pass its `boreholes` to get the values indexed by `bh_id`. Call `read_scenario`
    first, because it applies the preset.
    """
    settings = job.record.parameters
    if "SHAKING_FIELD" in settings and "SHAKING" in settings:
        job.feedback.warn(tr("Both a field and a value of shaking are given. The field is used."))
    shaking: Any = _shaking_from_map(job, layer) if job.is_given("LIKE") else shaking_of(settings, layer)
    if shaking is None:
        raise InputError(
            tr(
                "No shaking is given. Choose a preset (an intensity class, MLIT's lot check or a JRA level), enter "
                "one value, or choose a field. To get a field, run Add shaking or landform to a mesh on a J-SHIS "
                "table, or Shaking from a fault."
            )
        )
    if boreholes is not None and np.ndim(shaking) > 0:
        shaking = index_by_hole(shaking, boreholes)
    _record_range(job, shaking)
    return shaking


def _shaking_from_map(job: Job, layer: Layer) -> Any:
    """The shaking of the map "LIKE". If it varies, each feature of `layer` takes that of the cell it lies in."""
    if "SHAKING_FIELD" not in job.record.parameters:
        return shaking_of(job.record.parameters, layer)
    assessed_map = job.layer("LIKE")
    shaking: Any = shaking_of(job.record.parameters, assessed_map)
    return take_or_blank(shaking, locate_points(assessed_map.polygons, layer.points))


def _record_range(job: Job, shaking: float | Array) -> None:
    """Record the lowest and highest valid shaking, which printed maps and reports state."""
    highest_possible = SHAKING_UNITS[job.record.parameters["SHAKING_UNIT"]].highest
    values = np.atleast_1d(shaking)
    valid_values = values[(values > 0) & (values <= highest_possible)]
    if len(valid_values) > 0:
        job.record.scenario["shaking"] = [float(valid_values.min()), float(valid_values.max())]
