"""The work of the algorithm `deliverstudy`."""

from __future__ import annotations

from pathlib import Path

from ....liq_core.text import tr, using_translator
from ...layers.parameter_values import ParameterValues
from ...study.delivery.folder import deliver
from ...study.delivery.options import DeliveryOptions
from ...study.study_file import Study
from ...study.study_run import StudyRun
from ...translation import japanese
from ..job import Job
from .run_study import bring_up_to_date, open_study


def run(job: Job) -> None:
    freshness = open_study(job)
    # The study stays locked, so that no other run replaces a result while it is being printed.
    with StudyRun(freshness) as study_run:
        bring_up_to_date(job, study_run, job.overall_feedback.part(0, 0.1))
        options = _read_options(job, freshness.study)
        other_layers = job.map_layers("LAYERS")
        with using_translator(japanese):
            folder = deliver(freshness, options, other_layers, job.context.project(), job.overall_feedback.part(0.1, 1))
        freshness.finish_delivery(folder)
    job.feedback.info(tr("The deliverables are in {path}", path=folder))
    job.outputs.results["OUTPUT"] = str(folder)


def _read_options(job: Job, study: Study) -> DeliveryOptions:
    """Take each option from this run if it was entered, or else from the study, or else the default."""
    stored = {name: value for name, value in study.values["delivery"].items() if value is not None}
    # Processing converts the stored values, because a number or a switch may be written as text.
    with_defaults = ParameterValues(job.algorithm, stored, job.context).plain_values()
    entered = {name: value for name, value in job.record.parameters.items() if job.parameters.get(name) is not None}
    parent_folder = Path(entered.get("FOLDER") or study.absolute_source(stored.get("FOLDER", "")))
    return DeliveryOptions.from_parameters({**with_defaults, **entered}, parent_folder)
