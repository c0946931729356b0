"""Run `assessboreholes`: compute FL, PL and settlement at each borehole."""

from __future__ import annotations

import pandas as pd

from ....liq_core.boreholes.checks import Boreholes
from ....liq_core.classes import Legend
from ....liq_core.maps.holes import assess_boreholes
from ....liq_core.methods.crust import LotBasis
from ...layers.engine_inputs import feature_rows, hole_level_fields
from ...layers.reading import Layer
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..inputs.scenario import read_scenario
from ..inputs.shaking import read_shaking
from ..job import Job

# These fields of the input are never copied to the result, even if all rows of each borehole have the same value.
_FIELDS_NOT_COPIED = (
    "bh_id",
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
    scenario = read_scenario(job)
    layer = job.layer("BOREHOLES")
    boreholes = job.boreholes()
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
    job.outputs.write_layer("OUTPUT", _hole_features(layer, boreholes, results.holes), Style(Theme.RISK, legend))
    job.outputs.write_layer("INTERVALS", Features(results.intervals))


def _hole_features(layer: Layer, boreholes: Boreholes, hole_results: pd.DataFrame) -> Features:
    """One point for each borehole, with its results and those fields of the input that describe the whole borehole."""
    # The results list the accepted boreholes first, and then the rejected ones.
    first_intervals = boreholes.intervals.drop_duplicates("bh_id")
    first_rows = feature_rows(pd.concat([first_intervals[["row"]], boreholes.rejected[["row"]]]))
    copied_fields = [name for name in hole_level_fields(layer, boreholes) if name not in _FIELDS_NOT_COPIED]
    return Features.on_layer(layer, hole_results.drop(columns=["lon", "lat"]), first_rows, copied_fields)
