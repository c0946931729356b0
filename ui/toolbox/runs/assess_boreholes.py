"""The work of the algorithm `assessboreholes`."""

from __future__ import annotations

import pandas as pd

from ....liq_core.classes import Legend
from ....liq_core.maps.holes import assess_boreholes
from ....liq_core.methods.crust import LotBasis
from ...layers.engine_inputs import feature_rows, hole_level_fields
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..inputs.scenario import read_scenario
from ..inputs.shaking import read_shaking
from ..job import Job

_OF_AN_INTERVAL = (
    "fid",
    "top_m",
    "bottom_m",
    "depth_m",
    "n",
    "soil",
    "fc",
    "d50",
    "d10",
    "ip",
    "gamma",
    "age",
    "clay",
    "notes",
)


def run(job: Job) -> None:
    scenario, layer, boreholes = read_scenario(job), job.layer("BOREHOLES"), job.boreholes()
    legend = Legend(job.record.parameters["LEGEND"])
    results = assess_boreholes(
        boreholes,
        read_shaking(job, layer, boreholes),
        scenario,
        legend=legend,
        lot_basis=LotBasis(job.record.parameters["LOT_BASIS"]),
        shaking_name=job.text("SHAKING_FIELD"),
        feedback=job.feedback,
    )
    first_rows = feature_rows(
        pd.concat([boreholes.intervals.drop_duplicates("bh_id")[["row"]], boreholes.rejected[["row"]]])
    )
    keep = [name for name in hole_level_fields(layer, boreholes) if name not in (*_OF_AN_INTERVAL, "bh_id")]
    holes = Features.on_layer(layer, results.holes.drop(columns=["lon", "lat"]), first_rows, keep)
    job.outputs.write_layer("OUTPUT", holes, Style(Theme.RISK, legend))
    job.outputs.write_layer("INTERVALS", Features(results.intervals))
