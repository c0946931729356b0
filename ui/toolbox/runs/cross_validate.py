"""Run `crossvalidate`: estimate each borehole from the others, and test the map against observations."""

from __future__ import annotations

import pandas as pd

from ....liq_core.boreholes.checks import Boreholes
from ....liq_core.classes import Legend
from ....liq_core.errors import InputError
from ....liq_core.maps.observations import assess_around_observations, observations_by_class
from ....liq_core.maps.validation import cross_validate, score_estimates
from ....liq_core.methods.scenario import Scenario
from ....liq_core.text import tr
from ...documents.reports.validation import validation_report
from ...layers.from_settings import estimation_of
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..inputs.scenario import read_scenario
from ..inputs.shaking import read_shaking
from ..job import Job

_END_OF_VALIDATION = 0.8
"""The share of the calculation's progress that goes to cross-validation. The rest goes to the observations."""


def run(job: Job) -> None:
    scenario = read_scenario(job)
    boreholes = job.boreholes()
    estimation = estimation_of(job.record.parameters)
    validation = cross_validate(
        boreholes,
        read_shaking(job, job.layer("BOREHOLES"), boreholes),
        scenario,
        estimation,
        buffer_m=job.number("BUFFER"),
        with_height=job.switch("USE_HEIGHT"),
        distant=job.switch("DISTANT"),
        shaking_name=job.text("SHAKING_FIELD"),
        feedback=job.feedback.part(0, _END_OF_VALIDATION),
    )
    # The report compares both estimators. The layer and the log show only the chosen one.
    estimates = validation.tables[estimation.kind]
    scores = score_estimates(estimates)
    job.feedback.info(
        tr(
            "{count:,} boreholes: RMSE {rmse:.2f}, bias {bias:+.2f}",
            count=scores.holes,
            rmse=scores.rmse,
            bias=scores.bias,
        )
    )
    observation_counts = _count_observations(job, boreholes, scenario) if job.is_given("OBSERVED") else None

    job.outputs.write_layer("OUTPUT", Features.at_points(estimates), Style(Theme.VALIDATION))
    style = Style(Theme.RISK, Legend(job.record.parameters["LEGEND"]), english=job.output_is_english())
    job.write_html("REPORT", lambda: validation_report(validation, job.record, style, observation_counts))


def _count_observations(job: Job, boreholes: Boreholes, scenario: Scenario) -> pd.DataFrame:
    """Count the observed liquefaction in each risk class. If the user gave no map, one is made for the purpose."""
    observations = job.layer("OBSERVED").places
    assessed_map = job.optional_layer("MAP") or job.optional_layer("LIKE")
    if assessed_map is not None:
        results = assessed_map.result_table(("risk", "status"), ("override",))
        cells = assessed_map.polygons
    elif job.is_given("SHAKING_FIELD"):
        raise InputError(tr("To test observations where the shaking varies, also give the assessed mesh."))
    else:
        settings = job.record.parameters
        estimation = estimation_of(settings)
        feedback = job.feedback.part(_END_OF_VALIDATION, 1)
        results, cells = assess_around_observations(
            observations, boreholes, settings["SHAKING"], scenario, estimation, feedback
        )
    return observations_by_class(results, cells, observations, job.feedback.part(1, 1))
