"""The help and parameters of the algorithm `buildingsettlement`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.choices import FAULT_TYPE_TITLES
from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class BuildingSettlement(Algorithm):
    TITLE = mark("Building settlement and tilt")
    GROUP = Group.HOUSES
    HELP = Help(
        purpose=mark(
            "A screening estimate of each building's settlement and tilt. It does not replace a survey of the lot."
        ),
        needs=mark(
            "Footprints or points, a borehole layer, and the earthquake: its shaking, type, magnitude and the distance "
            "to its fault. A mesh made by Shaking from a fault already contains the last three."
        ),
        gives=mark(
            "For each building: settlement, tilt, damage class and the chance of each class; settlement and tilt with "
            "0, 1, 2 and 3 m of shallow improvement; and the thinnest improvement that keeps the tilt under the limit."
        ),
        cautions=(
            mark(
                "Give the assessed map as the mesh. Buildings then keep its ponds, flags and unknown cells, and the "
                "advanced ground settings that you leave at their defaults are taken from it: water depth, zones, "
                "screening and estimator."
            ),
            mark(
                "The model is Bullock et al. 2019, for mat foundations, and not Obayashi's nomogram. It was built "
                "mostly on heavier buildings than timber houses, and no measured house has been compared here."
            ),
            mark(
                "Obayashi's steps are under Advanced. They need your own nomogram and tilt curve: the paper gives no "
                "values, and the plugin's menu opens empty templates."
            ),
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        scenario_parameters = {parameter.name(): parameter for parameter in shared.scenario_parameters("MESH")}
        # Here the magnitude also sets the CAV, so it is moved out of Advanced to stand beside the fault's parameters.
        magnitude = scenario_parameters.pop("MAGNITUDE")
        magnitude.setDescription(tr("Magnitude"))
        magnitude.setFlags(magnitude.flags() & ~magnitude.Flag.FlagAdvanced)
        return [
            p.vector_input("INPUT", tr("Buildings"), p.POLYGONS, p.POINTS),
            p.boreholes(),
            p.vector_input("MESH", tr("Mesh: the assessed map, or one with the shaking"), p.POLYGONS, optional=True),
            *scenario_parameters.values(),
            p.choice(
                "FAULT_TYPE",
                tr("Type of earthquake (empty follows the type of motion)"),
                map(tr, FAULT_TYPE_TITLES.values()),
                default=None,
            ),
            magnitude,
            p.number(
                "FAULT_KM",
                tr("Shortest distance to the fault (km; empty takes the mesh's fault_km)"),
                default=None,
                minimum=0,
                maximum=2000,
                decimals=1,
            ),
            shared.ponds_parameter(),
            *p.advanced(
                p.number(
                    "SOURCE_KM",
                    tr("Depth of the source, within the slab (km)"),
                    default=None,
                    minimum=0,
                    maximum=700,
                    decimals=1,
                ),
                p.number(
                    "CAV", tr("CAV on rock (cm/s; empty computes it)"), default=None, minimum=0, maximum=1e5, decimals=1
                ),
                p.choice("MODEL", tr("Model"), (tr("Bullock et al. 2019"), tr("Obayashi's three steps"))),
                p.file_input("NOMOGRAM", tr("Obayashi: your nomogram table")),
                p.file_input("TILT_CURVE", tr("Obayashi: your tilt curve")),
                *_number_or_field("PRESSURE", tr("Bearing pressure (kPa)"), default=10.0, minimum=1, maximum=1000),
                *_number_or_field("STOREYS", tr("Storeys"), default=2.0, minimum=1, maximum=100),
                *_number_or_field("IMPROVED_M", tr("Improved thickness (m)"), default=0.0, minimum=0, maximum=30),
                *_number_or_field(
                    "WIDTH", tr("Width, where there is no footprint (m)"), default=8.0, minimum=1, maximum=500
                ),
                *_number_or_field(
                    "LENGTH", tr("Length, where there is no footprint (m)"), default=10.0, minimum=1, maximum=1000
                ),
                p.number("EMBEDMENT", tr("Depth of the foundation (m)"), default=0.3, minimum=0, maximum=10),
                p.choice("STRUCTURE", tr("Structure"), (tr("Timber"), tr("Steel"), tr("Reinforced concrete"))),
                p.number("TILT_LIMIT", tr("Limit of tilt: 1 in"), default=100, minimum=10, maximum=10_000, decimals=0),
                *shared.cell_field_parameters(),
                shared.clear_ponds_parameter(),
            ),
            *shared.estimation_parameters(),
            p.layer_output("OUTPUT", tr("Building damage by tilt"), p.ANY_GEOMETRY),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.building_settlement import run

        run(job)


def _number_or_field(name: str, label: str, *, default: float, minimum: float, maximum: float) -> list[p.Parameter]:
    """Two parameters: one value for all buildings, and a field with a value for each, whose name ends in `_FIELD`."""
    return [
        p.number(name, label, default=default, minimum=minimum, maximum=maximum, decimals=1),
        p.field(f"{name}_FIELD", tr("{label}: from a field", label=label), parent="INPUT"),
    ]
