"""The work of the algorithm `downscale`."""

from __future__ import annotations

import pandas as pd

from ....liq_core.evidence.earlier_results import EARLIER_FIELDS
from ....liq_core.maps.classification import CLASSING_FIELDS, Classing, infer_classing
from ....liq_core.maps.downscaling import downscale
from ...layers.engine_inputs import earlier_results_of
from ...layers.from_settings import cell_model_from_record
from ...layers.reading import Layer
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..inputs import scenario as shared
from ..job import Job


def run(job: Job) -> None:
    coarse, fine = job.layer("INPUT"), job.layer("MESH")
    results = coarse.result_table(
        ("pl", "settle_cm", "status", "risk"), ("risk_name", *EARLIER_FIELDS, *CLASSING_FIELDS)
    )
    legend, as_before = shared.read_legend(job, results), infer_classing(results)
    classing = Classing(
        legend,
        "pl_p90" in results and (as_before.by_p90 or job.record.by_p90),
        by_worst_hole=as_before.by_worst_hole and job.switch("WORST_HOLE"),
    )
    table = downscale(
        results,
        coarse.polygons,
        coarse.values(job.text("INPUT_FIELD") or ""),
        fine.polygons,
        fine.values(job.text("MESH_FIELD") or ""),
        radius_m=job.optional_number("RADIUS"),
        classing=classing,
        holes=_assessed_holes(job, coarse),
        overrides=shared.read_overrides(job),
        earlier=earlier_results_of(fine),
        feedback=job.feedback,
    )
    job.record.scenario["by_p90"], job.record.earlier = classing.by_p90, {}
    cells = Features.on_layer(fine, table)
    job.outputs.write_layer("OUTPUT", cells, Style(Theme.RISK, legend, by_p90=classing.by_p90))
    job.outputs.write_layer("SETTLEMENT", cells, Style(Theme.SETTLEMENT))


def _assessed_holes(job: Job, coarse: Layer) -> pd.DataFrame | None:
    if not (job.is_given("BOREHOLES") and job.record.earlier):
        return None
    stage = job.feedback.part(0, 0).quiet()
    return cell_model_from_record(job.record.earlier, job.boreholes(), coarse, stage).holes_on_mesh()
