"""Run `faultshaking`: estimate each cell's shaking from a fault that the user drew."""

from __future__ import annotations

from typing import NamedTuple

from ....liq_core.arrays import Array
from ....liq_core.choices import FaultType
from ....liq_core.shaking.fault import AMPLIFICATION_FIELDS, Fault, shake_from_fault
from ....liq_core.text import tr
from ...layers.reading import Layer
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job

_AMPLIFICATION_PARAMETERS = ("AVS_FIELD", "ARV_FIELD", "AVS")


class _Amplification(NamedTuple):
    """How the surface ground amplifies the shaking. At most one of the two is set."""

    avs30: Array | float | None = None
    """The mean S-wave velocity of the top 30 m, in m/s."""
    arv: Array | None = None
    """The factor by which the peak velocity is amplified."""


def run(job: Job) -> None:
    mesh = job.layer("MESH")
    fault = Fault(
        job.layer("FAULT").lines,
        job.number("MAGNITUDE"),
        FaultType(job.choice("FAULT_TYPE")),
        job.number("TOP_KM"),
        job.number("WIDTH_KM"),
        job.number("DIP"),
        job.optional_number("SOURCE_KM"),
    )
    job.record.scenario["fault"] = {"kind": fault.kind, "magnitude": fault.magnitude, "depth_km": fault.depth_km}
    cells = mesh.polygons
    amplification = _read_amplification(job, mesh)
    shaking = shake_from_fault(fault, cells, avs30=amplification.avs30, arv=amplification.arv, feedback=job.feedback)
    job.outputs.write_layer("OUTPUT", Features.on_layer(mesh, shaking), Style(Theme.INTENSITY))


def _read_amplification(job: Job, mesh: Layer) -> _Amplification:
    if not any(job.is_given(name) for name in _AMPLIFICATION_PARAMETERS):
        return _find_j_shis_amplification(job, mesh)
    parameter_name = job.one_of(*_AMPLIFICATION_PARAMETERS)
    if parameter_name == "AVS":
        return _Amplification(avs30=job.number("AVS"))
    values = mesh.numbers(job.text(parameter_name) or "")
    return _Amplification(arv=values) if parameter_name == "ARV_FIELD" else _Amplification(avs30=values)


def _find_j_shis_amplification(job: Job, mesh: Layer) -> _Amplification:
    for field in AMPLIFICATION_FIELDS:
        if mesh.find_field(field):
            job.feedback.info(tr("The ground's amplification is taken from the field {name}.", name=field))
            values = mesh.numbers(field)
            return _Amplification(arv=values) if field == "ARV" else _Amplification(avs30=values)
    # The engine then raises an error that says what to give.
    return _Amplification()
