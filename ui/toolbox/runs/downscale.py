"""Run `downscale`: give each fine cell the mean of the coarse cells that have its landform."""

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
from ..inputs.legend import inherit_scenario_and_legend
from ..inputs.overrides import read_overrides
from ..job import Job

_REQUIRED_FIELDS = ("pl", "settle_cm", "status", "risk")
_OPTIONAL_FIELDS = ("risk_name", *EARLIER_FIELDS, *CLASSING_FIELDS)


def run(job: Job) -> None:
    coarse_mesh = job.layer("INPUT")
    fine_mesh = job.layer("MESH")
    coarse_results = coarse_mesh.result_table(_REQUIRED_FIELDS, _OPTIONAL_FIELDS)
    classing = _read_classing(job, coarse_results)
    fine_results = downscale(
        coarse_results,
        coarse_mesh.polygons,
        coarse_mesh.values(job.text("INPUT_FIELD") or ""),
        fine_mesh.polygons,
        fine_mesh.values(job.text("MESH_FIELD") or ""),
        radius_m=job.optional_number("RADIUS"),
        classing=classing,
        holes=_assess_holes_on_mesh(job, coarse_mesh),
        overrides=read_overrides(job),
        earlier=earlier_results_of(fine_mesh),
        feedback=job.feedback,
    )
    job.record.scenario["by_p90"] = classing.by_p90
    # The fine cells are averages, so the settings of the coarse map would not reproduce them.
    job.record.earlier = {}
    cells = Features.on_layer(fine_mesh, fine_results)
    job.outputs.write_layer("OUTPUT", cells, Style(Theme.RISK, classing.legend, by_p90=classing.by_p90))
    job.outputs.write_layer("SETTLEMENT", cells, Style(Theme.SETTLEMENT))


def _read_classing(job: Job, coarse_results: pd.DataFrame) -> Classing:
    """Class the fine cells as the coarse ones were, unless the user changed the legend or the worst-borehole rule."""
    legend = inherit_scenario_and_legend(job, coarse_results)
    coarse_classing = infer_classing(coarse_results)
    by_p90 = "pl_p90" in coarse_results and (coarse_classing.by_p90 or job.record.by_p90)
    by_worst_hole = coarse_classing.by_worst_hole and job.switch("WORST_HOLE")
    return Classing(legend, by_p90, by_worst_hole=by_worst_hole)


def _assess_holes_on_mesh(job: Job, coarse_mesh: Layer) -> pd.DataFrame | None:
    """Assess the boreholes again with the coarse map's settings. Return None if either of the two is missing."""
    coarse_settings = job.record.earlier
    if not job.is_given("BOREHOLES") or not coarse_settings:
        return None
    feedback = job.feedback_without_progress.quiet()
    return cell_model_from_record(coarse_settings, job.boreholes(), coarse_mesh, feedback).holes_on_mesh()
