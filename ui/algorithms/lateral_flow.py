from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...liq_core.arrays import Array
from ...liq_core.errors import InputError
from ...liq_core.geometry.geodesy import metres_per_degree
from ...liq_core.text import mark, tr
from ...liq_core.volume.flow import (
    EXPECTED_FIELDS,
    FlowSettings,
    block_means,
    compare_observed,
    lateral_flow,
    layers_in_use,
)
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..layers.writing import Features
from ..reports.flow import LEVEL_GROUND, flow_report
from ..styles.entries import Style, Theme


class LateralFlow(Algorithm):
    TITLE = mark("Lateral flow")
    GROUP = Group.GROUND
    HELP = (
        mark(
            "Predicts which way liquefied ground flows: down the surface where it slopes over 1%, otherwise down the "
            "base of the strongly liquefied layer."
        ),
        mark("The cells from the 3-D ground. A DEM, quay lines and observed displacements are optional."),
        mark(
            "Cells with slopes, direction and an indicative displacement, drawn as arrows; optionally 200 m block "
            "means; and a report that compares them with the observations."
        ),
        mark(
            "The amount follows Hamada's empirical formula and is only indicative. Within 100 m of a quay that moves, "
            "it does not hold."
        ),
        LEVEL_GROUND,
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.features("INPUT", tr("Liquefied thickness (cells of the 3-D ground)"), p.POLYGONS),
            p.raster("DEM", tr("Ground height (DEM; empty uses the collar heights)"), optional=True),
            p.number("DISTANCE", tr("Measure the surface slope over (m)"), 100.0, 1, 5000, 1),
            p.features("QUAYS", tr("Quays and revetments"), p.LINES, optional=True),
            p.features(
                "OBSERVED",
                tr("Observed displacements (lines, or points with two fields)"),
                p.LINES,
                p.POINTS,
                optional=True,
            ),
            *p.advanced(
                p.number("BASE_DISTANCE", tr("Measure the dip of the base over (m)"), 200.0, 1, 5000, 1),
                p.field("EAST_FIELD", tr("Observed displacement to the east (m)"), "OBSERVED"),
                p.field("NORTH_FIELD", tr("Observed displacement to the north (m)"), "OBSERVED"),
                p.switch("BY_KRIGED_VALUE", tr("Use the thickness and base of the kriged FL or N (for uniform fill)")),
                p.language(),
            ),
            p.sink("OUTPUT", tr("Lateral flow"), p.POLYGONS),
            p.sink("BLOCKS", tr("Lateral flow, 200 m means"), p.POLYGONS, optional=True, by_default=False),
            p.file_output("REPORT", tr("Report on lateral flow"), "html", optional=True),
        ]

    def execute(self, job: Job) -> None:
        cells, quays = job.layer("INPUT"), job.optional_layer("QUAYS")
        job.inherit("INPUT")
        layers = cells.results(
            ("liq_m", "strong_m", "base_el", "ground_m"), ("status", "flags", "override", *EXPECTED_FIELDS)
        )
        if job.given("DEM"):
            layers["ground_m"] = job.raster("DEM").heights(cells.points, job.feedback.part(0, 0))
        settings = FlowSettings(
            job.number("BASE_DISTANCE"),
            job.number("DISTANCE"),
            quays.lines if quays else None,
            job.switch("BY_KRIGED_VALUE"),
        )
        results = lateral_flow(layers, cells.polygons, settings, job.feedback)
        flow = layers_in_use(layers, settings).assign(**results)
        observed = compare_observed(flow, cells.polygons, *_observed_vectors(job)) if job.given("OBSERVED") else None
        job.outputs.layer("OUTPUT", Features.on_layer(cells, results), Style(Theme.FLOW))
        if job.outputs.wants("BLOCKS"):
            means, blocks = block_means(flow, cells.polygons)
            job.outputs.layer("BLOCKS", Features.on_rectangles(blocks, means), Style(Theme.FLOW))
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
