"""The outputs that every import of boreholes gives."""

from __future__ import annotations

from ...liq_core.boreholes.checks import Boreholes
from ...liq_core.text import tr
from ..layers.writing import Features
from ..styles.themes import Style, Theme
from . import parameters as p
from .job import Job


def borehole_outputs() -> list[p.Parameter]:
    return [p.sink("OUTPUT", tr("Boreholes"), p.POINTS), p.sink("PROBLEMS", tr("Problems"), p.TABLE, optional=True)]


def write_boreholes(job: Job, boreholes: Boreholes) -> None:
    if len(boreholes.problems):
        job.feedback.warn(
            tr(
                "Read the table of problems: {count:,} rows say what was left out or repaired.",
                count=len(boreholes.problems),
            )
        )
    job.outputs.layer("OUTPUT", Features.at_points(boreholes.intervals.drop(columns="row")), Style(Theme.LOGS))
    job.outputs.layer("PROBLEMS", Features(boreholes.problems))
