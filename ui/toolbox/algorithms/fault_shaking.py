"""The help and parameters of the algorithm `faultshaking`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.choices import (
    DEFAULT_FAULT_DIP,
    DEFAULT_FAULT_MAGNITUDE,
    DEFAULT_FAULT_TOP_KM,
    DEFAULT_FAULT_WIDTH_KM,
    FAULT_TYPE_TITLES,
)
from ....liq_core.text import mark, tr
from .. import parameters as p
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class FaultShaking(Algorithm):
    TITLE = mark("Shaking from a fault")
    GROUP = Group.PREPARE
    HELP = Help(
        purpose=mark("Estimates each cell's shaking from a fault that you draw, by the simple method (司・翠川 1999)."),
        needs=mark(
            "A mesh with AVS30 or ARV, as J-SHIS's table of surface ground gives it; and the fault's top edge as a "
            "line, drawn so that the fault dips to its right."
        ),
        gives=mark(
            "The mesh with pgv, intensity and fault_km. Assess it with the field intensity and the unit JMA "
            "instrumental intensity, and choose the type of motion and magnitude to match."
        ),
        cautions=(
            mark(
                "This is the method's median. At one place in six the shaking is more than 1.6 times as strong, and "
                "the direction of rupture and deep basins are not counted."
            ),
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.mesh(),
            p.vector_input("FAULT", tr("Top edge of the fault"), p.LINES),
            p.number(
                "MAGNITUDE",
                tr("Moment magnitude Mw"),
                default=DEFAULT_FAULT_MAGNITUDE,
                minimum=4,
                maximum=10,
                decimals=1,
            ),
            p.choice("FAULT_TYPE", tr("Type of earthquake"), map(tr, FAULT_TYPE_TITLES.values())),
            p.number(
                "TOP_KM",
                tr("Depth of the top edge (km)"),
                default=DEFAULT_FAULT_TOP_KM,
                minimum=0,
                maximum=700,
                decimals=1,
            ),
            p.number(
                "WIDTH_KM",
                tr("Width down the dip (km)"),
                default=DEFAULT_FAULT_WIDTH_KM,
                minimum=0.1,
                maximum=500,
                decimals=1,
            ),
            p.number(
                "DIP",
                tr("Dip to the line's right (°; over 90 dips to its left)"),
                default=DEFAULT_FAULT_DIP,
                minimum=1,
                maximum=179,
                decimals=1,
            ),
            p.field("AVS_FIELD", tr("Field of AVS30 (empty finds J-SHIS's ARV or AVS)"), parent="MESH"),
            *p.advanced(
                p.field("ARV_FIELD", tr("Or the field of the amplification ARV"), parent="MESH"),
                p.number(
                    "AVS", tr("Or one AVS30 for all cells (m/s)"), default=None, minimum=30, maximum=4000, decimals=1
                ),
                p.number(
                    "SOURCE_KM",
                    tr("Depth of the source (km; empty for the plane's middle)"),
                    default=None,
                    minimum=0,
                    maximum=700,
                    decimals=1,
                ),
            ),
            p.layer_output("OUTPUT", tr("Shaking from a fault"), p.POLYGONS),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.fault_shaking import run

        run(job)
