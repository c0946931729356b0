"""The work of the algorithm `faultshaking`."""

from __future__ import annotations

from typing import Any

from ....liq_core.choices import FaultType
from ....liq_core.shaking.fault import Fault, shake_from_fault
from ....liq_core.text import tr
from ...layers.reading import Layer
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job

_J_SHIS_FIELDS = {"ARV": "arv", "AVS": "avs30", "AVS30": "avs30"}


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
    shaking = shake_from_fault(fault, mesh.polygons, **_ground(job, mesh), feedback=job.feedback)
    job.outputs.write_layer("OUTPUT", Features.on_layer(mesh, shaking), Style(Theme.INTENSITY))


def _ground(job: Job, mesh: Layer) -> dict[str, Any]:
    ways = ("AVS_FIELD", "ARV_FIELD", "AVS")
    if any(map(job.is_given, ways)):
        way = job.one_of(*ways)
        values = job.number(way) if way == "AVS" else mesh.numbers(job.text(way) or "")
        return {"arv" if way == "ARV_FIELD" else "avs30": values}
    for name in filter(mesh.find_field, _J_SHIS_FIELDS):
        job.feedback.info(tr("The ground's amplification is taken from the field {name}.", name=name))
        return {_J_SHIS_FIELDS[name]: mesh.numbers(name)}
    return {}
