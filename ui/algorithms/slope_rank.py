from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...liq_core.arrays import Array
from ...liq_core.maps.slopes import count_by_rank, rank_slopes, read_intensities, strongest
from ...liq_core.text import listed, mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..layers.reading import Layer
from ..layers.writing import Features
from ..styles.entries import Style, Theme


class SlopeRank(Algorithm):
    TITLE = mark("Rank steep slopes")
    GROUP = Group.HOUSES
    HELP = (
        mark(
            "Ranks steep slopes A, B or C from their score and the seismic intensity, by Yokohama City's table. Sound "
            "countermeasure works lower the rank by one. It is a screening estimate."
        ),
        mark(
            "Slopes with a score field, and the intensity: a field of the slopes, or of a mesh. Both 5.7 and 6弱 are "
            "understood. Works are 1 or 有 where they are sound."
        ),
        mark("The slopes with their rank, and a count by rank. A slope with no score or intensity gets no rank."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.features("INPUT", tr("Steep slopes"), p.SHAPES),
            p.field("SCORE_FIELD", tr("Score"), "INPUT", optional=False),
            p.field("INTENSITY_FIELD", tr("Intensity: from a field of the slopes"), "INPUT"),
            p.mesh(optional=True),
            p.field("MESH_FIELD", tr("Intensity: or from a field of the mesh"), "MESH"),
            p.field("WORKS_FIELD", tr("Sound countermeasure works"), "INPUT"),
            p.sink("OUTPUT", tr("Slope rank"), p.SHAPES),
            p.sink("COUNTS", tr("Slopes by rank"), p.TABLE, optional=True),
        ]

    def execute(self, job: Job) -> None:
        slopes, works = job.layer("INPUT"), job.text("WORKS_FIELD")
        ranks = rank_slopes(
            slopes.values(job.text("SCORE_FIELD") or ""),
            _intensities(job, slopes),
            slopes.values(works) if works else None,
            job.feedback,
        )
        counts = count_by_rank(ranks)
        names = [rank if isinstance(rank, str) else tr("No data") for rank in counts["slope_rank"]]
        job.feedback.info(
            tr("Results: {counts}", counts=listed(f"{name} {count:,}" for name, count in zip(names, counts["count"])))
        )
        job.outputs.layer("OUTPUT", Features.on_layer(slopes, ranks), Style(Theme.SLOPE))
        job.outputs.layer("COUNTS", Features(counts))


def _intensities(job: Job, slopes: Layer) -> Array:
    source = job.one_of("INTENSITY_FIELD", "MESH_FIELD")
    layer = slopes if source == "INTENSITY_FIELD" else job.layer("MESH")
    name = job.text(source) or ""
    values = read_intensities(layer.values(name), name, job.feedback)
    if layer is slopes:
        return values
    owner, vertices = slopes.vertices
    return strongest(
        values,
        layer.polygons,
        np.append(owner, np.arange(len(slopes))),
        np.vstack([vertices, slopes.points]),
        len(slopes),
    )
