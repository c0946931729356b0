"""Run `lateralflow`: predict the direction and amount of lateral flow from the 3-D ground."""

from __future__ import annotations

import numpy as np

from ....liq_core.arrays import Array
from ....liq_core.errors import InputError
from ....liq_core.geometry.geodesy import metres_per_degree
from ....liq_core.text import tr
from ....liq_core.volume.flow import (
    EXPECTED_LAYER_FIELDS,
    FlowSettings,
    block_means,
    compare_observed,
    lateral_flow,
    select_layer_values,
)
from ...documents.reports.flow import flow_report
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job

_REQUIRED_FIELDS = ("liq_m", "strong_m", "base_el", "ground_m")
_OPTIONAL_FIELDS = ("status", "flags", "override", *EXPECTED_LAYER_FIELDS)


def run(job: Job) -> None:
    mesh = job.layer("INPUT")
    quays = job.optional_layer("QUAYS")
    job.inherit_scenario("INPUT")
    liquefied_layers = mesh.result_table(_REQUIRED_FIELDS, _OPTIONAL_FIELDS)
    if job.is_given("DEM"):
        liquefied_layers["ground_m"] = job.raster("DEM").sample_heights(mesh.points, job.feedback_without_progress)
    settings = FlowSettings(
        job.number("BASE_DISTANCE"),
        job.number("DISTANCE"),
        quays.lines if quays else None,
        job.switch("BY_KRIGED_VALUE"),
    )

    flow = lateral_flow(liquefied_layers, mesh.polygons, settings, job.feedback)
    layers_and_flow = select_layer_values(liquefied_layers, settings).assign(**flow)
    comparison = None
    if job.is_given("OBSERVED"):
        positions, displacements_m = _read_observed_displacements(job)
        comparison = compare_observed(layers_and_flow, mesh.polygons, positions, displacements_m)

    job.outputs.write_layer("OUTPUT", Features.on_layer(mesh, flow), Style(Theme.FLOW))
    if job.outputs.wants("BLOCKS"):
        means, blocks = block_means(layers_and_flow, mesh.polygons)
        job.outputs.write_layer("BLOCKS", Features.on_rectangles(blocks, means), Style(Theme.FLOW))
    job.write_html("REPORT", lambda: flow_report(layers_and_flow, comparison, job.record))


def _read_observed_displacements(job: Job) -> tuple[Array, Array]:
    """The longitude and latitude of each observation, and its displacement to the east and north in metres.

    Both arrays have shape (observations, 2). An observation is a point with two fields, or a line from start to end.
    """
    observations = job.layer("OBSERVED")
    east_field = job.text("EAST_FIELD")
    north_field = job.text("NORTH_FIELD")
    if east_field and north_field:
        positions = observations.points
        return positions, np.column_stack([observations.numbers(east_field), observations.numbers(north_field)])
    if not observations.has_lines or not observations.lines:
        raise InputError(
            tr("For observed points, choose the fields of displacement to the east and north under Advanced.")
        )
    starts = np.array([line[0] for line in observations.lines])
    ends = np.array([line[-1] for line in observations.lines])
    latitudes = starts[:, 1]
    return starts, (ends - starts) * np.column_stack(metres_per_degree(latitudes))
