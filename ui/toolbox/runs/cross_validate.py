"""The work of the algorithm `crossvalidate`."""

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
from ..inputs import scenario as shared
from ..inputs.shaking import read_shaking
from ..job import Job


def run(job: Job) -> None:
    scenario, boreholes, estimation = (
        shared.read_scenario(job),
        job.boreholes(),
        estimation_of(job.record.parameters),
    )
    validation = cross_validate(
        boreholes,
        read_shaking(job, job.layer("BOREHOLES"), boreholes),
        scenario,
        estimation,
        buffer_m=job.number("BUFFER"),
        with_height=job.switch("USE_HEIGHT"),
        distant=job.switch("DISTANT"),
        shaking_name=job.text("SHAKING_FIELD"),
        feedback=job.feedback.part(0, 0.8),
    )
    table = validation.tables[estimation.kind]
    scores = score_estimates(table)
    job.feedback.info(
        tr(
            "{count:,} holes: RMSE {rmse:.2f}, bias {bias:+.2f}",
            count=scores.holes,
            rmse=scores.rmse,
            bias=scores.bias,
        )
    )
    caught = _caught(job, boreholes, scenario) if job.is_given("OBSERVED") else None
    job.outputs.write_layer("OUTPUT", Features.at_points(table), Style(Theme.VALIDATION))
    style = Style(Theme.RISK, Legend(job.record.parameters["LEGEND"]), english=bool(job.choice("LANGUAGE")))
    job.page("REPORT", lambda: validation_report(validation, job.record, style, caught))


def _caught(job: Job, boreholes: Boreholes, scenario: Scenario) -> pd.DataFrame:
    observed, assessed = job.layer("OBSERVED").places, job.optional_layer("MAP") or job.optional_layer("LIKE")
    if assessed is not None:
        results, cells = assessed.result_table(("risk", "status"), ("override",)), assessed.polygons
    elif job.is_given("SHAKING_FIELD"):
        raise InputError(tr("To test observations where the shaking varies, also give the assessed mesh."))
    else:
        estimation, stage = estimation_of(job.record.parameters), job.feedback.part(0.8, 1)
        results, cells = assess_around_observations(
            observed, boreholes, job.record.parameters["SHAKING"], scenario, estimation, stage
        )
    return observations_by_class(results, cells, observed, job.feedback.part(1, 1))
