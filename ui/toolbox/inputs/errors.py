"""Errors in the inputs that several algorithms can raise."""

from __future__ import annotations

from ....liq_core.errors import InputError
from ....liq_core.text import tr
from ..job import Job


def no_overlap_error() -> InputError:
    return InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))


def also_needs_error(job: Job, name: str, missing_name: str) -> InputError:
    """The error for a parameter that was given without another, on which it depends."""
    return InputError(tr("“{label}” also needs “{other}”.", label=job.label(name), other=job.label(missing_name)))
