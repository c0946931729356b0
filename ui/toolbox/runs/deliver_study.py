"""The work of the algorithm `deliverstudy`."""

from __future__ import annotations

from pathlib import Path

from ....liq_core.text import tr, using_translator
from ...study.delivery.folder import deliver
from ...study.delivery.options import DeliveryOptions
from ...study.recalculation import require_valid_settings
from ...study.study_file import Study
from ...translation import japanese
from ..job import Job
from .run_study import bring_up_to_date, open_study


def run(job: Job) -> None:
    freshness = open_study(job)
    bring_up_to_date(job, freshness, job.overall_feedback.part(0, 0.1))
    options = _read_options(job, freshness.study)
    with using_translator(japanese):
        folder = deliver(
            freshness, options, job.map_layers("LAYERS"), job.context.project(), job.overall_feedback.part(0.1, 1)
        )
    freshness.finish_delivery(folder)
    job.feedback.info(tr("The deliverables are in {path}", path=folder))
    job.outputs.results["OUTPUT"] = str(folder)


def _read_options(job: Job, study: Study) -> DeliveryOptions:
    """Take each option from this run if it was entered, or else from the study, or else the default."""
    stored = study.values["delivery"]
    stored_parameters = {name: value for name, value in stored.items() if job.has_parameter(name)}
    require_valid_settings(job.algorithm, stored_parameters, job.context)
    with_defaults = job.record.parameters
    entered = {name: value for name, value in with_defaults.items() if job.parameters.get(name) is not None}
    parent_folder = Path(entered.get("FOLDER") or study.absolute_source(stored.get("FOLDER", "")))
    return DeliveryOptions.from_parameters({**with_defaults, **stored, **entered}, parent_folder)
