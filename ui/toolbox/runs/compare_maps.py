"""The work of the algorithm `comparemaps`."""

from __future__ import annotations

from ....liq_core.errors import InputError
from ....liq_core.maps.comparison import Scale, compare, outside_result
from ....liq_core.text import tr
from ...layers.record import Record
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job


def run(job: Job) -> None:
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
