"""Run `correctboreholes`: apply a study's corrections to the imported logs."""

from __future__ import annotations

from pathlib import Path

from ....liq_core.boreholes.corrections import apply_corrections, read_history
from ...layers.engine_inputs import with_source_files
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job


def run(job: Job) -> None:
    boreholes = with_source_files(job.layer("BOREHOLES"), job.boreholes())
    corrections_path = job.text("CORRECTIONS")
    corrections = read_history(Path(corrections_path)) if corrections_path else []
    corrected = apply_corrections(boreholes, corrections, job.feedback)
    job.outputs.write_layer("OUTPUT", Features.at_points(corrected.intervals.drop(columns="row")), Style(Theme.LOGS))
    job.outputs.write_layer("HOLES", Features.at_points(corrected.holes), Style(Theme.HOLES))
    job.outputs.write_layer("CHANGES", Features(corrected.changes))
