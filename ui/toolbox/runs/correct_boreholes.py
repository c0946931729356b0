"""The work of the algorithm `correctboreholes`."""

from __future__ import annotations

from pathlib import Path

from ....liq_core.boreholes.corrections import apply_corrections, read_history
from ...layers.engine_inputs import with_source_files
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job


def run(job: Job) -> None:
    path = job.text("CORRECTIONS")
    boreholes = with_source_files(job.layer("BOREHOLES"), job.boreholes())
    corrected = apply_corrections(boreholes, read_history(Path(path)) if path else [], job.feedback)
    job.outputs.write_layer("OUTPUT", Features.at_points(corrected.intervals.drop(columns="row")), Style(Theme.LOGS))
    job.outputs.write_layer("HOLES", Features.at_points(corrected.holes), Style(Theme.HOLES))
    job.outputs.write_layer("CHANGES", Features(corrected.changes))
