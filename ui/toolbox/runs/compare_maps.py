"""The work of the algorithm `comparemaps`."""

from __future__ import annotations

from ....liq_core.errors import InputError
from ....liq_core.maps.comparison import ExternalScale, compare_results, read_external_result
from ....liq_core.text import tr
from ...layers.record import Record
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job


def run(job: Job) -> None:
    cells, other, field = job.layer("INPUT"), job.layer("OTHER"), job.text("OTHER_FIELD")
    own = cells.result_table(("risk", "pl"))
    if field is not None:
        scale = ExternalScale(job.choice("SCALE")) if job.is_given("SCALE") else None
        theirs = read_external_result(other.values(field), scale, field)
    elif other.find_field("risk") and other.find_field("status"):
        theirs = other.result_table(("risk", "pl"))
    else:
        raise InputError(tr("{layer} is not a LiqMap result. Choose its field of PL or class.", layer=other.name))
    first, second = (
        (record and record.scenario_name) or job.layer(name).name
        for name, record in ((name, Record.of(job.map_layer(name))) for name in ("INPUT", "OTHER"))
    )
    job.record.scenario["compared"] = [first, job.text("OTHER_NAME") or second]
    table = compare_results(own, cells.polygons, theirs, other.polygons, job.feedback)
    job.outputs.write_layer("OUTPUT", Features.on_layer(cells, table, keep=["mesh_code"]), Style(Theme.DIFFERENCE))
