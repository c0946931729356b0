from __future__ import annotations

from collections.abc import Iterable

import pandas as pd

from ...liq_core.boreholes.checks import Boreholes
from ...liq_core.classes import Legend
from ...liq_core.errors import InputError
from ...liq_core.maps.observations import caught_by_class, map_around
from ...liq_core.maps.validation import cross_validate, score
from ...liq_core.methods.scenario import Scenario
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs import scenario as shared
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..jobs.shaking import read_shaking
from ..layers.writing import Features
from ..reports.validation import validation_report
from ..styles.entries import Style, Theme


class CrossValidate(Algorithm):
    TITLE = mark("Cross-validate")
    GROUP = Group.CHECK
    HELP = (
        mark(
            "Measures how far the map can be trusted: each borehole is left out in turn and estimated from the others."
        ),
        mark(
            "A borehole layer and the shaking. A buffer also leaves out the hole's close neighbours, which is fairer "
            "where holes are clustered. Points or polygons of observed liquefaction are optional."
        ),
        mark("A point for each hole with its actual and estimated PL, and a report that compares both estimators."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            shared.like_map_parameter(),
            *shared.scenario_parameters("BOREHOLES"),
            p.number("BUFFER", tr("Also leave out holes within (m)"), 0.0, 0, 1e5, 1),
            p.features("OBSERVED", tr("Observed liquefaction"), p.POINTS, p.POLYGONS, optional=True),
            p.features(
                "MAP", tr("Assessed mesh to test against it (empty makes a 250 m one)"), p.POLYGONS, optional=True
            ),
            *p.advanced(
                p.switch("USE_HEIGHT", tr("Use the collar height, as a map with a ground-height field does")),
                p.switch("DISTANT", tr("Estimate as for lowland beyond the reach (for buffers that wide)")),
                shared.far_distance_parameter(),
                shared.legend_parameter(),
                p.language(),
            ),
            *shared.estimation_parameters(),
            p.sink("OUTPUT", tr("Cross-validation errors"), p.POINTS),
            p.file_output("REPORT", tr("Report on accuracy"), "html", optional=True),
        ]

    def execute(self, job: Job) -> None:
        scenario, boreholes, estimation = (
            shared.read_scenario(job),
            job.boreholes(),
            shared.estimation_of(job.record.parameters),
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
        scores = score(table)
        job.feedback.info(
            tr(
                "{count:,} holes: RMSE {rmse:.2f}, bias {bias:+.2f}",
                count=scores.holes,
                rmse=scores.rmse,
                bias=scores.bias,
            )
        )
        caught = _caught(job, boreholes, scenario) if job.given("OBSERVED") else None
        job.outputs.layer("OUTPUT", Features.at_points(table), Style(Theme.VALIDATION))
        style = Style(Theme.RISK, Legend(job.record.parameters["LEGEND"]), english=bool(job.choice("LANGUAGE")))
        job.page("REPORT", lambda: validation_report(validation, job.record, style, caught))


def _caught(job: Job, boreholes: Boreholes, scenario: Scenario) -> pd.DataFrame:
    observed, assessed = job.layer("OBSERVED").places, job.optional_layer("MAP") or job.optional_layer("LIKE")
    if assessed is not None:
        results, cells = assessed.results(("risk", "status"), ("override",)), assessed.polygons
    elif job.given("SHAKING_FIELD"):
        raise InputError(tr("To test observations where the shaking varies, also give the assessed mesh."))
    else:
        estimation, stage = shared.estimation_of(job.record.parameters), job.feedback.part(0.8, 1)
        results, cells = map_around(observed, boreholes, job.record.parameters["SHAKING"], scenario, estimation, stage)
    return caught_by_class(results, cells, observed, job.feedback.part(1, 1))
