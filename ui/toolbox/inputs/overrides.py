"""Read the old ponds and the improved ground."""

from __future__ import annotations

from ....liq_core.evidence.land import NO_CELLS
from ....liq_core.evidence.overrides import Overrides
from ....liq_core.geometry.polygons import Polygons
from ...layers.engine_inputs import pond_kinds_of
from ...layers.reading import Layer
from ..job import Job
from ..shared_parameters import DEFAULT_IMPROVED_SHARE_PCT, DEFAULT_POND_SHARE_PCT


def read_overrides(job: Job) -> Overrides:
    ponds = job.optional_layer("PONDS", may_be_empty=True)
    improved = job.optional_layer("IMPROVED", may_be_empty=True)
    # One layer that is given twice holds both kinds. Read as the pond layer alone, a feature that states no kind
    # becomes a pond, which is the cautious choice.
    if ponds is not None and improved is not None:
        has_same_source = job.map_layer("PONDS").source() == job.map_layer("IMPROVED").source()
        if has_same_source and len(ponds) == len(improved):
            improved = None

    # `buildingsettlement` has no parameters for the shares.
    settings = job.record.parameters
    return Overrides.build(
        _pond_polygons(job, ponds),
        improved.polygons if improved else None,
        pond_kinds=pond_kinds_of(ponds),
        improved_kinds=pond_kinds_of(improved),
        pond_share=settings.get("POND_SHARE", DEFAULT_POND_SHARE_PCT) / 100,
        improved_share=settings.get("IMPROVED_SHARE", DEFAULT_IMPROVED_SHARE_PCT) / 100,
        feedback=job.feedback_without_progress,
    )


def _pond_polygons(job: Job, ponds: Layer | None) -> Polygons | None:
    """The ponds to apply. An empty set clears the ponds of an earlier result, and None keeps them."""
    if ponds is None:
        return NO_CELLS if job.switch("CLEAR_PONDS") else None
    return ponds.polygons if len(ponds) > 0 else NO_CELLS
