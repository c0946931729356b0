from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ...liq_core.shaking.fault import FAULT_TITLES, Fault, FaultType, shake_from_fault
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..layers.reading import Layer
from ..layers.writing import Features
from ..styles.entries import Style, Theme

_J_SHIS_FIELDS = {"ARV": "arv", "AVS": "avs30", "AVS30": "avs30"}


class FaultShaking(Algorithm):
    TITLE = mark("Shaking from a fault")
    GROUP = Group.PREPARE
    HELP = (
        mark("Estimates each cell's shaking from a fault that you draw, by the simple method (司・翠川 1999)."),
        mark(
            "A mesh with AVS30 or ARV, as J-SHIS's table of surface ground gives it; and the fault's top edge as a "
            "line, drawn so that the fault dips to its right."
        ),
        mark(
            "The mesh with pgv, intensity and fault_km. Assess it with the field intensity and the unit JMA "
            "instrumental intensity, and choose the type of motion and magnitude to match."
        ),
        mark(
            "This is the method's median. One place in six shakes over 1.6 times as hard, and the direction of "
            "rupture and deep basins are not counted."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.mesh(),
            p.features("FAULT", tr("Top edge of the fault"), p.LINES),
            p.number("MAGNITUDE", tr("Moment magnitude Mw"), 7.0, 4, 10, 1),
            p.choice("FAULT_TYPE", tr("Type of earthquake"), map(tr, FAULT_TITLES.values())),
            p.number("TOP_KM", tr("Depth of the top edge (km)"), Fault.top_km, 0, 700, 1),
            p.number("WIDTH_KM", tr("Width down the dip (km)"), Fault.width_km, 0.1, 500, 1),
            p.number("DIP", tr("Dip to the line's right (°; over 90 dips to its left)"), Fault.dip, 1, 179, 1),
            p.field("AVS_FIELD", tr("Field of AVS30 (empty finds J-SHIS's ARV or AVS)"), "MESH"),
            *p.advanced(
                p.field("ARV_FIELD", tr("Or the field of the amplification ARV"), "MESH"),
                p.number("AVS", tr("Or one AVS30 for all cells (m/s)"), None, 30, 4000, 1),
                p.number("SOURCE_KM", tr("Depth of the source (km; empty for the plane's middle)"), None, 0, 700, 1),
            ),
            p.sink("OUTPUT", tr("Shaking from a fault"), p.POLYGONS),
        ]

    def execute(self, job: Job) -> None:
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
        job.outputs.layer("OUTPUT", Features.on_layer(mesh, shaking), Style(Theme.INTENSITY))


def _ground(job: Job, mesh: Layer) -> dict[str, Any]:
    ways = ("AVS_FIELD", "ARV_FIELD", "AVS")
    if any(map(job.given, ways)):
        way = job.one_of(*ways)
        values = job.number(way) if way == "AVS" else mesh.numbers(job.text(way) or "")
        return {"arv" if way == "ARV_FIELD" else "avs30": values}
    for name in filter(mesh.find, _J_SHIS_FIELDS):
        job.feedback.info(tr("The ground's amplification is taken from the field {name}.", name=name))
        return {_J_SHIS_FIELDS[name]: mesh.numbers(name)}
    return {}
