"""The work of the algorithm `lateralflow`."""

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


def run(job: Job) -> None:
    cells, quays = job.layer("INPUT"), job.optional_layer("QUAYS")
    job.inherit_scenario("INPUT")
    layers = cells.result_table(
        ("liq_m", "strong_m", "base_el", "ground_m"), ("status", "flags", "override", *EXPECTED_LAYER_FIELDS)
    )
    if job.is_given("DEM"):
        layers["ground_m"] = job.raster("DEM").sample_heights(cells.points, job.feedback.part(0, 0))
    settings = FlowSettings(
        job.number("BASE_DISTANCE"),
        job.number("DISTANCE"),
        quays.lines if quays else None,
        job.switch("BY_KRIGED_VALUE"),
    )
    results = lateral_flow(layers, cells.polygons, settings, job.feedback)
    flow = select_layer_values(layers, settings).assign(**results)
    observed = compare_observed(flow, cells.polygons, *_observed_vectors(job)) if job.is_given("OBSERVED") else None
    job.outputs.write_layer("OUTPUT", Features.on_layer(cells, results), Style(Theme.FLOW))
    if job.outputs.wants("BLOCKS"):
        means, blocks = block_means(flow, cells.polygons)
        job.outputs.write_layer("BLOCKS", Features.on_rectangles(blocks, means), Style(Theme.FLOW))
    job.page("REPORT", lambda: flow_report(flow, observed, job.record))


def _observed_vectors(job: Job) -> tuple[Array, Array]:
    observed, east, north = job.layer("OBSERVED"), job.text("EAST_FIELD"), job.text("NORTH_FIELD")
    if east and north:
        return observed.points, np.column_stack([observed.numbers(east), observed.numbers(north)])
    if not observed.has_lines or not observed.lines:
        raise InputError(
            tr("For observed points, choose the fields of displacement to the east and north under Advanced.")
        )
    starts, ends = (np.array([line[end] for line in observed.lines]) for end in (0, -1))
    return starts, (ends - starts) * np.column_stack(metres_per_degree(starts[:, 1]))
