from __future__ import annotations

from collections.abc import Iterable

import pandas as pd

from ...liq_core.classes import Legend
from ...liq_core.maps.holes import assess_boreholes
from ...liq_core.methods.crust import LotBasis
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..jobs.scenario import (
    legend_parameter,
    like_map_parameter,
    lot_basis_parameter,
    read_scenario,
    scenario_parameters,
)
from ..jobs.shaking import read_shaking
from ..layers.inputs import feature_rows, hole_level_fields
from ..layers.writing import Features
from ..styles.entries import Style, Theme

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


class AssessBoreholes(Algorithm):
    TITLE = mark("Assess boreholes (FL, PL)")
    GROUP = Group.ASSESS
    HELP = (
        mark("Computes FL for each depth interval, and PL and settlement for each borehole."),
        mark("A borehole layer, and the shaking: one of its fields, or one value."),
        mark(
            "A point for each hole with PL, settlement, risk class and housing-lot rank; and a table of every "
            "interval, with the reason where it was not assessed."
        ),
        mark("A hole that stops above 20 m in soft ground gives a lower bound, and is marked."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            like_map_parameter(),
            *scenario_parameters("BOREHOLES"),
            legend_parameter(),
            *p.advanced(lot_basis_parameter()),
            p.sink("OUTPUT", tr("Risk at boreholes"), p.POINTS),
            p.sink("INTERVALS", tr("FL by depth"), p.TABLE, optional=True),
        ]

    def execute(self, job: Job) -> None:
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
        job.outputs.layer("OUTPUT", holes, Style(Theme.RISK, legend))
        job.outputs.layer("INTERVALS", Features(results.intervals))
