"""Choose the legend of a run that starts from an earlier result."""

from __future__ import annotations

import pandas as pd

from ....liq_core.classes import Legend
from ....liq_core.maps.classification import infer_legend
from ..job import Job


def inherit_scenario_and_legend(job: Job, results: pd.DataFrame) -> Legend:
    """Copy the scenario of the result "INPUT" into this run's record, and return the legend to use.

    That is the legend that the user chose, or else the one that the input already has. `results` is the input's table.
    """
    input_record = job.inherit_scenario("INPUT")
    if job.is_given("LEGEND"):
        legend = Legend(job.choice("LEGEND"))
    else:
        legend = infer_legend(results, input_record.legend if input_record else None)
    job.record.scenario["legend"] = legend
    return legend
