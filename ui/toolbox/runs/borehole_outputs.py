"""Write the outputs that `importboreholes` and `prepareboreholes` share."""

from __future__ import annotations

from ....liq_core.boreholes.checks import Boreholes
from ....liq_core.boreholes.lab_medians import lab_medians
from ....liq_core.boreholes.soil_table import SoilTable
from ....liq_core.text import tr
from ...layers.field_names import escape_formula
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job


def write_boreholes(job: Job, boreholes: Boreholes, soil_table: SoilTable) -> None:
    """Write the logs, the table of problems and, if they are wanted, the medians of the lab tests."""
    if len(boreholes.problems) > 0:
        job.feedback.warn(
            tr(
                "Read the table of problems: {count:,} rows say what was left out or repaired.",
                count=len(boreholes.problems),
            )
        )
    job.outputs.write_layer("OUTPUT", Features.at_points(boreholes.intervals.drop(columns="row")), Style(Theme.LOGS))
    job.outputs.write_layer("PROBLEMS", Features(boreholes.problems))
    if job.outputs.wants("SOIL_DEFAULTS"):
        job.outputs.require_suffix("SOIL_DEFAULTS", "csv")
        medians = lab_medians(boreholes.intervals, soil_table, job.feedback)
        medians["soil"] = medians["soil"].map(escape_formula)
        job.outputs.write_file("SOIL_DEFAULTS", lambda path, _: medians.to_csv(path, index=False, encoding="utf-8-sig"))
