from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from ...liq_core.boreholes.corrections import apply_corrections, read_history
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..layers.inputs import with_own_sources
from ..layers.writing import Features
from ..styles.entries import Style, Theme


class CorrectBoreholes(Algorithm):
    TITLE = mark("Apply corrections to boreholes")
    GROUP = Group.PREPARE
    HELP = (
        mark("Applies the corrections and exclusions that were made in a study to imported logs."),
        mark("A borehole layer, and a study's corrections.json. Without it, nothing is changed."),
        mark("The corrected logs, a layer with one point for each hole, and a list of what was changed and why."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            p.file("CORRECTIONS", tr("Corrections"), "*.json"),
            p.sink("OUTPUT", tr("Boreholes"), p.POINTS),
            p.sink("HOLES", tr("Holes, one point each"), p.POINTS, optional=True),
            p.sink("CHANGES", tr("List of corrections"), p.TABLE, optional=True),
        ]

    def execute(self, job: Job) -> None:
        path = job.text("CORRECTIONS")
        boreholes = with_own_sources(job.layer("BOREHOLES"), job.boreholes())
        corrected = apply_corrections(boreholes, read_history(Path(path)) if path else [], job.feedback)
        job.outputs.layer("OUTPUT", Features.at_points(corrected.intervals.drop(columns="row")), Style(Theme.LOGS))
        job.outputs.layer("HOLES", Features.at_points(corrected.holes), Style(Theme.HOLES))
        job.outputs.layer("CHANGES", Features(corrected.changes))
