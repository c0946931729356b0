"""The ways to give the shaking: a field, one value, an intensity class or a preset."""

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
    """Put the settings that a preset stands for into the run's record, from which everything is read."""
    values = job.record.parameters
    if "PRESET" not in values:
        return
    if job.is_given("SHAKING") or job.is_given("SHAKING_FIELD"):
        raise InputError(tr("Both a preset and your own shaking are given. Clear one."))
    values.update(PRESETS[values["PRESET"]].values)
    if "DESIGN_LEVEL" in values:
        values["SHAKING"] = design_kh(DesignLevel(values["DESIGN_LEVEL"]), values["SEISMIC_ZONE"])
        job.record.scenario["zone"] = SEISMIC_ZONES[values["SEISMIC_ZONE"]]


def has_own_shaking(job: Job) -> bool:
    return any(map(job.is_given, parameters_with(Role.SHAKING_SOURCE)))


def read_shaking(job: Job, layer: Layer, boreholes: Boreholes | None = None) -> float | Array:
    """One value, or one a feature of `layer`; with `boreholes`, by `bh_id`."""
    values = job.record.parameters
    if "SHAKING_FIELD" in values and "SHAKING" in values:
        job.feedback.warn(tr("Both a field and a value of shaking are given. The field is used."))
    shaking: Any = shaking_of(values, job.layer("LIKE") if job.is_given("LIKE") else layer)
    if job.is_given("LIKE") and np.ndim(shaking):
        shaking = take_or_blank(shaking, locate_points(job.layer("LIKE").polygons, layer.points))
    if shaking is None:
        raise InputError(
            tr(
                "No shaking is given. Choose a preset (an intensity class, MLIT's lot check or a JRA level), enter "
                "one value, or choose a field. To get a field, run Add shaking or landform to a mesh on a J-SHIS "
                "table, or Shaking from a fault."
            )
        )
    if boreholes is not None and np.ndim(shaking):
        shaking = index_by_hole(shaking, boreholes)
    sizes = np.atleast_1d(shaking)
    sizes = sizes[(sizes > 0) & (sizes <= SHAKING_UNITS[values["SHAKING_UNIT"]].highest)]
    if len(sizes):
        job.record.scenario["shaking"] = [float(sizes.min()), float(sizes.max())]
    return shaking
