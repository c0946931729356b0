from __future__ import annotations

from collections.abc import Iterable

from ...liq_core.errors import InputError
from ...liq_core.maps.comparison import Scale, compare, outside_result
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..layers.record import Record
from ..layers.writing import Features
from ..styles.entries import Style, Theme


class CompareMaps(Algorithm):
    TITLE = mark("Compare two maps")
    GROUP = Group.CHECK
    HELP = (
        mark("Maps where one result is of a higher or lower class than another."),
        mark(
            "An assessed mesh, and another scenario's or an outside result such as the prefecture's, on any polygons. "
            "For an outside one, choose its field of PL values or classes."
        ),
        mark("The cells with the difference in class and in PL. Where either map has no class, there is none."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        scales = (
            tr("PL value"),
            tr("Classes from 0 (lowest) to 3"),
            tr("Classes from 1 (lowest) to 4"),
            tr("Classes from 1 (highest) to 4"),
        )
        return [
            p.features("INPUT", tr("Assessed mesh"), p.POLYGONS),
            p.features("OTHER", tr("The map to compare it with"), p.POLYGONS),
            p.field("OTHER_FIELD", tr("Its field of PL or class (empty for a LiqMap result)"), "OTHER"),
            p.choice("SCALE", tr("What that field's numbers are"), scales, None),
            p.words("OTHER_NAME", tr("Its name")),
            p.sink("OUTPUT", tr("Difference in class"), p.POLYGONS),
        ]

    def execute(self, job: Job) -> None:
        cells, other, field = job.layer("INPUT"), job.layer("OTHER"), job.text("OTHER_FIELD")
        own = cells.results(("risk", "pl"))
        if field is not None:
            scale = Scale(job.choice("SCALE")) if job.given("SCALE") else None
            theirs = outside_result(other.values(field), scale, field)
        elif other.find("risk") and other.find("status"):
            theirs = other.results(("risk", "pl"))
        else:
            raise InputError(tr("{layer} is not a LiqMap result. Choose its field of PL or class.", layer=other.name))
        first, second = (
            (record and record.name) or job.layer(name).name
            for name, record in ((name, Record.of(job.map_layer(name))) for name in ("INPUT", "OTHER"))
        )
        job.record.scenario["compared"] = [first, job.text("OTHER_NAME") or second]
        table = compare(own, cells.polygons, theirs, other.polygons, job.feedback)
        job.outputs.layer("OUTPUT", Features.on_layer(cells, table, keep=["mesh_code"]), Style(Theme.DIFFERENCE))
