from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.choices import FAULT_TYPE_TITLES
from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group

if TYPE_CHECKING:
    from ..job import Job


class BuildingSettlement(Algorithm):
    TITLE = mark("Building settlement and tilt")
    GROUP = Group.HOUSES
    HELP = (
        mark("A screening estimate of each building's settlement and tilt. It does not replace a survey of the lot."),
        mark(
            "Footprints or points, a borehole layer, and the earthquake: its shaking, type, magnitude and the "
            "distance to its fault. A mesh made by Shaking from a fault brings the last three itself."
        ),
        mark(
            "For each building: settlement, tilt, damage class and the chance of each class; settlement and tilt with "
            "0, 1, 2 and 3 m of shallow improvement; and the thinnest that keeps the tilt under the limit."
        ),
        mark(
            "Give the assessed map as the mesh. Buildings then keep its ponds, warnings and unknown cells, and the "
            "advanced ground settings that you leave alone follow it: water depth, zones, screening and estimator."
        ),
        mark(
            "The model is Bullock et al. 2019, for mat foundations, and not Obayashi's nomogram. It was built mostly "
            "on heavier buildings than timber houses, and no measured house has been compared here."
        ),
        mark(
            "Obayashi's steps are under Advanced. They need your own nomogram and tilt curve: the paper gives no "
            "values, and the plugin's menu opens empty templates."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        def either(name: str, label: str, default: float, low: float, high: float) -> list[p.Parameter]:
            field = p.field(f"{name}_FIELD", tr("{label}: from a field", label=label), "INPUT")
            return [p.number(name, label, default, low, high, 1), field]

        scenario = shared.scenario_parameters("MESH")
        magnitude = next(each for each in scenario if each.name() == "MAGNITUDE")
        magnitude.setDescription(tr("Magnitude"))
        magnitude.setFlags(magnitude.flags() & ~magnitude.Flag.FlagAdvanced)
        return [
            p.features("INPUT", tr("Buildings"), p.POLYGONS, p.POINTS),
            p.boreholes(),
            p.features("MESH", tr("Mesh: the assessed map, or one with the shaking"), p.POLYGONS, optional=True),
            *(each for each in scenario if each is not magnitude),
            p.choice(
                "FAULT_TYPE",
                tr("Type of earthquake (empty follows the type of motion)"),
                map(tr, FAULT_TYPE_TITLES.values()),
                None,
            ),
            magnitude,
            p.number(
                "FAULT_KM", tr("Shortest distance to the fault (km; empty takes the mesh's fault_km)"), None, 0, 2000, 1
            ),
            shared.ponds_parameter(),
            *p.advanced(
                p.number("SOURCE_KM", tr("Depth of the source, within the slab (km)"), None, 0, 700, 1),
                p.number("CAV", tr("CAV on rock (cm/s; empty computes it)"), None, 0, 1e5, 1),
                p.choice("MODEL", tr("Model"), (tr("Bullock et al. 2019"), tr("Obayashi's three steps"))),
                p.file("NOMOGRAM", tr("Obayashi: your nomogram table")),
                p.file("TILT_CURVE", tr("Obayashi: your tilt curve")),
                *either("PRESSURE", tr("Bearing pressure (kPa)"), 10.0, 1, 1000),
                *either("STOREYS", tr("Storeys"), 2.0, 1, 100),
                *either("IMPROVED_M", tr("Improved thickness (m)"), 0.0, 0, 30),
                *either("WIDTH", tr("Width, where there is no footprint (m)"), 8.0, 1, 500),
                *either("LENGTH", tr("Length, where there is no footprint (m)"), 10.0, 1, 1000),
                p.number("EMBEDMENT", tr("Depth of the foundation (m)"), 0.3, 0, 10),
                p.choice("STRUCTURE", tr("Structure"), (tr("Timber"), tr("Steel"), tr("Reinforced concrete"))),
                p.number("TILT_LIMIT", tr("Limit of tilt: 1 in"), 100, 10, 10_000, 0),
                *shared.land_parameters(),
                shared.clear_ponds_parameter(),
            ),
            *shared.estimation_parameters(),
            p.sink("OUTPUT", tr("Building damage by tilt"), p.SHAPES),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.building_settlement import run

        run(job)
